//! Stokes flow, in the laboratory of oscillating media.

mod field;
mod story;
pub mod studies;
mod view;

use std::f64::consts::FRAC_PI_4;

use super::media::{self, PERIOD, check_periods, coarse_space, periods};
use crate::lab::exhibit::Exhibit;
use crate::lab::laboratory::{Geometry, Laboratory};
use crate::lab::run::Run;
use crate::lab::scenario::{
    Entry, Family, Format, Key, Range, Rules, Scenario, Values, Widget, key, tolerance,
};
use crate::lab::story::{Landmark, Story};
use crate::lab::study::{Figure, Offer};
use crate::lab::verdict::Verdict;
use crate::mesh::Point;
use crate::methods::stokes::{self, CellFlows, Holes, Staggered, Stokes, Subdomains, Subspaces};
use crate::methods::{Cache, ErrorKind, MAX_UNKNOWNS};
use crate::plot::text::decimal;
use crate::plot::{Axis, Chart, Scale, Series, Stroke};
use crate::words::{say, text};
use crate::{Error, Result};

pub static FAMILY: Family = Family {
    id: "stokes",
    tab: "media",
    rules: &Lab,
    quantities: &view::QUANTITIES,
    solution: "pressure",
    matrices: &view::MATRICES,
    errors: &[(ErrorKind::Reference, "against.direct-velocity")],
    measure: Some("measure.residual"),
    traces: &[],
};

/// Cells per period. Nine subdomains of this resolution are factored.
const FINEST: f64 = 64.0;

/// Cells that must fit across a channel, and along a disc's radius.
const MIN_CELLS: f64 = 2.0;

pub const KEYS: &[Key] = &[
    Key {
        format: Format::Number(Range::new(0.001, 1.0)),
        widget: Widget::Slider(&[0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]),
        primary: true,
        ..key("holes", "φ", "holes", "0.3")
    },
    PERIOD,
    Key {
        format: Format::Number(Range::whole(2.0, FINEST)),
        widget: Widget::Slider(&[8.0, 12.0, 16.0, 24.0, 32.0]),
        primary: true,
        ..key("ratio", "ε/h", "period-cells", "16")
    },
    Key {
        widget: Widget::Select(&["corrector", "plain", "none"]),
        primary: true,
        ..key("coarse", "", "coarse-space", "corrector")
    },
    Key { widget: Widget::Select(&["periods", "vertices"]), ..key("subspaces", "", "subspaces", "periods") },
    tolerance("tolerance-residual", "1e-8"),
];

fn holes(scenario: &Values) -> Holes {
    Holes { cells: scenario.number("ratio") as usize, fraction: scenario.number("holes") }
}

fn subspaces(scenario: &Values) -> Subspaces {
    if scenario.word("subspaces") == "vertices" { Subspaces::Vertices } else { Subspaces::Periods }
}

/// The narrower of a channel and a radius, in cells.
fn resolution(holes: Holes) -> f64 {
    holes.gap().min(holes.radius())
}

pub fn build(scenario: &Values, cache: &Cache) -> Result<Box<dyn Exhibit>> {
    let inputs @ (holes, periods, subspaces) = (holes(scenario), periods(scenario), subspaces(scenario));
    let cell = cache.get("cell-flows", holes, || Ok(CellFlows::new(holes)?))?;
    let subdomains = cache
        .get("subdomain", inputs, || Ok(Subdomains::new(Staggered::walled(holes, periods), subspaces)?))?;
    let coarse = stokes::coarse_space(&cell, &subdomains.grid, coarse_space(scenario))?;
    Ok(Box::new(Stokes::new(cell, subdomains, coarse, scenario.stopping())))
}

pub static METHODS: &[Entry] = &[Entry {
    name: "stokes-schwarz",
    choices: &[("method", "stokes-schwarz")],
    family: &FAMILY,
    keys: &[KEYS],
    build,
}];

impl Rules for Lab {
    fn check(&self, scenario: &Values) -> Result<()> {
        let holes = holes(scenario);
        if holes.fraction >= FRAC_PI_4 {
            return Err(Error::at("holes", say!("refusal.touching-holes")));
        }
        if resolution(holes) < MIN_CELLS {
            let id =
                if holes.gap() < holes.radius() { "refusal.narrow-channel" } else { "refusal.small-holes" };
            let size = decimal((100.0 * resolution(holes)).floor() / 100.0, 3);
            let cause = say!(id, size, least = MIN_CELLS);
            let needed = (MIN_CELLS / resolution(holes) * holes.cells as f64).ceil();
            return Err(Error::at(
                "holes",
                if needed > FINEST { cause } else { say!("refusal.or-finer", cause, needed) },
            ));
        }
        // The Krylov method keeps its directions.
        check_periods(scenario, self.unknowns(scenario), MAX_UNKNOWNS / 2.0)
    }

    fn unknowns(&self, scenario: &Values) -> f64 {
        let cells = periods(scenario) as f64 * scenario.number("ratio");
        (3.0 * cells * cells * (1.0 - scenario.number("holes"))).round()
    }

    fn warnings(&self, scenario: &Values) -> Vec<String> {
        let is_rough = holes(scenario).gap() < 2.0 * MIN_CELLS;
        let warnings =
            [(is_rough, "warning.narrow-channel"), (scenario.word("solver") == "cg", "warning.saddle-point")];
        warnings.into_iter().filter(|(applies, _)| *applies).map(|(_, id)| say!(id)).collect()
    }

    fn hides(&self, _: &Values, key: &str) -> bool {
        key == "solver"
    }
}

pub struct Lab;

impl Laboratory for Lab {
    fn methods(&self) -> &'static [Entry] {
        METHODS
    }

    /// The slice runs along a channel.
    fn geometry(&self, scenario: &Scenario) -> Geometry {
        let periods = periods(scenario);
        Geometry { slice: Some((3 * periods / 4) as f64 / periods as f64), ..media::Lab.geometry(scenario) }
    }

    fn story(&self, scenario: &Scenario) -> Story {
        story::story(scenario)
    }

    fn landmarks(&self, scenario: &Scenario, focus: Point) -> Vec<Landmark> {
        story::landmarks(scenario, focus)
    }

    fn doubts(&self, run: &Run) -> Result<Vec<String>> {
        let scenario = &run.scenario;
        // With larger holes and subdomains of periods the rate is below 0.3.
        let has_small_holes = scenario.number("holes") <= 0.15 && scenario.word("coarse") != "none";
        Ok(Vec::from_iter(match subspaces(scenario) {
            Subspaces::Periods => {
                (has_small_holes && run.rate() > Some(0.5)).then(|| say!("warning.small-holes"))
            }
            Subspaces::Vertices => (run.rate() > Some(0.8)).then(|| say!("warning.small-subdomains")),
        }))
    }

    fn verdict(&self, run: &Run, cache: &Cache) -> Result<Verdict> {
        // The cell flows on a finer grid cost little, where the whole flow would cost much.
        let (cell, holes) = (run.method_as::<Stokes>().map(|method| &method.cell), holes(&run.scenario));
        let finer = CellFlows::new(Holes { cells: 2 * holes.cells, ..holes })?.permeability.m11;
        let change = cell.map(|cell| ("verdict.permeability", (cell.permeability.m11 / finer - 1.0).abs()));
        media::verdict::with_grid_error(run, change, cache)
    }

    fn studies(&self, _: &Scenario) -> Vec<Offer> {
        studies::OFFERS.into()
    }

    fn portrait(&self, run: &Run) -> Option<(Figure, String)> {
        let CellFlows { grid, flows, permeability, .. } = &*run.method_as::<Stokes>()?.cell;
        let (m, half_gap) = (grid.cells, grid.holes.gap() / 2.0);
        // From the middle of one disc to that of the next, on the grid line nearest to their centres.
        let steps = (0..m).map(|j| j as isize - m as isize / 2);
        let mut profile: Vec<[f64; 2]> = (steps.filter_map(|j| Some((j, grid.find(0, [m / 2, 0], [0, j])?))))
            .map(|(j, k)| [(j as f64 + 0.5) / m as f64, flows[0][k] / (m * m) as f64])
            .collect();
        profile.retain(|[y, _]| y.abs() * (m as f64) < half_gap);
        profile.extend([-0.5, -half_gap / m as f64, half_gap / m as f64, 0.5].map(|y| [y, 0.0]));
        profile.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let most = profile.iter().map(|[_, w]| *w).fold(0.0, f64::max);
        let mut chart = Chart::new(
            Axis::fixed(text("chart.cell-flow.across"), Scale::linear(-0.5, 0.5)),
            Axis::fixed(text("chart.cell-flow.axis"), Scale::linear(0.0, most).padded(0.06)),
        );
        chart.series = vec![
            Series::line(text("chart.cell-flow.profile"), 0, Stroke::Bold, profile),
            Series::line(
                text("chart.cell-flow.mean"),
                1,
                Stroke::Dashed,
                [-0.5, 0.5].map(|y| [y, permeability.m11]),
            ),
        ];
        Some((Figure { title: say!("chart.cell-flow"), chart }, say!("chart.cell-flow.note")))
    }
}
