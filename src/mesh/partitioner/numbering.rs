//! Numbers the parts in reading order from the lower left, so that neighbours lie close together in the matrix.

use crate::linalg::sort_by_number;
use crate::mesh::{Mesh, Point};

/// For each triangle, its part's new number. A row starts with the lowest part that is left, and holds all whose
/// centroids lie higher by less than half of that part's size.
pub fn row_by_row(mesh: &Mesh, owners: &[usize], parts: usize) -> Vec<usize> {
    let (mut areas, mut moments) = (vec![0.0; parts], vec![Point::zeros(); parts]);
    for (shape, &part) in mesh.shapes().zip(owners) {
        areas[part] += shape.area();
        moments[part] += shape.centroid() * shape.area();
    }
    let centroid = |part: usize| moments[part] / areas[part];
    let mut order = Vec::from_iter(0..parts);
    sort_by_number(&mut order, |&part| centroid(part).y);
    let mut rest = &mut order[..];
    while let [lowest, higher @ ..] = &*rest {
        let top = centroid(*lowest).y + areas[*lowest].sqrt() / 2.0;
        let length = 1 + higher.partition_point(|&part| centroid(part).y < top);
        let (row, above) = rest.split_at_mut(length);
        sort_by_number(row, |&part| centroid(part).x);
        rest = above;
    }
    let mut numbers = vec![0; parts];
    order.iter().enumerate().for_each(|(number, &part)| numbers[part] = number);
    owners.iter().map(|&part| numbers[part]).collect()
}
