//! Continuous Lagrange spaces on triangles.

use super::LagrangeElement;
use crate::Result;
use crate::fem::Space;
use crate::linalg::Vector;
use crate::mesh::{CoarseGrid, Domain, FreeSides, Lattice, Mesh, Nest, Point, Triangle};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Degree {
    P1,
    P2,
}

/// What is known of a mesh beyond its triangles. The assembler and the solver choose their fast paths by it.
pub enum Structure {
    General,
    /// One whole lattice, perhaps rotated. The P1 Laplacian is then a five-point stencil.
    Lattice(Lattice),
    /// Triangles of nearly equal size, which suit nested dissection.
    QuasiUniform,
}

/// A P1 or P2 space. Nodes are numbered as in the mesh; for P2 the edge midpoints follow.
pub struct Lagrange {
    pub mesh: Mesh,
    /// For each node, whether it lies on the Dirichlet boundary, which leaves out the free sides.
    pub on_boundary: Vec<bool>,
    /// For P2, the node opposite each corner of each triangle.
    midpoints: Vec<[usize; 3]>,
    /// The positions of the midpoint nodes.
    middles: Vec<Point>,
    pub(in crate::fem) structure: Structure,
}

impl Lagrange {
    pub fn new(mesh: Mesh, degree: Degree) -> Self {
        Self::with_free_sides(mesh, degree, &FreeSides::default())
    }

    pub fn with_free_sides(mesh: Mesh, degree: Degree, free: &FreeSides) -> Self {
        let mut edges = mesh.edges();
        for (t, side) in
            Vec::from_iter((!free.is_empty()).then(|| edges.boundary_sides()).into_iter().flatten())
        {
            edges.on_boundary[edges.of_triangle[t][side]] = !free.holds(mesh.triangle(t).edges()[side]);
        }
        let mut on_boundary = vec![false; mesh.nodes.len()];
        for (ends, _) in edges.ends.iter().zip(&edges.on_boundary).filter(|(_, outer)| **outer) {
            ends.iter().for_each(|&node| on_boundary[node] = true);
        }
        let (mut midpoints, mut middles) = Default::default();
        if degree == Degree::P2 {
            midpoints =
                edges.of_triangle.iter().map(|three| three.map(|edge| edge + mesh.nodes.len())).collect();
            middles = edges.ends.iter().map(|&[a, b]| (mesh.nodes[a] + mesh.nodes[b]) / 2.0).collect();
            on_boundary.extend(edges.on_boundary);
        }
        Self { mesh, on_boundary, midpoints, middles, structure: Structure::General }
    }

    /// The space on a grid over all of Ω.
    pub fn on_domain(grid: &CoarseGrid, degree: Degree) -> Result<Self> {
        let mesh = grid.mesh()?;
        let space = match grid.domain {
            // A square's boundary nodes can be found without numbering the edges.
            Domain::Square(rect) if degree == Degree::P1 && grid.free.is_empty() => {
                let inside = rect.grown(-rect.round_off());
                let on_boundary = mesh.nodes.iter().map(|&p| !inside.contains(p)).collect();
                Self::with_boundary(mesh, on_boundary)
            }
            _ => Self::with_free_sides(mesh, degree, &grid.free),
        };
        let structure = match grid.clamped_lattice() {
            Some(lattice) => Structure::Lattice(lattice),
            None if grid.is_quasi_uniform() => Structure::QuasiUniform,
            None => Structure::General,
        };
        Ok(Self { structure, ..space })
    }

    /// One space on the mesh of all the patches of a nest.
    pub fn on_patches(nest: &Nest, mesh: Mesh, degree: Degree, free: &FreeSides) -> Self {
        match nest.lattices().filter(|_| degree == Degree::P1 && free.is_empty()) {
            Some(lattices) => Self::on_lattices(mesh, &lattices),
            None => Self::with_free_sides(mesh, degree, free),
        }
    }

    /// The P1 space on the mesh of these lattices, or on a rotated copy, with the whole outline of each fixed.
    pub fn on_lattices(mesh: Mesh, lattices: &[Lattice]) -> Self {
        let structure = if let [only] = lattices { Structure::Lattice(*only) } else { Structure::General };
        Self {
            structure,
            ..Self::with_boundary(mesh, lattices.iter().flat_map(Lattice::on_outline).collect())
        }
    }

    /// The P1 space on a mesh whose boundary nodes are known.
    pub fn with_boundary(mesh: Mesh, on_boundary: Vec<bool>) -> Self {
        Self { mesh, on_boundary, midpoints: Vec::new(), middles: Vec::new(), structure: Structure::General }
    }

    #[inline]
    pub fn node(&self, node: usize) -> Point {
        self.mesh.nodes.get(node).copied().unwrap_or_else(|| self.middles[node - self.mesh.nodes.len()])
    }

    /// Whether the space is P1.
    pub fn is_linear(&self) -> bool {
        self.midpoints.is_empty()
    }

    pub fn interior(&self) -> Vec<usize> {
        (0..self.len()).filter(|&node| !self.on_boundary[node]).collect()
    }

    #[inline(always)]
    pub fn element(&self, triangle: usize) -> LagrangeElement {
        let shape = self.mesh.triangle(triangle);
        let [a, b, c] = self.mesh.triangles[triangle];
        let (nodes, len) = match self.midpoints.get(triangle) {
            Some(&[d, e, f]) => ([a, b, c, d, e, f], 6),
            None => ([a, b, c, 0, 0, 0], 3),
        };
        LagrangeElement { shape, gradients: shape.gradients(), nodes, len }
    }

    /// The nodes of a triangle's element, without building the element.
    #[inline(always)]
    pub fn nodes_of(&self, triangle: usize) -> impl Iterator<Item = &usize> {
        self.mesh.triangles[triangle].iter().chain(self.midpoints.get(triangle).into_iter().flatten())
    }

    /// The gradient on a triangle of the linear function with these nodal values.
    #[inline(always)]
    pub fn gradient(&self, triangle: usize, values: &Vector) -> Point {
        let ([a, b, c], u) = (self.mesh.triangles[triangle], values.as_slice());
        let [_, towards_b, towards_c] = self.mesh.triangle(triangle).gradients();
        towards_b * (u[b] - u[a]) + towards_c * (u[c] - u[a])
    }

    /// The values of a linear function on `triangle` at the corners of a smaller triangle within it.
    #[inline(always)]
    pub fn values_at_corners(
        &self,
        triangle: usize,
        values: &Vector,
        &Triangle([a, b, c]): &Triangle,
    ) -> [f64; 3] {
        let (first, gradient) = (self.mesh.triangles[triangle][0], self.gradient(triangle, values));
        let (origin, value) = (self.mesh.nodes[first], values.as_slice()[first]);
        [
            value + gradient.dot(&(a - origin)),
            value + gradient.dot(&(b - origin)),
            value + gradient.dot(&(c - origin)),
        ]
    }

    /// The nodal values of `function` on the boundary, and zero inside.
    pub fn boundary_values(&self, function: impl Fn(Point) -> f64) -> Vector {
        Vector::from_fn(self.len(), |i, _| if self.on_boundary[i] { function(self.node(i)) } else { 0.0 })
    }
}

impl Space for Lagrange {
    type Element = LagrangeElement;

    fn len(&self) -> usize {
        self.on_boundary.len()
    }

    fn elements(&self) -> impl Iterator<Item = LagrangeElement> {
        (0..self.mesh.triangles.len()).map(|triangle| self.element(triangle))
    }
}
