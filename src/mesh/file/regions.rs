//! The partitions or surfaces into which a file divides its triangles.

use std::collections::BTreeMap;

use super::cursor::{Cursor, Read};
use crate::words::say;

/// The most physical groups that are kept for one of Gmsh's curves or surfaces.
const MAX_GROUPS: usize = 16;
/// The word that opens the regions in the compact form. Every other section opens with a number.
pub const HEADING: &str = "regions,";

/// What a file says of where an element lies.
#[derive(Default, Clone)]
pub struct Tags {
    pub partition: Option<i64>,
    /// Gmsh's physical groups, ascending.
    pub groups: Vec<i64>,
    /// Gmsh's elementary entity, or the label in another format.
    pub entity: i64,
}

impl Tags {
    pub fn labelled(entity: i64) -> Self {
        Self { entity, ..Self::default() }
    }

    /// From the first tags of an element in Gmsh 2.2: its group, its entity, its number of partitions, and its own
    /// partition. Older versions have the partition in the third place.
    pub fn of_gmsh_2(tags: &[i64]) -> Self {
        let mut own = Self::labelled(tags.get(1).copied().unwrap_or_default());
        own.partition = tags.iter().take(4).skip(2).next_back().copied().filter(|&partition| partition > 0);
        tags.first().into_iter().for_each(|&group| own.join(group));
        own
    }

    /// Adds a physical group. A sign only says that the group holds the entity reversed, and 0 is no group.
    pub fn join(&mut self, group: i64) {
        let group = group.saturating_abs();
        if let Err(place) = self.groups.binary_search(&group)
            && group != 0
            && self.groups.len() < MAX_GROUPS
        {
            self.groups.insert(place, group);
        }
    }
}

/// For each element, its region: by partitions if there are any, else by physical groups if they differ, else by
/// entities. Regions are counted from 0 in the order of their tags.
pub fn number(tags: &[&Tags]) -> Vec<usize> {
    let is_partitioned = tags.iter().any(|own| own.partition.is_some());
    let is_grouped = tags.iter().any(|own| own.groups != tags[0].groups);
    let keys = tags.iter().map(|own| match (is_partitioned, is_grouped) {
        (true, _) => own.partition.as_slice(),
        (_, true) => &own.groups,
        _ => std::slice::from_ref(&own.entity),
    });
    let mut numbers = BTreeMap::new();
    for key in keys.clone() {
        numbers.insert(key, 0);
    }
    numbers.values_mut().enumerate().for_each(|(place, number)| *number = place);
    keys.map(|key| numbers[key]).collect()
}

/// The section of the compact form: each run of triangles as its region and its length. One region needs no section.
pub fn write(regions: &[usize]) -> String {
    let runs = Vec::from_iter(regions.chunk_by(|a, b| a == b).map(|run| format!("{},{}", run[0], run.len())));
    if runs.len() > 1 { format!(";{HEADING}{}", runs.join(",")) } else { String::new() }
}

/// The label of each triangle, from the runs that follow the heading.
pub fn read(runs: &str, triangles: usize) -> Read<Vec<i64>> {
    let (runs, mut labels) = (runs.replace(',', " "), Vec::new());
    let mut file = Cursor::new(runs.as_bytes());
    let mismatch = || say!("fault.mesh.regions", triangles);
    while file.clone().word().is_some() {
        let label = file.text("fault.mesh.item.triangle-label")?;
        let length: usize = file.text("fault.mesh.item.triangle-count")?;
        if length > triangles - labels.len() {
            return Err(mismatch());
        }
        labels.resize(labels.len() + length, label);
    }
    if labels.len() == triangles { Ok(labels) } else { Err(mismatch()) }
}
