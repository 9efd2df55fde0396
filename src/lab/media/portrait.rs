//! Pictures of a medium and of its effective tensor.

use std::f64::consts::TAU;

use crate::fem::quads::Quads;
use crate::lab::study::Figure;
use crate::mesh::{Point, Rect, point};
use crate::methods::schwarz::UnitCell;
use crate::plot::text::decimal;
use crate::plot::{Axis, Chart, Scale, Series, Stroke, Tile};
use crate::problem::{Medium, Tensor};
use crate::words::{say, text};

/// The edges of every medium fall on those of this many tiles.
const TILES: Quads = Quads(24);

/// The conductivity, averaged over directions, with a line on what it comes to from afar.
pub fn one_period(medium: Medium, cell: &UnitCell) -> (Figure, String) {
    let tile = |index: usize| {
        let place = |t: f64| TILES.place([index % TILES.0, index / TILES.0], Point::repeat(t));
        let value = Some(medium.at(place(0.5)).trace() / 2.0);
        Tile {
            rect: Rect::around([0.0, 1.0].map(place)),
            value,
            colour: None,
            label: String::new(),
            edit: None,
        }
    };
    let axis = |label| Axis::fixed(label, Scale::linear(0.0, 1.0));
    let mut chart = Chart::new(axis("x/ε"), axis("y/ε"));
    chart.tiles = (0..TILES.0 * TILES.0).map(tile).collect();
    let values = || chart.tiles.iter().filter_map(|tile| tile.value);
    chart.colours = Some(Scale::log(values().fold(f64::MAX, f64::min), values().fold(0.0, f64::max)));
    chart.square = true;

    let (middle, mean) = (cell.tensor.trace() / 2.0, decimal(cell.bounds[1].trace() / 2.0, 3));
    let spread = ((cell.tensor.m11 - cell.tensor.m22) / 2.0).hypot(cell.tensor.m12);
    let [least, most] = [middle - spread, middle + spread].map(|x| decimal(x, 3));
    let note = if least == most {
        say!("chart.period.isotropic", effective = least, mean)
    } else {
        say!("chart.period.anisotropic", least, most)
    };
    (Figure { title: say!("chart.period"), chart }, note)
}

/// A⁰ and its bounds, each as the image of the unit circle under its square root. Those ellipses nest as the tensors do.
pub fn ellipses(cell: &UnitCell) -> Figure {
    let tensors = [
        (text("chart.tensor.arithmetic"), cell.bounds[1]),
        (text("chart.tensor.effective"), cell.tensor),
        (text("chart.tensor.harmonic"), cell.bounds[0]),
    ];
    let reach = 1.08 * tensors.iter().map(|(_, a)| a.m11.max(a.m22).sqrt()).fold(0.0, f64::max);
    let axis = |label| Axis::fixed(label, Scale::linear(-reach, reach));
    let mut chart = Chart::new(axis(text("chart.tensor.axis")), axis(""));
    chart.square = true;
    for (i, (label, a)) in tensors.into_iter().enumerate() {
        let root = (a + Tensor::identity() * a.determinant().sqrt())
            / (a.trace() + 2.0 * a.determinant().sqrt()).sqrt();
        let outline = (0..=96)
            .map(|k| f64::from(k) * TAU / 96.0)
            .map(|angle| (root * point(angle.cos(), angle.sin())).into());
        let (colour, stroke) = [(1, Stroke::Dashed), (0, Stroke::Bold), (2, Stroke::Dotted)][i % 3];
        chart.series.push(Series::line(label, colour, stroke, outline));
    }
    Figure { title: say!("chart.tensor"), chart }
}
