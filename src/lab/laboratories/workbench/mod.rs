//! The workbench: the laboratory in which the user types the preconditioner. Its mathematics is in `methods/typed`.

mod estimate;
mod export;
mod inspect;
pub mod settings;
mod view;

use super::preconditioned::{diagnosis, figures};
use super::subdomains::many;
use super::subdomains::many::settings::{CELL_SIZE, DOMAIN_KEYS, PARTITION, SCHWARZ, TOLERANCE};
use crate::lab::laboratories::contests;
use crate::lab::prelude::*;
use crate::lab::problems::stated::{FACTORS, FORMULAS};
use crate::lab::view::inspection::Inspection;
use crate::lab::view::narration::Narration;
use crate::methods::subdomains::many::CoarseSpace;
use crate::methods::typed::{TypedMethod, error_at};
use settings::{KEYS, Settings};

/// The keys that matter only to a formula that uses subdomains, and of those the ones that matter only to Z.
const PARTITION_KEYS: [&str; 7] =
    ["layout", "partition", "parts", "centres", "overlap", "coarse", "threshold"];
const BASIS_KEYS: [&str; 2] = ["coarse", "threshold"];

pub struct Lab;

impl Laboratory for Lab {
    type Settings = Settings;
    type Method = TypedMethod;

    const ID: &str = "own";
    const TAB: &str = "workbench";
    const TAKES: &[Feature] = many::Lab::TAKES;
    const TRACES_LABEL: &str = "chart.eigenvalues";
    const MATRICES: &[NamedMatrix<TypedMethod>] =
        &[("stiffness", |own| Matrix::clone(own.model.stiffness()))];

    fn methods() -> Vec<MethodKeys> {
        vec![method(
            "own",
            &[KEYS, PARTITION, &[CELL_SIZE], SCHWARZ, FACTORS, TOLERANCE, FORMULAS, DOMAIN_KEYS],
        )]
    }

    fn settings(values: &Values) -> Settings {
        settings::settings(values)
    }

    /// A link that names a recipe gets the iteration and the overlap that the recipe is meant for.
    fn adapt(values: &mut Values, given: &[&str]) {
        if let Some(recipe) = values.script().and_then(|script| script.recipe) {
            if !given.contains(&"krylov") {
                values.set_text("krylov", recipe.krylov.name());
            }
            if let Some(overlap) = recipe.overlap().filter(|_| !given.contains(&"overlap")) {
                values.set_number("overlap", overlap as f64);
            }
        }
        many::Lab::adapt(values, given);
    }

    fn follow_edit(values: &mut Values, previous: &Values, edited: &[&str]) {
        many::Lab::follow_edit(values, previous, edited);
    }

    /// Sizes that do not fit are refused by `build`, which knows their numbers.
    fn check(settings: &Settings) -> Result<()> {
        many::Lab::check(&settings.shared)?;
        match estimate::planned(settings) {
            Err(fault) if !fault.needs_sizes() => {
                Err(error_at(fault.explained(&settings.program, |_| String::new())))
            }
            _ => Ok(()),
        }
    }

    fn estimate(settings: &Settings) -> Estimate {
        estimate::estimate(settings)
    }

    fn warnings(settings: &Settings) -> Vec<String> {
        let has_empty_basis = settings.uses_basis() && settings.shared.coarse == Some(CoarseSpace::None);
        [settings.shared.problem.warnings(), sentences(&[(has_empty_basis, "warning.empty-basis")])].concat()
    }

    fn hides(settings: &Settings, key: &str) -> bool {
        key == "method"
            || (PARTITION_KEYS.contains(&key) && !settings.shared.is_cut)
            || (BASIS_KEYS.contains(&key) && !settings.uses_basis())
            || many::Lab::hides(&settings.shared, key)
    }

    fn hidden_options(settings: &Settings, key: &str) -> &'static [&'static str] {
        many::Lab::hidden_options(&settings.shared, key)
    }

    /// The next edit of the formula may use the subdomains again, so their keys stay in the link without a warning.
    fn ignores(settings: &Settings, key: &str) -> bool {
        many::Lab::ignores(&settings.shared, key)
    }

    fn promotes(_: &Settings, key: &str) -> bool {
        key == "partition"
    }

    fn stops(settings: &Settings, key: &str) -> Option<Vec<f64>> {
        many::Lab::stops(&settings.shared, key)
    }

    fn errors(settings: &Settings) -> Vec<(ErrorKind, &'static str)> {
        settings.shared.problem.errors()
    }

    fn geometry(Settings { shared, .. }: &Settings) -> Geometry {
        if shared.is_cut { many::Lab::geometry(shared) } else { shared.problem.geometry() }
    }

    fn story(Settings { shared, .. }: &Settings) -> Story {
        shared.problem.stated.story(shared.is_cut.then(|| many::story::partition(shared)), "idea.own", false)
    }

    fn landmarks(settings: &Settings, _: Point) -> Vec<Landmark> {
        settings.shared.problem.landmarks()
    }

    fn landmarks_on_mesh(own: &TypedMethod, focus: Point) -> Vec<Landmark> {
        let typed = &own.preconditioner;
        let chosen = || many::story::chosen_subdomain(&own.model, typed.ingredients.decomposition(), focus);
        typed.program.uses_subdomains().then(chosen).unwrap_or_default()
    }

    fn build(settings: &Settings, cache: &Cache) -> Result<TypedMethod> {
        settings.build(cache)
    }

    fn export(_: &Settings, method: &TypedMethod, arrays: &mut Arrays) -> Result<()> {
        export::add(method, arrays)
    }

    fn quantities(settings: &Settings) -> Quantities<TypedMethod> {
        view::quantities(settings)
    }

    fn narrate(own: &TypedMethod, iterate: &Iterate) -> Option<Narration> {
        view::narrate(own, iterate)
    }

    fn inspect(
        settings: &Settings,
        own: &TypedMethod,
        source: &str,
        name: &str,
        focus: Point,
    ) -> Result<Inspection> {
        inspect::inspect(settings, &own.preconditioner, source, name, focus)
    }

    fn facts(settings: &Settings, run @ Run { method: own, .. }: &Run<TypedMethod>) -> Result<Vec<Fact>> {
        let (cost, ingredients) = (own.cost()?, &own.preconditioner.ingredients);
        let basis = settings.uses_basis().then(|| ingredients.basis()).transpose()?;
        let mut facts = vec![Fact::Products(cost), Fact::LargestFactor(cost)];
        facts.extend(basis.map(|basis| Fact::CoarseUnknowns(basis.ncols())));
        facts.extend(settings.shared.problem.flow(run)?.map(Fact::Flow));
        facts.extend(
            settings
                .shared
                .is_cut
                .then(|| many::partition_facts(ingredients.decomposition()))
                .into_iter()
                .flatten(),
        );
        Ok(facts)
    }

    fn figures(_: &Settings, run: &Run<TypedMethod>, _: &Spectrum) -> Result<Figures> {
        figures::spectra(&run.method)
    }

    fn doubts(settings: &Settings, run: &Run<TypedMethod>) -> Result<Vec<String>> {
        Ok([diagnosis::doubts(&run.method)?, settings.shared.problem.doubts(&run.method.model)].concat())
    }

    fn contest<'a>(Settings { shared, .. }: &'a Settings, own: &'a TypedMethod) -> Option<Contest<'a>> {
        Some(contests::preconditioned(&shared.problem, shared.stopping, own))
    }

    fn judge(settings: &Settings, own: &TypedMethod, adviser: &mut Adviser) -> Result<()> {
        diagnosis::suggest_iteration(own, 50, adviser)?;
        adviser.explain_error(settings.shared.problem.grid_error(adviser)?)?;
        // A run that has failed needs the room for its warnings.
        if !adviser.run.has_converged() {
            return Ok(());
        }
        let plain = adviser.sentence_on_count(|_| "verdict.plain-cg", "preconditioner=M = I&krylov=cg");
        let cost = diagnosis::cost_in_words(own, "verdict.cost-of-m")?;
        adviser.comparison = paragraph([Some(cost), plain]);
        let (label, edits) = many::verdict::refinement(&settings.shared);
        adviser.suggest(Aim::Experiment, label, &edits);
        Ok(())
    }
}
