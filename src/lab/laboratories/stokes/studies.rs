//! Studies of Stokes flow: the rate over the period, and the permeability over the grid and the holes.

use super::settings::{MIN_CELLS, Settings, resolution, settings};
use crate::lab::laboratories::homogenized::studies::{compared_rates, periods, with_each_space};
use crate::lab::prelude::*;
use crate::lab::study::Orders;
use crate::methods::stokes::{CellFlows, Holes};

/// The paper's Table 2: 1/ε and the rate.
pub const PUBLISHED_RATES: [(u32, f64); 4] = [(2, 0.65), (4, 0.69), (8, 0.69), (16, 0.70)];

/// The area fraction and 1/K of a square array of discs, from Sangani and Acrivos (1982).
pub const PUBLISHED_DRAG: [[f64; 2]; 4] = [[0.1, 24.83], [0.2, 51.53], [0.3, 102.90], [0.4, 217.89]];

pub const OFFERS: [Offer; 4] = [
    Offer {
        name: "refinement",
        label: "study.refinement.label",
        inputs: |scenario| settings(scenario).holes.fraction.to_string(),
        plan: refinement,
    },
    Offer { name: "coarse-spaces", label: "study.darcy.label", inputs: without_period, plan: coarse_spaces },
    Offer {
        name: "permeability",
        label: "study.permeability.label",
        inputs: |_| module_path!().into(),
        plan: permeability,
    },
    Offer { name: "table-2", label: "study.table-2.label", inputs: |_| module_path!().into(), plan: table },
];

fn without_period(scenario: &Scenario) -> String {
    let Settings { periodic, holes, subspaces } = settings(scenario);
    format!("{holes:?} {subspaces:?} {:?}", (periodic.ratio, periodic.solver, periodic.stopping))
}

/// 1/K for each of a list of cells.
struct Drags {
    cells: Vec<Holes>,
    drags: Vec<f64>,
    present: fn(&[Holes], &[f64]) -> Findings,
}

impl Study for Drags {
    fn jobs(&self) -> usize {
        self.cells.len()
    }

    fn work(&mut self, job: usize, _: &Cache) -> Result<()> {
        self.drags.push(1.0 / CellFlows::new(self.cells[job])?.permeability.m11);
        Ok(())
    }

    fn findings(&self) -> Findings {
        (self.present)(&self.cells, &self.drags)
    }
}

fn refinement(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let levels = [8, 16, 32, 64, 128, 256].map(|cells| Holes { cells, ..settings(scenario).holes });
    let cells = levels.into_iter().filter(|&level| resolution(level) >= MIN_CELLS).take(5).collect();
    let present = |cells: &[Holes], drags: &[f64]| {
        let change = |(i, drag): (usize, &f64)| drags.get(i + 1).map(|next| (next / drag - 1.0).abs());
        let orders = Orders {
            size: ["h/ε", text("study.axis.cell-size")],
            sizes: cells.iter().map(|level| 1.0 / level.cells as f64).collect(),
            errors: vec![(text("study.to-next"), drags.iter().enumerate().map(change).collect())],
        };
        Findings {
            title: say!("study.cell-flow.title"),
            figures: vec![orders.figure(text("study.cell-flow.figure"))],
            tables: vec![
                orders.table(&["1/K"], drags.iter().map(|&drag| vec![Cell::plain(decimal(drag, 5))])),
            ],
            notes: vec![say!("study.cell-flow.lead"), say!("study.cell-flow.rim")],
        }
    };
    Ok(Box::new(Drags { cells, drags: Vec::new(), present }))
}

fn permeability(_: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    const LEVELS: [usize; 3] = [16, 32, 64];
    let cells =
        PUBLISHED_DRAG.iter().flat_map(|&[fraction, _]| LEVELS.map(|cells| Holes { cells, fraction }));
    let present = |_: &[Holes], drags: &[f64]| {
        let finest = PUBLISHED_DRAG.iter().zip(drags.chunks_exact(3)).map(|(row, ours)| [row[0], ours[2]]);
        let mut chart = Chart::new(
            Axis::fixed(text("study.permeability.x"), Scale::linear(0.07, 0.43)),
            Axis::log(text("study.permeability.y")),
        );
        chart.series = vec![
            Series::line(text("study.permeability.computed"), 0, Stroke::Solid, finest).with_markers(),
            Series::line(text("study.published"), 0, Stroke::Rings, PUBLISHED_DRAG),
        ];
        let rows = PUBLISHED_DRAG.iter().enumerate().map(|(row, &[fraction, published])| {
            let cell = |level| {
                Cell::compared(drags.get(3 * row + level).copied(), published, 0.03, |x| format!("{x:.2}"))
            };
            vec![Cell::plain(number::format(fraction)), cell(0), cell(1), cell(2)]
        });
        Findings {
            title: say!("study.permeability.title"),
            figures: vec![Figure { title: say!("study.permeability.figure"), chart }],
            tables: vec![Table::new(
                text("study.permeability.caption"),
                &["φ", "ε/h = 16", "ε/h = 32", "ε/h = 64"],
                rows,
            )],
            notes: vec![say!("study.permeability.lead"), say!("study.permeability.marks")],
        }
    };
    Ok(Box::new(Drags { cells: cells.collect(), drags: Vec::new(), present }))
}

fn coarse_spaces(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let (sizes, scenarios) = with_each_space(&periods(scenario)?, |level| settings(level).periodic.eps)?;
    let measure = |run: &Run, _: &_| Ok((Cell::iterations(run), run.rate()));
    Ok(sweep(scenarios, measure, move |_, results| {
        let mut chart = Chart::new(
            size_axis(text("study.axis.period"), &sizes),
            Axis::fixed(text("study.rate"), Scale::linear(-0.04, 1.0)),
        );
        let spaces = ["study.darcy.corrector", "study.darcy.plain", "study.no-coarse-space"].map(text);
        for (i, space) in spaces.into_iter().enumerate() {
            let points =
                sizes.iter().zip(results.iter().skip(i).step_by(3)).filter_map(|(&eps, r)| Some([eps, r.1?]));
            chart.series.push(Series::line(space, i, Stroke::CYCLE[i], points).with_markers());
        }
        let rows = sizes.iter().enumerate().map(|(level, &eps)| {
            let written = |value: Option<f64>| Cell::plain(value.map_or("–".to_owned(), rate));
            let ours = results
                .iter()
                .skip(3 * level)
                .take(3)
                .flat_map(|(count, mean)| [count.clone(), written(*mean)]);
            [Cell::plain(number::format_fraction(eps))].into_iter().chain(ours).collect()
        });
        let columns = [
            "ε",
            spaces[0],
            text("study.darcy.rate"),
            spaces[1],
            text("study.darcy.rate"),
            spaces[2],
            text("study.darcy.rate"),
        ];
        Findings {
            title: say!("study.darcy.title"),
            figures: vec![Figure { title: say!("study.mean-reduction"), chart }],
            tables: vec![Table::new(text("study.darcy.caption"), &columns, rows)],
            notes: vec![say!("study.darcy.lead"), say!("study.darcy.spaces")],
        }
    }))
}

fn table(base: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let scenario = |(n, _): &(u32, f64)| {
        base.other(&format!("method=stokes-schwarz&eps=1/{n}&ratio=8&subspaces=vertices"))
    };
    let measure = |run: &Run, _: &_| Ok((run.rate(), Cell::iterations(run)));
    Ok(sweep(PUBLISHED_RATES.iter().map(scenario).collect::<Result<_>>()?, measure, |_, results| Findings {
        title: say!("study.stokes-table.title"),
        notes: ["study.stokes-table.lead", "study.stokes-table.level", "study.stokes-table.marks"]
            .map(|id| say!(id))
            .into(),
        ..compared_rates(&PUBLISHED_RATES, results)
    }))
}
