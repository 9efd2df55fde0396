//! The reference and exact solutions and the error indicator. Each is computed when it is first asked for.

use super::{Discretisation, Grids, Indicator, Reference, SingleGridSolution};
use crate::fem::{Lagrange, Space};
use crate::linalg::Vector;
use crate::methods::{MAX_UNKNOWNS, once};
use crate::problem::{Jump, find_jump};
use crate::words::{grouped, say};
use crate::{Error, Result};

impl Grids {
    /// The solution on the [`Reference`] grid.
    pub fn reference(&self) -> Result<&SingleGridSolution> {
        let (Discretisation { problem, quadrature, .. }, reference) =
            (&self.discretisation, Reference::of(&self.discretisation));
        if !reference.is_possible() {
            let unknowns = grouped(reference.unknowns());
            return Err(Error::new(say!("failure.large-reference", unknowns, most = grouped(MAX_UNKNOWNS))));
        }
        let build = || {
            let key = (reference.grid.clone(), reference.degree, problem.clone(), *quadrature);
            self.shared.get("reference", key, || {
                SingleGridSolution::new(&reference.grid, reference.degree, &self.discretisation)
            })
        };
        Ok(once(&self.reference, build)?)
    }

    /// Whether the reference solution stands in for an unknown exact one, on a grid that does not resolve the coefficient.
    pub fn has_unresolved_reference(&self) -> Result<bool> {
        let (problem, reference) = (&self.discretisation.problem, Reference::of(&self.discretisation));
        if problem.has_exact_solution() || problem.is_laplace() || !reference.is_possible() {
            return Ok(false);
        }
        let key = (reference.grid.clone(), reference.degree, problem.clone());
        Ok(!*self.shared.get("resolves", key, || reference.resolves(&**problem))?)
    }

    pub fn indicator(&self) -> Result<&Indicator> {
        let Discretisation { problem, coarse, quadrature, .. } = &self.discretisation;
        let grid = (coarse.domain.clone(), coarse.cells, coarse.outlines.is_some(), coarse.free.clone());
        let key = (grid, problem.clone(), *quadrature);
        Ok(once(&self.indicator, || {
            self.shared.get("indicator", key, || Indicator::new(&self.discretisation))
        })?)
    }

    /// The exact solution at the coarse and at the fine nodes.
    pub fn exact_values(&self) -> &[Vector; 2] {
        let at_nodes = |space: &Lagrange| {
            let (nodes, mut values) =
                (Vec::from_iter((0..space.len()).map(|i| space.node(i))), Vector::zeros(space.len()));
            self.problem().values(&nodes, values.as_mut_slice());
            values
        };
        self.exact_values.get_or_init(|| [&self.coarse.space, &self.fine].map(at_nodes))
    }

    /// A place that shows that the given u does not solve the problem.
    pub fn jump(&self) -> Result<Option<Jump>> {
        let (problem, domain) = (&self.discretisation.problem, &self.discretisation.coarse.domain);
        let search = || {
            Ok((problem.has_exact_solution() && !problem.is_smooth())
                .then(|| find_jump(&**problem, domain))
                .flatten())
        };
        self.shared.get("jump", (problem.clone(), domain.clone()), search).map(|jump| *jump)
    }
}
