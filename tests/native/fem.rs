use super::assert_near;
use crate::fem::forms::{laplace, mass};
use crate::fem::quadrature::{DEGREE_1, DEGREE_2, DEGREE_5, DEGREE_8, on_segment};
use crate::fem::{Degree, Dirichlet, Lagrange, Space};
use crate::lab::patches::settings::DOMAIN;
use crate::linalg::{SolverKind, Vector, apply};
use crate::mesh::{Point, Triangle, delaunay::delaunay, point};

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
    let x = Vector::from_fn(space.len(), |i, _| space.nodes[i].x);
    assert_near(x.dot(&apply(&mass, &x)), 4.0 / 3.0, 1e-13, "∫ x²");
}
