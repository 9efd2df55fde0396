//! The keys that state the problem, and the features of a problem that a method may or may not take.

use super::{Pairs, Value, Values};
use crate::problem::Formula;
use crate::words::text;

/// The keys by which a user states a problem of their own.
const DEFINING_KEYS: [&str; 14] = [
    "domain",
    "width",
    "meshFile",
    "seams",
    "neumann",
    "f",
    "g",
    "u",
    "a",
    "reaction",
    "neumannFlux",
    "medium",
    "paint",
    "table",
];

/// The keys that belong to the problem only if it has a medium. Otherwise `eps` may be the radius of a peak.
const MEDIUM_KEYS: [&str; 4] = ["cell", "seed", "eps", "contrast"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Feature {
    UnitSquare,
    /// (−1, 1)².
    Square,
    Rectangle,
    LShape,
    Mesh,
    /// A load other than f = 1.
    Load,
    BoundaryValues,
    ExactSolution,
    Coefficient,
    Reaction,
    FreeSides,
    GivenFlux,
    /// A formula that uses the radius, the height, the wave number or the place of the papers' peak.
    PeakParameters,
    /// A periodic medium that conducts equally in all directions.
    PeriodicMedium,
    AnisotropicMedium,
    /// Random tiles, or channels.
    RandomMedium,
    Paint,
    Table,
}

/// Each feature with the key that brings it into a problem, and the end of the id of its words.
const FEATURES: [(Feature, &str, &str); 18] = [
    (Feature::UnitSquare, "domain", "unit-square"),
    (Feature::Square, "domain", "square"),
    (Feature::Rectangle, "domain", "rectangle"),
    (Feature::LShape, "domain", "l-shape"),
    (Feature::Mesh, "meshFile", "mesh"),
    (Feature::Load, "f", "load"),
    (Feature::BoundaryValues, "g", "boundary-values"),
    (Feature::ExactSolution, "u", "exact-solution"),
    (Feature::Coefficient, "a", "coefficient"),
    (Feature::Reaction, "reaction", "reaction"),
    (Feature::FreeSides, "neumann", "free-sides"),
    (Feature::GivenFlux, "neumannFlux", "given-flux"),
    (Feature::PeakParameters, "peak", "peak-parameters"),
    (Feature::PeriodicMedium, "medium", "periodic-medium"),
    (Feature::AnisotropicMedium, "medium", "anisotropic-medium"),
    (Feature::RandomMedium, "medium", "random-medium"),
    (Feature::Paint, "paint", "paint"),
    (Feature::Table, "table", "table"),
];

impl Feature {
    pub fn all() -> impl Iterator<Item = Self> {
        FEATURES.into_iter().map(|(feature, ..)| feature)
    }

    pub fn key(self) -> &'static str {
        FEATURES[self as usize].1
    }

    pub fn is_domain(self) -> bool {
        self.key() == "domain" || self == Self::Mesh
    }

    /// The feature as the object of a sentence, such as "a table of values".
    pub fn label(self) -> &'static str {
        text(&format!("feature.{}", FEATURES[self as usize].2))
    }

    /// The feature that an option of the menu `domain` or `medium` brings.
    pub fn of_option(key: &str, option: &str) -> Option<Self> {
        match (key, option) {
            ("domain", "file") => Some(Self::Mesh),
            ("domain", _) => FEATURES.iter().find(|row| (row.1, row.2) == (key, option)).map(|row| row.0),
            ("medium", "none") => None,
            ("medium", "anisotropic") => Some(Self::AnisotropicMedium),
            ("medium", "random" | "channels") => Some(Self::RandomMedium),
            ("medium", _) => Some(Self::PeriodicMedium),
            _ => None,
        }
    }
}

impl Values {
    fn word_or(&self, key: &str, absent: &'static str) -> &'static str {
        if let Some(Value::Word(word)) = self.value(key) { word } else { absent }
    }

    /// What the problem has beyond −Δu = 1 with u = 0 on the boundary, after the feature of its domain.
    pub fn features(&self) -> Vec<Feature> {
        let is_stated =
            |key, usual: f64| self.optional_formula(key).is_some_and(|formula| !formula.is_constant(usual));
        let holds_something = |key| !matches!(self.value(key), None | Some(Value::Word(_)));
        let (is_loaded, has_free_sides) = (!holds_something("u"), holds_something("neumann"));
        let present = [
            (Feature::Load, is_stated("f", 1.0)),
            (Feature::BoundaryValues, is_loaded && is_stated("g", 0.0)),
            (Feature::ExactSolution, !is_loaded),
            (Feature::Coefficient, is_stated("a", 1.0)),
            (Feature::Reaction, is_stated("reaction", 0.0)),
            (Feature::FreeSides, has_free_sides),
            (Feature::GivenFlux, is_loaded && has_free_sides && is_stated("neumannFlux", 0.0)),
            (Feature::PeakParameters, self.uses_peak()),
            (Feature::Paint, holds_something("paint")),
            (Feature::Table, holds_something("table")),
        ];
        let chosen = [("domain", "unit-square"), ("medium", "none")];
        let chosen =
            chosen.into_iter().filter_map(|(key, absent)| Feature::of_option(key, self.word_or(key, absent)));
        chosen
            .chain(present.into_iter().filter(|(_, is_present)| *is_present).map(|(feature, _)| feature))
            .collect()
    }

    /// Other methods have no parameters, and measure r and θ from the origin.
    fn uses_peak(&self) -> bool {
        let Some(centre) = self.numbers("peak").get(..2) else { return false };
        let names =
            if centre == [0.0; 2] { &["eps", "eta", "k"][..] } else { &["eps", "eta", "k", "r", "theta"] };
        let uses = |formula: &Formula| names.iter().any(|name| formula.mentions(name));
        DEFINING_KEYS.iter().filter_map(|key| self.optional_formula(key)).any(|formula| uses(&formula))
    }

    /// Whether a key states a part of the problem, and not of the method or its grid.
    pub fn is_problem_key(&self, key: &str) -> bool {
        DEFINING_KEYS.contains(&key) || (MEDIUM_KEYS.contains(&key) && self.value("medium").is_some())
    }

    /// Whether the problem differs from the one with which the method starts.
    pub fn states_own_problem(&self) -> bool {
        self.changed().any(|key| DEFINING_KEYS.contains(&key.name))
    }

    pub fn reset_problem(&mut self) {
        let keys = DEFINING_KEYS.into_iter().chain(MEDIUM_KEYS).filter(|key| self.is_problem_key(key));
        Vec::from_iter(keys).into_iter().for_each(|key| self.reset(key));
    }

    /// The edits that give another method this very problem, whatever its own defaults are.
    pub fn problem_as_edits(&self) -> Pairs {
        let (has_medium, has_solution) =
            (self.word_or("medium", "none") != "none", self.optional_formula("u").is_some());
        let is_needed = |key: &str| match key {
            // An empty f stands for a load that only this method has, such as that of the papers' peak.
            "f" => !has_solution && self.value("f") != Some(&Value::Word("")),
            "contrast" => has_medium || !self.numbers("paint").is_empty(),
            _ => has_medium || !MEDIUM_KEYS.contains(&key),
        };
        let stated = self.list().iter().filter(|(key, _)| self.is_problem_key(key.name));
        let implied = [("domain", "unit-square"), ("medium", "none"), ("f", "1")];
        let implied = implied.into_iter().filter(|(key, _)| self.value(key).is_none());
        let edits = stated.map(|(key, value)| (key.name, key.write(value)));
        let edits = edits.chain(implied.map(|(key, text)| (key, text.to_owned())));
        edits.filter(|(key, _)| is_needed(key)).map(|(key, text)| (key.to_owned(), text)).collect()
    }
}
