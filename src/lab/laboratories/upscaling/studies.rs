//! Studies of DG upscaling.

use super::settings::{SLICE, settings};
use crate::lab::laboratories::bases::race;
use crate::lab::prelude::*;
use crate::lab::study::{self, enough};
use crate::methods::upscaling::{Discretisation, Upscaling};
use crate::plot::slice::SliceLine;

/// Fine cells along a side, for full DG.
const FINEST: usize = 128;

pub const OFFERS: [Offer; 3] = [
    Offer {
        name: "refinement",
        label: "study.refinement.label",
        inputs: Scenario::to_string,
        plan: refinement,
    },
    Offer {
        name: "cost",
        label: "study.upscaling.cost.label",
        inputs: |scenario| format!("{:?}", Discretisation { ratio: 1, ..settings(scenario).discretisation }),
        plan: cost,
    },
    Offer { name: "poster", label: "study.poster.label", inputs: |_| module_path!().into(), plan: poster },
];

/// In a medium, the method runs against the multiscale bases.
pub const RACE: Offer = Offer {
    inputs: |scenario| {
        with_plain_basis(scenario).map(|plain| (race::SIZES.inputs)(&plain)).unwrap_or_default()
    },
    plan: |scenario, _| race::sizes(&with_plain_basis(scenario)?),
    ..race::SIZES
};

/// The plain method in the same medium, and on the same grids if the fine one has whole cells in a period.
pub fn with_plain_basis(scenario: &Scenario) -> Result<Scenario> {
    let settings = settings(scenario);
    let (cells, periods) = (settings.discretisation.fine_grid().0, settings.medium.material.periods);
    let ratio = if cells.is_multiple_of(periods) && cells > periods {
        cells / periods
    } else {
        (256 / periods).clamp(2, 8)
    };
    let edits = [
        ("method", "coarse-fem".to_owned()),
        ("medium", settings.medium.name.name().to_owned()),
        ("eps", format!("1/{periods}")),
        ("ratio", ratio.to_string()),
    ];
    let plain = scenario.amended(&edits.map(|(key, text)| (key.to_owned(), text)))?;
    Ok(plain.with_pairs(&[("H", &format!("1/{}", settings.discretisation.coarse))]).unwrap_or(plain))
}

fn on_grids(scenario: &Scenario, coarse: usize, ratio: usize) -> Result<Scenario> {
    scenario.with_pairs(&[("H", &format!("1/{coarse}")), ("ratio", &ratio.to_string())])
}

fn refinement(scenario: &Scenario, kind: ErrorKind) -> Result<Box<dyn Study>> {
    let ratio = settings(scenario).discretisation.ratio;
    let affordable =
        (1..=6).map(|level| 1 << level).filter(|n| kind == ErrorKind::Exact || n * ratio <= FINEST);
    let levels = affordable.filter_map(|n| on_grids(scenario, n, ratio).ok());
    let levels = enough(levels.filter(Scenario::suits_a_study).collect())?;
    Ok(study::refinement(
        levels,
        |level| settings(level).size,
        kind,
        text("study.refinement.upscaling.levels"),
        |_, _| None,
    ))
}

fn cost(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let n = settings(scenario).discretisation.coarse;
    let ratios: Vec<usize> = (0..=5).map(|level| 1 << level).filter(|m| n * m <= FINEST).collect();
    enough(ratios.iter().map(|&m| on_grids(scenario, n, m)).collect::<Result<_>>()?)?;
    let scenarios = ratios
        .iter()
        .flat_map(|&m| [on_grids(scenario, n, m), on_grids(scenario, n * m, 1)])
        .collect::<Result<_>>()?;
    let measure = |run: &Run, cache: &_| {
        Ok((run.method.unknowns(), run.method.errors(run.last(), ErrorKind::Exact, cache)?))
    };
    Ok(sweep(scenarios, measure, move |_, results| {
        let figure = |title: &str, is_h1: bool| {
            let points = |first: usize| {
                let results = results.iter().skip(first).step_by(2);
                results.filter_map(move |(unknowns, errors)| {
                    errors.map(|e| [*unknowns as f64, if is_h1 { e.h1 } else { e.l2 }])
                })
            };
            let mut chart =
                Chart::new(Axis::log(text("study.unknowns")), Axis::log(text("study.relative-error")));
            chart.series = vec![
                Series::line(text("study.upscaling.upscaled"), 0, Stroke::Bold, points(0)).with_markers(),
                Series::line(text("study.upscaling.full"), 1, Stroke::Dashed, points(1)).with_markers(),
                Series::line(text("study.upscaling.coarse"), 2, Stroke::Rings, points(0).take(1)),
            ];
            Figure { title: title.to_owned(), chart }
        };
        let rows = ratios.iter().enumerate().map(|(level, m)| {
            let cells = results.iter().skip(2 * level).take(2).flat_map(|(unknowns, errors)| {
                [unknowns.to_string(), errors.map(|e| scientific(e.h1)).unwrap_or_default()]
            });
            [m.to_string()].into_iter().chain(cells).map(Cell::plain).collect()
        });
        Findings {
            title: say!("study.upscaling.cost.title", n),
            figures: vec![figure(text("study.error-h1"), true), figure(text("study.error-l2"), false)],
            tables: vec![Table::new(
                text("study.upscaling.cost.caption"),
                &[
                    "H/h",
                    text("study.upscaling.upscaled"),
                    text("study.norm.h1"),
                    text("study.upscaling.full"),
                    text("study.norm.h1"),
                ],
                rows,
            )],
            notes: vec![
                say!("study.upscaling.cost.lead"),
                say!("study.upscaling.cost.why", count = 4 * n * n),
            ],
        }
    }))
}

fn poster(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let names =
        [text("study.upscaling.coarse"), text("study.upscaling.upscaled"), text("study.upscaling.full")];
    let base = scenario.other("method=dg-upscaling&k=7")?;
    let scenarios =
        [(8, 1), (8, 8), (64, 1)].into_iter().map(|(n, m)| on_grids(&base, n, m)).collect::<Result<_>>()?;
    let cut = || SliceLine { window: UNIT_SQUARE, vertical: false, at: SLICE };
    let measure = move |run: &Run, cache: &_| {
        let method = Upscaling::new(settings(&run.scenario).discretisation, cache)?;
        let graph = |part: &Part<Draw<Upscaling>>| {
            Ok(cut().graph(&*(part.draw)(&method, run.last(), Point::zeros())?))
        };
        let graphs: Vec<_> = super::view::PARTS.iter().map(graph).collect::<Result<_>>()?;
        Ok((graphs, run.method.unknowns(), run.method.errors(run.last(), ErrorKind::Exact, cache)?))
    };
    Ok(sweep(scenarios, measure, move |_, results| {
        let figure = |title: &str, curves: [(&str, usize, usize); 3]| {
            let mut chart =
                Chart::new(Axis::fixed(say!("study.poster.x", y = SLICE), cut().span()), Axis::linear(""));
            for (i, (label, run, graph)) in curves.into_iter().enumerate() {
                let runs = results.get(run).map(|result| result.0[graph].clone()).unwrap_or_default();
                chart.series.push(Series { runs, ..Series::line(label, i, Stroke::CYCLE[i], []) });
            }
            Figure { title: title.to_owned(), chart }
        };
        let rows = names.into_iter().enumerate().map(|(i, name)| {
            let figures = results.get(i).into_iter().flat_map(|(_, unknowns, errors)| {
                [unknowns.to_string()]
                    .into_iter()
                    .chain(errors.iter().flat_map(|e| [e.l2, e.h1].map(scientific)))
            });
            [name.to_owned()].into_iter().chain(figures).map(Cell::plain).collect()
        });
        Findings {
            title: say!("study.poster.title"),
            figures: vec![
                figure(
                    text("study.poster.parts"),
                    [
                        (text("study.poster.sum"), 1, 0),
                        (text("study.poster.coarse"), 1, 1),
                        (text("study.poster.fine"), 1, 2),
                    ],
                ),
                figure(
                    text("study.poster.against"),
                    [(names[1], 1, 0), (names[0], 0, 0), (text("study.poster.exact"), 1, 3)],
                ),
            ],
            tables: vec![Table::new(
                text("study.poster.caption"),
                &[text("study.method"), text("study.unknowns"), text("study.norm.l2"), text("study.norm.h1")],
                rows,
            )],
            notes: vec![say!("study.poster.lead"), say!("study.poster.choices")],
        }
    }))
}
