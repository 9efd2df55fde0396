//! The coarse spaces of the overlapping methods, each as the columns of Z in the correction Z (ZᵀAZ)⁻¹ Zᵀ.

use std::rc::Rc;

use super::colouring::{coupled_sets, greedy_colours};
use super::decomposition::Subdomain;
use super::shared::{LocalData, Shared};
use super::{Boxes, Decomposition, Modes};
use crate::Result;
use crate::fem::quads::Block;
use crate::iteration::Subspace;
use crate::linalg::{
    DEPENDENCE_SHIFT, LocalBasis, LocalFunction, Matrix, Solver, SolverKind, from_entries, galerkin, probe,
};
use crate::mesh::Point;
use crate::methods::subdomains::Model;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum CoarseSpace {
    None,
    /// The weights χᵢ.
    Nicolaides,
    /// P1 on the boxes.
    Grid,
    /// χᵢ v for the solutions of Nᵢ v = λ χᵢ Nᵢ χᵢ v with λ below this threshold, where Nᵢ is the subdomain's Neumann matrix.
    Geneo(f64),
}

/// The coarse functions of one subdomain, or of one corner of the boxes.
#[derive(Default)]
pub struct Home {
    /// The corner, for a hat function.
    pub corner: Option<Point>,
    /// The unknowns outside which the functions vanish, ascending.
    pub support: Vec<usize>,
    /// The values of each function at those unknowns.
    pub functions: Vec<Rc<[f64]>>,
}

#[derive(Default)]
pub struct Coarse {
    pub homes: Vec<Home>,
    /// The eigenpairs of each subdomain, for GenEO.
    pub modes: Vec<Rc<Modes>>,
    /// The coarse correction, or `None` if there are no functions.
    pub subspace: Option<Subspace>,
}

impl Coarse {
    pub fn new(model: &Model, decomposition: &Decomposition, kind: CoarseSpace) -> Result<Self> {
        let mut coarse = Self::functions(model, decomposition, kind)?;
        if coarse.len() > 0 {
            coarse.subspace = Some(spanned_by(&coarse.homes, model)?);
        }
        Ok(coarse)
    }

    /// The functions alone, without their correction.
    pub fn functions(model: &Model, decomposition: &Decomposition, kind: CoarseSpace) -> Result<Self> {
        let mut coarse = Self::default();
        let home = |Subdomain { widened, inner, .. }: &Subdomain, functions| Home {
            corner: None,
            support: model.unknowns_at(widened, inner),
            functions,
        };
        match kind {
            CoarseSpace::None => {}
            CoarseSpace::Grid => {
                coarse.homes = decomposition.boxes.map_or(Vec::new(), |boxes| hats(model, &boxes))
            }
            CoarseSpace::Nicolaides => {
                for subdomain @ Subdomain { inner, weights, .. } in &decomposition.subdomains {
                    let chi =
                        (!inner.is_empty()).then(|| inner.iter().map(|&place| weights[place]).collect());
                    coarse.homes.push(home(subdomain, Vec::from_iter(chi)));
                }
            }
            CoarseSpace::Geneo(threshold) => {
                let data = |Subdomain { widened, weights, .. }: &Subdomain| LocalData {
                    matrix: model.neumann(widened),
                    numbers: model.free_places(widened).into_iter().map(|place| weights[place]).collect(),
                };
                let active = decomposition.subdomains.iter().filter(|subdomain| !subdomain.inner.is_empty());
                let solved =
                    Shared::default().get_all(active.map(data), |new| Modes::each(new, threshold))?;
                let mut solved = solved.into_iter();
                for subdomain in &decomposition.subdomains {
                    let modes =
                        if subdomain.inner.is_empty() { None } else { solved.next() }.unwrap_or_default();
                    coarse.homes.push(home(subdomain, modes.functions.clone()));
                    coarse.modes.push(modes);
                }
            }
        }
        Ok(coarse)
    }

    /// Z, with so many rows.
    pub fn matrix(&self, rows: usize) -> Matrix {
        let functions =
            self.homes.iter().flat_map(|home| home.functions.iter().map(|values| (&home.support, values)));
        let entries = functions.enumerate().flat_map(|(column, (support, values))| {
            support.iter().zip(values.iter()).map(move |(&row, &value)| (row, column, value))
        });
        from_entries(rows, self.len(), entries)
    }

    /// The number of coarse functions.
    pub fn len(&self) -> usize {
        self.homes.iter().map(|home| home.functions.len()).sum()
    }
}

/// The P1 basis functions on the boxes, each of which is split like a cell. A corner has a function unless u is given at
/// the node where that function is largest, which on a structured mesh is the corner itself.
fn hats(model: &Model, boxes: &Boxes) -> Vec<Home> {
    #[derive(Clone, Default)]
    struct Hat {
        support: Vec<usize>,
        values: Vec<f64>,
        peak: f64,
        is_peak_free: bool,
    }
    let corners = Block { start: [0; 2], end: boxes.counts }.nodes();
    let mut hats = vec![Hat::default(); corners.len()];
    for (node, &p) in model.mesh.mesh.nodes.iter().enumerate() {
        let ([i, j], [s, t]) = boxes.at(p);
        let values =
            [([i, j], 1.0 - s.max(t)), ([i + 1, j], s - t), ([i, j + 1], t - s), ([i + 1, j + 1], s.min(t))];
        for (corner, value) in values.into_iter().filter(|&(_, value)| value > 1e-9) {
            let hat = &mut hats[corners.index_of(corner)];
            if value > hat.peak {
                (hat.peak, hat.is_peak_free) = (value, model.unknown(node).is_some());
            }
            if let Some(unknown) = model.unknown(node) {
                hat.support.push(unknown);
                hat.values.push(value);
            }
        }
    }
    let home = |(corner, Hat { support, values, .. })| Home {
        corner: Some(boxes.corner(corner)),
        support,
        functions: vec![values.into()],
    };
    corners.cells().zip(hats).filter(|(_, hat)| hat.is_peak_free).map(home).collect()
}

/// The span of the functions, with the Galerkin matrix ZᵀAZ.
fn spanned_by(homes: &[Home], model: &Model) -> Result<Subspace> {
    // For each function, its home and its rank there. And for each home, the numbers of its functions.
    let (mut functions, mut ranks, mut numbers) = (Vec::new(), Vec::new(), Vec::new());
    for (number, home) in homes.iter().enumerate() {
        let support = model.select(&home.support);
        numbers.push(functions.len()..functions.len() + home.functions.len());
        functions.extend(
            home.functions
                .iter()
                .map(|values| LocalFunction { support: support.clone(), values: values.clone() }),
        );
        ranks.extend((0..home.functions.len()).map(|rank| (number, rank)));
    }
    let basis = LocalBasis { functions, whole_len: model.len() };
    // One product with ZᵀAZ gives the columns of all functions whose homes have no neighbour in common.
    let neighbours =
        coupled_sets(model.stiffness(), &Vec::from_iter(homes.iter().map(|home| &home.support[..])));
    let home_colours = greedy_colours(homes.len(), |home| {
        neighbours[home].iter().flat_map(|&next| &neighbours[next]).copied()
    });
    let colours = Vec::from_iter(ranks.iter().map(|&(home, rank)| rank * homes.len() + home_colours[home]));
    let pattern = |column: usize| neighbours[ranks[column].0].iter().flat_map(|&home| numbers[home].clone());
    let mut matrix = probe(&galerkin(&model.operator, &basis), &colours, pattern)?;
    // The functions of neighbouring subdomains may be dependent.
    matrix.triplet_iter_mut().filter(|(i, j, _)| i == j).for_each(|(.., x)| *x *= 1.0 + DEPENDENCE_SHIFT);
    Ok(Subspace::new(basis, Rc::new(Solver::new(matrix, SolverKind::Cholesky)?)))
}
