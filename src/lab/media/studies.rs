//! Studies of the oscillating media: over the period, and over the cell's grid.

use super::medium;
use crate::Result;
use crate::lab::catalogue;
use crate::lab::run::Run;
use crate::lab::scenario::{Scenario, number};
use crate::lab::study::{
    Cell, Figure, Findings, MOST_UNKNOWNS, Offer, Orders, Study, Table, enough, size_axis, sweep,
};
use crate::linalg::SolverKind;
use crate::methods::schwarz::{Schwarz, UnitCell};
use crate::methods::{Cache, ErrorKind};
use crate::plot::text::{decimal, rate};
use crate::plot::{Axis, Chart, Scale, Series, Stroke};
use crate::problem::{Medium, Tensor};

/// The paper's Table 1: 1/ε and the rate.
pub const PUBLISHED_RATES: [(u32, f64); 4] = [(2, 0.0004), (4, 0.36), (8, 0.45), (16, 0.5)];

pub const OFFERS: [Offer; 4] = [
    Offer {
        name: "refinement",
        label: "Refinement",
        inputs: |scenario| format!("{:?}", medium(scenario)),
        plan: refinement,
    },
    Offer { name: "coarse-spaces", label: "Coarse spaces", inputs: without_period, plan: coarse_spaces },
    Offer { name: "homogenisation", label: "Homogenisation", inputs: without_period, plan: homogenisation },
    Offer { name: "table-1", label: "Table 1", inputs: |_| module_path!().into(), plan: table },
];

pub fn without_period(scenario: &Scenario) -> String {
    format!(
        "{:?}",
        scenario
            .values()
            .iter()
            .filter(|(key, _)| !["eps", "coarse"].contains(&key.name))
            .map(|pair| &pair.1)
            .collect::<Vec<_>>()
    )
}

/// The scenario for ε = 1/2, 1/4, …, as far as a study may go.
pub fn periods(scenario: &Scenario) -> Result<Vec<Scenario>> {
    let levels = (1..=5).filter_map(|level| scenario.with(&[("eps", &format!("1/{}", 1 << level))]).ok());
    enough(levels.filter(|level| level.entry().laboratory.unknowns(level) <= MOST_UNKNOWNS).collect())
}

pub const SPACES: [&str; 3] = ["corrector", "plain", "none"];

/// The levels' periods, and each level with each of the coarse spaces.
pub fn with_each_space(levels: &[Scenario]) -> Result<(Vec<f64>, Vec<Scenario>)> {
    let scenarios = levels.iter().flat_map(|level| SPACES.map(|space| level.with(&[("coarse", space)])));
    Ok((levels.iter().map(|level| level.number("eps")).collect(), scenarios.collect::<Result<_>>()?))
}

fn refinement(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    Ok(Box::new(CellRefinement {
        medium: medium(scenario),
        solver: catalogue::solver(scenario),
        tensors: Vec::new(),
    }))
}

struct CellRefinement {
    medium: Medium,
    solver: SolverKind,
    tensors: Vec<Tensor>,
}

const CELL_LEVELS: [usize; 5] = [8, 16, 32, 64, 128];

impl Study for CellRefinement {
    fn jobs(&self) -> usize {
        CELL_LEVELS.len()
    }

    fn work(&mut self, job: usize, _: &Cache) -> Result<()> {
        self.tensors.push(UnitCell::new(self.medium, CELL_LEVELS[job], self.solver)?.tensor);
        Ok(())
    }

    fn findings(&self) -> Findings {
        let exact = self.medium.exact_tensor();
        let error = |(i, tensor): (usize, &Tensor)| {
            exact.or(self.tensors.get(i + 1).copied()).map(|truth| (tensor - truth).norm() / truth.norm())
        };
        let orders = Orders {
            size: ["h/ε", "cell size in the unit cell,"],
            sizes: CELL_LEVELS.map(|n| 1.0 / n as f64).into(),
            errors: vec![(
                if exact.is_some() { "to exact" } else { "to next level" },
                self.tensors.iter().enumerate().map(error).collect(),
            )],
        };
        let entries = |a: &Tensor| {
            [a.m11, a.m12, a.m22].map(|x| decimal(if x.abs() < 1e-10 * a.norm() { 0.0 } else { x }, 6))
        };
        let mut figure = orders.figure("Error of the effective tensor A⁰");
        let is_exact =
            !self.tensors.is_empty() && figure.chart.series[0].runs[0].is_empty() && exact.is_some();
        figure.chart.note = is_exact.then(|| "exact on every grid, up to round-off".to_owned());
        Findings {
            title: "Refinement study of the cell problems".to_owned(),
            figures: vec![figure],
            tables: vec![orders.table(&["A⁰₁₁", "A⁰₁₂", "A⁰₂₂"], self.tensors.iter().map(|a| entries(a).map(Cell::plain).into()))],
            notes: vec![
                exact.map_or("No formula is known for this medium.".to_owned(), |a| format!("The exact entries are {}.", entries(&a).join(", "))),
                "Where materials meet at corners, the cell solutions are singular and the order falls below 2.".to_owned(),
            ],
        }
    }
}

fn coarse_spaces(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let (sizes, scenarios) = with_each_space(&periods(scenario)?)?;
    let measure =
        |run: &Run, _: &_| Ok((Cell::iterations(run), [run.rate(), run.method.spectrum()?.condition]));
    Ok(sweep(scenarios, measure, move |_, results| {
        let figure = |title: &str, y: Axis, which: usize| {
            let mut chart = Chart::new(size_axis("period ε", &sizes), y);
            for (i, space) in SPACES.into_iter().enumerate() {
                let points = sizes
                    .iter()
                    .zip(results.iter().skip(i).step_by(3))
                    .filter_map(|(&eps, r)| Some([eps, r.1[which]?]));
                chart.series.push(Series::line(space, i, Stroke::CYCLE[i], points).with_markers());
            }
            Figure { title: title.to_owned(), chart }
        };
        let rows = sizes.iter().enumerate().map(|(level, &eps)| {
            let cells = results.iter().skip(3 * level).take(3).flat_map(|(count, [_, condition])| {
                [count.clone(), Cell::plain(condition.map_or("–".to_owned(), |x| decimal(x, 3)))]
            });
            [Cell::plain(number::format_fraction(eps))].into_iter().chain(cells).collect()
        });
        Findings {
            title: "What a coarse space is for".to_owned(),
            figures: vec![
                figure("Mean reduction per step", Axis::fixed("rate", Scale::linear(0.0, 1.0)), 0),
                figure("Condition number", Axis::log("κ"), 1),
            ],
            tables: vec![Table::new("Iterations and condition numbers", &["ε", "corrector", "κ", "plain", "κ", "none", "κ"], rows)],
            notes: vec![
                "Without a coarse space, information travels one subdomain per step, and κ grows like 1/ε². With one it \
                 grows slowly, but it is not constant on these grids. κ is estimated from the coefficients of CG."
                    .to_owned(),
            ],
        }
    }))
}

fn homogenisation(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let measure = |run: &Run, _: &_| {
        run.method_as::<Schwarz>().map(|method| method.homogenisation_errors(run.last())).transpose()
    };
    Ok(sweep(periods(&scenario.with(&[("coarse", "corrector")])?)?, measure, |levels, results| {
        let column = |which: usize, h1: bool| {
            results.iter().map(|r| r.map(|e| if h1 { e[which].h1 } else { e[which].l2 })).collect()
        };
        let orders = Orders {
            size: ["ε", "period"],
            sizes: levels.iter().map(|level| level.number("eps")).collect(),
            errors: vec![
                ("u⁰ in L²", column(0, false)),
                ("u⁰ in H¹", column(0, true)),
                ("with corrector in H¹", column(1, true)),
            ],
        };
        Findings {
            title: "How well homogenisation approximates".to_owned(),
            figures: vec![orders.figure("Distance from the oscillating solution")],
            tables: vec![orders.table(&[], results.iter().map(|_| Vec::new()))],
            notes: vec![
                "u⁰ approaches the values but not the gradient. The corrector supplies the oscillations, and leaves a \
                 boundary layer, whose order ½ takes over as ε falls."
                    .to_owned(),
            ],
        }
    }))
}

fn table(_: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let scenario = |(n, _): &(u32, f64)| format!("method=homogenized-schwarz&eps=1/{n}&ratio={n}").parse();
    let measure = |run: &Run, _: &_| Ok((run.rate(), Cell::iterations(run)));
    Ok(sweep(PUBLISHED_RATES.iter().map(scenario).collect::<Result<_>>()?, measure, |_, results| {
        let mut findings = compared_rates(&PUBLISHED_RATES, results);
        findings.title = "Table 1 of Neuss: the diffusion problem with h = ε²".to_owned();
        findings.notes.push(
            "At ε = 1/2 one subdomain is the whole domain, and the rate says only how soon CG ends."
                .to_owned(),
        );
        findings
    }))
}

/// Mean reductions per step and counts, beside a published row of rates.
fn compared_rates(published: &[(u32, f64)], results: &[(Option<f64>, Cell)]) -> Findings {
    let sizes: Vec<f64> = published.iter().map(|&(n, _)| 1.0 / f64::from(n)).collect();
    let mut chart = Chart::new(size_axis("period ε", &sizes), Axis::fixed("rate", Scale::linear(-0.04, 1.0)));
    chart.series = vec![
        Series::line(
            "computed",
            0,
            Stroke::Solid,
            sizes.iter().zip(results).filter_map(|(&eps, r)| Some([eps, r.0?])),
        )
        .with_markers(),
        Series::line(
            "published",
            0,
            Stroke::Rings,
            sizes.iter().zip(published).map(|(&eps, row)| [eps, row.1]),
        ),
    ];
    let rows = published.iter().enumerate().map(|(i, &(n, theirs))| {
        let (ours, count) = results.get(i).cloned().unwrap_or_default();
        vec![Cell::plain(format!("1/{n}")), count, Cell::compared(ours, theirs, 0.05 / theirs, rate)]
    });
    Findings {
        figures: vec![Figure { title: "Mean reduction of the residual per step".to_owned(), chart }],
        tables: vec![Table::new("Computed now, and (published)", &["ε", "iterations", "rate"], rows)],
        notes: vec!["≠ marks a difference of more than 0.05. The paper names neither its Krylov method nor its tolerance.".to_owned()],
        ..Findings::default()
    }
}
