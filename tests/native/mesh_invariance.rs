//! The numbers of a mesh's nodes, its orientation, its unit of length and its format change nothing.

use base64::Engine;
use proptest::prelude::*;

use super::mesh_file::{every_format, solved};
use super::{assert_near, report, seeded};
use crate::mesh::delaunay::delaunay;
use crate::mesh::{Mesh, Point, point};
use crate::tests::DOMAIN;

#[test]
fn a_plate_in_millimetres_is_solved_in_millimetres() {
    assert_near(solved("2000-mm.msh", "").0, 2000f64.powi(4) / 36.0, 1e-13, "energy");
}

#[test]
fn a_tiny_solution_has_relative_errors_too() {
    let [usual, tiny] = ["1", "1e-15"]
        .map(|f| report(&format!("method=patch&H=1/4&ratio=2&f={f}")).errors.reference.unwrap());
    assert_near(tiny.l2, usual.l2, 1e-9, "L²");
    assert_near(tiny.h1, usual.h1, 1e-9, "H¹");
}

/// A run with f = 1 on the image of a mesh and of one patch. `place` must keep the axes' directions.
fn query(mesh: &Mesh, place: impl Fn(Point) -> Point, format: usize, method: &str) -> String {
    let mesh = Mesh { nodes: mesh.nodes.iter().map(|&p| place(p)).collect(), ..mesh.clone() };
    let file = base64::prelude::BASE64_STANDARD.encode(every_format(&mesh).swap_remove(format));
    let patch = crate::mesh::Rect::around([point(-0.37, -0.21), point(0.43, 0.52)].map(place));
    let (x0, x1, y0, y1) = (patch.x0, patch.x1, patch.y0, patch.y1);
    format!("method={method}&cells=7&tol=1e-20&patch={x0},{x1},{y0},{y1}&meshFile=base64:{file}")
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_energy_survives_renumbering_reflection_scaling_and_a_change_of_format(
        order in Just((0..delaunay(&DOMAIN, 0.4, &[]).nodes.len()).collect::<Vec<_>>()).prop_shuffle(),
        exponent in -11.0..8.0f64,
        distance in prop::sample::select(vec![0.0, 3.0, 5e3]),
        format in 0..8usize,
        method in prop::sample::select(vec!["patch&patch=none", "patch-cg", "harmonic-cg", "p3-m2", "p2-m2", "p1-m1"]),
    ) {
        let (mesh, unit) = (delaunay(&DOMAIN, 0.4, &[]), 10f64.powf(exponent));
        let mut renumbered = mesh.clone();
        order.iter().enumerate().for_each(|(old, &new)| renumbered.nodes[new] = mesh.nodes[old]);
        renumbered.triangles = mesh.triangles.iter().rev().map(|corners| corners.map(|node| order[node])).collect();
        // A patch's cells have their diagonals along x = y, so that is the mirror.
        let place = |p: Point| (p.yx() + point(distance, -distance)) * unit;
        let (method, extra) = method.split_once('&').unwrap_or((method, ""));
        let [before, after] = [query(&mesh, |p| p, 0, method), query(&renumbered, place, format, method)]
            .map(|query| report(&format!("{query}&{extra}")));
        prop_assert!((after.energy / unit.powi(4) / before.energy - 1.0).abs() < 1e-8, "{} {}", after.energy / unit.powi(4), before.energy);
        prop_assert_eq!((after.converged, after.nesting), (before.converged, before.nesting));
        let [before, after] = [before, after].map(|report| report.errors.reference.unwrap().h1);
        prop_assert!((after / before - 1.0).abs() < 1e-6, "{} {}", after, before);
    }
}
