//! The grids and the coarse space, with their place on the figure.

use crate::lab::prelude::*;
use crate::lab::problems::periodic::{check_whole_periods, chosen_node};
use crate::methods::periodic::CoarseSpace;

choices!(CoarseSpace: "corrector" => Corrector, "galerkin" => Galerkin, "plain" => Plain, "none" => None);

pub const COARSE: Key = key("coarse", "", "coarse-space", "corrector").menu(CoarseSpace::NAMES).primary(true);

#[derive(Debug, Clone, Copy)]
pub struct PeriodicSchwarz {
    pub eps: f64,
    /// 1/ε, rounded.
    pub periods: usize,
    /// ε/h.
    pub ratio: usize,
    pub coarse: CoarseSpace,
    pub solver: SolverKind,
    pub stopping: Stopping,
}

impl PeriodicSchwarz {
    pub fn read(keys: &Values) -> Self {
        Self {
            eps: keys.number("eps"),
            periods: (1.0 / keys.number("eps")).round() as usize,
            ratio: keys.number("ratio") as usize,
            coarse: keys.choice("coarse"),
            solver: keys.choice("solver"),
            stopping: keys.stopping(),
        }
    }

    /// Refuses a period that does not divide 1, and a problem of more than `most` unknowns.
    pub fn check(&self, unknowns: f64, most: f64) -> Result<()> {
        check_whole_periods(self.eps)?;
        check_unknowns("ratio", unknowns, most, "refusal.large-grid")
    }

    pub fn terms(&self) -> Terms {
        Terms { coarse: self.coarse != CoarseSpace::None, ..Terms::default() }
    }

    pub fn geometry(&self) -> Geometry {
        Geometry::new(UNIT_SQUARE, self.eps).with([Handle::marker([0.5, 0.5], "subdomain")])
    }

    /// The first is the subdomain that the marker chooses: the 2 × 2 periods round a coarse node.
    pub fn landmarks(&self, focus: Point, with_neighbour: bool) -> Vec<Landmark> {
        let (grid, [i, j]) = (Quads(self.periods), chosen_node(self.periods, focus));
        let subdomain = |node| Landmark::rect("subdomain", grid.rect(Block::around_node(node, 1)));
        let mut marks = vec![
            subdomain([i, j]).named(say!("name.subdomain"), Side::Above),
            Landmark::cell("period", grid, [0, 0]).named(say!("name.period"), Side::Right),
        ];
        if with_neighbour && i + 1 < self.periods && j > 1 {
            marks.push(subdomain([i + 1, j - 1]).named(say!("name.neighbour"), Side::Below));
        }
        Landmark::on_unit_square(marks.into_iter().map(Landmark::drawn))
    }
}
