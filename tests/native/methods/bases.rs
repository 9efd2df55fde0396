use nalgebra::{Matrix4, Vector4};
use proptest::prelude::*;

use super::{check_reference, orders};
use crate::fem::quads::{Block, CORNERS, Quads, basis, gauss_points};
use crate::lab::laboratories::bases::settings::settings;
use crate::lab::laboratories::bases::view::{across_support, corrector, decay};
use crate::lab::session::live::Session;
use crate::linalg::{Work, from_entries};
use crate::mesh::point;
use crate::methods::bases::{Cost, Layout, Multiscale};
use crate::methods::{Cache, Method, Preparation};
use crate::problem::{Material, Texture};
use crate::tests::methods::run::Run;
use crate::tests::{assert_near, full_report, report, scenario, seeded};
use crate::{Norms, Scenario};

fn run(query: &str) -> Run {
    Run::complete(&scenario(query), &Cache::default()).unwrap()
}

fn errors(query: &str) -> Norms {
    full_report(query).errors.reference.unwrap()
}

/// The largest |I_H v| at an inner coarse node, by its definition: a mass matrix on each coarse cell, and then means.
fn largest_average(layout: Layout, v: impl Fn([usize; 2]) -> [f64; 4]) -> f64 {
    let (n, m, fine) = (layout.coarse.density, layout.ratio, layout.fine());
    let mut sums = vec![0.0; (n + 1) * (n + 1)];
    for [i, j] in layout.coarse.cells() {
        let (mut mass, mut moments) = (Matrix4::zeros(), Vector4::zeros());
        for cell in Block::of_cell([i, j], m).cells() {
            for (p, weight) in gauss_points(1).map(|(local, weight)| (fine.place(cell, local), weight)) {
                let shapes =
                    Vector4::from(basis(p * n as f64 - point(i as f64, j as f64)).map(|phi| phi.value));
                mass += shapes * shapes.transpose() * weight;
                moments += shapes * fine.evaluate(cell, v(cell), p).value * weight;
            }
        }
        let projection = mass.try_inverse().unwrap() * moments;
        CORNERS
            .iter()
            .zip(&projection)
            .for_each(|([a, b], value)| sums[(j + b) * (n + 1) + i + a] += value / 4.0);
    }
    layout.free_nodes().cells().map(|[i, j]| f64::abs(sums[j * (n + 1) + i])).fold(0.0, f64::max)
}

/// That of u_h − u_H, over that of u_h.
fn averaged_error(query: &str) -> f64 {
    let run = run(query);
    let method = run.method_as::<Multiscale>().unwrap();
    let (layout, ours, fine) =
        (method.basis().layout, method.solution(run.last()), method.fine.solution().unwrap());
    let error = |cell| (Vector4::from(fine(cell)) - Vector4::from(ours(cell))).into();
    largest_average(layout, error) / largest_average(layout, &fine)
}

#[test]
fn agrees_with_the_separate_implementation() {
    check_reference("multiscale");
    // Oversampling, redundant constraints, and upscaling in a medium.
    check_reference("in-media");
}

#[test]
fn msfem_resonates_where_the_plain_method_stalls() {
    let table = [
        ("coarse-fem", [0.746, 0.698, 0.719, 0.691, 0.250]),
        ("msfem", [0.377, 0.344, 0.451, 0.459, 0.163]),
        ("lod&layers=2", [0.240, 0.105, 0.066, 0.051, 0.038]),
    ];
    for (method, expected) in table {
        for (n, expected) in [4, 8, 12, 16, 24].into_iter().zip(expected) {
            let error = errors(&format!("method={method}&eps=1/12&ratio=8&H=1/{n}")).h1;
            assert!((error - expected).abs() < 6e-4, "{method}, H = 1/{n}: {error}");
        }
    }
}

#[test]
fn the_fine_problem_is_that_of_the_schwarz_method() {
    for medium in ["paper", "anisotropic", "painted", "checkerboard&ratio=3"] {
        let problem = format!("eps=1/3&medium={medium}");
        let schwarz = report(&format!("method=homogenized-schwarz&{problem}&tol=1e-12"));
        let cells = settings(&scenario(&format!("method=lod&{problem}"))).fine_cells();
        for method in ["coarse-fem", "msfem", "lod"] {
            let finest = report(&format!("method={method}&{problem}&H=1/{cells}"));
            assert_near(finest.energy, schwarz.energy, 1e-10, method);
            assert_eq!(finest.homogenized, schwarz.homogenized);
        }
    }
}

#[test]
fn for_a_constant_coefficient_msfem_is_the_plain_method() {
    let problem = "medium=laminate&contrast=1&eps=1/6&ratio=4&H=1/4";
    let plain = run(&format!("method=coarse-fem&{problem}"));
    for oversampling in 0..3 {
        let msfem = run(&format!("method=msfem&{problem}&oversampling={oversampling}"));
        assert!((&msfem.last().vectors[1] - &plain.last().vectors[1]).amax() < 1e-14);
    }
    // ∫ u for −Δu = 1 on the unit square, from its Fourier series.
    let energy = report("method=coarse-fem&medium=laminate&contrast=1&eps=1/32&ratio=4&H=1/64").energy;
    assert_near(energy, 0.035_144_25, 5e-4, "energy");
}

#[test]
fn oversampling_weakens_the_resonance() {
    let [simple, oversampled] =
        [0, 1].map(|rings| errors(&format!("method=msfem&H=1/12&oversampling={rings}")).h1);
    assert!(oversampled < 0.7 * simple, "{oversampled} against {simple}");
}

#[test]
fn with_enough_layers_the_error_has_no_coarse_averages() {
    for medium in ["paper", "random", "anisotropic&contrast=1000"] {
        let query = |layers| format!("method=lod&medium={medium}&eps=1/10&ratio=4&H=1/5&layers={layers}");
        assert!(averaged_error(&query(4)) < 1e-11 && averaged_error(&query(1)) > 1e-5, "{medium}");
    }
}

#[test]
fn lod_is_of_first_order_in_the_random_medium_if_its_layers_grow_like_the_logarithm() {
    for seed in [1, 2] {
        let with_layers = |query: &str| {
            let cells: u32 = query.rsplit_once('/').unwrap().1.parse().unwrap();
            Some(errors(&format!("{query}&layers={}", cells.ilog2() - 1)))
        };
        let problem = format!("medium=random&seed={seed}&eps=1/32&ratio=2");
        let ([_, h1], finest) = orders(&format!("method=lod&{problem}"), &[4, 8, 16], with_layers);
        let plain = errors(&format!("method=coarse-fem&{problem}&H=1/16"));
        assert!(h1 > 1.0 && finest.h1 < plain.h1 / 5.0, "{h1}, {finest:?}, {plain:?}");
    }
}

#[test]
fn correctors_decay_exponentially() {
    for medium in ["paper", "random"] {
        let run = run(&format!("method=lod&medium={medium}&eps=1/24&ratio=2&H=1/12&layers=11"));
        let rings = decay(run.method_as().unwrap());
        assert_eq!(rings.len(), 6);
        assert!(rings[1..].windows(2).all(|pair| pair[1][1] < 0.5 * pair[0][1]), "{medium}: {rings:?}");
    }
}

#[test]
fn the_cut_through_simple_msfem_shows_the_bend_inside_the_cells() {
    let run = run("method=msfem&H=1/4");
    let cut = across_support(run.method_as::<Multiscale>().unwrap(), point(0.5, 0.5));
    let [on_line, hat, inside] = [0, 1, 2].map(|curve| cut.curves[curve].runs.concat());
    let distance = |curve: &[[f64; 2]], share: f64| {
        curve.iter().zip(&hat).map(|(p, q)| (p[1] - share * q[1]).abs()).fold(0.0, f64::max)
    };
    assert!(distance(&on_line, 1.0) < 1e-12 && (0.03..0.25).contains(&distance(&inside, 0.5)));
}

#[test]
fn equal_neighbourhoods_are_solved_once_and_give_the_same_basis() {
    let count = |query| run(query).method_as::<Multiscale>().unwrap().space.progress().total;
    // Two cells hold three periods. With a layer there are also two kinds of cell at each end.
    let queries = [
        "method=msfem&H=1/12",
        "method=msfem",
        "method=lod",
        "method=lod&H=1/12",
        "method=lod&medium=random",
    ];
    assert_eq!(queries.map(count), [1, 4, 36, 25, 64]);
    for query in ["method=lod&layers=2", "method=msfem&oversampling=1"] {
        let settings = settings(&scenario(&format!("{query}&medium=painted&eps=1/4&H=1/16")));
        let [shared, alone] =
            [settings.layout(), Layout { repeat: [32; 2], ..settings.layout() }].map(|layout| {
                let mut method = Multiscale::new(
                    settings.diffusion(),
                    &settings.problem.data(),
                    layout,
                    settings.solver,
                    &Cache::default(),
                )
                .unwrap();
                while method.prepare().unwrap().is_some() {}
                (
                    method.space.progress().total,
                    method.iterate().unwrap().iterates.pop().unwrap().vectors.remove(1),
                )
            });
        assert!(shared.0 <= 100 && alone.0 == 256 && (shared.1 - alone.1).amax() < 1e-14, "{query}");
    }
}

#[test]
fn local_problems_come_in_slices() {
    for (query, total) in [("method=lod", 36), ("method=dg-upscaling&medium=random", 16)] {
        let mut session = Session::default();
        session.load(&scenario(query)).unwrap();
        for solved in 1..=total {
            assert_eq!(session.prepare(|| false).unwrap(), Some(Preparation { solved, total }));
        }
        assert!(session.status(0, [0.5; 2], "").is_err());
        assert_eq!(session.prepare(|| true).unwrap(), None);
        assert!(session.status(0, [0.5; 2], "").unwrap().outcome.is_some());
    }
}

#[test]
fn the_random_medium_fills_its_range_and_has_no_period() {
    let values = |seed| {
        let material = Material { texture: Texture::Random { seed, contrast: 100.0 }, periods: 64 };
        Vec::from_iter(Quads(64).cells().map(|cell| material.at(Quads(64).place(cell, point(0.5, 0.5))).m11))
    };
    let a = values(1);
    assert!(
        a.iter().all(|a| (1.0..=100.0).contains(a))
            && a.iter().any(|&a| a < 1.1)
            && a.iter().any(|&a| a > 90.0)
    );
    assert!(a.iter().zip(values(2)).all(|(a, b)| *a != b));
    let repeated = |shift: usize| a.iter().zip(&a[shift..]).filter(|(a, b)| a == b).count();
    assert!(repeated(1) > 500 && repeated(8) > 0 && (16..48).all(|shift| repeated(shift) == 0));
    // Links name a medium by its seed, so these may never change.
    assert_near(a.iter().map(|a| a.ln()).sum(), 9_440.460_909_271_029, 1e-12, "seed 1");
}

#[test]
fn work_is_counted_from_the_factors() {
    let matrix = |reach: usize| {
        let entries = Quads(10).cells().filter(move |[i, j]| i.abs_diff(*j) <= reach);
        from_entries(10, 10, entries.map(|[i, j]| (i, j, 1.0)))
    };
    // n(n + 1)(n + 2)/6 for a full matrix, and no fill for a tridiagonal one.
    assert_eq!(Work::of(&matrix(10)).unwrap(), Work { factor: 220.0, solve: 110.0, entries: 55.0 });
    assert_eq!(Work::of(&matrix(1)).unwrap(), Work { factor: 28.0, solve: 38.0, entries: 19.0 });
    let cost = |query| {
        let run = run(query);
        let method = run.method_as::<Multiscale>().unwrap();
        Cost::of(&method.space, &method.fine.operator).unwrap()
    };
    let (periodic, random) = (cost("method=msfem&H=1/12"), cost("method=msfem&H=1/12&medium=random"));
    assert!(random.basis > 2.0 * periodic.basis && random.transfer == periodic.transfer);
    // Each of the 11² functions has 9² values on each of four cells, which are used twice.
    assert_eq!(random.transfer, f64::from(2 * 121 * 4 * 81));
}

#[test]
fn the_coarse_grid_follows_the_fine_one_unless_it_is_given() {
    assert_eq!(settings(&scenario("method=lod&eps=1/5&ratio=3")).coarse_cells(), 5);
    let edited = scenario("method=lod&H=1/24").amended(&[("eps".into(), "1/8".into())]).unwrap();
    assert_eq!(edited.to_string(), "method=lod&eps=1/8&H=1/32");
}

fn corners() -> impl Strategy<Value = Scenario> {
    let keys: [(&str, &[&str]); 9] = [
        ("method", &["coarse-fem", "msfem", "lod", "lod"]),
        ("medium", &["paper", "laminate", "checkerboard", "inclusion", "anisotropic", "painted", "random"]),
        ("contrast", &["1e-4", "1", "auto", "1e4"]),
        ("eps", &["1/2", "1/3", "1/8"]),
        ("ratio", &["2", "3", "8"]),
        ("H", &["1/2", "1/3", "1/4", "1/6", "1/8"]),
        ("layers", &["0", "1", "2", "32"]),
        ("oversampling", &["0", "0", "1", "4"]),
        ("solver", &["direct", "cholesky"]),
    ];
    let pairs = keys
        .map(|(key, values)| prop::sample::select(values).prop_map(move |value| format!("{key}={value}")));
    pairs.prop_filter_map("refused", |pairs| pairs.join("&").parse().ok())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn in_every_corner_the_solution_is_the_best_in_its_space(scenario in corners()) {
        let run = Run::complete(&scenario, &Cache::default()).unwrap();
        let (method, u) = (run.method_as::<Multiscale>().unwrap(), run.last());
        let fine = method.fine.solution().unwrap();
        let (mut energy, mut distance, mut integral) = (0.0, 0.0, 0.0);
        for cell in method.diffusion.grid.cells() {
            let ours = Vector4::from(method.solution(u)(cell));
            let error = ours - Vector4::from(fine(cell));
            energy += (method.fine.operator.element(cell) * ours).dot(&ours);
            distance += (method.fine.operator.element(cell) * error).dot(&error);
            integral += ours.mean() / method.diffusion.grid.whole().len() as f64;
        }
        assert_near(method.energy(run.last()).unwrap(), energy, 1e-7, &format!("a(u, u) of {scenario}"));
        assert_near(integral, energy, 1e-7, &format!("(1, u) of {scenario}"));
        // Pythagoras holds unless the functions jump.
        if !scenario.to_string().contains("oversampling") || scenario.entry().name != "msfem" {
            let whole = method.fine.unknowns().unwrap().sum() / method.diffusion.grid.whole().len() as f64;
            assert_near(energy + distance, whole, 1e-7, &format!("Pythagoras for {scenario}"));
        }
        if scenario.entry().name == "lod" {
            let corrector = |cell| corrector(method, [1, 1], cell);
            prop_assert!(largest_average(method.basis().layout, corrector) < 1e-9, "{scenario}");
        }
    }
}
