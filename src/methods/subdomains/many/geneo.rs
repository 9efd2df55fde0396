//! GenEO's eigenvalue problem N v = λ χ N χ v on one subdomain, where N is its Neumann matrix and χ its weights.

use std::rc::Rc;

use super::{Decomposition, LocalData};
use crate::linalg::pencil::{Found, Pencil, SearchWork, eigenpairs_below};
use crate::linalg::{KnownWork, Matrix, Vector};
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
    work: SearchWork,
}

impl Modes {
    pub fn count(&self) -> usize {
        self.functions.len()
    }

    /// The modes of each subdomain, whose data are its Neumann matrix N and its weights χ.
    pub fn each(subdomains: &[Rc<LocalData>], threshold: f64) -> Result<Vec<Self>> {
        let pencils = subdomains
            .iter()
            .map(|data| Pencil { left: &data.matrix, right: faded(&data.matrix, &data.numbers) });
        let found = eigenpairs_below(&Vec::from_iter(pencils), threshold)?
            .ok_or_else(|| Error::at("threshold", say!("failure.geneo-unsettled")))?;
        Ok(found.into_iter().zip(subdomains).map(|(found, data)| Self::new(found, &data.numbers)).collect())
    }

    fn new(Found { pairs, next_value, work }: Found, chi: &[f64]) -> Self {
        let function = |v: &Vector| {
            let weighted =
                v.as_slice().iter().zip(chi).filter(|(_, chi)| **chi > 0.0).map(|(x, chi)| x * chi);
            let function = Vector::from_vec(weighted.collect());
            (&function / function[function.iamax()]).as_slice().into()
        };
        Self {
            eigenvalues: pairs.iter().map(|pair| pair.value).chain(next_value).collect(),
            functions: pairs.iter().map(|pair| function(&pair.vector)).collect(),
            work,
        }
    }

    /// The multiplications that have found the modes of all subdomains, without those in the small dense eigenvalue problems.
    pub fn work(modes: &[Rc<Self>], model: &Model, decomposition: &Decomposition) -> Result<f64> {
        let (mut known, mut sum) = (KnownWork::default(), 0.0);
        for (modes, subdomain) in
            modes.iter().zip(&decomposition.subdomains).filter(|(modes, _)| modes.work.steps > 0)
        {
            let matrix = model.neumann(&subdomain.widened);
            let work = known.of(&matrix)?;
            let step = work.solve + 2.0 * matrix.nnz() as f64;
            sum += modes.work.factorisations as f64 * work.factor
                + modes.work.steps as f64 * step
                + modes.work.vector_operations as f64 * matrix.nrows() as f64;
        }
        Ok(sum)
    }
}

/// χ N χ.
fn faded(neumann: &Matrix, chi: &[f64]) -> Matrix {
    let mut faded = neumann.clone();
    faded.triplet_iter_mut().for_each(|(i, j, x)| *x *= chi[i] * chi[j]);
    faded
}
