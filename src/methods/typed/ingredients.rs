//! The matrices behind the given names. Each is built when a formula first needs it.

use std::cell::OnceCell;
use std::rc::Rc;

use super::fault::shape_in_words;
use super::graph::{Shape, Space};
use super::language::given::Given;
use super::plan::Extent;
use super::sparse::Sparse;
use crate::Result;
use crate::iteration::Level;
use crate::linalg::{Matrix, diagonal_matrix, from_entries};
use crate::mesh::Domain;
use crate::methods::once;
use crate::methods::subdomains::many::{Coarse, CoarseSpace, Decomposition, Layout, Modes};
use crate::methods::subdomains::{Model, NestedGrids, Region};

/// The scenario's choices for the grid, the subdomains and the coarse space.
#[derive(Debug, Clone, PartialEq)]
pub struct Choices {
    pub domain: Domain,
    /// The cells to a unit of length, or for a mesh file the parts of each edge.
    pub cells: usize,
    pub layout: Layout,
    pub overlap: usize,
    pub coarse: CoarseSpace,
    pub extent: Extent,
}

pub struct Ingredients {
    pub model: Rc<Model>,
    pub choices: Choices,
    decomposition: OnceCell<Rc<Decomposition>>,
    /// Z, and for GenEO the eigenpairs that it comes from.
    basis: OnceCell<(Rc<Matrix>, Vec<Rc<Modes>>)>,
    grids: OnceCell<NestedGrids>,
    levels: OnceCell<Vec<Level>>,
}

fn diagonal(values: impl IntoIterator<Item = f64>) -> Sparse {
    diagonal_matrix(&Vec::from_iter(values)).into()
}

impl Ingredients {
    /// `decomposition` is that of the `choices`, if the caller has it already.
    pub fn new(model: Rc<Model>, choices: Choices, decomposition: Option<Rc<Decomposition>>) -> Self {
        let (basis, grids, levels) = Default::default();
        let decomposition = decomposition.map_or_else(OnceCell::new, OnceCell::from);
        Self { model, choices, decomposition, basis, grids, levels }
    }

    pub fn decomposition(&self) -> &Decomposition {
        let Choices { layout, overlap, .. } = &self.choices;
        self.decomposition.get_or_init(|| Rc::new(Decomposition::new(&self.model, layout, *overlap)))
    }

    pub fn grids(&self) -> &NestedGrids {
        self.grids.get_or_init(|| NestedGrids::new(&self.model, &self.choices.domain, self.choices.cells))
    }

    fn levels(&self) -> &[Level] {
        self.levels.get_or_init(|| self.grids().levels(&self.model))
    }

    fn level(&self, level: usize) -> &Level {
        &self.levels()[level]
    }

    /// The multiplications that form the Galerkin matrices down to this level.
    pub fn coarsening_work(&self, level: usize) -> f64 {
        if level == self.choices.extent.finest {
            0.0
        } else {
            Level::coarsening_work(&self.levels()[level..])
        }
    }

    fn basis_with_modes(&self) -> Result<&(Rc<Matrix>, Vec<Rc<Modes>>)> {
        once(&self.basis, || {
            let coarse = Coarse::functions(&self.model, self.decomposition(), self.choices.coarse)?;
            Ok((Rc::new(coarse.matrix(self.model.len())), coarse.modes))
        })
    }

    /// Z.
    pub fn basis(&self) -> Result<&Rc<Matrix>> {
        Ok(&self.basis_with_modes()?.0)
    }

    /// The multiplications that have found Z.
    pub fn basis_work(&self) -> Result<f64> {
        Modes::work(&self.basis_with_modes()?.1, &self.model, self.decomposition())
    }

    /// The number of unknowns in a space. Subdomain i is the one with the number `subdomain`.
    pub fn size(&self, space: Space, subdomain: usize) -> Result<usize> {
        let chosen = |number: Option<usize>| &self.decomposition().subdomains[number.unwrap_or(subdomain)];
        Ok(match space {
            Space::Level(level) if level == self.choices.extent.finest => self.model.len(),
            Space::Level(level) => self.level(level).len(),
            Space::Inner(number) => chosen(number).inner.len(),
            Space::Closed(number) => self.model.free_places(&chosen(number).widened).len(),
            Space::Coarse => self.basis()?.ncols(),
        })
    }

    /// A shape in words, with its sizes on this subdomain.
    pub fn describe(&self, shape: Shape, subdomain: usize) -> String {
        let [rows, columns] = shape.map(|space| self.size(space, subdomain).ok());
        shape_in_words(shape, self.choices.extent.finest, rows.zip(columns).map(Into::into))
    }

    /// A given matrix on the level or the subdomain with the number `member`.
    pub fn matrix(&self, given: Given, member: usize) -> Result<Sparse> {
        let model = &*self.model;
        let subdomain = || &self.decomposition().subdomains[member];
        let widened = || &*subdomain().widened;
        let restriction =
            |places: &[usize]| Sparse::Restriction(model.unknowns_at(widened(), places).into(), model.len());
        Ok(match given {
            Given::LevelMatrix if member == self.choices.extent.finest => {
                Sparse::Matrix(model.stiffness().clone())
            }
            Given::LevelMatrix => Sparse::Matrix(self.level(member).matrix.matrix().clone()),
            Given::Prolongation => Sparse::Matrix(Rc::new(self.level(member).prolongation())),
            Given::Red => diagonal(self.level(member).is_red.iter().map(|&is_red| f64::from(is_red))),
            Given::CoarseBasis => Sparse::Matrix(self.basis()?.clone()),
            Given::Restriction => restriction(&subdomain().inner),
            Given::Weights => diagonal(self.decomposition().shares(member).iter().copied()),
            Given::ClosedRestriction => restriction(&model.free_places(widened())),
            Given::ClosedWeights => {
                let nodes = model.free_places(widened()).into_iter().map(|place| widened().nodes[place]);
                diagonal(nodes.map(|node| self.decomposition().share_at(member, node)))
            }
            Given::Neumann => model.neumann(widened()).into(),
            Given::CutMass => cut_mass(model, widened()).into(),
            Given::Matrix | Given::Identity | Given::CellSize | Given::Pi => {
                unreachable!("a plan has replaced these")
            }
        })
    }
}

/// ∫ u v over the part of a region's boundary that lies inside Ω, on the region's free nodes.
fn cut_mass(model: &Model, region: &Region) -> Matrix {
    let (mesh, free, mut entries) = (&model.mesh, model.free_places(region), Vec::new());
    let is_outside = |other: usize| region.triangles.binary_search(&other).is_err();
    for (triangle, side) in region.triangles.iter().flat_map(|&t| [(t, 0), (t, 1), (t, 2)]) {
        if mesh.neighbour(triangle, side).is_some_and(is_outside) {
            let ends = mesh.ends(triangle, side);
            let length = (mesh.mesh.nodes[ends[0]] - mesh.mesh.nodes[ends[1]]).norm();
            let rows = Vec::from_iter(
                ends.iter().filter_map(|&node| free.binary_search(&region.place_of(node)?).ok()),
            );
            for (&i, &j) in rows.iter().flat_map(|i| rows.iter().map(move |j| (i, j))) {
                entries.push((i, j, length / if i == j { 3.0 } else { 6.0 }));
            }
        }
    }
    from_entries(free.len(), free.len(), entries)
}
