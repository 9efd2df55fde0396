//! The three real matrices from which Helmholtz's matrix is made, on the whole domain or on a subdomain.

use crate::fem::assembly::Assembler;
use crate::linalg::{Complex, ComplexMatrix, Matrix, combination, submatrix};
use crate::mesh::Point;
use crate::methods::subdomains::{Model, Region};

/// An edge with the impedance condition: a triangle, and the corner that lies opposite the edge.
pub type Edge = (usize, usize);

pub struct Forms {
    /// K, the matrix of ∫ a ∇u·∇v.
    pub stiffness: Matrix,
    /// M, the matrix of ∫ u v.
    pub mass: Matrix,
    /// M_Γ, the matrix of ∫ √a u v along the edges that have the impedance condition.
    pub edge_mass: Matrix,
    /// The place of each unknown.
    pub positions: Vec<Point>,
    /// ∫ 1/a. By Weyl's law, the eigenvalues of K x = λ M x lie 4π / ∫ 1/a apart on average.
    pub slowness: f64,
}

impl Forms {
    /// The matrices on all nodes of a region, with the impedance condition on these `edges`.
    pub fn new(model: &Model, region: &Region, edges: impl IntoIterator<Item = Edge>) -> Self {
        let (mesh, mut edge_mass) = (&model.mesh, Assembler::square(region.nodes.len()));
        for (triangle, side) in edges {
            let ends =
                mesh.ends(triangle, side).map(|node| region.place_of(node).expect("the region has the edge"));
            let weight = model.coefficients(triangle)[0].sqrt() * mesh.edge_length(triangle, side);
            edge_mass.add_local(ends, ends, |i, j| weight * if i == j { 1.0 / 3.0 } else { 1.0 / 6.0 });
        }
        Self {
            stiffness: model.neumann(region),
            mass: model.mass(region),
            edge_mass: edge_mass.finish(),
            positions: region.nodes.iter().map(|&node| mesh.mesh.nodes[node]).collect(),
            slowness: region.triangles.iter().map(|&t| mesh.area(t) / model.coefficients(t)[0]).sum(),
        }
    }

    /// The matrices for the functions that vanish at all nodes but these ascending ones.
    pub fn clamped(self, places: &[usize]) -> Self {
        let [stiffness, mass, edge_mass] =
            [&self.stiffness, &self.mass, &self.edge_mass].map(|matrix| submatrix(matrix, places, places));
        let positions = places.iter().map(|&place| self.positions[place]).collect();
        Self { stiffness, mass, edge_mass, positions, ..self }
    }

    /// A = K − k² M − ik M_Γ.
    pub fn matrix(&self, k: f64) -> ComplexMatrix {
        let (one, i) = (Complex::from(1.0), Complex::i());
        combination(&[(-k * k * one, &self.mass), (one, &self.stiffness), (-i * k, &self.edge_mass)])
    }

    /// Whether no edge absorbs. A is then real, and singular at some values of k.
    pub fn is_closed(&self) -> bool {
        self.edge_mass.nnz() == 0
    }
}
