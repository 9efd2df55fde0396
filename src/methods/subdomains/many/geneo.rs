//! GenEO's eigenvalue problem N v = λ χ N χ v on one subdomain, where N is its Neumann matrix and χ its weights.

use std::rc::Rc;

use crate::linalg::eigen::eigenpairs_above;
use crate::linalg::{FnOperator, Matrix, Solver, SolverKind, Vector, apply, from_entries};
use crate::words::say;
use crate::{Error, Result};

/// The eigenpairs that GenEO finds in one subdomain.
#[derive(Default)]
pub struct Modes {
    /// The eigenvalues λ below the threshold and then the next one, ascending.
    pub eigenvalues: Vec<f64>,
    /// χ v for each eigenvector v below the threshold, at the nodes where χ is not zero.
    pub functions: Vec<Rc<[f64]>>,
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
        let (pairs, next) = eigenpairs_above(&operator, &sum, 1.0 / (1.0 + threshold))?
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
        })
    }
}
