//! The rate and the error against the angle of the patches.

use crate::lab::laboratories::patches::method::run_sweeps;
use crate::lab::laboratories::patches::verdict::limit;
use crate::lab::prelude::*;
use crate::plot::Tick;

/// The angles that are tried, in degrees. The rate changes fastest next to an upright or a quarter-turned patch.
const ANGLES: [f64; 21] = [
    0.0, 2.0, 7.5, 15.0, 22.5, 30.0, 37.5, 45.0, 60.0, 75.0, 88.0, 90.0, 92.0, 105.0, 120.0, 135.0, 150.0,
    165.0, 172.5, 178.0, 180.0,
];

pub fn plan(scenario: &Scenario, _: ErrorKind) -> Plan {
    let turned = |&angle: &f64| {
        Some((
            angle,
            format!("{angle}°"),
            limit(scenario).ok()?.with(&format!("angle={angle}&tol=1e-6")).ok()?,
        ))
    };
    let mut sweep =
        Sweep::new(text("study.angle.axis"), "study.angle.axis", ANGLES.iter().filter_map(turned));
    refuse_if_slow(!sweep.places.iter().all(Scenario::suits_a_study))?;
    let ticks = [0.0, 45.0, 90.0, 135.0, 180.0].map(|value| Tick { value, label: format!("{value}°") });
    sweep.axis = Axis { ticks: Some(ticks.into()), ..Axis::fixed(sweep.symbol, Scale::linear(-4.0, 184.0)) };
    let measure = |turned: &Scenario, _, cache: &Cache| {
        let run = run_sweeps(turned, cache)?;
        let error = run.h1_error(turned.errors()[0].0, cache)?.filter(|_| run.has_converged());
        Ok([run.method.slow_mode()?.map(|mode| mode.rate), error])
    };
    sweep.plan(measure, present)
}

/// A result holds γ̃² and the error.
fn present(sweep: &Sweep<Scenario>, results: &[[Option<f64>; 2]]) -> Findings {
    let figure = |title, y: Axis, which: usize| {
        let point =
            |angle| Some([angle, results.get(sweep.ticks.iter().position(|tick| tick.0 == angle)?)?[which]?]);
        // The line breaks where an angle is left out.
        let points = ANGLES.map(point);
        let runs = points
            .split(Option::is_none)
            .filter(|run| !run.is_empty())
            .map(|run| run.iter().flatten().copied().collect());
        let series = Series::broken(&y.label, which, Stroke::Bold, runs.collect()).with_markers();
        Figure::new(text(title), sweep.axis.clone(), y, [series])
    };
    let rows = sweep.rows(results, |&[q, error]| [Cell::of(q, rate), Cell::of(error, scientific)]);
    Findings::of("angle")
        .figures([figure("study.angle.rate", Axis::fixed(text("fact.gamma"), Scale::linear(-0.03, 1.03)), 0)])
        .figures([figure("study.error-h1", error_axis(), 1)])
        .table(&["study.angle.axis", "fact.gamma", "study.norm.h1"].map(text), rows)
        .notes(&["lead", "reading"])
}
