//! What a run of the primal hybrid method costs.

use super::figures::MAX_RATIOS;
use super::settings::Settings;
use crate::lab::cost::{arnoldi, steps};
use crate::lab::prelude::*;
use crate::methods::hybrid::{Layout, Pairing, Update};

/// About one unknown for each cell of the subdomains.
pub fn unknowns(Settings { layout, h, .. }: &Settings) -> f64 {
    layout.subdomains().iter().map(|rect| rect.width() * rect.height()).sum::<f64>() / h.powi(2)
}

pub fn estimate(
    settings @ &Settings { layout, pairing, h, reaction, update, solver, stopping }: &Settings,
) -> Estimate {
    let (n, subdomains) = (unknowns(settings), layout.subdomains().len() as f64);
    // The nodes on one interface, and on all of them.
    let side = if layout == Layout::Strips { 2.0 } else { layout.unit() } / h;
    let is_chain = matches!(layout, Layout::Strips | Layout::LShape);
    let multipliers = side * if is_chain { subdomains - 1.0 } else { 2.0 * (subdomains - subdomains.sqrt()) };
    let sparsity = if reaction == 0.0 { Sparsity::FivePoint } else { Sparsity::NinePoint };
    // Free sides make a subdomain as hard for an inner CG as a high contrast does.
    let torn = System { unknowns: n, sparsity, solver, contrast: 1e3 };
    let (factor, dual, primal) = if reaction == 0.0 && solver == SolverKind::Direct {
        // The interiors are eliminated, which leaves a dense block for each subdomain's outline.
        let entries = 0.8 * (2.0 * multipliers).powi(2) / subdomains;
        (
            Cost::each(60.0 + side / 2.0, 50.0) * entries,
            Cost::each(3.0, 0.0) * entries + Cost::each(1.0, 0.0) * n,
            Cost::each(130.0, 0.0) * n,
        )
    } else {
        (torn.factor(), torn.solve(), torn.solve())
    };
    let step = dual + Cost::each(4.0 * side, 48.0) * multipliers;

    let condition = subdomains.max(4.0) * if pairing == Pairing::L2 { 2.0 * side } else { 3.0 };
    let cg_steps_per_digit = 1.0 + 0.6 * condition.sqrt();
    let steps_per_digit = match update {
        Update::Cg => cg_steps_per_digit,
        Update::Uzawa(None) => condition,
        Update::Uzawa(Some(_)) => f64::INFINITY,
    };
    let steps = steps(steps_per_digit, stopping);
    let eigenvalues = arnoldi(multipliers, 30.0 + 6.0 * cg_steps_per_digit, step * 2.0);
    let [before, after] = if update == Update::Uzawa(None) {
        [eigenvalues, Cost::default()]
    } else {
        [Cost::default(), eigenvalues]
    };
    let whole = System::direct(n, sparsity);
    let estimate = Estimate {
        setup: Cost::each(700.0, 330.0) * n + factor + primal + before,
        // CG needs the true jump besides the one that it updates.
        step: step.repeated(if update == Update::Cg { 2.0 } else { 1.0 }),
        steps,
        errors: primal + Cost::each(700.0, 0.0) * n,
        reference: Cost::each(700.0, 150.0) * n + whole.factor() + whole.solve(),
        // The chart of the errors' ratios solves for the iterates again.
        analysis: after + (primal + Cost::each(40.0, 0.0) * n) * steps.min(MAX_RATIOS as f64),
    };
    if update == Update::Cg { estimate.with_errors_of_cg() } else { estimate }
}
