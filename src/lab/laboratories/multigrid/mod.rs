//! The laboratory of geometric multigrid.

mod export;
mod formula;
pub mod settings;
mod studies;
mod view;

use super::preconditioned::{self, diagnosis, figures};
use super::subdomains::many::settings::TOLERANCE;
use crate::iteration::{CycleKind, Krylov, Smoother};
use crate::lab::cost::steps;
use crate::lab::laboratories::contests;
use crate::lab::prelude::*;
use crate::lab::problems::domain::{DOMAIN, FREE_SIDES, WIDTH};
use crate::lab::problems::stated::{FACTORS, FLUX, FORMULAS, StatedProblem};
use crate::lab::scenario::Pairs;
use crate::lab::view::narration::{FrameChart, Narration};
use crate::methods::multigrid::{MultigridMethod, jacobi_smoothing_factor};
use crate::methods::typed::KEY;
use settings::{KEYS, MAX_CELLS, Settings};

pub struct Lab;

impl Laboratory for Lab {
    type Settings = Settings;
    type Method = MultigridMethod;

    const ID: &str = "multigrid";
    const TAB: &str = "multigrid";
    const TAKES: &[Feature] = &[
        Feature::UnitSquare,
        Feature::Square,
        Feature::Rectangle,
        Feature::LShape,
        Feature::Load,
        Feature::BoundaryValues,
        Feature::ExactSolution,
        Feature::Coefficient,
        Feature::Reaction,
        Feature::FreeSides,
        Feature::GivenFlux,
        Feature::PeriodicMedium,
        Feature::RandomMedium,
        Feature::Paint,
        Feature::Table,
    ];
    const FRAME_CHARTS: &[FrameChart<MultigridMethod>] = view::CHARTS;
    const TRACES_LABEL: &str = "chart.error";
    const MATRICES: &[NamedMatrix<MultigridMethod>] =
        &[("stiffness", |method| Matrix::clone(method.model.stiffness()))];
    const GROWTH: Option<Growth> = Some(contests::FINER_GRIDS);

    fn methods() -> Vec<MethodKeys> {
        vec![method("multigrid", &[KEYS, FACTORS, TOLERANCE, FORMULAS, &[DOMAIN, WIDTH, FREE_SIDES, FLUX]])]
    }

    fn settings(values: &Values) -> Settings {
        settings::settings(values)
    }

    fn adapt(values: &mut Values, given: &[&str]) {
        StatedProblem::adapt(values, given);
        fit_grid(values, given, true);
    }

    fn follow_edit(values: &mut Values, _: &Values, edited: &[&str]) {
        StatedProblem::follow_edit(values, edited);
        let is_new = ["table", "medium", "eps", "domain", "width"].iter().any(|key| edited.contains(key));
        if is_new || Self::check(&Self::settings(values)).is_err_and(|error| error.key() == Some("h")) {
            fit_grid(values, edited, is_new);
        }
    }

    fn check(settings @ Settings { problem, cycle, .. }: &Settings) -> Result<()> {
        problem.check()?;
        let most = (MAX_CELLS * MAX_CELLS) as f64;
        require!(
            problem.size() <= most,
            "h",
            "refusal.many-cells",
            cells = grouped(problem.size()),
            most = grouped(most)
        );
        require!(settings.levels()[1] > 0 || !settings.has_coarse_grid(), "h", "refusal.no-coarser-grid");
        require!(cycle.sweeps != [0; 2], "sweeps", "refusal.no-smoothing");
        Ok(())
    }

    fn estimate(settings @ Settings { problem, cycle, krylov, .. }: &Settings) -> Estimate {
        let (n, [coarsest, finest]) = (problem.unknowns(), settings.levels());
        let solved = problem.system(n / 4f64.powi((finest - coarsest) as i32), true, settings.solver);
        let (visits, solves) = match cycle.kind {
            CycleKind::V => (4.0 / 3.0, 1.0),
            CycleKind::W => (2.0, 2f64.powi((finest - coarsest) as i32)),
            CycleKind::Full => (2.2, (finest - coarsest + 1) as f64),
            CycleKind::None => (1.0, 0.0),
        };
        let sweeps = (cycle.sweeps[0] + cycle.sweeps[1]) as f64
            * if matches!(cycle.smoother, Smoother::RedBlack { .. }) { 1.5 } else { 1.0 };
        let application =
            Cost::each(visits * (30.0 + 16.0 * sweeps), 40.0) * n + solved.solve().repeated(solves);
        let setup = Cost::each(900.0, 200.0) * n + solved.factor() * solves.min(1.0);
        // The rate of the stationary iteration depends on the grid without a coarse correction, and on the contrast with one.
        let condition =
            if settings.has_coarse_grid() { 2.0 + solved.contrast.sqrt() / 2.0 } else { n / (2.0 * sweeps) };
        let per_digit = if *krylov == Krylov::None { 1.5 * condition } else { 1.2 * condition.sqrt() };
        let counts = [steps(per_digit, settings.stopping), 60.0 + 12.0 * condition.sqrt()];
        let estimate =
            preconditioned::estimate(problem, [setup, application], *krylov, counts, settings.is_symmetric());
        // The first picture shows the error, and so needs the direct solution however large the grid is.
        Estimate { errors: estimate.errors + estimate.reference, ..estimate }
    }

    fn warnings(settings: &Settings) -> Vec<String> {
        let available = settings.levels()[1] + 1;
        let lacks_levels = settings.has_coarse_grid() && settings.most_levels > Some(available);
        let few = lacks_levels.then(|| say!("warning.few-levels", available));
        settings.problem.warnings().into_iter().chain(few).collect()
    }

    fn hides(settings: &Settings, key: &str) -> bool {
        match key {
            "method" => true,
            "omega" => !matches!(settings.cycle.smoother, Smoother::Jacobi(_)),
            "levels" | "solver" => !settings.has_coarse_grid(),
            _ => settings.problem.stated.hides(key),
        }
    }

    fn stops(settings: &Settings, key: &str) -> Option<Vec<f64>> {
        let size = |wanted| {
            Some(
                1.0 / fitting_cells(settings, wanted, settings.problem.stated.factors.table.is_some())?
                    as f64,
            )
        };
        let mut stops = match key {
            "h" => Vec::from_iter([256, 128, 64, 32, 16, 8].into_iter().filter_map(size)),
            "levels" => (2..=settings.levels()[1] + 1).map(|count| count as f64).collect(),
            _ => return None,
        };
        stops.dedup();
        Some(stops)
    }

    fn errors(settings: &Settings) -> Vec<(ErrorKind, &'static str)> {
        settings.problem.errors()
    }

    fn geometry(settings: &Settings) -> Geometry {
        Geometry { surface: true, ..settings.problem.geometry() }
    }

    fn story(settings: &Settings) -> Story {
        let [coarsest, finest] = settings.levels();
        let grids = settings.has_coarse_grid().then(|| say!("data.grids", count = finest - coarsest + 1));
        settings.problem.stated.story(grids, &format!("idea.multigrid.{}", settings.cycle.kind.name()), false)
    }

    fn landmarks(settings: &Settings, _: Point) -> Vec<Landmark> {
        settings.problem.landmarks()
    }

    fn studies(_: &Settings) -> Vec<Offer> {
        studies::OFFERS.into()
    }

    fn as_formula(settings: &Settings) -> Option<Pairs> {
        Some(vec![(KEY.into(), formula::formula(settings))])
    }

    fn build(settings: &Settings, cache: &Cache) -> Result<MultigridMethod> {
        settings.build(cache)
    }

    fn export(_: &Settings, method: &MultigridMethod, arrays: &mut Arrays) -> Result<()> {
        export::add(method, arrays);
        Ok(())
    }

    fn quantities(_: &Settings) -> Quantities<MultigridMethod> {
        view::quantities()
    }

    fn solution(_: &Settings) -> Vec<Part<Draw<MultigridMethod>>> {
        vec![view::SOLUTION]
    }

    fn narrate(method: &MultigridMethod, iterate: &Iterate) -> Option<Narration> {
        view::narrate(method, iterate)
    }

    fn facts(settings: &Settings, run: &Run<MultigridMethod>) -> Result<Vec<Fact>> {
        let (cost, mut facts) = (run.method.cost()?, Vec::new());
        if let (Smoother::Jacobi(omega), true) =
            (settings.cycle.smoother, settings.problem.stated.is_uniform())
        {
            facts.push(Fact::SmoothingFactor(jacobi_smoothing_factor(omega)));
        }
        facts.extend([Fact::Products(cost), Fact::LargestFactor(cost)]);
        facts.extend(settings.problem.flow(run)?.map(Fact::Flow));
        Ok(facts)
    }

    fn figures(
        settings: &Settings,
        Run { method, .. }: &Run<MultigridMethod>,
        _: &Spectrum,
    ) -> Result<Figures> {
        Ok([vec![("smoothing", view::smoothing_factor(settings, method)?)], figures::spectra(method)?]
            .concat())
    }

    fn doubts(settings: &Settings, run: &Run<MultigridMethod>) -> Result<Vec<String>> {
        Ok([diagnosis::doubts(&run.method)?, settings.problem.doubts(&run.method.model)].concat())
    }

    fn contest<'a>(settings: &'a Settings, method: &'a MultigridMethod) -> Option<Contest<'a>> {
        Some(contests::preconditioned(&settings.problem, settings.stopping, method))
    }

    fn judge(settings: &Settings, method: &MultigridMethod, adviser: &mut Adviser) -> Result<()> {
        let [sentence, label, edits] = match settings.has_coarse_grid() {
            true => ["verdict.smoother-alone", "try.smoother-alone", "cycle=none"],
            false => ["verdict.with-v-cycle", "try.v-cycle", "cycle=v"],
        };
        if !settings.has_coarse_grid() {
            adviser.suggest_compared(text(label), edits);
        }
        diagnosis::suggest_iteration(method, 30, adviser)?;
        let grid_is_to_blame = adviser.explain_error(settings.problem.grid_error(adviser)?)?;
        let rival = adviser.sentence_on_count(|_| sentence, edits);
        let cost = diagnosis::cost_in_words(method, "verdict.cost-of-cycle")?;
        adviser.comparison = paragraph([Some(cost), rival]);
        let h = settings.problem.halved();
        let (finer, halving) = (say!("try.halve-h", h), format!("h={h}"));
        if !(grid_is_to_blame && adviser.suggest(Aim::FinerGrid, &finer, &halving)) {
            adviser.suggest(Aim::Experiment, finer, &halving);
        }
        adviser.suggest(Aim::Experiment, text(label), edits);
        Ok(())
    }
}

/// The value of 1/h that is nearest to `wanted`, among those that fill the domain and can be halved twice, or else once.
fn fitting_cells(
    settings @ Settings { problem, .. }: &Settings,
    wanted: usize,
    resolving: bool,
) -> Option<usize> {
    let [width, height] = problem.counts_with(1);
    let most = (MAX_CELLS as f64 / (width * height).sqrt()) as usize;
    [2, 1].into_iter().find_map(|least| {
        problem.nearest_cells(wanted, most, resolving, |cells| settings.halvings(cells) >= least)
    })
}

/// Unless h is `given`, chooses a grid that has coarser ones. With `resolving` it follows the table and the medium too.
fn fit_grid(values: &mut Values, given: &[&str], resolving: bool) {
    let now = settings::settings(values);
    if let Some(cells) = fitting_cells(&now, now.problem.cells, resolving).filter(|_| !given.contains(&"h")) {
        values.set_number("h", 1.0 / cells as f64);
    }
}
