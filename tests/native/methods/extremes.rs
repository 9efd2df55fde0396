//! What must hold in every corner of the keys' ranges.

use nalgebra::DMatrix;
use proptest::prelude::*;

use crate::lab::catalogue::TABLE;
use crate::lab::run::FRAME_BUDGET;
use crate::linalg::{Blocks, Matrix, Operator as _, SolverKind, Vector, apply, scatter};
use crate::mesh::Point;
use crate::methods::homogenized::Schwarz;
use crate::methods::hybrid::{Layout, Torn};
use crate::methods::patches::multiplier::{FluxRule, JumpMap, Split};
use crate::methods::patches::sweeps::{CoarseSpace, System};
use crate::methods::patches::two_grid::Grids;
use crate::methods::stokes::{Holes, Staggered, force};
use crate::methods::{Cache, ErrorKind};
use crate::tests::methods::run::Run;
use crate::tests::{discretisation, seeded};
use crate::{Outcome, Scenario};

type Ranges = &'static [(&'static str, &'static [&'static str])];

/// The ends of each key's range, as far as a small grid goes, and its usual value.
const PATCHES: Ranges = &[
    ("H", &["1/2", "1/4", "1/6"]),
    ("ratio", &["1", "2", "2.5", "4"]),
    ("eps", &["0.01", "0.25", "2"]),
    ("eta", &["-1e6", "0", "10", "1e6"]),
    ("k", &["0", "0.5", "32"]),
    (
        "patch",
        &["-1,1,-1,1", "-0.5,0.5,-0.5,0.5", "0.5,1,-1,0", "-0.49,0.51,-0.5,0.5", "-1,-0.5,0,0.5;0,0.5,0,1"],
    ),
    ("peak", &["0,0", "1,1", "0.5,0.1"]),
    ("mesh", &["structured", "structured", "conforming", "unstructured"]),
    ("a", &["1", "1", "1e-6", "1%2B1e4 x^2"]),
    ("reaction", &["0", "0", "1e6"]),
    ("quadrature", &["accurate", "paper"]),
    ("split", &["peak", "none"]),
    ("projection", &["l2", "paper"]),
    ("stopping", &["exact", "nodal"]),
    ("degree", &["1,1", "1,1", "1,2", "2,1", "2,2"]),
    ("omega", &["0.01", "1.999", "optimal"]),
];
const INTERFACES: Ranges = &[
    ("layout", &["l-shape", "strips", "2x2", "4x4", "8x8"]),
    ("h", &["1/2", "1/8", "1/24"]),
    ("pairing", &["h12", "l2"]),
    ("reaction", &["0", "1", "1e4"]),
    ("rho", &["1e-9", "0.05", "optimal", "optimal", "1e3"]),
];
const MEDIA: Ranges = &[
    ("medium", &["paper", "laminate", "checkerboard", "inclusion", "anisotropic", "painted"]),
    ("cell", &["0000000000000000", "aa55aa55aa55aa55", "8000000000000000", "00207e203838080c"]),
    ("contrast", &["1e-4", "1", "auto", "1e4"]),
    ("eps", &["1/2", "1/3", "1/7"]),
    ("ratio", &["2", "3", "8", "16"]),
    ("coarse", &["corrector", "galerkin", "plain", "none"]),
];
const FLOW: Ranges = &[
    ("holes", &["0.05", "0.3", "0.6"]),
    ("eps", &["1/2", "1/3"]),
    ("ratio", &["7", "16"]),
    ("coarse", &["corrector", "plain", "none"]),
    ("subspaces", &["periods", "vertices"]),
];
const UPSCALING: Ranges = &[
    ("H", &["1", "1/2", "1/5"]),
    ("ratio", &["1", "2", "7"]),
    ("k", &["1", "32"]),
    ("penalty", &["2.1", "10", "1e6"]),
];
const ALL: Ranges = &[("tol", &["1e-30", "1e-30", "1e-6", "0.1"]), ("solver", &["direct", "cholesky", "cg"])];

/// Valid scenarios of one family.
fn scenarios(family: &'static str, ranges: Ranges) -> impl Strategy<Value = Scenario> {
    let methods: Vec<_> =
        TABLE.methods.iter().filter(|entry| entry.laboratory == family).map(|entry| entry.name).collect();
    let keys = ranges
        .iter()
        .chain(ALL)
        .map(|&(key, values)| prop::sample::select(values).prop_map(move |value| format!("&{key}={value}")));
    (prop::sample::select(methods), keys.collect::<Vec<_>>()).prop_filter_map("refused", |(method, keys)| {
        format!("method={method}&maxIterations=400{}", keys.concat()).parse().ok()
    })
}

fn finished(scenario: &Scenario) -> Run {
    Run::finish(scenario, &Cache::default(), FRAME_BUDGET)
        .unwrap_or_else(|error| panic!("{scenario}: {error}"))
}

fn is_at_round_off(run: &Run) -> bool {
    run.has_converged() && number(&run.scenario, "tol") < 1e-20
}

/// The residual that the run reports is `actual`, but for this share of the first one.
#[track_caller]
fn check_residual(run: &Run, actual: f64, noise: f64) {
    let [first, last] = [0, run.history.len() - 1].map(|n| run.history[n].residual);
    assert!(
        (last - actual).abs() <= 1e-6 * actual + noise * first,
        "{}: {last}, truly {actual}",
        run.scenario
    );
}

/// Its limit is the direct solution, and a tolerance that cannot be met ends at round-off.
#[track_caller]
fn check_limit(run: &Run, within: f64) {
    if is_at_round_off(run) {
        let error =
            run.method.errors(run.last(), ErrorKind::Reference, &Cache::default()).unwrap().unwrap().h1;
        assert!(error < within, "{}: {error}", run.scenario);
        assert!(run.outcome == Some(Outcome::RoundOff) || run.history.len() == 1, "{}", run.scenario);
    }
}

/// a(u, u) at the limit.
fn energy(scenario: &Scenario, edits: &[(&str, &str)]) -> f64 {
    let edits: String = edits.iter().map(|(key, text)| format!("{key}={text}&")).collect();
    let run = finished(&scenario.with(&format!("{edits}tol=1e-9&maxIterations=1000&solver=direct")).unwrap());
    run.method.energy(run.last()).unwrap()
}

#[track_caller]
fn check_growth(energies: &[f64], scenario: &Scenario) {
    assert!(energies.is_sorted_by(|a, b| *a <= b * (1.0 + 1e-7)), "{scenario}: {energies:?}");
}

fn doubled(scenario: &Scenario, key: &str) -> String {
    (2.0 * number(scenario, key)).to_string()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn of_the_multiplier_method(scenario in scenarios("multiplier", PATCHES)) {
        let (run, grids) = (finished(&scenario), Grids::new(discretisation(&scenario), &Cache::default()).unwrap());
        let rule = match (&scenario.entry().name[..2], &*word(&scenario, "projection")) {
            ("p1", _) => FluxRule::Elementwise,
            ("p2", "paper") => FluxRule::Lumped,
            ("p2", _) => FluxRule::Projected,
            _ => FluxRule::Variational,
        };
        let split = if word(&scenario, "split") == "none" { Split::None } else { Split::Peak };
        let (operator, lambda) = (JumpMap::new(grids, rule, split).unwrap(), &run.last().vectors[0]);
        let state = operator.respond(lambda).unwrap();
        let (actual, reported) = (operator.norm(&state.jump), run.history[run.history.len() - 1].residual);
        // The trapezoidal rule is within √3 of the L² norm.
        let most = if word(&scenario, "stopping") == "nodal" { 3f64.sqrt() } else { 1.0 };
        let noise = operator.round_off(&state).unwrap() + 1e-6 * actual;
        prop_assert!((actual - noise..=most * actual + noise).contains(&reported), "{scenario}: {reported}, truly {actual}");

        if is_at_round_off(&run) && run.history.len() > 1 {
            let len = operator.len();
            let column = |k| operator.respond_linearly(&scatter(&Vector::repeat(1, 1.0), &[k], len)).unwrap().jump;
            let matrix = DMatrix::from_columns(&(0..len).map(column).collect::<Vec<_>>());
            let direct = matrix.lu().solve(&-operator.respond(&Vector::zeros(len)).unwrap().jump).unwrap();
            let direct = operator.respond(&direct).unwrap().coarse;
            prop_assert!((&direct - state.coarse).amax() <= 1e-6 * direct.amax(), "{scenario}");
        }
    }

    #[test]
    fn of_the_sweeps(scenario in scenarios("sweeps", PATCHES)) {
        let (run, grids) = (finished(&scenario), Grids::new(discretisation(&scenario), &Cache::default()).unwrap());
        let is_harmonic = scenario.entry().name.starts_with("harmonic");
        let system = System::new(grids, if is_harmonic { CoarseSpace::Harmonic } else { CoarseSpace::Whole }).unwrap();
        let pair = |back: usize| {
            let vectors = run.frames.iter().rev().nth(back).map(|frame| &frame.iterate.vectors);
            vectors.map_or(Vector::zeros(system.load.len()), |vectors| Blocks::join(vectors))
        };
        let scale = system.grids.problem().coefficients(system.grids.coarse.space.node(0))[0].sqrt();
        let (last, size) = (pair(0), system.energy(&pair(0)).unwrap().sqrt().max(1e-3 * scale * run.last().vectors[0].amax()));
        let distance = |other: Vector| system.energy(&(other - &last)).unwrap().sqrt() / size;
        if word(&scenario, "stopping") == "exact" && size > 0.0 {
            check_residual(&run, distance(pair(2)), 0.0);
        }
        if is_at_round_off(&run) && size > 0.0 {
            // The Galerkin equations hold on both grids.
            let residual = &system.load - system.operator.apply(&last).unwrap();
            let left = distance(&last + system.sweep(1.0, false).apply(&residual).unwrap());
            prop_assert!(left < 1e-7, "{scenario}: {left}");
        }

        let loaded = scenario.with("method=patch-cg&f=1&quadrature=accurate&stopping=exact").unwrap();
        let mut spaces = vec![energy(&loaded, &[]), energy(&loaded, &[("degree", "2,2")])];
        if word(&scenario, "mesh") == "structured" {
            spaces.insert(0, energy(&loaded, &[("patch", "none")]));
        }
        check_growth(&spaces, &scenario);
    }

    #[test]
    fn of_the_interfaces(scenario in scenarios("hybrid", INTERFACES)) {
        let (run, h) = (finished(&scenario), number(&scenario, "h"));
        let layout = match &*word(&scenario, "layout") {
            "l-shape" => Layout::LShape,
            "strips" => Layout::Strips,
            squares => Layout::Squares(squares[..1].parse().unwrap()),
        };
        let torn = Torn::new(layout, h, number(&scenario, "reaction"), SolverKind::Cholesky).unwrap();
        let (solution, product) = (torn.solution(&run.last().vectors[0]).unwrap(), run.matrix("product").unwrap());
        let jump = apply(&torn.jump, &solution);
        let interfaces = jump.as_slice().chunks(torn.interface_len()).map(Vector::from_column_slice);
        let actual = interfaces.map(|jump| jump.dot(&apply(&product, &jump))).sum::<f64>().sqrt();
        check_residual(&run, actual, 1e-10 * solution.amax() / run.history[0].residual.max(1e-300));
        check_limit(&run, 1e-8);
        let on = |h: f64| energy(&scenario, &[("method", "feti-cg"), ("h", &h.to_string())]);
        check_growth(&[on(h), on(h / 2.0)], &scenario);
    }

    #[test]
    fn of_diffusion(scenario in scenarios("homogenized", MEDIA)) {
        let run = finished(&scenario);
        let (matrix, cells) = (run.matrix("stiffness").unwrap(), number(&scenario, "ratio") / number(&scenario, "eps"));
        check_system(&run, &matrix, &Vector::repeat(matrix.nrows(), cells.round().powi(-2)));
        check_limit(&run, 1e-7);

        let cell = run.method_as::<Schwarz>().unwrap().cell();
        let mut tensors = vec![cell.bounds[0], cell.lower().unwrap(), cell.tensor, cell.bounds[1]];
        if scenario.warnings().is_empty() && word(&scenario, "medium") != "paper" {
            // The grid has the medium's edges, and so integrates it exactly.
            tensors.splice(2..2, cell.medium.exact_tensor());
            let finer = doubled(&scenario, "ratio");
            check_growth(&[energy(&scenario, &[]), energy(&scenario, &[("ratio", &finer)])], &scenario);
        }
        for pair in tensors.windows(2) {
            prop_assert!((pair[1] - pair[0]).symmetric_eigenvalues().min() > -1e-7 * pair[1].norm(), "{scenario}: {tensors:?}");
        }
    }

    #[test]
    fn of_upscaling(scenario in scenarios("upscaling", UPSCALING)) {
        // At the largest penalty CG may give up on a subproblem, and then says what to do.
        let run = Run::complete(&scenario, &Cache::default());
        prop_assume!(!run.as_ref().is_err_and(|error| error.to_string().contains("try solver=direct")));
        let run = run.unwrap();
        prop_assert!(run.history[0].residual < 1e-6, "{scenario}: {:?}", run.history);
        // Full DG has the same form, on a larger space.
        let h = (number(&scenario, "H") / number(&scenario, "ratio")).to_string();
        let energies = [energy(&scenario, &[]), energy(&scenario, &[("H", &h), ("ratio", "1")])];
        prop_assert!(energies[0] <= energies[1] * (1.0 + 1e-7) + 1e-15, "{scenario}: {energies:?}");
    }
}

/// The residual's norm is that of this system, to within the round-off of forming it.
#[track_caller]
fn check_system(run: &Run, matrix: &Matrix, load: &Vector) {
    let solution = &run.last().vectors[0];
    let actual = (load - apply(matrix, solution)).norm();
    check_residual(run, actual, if is_at_round_off(run) { 2.0 * actual / load.norm() } else { 1e-9 });
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn of_stokes_flow(scenario in scenarios("stokes", FLOW)) {
        let (run, periods) = (finished(&scenario), (1.0 / number(&scenario, "eps")).round() as usize);
        let grid = Staggered::walled(Holes { cells: number(&scenario, "ratio") as usize, fraction: number(&scenario, "holes") }, periods);
        let push = |kind: usize, p: Point| force(p / grid.cells as f64).get(kind).copied().unwrap_or(0.0);
        let load = Vector::from_vec(grid.places.iter().map(|at| push(at.kind, at.position())).collect());
        check_system(&run, &grid.matrix(), &load);
        check_limit(&run, 1e-9);
        let caveats = crate::lab::session::report::caveats(&*run, &Default::default()).unwrap();
        prop_assert!(run.has_converged() || !caveats.is_empty(), "{scenario}: {:?}", run.outcome);
    }
}

/// A key's value as it would stand in a scenario file.
fn word(scenario: &Scenario, name: &str) -> String {
    let found = scenario.values().list().iter().find(|(key, _)| key.name == name);
    found.map(|(key, value)| key.write(value)).unwrap_or_default()
}

fn number(scenario: &Scenario, name: &str) -> f64 {
    crate::lab::scenario::number::parse(&word(scenario, name)).unwrap()
}
