//! Errors against a grid size, with their orders of convergence.

use super::{COARSE_SIZE, Cell, Figure, Findings, Plan, Sweep, Table, error_axis};
use crate::fem::norms::Norms;
use crate::lab::run::Run;
use crate::lab::scenario::Scenario;
use crate::methods::{Cache, ErrorKind};
use crate::plot::text::scientific;
use crate::plot::{Axis, Series};
use crate::words::{say, text};

/// Coarse levels are seldom in the asymptotic range, so orders are fitted to this many of the finest.
const FITTED_LEVELS: usize = 3;

/// The least-squares slope of log y against log x.
pub fn fitted_order(points: &[[f64; 2]]) -> Option<f64> {
    let logs: Vec<[f64; 2]> = points.iter().map(|point| point.map(f64::ln)).collect();
    let mean = logs.iter().map(|[x, _]| x).sum::<f64>() / logs.len() as f64;
    let moment = |axis: usize| logs.iter().map(|point| (point[0] - mean) * point[axis]).sum::<f64>();
    Some(moment(1) / moment(0)).filter(|slope| points.len() > 1 && slope.is_finite())
}

/// Adds to a curve's name its slope over the last few points, after `adjust` has been applied to the slope.
pub fn name_order(curve: &mut Series, adjust: fn(f64) -> f64) {
    let points = &curve.runs[0];
    if let Some(order) = fitted_order(&points[points.len().saturating_sub(FITTED_LEVELS)..]) {
        curve.label =
            say!("study.orders.legend", name = curve.label, order = format!("{:.2}", adjust(order)));
    }
}

/// The errors of a sweep over grid sizes. An error that is missing, or is round-off and so has no order, is not drawn.
pub struct Orders<'a, P> {
    sweep: &'a Sweep<P>,
    /// For each kind of error: its name, and its values on the levels that are done.
    errors: Vec<(&'static str, Vec<Option<f64>>)>,
}

impl<'a, P: 'static> Orders<'a, P> {
    pub fn new(sweep: &'a Sweep<P>) -> Self {
        Self { sweep, errors: Vec::new() }
    }

    /// Adds a kind of error. `id` is that of its name.
    pub fn with(mut self, id: &str, errors: impl Iterator<Item = Option<f64>>) -> Self {
        self.errors.push((text(id), errors.collect()));
        self
    }

    /// Adds the `change` from the result on each level to that on the next.
    pub fn with_changes<T>(self, results: &[T], change: impl Fn(&T, &T) -> f64) -> Self {
        self.with("study.to-next", results.windows(2).map(|pair| Some(change(&pair[0], &pair[1]))))
    }

    fn points(&self, errors: &[Option<f64>], levels: std::ops::Range<usize>) -> Vec<[f64; 2]> {
        let point =
            |i: usize| Some([self.sweep.ticks[i].0, (*errors.get(i)?).filter(|&error| error > 1e-11)?]);
        levels.filter_map(point).collect()
    }

    pub fn figure(&self, title: &str) -> Figure {
        let mut figure = Figure::new(title, self.sweep.axis.clone(), error_axis(), []);
        for (i, (name, errors)) in self.errors.iter().enumerate() {
            figure.chart.series.push(Series::measured(*name, i, self.points(errors, 0..errors.len())));
            name_order(&mut figure.chart.series[i], |order| order);
        }
        figure
    }

    /// A table in which the `cells` of each result, under these `columns`, stand before its errors and their orders.
    pub fn table<T>(&self, columns: &[&str], results: &[T], cells: impl Fn(&T) -> Vec<Cell>) -> Table {
        let mut rows = self.sweep.rows(results, cells);
        for (i, row) in rows.iter_mut().enumerate().take(results.len()) {
            for (_, errors) in &self.errors {
                let order = fitted_order(&self.points(errors, i.saturating_sub(1)..i + 1));
                row.push(Cell::of(errors.get(i).copied().flatten(), scientific));
                row.push(Cell::of(order, |order| format!("{order:.2}")));
            }
        }
        let errors =
            Vec::from_iter(self.errors.iter().flat_map(|(name, _)| [*name, text("study.orders.order")]));
        let caption = say!("study.orders.caption", levels = FITTED_LEVELS);
        Table::new(caption, &[&[self.sweep.symbol], columns, &errors].concat(), rows)
    }
}

/// The errors in L², H¹ and L∞ against H. `note` is the id of the words that say how the levels were made, and
/// `remark` may name a further note about a run, among the words `study.refinement.*`.
pub fn refinement(
    levels: Vec<Scenario>,
    kind: ErrorKind,
    note: &'static str,
    remark: fn(&Run, &Cache) -> Option<&'static str>,
) -> Plan {
    let (entry, against) = (levels[0].entry(), levels[0].errors().into_iter().find(|known| known.0 == kind));
    let title = say!("study.refinement.figure", against = against.map_or("", |known| text(known.1)));
    let measure = move |level: &Scenario, _, cache: &Cache| {
        let run = Run::complete(level, cache)?;
        let errors = run.errors(kind, cache)?.filter(|_| run.has_converged());
        Ok(([Cell::plain(run.method.unknowns()), Cell::iterations(&run)], errors, remark(&run, cache)))
    };
    Sweep::over(COARSE_SIZE, levels).plan(measure, move |sweep, results| {
        let column = |norm: fn(Norms) -> f64| results.iter().map(move |result| result.1.map(norm));
        let orders = Orders::new(sweep)
            .with("study.norm.l2", column(|errors| errors.l2))
            .with("study.norm.h1", column(|errors| errors.h1))
            .with("study.norm.max", column(|errors| errors.linf));
        // A direct method has no column of iterations.
        let columns =
            &[text("study.unknowns"), text("study.iterations")][..1 + usize::from(entry.measure.is_some())];
        Findings::titled("refinement", say!("study.refinement.title", method = entry.title()))
            .figures([orders.figure(&title)])
            .tables([orders.table(columns, results, |result| result.0[..columns.len()].to_vec())])
            .notes(&["lead"])
            .note(say!(note))
            .notes(results.iter().find_map(|result| result.2).as_slice())
    })
}

/// The errors in H¹ and in L² against the number of unknowns, for a sweep whose results are those two things.
pub fn errors_against_unknowns<P: 'static>(
    sweep: &Sweep<P>,
    results: &[Option<(usize, Norms)>],
) -> [Figure; 2] {
    let figure = |title, norm: fn(Norms) -> f64| {
        let points =
            results.iter().map(|result| result.map(|(unknowns, errors)| [unknowns as f64, norm(errors)]));
        Figure::new(
            text(title),
            Axis::log(text("study.unknowns")),
            error_axis(),
            sweep.series_through(points),
        )
    };
    [figure("study.error-h1", |errors| errors.h1), figure("study.error-l2", |errors| errors.l2)]
}
