//! The single-domain problem A u = b, which every subdomain method solves, and its parts on blocks of cells.
//!
//! The unknowns are the values at the inner nodes, row by row.

use std::cell::OnceCell;
use std::rc::Rc;

use nalgebra::{Matrix3, Vector3};

use crate::fem::assembly::{Assembler, add_load};
use crate::fem::quads::{Block, Quads};
use crate::fem::{Jet, Lagrange, Space, p1};
use crate::linalg::{Matrix, Selection, Solver, SolverKind, Vector, apply, gather, submatrix};
use crate::mesh::{Lattice, Mesh, Point, Rect};
use crate::methods::once;
use crate::problem::{Problem, Quadrature, Variation};
use crate::words::say;
use crate::{Error, Result};

/// Beyond this ratio of coefficients, round-off hides what holds a well-conducting region in place.
const MAX_CONTRAST: f64 = 1e12;

/// A problem's formulas, integrated on a grid.
pub struct Samples {
    grid: Quads,
    problem: Rc<dyn Problem>,
    /// The means of a and c on each triangle.
    coefficients: Vec<[f64; 2]>,
    /// ∫ (c − its mean) φᵢ φⱼ on each triangle on which c varies.
    uneven_masses: Vec<Option<Box<Matrix3<f64>>>>,
    /// ∫ f φ at all nodes.
    load: Vector,
    /// The values on ∂Ω, and zero at the inner nodes.
    boundary: Vector,
    variation: Variation,
}

impl Samples {
    pub fn new(problem: Rc<dyn Problem>, grid: Quads) -> Result<Self> {
        let cells = grid.whole().size();
        let lattice = Lattice { rect: Rect::around([Point::zeros(), grid.position(cells)]), cells };
        let space = Lagrange::on_lattices(Mesh::structured(&[lattice]), &[lattice]);
        let (mut load, mut coefficients, mut points) = (Vector::zeros(space.len()), Vec::new(), Vec::new());
        let (mut uneven_masses, mut values, mut variation) = (Vec::new(), Vec::new(), Variation::default());
        let halves = grid.cells().flat_map(|cell| [(cell, 0), (cell, 1)]);
        for (element, (cell, half)) in space.elements().zip(halves) {
            points.clear();
            Quadrature::Accurate.over(&element.shape, &*problem, |p, weight| points.push((p, weight)));
            add_load(&mut load, &element, points.iter().copied(), |p| {
                let f = problem.load(p);
                move |v: Jet| f * v.value
            });
            values.clear();
            let varying = points.iter().take(if problem.is_laplace() { 1 } else { points.len() });
            values.extend(varying.map(|&(p, _)| Point::from(problem.coefficients(p))));
            let samples = || points.iter().zip(&values);
            // Summing the differences from one value keeps a constant exact.
            let change: Point = samples().map(|((_, weight), value)| (value - values[0]) * *weight).sum();
            let mean = values[0] + change / element.shape.area();
            coefficients.push(mean.into());
            variation.add_triangle(samples().map(|(&(_, weight), value)| (value.x, weight)));
            let shape = grid.triangle(cell, half);
            let uneven_mass = |(&(p, weight), value): (&(Point, f64), &Point)| {
                let basis = Vector3::from(shape.barycentric(p));
                basis * basis.transpose() * (weight * (value.y - mean.y))
            };
            let is_uneven = values.iter().any(|value| value.y != mean.y);
            uneven_masses.push(is_uneven.then(|| Box::new(samples().map(uneven_mass).sum())));
        }
        let boundary = space.boundary_values(|p| problem.solution(p).value);
        problem.check_values()?;
        Ok(Self { grid, problem, coefficients, uneven_masses, load, boundary, variation })
    }
}

pub struct Model {
    pub grid: Quads,
    pub stiffness: Rc<Matrix>,
    /// The right-hand side b, with the boundary values' share.
    pub load: Vector,
    samples: Rc<Samples>,
    /// The factor on a in each cell.
    paint: Vec<f64>,
    direct: OnceCell<Vector>,
}

impl Model {
    /// Assembles the problem. a is multiplied by `contrast` in the cells whose centres lie in one of the `bars`.
    pub fn new(samples: Rc<Samples>, bars: &[Rect], contrast: f64) -> Result<Self> {
        let grid = samples.grid;
        let is_painted = |cell| bars.iter().any(|bar| bar.contains(grid.place(cell, Point::repeat(0.5))));
        let paint = grid.cells().map(|cell| if is_painted(cell) { contrast } else { 1.0 }).collect();
        let (stiffness, load) = (Rc::new(Matrix::zeros(0, 0)), Vector::zeros(0));
        let model = Self { grid, stiffness, load, samples, paint, direct: OnceCell::new() };
        let [least, greatest] = model.range(0);
        if greatest > MAX_CONTRAST * least {
            let [ratio, most] = [greatest / least, MAX_CONTRAST].map(|x| format!("{x:.0e}"));
            return Err(Error::at("a", say!("refusal.singular-contrast", ratio, most)));
        }
        let (matrix, inner) =
            (model.assembled(grid.whole()), grid.whole().nodes().indices_of(model.free(grid.whole())));
        let load = gather(&(&model.samples.load - apply(&matrix, &model.samples.boundary)), &inner);
        Ok(Self { stiffness: Rc::new(submatrix(&matrix, &inner, &inner)), load, ..model })
    }

    pub fn len(&self) -> usize {
        (self.grid.0 - 1).pow(2)
    }

    pub fn problem(&self) -> &dyn Problem {
        &*self.samples.problem
    }

    /// Whether the grid resolves the formula for a.
    pub fn resolves_formula(&self) -> bool {
        self.samples.variation.is_resolved()
    }

    /// a and c on the lower and on the upper triangle of a cell.
    pub fn coefficients(&self, cell: [usize; 2]) -> [[f64; 2]; 2] {
        let number = self.grid.whole().index_of(cell);
        [0, 1]
            .map(|half| self.samples.coefficients[2 * number + half])
            .map(|[a, c]| [a * self.paint[number], c])
    }

    /// What the variation of c within a triangle adds to the mass matrix of its mean, if c varies there.
    pub(super) fn uneven_mass(&self, cell: [usize; 2], half: usize) -> Option<&Matrix3<f64>> {
        self.samples.uneven_masses[2 * self.grid.whole().index_of(cell) + half].as_deref()
    }

    /// The least and the greatest value of a (0) or of c (1).
    pub fn range(&self, which: usize) -> [f64; 2] {
        let values = self.grid.cells().flat_map(|cell| self.coefficients(cell)).map(|both| both[which]);
        values.fold([f64::INFINITY, 0.0], |[least, greatest], x| [least.min(x), greatest.max(x)])
    }

    /// The nodes of a block, its sides included, that are not on ∂Ω.
    pub fn free(&self, block: Block) -> Block {
        block.nodes().within(self.grid.whole().inner_nodes())
    }

    /// The number of an inner node's unknown.
    pub fn unknown(&self, node: [usize; 2]) -> usize {
        self.grid.whole().inner_nodes().index_of(node)
    }

    /// The unknowns of a block of inner nodes.
    pub fn select(&self, nodes: Block) -> Selection {
        let first = |j| self.unknown([nodes.start[0], j]);
        Selection::of_runs(
            (nodes.start[1]..nodes.end[1]).map(|j| first(j)..first(j) + nodes.size()[0]),
            self.len(),
        )
    }

    /// The value that is given at a node of ∂Ω, and zero at any other.
    pub fn given(&self, node: [usize; 2]) -> f64 {
        self.samples.boundary[self.grid.whole().nodes().index_of(node)]
    }

    /// ∫ a ∇u·∇v + c u v over a block, at all its nodes.
    fn assembled(&self, block: Block) -> Matrix {
        // A triangle's Laplacian does not depend on its size, so equal blocks have equal matrices to the last bit.
        let laplacians = [0, 1].map(|half| p1::stiffness(&Quads(1).triangle([0, 0], half)));
        let (nodes, mass) = (block.nodes(), p1::mass(0.5 / self.grid.0.pow(2) as f64));
        let mut assembler = Assembler::square(nodes.len());
        for cell in block.cells() {
            for (half, [a, c]) in self.coefficients(cell).into_iter().enumerate() {
                let corners = Quads::corners(cell, half).map(|node| nodes.index_of(node));
                let uneven = self.uneven_mass(cell, half);
                assembler.add_local(corners, corners, |i, j| {
                    let reaction = c * mass[i][j] + uneven.map_or(0.0, |uneven| uneven[(i, j)]);
                    a * laplacians[half][i][j] + reaction
                });
            }
        }
        assembler.finish()
    }

    fn matrix_at(&self, block: Block, nodes: Block) -> Matrix {
        let places = block.nodes().indices_of(nodes);
        submatrix(&self.assembled(block), &places, &places)
    }

    /// A block's matrix at its [`free`](Self::free) nodes: nothing holds it on the sides that lie inside Ω.
    pub fn neumann(&self, block: Block) -> Matrix {
        self.matrix_at(block, self.free(block))
    }

    /// A block's matrix for the functions that vanish on its sides.
    pub fn dirichlet(&self, block: Block) -> Matrix {
        self.matrix_at(block, block.inner_nodes())
    }

    /// The single-domain solution.
    pub fn direct(&self) -> Result<&Vector> {
        once(&self.direct, || {
            Ok(Solver::new((*self.stiffness).clone(), SolverKind::Direct)?.solve(self.load.clone())?)
        })
    }
}
