//! Meshes as people save them, and the names of their sides. The energies are scikit-fem's, for −Δu = 1.

use super::{assert_near, report};
use crate::Scenario;
use crate::mesh::MeshFile;

const OVERLAPPING: &str = include_str!("../data/meshes/overlapping-squares.msh");
const BY_CASE: &str = include_str!("../data/meshes/names-by-case.msh");
const SAVE_ALL: &str = include_str!("../data/meshes/save-all-2.2.msh");
const PARTITIONED: &str = include_str!("../data/meshes/partitioned-4.1.msh");
const HEADING_IN_A_NAME: &str = include_str!("../data/meshes/heading-in-a-name.msh");

fn with_free_sides(mesh: &str, neumann: &str) -> String {
    serde_json::json!({ "method": "patch", "meshFile": mesh, "neumann": neumann }).to_string()
}

fn refusal(mesh: &str, neumann: &str) -> String {
    with_free_sides(mesh, neumann).parse::<Scenario>().unwrap_err().to_string()
}

#[test]
fn surfaces_that_overlap_by_a_thin_strip_are_warned_of_in_the_link_too() {
    let from_file = report(&with_free_sides(OVERLAPPING, "none"));
    for warnings in [&from_file.warnings, &report(&from_file.scenario).warnings] {
        assert!(warnings.iter().any(|warning| warning.contains("overlap near")), "{warnings:?}");
    }
    for touching in
        [include_str!("../data/meshes/unmerged-halves.msh"), include_str!("../data/meshes/slit.msh")]
    {
        assert_eq!(MeshFile::parse(touching).unwrap().notices, [""; 0]);
    }
}

#[test]
fn names_that_differ_only_in_case_are_different_sides() {
    let energy = |names| report(&with_free_sides(BY_CASE, names)).energy;
    assert_near(energy("Wall"), 0.110_544_2, 1e-6, "Wall");
    assert_near(energy("wall"), 0.639_490_9, 1e-6, "wall");
    assert_eq!(energy("Wall,wall"), energy("1,2"));
    assert_eq!(energy("OUTLET"), energy("outlet"));
    assert!(refusal(BY_CASE, "WALL").contains("Wall, wall"));
}

#[test]
fn groups_that_gmsh_dropped_are_reported_with_the_remedy() {
    let warnings = report(&with_free_sides(SAVE_ALL, "3")).warnings;
    assert!(warnings.iter().any(|warning| warning.contains("without Mesh.SaveAll")), "{warnings:?}");
    assert!(refusal(SAVE_ALL, "outlet").contains("without Mesh.SaveAll"));
}

#[test]
fn a_partitioned_mesh_keeps_its_groups() {
    let solved = report(&with_free_sides(PARTITIONED, "outlet"));
    assert_near(solved.energy, 0.110_544_2, 1e-6, "outlet");
    assert_eq!(solved.warnings, [""; 0]);
}

#[test]
fn a_heading_within_a_name_is_no_heading() {
    assert_near(report(&with_free_sides(HEADING_IN_A_NAME, "none")).energy, 1.0 / 36.0, 1e-12, "energy");
}

#[test]
fn labels_survive_for_elements_of_every_order() {
    let gmsh_types =
        [(1, 2), (8, 9), (26, 21), (27, 23), (28, 25), (62, 42), (63, 43), (64, 44), (65, 45), (66, 46)];
    for (order, (line, triangle)) in (1..).zip(gmsh_types) {
        // Only the corners are read, so the further nodes may all be the same.
        let (on_line, on_triangle) = (" 4".repeat(order - 1), " 4".repeat((order + 1) * (order + 2) / 2 - 3));
        let gmsh = format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 .2 .2 0\n$EndNodes\n\
             $Elements\n2\n1 {line} 2 7 1 1 2{on_line}\n2 {triangle} 2 9 1 1 2 3{on_triangle}\n$EndElements\n"
        );
        let suffix = if order > 1 { format!("P{order}") } else { String::new() };
        let medit = format!(
            "MeshVersionFormatted 2\nDimension 2\nVertices\n4\n0 0 0\n1 0 0\n0 1 0\n.2 .2 0\n\
             Edges{suffix}\n1\n1 2{on_line} 7\nTriangles{suffix}\n1\n1 2 3{on_triangle} 9\nEnd\n"
        );
        for text in [gmsh, medit] {
            let outline = MeshFile::parse(&text).unwrap().outline;
            let edges = Vec::from_iter(
                outline.named("7").iter().flat_map(|wall| &wall.edges).map(|&e| outline.edges[e]),
            );
            assert!(matches!(edges[..], [[a, b]] if a.y == 0.0 && b.y == 0.0), "{text}");
        }
    }
}
