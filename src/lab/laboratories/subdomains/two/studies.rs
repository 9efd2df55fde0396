//! The rates of the methods on two subdomains as the grid is refined.

use crate::lab::laboratories::subdomains::comparison::{Axes, Comparison, Place};
use crate::lab::prelude::*;

pub const OFFERS: [Offer; 1] =
    [Offer { name: "rates", label: "study.rates.label", inputs: |_| module_path!().into(), plan: rates }];

fn rates(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let place = |n: u32| Place { x: 1.0 / f64::from(n), label: format!("1/{n}"), query: format!("h=1/{n}") };
    let comparison = Comparison {
        id: "rates",
        base: "cut=3/8".into(),
        places: [8, 16, 32, 64, 128].map(place).into(),
        curves: &[
            ("study.rates.alternating", "method=alternating-schwarz&overlap=1"),
            ("study.rates.parallel", "method=parallel-schwarz&overlap=1"),
            ("study.rates.robin", "method=optimized-schwarz&overlap=0"),
            ("study.rates.robin-overlap", "method=optimized-schwarz&overlap=1"),
            ("method.dirichlet-neumann.short", "method=dirichlet-neumann"),
            ("method.neumann-neumann.short", "method=neumann-neumann"),
        ],
        measure: |spectrum| spectrum.radius.map(|radius| -radius.log10()),
        write: |digits| decimal(digits, 3),
        axes: Axes::Slopes,
    };
    comparison.plan(scenario)
}
