//! Tables 1 and 2 of He, Lozinski and Rappaz (2007), recomputed beside the published figures.

use crate::lab::laboratories::patches::method::PatchMethod;
use crate::lab::laboratories::patches::settings::settings;
use crate::lab::prelude::*;
use crate::lab::scenario;
use crate::methods::patches::sweeps::PatchIterator;

const METHODS: [&str; 2] = ["patch", "harmonic"];
/// 1/H.
const LEVELS: [usize; 3] = [10, 20, 40];
/// The half steps whose errors are given before those of the converged solution.
const STEPS: [&str; 5] = ["½", "1", "1½", "2", "2½"];
const SLACK: f64 = 0.15;

/// One algorithm on one level.
#[derive(Clone, Copy, Default)]
pub struct Column {
    /// In H¹ and L², at each of the steps.
    pub errors: [[f64; 2]; 6],
    pub iterations: f64,
    gamma_squared: f64,
}

pub struct Published {
    /// The id of its title.
    title: &'static str,
    /// The patch and the coarse grid.
    layout: &'static str,
    /// Along a side of the patch, on the first level.
    cells: usize,
    /// By algorithm and level.
    pub columns: [[Column; 3]; 2],
}

pub static TABLES: [Published; 2] = [
    Published {
        title: "study.patch-tables.title-1",
        layout: "patch=-0.2,0.2,-0.2,0.2&mesh=conforming",
        cells: 23,
        columns: [
            [
                Column {
                    errors: [
                        [3.82e-1, 1.44e-1],
                        [4.31e-2, 9.58e-3],
                        [7.86e-2, 4.33e-2],
                        [3.83e-2, 7.37e-3],
                        [7.06e-2, 3.92e-3],
                        [1.12e-2, 3.69e-3],
                    ],
                    iterations: 54.0,
                    gamma_squared: 0.9565,
                },
                Column {
                    errors: [
                        [2.77e-1, 6.42e-2],
                        [4.58e-2, 2.60e-3],
                        [5.14e-2, 1.49e-2],
                        [4.30e-2, 2.30e-3],
                        [4.81e-2, 1.40e-3],
                        [1.25e-2, 1.97e-3],
                    ],
                    iterations: 68.0,
                    gamma_squared: 0.9927,
                },
                Column {
                    errors: [
                        [1.41e-1, 1.78e-2],
                        [2.43e-2, 7.03e-4],
                        [2.61e-2, 5.01e-3],
                        [2.38e-2, 5.45e-4],
                        [2.54e-2, 4.88e-3],
                        [1.22e-2, 5.03e-4],
                    ],
                    iterations: 65.0,
                    gamma_squared: 0.9967,
                },
            ],
            [
                Column {
                    errors: [
                        [9.98e-1, 8.46e-1],
                        [1.76e-2, 9.50e-3],
                        [9.59e-3, 4.39e-3],
                        [8.18e-3, 4.21e-3],
                        [7.94e-3, 4.23e-3],
                        [7.87e-3, 4.20e-3],
                    ],
                    iterations: 5.0,
                    gamma_squared: 0.2006,
                },
                Column {
                    errors: [
                        [9.98e-1, 8.48e-1],
                        [4.18e-2, 1.94e-3],
                        [2.28e-3, 1.02e-3],
                        [1.99e-3, 1.01e-3],
                        [1.95e-3, 1.00e-3],
                        [1.94e-3, 1.00e-3],
                    ],
                    iterations: 4.0,
                    gamma_squared: 0.2046,
                },
                Column {
                    errors: [
                        [9.98e-1, 8.49e-1],
                        [9.12e-4, 5.30e-4],
                        [5.33e-4, 2.50e-4],
                        [5.16e-4, 2.49e-4],
                        [5.14e-4, 2.50e-4],
                        [5.13e-4, 2.49e-4],
                    ],
                    iterations: 3.0,
                    gamma_squared: 0.2046,
                },
            ],
        ],
    },
    Published {
        title: "study.patch-tables.title-2",
        layout: "patch=-0.27,0.27,-0.27,0.27&mesh=unstructured",
        cells: 30,
        columns: [
            [
                Column {
                    errors: [
                        [4.14e-1, 1.44e-1],
                        [7.55e-2, 7.81e-3],
                        [8.87e-2, 3.55e-2],
                        [6.85e-2, 7.94e-3],
                        [7.91e-2, 3.18e-2],
                        [1.53e-2, 4.11e-3],
                    ],
                    iterations: 76.0,
                    gamma_squared: 0.9687,
                },
                Column {
                    errors: [
                        [2.72e-1, 6.41e-2],
                        [3.94e-2, 1.97e-3],
                        [4.71e-2, 1.54e-2],
                        [3.71e-2, 1.96e-3],
                        [4.41e-2, 1.45e-2],
                        [1.17e-2, 2.32e-3],
                    ],
                    iterations: 61.0,
                    gamma_squared: 0.9907,
                },
                Column {
                    errors: [
                        [1.39e-1, 1.78e-2],
                        [2.28e-2, 5.77e-4],
                        [2.49e-2, 5.17e-3],
                        [2.22e-2, 5.09e-4],
                        [2.42e-2, 5.04e-3],
                        [1.16e-2, 4.31e-4],
                    ],
                    iterations: 61.0,
                    gamma_squared: 0.9969,
                },
            ],
            [
                Column {
                    errors: [
                        [1.00, 8.50e-1],
                        [1.03e-2, 6.18e-3],
                        [1.01e-2, 5.22e-3],
                        [8.93e-3, 4.79e-3],
                        [9.40e-3, 5.09e-3],
                        [8.72e-3, 4.89e-3],
                    ],
                    iterations: 11.0,
                    gamma_squared: 0.8236,
                },
                Column {
                    errors: [
                        [9.98e-1, 8.48e-1],
                        [2.18e-3, 1.25e-3],
                        [2.36e-3, 1.27e-3],
                        [2.10e-3, 1.11e-3],
                        [2.16e-3, 1.17e-3],
                        [2.09e-3, 1.09e-3],
                    ],
                    iterations: 4.0,
                    gamma_squared: 0.9339,
                },
                Column {
                    errors: [
                        [9.98e-1, 8.49e-1],
                        [6.08e-4, 4.05e-4],
                        [6.42e-4, 4.36e-4],
                        [5.56e-4, 3.01e-4],
                        [5.91e-4, 3.72e-4],
                        [5.51e-4, 2.87e-4],
                    ],
                    iterations: 3.0,
                    gamma_squared: 0.9698,
                },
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
    pub fn query(&self, algorithm: usize, level: usize) -> String {
        let (method, size, cells) = (METHODS[algorithm], LEVELS[level], self.cells << level);
        format!("method={method}&H=1/{size}&cells={cells}&eps=0.3&eta=20&stopping=nodal&{}", self.layout)
    }
}

fn title(algorithm: usize) -> &'static str {
    scenario::title(METHODS[algorithm])
}

struct Recomputation {
    /// Any scenario, from which to read the table's.
    base: Scenario,
    published: &'static Published,
    results: [[Option<Column>; 3]; 2],
}

impl Recomputation {
    fn of(base: &Scenario, published: &'static Published) -> Box<dyn Study> {
        Box::new(Self { base: base.clone(), published, results: Default::default() })
    }

    fn table(&self, algorithm: usize) -> Table {
        let levels = || self.results[algorithm].iter().zip(&self.published.columns[algorithm]);
        let mut rows: Vec<Vec<Cell>> = Vec::new();
        for (norm, name) in ["H¹", "L²"].into_iter().enumerate() {
            let steps = STEPS.map(|step| say!("study.patch-tables.step", norm = name, step));
            for (step, label) in
                steps.into_iter().chain([say!("study.patch-tables.converged", norm = name)]).enumerate()
            {
                let error = |column: &Column| column.errors[step][norm];
                let cells = levels()
                    .map(|(ours, theirs)| Cell::error(ours.as_ref().map(error), error(theirs), SLACK));
                rows.push([Cell::plain(label)].into_iter().chain(cells).collect());
            }
        }
        let mut add_row = |label, figure: fn(&Column) -> f64, places: usize| {
            let write = |x: f64| format!("{x:.places$}");
            let cells = levels().map(|(ours, theirs)| {
                Cell::compared(ours.as_ref().map(figure), figure(theirs), SLACK, write)
            });
            rows.push([Cell::plain(label)].into_iter().chain(cells).collect());
        };
        add_row(text("study.iterations"), |column| column.iterations, 0);
        add_row(text("study.patch-tables.q"), |column| column.gamma_squared, 4);
        let caption = say!("study.patch-tables.caption", method = title(algorithm));
        Table::new(caption, &[text("study.patch-tables.rows"), "H = 1/10", "H = 1/20", "H = 1/40"], rows)
    }

    fn figure(&self, algorithm: usize) -> Figure {
        let mut chart =
            Chart::new(Axis::linear(text("study.axis.iteration")), Axis::log(text("study.patch-tables.y")));
        let points = |column: &Column| {
            (0..5).map(|step| [(step + 1) as f64 / 2.0, column.errors[step][0]]).collect::<Vec<_>>()
        };
        for (level, n) in LEVELS.into_iter().enumerate() {
            let ours = self.results[algorithm][level].as_ref().map(points).unwrap_or_default();
            let theirs = points(&self.published.columns[algorithm][level]);
            chart.series.push(
                Series::line(say!("study.patch-tables.computed", n), level, Stroke::Solid, ours)
                    .with_markers(),
            );
            chart.series.push(Series::line(text("study.published"), level, Stroke::Rings, theirs));
        }
        Figure { title: title(algorithm).to_owned(), chart }
    }
}

impl Study for Recomputation {
    fn jobs(&self) -> usize {
        METHODS.len() * LEVELS.len()
    }

    fn work(&mut self, job: usize, cache: &Cache) -> Result<()> {
        let (level, algorithm) = (job / METHODS.len(), job % METHODS.len());
        let scenario = self.base.other(&self.published.query(algorithm, level))?;
        let mut run = Run::new(&scenario, PatchIterator::build(&settings(&scenario), cache)?, 0);
        let mut iterates: Vec<Iterate> = Vec::new();
        loop {
            let wanted = STEPS.len() - iterates.len();
            iterates.extend(run.frames.iter().take(wanted).map(|frame| frame.iterate.clone()));
            if run.outcome.is_some() {
                break;
            }
            Run::advance(&mut run)?;
        }
        iterates.resize(STEPS.len() + 1, run.last().clone());
        let mut column = Column { iterations: run.iterations() as f64, ..Column::default() };
        column.gamma_squared = Fact::gamma_squared(&run.method.facts()?)
            .ok_or_else(|| Error::new(text("fault.study.unsettled")))?;
        for (errors, iterate) in column.errors.iter_mut().zip(&iterates) {
            if let Some(norms) = run.method.errors(iterate, ErrorKind::Nodal, cache)? {
                *errors = [norms.h1, norms.l2];
            }
        }
        self.results[algorithm][level] = Some(column);
        Ok(())
    }

    fn findings(&self) -> Findings {
        Findings {
            title: say!(self.published.title),
            figures: vec![self.figure(0), self.figure(1)],
            tables: vec![self.table(0), self.table(1)],
            notes: [
                text("study.patch-tables.lead"),
                text("study.patch-tables.steps"),
                text("study.patch-tables.rate"),
                text("study.patch-tables.marks"),
                text("study.patch-tables.stopping"),
                text("study.patch-tables.grids"),
                text("study.patch-tables.misprints"),
                text("study.patch-tables.loads"),
            ]
            .map(String::from)
            .into(),
        }
    }
}
