//! The coarse spaces of the overlapping methods, each as the columns of Z in the correction Z (ZᵀAZ)⁻¹ Zᵀ.

use std::rc::Rc;

use super::Boxes;
use super::shared::Shared;
use crate::fem::quads::Block;
use crate::iteration::Subspace;
use crate::linalg::eigen::eigenpairs_above;
use crate::linalg::{
    FnOperator, LocalBasis, LocalFunction, Matrix, Solver, SolverKind, Vector, apply, from_entries, galerkin,
    probe,
};
use crate::methods::subdomains::Model;
use crate::words::say;
use crate::{Error, Result};

/// The functions of neighbouring boxes may be dependent, so the diagonal of ZᵀAZ is raised by this share.
const SHIFT: f64 = 1e-13;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum CoarseSpace {
    None,
    /// The weights χᵢ.
    Nicolaides,
    /// P1 on the boxes.
    Grid,
    /// χᵢ v for the solutions of Nᵢ v = λ χᵢ Nᵢ χᵢ v with λ below this threshold, where Nᵢ is the box's Neumann matrix.
    Geneo(f64),
}

pub struct CoarseFunction {
    /// The box or the cross point that the function belongs to.
    pub home: [usize; 2],
    /// The function's number among those of its box or cross point.
    pub rank: usize,
    pub nodes: Block,
    pub values: Rc<[f64]>,
}

/// The eigenpairs that GenEO finds in one box.
pub struct Modes {
    /// The eigenvalues λ below the threshold and then the next one, ascending.
    pub eigenvalues: Vec<f64>,
    functions: Vec<Rc<[f64]>>,
}

impl Modes {
    pub fn count(&self) -> usize {
        self.functions.len()
    }

    /// With M = χ N χ, the modes are the eigenvectors of (N + M)⁻¹ M, whose eigenvalue is 1/(1 + λ). N and M may both be
    /// singular, but their sum is not.
    fn new(neumann: &Matrix, chi: &[f64], threshold: f64) -> Result<Self> {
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
            let function = v.component_mul(&Vector::from_column_slice(chi));
            (&function / function[function.iamax()]).as_slice().into()
        };
        let eigenvalues = pairs.iter().map(|pair| pair.value).chain([next]).filter(|&value| value > 1e-9);
        Ok(Self {
            eigenvalues: eigenvalues.map(|value| (1.0 / value - 1.0).max(0.0)).collect(),
            functions: pairs.iter().map(|pair| function(&pair.vector)).collect(),
        })
    }
}

#[derive(Default)]
pub struct Coarse {
    pub functions: Vec<CoarseFunction>,
    /// Whether the functions belong to cross points, and not to boxes.
    pub is_nodal: bool,
    /// The eigenpairs of each box, for GenEO.
    pub modes: Vec<Rc<Modes>>,
    /// The coarse correction, or `None` if there are no functions.
    pub subspace: Option<Subspace>,
}

impl Coarse {
    pub fn new(model: &Model, boxes: &Boxes, kind: CoarseSpace) -> Result<Self> {
        let (mut coarse, mut shared) =
            (Self { is_nodal: kind == CoarseSpace::Grid, ..Self::default() }, Shared::default());
        let homes = if coarse.is_nodal { boxes.cross_points() } else { boxes.all() };
        for home in homes.cells() {
            let block = if coarse.is_nodal { boxes.around(home) } else { boxes.widened(home) };
            let nodes = model.free(block);
            let chi = || -> Rc<[f64]> { nodes.cells().map(|node| boxes.weight(home, node)).collect() };
            let functions = match kind {
                CoarseSpace::None => Vec::new(),
                CoarseSpace::Nicolaides => vec![chi()],
                CoarseSpace::Grid => vec![nodes.cells().map(|node| hat(boxes, home, node)).collect()],
                CoarseSpace::Geneo(threshold) => {
                    let chi = chi();
                    let modes = shared
                        .get(model.neumann(block), &chi, |matrix| Modes::new(&matrix, &chi, threshold))?;
                    coarse.modes.push(modes.clone());
                    modes.functions.clone()
                }
            };
            let function = |(rank, values)| CoarseFunction { home, rank, nodes, values };
            coarse.functions.extend(functions.into_iter().enumerate().map(function));
        }
        if !coarse.functions.is_empty() {
            coarse.subspace = Some(spanned_by(&coarse.functions, model, boxes.reach())?);
        }
        Ok(coarse)
    }
}

/// The P1 basis function of a cross point, with each box split like a cell.
fn hat(boxes: &Boxes, point: [usize; 2], node: [usize; 2]) -> f64 {
    let [s, t] = [0, 1].map(|axis| node[axis] as f64 / boxes.size()[axis] as f64 - point[axis] as f64);
    (1.0 - s.abs().max(t.abs()).max((s - t).abs())).max(0.0)
}

/// The span of the functions, with the Galerkin matrix. Functions whose homes are more than `reach` apart do not meet.
fn spanned_by(functions: &[CoarseFunction], model: &Model, reach: usize) -> Result<Subspace> {
    let local =
        |f: &CoarseFunction| LocalFunction { support: model.select(f.nodes), values: f.values.clone() };
    let basis = LocalBasis { functions: functions.iter().map(local).collect(), whole_len: model.len() };
    let period = 2 * reach + 1;
    let colour = |f: &CoarseFunction| (f.rank * period + f.home[0] % period) * period + f.home[1] % period;
    let meets = |a: usize, b: usize| {
        (0..2).all(|axis| functions[a].home[axis].abs_diff(functions[b].home[axis]) <= reach)
    };
    let pattern = |column| (0..functions.len()).filter(move |&row| meets(row, column));
    let mut matrix =
        probe(&galerkin(&model.stiffness, &basis), &Vec::from_iter(functions.iter().map(colour)), pattern)?;
    matrix.triplet_iter_mut().filter(|(i, j, _)| i == j).for_each(|(.., x)| *x *= 1.0 + SHIFT);
    Ok(Subspace::new(basis, Rc::new(Solver::new(matrix, SolverKind::Cholesky)?)))
}
