//! Fields and matrices in the formats of other programs.

use std::collections::HashMap;
use std::fmt::Display;

use crate::fem::field::Field;
use crate::linalg::Matrix;
use crate::mesh::Rect;
use crate::plot::facets::{Extent, facets};

/// A field as an unstructured grid of triangles in VTK's XML format.
///
/// A curved field is sampled on subdivided cells. Where it jumps, a point is written once for each side.
pub fn vtu(field: &dyn Field, domain: &Rect, name: &str) -> String {
    let (mut points, mut values, mut corners) = (Vec::new(), Vec::new(), Vec::new());
    let (mut numbers, size) = (HashMap::new(), Extent::roughly(field, domain).size().max(f64::MIN_POSITIVE));
    facets(field, domain, domain.width() / 256.0, |_, vertices| {
        for (p, value) in vertices {
            let key =
                [p.x / domain.unit(), p.y / domain.unit(), value / size].map(|x| (x * 1e11).round() as i128);
            corners.push(*numbers.entry(key).or_insert_with(|| {
                points.extend([p.x, p.y, 0.0]);
                values.push(value);
                values.len() - 1
            }));
        }
    });
    let (count, triangles) = (values.len(), corners.len() / 3);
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

pub fn matrix_market(matrix: &Matrix, comment: &str) -> String {
    let (rows, columns, entries) = (matrix.nrows(), matrix.ncols(), matrix.nnz());
    let mut text =
        format!("%%MatrixMarket matrix coordinate real general\n% {comment}\n{rows} {columns} {entries}\n");
    text.extend(matrix.triplet_iter().map(|(i, j, value)| format!("{} {} {value:e}\n", i + 1, j + 1)));
    text
}
