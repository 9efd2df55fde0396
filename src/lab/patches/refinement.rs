//! Errors against H, with the patch and H/h held fixed.

use super::{DOMAIN, layout, settings};
use crate::fem::norms::Norms;
use crate::lab::run::Run;
use crate::lab::scenario::{Scenario, number};
use crate::lab::study::{Cell, Figure, Findings, Offer, Study, Table, fitted_order};
use crate::methods::{Cache, ErrorKind, Outcome, two_grid::Nesting};
use crate::plot::text::scientific;
use crate::plot::{Axis, Chart, Series, Stroke};
use crate::{Error, Result};

/// The largest grid of a study, which keeps each job to seconds.
pub const MOST_UNKNOWNS: f64 = 3e5;
const MOST_LEVELS: usize = 5;
/// Coarse levels are seldom in the asymptotic range, so orders are fitted to this many of the finest.
const FITTED_LEVELS: usize = 3;

pub const OFFER: Offer = Offer { name: "refinement", label: "Refinement", inputs: Scenario::to_string, plan };

/// The scenario with H halved `halvings` times, if that is valid.
fn level(scenario: &Scenario, halvings: i32) -> Option<Scenario> {
    let factor = 2f64.powi(halvings);
    let size = number::format(DOMAIN.width() / (layout::coarse_cells(scenario) as f64 * factor));
    // The iteration error has to fall at least as fast as the discretisation error.
    let tolerance = number::format((scenario.number("tol") / factor.max(1.0).powi(3)).max(1e-30));
    let cells: Vec<String> = scenario.numbers("cells").iter().map(|n| number::format(n * factor)).collect();
    scenario.with(&[("H", &size), ("tol", &tolerance), ("cells", &cells.join(","))]).ok()
}

/// The levels round the scenario's own, from coarse to fine, that are small enough.
pub fn levels(scenario: &Scenario, with_reference: bool) -> Result<Vec<Scenario>> {
    let is_affordable = |level: &Scenario| {
        let [nx, ny] = settings(level).reference_lattice().cells;
        let reference = if with_reference { nx as f64 * ny as f64 } else { 0.0 };
        layout::unknowns(level).iter().sum::<f64>().max(reference) <= MOST_UNKNOWNS
    };
    let valid = (-6..MOST_LEVELS as i32).filter_map(|halvings| Some((halvings, level(scenario, halvings)?)));
    let levels: Vec<Scenario> = valid
        .filter(|(halvings, level)| (*halvings >= 0 || level.number("H") <= 0.25) && is_affordable(level))
        .map(|(_, level)| level)
        .take(MOST_LEVELS)
        .collect();
    if levels.len() < 2 {
        let cause =
            format!("a study needs two levels of at most {MOST_UNKNOWNS} unknowns; start from coarser grids");
        return Err(Error::new(cause));
    }
    Ok(levels)
}

fn plan(scenario: &Scenario, kind: ErrorKind) -> Result<Box<dyn Study>> {
    Ok(Box::new(Refinement {
        levels: levels(scenario, kind == ErrorKind::Reference)?,
        kind,
        results: Vec::new(),
    }))
}

struct Measured {
    size: f64,
    unknowns: usize,
    iterations: Cell,
    converged: bool,
    /// Whether γ cuts coarse triangles.
    is_cut: bool,
    errors: [f64; 3],
}

struct Refinement {
    levels: Vec<Scenario>,
    kind: ErrorKind,
    results: Vec<Measured>,
}

impl Study for Refinement {
    fn jobs(&self) -> usize {
        self.levels.len()
    }

    fn work(&mut self, job: usize, cache: &Cache) -> Result<()> {
        let run = Run::complete(&self.levels[job], cache)?;
        if let Some(Norms { l2, h1, linf }) = run.method.errors(run.last(), self.kind, cache)? {
            self.results.push(Measured {
                size: run.scenario.number("H"),
                unknowns: run.method.unknowns(),
                iterations: Cell::iterations(&run),
                converged: run.outcome == Some(Outcome::Converged),
                is_cut: run.method.overlap().is_some_and(|grids| grids.nesting() == Nesting::Neither),
                errors: [l2, h1, linf],
            });
        }
        Ok(())
    }

    fn findings(&self) -> Findings {
        let sizes: Vec<f64> = self.levels.iter().map(|level| level.number("H")).collect();
        let mut chart = Chart::new(size_axis(&sizes), Axis::log("relative error"));
        // An error at round-off has no order.
        let counts = |result: &Measured, norm: usize| result.converged && result.errors[norm] > 1e-11;
        for (norm, name) in ["L²", "H¹", "L∞"].into_iter().enumerate() {
            let points: Vec<[f64; 2]> =
                self.results.iter().filter(|r| counts(r, norm)).map(|r| [r.size, r.errors[norm]]).collect();
            let order = fitted_order(&points[points.len().saturating_sub(FITTED_LEVELS)..]);
            let label = order.map_or(name.to_owned(), |order| format!("{name}: order {order:.2}"));
            let stroke = [Stroke::Solid, Stroke::Dashed, Stroke::Dotted][norm];
            chart.series.push(Series::line(label, norm, stroke, points).with_markers());
        }
        let rows = sizes.iter().enumerate().map(|(i, &size)| {
            let mut row = vec![Cell::plain(number::format_fraction(size))];
            if let Some(result) = self.results.get(i) {
                row.extend([Cell::plain(result.unknowns.to_string()), result.iterations.clone()]);
                for norm in 0..3 {
                    let pair = self.results[i.saturating_sub(1)..=i].iter().filter(|r| counts(r, norm));
                    let order = fitted_order(&pair.map(|r| [r.size, r.errors[norm]]).collect::<Vec<_>>());
                    row.push(Cell::plain(scientific(result.errors[norm])));
                    row.push(Cell::plain(order.map_or("–".to_owned(), |order| format!("{order:.2}"))));
                }
            }
            row
        });
        let columns = ["H", "unknowns", "iterations", "L²", "order", "H¹", "order", "L∞", "order"];
        let against = match self.kind {
            ErrorKind::Exact => "the exact solution",
            ErrorKind::Nodal => "the exact nodal values",
            ErrorKind::Reference => "the reference solution",
        };
        let mut notes = vec![format!(
            "H and h are halved together, and the tolerance shrinks with H³. The legend's orders are fitted to \
                 the {FITTED_LEVELS} finest levels. A level that did not converge, or whose error is round-off, is \
                 not drawn."
        )];
        if self.levels[0].entry().name.starts_with("harmonic")
            && self.results.iter().any(|result| result.is_cut)
        {
            notes.push(
                "Where γ cuts coarse triangles, Algorithm 2 leaves an error of order ½ along it, which shows once \
                 the others are small. With mesh=conforming it has the full orders."
                    .to_owned(),
            );
        }
        Findings {
            title: format!("Refinement study of {}", self.levels[0].entry().short),
            figures: vec![Figure { title: format!("Errors against {against}"), chart }],
            tables: vec![Table::new(
                "Relative errors, and orders from one level to the next",
                &columns,
                rows,
            )],
            notes,
        }
    }
}

/// A logarithmic axis with a tick at each of these grid sizes.
pub fn size_axis(sizes: &[f64]) -> Axis {
    Axis::log_ticks("coarse cell size H", sizes.iter().map(|&size| (size, number::format_fraction(size))))
}
