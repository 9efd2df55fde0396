//! Every method that applies to one problem and one pair of grids, on charts with the same axes.
//!
//! The methods watch different residuals and reach different limits. What they have in common is the
//! distance of an iterate from its own limit, in the H¹ seminorm.

use crate::fem::norms::Norms;
use crate::lab::laboratories::patches::method::{PatchMethod, build};
use crate::lab::laboratories::patches::settings::settings;
use crate::lab::laboratories::patches::verdict::limit;
use crate::lab::prelude::*;
use crate::linalg::sort_by_number;
use crate::methods::patches::multiplier::Multiplier;
use crate::methods::patches::sweeps::PatchIterator;

/// Every method has the same budget.
const MAX_SOLVES: usize = 120;
/// The distance from the limit at which a method has finished. It is well above the accuracy of the limits.
const FINISH: f64 = 1e-6;

/// How a method iterates: the id of its legend, and a colour and stroke that are the same in every figure.
type Style = (&'static str, usize, Stroke);
const PLAIN: Style = ("study.race.plain", 0, Stroke::Bold);
const CONJUGATE: Style = ("study.race.conjugate", 1, Stroke::Dashed);
const RELAXED: Style = ("study.race.relaxed", 2, Stroke::Dotted);

/// The id of each figure's title, and its methods, which have the same limit.
const GROUPS: [(&str, &[(&str, Style)]); 5] = [
    ("study.race.algorithm-1", &[("patch", PLAIN), ("patch-sor", RELAXED), ("patch-cg", CONJUGATE)]),
    ("study.race.algorithm-2", &[("harmonic", PLAIN), ("harmonic-cg", CONJUGATE)]),
    ("study.race.p1", &[("p1-m1", PLAIN), ("p1-m2", CONJUGATE)]),
    ("study.race.p2", &[("p2-m1", PLAIN), ("p2-m2", CONJUGATE)]),
    ("study.race.p3", &[("p3-m1", PLAIN), ("p3-m2", CONJUGATE)]),
];

struct Runner {
    scenario: Scenario,
    limit: Scenario,
    group: &'static str,
    style: Style,
}

#[derive(Clone, Default)]
struct Course {
    /// The solves so far and the distance from the limit, after each sweep. It is empty if no limit was found.
    points: Vec<[f64; 2]>,
    /// The limit's own errors.
    accuracy: Option<Norms>,
}

impl Course {
    fn run<M: PatchMethod>(runner: &Runner, cache: &Cache) -> Result<Self> {
        let limit = cache.get("limit", runner.limit.clone(), || {
            Run::of(&runner.limit, build::<M>(&runner.limit, cache)?)
        })?;
        if !limit.has_converged() {
            return Ok(Self::default());
        }
        let mut course =
            Self { points: Vec::new(), accuracy: limit.errors(runner.limit.errors()[0].0, cache)? };
        let goal = limit.method.composite(limit.last());
        let size = Some(goal.distance_squared(None)).filter(|&size| size > 1e-20 * limit.magnitude().powi(2));
        let mut run = Run::new(&runner.scenario, build::<M>(&runner.scenario, cache)?, 0);
        loop {
            Run::advance(&mut run)?;
            let square = run.method.composite(run.last()).distance_squared(Some(goal)) / size.unwrap_or(1.0);
            course.points.push([run.method.solves() as f64, square.sqrt()]);
            if course.finish().is_some() || run.outcome.is_some() || run.method.solves() >= MAX_SOLVES {
                return Ok(course);
            }
        }
    }

    /// The number of solves that the method took to finish.
    fn finish(&self) -> Option<f64> {
        self.points.last().filter(|point| point[1] < FINISH).map(|point| point[0])
    }

    fn cells(&self) -> [Cell; 3] {
        let work = match (self.finish(), &self.points[..]) {
            (Some(solves), _) => solves.to_string(),
            (_, []) => say!("study.race.no-limit"),
            (_, [first, .., last]) if last[1] > first[1] => say!("study.race.diverges"),
            (_, [.., last]) => format!("> {}", last[0]),
        };
        let error = |norm: fn(Norms) -> f64| Cell::of(self.accuracy.map(norm), scientific);
        [Cell::plain(work), error(|errors| errors.l2), error(|errors| errors.h1)]
    }
}

pub fn plan(scenario: &Scenario, _: ErrorKind) -> Plan {
    let is_linear = settings(scenario).is_linear();
    let enter = |group, &(method, style): &(&str, Style)| {
        let scenario = scenario.with(&format!("method={method}&tol=1e-30&maxIterations=5000")).ok()?;
        let (limit, may_enter) = (limit(&scenario).ok()?, is_linear || !settings(&scenario).is_multiplier());
        may_enter
            .then(|| (1.0, scenario.entry().title().to_owned(), Runner { scenario, limit, group, style }))
    };
    let runners = GROUPS
        .into_iter()
        .flat_map(|(group, methods)| methods.iter().filter_map(move |method| enter(group, method)));
    let measure = |runner: &Runner, _, cache: &Cache| match settings(&runner.scenario).is_multiplier() {
        true => Course::run::<Multiplier>(runner, cache),
        false => Course::run::<PatchIterator>(runner, cache),
    };
    Sweep::new("", "study.method", runners).plan(measure, |sweep, courses| {
        let figures = figures(&sweep.places, courses);
        let missing = (figures.len() < GROUPS.len()).then(|| say!("study.race.missing"));
        let columns = ["study.method", "study.race.solves", "study.norm.l2", "study.norm.h1"].map(text);
        (Findings::of("race").figures(figures).table(&columns, ranking(sweep, courses)))
            .notes(&["lead", "limits"])
            .note(say!("study.race.work", most = MAX_SOLVES))
            .note(missing)
    })
}

fn figures(runners: &[Runner], courses: &[Course]) -> Vec<Figure> {
    let points = courses.iter().flat_map(|course| &course.points);
    let [solves, distance] = points.fold([10.0, 1.0], |[x, y]: [f64; 2], p| [x.max(p[0]), y.max(p[1])]);
    let x = Axis { counts: true, ..Axis::fixed(text("study.race.solves"), Scale::linear(0.0, solves)) };
    let y = Axis::fixed(text("study.race.distance"), Scale::log(FINISH, distance.min(100.0)));
    let mut courses = courses.iter();
    let mut curve = |&Runner { style: (label, colour, stroke), .. }: &Runner| {
        let points = courses.next().map_or(&[][..], |course| &course.points);
        // Every method starts from zero, whose relative distance from the limit is 1.
        let start = points.first().map(|_| [0.0, 1.0]).into_iter();
        Series::line(text(label), colour, stroke, start.chain(points.iter().map(|p| [p[0], p[1].max(1e-16)])))
    };
    let groups = runners.chunk_by(|a, b| a.group == b.group);
    groups
        .map(|group| Figure::new(text(group[0].group), x.clone(), y.clone(), group.iter().map(&mut curve)))
        .collect()
}

/// The methods that finish come first, by their work, and then the others by how close they came.
fn ranking(sweep: &Sweep<Runner>, courses: &[Course]) -> Vec<Vec<Cell>> {
    let finish = |i: usize| courses.get(i)?.finish();
    let mut ranked = Vec::from_iter(0..sweep.places.len());
    sort_by_number(&mut ranked, |&i| {
        courses.get(i).and_then(|course| course.points.last()).map_or(f64::INFINITY, |p| p[1])
    });
    sort_by_number(&mut ranked, |&i| finish(i).unwrap_or(f64::INFINITY));
    let row = |&i: &usize| {
        // Equal work shares a place.
        let method = &sweep.ticks[i].1;
        let ahead = ranked.iter().take_while(|&&other| finish(other) != finish(i)).count();
        let heading =
            finish(i).map_or(method.clone(), |_| say!("study.race.placed", place = ahead + 1, method));
        row(heading, courses.get(i).map(Course::cells).unwrap_or_default())
    };
    ranked.iter().map(row).collect()
}
