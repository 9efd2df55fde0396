//! Reproducible unstructured grids.
//!
//! The outlines are divided evenly, and the inside is filled with a shaken lattice of equilateral triangles.
//! Smoothing and Delaunay refinement then raise the smallest angles. The lattice does not depend on the
//! outlines, so moving a patch changes the grid only near it.

use spade::handles::FixedVertexHandle;
use spade::{AngleLimit, ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation};

use super::flips::Flips;
use super::seams::{Seams, UnionFind};
use super::{Frame, Locator, Mesh, Point, Rect, Triangle, point};
use crate::linalg::eigen::noise;
use crate::linalg::sort_by_number;

const MIN_ANGLE_DEGREES: f64 = 25.0;
const SMOOTHING_PASSES: usize = 2;
/// How far a lattice point is shaken in each direction, in units of the spacing.
const SHAKE: f64 = 0.25;

type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// A grid on `domain` with edges of about `spacing`, in which each of `outlines` is a union of edges.
pub fn delaunay(domain: &Rect, spacing: f64, outlines: &[Frame]) -> Mesh {
    let (mut nodes, constraints) = outline_nodes(&[&[Frame::upright(*domain)], outlines].concat(), spacing);
    let fixed = nodes.len();
    nodes.extend(interior_nodes(domain, spacing, outlines));
    if let Some(flips) = smooth(&mut nodes, fixed, &constraints)
        && flips.is_unique(&nodes)
        && flips.triangles().all(|corners| is_well_shaped(corners, &nodes, fixed, &constraints))
    {
        return Mesh { triangles: flips.triangles().collect(), nodes };
    }
    let mut cdt = triangulate(&nodes, &constraints);
    cdt.refine(
        RefinementParameters::new()
            .with_angle_limit(AngleLimit::from_deg(MIN_ANGLE_DEGREES))
            .with_max_additional_vertices(nodes.len() + 200 * fixed),
    );
    to_mesh(&cdt)
}

/// Whether refinement would surely leave a triangle alone: no angle is too small, and none opposite an outline is obtuse.
fn is_well_shaped(corners: [usize; 3], nodes: &[Point], fixed: usize, constraints: &[[usize; 2]]) -> bool {
    let greatest_cotangent = 1.0 / libm::tan(MIN_ANGLE_DEGREES.to_radians());
    (0..3).all(|i| {
        let [apex, a, b] = [corners[i], corners[(i + 1) % 3], corners[(i + 2) % 3]];
        let (u, v) = (nodes[a] - nodes[apex], nodes[b] - nodes[apex]);
        let cotangent = u.dot(&v) / u.perp(&v);
        let faces_outline = || a.max(b) < fixed && constraints.iter().any(|&e| e == [a, b] || e == [b, a]);
        cotangent.abs() < greatest_cotangent - 1e-6 && (cotangent > 1e-6 || !faces_outline())
    })
}

/// Moves the nodes from `fixed` on to the means of their neighbours, and returns their triangulation if flips can follow it.
/// Flips take a quarter of the time that spade needs to triangulate again.
///
/// Small grids are left to spade if a node has only fixed neighbours. Their mean may lie on a circle with three of them,
/// and round-off then chooses between two different grids, whose results differ by several percent.
fn smooth(nodes: &mut [Point], fixed: usize, constraints: &[[usize; 2]]) -> Option<Flips> {
    let len = nodes.len();
    let is_usable = |flips: &Flips| flips.has(constraints, fixed) && flips.links_all(fixed..len);
    let mut flips = Some(Flips::new(nodes)).filter(is_usable);
    for _ in 0..SMOOTHING_PASSES {
        let mut sums = vec![(Point::zeros(), 0.0); nodes.len()];
        let add = |[from, to]: [usize; 2]| sums[from] = (sums[from].0 + nodes[to], sums[from].1 + 1.0);
        if let Some(flips) = &flips {
            flips.sides().for_each(add);
        } else {
            let cdt = triangulate(nodes, constraints);
            let sides = cdt.vertices().flat_map(|vertex| vertex.out_edges());
            sides.map(|side| side.vertices().map(|end| end.index())).for_each(add);
        }
        for (node, (sum, count)) in nodes.iter_mut().zip(sums).skip(fixed).filter(|(_, sum)| sum.1 > 0.0) {
            *node = sum / count;
        }
        flips.iter_mut().for_each(|flips| flips.follow(nodes));
        flips = flips.filter(is_usable);
    }
    flips
}

/// The Delaunay grid on the same domain and nodes, but with nodes and edges along `outlines` in place of the nodes
/// near them. The outlines must be clear of the boundary. Seams stay open.
///
/// The error is a place at which the boundary or an outline could not be kept.
pub fn conform(mesh: &Mesh, outlines: &[Frame]) -> Result<Mesh, Point> {
    let locator = Locator::new(mesh);
    let seams = Seams::find(mesh, &locator);
    let (mut cdt, mut is_near) = (Cdt::new(), vec![false; mesh.nodes.len()]);
    let insert = |cdt: &mut Cdt, p: Point| {
        cdt.insert(spade::mitigate_underflow(Point2::new(p.x, p.y))).expect("coordinates are finite")
    };
    let constrain = |cdt: &mut Cdt, ends: [Point; 2]| {
        let [a, b] = ends.map(|p| insert(cdt, p));
        let edges = cdt.try_add_constraint(a, b);
        if edges.is_empty() && a != b { Err((ends[0] + ends[1]) / 2.0) } else { Ok(()) }
    };
    for frame @ Frame { rect, .. } in outlines {
        let around: Vec<f64> = mesh
            .shapes()
            .filter(|shape| shape.bounds().overlaps(&frame.bounds()))
            .map(|shape| shape.area())
            .collect();
        let spacing = (2.0 * around.iter().sum::<f64>() / around.len() as f64).sqrt();
        let (nodes, sides) = outline_nodes(&[*frame], spacing);
        sides.iter().try_for_each(|side| constrain(&mut cdt, side.map(|node| nodes[node])))?;
        for (is_near, &p) in is_near.iter_mut().zip(&mesh.nodes) {
            *is_near |= rect.distance(frame.local(p)) < spacing / 2.0 && !frame.contains(p, -spacing / 2.0);
        }
    }
    let first_outer = cdt.num_vertices();
    seams.stretches().try_for_each(|ends| constrain(&mut cdt, ends.map(|node| mesh.nodes[node])))?;
    for node in (0..mesh.nodes.len()).filter(|&node| !is_near[node]) {
        insert(&mut cdt, mesh.nodes[seams.place(node)]);
    }
    let is_cut = |a: usize, b: usize| {
        let [from, to] = [a, b].map(FixedVertexHandle::from_index);
        a.min(b) >= first_outer && cdt.exists_constraint(from, to)
    };
    // Nodes that are in line but for round-off leave slivers just outside the boundary.
    let least =
        |shape: &Triangle| (1e-10 * shape.diameter()).max(locator.bounds().round_off()) * shape.diameter();
    Ok(cut_open(&to_mesh(&cdt), is_cut)
        .retaining(|shape| shape.area() > least(shape) && locator.locate(mesh, shape.centroid()).is_some()))
}

/// The same triangles, but with separate nodes on the two sides of the edges that are cut.
fn cut_open(mesh: &Mesh, is_cut: impl Fn(usize, usize) -> bool) -> Mesh {
    // Corner i of triangle t is number 3t + i. Corners that meet across an uncut edge are one node.
    let (edges, nodes) = (mesh.edges(), mesh.triangles.as_flattened());
    let (mut corners, mut first_side) = (UnionFind::new(nodes.len()), vec![None; edges.ends.len()]);
    for (t, three) in edges.of_triangle.iter().enumerate() {
        for (i, &edge) in three.iter().enumerate() {
            let [from, to] = [1, 2].map(|step| 3 * t + (i + step) % 3);
            if let Some([other_from, other_to]) = first_side[edge].replace([from, to])
                && !is_cut(nodes[from], nodes[to])
            {
                corners.merge(from, other_to);
                corners.merge(to, other_from);
            }
        }
    }
    Mesh {
        nodes: nodes.iter().map(|&node| mesh.nodes[node]).collect(),
        triangles: (0..mesh.triangles.len()).map(|t| [0, 1, 2].map(|i| corners.of(3 * t + i))).collect(),
    }
}

fn to_mesh(cdt: &Cdt) -> Mesh {
    Mesh {
        nodes: cdt.vertices().map(|vertex| position(vertex.position())).collect(),
        triangles: cdt.inner_faces().map(|face| face.vertices().map(|vertex| vertex.index())).collect(),
    }
}

fn position(p: Point2<f64>) -> Point {
    point(p.x, p.y)
}

fn triangulate(nodes: &[Point], constraints: &[[usize; 2]]) -> Cdt {
    let vertices = nodes.iter().map(|p| Point2::new(p.x, p.y));
    Cdt::bulk_load_cdt(vertices.map(spade::mitigate_underflow).collect(), constraints.to_vec())
        .expect("coordinates are finite")
}

/// Nodes along all outlines, and the edges between them. Upright outlines may cross and share stretches.
fn outline_nodes(outlines: &[Frame], spacing: f64) -> (Vec<Point>, Vec<[usize; 2]>) {
    let tolerance = outlines[0].rect.tolerance();
    let sides_of =
        |upright| outlines.iter().filter(move |frame| frame.is_upright() == upright).flat_map(Frame::sides);
    let sides: Vec<Rect> = sides_of(true).map(Rect::around).collect();
    let mut stretches: Vec<[Point; 2]> = Vec::new();
    for side in &sides {
        let meetings = sides.iter().filter(|other| other.grown(tolerance).overlaps(&side.grown(tolerance)));
        let on_side = |p: Point| point(p.x.clamp(side.x0, side.x1), p.y.clamp(side.y0, side.y1));
        let mut stops: Vec<Point> = meetings.flat_map(Rect::corners).map(on_side).collect();
        sort_by_number(&mut stops, |p| p.sum());
        stops.dedup();
        let new: Vec<_> = stops
            .windows(2)
            .map(|pair| [pair[0], pair[1]])
            .filter(|stretch| !stretches.contains(stretch))
            .collect();
        stretches.extend(new);
    }

    let (mut nodes, mut edges) = (Vec::<Point>::new(), Vec::new());
    for [a, b] in stretches.into_iter().chain(sides_of(false)) {
        let [first, last] = [a, b].map(|end| {
            nodes.iter().position(|&p| p == end).unwrap_or_else(|| {
                nodes.push(end);
                nodes.len() - 1
            })
        });
        let parts = ((b - a).norm() / spacing).round().max(1.0) as usize;
        let mut previous = first;
        for i in 1..parts {
            edges.push([previous, nodes.len()]);
            previous = nodes.len();
            nodes.push(a + (b - a) * (i as f64 / parts as f64));
        }
        edges.push([previous, last]);
    }
    (nodes, edges)
}

fn interior_nodes(domain: &Rect, spacing: f64, outlines: &[Frame]) -> Vec<Point> {
    let columns = (domain.width() / spacing).round() as usize;
    let rows = (domain.height() / (spacing * 3f64.sqrt() / 2.0)).round() as usize;
    let shake = noise(2 * (rows + 1) * (columns + 1), 1) * (SHAKE * spacing);
    let clearance = spacing / 2.0;
    let is_clear = |&p: &Point| {
        domain.grown(-clearance).contains(p)
            && outlines
                .iter()
                .all(|frame| frame.rect.distance(frame.local(p)) > clearance || frame.contains(p, -clearance))
    };
    let node = |i: usize, j: usize| {
        let at = 2 * (j * (columns + 1) + i);
        let x = domain.x0 + (i as f64 + (j % 2) as f64 / 2.0) * spacing;
        point(x + shake[at], domain.y0 + domain.height() * j as f64 / rows as f64 + shake[at + 1])
    };
    (1..rows).flat_map(|j| (0..=columns).map(move |i| node(i, j))).filter(is_clear).collect()
}
