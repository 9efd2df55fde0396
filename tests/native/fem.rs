use std::f64::consts::{PI, TAU};

use nalgebra::{DMatrix, Matrix2};

use super::assert_near;
use crate::fem::forms::{diffusion, laplace, mass};
use crate::fem::norms::Comparison;
use crate::fem::quadrature::{DEGREE_1, DEGREE_2, DEGREE_5, DEGREE_8, on_segment};
use crate::fem::quads::{Block, Quads};
use crate::fem::{Bilinear, Degree, Dirichlet, Jet, Lagrange, Space, Stencil, p1};
use crate::linalg::eigen::noise;
use crate::linalg::{Operator, SolverKind, Symmetric, Transfer, Vector, apply};
use crate::mesh::delaunay::delaunay;
use crate::mesh::{Lattice, Mesh, Point, Rect, Triangle, point};
use crate::tests::DOMAIN;

#[test]
fn rules_integrate_monomials_up_to_their_degree() {
    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    let unit = Triangle([point(0.0, 0.0), point(1.0, 0.0), point(0.0, 1.0)]);
    for (rule, degree) in [(DEGREE_1, 1), (DEGREE_2, 2), (DEGREE_5, 5), (DEGREE_8, 8)] {
        for (i, j) in (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j))) {
            let sum = rule.on(&unit).map(|(p, weight)| weight * p.x.powi(i) * p.y.powi(j)).sum();
            assert_near(
                sum,
                factorial(i) * factorial(j) / factorial(i + j + 2),
                1e-13,
                &format!("x^{i} y^{j}"),
            );
        }
    }
    let cubic = on_segment([point(0.0, 1.0), point(2.0, 1.0)]).map(|(p, weight)| weight * p.x.powi(3));
    assert_near(cubic.iter().sum(), 4.0, 1e-14, "x³");
}

#[test]
fn a_harmonic_polynomial_in_the_space_is_reproduced() {
    let linear: fn(Point) -> f64 = |p| 1.0 + 2.0 * p.x - p.y;
    let quadratic: fn(Point) -> f64 = |p| p.x * p.x - p.y * p.y + 3.0 * p.x * p.y + p.y;
    for (degree, u) in [(Degree::P1, linear), (Degree::P2, quadratic)] {
        let space = Lagrange::new(delaunay(&DOMAIN, 0.25, &[]), degree);
        let matrix = space.matrix(|_| laplace);
        let problem = Dirichlet::new(matrix, space.interior(), SolverKind::Direct).unwrap();
        let solved = problem.solve_with(&Vector::zeros(space.len()), &space.boundary_values(u)).unwrap();
        for element in space.elements() {
            let p = element.shape.at([0.2, 0.3, 0.5]);
            assert!((element.evaluate(&solved, p).value - u(p)).abs() < 1e-12);
        }
    }
}

#[test]
fn the_mass_matrix_integrates_a_square() {
    let space = Lagrange::new(delaunay(&DOMAIN, 0.5, &[]), Degree::P1);
    let mass = space.matrix(|_| mass);
    let x = Vector::from_fn(space.len(), |i, _| space.node(i).x);
    assert_near(x.dot(&apply(&mass, &x)), 4.0 / 3.0, 1e-13, "∫ x²");
}

#[test]
fn bilinear_elements_converge_at_second_order() {
    // −div(A ∇u) = f for u = sin πx sin πy.
    let a = Matrix2::new(2.0, 0.5, 0.5, 1.0);
    let u = |p: Point| (PI * p.x).sin() * (PI * p.y).sin();
    let f = |p: Point| PI * PI * (3.0 * u(p) - (PI * p.x).cos() * (PI * p.y).cos());
    let errors = [8, 16].map(|cells| {
        let space = Bilinear::continuous(Quads(cells)).clamped();
        let matrix = DMatrix::from(&space.matrix(|_| diffusion(a)));
        let solved = matrix.cholesky().unwrap().solve(&space.vector(|x| move |v| f(x) * v.value));
        let error = |node| (space.nodal_value(solved.as_slice(), node) - u(space.grid.position(node))).abs();
        Quads(cells).inner_nodes().map(error).fold(0.0, f64::max)
    });
    assert!(((errors[0] / errors[1]).log2() - 2.0).abs() < 0.05 && errors[1] < 0.005, "{errors:?}");
}

#[test]
fn a_stencil_is_the_assembled_matrix_of_a_periodic_coefficient() {
    let a = |y: Point| {
        Matrix2::new(2.0 + (TAU * y.x).sin(), 0.3 * (TAU * y.y).cos(), 0.3 * (TAU * y.y).cos(), 1.0)
    };
    for (period, periods) in [(1, 3), (2, 2), (3, 4)] {
        let cell = Bilinear::continuous(Quads(period));
        let stencil = Stencil::of_period(&cell.matrix(|y| diffusion(a(y))));
        let periodic = DMatrix::from(&cell.periodic().matrix(|y| diffusion(a(y))));
        assert!((DMatrix::from(&stencil.periodic()) - periodic).amax() < 1e-13);
        let space = Bilinear::continuous(Quads(period * periods)).clamped();
        let matrix = DMatrix::from(&space.matrix(|x| diffusion(a(x * periods as f64))));
        let (stencil, x) = (stencil.repeated(periods), noise(space.len(), 1));
        assert!((DMatrix::from(&stencil.matrix()) - &matrix).amax() < 1e-13);
        assert!((stencil.apply(&x).unwrap() - matrix * x).amax() < 1e-13);
    }
}

#[test]
fn the_unknowns_inside_a_block_are_those_of_its_own_space() {
    let (space, block) = (Bilinear::continuous(Quads(6)).clamped(), Block { start: [0, 2], end: [4, 5] });
    let moments = |space: Bilinear| space.vector(|x| move |v| (x.x + 3.0 * x.y * x.y) * v.value);
    assert!((space.inside(block).restricted(&moments(space)) - moments(space.on(block))).amax() < 1e-15);
}

#[test]
fn the_five_point_problem_is_the_assembled_one() {
    for cells in [[1, 1], [2, 5], [7, 1], [2, 1024], [48, 32], [31, 64]] {
        let lattice = Lattice { rect: Rect::new(-0.3, 0.5, 0.1, 0.4), cells };
        let space = Lagrange::new(Mesh::structured(&[lattice]), Degree::P1);
        let general = Dirichlet::new(space.laplacian(), space.interior(), SolverKind::Cholesky).unwrap();
        let quick = Dirichlet::new(
            Symmetric::FivePoint(p1::five_point(&lattice)),
            space.interior(),
            SolverKind::Direct,
        )
        .unwrap();
        let [load, given] = [0, 1].map(|seed| noise(space.len(), seed));
        let products = [&general, &quick].map(|problem| problem.matrix.times(&given));
        let entries = [&general, &quick].map(|problem| apply(&problem.matrix.entries(), &given));
        let solutions = [&general, &quick].map(|problem| problem.solve_with(&load, &given).unwrap());
        for [expected, actual] in [products, entries, solutions] {
            assert!((actual - &expected).amax() < 1e-9 * expected.amax(), "{cells:?}");
        }
    }
}

#[test]
fn the_local_matrices_of_linear_elements_are_those_that_quadrature_gives() {
    let shape = Triangle([point(0.1, 0.2), point(0.9, -0.1), point(0.4, 0.7)]);
    let space = Lagrange::new(Mesh { nodes: shape.0.into(), triangles: vec![[0, 1, 2]] }, Degree::P1);
    for (local, assembled) in [
        (p1::stiffness(&shape), space.matrix(|_| laplace)),
        (p1::mass(shape.area()), space.matrix(|_| mass)),
        (p1::derivative(&shape, 1), space.matrix(|_| |u, v| u.gradient.y * v.value)),
    ] {
        assert!((DMatrix::from_fn(3, 3, |i, j| local[i][j]) - DMatrix::from(&assembled)).amax() < 1e-14);
    }
}

#[test]
fn a_stencil_is_solved_by_sines_on_its_inner_nodes_only() {
    let lattice = Lattice { rect: Rect::new(0.0, 1.0, 0.0, 2.0), cells: [32, 32] };
    let inner = Lagrange::on_lattices(Mesh::structured(&[lattice]), &[lattice]).interior();
    let shifted = Vec::from_iter(inner.iter().map(|node| node - 1));
    for (free, is_inner) in [(inner, true), (shifted, false)] {
        let matrix = Symmetric::FivePoint(p1::five_point(&lattice));
        let problem = Dirichlet::new(matrix, free, SolverKind::Direct).unwrap();
        assert_eq!(problem.inverse_between(&problem.free[..3]).is_some(), is_inner);
        let x = noise(problem.free.len(), 2);
        assert!((problem.solver.solve(apply(&problem.reduced(), &x)).unwrap() - x).amax() < 1e-10);
    }
}

#[test]
fn linear_functions_are_compared_as_quadrature_compares_them() {
    let shape = Triangle([point(0.1, 0.2), point(0.9, -0.1), point(0.4, 0.7)]);
    let [u, v] = [(0.3, point(1.0, -2.0)), (-0.5, point(0.7, 3.0))]
        .map(|(height, gradient)| move |p: Point| Jet { value: height + gradient.dot(&p), gradient });
    let (mut closed, mut summed) = (Comparison::default(), Comparison::default());
    let [computed, truth] = [u, v].map(|f| (shape.0.map(|p| f(p).value), f(shape.0[0]).gradient));
    closed.add_linear(shape.area(), computed, truth);
    DEGREE_5
        .on(&shape)
        .chain(shape.0.map(|p| (p, 0.0)))
        .for_each(|(p, weight)| summed.add(weight, u(p), v(p)));
    let [closed, summed] =
        [closed, summed].map(|sums| sums.relative()).map(|norms| [norms.l2, norms.h1, norms.linf]);
    (0..3).for_each(|i| assert!((closed[i] / summed[i] - 1.0).abs() < 1e-14, "{closed:?}, {summed:?}"));
}
