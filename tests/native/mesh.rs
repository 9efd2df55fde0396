use std::collections::BTreeSet;

use proptest::prelude::*;
use spade::{AngleLimit, ConstrainedDelaunayTriangulation, RefinementParameters, Triangulation};

use super::seeded;
use crate::linalg::eigen::random;
use crate::mesh::delaunay::delaunay;
use crate::mesh::flips::Flips;
use crate::mesh::{Domain, Frame, Lattice, Locator, Mesh, Nest, Partition, Patch, Point, Rect, point};
use crate::tests::DOMAIN;

fn uniform(cells: usize) -> Mesh {
    Mesh::structured(&[Lattice { rect: DOMAIN, cells: [cells; 2] }])
}

fn area(mesh: &Mesh) -> f64 {
    (0..mesh.triangles.len()).map(|t| mesh.triangle(t).area()).sum()
}

fn smallest_angle(mesh: &Mesh) -> f64 {
    let angles = (0..mesh.triangles.len())
        .map(|t| mesh.triangle(t).0)
        .flat_map(|[a, b, c]| [(b - a).angle(&(c - a)), (c - b).angle(&(a - b)), (a - c).angle(&(b - c))]);
    angles.fold(f64::INFINITY, f64::min).to_degrees()
}

/// Checks that the pieces tile every triangle of both grids, and lie in their parents. Returns their number.
fn check_partition(coarse: &Mesh, patch: Lattice) -> usize {
    let patch = Patch { frame: Frame::upright(patch.rect), cells: patch.cells, parent: None, level: 1 };
    let (nest, fine) = Nest::new(&Domain::Square(DOMAIN), &[patch]);
    let pieces =
        Vec::from_iter(Partition::new(coarse, &Locator::new(coarse), &fine, &nest).pieces([coarse, &fine]));
    let mut left = [coarse, &fine]
        .map(|mesh| (0..mesh.triangles.len()).map(|t| mesh.triangle(t).area()).collect::<Vec<_>>());
    for piece in &pieces {
        assert!(piece.shape.area() > 0.0);
        for (grid, (mesh, parent)) in
            [(coarse, Some(piece.coarse)), (&fine, piece.fine)].into_iter().enumerate()
        {
            let Some(parent) = parent else { continue };
            left[grid][parent] -= piece.shape.area();
            assert!(piece.shape.0.iter().all(|&p| mesh.triangle(parent).depth(p) > -1e-11));
        }
    }
    let worst = left.iter().flatten().fold(0.0, |worst: f64, area| worst.max(area.abs()));
    assert!(worst < 2e-14, "an area of {worst} is missing or counted twice");
    pieces.len()
}

fn rects() -> impl Strategy<Value = Rect> {
    (-0.95..0.4, 0.02..0.5, -0.95..0.4, 0.02..0.5)
        .prop_map(|(x, w, y, h): (f64, f64, f64, f64)| Rect::new(x, x + w, y, y + h))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_patch_is_partitioned_exactly(rect in rects(), n in 2..24usize, cells in [1..20usize, 1..20], structured: bool) {
        let coarse = if structured { uniform(n) } else { delaunay(&DOMAIN, 2.0 / n as f64, &[]) };
        check_partition(&coarse, Lattice { rect, cells });
    }

    #[test]
    fn edges_may_coincide_or_miss_by_a_hair(
        n in 6..30usize,
        ratio in 1..5usize,
        offsets in prop::array::uniform4(prop::sample::select(vec![0.0, 1e-12, -1e-12, 1e-15, -1e-15, 1e-9])),
    ) {
        let line = |i: usize, side: usize| -1.0 + 2.0 * i as f64 / n as f64 + offsets[side];
        let rect = Rect::new(line(1, 0), line(5, 1), line(2, 2), line(5, 3));
        check_partition(&uniform(n), Lattice { rect, cells: [4 * ratio, 3 * ratio] });
    }

    #[test]
    fn a_conforming_grid_is_well_shaped_and_follows_the_patch(rect in rects(), n in 4..30usize) {
        let mesh = delaunay(&DOMAIN, 2.0 / n as f64, &[Frame::upright(rect)]);
        prop_assert!((area(&mesh) - 4.0).abs() < 1e-12);
        prop_assert!(smallest_angle(&mesh) > 24.9, "{}", smallest_angle(&mesh));
        let inside = (0..mesh.triangles.len()).map(|t| mesh.triangle(t)).filter(|t| t.0.iter().all(|&p| rect.grown(1e-13).contains(p)));
        prop_assert!((inside.map(|t| t.area()).sum::<f64>() - rect.width() * rect.height()).abs() < 1e-13);
        prop_assert_eq!(mesh, delaunay(&DOMAIN, 2.0 / n as f64, &[Frame::upright(rect)]));
    }

    #[test]
    fn spade_would_neither_change_nor_refine_a_finished_grid(n in 6..30usize) {
        let mesh = delaunay(&DOMAIN, 2.0 / n as f64, &[]);
        let points = mesh.nodes.iter().map(|p| spade::Point2::new(p.x, p.y)).collect();
        let boundary = mesh.boundary();
        let mut expected = ConstrainedDelaunayTriangulation::<_>::bulk_load_cdt(points, boundary).unwrap();
        expected.refine(RefinementParameters::new().with_angle_limit(AngleLimit::from_deg(25.0)));
        let expected = expected.inner_faces().map(|face| BTreeSet::from(face.vertices().map(|corner| corner.index())));
        let actual = mesh.triangles.iter().map(|&corners| BTreeSet::from(corners));
        prop_assert_eq!(BTreeSet::from_iter(actual), BTreeSet::from_iter(expected));
    }

    #[test]
    fn flips_lead_to_the_triangulation_that_spade_makes(n in 3..16usize, seed in 0..1000u64, shake in 0.01..0.9) {
        let (mut nodes, spacing) = (uniform(n).nodes, 2.0 / n as f64);
        let is_inner = |p: &Point| p.amax() < 1.0 - spacing / 2.0;
        let (inner, mut flips) = (Vec::from_iter(nodes.iter().map(is_inner)), Flips::new(&nodes));
        for i in (0..nodes.len()).filter(|&i| inner[i]) {
            nodes[i] += point(random(seed, 2 * i), random(seed, 2 * i + 1)) * (shake * spacing);
        }
        flips.follow(&nodes);
        let points = nodes.iter().map(|p| spade::Point2::new(p.x, p.y)).collect();
        let expected = ConstrainedDelaunayTriangulation::<_>::bulk_load_cdt(points, Vec::new()).unwrap();
        let expected = expected.directed_edges().map(|edge| edge.vertices().map(|end| end.index()));
        let from_inner = |&[from, _]: &[usize; 2]| inner[from];
        prop_assert_eq!(BTreeSet::from_iter(flips.sides().filter(from_inner)), BTreeSet::from_iter(expected.filter(from_inner)));
        prop_assert!(flips.has(&[[1, 0], [1, 2]], 3) && !flips.has(&[[0, 1], [0, 2]], 3));
    }

    #[test]
    fn the_locator_finds_the_triangle_of_any_point(x in -1.0..=1.0, y in -1.0..=1.0, n in 2..20usize) {
        let mesh = delaunay(&DOMAIN, 2.0 / n as f64, &[]);
        let locator = Locator::new(&mesh);
        for p in [point(x, y), point(1.0, y), point(x, -1.0)] {
            prop_assert!(mesh.triangle(locator.locate(&mesh, p).unwrap()).depth(p) > -1e-12);
        }
        prop_assert_eq!(locator.locate(&mesh, point(1.1, y)), None);
    }
}

#[test]
fn squares_are_split_from_lower_left_to_upper_right() {
    let mesh = uniform(1);
    assert_eq!(mesh.triangle(0).0, [point(-1.0, -1.0), point(1.0, -1.0), point(1.0, 1.0)]);
    assert_eq!(mesh.edges().on_boundary.iter().filter(|&&outer| outer).count(), 4);
}

#[test]
fn nested_grids_are_their_own_intersection() {
    let patch = Lattice { rect: Rect::new(-0.2, 0.4, -0.1, 0.1), cells: [18, 6] };
    assert_eq!(check_partition(&uniform(20), patch), 2 * (20 * 20 - 6 * 2 + 18 * 6));
}

#[test]
fn the_number_of_pieces_is_linear_in_that_of_the_triangles() {
    let rect = Rect::new(-0.27, 0.27, -0.27, 0.27);
    let count = |n: usize| check_partition(&uniform(20 * n), Lattice { rect, cells: [30 * n; 2] }) as f64;
    assert!(count(4) < 17.0 * count(1));
}

#[test]
fn few_triangles_are_near_a_point_however_graded_the_mesh() {
    let mut mesh = Mesh::structured(&[Lattice { rect: DOMAIN, cells: [100; 2] }]);
    mesh.nodes.iter_mut().for_each(|p| *p *= p.amax().powi(4));
    let locator = Locator::new(&mesh);
    let mut candidates = 0;
    for (t, centre) in mesh.shapes().map(|shape| shape.centroid()).enumerate() {
        candidates += locator.near(Rect::around([centre])).count();
        assert!(locator.near(Rect::around([centre])).any(|near| near == t));
    }
    assert!(candidates < 50 * mesh.triangles.len(), "{candidates}");
}

#[test]
fn a_square_lattice_has_the_locator_that_any_mesh_has() {
    for side in [1, 2, 7, 30] {
        let mesh = uniform(side);
        let locators = [Locator::new(&mesh), Locator::of_square(DOMAIN, side)];
        for bounds in mesh.shapes().map(|shape| shape.bounds()) {
            let [general, quick] = locators.each_ref().map(|locator| Vec::from_iter(locator.near(bounds)));
            assert_eq!(general, quick);
        }
    }
}
