//! The terms of a(·, ·) between the functions of patches that lie in each other.

use super::Overlay;
use crate::fem::assembly::Assembler;
use crate::fem::forms::diffusion_reaction;
use crate::fem::lagrange::laplace_rule;
use crate::fem::{Element, Jet, Space, WeakForm};
use crate::linalg::Matrix;

/// The most nodes in a [`Batch`]. One piece of sixteen quadratic levels has 96.
const BATCH_NODES: usize = 256;

/// A dense block in which the terms of neighbouring pieces are summed first.
///
/// In a deep nest a triangle is cut into hundreds of pieces, which all add to the same few entries. Finding an entry in a
/// sparse row of hundreds takes much longer than the arithmetic, so it is done once for the batch.
struct Batch {
    nodes: Vec<usize>,
    /// For each fine node, its place in `nodes`.
    places: Vec<Option<usize>>,
    entries: Vec<[f64; BATCH_NODES]>,
    sparse: Assembler,
}

impl Batch {
    fn new(len: usize) -> Self {
        Self {
            nodes: Vec::new(),
            places: vec![None; len],
            entries: vec![[0.0; BATCH_NODES]; BATCH_NODES],
            sparse: Assembler::mixed(len, len),
        }
    }

    fn place(&mut self, node: usize) -> usize {
        *self.places[node].get_or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    /// Moves the sums to the sparse matrix.
    fn flush(&mut self) {
        for (entries, &row) in self.entries.iter_mut().zip(&self.nodes) {
            for (entry, &column) in entries.iter_mut().zip(&self.nodes) {
                self.sparse.add_entry(row, column, std::mem::take(entry));
            }
        }
        self.nodes.drain(..).for_each(|node| self.places[node] = None);
    }
}

impl Overlay<'_> {
    /// a(φ_h, ψ_h) for φ_h on an outer patch, in the rows, and ψ_h on a patch within it, in the columns.
    pub fn terms_between_levels(&self, form: &impl WeakForm) -> Matrix {
        let mut batch = Batch::new(self.fine.len());
        let (mut elements, mut points, mut functions) = (Vec::new(), Vec::new(), Vec::<(usize, Jet)>::new());
        for piece in self.inner_pieces() {
            elements.clear();
            elements.extend(self.partition.fine_triangles(&piece).map(|t| self.fine.element(t)));
            let per_element = elements[0].nodes().len();
            if batch.nodes.len() + elements.len() * per_element > BATCH_NODES {
                batch.flush();
            }
            points.clear();
            match &elements[..] {
                [_] => {}
                [first, ..] if form.is_laplace() => {
                    points.extend(laplace_rule(first, first).on(&piece.shape))
                }
                _ => form.quadrature(&piece.shape, |x, weight| points.push((x, weight))),
            }
            for &(x, weight) in &points {
                let integrand =
                    diffusion_reaction(form.coefficients(x).map(|coefficient| weight * coefficient));
                functions.clear();
                for element in &elements {
                    let places = element.nodes().iter().map(|&node| batch.place(node));
                    functions.extend(places.zip(element.basis(x)));
                }
                for (k, &(row, v)) in functions.iter().enumerate() {
                    let entries = &mut batch.entries[row];
                    for &(column, u) in &functions[(k / per_element + 1) * per_element..] {
                        entries[column] += integrand(v, u);
                    }
                }
            }
        }
        batch.flush();
        batch.sparse.finish()
    }
}
