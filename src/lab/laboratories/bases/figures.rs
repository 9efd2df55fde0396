//! The solutions along a line, and the decay of a corrector.

use nalgebra::Vector4;

use super::settings::SLICE;
use super::view::{QUANTITIES, SOLUTIONS};
use crate::lab::prelude::*;
use crate::lab::session::scales::{available, slice};
use crate::methods::bases::{Kind, Multiscale};
use crate::plot::slice::SliceLine;

/// A corrector's share that is smaller than this is round-off.
const ROUND_OFF: f64 = 1e-13;

pub fn figures(run: &Run) -> Result<Vec<(&'static str, Figure)>> {
    let fields = available(run, run.last(), &SOLUTIONS, Point::zeros())?;
    let cut = SliceLine { window: UNIT_SQUARE, vertical: false, at: SLICE };
    let mut chart =
        slice(run.scenario.entry().family, &fields, &QUANTITIES[0], &cut, Scale::linear(0.0, 1.0));
    chart.y = Axis::linear("");
    let line = ("line", Figure { title: say!("chart.line", y = SLICE), chart });
    let method =
        run.method_as::<Multiscale>().filter(|method| matches!(method.basis.layout.kind, Kind::Lod { .. }));
    let decay = method.map(|method| ("decay", decay_figure(&[(say!("chart.decay.curve"), decay(method))])));
    Ok([line].into_iter().chain(decay).collect())
}

/// For the node nearest the centre, the energy norm of Φ − φ on each ring of coarse cells, over that of φ.
/// Ring 0 is the support of φ.
pub fn decay(method: &Multiscale) -> Vec<[f64; 2]> {
    let layout = method.basis.layout;
    let node = [layout.coarse.0 / 2; 2];
    let energy = |cell, values: [f64; 4]| {
        (method.fine.element(cell) * Vector4::from(values)).dot(&Vector4::from(values))
    };
    let (mut hat, mut rings) = (0.0, vec![0.0; layout.reach() + 1]);
    for cell in layout.refined(layout.support(node)).cells() {
        let is_within = |ring: &usize| {
            Block::around_node(node, 1).widened(*ring).contains(cell.map(|i| i / layout.ratio))
        };
        rings[(0..layout.reach()).find(is_within).unwrap_or(layout.reach())] +=
            energy(cell, method.corrector(node, cell));
        hat += energy(cell, method.basis.hat_values(node, cell));
    }
    let shares = rings.into_iter().enumerate().map(|(ring, energy)| [ring as f64, (energy / hat).sqrt()]);
    shares.filter(|point| point[1] > ROUND_OFF).collect()
}

pub fn decay_figure(curves: &[(String, Vec<[f64; 2]>)]) -> Figure {
    let mut chart = Chart::new(Axis::counting(text("chart.decay.x")), Axis::log(text("chart.decay.y")));
    for (i, (label, points)) in curves.iter().enumerate() {
        chart.series.push(Series::line(label, i, Stroke::CYCLE[i % 3], points.clone()).with_markers());
    }
    chart.note = (!curves.is_empty() && curves.iter().all(|curve| curve.1.is_empty()))
        .then(|| say!("chart.decay.none"));
    Figure { title: say!("chart.decay"), chart }
}
