//! The options of a menu as the values of an enum.

pub trait Choice: Copy + PartialEq + 'static {
    /// The names by which links give the values, in the order of the menu.
    const NAMES: &'static [&'static str];
    const VALUES: &'static [Self];

    fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().position(|&known| known == name).map(|i| Self::VALUES[i])
    }

    fn name(self) -> &'static str {
        Self::NAMES[Self::VALUES.iter().position(|&known| known == self).expect("every value has a name")]
    }
}

/// Implements [`Choice`], as in `choices!(Pairing: "h12" => Half, "l2" => L2)`.
macro_rules! choices {
    ($kind:ty: $($name:literal => $variant:ident $(($value:expr))?),+ $(,)?) => {
        impl $crate::lab::scenario::Choice for $kind {
            const NAMES: &'static [&'static str] = &[$($name),+];
            const VALUES: &'static [Self] = &[$(Self::$variant $(($value))?),+];
        }
    };
}

pub(crate) use choices;
