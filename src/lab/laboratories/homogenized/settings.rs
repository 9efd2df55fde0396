//! The keys of diffusion through an oscillating medium, some of which other laboratories share.

use crate::lab::prelude::*;
use crate::methods::periodic::CoarseSpace;
use crate::problem::{Material, Medium, Pattern, Texture};

pub const PERIOD: Key = Key {
    format: Format::Fraction(Range::new(1.0 / 256.0, 0.5)),
    widget: Widget::Slider(&one_over([32.0, 24.0, 16.0, 12.0, 8.0, 6.0, 4.0, 3.0, 2.0])),
    primary: true,
    ..key("eps", "ε", "period", "1/8")
};

/// The media, after the choice of none, which only upscaling offers.
pub const MEDIA: &[&str] =
    &["none", "paper", "laminate", "checkerboard", "inclusion", "anisotropic", "painted", "random"];

pub const MEDIUM: Key = Key {
    widget: Widget::Select(MEDIA.split_at(1).1),
    primary: true,
    ..key("medium", "", "medium", "paper")
};

pub const CELL: Key = Key {
    format: Format::Bits,
    widget: Widget::Paint,
    primary: true,
    ..key("cell", "", "painted-cell", "00207e203838080c")
};

pub const SEED: Key = Key {
    format: Format::Number(Range::whole(0.0, 1e9)),
    widget: Widget::Slider(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]),
    ..key("seed", "", "seed", "1")
};

pub const CONTRAST: Key = Key {
    format: Format::NumberOr(Range::new(1e-4, 1e4), "auto"),
    widget: Widget::Slider(&[0.001, 0.01, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 361.0, 1000.0]),
    primary: true,
    ..key("contrast", "", "contrast", "auto")
};

pub const PERIOD_CELLS: Key = Key {
    format: Format::Number(Range::whole(2.0, 256.0)),
    widget: Widget::Slider(&[2.0, 4.0, 8.0, 12.0, 16.0, 24.0, 32.0]),
    primary: true,
    ..key("ratio", "ε/h", "period-cells", "8")
};

pub const KEYS: &[Key] = &[
    MEDIUM,
    CELL,
    CONTRAST,
    PERIOD,
    PERIOD_CELLS,
    Key {
        widget: Widget::Select(&["corrector", "galerkin", "plain", "none"]),
        primary: true,
        ..key("coarse", "", "coarse-space", "corrector")
    },
    tolerance("tolerance-residual", "1e-8"),
];

/// What the two periodic problems have in common.
#[derive(Debug, Clone, Copy)]
pub struct Periodic {
    pub eps: f64,
    /// 1/ε, rounded.
    pub periods: usize,
    /// ε/h.
    pub ratio: usize,
    pub coarse: CoarseSpace,
    /// The value of `coarse`.
    pub coarse_name: &'static str,
    pub solver: SolverKind,
    pub stopping: Stopping,
}

impl Periodic {
    pub fn read(keys: &Reader) -> Self {
        let (eps, coarse_name) = (keys.number("eps"), keys.word("coarse"));
        Self {
            eps,
            periods: (1.0 / eps).round() as usize,
            ratio: keys.number("ratio") as usize,
            coarse: match coarse_name {
                "galerkin" => CoarseSpace::Galerkin,
                "plain" => CoarseSpace::Plain,
                "none" => CoarseSpace::None,
                _ => CoarseSpace::Corrector,
            },
            coarse_name,
            solver: keys.solver(),
            stopping: keys.stopping(),
        }
    }

    /// What a study over ε and the coarse spaces depends on.
    pub fn without_period(&self) -> (usize, SolverKind, Stopping) {
        (self.ratio, self.solver, self.stopping)
    }
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub periodic: Periodic,
    pub medium: Medium,
    /// The value of `medium`.
    pub medium_name: &'static str,
}

/// The rules refuse a medium without a period before this stands in for it.
fn medium(keys: &Reader) -> Medium {
    let pattern = match (keys.word("medium"), keys.value("cell")) {
        ("laminate", _) => Pattern::Laminate,
        ("checkerboard", _) => Pattern::Checkerboard,
        ("inclusion", _) => Pattern::Inclusion,
        ("anisotropic", _) => Pattern::Anisotropic,
        ("painted", Some(&Value::Bits(bits))) => Pattern::Painted(bits),
        _ => Pattern::Paper,
    };
    // The paper's coefficient runs from 1/3.8² to 1/0.2².
    Medium { pattern, contrast: contrast(keys, if pattern == Pattern::Paper { 361.0 } else { 10.0 }) }
}

fn contrast(keys: &Reader, usual: f64) -> f64 {
    keys.numbers("contrast").first().copied().unwrap_or(usual)
}

/// For a method that needs no period.
pub fn material(keys: &Reader) -> Material {
    let texture = match keys.word("medium") {
        "random" => Texture::Random { seed: keys.number("seed") as u32, contrast: contrast(keys, 100.0) },
        _ => Texture::Periodic(medium(keys)),
    };
    Material { texture, periods: (1.0 / keys.number("eps")).round() as usize }
}

impl Settings {
    pub fn material(&self) -> Material {
        Material { texture: Texture::Periodic(self.medium), periods: self.periodic.periods }
    }
}

pub fn settings(of: &impl Keyed) -> Rc<Settings> {
    of.values().settings(|keys| Settings {
        periodic: Periodic::read(keys),
        medium: medium(keys),
        medium_name: keys.word("medium"),
    })
}
