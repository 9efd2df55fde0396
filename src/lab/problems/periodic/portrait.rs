//! Pictures of a medium and of its effective tensor.

use std::f64::consts::TAU;

use crate::lab::prelude::*;
use crate::methods::periodic::UnitCell;
use crate::plot::Tile;
use crate::problem::Tensor;

/// The edges of every medium fall on those of this many tiles.
const TILES: Quads = Quads(24);

/// A relative error of A⁰ above this gets a warning.
const TRUSTED: f64 = 0.1;

/// The conductivity, averaged over directions, with a line on what it comes to from afar.
pub fn one_period(cell: &UnitCell) -> (Figure, String) {
    let medium = cell.medium;
    let tile = |cell| {
        let value = Some(medium.at(TILES.place(cell, Point::repeat(0.5))).trace() / 2.0);
        Tile { value, colour: None, ..Tile::coloured(TILES.rect(Block::of_cell(cell, 1)), 0) }
    };
    let axis = |label| Axis::fixed(label, Scale::linear(0.0, 1.0));
    let mut chart = Chart::new(axis("x/ε"), axis("y/ε"));
    chart.tiles = TILES.cells().map(tile).collect();
    let values = || chart.tiles.iter().filter_map(|tile| tile.value);
    chart.colours = Some(Scale::log(values().fold(f64::MAX, f64::min), values().fold(0.0, f64::max)));
    chart.square = true;

    let (effective, mean) = (written(cell.tensor), decimal(cell.bounds[1].trace() / 2.0, 3));
    let note = match doubt(cell) {
        Ok(None) if is_isotropic(cell.tensor) => say!("chart.period.isotropic", effective, mean),
        Ok(None) => say!("chart.period.anisotropic", effective),
        _ => say!("chart.period.doubtful", effective),
    };
    (Figure { title: say!("chart.period"), chart, note: None }, note)
}

fn is_isotropic(tensor: Tensor) -> bool {
    let eigenvalues = tensor.symmetric_eigenvalues();
    decimal(eigenvalues.min(), 3) == decimal(eigenvalues.max(), 3)
}

/// A tensor by its eigenvalues.
fn written(tensor: Tensor) -> String {
    let eigenvalues = tensor.symmetric_eigenvalues();
    let [least, most] = [eigenvalues.min(), eigenvalues.max()].map(|x| decimal(x, 3));
    if least == most { least } else { say!("chart.period.range", least, most) }
}

/// Whether a period's grid follows the medium's jumps, and gives about the right A⁰.
pub fn resolves(cell: &UnitCell) -> Result<bool> {
    Ok(cell.grid.0.is_multiple_of(cell.medium.pattern.grain()) && cell.error()? <= TRUSTED)
}

/// A warning, if the computed A⁰ is or may be far from the true one.
pub fn doubt(cell: &UnitCell) -> Result<Option<String>> {
    let computed = written(cell.tensor);
    Ok(match cell.medium.exact_tensor() {
        _ if cell.error()? <= TRUSTED => None,
        Some(exact) => Some(say!("warning.wrong-tensor", computed, exact = written(exact))),
        None => Some(say!("warning.doubtful-tensor", computed, lower = written(cell.lower()?))),
    })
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
    Figure { title: say!("chart.tensor"), chart, note: None }
}
