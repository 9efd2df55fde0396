//! The keys of two subdomains.

use crate::lab::prelude::*;
use crate::lab::problems::unit_square::{Stated, cell_size};
use crate::methods::subdomains::two::{Cut, Exchange};

/// The laboratory gives the stops of the sliders that have none here.
pub const CUT: &[Key] = &[Key {
    format: Format::Fraction(Range::new(0.0, 1.0)),
    widget: Widget::Slider(&[]),
    primary: true,
    ..key("cut", "", "cut", "3/8")
}];

pub const ROBIN: &[Key] = &[Key {
    format: Format::NumberOr(Range::new(0.0, 1e12), "optimal"),
    widget: Widget::Slider(&[
        0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 15.0, 20.0, 30.0, 50.0, 100.0, 300.0, 1000.0,
    ]),
    primary: true,
    ..key("robin", "p", "robin", "optimal")
}];

pub const THETA: &[Key] = &[Key {
    format: Format::NumberOr(Range::new(1e-9, 2.0), "optimal"),
    widget: Widget::Slider(&[
        0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2,
    ]),
    primary: true,
    ..key("theta", "θ", "theta", "optimal")
}];

pub const OTHERS: &[Key] = &[
    cell_size(256.0),
    Key {
        format: Format::NumberOr(Range::whole(1.0, 255.0), "none"),
        widget: Widget::Slider(&[]),
        primary: true,
        ..key("mode", "k", "mode", "none")
    },
    tolerance("tolerance-mismatch", "1e-6"),
];

pub struct Settings {
    pub stated: Stated,
    /// The value of `cut`.
    pub place: f64,
    /// With the nearest grid line.
    pub cut: Cut,
    /// Its parameter means nothing if that `is_optimal`.
    pub exchange: Exchange,
    pub is_optimal: bool,
    pub mode: Option<usize>,
    pub solver: SolverKind,
    pub stopping: Stopping,
}

impl Settings {
    /// `None` for a method without overlap.
    pub fn overlaps(&self) -> Option<[usize; 2]> {
        let least = usize::from(self.exchange.parameter().is_none());
        let room = self.cut.at.min(self.stated.cells - self.cut.at).saturating_sub(1);
        self.exchange.theta().is_none().then_some([least, room])
    }
}

pub fn settings(of: &impl Keyed) -> Rc<Settings> {
    of.values().settings(|keys| {
        let (stated, place) = (Stated::read(keys), keys.number("cut"));
        let first = |name| keys.numbers(name).first().copied();
        let parameter = first("robin").or(first("theta"));
        let exchange = match keys.choice("algorithm") {
            "alternating" => Exchange::Alternating,
            "parallel" => Exchange::Parallel,
            "optimized" => Exchange::Robin(1.0),
            "dirichlet-neumann" => Exchange::DirichletNeumann(1.0),
            _ => Exchange::NeumannNeumann(1.0),
        };
        Settings {
            place,
            cut: Cut {
                at: (place * stated.cells as f64).round() as usize,
                overlap: first("overlap").unwrap_or(0.0) as usize,
            },
            exchange: parameter.map_or(exchange, |parameter| exchange.with(parameter)),
            is_optimal: exchange.parameter().is_some() && parameter.is_none(),
            mode: first("mode").map(|k| k as usize),
            solver: keys.solver(),
            stopping: keys.stopping(),
            stated,
        }
    })
}
