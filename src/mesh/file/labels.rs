//! The labels and names that a file gives to parts of its boundary. Damage to them does not stop a mesh from being read.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::cursor::{Cursor, Read};
use crate::mesh::seams::Classes;
use crate::mesh::{Mesh, Outline, Wall};

/// The most labels that are kept for one of Gmsh's curves.
const MAX_GROUPS: usize = 16;

#[derive(Default, Clone)]
pub struct Labels {
    /// Each line's label and its ends, by the file's numbers.
    pub lines: Vec<(i64, [i64; 2])>,
    pub names: BTreeMap<i64, String>,
}

impl Labels {
    /// Notes a name, without the characters that part names in a list or a link.
    pub fn name(&mut self, label: i64, name: &str) {
        let safe = |c: char| if c.is_control() || ",;$+".contains(c) { '_' } else { c };
        self.names
            .insert(label, name.trim().chars().take(64).map(safe).collect::<String>().trim().to_owned());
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

    /// So many lines of two nodes and a label, as FreeFEM and Medit list them.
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

    /// `numbers` are the file's numbers of the mesh's nodes, ascending. Lines that are not on the boundary are left out.
    pub fn outline(&self, mesh: &Mesh, numbers: &[i64]) -> (Outline, Vec<[usize; 2]>) {
        let (ends, mut bodies) = (mesh.boundary(), Classes::new(mesh.nodes.len()));
        for &[a, b, c] in &mesh.triangles {
            bodies.merge(a, b);
            bodies.merge(a, c);
        }
        let unordered = |[a, b]: [i64; 2]| [a.min(b), a.max(b)];
        let places: HashMap<_, _> =
            ends.iter().map(|ends| unordered(ends.map(|node| numbers[node]))).zip(0..).collect();
        let mut walls = BTreeMap::<i64, BTreeSet<usize>>::new();
        for (label, edge) in
            self.lines.iter().filter_map(|&(label, ends)| Some((label, *places.get(&unordered(ends))?)))
        {
            walls.entry(label).or_default().insert(edge);
        }
        let wall = |(label, edges): (i64, BTreeSet<usize>)| Wall {
            name: self.names.get(&label).cloned().unwrap_or_default(),
            label: Some(label),
            edges: edges.into_iter().collect(),
        };
        let outline = Outline {
            edges: ends.iter().map(|ends| ends.map(|node| mesh.nodes[node])).collect(),
            bodies: ends.iter().map(|ends| bodies.of(ends[0])).collect(),
            walls: walls.into_iter().map(wall).collect(),
        };
        (outline, ends)
    }
}

/// In Gmsh 4.1, the physical groups of each curve that has any.
pub fn groups_of_curves(mut file: Cursor, width: usize) -> Read<HashMap<i64, Vec<i64>>> {
    let mut groups = HashMap::new();
    if file.seek(&["$Entities", "$Nodes"])? != "$Entities" {
        return Ok(groups);
    }
    let counts = (0..4).map(|_| file.count(width, "fault.mesh.item.count")).collect::<Read<Vec<_>>>()?;
    let list = |file: &mut Cursor| -> Read<Vec<i64>> {
        (0..file.count(width, "fault.mesh.item.count")?)
            .map(|_| file.whole(4, "fault.mesh.item.tag"))
            .collect()
    };
    for is_curve in (0..counts[0] + counts[1]).map(|entity| entity >= counts[0]) {
        let tag = file.whole(4, "fault.mesh.item.tag")?;
        (0..if is_curve { 6 } else { 3 }).try_for_each(|_| file.coordinate().map(|_| ()))?;
        let own = list(&mut file)?;
        if is_curve {
            list(&mut file)?;
            // A sign only says that the group holds the curve reversed.
            groups.extend(
                (!own.is_empty()).then(|| {
                    (tag, own.iter().take(MAX_GROUPS).map(|group| group.saturating_abs()).collect())
                }),
            );
        }
    }
    Ok(groups)
}
