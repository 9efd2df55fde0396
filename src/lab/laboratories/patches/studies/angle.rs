//! The rate and the error against the angle of the patches.

use crate::lab::laboratories::patches::method::PatchMethod;
use crate::lab::laboratories::patches::settings::settings;
use crate::lab::laboratories::patches::verdict::limit;
use crate::lab::prelude::*;
use crate::methods::patches::sweeps::PatchIterator;
use crate::plot::Tick;

pub const OFFER: Offer = Offer {
    name: "angle",
    label: "study.angle.label",
    inputs: |scenario| format!("{:?}", scenario.with_pairs(&[("angle", "0")]).as_ref().unwrap_or(scenario)),
    plan,
};

/// In degrees. The rate changes fastest next to an upright or a quarter-turned patch.
const ANGLES: [f64; 21] = [
    0.0, 2.0, 7.5, 15.0, 22.5, 30.0, 37.5, 45.0, 60.0, 75.0, 88.0, 90.0, 92.0, 105.0, 120.0, 135.0, 150.0,
    165.0, 172.5, 178.0, 180.0,
];

fn plan(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let turned = |angle: &f64| {
        limit(scenario).ok()?.with_pairs(&[("angle", &number::format(*angle)), ("tol", "1e-6")]).ok()
    };
    let scenarios = Vec::from_iter(ANGLES.iter().filter_map(turned));
    if !scenarios.iter().all(Scenario::suits_a_study) {
        return Err(Error::new(say!("fault.study.too-slow")));
    }
    let kind = scenario.errors()[0].0;
    let measure = move |run: &Run, cache: &_| {
        Ok([
            Fact::gamma_squared(&PatchIterator::build(&settings(&run.scenario), cache)?.facts()?),
            run.h1_error(kind, cache)?.filter(|_| run.has_converged()),
        ])
    };
    Ok(sweep(scenarios, measure, present))
}

fn present(scenarios: &[Scenario], results: &[[Option<f64>; 2]]) -> Findings {
    let angles: Vec<f64> = scenarios.iter().map(|scenario| settings(scenario).angle(0)).collect();
    let figure = |title: &str, y: Axis, which: usize| {
        let ticks = [0.0, 45.0, 90.0, 135.0, 180.0].map(|value| Tick { value, label: format!("{value}°") });
        let x = Axis {
            ticks: Some(ticks.into()),
            ..Axis::fixed(text("study.angle.axis"), Scale::linear(-4.0, 184.0))
        };
        let mut chart = Chart::new(x, y);
        let point = |angle: &f64| {
            Some([*angle, results.get(angles.iter().position(|known| known == angle)?)?[which]?])
        };
        // The line breaks where an angle is left out.
        let runs = ANGLES
            .each_ref()
            .map(point)
            .split(Option::is_none)
            .map(|run| run.iter().flatten().copied().collect())
            .collect();
        let mut series =
            Series { runs, ..Series::line(chart.y.label.clone(), which, Stroke::Bold, []).with_markers() };
        series.runs.retain(|run| !run.is_empty());
        chart.series.push(series);
        Figure { title: title.to_owned(), chart }
    };
    let rows = angles.iter().enumerate().map(|(i, angle)| {
        let figures = results.get(i).into_iter().flat_map(|[q, error]| [q.map(rate), error.map(scientific)]);
        let figures = figures.map(|figure| figure.unwrap_or_else(|| "–".to_owned()));
        [format!("{angle}°")].into_iter().chain(figures).map(Cell::plain).collect()
    });
    let columns = ["study.angle.axis", "fact.gamma", "study.norm.h1"].map(text);
    Findings {
        title: say!("study.angle.title"),
        figures: vec![
            figure(text("study.angle.rate"), Axis::fixed(text("fact.gamma"), Scale::linear(-0.03, 1.03)), 0),
            figure(text("study.error-h1"), Axis::log(text("study.relative-error")), 1),
        ],
        tables: vec![Table::new(text("study.angle.caption"), &columns, rows)],
        notes: vec![say!("study.angle.lead"), say!("study.angle.reading")],
    }
}
