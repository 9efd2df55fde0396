//! Tables 1 and 2 of Glowinski, He, Rappaz and Wagner (2004), recomputed beside the published figures.

use crate::lab::prelude::*;
use crate::lab::scenario::label;
use crate::methods::patches::multiplier::Scheme;

pub const METHODS: [&str; 4] = ["p1-m1", "p2-m1", "p3-m1", "p3-m2"];
/// 1/H.
pub const LEVELS: [u32; 4] = [4, 8, 16, 32];
const SLACK: f64 = 0.02;

pub struct Published {
    number: usize,
    eps: f64,
    /// For each method and then each level: the iterations, and errors in L², H¹ and L∞.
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
    Offer::new("table-1", Inputs::NONE, |base, _| TABLES[0].plan(base)),
    Offer::new("table-2", Inputs::NONE, |base, _| TABLES[1].plan(base)),
];

/// The tables evidently count M2's iterations from 1, and M1's from 0.
pub fn published_count(run: &Run) -> usize {
    run.iterations()
        + usize::from(run.scenario.values().choice::<Scheme>("iteration") == Scheme::Minimisation)
}

/// The iterations, marked if they are not the published ones, and the errors in L², H¹ and L∞.
type Computed = (Cell, Option<[f64; 3]>);

impl Published {
    pub fn query(&self, method: usize, level: usize) -> String {
        let (method, n, eps) = (METHODS[method], LEVELS[level], self.eps);
        format!(
            "method={method}&H=1/{n}&eps={eps}&split=none&quadrature=paper&projection=paper&stopping=nodal"
        )
    }

    fn plan(&'static self, base: &Scenario) -> Plan {
        let base = base.clone();
        let levels = (0..LEVELS.len()).map(|level| (1.0 / f64::from(LEVELS[level]), level));
        let measure = move |&level: &usize, method: usize, cache: &Cache| {
            let run = Run::complete(&base.afresh(&self.query(method, level))?, cache)?;
            let (count, errors) = (published_count(&run), run.errors(ErrorKind::Reference, cache)?);
            let cell = if run.has_converged() { Cell::plain(count) } else { Cell::iterations(&run) };
            let differs = !run.has_converged() || count != self.rows[method][level].0;
            Ok((Cell { differs, ..cell }, errors.map(|errors| [errors.l2, errors.h1, errors.linf])))
        };
        let sweep = Sweep::of_sizes("H", "study.axis.coarse-size", levels).curves(METHODS);
        sweep.plan(measure, |sweep, results| self.findings(sweep, results))
    }

    fn findings(&self, sweep: &Sweep<usize>, results: &[Computed]) -> Findings {
        let computed = |method: usize, level: usize| {
            results.get(METHODS.len() * level + method).cloned().unwrap_or_default()
        };
        let figure = |title, norm: usize| {
            // P3-M2 has the same solution as P3-M1, and so has no curve.
            let series = ["P1", "P2", "P3"].into_iter().enumerate().flat_map(|(method, name)| {
                let ours =
                    (0..4).filter_map(|level| Some([sweep.ticks[level].0, computed(method, level).1?[norm]]));
                let theirs = (0..4).map(|level| [sweep.ticks[level].0, self.rows[method][level].1[norm]]);
                [
                    Series::line(
                        words("multiplier-tables", &name.to_lowercase()),
                        method,
                        Stroke::Solid,
                        ours,
                    )
                    .with_markers(),
                    Series::line(
                        say!("study.multiplier-tables.published", name),
                        method,
                        Stroke::Rings,
                        theirs,
                    ),
                ]
            });
            Figure::new(text(title), sweep.axis.clone(), error_axis(), series)
        };
        let rows = (0..METHODS.len()).flat_map(|method| (0..4).map(move |level| (method, level))).map(
            |(method, level)| {
                let ((count, theirs), (cell, ours)) = (self.rows[method][level], computed(method, level));
                let errors = (0..3)
                    .map(|norm| Cell::compared(ours.map(|ours| ours[norm]), theirs[norm], SLACK, scientific));
                let lead =
                    [Cell::plain(&sweep.ticks[level].1), Cell { published: Some(count.to_string()), ..cell }];
                row(label(METHODS[method]), lead.into_iter().chain(errors))
            },
        );
        let [method, count, l2, h1, max] =
            ["study.method", "study.iterations", "study.norm.l2", "study.norm.h1", "study.norm.max"]
                .map(text);
        Findings::titled(
            "multiplier-tables",
            say!("study.multiplier-tables.title", number = self.number, eps = self.eps),
        )
        .figures([figure("study.error-l2", 0), figure("study.error-h1", 1)])
        .table(&[method, "H", count, l2, h1, max], rows)
        .notes(&["lead", "names", "marks", "loads", "projected", "counts", "stopping"])
    }
}
