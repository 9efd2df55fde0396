//! Studies of the primal hybrid method over a range of h.

use super::figures::ratios;
use super::settings::{Settings, fitting, settings};
use crate::lab::prelude::*;
use crate::lab::run::FRAME_BUDGET;
use crate::lab::study::Orders;
use crate::methods::hybrid::Layout;

/// ∫ |∇u|² for −Δu = 1 on the L-shape.
const L_SHAPE_ENERGY: f64 = 0.214_075_8;

/// The paper's Table 1: 1/h, iterations, and the observed ratio of errors.
pub const PUBLISHED_COUNTS: [(u32, f64, f64); 4] =
    [(4, 17.0, 0.43), (8, 17.0, 0.43), (16, 17.0, 0.43), (32, 21.0, 0.44)];

pub const OFFERS: [Offer; 3] = [
    Offer { name: "refinement", label: "study.refinement.label", inputs: problem, plan: refinement },
    Offer { name: "products", label: "study.products.label", inputs: problem, plan: products },
    Offer { name: "table-1", label: "study.table-1.label", inputs: |_| module_path!().into(), plan: table },
];

/// The studies choose h, the method and its step themselves.
fn problem(scenario: &Scenario) -> String {
    let Settings { layout, reaction, solver, stopping, .. } = settings(scenario);
    format!("{:?}", (layout, reaction, solver, stopping))
}

fn sizes(scenario: &Scenario, count: i32) -> Vec<f64> {
    (0..count).map(|level| fitting(settings(scenario).layout, 0.25) / 2f64.powi(level)).collect()
}

fn refinement(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let level = |&h: &f64| {
        scenario.with_pairs(&[
            ("method", "feti-cg"),
            ("pairing", "h12"),
            ("tol", "1e-10"),
            ("h", &number::format(h)),
        ])
    };
    let levels = sizes(scenario, 6).iter().map(level).collect::<Result<_>>()?;
    let is_known = settings(scenario).layout == Layout::LShape && settings(scenario).reaction == 0.0;
    let measure = |run: &Run, _: &_| Ok((run.method.unknowns(), run.method.energy(run.last())?));
    Ok(sweep(levels, measure, move |levels, results| {
        // By Galerkin orthogonality, the energy of a difference is the difference of the energies.
        let gap = |finer: f64, energy: f64| ((finer - energy) / finer).abs().sqrt();
        let to_next =
            (0..results.len()).map(|i| results.get(i + 1).map(|next| gap(next.1, results[i].1))).collect();
        let to_exact = results.iter().map(|result| Some(gap(L_SHAPE_ENERGY, result.1))).collect();
        let orders = Orders {
            size: ["h", text("study.axis.size")],
            sizes: levels.iter().map(|level| settings(level).h).collect(),
            errors: is_known
                .then_some((text("study.to-exact"), to_exact))
                .into_iter()
                .chain([(text("study.to-next"), to_next)])
                .collect(),
        };
        let lead = results.iter().map(|(unknowns, energy)| {
            vec![Cell::plain(unknowns.to_string()), Cell::plain(decimal(*energy, 7))]
        });
        let corner = text("study.hybrid.corner");
        Findings {
            title: say!("study.hybrid.title"),
            figures: vec![orders.figure(text("study.hybrid.figure"))],
            tables: vec![orders.table(&[text("study.unknowns"), text("study.hybrid.energy")], lead)],
            notes: [text("study.hybrid.lead"), text("study.hybrid.limit")]
                .into_iter()
                .chain((settings(&levels[0]).layout == Layout::LShape).then_some(corner))
                .map(String::from)
                .collect(),
        }
    }))
}

fn products(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    const RUNS: [[&str; 3]; 4] = [
        ["uzawa", "h12", "study.products.uzawa-h12"],
        ["uzawa", "l2", "study.products.uzawa-l2"],
        ["feti-cg", "h12", "study.products.cg-h12"],
        ["feti-cg", "l2", "study.products.cg-l2"],
    ];
    let sizes = sizes(scenario, 5);
    let run = |(h, [method, pairing, _]): (&f64, [&str; 3])| {
        scenario.with_pairs(&[
            ("method", method),
            ("pairing", pairing),
            ("rho", "optimal"),
            ("h", &number::format(*h)),
        ])
    };
    let scenarios = sizes.iter().flat_map(|h| RUNS.map(|run| (h, run))).map(run).collect::<Result<_>>()?;
    let measure = |run: &Run, _: &_| {
        let count = (run.has_converged()).then(|| run.iterations() as f64);
        Ok((Cell::iterations(run), count, run.method.spectrum()?.radius))
    };
    Ok(sweep(scenarios, measure, move |_, results| {
        let mut chart =
            Chart::new(size_axis(text("study.axis.size"), &sizes), Axis::log(text("study.iterations")));
        for (i, [.., label]) in RUNS.into_iter().enumerate() {
            let points = sizes
                .iter()
                .zip(results.iter().skip(i).step_by(RUNS.len()))
                .filter_map(|(&h, r)| Some([h, r.1?]));
            chart.series.push(Series::line(text(label), i % 2, Stroke::CYCLE[i / 2], points).with_markers());
        }
        let rows = sizes.iter().enumerate().map(|(level, &h)| {
            let results = results.iter().skip(level * RUNS.len()).take(RUNS.len());
            let cells = results.flat_map(|(count, _, radius)| {
                [count.clone()].into_iter().chain(radius.map(|r| Cell::plain(rate(r))))
            });
            [Cell::plain(number::format_fraction(h))].into_iter().chain(cells).collect()
        });
        Findings {
            title: say!("study.products.title"),
            figures: vec![Figure { title: say!("study.products.figure"), chart }],
            tables: vec![Table::new(
                text("study.products.caption"),
                &[
                    "h",
                    text(RUNS[0][2]),
                    text("study.products.radius"),
                    text(RUNS[1][2]),
                    text("study.products.radius"),
                    text(RUNS[2][2]),
                    text(RUNS[3][2]),
                ],
                rows,
            )],
            notes: vec![
                say!("study.products.lead"),
                say!("study.products.why"),
                say!("study.products.prediction"),
            ],
        }
    }))
}

fn table(base: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let scenarios = PUBLISHED_COUNTS
        .iter()
        .map(|(n, ..)| base.other(&format!("method=uzawa&h=1/{n}")))
        .collect::<Result<_>>()?;
    let measure = |run: &Run, cache: &_| {
        let mut run = Run::new(&run.scenario, settings(&run.scenario).build(cache)?, FRAME_BUDGET);
        Run::finish(&mut run)?;
        let ratios = ratios(&run)?;
        Ok((run.iterations() as f64, ratios, run.method.spectrum()?.radius))
    };
    Ok(sweep(scenarios, measure, |_, results| {
        let mut chart = Chart::new(
            Axis::counting(text("study.axis.iteration")),
            Axis::linear(text("study.uzawa-table.y")),
        );
        let mut rows = Vec::new();
        for (i, &(n, count, ratio)) in PUBLISHED_COUNTS.iter().enumerate() {
            let result = results.get(i);
            let ratios = result.map(|result| result.1.clone()).unwrap_or_default();
            rows.push(vec![
                Cell::plain(format!("1/{n}")),
                Cell::compared(result.map(|result| result.0), count, 0.0, |x| x.to_string()),
                Cell::compared(ratios.last().map(|point| point[1]), ratio, 0.05, rate),
                Cell::plain(result.and_then(|result| result.2).map(rate).unwrap_or_default()),
            ]);
            chart
                .series
                .push(Series::line(format!("h = 1/{n}"), i, Stroke::CYCLE[i % 3], ratios).with_markers());
        }
        Findings {
            title: say!("study.uzawa-table.title"),
            figures: vec![Figure { title: say!("study.uzawa-table.figure"), chart }],
            tables: vec![Table::new(
                text("study.uzawa-table.caption"),
                &[
                    "h",
                    text("study.iterations"),
                    text("study.uzawa-table.ratio"),
                    text("study.uzawa-table.radius"),
                ],
                rows,
            )],
            notes: vec![
                say!("study.uzawa-table.lead"),
                say!("study.uzawa-table.prediction"),
                say!("study.uzawa-table.marks"),
            ],
        }
    }))
}
