//! The verdict on a multiscale solution: against the fine one, and against other bases of the same size.

use super::settings::Settings;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::{portrait, suggest_finer_period};
use crate::lab::problems::rectangle::{flow_facts, with_remarks};
use crate::lab::verdict::quality;
use crate::methods::bases::{Kind, Multiscale};
use crate::words::counted;

/// The H¹ error of a method without oversampling, on the grids of `scenario`.
pub fn error_with(method: &str, scenario: &Scenario, adviser: &Adviser) -> Option<String> {
    adviser.error_of(&scenario.with(&format!("method={method}&oversampling=0")).ok()?).map(percent)
}

/// The finding on an `error` against the solution on the fine grid, which gets a grade only if that grid resolves the medium.
pub fn against_fine_solution(error: Option<f64>, is_resolved: bool) -> String {
    let id = if is_resolved { "verdict.bases.graded" } else { "verdict.bases.ungraded" };
    error
        .map_or(say!("verdict.too-large"), |error| say!(id, quality = quality(error), error = percent(error)))
}

/// For a problem that drives a flow, the flows that two other bases give on the same coarse grid.
fn compared_flows(adviser: &Adviser, kind: Kind, drop: f64) -> Option<String> {
    let flow = |method: &str| {
        let scenario = adviser.scenario.with(&format!("method={method}&oversampling=0")).ok()?;
        let energy = adviser
            .trials
            .measure(&scenario, Cost::default(), |run, _| run.method.energy(run.last()).ok())?;
        Some(decimal(energy / drop, 4))
    };
    Some(match kind {
        Kind::Plain => say!("verdict.bases.flow.msfem", msfem = flow("msfem")?),
        Kind::Msfem { oversampling: 0 } => say!("verdict.bases.flow.plain", plain = flow("coarse-fem")?),
        _ => say!("verdict.bases.flow.both", plain = flow("coarse-fem")?, msfem = flow("msfem")?),
    })
}

fn comparison(adviser: &Adviser, &Settings { kind, ref problem, .. }: &Settings) -> String {
    if let Some(drop) = problem.pressure_drop() {
        return compared_flows(adviser, kind, drop).unwrap_or_default();
    }
    let other = |method| error_with(method, adviser.scenario, adviser);
    let with_others = || match kind {
        Kind::Plain => Some(say!("verdict.bases.with-msfem", msfem = other("msfem")?)),
        Kind::Msfem { oversampling: 0 } => {
            Some(say!("verdict.bases.with-plain", plain = other("coarse-fem")?))
        }
        _ => Some(say!("verdict.bases.with-both", plain = other("coarse-fem")?, msfem = other("msfem")?)),
    };
    let in_uniform_medium = || {
        problem.conductivity().sole_medium()?;
        let uniform =
            adviser.scenario.with("contrast=1").ok().filter(|uniform| uniform != adviser.scenario)?;
        Some(say!("verdict.bases.uniform", error = percent(adviser.error_of(&uniform)?)))
    };
    paragraph([with_others(), (kind == Kind::Plain).then(in_uniform_medium).flatten()])
}

pub fn judge(
    settings @ Settings { problem, .. }: &Settings,
    method: &Multiscale,
    adviser: &mut Adviser,
) -> Result<()> {
    let (error, density) = (adviser.measure_error()?, settings.fine_cells());
    let follows = problem.is_resolved_by(density) && problem.follows_paint(1.0 / density as f64);
    let is_resolved = method.unit_cell()?.map_or(Ok(follows), portrait::resolves)?;
    let fine = grouped(method.fine.dimension() as f64);
    let size = say!("verdict.bases.unknowns", count = counted("count.unknowns", method.unknowns()), fine);
    let flows = flow_facts(method.fine.data.pressure_drop, || method.energies())?;
    // Where a table hardly conducts, a gradient can be far off at no cost in energy. So the energy gets the grade there.
    let in_energy = error.and(problem.factors.table.as_ref()).filter(|_| is_resolved);
    let in_energy = in_energy.map(|_| method.energy_error(adviser.run.last())).transpose()?.flatten();
    let grade = match in_energy.zip(error) {
        Some((energy, gradient)) => {
            say!(
                "verdict.bases.in-energy",
                quality = quality(energy),
                energy = percent(energy),
                gradient = percent(gradient)
            )
        }
        None => against_fine_solution(error, is_resolved),
    };
    // The sentence on the flows takes the room of that on the unknowns.
    adviser.finding = with_remarks(
        paragraph([Some(grade), flows.is_empty().then_some(size)]),
        &flows,
        method.space.is_reused,
    );
    // The trials build other bases, and the next load needs this one.
    adviser.cache.preserving(|| {
        adviser.comparison = comparison(adviser, settings);
        if !is_resolved {
            suggest_finer_grid(settings, adviser);
        }
        suggest_other_bases(settings, adviser);
    });
    Ok(())
}

fn suggest_finer_grid(settings @ Settings { problem, .. }: &Settings, adviser: &mut Adviser) {
    if let Some(material) = problem.conductivity().sole_medium().filter(|_| settings.fine_size.is_none()) {
        return suggest_finer_period(adviser, settings.ratio, material.grain());
    }
    let resolves =
        |&density: &usize| problem.is_resolved_by(density) && problem.follows_paint(1.0 / density as f64);
    if let Some(density) = (2..=16).map(|times| times * settings.fine_cells()).find(resolves) {
        adviser.suggest(Aim::FinerGrid, say!("try.refine-fine", density), &format!("h=1/{density}"));
    }
}

fn suggest_other_bases(settings: &Settings, adviser: &mut Adviser) {
    let mut improve = |label, edits: &str| adviser.suggest(Aim::SmallerError, label, edits);
    match settings.kind {
        Kind::Plain => improve(say!("try.msfem"), "method=msfem"),
        Kind::Msfem { .. } => improve(say!("try.lod"), "method=lod"),
        Kind::Lod { layers } => improve(say!("try.another-layer"), &format!("layers={}", layers + 1)),
    };
    if settings.kind == (Kind::Msfem { oversampling: 0 }) {
        improve(say!("try.oversample"), "oversampling=1");
    }
    let mut finer = settings.coarse_grids().into_iter().chain([settings.fine_cells()]);
    if let Some(count) = finer.find(|&count| count >= 2 * settings.coarse_cells()) {
        improve(say!("try.halve-coarse", size = format!("1/{count}")), &format!("H=1/{count}"));
    }
    if settings.problem.conductivity().sole_medium().is_some() {
        adviser.suggest(Aim::Experiment, text("try.random-medium"), "medium=random");
    }
}
