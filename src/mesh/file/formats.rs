//! The nodes and elements in Gmsh's formats 2.2 and 4.1 and in FreeFEM's.

use super::cursor::{Cursor, Read};
use super::listing::Listing;
use crate::words::{say, text};

pub fn gmsh(mut file: Cursor) -> Read<Listing> {
    file.seek("$MeshFormat")?;
    let (version, mode, width): (String, u8, usize) = (
        file.text("fault.mesh.item.version")?,
        file.text("fault.mesh.item.mode")?,
        file.text("fault.mesh.item.number-size")?,
    );
    if mode != 0 {
        file.end_line();
        file.big_endian = Some(match file.binary()? {
            [1, 0, 0, 0] => false,
            [0, 0, 0, 1] => true,
            _ => return Err(file.fault(text("fault.mesh.damaged"))),
        });
    }
    match &version[..] {
        "2" | "2.0" | "2.1" | "2.2" => gmsh_2(file),
        "4.1" => gmsh_4(file, width),
        _ => Err(say!("fault.mesh.version", version)),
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
    for _ in 0..open(&mut file, "$Nodes", "fault.mesh.item.node-count")? {
        let number = file.whole(4, "fault.mesh.item.node-number")?;
        listing.add_node(&mut file, number, 3)?;
    }
    // In binary, elements of one type come in a block under one header.
    let (mut kind, mut left, mut tags) = (0, 0, 0);
    for _ in 0..open(&mut file, "$Elements", "fault.mesh.item.element-count")? {
        if file.big_endian.is_some() && left == 0 {
            (kind, left, tags) = (
                file.whole(4, "fault.mesh.item.type")?,
                file.count(4, "fault.mesh.item.block-size")?,
                file.count(4, "fault.mesh.item.tag-count")?,
            );
        }
        let number = file.whole(4, "fault.mesh.item.element-number")?;
        if file.big_endian.is_none() {
            (kind, tags) =
                (file.whole(4, "fault.mesh.item.element-type")?, file.count(4, "fault.mesh.item.tag-count")?);
        }
        (0..tags).try_for_each(|_| file.whole(4, "fault.mesh.item.tag").map(|_| ()))?;
        listing.add_element(&mut file, number, kind, 4)?;
        left = left.saturating_sub(1);
    }
    Ok(listing)
}

fn gmsh_4(mut file: Cursor, width: usize) -> Read<Listing> {
    let mut listing = Listing::default();
    let open = |file: &mut Cursor, heading| -> Read<usize> {
        file.seek(heading)?;
        let blocks = file.count(width, "fault.mesh.item.block-count")?;
        (0..3).try_for_each(|_| file.whole(width, "fault.mesh.item.count").map(|_| ()))?;
        Ok(blocks)
    };
    // The entity's dimension, a number whose meaning depends on the section, and the block's size.
    let header = |file: &mut Cursor| -> Read<(i64, i64, usize)> {
        let (dimension, _, detail) = (
            file.whole(4, "fault.mesh.item.dimension")?,
            file.whole(4, "fault.mesh.item.tag")?,
            file.whole(4, "fault.mesh.item.type")?,
        );
        Ok((dimension, detail, file.count(width, "fault.mesh.item.block-size")?))
    };
    for _ in 0..open(&mut file, "$Nodes")? {
        let (dimension, parametric, count) = header(&mut file)?;
        for number in
            (0..count).map(|_| file.whole(width, "fault.mesh.item.node-number")).collect::<Read<Vec<_>>>()?
        {
            listing.add_node(&mut file, number, 3)?;
            (0..if parametric == 0 { 0 } else { dimension })
                .try_for_each(|_| file.coordinate().map(|_| ()))?;
        }
    }
    for _ in 0..open(&mut file, "$Elements")? {
        let (_, kind, count) = header(&mut file)?;
        for _ in 0..count {
            let number = file.whole(width, "fault.mesh.item.element-number")?;
            listing.add_element(&mut file, number, kind, width)?;
        }
    }
    Ok(listing)
}

pub fn freefem(mut file: Cursor) -> Read<Listing> {
    let mut listing = Listing::default();
    let (nodes, triangles) =
        (file.count(4, "fault.mesh.item.node-count")?, file.count(4, "fault.mesh.item.triangle-count")?);
    file.whole(4, "fault.mesh.item.edge-count")?;
    for number in 1..=nodes as i64 {
        listing.add_node(&mut file, number, 2)?;
        file.whole(4, "fault.mesh.item.node-label")?;
        if !file.ends_line() {
            return Err(file.fault(text("fault.mesh.long-node")));
        }
    }
    for number in 1..=triangles as i64 {
        listing.add_element(&mut file, number, 2, 4)?;
        file.whole(4, "fault.mesh.item.triangle-label")?;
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
