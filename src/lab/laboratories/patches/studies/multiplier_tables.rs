//! Tables 1 and 2 of Glowinski, He, Rappaz and Wagner (2004), recomputed beside the published figures.

use crate::fem::norms::Norms;
use crate::lab::prelude::*;
use crate::lab::scenario::label;

pub const METHODS: [&str; 4] = ["p1-m1", "p2-m1", "p3-m1", "p3-m2"];
/// 1/H.
pub const LEVELS: [u32; 4] = [4, 8, 16, 32];
const SLACK: f64 = 0.02;

pub struct Published {
    number: usize,
    eps: f64,
    /// By method and level: iterations, and errors in L², H¹ and L∞.
    pub rows: [[(usize, [f64; 3]); 4]; 4],
}

pub static TABLES: [Published; 2] = [
    Published {
        number: 1,
        eps: 0.25,
        rows: [
            [
                (30, [1.75e-1, 4.14e-2, 2.58e-2]),
                (13, [7.06e-2, 1.70e-2, 1.02e-2]),
                (27, [3.00e-2, 7.63e-3, 4.27e-3]),
                (20, [1.36e-2, 3.65e-3, 1.91e-3]),
            ],
            [
                (28, [1.82e-1, 4.15e-2, 2.40e-2]),
                (15, [8.08e-2, 1.85e-2, 1.14e-2]),
                (28, [3.63e-2, 8.53e-3, 5.31e-3]),
                (20, [1.73e-2, 4.17e-3, 2.65e-3]),
            ],
            [
                (6, [2.89e-2, 2.54e-2, 4.27e-3]),
                (5, [7.23e-3, 1.16e-2, 1.13e-3]),
                (6, [1.79e-3, 5.59e-3, 2.77e-4]),
                (4, [4.47e-4, 2.77e-3, 6.83e-5]),
            ],
            [
                (10, [2.89e-2, 2.54e-2, 4.27e-3]),
                (7, [7.25e-3, 1.16e-2, 1.13e-3]),
                (6, [1.79e-3, 5.59e-3, 2.77e-4]),
                (6, [4.47e-4, 2.77e-3, 6.82e-5]),
            ],
        ],
    },
    Published {
        number: 2,
        eps: 0.5,
        rows: [
            [
                (32, [3.50, 1.67, 1.37]),
                (20, [2.05, 9.20e-1, 8.10e-1]),
                (12, [9.52e-1, 4.29e-1, 3.83e-1]),
                (10, [4.36e-1, 1.99e-1, 1.77e-1]),
            ],
            [
                (24, [3.88, 1.69, 1.43]),
                (15, [2.11, 9.30e-1, 8.04e-1]),
                (12, [9.61e-1, 4.26e-1, 3.71e-1]),
                (11, [4.32e-1, 1.94e-1, 1.69e-1]),
            ],
            [
                (6, [1.88e-1, 3.52e-1, 1.27e-1]),
                (6, [5.76e-2, 2.38e-1, 6.65e-2]),
                (5, [1.38e-2, 1.22e-1, 2.45e-2]),
                (5, [3.63e-3, 6.18e-2, 7.39e-3]),
            ],
            [
                (6, [1.88e-1, 3.52e-1, 1.27e-1]),
                (6, [5.76e-2, 2.38e-1, 6.65e-2]),
                (7, [1.38e-2, 1.22e-1, 2.45e-2]),
                (7, [3.63e-3, 6.18e-2, 7.39e-3]),
            ],
        ],
    },
];

pub const OFFERS: [Offer; 2] = [
    Offer {
        name: "table-1",
        label: "study.table-1.label",
        inputs: |_| module_path!().into(),
        plan: |scenario, _| Ok(Recomputation::of(scenario, &TABLES[0])),
    },
    Offer {
        name: "table-2",
        label: "study.table-2.label",
        inputs: |_| module_path!().into(),
        plan: |scenario, _| Ok(Recomputation::of(scenario, &TABLES[1])),
    },
];

impl Published {
    pub fn query(&self, method: usize, level: usize) -> String {
        format!(
            "method={}&H=1/{}&eps={}&split=none&quadrature=paper&projection=paper&stopping=nodal",
            METHODS[method], LEVELS[level], self.eps
        )
    }
}

/// The tables evidently count M2's iterations from 1, and M1's from 0.
pub fn published_count(run: &Run) -> usize {
    run.iterations() + usize::from(run.scenario.entry().name.ends_with("m2"))
}

/// Iterations, marked if they are not the published ones, and errors in L², H¹ and L∞.
type Computed = (Cell, [f64; 3]);

struct Recomputation {
    /// Any scenario, from which to read the table's.
    base: Scenario,
    published: &'static Published,
    /// By method and level.
    results: [[Option<Computed>; 4]; 4],
}

impl Recomputation {
    fn of(base: &Scenario, published: &'static Published) -> Box<dyn Study> {
        Box::new(Self { base: base.clone(), published, results: Default::default() })
    }

    fn chart(&self, norm: usize) -> Chart {
        let sizes = LEVELS.map(|n| 1.0 / f64::from(n));
        let mut chart = Chart::new(
            size_axis(text("study.axis.coarse-size"), &sizes),
            Axis::log(text("study.relative-error")),
        );
        // P3-M2 has the same solution as P3-M1.
        let fluxes = [
            ("P1", "study.multiplier-tables.p1"),
            ("P2", "study.multiplier-tables.p2"),
            ("P3", "study.multiplier-tables.p3"),
        ];
        for (method, (name, label)) in fluxes.into_iter().enumerate() {
            let computed =
                sizes.iter().zip(&self.results[method]).filter_map(|(&h, r)| Some([h, r.as_ref()?.1[norm]]));
            let published = sizes.iter().zip(&self.published.rows[method]).map(|(&h, row)| [h, row.1[norm]]);
            chart.series.push(Series::line(text(label), method, Stroke::Solid, computed).with_markers());
            chart.series.push(Series::line(
                say!("study.multiplier-tables.published", name),
                method,
                Stroke::Rings,
                published,
            ));
        }
        chart
    }

    fn row(&self, method: usize, level: usize) -> Vec<Cell> {
        let ((count, errors), result) =
            (self.published.rows[method][level], self.results[method][level].as_ref());
        let mut iterations = result.map(|result| result.0.clone()).unwrap_or_default();

        iterations.published = Some(count.to_string());
        let heading = [Cell::plain(label(METHODS[method])), Cell::plain(format!("1/{}", LEVELS[level]))];
        let errors = (0..3).map(|norm| Cell::error(result.map(|result| result.1[norm]), errors[norm], SLACK));
        heading.into_iter().chain([iterations]).chain(errors).collect()
    }
}

impl Study for Recomputation {
    fn jobs(&self) -> usize {
        METHODS.len() * LEVELS.len()
    }

    fn work(&mut self, job: usize, cache: &Cache) -> Result<()> {
        // Level by level, so that the methods share their factorisations and the reference solution.
        let (level, method) = (job / METHODS.len(), job % METHODS.len());
        let run = Run::complete(&self.base.other(&self.published.query(method, level))?, cache)?;
        let errors = run.method.errors(run.last(), ErrorKind::Reference, cache)?;
        let count = published_count(&run);
        let written =
            if run.has_converged() { Cell::plain(count.to_string()) } else { Cell::iterations(&run) };
        let agrees = run.has_converged() && count == self.published.rows[method][level].0;
        let iterations = Cell { differs: !agrees, ..written };
        self.results[method][level] = errors.map(|Norms { l2, h1, linf }| (iterations, [l2, h1, linf]));
        Ok(())
    }

    fn findings(&self) -> Findings {
        let rows = (0..self.jobs()).map(|i| self.row(i / LEVELS.len(), i % LEVELS.len()));
        let Published { number, eps, .. } = self.published;
        Findings {
            title: say!("study.multiplier-tables.title", number, eps),
            figures: [(0, text("study.error-l2")), (1, text("study.error-h1"))]
                .map(|(norm, title)| Figure { title: title.to_owned(), chart: self.chart(norm) })
                .into(),
            tables: vec![Table::new(
                text("study.multiplier-tables.caption"),
                &[
                    text("study.method"),
                    "H",
                    text("study.iterations"),
                    text("study.norm.l2"),
                    text("study.norm.h1"),
                    text("study.norm.max"),
                ],
                rows,
            )],
            notes: [
                text("study.multiplier-tables.lead"),
                text("study.multiplier-tables.names"),
                text("study.multiplier-tables.marks"),
                text("study.multiplier-tables.loads"),
                text("study.multiplier-tables.projected"),
                text("study.multiplier-tables.counts"),
                text("study.multiplier-tables.stopping"),
            ]
            .map(String::from)
            .into(),
        }
    }
}
