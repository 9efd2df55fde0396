//! A mesh file's own partitions and surfaces.

use proptest::prelude::*;

use super::mesh_file::Writer;
use super::seeded;
use crate::mesh::{Lattice, Mesh, MeshFile, Rect};

/// Four triangles round the centre of a square, in the compact form.
const SQUARE: &str = "0,0,2,0,2,2,0,2,1,1;0,1,4,1,2,4,2,3,4,3,0,4";
/// The same nodes and triangles, counted from 1.
const NODES: [[f64; 3]; 5] = [[0.0; 3], [2.0, 0.0, 0.0], [2.0, 2.0, 0.0], [0.0, 2.0, 0.0], [1.0, 1.0, 0.0]];
const TRIANGLES: [[usize; 3]; 4] = [[1, 2, 5], [2, 3, 5], [3, 4, 5], [4, 1, 5]];

/// A file's regions, once they are known to have no gaps and to survive the compact form.
#[track_caller]
fn regions(bytes: impl AsRef<[u8]>) -> Vec<usize> {
    let file = MeshFile::read(bytes.as_ref()).unwrap();
    let copy = MeshFile::parse(&file.write()).unwrap();
    assert_eq!((&copy, copy.regions()), (&file, file.regions()));
    let (regions, count) = file.regions();
    assert!(
        regions.iter().all(|&region| region < count) && (0..count).all(|region| regions.contains(&region))
    );
    regions.to_vec()
}

/// Each element is its type, its tags with their count, and its nodes.
fn gmsh_2(elements: &[String]) -> String {
    let nodes: String =
        (1..).zip(NODES).map(|(number, [x, y, z])| format!("{number} {x} {y} {z}\n")).collect();
    let lines: String =
        (1..).zip(elements).map(|(number, element)| format!("{number} {element}\n")).collect();
    let count = elements.len();
    format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n{nodes}$EndNodes\n$Elements\n{count}\n{lines}$EndElements\n"
    )
}

fn tagged(tags: [&str; 4]) -> Vec<String> {
    tags.iter().zip(TRIANGLES).map(|(tags, [a, b, c])| format!("2 {tags} {a} {b} {c}")).collect()
}

/// Each triangle is a surface of its own, in these physical groups and perhaps in a partition.
fn gmsh_4(groups: [&[usize]; 4], partitions: Option<[usize; 4]>, big_endian: Option<bool>) -> Vec<u8> {
    let mut file = Writer { bytes: Vec::new(), big_endian };
    file.line(&format!("$MeshFormat\n4.1 {} 8", u8::from(big_endian.is_some())));
    file.whole(4, if big_endian.is_some() { &[1] } else { &[] });
    file.line(if partitions.is_some() {
        "\n$EndMeshFormat\n$PartitionedEntities"
    } else {
        "\n$EndMeshFormat\n$Entities"
    });
    file.whole(8, if partitions.is_some() { &[9, 0, 0, 0, 4, 0] } else { &[0, 0, 4, 0] });
    for (surface, own) in groups.into_iter().enumerate() {
        file.whole(4, &[surface + 1]);
        if let Some(partitions) = partitions {
            file.whole(4, &[2, 1]);
            file.whole(8, &[1]);
            file.whole(4, &[partitions[surface]]);
        }
        [NODES[0], NODES[2]].into_iter().for_each(|corner| file.real(corner));
        file.whole(8, &[own.len()]);
        file.whole(4, own);
        file.whole(8, &[0]);
    }
    file.line("\n$Nodes");
    file.whole(8, &[1, 5, 1, 5]);
    file.whole(4, &[2, 1, 0]);
    file.whole(8, &[5, 1, 2, 3, 4, 5]);
    NODES.into_iter().for_each(|node| file.real(node));
    file.line("\n$EndNodes\n$Elements");
    file.whole(8, &[4, 4, 1, 4]);
    for (surface, [a, b, c]) in (1..).zip(TRIANGLES) {
        file.whole(4, &[2, surface, 2]);
        file.whole(8, &[1, surface, a, b, c]);
    }
    file.bytes
}

#[test]
fn gmsh_2_prefers_partitions_to_groups_and_groups_to_surfaces() {
    for (tags, expected) in [
        (["4 1 1 1 7", "5 1 2 2 3 -7", "4 2 3 1 3", "4 2 4 1 7"], [1, 0, 0, 1]),
        (["3 1 1 2", "3 1 1 2", "3 1 1 1", "3 1 1 2"], [1, 1, 0, 1]),
        (["2 9 1", "2 9 2", "2 4 3", "3 4 4 0"], [1, 1, 0, 0]),
        (["2 9 30", "2 9 10", "2 9 10", "2 9 20"], [2, 0, 0, 1]),
        (["0"; 4], [0; 4]),
    ] {
        assert_eq!(regions(gmsh_2(&tagged(tags))), expected, "{tags:?}");
    }
}

#[test]
fn gmsh_4_does_the_same_in_text_and_in_binary() {
    for order in [None, Some(false), Some(true)] {
        assert_eq!(regions(gmsh_4([&[9], &[9], &[4], &[4]], Some([7, 3, 3, 7]), order)), [1, 0, 0, 1]);
        assert_eq!(regions(gmsh_4([&[9], &[9], &[4], &[4]], None, order)), [1, 1, 0, 0]);
        assert_eq!(regions(gmsh_4([&[1], &[1], &[5, 1], &[1, 5]], None, order)), [0, 0, 1, 1]);
        assert_eq!(regions(gmsh_4([&[9]; 4], None, order)), [0, 1, 2, 3]);
    }
    let partitioned = regions(include_str!("../data/meshes/partitioned-4.1.msh"));
    assert_eq!(partitioned, [[1; 11], [0; 11]].concat());
}

#[test]
fn a_repeated_element_is_in_all_its_groups() {
    let mut elements = tagged(["2 1 1", "2 1 2", "2 1 3", "2 1 4"]);
    elements.extend(tagged(["2 5 1", "2 5 2", "", ""]).into_iter().take(2));
    elements.push("1 2 8 8 1 2".into());
    assert_eq!(regions(gmsh_2(&elements)), [1, 1, 0, 0]);
}

#[test]
fn both_halves_of_a_quadrilateral_keep_its_region() {
    assert_eq!(
        regions(gmsh_2(&["3 2 6 1 1 2 3 5", "2 2 2 1 3 4 5", "2 2 6 1 4 1 5"].map(String::from))),
        [1, 1, 0, 1]
    );
}

#[test]
fn freefem_and_medit_have_labels() {
    let nodes = "0 0 1\n2 0 1\n2 2 1\n0 2 1\n";
    assert_eq!(regions(format!("4 2 0\n{nodes}1 2 3 8\n1 3 4 -2\n")), [1, 0]);
    for triangles in ["Triangles\n2\n1 2 3 8\n1 3 4 0", "TrianglesP2\n2\n1 2 3 1 1 1 8\n1 3 4 2 2 2 0"] {
        let medit = format!("MeshVersionFormatted 2\nDimension 2\nVertices\n4\n{nodes}{triangles}\nEnd\n");
        assert_eq!(regions(medit), [1, 0]);
    }
}

#[test]
fn one_region_leaves_the_compact_form_as_it_was() {
    for text in [SQUARE.to_owned(), format!("{SQUARE};3,regions,0,1")] {
        let file = MeshFile::parse(&text).unwrap();
        assert_eq!((file.write(), file.regions()), (text.clone(), (&[0; 4][..], 1)));
        assert_eq!(MeshFile::parse(&format!("{text};regions,5,4")).unwrap(), file);
        assert_ne!(MeshFile::parse(&format!("{text};regions,0,1,1,3")).unwrap(), file);
    }
}

#[test]
fn runs_that_do_not_fit_the_triangles_are_refused() {
    for runs in ["", "0,3", "0,2,1,3", "0,4,1", "0,-4", "a,4", "0,4000000000"] {
        assert!(MeshFile::parse(&format!("{SQUARE};regions,{runs}")).is_err(), "{runs}");
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn regions_follow_the_triangles_across_a_joined_seam(
        rows in [1..6usize, 1..6usize],
        labels in prop::collection::vec(0..4usize, 40),
    ) {
        let half = |side: usize| {
            Lattice { rect: Rect::new(side as f64, side as f64 + 1.0, 0.0, 1.0), cells: [2, rows[side]] }
        };
        let mesh = Mesh::structured(&[half(0), half(1)]);
        let places = Vec::from_iter(mesh.nodes.iter().flatten().map(f64::to_string)).join(",");
        let corners = Vec::from_iter(mesh.triangles.iter().flatten().map(usize::to_string)).join(",");
        let runs: String = labels[..mesh.triangles.len()].iter().map(|label| format!(",{label},1")).collect();
        let open = MeshFile::parse(&format!("{places};{corners};regions{runs}")).unwrap();
        let joined = open.joined().unwrap().as_ref().unwrap();
        for (shape, &region) in joined.mesh.shapes().zip(joined.regions().0) {
            let origin = mesh.shapes().position(|old| old.depth(shape.centroid()) > 0.0).unwrap();
            prop_assert_eq!(region, open.regions().0[origin]);
        }
        let copy = MeshFile::parse(&joined.write()).unwrap();
        prop_assert_eq!(copy.regions(), joined.regions());
    }
}
