//! The labels and names that a file gives to parts of its boundary. Damage to them does not stop a mesh from being read.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::cursor::{Cursor, Read};
use crate::mesh::seams::UnionFind;
use crate::mesh::{Mesh, NamedSide, Outline};

/// The most labels that are kept for one of Gmsh's curves.
const MAX_GROUPS: usize = 16;

#[derive(Default, Clone)]
pub struct Labels {
    /// Each line's label and its ends, by the file's numbers.
    pub lines: Vec<(i64, [i64; 2])>,
    pub names: BTreeMap<i64, String>,
    /// Whether the file names groups of curves, but does not say which lines belong to them.
    pub has_lost_groups: bool,
}

impl Labels {
    /// Notes a name, without the characters that separate names in a list or a link.
    pub fn name(&mut self, label: i64, name: &str) {
        let safe = |c: char| if c.is_control() || ",;$+".contains(c) { '_' } else { c };
        self.names
            .insert(label, name.trim().chars().take(64).map(safe).collect::<String>().trim().to_owned());
    }

    /// The labels of a file without groups,, whose lines are labelled by the numbers of their curves instead.
    pub fn by_curves(&self, lines: Vec<(i64, [i64; 2])>) -> Self {
        Self { lines, names: BTreeMap::new(), has_lost_groups: !self.names.is_empty() }
    }

    /// Gmsh's names of physical curves, which come before the nodes.
    pub fn read_names(&mut self, mut file: Cursor) -> Read<()> {
        if file.seek(&["$PhysicalNames", "$Nodes", "$ParametricNodes"])? != "$PhysicalNames" {
            return Ok(());
        }
        for _ in 0..file.text::<usize>("fault.mesh.item.count")? {
            let (dimension, label): (u8, i64) =
                (file.text("fault.mesh.item.dimension")?, file.text("fault.mesh.item.tag")?);
            let name = file.rest_of_line();
            if dimension == 1 {
                self.name(label, name.trim().trim_matches('"'));
            }
        }
        Ok(())
    }

    /// Reads `count` lines of two nodes and a label, as FreeFEM and Medit list them.
    pub fn read_lines(&mut self, file: &mut Cursor, count: i64) -> Read<()> {
        for _ in 0..count {
            let mut next = || file.whole(4, "fault.mesh.item.node-number");
            let (ends, mut label) = ([next()?, next()?], next()?);
            // A curved line has further nodes before its label.
            while !file.ends_line() {
                label = file.whole(4, "fault.mesh.item.tag")?;
            }
            self.lines.push((label, ends));
        }
        Ok(())
    }

    /// The mesh's outline with its named sides. Lines that are not on the boundary are left out.
    /// `numbers` are the file's numbers of the mesh's nodes, ascending.
    pub fn outline(&self, mesh: &Mesh, numbers: &[i64]) -> (Outline, Vec<[usize; 2]>) {
        let (ends, mut bodies) = (mesh.boundary(), UnionFind::new(mesh.nodes.len()));
        for &[a, b, c] in &mesh.triangles {
            bodies.merge(a, b);
            bodies.merge(a, c);
        }
        let unordered = |[a, b]: [i64; 2]| [a.min(b), a.max(b)];
        let places: HashMap<_, _> =
            ends.iter().map(|ends| unordered(ends.map(|node| numbers[node]))).zip(0..).collect();
        let mut sides = BTreeMap::<i64, BTreeSet<usize>>::new();
        for (label, edge) in
            self.lines.iter().filter_map(|&(label, ends)| Some((label, *places.get(&unordered(ends))?)))
        {
            sides.entry(label).or_default().insert(edge);
        }
        let side = |(label, edges): (i64, BTreeSet<usize>)| NamedSide {
            name: self.names.get(&label).cloned().unwrap_or_default(),
            label: Some(label),
            edges: edges.into_iter().collect(),
        };
        let outline = Outline {
            edges: ends.iter().map(|ends| ends.map(|node| mesh.nodes[node])).collect(),
            bodies: ends.iter().map(|ends| bodies.of(ends[0])).collect(),
            sides: sides.into_iter().map(side).collect(),
        };
        (outline, ends)
    }
}

/// In Gmsh 4.1, the physical groups of each curve that has any. The lines of a partitioned mesh lie on curves of their
/// own, which a second section lists.
pub fn groups_of_curves(mut file: Cursor, width: usize) -> HashMap<i64, Vec<i64>> {
    let mut groups = HashMap::new();
    while let Ok(heading @ ("$Entities" | "$PartitionedEntities")) =
        file.seek(&["$Entities", "$PartitionedEntities", "$Nodes"])
    {
        groups.extend(read_entities(file.clone(), width, heading != "$Entities").unwrap_or_default());
    }
    groups
}

fn read_entities(mut file: Cursor, width: usize, is_partitioned: bool) -> Read<HashMap<i64, Vec<i64>>> {
    let tags = |file: &mut Cursor, count: usize| -> Read<Vec<i64>> {
        (0..count).map(|_| file.whole(4, "fault.mesh.item.tag")).collect()
    };
    let count = |file: &mut Cursor| file.count(width, "fault.mesh.item.count");
    let list = |file: &mut Cursor| count(file).and_then(|count| tags(file, count));
    if is_partitioned {
        // The number of partitions, and then the ghost entities, each with its partition.
        let (_, ghosts) = (count(&mut file)?, count(&mut file)?);
        tags(&mut file, 2 * ghosts)?;
    }
    let (counts, mut groups) = ((0..4).map(|_| count(&mut file)).collect::<Read<Vec<_>>>()?, HashMap::new());
    for is_curve in (0..counts[0] + counts[1]).map(|entity| entity >= counts[0]) {
        let tag = file.whole(4, "fault.mesh.item.tag")?;
        if is_partitioned {
            // The dimension and the tag of the entity that it is a part of, and then its partitions.
            tags(&mut file, 2)?;
            list(&mut file)?;
        }
        (0..if is_curve { 6 } else { 3 }).try_for_each(|_| file.coordinate().map(|_| ()))?;
        let own = list(&mut file)?;
        if is_curve {
            list(&mut file)?;
            // A sign only says that the group holds the curve reversed.
            let own = Vec::from_iter(own.iter().take(MAX_GROUPS).map(|group| group.saturating_abs()));
            groups.extend((!own.is_empty()).then_some((tag, own)));
        }
    }
    Ok(groups)
}
