//! Which sides of Ω are free.

use super::settings::Settings;
use crate::lab::prelude::*;
use crate::lab::scenario::quoted;
use crate::lab::view::geometry::BoundaryPart;
use crate::mesh::{Domain, FreeSides, NamedSide};

/// The names that a message lists.
const MAX_LISTED: usize = 12;

pub fn free_sides(settings: &Settings, domain: &Domain) -> Rc<FreeSides> {
    if settings.neumann.is_empty() {
        return Rc::default();
    }
    Rc::new(domain.outline().with_free_sides(&settings.neumann, domain.tolerance()))
}

/// The first of the names in `neumann` that the domain lacks.
pub fn unknown_name<'a>(settings: &'a Settings, domain: &Domain) -> Option<&'a String> {
    settings.neumann.iter().find(|name| domain.outline().named(name).is_empty())
}

pub fn check_names(settings: &Settings, domain: &Domain) -> Result<()> {
    let Some(name) = unknown_name(settings, domain).map(|name| quoted(name)) else { return Ok(()) };
    let walls = &domain.outline().sides;
    let names = walls
        .iter()
        .take(MAX_LISTED)
        .map(NamedSide::id)
        .chain((walls.len() > MAX_LISTED).then(|| "…".to_owned()));
    let id = match &settings.file {
        Some(file) if file.has_lost_groups => "refusal.lost-groups",
        _ if walls.is_empty() => "refusal.no-labels",
        _ => "refusal.unknown-side",
    };
    Err(Error::at("neumann", say!(id, name, names = names.collect::<Vec<_>>().join(", "))))
}

/// Each side, with the value of `neumann` that switches it.
pub fn switches(settings: &Settings, domain: &Domain) -> Vec<BoundaryPart> {
    let outline = domain.outline();
    let switch = |wall: &NamedSide| {
        let others: Vec<String> =
            settings.neumann.iter().filter(|name| !outline.named(name).contains(&wall)).cloned().collect();
        let free = others.len() < settings.neumann.len();
        BoundaryPart {
            name: wall.id(),
            edges: wall.edges.iter().map(|&edge| outline.edges[edge].map(Into::into)).collect(),
            switched: others.into_iter().chain((!free).then(|| wall.id())).collect::<Vec<_>>().join(","),
            free,
        }
    };
    outline.sides.iter().take(4 * MAX_LISTED).map(switch).collect()
}
