//! GenEO's eigenvalue problem N v = λ χ N χ v on one subdomain, where N is its Neumann matrix and χ its weights.

use std::rc::Rc;

use super::Decomposition;
use crate::linalg::eigen::{Search, eigenpairs_above};
use crate::linalg::{FnOperator, KnownWork, Matrix, Solver, SolverKind, Vector, apply, from_entries};
use crate::methods::subdomains::Model;
use crate::words::say;
use crate::{Error, Result};

/// The eigenpairs that GenEO finds in one subdomain.
#[derive(Default)]
pub struct Modes {
    /// The eigenvalues λ below the threshold and then the next one, ascending.
    pub eigenvalues: Vec<f64>,
    /// χ v for each eigenvector v below the threshold, at the nodes where χ is not zero.
    pub functions: Vec<Rc<[f64]>>,
    /// The work of the [`Search`] that has found them.
    steps: usize,
    vector_operations: usize,
}

impl Modes {
    pub fn count(&self) -> usize {
        self.functions.len()
    }

    /// With M = χ N χ, the modes are the eigenvectors of (N + M)⁻¹ M, whose eigenvalue is 1/(1 + λ). N and M may both be
    /// singular, but their sum is not.
    pub fn new(neumann: &Matrix, chi: &[f64], threshold: f64) -> Result<Self> {
        let len = chi.len();
        let matrix = |own: f64| {
            from_entries(
                len,
                len,
                neumann.triplet_iter().map(|(i, j, x)| (i, j, x * (own + chi[i] * chi[j]))),
            )
        };
        let (weighted, sum) = (matrix(0.0), matrix(1.0));
        let solver = Solver::new(sum.clone(), SolverKind::Cholesky)?;
        let operator = FnOperator::new(len, |v| solver.solve(apply(&weighted, v)));
        let Search { pairs, next_value: next, steps, vector_operations } =
            eigenpairs_above(&operator, &sum, 1.0 / (1.0 + threshold))?
                .ok_or_else(|| Error::at("threshold", say!("failure.geneo-unsettled")))?;
        let function = |v: &Vector| {
            let weighted = v.iter().zip(chi).filter(|(_, chi)| **chi > 0.0).map(|(x, chi)| x * chi);
            let function = Vector::from_vec(weighted.collect());
            (&function / function[function.iamax()]).as_slice().into()
        };
        let eigenvalues = pairs.iter().map(|pair| pair.value).chain([next]).filter(|&value| value > 1e-9);
        Ok(Self {
            eigenvalues: eigenvalues.map(|value| (1.0 / value - 1.0).max(0.0)).collect(),
            functions: pairs.iter().map(|pair| function(&pair.vector)).collect(),
            steps,
            vector_operations,
        })
    }

    /// The multiplications that have found the modes of all subdomains, without those in the small dense eigenvalue problems.
    pub fn work(modes: &[Rc<Self>], model: &Model, decomposition: &Decomposition) -> Result<f64> {
        let (mut known, mut sum) = (KnownWork::default(), 0.0);
        for (modes, subdomain) in
            modes.iter().zip(&decomposition.subdomains).filter(|(modes, _)| modes.steps > 0)
        {
            let matrix = model.neumann(&subdomain.widened);
            let work = known.of(&matrix)?;
            let step = work.solve + 2.0 * matrix.nnz() as f64;
            sum += work.factor
                + modes.steps as f64 * step
                + modes.vector_operations as f64 * matrix.nrows() as f64;
        }
        Ok(sum)
    }
}
