//! What a finished run has to say.

use std::collections::BTreeMap;

use serde::Serialize;

use super::data::arrays_of;
use crate::Result;
use crate::fem::norms::Norms;
use crate::iteration::{Outcome, Spectrum};
use crate::lab::catalogue::laboratory;
use crate::lab::erased::{AnyLaboratory, AnyRun};
use crate::lab::expense::skips_direct_solve;
use crate::lab::run::Run;
use crate::lab::verdict::{FAR_FROM_LIMIT, percent};
use crate::lab::view::fact::{Fact, PartitionReport, rows};
use crate::lab::{Record, Scenario, Solution, SparseMatrix};
use crate::methods::patches::two_grid::Nesting;
use crate::methods::subdomains::CostReport;
use crate::methods::{Cache, ErrorKind};
use crate::words::say;

/// What [`solve`] computes and returns.
#[derive(Debug, Clone, Copy, Default)]
pub struct Options {
    reference: bool,
    bare: bool,
    solution: bool,
    matrices: bool,
}

impl Options {
    /// The options as JavaScript and Python give them.
    pub(crate) fn of_flags(reference: bool, analysis: bool, solution: bool, matrices: bool) -> Self {
        Self { reference, bare: !analysis, solution, matrices }
    }

    /// Also measures errors against the reference solution, which takes a fine solve over the whole domain.
    #[must_use]
    pub fn with_reference(mut self) -> Self {
        self.reference = true;
        self
    }

    /// Leaves out the errors and the eigenvalue solve, which often take longer than the solution itself, and the warnings
    /// that depend on them, such as that a converged run is still far from its limit.
    #[must_use]
    pub fn without_analysis(mut self) -> Self {
        self.bare = true;
        self
    }

    /// Also returns the solution with its mesh.
    #[must_use]
    pub fn with_solution(mut self) -> Self {
        self.solution = true;
        self
    }

    /// Also returns the matrices from which the method can be rebuilt, with the load and the nodes as matrices of one
    /// and of two columns.
    #[must_use]
    pub fn with_matrices(mut self) -> Self {
        self.matrices = true;
        self
    }
}

/// Relative errors of the last iterate.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Errors {
    /// Against the exact solution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<Norms>,
    /// Against the exact solution's nodal values.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodal: Option<Norms>,
    /// Against a direct solve on one fine grid; only on request.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference: Option<Norms>,
}

/// The result of [`solve`]. A field that does not apply to the method is absent.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Report {
    /// The query that repeats this run.
    pub scenario: String,
    /// Whether the iteration reached its limit, to the tolerance or to round-off.
    pub converged: bool,
    /// How the run ended.
    pub outcome: Outcome,
    /// Counted as in the method's paper.
    pub iterations: usize,
    /// One record per step.
    pub history: Vec<Record>,
    /// The observed mean reduction of the residual per step.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rate: Option<f64>,
    /// The asymptotic rate of a stationary iteration, from an eigenvalue solve.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spectral_radius: Option<f64>,
    /// γ̃², the squared cosine of the angle between the coarse and the fine space.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gamma_squared: Option<f64>,
    /// The relaxation that was used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub omega: Option<f64>,
    /// The step of Uzawa's method that was used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rho: Option<f64>,
    /// The relaxation of the interface values that was used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub theta: Option<f64>,
    /// The Robin parameter that was used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub robin: Option<f64>,
    /// The dimension of the coarse space, for a method on many subdomains.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coarse_unknowns: Option<usize>,
    /// The subdomains of a method on many of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub partition: Option<PartitionReport>,
    /// The condition number of the preconditioned operator.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub condition_number: Option<f64>,
    /// What one application of a typed preconditioner, or one multigrid cycle, costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<CostReport>,
    /// For multigrid with Jacobi's smoother on the Laplacian: the largest share of a rough wave that one sweep leaves.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub smoothing_factor: Option<f64>,
    /// The effective tensor, as rows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub homogenized: Option<[[f64; 2]; 2]>,
    /// A lower bound for the true effective tensor, of which `homogenized` is an upper one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub homogenized_lower: Option<[[f64; 2]; 2]>,
    /// The true effective tensor, where a formula is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub homogenized_exact: Option<[[f64; 2]; 2]>,
    /// The permeability of the unit cell, as rows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub permeability: Option<[[f64; 2]; 2]>,
    /// The flow through Ω, if u drives it from one side to the other: the energy over the drop of u.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flow: Option<f64>,
    /// The flow of the fine solution, for a multiscale method.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fine_flow: Option<f64>,
    /// For a wave: the cells to a wavelength, where the wave is slowest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cells_per_wavelength: Option<f64>,
    /// For a wave that a load drives: Im ∫ f u, the power that the load supplies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub supplied_power: Option<f64>,
    /// For such a wave: k ∫ √a |u|² along the absorbing sides, the power that leaves Ω.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub absorbed_power: Option<f64>,
    /// How the fine grid lies on the coarse one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nesting: Option<Nesting>,
    /// Relative errors of the last iterate.
    pub errors: Errors,
    /// a(u, u). For a wave it is ∫ a |∇u|².
    pub energy: f64,
    /// Free nodes on all grids.
    pub unknowns: usize,
    /// What the user should know.
    pub warnings: Vec<String>,
    /// The last iterate; only on request.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solution: Option<Solution>,
    /// The method's matrices on the free nodes, by their names; only on request.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub matrices: Option<BTreeMap<String, SparseMatrix>>,
}

/// Runs a scenario to its end.
///
/// # Errors
/// If a subproblem cannot be solved or the reference solution would be too large. An iteration that does not
/// converge is no error: see [`Report::outcome`].
pub fn solve(scenario: &Scenario, options: Options) -> Result<Report> {
    solve_in(laboratory(scenario), scenario, options)
}

/// [`solve`] in a laboratory that need not be in the catalogue.
pub fn solve_in(laboratory: &dyn AnyLaboratory, scenario: &Scenario, options: Options) -> Result<Report> {
    let cache = Cache::default();
    let run = &mut *laboratory.load(scenario, &cache, 0)?;
    run.finish()?;
    let errors = |kind| if options.bare { Ok(None) } else { run.errors(kind, &cache) };
    let (spectrum, facts) =
        if options.bare { Default::default() } else { (run.method.spectrum()?, run.facts()?) };
    let wants_reference = options.reference || scenario.rules().needs_reference(scenario.values());
    let errors = Errors {
        exact: errors(ErrorKind::Exact)?,
        nodal: errors(ErrorKind::Nodal)?,
        reference: if wants_reference { errors(ErrorKind::Reference)? } else { None },
    };
    let mut caveats = if options.bare { Vec::new() } else { caveats(run, &spectrum)? };
    let arrays = options.matrices.then(|| arrays_of(run)).transpose()?;
    caveats.extend(arrays.as_ref().and_then(|arrays| arrays.omission.clone()));
    Ok(Report {
        solution: options.solution.then(|| Solution::of(run)).transpose()?,
        matrices: arrays.map(|arrays| SparseMatrix::all_of(arrays.list)),
        ..Report::new(run, &spectrum, &facts, errors, caveats)?
    })
}

impl Errors {
    /// Errors of one kind alone.
    pub(crate) fn only(kind: ErrorKind, norms: Option<Norms>) -> Self {
        let of = |wanted| norms.filter(|_| kind == wanted);
        Self { exact: of(ErrorKind::Exact), nodal: of(ErrorKind::Nodal), reference: of(ErrorKind::Reference) }
    }
}

impl Report {
    pub(crate) fn new(
        run: &dyn AnyRun,
        spectrum: &Spectrum,
        facts: &[Fact],
        errors: Errors,
        caveats: Vec<String>,
    ) -> Result<Self> {
        let mut warnings = run.scenario.warnings();
        warnings.extend(run.complaint());
        warnings.extend(caveats);
        // The value of the fact of this kind, if the method has given one.
        macro_rules! fact {
            ($kind:ident) => {
                facts.iter().find_map(|fact| if let Fact::$kind(value) = *fact { Some(value) } else { None })
            };
        }
        Ok(Self {
            scenario: run.scenario.to_string(),
            converged: run.has_converged(),
            outcome: run.outcome.unwrap_or(Outcome::Unfinished),
            iterations: run.iterations(),
            rate: run.rate(),
            spectral_radius: spectrum.radius,
            gamma_squared: fact!(GammaSquared),
            omega: fact!(Omega),
            rho: fact!(Rho),
            theta: fact!(Theta),
            robin: fact!(Robin),
            coarse_unknowns: fact!(CoarseUnknowns),
            partition: fact!(Balance),
            condition_number: spectrum.condition,
            cost: fact!(Products),
            smoothing_factor: fact!(SmoothingFactor),
            homogenized: fact!(Tensor).map(rows),
            homogenized_lower: fact!(LowerTensor).map(rows),
            homogenized_exact: fact!(ExactTensor).map(rows),
            permeability: fact!(Permeability).map(rows),
            flow: fact!(Flow),
            fine_flow: fact!(FineFlow),
            cells_per_wavelength: fact!(CellsPerWavelength),
            supplied_power: fact!(SuppliedPower),
            absorbed_power: fact!(AbsorbedPower),
            nesting: run.nesting(),
            errors,
            energy: run.method.energy(run.last())?,
            unknowns: run.method.unknowns(),
            warnings,
            history: run.history.clone(),
            solution: None,
            matrices: None,
        })
    }
}

/// Sentences about what the spectrum adds to the outcome, and about numbers that may mislead.
pub fn caveats(run: &dyn AnyRun, spectrum: &Spectrum) -> Result<Vec<String>> {
    let is_unstable = spectrum.radius.is_some_and(super::convergence::is_unstable);
    let own = if spectrum.unsettled {
        Some(say!("warning.unsettled"))
    } else if is_unstable && run.outcome != Some(Outcome::Diverged) {
        Some(say!("warning.unstable"))
    } else {
        None
    };
    Ok(distance_from_limit(run)?.into_iter().chain(own).chain(run.doubts()?).collect())
}

/// A warning for a run that has converged by its own test, but is not known to be near its limit.
fn distance_from_limit(run: &Run) -> Result<Option<String>> {
    if !run.has_converged() {
        return Ok(None);
    }
    if skips_direct_solve(&run.scenario) {
        return Ok(Some(say!("warning.limit-unchecked")));
    }
    let is_at_round_off = run.outcome == Some(Outcome::RoundOff);
    let id = if is_at_round_off { "warning.far-at-round-off" } else { "warning.far-from-limit" };
    let error = run.solver_error()?.filter(|&error| error > FAR_FROM_LIMIT);
    Ok(error.map(|error| say!(id, error = percent(error))))
}
