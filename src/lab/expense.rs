//! What the page will spend on a scenario, and the question that it asks first if that is much.

use serde::Serialize;

use super::cost::{Cost, Estimate, SIDE_RUN, UNASKED, VERDICT_SECONDS};
use super::run::FRAME_BUDGET;
use super::scenario::{Scenario, Values, costliest_key};
use crate::methods::ErrorKind;
use crate::words::say;

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Expense {
    /// The kind of error that is on show. A reference solution adds to the cost.
    pub errors: ErrorKind,
    pub cost: Cost,
    /// What to ask before the run starts, if it costs more than the page spends unasked.
    pub question: Option<String>,
}

/// Whether the direct solve that would show an iteration's own error is too large to be started on the side.
pub fn skips_direct_solve(scenario: &Scenario) -> bool {
    scenario.entry().converges_to_reference && !scenario.estimate().reference.is_within(SIDE_RUN)
}

/// The cost of the run with its iterates, its errors of this kind, and its analysis. The verdict is left out.
pub fn cost_on_page(scenario: &Scenario, kind: ErrorKind) -> Cost {
    cost_with(scenario, scenario.values(), kind)
}

/// [`cost_on_page`] with other values for the keys of the scenario's method.
fn cost_with(scenario: &Scenario, values: &Values, kind: ErrorKind) -> Cost {
    let estimate @ Estimate { step, steps, errors, reference, analysis, .. } =
        scenario.rules().estimate(values);
    let solves_reference = if scenario.entry().converges_to_reference {
        reference.is_within(SIDE_RUN)
    } else {
        kind == ErrorKind::Reference
    };
    let iterates = Cost::memory((steps * step.bytes).min(8.0 * FRAME_BUDGET as f64));
    estimate.run() + iterates + errors + analysis + if solves_reference { reference } else { Cost::default() }
}

impl Expense {
    pub fn of(scenario: &Scenario, errors: ErrorKind) -> Self {
        let (cost, limit) = (cost_on_page(scenario, errors), UNASKED + Cost::time(-VERDICT_SECONDS));
        let question = || {
            let share = |values: &Values| cost_with(scenario, values, errors).share_of(limit);
            match costliest_key(scenario.rules(), scenario.values(), share) {
                Some(key) => say!("cost.question.because", cost = cost.written(), setting = key.title()),
                None => say!("cost.question", cost = cost.written()),
            }
        };
        Self { errors, cost, question: (!cost.is_within(limit)).then(question) }
    }
}
