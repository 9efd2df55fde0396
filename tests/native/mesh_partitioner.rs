//! The automatic partition: its balance, its cut, the shape of its parts and their order.

use proptest::prelude::*;

use super::seeded;
use crate::mesh::delaunay::delaunay;
use crate::mesh::{Lattice, Mesh, MeshFile, Rect, graph_partition};

/// A grid of unit cells.
fn grid(nx: usize, ny: usize) -> Mesh {
    Mesh::structured(&[Lattice { rect: Rect::new(0.0, nx as f64, 0.0, ny as f64), cells: [nx, ny] }])
}

/// The pairs of triangles that share an edge.
fn neighbours(mesh: &Mesh) -> Vec<[usize; 2]> {
    let edges = mesh.edges();
    let mut triangles = vec![Vec::new(); edges.ends.len()];
    for (triangle, sides) in edges.of_triangle.iter().enumerate() {
        sides.iter().for_each(|&edge| triangles[edge].push(triangle));
    }
    triangles.into_iter().filter_map(|both| both.try_into().ok()).collect()
}

fn cut(mesh: &Mesh, owners: &[usize]) -> usize {
    neighbours(mesh).iter().filter(|&&[a, b]| owners[a] != owners[b]).count()
}

/// The number of connected pieces of all parts together.
fn pieces(mesh: &Mesh, owners: &[usize]) -> usize {
    let mut links = Vec::from_iter(0..owners.len());
    for pair in neighbours(mesh).into_iter().filter(|&[a, b]| owners[a] == owners[b]) {
        let root = |t| std::iter::successors(Some(t), |&t| (links[t] != t).then(|| links[t])).last().unwrap();
        let [a, b] = pair.map(root);
        links[a.max(b)] = a.min(b);
    }
    (0..links.len()).filter(|&t| links[t] == t).count()
}

/// The partition, once it is known to be balanced and to have no needless empty part.
#[track_caller]
fn balanced(mesh: &Mesh, parts: usize) -> Vec<usize> {
    let (owners, total) = (graph_partition(mesh, parts), mesh.triangles.len());
    assert_eq!(owners.len(), total);
    let mut sizes = vec![0; parts];
    owners.iter().for_each(|&part| sizes[part] += 1);
    let most = (105 * total / (100 * parts)).max(total.div_ceil(parts));
    assert!(sizes.iter().all(|&size| size <= most), "{sizes:?}");
    assert!(!sizes[..parts.min(total)].contains(&0), "{sizes:?}");
    owners
}

/// The cuts are those of pymetis 2025.2.2 with its default options, on the same dual graphs.
#[test]
fn parts_are_connected_and_cut_little_more_than_by_metis() {
    let l_shape = grid(32, 32).retaining(|shape| shape.centroid().x > 16.0 || shape.centroid().y > 16.0);
    let cases = [
        (grid(32, 32), vec![(2, 34), (16, 210), (256, 1227)]),
        (grid(220, 60), vec![(7, 376), (64, 1689)]),
        (grid(512, 8), vec![(3, 16), (64, 522)]),
        (l_shape, vec![(2, 18), (27, 254)]),
    ];
    for (mesh, cuts) in cases {
        for (parts, by_metis) in cuts {
            let owners = balanced(&mesh, parts);
            assert_eq!(pieces(&mesh, &owners), parts);
            let own = cut(&mesh, &owners);
            assert!(4 * own <= 5 * by_metis, "{parts} parts: {own} edges against {by_metis}");
        }
    }
}

#[test]
fn a_structured_grid_is_not_cut_into_slanted_stripes() {
    let mesh = grid(64, 16);
    let owners = balanced(&mesh, 4);
    // The two halves of a cell follow each other.
    let split_cells = owners.chunks(2).filter(|halves| halves[0] != halves[1]).count();
    assert!(split_cells <= 4 && cut(&mesh, &owners) <= 52, "{split_cells} diagonals");
}

#[test]
fn bodies_of_equal_size_are_not_cut() {
    let mesh = grid(27, 6).retaining(|shape| shape.centroid().x % 7.0 < 6.0);
    for parts in [2, 4] {
        assert_eq!(cut(&mesh, &balanced(&mesh, parts)), 0);
    }
    assert_eq!(pieces(&mesh, &balanced(&mesh, 12)), 12);
}

#[test]
fn parts_are_numbered_row_by_row_from_the_lower_left() {
    let islands = grid(14, 9).retaining(|shape| shape.centroid().iter().all(|x| x % 5.0 < 4.0));
    let mut reversed = islands.clone();
    reversed.triangles.reverse();
    for mesh in [islands, reversed] {
        for (centre, part) in mesh.shapes().map(|shape| shape.centroid()).zip(balanced(&mesh, 6)) {
            assert_eq!(part, centre.x as usize / 5 + 3 * (centre.y as usize / 5));
        }
    }
}

#[test]
fn one_part_no_triangles_and_too_many_parts_are_taken() {
    assert_eq!(graph_partition(&grid(2, 1), 1), [0; 4]);
    assert_eq!(graph_partition(&Mesh::default(), 3), [0; 0]);
    balanced(&grid(2, 1), 256);
}

#[test]
fn a_refined_mesh_with_a_hole_has_connected_parts() {
    let mesh = MeshFile::parse(include_str!("../data/meshes/hole-4.1.msh")).unwrap().mesh.subdivided(6);
    for parts in [2, 5, 40] {
        assert_eq!(pieces(&mesh, &balanced(&mesh, parts)), parts);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_mesh_with_any_triangles_missing_is_balanced(
        (nx, ny) in (1..16usize, 1..16usize),
        chances in prop::collection::vec(0.0..1.0f64, 450),
        missing in 0.0..0.7f64,
        parts in prop_oneof![2..12usize, 2..=256usize],
    ) {
        let (mut mesh, mut chances) = (grid(nx, ny), chances.into_iter());
        mesh.triangles.retain(|_| chances.next().unwrap() >= missing);
        prop_assert_eq!(balanced(&mesh, parts), graph_partition(&mesh, parts));
    }

    #[test]
    fn an_unstructured_grid_has_connected_parts(width in 1.0..4.0f64, spacing in 0.06..0.15f64, parts in 2..20usize) {
        let mesh = delaunay(&Rect::new(0.0, width, 0.0, 1.0), spacing, &[]);
        prop_assert_eq!(pieces(&mesh, &balanced(&mesh, parts)), parts);
    }
}
