//! BDDC and FETI-DP, on subdomains that do not overlap.
//!
//! Both work in the torn space, in which each subdomain has its own copy of the nodes on its interfaces and only the
//! primal nodes are shared. Its matrix Ã is inverted by Neumann solves with the primal nodes held, and one coarse solve:
//!
//! ```text
//! Ã⁻¹ = Φ (ΦᵀÃΦ)⁻¹ Φᵀ + Σ Rᵢᵀ Nᵢ⁻¹ Rᵢ
//! ```
//!
//! Φ holds the functions of least energy that are 1 at one primal node and 0 at the others.

use std::rc::Rc;

use super::Decomposition;
use super::primal::primal_nodes;
use super::shared::Shared;
use crate::iteration::{Additive, Multiplicative, Subspace};
use crate::linalg::{
    FnOperator, Matrix, Operator, Result, Selection, Solver, SolverKind, Vector, apply, apply_transpose,
    from_entries, gather, scatter, submatrix,
};
use crate::methods::subdomains::{Model, Piece};

type Entries = Vec<(usize, usize, f64)>;

/// How much each subdomain's copy of a node counts in the mean of the copies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Weights {
    /// All copies count equally.
    Half,
    /// A copy counts by its subdomain's share of the diagonal of A, so the stiffer side prevails.
    Coefficient,
}

pub struct Substructures {
    decomposition: Rc<Decomposition>,
    /// The primal nodes. Their values come first in the torn space.
    pub primal: Vec<usize>,
    /// For each subdomain, where its free nodes are in the torn space.
    copies: Vec<Vec<usize>>,
    /// Ã.
    matrix: Rc<Matrix>,
    /// The Neumann solves, in the torn space.
    pub locals: Vec<Subspace>,
    pub coarse: Subspace,
    /// The solves inside the subdomains, with their interfaces held: for continuous functions, and in the torn space.
    interiors: [Rc<Additive>; 2],
    /// For each subdomain, the weights of its copies of its free nodes.
    shares: Vec<Vec<f64>>,
    /// E, which takes the weighted mean of a node's copies.
    pub mean: Matrix,
    /// B, which takes the difference of a node's two copies.
    pub jump: Matrix,
    /// B_D, which is B with each copy weighted by the share of the other copy.
    scaled_jump: Matrix,
}

impl Substructures {
    pub fn new(
        model: &Model,
        decomposition: Rc<Decomposition>,
        weights: Weights,
        kind: SolverKind,
    ) -> Result<Self> {
        let primal = primal_nodes(model, &decomposition);
        let (copies, len) = number_copies(model, &decomposition, &primal);
        let (points, mut shared) = (primal.len(), Shared::default());
        let [mut matrix, mut basis, mut coarse, mut mean]: [Entries; 4] = Default::default();
        let (mut locals, mut whole, mut torn, mut shares) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        basis.extend((0..points).map(|point| (point, point, 1.0)));
        for (region, copies) in decomposition.subdomains.iter().map(|subdomain| &subdomain.own).zip(&copies) {
            let (neumann, places) = (model.neumann(region), model.free_places(region));
            matrix.extend(neumann.triplet_iter().map(|(i, j, &x)| (copies[i], copies[j], x)));
            let (corners, rest): (Vec<usize>, Vec<usize>) =
                (0..copies.len()).partition(|&i| copies[i] < points);
            let solver = shared.solver(submatrix(&neumann, &rest, &rest), kind)?;
            for &corner in &corners {
                let unit = scatter(&Vector::repeat(1, 1.0), &[corner], copies.len());
                let phi = &unit
                    - scatter(&solver.solve(gather(&apply(&neumann, &unit), &rest))?, &rest, unit.len());
                let forces = apply(&neumann, &phi);
                basis.extend(rest.iter().map(|&i| (copies[i], copies[corner], phi[i])));
                coarse.extend(corners.iter().map(|&i| (copies[i], copies[corner], forces[i])));
            }
            let select =
                |rows: &[usize]| Selection::of(&Vec::from_iter(rows.iter().map(|&i| copies[i])), len);
            locals.push(Subspace::new(select(&rest), solver));

            let unknowns = model.unknowns_at(region, &places);
            let multiplicity = |i: usize| decomposition.multiplicities[region.nodes[places[i]]];
            let inner = Vec::from_iter((0..places.len()).filter(|&i| multiplicity(i) == 1));
            let solver = shared.solver(submatrix(&neumann, &inner, &inner), kind)?;
            let inner_unknowns = Vec::from_iter(inner.iter().map(|&i| unknowns[i]));
            whole.push(Subspace::new(model.select(&inner_unknowns), solver.clone()));
            torn.push(Subspace::new(select(&inner), solver));

            let diagonal = |matrix: &Matrix, i: usize| matrix.index_entry(i, i).into_value();
            let share = |i: usize| match weights {
                Weights::Coefficient if multiplicity(i) > 1 => {
                    diagonal(&neumann, i) / diagonal(model.stiffness(), unknowns[i])
                }
                _ => 1.0 / multiplicity(i) as f64,
            };
            mean.extend((0..places.len()).map(|i| (unknowns[i], copies[i], share(i))));
            shares.push((0..places.len()).map(share).collect());
        }
        let coarse = Solver::new(from_entries(points, points, coarse), SolverKind::Cholesky)?;
        let mean = from_entries(model.len(), len, mean);
        let [jump, scaled_jump] = jumps(&mean);
        Ok(Self {
            matrix: Rc::new(from_entries(len, len, matrix)),
            coarse: Subspace::new(from_entries(len, points, basis), Rc::new(coarse)),
            interiors: [whole, torn].map(|subspaces| Rc::new(Additive::of(subspaces))),
            decomposition,
            primal,
            copies,
            locals,
            shares,
            mean,
            jump,
            scaled_jump,
        })
    }

    /// Ã⁻¹.
    pub fn inverse(&self) -> Rc<Additive> {
        Rc::new(Additive::of(self.locals.iter().chain([&self.coarse]).cloned()))
    }

    /// The solution inside each subdomain, with zero on its interfaces.
    pub fn inside(&self, load: &Vector) -> Result<Vector> {
        self.interiors[0].apply(load)
    }

    /// BDDC's preconditioner: E Ã⁻¹ Eᵀ, between two solves inside the subdomains.
    pub fn bddc(&self, model: &Model) -> Multiplicative {
        Multiplicative::of(model.operator.clone(), [self.interiors[0].clone()])
            .then(Subspace::new(self.mean.clone(), self.inverse()))
            .then(self.interiors[0].clone())
    }

    /// FETI-DP's operator B Ã⁻¹ Bᵀ: the jumps that forces λ on the interfaces open.
    pub fn flexibility(&self) -> Subspace {
        Subspace::new(self.jump.clone(), self.inverse())
    }

    /// FETI-DP's preconditioner B_D S B_Dᵀ, where the Schur complement S gives the forces that hold the interfaces
    /// displaced. With equal weights it is ¼ B S Bᵀ.
    pub fn dirichlet_preconditioner(&self) -> Subspace {
        let (matrix, inside) = (self.matrix.clone(), self.interiors[1].clone());
        let schur =
            FnOperator::new(matrix.size(), move |w| matrix.apply(&(w - inside.apply(&matrix.apply(w)?)?)));
        Subspace::new(self.scaled_jump.clone(), Rc::new(schur))
    }

    /// The torn solution Ã⁻¹ (Eᵀ b − Bᵀ λ).
    pub fn torn_solution(&self, load: &Vector, lambda: &Vector) -> Result<Vector> {
        self.inverse().apply(&(apply_transpose(&self.mean, load) - apply_transpose(&self.jump, lambda)))
    }

    /// The coarse basis Φ, with the copies of each node averaged: E Φ.
    pub fn mean_basis(&self) -> Matrix {
        &self.mean * self.coarse.restriction().transpose()
    }

    /// The weights of a subdomain's copies, at its free nodes.
    pub fn shares(&self, number: usize) -> &[f64] {
        &self.shares[number]
    }

    /// A torn function on each subdomain, with zero where u is given.
    pub fn pieces(&self, model: &Model, torn: &Vector) -> Vec<Piece> {
        let piece = |(number, copies): (usize, &Vec<usize>)| {
            let region = self.decomposition.subdomains[number].own.clone();
            let values = scatter(&gather(torn, copies), &model.free_places(&region), region.nodes.len());
            Piece { values: values.data.into(), region }
        };
        self.copies.iter().enumerate().map(piece).collect()
    }
}

/// Numbers each subdomain's free nodes in the torn space, and returns that space's dimension too.
fn number_copies(model: &Model, decomposition: &Decomposition, primal: &[usize]) -> (Vec<Vec<usize>>, usize) {
    let mut len = primal.len();
    let mut number = |node: &usize| {
        primal.binary_search(node).unwrap_or_else(|_| {
            len += 1;
            len - 1
        })
    };
    let is_free = |node: &&usize| model.unknown(**node).is_some();
    let regions = decomposition.subdomains.iter().map(|subdomain| &subdomain.own);
    let copies =
        regions.map(|region| region.nodes.iter().filter(is_free).map(&mut number).collect()).collect();
    (copies, len)
}

/// B and B_D, with a row for each node that has two copies in E.
fn jumps(mean: &Matrix) -> [Matrix; 2] {
    let twins = Vec::from_iter(mean.row_iter().filter(|row| row.nnz() == 2));
    [false, true].map(|is_scaled| {
        let entries = twins.iter().enumerate().flat_map(|(number, row)| {
            let [first, second] = if is_scaled { [row.values()[1], row.values()[0]] } else { [1.0; 2] };
            [(number, row.col_indices()[0], first), (number, row.col_indices()[1], -second)]
        });
        from_entries(twins.len(), mean.ncols(), entries)
    })
}
