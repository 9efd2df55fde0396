//! The cost of building a basis, against that of one more load.

use super::race::levels;
use super::settings::{Settings, settings};
use crate::lab::prelude::*;
use crate::linalg::Work;
use crate::methods::bases::Cost;

pub const OFFER: Offer = Offer {
    name: "cost",
    label: "study.basis-cost.label",
    inputs: |scenario| format!("{:?}", Settings { size: 0.0, ..settings(scenario) }),
    plan,
};

/// The number of local problems, and the cost of each thing that is compared.
type Counts = (usize, [f64; 5]);

fn measure(run: &Run, cache: &Cache) -> Result<Counts> {
    let method = &Run::of(&run.scenario, settings(&run.scenario).build(cache)?)?.method;
    let (Cost { basis, coarse_solve, transfer }, fine) = (Cost::of(method)?, &method.fine);
    let direct = cache.get("fine-work", fine.grid, || Ok(Work::of(&fine.matrix(fine.space()))?))?;
    Ok((method.local_problems(), [basis, coarse_solve + transfer, coarse_solve, direct.factor, direct.solve]))
}

fn plan(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let own = |level: Scenario| {
        level.with_pairs(&[("method", scenario.entry().name)]).ok().filter(Scenario::suits_a_study)
    };
    let levels: Vec<Scenario> = levels(scenario)?.into_iter().filter_map(own).collect();
    if levels.is_empty() {
        return Err(Error::new(say!("fault.study.too-slow")));
    }
    Ok(sweep(levels, measure, present))
}

fn present(levels: &[Scenario], results: &[Counts]) -> Findings {
    let sizes: Vec<f64> = levels.iter().map(|level| settings(level).size).collect();
    let names =
        ["basis", "load", "coarse", "fine", "fine-load"].map(|id| text(&format!("study.basis-cost.{id}")));
    let mut chart = Chart::new(
        size_axis(text("study.axis.coarse-size"), &sizes),
        Axis::log(text("study.basis-cost.axis")),
    );
    for (i, name) in names.into_iter().enumerate() {
        let points = sizes.iter().zip(results).map(|(&size, (_, counts))| [size, counts[i]]);
        let line = Series::line(
            name,
            i,
            [Stroke::Bold, Stroke::Bold, Stroke::Solid, Stroke::Dashed, Stroke::Dotted][i],
            points,
        );
        chart.series.push(if i < 3 { line.with_markers() } else { line });
    }
    let rows = sizes.iter().enumerate().map(|(level, &size)| {
        let figures = results.get(level).into_iter().flat_map(|(problems, [basis, load, coarse, ..])| {
            [
                problems.to_string(),
                scientific(*basis),
                scientific(*load),
                scientific(*coarse),
                format!("{:.0}", basis / load),
            ]
        });
        [number::format_fraction(size)].into_iter().chain(figures).map(Cell::plain).collect()
    });
    let columns =
        ["H", text("fact.local-problems"), names[0], names[1], names[2], text("study.basis-cost.ratio")];
    let direct = results.first().map(|(_, [.., factor, solve])| {
        say!("study.basis-cost.direct", factor = scientific(*factor), solve = scientific(*solve))
    });
    Findings {
        title: say!("study.basis-cost.title", method = levels[0].entry().title()),
        figures: vec![Figure { title: say!("study.basis-cost.figure"), chart }],
        tables: vec![Table::new(text("study.basis-cost.caption"), &columns, rows)],
        notes: [say!("study.basis-cost.lead")]
            .into_iter()
            .chain(direct)
            .chain([say!("study.basis-cost.method")])
            .collect(),
    }
}
