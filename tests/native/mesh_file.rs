use proptest::prelude::*;

use super::{assert_near, report, seeded};
use crate::lab::patches::DOMAIN;
use crate::mesh::{Mesh, MeshFile, delaunay::delaunay};

const FRAME: &str = include_str!("../data/frame.msh");

/// Writes numbers as text, or in binary in either byte order.
struct Writer {
    bytes: Vec<u8>,
    big_endian: Option<bool>,
}

impl Writer {
    fn line(&mut self, text: &str) {
        self.bytes.extend(text.bytes().chain([b'\n']));
    }

    fn number(&mut self, text: String, mut little: Vec<u8>) {
        if self.big_endian == Some(true) {
            little.reverse();
        }
        self.bytes.extend(if self.big_endian.is_none() { (text + " ").into_bytes() } else { little });
    }

    fn whole(&mut self, width: usize, numbers: &[usize]) {
        numbers.iter().for_each(|&n| self.number(n.to_string(), (n as u64).to_le_bytes()[..width].to_vec()));
    }

    fn real(&mut self, numbers: [f64; 3]) {
        numbers.iter().for_each(|x| self.number(x.to_string(), x.to_le_bytes().to_vec()));
    }
}

/// With gaps in the numbering.
fn gmsh(mesh: &Mesh, version: &str, big_endian: Option<bool>) -> Vec<u8> {
    let (mut file, nodes, triangles) =
        (Writer { bytes: Vec::new(), big_endian }, mesh.nodes.len(), mesh.triangles.len());
    let tag = |node: usize| 3 * node + 5;
    file.line(&format!("$MeshFormat\n{version} {} 8", u8::from(big_endian.is_some())));
    file.whole(4, if big_endian.is_some() { &[1] } else { &[] });
    file.line("\n$EndMeshFormat\n$PhysicalNames\n1\n2 1 \"a plate\"\n$EndPhysicalNames\n$Nodes");
    if version == "2.2" {
        file.line(&nodes.to_string());
        for (node, p) in mesh.nodes.iter().enumerate() {
            file.whole(4, &[tag(node)]);
            file.real([p.x, p.y, 0.0]);
        }
        file.line(&format!("\n$EndNodes\n$Elements\n{triangles}"));
        file.whole(4, &[2, triangles, 1][..if big_endian.is_some() { 3 } else { 0 }]);
        for (t, corners) in mesh.triangles.iter().enumerate() {
            file.whole(
                4,
                &[&[t + 1, 2, 1][..if big_endian.is_some() { 1 } else { 3 }], &[7], &corners.map(tag)]
                    .concat(),
            );
        }
    } else {
        let open = |file: &mut Writer, kind, count| {
            file.whole(8, &[1, count, 1, tag(count)]);
            file.whole(4, &[2, 1, kind]);
            file.whole(8, &[count]);
        };
        open(&mut file, 0, nodes);
        file.whole(8, &(0..nodes).map(tag).collect::<Vec<_>>());
        mesh.nodes.iter().for_each(|p| file.real([p.x, p.y, 0.0]));
        file.line("\n$EndNodes\n$Elements");
        open(&mut file, 2, triangles);
        mesh.triangles
            .iter()
            .enumerate()
            .for_each(|(t, corners)| file.whole(8, &[&[t + 1][..], &corners.map(tag)].concat()));
    }
    file.line("\n$EndElements");
    file.bytes
}

fn freefem(mesh: &Mesh) -> String {
    let nodes = mesh.nodes.iter().map(|p| format!("{} {} 0\n", p.x, p.y));
    let triangles = mesh.triangles.iter().map(|[a, b, c]| format!("{} {} {} 0\n", a + 1, b + 1, c + 1));
    [format!("{} {} 0\n", mesh.nodes.len(), mesh.triangles.len())]
        .into_iter()
        .chain(nodes)
        .chain(triangles)
        .collect()
}

fn every_format(mesh: &Mesh) -> Vec<Vec<u8>> {
    let variants = ["2.2", "4.1"]
        .into_iter()
        .flat_map(|version| [None, Some(false), Some(true)].map(|order| gmsh(mesh, version, order)));
    variants.chain([freefem(mesh).into_bytes()]).collect()
}

#[test]
fn every_format_gives_the_same_mesh() {
    let mesh = delaunay(&DOMAIN, 0.5, &[]);
    for bytes in every_format(&mesh) {
        let file = MeshFile::read(&bytes).unwrap();
        assert_eq!(file.mesh, mesh);
        assert_eq!(MeshFile::parse(&file.write()).unwrap(), file);
    }
}

#[test]
fn holes_orientation_unused_nodes_and_quadrilaterals_are_dealt_with() {
    let file = MeshFile::parse(FRAME).unwrap();
    assert_eq!((file.mesh.nodes.len(), file.boundary.len(), file.notices.len()), (16, 16, 1));
    assert!(file.mesh.shapes().all(|shape| shape.area() == 0.5) && file.mesh.triangles.len() == 16);
}

#[test]
fn the_way_a_file_was_saved_does_not_matter() {
    for text in [FRAME.to_owned(), freefem(&delaunay(&DOMAIN, 1.0, &[]))] {
        let windows = format!("\u{feff}\r\n{}", text.replace('\n', " \r\n\r\n"));
        let utf16 = |unit: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
        for bytes in [
            windows.clone().into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            text.replace('\n', "\r").into_bytes(),
        ] {
            assert_eq!(MeshFile::read(&bytes).unwrap(), MeshFile::parse(&text).unwrap());
        }
    }
}

#[test]
fn a_bad_file_says_where_and_why() {
    let cases = [
        (FRAME.replace("13 1 0 0", "13 one 0 0"), "line 7: “one” stands where a coordinate should be"),
        (FRAME.replace("13 1 0 0", "13 nan 0 0"), "line 7: a coordinate is not finite"),
        (FRAME.replace("13 1 0 0", "13 0 0 0"), "element 3 is degenerate"),
        (FRAME.replace("13 1 0 0", "13 1 0 1"), "three-dimensional"),
        (FRAME.replace("3 3 2 1 1", "3 4 2 1 1"), "three-dimensional"),
        (FRAME.replace("13 1 0 0", "14 1 0 0"), "node 13, which the file does not list"),
        (FRAME.replace("13 1 0 0", "13 2.5 0 0"), "folded"),
        (FRAME.replace("2.2 0", "4.0 0"), "save it as 2.2 or 4.1"),
        (FRAME.replace("$Elements", "$Elefants"), "no $Elements section"),
        ("99999999999 1 0\n".to_owned(), "which the file cannot hold"),
        ("hello\n".to_owned(), "does not begin like a mesh"),
    ];
    for (text, words) in cases {
        assert!(MeshFile::parse(&text).unwrap_err().contains(words), "{words}: {:?}", MeshFile::parse(&text));
    }
}

#[test]
fn a_file_is_solved_on_as_it_is_or_subdivided() {
    // One inner node with the five-point stencil: u = h²/4 there, and a(u, u) = 4u².
    let square =
        "meshFile=0,0,.5,0,1,0,0,.5,.5,.5,1,.5,0,1,.5,1,1,1;0,1,4,0,4,3,1,2,5,1,5,4,3,4,7,3,7,6,4,5,8,4,8,7";
    assert_near(report(square).energy, 1.0 / 64.0, 1e-13, "as it is");
    for (method, patch) in
        [("p3-m1", "0.31,0.62,0.2,0.77"), ("harmonic", "0.31,0.62,0.2,0.77"), ("patch-cg", "0,0.4,0.2,0.6")]
    {
        assert_near(
            report(&format!("{square}&method={method}&H=1/32&patch={patch}")).energy,
            0.035_144_25,
            5e-3,
            method,
        );
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_damaged_file_gives_a_message_or_a_mesh_that_solves(
        format in 0..7usize,
        damage in prop::collection::vec((any::<prop::sample::Index>(), 0..4u8, prop::sample::select(b"\0\xff 0129-.e\n$".to_vec())), 1..4),
    ) {
        let mut bytes = every_format(&delaunay(&DOMAIN, 0.7, &[])).swap_remove(format);
        for (place, kind, byte) in damage {
            let at = place.index(bytes.len());
            match kind {
                0 => bytes.truncate(at + 1),
                1 => bytes.insert(at, byte),
                _ => bytes[at] = byte,
            }
        }
        if let Ok(file) = MeshFile::read(&bytes) {
            prop_assert!(report(&format!("meshFile={}", file.write())).energy.is_finite(), "not finite");
        }
    }
}
