//! Sums entries into a sparse matrix as they come, which spares assembly a list of triplets and its sorting.

use super::Matrix;

/// A P1 node has about this many neighbours, itself included.
const WIDTH: usize = 7;
const NONE: u32 = u32::MAX;

struct Chunk {
    columns: [u32; WIDTH],
    /// The row's previous chunk.
    next: u32,
    values: [f64; WIDTH],
}

pub struct Accumulator {
    /// Each row's latest chunk.
    heads: Vec<u32>,
    chunks: Vec<Chunk>,
    columns: usize,
}

impl Accumulator {
    /// An empty matrix. Adding an entry takes time linear in the length of its row, so rows should be short.
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { heads: vec![NONE; rows], chunks: Vec::new(), columns }
    }

    #[inline]
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        let (column, head) = (column as u32, self.heads[row]);
        let mut at = head;
        while let Some(chunk) = self.chunks.get_mut(at as usize) {
            if let Some(slot) = chunk.columns.iter().position(|&known| known == column) {
                chunk.values[slot] += value;
                return;
            }
            at = chunk.next;
        }
        if self.chunks.get(head as usize).is_none_or(|chunk| chunk.columns[WIDTH - 1] != NONE) {
            // A form on an interface fills few rows. One that has filled this many will most likely fill all.
            if self.chunks.len() == self.heads.len() / 16 {
                self.chunks.reserve_exact(self.heads.len() - self.chunks.len());
            }
            self.heads[row] = self.chunks.len() as u32;
            self.chunks.push(Chunk { columns: [NONE; WIDTH], next: head, values: [0.0; WIDTH] });
        }
        let chunk = &mut self.chunks[self.heads[row] as usize];
        let slot = chunk.columns.iter().filter(|&&known| known != NONE).count();
        (chunk.columns[slot], chunk.values[slot]) = (column, value);
    }

    pub fn finish(self) -> Matrix {
        let len = self.chunks.iter().flat_map(|chunk| chunk.columns).filter(|&column| column != NONE).count();
        let (mut offsets, mut indices, mut values) =
            (vec![0], Vec::with_capacity(len), Vec::with_capacity(len));
        for &head in &self.heads {
            let (start, mut at) = (indices.len(), head);
            while let Some(chunk) = self.chunks.get(at as usize) {
                for (&column, &value) in
                    chunk.columns.iter().zip(&chunk.values).take_while(|entry| *entry.0 != NONE)
                {
                    let mut place = indices.len();
                    indices.push(0);
                    values.push(0.0);
                    while place > start && indices[place - 1] > column as usize {
                        (indices[place], values[place]) = (indices[place - 1], values[place - 1]);
                        place -= 1;
                    }
                    (indices[place], values[place]) = (column as usize, value);
                }
                at = chunk.next;
            }
            offsets.push(indices.len());
        }
        Matrix::try_from_csr_data(self.heads.len(), self.columns, offsets, indices, values)
            .expect("rows are sorted")
    }
}
