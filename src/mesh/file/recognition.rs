//! Tells a mesh file's format from how it begins.

/// How much of a file's beginning is examined. Comments before the first data may take this much.
const HEAD: usize = 16_384;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FileFormat {
    Gmsh,
    FreeFem,
    Medit,
    /// A format that is not read: its name, and the id of the words on how to convert it.
    Foreign(&'static str, &'static str),
}

const MESHIO: &str = "fault.mesh.convert.meshio";
const GMSH: &str = "fault.mesh.convert.gmsh";
const EXPORT: &str = "fault.mesh.convert.export";
const UNPACK: &str = "fault.mesh.convert.unpack";

/// The first bytes of binary formats.
const SIGNATURES: [(&[u8], &str, &str); 8] = [
    (b"\x89HDF", "HDF5 (MED, Exodus, CGNS)", MESHIO),
    (b"CDF\x01", "Exodus", MESHIO),
    (b"CDF\x02", "Exodus", MESHIO),
    (b"\x01\0\0\0", "Medit (.meshb)", MESHIO),
    (b"\0\0\0\x01", "Medit (.meshb)", MESHIO),
    (b"MATLAB ", "MATLAB", EXPORT),
    (b"\x1f\x8b", "gzip", UNPACK),
    (b"PK\x03\x04", "zip", UNPACK),
];

/// The openings of text formats. One of these, in lower case, begins the first line or the first that is no comment.
const OPENINGS: [(&[&str], &str, &str); 19] = [
    (&["# vtk datafile"], "VTK", MESHIO),
    (&["<vtkfile"], "VTU", MESHIO),
    (&["<xdmf"], "XDMF", MESHIO),
    (&["<dolfin"], "DOLFIN XML", MESHIO),
    (&["*heading", "*node", "*part", "*preprint"], "Abaqus", MESHIO),
    (&["(0 ", "(1 ", "(2 "], "ANSYS", "fault.mesh.convert.ansys"),
    (&["begin bulk", "grid ", "grid*", "grid,", "cend", "sol "], "Nastran", MESHIO),
    (&["solid"], "STL", MESHIO),
    (&["v ", "mtllib "], "OBJ", MESHIO),
    (&["off\n"], "OFF", MESHIO),
    (&["ply\n"], "PLY", MESHIO),
    (&["ndime="], "SU2", MESHIO),
    (&["mesh3d\n"], "Netgen", MESHIO),
    (&["title =", "title=", "variables"], "Tecplot", MESHIO),
    (&["-1\n"], "UNV", GMSH),
    (&["$nod\n"], "Gmsh 1", GMSH),
    (&["point(", "setfactory(", "lc =", "lc="], "Gmsh (.geo)", "fault.mesh.convert.geometry"),
    (&["mfem mesh"], "MFEM", EXPORT),
    (&["# created by comsol"], "COMSOL", EXPORT),
];

/// The format of a file that is not text in any encoding.
pub fn of_binary(bytes: &[u8]) -> Option<FileFormat> {
    // Binary STL has no signature, but 84 bytes of header that end in the number of triangles, and 50 bytes for each.
    let triangles =
        bytes.get(80..).and_then(<[u8]>::first_chunk).map(|&count| u64::from(u32::from_le_bytes(count)));
    let is_stl = triangles.is_some_and(|count| bytes.len() as u64 == 84 + 50 * count);
    let signed = SIGNATURES.iter().find(|(signature, ..)| bytes.starts_with(signature));
    signed
        .map(|&(_, name, advice)| FileFormat::Foreign(name, advice))
        .or(is_stl.then_some(FileFormat::Foreign("STL", MESHIO)))
}

/// The format of a file that begins as text in UTF-8.
pub fn of_text(bytes: &[u8]) -> Option<FileFormat> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD)]).to_lowercase();
    let lines = || head.lines().map(str::trim).filter(|line| !line.is_empty());
    if lines().any(|line| line.starts_with("$meshformat")) && lines().next()?.starts_with('$') {
        return Some(FileFormat::Gmsh);
    }
    let is_comment =
        |line: &&str| ["#", "$", "//", "%", "**", "<!"].iter().any(|mark| line.starts_with(mark));
    // An XML declaration may share its line with the first tag.
    let undeclared = lines().map(|line| line.split_once("?>").map_or(line, |(_, rest)| rest.trim()));
    let data = undeclared.filter(|line| !line.is_empty()).find(|line| !is_comment(line)).unwrap_or_default();
    let starts = [lines().next()?, data].map(|line| format!("{line}\n"));
    let opens = |opening: &&str| starts.iter().any(|start| start.starts_with(opening));
    let numbers = data.split_whitespace().map(|word| word.parse::<u64>().ok()).collect::<Option<Vec<_>>>();
    match (OPENINGS.iter().find(|format| format.0.iter().any(opens)), numbers.as_deref()) {
        _ if ["meshversionformatted", "dimension"].iter().any(opens) => Some(FileFormat::Medit),
        (Some(&(_, name, advice)), _) => Some(FileFormat::Foreign(name, advice)),
        (_, Some([_, 2 | 3, _, 0 | 1])) => Some(FileFormat::Foreign("Triangle / TetGen", EXPORT)),
        (_, Some([_, ..])) if starts[0] == starts[1] => Some(FileFormat::FreeFem),
        // A Gmsh file that has lost its beginning is told what it lacks.
        _ => ["$nodes", "$physicalnames", "$comments"].iter().any(opens).then_some(FileFormat::Gmsh),
    }
}
