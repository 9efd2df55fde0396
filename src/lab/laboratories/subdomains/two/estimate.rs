//! What a run on two subdomains costs.

use super::settings::Settings;
use crate::lab::cost::{EXTRA_CHART, arnoldi, digits};
use crate::lab::prelude::*;
use crate::methods::subdomains::two::Exchange;

/// The cost of finding the best θ or p. For a constant coefficient it is nothing, as Fourier's factors are known.
pub fn tuning(Settings { problem, exchange, .. }: &Settings) -> Cost {
    if problem.stated.is_uniform() || exchange.parameter().is_none() {
        return Cost::default();
    }
    let both = problem.system(problem.unknowns(), false, SolverKind::Direct);
    let interface = problem.cells as f64;
    if exchange.theta().is_some() {
        return both.factor() * 2.0 + arnoldi(interface, 50.0, both.solve() * 2.0).repeated(2.0);
    }
    let trials = 80.0 + 7.0 * both.contrast.ln();
    let trial = arnoldi(interface, 45.0, Cost::each(8.0, 0.0) * interface.powi(2))
        + Cost::each(0.5, 0.0) * interface.powi(3);
    both.factor() + both.solve() * interface + trial.repeated(trials)
}

/// Whether the chart of the rate against θ or p is drawn. With a given parameter, the run itself needs no tuning.
pub fn has_parameter_chart(settings: &Settings) -> bool {
    settings.is_optimal || tuning(settings).is_within(EXTRA_CHART)
}

pub fn estimate(
    settings @ Settings { problem, cut, exchange, is_optimal, solver, stopping, .. }: &Settings,
) -> Estimate {
    let (n, cells, shared) = (problem.unknowns(), problem.cells as f64, problem.estimate());
    let is_clamped = exchange.parameter().is_none();
    let side = problem.system(n * (0.5 + cut.overlap as f64 / cells), is_clamped, *solver);
    let solves = if matches!(exchange, Exchange::NeumannNeumann(_)) { 4.0 } else { 2.0 };
    let step = side.solve() * solves + Cost::each(90.0, 32.0) * n;
    let steps_per_digit = match exchange {
        Exchange::Alternating => 1.0 + 0.2 * cells / cut.overlap as f64,
        Exchange::Parallel => 2.0 + 0.4 * cells / cut.overlap as f64,
        _ if !is_optimal => f64::INFINITY,
        Exchange::Robin(_) => 0.7 * cells.sqrt(),
        _ => 2.0,
    };
    let steps = steps_per_digit * digits(*stopping) * (1.0 + side.contrast.log10() / 2.0);
    // The chart of the waves' factors takes up to two steps for each of sixteen waves.
    let charts =
        Cost::time(32.0 * step.seconds) + tuning(settings) * f64::from(has_parameter_chart(settings));
    let eigenvalue_steps = if problem.stated.is_uniform() && problem.cells > 64 { 0.0 } else { 60.0 };
    Estimate {
        setup: shared.setup
            + (side.factor() + Cost::each(500.0, 0.0) * side.unknowns) * solves
            + tuning(settings) * f64::from(*is_optimal),
        step,
        steps: (2.0 + steps).min(stopping.max_iterations as f64),
        analysis: charts + arnoldi(2.0 * cells, eigenvalue_steps, step),
        ..shared
    }
}
