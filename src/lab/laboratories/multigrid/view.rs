//! What is drawn of multigrid: the error on each level and by frequency, the cycle, and the smoothing factor.

use super::settings::Settings;
use crate::iteration::{Action, Cycle, CycleKind, Smoother};
use crate::lab::laboratories::subdomains::field::{Interfaces, MeshField};
use crate::lab::prelude::*;
use crate::lab::view::narration::{FrameChart, Narration};
use crate::methods::multigrid::{
    MultigridMethod, amplitudes, jacobi_smoothing_factor, measured_smoothing_factor,
};
use crate::methods::subdomains::Piece;
use crate::plot::Tick;
use crate::words::counted;

/// A cycle with more steps than this is drawn without a marker at each.
const MAX_MARKERS: usize = 100;

/// The smoothing factors of one sweep for the five-point Laplacian, by Fourier analysis.
const GAUSS_SEIDEL_FACTOR: f64 = 0.5;
const RED_BLACK_FACTOR: f64 = 0.25;

pub const CHARTS: &[FrameChart<MultigridMethod>] =
    &[("frequencies", by_frequency), ("cycle", |method, u| Ok(cycle(method, u)))];

pub const SOLUTION: Part<Draw<MultigridMethod>> =
    part("solution", "uⁿ", |method, u, _| field(method, method.solution(u)?));

pub fn quantities() -> Quantities<MultigridMethod> {
    let part = part::<MultigridMethod>;
    let error = part("error", "e", |method, u, _| {
        let (level, error) = method.level_error(u)?;
        drawn(MeshField::of(
            method.preconditioner.mesh(&method.model, level),
            vec![error],
            Interfaces::none(),
        ))
    });
    let slowest = part("slowest-error", "e", |method, _, _| {
        field(method, method.model.piece(method.model.mesh.whole(), method.slowest_error()?))
    });
    let single = part("single", "u_h", |method, _, _| field(method, method.model.single()?));
    let coefficient = part("coefficient", "a", |method, _, _| {
        drawn(MeshField::coefficient(&method.model, Interfaces::none()))
    });
    vec![
        error.alone(Scaling::Linear).signed().vanishing(),
        SOLUTION.alone(Scaling::Linear).beside([single]),
        slowest.alone(Scaling::Constant).signed(),
        coefficient.alone(Scaling::Positive),
    ]
}

fn field(method: &MultigridMethod, piece: Piece) -> Drawn<'_> {
    drawn(MeshField::of(&method.model.mesh, vec![piece], Interfaces::none()))
}

fn grid_name(method: &MultigridMethod, level: usize) -> String {
    let [across, up] = method.preconditioner.cells(level);
    format!("{across}\u{a0}×\u{a0}{up}")
}

/// The words for a whole iteration, which the workbench would describe by its matrix M.
fn narrate_iteration(cycle: Cycle, stage: &str) -> Option<Narration> {
    let correction = match cycle.kind {
        CycleKind::None => counted("count.sweeps", cycle.sweeps.iter().sum()),
        CycleKind::Full => say!("narration.one-pass"),
        CycleKind::V | CycleKind::W => say!("narration.one-cycle"),
    };
    let text = match stage {
        "plain-step" => say!("narration.plain-step", correction),
        "preconditioned-cg" => say!("narration.cg-step", correction),
        "preconditioned-gmres" => say!("narration.gmres-step", correction),
        _ => return None,
    };
    Some(Narration { text, ..Narration::default() })
}

pub fn narrate(method: &MultigridMethod, iterate: &Iterate) -> Option<Narration> {
    let multigrid = &method.preconditioner.multigrid;
    let Some((action, level)) = method.preconditioner.step_of(iterate) else {
        return narrate_iteration(multigrid.cycle, iterate.stage);
    };
    let id = match action {
        Action::SmoothBefore | Action::SmoothAfter => "narration.smooth",
        Action::Restrict => "narration.restrict",
        Action::Solve => "narration.solve",
        Action::Correct => "narration.interpolate",
    };
    let sweeps = counted("count.sweeps", multigrid.cycle.sweeps[usize::from(action == Action::SmoothAfter)]);
    let levels = multigrid.steps.iter().map(|step| step.1).collect();
    let text = say!(id, grid = grid_name(method, level), sweeps);
    Some(Narration { text, place: None, cycle: Some((levels, iterate.substep?)) })
}

/// The sizes of the error's waves, on the level where the cycle stands, beside those at the start.
fn by_frequency(method: &MultigridMethod, iterate: &Iterate) -> Result<Figure> {
    let (model, cycle) = (&*method.model, &*method.preconditioner);
    let waves = |iterate: &Iterate| {
        let (level, error) = method.level_error(iterate)?;
        Ok::<_, Error>(amplitudes(cycle.mesh(model, level), cycle.cells(level), &error))
    };
    let (first, now) = (waves(&Iterate::new("", vec![method.first_iterate()]))?, waves(iterate)?);
    let largest = |waves: &[[f64; 2]]| waves.iter().map(|wave| wave[1]).fold(1e-300, f64::max);
    let end = |waves: &[[f64; 2]]| waves.first().map_or(0.0, |lowest| lowest[0] * (waves.len() + 1) as f64);
    // The scale holds still until the error has fallen out of it. A wave that is missing is drawn at its foot.
    let top = 2.0 * largest(&first).max(largest(&now));
    let foot = (1e-4 * top).min(1e-2 * largest(&now)).max(1e-16 * top);
    let x = Axis::fixed(text("chart.waves.x"), Scale::linear(0.0, end(&first).max(1.0)));
    let curve = |id, colour, stroke, waves: &[[f64; 2]]| {
        Series::line(text(id), colour, stroke, waves.iter().map(|&[k, size]| [k, size.max(foot)]))
    };
    let curves = [
        curve("chart.waves.now", 0, Stroke::Bold, &now).with_markers(),
        curve("chart.waves.start", Series::NEUTRAL, Stroke::Dashed, &first),
    ];
    let mut figure = Figure::new(
        text("trace.multigrid.frequencies"),
        x,
        Axis::fixed(text("chart.waves.y"), Scale::log(foot, top)),
        curves,
    );
    figure.chart.dividers = vec![end(&now) / 2.0];
    Ok(figure)
}

/// The level of each step of the cycle, with a ring at the step on show.
fn cycle(method: &MultigridMethod, iterate: &Iterate) -> Figure {
    let multigrid = &method.preconditioner.multigrid;
    let (steps, levels) = (&multigrid.steps, multigrid.coarsest..=multigrid.finest());
    let point = |index: usize| [index as f64 + 1.0, steps[index].1 as f64];
    let x = Axis { ticks: Some(Vec::new()), ..Axis::fixed("", Scale::linear(0.0, steps.len() as f64 + 1.0)) };
    let mut y = Axis::fixed(
        text("chart.cycle.y"),
        Scale::linear(*levels.start() as f64 - 0.5, *levels.end() as f64 + 0.5),
    );
    y.ticks =
        Some(levels.map(|level| Tick { value: level as f64, label: grid_name(method, level) }).collect());
    let marks = |(id, colour, actions): (&str, usize, &[Action])| {
        let places =
            (0..steps.len()).filter(|&index| actions.contains(&steps[index].0) && steps.len() <= MAX_MARKERS);
        Series::broken(text(id), colour, Stroke::Bold, places.map(|index| vec![point(index)]).collect())
            .with_markers()
    };
    let kinds: [(_, _, &[Action]); 2] = [
        ("chart.cycle.smooth", 1, &[Action::SmoothBefore, Action::SmoothAfter]),
        ("chart.cycle.solve", 2, &[Action::Solve]),
    ];
    let path = Series::line(text("chart.cycle.transfer"), 0, Stroke::Solid, (0..steps.len()).map(point));
    let mut figure =
        Figure::new(text("trace.multigrid.cycle"), x, y, [path].into_iter().chain(kinds.map(marks)));
    figure.chart.spot = iterate.substep.map(point);
    figure.explained_if(multigrid.cycle.kind == CycleKind::None, "chart.cycle.none")
}

/// The smoothing factor of Jacobi's method against ω, beside those of the other smoothers. The theory is that of the Laplacian.
pub fn smoothing_factor(settings: &Settings, method: &MultigridMethod) -> Result<Figure> {
    let omegas = |count: u32| (0..=count).map(move |k| 1.2 * f64::from(k) / f64::from(count));
    let theory = omegas(60).map(|omega| [omega, jacobi_smoothing_factor(omega)]);
    let cells = method.preconditioner.cells(method.preconditioner.multigrid.finest());
    let measure = |omega| Ok([omega, measured_smoothing_factor(&method.model, cells, omega)?]);
    let measured = omegas(12).skip(1).map(measure).collect::<Result<Vec<_>>>()?;
    let level =
        |id, colour, stroke, factor| Series::line(text(id), colour, stroke, [[0.0, factor], [1.2, factor]]);
    let series = [
        Series::line(text("chart.smoothing.theory"), 0, Stroke::Bold, theory),
        Series::line(text("chart.smoothing.measured"), 0, Stroke::Rings, measured),
        level("key.smoother.gauss-seidel", 1, Stroke::Dashed, GAUSS_SEIDEL_FACTOR),
        level("key.smoother.red-black", 2, Stroke::Dotted, RED_BLACK_FACTOR),
    ];
    let x = Axis::fixed(text("chart.smoothing.x"), Scale::linear(0.0, 1.25));
    let mut figure = Figure::new(
        text("chart.smoothing"),
        x,
        Axis::fixed(text("chart.smoothing.y"), Scale::linear(0.0, 1.45)),
        series,
    );
    if let Smoother::Jacobi(omega) = settings.cycle.smoother {
        figure.chart.cursor = Some(omega);
    }
    Ok(figure)
}
