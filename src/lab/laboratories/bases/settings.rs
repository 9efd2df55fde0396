//! The keys of the multiscale bases.

use crate::lab::laboratories::homogenized::settings::{
    CELL, CONTRAST, MEDIUM, PERIOD, PERIOD_CELLS, SEED, material,
};
use crate::lab::prelude::*;
use crate::methods::bases::{FineProblem, Kind, Layout};
use crate::problem::Material;

/// The height of a line that keeps clear of the coarse edges of the usual grids.
pub const SLICE: f64 = 0.44;

/// Coarse cells along a side.
const MAX_CELLS: usize = 128;

pub const KEYS: &[Key] = &[
    MEDIUM,
    CELL,
    SEED,
    CONTRAST,
    Key { default: "1/12", ..PERIOD },
    Key { primary: false, ..PERIOD_CELLS },
    Key {
        format: Format::Fraction(Range::new(1.0 / MAX_CELLS as f64, 0.5)),
        widget: Widget::Slider(&[]),
        primary: true,
        ..key("H", "H", "coarse-size", "1/8")
    },
    Key {
        format: Format::Number(Range::whole(0.0, 32.0)),
        widget: Widget::Slider(&[0.0, 1.0, 2.0, 3.0, 4.0]),
        primary: true,
        ..key("layers", "ℓ", "layers", "1")
    },
    Key {
        format: Format::Number(Range::whole(0.0, 4.0)),
        widget: Widget::Slider(&[0.0, 1.0, 2.0]),
        primary: true,
        ..key("oversampling", "", "oversampling", "0")
    },
    tolerance("tolerance-unused", "1e-8"),
];

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    pub material: Material,
    /// The value of `medium`.
    pub medium_name: &'static str,
    /// ε and H as they were given, which may not divide 1.
    pub eps: f64,
    pub size: f64,
    /// ε/h.
    pub ratio: usize,
    pub kind: Kind,
    /// The value of `layers`, which studies use whatever the method.
    pub layers: usize,
    pub solver: SolverKind,
}

impl Settings {
    /// 1/h.
    pub fn fine_cells(&self) -> usize {
        self.material.periods * self.ratio
    }

    /// 1/H, rounded.
    pub fn coarse_cells(&self) -> usize {
        (1.0 / self.size).round() as usize
    }

    /// The values of 1/H that fit the fine grid, ascending. There is always one.
    pub fn coarse_grids(&self) -> Vec<usize> {
        let cells = self.fine_cells();
        let divisors = (2..cells).filter(|&count| cells.is_multiple_of(count)).enumerate();
        divisors.take_while(|&(i, count)| i == 0 || count <= MAX_CELLS).map(|(_, count)| count).collect()
    }

    pub fn layout(&self) -> Layout {
        let (fine, coarse) = (self.fine_cells(), self.coarse_cells());
        Layout {
            kind: self.kind,
            coarse: Quads(coarse),
            ratio: fine / coarse,
            repeat: self.material.repeat(fine),
        }
    }

    pub fn fine(&self, cache: &Cache) -> Result<Rc<FineProblem>> {
        cache.get("fine-problem", (self.material, self.ratio), || {
            Ok(FineProblem::new(self.material, self.ratio))
        })
    }
}

pub fn settings(of: &impl Keyed) -> Rc<Settings> {
    of.values().settings(|keys| {
        let layers = keys.number("layers") as usize;
        Settings {
            material: material(keys),
            medium_name: keys.word("medium"),
            eps: keys.number("eps"),
            size: keys.number("H"),
            ratio: keys.number("ratio") as usize,
            kind: match keys.choice("method") {
                "msfem" => Kind::Msfem { oversampling: keys.number("oversampling") as usize },
                "lod" => Kind::Lod { layers },
                _ => Kind::Plain,
            },
            layers,
            solver: keys.solver(),
        }
    })
}
