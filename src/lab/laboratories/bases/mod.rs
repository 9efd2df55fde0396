//! The laboratory of multiscale bases.
//!
//! Its keys are in `settings`, its pictures in `view`, its studies in [`Lab::studies`] and its words in `words/en/bases.json`.

mod cost;
mod estimate;
pub mod figures;
mod localisation;
pub mod race;
mod rules;
pub mod settings;
mod story;
pub mod verdict;
mod view;

use crate::lab::exhibit::Exhibit;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::portrait;
use crate::lab::scenario::{Entry, Family, Menus};
use crate::methods::bases::{Kind, Multiscale};
use settings::{KEYS, SLICE, settings};

pub static FAMILY: Family = Family {
    id: "bases",
    tab: "media",
    rules: &rules::KeyRules,
    quantities: &view::QUANTITIES,
    solution: "solution",
    matrices: &view::MATRICES,
    errors: &[(ErrorKind::Reference, "against.fine-solution")],
    measure: None,
    traces: &["basis"],
};

fn build(values: &Values, cache: &Cache) -> Result<Box<dyn Exhibit>> {
    Ok(Box::new(settings(values).build(cache)?))
}

const fn entry(menus: Menus) -> Entry {
    Entry { name: menus[0].1, menus, family: &FAMILY, keys: &[KEYS], build }
}

pub static METHODS: &[Entry] =
    &[entry(&[("method", "coarse-fem")]), entry(&[("method", "msfem")]), entry(&[("method", "lod")])];

pub struct Lab;

impl Laboratory for Lab {
    fn methods(&self) -> &'static [Entry] {
        METHODS
    }

    fn geometry(&self, scenario: &Scenario) -> Geometry {
        Geometry::new(UNIT_SQUARE, settings(scenario).size)
            .sliced_at(SLICE)
            .with([Handle::marker([0.47, SLICE], "node")])
    }

    fn story(&self, scenario: &Scenario) -> Story {
        story::story(scenario)
    }

    fn landmarks(&self, scenario: &Scenario, focus: Point) -> Vec<Landmark> {
        story::landmarks(scenario, focus)
    }

    fn doubts(&self, run: &Run) -> Result<Vec<String>> {
        let cell = run.method_as::<Multiscale>().map(|method| method.fine.unit_cell()).transpose()?.flatten();
        Ok(Vec::from_iter(cell.map(portrait::doubt).transpose()?.flatten()))
    }

    fn judge(&self, adviser: &mut Adviser) -> Result<()> {
        verdict::judge(adviser)
    }

    fn studies(&self, _: &Scenario) -> Vec<Offer> {
        vec![race::SIZES, localisation::OFFER, race::CONTRASTS, cost::OFFER]
    }

    fn shows(&self, scenario: &Scenario, quantity: &str) -> bool {
        match quantity {
            "corrector" => settings(scenario).kind != Kind::Plain,
            "homogenisation" => settings(scenario).medium.material.period().is_some(),
            "comparison" => settings(scenario).medium.material.period().is_none(),
            _ => true,
        }
    }

    fn stops(&self, scenario: &Scenario, key: &str) -> Option<Vec<f64>> {
        let counts = settings(scenario).coarse_grids().into_iter().rev();
        (key == "H").then(|| counts.map(|count| 1.0 / count as f64).collect())
    }

    fn figures(&self, run: &Run, _: &Spectrum) -> Result<Vec<(&'static str, Figure)>> {
        figures::figures(run)
    }
}
