//! The laboratory of DG upscaling, which eliminates the fine unknowns of each coarse cell.

mod estimate;
mod jumps;
pub mod settings;
mod sparsity;
mod studies;
mod verdict;
mod view;

use crate::lab::prelude::*;
use crate::lab::problems::periodic::{check_whole_periods, portrait};
use crate::methods::MAX_UNKNOWNS;
use crate::methods::upscaling::{
    Discretisation, SAFE_ANISOTROPIC_PENALTY, SAFE_PENALTY, Upscaling, least_penalty,
};
use crate::problem::{Material, Pattern};
use jumps::{Jumps, nearest_line};
use settings::{KEYS, SLICE, Settings};

/// Cells along a side of the largest fine grid in a medium. Errors need full DG on it.
const MAX_FINE_CELLS: usize = 256;
/// Cells per period that resolve a medium fairly.
const RESOLVED: usize = 8;

/// Whether the lines of a grid with so many cells a side follow the jumps of the medium.
fn follows_jumps(cells: usize, material: Material) -> bool {
    cells.is_multiple_of(material.periods * material.grain())
}

/// Sets H/h so that the fine grid resolves the medium, as far as it can.
fn fit_ratio(values: &mut Values) {
    if let Discretisation { coarse, material: Some(material), .. } = Lab::settings(values).discretisation {
        let most = (MAX_FINE_CELLS / coarse).clamp(1, 128);
        let least = (RESOLVED * material.periods).div_ceil(coarse).min(most);
        let ratio = (least..=most).find(|ratio| follows_jumps(coarse * ratio, material)).unwrap_or(least);
        values.set_number("ratio", ratio as f64);
    }
}

pub struct Lab;

impl Laboratory for Lab {
    type Settings = Settings;
    type Method = Upscaling;

    const ID: &str = "upscaling";
    const TAB: &str = "upscaling";
    const TAKES: &[Feature] =
        &[Feature::UnitSquare, Feature::PeriodicMedium, Feature::AnisotropicMedium, Feature::RandomMedium];
    const MEASURE: Option<&str> = None;
    const TRACES: &[Trace<Upscaling>] = &[("jump", |method, u, focus| Ok(Jumps(method.sum(u)).strip(focus)))];
    const MATRICES: &[NamedMatrix<Upscaling>] = view::MATRICES;

    fn methods() -> Vec<MethodKeys> {
        vec![method("dg-upscaling", &[KEYS])]
    }

    fn settings(values: &Values) -> Settings {
        settings::settings(values)
    }

    fn adapt(values: &mut Values, given: &[&str]) {
        if !given.contains(&"medium") && ["eps", "contrast"].iter().any(|key| given.contains(key)) {
            values.set_text("medium", "paper");
        }
        if !given.contains(&"ratio") {
            fit_ratio(values);
        }
    }

    fn follow_edit(values: &mut Values, previous: &Values, edited: &[&str]) {
        if edited.contains(&"ratio") || !["medium", "eps", "H"].iter().any(|key| edited.contains(key)) {
            return;
        }
        if Self::settings(previous).has_medium() && !Self::settings(values).has_medium() {
            ["ratio", "eps", "contrast", "seed", "cell"].into_iter().for_each(|key| values.reset(key));
        }
        fit_ratio(values);
    }

    fn check(&Settings { size, medium, discretisation }: &Settings) -> Result<()> {
        let Discretisation { penalty, material, .. } = discretisation;
        let (cells, exceeds) = (discretisation.fine_grid().0, |least: f64| penalty > least + 1e-4);
        let penalty = decimal(penalty, 4);
        check_divides_one("H", size, "refusal.whole-cells")?;
        if let Some(material) = material {
            check_whole_periods(medium.eps)?;
            require!(
                cells <= MAX_FINE_CELLS,
                "ratio",
                "refusal.large-fine-grid",
                cells,
                most = MAX_FINE_CELLS
            );
            let is_anisotropic =
                material.period().is_some_and(|medium| medium.pattern == Pattern::Anisotropic);
            let least = if is_anisotropic { SAFE_ANISOTROPIC_PENALTY } else { SAFE_PENALTY };
            require!(exceeds(least), "penalty", "refusal.unsafe-penalty", penalty, least);
        }
        check_unknowns("ratio", estimate::unknowns(discretisation), MAX_UNKNOWNS, "refusal.large-grids")?;
        // The least penalty of this very grid takes some work to find.
        let least = if exceeds(SAFE_PENALTY) { SAFE_PENALTY } else { least_penalty(cells) };
        require!(exceeds(least), "penalty", "refusal.small-penalty", penalty, least = decimal(least, 4));
        Ok(())
    }

    fn estimate(settings: &Settings) -> Estimate {
        estimate::estimate(settings.discretisation)
    }

    fn warnings(Settings { discretisation, .. }: &Settings) -> Vec<String> {
        let fine = discretisation.fine_grid().0;
        let Some(material) = discretisation.material else {
            return sentences(&[((fine as f64) < 2.0 * discretisation.k, "warning.unresolved-wave")]);
        };
        let cells = material.periods * material.grain().max(2);
        let is_cut = !follows_jumps(fine, material) || fine < cells;
        Vec::from_iter(is_cut.then(|| say!("warning.unresolved-medium", cells)))
    }

    fn hides(settings: &Settings, key: &str) -> bool {
        match key {
            "tol" | "maxIterations" => true,
            "k" => settings.has_medium(),
            "eps" | "contrast" => !settings.has_medium(),
            _ => settings.medium.hides(key),
        }
    }

    fn errors(settings: &Settings) -> Vec<(ErrorKind, &'static str)> {
        let exact = (!settings.has_medium()).then_some((ErrorKind::Exact, "against.exact"));
        exact.into_iter().chain([(ErrorKind::Reference, "against.full-dg")]).collect()
    }

    fn needs_reference(settings: &Settings) -> bool {
        settings.has_medium()
    }

    fn geometry(settings: &Settings) -> Geometry {
        // Steps of half a cell reach each corner's quarter of it.
        Geometry::new(UNIT_SQUARE, settings.size / 2.0)
            .sliced_at(SLICE)
            .with([Handle::marker([0.3, 0.7], "cell")])
    }

    fn story(settings: &Settings) -> Story {
        let Discretisation { k, ratio, .. } = settings.discretisation;
        let idea = if ratio == 1 { "idea.plain-dg" } else { "idea.upscaling" };
        if settings.has_medium() {
            return Story {
                terms: Terms { coefficient: true, ..Terms::default() },
                ..settings.medium.story(idea)
            };
        }
        let factor = if k == 1.0 { String::new() } else { k.to_string() };
        let data = say!("data.from-u", solution = format!("sin({factor}πx) sin({factor}πy)"));
        Story::on_unit_square("−Δu = f", "0", data, idea)
    }

    fn landmarks(settings: &Settings, focus: Point) -> Vec<Landmark> {
        let Discretisation { coarse: n, ratio: m, material, .. } = settings.discretisation;
        let corner_cell = |term, cells: usize| Landmark::cell(term, Quads(cells), [cells - 1, 0]);
        let coarse = corner_cell("coarse-size", n).named(text("name.coarse-cell"), Side::Above).drawn();
        let mut marks = vec![coarse, corner_cell("fine-size", n * m)];
        if n > 1 {
            let [x, y] = [focus.x, focus.y].map(|at| nearest_line(n, at) as f64 / n as f64);
            let lines = [vec![point(x, 0.0), point(x, 1.0)], vec![point(0.0, y), point(1.0, y)]];
            marks.push(Landmark::lines("jump", lines).drawn());
        }
        marks.extend(material.map(|material| Landmark::cell("period", Quads(material.periods), [0, 0])));
        Landmark::on_unit_square(marks)
    }

    fn studies(settings: &Settings) -> Vec<Offer> {
        if settings.has_medium() { vec![studies::RACE] } else { studies::OFFERS.into() }
    }

    fn build(settings: &Settings, cache: &Cache) -> Result<Upscaling> {
        Upscaling::new(settings.discretisation, cache)
    }

    fn quantities(settings: &Settings) -> Quantities<Upscaling> {
        view::quantities(settings.has_medium())
    }

    fn figures(_: &Settings, run: &Run<Upscaling>, _: &Spectrum) -> Result<Figures> {
        Ok(vec![("sparsity", sparsity::figure(&run.method.system))])
    }

    fn doubts(settings: &Settings, _: &Run<Upscaling>) -> Result<Vec<String>> {
        Ok(Vec::from_iter(
            verdict::unit_cell(settings.discretisation)?.as_ref().map_or(Ok(None), portrait::doubt)?,
        ))
    }

    fn judge(settings: &Settings, _: &Upscaling, adviser: &mut Adviser) -> Result<()> {
        verdict::judge(settings.discretisation, adviser)
    }
}
