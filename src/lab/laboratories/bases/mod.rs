//! The laboratory of multiscale bases: the plain one, MsFEM and LOD.

mod estimate;
pub mod settings;
pub mod studies;
pub mod verdict;
pub mod view;

use crate::lab::prelude::*;
use crate::lab::problems::periodic::{ChosenMedium, check_whole_periods, chosen_node, portrait};
use crate::lab::view::story::disc;
use crate::methods::bases::{Kind, Multiscale};
use settings::{KEYS, MethodName, SLICE, Settings};

/// Cells along a side of the largest fine grid. Errors need a direct solve on it.
const MAX_FINE_CELLS: usize = 512;

pub struct Lab;

impl Laboratory for Lab {
    type Settings = Settings;
    type Method = Multiscale;

    const ID: &str = "bases";
    const TAB: &str = "media";
    const TAKES: &[Feature] =
        &[Feature::UnitSquare, Feature::PeriodicMedium, Feature::AnisotropicMedium, Feature::RandomMedium];
    const MEASURE: Option<&str> = None;
    const TRACES: &[Trace<Multiscale>] =
        &[("basis", |method, _, focus| Ok(view::across_support(method, focus)))];
    const MATRICES: &[NamedMatrix<Multiscale>] = &[
        ("multiscale-stiffness", |method| method.stiffness().clone()),
        ("fine-stiffness", |method| method.fine.matrix(method.fine.space())),
    ];

    fn methods() -> Vec<MethodKeys> {
        MethodName::NAMES.iter().map(|name| method(name, &[KEYS])).collect()
    }

    fn settings(values: &Values) -> Settings {
        settings::settings(values)
    }

    fn adapt(values: &mut Values, given: &[&str]) {
        let settings = Self::settings(values);
        if !given.contains(&"H") && !settings.grids_fit() && settings.fine_cells() <= MAX_FINE_CELLS {
            values.set_number("H", settings.nearest_size());
        }
    }

    fn follow_edit(values: &mut Values, _: &Values, edited: &[&str]) {
        ChosenMedium::follow_edit(values, edited);
        Self::adapt(values, edited);
    }

    fn check(settings: &Settings) -> Result<()> {
        check_whole_periods(settings.medium.eps)?;
        let cells = settings.fine_cells();
        require!(cells <= MAX_FINE_CELLS, "ratio", "refusal.large-fine-grid", cells, most = MAX_FINE_CELLS);
        let nearest = number::format_fraction(settings.nearest_size());
        require!(settings.grids_fit(), "H", "refusal.unfitting-grids", cells, nearest);
        Ok(())
    }

    fn estimate(settings: &Settings) -> Estimate {
        estimate::estimate(settings)
    }

    fn warnings(settings: &Settings) -> Vec<String> {
        settings.medium.warnings(settings.ratio)
    }

    fn hides(Settings { kind, medium, .. }: &Settings, key: &str) -> bool {
        match key {
            "tol" | "maxIterations" => true,
            "layers" => !matches!(kind, Kind::Lod { .. }),
            "oversampling" => !matches!(kind, Kind::Msfem { .. }),
            _ => medium.hides(key),
        }
    }

    fn stops(settings: &Settings, key: &str) -> Option<Vec<f64>> {
        (key == "H")
            .then(|| settings.coarse_grids().into_iter().rev().map(|count| 1.0 / count as f64).collect())
    }

    fn errors(_: &Settings) -> Vec<(ErrorKind, &'static str)> {
        vec![(ErrorKind::Reference, "against.fine-solution")]
    }

    fn needs_reference(_: &Settings) -> bool {
        true
    }

    fn geometry(settings: &Settings) -> Geometry {
        Geometry::new(UNIT_SQUARE, settings.size)
            .sliced_at(SLICE)
            .with([Handle::marker([0.47, SLICE], "node")])
    }

    fn story(settings: &Settings) -> Story {
        settings.medium.story(match settings.kind {
            Kind::Plain => "idea.bases.plain",
            Kind::Msfem { oversampling: 0 } => "idea.bases.msfem",
            Kind::Msfem { .. } => "idea.bases.oversampled",
            Kind::Lod { .. } => "idea.bases.lod",
        })
    }

    fn landmarks(settings: &Settings, focus: Point) -> Vec<Landmark> {
        let (layout, material) = (settings.layout(), settings.medium.material);
        let (grid, node) = (layout.coarse, chosen_node(layout.coarse.0, focus));
        let support = grid.rect(layout.support(node));
        let period = text(if material.period().is_some() { "name.period" } else { "name.tile" });
        Landmark::on_unit_square([
            Landmark::rect("support", support).named(text("name.support"), Side::Above).drawn(),
            Landmark::area("coarse-node", &disc(grid.position(node), 0.008)).drawn(),
            Landmark::lines("cut-line", [vec![point(support.x0, focus.y), point(support.x1, focus.y)]])
                .drawn(),
            Landmark::cell("coarse-size", grid, [grid.0 - 1, 0])
                .named(text("name.coarse-cell"), Side::Above)
                .drawn(),
            Landmark::cell("period", Quads(material.periods), [0, 0]).named(period, Side::Right).drawn(),
            Landmark::cell("fine-size", layout.fine(), [0, 0]),
        ])
    }

    fn studies(_: &Settings) -> Vec<Offer> {
        studies::OFFERS.into()
    }

    fn build(settings: &Settings, cache: &Cache) -> Result<Multiscale> {
        settings.build(cache)
    }

    fn quantities(settings: &Settings) -> Quantities<Multiscale> {
        view::quantities(settings)
    }

    fn facts(method: &Multiscale) -> Result<Vec<Fact>> {
        let tensor = method.fine.unit_cell()?.map(|cell| Fact::Tensor(cell.tensor));
        let problems = (method.basis.layout.kind != Kind::Plain).then(|| method.local_problems());
        Ok(problems.map(Fact::LocalProblems).into_iter().chain(tensor).collect())
    }

    fn figures(settings: &Settings, run: &Run<Multiscale>, _: &Spectrum) -> Result<Figures> {
        view::figures(settings, run)
    }

    fn doubts(_: &Settings, run: &Run<Multiscale>) -> Result<Vec<String>> {
        Ok(Vec::from_iter(run.method.fine.unit_cell()?.map_or(Ok(None), portrait::doubt)?))
    }

    fn judge(settings: &Settings, method: &Multiscale, adviser: &mut Adviser) -> Result<()> {
        verdict::judge(settings, method, adviser)
    }
}
