//! One grid over all of Ω, and the problem's forms on it.

use super::Settings;
use crate::Result;
use crate::fem::assembly::Assembler;
use crate::fem::{Degree, Dirichlet, Lagrange, LagrangeElement, Space};
use crate::linalg::Vector;
use crate::mesh::{CoarseGrid, Locator, Point, Triangle};

pub struct Level {
    pub space: Lagrange,
    pub locator: Locator,
}

impl Level {
    pub fn new(grid: &CoarseGrid, degree: Degree) -> Result<Self> {
        let mesh = grid.mesh()?;
        Ok(Self { locator: Locator::new(&mesh), space: Lagrange::new(mesh, degree) })
    }

    /// The element that holds a point of Ω.
    pub fn element_at(&self, p: Point) -> Option<LagrangeElement> {
        self.locator.locate(&self.space.mesh, p).map(|t| self.space.element(t))
    }
}

impl Settings {
    /// Adds a(u, v) over `shape`, which lies in both elements.
    pub fn add_form(
        &self,
        assembler: &mut Assembler,
        test: &LagrangeElement,
        trial: &LagrangeElement,
        shape: &Triangle,
    ) {
        if self.problem.is_laplace() {
            return test.add_laplace(trial, shape, assembler);
        }
        let mut points = Vec::new();
        self.quadrature.over(shape, &*self.problem, |x, weight| points.push((x, weight)));
        assembler.add(test, trial, points, |x| {
            let [a, c] = self.problem.coefficients(x);
            move |u, v| a * u.gradient.dot(&v.gradient) + c * u.value * v.value
        });
    }

    /// The operator on a space's inner nodes, assembled over these parts of its triangles.
    pub fn operator(
        &self,
        space: &Lagrange,
        parts: impl Iterator<Item = (usize, Triangle)>,
    ) -> Result<Dirichlet> {
        let mut assembler = Assembler::square(space.len());
        for (element, shape) in parts.map(|(t, shape)| (space.element(t), shape)) {
            self.add_form(&mut assembler, &element, &element, &shape);
        }
        self.problem.verdict()?;
        Ok(Dirichlet::new(assembler.finish(), space.interior(), self.solver)?)
    }
}

/// The solution on one grid.
pub struct Plain {
    pub level: Level,
    pub values: Vector,
}

impl Plain {
    pub fn new(grid: &CoarseGrid, degree: Degree, settings: &Settings) -> Result<Self> {
        let (level, problem) = (Level::new(grid, degree)?, &*settings.problem);
        let operator = settings.operator(&level.space, level.space.mesh.shapes().enumerate())?;
        let mut load = Vector::zeros(level.space.len());
        for element in level.space.elements() {
            settings.add_load(problem, &element.shape, [(&element, &mut load)]);
        }
        let boundary = level.space.boundary_values(|p| problem.solution(p).value);
        problem.verdict()?;
        Ok(Self { values: operator.solve_with(&load, &boundary)?, level })
    }
}
