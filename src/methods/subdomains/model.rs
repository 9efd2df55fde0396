//! The single-domain problem A u = b, which every subdomain method solves, and its parts on regions of the mesh.
//!
//! The unknowns are the values at the free nodes, in the order of the mesh's nodes.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{LinkedMesh, Region, Samples};
use crate::fem::assembly::{Assembler, LatticeAssembler};
use crate::fem::quadrature::DEGREE_2;
use crate::fem::quads::Quads;
use crate::fem::{ABSENT, p1};
use crate::iteration::Tally;
use crate::linalg::{FreeNodes, Matrix, Selection, Solver, SolverKind, Stiffness, VaryingStencil, Vector};
use crate::mesh::UnionFind;
use crate::methods::once;
use crate::problem::{Factors, Problem};
use crate::words::say;
use crate::{Error, Result};

/// Beyond this ratio of coefficients, round-off hides what holds a well-conducting region in place.
const MAX_CONTRAST: f64 = 1e12;

pub struct Model {
    pub mesh: Rc<LinkedMesh>,
    /// A, in the form that is quickest to apply.
    pub operator: Rc<Stiffness>,
    /// The right-hand side b, with the boundary values' share.
    pub load: Vector,
    samples: Rc<Samples>,
    /// The mean of a on each triangle, with all its factors.
    pub(super) conductivities: Rc<Vec<f64>>,
    /// The number of each node's unknown, or [`ABSENT`] where u is given.
    unknowns: Vec<usize>,
    /// On a structured mesh, the Laplacians of a cell's two triangles. They do not depend on the cell's size, so equal
    /// regions have equal matrices to the last bit.
    laplacians: [p1::LocalMatrix; 2],
    direct: OnceCell<Vector>,
}

impl Model {
    /// Assembles the problem. A triangle takes the table's value at its centroid, and is painted if its cell's centre is.
    pub fn new(samples: Rc<Samples>, factors: &Factors) -> Result<Self> {
        let mesh = samples.mesh.clone();
        let factor = |t: usize| {
            let shape = mesh.mesh.triangle(t);
            let of_medium = match factors.material {
                Some(material) if material.is_smooth() => {
                    DEGREE_2.on(&shape).map(|(p, weight)| weight * material.at(p).m11).sum::<f64>()
                        / shape.area()
                }
                _ => factors.of_medium(shape.centroid()).m11,
            };
            of_medium * factors.of_table(shape.centroid()) * factors.of_paint(mesh.cell_centre(t))
        };
        let conductivities = match factors.are_absent() {
            true => samples.diffusions.clone(),
            false => Rc::new(samples.diffusions.iter().enumerate().map(|(t, a)| a * factor(t)).collect()),
        };
        let mut numbers = 0..;
        let number = |&is_fixed: &bool| if is_fixed { ABSENT } else { numbers.next().unwrap_or(ABSENT) };
        let mut model = Self {
            conductivities,
            unknowns: samples.is_fixed.iter().map(number).collect(),
            laplacians: [0, 1].map(|half| p1::stiffness(&Quads(1).triangle([0, 0], half))),
            operator: Rc::new(Stiffness::Stored(Rc::default())),
            load: Vector::zeros(0),
            direct: OnceCell::new(),
            mesh,
            samples,
        };
        model.check(factors)?;
        model.operator = Rc::new(match model.free_block().filter(|_| !model.samples.has_reaction()) {
            Some(nodes) => Stiffness::Stencil(Rc::new(VaryingStencil::new(nodes, &model.conductivities))),
            None => Stiffness::Stored(Rc::new(model.neumann(model.mesh.whole()))),
        });
        model.load = model.right_side();
        Ok(model)
    }

    /// A, with its entries stored.
    pub fn stiffness(&self) -> &Rc<Matrix> {
        self.operator.matrix()
    }

    /// The unknowns, if the mesh is a structured rectangle and each of its sides is free or fixed as a whole.
    fn free_block(&self) -> Option<FreeNodes> {
        let cells @ [nx, ny] = self.mesh.rectangle().filter(|cells| cells.iter().all(|&count| count > 1))?;
        let is_free = |[i, j]: [usize; 2]| !self.samples.is_fixed[j * (nx + 1) + i];
        let is_side_free = [[[0, 1], [nx, 1]].map(is_free), [[1, 0], [1, ny]].map(is_free)];
        let nodes = FreeNodes { cells, is_side_free };
        let mut rim =
            (0..=nx).flat_map(|i| [[i, 0], [i, ny]]).chain((0..=ny).flat_map(|j| [[0, j], [nx, j]]));
        rim.all(|node| is_free(node) == nodes.number(node).is_some()).then_some(nodes)
    }

    /// Refuses a problem that has no unknowns, or whose contrast makes its matrix singular to round-off.
    fn check(&self, factors: &Factors) -> Result<()> {
        if self.samples.is_fixed.iter().all(|&is_fixed| is_fixed) {
            return Err(Error::at("h", say!("refusal.no-unknowns")));
        }
        let [least, greatest] = self.range(0);
        if greatest > MAX_CONTRAST * least {
            let [ratio, most] = [greatest / least, MAX_CONTRAST].map(|x| format!("{x:.0e}"));
            let key = if factors.table.is_some() { "table" } else { "a" };
            return Err(Error::at(key, say!("refusal.singular-contrast", ratio, most)));
        }
        Ok(())
    }

    /// Refuses a singular matrix: each connected part of Ω must be tied to the ground, by a fixed node or by a reaction.
    pub fn check_is_held(&self) -> Result<()> {
        // A structured mesh is connected.
        if self.mesh.lattice.is_some() && self.samples.is_fixed.contains(&true) {
            return Ok(());
        }
        let ground = self.unknowns.len();
        let mut bodies = UnionFind::new(ground + 1);
        for (t, corners) in self.mesh.mesh.triangles.iter().enumerate() {
            let is_held =
                self.coefficients(t)[1] > 0.0 || corners.iter().any(|&node| self.samples.is_fixed[node]);
            corners.iter().for_each(|&node| bodies.merge(node, if is_held { ground } else { corners[0] }));
        }
        if (0..ground).any(|node| bodies.of(node) != bodies.of(ground)) {
            return Err(Error::at("neumann", say!("refusal.floating")));
        }
        Ok(())
    }

    /// The load at the free nodes, less the forces that the given values exert on them.
    fn right_side(&self) -> Vector {
        let (mut load, given) = (Vec::with_capacity(self.unknowns.len()), self.samples.given.as_slice());
        load.extend(self.free_nodes().map(|node| self.samples.load[node]));
        if given.iter().all(|&value| value == 0.0) {
            return Vector::from_vec(load);
        }
        for (t, corners) in self.mesh.mesh.triangles.iter().enumerate() {
            for j in (0..3).filter(|&j| given[corners[j]] != 0.0) {
                let local = self.local_matrix(t);
                for (i, row) in (0..3).filter_map(|i| Some((i, self.unknown(corners[i])?))) {
                    load[row] -= local[i][j] * given[corners[j]];
                }
            }
        }
        Vector::from_vec(load)
    }

    /// The number of unknowns.
    pub fn len(&self) -> usize {
        self.load.len()
    }

    /// A, and one product with it.
    pub fn tally(&self) -> Tally {
        Tally::matrix(self.operator.nnz() as f64)
    }

    pub fn problem(&self) -> &dyn Problem {
        &*self.samples.problem
    }

    /// Whether the mesh resolves the formula for a.
    pub fn resolves_formula(&self) -> bool {
        self.samples.variation.is_resolved()
    }

    /// The means of a and c on a triangle.
    pub fn coefficients(&self, triangle: usize) -> [f64; 2] {
        [self.conductivities[triangle], self.samples.reaction(triangle)]
    }

    /// The least and the greatest value of a (0) or of c (1).
    pub fn range(&self, which: usize) -> [f64; 2] {
        let values = (0..self.mesh.len()).map(|t| self.coefficients(t)[which]);
        values.fold([f64::INFINITY, 0.0], |[least, greatest], x| [least.min(x), greatest.max(x)])
    }

    /// The number of a node's unknown, unless u is given there.
    #[inline]
    pub fn unknown(&self, node: usize) -> Option<usize> {
        Some(self.unknowns[node]).filter(|&number| number != ABSENT)
    }

    /// The node of each unknown.
    pub fn free_nodes(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.unknowns.len()).filter(|&node| self.unknown(node).is_some())
    }

    /// The places of a region's free nodes, ascending.
    pub fn free_places(&self, region: &Region) -> Vec<usize> {
        (0..region.nodes.len()).filter(|&place| self.unknown(region.nodes[place]).is_some()).collect()
    }

    /// The unknowns at some places of a region, which must all be free.
    pub fn unknowns_at(&self, region: &Region, places: &[usize]) -> Vec<usize> {
        places.iter().map(|&place| self.unknowns[region.nodes[place]]).collect()
    }

    /// The restriction R to some unknowns.
    pub fn select(&self, unknowns: &[usize]) -> Selection {
        Selection::of(unknowns, self.len())
    }

    /// The value that is given at a fixed node, and zero at any other.
    pub fn given(&self, node: usize) -> f64 {
        self.samples.given[node]
    }

    /// ∫ a ∇u·∇v + c u v over a triangle.
    #[inline]
    fn local_matrix(&self, triangle: usize) -> p1::LocalMatrix {
        let [a, c] = self.coefficients(triangle);
        let laplacian = match self.mesh.lattice {
            Some(_) => self.laplacians[triangle % 2],
            None => p1::stiffness(&self.mesh.mesh.triangle(triangle)),
        };
        let reaction = if c > 0.0 { self.reaction_matrix(triangle) } else { [[0.0; 3]; 3] };
        [0, 1, 2].map(|i| [0, 1, 2].map(|j| a * laplacian[i][j] + reaction[i][j]))
    }

    /// ∫ c u v over a triangle.
    fn reaction_matrix(&self, triangle: usize) -> p1::LocalMatrix {
        let mass = p1::mass(self.mesh.area(triangle));
        let (c, uneven) = (self.coefficients(triangle)[1], self.samples.uneven_mass(triangle));
        [0, 1, 2].map(|i| [0, 1, 2].map(|j| c * mass[i][j] + uneven.map_or(0.0, |uneven| uneven[(i, j)])))
    }

    /// ∫ c u² over a triangle, for the linear function with these values at its corners.
    pub(super) fn reaction_energy(&self, triangle: usize, values: [f64; 3]) -> f64 {
        let (matrix, pairs) = (self.reaction_matrix(triangle), (0..9).map(|k| (k / 3, k % 3)));
        pairs.map(|(i, j)| values[i] * matrix[i][j] * values[j]).sum()
    }

    /// A region's matrix at its [free nodes](Self::free_places): nothing holds it where it borders the rest of Ω.
    pub fn neumann(&self, region: &Region) -> Matrix {
        self.assemble(region, |triangle| self.local_matrix(triangle))
    }

    /// The matrix of ∫ u v over a region, at its free nodes.
    pub fn mass(&self, region: &Region) -> Matrix {
        self.assemble(region, |triangle| p1::mass(self.mesh.area(triangle)))
    }

    fn assemble(&self, region: &Region, local_matrix: impl Fn(usize) -> p1::LocalMatrix) -> Matrix {
        let (free, mut rows) = (self.free_places(region), vec![ABSENT; region.nodes.len()]);
        free.iter().enumerate().for_each(|(row, &place)| rows[place] = row);
        if self.mesh.lattice.is_some() {
            let mut assembler = LatticeAssembler::new(free.len());
            for (t, corners) in region.elements() {
                assembler.add_triangle(t % 2, corners.map(|place| rows[place]), &local_matrix(t));
            }
            return assembler.finish();
        }
        let mut assembler = Assembler::square(free.len());
        for (t, corners) in region.elements() {
            let (corners, local) = (corners.map(|place| rows[place]), local_matrix(t));
            assembler.add_local(corners, corners, |i, j| local[i][j]);
        }
        assembler.finish()
    }

    /// R A Rᵀ for these ascending unknowns: the matrix for the functions that vanish at all other nodes.
    pub fn dirichlet(&self, unknowns: &[usize]) -> Matrix {
        let (starts, all_columns, entries) = self.stiffness().csr_data();
        let most = unknowns.iter().map(|&i| starts[i + 1] - starts[i]).sum();
        let (mut offsets, mut columns, mut values) =
            (vec![0], Vec::with_capacity(most), Vec::with_capacity(most));
        // The row's k-th entry usually lies just beside the previous row's, which spares a search.
        let mut guesses = [0; 8];
        for &i in unknowns {
            for (k, entry) in (starts[i]..starts[i + 1]).enumerate() {
                let (j, guess) = (&all_columns[entry], &mut guesses[k % 8]);
                let found =
                    if unknowns.get(*guess) == Some(j) { Ok(*guess) } else { unknowns.binary_search(j) };
                if let Ok(column) = found {
                    columns.push(column);
                    values.push(entries[entry]);
                    *guess = column + 1;
                }
            }
            offsets.push(columns.len());
        }
        Matrix::try_from_csr_data(unknowns.len(), unknowns.len(), offsets, columns, values)
            .expect("ascending unknowns keep each row sorted")
    }

    /// The single-domain solution.
    pub fn direct(&self) -> Result<&Vector> {
        once(&self.direct, || {
            Ok(Solver::new(Matrix::clone(self.stiffness()), SolverKind::Direct)?.solve(self.load.clone())?)
        })
    }
}
