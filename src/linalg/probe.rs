//! The matrix of an operator whose pattern is known, from a few of its products.

use super::{Matrix, Operator, Result, Vector, from_entries};

/// Builds the matrix. `pattern` gives the rows of a column's entries. Columns of one colour must have no row in common,
/// so that one product gives all of them.
pub fn probe<R: Iterator<Item = usize>>(
    operator: &dyn Operator,
    colours: &[usize],
    pattern: impl Fn(usize) -> R,
) -> Result<Matrix> {
    let (len, mut entries) = (operator.size(), Vec::new());
    let mut palette = colours.to_vec();
    palette.sort_unstable();
    palette.dedup();
    for colour in &palette {
        let product =
            operator.apply(&Vector::from_fn(len, |column, _| f64::from(colours[column] == *colour)))?;
        for column in (0..len).filter(|&column| colours[column] == *colour) {
            entries.extend(pattern(column).map(|row| (row, column, product[row])));
        }
    }
    Ok(from_entries(len, len, entries))
}
