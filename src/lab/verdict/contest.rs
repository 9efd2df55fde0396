//! A method's counted cost beside that of its two rivals: a sparse direct solve, and CG without a preconditioner.

use serde::Serialize;

use crate::Result;
use crate::iteration::Tally;
use crate::lab::cost::Cost;
use crate::lab::run::Run;
use crate::methods::{Cache, PlainSolver, Rivals};

/// CG is run on at most so many unknowns. For a larger problem its count is modelled from a coarser grid.
pub const MOST_FOR_CG: f64 = 70e3;
/// The same for the direct solve of a matrix that is quick to assemble.
pub const MOST_FOR_DIRECT: f64 = 300e3;
/// CG is stopped after so many multiplications, and its count is then a lower bound.
const CG_MULTIPLICATIONS: f64 = 6e8;

/// What a laboratory gives for the count.
pub struct Contest<'a> {
    /// The method's cost for so many iterations.
    pub tally: Box<dyn Fn(usize) -> Result<Tally> + 'a>,
    pub problem: Problem<'a>,
    /// The rival that iterates. What this file says of CG holds for MINRES and COCG too.
    pub plain: PlainSolver,
    /// The factor by which CG has to reduce the residual.
    pub tolerance: f64,
    /// Whether the rivals solve on a uniform fine grid, and so reach another accuracy than the method.
    pub is_on_fine_grid: bool,
    /// The id of a sentence on what is special about this count.
    pub remark: Option<&'static str>,
}

/// The problem that the rivals solve.
pub struct Problem<'a> {
    /// The number of unknowns, roughly.
    pub unknowns: f64,
    /// The most unknowns for which the direct solve is counted, and not modelled.
    pub most_for_direct: f64,
    /// The time to assemble the system, if the method's own set-up says nothing about that.
    pub assembly: Cost,
    /// The system on a grid whose cells are so many times as wide as the problem's: 1, 2, 4 and so on.
    pub system: Box<dyn Fn(f64) -> Result<Box<dyn Rivals>> + 'a>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Contender {
    pub unknowns: f64,
    /// The multiplications and divisions of the set-up and of the solve together.
    pub multiplications: f64,
    /// Eight for each stored number.
    pub bytes: f64,
    /// Whether the counts are scaled up from those on a coarser grid.
    pub is_modelled: bool,
    /// Whether the iteration has not converged, so that a solution would cost more.
    pub is_unfinished: bool,
    #[serde(skip)]
    pub tally: Tally,
}

impl Contender {
    fn new(tally: Tally, unknowns: f64, is_modelled: bool, has_converged: bool) -> Self {
        let (multiplications, bytes) = (tally.total().multiplications, 8.0 * tally.numbers);
        Self { unknowns, multiplications, bytes, is_modelled, is_unfinished: !has_converged, tally }
    }
}

impl Problem<'_> {
    /// The least of the factors 1, 2, 4, … by which the cells have to widen to leave at most so many unknowns.
    fn widening(&self, most: f64) -> f64 {
        (self.unknowns / most).sqrt().log2().ceil().max(0.0).exp2()
    }
}

impl Contest<'_> {
    /// The time that counting takes, without the iterations of CG.
    pub fn expense(&self, run: &Run) -> Cost {
        let Problem { unknowns, most_for_direct, assembly, .. } = self.problem;
        let ordered = unknowns / self.problem.widening(most_for_direct).powi(2);
        Cost::time(run.scenario.estimate().setup.seconds / 4.0 + assembly.seconds + 1.5e-6 * ordered)
    }

    /// The method, the direct solve and plain CG, with the time that CG has taken to run.
    pub fn count(&self, run: &Run, cache: &Cache) -> Result<([Contender; 3], Cost)> {
        let (problem, tally) = (&self.problem, (self.tally)(run.iterations())?);
        let method = Contender::new(tally, run.method.unknowns() as f64, false, run.has_converged());

        let [for_direct, for_cg] = [problem.most_for_direct, MOST_FOR_CG].map(|most| problem.widening(most));
        let system = (problem.system)(for_direct)?;
        let direct = cache.get("direct-rival", system.fingerprint(), || system.direct())?;
        let direct = Contender::new(*direct, system.unknowns(), system.scale() > 1.0, true);

        let system = if for_cg == for_direct { system } else { (problem.system)(for_cg)? };
        let run_cg = || Ok(system.plain(self.plain, self.tolerance, CG_MULTIPLICATIONS));
        let (cg, has_converged) = *cache.get("cg-rival", (system.fingerprint(), self.tolerance), run_cg)?;
        let cg = Contender::new(cg, direct.unknowns, system.scale() > 1.0, has_converged);
        Ok((
            [method, direct, cg],
            Cost::time(1e-9 * cg.multiplications / (system.scale() * system.scale().sqrt())),
        ))
    }
}
