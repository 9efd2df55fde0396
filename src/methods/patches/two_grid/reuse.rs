//! What survives from one run to the next, as when a patch is dragged, and the keys under which it is kept.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Discretisation, GlobalGrid};
use crate::Result;
use crate::fem::{Dirichlet, KnownMoments, Lagrange, MomentCache};
use crate::mesh::{Domain, Patch, Rect};
use crate::methods::Cache;

/// Puts an equal problem from an earlier run in the place of the discretisation's own. That one has already found out
/// where its formulas vary quickly, which takes time. One that has met an invalid value is not used again.
pub fn problem(cache: &Cache, discretisation: &mut Discretisation) -> Result<()> {
    let known =
        cache.get("problem", discretisation.problem.clone(), || Ok(discretisation.problem.clone()))?;
    if known.check_values().is_ok() {
        discretisation.problem = Rc::clone(&known);
    }
    Ok(())
}

pub fn coarse_grid(cache: &Cache, discretisation: &Discretisation) -> Result<Rc<GlobalGrid>> {
    let (grid, degree) = (&discretisation.coarse, discretisation.degrees[0]);
    cache.get("coarse-grid", (grid.clone(), degree), || GlobalGrid::new(grid, degree))
}

/// The factored coarse problem. Only the Laplacian's is kept: any other is integrated over pieces that change with the patches.
pub fn coarse_problem(
    cache: &Cache,
    discretisation: &Discretisation,
    build: impl FnOnce() -> Result<Dirichlet>,
) -> Result<Rc<Dirichlet>> {
    let Discretisation { problem, coarse, degrees, solver, .. } = discretisation;
    cache.get_if("coarse", problem.is_laplace().then(|| (coarse.clone(), degrees[0], *solver)), build)
}

/// The factored problems on the levels of patches. Only the Laplacian's are kept, for patches of the same shapes.
pub fn patch_problems(
    cache: &Cache,
    discretisation: &Discretisation,
    fine: &Lagrange,
    build: impl FnOnce() -> Result<Vec<Rc<Dirichlet>>>,
) -> Result<Vec<Rc<Dirichlet>>> {
    let Discretisation { problem, coarse, patches, degrees, solver, .. } = discretisation;
    let key = problem.is_laplace().then(|| {
        let shapes = Vec::from_iter(patches.iter().map(|patch| PatchShape::of(patch, &coarse.domain)));
        (shapes, (!coarse.free.is_empty()).then(|| fine.on_boundary.clone()), degrees[1], *solver)
    });
    Ok(cache.get_if("fine", key, build)?.to_vec())
}

/// All that the Laplacian's matrix on a patch depends on. In the plane, that is not its size, place or direction.
#[derive(PartialEq)]
struct PatchShape {
    cells: [usize; 2],
    level: usize,
    /// The bits of a cell's width over its height, rounded to about twelve digits so that round-off is no change of shape.
    aspect: u64,
    /// The patch's rectangle, if a notch cuts into it.
    notched: Option<Rect>,
}

impl PatchShape {
    fn of(patch: &Patch, domain: &Domain) -> Self {
        let [width, height] = patch.spacing();
        Self {
            cells: patch.cells,
            level: patch.level,
            aspect: ((width / height).to_bits() + (1 << 11)) >> 12,
            notched: patch.is_notched(domain).then_some(patch.frame.rect),
        }
    }
}

/// The integrals of the load over whole triangles.
#[derive(Default)]
pub struct LoadMoments {
    pub of_problem: KnownMoments,
    /// The moments of the background's load, on the coarse grid.
    pub of_background: MomentCache,
}

/// Lends `integrate` the moments that are known for this problem and coarse grid, and keeps those that it adds.
pub fn with_moments<T>(
    cache: &Cache,
    discretisation: &Discretisation,
    integrate: impl FnOnce(&mut LoadMoments) -> T,
) -> Result<T> {
    let Discretisation { problem, coarse, quadrature, .. } = discretisation;
    let kept =
        cache.get("loads", (problem.clone(), coarse.clone(), *quadrature), || Ok(RefCell::default()))?;
    let mut moments = kept.take();
    let result = integrate(&mut moments);
    // Moments of an invalid load are not kept: the next run must evaluate it again, and fail too.
    problem.check_values()?;
    kept.replace(moments);
    Ok(result)
}
