//! Local problems that are equal are solved once. With a constant coefficient, few of them differ.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::linalg::{Matrix, Result, Solver, SolverKind};

pub struct Shared<T>(FxHashMap<Vec<u64>, Rc<T>>);

impl<T> Default for Shared<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T> Shared<T> {
    /// The result for a local problem, built only if no equal problem came before.
    /// A problem is a matrix and some further numbers.
    pub fn get<E>(
        &mut self,
        matrix: Matrix,
        numbers: &[f64],
        solve: impl FnOnce(Matrix) -> std::result::Result<T, E>,
    ) -> std::result::Result<Rc<T>, E> {
        let columns = matrix.col_indices().iter().map(|&j| j as u64);
        let key: Vec<u64> =
            matrix.values().iter().chain(numbers).map(|x| x.to_bits()).chain(columns).collect();
        if let Some(known) = self.0.get(&key) {
            return Ok(known.clone());
        }
        let solved = Rc::new(solve(matrix)?);
        self.0.insert(key, solved.clone());
        Ok(solved)
    }
}

impl Shared<Solver> {
    pub fn solver(&mut self, matrix: Matrix, kind: SolverKind) -> Result<Rc<Solver>> {
        self.get(matrix, &[], |matrix| Solver::new(matrix, kind))
    }
}
