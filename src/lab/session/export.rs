//! Fields and matrices in the formats of other programs.

use std::fmt::Display;

use crate::fem::field::Field;
use crate::lab::Solution;
use crate::lab::view::arrays::Entries;
use crate::linalg::Matrix;
use crate::mesh::Rect;

/// A field as an unstructured grid of triangles in VTK's XML format.
pub fn vtu(field: &dyn Field, domain: &Rect, name: &str) -> String {
    let Solution { x, y, triangles, values, .. } = Solution::sampled(field, domain);
    let (points, corners) = (x.into_iter().zip(y).flat_map(|(x, y)| [x, y, 0.0]), triangles.as_flattened());
    let (count, triangles) = (values.len(), triangles.len());
    let name: String = name.replace('-', "_");
    let arrays = [
        array(r#"type="Float64" NumberOfComponents="3""#, points),
        array(r#"type="Int32" Name="connectivity""#, corners),
        array(r#"type="Int32" Name="offsets""#, (1..=triangles).map(|i| 3 * i)),
        array(r#"type="UInt8" Name="types""#, (0..triangles).map(|_| 5)),
        array(&format!(r#"type="Float64" Name="{name}""#), values),
    ];
    let [points, corners, offsets, types, values] = arrays;
    format!(
        r#"<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">
<UnstructuredGrid><Piece NumberOfPoints="{count}" NumberOfCells="{triangles}">
<Points>{points}</Points>
<Cells>{corners}{offsets}{types}</Cells>
<PointData Scalars="{name}">{values}</PointData>
</Piece></UnstructuredGrid>
</VTKFile>
"#
    )
}

fn array(attributes: &str, numbers: impl IntoIterator<Item = impl Display>) -> String {
    let mut text = format!("\n<DataArray {attributes} format=\"ascii\">");
    for (i, number) in numbers.into_iter().enumerate() {
        text += &format!("{}{number}", if i % 6 == 0 { '\n' } else { ' ' });
    }
    text + "\n</DataArray>\n"
}

pub fn matrix_market(matrix @ Entries { real, .. }: &Entries, comment: &str) -> String {
    let mut text = format!("{} {}\n", header("coordinate", matrix, comment), real.nnz());
    let entries = real.triplet_iter().zip(written_values(matrix));
    text.extend(entries.map(|((i, j, _), value)| format!("{} {} {value}", i + 1, j + 1)));
    text
}

/// A matrix of which every entry is stored. Readers of this form return a dense array.
pub fn dense_matrix_market(matrix @ Entries { real, imaginary }: &Entries, comment: &str) -> String {
    let by_columns = Entries { real: real.transpose(), imaginary: imaginary.as_ref().map(Matrix::transpose) };
    format!("{}\n{}", header("array", matrix, comment), String::from_iter(written_values(&by_columns)))
}

/// The start of a Matrix Market file, up to its numbers of rows and columns.
fn header(layout: &str, Entries { real, imaginary }: &Entries, comment: &str) -> String {
    let (field, rows, columns) =
        (if imaginary.is_some() { "complex" } else { "real" }, real.nrows(), real.ncols());
    format!("%%MatrixMarket matrix {layout} {field} general\n% {comment}\n{rows} {columns}")
}

/// The stored values row by row, each with the end of its line.
fn written_values(Entries { real, imaginary }: &Entries) -> impl Iterator<Item = String> {
    real.values().iter().enumerate().map(move |(k, value)| match imaginary {
        Some(imaginary) => format!("{value:e} {:e}\n", imaginary.values()[k]),
        None => format!("{value:e}\n"),
    })
}
