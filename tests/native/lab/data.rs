//! The solution and the matrices that scripts get.

use std::f64::consts::PI;

use super::super::{assert_near, scenario};
use crate::lab::catalogue::TABLE;
use crate::mesh::{Triangle, point};
use crate::{Options, Report, Solution};

fn with_data(query: &str) -> Report {
    let options = Options::default().without_analysis().with_solution().with_matrices();
    crate::solve(&scenario(query), options).unwrap_or_else(|error| panic!("{query}: {error}"))
}

/// The area of a triangle of the mesh, and the gradient on it of the function with these values.
fn slope(solution: &Solution, corners: [usize; 3], values: impl Fn(usize) -> f64) -> (f64, [f64; 2]) {
    let [a, b, c] = corners.map(|k| point(solution.x[k], solution.y[k]));
    let (u, v, [du, dv]) = (b - a, c - a, [1, 2].map(|k| values(corners[k]) - values(corners[0])));
    (Triangle([a, b, c]).area().abs(), [du * v.y - dv * u.y, dv * u.x - du * v.x].map(|x| x / u.perp(&v)))
}

fn integral(solution: &Solution, integrand: impl Fn([f64; 2]) -> f64) -> f64 {
    let slopes = solution.triangles.iter().map(|&corners| slope(solution, corners, |k| solution.values[k]));
    slopes.map(|(area, gradient)| area * integrand(gradient)).sum()
}

#[test]
fn every_method_gives_them_on_request_alone() {
    for entry in TABLE.methods.iter() {
        let query = format!("method={}", entry.name);
        let Report { solution, matrices, .. } = with_data(&query);
        let Solution { x, y, triangles, values, velocity, .. } = solution.unwrap();
        assert!(x.len() == y.len() && x.len() == values.len() && values.iter().all(|x| x.is_finite()));
        assert_eq!(triangles.as_flattened().iter().max(), Some(&(x.len() - 1)), "{query}");
        assert_eq!(velocity.map(|all| all.len()), (entry.name == "stokes-schwarz").then_some(x.len()));
        let matrices = matrices.unwrap();
        assert!(entry.matrices.iter().all(|&name| matrices.contains_key(name)), "{query}");
        for kind in ["load", "nodes"] {
            assert!(matrices.keys().any(|name| name.ends_with(kind)), "{query} has no {kind}");
        }
        let plain = crate::solve(&scenario(&query), Options::default().without_analysis()).unwrap();
        assert!(plain.solution.is_none() && plain.matrices.is_none());
    }
}

#[test]
fn the_triangles_cover_the_domain_and_carry_the_energy() {
    for query in ["method=harmonic&patch=-0.3,0.21,-0.2,0.33", "method=patch&problem=corner", "method=p3-m1"]
    {
        let Report { solution, energy, .. } = with_data(query);
        let solution = solution.unwrap();
        assert_near(
            integral(&solution, |_| 1.0),
            if query.contains("corner") { 3.0 } else { 4.0 },
            1e-9,
            query,
        );
        assert_near(integral(&solution, |[dx, dy]| dx * dx + dy * dy), energy, 1e-8, query);
    }
}

#[test]
fn the_values_are_near_the_exact_ones() {
    let Solution { x, y, values, .. } = with_data("H=1/16&eta=0").solution.unwrap();
    for ((x, y), value) in x.into_iter().zip(y).zip(values) {
        assert!((value - (PI * x / 2.0).cos() * (PI * y / 2.0).cos()).abs() < 3e-3, "{value} at {x}, {y}");
    }
}

#[test]
fn a_flow_sticks_to_the_walls_and_turns_with_its_force() {
    let solution = with_data("method=stokes-schwarz").solution.unwrap();
    let velocity = solution.velocity.as_ref().unwrap();
    let points = || solution.x.iter().zip(&solution.y).zip(velocity);
    assert!(points().filter(|((x, y), _)| **x == 0.0 || **y == 1.0).all(|(_, u)| *u == [0.0; 2]));
    // The push to the right grows with the height, so the fluid turns clockwise.
    assert!(points().map(|((_, y), u)| (y - 0.5) * u[0]).sum::<f64>() > 0.0);
    assert!(points().map(|((x, _), u)| (x - 0.5) * u[1]).sum::<f64>() < 0.0);
}

#[test]
fn the_stiffness_on_a_uniform_grid_is_the_five_point_stencil() {
    let matrix = &with_data("H=1/4").matrices.unwrap()["coarse-stiffness"];
    assert_eq!(matrix.shape, [49, 49]);
    for ((&i, &j), &value) in matrix.rows.iter().zip(&matrix.columns).zip(&matrix.values) {
        let distance = (i % 7).abs_diff(j % 7) + (i / 7).abs_diff(j / 7);
        assert!((value - [4.0, -1.0, 0.0][distance]).abs() < 1e-12, "{i}, {j}: {value}");
    }
}
