use proptest::prelude::*;

use crate::lab::catalogue::{TABLE, laboratory};
use crate::lab::scenario::{Key, Scenario, Widget};
use crate::lab::session::description::Description;
use crate::lab::session::drawing::{Drawing, FieldView, Projection};
use crate::lab::session::live::Session;
use crate::linalg::eigen::random;
use crate::mesh::point;
use crate::methods::{Cache, ErrorKind};
use crate::plot::Stroke;
use crate::plot::canvas::Canvas;
use crate::plot::pane::{Camera, Overlays};
use crate::tests::DOMAIN;
use crate::tests::methods::run::Run;
use crate::tests::{assert_near, patch_methods, report, scenario, seeded};

const LAST: usize = usize::MAX;
const FOCUS: [f64; 2] = [0.3, 0.6];

fn finished(query: &str) -> Session {
    let mut session = Session::default();
    session.load(&scenario(query)).unwrap();
    session.prepare(|| true).unwrap();
    session.advance(|| true).unwrap();
    session
}

fn view(quantity: &str, projection: Projection) -> FieldView {
    let (canvas, overlays) = (
        Canvas { width: 308, height: 230, unit: 1.0 },
        Overlays { grids: false, cuts: false, marked: false },
    );
    FieldView {
        quantity: quantity.to_owned(),
        focus: FOCUS,
        projection,
        window: DOMAIN,
        canvas,
        overlays,
        fit: false,
    }
}

#[test]
fn the_cache_lets_go_of_a_tab_that_was_left() {
    let mut session = finished("method=uzawa");
    let kept = std::rc::Rc::downgrade(&session.cache.get("own", (), || Ok(0)).unwrap());
    session.load(&scenario("method=feti-cg")).unwrap();
    assert!(kept.upgrade().is_some());
    session.load(&scenario("method=dg-upscaling")).unwrap();
    assert!(kept.upgrade().is_none());
}

#[test]
fn a_run_that_was_cut_short_is_offered_more_iterations() {
    let first_key = |query| finished(query).judge().unwrap().suggestions[0].edits[0].0.clone();
    assert_eq!(first_key("method=uzawa&maxIterations=8"), "maxIterations");
    assert_eq!(first_key("method=uzawa"), "h");
}

#[test]
fn frames_are_half_steps_on_axes_that_hold_still() {
    let mut session = finished("");
    let last = session.status(LAST, FOCUS, "").unwrap();
    assert_eq!(last.frames, 2 * (last.iterations + 1));
    let mut colours = Vec::new();
    for frame in 0..last.frames {
        let status = session.status(frame, FOCUS, "").unwrap();
        assert_eq!(
            status.step,
            format!("Iteration {} of 6, {} half", frame / 2, ["first", "second"][frame % 2])
        );
        assert_eq!(status.trace.as_ref().unwrap().chart.y.scale, last.trace.as_ref().unwrap().chart.y.scale);
        if let (Drawing::Picture(picture), _) = session.draw(frame, &view("error", Projection::Map)).unwrap()
        {
            colours.push(picture.colours);
        }
    }
    assert!(colours.len() == last.frames && colours.iter().all(|scale| *scale == colours[0]));
}

#[test]
fn the_value_jumps_after_a_coarse_solve_and_not_after_a_fine_one() {
    let mut session = finished("");
    let mut gap = |frame| {
        session.status(frame, FOCUS, "gap").unwrap().trace.unwrap().chart.series[0]
            .runs
            .concat()
            .iter()
            .map(|p| p[1].abs())
            .fold(0.0, f64::max)
    };
    assert!(gap(2) > 1e-4 && gap(3) < 1e-13);
}

#[test]
fn earlier_jumps_stay_behind_the_last_one() {
    let mut session = finished("");
    let mut series = |frame| session.status(frame, FOCUS, "jump").unwrap().trace.unwrap().chart.series;
    let (first, last) = (series(1), series(LAST));
    assert_eq!((first.len(), last[1].runs.len()), (1, 5));
    assert_eq!(last[1].runs[0], first[0].runs[0]);
    // Whichever curve has something to show is the bold one.
    assert_eq!([series(3)[0].stroke, series(3)[1].stroke], [Stroke::Bold, Stroke::Faint]);
    assert_eq!([last[0].stroke, last[1].stroke], [Stroke::Faint, Stroke::Bold]);
}

#[test]
fn a_view_with_nothing_left_shows_an_early_step_while_the_player_rests() {
    let session = finished("method=uzawa");
    let depicted = |frame, quantity| session.depiction(frame, quantity).map(|d| (d.frame, d.remark)).unwrap();
    assert_eq!(
        depicted(LAST, "error"),
        (0, "The last iteration leaves too little to see, so this shows iteration 1.".into())
    );
    assert_eq!(depicted(33, "error"), (33, "Next to nothing is left at this step.".into()));
    assert_eq!([depicted(4, "error"), depicted(LAST, "solution")], [(4, String::new()), (33, String::new())]);
    assert_eq!(finished("method=uzawa&maxIterations=3").depiction(LAST, "error").unwrap().frame, 5);
}

#[test]
fn a_coarse_function_that_a_subdomain_lacks_is_remarked_on() {
    let mut session = finished("method=additive-schwarz&coarse=geneo&threshold=0.001");
    // Only a box that floats has the constant, whose eigenvalue is zero.
    let remarks = [(FOCUS, "mode-1"), (FOCUS, "mode-2"), ([0.1, 0.1], "mode-1")].map(|(focus, quantity)| {
        session.status(LAST, focus, "").unwrap();
        session.depiction(LAST, quantity).unwrap().remark
    });
    let lacks = "The chosen subdomain has no such function.";
    assert_eq!(remarks, ["", lacks, lacks]);
}

#[test]
fn a_slice_holds_the_peak_that_the_grid_misses() {
    let slice = view("solution", Projection::Slice { vertical: false, at: 0.0 });
    let (Drawing::Chart(chart), _) = finished("ratio=1").draw(LAST, &slice).unwrap() else { panic!() };
    assert!(chart.y.scale.max > 11.0, "{:?}", chart.y.scale);
}

#[test]
fn a_map_shows_the_values_that_are_probed() {
    let mut session = finished("method=harmonic&patch=0.03,0.61,0.1,0.66&peak=0.3,0.4");
    let (Drawing::Picture(picture), pixels) = session.draw(LAST, &view("solution", Projection::Map)).unwrap()
    else {
        panic!()
    };
    assert_eq!((picture.area.width(), pixels.len()), (200.0, 4 * 200 * 200));
    assert!(pixels.chunks(4).all(|pixel| pixel[3] == 255), "the triangles leave a gap");
    for (column, row) in [(130, 60), (126, 66), (20, 150), (100, 100)] {
        let p = point((column as f64 + 0.5) / 100.0 - 1.0, 1.0 - (row as f64 + 0.5) / 100.0);
        let place = picture.colours.place(session.probe(LAST, "solution", p).unwrap().unwrap());
        let expected = colorous::VIRIDIS.eval_continuous(place).into_array();
        assert!((0..3).all(|c| pixels[4 * (200 * row + column) + c].abs_diff(expected[c]) <= 3), "at {p}");
    }
    assert_eq!(session.probe(LAST, "fine", point(-0.5, 0.0)).unwrap(), None);
}

#[test]
fn a_slice_follows_the_exact_solution_and_marks_gamma() {
    let slice = view("solution", Projection::Slice { vertical: true, at: 0.0 });
    let (Drawing::Chart(chart), _) = finished("H=1/16").draw(LAST, &slice).unwrap() else { panic!() };
    assert!(chart.dividers.len() == 2 && (chart.dividers[1] - 0.25).abs() < 1e-9, "{:?}", chart.dividers);
    for (series, within) in chart.series.iter().zip([0.02, 1e-9]) {
        assert_eq!(series.runs.len(), 1);
        assert_near(series.runs[0].iter().map(|p| p[1]).fold(0.0, f64::max), 11.0, within, &series.label);
    }
}

#[test]
fn a_long_run_keeps_its_frames_within_the_budget() {
    let query = "method=patch&patch=-0.24,0.26,-0.25,0.25&tol=1e-12&maxIterations=300";
    let mut run = Run::start(&scenario(query), &Cache::default(), 40 * 2 * 17 * 17).unwrap();
    while run.outcome.is_none() {
        run.advance().unwrap();
        assert!(run.frames.len() <= 42);
    }
    assert!(run.is_thinned() && run.frames.len() > 20);
    assert_eq!((run.frames[0].iteration, run.frames[run.frames.len() - 1].iteration), (1, 300));
    assert_eq!(run.method.energy(run.last()).unwrap(), report(query).energy);
}

fn is_finite(value: &impl std::fmt::Debug) -> bool {
    let text = format!("{value:?}");
    !text.contains("NaN")
        && !text.contains(" inf")
        && !text.contains("-inf")
        && !text.contains("(inf")
        && !text.contains("[inf")
}

/// Checks a scenario's report and every kind of picture of one quantity, chosen by `pick`.
fn check_finite(query: &str, frame: usize, pick: usize, turn: f64) {
    assert!(is_finite(&report(query)), "{query}");
    let mut session = finished(query);
    let (status, analysis) =
        (session.status(frame, FOCUS, "").unwrap(), session.analyse(frame, ErrorKind::Reference).unwrap());
    let charts = status
        .trace
        .iter()
        .map(|figure| &figure.chart)
        .chain(analysis.convergence.iter().map(|convergence| &convergence.chart))
        .chain(analysis.figures.iter().map(|(_, figure)| &figure.chart));
    for chart in charts {
        assert!(is_finite(&(chart, chart.scales())), "{query}");
    }
    assert!(is_finite(&(analysis.report, analysis.facts)), "{query}");
    let verdict = session.judge().unwrap();
    assert!(is_finite(&verdict) && !verdict.finding.is_empty(), "{query}: {verdict:?}");
    let (quantities, window) = (
        Description::new(&scenario(query), Vec::new()).quantities,
        laboratory(&scenario(query)).geometry(&scenario(query)).domain,
    );
    let camera = Camera { azimuth: 100.0 * turn, elevation: 45.0 + 40.0 * turn };
    for projection in
        [Projection::Map, Projection::Surface(camera), Projection::Slice { vertical: false, at: turn.abs() }]
    {
        match session
            .draw(frame, &FieldView { window, ..view(quantities[pick % quantities.len()].id, projection) })
            .unwrap()
            .0
        {
            Drawing::Picture(picture) => assert!(is_finite(&picture), "{query}"),
            Drawing::Chart(chart) => assert!(is_finite(&chart), "{query}"),
        }
    }
}

/// Values for the keys that have neither a slider nor a menu, or a slider that reaches large grids.
const TYPED: &[(&str, &[&str])] = &[
    ("H", &["1/4", "1/2"]),
    ("h", &["1/8", "1/16"]),
    ("eps", &["1/2", "1/3"]),
    ("ratio", &["2", "3", "8"]),
    ("tol", &["1e-30", "0.1"]),
    ("maxIterations", &["1", "40"]),
    ("u", &["x y + sin(3 x)"]),
    ("f", &["1 + x", "step(x - 0.3)"]),
    ("g", &["x - y"]),
    ("a", &["1 + x^2", "1e-6"]),
    ("reaction", &["1e4"]),
    ("neumann", &["right", "top,left"]),
    ("neumannFlux", &["1 + y"]),
    ("meshFile", &["-1,-1,1,-1,1,1,-1,1,0.1,0;0,1,4,1,2,4,2,3,4,3,0,4"]),
    ("patch", &["0,0.5,0,0.5", "-0.5,0.5,-0.5,0.5;0,0.25,0,0.25", "none"]),
    ("peak", &["0.3,0.1", "0,0;0.5,0.5"]),
    ("k", &["2"]),
    ("source", &["0.1,0.9", "0.2,0.2;0.4,0.6"]),
    ("cells", &["5,3"]),
    ("layout", &["2x2", "4x2", "strips"]),
    ("paint", &["0.25,0.75,0.375,0.5"]),
    ("cell", &["aa55aa55aa55aa55"]),
    ("seed", &["7"]),
    ("table", &["1,20;300,4"]),
    ("width", &["1/2", "3/2"]),
    ("centres", &["0.25,0.5;0.75,0.5;9,9"]),
    ("parts", &["2", "7", "256"]),
    ("preconditioner", &["restricted", "balanced", "w-cycle", "M = -I", "M = 0*I"]),
    ("levels", &["2", "16"]),
];

/// About half of a method's keys are changed at a time, until each has been.
#[test]
fn so_does_every_key_of_every_method() {
    let texts = |scenario: &Scenario, key: &'static Key| -> Vec<String> {
        let own = if let Widget::Slider(stops) = key.widget { stops } else { &[] };
        let stops = scenario.rules().role(scenario.values(), key.name).stops.unwrap_or(own.to_vec());
        match TYPED.iter().find(|(name, _)| *name == key.name) {
            Some((_, texts)) => texts.iter().map(|text| text.to_string()).collect(),
            None => stops
                .iter()
                .map(f64::to_string)
                .chain(key.options().iter().map(|text| text.to_string()))
                .collect(),
        }
    };
    for (seed, entry) in (0..).zip(&TABLE.methods) {
        let mut left: Vec<_> = entry.keys.iter().map(|key| key.name).collect();
        for round in 0..200 {
            let pick = |i: usize| (500.0 * (1.0 + random(seed, 100 * round + i))) as usize;
            let (mut edited, mut changed) =
                (scenario(&format!("method={}&maxIterations=30", entry.name)), Vec::new());
            for (i, key) in entry.keys.iter().enumerate() {
                let (texts, is_size) =
                    (texts(&edited, key), TYPED[..4].iter().any(|(name, _)| *name == key.name));
                assert!(!texts.is_empty(), "{} needs values in TYPED", key.name);
                let edit = [(key.name.to_owned(), texts[pick(i) % texts.len()].clone())];
                if let Some(amended) = edited.amended(&edit).ok().filter(|_| is_size || pick(i + 50) % 2 == 0)
                {
                    changed.extend((amended != edited).then_some(key.name));
                    edited = amended;
                }
            }
            if left.iter().any(|key| changed.contains(key)) {
                check_finite(&edited.to_string(), pick(98) % 6, pick(99), random(seed, round));
            }
            left.retain(|key| !changed.contains(key));
        }
        assert!(left.is_empty(), "{} never took another {left:?}", entry.name);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_scenario_gives_finite_numbers_and_pictures(
        method in prop::sample::select(Vec::from_iter(patch_methods().map(|entry| entry.name))),
        (cells, ratio) in (2..14usize, prop::sample::select(vec![1.0f64, 1.5, 2.0, 3.0])),
        corners in prop::array::uniform4(prop_oneof![4 => -1.0..1.0, 1 => Just(1.0), 1 => Just(-1.0)]),
        (eps, eta, k) in (0.01..1.0f64, prop::sample::select(vec![0.0f64, -3.0, 1e6]), prop::sample::select(vec![0.0f64, 0.5, 2.3])),
        choices in prop::array::uniform4(0..6usize),
        frame in 0..6usize,
    ) {
        let [a, b, c, d]: [f64; 4] = corners;
        let edits = [
            ("method", method.to_owned()),
            ("H", format!("2/{cells}")),
            ("ratio", ratio.to_string()),
            ("patch", format!("{},{},{},{}", a.min(b), a.max(b), c.min(d), c.max(d))),
            ("peak", format!("{a},{}", c / 2.0)),
            ("eps", eps.to_string()),
            ("eta", eta.to_string()),
            ("k", k.to_string()),
            ("mesh", ["structured", "structured", "conforming"][choices[0] % 3].to_owned()),
            ("degree", ["1", "2", "1,2"][choices[1] % 3].to_owned()),
            ("solver", ["direct", "cg"][choices[2] % 2].to_owned()),
            ("tol", ["1e-3", "1e-30"][choices[3] % 2].to_owned()),
            ("maxIterations", "60".to_owned()),
            ("neumann", ["none", "right", "top,left,bottom"][frame % 3].to_owned()),
        ];
        let edits_patch = edits[3].1.clone();
        let amended = scenario("").amended(&edits.map(|(key, text)| (key.to_owned(), text)));
        prop_assume!(amended.is_ok());
        // Where the method and the room allow it, the patch is turned and gets a child.
        let (amended, [x, y]) = (amended.unwrap(), [(a + b) / 2.0, (c + d) / 2.0]);
        let child = format!("{};{},{},{},{}", edits_patch, x.min(a), x.max(a), y.min(c), y.max(c));
        let nested = amended.with(&format!("patch={child}")).ok().filter(|_| choices[2] > 0).unwrap_or(amended);
        let turned = nested.with(["angle=0;7", "angle=90", "angle=-33"][choices[3] % 3]).ok().filter(|_| choices[0] > 2);
        check_finite(&turned.unwrap_or(nested).to_string(), frame, cells, c);
    }

    /// Each control gets one of its coarsest stops, one of its options, or an extreme value.
    #[test]
    fn so_does_any_setting_of_the_other_laboratories(
        method in prop::sample::select(Vec::from_iter(TABLE.methods.iter().filter(|entry| entry.tab != "patches").map(|entry| entry.name))),
        picks in prop::collection::vec(0..1000usize, 14),
        turn in -1.0..1.0,
    ) {
        let mut edited = scenario(&format!("method={method}&maxIterations=80"));
        let keys = Description::new(&edited, Vec::new()).controls.into_iter().map(|control| control.key);
        for (key, pick) in keys.zip(&picks).filter(|(key, _)| *key != "method") {
            // What a control offers may follow from those before it.
            let Some(control) = Description::new(&edited, Vec::new()).controls.into_iter().find(|control| control.key == key) else { continue };
            let mut texts = control.stops;
            match control.key {
                "h" | "H" | "eps" => texts = texts.split_off(texts.len().saturating_sub(3)),
                "ratio" => texts.truncate(3),
                "tol" => texts = vec!["1e-30".into(), "0.1".into(), "1e-8".into()],
                "holes" => texts = vec!["0.2".into(), "0.3".into(), "0.4".into()],
                "reaction" => texts = vec!["0".into(), "1e4".into()],
                _ => texts.extend(control.options.into_iter().map(|option| option.value.to_owned())),
            }
            if !texts.is_empty() {
                match edited.amended(&[(control.key.to_owned(), texts[pick % texts.len()].clone())]) {
                    Ok(amended) => edited = amended,
                    Err(error) => prop_assert!(["no mesh file yet", "in this medium"].iter().any(|cause| error.cause().contains(cause)), "{error}"),
                }
            }
        }
        prop_assert_eq!(scenario(&edited.to_string()).values().list().iter().map(|pair| pair.1.clone()).collect::<Vec<_>>(), edited.values().list().iter().map(|pair| pair.1.clone()).collect::<Vec<_>>());
        check_finite(&edited.to_string(), picks[10] % 6, picks[11], turn);
    }
}

#[test]
fn every_error_is_the_true_solution_less_the_computed_one() {
    for (query, [truth, computed, error]) in [
        ("method=p3-m1", ["exact", "solution", "error"]),
        ("method=patch", ["exact", "solution", "error"]),
        ("method=alternating-schwarz", ["single", "solution", "error"]),
        ("method=additive-schwarz", ["single", "solution", "error"]),
        ("method=uzawa", ["single", "solution", "error"]),
        ("method=msfem", ["fine", "solution", "error"]),
        ("method=dg-upscaling", ["exact", "sum", "error"]),
        ("method=multigrid", ["single", "solution", "error"]),
    ] {
        let session = finished(query);
        let place = point(0.31, 0.43);
        // The first frame is far from the limit, so its error is well above round-off.
        let [truth, computed, error] = [truth, computed, error].map(|part| session.probe(0, part, place));
        let [truth, computed, error] =
            [truth, computed, error].map(|value| value.unwrap().unwrap_or(f64::NAN));
        assert_near(error, truth - computed, 1e-6, query);
    }
}

#[test]
fn a_result_uses_a_good_part_of_its_colour_bar() {
    let window = crate::mesh::Rect::new(0.0, 1.0, 0.0, 1.0);
    for (query, quantity, part) in [
        ("method=alternating-schwarz&g=293&tol=1e-12", "solution", "solution"),
        ("method=additive-schwarz&g=293&tol=1e-12", "solution", "solution"),
        ("method=stokes-schwarz&subspaces=vertices&eps=1/4", "flow", "speed"),
        ("method=dg-upscaling", "all-parts", "fine"),
        ("method=dg-upscaling&medium=paper", "difference", "difference"),
    ] {
        let mut session = finished(query);
        let drawn = session.draw(LAST, &FieldView { window, ..view(quantity, Projection::Map) }).unwrap();
        let (Drawing::Picture(picture), _) = drawn else { panic!("{query}") };
        let places = (0..31 * 31).map(|k| point(f64::from(k % 31) + 0.5, f64::from(k / 31) + 0.5) / 31.0);
        let values = places.filter_map(|p| session.probe(LAST, part, p).unwrap());
        let mut colours = Vec::from_iter(values.map(|value| picture.colours.place(value)));
        crate::linalg::sort_by_number(&mut colours, |&colour| colour);
        // The darkest and the brightest tenth of the map are left out.
        let spread = colours[colours.len() * 9 / 10] - colours[colours.len() / 10];
        assert!(spread > 0.1, "{query}: most of the map spans {spread} of the colour bar");
    }
}

#[test]
fn the_cut_through_a_hat_function_reaches_its_top() {
    for focus in [FOCUS, [0.44, 0.56], [0.01, 0.99]] {
        let chart = finished("method=coarse-fem").status(LAST, focus, "").unwrap().trace.unwrap().chart;
        let top = chart.series[0].runs.concat().iter().map(|point| point[1]).fold(0.0, f64::max);
        assert_near(top, 1.0, 1e-12, "the top of the hat");
    }
}

#[test]
fn bddc_tears_then_averages_and_then_corrects_as_its_preconditioner_does() {
    let session = finished("method=bddc&f=1%2Bx*y^2&a=1%2Bx");
    let value = |frame, part, [x, y]: [f64; 2]| session.probe(frame, part, point(x, y)).unwrap().unwrap();
    let [left, right] = [-1e-9, 1e-9].map(|shift| [0.25 + shift, 0.375]);
    let torn = [left, right].map(|place| value(0, "torn", place));
    assert!((torn[0] / torn[1] - 1.0).abs() > 0.01, "the torn solution does not jump: {torn:?}");
    for (part, place) in [("average", left), ("average", right), ("harmonic", left)] {
        assert_near(value(0, part, place), (torn[0] + torn[1]) / 2.0, 1e-6, part);
    }
    // CG's first step is a multiple of the preconditioned residual.
    let step_length =
        |place| (value(1, "solution", place) - value(0, "solution", place)) / value(0, "harmonic", place);
    for place in [[0.26, 0.4], [0.6, 0.7], [0.9, 0.2]] {
        assert_near(step_length(place), step_length(left), 1e-6, "the length of the first step");
    }
}
