//! What is drawn of a multiscale basis and its solution.

use nalgebra::Vector4;

use super::settings::{SLICE, Settings};
use crate::fem::QuadField;
use crate::fem::quads::at_corners;
use crate::lab::prelude::*;
use crate::lab::problems::rectangle::conductivity;
use crate::lab::view::slice::slice;
use crate::methods::bases::{Kind, Layout, Multiscale};
use crate::plot::slice::SliceLine;

/// A corrector's share that is smaller than this is round-off.
const ROUND_OFF: f64 = 1e-13;

/// The multiscale solution, the fine one, and for a periodic medium the homogenised one.
fn solutions(settings: &Settings) -> Vec<Part<Draw<Multiscale>>> {
    let part = part::<Multiscale>;
    let mut parts = vec![
        part("solution", "u_H", |method, u, _| field(method, method.solution(u))),
        part("fine", "u_h", |method, _, _| field(method, method.fine.solution()?)),
    ];
    parts.extend(settings.diffusion().period().map(|_| part("homogenised", "u⁰", homogenised)));
    parts
}

pub fn quantities(settings: &Settings) -> Quantities<Multiscale> {
    let (part, solutions, is_plain) = (part::<Multiscale>, solutions(settings), settings.kind == Kind::Plain);
    let basis = part("basis", "Φ", |method, _, focus| {
        field(method, move |cell| method.basis().corner_values_of(node_at(method, focus), cell))
    });
    let hat = part("hat", "φ", |method, _, focus| {
        field(method, move |cell| method.basis().hat_values(node_at(method, focus), cell))
    });
    let corrector = part("corrector", "|Φ − φ|", |method, _, focus| {
        field(method, move |cell| corrector(method, node_at(method, focus), cell).map(f64::abs))
    });
    let coefficient = part("coefficient", "A", |method, _, _| {
        drawn(conductivity(&method.diffusion, method.basis().layout.ratio))
    });
    let side_by_side = if settings.diffusion().period().is_some() { "homogenisation" } else { "comparison" };
    vec![
        solutions[0].alone(Scaling::Linear).beside(solutions[1..].to_vec()),
        basis.alone(Scaling::Constant).beside((!is_plain).then_some(hat)).focused(),
        corrector.alone(Scaling::Decay).focused().only_if(!is_plain),
        part("error", "u_h − u_H", |method, u, _| field(method, error(method, u)?))
            .alone(Scaling::Linear)
            .signed(),
        part("gradient-error", "|∇(u_h − u_H)|", gradient_error).alone(Scaling::Linear),
        coefficient.alone(Scaling::Positive),
        Quantity::new(side_by_side, solutions, Scaling::Linear),
    ]
}

/// The field that has these values at the corners of each fine cell.
fn field<'a>(method: &Multiscale, corners: impl Fn([usize; 2]) -> [f64; 4] + 'a) -> Drawn<'a> {
    drawn(QuadField::bilinear(method.diffusion.grid, method.basis().layout.ratio, corners))
}

/// The free coarse node that is nearest to `focus`.
pub fn node_near(layout: Layout, focus: Point) -> [usize; 2] {
    layout.coarse.nearest(layout.free_nodes(), focus)
}

fn node_at(method: &Multiscale, focus: Point) -> [usize; 2] {
    node_near(method.basis().layout, focus)
}

fn error<'a>(method: &'a Multiscale, u: &'a Iterate) -> Result<impl Fn([usize; 2]) -> [f64; 4] + 'a> {
    let (coarse, fine) = (method.solution(u), method.fine.solution()?);
    Ok(move |cell| (Vector4::from(fine(cell)) - Vector4::from(coarse(cell))).into())
}

fn gradient_error<'a>(method: &'a Multiscale, u: &'a Iterate, _: Point) -> Drawn<'a> {
    let (grid, error) = (method.diffusion.grid, error(method, u)?);
    let at_centre = move |cell| grid.evaluate(cell, error(cell), grid.place(cell, Point::repeat(0.5)));
    field(method, move |cell| [at_centre(cell).gradient.norm(); 4])
}

fn homogenised<'a>(method: &'a Multiscale, _: &Iterate, _: Point) -> Drawn<'a> {
    let smooth = method.homogenised()?.ok_or_else(|| Error::new(say!("refusal.needs-period")))?;
    field(method, move |cell| at_corners(cell, |node| smooth.at(method.diffusion.grid.position(node)).value))
}

/// Φ − φ at the corners of a fine cell.
pub fn corrector(method: &Multiscale, node: [usize; 2], cell: [usize; 2]) -> [f64; 4] {
    let basis = method.basis();
    (Vector4::from(basis.corner_values_of(node, cell)) - Vector4::from(basis.hat_values(node, cell))).into()
}

/// The chosen node's basis function and its hat, along the horizontal line through that node.
pub fn across_support(method: &Multiscale, focus: Point) -> Strip {
    let (layout, grid, node) = (method.basis().layout, method.diffusion.grid, node_at(method, focus));
    let (support, focus) = (layout.support(node), layout.coarse.position(node));
    let left = layout.coarse.position(support.start).x;
    let x = |i: usize| grid.position([i, 0]).x;
    let cells = || (support.start[0]..support.end[0]).map(|i| i * layout.ratio..(i + 1) * layout.ratio);
    let stretch = |within: std::ops::Range<usize>| {
        let ends = [within.start, within.end].map(x);
        Stretch { name: String::new(), ends: ends.map(|x| [x, focus.y]), arc: ends.map(|x| x - left) }
    };
    let curve = |id, y: f64, corners: &dyn Fn([usize; 2]) -> [f64; 4]| {
        let row = grid.locate(point(focus.x, y))[1];
        let value = |i, k| grid.evaluate([i, row], corners([i, row]), point(x(k), y)).value;
        let ends = |i: usize| [i, i + 1].map(|k| [x(k) - left, value(i, k)]);
        Curve { id, runs: cells().map(|within| within.flat_map(ends).collect()).collect() }
    };
    let basis = |cell| method.basis().corner_values_of(node, cell);
    let mut curves = vec![curve("basis", focus.y, &basis)];
    if layout.kind != Kind::Plain {
        curves.push(curve("hat", focus.y, &|cell| method.basis().hat_values(node, cell)));
    }
    // Simple MsFEM equals the hat on this line, and bends only inside the cells.
    if layout.kind == (Kind::Msfem { oversampling: 0 }) {
        let middle = layout.coarse.place(support.start, point(0.0, 0.5)).y;
        curves.push(curve("mid-cell", middle, &basis));
    }
    Strip { path: cells().map(stretch).collect(), curves, has_trail: false }
}

/// The solutions along a line, and for LOD the decay of a corrector.
pub fn figures(settings: &Settings, run: &Run<Multiscale>) -> Result<Figures> {
    let (window, at) = (settings.problem.bounds(), settings.problem.point_at([0.0, SLICE]).y);
    let (parts, cut) = (solutions(settings), SliceLine { window, vertical: false, at });
    let fields = parts.iter().map(|part| (part.draw)(&run.method, run.last(), Point::zeros()));
    let chart = slice(run.scenario.entry(), &parts, &fields.collect::<Result<Vec<_>>>()?, &cut);
    let mut figures =
        vec![("line", Figure { title: say!("chart.line", y = decimal(at, 4)), chart, note: None })];
    if matches!(settings.kind, Kind::Lod { .. }) {
        figures.push(("decay", decay_figure(&[(say!("chart.decay.curve"), decay(&run.method))])));
    }
    Ok(figures)
}

/// For the node nearest the centre, the energy norm of Φ − φ on each ring of coarse cells, over that of φ.
/// Ring 0 is the support of φ.
pub fn decay(method: &Multiscale) -> Vec<[f64; 2]> {
    let layout = method.basis().layout;
    let node = layout.coarse.size.map(|cells| cells / 2);
    let energy = |cell, values| method.fine.operator.energy_on(cell, values);
    let (mut hat, mut rings) = (0.0, vec![0.0; layout.reach() + 1]);
    for cell in layout.refined(layout.support(node)).cells() {
        let coarse_cell = cell.map(|i| i / layout.ratio);
        let ring =
            (0..layout.reach()).find(|&ring| Block::around_node(node, 1).widened(ring).contains(coarse_cell));
        rings[ring.unwrap_or(layout.reach())] += energy(cell, corrector(method, node, cell));
        hat += energy(cell, method.basis().hat_values(node, cell));
    }
    let shares = rings.into_iter().enumerate().map(|(ring, energy)| [ring as f64, (energy / hat).sqrt()]);
    shares.filter(|point| point[1] > ROUND_OFF).collect()
}

pub fn decay_figure(curves: &[(String, Vec<[f64; 2]>)]) -> Figure {
    let series =
        curves.iter().enumerate().map(|(i, (label, points))| Series::measured(label, i, points.clone()));
    let (x, y) = (Axis::counting(text("chart.decay.x")), Axis::log(text("chart.decay.y")));
    let is_empty = !curves.is_empty() && curves.iter().all(|curve| curve.1.is_empty());
    Figure::new(text("chart.decay"), x, y, series).explained_if(is_empty, "chart.decay.none")
}
