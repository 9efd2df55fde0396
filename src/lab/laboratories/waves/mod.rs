//! The laboratory of waves. Its grids and subdomains are those of the laboratory of many subdomains.

mod cost;
mod export;
mod figures;
mod fitting;
pub mod settings;
mod story;
mod studies;
mod verdict;
mod view;

use super::subdomains::many::{self, partition_facts};
use crate::lab::prelude::*;
use crate::lab::view::geometry::PointRole;
use crate::methods::subdomains::many::CoarseSpace;
use crate::methods::waves::{Excitation, WaveSchwarz};
use settings::{MAX_SOURCES, Settings};

pub struct Lab;

impl Laboratory for Lab {
    type Settings = Settings;
    type Method = WaveSchwarz;

    const ID: &str = "waves";
    const TAB: &str = "waves";
    const TAKES: &[Feature] = &[
        Feature::UnitSquare,
        Feature::Square,
        Feature::Rectangle,
        Feature::LShape,
        Feature::Mesh,
        Feature::Load,
        Feature::Coefficient,
        Feature::FreeSides,
        Feature::PeriodicMedium,
        Feature::RandomMedium,
        Feature::Paint,
        Feature::Table,
    ];
    const TAKES_USUAL_LOAD: bool = false;
    const TRACES: &[Trace<WaveSchwarz>] = view::TRACES;
    const TRACES_LABEL: &str = "chart.amplitude";
    const MATRICES: &[NamedMatrix<WaveSchwarz>] = export::MATRICES;
    const GROWTH: Option<Growth> = Some(cost::SHORTER_WAVES);

    fn methods() -> Vec<MethodKeys> {
        vec![method("wave-schwarz", settings::KEYS)]
    }

    fn settings(values: &Values) -> Settings {
        settings::settings(values)
    }

    fn adapt(values: &mut Values, given: &[&str]) {
        many::fitting::adapt(values, given);
        fitting::fit_excitation(values, given, true);
    }

    fn follow_edit(values: &mut Values, previous: &Values, edited: &[&str]) {
        many::fitting::follow_edit(values, previous, edited);
        let (before, now) = (Self::settings(previous), Self::settings(values));
        let needs_place = before.sources().is_empty() || before.domain().shape() != now.domain().shape();
        fitting::fit_excitation(values, edited, needs_place);
    }

    fn check(settings: &Settings) -> Result<()> {
        many::fitting::check(&settings.subdomains)?;
        fitting::check(settings)
    }

    fn estimate(settings: &Settings) -> Estimate {
        cost::estimate(settings)
    }

    fn warnings(settings: &Settings) -> Vec<String> {
        settings.problem().warnings()
    }

    fn hides(settings: &Settings, key: &str) -> bool {
        match key {
            "method" | "solver" => true,
            "source" => !matches!(settings.excitation, Excitation::Sources(_)),
            "angle" => !matches!(settings.excitation, Excitation::PlaneWave(_)),
            _ => many::Lab::hides(&settings.subdomains, key),
        }
    }

    fn hidden_options(settings: &Settings, key: &str) -> &'static [&'static str] {
        many::Lab::hidden_options(&settings.subdomains, key)
    }

    fn ignores(settings: &Settings, key: &str) -> bool {
        key != "layout" && Self::hides(settings, key)
    }

    fn promotes(settings: &Settings, key: &str) -> bool {
        key == "coarse" && settings.coarse() != CoarseSpace::None
    }

    fn stops(settings: &Settings, key: &str) -> Option<Vec<f64>> {
        match key {
            "h" => {
                Some(many::fitting::cell_sizes(&settings.subdomains, &[256, 192, 128, 96, 64, 48, 32, 16]))
            }
            "overlap" => Some((1..=settings.subdomains.most_overlap()).map(|cells| cells as f64).collect()),
            _ => None,
        }
    }

    fn errors(settings: &Settings) -> Vec<(ErrorKind, &'static str)> {
        let exact = settings.has_exact_solution().then_some((ErrorKind::Exact, "against.plane-wave"));
        [(ErrorKind::Reference, "against.single-domain")].into_iter().chain(exact).collect()
    }

    fn geometry(settings: &Settings) -> Geometry {
        let sources = settings.sources();
        let rings = (!sources.is_empty()).then(|| Handle::Points {
            key: "source",
            places: sources.iter().map(|&place| place.into()).collect(),
            most: MAX_SOURCES,
            role: PointRole::Source,
        });
        settings.problem().geometry().with_interfaces().with(rings)
    }

    fn story(settings: &Settings) -> Story {
        story::story(settings)
    }

    fn landmarks(settings: &Settings, _: Point) -> Vec<Landmark> {
        settings.problem().landmarks()
    }

    fn studies(_: &Settings) -> Vec<Offer> {
        studies::OFFERS.into()
    }

    fn build(settings: &Settings, cache: &Cache) -> Result<WaveSchwarz> {
        settings.build(cache)
    }

    fn quantities(settings: &Settings) -> Quantities<WaveSchwarz> {
        view::quantities(settings)
    }

    fn solution(_: &Settings) -> Vec<Part<Draw<WaveSchwarz>>> {
        vec![view::WAVE, view::IMAGINARY_PART]
    }

    fn export(_: &Settings, method: &WaveSchwarz, arrays: &mut Arrays) -> Result<()> {
        export::add(method, arrays);
        Ok(())
    }

    fn facts(settings: &Settings, run @ Run { method, .. }: &Run<WaveSchwarz>) -> Result<Vec<Fact>> {
        let (helmholtz, u) = (method.helmholtz(), WaveSchwarz::wave(run.last()));
        let mut facts = vec![Fact::CellsPerWavelength(helmholtz.cells_per_wavelength())];
        if !matches!(settings.excitation, Excitation::PlaneWave(_)) {
            facts.push(Fact::SuppliedPower(method.supplied_power(&u)));
            facts.push(Fact::AbsorbedPower(helmholtz.absorbed_power(&u)));
        }
        facts.push(Fact::CoarseUnknowns(method.schwarz.basis.ncols()));
        facts.extend(partition_facts(&method.schwarz.decomposition));
        Ok(facts)
    }

    fn figures(settings: &Settings, run: &Run<WaveSchwarz>, _: &Spectrum) -> Result<Figures> {
        figures::figures(settings, &run.method)
    }

    fn doubts(settings: &Settings, run: &Run<WaveSchwarz>) -> Result<Vec<String>> {
        verdict::doubts(settings, run)
    }

    fn contest<'a>(settings: &'a Settings, method: &'a WaveSchwarz) -> Option<Contest<'a>> {
        Some(cost::contest(settings, method))
    }

    fn judge(settings: &Settings, method: &WaveSchwarz, adviser: &mut Adviser) -> Result<()> {
        verdict::judge(settings, method, adviser)
    }
}
