//! The terms of a(·, ·) between the functions of patches that lie in each other.

use super::Grids;
use crate::fem::assembly::Assembler;
use crate::fem::quadrature::{DEGREE_1, DEGREE_2};
use crate::fem::{Element, Jet, Space};
use crate::linalg::{Matrix, Symmetric, from_entries};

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

impl Grids {
    /// a(φ_h, ψ_h) for all fine nodes, with the mixed terms between the levels.
    pub fn fine_matrix(&self) -> Symmetric {
        if let [only] = &self.on_patches[..] {
            return only.matrix.clone();
        }
        let mixed = self.terms_between_levels();
        let levels = Vec::from_iter(self.on_patches.iter().map(|level| level.matrix.entries()));
        let levels = levels.iter().flat_map(|level| level.triplet_iter());
        let both = mixed.triplet_iter().flat_map(|(i, j, entry)| [(i, j, entry), (j, i, entry)]);
        let len = self.fine.len();
        Symmetric::from(from_entries(len, len, levels.chain(both).map(|(i, j, &entry)| (i, j, entry))))
    }

    /// With a row for each function of the outer patch, and a column for each of the inner one.
    fn terms_between_levels(&self) -> Matrix {
        let (problem, mut batch) = (self.problem(), Batch::new(self.fine.len()));
        let (mut elements, mut points, mut functions) = (Vec::new(), Vec::new(), Vec::<(usize, Jet)>::new());
        for piece in self.inner_pieces() {
            elements.clear();
            elements.extend(self.partition.fine_triangles(&piece).map(|t| self.fine.element(t)));
            let per_element = elements[0].nodes().len();
            if batch.nodes.len() + elements.len() * per_element > BATCH_NODES {
                batch.flush();
            }
            points.clear();
            match (problem.is_laplace(), self.fine.is_linear()) {
                _ if elements.len() == 1 => {}
                (true, true) => points.extend(DEGREE_1.on(&piece.shape)),
                (true, false) => points.extend(DEGREE_2.on(&piece.shape)),
                _ => self
                    .discretisation
                    .quadrature
                    .over(&piece.shape, problem, |x, weight| points.push((x, weight))),
            }
            for &(x, weight) in &points {
                let [a, c] = problem.coefficients(x).map(|coefficient| weight * coefficient);
                functions.clear();
                for element in &elements {
                    let places = element.nodes().iter().map(|&node| batch.place(node));
                    functions.extend(places.zip(element.basis(x)));
                }
                for (k, &(row, v)) in functions.iter().enumerate() {
                    let (flux, value, entries) = (v.gradient * a, v.value * c, &mut batch.entries[row]);
                    for &(column, u) in &functions[(k / per_element + 1) * per_element..] {
                        entries[column] += flux.dot(&u.gradient) + value * u.value;
                    }
                }
            }
        }
        batch.flush();
        batch.sparse.finish()
    }
}
