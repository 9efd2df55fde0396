//! The studies over the period ε that both methods have.

use crate::lab::prelude::*;

/// These studies choose ε and the coarse space themselves.
pub const WITHOUT_PERIOD: Inputs = Inputs::AllBut(&["eps", "coarse"]);

const SPACES: [&str; 3] = ["corrector", "plain", "none"];

/// The scenario for ε = 1/2, 1/4, …, as far as a study may go.
pub fn periods(scenario: &Scenario) -> Result<Sweep<Scenario>> {
    let levels = (1..=5).filter_map(|level| scenario.with(&format!("eps=1/{}", 1 << level)).ok());
    // The levels are the same whichever coarse space the scenario has.
    let suits = |level: &Scenario| level.with("coarse=plain").is_ok_and(|plain| plain.suits_a_study());
    Ok(Sweep::over(PERIOD_SIZE, enough(levels.filter(suits))?))
}

/// The speed with each coarse space on each of the [`periods`]. The names of the spaces are among the words of study `id`.
pub fn coarse_spaces(
    scenario: &Scenario,
    id: &str,
    present: fn(&Sweep<Scenario>, &[Speed]) -> Findings,
) -> Plan {
    let sweep = periods(scenario)?.curves([
        words(id, SPACES[0]),
        words(id, SPACES[1]),
        text("study.no-coarse-space"),
    ]);
    sweep.plan(
        |level, curve, cache| Speed::of(&level.with(&format!("coarse={}", SPACES[curve]))?, cache),
        present,
    )
}

/// A chart of mean reductions per step.
pub fn rate_figure(sweep: &Sweep<Scenario>, rates: impl Iterator<Item = Option<f64>>) -> Figure {
    sweep.figure(
        text("study.mean-reduction"),
        Axis::fixed(text("study.rate"), Scale::linear(-0.04, 1.0)),
        rates,
    )
}

/// Mean reductions per step and counts, beside a paper's rates for some values of 1/ε. `heading` has the title and the notes.
pub fn published_rates(
    base: &Scenario,
    published: [(u32, f64); 4],
    query: fn(u32) -> String,
    heading: Findings,
) -> Plan {
    let levels = published.iter().map(|&(n, _)| base.afresh(&query(n))).collect::<Result<_>>()?;
    let measure = |level: &Scenario, _, cache: &Cache| {
        Run::complete(level, cache).map(|run| (run.rate(), Cell::iterations(&run)))
    };
    Sweep::over(PERIOD_SIZE, levels).curves([text("study.computed")]).plan(measure, move |sweep, results| {
        let mut figure = rate_figure(sweep, results.iter().map(|result| result.0));
        let points = published.map(|(n, rate)| [1.0 / f64::from(n), rate]);
        figure.chart.series.push(Series::line(text("study.published"), 0, Stroke::Rings, points));
        let rows = published.iter().enumerate().map(|(i, &(n, theirs))| {
            let (ours, count) = results.get(i).cloned().unwrap_or_default();
            row(format!("1/{n}"), [count, Cell::compared(ours, theirs, 0.05 / theirs, rate)])
        });
        let columns = ["ε", text("study.iterations"), text("study.rate")];
        heading.clone().figures([figure]).tables([Table::new(
            text("study.schwarz-table.caption"),
            &columns,
            rows,
        )])
    })
}
