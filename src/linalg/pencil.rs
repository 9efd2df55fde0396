//! All eigenpairs of N v = λ M v with λ below a threshold, for many pairs of symmetric semidefinite matrices N and M.
//!
//! N and M may both be singular, but G = N + σ M must not be. The wanted eigenvectors are then those of G⁻¹ M with the
//! largest eigenvalues, 1/(σ + λ), which Lanczos's method finds first.
//!
//! One run of Lanczos's method finds only one vector of a multiple eigenvalue. So the search starts again until it has
//! as many eigenvalues as N − threshold · M has negative pivots, or until a run finds nothing new.

use nalgebra::DMatrix;

use super::eigen::Eigenpair;
use super::lanczos::Lanczos;
use super::solvers::pack::{LANES, MAX_PACKED_ROWS, Pack, Pattern, by_pattern};
use super::{Matrix, Operator, Result, Solver, SolverKind, apply, apply_batch, sort_by_number};

/// σ. A small shift spreads the wanted eigenvalues apart, and so saves steps.
const SHIFT: f64 = 1.0 / 16.0;

/// N and M, which must have their entries in the same places.
pub struct Pencil<'a> {
    pub left: &'a Matrix,
    pub right: Matrix,
}

impl Pencil<'_> {
    /// N + `factor` M.
    fn combined(&self, factor: f64) -> Matrix {
        let mut sum = self.left.clone();
        sum.values_mut().iter_mut().zip(self.right.values()).for_each(|(sum, x)| *sum += factor * x);
        sum
    }
}

/// What the search has found for one pencil, and the work that it has done.
#[derive(Default)]
pub struct Found {
    /// The eigenpairs below the threshold, ascending.
    pub pairs: Vec<Eigenpair>,
    /// The next eigenvalue, unless all others are infinite.
    pub next_value: Option<f64>,
    pub work: SearchWork,
}

#[derive(Default, Clone, Copy)]
pub struct SearchWork {
    pub factorisations: usize,
    /// Each step takes a solve with G, a product with G and a product with M.
    pub steps: usize,
    /// The scalar products and the sums of vectors that have kept the Krylov bases orthogonal.
    pub vector_operations: usize,
}

/// Searches each pencil. The answer is `None` if some search does not converge.
pub fn eigenpairs_below(pencils: &[Pencil], threshold: f64) -> Result<Option<Vec<Found>>> {
    let mut found = Vec::from_iter(pencils.iter().map(|_| Found::default()));
    for group in by_pattern(pencils.iter().map(|pencil| pencil.left)) {
        let first = pencils[group[0]].left;
        let pattern = (first.nrows() <= MAX_PACKED_ROWS).then(|| Pattern::of(first)).transpose()?;
        for indices in group.chunks(if pattern.is_some() { LANES } else { 1 }) {
            let mut searches = Vec::from_iter(indices.iter().map(|&i| Search::new(&pencils[i], threshold)));
            let solvers = if let Some(pattern) = &pattern {
                let shifted = Vec::from_iter(indices.iter().map(|&i| pencils[i].combined(-threshold)));
                let inertia = Pack::new(pattern, &Vec::from_iter(&shifted));
                for (lane, search) in searches.iter_mut().enumerate() {
                    search.expected = inertia.negative_eigenvalues(lane);
                    search.found.work.factorisations += 1;
                }
                Solver::packed(pattern, &Vec::from_iter(searches.iter().map(|search| &search.gram)))?
            } else {
                vec![Solver::with_positions(&searches[0].gram, SolverKind::Cholesky, None)?]
            };
            if !run_side_by_side(&mut searches, &solvers)? {
                return Ok(None);
            }
            indices.iter().zip(searches).for_each(|(&i, search)| found[i] = search.result());
        }
    }
    Ok(Some(found))
}

/// Advances the searches of one pack in step, so that one solve serves them all. Returns whether all have converged.
fn run_side_by_side(searches: &mut [Search], solvers: &[Solver]) -> Result<bool> {
    loop {
        let (mut active, solvers): (Vec<_>, Vec<_>) = (searches.iter_mut().zip(solvers))
            .filter(|(search, _)| !search.has_ended)
            .map(|(search, solver)| (search, solver as &dyn Operator))
            .unzip();
        if active.is_empty() || active.iter().any(|search| search.run.is_full() || search.run.is_exhausted())
        {
            return Ok(active.is_empty());
        }
        let loads = Vec::from_iter(active.iter().map(|search| apply(search.right, search.run.latest())));
        let (len, sides) =
            (loads[0].len(), Vec::from_iter(loads.iter().map(|load| load.as_slice())).concat());
        let images = apply_batch(&solvers, DMatrix::from_vec(len, loads.len(), sides))?;
        for ((search, load), image) in active.iter_mut().zip(&loads).zip(images.as_slice().chunks(len)) {
            search.run.step(&search.gram, load.as_slice(), image.to_vec().into());
            search.check();
        }
    }
}

/// The search in one pencil. Until the end, its eigenvalues are those of G⁻¹ M.
struct Search<'a> {
    right: &'a Matrix,
    gram: Matrix,
    floor: f64,
    /// The number of eigenvalues below the threshold, if the pivots have told it.
    expected: Option<usize>,
    run: Lanczos,
    found: Found,
    has_ended: bool,
}

impl<'a> Search<'a> {
    fn new(pencil: &'a Pencil, threshold: f64) -> Self {
        let gram = pencil.combined(SHIFT);
        Self {
            right: &pencil.right,
            run: Lanczos::new(&gram, &[]),
            gram,
            floor: 1.0 / (SHIFT + threshold),
            expected: None,
            found: Found {
                work: SearchWork { factorisations: 1, ..Default::default() },
                ..Default::default()
            },
            has_ended: false,
        }
    }

    /// Now and then tests whether the run has converged, and if so ends the search or starts the next run.
    fn check(&mut self) {
        let steps = self.run.steps();
        let missing = self.expected.unwrap_or(0).saturating_sub(self.found.pairs.len());
        let is_due = steps >= 6 + missing && steps.is_multiple_of(3 + steps / 32 * 2);
        if !(is_due || self.run.is_exhausted() || self.run.is_full()) {
            return;
        }
        let Some((pairs, next)) = self.run.converged_above(self.floor) else { return };
        let (found, is_fruitless) = (&mut self.found, pairs.is_empty());
        found.work.steps += steps;
        found.work.vector_operations += steps * (steps + 6 + 2 * found.pairs.len());
        found.pairs.extend(pairs);
        found.next_value = Some(next);
        let count = found.pairs.len();
        // A run that has exhausted its Krylov space above the floor has not seen the next eigenvalue.
        self.has_ended =
            is_fruitless || count == self.gram.nrows() || (self.expected == Some(count) && next > 0.0);
        if !self.has_ended {
            self.run = Lanczos::new(&self.gram, &found.pairs);
        }
    }

    fn result(self) -> Found {
        let (mut found, eigenvalue) = (self.found, |value: f64| (1.0 / value - SHIFT).max(0.0));
        found.pairs.iter_mut().for_each(|pair| pair.value = eigenvalue(pair.value));
        sort_by_number(&mut found.pairs, |pair| pair.value);
        Found { next_value: found.next_value.filter(|&value| value > 1e-9).map(eigenvalue), ..found }
    }
}
