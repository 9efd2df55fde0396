//! The condition number against the number of subdomains, the overlap, the subdomains' cells and the contrast.

use super::settings::{Settings, settings};
use crate::lab::laboratories::subdomains::comparison::{Axes, Comparison, Place};
use crate::lab::prelude::*;
use crate::plot::text::power_of_ten;

pub const OFFERS: [Offer; 4] = [
    Offer { name: "scaling", label: "study.scaling.label", inputs: |_| module_path!().into(), plan: scaling },
    Offer { name: "overlap", label: "study.overlap.label", inputs: |_| module_path!().into(), plan: overlap },
    Offer { name: "polylog", label: "study.polylog.label", inputs: |_| module_path!().into(), plan: polylog },
    Offer { name: "contrast", label: "study.paint.label", inputs: painted, plan: contrast },
];

const COARSE_SPACES: [(&str, &str); 5] = [
    ("study.curve.none", "coarse=none"),
    ("study.curve.nicolaides", "coarse=nicolaides"),
    ("study.curve.grid", "coarse=grid"),
    ("study.curve.geneo", "coarse=geneo"),
    ("method.bddc.short", "method=bddc"),
];

fn of_condition(
    id: &'static str,
    base: &str,
    places: Vec<Place>,
    curves: &'static [(&str, &str)],
) -> Comparison {
    let (measure, axes) = (|spectrum: &Spectrum| spectrum.condition, Axes::Logarithmic);
    Comparison {
        id,
        base: base.into(),
        places,
        curves,
        measure,
        write: |condition| decimal(condition, 3),
        axes,
    }
}

fn scaling(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let place =
        |n: u32| Place { x: n.into(), label: n.to_string(), query: format!("layout={n}x{n}&h=1/{}", 8 * n) };
    let places = [2, 3, 4, 6, 8, 12, 16].map(place).into();
    of_condition("scaling", "method=additive-schwarz&overlap=1", places, &COARSE_SPACES).plan(scenario)
}

fn overlap(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let place = |ratio: u32| Place {
        x: ratio.into(),
        label: ratio.to_string(),
        query: format!("overlap={}", 16 / ratio),
    };
    let places = [1, 2, 4, 8, 16].map(place).into();
    of_condition("overlap", "method=additive-schwarz&h=1/128", places, &COARSE_SPACES[..3]).plan(scenario)
}

fn polylog(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let place = |ratio: u32| Place {
        x: (1.0 + f64::from(ratio).ln()).powi(2),
        label: ratio.to_string(),
        query: format!("h=1/{}", 4 * ratio),
    };
    let curves = &[("method.bddc.short", "method=bddc"), ("method.feti-dp.short", "method=feti-dp")];
    let comparison = of_condition("polylog", "layout=4x4", [4, 8, 16, 32, 64].map(place).into(), curves);
    Comparison { axes: Axes::Linear, ..comparison }.plan(scenario)
}

/// A value for `paint`: two thin channels through each of up to four rows of boxes, which stop short of ∂Ω.
/// One alone would not defeat Nicolaides's constants.
pub fn channels(Settings { stated, boxes, .. }: &Settings) -> String {
    let ([width, height], rows) = (boxes.size(), boxes.counts[1]);
    let (margin, thickness) = ((width / 4).max(1), (height / 8).max(1));
    let bottoms = |row: usize| [row * height + height / 4, (row + 1) * height - height / 4 - thickness];
    let channel = |bottom: usize| {
        [margin, stated.cells - margin, bottom, bottom + thickness].map(|line| stated.length(line)).join(",")
    };
    (0..rows).step_by(rows.div_ceil(4)).flat_map(bottoms).map(channel).collect::<Vec<_>>().join(";")
}

/// The scenario's grid, boxes and painting, or channels if it has none.
fn painted(scenario: &Scenario) -> String {
    let settings @ Settings { stated, boxes, .. } = &settings(scenario);
    let bars = stated.bars.iter().map(|bar| [bar.x0, bar.x1, bar.y0, bar.y1].map(number::format).join(","));
    let paint = if stated.bars.is_empty() { channels(settings) } else { bars.collect::<Vec<_>>().join(";") };
    let ([columns, rows], cells, overlap) = (boxes.counts, stated.cells, boxes.overlap.max(1));
    format!("method=additive-schwarz&layout={columns}x{rows}&h=1/{cells}&overlap={overlap}&paint={paint}")
}

fn contrast(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let place = |power: i32| Place {
        x: 10f64.powi(power),
        label: power_of_ten(power),
        query: format!("contrast=1e{power}"),
    };
    of_condition("paint", &painted(scenario), (0..=6).map(place).collect(), &COARSE_SPACES).plan(scenario)
}
