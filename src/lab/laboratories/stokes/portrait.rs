//! The flow through one period's channel, beside its mean.

use crate::lab::prelude::*;
use crate::linalg::sort_by_number;
use crate::methods::stokes::CellFlows;

pub fn channel(CellFlows { grid, flows, permeability, .. }: &CellFlows) -> (Figure, String) {
    let (m, half_gap) = (grid.cells, grid.holes.gap() / 2.0);
    // From the middle of one disc to that of the next, on the grid line nearest to their centres.
    let steps = (0..m).map(|j| j as isize - m as isize / 2);
    let mut profile: Vec<[f64; 2]> = (steps.filter_map(|j| Some((j, grid.find(0, [m / 2, 0], [0, j])?))))
        .map(|(j, k)| [(j as f64 + 0.5) / m as f64, flows[0][k] / (m * m) as f64])
        .collect();
    profile.retain(|[y, _]| y.abs() * (m as f64) < half_gap);
    profile.extend([-0.5, -half_gap / m as f64, half_gap / m as f64, 0.5].map(|y| [y, 0.0]));
    sort_by_number(&mut profile, |point| point[0]);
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
    (Figure { title: say!("chart.cell-flow"), chart }, say!("chart.cell-flow.note"))
}
