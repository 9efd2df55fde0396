//! The nodes and elements in Gmsh's formats 2.2 and 4.1, in FreeFEM's and in Medit's.

use super::cursor::{Cursor, Read};
use super::entities::Entities;
use super::labels::Labels;
use super::listing::Listing;
use super::regions::{self, Tags};
use crate::words::{say, text};

/// Gmsh's types of element with no corners, with three and with four, each with its number of nodes.
const GMSH_TYPES: [(usize, &[(i64, usize)]); 3] = [
    (0, &[(15, 1), (1, 2), (8, 3), (26, 4), (27, 5), (28, 6), (62, 7), (63, 8), (64, 9), (65, 10), (66, 11)]),
    (
        3,
        &[
            (2, 3),
            (9, 6),
            (20, 9),
            (21, 10),
            (22, 12),
            (23, 15),
            (24, 15),
            (25, 21),
            (42, 28),
            (43, 36),
            (44, 45),
            (45, 55),
            (46, 66),
            (52, 18),
            (53, 21),
            (54, 24),
            (55, 27),
            (56, 30),
        ],
    ),
    (
        4,
        &[
            (3, 4),
            (10, 9),
            (16, 8),
            (36, 16),
            (37, 25),
            (38, 36),
            (39, 12),
            (40, 16),
            (41, 20),
            (47, 49),
            (48, 64),
            (49, 81),
            (50, 100),
            (51, 121),
            (57, 24),
            (58, 28),
            (59, 32),
            (60, 36),
            (61, 40),
        ],
    ),
];

/// The corners and the nodes of an element of one of Gmsh's types.
fn gmsh_shape(file: &Cursor, number: i64, kind: i64) -> Read<[usize; 2]> {
    let shape = |&(corners, types): &(usize, &[(i64, usize)])| {
        Some([corners, types.iter().find(|known| known.0 == kind)?.1])
    };
    GMSH_TYPES.iter().find_map(shape).ok_or_else(|| match kind {
        4..=7 | 11..=14 | 17..=19 | 29..=33 | 71..=75 | 79..=83 | 90..=131 | 137 => {
            file.fault(text("fault.mesh.solid"))
        }
        _ => file.fault(say!("fault.mesh.element-type", number, kind)),
    })
}

/// Passes over a node's coordinates on its curve or surface.
fn skip_parameters(file: &mut Cursor, count: i64) -> Read<()> {
    (0..count).try_for_each(|_| file.coordinate().map(|_| ()))
}

pub fn gmsh(mut file: Cursor) -> Read<Listing> {
    file.seek(&["$MeshFormat"])?;
    let (version, mode, width): (f64, u8, usize) = (
        file.text("fault.mesh.item.version")?,
        file.text("fault.mesh.item.mode")?,
        file.text("fault.mesh.item.number-size")?,
    );
    let mut labels = Labels::default();
    labels.read_names(file.clone()).unwrap_or_default();
    if mode != 0 {
        file.end_line();
        file.big_endian = Some(match file.binary()? {
            [1, 0, 0, 0] => false,
            [0, 0, 0, 1] => true,
            _ => return Err(file.fault(text("fault.mesh.damaged"))),
        });
    }
    match (10.0 * version).round() {
        20.0..=22.0 => gmsh_2(file, labels),
        41.0 => gmsh_4(file, width, labels),
        _ => Err(say!("fault.mesh.version", version)),
    }
}

/// Reads Gmsh's format 2.2. A line's label is its physical group or, in a file that has none, its curve.
fn gmsh_2(mut file: Cursor, mut labels: Labels) -> Read<Listing> {
    let (mut listing, mut by_curve) = (Listing::default(), Vec::new());
    // A section's count is text even in a binary file.
    let open = |file: &mut Cursor, headings: &[&'static str], what| -> Read<(&str, usize)> {
        let (heading, count) = (file.seek(headings)?, file.text(what)?);
        file.end_line();
        Ok((heading, count))
    };
    let (heading, count) = open(&mut file, &["$Nodes", "$ParametricNodes"], "fault.mesh.item.node-count")?;
    for _ in 0..count {
        let number = file.whole(4, "fault.mesh.item.node-number")?;
        listing.add_node(&mut file, number, 3)?;
        if heading == "$ParametricNodes" {
            let (dimension, _) =
                (file.whole(4, "fault.mesh.item.dimension")?, file.whole(4, "fault.mesh.item.tag")?);
            skip_parameters(&mut file, if dimension < 3 { dimension } else { 0 })?;
        }
    }
    // In binary, elements of one type come in a block under one header.
    let (mut kind, mut left, mut tags) = (0, 0, 0);
    for _ in 0..open(&mut file, &["$Elements"], "fault.mesh.item.element-count")?.1 {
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
        let own = (0..tags).map(|_| file.whole(4, "fault.mesh.item.tag")).collect::<Read<Vec<_>>>()?;
        let [group, curve] = [0, 1].map(|i| own.get(i).copied().unwrap_or_default());
        let shape = gmsh_shape(&file, number, kind)?;
        let ends = listing.add_element(&mut file, number, shape, 4)?;
        listing.tag(&Tags::of_gmsh_2(&own));
        labels.lines.extend(ends.filter(|_| group != 0).map(|ends| (group.saturating_abs(), ends)));
        by_curve.extend(ends.filter(|_| tags > 1).map(|ends| (curve, ends)));
        left = left.saturating_sub(1);
    }
    listing.labels = if labels.lines.is_empty() { labels.by_curves(by_curve) } else { labels };
    Ok(listing)
}

fn gmsh_4(mut file: Cursor, width: usize, mut labels: Labels) -> Read<Listing> {
    let (mut listing, Entities { groups, surfaces }) =
        (Listing::default(), Entities::read(file.clone(), width));
    if groups.is_empty() {
        labels = labels.by_curves(Vec::new());
    }
    let open = |file: &mut Cursor, heading| -> Read<usize> {
        file.seek(&[heading])?;
        let blocks = file.count(width, "fault.mesh.item.block-count")?;
        (0..3).try_for_each(|_| file.whole(width, "fault.mesh.item.count").map(|_| ()))?;
        Ok(blocks)
    };
    // The entity's dimension and tag, a number whose meaning depends on the section, and the block's size.
    let header = |file: &mut Cursor| -> Read<(i64, i64, i64, usize)> {
        let (dimension, tag, detail) = (
            file.whole(4, "fault.mesh.item.dimension")?,
            file.whole(4, "fault.mesh.item.tag")?,
            file.whole(4, "fault.mesh.item.type")?,
        );
        Ok((dimension, tag, detail, file.count(width, "fault.mesh.item.block-size")?))
    };
    for _ in 0..open(&mut file, "$Nodes")? {
        let (dimension, _, parametric, count) = header(&mut file)?;
        for number in
            (0..count).map(|_| file.whole(width, "fault.mesh.item.node-number")).collect::<Read<Vec<_>>>()?
        {
            listing.add_node(&mut file, number, 3)?;
            skip_parameters(&mut file, if parametric == 0 { 0 } else { dimension })?;
        }
    }
    for _ in 0..open(&mut file, "$Elements")? {
        let (_, entity, kind, count) = header(&mut file)?;
        let tags = surfaces.get(&entity).cloned().unwrap_or(Tags::labelled(entity));
        let own =
            if groups.is_empty() { vec![entity] } else { groups.get(&entity).cloned().unwrap_or_default() };
        for _ in 0..count {
            let number = file.whole(width, "fault.mesh.item.element-number")?;
            let shape = gmsh_shape(&file, number, kind)?;
            if let Some(ends) = listing.add_element(&mut file, number, shape, width)? {
                labels.lines.extend(own.iter().map(|&label| (label, ends)));
            }
            listing.tag(&tags);
        }
    }
    listing.labels = labels;
    Ok(listing)
}

pub fn freefem(mut file: Cursor) -> Read<Listing> {
    let mut listing = Listing::default();
    let (nodes, triangles) =
        (file.count(4, "fault.mesh.item.node-count")?, file.count(4, "fault.mesh.item.triangle-count")?);
    let edges = file.whole(4, "fault.mesh.item.edge-count")?;
    for number in 1..=nodes as i64 {
        listing.add_node(&mut file, number, 2)?;
        file.whole(4, "fault.mesh.item.node-label")?;
        if !file.ends_line() {
            return Err(file.fault(text("fault.mesh.long-node")));
        }
    }
    for number in 1..=triangles as i64 {
        listing.add_element(&mut file, number, [3; 2], 4)?;
        listing.tag(&Tags::labelled(file.whole(4, "fault.mesh.item.triangle-label")?));
    }
    listing.labels.read_lines(&mut file, edges).unwrap_or_default();
    Ok(listing)
}

/// Medit's text format: keywords, each followed by a count and that many lines. Unknown sections are passed over.
pub fn medit(mut file: Cursor) -> Read<Listing> {
    let (mut listing, mut dimension, mut elements) = (Listing::default(), 2, 1..);
    while let Some(word) = file.word() {
        let is = |keyword: &str| {
            word.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword.as_bytes()))
        };
        let corners = [("Triangles", 3), ("Quadrilaterals", 4)].into_iter().find(|(keyword, _)| is(keyword));
        if is("#") || is("\"") {
            file.end_line();
        } else if is("Dimension") {
            dimension = file.text("fault.mesh.item.dimension")?;
        } else if word.eq_ignore_ascii_case(b"Vertices") {
            for number in 1..=file.count(4, "fault.mesh.item.node-count")? as i64 {
                listing.add_node(&mut file, number, dimension)?;
                file.whole(4, "fault.mesh.item.node-label")?;
            }
        } else if word.eq_ignore_ascii_case(b"Edges") || (is("EdgesP") && !word.ends_with(b"Ordering")) {
            let mut section = file.clone();
            let count = section.whole(4, "fault.mesh.item.edge-count").unwrap_or(0);
            listing.labels.read_lines(&mut section, count).unwrap_or_default();
        } else if let Some((_, corners)) = corners.filter(|_| !word.ends_with(b"Ordering")) {
            for number in elements.by_ref().take(file.count(4, "fault.mesh.item.element-count")?) {
                listing.add_element(&mut file, number, [corners; 2], 4)?;
                let first = file.whole(4, "fault.mesh.item.triangle-label")?;
                // Gmsh lists the further nodes of a curved element whatever the keyword. The label comes after them.
                listing.was_curved |= !file.ends_line();
                let last = file.rest_of_line().split_whitespace().map_while(|word| word.parse().ok()).last();
                listing.tag(&Tags::labelled(last.unwrap_or(first)));
            }
        } else if ["Tetrahedra", "Hexahedra", "Prisms", "Pyramids"].into_iter().any(is)
            && file.count(4, "fault.mesh.item.element-count")? > 0
        {
            return Err(file.fault(text("fault.mesh.solid")));
        }
    }
    Ok(listing)
}

/// Patchlab's own form, for links: x,y,x,y,…;a,b,c,a,b,c,… with nodes counted from 0. Each named part of the
/// boundary follows as ;label,name,a,b,a,b,…, and the regions as ;regions,region,length,region,length,….
pub fn compact(text: &str) -> Read<Listing> {
    let mut sections = text.split(';');
    let [places, corners] = [(); 2].map(|()| sections.next().unwrap_or_default().replace(',', " "));
    let (mut listing, words) = (Listing::default(), |text: &str| text.split_whitespace().count() as i64);
    let mut file = Cursor::new(places.as_bytes());
    (0..(words(&places) + 1) / 2).try_for_each(|number| listing.add_node(&mut file, number, 2))?;
    let mut file = Cursor::new(corners.as_bytes());
    let triangles = (words(&corners) + 2) / 3;
    let runs = sections.clone().find_map(|section| section.strip_prefix(regions::HEADING));
    let labels = runs.map_or(Ok(Vec::new()), |runs| regions::read(runs, triangles as usize))?;
    for number in 0..triangles {
        listing.add_element(&mut file, number, [3; 2], 4)?;
        listing.tag(&Tags::labelled(labels.get(number as usize).copied().unwrap_or_default()));
    }
    let sides =
        sections.filter(|section| !section.trim().is_empty() && !section.starts_with(regions::HEADING));
    for mut parts in sides.map(|section| section.splitn(3, ',')) {
        let [label, name, ends] = [(); 3].map(|()| parts.next().unwrap_or_default().replace(',', " "));
        let label = Cursor::new(label.as_bytes()).whole(4, "fault.mesh.item.tag")?;
        listing.labels.name(label, &name);
        let mut file = Cursor::new(ends.as_bytes());
        for _ in 0..(words(&ends) + 1) / 2 {
            let mut node = || file.whole(4, "fault.mesh.item.node-number");
            listing.labels.lines.push((label, [node()?, node()?]));
        }
    }
    Ok(listing)
}
