//! The curves and surfaces of Gmsh 4.1, with their groups and partitions. Damage to them does not stop a mesh from being read.

use std::collections::HashMap;

use super::cursor::{Cursor, Read};
use super::regions::Tags;

#[derive(Default)]
pub struct Entities {
    /// The physical groups of each curve that has any.
    pub groups: HashMap<i64, Vec<i64>>,
    pub surfaces: HashMap<i64, Tags>,
}

impl Entities {
    /// The elements of a partitioned mesh lie on entities of their own, which a second section lists.
    pub fn read(mut file: Cursor, width: usize) -> Self {
        let mut entities = Self::default();
        while let Ok(heading @ ("$Entities" | "$PartitionedEntities")) =
            file.seek(&["$Entities", "$PartitionedEntities", "$Nodes"])
        {
            entities.read_section(file.clone(), width, heading != "$Entities").unwrap_or_default();
        }
        entities
    }

    fn read_section(&mut self, mut file: Cursor, width: usize, is_partitioned: bool) -> Read<()> {
        let tags = |file: &mut Cursor, count: usize| -> Read<Vec<i64>> {
            (0..count).map(|_| file.whole(4, "fault.mesh.item.tag")).collect()
        };
        let count = |file: &mut Cursor| file.count(width, "fault.mesh.item.count");
        let list = |file: &mut Cursor| count(file).and_then(|count| tags(file, count));
        if is_partitioned {
            // The number of partitions, and then the ghost entities, each with its partition.
            let (_, ghosts) = (file.whole(width, "fault.mesh.item.count")?, count(&mut file)?);
            tags(&mut file, 2 * ghosts)?;
        }
        let entity = |file: &mut Cursor, is_point: bool| -> Read<Tags> {
            let mut own = Tags::labelled(file.whole(4, "fault.mesh.item.tag")?);
            if is_partitioned {
                // The dimension and the tag of the entity that it is a part of, and then its partitions.
                tags(file, 2)?;
                own.partition = list(file)?.first().copied();
            }
            (0..if is_point { 3 } else { 6 }).try_for_each(|_| file.coordinate().map(|_| ()))?;
            list(file)?.into_iter().for_each(|group| own.join(group));
            if !is_point {
                // The entities that bound it.
                list(file)?;
            }
            Ok(own)
        };
        let counts = (0..4).map(|_| count(&mut file)).collect::<Read<Vec<_>>>()?;
        let mut all = |dimension: usize| -> Read<Vec<Tags>> {
            (0..counts[dimension]).map(|_| entity(&mut file, dimension == 0)).collect()
        };
        all(0)?;
        let grouped = all(1)?.into_iter().filter(|curve| !curve.groups.is_empty());
        self.groups.extend(grouped.map(|curve| (curve.entity, curve.groups)));
        self.surfaces.extend(all(2)?.into_iter().map(|surface| (surface.entity, surface)));
        Ok(())
    }
}
