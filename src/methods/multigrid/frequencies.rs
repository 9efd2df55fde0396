//! Functions on a structured grid as sums of the waves sin(jπx/W) sin(kπy/H), over a bounding box of width W and height H.
//!
//! A wave is rough if the grid with twice the cell size cannot hold it: j or k is at least half the number of cells.

use std::f64::consts::PI;
use std::rc::Rc;

use nalgebra::DMatrix;

use crate::Result;
use crate::iteration::{Cycle, CycleKind, Level, Multigrid, Smoother, error_propagator};
use crate::linalg::solvers::sine::SineTransform;
use crate::linalg::{Operator, SolverKind, Vector};
use crate::methods::subdomains::{LinkedMesh, Model, Piece};

/// The whole coordinates of a node of a structured mesh.
fn place(mesh: &LinkedMesh, node: usize) -> [usize; 2] {
    let offset = (mesh.mesh.nodes[node] - mesh.bounds.corners()[0]) / mesh.spacing;
    [offset.x, offset.y].map(|x| x.round() as usize)
}

/// The size of a function's waves, by their frequency. The frequency of a wave is the larger of j/W and k/H, and each size
/// is the root mean square of the coefficients with that frequency. The values on the bounding box count as zero.
pub fn amplitudes(mesh: &LinkedMesh, [across, up]: [usize; 2], function: &Piece) -> Vec<[f64; 2]> {
    if across.min(up) < 2 {
        return Vec::new();
    }
    let mut values = DMatrix::zeros(across - 1, up - 1);
    for (&node, &value) in function.region.nodes.iter().zip(&function.values) {
        let [i, j] = place(mesh, node);
        values.get_mut((i.wrapping_sub(1), j.wrapping_sub(1))).into_iter().for_each(|entry| *entry = value);
    }
    SineTransform::new(up).apply(values.as_mut_slice(), across - 1);
    let mut values = values.transpose();
    SineTransform::new(across).apply(values.as_mut_slice(), up - 1);
    // Frequencies are grouped by those of the shorter side.
    let (groups, scale) = (across.min(up), 4.0 / (across * up) as f64);
    let mut squares = vec![Vec::new(); groups];
    for (index, coefficient) in values.iter().enumerate() {
        let (j, k) = (index / (up - 1) + 1, index % (up - 1) + 1);
        squares[(j * groups / across).max(k * groups / up)].push((scale * coefficient).powi(2));
    }
    let shorter = groups as f64 * mesh.spacing;
    let mean = |squares: &[f64]| squares.iter().sum::<f64>() / squares.len().max(1) as f64;
    (1..groups).map(|group| [group as f64 / shorter, mean(&squares[group]).sqrt()]).collect()
}

/// The largest share of a rough wave that a sweep of Jacobi's method leaves, for the five-point Laplacian as h → 0.
///
/// The sweep multiplies the wave with the angles α and β by 1 − ω (1 − (cos α + cos β)/2). Among the rough waves that
/// factor is most extreme at (π/2, 0) and at (π, π).
pub fn jacobi_smoothing_factor(omega: f64) -> f64 {
    (1.0 - omega / 2.0).abs().max((1.0 - 2.0 * omega).abs())
}

/// The same share, measured with the model's own matrix on those two waves of its grid.
pub fn measured_smoothing_factor(model: &Model, cells: [usize; 2], omega: f64) -> Result<f64> {
    let alone = vec![Level::new((*model.operator).clone(), Default::default(), Vec::new())];
    let cycle = Cycle { kind: CycleKind::None, smoother: Smoother::Jacobi(omega), sweeps: [1, 0] };
    let sweep = Multigrid::new(Rc::new(alone), 0, cycle, SolverKind::Direct)?;
    let share_left = |numbers: [usize; 2]| {
        let along = |axis: usize, at: usize| (PI * (numbers[axis] * at) as f64 / cells[axis] as f64).sin();
        let value = |node| {
            place(&model.mesh, node).into_iter().enumerate().map(|(axis, at)| along(axis, at)).product()
        };
        let wave = Vector::from_vec(model.free_nodes().map(value).collect());
        Ok::<_, crate::Error>(error_propagator(&model.operator, &sweep).apply(&wave)?.norm() / wave.norm())
    };
    Ok(share_left([cells[0].div_ceil(2), 1])?.max(share_left(cells.map(|count| count - 1))?))
}
