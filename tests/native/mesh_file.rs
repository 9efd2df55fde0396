use base64::prelude::{BASE64_STANDARD, Engine};
use proptest::prelude::*;

use super::{assert_near, report, seeded};
use crate::mesh::delaunay::delaunay;
use crate::mesh::{CoarseGrid, Domain, Mesh, MeshFile};
use crate::tests::DOMAIN;

const FRAME: &str = include_str!("../data/meshes/frame.msh");

/// Writes numbers as text, or in binary in either byte order.
pub struct Writer {
    pub bytes: Vec<u8>,
    pub big_endian: Option<bool>,
}

impl Writer {
    pub fn line(&mut self, text: &str) {
        self.bytes.extend(text.bytes().chain([b'\n']));
    }

    fn number(&mut self, text: String, mut little: Vec<u8>) {
        if self.big_endian == Some(true) {
            little.reverse();
        }
        self.bytes.extend(if self.big_endian.is_none() { (text + " ").into_bytes() } else { little });
    }

    pub fn whole(&mut self, width: usize, numbers: &[usize]) {
        numbers.iter().for_each(|&n| self.number(n.to_string(), (n as u64).to_le_bytes()[..width].to_vec()));
    }

    pub fn real(&mut self, numbers: [f64; 3]) {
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

fn medit(mesh: &Mesh) -> String {
    let lines: Vec<String> = freefem(mesh).lines().skip(1).map(|line| format!("{line}\n")).collect();
    let (nodes, triangles) = lines.split_at(mesh.nodes.len());
    let [nodes, triangles] = [nodes, triangles].map(|lines| format!("{}\n{}", lines.len(), lines.concat()));
    format!(
        "# Triangles\nMeshVersionFormatted 0\nDimension\n2\nIdentifier\n\"Some Vertices\"\nVertices\n{nodes}Edges 1\n1 2 0\nTriangles\n{triangles}End\n"
    )
}

pub fn every_format(mesh: &Mesh) -> Vec<Vec<u8>> {
    let variants = ["2.2", "4.1"]
        .into_iter()
        .flat_map(|version| [None, Some(false), Some(true)].map(|order| gmsh(mesh, version, order)));
    variants.chain([freefem(mesh), medit(mesh)].map(String::into_bytes)).collect()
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
fn a_number_is_read_whole_however_long() {
    let file = MeshFile::parse(&format!("0,1e-300,1.{}e1,0,0,10;0,1,2", "0".repeat(80))).unwrap();
    assert_eq!((file.mesh.nodes[0].y, file.mesh.nodes[1].x), (1e-300, 10.0));
    assert_eq!(MeshFile::parse(&file.write()).unwrap(), file);
}

#[test]
fn holes_orientation_unused_nodes_and_quadrilaterals_are_dealt_with() {
    let file = MeshFile::parse(FRAME).unwrap();
    assert_eq!((file.mesh.nodes.len(), file.outline.edges.len(), file.notices.len()), (16, 16, 1));
    assert!(file.mesh.shapes().all(|shape| shape.area() == 0.5) && file.mesh.triangles.len() == 16);
}

/// The energy on a mesh of `tests/data/meshes`, and the warnings.
pub fn solved(name: &str, keys: &str) -> (f64, String) {
    let file = std::fs::read(format!("{}/tests/data/meshes/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let report = report(&format!("method=patch&{keys}&meshFile=base64:{}", BASE64_STANDARD.encode(file)));
    (report.energy, report.warnings.join(" "))
}

#[test]
fn files_of_other_writers_are_read() {
    let by_gmsh =
        ["binary-parametric-2.2.msh", "order-2-parametric-4.1.msh", "order-2.mesh", "order-6-binary-4.1.msh"];
    for name in ["version-2.200000.msh", "parametric-2.2.msh", "medit.mesh", "xz-plane.msh"]
        .into_iter()
        .chain(by_gmsh)
    {
        let (energy, warnings) = solved(name, "");
        assert_near(energy, 1.0 / 36.0, 1e-13, name);
        assert_eq!(warnings.contains("lies in the xz-plane"), name == "xz-plane.msh");
    }
}

#[test]
fn elements_of_any_order_are_reduced_to_their_corners() {
    let nodes = "$MeshFormat\n2.2 0 8\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1.0D+00 0\n$Elements\n2\n";
    // A line and a face of order 6, complete or not, of order 10, and of order 3.
    for (line, on_line, face, on_face, triangles) in
        [(62, 7, 42, 28, 1), (62, 7, 57, 24, 2), (66, 11, 51, 121, 2), (26, 4, 36, 16, 2)]
    {
        let text = format!(
            "{nodes}1 {line} 0 {}\n2 {face} 0 1 2 3 {}",
            "1 ".repeat(on_line),
            "4 ".repeat(on_face - 3)
        );
        let file = MeshFile::parse(&text).unwrap();
        assert_eq!(file.mesh.triangles.len(), triangles);
        assert!(file.notices.concat().contains("reduced to their corners"));
    }
}

#[test]
fn a_format_that_is_not_read_is_named_with_a_way_to_convert_it() {
    let stl = [&[b'#'; 80][..], &[1, 0, 0, 0], &[0; 50]].concat();
    let cases: [(&[u8], &str, &str); 11] = [
        (b"# vtk DataFile Version 5.1\nmesh\nBINARY\n\xff\x00", "VTK", "meshio convert"),
        (b"<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\">", "VTU", "meshio convert"),
        (b"<?xml version=\"1.0\"?><Xdmf Version=\"3.0\">", "XDMF", "meshio convert"),
        (b"** A plate\r\n*Heading\r\n*NODE\r\n", "Abaqus", "meshio convert"),
        (b"(1 \"meshio 5.3.5\")\n(2 3)\n(3010 (1 1 5 1 3)(\n\x00\xf0\x3f", "ANSYS", "gmsh22"),
        (b"$ A comment\nBEGIN BULK\n", "Nastran", "meshio convert"),
        (b"# A plate\nv 0 0 0\n", "OBJ", "meshio convert"),
        (b"\x01\0\0\0\x03\0\0\0", "Medit (.meshb)", "meshio convert"),
        (&stl, "STL", "meshio convert"),
        (b"// A plate\nPoint(1) = {0, 0, 0};\n", "Gmsh (.geo)", "gmsh FILE -2"),
        (b"\x1f\x8b\x08", "gzip", "Unpack"),
    ];
    for (bytes, name, advice) in cases {
        let cause = MeshFile::read(bytes).unwrap_err();
        assert!(
            MeshFile::is_mesh(bytes)
                && cause.contains(&format!("in {name} format"))
                && cause.contains(advice),
            "{cause}"
        );
    }
    assert!(!MeshFile::is_mesh(b"# A lesson\n\nSome words.\n") && !MeshFile::is_mesh(b"$$\nx\n$$\n"));
}

#[test]
fn the_way_a_file_was_saved_does_not_matter() {
    for text in [FRAME.to_owned(), freefem(&delaunay(&DOMAIN, 1.0, &[])), medit(&delaunay(&DOMAIN, 1.0, &[]))]
    {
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
        format in 0..8usize,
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

#[test]
fn only_a_file_with_even_triangles_is_ordered_by_dissection() {
    let grid = |text: &str| CoarseGrid::plain(Domain::File(MeshFile::parse(text).unwrap().into()), [0.1; 2]);
    assert!(grid("0,0,1,0,1,1,0,1,0.4,0.5;0,1,4,1,2,4,2,3,4,3,0,4").is_quasi_uniform());
    assert!(!grid("0,0,9,0,9,1,0,1;0,1,2,0,2,3").is_quasi_uniform());
}
