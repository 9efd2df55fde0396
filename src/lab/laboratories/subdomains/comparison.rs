//! The form of every study here: several methods, each run at several values of one quantity.

use crate::lab::prelude::*;
use crate::lab::study::orders::fitted_order;

pub struct Place {
    /// On the horizontal axis.
    pub x: f64,
    pub label: String,
    /// Keys to add to the scenario.
    pub query: String,
}

pub struct Comparison {
    /// Its words are `study.<id>.*`.
    pub id: &'static str,
    /// The keys that all runs share.
    pub base: String,
    pub places: Vec<Place>,
    /// The id of each curve's name, and its keys.
    pub curves: &'static [(&'static str, &'static str)],
    pub measure: fn(&Spectrum) -> Option<f64>,
    pub write: fn(f64) -> String,
    pub axes: Axes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axes {
    Linear,
    Logarithmic,
    /// Logarithmic, with each curve's slope over its last three points in the legend.
    Slopes,
}

struct Measurement {
    value: Option<f64>,
    count: Option<f64>,
    cell: Cell,
}

impl Comparison {
    pub fn plan(self, scenario: &Scenario) -> Result<Box<dyn Study>> {
        let runs = self.places.iter().flat_map(|place| self.curves.iter().map(move |curve| (place, curve.1)));
        let read =
            |(place, keys): (&Place, &str)| scenario.other(&format!("{}&{}&{keys}", self.base, place.query));
        let (scenarios, measure) = (runs.map(read).collect::<Result<Vec<_>>>()?, self.measure);
        // How many iterations a method needs is what these studies are about, so only the set-up can rule one out.
        if !scenarios.iter().all(|scenario| scenario.estimate().setup.is_within(SIDE_RUN)) {
            return Err(Error::new(say!("fault.study.too-slow")));
        }
        let measure = move |run: &Run, _: &_| {
            let count = run.has_converged().then(|| run.iterations() as f64);
            Ok(Measurement { value: measure(&run.method.spectrum()?), count, cell: Cell::iterations(run) })
        };
        Ok(sweep(scenarios, measure, move |_, results| self.findings(results)))
    }

    fn words(&self, part: &str) -> &'static str {
        text(&format!("study.{}.{part}", self.id))
    }

    fn findings(&self, results: &[Measurement]) -> Findings {
        let (name, iterations) = (self.words("y"), text("study.iterations"));
        let written = |result: &Measurement| Cell::plain(result.value.map_or("–".into(), self.write));
        Findings {
            title: self.words("title").into(),
            figures: vec![
                self.figure(
                    self.words("figure"),
                    name,
                    self.axes,
                    results.iter().map(|result| result.value).collect(),
                ),
                self.figure(
                    text("study.counts"),
                    iterations,
                    if self.axes == Axes::Linear { Axes::Linear } else { Axes::Logarithmic },
                    results.iter().map(|result| result.count).collect(),
                ),
            ],
            tables: vec![
                self.table(self.words("figure"), results.iter().map(written).collect()),
                self.table(text("study.counts"), results.iter().map(|result| result.cell.clone()).collect()),
            ],
            notes: ["lead", "reading"].map(|part| self.words(part).into()).into(),
        }
    }

    fn figure(&self, title: &str, name: &str, axes: Axes, values: Vec<Option<f64>>) -> Figure {
        let mut chart = if axes == Axes::Linear {
            Chart::new(Axis::linear(self.words("x")), Axis::linear(name))
        } else {
            let ticks = self.places.iter().map(|place| (place.x, place.label.clone()));
            Chart::new(Axis::log_ticks(self.words("x"), ticks), Axis::log(name))
        };
        for (i, &(name, _)) in self.curves.iter().enumerate() {
            let own = self.places.iter().zip(values.iter().skip(i).step_by(self.curves.len()));
            let points: Vec<[f64; 2]> = own.filter_map(|(place, value)| Some([place.x, (*value)?])).collect();
            let label = match fitted_order(&points[points.len().saturating_sub(3)..]) {
                Some(order) if axes == Axes::Slopes => {
                    say!("study.orders.legend", name = text(name), order = format!("{:.2}", order.abs()))
                }
                _ => text(name).into(),
            };
            chart.series.push(Series::line(label, i, Stroke::CYCLE[i % 3], points).with_markers());
        }
        Figure { title: title.into(), chart }
    }

    fn table(&self, caption: &str, cells: Vec<Cell>) -> Table {
        let columns: Vec<&str> =
            [self.words("column")].into_iter().chain(self.curves.iter().map(|curve| text(curve.0))).collect();
        let mut done = cells.chunks(self.curves.len());
        let row = |place: &Place| [&[Cell::plain(&place.label)], done.next().unwrap_or_default()].concat();
        Table::new(caption, &columns, self.places.iter().map(row))
    }
}
