//! The Galerkin equations on V_H + V_h. A vector holds the nodal values of u_H, and then those of u_h.

use std::rc::Rc;

use crate::fem::{Dirichlet, Element, Space};
use crate::iteration::{Multiplicative, Subspace};
use crate::linalg::eigen::largest_below;
use crate::linalg::{Blocks, Operator, Result, Selection, Vector, apply};
use crate::methods::two_grid::Grids;

/// An eigenvalue above this is 1 but for round-off. Its function lies in both spaces, and γ̃ leaves it out.
const SHARED: f64 = 1.0 - 1e-9;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CoarseSpace {
    /// V_H: Algorithm 1.
    Whole,
    /// V̄_H, orthogonal to the coarse functions that live under the patch: Algorithm 2.
    Harmonic,
}

/// The error that a sweep shrinks least.
pub struct SlowMode {
    /// γ̃².
    pub rate: f64,
    /// Its coarse and its fine part, scaled so that the largest nodal value of the first is 1.
    pub parts: Vec<Vector>,
}

/// a(u, ·) on the test space, which for Algorithm 2 is V̄_H + V_h.
pub struct Tested {
    pub stiffness: Rc<Blocks>,
    /// The problem on V_H⁰, for Algorithm 2.
    under_patch: Option<Dirichlet>,
}

impl Tested {
    /// The functional that equals `load` on the test space and vanishes on V_H⁰, if that is left out. The coarse solve
    /// for it is then discretely harmonic: this is problem (a) of the paper, and that solve is problem (b).
    fn restrict(&self, mut load: Vector) -> Result<Vector> {
        if let Some(under_patch) = &self.under_patch {
            let mut coarse = load.rows_mut(0, under_patch.matrix.nrows());
            coarse -= apply(&under_patch.matrix, &under_patch.solve(&coarse.clone_owned())?);
        }
        Ok(load)
    }
}

impl Operator for Tested {
    fn apply(&self, u: &Vector) -> Result<Vector> {
        self.restrict(self.stiffness.apply(u)?)
    }
}

pub struct System {
    pub grids: Grids,
    pub operator: Rc<Tested>,
    /// ⟨f, ·⟩ on the test space.
    pub load: Vector,
    /// V_H and V_h.
    subspaces: [Subspace; 2],
    /// A u_H and a u_h with the values on ∂Ω. For Algorithm 2, the first is discretely harmonic under the patch.
    boundary: [Vector; 2],
}

impl System {
    pub fn new(grids: Grids, space: CoarseSpace) -> crate::Result<Self> {
        let levels = [&grids.on_domain, &grids.on_patch];
        let diagonal = levels.map(|level| level.matrix.clone()).into();
        let stiffness = Rc::new(Blocks { diagonal, upper: vec![([0, 1], grids.coupling(|_| true))] });
        let subspaces = [0, 1].map(|block| {
            Subspace::new(
                Selection::of(&levels[block].free).shifted(stiffness.offset(block)),
                levels[block].solver.clone(),
            )
        });
        let under_patch = (space == CoarseSpace::Harmonic)
            .then(|| {
                Dirichlet::new(
                    grids.on_domain.matrix.clone(),
                    nodes_under_patch(&grids),
                    grids.discretisation.solver,
                )
            })
            .transpose()?;
        let (operator, loads) = (Rc::new(Tested { stiffness, under_patch }), grids.loads()?);
        let load = operator.restrict(Blocks::join(&[loads.outside + loads.inside, loads.fine]))?;
        let mut boundary = boundary_values(&grids);
        grids.problem().check_values()?;
        if let Some(under_patch) = &operator.under_patch {
            boundary[0] = under_patch.solve_with(&Vector::zeros(boundary[0].len()), &boundary[0])?;
        }
        Ok(Self { grids, operator, load, subspaces, boundary })
    }

    pub fn is_harmonic(&self) -> bool {
        self.operator.under_patch.is_some()
    }

    /// u_H and u_h.
    pub fn parts(&self, u: &Vector) -> Vec<Vector> {
        self.operator.stiffness.split(u)
    }

    /// The coarse and then the fine correction, each multiplied by ω.
    pub fn sweep(&self, omega: f64) -> Multiplicative {
        let subspaces = self.subspaces.iter().filter(|subspace| subspace.len() > 0);
        Multiplicative::of(
            self.operator.stiffness.clone(),
            subspaces.map(|subspace| subspace.clone().relaxed(omega)),
        )
    }

    /// The sweep from zero, in which each part takes on its values on ∂Ω just before its solve.
    pub fn first_sweep(&self) -> Result<Vector> {
        let mut u = Vector::zeros(self.load.len());
        for (block, values) in self.boundary.iter().enumerate().filter(|(_, values)| !values.is_empty()) {
            u.rows_mut(self.operator.stiffness.offset(block), values.len()).copy_from(values);
            u += self.subspaces[block].apply(&(&self.load - self.operator.apply(&u)?))?;
        }
        Ok(u)
    }

    /// a(u, u).
    pub fn energy(&self, u: &Vector) -> Result<f64> {
        Ok(u.dot(&self.operator.stiffness.apply(u)?).max(0.0))
    }

    /// A sweep takes the fine part e of an error to P_h P_H e, where P is the projection in a(·, ·). That map is
    /// self-adjoint, and γ̃² is its largest eigenvalue below 1. Its rank is at most the number of coarse nodes at the
    /// patch, which bounds the steps that Lanczos's method needs.
    pub fn slow_mode(&self) -> Result<Option<SlowMode>> {
        let ([coarse, fine], len) = (&self.subspaces, self.load.len());
        let to_coarse = |e: &Vector| coarse.apply(&self.operator.apply(&fine.prolong(e, len))?);
        let to_fine = |u: &Vector| fine.apply(&self.operator.stiffness.apply(u)?);
        let sweep = |e: &Vector| Ok(fine.restrict(&to_fine(&to_coarse(e)?)?));
        let Some(pair) = largest_below(&sweep, &self.grids.on_patch.reduced(), fine.len(), SHARED)? else {
            return Ok(None);
        };
        if pair.value < 1e-12 {
            return Ok(Some(SlowMode { rate: 0.0, parts: self.parts(&Vector::zeros(len)) }));
        }
        let mode = to_coarse(&pair.vector)?;
        let mode = &mode / mode[mode.iamax()];
        Ok(Some(SlowMode { rate: pair.value, parts: self.parts(&(&mode - to_fine(&mode)?)) }))
    }
}

/// The nodes of V_H⁰: those whose basis functions vanish outside Λ_H.
fn nodes_under_patch(grids: &Grids) -> Vec<usize> {
    let mut under = vec![true; grids.coarse.space.len()];
    for t in (0..grids.covered.len()).filter(|&t| !grids.covered[t]) {
        grids.coarse.space.element(t).nodes().iter().for_each(|&node| under[node] = false);
    }
    grids.on_domain.free.iter().copied().filter(|&node| under[node]).collect()
}

/// Where a patch lies along ∂Ω, u_h makes up what u_H misses of the boundary values. On γ it is zero.
fn boundary_values(grids: &Grids) -> [Vector; 2] {
    let (level, exact) = (&grids.coarse, |p| grids.problem().solution(p).value);
    let coarse = level.space.boundary_values(exact);
    let fine = grids.fine.boundary_values(|p| {
        let is_outer = grids.discretisation.coarse.domain.borders(p) && !grids.interface.holds(p);
        is_outer
            .then(|| level.element_at(p))
            .flatten()
            .map_or(0.0, |element| exact(p) - element.evaluate(&coarse, p).value)
    });
    [coarse, fine]
}
