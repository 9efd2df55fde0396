//! The study of where a method overtakes a direct solve and plain CG: as the problem grows, and on many processors.

use super::findings::{Figure, Findings, words};
use super::offer::{Plan, enough};
use super::orders::fitted_order;
use super::processors::modelled_time;
use super::sweep::Sweep;
use super::table::{Cell, Table, row};
use crate::Result;
use crate::lab::scenario::Scenario;
use crate::lab::verdict::{Contender, amount, multiple, names_of_contenders, paragraph};
use crate::methods::{Cache, PlainSolver};
use crate::plot::text::decimal;
use crate::plot::{Axis, Series, Stroke};
use crate::words::{grouped, say, text};

/// The factors by which the cells along a side are multiplied.
const FACTORS: [f64; 10] = [0.0625, 0.125, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0];
/// The processors are doubled so many times.
const DOUBLINGS: u32 = 12;

/// How a laboratory's problem grows.
#[derive(Clone, Copy)]
pub struct Growth {
    /// The id of the sentence that says so.
    pub description: &'static str,
    /// The rival that iterates. What this file says of CG holds for MINRES and COCG too.
    pub plain: PlainSolver,
    /// The edits that multiply the cells along a side by a factor, if that is possible.
    pub edits: fn(&Scenario, f64) -> Option<String>,
}

/// The counts on one grid.
pub struct Counts {
    /// The method, the direct solve and plain CG.
    pub contenders: [Contender; 3],
    pub iterations: Cell,
}

pub fn plan(scenario: &Scenario, growth: Growth, count: fn(&Scenario, &Cache) -> Result<Counts>) -> Plan {
    let grown =
        |factor| scenario.with(&format!("maxIterations=2000&{}", (growth.edits)(scenario, factor)?)).ok();
    let levels = enough(FACTORS.into_iter().filter_map(grown).filter(Scenario::suits_a_study))?;
    // The unknowns of a level are known only once it has run, so the sweep's own axis is not used.
    let sweep = Sweep::new("", "work.unknowns", levels.into_iter().map(|level| (1.0, String::new(), level)));
    sweep.plan(
        move |level, _, cache| count(level, cache),
        move |sweep, counts| findings(counts, counts.len() == sweep.places.len(), growth),
    )
}

fn findings(counts: &[Counts], is_complete: bool, growth: Growth) -> Findings {
    let names @ [.., plain] = names_of_contenders(growth.plain);
    let solved =
        Vec::from_iter(counts.iter().map(|counts| counts.contenders).filter(|all| !all[0].is_unfinished));
    let largest = solved.last().filter(|_| is_complete);
    let lead = match largest {
        Some(largest) => paragraph([on_one_processor(&solved, plain), on_many_processors(largest)]),
        None => say!(if is_complete { "study.work.unsolved" } else { "study.work.lead" }, plain),
    };
    let table = |caption: &str, write: fn(&Contender) -> String| {
        let columns = [&["work.unknowns", "study.iterations"].map(text)[..], &names].concat();
        let cells = |Counts { contenders, iterations }: &Counts| {
            row(
                grouped(contenders[0].unknowns),
                [iterations.clone()].into_iter().chain(contenders.map(|one| one.cell(write))),
            )
        };
        Table::new(caption, &columns, counts.iter().map(cells))
    };
    Findings::titled("work", say!("study.work.title", plain))
        .figures(
            [against_unknowns(counts, names)]
                .into_iter()
                .chain(largest.map(|largest| against_processors(largest, names))),
        )
        .tables([table(words("work", "figure"), Contender::written_multiplications)])
        .tables([table(words("work", "memory"), Contender::written_memory)])
        .note(lead)
        .note(text(growth.description).to_owned())
        .note(say!("study.work.counting", plain))
        .note((growth.plain == PlainSolver::Minres).then(|| say!("study.work.minres")))
        .note((growth.plain == PlainSolver::Cocg).then(|| say!("study.work.cocg")))
        .notes(&["model", "limits"])
}

fn on_one_processor(levels: &[[Contender; 3]], plain: &str) -> Option<String> {
    let direct = overtaking(levels, 1, text("study.work.direct"))?;
    Some(match overtaking(levels, 2, plain) {
        Some(cg) => say!("study.work.against-both", direct, cg),
        None => say!("study.work.against-one", direct),
    })
}

/// The clause on where the method overtakes the rival with this index. `None` if the rival was stopped too early to tell.
fn overtaking(levels: &[[Contender; 3]], rival: usize, name: &str) -> Option<String> {
    let ratio = |level: &[Contender; 3]| level[0].multiplications / level[rival].multiplications;
    let last = levels.last()?;
    let unknowns = |index: usize| amount(levels[index][0].unknowns);
    let Some(behind) = levels.iter().rposition(|level| ratio(level) >= 1.0) else {
        return Some(say!("study.work.ahead", name));
    };
    let at = unknowns(behind);
    match (behind + 1 < levels.len(), levels[behind][rival].is_unfinished) {
        (true, false) => Some(say!("study.work.overtakes", name, at, next = unknowns(behind + 1))),
        (true, true) => Some(say!("study.work.ahead-from", name, next = unknowns(behind + 1))),
        (false, false) => Some(say!("study.work.behind", name, at, multiple = multiple(ratio(last)))),
        (false, true) => None,
    }
}

fn processors() -> impl Iterator<Item = f64> {
    (0..=DOUBLINGS).map(|doublings| f64::from(1 << doublings))
}

fn milliseconds(contender: &Contender, processors: f64) -> f64 {
    1e3 * modelled_time(&contender.tally, contender.unknowns, processors)
}

/// The sentence on the first range of P in which the method is the quickest. `None` if CG was stopped too early to tell.
fn on_many_processors([method, direct, cg]: &[Contender; 3]) -> Option<String> {
    let beats = |rival: &Contender, count: f64| milliseconds(method, count) < milliseconds(rival, count);
    let wins = |&count: &f64| beats(direct, count) && beats(cg, count);
    let range = Vec::from_iter(processors().skip_while(|count| !wins(count)).take_while(wins).map(grouped));
    let least = processors().map(|count| milliseconds(method, count)).fold(f64::INFINITY, f64::min);
    let rank = match &range[..] {
        [] if cg.is_unfinished && processors().any(|count| beats(direct, count)) => return None,
        [] => say!("study.work.never-quickest"),
        [count] => {
            say!(if count == "1" { "study.work.quickest-alone" } else { "study.work.quickest-at" }, count)
        }
        [from, .., to] => say!("study.work.quickest", from, to),
    };
    let gain = milliseconds(method, 1.0) / least;
    let gain = if gain < 1.05 {
        say!("study.work.no-gain")
    } else {
        say!("study.work.gain", times = decimal(gain, 2))
    };
    Some(say!("study.work.on-many", unknowns = amount(method.unknowns), rank, gain))
}

fn against_unknowns(counts: &[Counts], names: [&str; 3]) -> Figure {
    let mut series = Vec::new();
    for (i, name) in names.into_iter().enumerate() {
        let solved =
            Vec::from_iter(counts.iter().map(|counts| counts.contenders[i]).filter(|one| !one.is_unfinished));
        let points = Vec::from_iter(solved.iter().map(|one| [one.unknowns, one.multiplications]));
        let counted = solved.partition_point(|one| !one.is_modelled);
        if counted > 0 {
            let stroke = if i == 0 { Stroke::Bold } else { Stroke::Solid };
            // The smallest problems are not yet in the asymptotic range.
            let slope = fitted_order(&points[counted.saturating_sub(3)..counted]);
            let with_slope = |slope| say!("study.work.slope", name, slope = format!("{slope:.2}"));
            let label = slope.map_or(name.into(), with_slope);
            series.push(Series::line(label, i, stroke, points[..counted].to_vec()).with_markers());
        }
        if counted < points.len() {
            let (label, points) =
                (say!("work.modelled", figure = name), &points[counted.saturating_sub(1)..]);
            series.push(Series::line(label, i, Stroke::Dotted, points.to_vec()));
        }
    }
    Figure::new(
        words("work", "figure"),
        Axis::log(text("work.unknowns")),
        Axis::log(text("work.multiplications")),
        series,
    )
}

fn against_processors(largest: &[Contender; 3], names: [&str; 3]) -> Figure {
    let curve = |(i, one): (usize, &Contender)| {
        let name = names[i];
        let label = if one.is_unfinished { say!("study.work.at-least", name) } else { name.into() };
        Series::line(
            label,
            i,
            Stroke::BOLD_FIRST[i],
            processors().map(|count| [count, milliseconds(one, count)]),
        )
    };
    Figure::new(
        say!("study.work.parallel", unknowns = amount(largest[0].unknowns)),
        Axis::log_ticks(
            words("work", "processors"),
            processors().step_by(2).map(|count| (count, grouped(count))),
        ),
        Axis::log(words("work", "time")),
        largest.iter().enumerate().map(curve),
    )
}
