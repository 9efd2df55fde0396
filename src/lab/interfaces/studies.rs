//! Studies of the primal hybrid method over a range of h.

use super::{fitting, layout, ratios};
use crate::Result;
use crate::lab::run::{FRAME_BUDGET, Run};
use crate::lab::scenario::{Scenario, number};
use crate::lab::study::{Cell, Figure, Findings, Offer, Orders, Study, Table, size_axis, sweep};
use crate::methods::hybrid::{Hybrid, Layout};
use crate::methods::{ErrorKind, Outcome};
use crate::plot::text::{decimal, rate};
use crate::plot::{Axis, Chart, Series, Stroke};

/// ∫ |∇u|² for −Δu = 1 on the L-shape.
const L_SHAPE_ENERGY: f64 = 0.214_075_8;

/// The paper's Table 1: 1/h, iterations, and the observed ratio of errors.
pub const PUBLISHED_COUNTS: [(u32, f64, f64); 4] =
    [(4, 17.0, 0.43), (8, 17.0, 0.43), (16, 17.0, 0.43), (32, 21.0, 0.44)];

pub const OFFERS: [Offer; 3] = [
    Offer { name: "refinement", label: "Refinement", inputs: problem, plan: refinement },
    Offer { name: "products", label: "H½ against L²", inputs: problem, plan: products },
    Offer { name: "table-1", label: "Table 1", inputs: |_| module_path!().into(), plan: table },
];

/// The studies choose h, the method and its step themselves.
fn problem(scenario: &Scenario) -> String {
    format!("{:?}", ["layout", "reaction", "tol", "maxIterations", "solver"].map(|key| scenario.value(key)))
}

fn sizes(scenario: &Scenario, count: i32) -> Vec<f64> {
    (0..count).map(|level| fitting(layout(scenario), 0.25) / 2f64.powi(level)).collect()
}

fn refinement(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let level = |&h: &f64| {
        scenario.with(&[
            ("method", "feti-cg"),
            ("pairing", "h12"),
            ("tol", "1e-10"),
            ("h", &number::format(h)),
        ])
    };
    let levels = sizes(scenario, 6).iter().map(level).collect::<Result<_>>()?;
    let is_known = layout(scenario) == Layout::LShape && scenario.number("reaction") == 0.0;
    let measure = |run: &Run, _: &_| Ok((run.method.unknowns(), run.method.energy(run.last())));
    Ok(sweep(levels, measure, move |levels, results| {
        // By Galerkin orthogonality, the energy of a difference is the difference of the energies.
        let gap = |finer: f64, energy: f64| ((finer - energy) / finer).abs().sqrt();
        let to_next =
            (0..results.len()).map(|i| results.get(i + 1).map(|next| gap(next.1, results[i].1))).collect();
        let to_exact = results.iter().map(|result| Some(gap(L_SHAPE_ENERGY, result.1))).collect();
        let orders = Orders {
            size: ["h", "cell size"],
            sizes: levels.iter().map(|level| level.number("h")).collect(),
            errors: is_known
                .then_some(("to exact", to_exact))
                .into_iter()
                .chain([("to next level", to_next)])
                .collect(),
        };
        let lead = results.iter().map(|(unknowns, energy)| {
            vec![Cell::plain(unknowns.to_string()), Cell::plain(decimal(*energy, 7))]
        });
        let corner =
            "The re-entrant corner makes the solution singular, so the order falls from 1 towards ⅔.";
        Findings {
            title: "Refinement study of the limit".to_owned(),
            figures: vec![orders.figure("Distances in the energy norm")],
            tables: vec![orders.table(&["unknowns", "a(u, u)"], lead)],
            notes: ["The limit is the single-domain solution, whatever the method, ρ and product. FETI-CG finds it here."]
                .into_iter()
                .chain((layout(&levels[0]) == Layout::LShape).then_some(corner))
                .map(String::from)
                .collect(),
        }
    }))
}

fn products(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    const RUNS: [[&str; 3]; 4] = [
        ["uzawa", "h12", "Uzawa, H½"],
        ["uzawa", "l2", "Uzawa, L²"],
        ["feti-cg", "h12", "CG, H½"],
        ["feti-cg", "l2", "CG, L²"],
    ];
    let sizes = sizes(scenario, 5);
    let run = |(h, [method, pairing, _]): (&f64, [&str; 3])| {
        scenario.with(&[
            ("method", method),
            ("pairing", pairing),
            ("rho", "optimal"),
            ("h", &number::format(*h)),
        ])
    };
    let scenarios = sizes.iter().flat_map(|h| RUNS.map(|run| (h, run))).map(run).collect::<Result<_>>()?;
    let measure = |run: &Run, _: &_| {
        let count = (run.outcome == Some(Outcome::Converged)).then(|| run.iterations() as f64);
        Ok((Cell::iterations(run), count, run.method.spectrum()?.radius))
    };
    Ok(sweep(scenarios, measure, move |_, results| {
        let mut chart = Chart::new(size_axis("cell size h", &sizes), Axis::log("iterations"));
        for (i, [.., label]) in RUNS.into_iter().enumerate() {
            let points = sizes
                .iter()
                .zip(results.iter().skip(i).step_by(RUNS.len()))
                .filter_map(|(&h, r)| Some([h, r.1?]));
            chart.series.push(Series::line(label, i % 2, Stroke::CYCLE[i / 2], points).with_markers());
        }
        let rows = sizes.iter().enumerate().map(|(level, &h)| {
            let results = results.iter().skip(level * RUNS.len()).take(RUNS.len());
            let cells = results.flat_map(|(count, _, radius)| {
                [count.clone()].into_iter().chain(radius.map(|r| Cell::plain(rate(r))))
            });
            [Cell::plain(number::format_fraction(h))].into_iter().chain(cells).collect()
        });
        Findings {
            title: "Why the product matters".to_owned(),
            figures: vec![Figure { title: "Iterations against h".to_owned(), chart }],
            tables: vec![Table::new(
                "Iterations, and Uzawa’s spectral radius at its optimal ρ",
                &["h", RUNS[0][2], "radius", RUNS[1][2], "radius", RUNS[2][2], RUNS[3][2]],
                rows,
            )],
            notes: vec![
                "The subdomains answer a force on an interface with a jump that is one derivative smoother. The H½ \
                 product undoes that at every frequency, and L² does not, so its rate tends to 1 with h. \
                 Cross-points inside Ω slow both down, though H½ only logarithmically."
                    .to_owned(),
            ],
        }
    }))
}

fn table(_: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let scenarios = PUBLISHED_COUNTS
        .iter()
        .map(|(n, ..)| format!("method=uzawa&h=1/{n}").parse())
        .collect::<Result<_>>()?;
    let measure = |run: &Run, cache: &_| {
        let run = Run::finish(&run.scenario, cache, FRAME_BUDGET)?;
        let ratios =
            run.method_as::<Hybrid>().map(|hybrid| ratios(&run, hybrid)).transpose()?.unwrap_or_default();
        Ok((run.iterations() as f64, ratios, run.method.spectrum()?.radius))
    };
    Ok(sweep(scenarios, measure, |_, results| {
        let mut chart = Chart::new(Axis::counting("iteration m"), Axis::linear("error / previous error"));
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
            title: "Table 1 of Bernardi, Chacón Rebollo and Chacón Vera: ρ = 0.12".to_owned(),
            figures: vec![Figure { title: "The ratio of errors (29), as in the paper’s Figure 1".to_owned(), chart }],
            tables: vec![Table::new(
                "Uzawa’s method on the L-shape: computed now, and (published)",
                &["h", "iterations", "last ratio", "spectral radius"],
                rows,
            )],
            notes: vec![
                "≠ marks a count that differs, or a ratio that differs by more than 5%. The paper gives the limit of the \
                 ratio as it observed it. The spectral radius is larger, because the slowest modes are weak in this load."
                    .to_owned(),
            ],
        }
    }))
}
