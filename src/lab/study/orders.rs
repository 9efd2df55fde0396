//! Errors against a grid size, with their orders of convergence.

use super::{Cell, Figure, Findings, Study, Table, sweep};
use crate::fem::norms::Norms;
use crate::lab::run::Run;
use crate::lab::scenario::{Scenario, number};
use crate::methods::{Cache, ErrorKind};
use crate::plot::text::scientific;
use crate::plot::{Axis, Chart, Series, Stroke};
use crate::words::{say, text};
use crate::{Error, Result};

/// Coarse levels are seldom in the asymptotic range, so orders are fitted to this many of the finest.
const FITTED_LEVELS: usize = 3;

/// The least-squares slope of log y against log x.
pub fn fitted_order(points: &[[f64; 2]]) -> Option<f64> {
    let logs: Vec<[f64; 2]> = points.iter().map(|point| point.map(f64::ln)).collect();
    let mean = logs.iter().map(|[x, _]| x).sum::<f64>() / logs.len() as f64;
    let moment = |axis: usize| logs.iter().map(|point| (point[0] - mean) * point[axis]).sum::<f64>();
    Some(moment(1) / moment(0)).filter(|slope| points.len() > 1 && slope.is_finite())
}

/// A logarithmic axis with a tick at each of these grid sizes.
pub fn size_axis(label: &str, sizes: &[f64]) -> Axis {
    Axis::log_ticks(label, sizes.iter().map(|&size| (size, number::format_fraction(size))))
}

/// Errors against grid sizes. An error that is missing, or is round-off and so has no order, is not drawn.
pub struct Orders<'a> {
    /// The size's symbol, and the label of its axis.
    pub size: [&'a str; 2],
    pub sizes: Vec<f64>,
    /// For each kind of error: its name, and its values on the levels done so far.
    pub errors: Vec<(&'a str, Vec<Option<f64>>)>,
}

impl Orders<'_> {
    fn points(&self, errors: &[Option<f64>], levels: std::ops::Range<usize>) -> Vec<[f64; 2]> {
        levels
            .filter_map(|i| Some([self.sizes[i], (*errors.get(i)?).filter(|&error| error > 1e-11)?]))
            .collect()
    }

    pub fn figure(&self, title: impl Into<String>) -> Figure {
        let axis = size_axis(self.size[1], &self.sizes);
        let mut chart = Chart::new(axis, Axis::log(text("study.relative-error")));
        for (i, (name, errors)) in self.errors.iter().enumerate() {
            let points = self.points(errors, 0..errors.len());
            let order = fitted_order(&points[points.len().saturating_sub(FITTED_LEVELS)..]);
            let label = order.map_or((*name).to_owned(), |order| {
                say!("study.orders.legend", name, order = format!("{order:.2}"))
            });
            chart.series.push(Series::line(label, i, Stroke::CYCLE[i % 3], points).with_markers());
        }
        Figure { title: title.into(), chart }
    }

    /// `lead` gives, for each level that is done, the cells that come before its errors.
    pub fn table(&self, columns: &[&str], lead: impl Iterator<Item = Vec<Cell>>) -> Table {
        let mut rows: Vec<Vec<Cell>> =
            self.sizes.iter().map(|&size| vec![Cell::plain(number::format_fraction(size))]).collect();
        for (i, (row, lead)) in rows.iter_mut().zip(lead).enumerate() {
            row.extend(lead);
            for (_, errors) in &self.errors {
                let order = fitted_order(&self.points(errors, i.saturating_sub(1)..i + 1))
                    .map(|order| format!("{order:.2}"));
                let error = errors.get(i).copied().flatten().map(scientific);
                row.extend([error, order].map(|text| Cell::plain(text.unwrap_or_else(|| "–".to_owned()))));
            }
        }
        let errors = self.errors.iter().flat_map(|(name, _)| [*name, text("study.orders.order")]);
        let columns: Vec<&str> =
            [self.size[0]].into_iter().chain(columns.iter().copied()).chain(errors).collect();
        let caption = say!("study.orders.caption", levels = FITTED_LEVELS);
        Table::new(caption, &columns, rows)
    }
}

pub fn enough(levels: Vec<Scenario>) -> Result<Vec<Scenario>> {
    if levels.len() < 2 {
        return Err(Error::new(say!("fault.study.too-large")));
    }
    Ok(levels)
}

/// The errors in L², H¹ and L∞ against H, which `size` gives. `note` says how the levels were made, and `remark` may add one about a run.
pub fn refinement(
    levels: Vec<Scenario>,
    size: fn(&Scenario) -> f64,
    kind: ErrorKind,
    note: &'static str,
    remark: fn(&Run, &Cache) -> Option<&'static str>,
) -> Box<dyn Study> {
    let measure = move |run: &Run, cache: &_| {
        let errors = run.method.errors(run.last(), kind, cache)?.filter(|_| run.has_converged());
        Ok((
            vec![Cell::plain(run.method.unknowns().to_string()), Cell::iterations(run)],
            errors,
            remark(run, cache),
        ))
    };
    sweep(levels, measure, move |levels, results| {
        let column = |norm: fn(Norms) -> f64| results.iter().map(|result| result.1.map(norm)).collect();
        let orders = Orders {
            size: ["H", text("study.axis.coarse-size")],
            sizes: levels.iter().map(size).collect(),
            errors: vec![
                (text("study.norm.l2"), column(|e| e.l2)),
                (text("study.norm.h1"), column(|e| e.h1)),
                (text("study.norm.max"), column(|e| e.linf)),
            ],
        };
        let entry = levels[0].entry();
        let against =
            levels[0].errors().iter().find(|(known, _)| *known == kind).map_or("", |(_, label)| text(label));
        let columns = &[text("study.unknowns"), text("study.iterations")]
            [..if entry.measure.is_some() { 2 } else { 1 }];
        Findings {
            title: say!("study.refinement.title", method = entry.title()),
            figures: vec![orders.figure(say!("study.refinement.figure", against))],
            tables: vec![
                orders.table(columns, results.iter().map(|result| result.0[..columns.len()].to_vec())),
            ],
            notes: [text("study.refinement.lead"), note]
                .into_iter()
                .chain(results.iter().find_map(|result| result.2))
                .map(String::from)
                .collect(),
        }
    })
}
