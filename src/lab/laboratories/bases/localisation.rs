//! How many layers LOD needs.

use super::race::{check_size, written};
use super::settings::{Settings, settings};
use super::view::{decay, decay_figure};
use crate::lab::prelude::*;
use crate::methods::bases::Kind;

const MAX_LAYERS: usize = 4;

pub const OFFER: Offer = Offer {
    name: "layers",
    label: "study.layers.label",
    inputs: |scenario| format!("{:?}", Settings { layers: 0, kind: Kind::Plain, ..settings(scenario) }),
    plan,
};

fn plan(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    check_size(scenario)?;
    let cells = settings(scenario).coarse_cells();
    // The grid in hand, and its neighbours if they fit the fine one.
    let grids = settings(scenario).coarse_grids();
    let coarser = grids.iter().rev().find(|&&count| 2 * count <= cells);
    let finer = grids.iter().find(|&&count| count >= 2 * cells && count <= 64);
    let runs = finer.into_iter().chain([&cells]).chain(coarser).flat_map(|&count| {
        (0..count.min(MAX_LAYERS + 1)).filter_map(move |layers| {
            let edits = [("method", "lod"), ("H", &format!("1/{count}")), ("layers", &layers.to_string())];
            scenario.with_pairs(&edits).ok().filter(Scenario::suits_a_study)
        })
    });
    let measure = |run: &Run, cache: &_| {
        let error =
            run.method.errors(run.last(), ErrorKind::Reference, cache)?.map_or(0.0, |errors| errors.h1);
        Ok((error, decay(&Run::of(&run.scenario, settings(&run.scenario).build(cache)?)?.method)))
    };
    Ok(sweep(runs.collect(), measure, present))
}

fn present(scenarios: &[Scenario], results: &[(f64, Vec<[f64; 2]>)]) -> Findings {
    let mut chart =
        Chart::new(Axis::counting(text("study.layers.axis")), Axis::log(text("study.relative-error")));
    let (mut first, mut decays, mut rows) = (0, Vec::new(), Vec::new());
    for (i, runs) in scenarios.chunk_by(|a, b| settings(a).size == settings(b).size).enumerate() {
        let size = number::format_fraction(settings(&runs[0]).size);
        let done: Vec<_> = runs.iter().zip(results.iter().skip(first)).collect();
        first += runs.len();
        let points = done.iter().map(|(run, result)| [settings(*run).layers as f64, result.0]);
        let label = format!("H = {size}");
        let curve = Series::line(&label, i, Stroke::CYCLE[i % 3], points.filter(|point| point[1] > 1e-11));
        chart.series.push(curve.with_markers());
        decays.extend(done.last().map(|(_, result)| (label, result.1.clone())));
        let cell = |layers: usize| match done.iter().find(|(run, _)| settings(*run).layers == layers) {
            Some((_, result)) => written(result.0),
            None => (if done.len() == runs.len() { "–" } else { "" }).to_owned(),
        };
        rows.push([size].into_iter().chain((0..=MAX_LAYERS).map(cell)).map(Cell::plain).collect());
    }
    let headings: Vec<String> = (0..=MAX_LAYERS).map(|layers| format!("ℓ = {layers}")).collect();
    let columns: Vec<&str> = ["H"].into_iter().chain(headings.iter().map(String::as_str)).collect();
    Findings {
        title: say!("study.layers.title"),
        figures: vec![Figure { title: say!("study.error-h1"), chart }, decay_figure(&decays)],
        tables: vec![Table::new(text("study.bases.caption"), &columns, rows)],
        notes: vec![say!("study.layers.lead"), say!("study.layers.decay"), say!("study.layers.left-out")],
    }
}
