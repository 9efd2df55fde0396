//! The laboratory of Schwarz's methods, BDDC and FETI-DP on many subdomains.

mod blocks;
pub mod estimate;
mod export;
mod figures;
pub mod fitting;
mod formula;
pub mod settings;
pub mod story;
mod swatches;
pub mod verdict;
pub mod view;

use crate::lab::laboratories::contests;
use crate::lab::prelude::*;
use crate::lab::problems::stated::{FACTORS, FORMULAS};
use crate::lab::scenario::Pairs;
use crate::lab::view::blocks::OrderMatrix;
use crate::lab::view::fact::PartitionReport;
use crate::lab::view::geometry::PointRole;
use crate::methods::subdomains::many::{CoarseSpace, Decomposition, Layout, ManySubdomains};
use crate::words::counted;
use settings::{
    BLOCK_JACOBI, CELL_SIZE, DOMAIN_KEYS, KRYLOV, MAX_PARTS, PARTITION, SCHWARZ, Settings, TOLERANCE, WEIGHTS,
};

pub struct Lab;

impl Laboratory for Lab {
    type Settings = Settings;
    type Method = ManySubdomains;

    const ID: &str = "many";
    const TAB: &str = "subdomains";
    const TAKES: &[Feature] = &[
        Feature::UnitSquare,
        Feature::Square,
        Feature::Rectangle,
        Feature::LShape,
        Feature::Mesh,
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
    const TRACES: &[Trace<ManySubdomains>] = view::TRACES;
    const TRACES_LABEL: &str = "chart.error";
    const MATRICES: &[NamedMatrix<ManySubdomains>] =
        &[("stiffness", |many| Matrix::clone(many.model.stiffness()))];
    const BLOCKS: Option<OrderMatrix<ManySubdomains>> = Some(blocks::ordered);
    const GROWTH: Option<Growth> = Some(contests::MORE_SUBDOMAINS);

    fn methods() -> Vec<MethodKeys> {
        let entry = |name, group, algorithm, keys: &[&[Key]]| {
            method(
                name,
                &[PARTITION, &[CELL_SIZE], &keys.concat(), FACTORS, TOLERANCE, FORMULAS, DOMAIN_KEYS],
            )
            .in_group(group, &[("algorithm", algorithm)])
        };
        vec![
            entry("additive-schwarz", "overlapping", "additive", &[SCHWARZ]),
            entry("restricted-schwarz", "overlapping", "restricted", &[SCHWARZ, KRYLOV]),
            entry("multiplicative-schwarz", "overlapping", "multiplicative", &[SCHWARZ, KRYLOV]),
            entry("block-jacobi", "overlapping", "block-jacobi", &[BLOCK_JACOBI]),
            entry("bddc", "substructuring", "bddc", &[WEIGHTS]),
            entry("feti-dp", "substructuring", "feti-dp", &[WEIGHTS]),
        ]
    }

    fn settings(values: &Values) -> Settings {
        settings::settings(values)
    }

    fn adapt(values: &mut Values, given: &[&str]) {
        fitting::adapt(values, given);
    }

    fn follow_edit(values: &mut Values, previous: &Values, edited: &[&str]) {
        fitting::follow_edit(values, previous, edited);
    }

    fn check(settings: &Settings) -> Result<()> {
        fitting::check(settings)
    }

    fn estimate(settings: &Settings) -> Estimate {
        estimate::estimate(settings)
    }

    fn warnings(settings: &Settings) -> Vec<String> {
        settings.problem.warnings()
    }

    fn hides(settings: &Settings, key: &str) -> bool {
        match key {
            "layout" => settings.boxes().is_none(),
            "parts" => !matches!(settings.layout(), Layout::Automatic(_)),
            "centres" => !matches!(settings.layout(), Layout::Centres(_)),
            "threshold" => !settings.is_geneo(),
            _ => settings.problem.stated.hides(key),
        }
    }

    fn hidden_options(settings: &Settings, key: &str) -> &'static [&'static str] {
        if key == "coarse" && settings.boxes().is_none() { &["grid"] } else { &[] }
    }

    /// The slider for boxes is hidden beside other subdomains, but the key still chooses them.
    fn ignores(settings: &Settings, key: &str) -> bool {
        key != "layout" && Self::hides(settings, key)
    }

    fn promotes(Settings { problem, .. }: &Settings, key: &str) -> bool {
        key == "partition" || (key == "weights" && !problem.stated.is_uniform())
    }

    fn stops(settings: &Settings, key: &str) -> Option<Vec<f64>> {
        match key {
            "h" => Some(fitting::cell_sizes(settings, &[128, 96, 64, 48, 32, 24, 16, 8])),
            "overlap" => Some((0..=settings.most_overlap()).map(|cells| cells as f64).collect()),
            _ => None,
        }
    }

    fn errors(settings: &Settings) -> Vec<(ErrorKind, &'static str)> {
        settings.problem.errors()
    }

    fn geometry(settings @ Settings { problem, .. }: &Settings) -> Geometry {
        let (bounds, spacing) = (problem.stated.factors.bounds, problem.spacing());
        let (cell, centres) = match settings.layout() {
            Layout::Centres(centres) => {
                let places = centres.iter().map(|&centre| centre.into()).collect();
                (
                    spacing,
                    Some(Handle::Points {
                        key: "centres",
                        places,
                        most: MAX_PARTS,
                        role: PointRole::Subdomain,
                    }),
                )
            }
            _ => (spacing * settings.cells_of_a_subdomain()[0], None),
        };
        let marker = [bounds.x0 + 0.44 * bounds.width(), bounds.y0 + 0.56 * bounds.height()];
        Geometry::new(bounds, cell)
            .sliced_at(bounds.centre().y)
            .with_interfaces()
            .with([Handle::marker(marker, "subdomain"), problem.stated.domain.side_switches()])
            .with(problem.brush())
            .with(centres)
    }

    fn story(settings: &Settings) -> Story {
        story::story(settings)
    }

    fn landmarks(settings: &Settings, _: Point) -> Vec<Landmark> {
        settings.problem.landmarks()
    }

    fn landmarks_on_mesh(many: &ManySubdomains, focus: Point) -> Vec<Landmark> {
        story::landmarks_on_mesh(many, focus)
    }

    fn studies(settings: &Settings) -> Vec<Offer> {
        let contrast = settings.boxes_on_unit_square().map(|_| super::studies::CONTRAST);
        super::studies::CONDITIONS.into_iter().chain(contrast).collect()
    }

    fn as_formula(settings: &Settings) -> Option<Pairs> {
        formula::as_formula(settings)
    }

    fn build(settings: &Settings, cache: &Cache) -> Result<ManySubdomains> {
        settings.build(cache)
    }

    fn export(_: &Settings, method: &ManySubdomains, arrays: &mut Arrays) -> Result<()> {
        export::add(method, arrays);
        Ok(())
    }

    fn quantities(settings: &Settings) -> Quantities<ManySubdomains> {
        view::quantities(settings)
    }

    fn facts(settings: &Settings, run @ Run { method: many, .. }: &Run<ManySubdomains>) -> Result<Vec<Fact>> {
        let mut facts = vec![Fact::CoarseUnknowns(many.coarse_unknowns())];
        facts.extend(settings.problem.flow(run)?.map(Fact::Flow));
        facts.extend(partition_facts(&many.decomposition));
        Ok(facts)
    }

    fn figures(_: &Settings, run: &Run<ManySubdomains>, _: &Spectrum) -> Result<Figures> {
        figures::figures(&run.scenario, &run.method)
    }

    fn doubts(settings: &Settings, run: &Run<ManySubdomains>) -> Result<Vec<String>> {
        let many = &run.method;
        let needs_corners = matches!(settings.coarse, Some(CoarseSpace::Grid) | None);
        let empty = settings.layout().count() - many.decomposition.occupied();
        // Boxes that miss an L-shape or a mesh are no surprise.
        let empty = (empty > 0 && settings.boxes().is_none()).then(|| counted("warning.empty-parts", empty));
        let no_corners =
            (needs_corners && many.coarse_unknowns() == 0).then(|| say!("warning.no-cross-points"));
        Ok(settings.problem.doubts(&many.model).into_iter().chain(empty).chain(no_corners).collect())
    }

    fn contest<'a>(settings: &'a Settings, many: &'a ManySubdomains) -> Option<Contest<'a>> {
        Some(contests::many(&settings.problem, settings.stopping, many))
    }

    fn judge(settings: &Settings, many: &ManySubdomains, adviser: &mut Adviser) -> Result<()> {
        verdict::judge(settings, many, adviser)
    }
}

/// How equal the subdomains are, and how long the cut between them is.
pub fn partition_facts(decomposition: &Decomposition) -> [Fact; 2] {
    let partition = PartitionReport {
        subdomains: decomposition.occupied(),
        balance: decomposition.balance(),
        cut_edges: decomposition.cut.len(),
        cut_length: decomposition.cut_length(),
    };
    [Fact::Balance(partition), Fact::Cut(partition)]
}
