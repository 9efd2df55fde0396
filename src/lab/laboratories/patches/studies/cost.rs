//! What a patch buys: error against unknowns, beside the two single grids that it stands between.

use super::refinement::levels;
use crate::fem::norms::Norms;
use crate::lab::laboratories::patches::estimate::single_grid_cost;
use crate::lab::laboratories::patches::problems::discretisation;
use crate::lab::laboratories::patches::settings::settings;
use crate::lab::prelude::*;
use crate::methods::patches::sweeps::{CoarseSpace, System};
use crate::methods::patches::two_grid::{Composite, Discretisation, Grids};

pub const OFFER: Offer = Offer { name: "cost", label: "study.cost.label", inputs: Scenario::to_string, plan };

const NAMES: [&str; 3] = ["study.cost.patch", "study.cost.coarse", "study.cost.uniform"];

fn plan(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    Ok(Box::new(Cost { levels: levels(scenario, false)?, results: Vec::new() }))
}

/// Unknowns and errors, or why there are none.
type Measured = std::result::Result<(usize, Norms), &'static str>;

struct Cost {
    levels: Vec<Scenario>,
    /// For each level and then each of [`NAMES`].
    results: Vec<Measured>,
}

/// The plain finite element solution: the two-grid problem without a patch.
fn single_grid(settings: Discretisation, cache: &Cache) -> Result<Measured> {
    let system = System::new(
        Grids::new(Discretisation { patches: Vec::new(), ..settings }, cache)?,
        CoarseSpace::Whole,
    )?;
    let coarse = system.first_sweep()?;
    let solution = Composite { grids: &system.grids, coarse: &coarse, fine: None, additive: true };
    Ok(solution
        .errors(ErrorKind::Exact)?
        .map(|errors| (system.grids.unknowns(), errors))
        .ok_or(text("study.cost.unsolved")))
}

impl Study for Cost {
    fn jobs(&self) -> usize {
        NAMES.len() * self.levels.len()
    }

    fn work(&mut self, job: usize, cache: &Cache) -> Result<()> {
        let scenario = &self.levels[job / NAMES.len()];
        let settings = discretisation(&settings(scenario));
        let (uniform, degree) = (settings.uniform_grid(), settings.degrees[1]);
        let result = match job % NAMES.len() {
            0 => {
                let run = Run::complete(scenario, cache)?;
                let errors = run.method.errors(run.last(), ErrorKind::Exact, cache)?;
                let errors = errors.filter(|_| run.has_converged());
                errors.map(|errors| (run.method.unknowns(), errors)).ok_or(text("study.cost.unconverged"))
            }
            1 => single_grid(settings, cache)?,
            _ if !single_grid_cost(&self::settings(scenario), &uniform, degree)
                .is_within(SIDE_RUN * 0.25) =>
            {
                Err(text("study.cost.too-large"))
            }
            _ => single_grid(Discretisation { coarse: uniform, degrees: [degree; 2], ..settings }, cache)?,
        };
        self.results.push(result);
        Ok(())
    }

    fn findings(&self) -> Findings {
        let figure = |title: &str, norm: fn(&Norms) -> f64| {
            let mut chart =
                Chart::new(Axis::log(text("study.unknowns")), Axis::log(text("study.relative-error")));
            for (i, name) in NAMES.into_iter().enumerate() {
                let results = self.results.iter().skip(i).step_by(NAMES.len()).flatten();
                let points = results.map(|(unknowns, errors)| [*unknowns as f64, norm(errors)]);
                let stroke = [Stroke::Bold, Stroke::Dashed, Stroke::Dotted][i];
                chart.series.push(Series::line(text(name), i, stroke, points).with_markers());
            }
            Figure { title: title.to_owned(), chart }
        };
        let rows = self.levels.iter().enumerate().map(|(i, level)| {
            let cells =
                self.results.iter().skip(i * NAMES.len()).take(NAMES.len()).flat_map(|result| match result {
                    Ok((unknowns, errors)) => [unknowns.to_string(), scientific(errors.h1)],
                    Err(reason) => [(*reason).to_owned(), "–".to_owned()],
                });
            [number::format_fraction(settings(level).size)]
                .into_iter()
                .chain(cells)
                .map(Cell::plain)
                .collect()
        });
        let columns = [
            "H",
            text(NAMES[0]),
            text("study.norm.h1"),
            text(NAMES[1]),
            text("study.norm.h1"),
            text(NAMES[2]),
            text("study.norm.h1"),
        ];
        Findings {
            title: say!("study.cost.title", method = self.levels[0].entry().title()),
            figures: vec![
                figure(text("study.error-h1"), |errors| errors.h1),
                figure(text("study.error-l2"), |errors| errors.l2),
            ],
            tables: vec![Table::new(text("study.cost.caption"), &columns, rows)],
            notes: vec![say!("study.cost.lead"), say!("study.cost.levels")],
        }
    }
}
