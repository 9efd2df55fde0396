//! The fields that a method offers.

/// One function, which [`View::field`](super::exhibit::View::field) knows by its id.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Part {
    pub id: &'static str,
    /// An underscore lowers the next character.
    pub symbol: &'static str,
}

pub const fn part(id: &'static str, symbol: &'static str) -> Part {
    Part { id, symbol }
}

/// How a quantity's colour scale is chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scaling {
    /// The same for all iterates, and logarithmic where large values would hide small ones.
    Steady,
    /// The same for all iterates, and linear.
    Linear,
    /// Linear, for a quantity that does not depend on the iterate.
    Constant,
    /// Fitted to each iterate, for a quantity that shrinks with the residual.
    EachStep,
    /// Logarithmic, for a positive quantity that does not depend on the iterate.
    Positive,
    /// Logarithmic from 1 down to 10⁻⁶, for the size of a function that dies away.
    Decay,
}

/// What the page can be asked to show.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Quantity {
    pub id: &'static str,
    /// Drawn side by side on one scale, and in a slice on top of each other.
    pub parts: &'static [Part],
    /// Whether it depends on a place that the user chooses.
    pub focused: bool,
    /// What a slice adds for comparison.
    pub context: &'static [Part],
    /// Whether its sign matters, so that it needs colours that diverge from zero.
    pub signed: bool,
    pub scaling: Scaling,
    /// Whether it tends to zero as the iteration converges.
    pub vanishes: bool,
}

impl Quantity {
    pub const fn new(id: &'static str, parts: &'static [Part], scaling: Scaling) -> Self {
        Self {
            id,
            parts,
            focused: false,
            context: &[],
            signed: false,
            scaling,
            vanishes: matches!(scaling, Scaling::EachStep),
        }
    }

    pub const fn signed(self) -> Self {
        Self { signed: true, ..self }
    }

    pub const fn vanishing(self) -> Self {
        Self { vanishes: true, ..self }
    }

    pub const fn focused(self) -> Self {
        Self { focused: true, ..self }
    }

    pub const fn beside(self, context: &'static [Part]) -> Self {
        Self { context, ..self }
    }
}
