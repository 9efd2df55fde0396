//! All the coarse methods on one problem, against the same fine solution: as H shrinks, and as the contrast grows.

use super::settings::{Settings, settings};
use crate::lab::laboratories::upscaling;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::ChosenMedium;
use crate::methods::bases::Kind;
use crate::methods::upscaling::Upscaling;

const MAX_LEVELS: usize = 10;

pub const SIZES: Offer = Offer {
    name: "refinement",
    label: "study.refinement.label",
    inputs: |scenario| format!("{:?}", Settings { size: 0.0, kind: Kind::Plain, ..settings(scenario) }),
    plan: |scenario, _| sizes(scenario),
};

pub const CONTRASTS: Offer = Offer {
    name: "contrast",
    label: "study.contrast.label",
    inputs: |scenario| {
        let alike =
            scenario.with_pairs(&[("method", "coarse-fem"), ("contrast", "auto"), ("oversampling", "0")]);
        format!("{alike:?}")
    },
    plan: |scenario, _| contrasts(scenario),
};

/// Every run of a study on the scenario's fine grid is compared with the direct solution there.
pub fn check_size(scenario: &Scenario) -> Result<()> {
    if !scenario.estimate().reference.is_within(SIDE_RUN * 0.25) {
        return Err(Error::new(say!("fault.study.too-slow")));
    }
    Ok(())
}

/// The scenario for the plain method with each H that fits its fine grid, or with a spread of them if they are many.
pub fn levels(scenario: &Scenario) -> Result<Vec<Scenario>> {
    check_size(scenario)?;
    let (mut counts, periods) =
        (settings(scenario).coarse_grids(), settings(scenario).medium.material.periods);
    counts.retain(|&count| count <= 64);
    while counts.len() > MAX_LEVELS {
        let gap = |i: &usize| counts[i + 1] as f64 / counts[i - 1] as f64;
        let crowded =
            (1..counts.len() - 1).filter(|&i| counts[i] != periods).min_by(|a, b| gap(a).total_cmp(&gap(b)));
        counts.remove(crowded.unwrap_or(0));
    }
    counts
        .iter()
        .map(|count| scenario.with_pairs(&[("method", "coarse-fem"), ("H", &format!("1/{count}"))]))
        .collect()
}

const RUNNERS: usize = 5;
const STYLES: [(usize, Stroke); RUNNERS] = [
    (0, Stroke::Solid),
    (1, Stroke::Bold),
    (2, Stroke::Dashed),
    (3, Stroke::Bold),
    (Series::NEUTRAL, Stroke::Dotted),
];

/// One of the methods on the grids of `level`, unless that is too large.
fn runner(level: &Scenario, which: usize) -> Option<Scenario> {
    let edits: &[_] = match which {
        0 => &[("method", "coarse-fem")],
        1 => &[("method", "msfem"), ("oversampling", "0")],
        2 => &[("method", "msfem"), ("oversampling", "1")],
        3 => &[("method", "lod")],
        _ => {
            let settings = settings(level);
            let [eps, size] = [settings.medium.eps, settings.size].map(number::format_fraction);
            let ratio = settings.layout().ratio.to_string();
            let same =
                [("medium", settings.medium.name.name()), ("eps", &eps), ("H", &size), ("ratio", &ratio)];
            return level.with_pairs(&[&[("method", "dg-upscaling")], &same[..]].concat()).ok();
        }
    };
    level.with_pairs(edits).ok().filter(Scenario::suits_a_study)
}

struct Race {
    levels: Vec<Scenario>,
    /// In H¹, level by level, for each runner.
    errors: Vec<Option<f64>>,
    present: fn(&Race) -> Findings,
}

impl Study for Race {
    fn jobs(&self) -> usize {
        RUNNERS * self.levels.len()
    }

    fn work(&mut self, job: usize, cache: &Cache) -> Result<()> {
        let level = &self.levels[job / RUNNERS];
        let measure = |scenario: Scenario| {
            if scenario.entry().name != "dg-upscaling" {
                return Run::complete(&scenario, cache)?.errors(ErrorKind::Reference, cache);
            }
            let run = Run::of(
                &scenario,
                Upscaling::new(upscaling::settings::settings(&scenario).discretisation, cache)?,
            )?;
            let sum = run.method.sum(run.last());
            settings(level).fine(cache)?.error(&|cell| sum.corners(cell)).map(Some)
        };
        self.errors
            .push(runner(level, job % RUNNERS).map(measure).transpose()?.flatten().map(|errors| errors.h1));
        Ok(())
    }

    fn findings(&self) -> Findings {
        (self.present)(self)
    }
}

impl Race {
    /// The chart and the table. `places` are the levels' values along `x`, with their labels.
    fn results(&self, x: Axis, symbol: &str, places: &[(f64, String)], mut notes: Vec<String>) -> Findings {
        let layers = self.levels.first().map_or(0, |level| settings(level).layers);
        let names = ["plain", "msfem", "oversampled", "lod", "upscaling"]
            .map(|id| say!(&format!("study.runner.{id}"), layers));
        let mut chart = Chart::new(x, Axis::log(text("study.relative-error")));
        for (i, (name, (colour, stroke))) in names.iter().zip(STYLES).enumerate() {
            let errors = self.errors.iter().skip(i).step_by(RUNNERS);
            let points = places.iter().zip(errors).filter_map(|((x, _), &error)| Some([*x, error?]));
            let line = Series::line(name, colour, stroke, points.filter(|point| point[1] > 1e-11));
            chart.series.push(line.with_markers());
        }
        let rows = places.iter().enumerate().map(|(level, (_, label))| {
            let errors = self.errors.iter().skip(RUNNERS * level).take(RUNNERS);
            let errors = errors.map(|error| error.map_or("–".to_owned(), written));
            [label.clone()].into_iter().chain(errors).map(Cell::plain).collect()
        });
        let columns: Vec<&str> = [symbol].into_iter().chain(names.iter().map(String::as_str)).collect();
        notes.push(say!("study.runners"));
        notes.extend(self.errors.contains(&None).then(|| say!("study.left-out")));
        Findings {
            title: String::new(),
            figures: vec![Figure { title: say!("study.error-h1"), chart }],
            tables: vec![Table::new(text("study.bases.caption"), &columns, rows)],
            notes,
        }
    }
}

/// A relative error for a table.
pub fn written(error: f64) -> String {
    format!("{error:.4}")
}

pub fn sizes(scenario: &Scenario) -> Result<Box<dyn Study>> {
    let present = |race: &Race| {
        let ChosenMedium { eps, material, .. } = settings(&race.levels[0]).medium;
        let sizes: Vec<f64> = race.levels.iter().map(|level| settings(level).size).collect();
        let places: Vec<_> = sizes.iter().map(|&size| (size, number::format_fraction(size))).collect();
        let reading = if material.period().is_some() { "study.sizes.periodic" } else { "study.sizes.random" };
        let notes = vec![say!("study.sizes.lead"), say!(reading), say!("study.sizes.layers")];
        let mut findings =
            race.results(size_axis(text("study.axis.coarse-size"), &sizes), "H", &places, notes);
        findings.figures.iter_mut().for_each(|figure| figure.chart.dividers.push(eps));
        Findings { title: say!("study.sizes.title", eps = number::format_fraction(eps)), ..findings }
    };
    Ok(Box::new(Race { levels: levels(scenario)?, errors: Vec::new(), present }))
}

const RANGE: [f64; 5] = [1.0, 10.0, 100.0, 1000.0, 10_000.0];

fn contrasts(scenario: &Scenario) -> Result<Box<dyn Study>> {
    check_size(scenario)?;
    let level = |contrast: &f64| scenario.with_pairs(&[("contrast", &contrast.to_string())]);
    let present = |race: &Race| {
        let places = RANGE.map(|contrast| (contrast, contrast.to_string()));
        let axis = Axis::log_ticks(text("key.contrast"), places.clone());
        let size = number::format_fraction(settings(&race.levels[0]).size);
        let notes = vec![say!("study.contrast.lead"), say!("study.contrast.reading")];
        Findings {
            title: say!("study.contrast.title", size),
            ..race.results(axis, text("key.contrast"), &places, notes)
        }
    };
    Ok(Box::new(Race {
        levels: RANGE.iter().map(level).collect::<Result<_>>()?,
        errors: Vec::new(),
        present,
    }))
}
