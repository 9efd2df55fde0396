//! The laboratory of the classical methods on two subdomains.

mod estimate;
mod export;
mod figures;
mod settings;
mod verdict;
mod view;

use super::grid::OVERLAP;
use crate::lab::laboratories::contests;
use crate::lab::prelude::*;
use crate::lab::problems::stated::{FACTORS, FORMULAS, StatedProblem};
use crate::lab::view::geometry::Band;
use crate::methods::subdomains::two::{Cut, Exchange, Pair, Square, Tuning, TwoSubdomains};
use crate::words::subscripted;
use settings::{CUT, MAX_CELLS, OTHERS, ROBIN, Settings, THETA};

pub struct Lab;

impl Laboratory for Lab {
    type Settings = Settings;
    type Method = TwoSubdomains;

    const ID: &str = "two";
    const TAB: &str = "subdomains";
    const TAKES: &[Feature] = &[
        Feature::UnitSquare,
        Feature::Load,
        Feature::BoundaryValues,
        Feature::ExactSolution,
        Feature::Coefficient,
        Feature::Reaction,
        Feature::PeriodicMedium,
        Feature::RandomMedium,
        Feature::Paint,
        Feature::Table,
    ];
    const MEASURE: Option<&str> = Some("measure.mismatch");
    const TRACES: &[Trace<TwoSubdomains>] = view::TRACES;
    const TRACES_LABEL: &str = "chart.error";
    const MATRICES: &[NamedMatrix<TwoSubdomains>] =
        &[("stiffness", |two| Matrix::clone(two.pair.square.model.stiffness()))];
    const GROWTH: Option<Growth> = Some(contests::SAME_OVERLAP);

    fn methods() -> Vec<MethodKeys> {
        let entry = |name, algorithm, keys: &[Key]| {
            method(name, &[&[CUT], keys, OTHERS, FORMULAS, FACTORS])
                .in_group("two", &[("algorithm", algorithm)])
        };
        vec![
            entry("alternating-schwarz", "alternating", &[OVERLAP]),
            entry("parallel-schwarz", "parallel", &[OVERLAP]),
            entry("optimized-schwarz", "optimized", &[OVERLAP, ROBIN]),
            entry("dirichlet-neumann", "dirichlet-neumann", &[THETA]),
            entry("neumann-neumann", "neumann-neumann", &[THETA]),
        ]
    }

    fn settings(values: &Values) -> Settings {
        settings::settings(values)
    }

    fn adapt(values: &mut Values, given: &[&str]) {
        StatedProblem::adapt(values, given);
        resolve_factors(values, given);
        fit_cut(values, given);
    }

    fn follow_edit(values: &mut Values, previous: &Values, edited: &[&str]) {
        StatedProblem::follow_edit(values, edited);
        if ["table", "medium", "eps"].iter().any(|key| edited.contains(key)) {
            resolve_factors(values, edited);
        }
        let wanted = Self::settings(values);
        let (cells, overlap) = (wanted.problem.cells, wanted.cut.overlap);
        if edited == ["overlap"] && 2 * (overlap + 1) <= cells {
            values.set_number("cut", wanted.nearest_line(overlap) as f64 / cells as f64);
        }
        fit_cut(values, edited);
        if values.value("h") != previous.value("h") && !edited.contains(&"mode") && wanted.mode >= Some(cells)
        {
            values.set_number("mode", (cells - 1) as f64);
        }
    }

    fn check(settings @ Settings { problem, place, cut, .. }: &Settings) -> Result<()> {
        problem.check()?;
        let (cells, line) = (problem.cells, settings.nearest_line(settings.least_overlap()));
        let id = if line == cut.at { "refusal.cut-off-grid" } else { "refusal.cut-at-wall" };
        require!(
            (place * cells as f64 - line as f64).abs() <= 1e-6,
            "cut",
            id,
            cells,
            nearest = problem.length(line)
        );
        if let Some([least, most]) = settings.overlaps() {
            require!(cut.overlap >= least, "overlap", "refusal.no-overlap");
            require!(cut.overlap <= most, "overlap", "refusal.swallowed", most);
        }
        require!(settings.mode < Some(cells), "mode", "refusal.short-wave", most = cells - 1);
        Ok(())
    }

    fn estimate(settings: &Settings) -> Estimate {
        estimate::estimate(settings)
    }

    fn warnings(&Settings { ref problem, cut, exchange, .. }: &Settings) -> Vec<String> {
        let passes_only_fluxes = cut.overlap == 0 && exchange == Exchange::Robin(0.0);
        [problem.warnings(), sentences(&[(passes_only_fluxes, "warning.fluxes-alone")])].concat()
    }

    fn hides(settings: &Settings, key: &str) -> bool {
        settings.problem.stated.hides(key)
    }

    /// The stops do not depend on the other sliders, so that none is rebuilt while one moves.
    fn stops(settings: &Settings, key: &str) -> Option<Vec<f64>> {
        let (cells, least) = (settings.problem.cells, settings.least_overlap());
        match key {
            "cut" => Some((least + 1..cells - least).map(|line| line as f64 / cells as f64).collect()),
            "overlap" => Some((least..cells / 2).map(|cells| cells as f64).collect()),
            "mode" => Some((1..cells).map(|k| k as f64).collect()),
            _ => None,
        }
    }

    fn errors(settings: &Settings) -> Vec<(ErrorKind, &'static str)> {
        settings.problem.errors()
    }

    fn geometry(settings @ Settings { problem, cut, .. }: &Settings) -> Geometry {
        let band = |[least_width, _]: [usize; 2]| Band { key: "overlap", width: cut.overlap, least_width };
        let line = Handle::Line {
            key: "cut",
            cells: problem.cells,
            at: cut.at,
            band: settings.overlaps().map(band),
        };
        Geometry::new(UNIT_SQUARE, problem.h).sliced_at(0.5).with_interfaces().with([line])
    }

    fn story(Settings { problem, cut, exchange, mode, .. }: &Settings) -> Story {
        let idea = match exchange {
            Exchange::Alternating => "idea.alternating",
            Exchange::Parallel => "idea.parallel",
            Exchange::Robin(_) => "idea.optimized",
            Exchange::DirichletNeumann(_) => "idea.dirichlet-neumann",
            Exchange::NeumannNeumann(_) => "idea.neumann-neumann",
        };
        let layout =
            say!(if cut.overlap == 0 { "data.touching" } else { "data.overlapping" }, cells = cut.overlap);
        problem.stated.story(Some(paragraph([Some(layout), mode.map(|k| say!("data.mode", k))])), idea, false)
    }

    fn landmarks(
        &Settings { ref problem, cut: Cut { at, overlap }, .. }: &Settings,
        _: Point,
    ) -> Vec<Landmark> {
        let (grid, first, second) = (problem.grid(), at + overlap, at - overlap);
        let between = |[from, to]: [usize; 2]| grid.rect(Block { start: [from, 0], end: [to, grid.0] });
        // A subdomain's name stands on the part that it has to itself.
        let subdomain = |number, whole, alone| {
            let mark = Landmark { bounds: between(alone), ..Landmark::rect("subdomain", between(whole)) };
            mark.named(subscripted('Ω', number), Side::Centre)
        };
        let line =
            |at| Landmark::lines("interface", [vec![grid.position([at, 0]), grid.position([at, grid.0])]]);
        let mut marks =
            vec![subdomain(1, [0, first], [0, second]), subdomain(2, [second, grid.0], [first, grid.0])];
        if overlap == 0 {
            marks.push(line(at).named("Γ", Side::Above));
        } else {
            marks.extend([line(first).named("Γ₁", Side::Above), line(second).named("Γ₂", Side::Below)]);
            marks.push(Landmark::rect("overlap", between([second, first])));
        }
        marks.extend(problem.stated.factors.bars.iter().map(|&bar| Landmark::rect("paint", bar).drawn()));
        marks.push(Landmark::cell("cell-size", grid, [0, 0]));
        Landmark::on_unit_square(marks)
    }

    fn studies(_: &Settings) -> Vec<Offer> {
        vec![super::studies::RATES]
    }

    fn build(settings: &Settings, cache: &Cache) -> Result<TwoSubdomains> {
        let Settings { ref problem, cut, mut exchange, is_optimal, mode, solver, stopping, .. } = *settings;
        let square = Square { model: problem.model(cache)?, grid: problem.grid() };
        if is_optimal {
            let tuning = cache
                .get("tuning", (problem.clone(), cut, exchange), || Tuning::new(&square, cut, exchange))?;
            exchange = exchange.with(tuning.best);
        }
        TwoSubdomains::new(Pair::new(&square, cut, exchange, solver)?, cut, mode, stopping)
    }

    fn export(_: &Settings, method: &TwoSubdomains, arrays: &mut Arrays) -> Result<()> {
        export::add(method, arrays);
        Ok(())
    }

    fn quantities(settings: &Settings) -> Quantities<TwoSubdomains> {
        view::quantities(settings)
    }

    fn facts(_: &Settings, Run { method: two, .. }: &Run<TwoSubdomains>) -> Result<Vec<Fact>> {
        Ok(Vec::from_iter(match two.pair.exchange {
            Exchange::Robin(p) => Some(Fact::Robin(p)),
            exchange => exchange.theta().map(Fact::Theta),
        }))
    }

    fn figures(settings: &Settings, run: &Run<TwoSubdomains>, spectrum: &Spectrum) -> Result<Figures> {
        figures::figures(&run.method, spectrum, estimate::has_parameter_chart(settings))
    }

    fn doubts(settings: &Settings, run: &Run<TwoSubdomains>) -> Result<Vec<String>> {
        Ok(settings.problem.doubts(&run.method.pair.square.model))
    }

    fn contest<'a>(settings: &'a Settings, two: &'a TwoSubdomains) -> Option<Contest<'a>> {
        contests::two(&settings.problem, settings.stopping, two)
    }

    fn judge(settings: &Settings, two: &TwoSubdomains, adviser: &mut Adviser) -> Result<()> {
        verdict::judge(settings, two, adviser)
    }
}

/// Unless h is `given`, chooses a grid that follows the table and the medium.
fn resolve_factors(values: &mut Values, given: &[&str]) {
    let problem = settings::settings(values).problem;
    if let Some(cells) =
        problem.nearest_cells(problem.cells, MAX_CELLS, true, |_| true).filter(|_| !given.contains(&"h"))
    {
        values.set_number("h", 1.0 / cells as f64);
    }
}

/// Unless they are `given`, moves the cut to a grid line and narrows the overlap to the room that is left.
fn fit_cut(values: &mut Values, given: &[&str]) {
    if !given.contains(&"cut") {
        let before = settings::settings(values);
        values.set_number(
            "cut",
            before.nearest_line(before.least_overlap()) as f64 / before.problem.cells as f64,
        );
    }
    let now = settings::settings(values);
    if let Some([least, most]) = now.overlaps().filter(|_| !given.contains(&"overlap")) {
        values.set_number("overlap", now.cut.overlap.min(most).max(least) as f64);
    }
}
