//! The nodes and elements in Gmsh's formats 2.2 and 4.1 and in FreeFEM's.

use std::collections::HashMap;

use super::cursor::{Cursor, Read};

/// A file's contents under the file's own numbers.
#[derive(Default)]
pub struct Listing {
    pub nodes: HashMap<i64, [f64; 3]>,
    /// The number and the corners of each triangle or quadrilateral.
    pub faces: Vec<(i64, Vec<i64>)>,
    /// Whether some faces had further nodes, which were dropped.
    pub was_curved: bool,
}

impl Listing {
    fn add_node(&mut self, file: &mut Cursor, number: i64, dimension: usize) -> Read<()> {
        let place =
            [file.coordinate()?, file.coordinate()?, if dimension == 3 { file.coordinate()? } else { 0.0 }];
        self.nodes
            .insert(number, place)
            .map_or(Ok(()), |_| Err(file.fault(format!("node {number} is given twice"))))
    }

    /// Reads the nodes of an element of one of Gmsh's types.
    fn add_element(&mut self, file: &mut Cursor, number: i64, kind: i64, width: usize) -> Read<()> {
        let (count, corners) = match kind {
            15 => (1, 0),
            1 => (2, 0),
            8 => (3, 0),
            26..=28 => (kind - 22, 0),
            2 => (3, 3),
            9 => (6, 3),
            20 | 21 => (kind - 11, 3),
            22 => (12, 3),
            23 | 24 => (15, 3),
            25 => (21, 3),
            3 => (4, 4),
            16 => (8, 4),
            10 => (9, 4),
            4..=7 | 11..=14 | 17..=19 | 29..=31 => {
                return Err(file.fault("the mesh is three-dimensional"));
            }
            _ => {
                return Err(file.fault(format!(
                    "element {number} has type {kind}, which is no triangle or quadrilateral"
                )));
            }
        };
        let nodes: Vec<i64> = (0..count).map(|_| file.whole(width, "a node number")).collect::<Read<_>>()?;
        if corners > 0 {
            self.was_curved |= nodes.len() > corners;
            self.faces.push((number, nodes[..corners].to_vec()));
        }
        Ok(())
    }
}

pub fn gmsh(mut file: Cursor) -> Read<Listing> {
    file.seek("$MeshFormat")?;
    let (version, mode, width): (String, u8, usize) = (
        file.text("the version")?,
        file.text("0 for text or 1 for binary")?,
        file.text("the size of a number")?,
    );
    if mode != 0 {
        file.end_line();
        file.big_endian = Some(match file.binary()? {
            [1, 0, 0, 0] => false,
            [0, 0, 0, 1] => true,
            _ => return Err(file.fault("the binary part is damaged, as happens when it is saved as text")),
        });
    }
    match &version[..] {
        "2" | "2.0" | "2.1" | "2.2" => gmsh_2(file),
        "4.1" => gmsh_4(file, width),
        _ => Err(format!("this is Gmsh's format {version}; save it as 2.2 or 4.1")),
    }
}

fn gmsh_2(mut file: Cursor) -> Read<Listing> {
    let mut listing = Listing::default();
    // A section's count is text even in a binary file.
    let open = |file: &mut Cursor, heading, what| -> Read<usize> {
        file.seek(heading)?;
        let count = file.text(what)?;
        file.end_line();
        Ok(count)
    };
    for _ in 0..open(&mut file, "$Nodes", "the number of nodes")? {
        let number = file.whole(4, "a node number")?;
        listing.add_node(&mut file, number, 3)?;
    }
    // In binary, elements of one type come in a block under one header.
    let (mut kind, mut left, mut tags) = (0, 0, 0);
    for _ in 0..open(&mut file, "$Elements", "the number of elements")? {
        if file.big_endian.is_some() && left == 0 {
            (kind, left, tags) = (
                file.whole(4, "a type")?,
                file.count(4, "a block's size")?,
                file.count(4, "the number of tags")?,
            );
        }
        let number = file.whole(4, "an element number")?;
        if file.big_endian.is_none() {
            (kind, tags) = (file.whole(4, "an element type")?, file.count(4, "the number of tags")?);
        }
        (0..tags).try_for_each(|_| file.whole(4, "a tag").map(|_| ()))?;
        listing.add_element(&mut file, number, kind, 4)?;
        left = left.saturating_sub(1);
    }
    Ok(listing)
}

fn gmsh_4(mut file: Cursor, width: usize) -> Read<Listing> {
    let mut listing = Listing::default();
    let open = |file: &mut Cursor, heading| -> Read<usize> {
        file.seek(heading)?;
        let blocks = file.count(width, "the number of blocks")?;
        (0..3).try_for_each(|_| file.whole(width, "a count").map(|_| ()))?;
        Ok(blocks)
    };
    // The entity's dimension, a number whose meaning depends on the section, and the block's size.
    let header = |file: &mut Cursor| -> Read<(i64, i64, usize)> {
        let (dimension, _, detail) =
            (file.whole(4, "a dimension")?, file.whole(4, "a tag")?, file.whole(4, "a type")?);
        Ok((dimension, detail, file.count(width, "a block's size")?))
    };
    for _ in 0..open(&mut file, "$Nodes")? {
        let (dimension, parametric, count) = header(&mut file)?;
        for number in (0..count).map(|_| file.whole(width, "a node number")).collect::<Read<Vec<_>>>()? {
            listing.add_node(&mut file, number, 3)?;
            (0..if parametric == 0 { 0 } else { dimension })
                .try_for_each(|_| file.coordinate().map(|_| ()))?;
        }
    }
    for _ in 0..open(&mut file, "$Elements")? {
        let (_, kind, count) = header(&mut file)?;
        for _ in 0..count {
            let number = file.whole(width, "an element number")?;
            listing.add_element(&mut file, number, kind, width)?;
        }
    }
    Ok(listing)
}

pub fn freefem(mut file: Cursor) -> Read<Listing> {
    let mut listing = Listing::default();
    let (nodes, triangles) =
        (file.count(4, "the number of nodes")?, file.count(4, "the number of triangles")?);
    file.whole(4, "the number of boundary edges")?;
    for number in 1..=nodes as i64 {
        listing.add_node(&mut file, number, 2)?;
        file.whole(4, "the label of a node in the plane")?;
        if !file.ends_line() {
            return Err(file.fault("a node has more than x, y and a label"));
        }
    }
    for number in 1..=triangles as i64 {
        listing.add_element(&mut file, number, 2, 4)?;
        file.whole(4, "a triangle's label")?;
    }
    Ok(listing)
}

/// Patchlab's own form, for links: x,y,x,y,…;a,b,c,a,b,c,… with nodes counted from 0.
pub fn compact(text: &str) -> Read<Listing> {
    let text = text.replace(',', " ");
    let (places, corners) = text.split_once(';').unwrap_or_default();
    let (mut listing, words) = (Listing::default(), |text: &str| text.split_whitespace().count() as i64);
    let mut file = Cursor::new(places.as_bytes());
    (0..(words(places) + 1) / 2).try_for_each(|number| listing.add_node(&mut file, number, 2))?;
    let mut file = Cursor::new(corners.as_bytes());
    (0..(words(corners) + 2) / 3).try_for_each(|number| listing.add_element(&mut file, number, 2, 4))?;
    Ok(listing)
}
