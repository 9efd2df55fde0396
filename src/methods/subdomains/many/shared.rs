//! Local problems that are equal are solved once. With a constant coefficient, few of them differ.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::linalg::{self, Matrix, Solver, SolverKind};

/// A matrix, and any further numbers on which a local problem depends.
#[derive(PartialEq)]
pub struct LocalData {
    pub matrix: Matrix,
    pub numbers: Vec<f64>,
}

/// Data with a NaN equal nothing, and so are never shared.
impl Eq for LocalData {}

impl Hash for LocalData {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // This sum is several times quicker than passing each number to the hasher.
        let add = |sum: u64, x: &f64| sum.rotate_left(5).wrapping_add(x.to_bits());
        state.write_u64(self.matrix.values().iter().chain(&self.numbers).fold(0, add));
    }
}

impl From<Matrix> for LocalData {
    fn from(matrix: Matrix) -> Self {
        Self { matrix, numbers: Vec::new() }
    }
}

/// The results for the local problems that have been solved so far.
pub struct Shared<T> {
    indices: FxHashMap<Rc<LocalData>, usize>,
    results: Vec<Rc<T>>,
}

impl<T> Default for Shared<T> {
    fn default() -> Self {
        Self { indices: FxHashMap::default(), results: Vec::new() }
    }
}

impl<T> Shared<T> {
    /// The result for a local problem, built only if no equal problem came before.
    pub fn get<E>(
        &mut self,
        data: LocalData,
        solve: impl FnOnce(&LocalData) -> Result<T, E>,
    ) -> Result<Rc<T>, E> {
        if let Some(&index) = self.indices.get(&data) {
            return Ok(self.results[index].clone());
        }
        let result = Rc::new(solve(&data)?);
        self.indices.insert(Rc::new(data), self.results.len());
        self.results.push(result.clone());
        Ok(result)
    }

    /// The results for many local problems. `solve` gets all the new ones at once, and returns a result for each.
    pub fn get_all<E>(
        &mut self,
        problems: impl Iterator<Item = LocalData>,
        solve: impl FnOnce(&[Rc<LocalData>]) -> Result<Vec<T>, E>,
    ) -> Result<Vec<Rc<T>>, E> {
        let (known, mut new) = (self.results.len(), Vec::new());
        let indices = Vec::from_iter(problems.map(Rc::new).map(|data| {
            *self.indices.entry(data.clone()).or_insert_with(|| {
                new.push(data);
                known + new.len() - 1
            })
        }));
        let results = solve(&new).inspect_err(|_| self.indices.retain(|_, index| *index < known))?;
        self.results.extend(results.into_iter().map(Rc::new));
        Ok(indices.into_iter().map(|index| self.results[index].clone()).collect())
    }
}

/// A solver for each matrix. Equal matrices share theirs.
pub fn solvers(
    matrices: &mut dyn Iterator<Item = Matrix>,
    kind: SolverKind,
) -> linalg::Result<Vec<Rc<Solver>>> {
    Shared::default().get_all(matrices.map(LocalData::from), |distinct| {
        Solver::each(&Vec::from_iter(distinct.iter().map(|data| &data.matrix)), kind)
    })
}
