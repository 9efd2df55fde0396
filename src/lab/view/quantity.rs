//! The fields that a method offers.

use crate::Result;
use crate::fem::field::Field;
use crate::mesh::Point;
use crate::methods::Iterate;
use crate::plot::colour::Palette;

pub type Drawn<'a> = Result<Box<dyn Field + 'a>>;

/// Makes a field from a method of type `M`, one of its iterates, and the place of the user's marker.
pub type Draw<M> = for<'a> fn(&'a M, &'a Iterate, Point) -> Drawn<'a>;

pub type Quantities<M> = Vec<Quantity<Draw<M>>>;

pub fn drawn<'a>(field: impl Field + 'a) -> Drawn<'a> {
    Ok(Box::new(field))
}

/// One function on the plane. In a laboratory `D` is a [`Draw`]; the session needs only the names.
#[derive(Clone, Copy)]
pub struct Part<D = ()> {
    pub id: &'static str,
    /// An underscore lowers the next character.
    pub symbol: &'static str,
    pub draw: D,
}

pub const fn part<M>(id: &'static str, symbol: &'static str, draw: Draw<M>) -> Part<Draw<M>> {
    Part { id, symbol, draw }
}

impl<D> Part<D> {
    /// The quantity that has this one part, and the same id.
    pub fn alone(self, scaling: Scaling) -> Quantity<D> {
        Quantity::new(self.id, [self], scaling)
    }
}

/// How a quantity's colour scale is chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scaling {
    /// One scale for all iterates, which is logarithmic where large values would hide small ones.
    Steady,
    /// One linear scale for all iterates.
    Linear,
    /// Linear, for a quantity that does not depend on the iterate.
    Constant,
    /// Fitted to each iterate, for a quantity that shrinks with the residual.
    EachStep,
    /// Logarithmic, for a positive quantity that does not depend on the iterate.
    Positive,
    /// Logarithmic from 1 down to 10⁻⁶, for the size of a function that dies away.
    Decay,
    /// None, for the numbers of subdomains. Each cell has the colour of its [swatch](Field::swatch).
    Labels,
}

/// What the page can be asked to show.
pub struct Quantity<D = ()> {
    pub id: &'static str,
    /// The parts are drawn side by side on one scale, and in a slice on top of each other.
    pub parts: Vec<Part<D>>,
    /// The parts that a slice adds for comparison.
    pub context: Vec<Part<D>>,
    pub scaling: Scaling,
    /// Whether the quantity depends on the place of the marker.
    pub focused: bool,
    /// Whether its sign matters, so that it needs colours that diverge from zero.
    pub signed: bool,
    /// Whether it tends to zero as the iteration converges.
    pub vanishes: bool,
    /// Whether it is a wave, which the page can set in motion.
    pub oscillates: bool,
    pub is_on_offer: bool,
}

impl<D> Quantity<D> {
    pub fn new(id: &'static str, parts: impl Into<Vec<Part<D>>>, scaling: Scaling) -> Self {
        let (parts, context, vanishes) = (parts.into(), Vec::new(), scaling == Scaling::EachStep);
        Self {
            id,
            parts,
            context,
            scaling,
            focused: false,
            signed: false,
            vanishes,
            oscillates: false,
            is_on_offer: true,
        }
    }

    pub fn signed(self) -> Self {
        Self { signed: true, ..self }
    }

    pub fn vanishing(self) -> Self {
        Self { vanishes: true, ..self }
    }

    pub fn oscillating(self) -> Self {
        Self { oscillates: true, signed: true, ..self }
    }

    pub fn focused(self) -> Self {
        Self { focused: true, ..self }
    }

    pub fn beside(mut self, context: impl IntoIterator<Item = Part<D>>) -> Self {
        self.context.extend(context);
        self
    }

    pub fn only_if(self, is_on_offer: bool) -> Self {
        Self { is_on_offer, ..self }
    }

    pub fn palette(&self) -> Palette {
        match self.scaling {
            Scaling::Labels => Palette::Labels,
            _ if self.signed => Palette::Diverging,
            _ => Palette::Sequential,
        }
    }

    pub fn without_functions(&self) -> Quantity {
        let names = |parts: &[Part<D>]| {
            parts.iter().map(|&Part { id, symbol, .. }| Part { id, symbol, draw: () }).collect()
        };
        let Self { id, scaling, focused, signed, vanishes, oscillates, is_on_offer, .. } = *self;
        let (parts, context) = (names(&self.parts), names(&self.context));
        Quantity { id, parts, context, scaling, focused, signed, vanishes, oscillates, is_on_offer }
    }
}
