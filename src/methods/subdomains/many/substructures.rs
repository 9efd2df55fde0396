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
use super::shared::solvers;
use crate::iteration::{Additive, Multiplicative, Subspace};
use crate::linalg::{
    FnOperator, LocalBasis, LocalFunction, Matrix, Operator, Result, Selection, Solver, SolverKind, Vector,
    apply_transpose, from_entries, gather, scatter, submatrix,
};
use crate::methods::subdomains::{Model, Piece, Region};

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
    /// Ã, as the sum of the subdomains' Neumann matrices.
    matrix: Rc<Additive>,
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
        let regions = decomposition.subdomains.iter().map(|subdomain| &subdomain.own);
        let parts = regions
            .zip(&copies)
            .map(|(region, copies)| Part::new(model, &decomposition, region, copies, primal.len()));
        let parts = Vec::from_iter(parts);
        let select = |part: &Part, rows: &[usize]| Selection::of(&at(part.copies, rows), len);

        let neumann = solvers(&mut parts.iter().map(|part| part.block(&part.rest)), kind)?;
        let locals =
            parts.iter().zip(neumann).map(|(part, solver)| Subspace::new(select(part, &part.rest), solver));
        let locals = Vec::from_iter(locals);
        let coarse = coarse_space(&parts, &Additive::of(locals.clone()), primal.len(), len)?;

        let dirichlet = solvers(&mut parts.iter().map(|part| part.block(&part.inner)), kind)?;
        let inside = |(part, solver): (&Part, Rc<Solver>)| {
            let whole = Subspace::new(model.select(&at(&part.unknowns, &part.inner)), solver.clone());
            (whole, Subspace::new(select(part, &part.inner), solver))
        };
        let (whole, torn): (Vec<_>, Vec<_>) = parts.iter().zip(dirichlet).map(inside).unzip();

        let diagonal = (weights == Weights::Coefficient).then(|| model.operator.diagonal());
        let shares = Vec::from_iter(parts.iter().map(|part| part.shares(diagonal.as_ref())));
        let mean = parts.iter().zip(&shares).flat_map(|(part, shares)| {
            (0..shares.len()).map(|i| (part.unknowns[i], part.copies[i], shares[i]))
        });
        let mean = from_entries(model.len(), len, mean);
        let [jump, scaled_jump] = jumps(&mean);
        let matrices = parts
            .into_iter()
            .map(|part| Subspace::new(Selection::of(part.copies, len), Rc::new(part.neumann)));
        Ok(Self {
            matrix: Rc::new(Additive::of(matrices)),
            interiors: [whole, torn].map(|subspaces| Rc::new(Additive::of(subspaces))),
            mean,
            decomposition,
            primal,
            copies,
            locals,
            coarse,
            shares,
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

    /// The same preconditioner for a residual that vanishes inside the subdomains, where the first solve has nothing to do.
    /// CG has only such residuals, since it starts from the solution [inside](Self::inside).
    pub fn bddc_on_interfaces(&self, model: &Model) -> Multiplicative {
        Multiplicative::of(model.operator.clone(), [Subspace::new(self.mean.clone(), self.inverse())])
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

/// One subdomain. Its rows are those of its Neumann matrix, one for each of its free nodes.
struct Part<'a> {
    neumann: Matrix,
    /// For each row: its place in the torn space, its unknown, and the number of subdomains that hold its node.
    copies: &'a [usize],
    unknowns: Vec<usize>,
    multiplicities: Vec<usize>,
    /// The rows of the primal nodes, all other rows, and the rows of the nodes that are on no interface.
    corners: Vec<usize>,
    rest: Vec<usize>,
    inner: Vec<usize>,
}

impl<'a> Part<'a> {
    fn new(
        model: &Model,
        decomposition: &Decomposition,
        region: &Region,
        copies: &'a [usize],
        primal: usize,
    ) -> Self {
        let places = model.free_places(region);
        let multiplicities = at(&decomposition.multiplicities, &at(&region.nodes, &places));
        let (corners, rest) = (0..copies.len()).partition(|&i| copies[i] < primal);
        let inner = Vec::from_iter((0..copies.len()).filter(|&i| multiplicities[i] == 1));
        let (neumann, unknowns) = (model.neumann(region), model.unknowns_at(region, &places));
        Self { neumann, copies, unknowns, multiplicities, corners, rest, inner }
    }

    fn block(&self, rows: &[usize]) -> Matrix {
        submatrix(&self.neumann, rows, rows)
    }

    /// The weight of each row's copy: its share of this diagonal of A, or without one an equal share.
    fn shares(&self, diagonal: Option<&Vector>) -> Vec<f64> {
        let share = |(i, &multiplicity): (usize, &usize)| match diagonal {
            Some(diagonal) if multiplicity > 1 => {
                self.neumann.index_entry(i, i).into_value() / diagonal[self.unknowns[i]]
            }
            _ => 1.0 / multiplicity as f64,
        };
        self.multiplicities.iter().enumerate().map(share).collect()
    }
}

fn at(list: &[usize], places: &[usize]) -> Vec<usize> {
    places.iter().map(|&place| list[place]).collect()
}

/// The span of Φ with the matrix ΦᵀÃΦ, in a torn space of dimension `len` with so many primal nodes.
/// `locals` is Σ Rᵢᵀ Nᵢ⁻¹ Rᵢ.
fn coarse_space(parts: &[Part], locals: &Additive, primal: usize, len: usize) -> Result<Subspace> {
    let mut supports = Vec::from_iter((0..primal).map(|point| vec![point]));
    let (mut values, mut entries) = (vec![vec![1.0]; primal], Vec::new());
    // One round of Neumann solves gives the function of each subdomain's first corner, the next that of its second, and so on.
    for rank in 0..parts.iter().map(|part| part.corners.len()).max().unwrap_or(0) {
        let corners = || parts.iter().filter_map(|part| Some((part, *part.corners.get(rank)?)));
        let mut load = Vector::zeros(len);
        for (part, corner) in corners() {
            let row = part.neumann.row(corner);
            row.col_indices().iter().zip(row.values()).for_each(|(&i, x)| load[part.copies[i]] = -x);
        }
        let solved = locals.apply(&load)?;
        for (part, corner) in corners() {
            let (point, mut phi) = (part.copies[corner], gather(&solved, part.copies));
            phi[corner] = 1.0;
            supports[point].extend(part.rest.iter().map(|&i| part.copies[i]));
            values[point].extend(part.rest.iter().map(|&i| phi[i]));
            for &other in &part.corners {
                let row = part.neumann.row(other);
                let force = row.col_indices().iter().zip(row.values()).map(|(&i, x)| x * phi[i]).sum();
                entries.push((part.copies[other], point, force));
            }
        }
    }
    let function = |(support, values): (&Vec<usize>, Vec<f64>)| LocalFunction {
        support: Selection::of(support, len),
        values: values.into(),
    };
    let basis = LocalBasis { functions: supports.iter().zip(values).map(function).collect(), whole_len: len };
    Ok(Subspace::new(
        basis,
        Rc::new(Solver::new(from_entries(primal, primal, entries), SolverKind::Cholesky)?),
    ))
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
