//! Every method that applies to one problem and one pair of grids, on charts with the same axes.
//!
//! The methods watch different residuals and reach different limits. What they have in common is the
//! distance of an iterate from its own limit, in the H¹ seminorm.

use crate::fem::Degree;
use crate::fem::norms::Norms;
use crate::lab::laboratories::patches::method::PatchMethod;
use crate::lab::laboratories::patches::settings::settings;
use crate::lab::laboratories::patches::verdict::limit;
use crate::lab::prelude::*;
use crate::lab::scenario::Entry;
use crate::linalg::sort_by_number;
use crate::methods::patches::multiplier::Multiplier;
use crate::methods::patches::sweeps::PatchIterator;

/// Every method has the same budget.
const MAX_SOLVES: usize = 120;
/// Well above the accuracy of the limits.
const FINISH: f64 = 1e-6;

pub const OFFER: Offer = Offer { name: "race", label: "study.race.label", inputs: Scenario::to_string, plan };

/// How a method iterates: the id of its legend, and a colour and stroke that are the same in every figure.
type Style = (&'static str, usize, Stroke);

const PLAIN: Style = ("study.race.plain", 0, Stroke::Bold);
const CONJUGATE: Style = ("study.race.conjugate", 1, Stroke::Dashed);
const RELAXED: Style = ("study.race.relaxed", 2, Stroke::Dotted);

/// The methods of one figure. They have the same limit.
struct Heat {
    title: &'static str,
    methods: &'static [(&'static str, Style)],
}

const HEATS: [Heat; 5] = [
    Heat {
        title: "study.race.algorithm-1",
        methods: &[("patch", PLAIN), ("patch-sor", RELAXED), ("patch-cg", CONJUGATE)],
    },
    Heat { title: "study.race.algorithm-2", methods: &[("harmonic", PLAIN), ("harmonic-cg", CONJUGATE)] },
    Heat { title: "study.race.p1", methods: &[("p1-m1", PLAIN), ("p1-m2", CONJUGATE)] },
    Heat { title: "study.race.p2", methods: &[("p2-m1", PLAIN), ("p2-m2", CONJUGATE)] },
    Heat { title: "study.race.p3", methods: &[("p3-m1", PLAIN), ("p3-m2", CONJUGATE)] },
];

struct Runner {
    entry: &'static Entry,
    scenario: Scenario,
    limit: Scenario,
    /// An index into [`HEATS`].
    heat: usize,
    style: Style,
    /// Solves so far and distance from the limit, after each sweep.
    course: Vec<[f64; 2]>,
    /// The limit's own error, once it is found.
    accuracy: Option<Norms>,
    done: bool,
}

impl Runner {
    fn run<M: PatchMethod>(&mut self, cache: &Cache) -> Result<()> {
        let build = |scenario: &Scenario| M::build(&settings(scenario), cache);
        let limit = cache.get("limit", self.limit.clone(), || Run::of(&self.limit, build(&self.limit)?))?;
        if !limit.has_converged() {
            return Ok(());
        }
        self.accuracy = limit.errors(self.limit.errors()[0].0, cache)?;
        let goal = limit.method.composite(limit.last());
        let size = Some(goal.distance_squared(None)).filter(|&size| size > 1e-20 * limit.magnitude().powi(2));
        let mut run = Run::new(&self.scenario, build(&self.scenario)?, 0);
        while self.finish().is_none()
            && run.outcome.is_none()
            && (self.course.is_empty() || run.method.solves() < MAX_SOLVES)
        {
            Run::advance(&mut run)?;
            let square = run.method.composite(run.last()).distance_squared(Some(goal)) / size.unwrap_or(1.0);
            self.course.push([run.method.solves() as f64, square.sqrt()]);
        }
        Ok(())
    }

    /// The solves that it took to finish.
    fn finish(&self) -> Option<f64> {
        self.course.last().filter(|point| point[1] < FINISH).map(|point| point[0])
    }

    /// Those that finish come first, by their work, and then the others by how close they came.
    fn standing(&self) -> [f64; 2] {
        [self.finish(), self.course.last().map(|point| point[1])].map(|x| x.unwrap_or(f64::INFINITY))
    }

    fn work(&self) -> String {
        match (self.finish(), &self.course[..]) {
            (Some(solves), _) => solves.to_string(),
            _ if !self.done => String::new(),
            (_, []) => say!("study.race.no-limit"),
            (_, [first, .., last]) if last[1] > first[1] => say!("study.race.diverges"),
            (_, [.., last]) => format!("> {}", last[0]),
        }
    }
}

struct Race {
    runners: Vec<Runner>,
}

fn plan(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let is_linear = settings(scenario).degrees == [Degree::P1; 2];
    let enter = |heat: usize, &(method, style): &(&str, Style)| {
        let scenario =
            scenario.with_pairs(&[("method", method), ("tol", "1e-30"), ("maxIterations", "5000")]).ok()?;
        let limit = limit(&scenario).ok()?;
        (is_linear || !settings(&scenario).is_multiplier()).then(|| Runner {
            entry: scenario.entry(),
            scenario,
            limit,
            heat,
            style,
            course: Vec::new(),
            accuracy: None,
            done: false,
        })
    };
    let field =
        HEATS.iter().enumerate().flat_map(|(i, heat)| heat.methods.iter().map(move |method| (i, method)));
    Ok(Box::new(Race { runners: field.filter_map(|(heat, method)| enter(heat, method)).collect() }))
}

impl Race {
    fn figures(&self) -> Vec<Figure> {
        let points = self.runners.iter().flat_map(|runner| &runner.course);
        let [solves, distance] = points.fold([10.0, 1.0], |[x, y]: [f64; 2], p| [x.max(p[0]), y.max(p[1])]);
        let x = Axis { counts: true, ..Axis::fixed(text("study.race.solves"), Scale::linear(0.0, solves)) };
        let y = Axis::fixed(text("study.race.distance"), Scale::log(FINISH, distance.min(100.0)));
        let curve = |&Runner { style: (label, colour, stroke), ref course, .. }: &Runner| {
            // Every method starts from zero, whose relative distance from the limit is 1.
            let start = course.first().map(|_| [0.0, 1.0]);
            let points = course.iter().map(|&[solves, distance]| [solves, distance.max(1e-16)]);
            Series::line(text(label), colour, stroke, start.into_iter().chain(points))
        };
        let figure = |runners: &[Runner]| Figure {
            title: say!(HEATS[runners[0].heat].title),
            chart: Chart { series: runners.iter().map(curve).collect(), ..Chart::new(x.clone(), y.clone()) },
        };
        self.runners.chunk_by(|a, b| a.heat == b.heat).map(figure).collect()
    }

    fn ranking(&self) -> Table {
        let mut ranked: Vec<&Runner> = self.runners.iter().collect();
        for criterion in [1, 0] {
            sort_by_number(&mut ranked, |runner| runner.standing()[criterion]);
        }
        let row = |runner: &&Runner| {
            let method = runner.entry.title();
            // Equal work shares a place.
            let ahead = ranked.iter().take_while(|other| other.finish() != runner.finish()).count();
            let heading = match runner.finish() {
                Some(_) => say!("study.race.placed", place = ahead + 1, method),
                None => method.to_owned(),
            };
            let [l2, h1] = match runner.accuracy {
                Some(errors) => [errors.l2, errors.h1].map(scientific),
                None if runner.done => ["–"; 2].map(String::from),
                None => Default::default(),
            };
            [heading, runner.work(), l2, h1].map(Cell::plain).into()
        };
        let columns = ["study.method", "study.race.solves", "study.norm.l2", "study.norm.h1"].map(text);
        Table::new(text("study.race.caption"), &columns, ranked.iter().map(row))
    }
}

impl Study for Race {
    fn jobs(&self) -> usize {
        self.runners.len()
    }

    fn work(&mut self, job: usize, cache: &Cache) -> Result<()> {
        let runner = &mut self.runners[job];
        runner.done = true;
        if settings(&runner.scenario).is_multiplier() {
            runner.run::<Multiplier>(cache)
        } else {
            runner.run::<PatchIterator>(cache)
        }
    }

    fn findings(&self) -> Findings {
        let figures = self.figures();
        let mut notes = vec![
            say!("study.race.lead"),
            say!("study.race.limits"),
            say!("study.race.work", most = MAX_SOLVES),
        ];
        notes.extend((figures.len() < HEATS.len()).then(|| say!("study.race.missing")));
        Findings { title: say!("study.race.title"), figures, tables: vec![self.ranking()], notes }
    }
}
