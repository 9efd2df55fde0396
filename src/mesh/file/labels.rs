//! The labels and names that a file gives to parts of its boundary. Damage to them does not stop a mesh from being read.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::cursor::{Cursor, Read};
use crate::mesh::seams::UnionFind;
use crate::mesh::{Mesh, NamedSide, Outline};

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
