//! Every method that applies to one problem and one pair of grids, on one chart.
//!
//! The methods watch different residuals and reach different limits. What they have in common is the
//! distance of an iterate from its own limit, in the H¹ seminorm.

use crate::Result;
use crate::fem::norms::Norms;
use crate::lab::catalogue::Entry;
use crate::lab::study::{Cell, Figure, Findings, Offer, Study, Table};
use crate::lab::{Scenario, run::Run};
use crate::methods::{Cache, ErrorKind, Outcome};
use crate::plot::text::scientific;
use crate::plot::{Axis, Chart, Scale, Series, Stroke};
use crate::words::{say, text};

const MOST_SWEEPS: usize = 40;
const FINISH: f64 = 1e-6;
/// Runs are followed down to here, which is well above the accuracy of their limits.
const FLOOR: f64 = 1e-8;

pub const OFFER: Offer = Offer { name: "race", label: "study.race.label", inputs: Scenario::to_string, plan };

/// A method, the accelerated one that finds its limit, and its colour and stroke.
const FIELD: [(&str, &str, usize, Stroke); 11] = [
    ("p1-m1", "p1-m2", 3, Stroke::Solid),
    ("p1-m2", "p1-m2", 3, Stroke::Dashed),
    ("p2-m1", "p2-m2", 4, Stroke::Solid),
    ("p2-m2", "p2-m2", 4, Stroke::Dashed),
    ("p3-m1", "p3-m2", 0, Stroke::Solid),
    ("p3-m2", "p3-m2", 0, Stroke::Dashed),
    ("patch", "patch-cg", 1, Stroke::Solid),
    ("patch-sor", "patch-cg", 1, Stroke::Dotted),
    ("patch-cg", "patch-cg", 1, Stroke::Dashed),
    ("harmonic", "harmonic-cg", 2, Stroke::Solid),
    ("harmonic-cg", "harmonic-cg", 2, Stroke::Dashed),
];

struct Runner {
    entry: &'static Entry,
    scenario: Scenario,
    limit: Scenario,
    style: (usize, Stroke),
    /// Solves so far and distance from the limit, after each sweep.
    course: Vec<[f64; 2]>,
    /// The limit's own error, once it is found.
    accuracy: Option<Norms>,
    done: bool,
}

struct Race {
    runners: Vec<Runner>,
}

fn plan(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let is_linear = scenario.numbers("degree").iter().all(|&degree| degree == 1.0);
    let enter = |&(method, pacer, colour, stroke): &(&str, &str, usize, Stroke)| {
        let limit = scenario.with(&[(text("study.method"), pacer), ("maxIterations", "5000")]).ok()?;
        let is_multiplier = super::is_multiplier(&limit);
        // M2's tolerance is on a square.
        let limit = limit.with(&[("tol", if is_multiplier { "1e-24" } else { "1e-12" })]).ok()?;
        let scenario = scenario
            .with(&[(text("study.method"), method), ("tol", "1e-30"), ("maxIterations", "5000")])
            .ok()?;
        let (entry, style) = (scenario.entry(), (colour, stroke));
        (is_linear || !is_multiplier).then(|| Runner {
            entry,
            scenario,
            limit,
            style,
            course: Vec::new(),
            accuracy: None,
            done: false,
        })
    };
    Ok(Box::new(Race { runners: FIELD.iter().filter_map(enter).collect() }))
}

impl Study for Race {
    fn jobs(&self) -> usize {
        self.runners.len()
    }

    fn work(&mut self, job: usize, cache: &Cache) -> Result<()> {
        let runner = &mut self.runners[job];
        runner.done = true;
        let limit = cache.get("limit", &runner.limit, || Run::complete(&runner.limit, cache))?;
        if limit.outcome != Some(Outcome::Converged) {
            return Ok(());
        }
        runner.accuracy =
            limit.method.errors(limit.last(), runner.entry.laboratory.errors(&runner.limit)[0].0, cache)?;
        let size = Some(
            limit
                .method
                .two_grid()
                .map_or(0.0, |method| method.composite(limit.last()).distance_squared(None)),
        )
        .filter(|&energy| energy > 1e-20)
        .unwrap_or(1.0);
        let mut run = Run::start(&runner.scenario, cache, 0)?;
        loop {
            let Some((ours, theirs)) = run.method.two_grid().zip(limit.method.two_grid()) else {
                return Ok(());
            };
            let distance =
                (ours.composite(run.last()).distance_squared(Some(theirs.composite(limit.last()))) / size)
                    .sqrt();
            runner.course.push([ours.solves() as f64, distance]);
            if distance < FLOOR || run.outcome.is_some() || runner.course.len() == MOST_SWEEPS {
                return Ok(());
            }
            run.advance()?;
        }
    }

    fn findings(&self) -> Findings {
        let highest =
            self.runners.iter().flat_map(|r| &r.course).fold(1.0, |top: f64, point| top.max(point[1]));
        let figure = |title: &str, label, x: fn(usize, f64) -> f64| {
            let y = Axis::fixed(text("study.race.distance"), Scale::log(FLOOR, highest.min(100.0)));
            let mut chart = Chart::new(Axis::counting(label), y);
            for Runner { entry, style, course, .. } in &self.runners {
                let points = course
                    .iter()
                    .enumerate()
                    .map(|(i, &[solves, distance])| [x(i, solves), distance.max(1e-16)]);
                chart.series.push(Series::line(entry.short(), style.0, style.1, points));
            }
            Figure { title: title.to_owned(), chart }
        };
        let row = |runner: &Runner| {
            let finish = runner.course.iter().position(|point| point[1] < FINISH);
            let [sweeps, solves] = match finish {
                Some(i) => [(i + 1).to_string(), runner.course[i][0].to_string()],
                None if !runner.done => Default::default(),
                None if runner.course.is_empty() => [say!("study.race.no-limit"), "–".to_owned()],
                None if runner.course[runner.course.len() - 1][1] > runner.course[0][1] => {
                    [say!("study.race.diverges"), "–".to_owned()]
                }
                None => [
                    format!("> {}", runner.course.len()),
                    format!("> {}", runner.course[runner.course.len() - 1][0]),
                ],
            };
            let [l2, h1] =
                runner.accuracy.map(|errors| [errors.l2, errors.h1].map(scientific)).unwrap_or_default();
            [runner.entry.short().to_owned(), sweeps, solves, l2, h1].map(Cell::plain).into()
        };
        let mut notes = vec![say!("study.race.limits"), say!("study.race.work")];
        if self.runners.len() < FIELD.len() {
            notes.push(say!("study.race.missing"));
        }
        Findings {
            title: say!("study.race.title"),
            figures: vec![
                figure(text("study.race.by-sweeps"), text("study.race.sweeps"), |i, _| (i + 1) as f64),
                figure(text("study.race.by-solves"), text("study.race.axis"), |_, solves| solves),
            ],
            tables: vec![Table::new(
                text("study.race.caption"),
                &[
                    text("study.method"),
                    text("study.race.sweeps"),
                    text("study.race.solves"),
                    text("study.race.l2"),
                    text("study.race.h1"),
                ],
                self.runners.iter().map(row),
            )],
            notes,
        }
    }
}
