//! Each fast path for a coefficient that varies, against the general path that it stands for.

use std::rc::Rc;

use nalgebra::DMatrix;

use super::{assert_near, scenario};
use crate::fem::assembly::Assembler;
use crate::fem::forms::diffusion_reaction;
use crate::fem::quadrature::DEGREE_8;
use crate::fem::{Degree, Lagrange, Space};
use crate::lab::laboratories::multigrid::settings::settings;
use crate::linalg::eigen::{noise, random};
use crate::linalg::{Matrix, Operator, Solver, SolverKind, Stiffness, apply, apply_transpose, submatrix};
use crate::mesh::{Lattice, Mesh, Point, point};
use crate::methods::Cache;
use crate::methods::subdomains::{Model, NestedGrids};
use crate::problem::{Context, Formula, ProblemForm, Quadrature};

/// Rectangles with a rough coefficient, and with each combination of free sides that meets at a corner.
const RECTANGLES: [&str; 6] = [
    "a=1",
    "a=exp(3*x*y)&width=3/2",
    "medium=random&eps=1/8&neumann=top,bottom&g=x",
    "a=2-x*y&neumann=left,top&f=x",
    "a=2-x*y&neumann=right,bottom&domain=square",
    "a=2-x*y&neumann=left,right,top",
];

fn model(keys: &str) -> (Rc<Model>, NestedGrids) {
    let problem = settings(&scenario(&format!("method=multigrid&{keys}"))).problem;
    let model = problem.model(&Cache::default()).unwrap();
    let grids = NestedGrids::new(&model, &problem.stated.domain.shape(), problem.cells);
    (model, grids)
}

fn assert_same(fast: &Matrix, general: &Matrix, what: &str) {
    assert_eq!(fast.pattern(), general.pattern(), "{what}");
    for (fast, general) in fast.values().iter().zip(general.values()) {
        assert_near(fast / general, 1.0, 1e-12, what);
    }
}

#[test]
fn the_stencil_is_the_assembled_matrix() {
    for keys in RECTANGLES {
        let (model, _) = model(&format!("{keys}&h=1/16"));
        assert!(matches!(*model.operator, Stiffness::Stencil(_)), "{keys}");
        let (assembled, x) = (model.neumann(model.mesh.whole()), noise(model.len(), 1));
        assert_same(model.stiffness(), &assembled, keys);
        assert_eq!(model.operator.nnz(), assembled.nnz(), "{keys}");
        let product = apply(&assembled, &x);
        assert!((model.operator.apply(&x).unwrap() - &product).amax() < 1e-13 * product.amax(), "{keys}");
        let energy = model.energy(&[model.piece(model.mesh.whole(), &x)]);
        assert_near(energy / x.dot(&product), 1.0, 1e-12, keys);
        let with_given = model.energy(&[model.solution(model.mesh.whole(), &x)]);
        assert_near(model.energy_of_unknowns(&x) / with_given, 1.0, 1e-12, keys);
    }
    for keys in ["reaction=x", "domain=l-shape"] {
        assert!(matches!(*model(keys).0.operator, Stiffness::Stored(_)), "{keys}");
    }
}

#[test]
fn the_levels_of_stencils_are_the_galerkin_products() {
    for keys in RECTANGLES {
        let (model, grids) = model(&format!("{keys}&h=1/16"));
        let (fast, general) = (grids.levels(&model), grids.stored_levels(&model));
        assert_eq!(fast.len(), general.len());
        for (fast, general) in fast.iter().zip(&general) {
            assert_same(fast.matrix.matrix(), general.matrix.matrix(), keys);
            let p = general.prolongation();
            assert_eq!((fast.prolongation(), fast.transfer_entries), (p.clone(), p.nnz()), "{keys}");
            assert_eq!(fast.is_red, general.is_red, "{keys}");
            let (coarse, fine) = (noise(p.ncols(), 1), noise(p.nrows(), 2));
            assert!((fast.transfer.prolonged(&coarse) - apply(&p, &coarse)).norm() < 1e-13, "{keys}");
            assert!((fast.transfer.restricted(&fine) - apply_transpose(&p, &fine)).norm() < 1e-13, "{keys}");
        }
    }
}

#[test]
fn the_boundary_of_a_rectangle_is_where_triangles_have_no_neighbour() {
    let mesh = model("width=3/2&h=1/8").0.mesh.clone();
    let sides = (0..mesh.len()).flat_map(|t| [(t, 0), (t, 1), (t, 2)]);
    let open =
        sides.filter(|&(t, side)| mesh.neighbour(t, side).is_none()).map(|(t, side)| mesh.ends(t, side));
    assert_eq!(Vec::from_iter(mesh.boundary()), Vec::from_iter(open));
}

#[test]
fn three_points_give_the_mean_of_a_on_tiny_triangles() {
    for a in ["1%2Bx^2%2By", "exp(2*x*y)", "2%2Bsin(4*x)*cos(3*y)", "1.1%2Bsin(40*x)"] {
        let (model, _) = model(&format!("a={a}&f=1&h=1/128"));
        for (t, shape) in model.mesh.mesh.shapes().enumerate() {
            let integral: f64 =
                DEGREE_8.on(&shape).map(|(p, w)| w * model.problem().coefficients(p)[0]).sum();
            assert_near(model.coefficients(t)[0] * shape.area() / integral, 1.0, 2e-7, a);
        }
    }
}

#[test]
fn values_without_derivatives_are_those_with_them() {
    let context = Context { centre: point(0.1, -0.2), parameters: [0.25, 10.0, 0.5] };
    let numbers = noise(64, 5);
    let mut points: [Point; 32] = std::array::from_fn(|i| point(numbers[i], numbers[32 + i]));
    points[..2].copy_from_slice(&[Point::zeros(), context.centre]);
    let texts = [
        "1 + x^2 - y^3 / (x - 2) * -pi + e",
        "r^k cos(theta) + eps eta + x^y + 2^x + 1/x",
        "sqrt(x) + ln(y) + abs(x) + floor(3y)",
        "max(x, y) + atan2(y, x) + hypot(x, y) + mod(x, 0.3)",
        "x > 0 and ln(x) < -1 or y >= 0.5",
        "sqrt(y) > 0.5 ? ln(x) : (-0.5 < x < y ? 2 : 3)",
    ];
    for text in texts {
        let formula = Formula::parse(text).unwrap();
        for (p, together) in points.iter().zip(formula.values(&points, &context)) {
            let expected = formula.at(*p, &context).value;
            for value in [together, formula.value(*p, &context)] {
                let is_same = value == expected || (value / expected - 1.0).abs() < 1e-14;
                assert!(
                    is_same || (value.is_nan() && expected.is_nan()),
                    "{text} at {p}: {value}, not {expected}"
                );
            }
        }
    }
}

#[test]
fn linear_elements_need_only_the_integral_of_a() {
    let (model, _) = model("a=exp(x*y)&reaction=max(0,9*x-4)&f=1&h=1/8");
    let form = ProblemForm { problem: model.problem(), quadrature: Quadrature::Paper };
    let space =
        Lagrange::new(Mesh::structured(&[Lattice { rect: model.mesh.bounds, cells: [5, 3] }]), Degree::P1);
    let mut general = Assembler::square(space.len());
    for element in space.elements() {
        let mut points = Vec::new();
        form.quadrature.over(&element.shape, form.problem, |x, weight| points.push((x, weight)));
        general.add(&element, &element, points, |x| diffusion_reaction(form.problem.coefficients(x)));
    }
    let difference = DMatrix::from(&*space.stiffness(&form).entries()) - DMatrix::from(&general.finish());
    assert!(difference.amax() < 1e-13);
}

#[test]
fn factors_that_share_their_analysis_keep_their_own_numbers() {
    // The first two matrices have one pattern. The third has as many rows and another pattern.
    let keys = ["a=exp(x)&h=1/8&width=2", "a=exp(-5*y)&h=1/8&width=2", "a=exp(x)&h=1/16&width=1/2"];
    let matrices = keys.map(|keys| Matrix::clone(model(keys).0.stiffness()));
    let solvers = matrices.clone().map(|matrix| Solver::new(matrix, SolverKind::Cholesky).unwrap());
    for (matrix, solver) in matrices.iter().zip(solvers) {
        let x = noise(matrix.nrows(), 1);
        assert!((solver.solve(apply(matrix, &x)).unwrap() - x).amax() < 1e-11);
    }
}

#[test]
fn a_lattice_has_the_matrices_and_the_cuts_of_any_other_mesh() {
    for keys in ["a=exp(x*y)&h=1/8&width=3/2", "a=2-x&reaction=max(0,9*x-4)&f=1&h=1/8&neumann=left"] {
        let (model, _) = model(keys);
        let mesh = &model.mesh;
        let form = ProblemForm { problem: model.problem(), quadrature: Quadrature::Accurate };
        let general = Lagrange::new(mesh.mesh.clone(), Degree::P1).stiffness(&form);
        let general = general.block(&Vec::from_iter(model.free_nodes()));
        assert!(
            (DMatrix::from(&model.neumann(mesh.whole())) - DMatrix::from(&general)).amax() < 1e-12,
            "{keys}"
        );

        let unknowns = Vec::from_iter((0..model.len()).filter(|&i| random(3, i) > -0.5));
        assert_eq!(model.dirichlet(&unknowns), submatrix(model.stiffness(), &unknowns, &unknowns));

        let label = |t: usize| usize::from(random(4, t) > 0.0);
        let sides = (0..mesh.len()).flat_map(|t| [(t, 0), (t, 1), (t, 2)]);
        let cut = sides.filter(|&(t, side)| {
            mesh.neighbour(t, side).is_some_and(|next| t < next && label(t) != label(next))
        });
        let cut = Vec::from_iter(cut.map(|(t, side)| mesh.ends(t, side).map(|node| mesh.mesh.nodes[node])));
        assert_eq!(mesh.edges_between(label), cut);
    }
}
