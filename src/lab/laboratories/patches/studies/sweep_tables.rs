//! Tables 1 and 2 of He, Lozinski and Rappaz (2007), recomputed beside the published figures.

use crate::lab::laboratories::patches::method::build;
use crate::lab::prelude::*;
use crate::lab::scenario::title;
use crate::methods::patches::sweeps::PatchIterator;

const METHODS: [&str; 2] = ["patch", "harmonic"];
/// 1/H.
const LEVELS: [usize; 3] = [10, 20, 40];
/// The half steps whose errors are given before those of the converged solution.
const STEPS: [&str; 5] = ["½", "1", "1½", "2", "2½"];
const SLACK: f64 = 0.15;

/// The figures of one algorithm on one level: six errors in H¹, six errors in L², the iterations, and γ̃².
type Column = [f64; 14];

pub struct Published {
    /// The id of its title.
    title: &'static str,
    /// The keys of the patch and the coarse grid.
    layout: &'static str,
    /// The cells along a side of the patch, on the first level.
    cells: usize,
    /// The first three columns are the levels of Algorithm 1, and the others those of Algorithm 2.
    rows: [[f64; 6]; 14],
}

pub static TABLES: [Published; 2] = [
    Published {
        title: "study.patch-tables.title-1",
        layout: "patch=-0.2,0.2,-0.2,0.2&mesh=conforming",
        cells: 23,
        rows: [
            [3.82e-1, 2.77e-1, 1.41e-1, 9.98e-1, 9.98e-1, 9.98e-1],
            [4.31e-2, 4.58e-2, 2.43e-2, 1.76e-2, 4.18e-2, 9.12e-4],
            [7.86e-2, 5.14e-2, 2.61e-2, 9.59e-3, 2.28e-3, 5.33e-4],
            [3.83e-2, 4.30e-2, 2.38e-2, 8.18e-3, 1.99e-3, 5.16e-4],
            [7.06e-2, 4.81e-2, 2.54e-2, 7.94e-3, 1.95e-3, 5.14e-4],
            [1.12e-2, 1.25e-2, 1.22e-2, 7.87e-3, 1.94e-3, 5.13e-4],
            [1.44e-1, 6.42e-2, 1.78e-2, 8.46e-1, 8.48e-1, 8.49e-1],
            [9.58e-3, 2.60e-3, 7.03e-4, 9.50e-3, 1.94e-3, 5.30e-4],
            [4.33e-2, 1.49e-2, 5.01e-3, 4.39e-3, 1.02e-3, 2.50e-4],
            [7.37e-3, 2.30e-3, 5.45e-4, 4.21e-3, 1.01e-3, 2.49e-4],
            [3.92e-3, 1.40e-3, 4.88e-3, 4.23e-3, 1.00e-3, 2.50e-4],
            [3.69e-3, 1.97e-3, 5.03e-4, 4.20e-3, 1.00e-3, 2.49e-4],
            [54.0, 68.0, 65.0, 5.0, 4.0, 3.0],
            [0.9565, 0.9927, 0.9967, 0.2006, 0.2046, 0.2046],
        ],
    },
    Published {
        title: "study.patch-tables.title-2",
        layout: "patch=-0.27,0.27,-0.27,0.27&mesh=unstructured",
        cells: 30,
        rows: [
            [4.14e-1, 2.72e-1, 1.39e-1, 1.00, 9.98e-1, 9.98e-1],
            [7.55e-2, 3.94e-2, 2.28e-2, 1.03e-2, 2.18e-3, 6.08e-4],
            [8.87e-2, 4.71e-2, 2.49e-2, 1.01e-2, 2.36e-3, 6.42e-4],
            [6.85e-2, 3.71e-2, 2.22e-2, 8.93e-3, 2.10e-3, 5.56e-4],
            [7.91e-2, 4.41e-2, 2.42e-2, 9.40e-3, 2.16e-3, 5.91e-4],
            [1.53e-2, 1.17e-2, 1.16e-2, 8.72e-3, 2.09e-3, 5.51e-4],
            [1.44e-1, 6.41e-2, 1.78e-2, 8.50e-1, 8.48e-1, 8.49e-1],
            [7.81e-3, 1.97e-3, 5.77e-4, 6.18e-3, 1.25e-3, 4.05e-4],
            [3.55e-2, 1.54e-2, 5.17e-3, 5.22e-3, 1.27e-3, 4.36e-4],
            [7.94e-3, 1.96e-3, 5.09e-4, 4.79e-3, 1.11e-3, 3.01e-4],
            [3.18e-2, 1.45e-2, 5.04e-3, 5.09e-3, 1.17e-3, 3.72e-4],
            [4.11e-3, 2.32e-3, 4.31e-4, 4.89e-3, 1.09e-3, 2.87e-4],
            [76.0, 61.0, 61.0, 11.0, 4.0, 3.0],
            [0.9687, 0.9907, 0.9969, 0.8236, 0.9339, 0.9698],
        ],
    },
];

pub const OFFERS: [Offer; 2] = [
    Offer::new("table-1", Inputs::NONE, |base, _| TABLES[0].plan(base)),
    Offer::new("table-2", Inputs::NONE, |base, _| TABLES[1].plan(base)),
];

fn measure(scenario: &Scenario, cache: &Cache) -> Result<Column> {
    let mut run = Run::new(scenario, build::<PatchIterator>(scenario, cache)?, 0);
    let mut iterates = Vec::new();
    while run.outcome.is_none() {
        Run::advance(&mut run)?;
        iterates
            .extend(run.frames.iter().take(STEPS.len() - iterates.len()).map(|frame| frame.iterate.clone()));
    }
    iterates.resize(STEPS.len() + 1, run.last().clone());
    let mut column = Column::default();
    for (step, iterate) in iterates.iter().enumerate() {
        let errors = run.method.errors(iterate, ErrorKind::Nodal, cache)?;
        [column[step], column[6 + step]] = errors.map_or([0.0; 2], |errors| [errors.h1, errors.l2]);
    }
    column[12] = run.iterations() as f64;
    column[13] = run.method.slow_mode()?.ok_or_else(|| Error::new(text("fault.study.unsettled")))?.rate;
    Ok(column)
}

impl Published {
    pub fn query(&self, algorithm: usize, level: usize) -> String {
        let (method, size, cells) = (METHODS[algorithm], LEVELS[level], self.cells << level);
        format!("method={method}&H=1/{size}&cells={cells}&eps=0.3&eta=20&stopping=nodal&{}", self.layout)
    }

    pub fn column(&self, algorithm: usize, level: usize) -> Column {
        self.rows.map(|row| row[LEVELS.len() * algorithm + level])
    }

    fn plan(&'static self, base: &Scenario) -> Plan {
        let base = base.clone();
        let levels = (0..LEVELS.len()).map(|level| (1.0 / LEVELS[level] as f64, level));
        let sweep = Sweep::of_sizes("H", "study.axis.coarse-size", levels).curves(METHODS);
        let compute = move |&level: &usize, algorithm, cache: &Cache| {
            measure(&base.afresh(&self.query(algorithm, level))?, cache)
        };
        sweep.plan(compute, |_, results| {
            // For one algorithm: the computed column, if it is done, and the published one on each level.
            let columns = |i: usize| {
                [0, 1, 2].map(|level| (results.get(2 * level + i).copied(), self.column(i, level)))
            };
            Findings::titled("patch-tables", say!(self.title))
                .figures([0, 1].map(|i| figure(title(METHODS[i]), columns(i))))
                .tables([0, 1].map(|i| table(title(METHODS[i]), columns(i))))
                .notes(&["lead", "steps", "rate", "marks", "stopping", "grids", "misprints", "loads"])
        })
    }
}

fn table(method: &str, columns: [(Option<Column>, Column); 3]) -> Table {
    let of_norm = |norm| {
        STEPS
            .map(|step| say!("study.patch-tables.step", norm, step))
            .into_iter()
            .chain([say!("study.patch-tables.converged", norm)])
    };
    let headings =
        of_norm("H¹").chain(of_norm("L²")).chain([say!("study.iterations"), say!("study.patch-tables.q")]);
    let rows = headings.enumerate().map(|(i, heading)| {
        let write = |x: f64| match i {
            12 => format!("{x:.0}"),
            13 => format!("{x:.4}"),
            _ => scientific(x),
        };
        row(
            heading,
            columns.map(|(ours, theirs)| Cell::compared(ours.map(|ours| ours[i]), theirs[i], SLACK, write)),
        )
    });
    let caption = say!("study.patch-tables.caption", method);
    Table::new(caption, &[text("study.patch-tables.rows"), "H = 1/10", "H = 1/20", "H = 1/40"], rows)
}

fn figure(method: &str, columns: [(Option<Column>, Column); 3]) -> Figure {
    let points = |column: Column| (0..STEPS.len()).map(move |step| [(step + 1) as f64 / 2.0, column[step]]);
    let series = columns.into_iter().enumerate().flat_map(|(level, (ours, theirs))| {
        let label = say!("study.patch-tables.computed", n = LEVELS[level]);
        let ours = Series::line(label, level, Stroke::Solid, ours.into_iter().flat_map(points));
        [ours.with_markers(), Series::line(text("study.published"), level, Stroke::Rings, points(theirs))]
    });
    Figure::new(
        method,
        Axis::linear(text("study.axis.iteration")),
        Axis::log(text("study.patch-tables.y")),
        series,
    )
}
