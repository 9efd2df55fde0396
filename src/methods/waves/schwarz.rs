//! The restricted Schwarz preconditioner Σ Rᵢᵀ Dᵢ Aᵢ⁻¹ Rᵢ for Helmholtz's equation, after an optional coarse correction.

use std::cell::OnceCell;
use std::rc::Rc;

use super::Helmholtz;
use super::factored::{Factored, Resonance};
use super::forms::Forms;
use crate::iteration::{Additive, Multiplicative, Subspace, Tally, arnoldi};
use crate::linalg::{
    Complex, ComplexMatrix, ComplexSelection, DEPENDENCE_SHIFT, KnownWork, Lu, Matrix, Work, galerkin_work,
    map_entries,
};
use crate::methods::once;
use crate::methods::subdomains::many::{Coarse, CoarseSpace, Decomposition, LocalData, Shared};
use crate::words::say;
use crate::{Error, Result};

/// The condition that a subdomain has where it borders the rest of Ω.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Transmission {
    /// Aᵢ = Rᵢ A Rᵢᵀ on the subdomain's inner nodes. A wave that reaches the border is reflected.
    Dirichlet,
    /// Aᵢ has the condition of the absorbing sides on the border, and so lets a wave leave.
    Impedance,
}

pub struct RestrictedSchwarz {
    pub helmholtz: Rc<Helmholtz>,
    pub decomposition: Rc<Decomposition>,
    pub transmission: Transmission,
    /// Rᵢᵀ Dᵢ Aᵢ⁻¹ Rᵢ.
    pub locals: Vec<Subspace<Complex>>,
    /// The number of each subdomain that resonates near k, with that resonance.
    pub resonances: Vec<(usize, Resonance)>,
    /// Z, which has no columns if there is no coarse space.
    pub basis: Matrix,
    /// Z (ZᵀAZ)⁻¹ Zᵀ.
    coarse: Option<Subspace<Complex>>,
    eigenvalues: OnceCell<Option<Vec<Complex>>>,
}

/// A subdomain's own problem.
pub struct LocalProblem {
    /// The unknowns that Rᵢ selects, ascending.
    pub unknowns: Vec<usize>,
    pub forms: Forms,
}

impl RestrictedSchwarz {
    pub fn new(
        helmholtz: Rc<Helmholtz>,
        decomposition: Rc<Decomposition>,
        transmission: Transmission,
        coarse: CoarseSpace,
    ) -> Result<Self> {
        let (model, k) = (helmholtz.model.clone(), helmholtz.k);
        let basis = Coarse::functions(&model, &decomposition, coarse)?.matrix(model.len());
        let coarse = (basis.ncols() > 0).then(|| coarse_correction(&helmholtz.matrix, &basis)).transpose()?;
        let (locals, resonances, eigenvalues) = Default::default();
        let mut shared = Shared::default();
        let mut schwarz =
            Self { helmholtz, decomposition, transmission, locals, resonances, basis, coarse, eigenvalues };
        for number in 0..schwarz.decomposition.subdomains.len() {
            let LocalProblem { unknowns, forms } = schwarz.local_problem(number);
            let numbers = [forms.mass.values(), &rows_and_values(&forms.edge_mass)].concat();
            let solver = shared
                .get(LocalData { matrix: forms.stiffness.clone(), numbers }, |_| Factored::new(&forms, k));
            let solver = solver
                .map_err(|_| Error::at("k", say!("refusal.resonant-subdomain", number = number + 1)))?;
            schwarz.resonances.extend(solver.resonance.map(|resonance| (number, resonance)));
            let weights = unknowns.iter().map(|&node| schwarz.decomposition.share_at(number, node)).collect();
            schwarz
                .locals
                .push(Subspace::new(ComplexSelection(model.select(&unknowns)), solver).restricted(weights));
        }
        Ok(schwarz)
    }

    pub fn local_problem(&self, number: usize) -> LocalProblem {
        let subdomain = &self.decomposition.subdomains[number];
        let (region, forms) = (&subdomain.widened, self.helmholtz.forms_on(&subdomain.widened));
        match self.transmission {
            Transmission::Impedance => LocalProblem { unknowns: region.nodes.clone(), forms },
            Transmission::Dirichlet => LocalProblem {
                unknowns: self.helmholtz.model.unknowns_at(region, &subdomain.inner),
                forms: forms.clamped(&subdomain.inner),
            },
        }
    }

    /// The coarse correction, and then Σ Rᵢᵀ Dᵢ Aᵢ⁻¹ Rᵢ for the residual that is left.
    pub fn preconditioner(&self) -> Multiplicative<Complex> {
        Multiplicative::of(self.helmholtz.matrix.clone(), self.coarse.clone())
            .then(Additive::of(self.locals.clone()))
    }

    /// Estimates of the eigenvalues of the preconditioned matrix, of which those farthest from 1 have settled. `None` if they
    /// do not settle, or if that would take too long.
    pub fn eigenvalues(&self) -> Result<Option<&[Complex]>> {
        Ok(once(&self.eigenvalues, || Ok(arnoldi(&self.helmholtz.matrix, &self.preconditioner())?))?
            .as_deref())
    }

    /// The set-up and one application, with each complex operation counted once.
    pub fn tally(&self) -> Result<Tally> {
        let (mass, mut known, mut locals) = (&self.helmholtz.forms.mass, KnownWork::default(), Vec::new());
        for (number, local) in self.locals.iter().enumerate() {
            let weights =
                local.weights().into_iter().flatten().filter(|&&weight| weight != 0.0).count() as f64;
            let factors = known.of(&self.local_problem(number).forms.mass)?.as_lu();
            locals.push(Tally::factored(factors) + Tally::of(0.0, weights, weights));
        }
        let locals = Tally::of_subdomains(&[locals]);
        if self.coarse.is_none() {
            return Ok(locals);
        }
        let (entries, factors) =
            (self.basis.nnz() as f64, Work::of(&(self.basis.transpose() * (mass * &self.basis)))?);
        let transfers = Tally::of(galerkin_work(mass, &self.basis), 2.0 * entries, entries);
        let new_residual = Tally::matrix(mass.nnz() as f64).solve;
        Ok(transfers + Tally::factored(factors.as_lu()).on_one_processor() + locals + new_residual)
    }
}

/// Z (ZᵀAZ)⁻¹ Zᵀ.
fn coarse_correction(matrix: &ComplexMatrix, basis: &Matrix) -> Result<Subspace<Complex>> {
    let basis = map_entries(basis, Complex::from);
    let mut galerkin = basis.transpose() * (matrix * &basis);
    // The functions of neighbouring subdomains may be dependent.
    galerkin.triplet_iter_mut().filter(|(i, j, _)| i == j).for_each(|(.., x)| *x *= 1.0 + DEPENDENCE_SHIFT);
    let inverse =
        Lu::new(&galerkin).ok_or_else(|| Error::at("coarse", say!("refusal.singular-coarse-matrix")))?;
    Ok(Subspace::new(basis, Rc::new(inverse)))
}

/// The row and the value of each entry, which tell on which sides a subdomain absorbs.
fn rows_and_values(matrix: &Matrix) -> Vec<f64> {
    matrix.triplet_iter().flat_map(|(row, _, &value)| [row as f64, value]).collect()
}
