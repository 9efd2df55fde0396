//! Studies of the oscillating media: over the period, and over the cell's grid.

use super::settings::{Settings, settings};
use crate::lab::prelude::*;
use crate::lab::study::{Orders, enough};
use crate::methods::periodic::UnitCell;
use crate::problem::{Medium, Tensor};

/// The paper's Table 1: 1/ε and the rate.
pub const PUBLISHED_RATES: [(u32, f64); 4] = [(2, 0.0004), (4, 0.36), (8, 0.45), (16, 0.5)];

pub const OFFERS: [Offer; 4] = [
    Offer {
        name: "refinement",
        label: "study.refinement.label",
        inputs: |scenario| format!("{:?}", settings(scenario).medium.material.texture),
        plan: refinement,
    },
    Offer {
        name: "coarse-spaces",
        label: "study.coarse-spaces.label",
        inputs: without_period,
        plan: coarse_spaces,
    },
    Offer {
        name: "homogenisation",
        label: "study.homogenisation.label",
        inputs: without_period,
        plan: homogenisation,
    },
    Offer { name: "table-1", label: "study.table-1.label", inputs: |_| module_path!().into(), plan: table },
];

fn without_period(scenario: &Scenario) -> String {
    let Settings { periodic, medium, .. } = settings(scenario);
    format!("{:?} {:?}", medium.material.texture, (periodic.ratio, periodic.solver, periodic.stopping))
}

fn eps(scenario: &Scenario) -> f64 {
    settings(scenario).periodic.eps
}

/// The scenario for ε = 1/2, 1/4, …, as far as a study may go.
pub fn periods(scenario: &Scenario) -> Result<Vec<Scenario>> {
    let levels =
        (1..=5).filter_map(|level| scenario.with_pairs(&[("eps", &format!("1/{}", 1 << level))]).ok());
    // The levels are the same whichever coarse space the scenario has.
    let suits =
        |level: &Scenario| level.with_pairs(&[("coarse", "plain")]).is_ok_and(|plain| plain.suits_a_study());
    enough(levels.filter(suits).collect())
}

const SPACES: [&str; 3] = ["corrector", "plain", "none"];

/// The levels' periods, and each level with each of the coarse spaces.
pub fn with_each_space(levels: &[Scenario], eps: fn(&Scenario) -> f64) -> Result<(Vec<f64>, Vec<Scenario>)> {
    let scenarios =
        levels.iter().flat_map(|level| SPACES.map(|space| level.with_pairs(&[("coarse", space)])));
    Ok((levels.iter().map(eps).collect(), scenarios.collect::<Result<_>>()?))
}

fn refinement(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    Ok(Box::new(CellRefinement {
        medium: settings(scenario).period()?,
        solver: settings(scenario).periodic.solver,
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
            size: ["h/ε", text("study.axis.cell-size")],
            sizes: CELL_LEVELS.map(|n| 1.0 / n as f64).into(),
            errors: vec![(
                if exact.is_some() { text("study.to-exact") } else { text("study.to-next") },
                self.tensors.iter().enumerate().map(error).collect(),
            )],
        };
        let entries = |a: &Tensor| {
            [a.m11, a.m12, a.m22].map(|x| decimal(if x.abs() < 1e-10 * a.norm() { 0.0 } else { x }, 6))
        };
        let mut figure = orders.figure(text("study.cell.figure"));
        let is_exact =
            !self.tensors.is_empty() && figure.chart.series[0].runs[0].is_empty() && exact.is_some();
        figure.chart.note = is_exact.then(|| say!("study.cell.exact"));
        Findings {
            title: say!("study.cell.title"),
            figures: vec![figure],
            tables: vec![orders.table(
                &["A⁰₁₁", "A⁰₁₂", "A⁰₂₂"],
                self.tensors.iter().map(|a| entries(a).map(Cell::plain).into()),
            )],
            notes: vec![
                say!("study.cell.lead"),
                exact.map_or(say!("study.cell.no-formula"), |a| {
                    say!("study.cell.entries", entries = entries(&a).join(", "))
                }),
                say!("study.cell.corners"),
            ],
        }
    }
}

fn coarse_spaces(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let (sizes, scenarios) = with_each_space(&periods(scenario)?, eps)?;
    let measure =
        |run: &Run, _: &_| Ok((Cell::iterations(run), [run.rate(), run.method.spectrum()?.condition]));
    Ok(sweep(scenarios, measure, move |_, results| {
        let spaces =
            ["study.coarse-spaces.corrector", "study.coarse-spaces.plain", "study.no-coarse-space"].map(text);
        let figure = |title: &str, y: Axis, which: usize| {
            let mut chart = Chart::new(size_axis(text("study.axis.period"), &sizes), y);
            for (i, space) in spaces.into_iter().enumerate() {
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
            title: say!("study.coarse-spaces.title"),
            figures: vec![
                figure(
                    text("study.mean-reduction"),
                    Axis::fixed(text("study.rate"), Scale::linear(0.0, 1.0)),
                    0,
                ),
                figure(
                    text("study.coarse-spaces.condition"),
                    Axis::log(text("study.coarse-spaces.kappa")),
                    1,
                ),
            ],
            tables: vec![Table::new(
                text("study.coarse-spaces.caption"),
                &["ε", spaces[0], "κ", spaces[1], "κ", spaces[2], "κ"],
                rows,
            )],
            notes: vec![
                say!("study.coarse-spaces.lead"),
                say!("study.coarse-spaces.spaces"),
                say!("study.coarse-spaces.measures"),
                say!("study.coarse-spaces.growth"),
                say!("study.coarse-spaces.contrast"),
            ],
        }
    }))
}

fn homogenisation(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let measure = |run: &Run, cache: &_| {
        settings(&run.scenario).build(cache)?.homogenisation_errors(run.last()).map(Some)
    };
    Ok(sweep(periods(&scenario.with_pairs(&[("coarse", "corrector")])?)?, measure, |levels, results| {
        let column = |which: usize, h1: bool| {
            results.iter().map(|r| r.map(|e| if h1 { e[which].h1 } else { e[which].l2 })).collect()
        };
        let orders = Orders {
            size: ["ε", text("study.axis.period")],
            sizes: levels.iter().map(eps).collect(),
            errors: vec![
                (text("study.homogenisation.l2"), column(0, false)),
                (text("study.homogenisation.h1"), column(0, true)),
                (text("study.homogenisation.corrected"), column(1, true)),
            ],
        };
        Findings {
            title: say!("study.homogenisation.title"),
            figures: vec![orders.figure(text("study.homogenisation.figure"))],
            tables: vec![orders.table(&[], results.iter().map(|_| Vec::new()))],
            notes: vec![say!("study.homogenisation.lead"), say!("study.homogenisation.corrector")],
        }
    }))
}

fn table(base: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let scenario =
        |(n, _): &(u32, f64)| base.other(&format!("method=homogenized-schwarz&eps=1/{n}&ratio={n}"));
    let measure = |run: &Run, _: &_| Ok((run.rate(), Cell::iterations(run)));
    Ok(sweep(PUBLISHED_RATES.iter().map(scenario).collect::<Result<_>>()?, measure, |_, results| {
        let mut findings = compared_rates(&PUBLISHED_RATES, results);
        findings.title = say!("study.schwarz-table.title");
        findings.notes.push(say!("study.schwarz-table.one-subdomain"));
        findings
    }))
}

/// Mean reductions per step and counts, beside a published row of rates.
pub fn compared_rates(published: &[(u32, f64)], results: &[(Option<f64>, Cell)]) -> Findings {
    let sizes: Vec<f64> = published.iter().map(|&(n, _)| 1.0 / f64::from(n)).collect();
    let mut chart = Chart::new(
        size_axis(text("study.axis.period"), &sizes),
        Axis::fixed(text("study.rate"), Scale::linear(-0.04, 1.0)),
    );
    chart.series = vec![
        Series::line(
            text("study.computed"),
            0,
            Stroke::Solid,
            sizes.iter().zip(results).filter_map(|(&eps, r)| Some([eps, r.0?])),
        )
        .with_markers(),
        Series::line(
            text("study.published"),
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
        figures: vec![Figure { title: say!("study.mean-reduction"), chart }],
        tables: vec![Table::new(
            text("study.schwarz-table.caption"),
            &["ε", text("study.iterations"), text("study.rate")],
            rows,
        )],
        notes: vec![say!("study.schwarz-table.lead"), say!("study.schwarz-table.marks")],
        ..Findings::default()
    }
}
