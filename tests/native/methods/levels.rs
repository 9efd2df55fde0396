//! Patches within patches, and turned ones.

use nalgebra::DMatrix;
use proptest::prelude::*;

use super::{check_reference, exact_errors, grids, orders};
use crate::fem::Space;
use crate::lab::run::FRAME_BUDGET;
use crate::lab::session::live::Session;
use crate::lab::session::running_study::RunningStudy;
use crate::linalg::{Operator, Vector};
use crate::mesh::point;
use crate::methods::patches::sweeps::PatchIterator;
use crate::methods::{Cache, ErrorKind};
use crate::tests::methods::run::Run;
use crate::tests::{assert_near, report, scenario, seeded};
use crate::{Nesting, Scenario};

const SWEEPS: [&str; 5] = ["patch", "patch-sor", "patch-cg", "harmonic", "harmonic-cg"];
const FOUR: &str = "H=1/4&ratio=2&patch=-0.5,0.5,-0.5,0.5;-0.25,0.25,-0.25,0.25;-0.125,0.125,-0.125,0.125;-0.0625,0.0625,-0.0625,0.0625";

#[test]
fn agrees_with_the_separate_implementation() {
    check_reference("levels");
}

#[test]
fn on_nested_grids_all_sweeps_have_one_limit() {
    for problem in ["", "&a=1%2Bx^2&reaction=3", "&degree=2", "&problem=corner", "&f=1&neumann=top,left"] {
        let reports = SWEEPS.map(|method| report(&format!("method={method}&{FOUR}{problem}&tol=1e-10")));
        for solved in &reports {
            assert!(solved.converged && solved.iterations < 60, "{}: {}", solved.scenario, solved.iterations);
            assert_eq!(solved.nesting, Some(Nesting::Nested));
            assert_near(solved.energy, reports[0].energy, 1e-8, &solved.scenario);
        }
    }
}

#[test]
fn levels_that_cover_everything_are_the_finest_grid() {
    for keys in ["eps=0.5", "u=exp(x) cos(y)", "f=1&g=x y&neumann=right&neumannFlux=y"] {
        let nested = report(&format!(
            "method=harmonic&{keys}&H=1/2&ratio=2&patch=-1,1,-1,1;-1,1,-1,1;-1,1,-1,1&tol=1e-10"
        ));
        let plain = report(&format!("method=patch&{keys}&H=1/16&patch=none"));
        assert_near(nested.energy, plain.energy, 1e-7, keys);
        let nodal = [nested, plain].map(|solved| solved.errors.nodal.map_or(0.0, |errors| errors.l2));
        assert_near(nodal[0], nodal[1], 1e-4, keys);
    }
}

#[test]
fn the_order_of_the_patches_does_not_matter() {
    let [first, second] =
        ["-0.5,0.5,-0.5,0.5;0,0.3,0,0.2;0.6,0.9,0,0.5", "0,0.3,0,0.2;0.6,0.9,0,0.5;-0.5,0.5,-0.5,0.5"]
            .map(|patch| report(&format!("method=harmonic-cg&ratio=2&patch={patch}&tol=1e-10")));
    assert_near(first.energy, second.energy, 1e-9, "energy");
    assert_eq!((first.unknowns, first.nesting), (second.unknowns, Some(Nesting::Neither)));
}

#[test]
fn the_rate_of_several_levels_is_that_of_the_dense_sweep() {
    let patches = ["-0.5,0.5,-0.5,0.5;-0.25,0.25,-0.25,0.25", "-0.6,0.5,-0.5,0.55;-0.3,0.2,-0.1,0.35"];
    for (method, patch) in
        ["patch", "patch-sor", "harmonic"].into_iter().flat_map(|method| patches.map(|patch| (method, patch)))
    {
        let query = format!("method={method}&H=1/2&ratio=2&patch={patch}&omega=1.3");
        let run = Run::complete(&scenario(&query), &Cache::default()).unwrap();
        let patches = run.method_as::<PatchIterator>().unwrap();
        let (system, len) = (&patches.system, patches.system.load.len());
        let sweep = system.sweep(patches.omega().unwrap(), false);
        let mut propagator = DMatrix::identity(len, len);
        for mut column in propagator.column_iter_mut() {
            let error: Vector = column.clone_owned();
            column -= sweep.apply(&system.operator.apply(&error).unwrap()).unwrap();
        }
        // By Gelfand's formula, for the changes that the sweeps make. These have no part that stands for no function.
        let size = |power: u32| (propagator.pow(power) * (DMatrix::identity(len, len) - &propagator)).norm();
        let radius = report(&query).spectral_radius.unwrap();
        let power = (12.0 / -radius.ln()) as u32;
        let observed = (size(2 * power) / size(power)).powf(1.0 / f64::from(power));
        assert_near(observed.ln(), radius.ln(), 0.08, &query);
    }
}

#[test]
fn the_player_shows_a_sweep_level_by_level() {
    let query = format!("method=patch&{FOUR}");
    let run = Run::finish(&scenario(&query), &Cache::default(), FRAME_BUDGET).unwrap();
    assert_eq!(run.frames.len(), 5 * run.iterations());
    // In the first sweep, a ring of the map changes only until its own level has been solved.
    let at = |frame: usize, x| {
        let iterate = &run.frames[frame].iterate;
        run.part(iterate, "solution", point(0.0, 0.0)).at(point(x, 0.01)).unwrap()
    };
    for (level, x) in [(1, 0.4), (2, 0.2), (3, 0.1)] {
        assert!(at(level - 1, x) != at(level, x) && at(level, x) == at(4, x), "level {level}");
    }
    let mut session = Session::default();
    session.load(&scenario(&query)).unwrap();
    session.prepare(|| true).unwrap();
    assert_eq!(session.status(3, [0.0; 2], "").unwrap().step, "Iteration 1 of 1, level 3");
}

#[test]
fn a_childs_flux_jumps_are_those_of_the_solution() {
    let run = Run::complete(&scenario(&format!("method=harmonic&{FOUR}&angle=0;0;0;20")), &Cache::default())
        .unwrap();
    let field = run.part(run.last(), "solution", point(0.0, 0.0));
    let curve = run.strip(run.last(), 0, point(0.0, 0.0)).unwrap().curves.remove(0).runs.concat();
    let segments = &run.method_as::<PatchIterator>().unwrap().system.grids.interface.segments;
    assert_eq!(segments.iter().map(|segment| segment.patch).max(), Some(3));
    for (segment, ends) in
        segments.iter().zip(curve.chunks(2)).filter(|(s, _)| (s.ends[1] - s.ends[0]).norm() > 1e-3)
    {
        let at =
            |step: f64| field.at((segment.ends[0] + segment.ends[1]) / 2.0 + segment.normal * step).unwrap();
        let jump = (2.0 * at(0.0) - at(-1e-6) - at(1e-6)) / 1e-6;
        assert!((jump - ends[0][1]).abs() < 1e-4 * (1.0 + jump.abs()), "{jump} against {ends:?}");
    }
}

#[test]
fn half_a_turn_changes_nothing() {
    let query =
        |angle: f64| format!("method=patch-cg&patch=-0.3,0.4,-0.2,0.25&peak=0.1,0&tol=1e-9&angle={angle}");
    for angle in [0.0, 25.0, -90.0] {
        let [first, second] = [angle, angle + 180.0].map(|angle| report(&query(angle)));
        assert_eq!((first.energy, first.iterations), (second.energy, second.iterations));
    }
    // And the angle is no mere label near either end.
    let [before, upright, after, turned] =
        [179.999_999, 0.0, 1e-6, 25.0].map(|angle| report(&query(angle)).energy);
    assert!(
        (before / upright - 1.0).abs() < 1e-5
            && (after / upright - 1.0).abs() < 1e-5
            && (turned / upright - 1.0).abs() > 1e-4
    );
}

#[test]
fn turned_patches_have_the_usual_orders() {
    for (keys, degree) in [
        ("method=patch-cg&angle=30", 1.0),
        ("method=harmonic-cg&mesh=conforming&angle=-50", 1.0),
        ("method=patch-cg&angle=90&degree=2", 2.0),
    ] {
        let query = format!("{keys}&eta=0&k=1&ratio=2&patch=-0.5,0.6,-0.3,0.3&tol=1e-7");
        let ([l2, h1], _) = orders(&query, &[8, 16, 32], exact_errors);
        assert!((l2 - degree - 1.0).abs() < 0.15 && (h1 - degree).abs() < 0.1, "{keys}: {l2}, {h1}");
    }
}

#[test]
fn turning_pays_along_a_slanting_layer() {
    let [along, upright] =
        [30, 0].map(|angle| report(&format!("method=patch-cg&problem=ridge&angle={angle}")));
    assert_eq!(along.unknowns, upright.unknowns);
    assert!(along.errors.exact.unwrap().h1 < 0.75 * upright.errors.exact.unwrap().h1);
    assert_eq!(
        scenario("method=patch-cg&problem=ridge&angle=30").to_string(),
        scenario("method=patch-cg&problem=ridge").to_string()
    );
}

/// The scenario at which refining ends, and its last words.
fn refined(query: &str, target: f64) -> (Scenario, String) {
    let (mut scenario, mut session) = (scenario(query), Session::default());
    for _ in 0..30 {
        session.load(&scenario).unwrap();
        session.prepare(|| true).unwrap();
        session.advance(|| true).unwrap();
        let step = session.refine(target).unwrap();
        if step.edits.is_empty() {
            return (scenario, step.state);
        }
        scenario = scenario.amended(&step.edits).unwrap();
    }
    panic!("{query} does not end");
}

#[test]
fn refining_reaches_its_target_with_fewer_unknowns_than_a_uniform_grid() {
    for (query, target, uniform, saving) in [
        ("problem=corner", 0.02, 128, 5),
        ("method=patch&problem=two-peaks", 0.2, 48, 4),
        ("method=harmonic&problem=wave-front", 0.15, 128, 2),
    ] {
        let (scenario, state) = refined(query, target);
        let (solved, plain) =
            (report(&scenario.to_string()), report(&format!("{query}&patch=none&H=1/{uniform}")));
        assert!(state.starts_with("Done") && solved.errors.exact.unwrap().h1 < target, "{state}");
        assert_eq!(solved.nesting, Some(Nesting::Nested));
        let error = plain.errors.exact.unwrap().h1;
        assert!(
            error > 0.8 * solved.errors.exact.unwrap().h1 && saving * solved.unknowns < plain.unknowns,
            "{scenario}: {state} {error} {}",
            plain.unknowns
        );
    }
}

#[test]
fn refining_estimates_an_error_that_it_cannot_measure() {
    let (scenario, state) = refined("method=harmonic&domain=l-shape&f=1", 0.05);
    // The exact energy is 0.2140758, and the error's is what the computed one lacks of that.
    let error = (1.0 - report(&scenario.to_string()).energy / 0.214_075_8).sqrt();
    assert!(state.contains("estimated") && (0.03..0.06).contains(&error), "{state}: {error}");
    let hole = format!(
        "meshFile={}",
        crate::lab::scenario::link::encode(include_str!("../../data/meshes/hole-4.1.msh"))
    );
    assert!(refined(&hole, 0.01).1.starts_with("Stopped"));
}

#[test]
fn at_the_corner_nested_patches_come_close_to_the_best_slope() {
    let mut study =
        RunningStudy::new("nesting", &scenario("method=harmonic&problem=corner"), ErrorKind::Exact).unwrap();
    let chart = study.advance(|| true).unwrap().findings.figures.remove(0).chart;
    let slope = |i: usize| {
        let [.., first, _, last] = chart.series[i].runs[0][..] else { panic!("{}", chart.series[i].label) };
        (last[1] / first[1]).ln() / (last[0] / first[0]).ln()
    };
    assert!(
        slope(0) < -0.45 && (slope(1) + 1.0 / 3.0).abs() < 0.05 && (slope(2) + 1.0 / 3.0).abs() < 0.02,
        "{:?}",
        [0, 1, 2].map(slope)
    );
}

/// A chain of patches, each somewhere in the one before, all turned.
fn chains() -> impl Strategy<Value = String> {
    let angle = || prop_oneof![Just(0.0), Just(90.0), Just(45.0), -180.0..180.0];
    prop::collection::vec((-0.2..0.2f64, -0.2..0.2f64, 0.3..0.5f64, 0.3..0.5f64, angle()), 1..5).prop_map(
        |links| {
            let ((mut x, mut y, mut room), mut patches, mut angles) =
                ((0.0, 0.0, 1.0), Vec::new(), Vec::new());
            for (dx, dy, width, height, angle) in links {
                (x, y) = (x + room * dx, y + room * dy);
                patches.push(format!(
                    "{},{},{},{}",
                    x - room * width,
                    x + room * width,
                    y - room * height,
                    y + room * height
                ));
                angles.push(angle.to_string());
                room *= width.min(height);
            }
            format!("patch={}&angle={}", patches.join(";"), angles.join(";"))
        },
    )
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_pieces_tile_every_grid(patches in chains(), mesh in prop::sample::select(vec!["structured", "conforming"])) {
        let grids = grids(&format!("method=patch&H=1/4&ratio=3&mesh={mesh}&{patches}"));
        let [mut coarse, mut fine] = [&grids.coarse.space, &grids.fine].map(|space| Vec::from_iter(space.elements().map(|element| element.shape.area())));
        for piece in grids.pieces() {
            coarse[piece.coarse] -= piece.shape.area();
            grids.partition.fine_triangles(&piece).for_each(|t| fine[t] -= piece.shape.area());
        }
        prop_assert!(coarse.iter().chain(&fine).all(|area| area.abs() < 1e-14), "{patches}");
        let length: f64 = grids.interface.segments.iter().map(|segment| (segment.ends[1] - segment.ends[0]).norm()).sum();
        let perimeters = grids.nest.patches.iter().map(|patch| 2.0 * (patch.frame.rect.width() + patch.frame.rect.height()));
        assert_near(length, perimeters.sum(), 1e-8, &patches);
    }

    #[test]
    fn a_linear_solution_is_reproduced(patches in chains(), method in prop::sample::select(SWEEPS.to_vec()), free in any::<bool>()) {
        let sides = if free { "left,top" } else { "none" };
        let solved = report(&format!("method={method}&u=1-2x%2B3y&H=1/4&ratio=3&neumann={sides}&{patches}"));
        let errors = solved.errors.exact.unwrap();
        prop_assert!(solved.converged && errors.h1.max(errors.linf) < 1e-11, "{patches}: {errors:?}");
    }
}
