//! The stiffness matrix with a diagonal block for each subdomain.

use super::swatches::colours;
use crate::lab::prelude::*;
use crate::lab::view::blocks::{MatrixBlock, MatrixLegend};
use crate::methods::subdomains::many::{ManySubdomains, Scheme, coupled_sets};
use crate::methods::subdomains::{LinkedMesh, Region};
use crate::plot::sparsity::{DiagonalBlock, OrderedMatrix};
use crate::words::counted;

/// Orders the unknowns by their owners. For BDDC and FETI-DP those on the interfaces form one more block, the last.
pub fn ordered(many: &ManySubdomains, focus: Point) -> (OrderedMatrix<'_>, MatrixLegend) {
    let ManySubdomains { model, decomposition, scheme, .. } = many;
    let is_torn = matches!(scheme, Scheme::Bddc(_) | Scheme::FetiDp(_));
    let mut owned = vec![Vec::new(); decomposition.subdomains.len()];
    let mut shared = owned.clone();
    for (unknown, node) in model.free_nodes().enumerate() {
        let lists = if is_torn && decomposition.multiplicities[node] > 1 { &mut shared } else { &mut owned };
        lists[decomposition.owners[node]].push(unknown);
    }
    let shared = shared.concat();
    // Each block's subdomain, with its unknowns.
    let (numbers, sets): (Vec<Option<usize>>, Vec<&[usize]>) = (owned.iter().enumerate())
        .map(|(number, unknowns)| (Some(number), &unknowns[..]))
        .chain([(None, &shared[..])])
        .filter(|(_, unknowns)| !unknowns.is_empty())
        .unzip();
    let mut places = vec![0; model.len()];
    sets.iter().copied().flatten().enumerate().for_each(|(place, &unknown)| places[unknown] = place);

    let (colours, mut diagonal, mut blocks) = (colours(model, decomposition), Vec::new(), Vec::new());
    for ((number, set), coupled) in numbers.iter().zip(&sets).zip(coupled_sets(model.stiffness(), &sets)) {
        let rows = places[set[0]]..places[set[0]] + set.len();
        let region = number.map(|number| &*decomposition.subdomains[number].own);
        let lines = match region {
            Some(region) => model.mesh.outline(&region.triangles),
            None => decomposition.cut.iter().map(|ends| ends.to_vec()).collect(),
        };
        blocks.push(MatrixBlock {
            subdomain: number.map(|number| number + 1),
            rows: [rows.start, rows.end],
            coupled,
            lines: lines.into_iter().map(|line| line.into_iter().map(Into::into).collect()).collect(),
            inside: region.and_then(|region| middle(&model.mesh, region)).map(Into::into),
        });
        diagonal.push(DiagonalBlock { rows, colour: number.map(|number| colours[number]) });
    }

    let number = many.subdomain_at(focus);
    let (subdomain, chosen) =
        (&decomposition.subdomains[number], numbers.iter().position(|&other| other == Some(number)));
    let corrected = subdomain.inner.iter().map(|&place| subdomain.widened.nodes[place]);
    let added = corrected.filter(|&node| decomposition.owners[node] != number);
    let added_rows = Vec::from_iter(added.filter_map(|node| Some(places[model.unknown(node)?])));

    let size = grouped(model.len() as f64);
    let caption = if is_torn {
        say!("blocks.interiors", size, shared = grouped(shared.len() as f64))
    } else {
        let solves = match (decomposition.overlap, added_rows.len()) {
            (0, _) => say!("blocks.jacobi"),
            (_, 0) => say!("blocks.nothing-added"),
            (_, count) => counted("blocks.added", count),
        };
        format!("{} {solves}", say!("blocks.owners", size))
    };
    let matrix = OrderedMatrix { matrix: model.stiffness(), places, blocks: diagonal, chosen, added_rows };
    (matrix, MatrixLegend { caption, blocks, chosen })
}

/// The centroid of that triangle of a region which is nearest to the mean of its nodes.
fn middle(mesh: &LinkedMesh, region: &Region) -> Option<Point> {
    let mean =
        region.nodes.iter().map(|&node| mesh.mesh.nodes[node]).sum::<Point>() / region.nodes.len() as f64;
    let centroids = region.triangles.iter().map(|&t| mesh.mesh.triangle(t).centroid());
    centroids.min_by(|a, b| (a - mean).norm_squared().total_cmp(&(b - mean).norm_squared()))
}
