//! Multigrid: its grids, its rates, and what its pictures and studies show.

use std::f64::consts::PI;

use super::check_reference;
use crate::iteration::{Action, Cycle, CycleKind, Smoother};
use crate::lab::laboratories::multigrid::settings::settings;
use crate::lab::run::Run;
use crate::lab::session::running_study::RunningStudy;
use crate::linalg::{Vector, apply};
use crate::methods::multigrid::{
    MultigridMethod, amplitudes, jacobi_smoothing_factor, measured_smoothing_factor,
};
use crate::methods::subdomains::{Model, NestedGrids, Piece};
use crate::methods::{Cache, ErrorKind, Method};
use crate::tests::{assert_near, report, scenario};

fn built(keys: &str) -> MultigridMethod {
    settings(&scenario(&format!("method=multigrid&{keys}"))).build(&Cache::default()).unwrap()
}

fn radius(keys: &str) -> f64 {
    report(&format!("method=multigrid&{keys}")).spectral_radius.unwrap()
}

/// The values of each curve of a study's first figure.
fn curves(name: &str, query: &str) -> Vec<Vec<f64>> {
    let mut study = RunningStudy::new(name, &scenario(query), ErrorKind::Reference).unwrap();
    let series = study.advance(|| true).unwrap().findings.figures.swap_remove(0).chart.series;
    series.iter().map(|curve| curve.runs[0].iter().map(|point| point[1]).collect()).collect()
}

#[test]
fn matches_the_reference() {
    check_reference("multigrid");
}

#[test]
fn a_galerkin_matrix_is_the_matrix_of_the_coarser_grid() {
    let mesh = crate::lab::scenario::link::encode(include_str!("../../data/meshes/slit.msh"));
    let spacing = scenario(&format!("method=own&meshFile={mesh}")).values().number("h");
    let on_mesh = (format!("meshFile={mesh}"), spacing / 4.0);
    let built_in =
        ["", "domain=l-shape", "domain=square&neumann=top", "width=3/2&neumann=left,top&reaction=7"];
    for (keys, h) in built_in.map(|keys| (keys.to_owned(), 1.0 / 8.0)).into_iter().chain([on_mesh]) {
        let problem = |h: f64| {
            let own = scenario(&format!("method=own&preconditioner=jacobi&{keys}&h={h}"));
            crate::lab::laboratories::workbench::settings::settings(&own).shared.problem
        };
        let [fine, coarse] = [h, 2.0 * h].map(|h| problem(h).model(&Cache::default()).unwrap());
        let grids = NestedGrids::new(&fine, &problem(h).stated.domain.shape(), problem(h).cells);
        // The two grids may number their nodes differently, so a function is compared by its energy.
        let energy = |model: &Model, nodes: Vec<usize>, matrix| {
            let free = nodes.into_iter().filter(|&node| model.unknown(node).is_some());
            let u = Vector::from_vec(
                free.map(|node| model.mesh.mesh.nodes[node]).map(|p| (3.0 * p.x + p.y * p.y).sin()).collect(),
            );
            u.dot(&apply(matrix, &u))
        };
        let (below, levels) = (grids.finest - 1, grids.levels(&fine));
        let expected = energy(&coarse, coarse.free_nodes().collect(), coarse.stiffness());
        assert_near(energy(&fine, grids.nodes(below), levels[below].matrix.matrix()), expected, 1e-10, &keys);
    }
}

#[test]
fn a_cycle_visits_its_levels_in_order() {
    let levels = |kind| {
        let steps = Cycle { kind, smoother: Smoother::GaussSeidel, sweeps: [1, 1] }.steps(0, 3);
        let working = steps.iter().filter(|step| !matches!(step.0, Action::Restrict | Action::Correct));
        String::from_iter(working.map(|step| step.1.to_string()))
    };
    let kinds = [CycleKind::V, CycleKind::W, CycleKind::Full, CycleKind::None];
    assert_eq!(kinds.map(levels), ["3210123", "321011012210110123", "0101210123210123", "33"]);
}

#[test]
fn gauss_seidel_has_the_radii_of_the_notes() {
    for (cells, expected) in [(8, 0.261), (16, 0.306), (32, 0.325)] {
        assert_near(radius(&format!("smoother=gauss-seidel&h=1/{cells}")), expected, 2e-3, "V(1,1)");
    }
    assert_near(
        radius("cycle=none&sweeps=1,0&h=1/16"),
        1.0 - 0.8 * (1.0 - (PI / 16.0).cos()),
        1e-6,
        "one Jacobi sweep",
    );
    assert_near(
        radius("cycle=none&sweeps=1,0&h=1/16&smoother=red-black"),
        (PI / 16.0).cos().powi(2),
        1e-6,
        "red–black",
    );
}

#[test]
fn a_single_wave_has_a_single_frequency() {
    let method = built("width=2&h=1/16");
    let mesh = &method.model.mesh;
    let wave = Piece::new(mesh.whole(), |node| {
        (5.0 * PI * mesh.mesh.nodes[node].x).sin() * (3.0 * PI * mesh.mesh.nodes[node].y).sin()
    });
    let present =
        Vec::from_iter(amplitudes(mesh, [32, 16], &wave).into_iter().filter(|wave| wave[1] > 1e-12));
    assert_eq!(present.len(), 1);
    assert_near(present[0][0], 5.0, 1e-12, "the frequency");
}

#[test]
fn the_measured_smoothing_factor_tends_to_that_of_the_theory() {
    let method = built("h=1/128");
    for omega in [0.1, 0.5, 0.8, 1.0, 1.2] {
        assert_near(
            measured_smoothing_factor(&method.model, [128; 2], omega).unwrap(),
            jacobi_smoothing_factor(omega),
            1e-3,
            "factor",
        );
    }
    assert_near(jacobi_smoothing_factor(0.8), 0.6, 1e-12, "the best factor");
}

#[test]
fn each_step_of_a_cycle_lowers_the_energy_of_its_level_s_error() {
    let query = scenario("method=multigrid&start=random&smoother=gauss-seidel&domain=l-shape&h=1/8");
    let mut run = Run::new(&query, settings(&query).build(&Cache::default()).unwrap(), 1 << 20);
    Run::finish(&mut run).unwrap();
    let (method, mut latest) = (&run.method, [f64::INFINITY; 3]);
    for frame in run.frames.iter().filter(|frame| frame.iterate.substep.is_some()) {
        let ((action, _), (level, error)) = (
            method.preconditioner.step_of(&frame.iterate).unwrap(),
            method.level_error(&frame.iterate).unwrap(),
        );
        let mesh = &method.preconditioner.mesh(&method.model, level).mesh;
        let of_triangle = |(t, values): (usize, [f64; 3])| {
            let gradient: crate::mesh::Point =
                mesh.triangle(t).gradients().iter().zip(values).map(|(hat, value)| hat * value).sum();
            mesh.triangle(t).area() * gradient.norm_squared()
        };
        let energy: f64 = error.elements().map(of_triangle).sum();
        assert!(
            energy < latest[level] && (action != Action::Solve || energy < 1e-25),
            "{action:?} on level {level}: {energy}"
        );
        latest[level] = energy;
    }
    assert!(latest.iter().all(|energy| energy.is_finite()));
    let [last_part, whole] =
        [2, 1].map(|back| run.frames.iter().filter(|frame| frame.iteration == 1).nth_back(back - 1).unwrap());
    assert_near(
        method.energy(&last_part.iterate).unwrap(),
        method.energy(&whole.iterate).unwrap(),
        1e-12,
        "the end of the cycle",
    );
}

#[test]
fn the_cycles_level_off_while_the_smoother_slows_down_fourfold() {
    let radii = curves("rates", "method=multigrid");
    assert_near((1.0 - radii[0][3]) / (1.0 - radii[0][4]), 4.0, 0.01, "the smoother alone");
    assert!(radii[1..].iter().all(|cycle| cycle[4] < 0.45 && cycle[4] - cycle[3] < 0.01), "{radii:?}");
    assert!(radius("omega=1&h=1/32") > 0.99);
}

#[test]
fn one_pass_of_full_multigrid_reaches_the_error_of_the_grid() {
    let excess = |smoother| {
        let errors = curves("full", &format!("method=multigrid&{smoother}"));
        Vec::from_iter(errors[1].iter().zip(&errors[0]).map(|(pass, grid)| pass / grid))
    };
    for smoother in ["smoother=jacobi", "smoother=gauss-seidel"] {
        assert!(excess(smoother).iter().all(|ratio| (1.0..1.15).contains(ratio)), "{smoother}");
    }
    assert!(excess("omega=0.3").is_sorted());
}

#[test]
fn cg_recovers_what_a_jumping_coefficient_costs() {
    let [aligned, islands, in_cg] = &curves("jumps", "method=multigrid&smoother=gauss-seidel")[..] else {
        panic!()
    };
    assert!(
        aligned.iter().all(|&count| count <= aligned[0]) && islands[2] > 7.0 * islands[1] && in_cg[4] < 30.0
    );
}

#[test]
fn approximate_subspace_solves_do_not_suit_inclusions() {
    let solved = |keys| report(&format!("method=homogenized-schwarz&medium=inclusion&contrast=100&{keys}"));
    let [exact, cycled] = ["subspaceSolver=exact", "subspaceSolver=v-cycle"].map(solved);
    assert_near(cycled.iterations as f64 / exact.iterations as f64, 3.0, 0.2, "the iterations");
    assert_near(cycled.energy, exact.energy, 1e-7, "the limit");
}
