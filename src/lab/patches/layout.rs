//! Where patches may lie, and how large the grids may be.

use super::{degrees, is_multiplier};
use crate::fem::Degree;
use crate::fem::quads::UNIT_SQUARE;
use crate::lab::scenario::{Value, Values, number};
use crate::mesh::{CoarseGrid, Domain, Lattice, Rect, TOUCH};
use crate::methods::MAX_UNKNOWNS;
use crate::plot::text::decimal;
use crate::words::say;
use crate::{Error, Result};

/// The shortest side of a patch, and the narrowest gap between two. It is 10⁻⁴ unless a mesh is very small or large.
fn smallest(domain: &Domain) -> f64 {
    let width = 2.0 * domain.bounds().unit();
    1e-4 * width / width.clamp(1.0, 2000.0)
}

pub fn domain(scenario: &Values) -> Domain {
    match (scenario.word("domain"), scenario.value("meshFile")) {
        ("file", Some(Value::Mesh(file))) => {
            match (scenario.word("seams") == "joined").then(|| file.joined()) {
                Some(Some(Ok(joined))) => Domain::File(joined.clone()),
                _ => Domain::File(file.clone()),
            }
        }
        ("l-shape", _) => Domain::LShape,
        ("unit-square", _) => Domain::Square(UNIT_SQUARE),
        _ => Domain::Square(super::DOMAIN),
    }
}

/// Whether the mesh file has parts that touch without being joined, or hanging nodes.
pub fn has_seams(scenario: &Values) -> bool {
    matches!(scenario.value("meshFile"), Some(Value::Mesh(file)) if file.has_seams())
}

pub fn is_file(scenario: &Values) -> bool {
    scenario.word("domain") == "file"
}

fn plain_grid(scenario: &Values) -> CoarseGrid {
    CoarseGrid::plain(domain(scenario), [scenario.number("H"); 2])
}

pub fn coarse_grid(scenario: &Values) -> CoarseGrid {
    let outlines = match scenario.word("mesh") {
        "unstructured" => Some(Vec::new()),
        "conforming" => Some(lattices(scenario).iter().map(|patch| patch.rect).collect()),
        _ => None,
    };
    CoarseGrid { outlines, ..plain_grid(scenario) }
}

/// Whether γ has to run along the lines of the structured grid.
pub fn must_snap(scenario: &Values) -> bool {
    is_multiplier(scenario) && scenario.word("mesh") == "structured" && !is_file(scenario)
}

/// The lines of the structured grid, which are the same along x and y.
#[derive(Clone, Copy)]
pub struct Lines {
    ends: [f64; 2],
    pub cells: f64,
}

impl Lines {
    pub fn of(scenario: &Values) -> Self {
        let grid = plain_grid(scenario);
        Self { ends: [grid.domain.bounds().x0, grid.domain.bounds().x1], cells: grid.cells[0] as f64 }
    }

    /// The coordinate of the line with this number, as the nearest number to a fraction.
    pub fn at(self, index: f64) -> f64 {
        (self.ends[0] * (self.cells - index) + self.ends[1] * index) / self.cells
    }

    /// The inverse of [`at`](Self::at).
    pub fn number(self, x: f64) -> f64 {
        (x - self.ends[0]) / (self.ends[1] - self.ends[0]) * self.cells
    }

    /// The nearest patch on grid lines that is at least one cell wide. One that is inside out stays so.
    fn snapped(self, rect: Rect) -> Rect {
        let span = |low: f64, high: f64| {
            if high <= low {
                return [low, high];
            }
            // Ties go outwards, so that a symmetric patch stays symmetric.
            let (first, last) = ((self.number(low) - 1e-9).round(), (self.number(high) + 1e-9).round());
            let first = if first < last { first } else { self.number((low + high) / 2.0).floor() };
            [first, last.max(first + 1.0)].map(|index| self.at(index))
        };
        let ([x0, x1], [y0, y1]) = (span(rect.x0, rect.x1), span(rect.y0, rect.y1));
        Rect::new(x0, x1, y0, y1)
    }
}

pub fn rects(scenario: &Values) -> Vec<Rect> {
    scenario.numbers("patch").chunks(4).map(|r| Rect::new(r[0], r[1], r[2], r[3])).collect()
}

pub fn patch_text(rects: &[Rect]) -> String {
    let text = |r: &Rect| [r.x0, r.x1, r.y0, r.y1].map(number::format).join(",");
    rects.iter().map(text).collect::<Vec<_>>().join(";")
}

/// Moves the patches to coarse edges if the method needs them there.
pub fn snap(scenario: &mut Values) {
    if must_snap(scenario) && !rects(scenario).is_empty() {
        let rects = rects(scenario).into_iter().map(|rect| Lines::of(scenario).snapped(rect));
        scenario.set("patch", Value::Numbers(rects.flat_map(|r| [r.x0, r.x1, r.y0, r.y1]).collect()));
    }
}

/// Gives the keys that are not `kept` values that suit the domain.
pub fn fit_domain(scenario: &mut Values, kept: &[&str]) {
    let is_free = |key: &str| !kept.contains(&key);
    match domain(scenario) {
        Domain::File(file) if is_free("H") => scenario.set_text("H", &format!("{:.2e}", file.spacing)),
        _ if is_free("H") => scenario.set("H", Value::Numbers(vec![plain_grid(scenario).spacing().min(0.5)])),
        _ => {}
    }
    if is_free("mesh") && is_file(scenario) && is_multiplier(scenario) {
        scenario.set_text("mesh", "conforming");
    }
    if is_free("patch") {
        snap(scenario);
        if is_file(scenario) || check_patches(scenario).is_err() {
            scenario.set_text(
                "patch",
                if scenario.word("domain") == "unit-square" { "0.375,0.625,0.375,0.625" } else { "none" },
            );
            snap(scenario);
        }
    }
}

/// The coordinates at which sides of a built-in domain lie.
fn walls(domain: &Domain) -> Vec<f64> {
    let Rect { x0, x1, .. } = domain.bounds();
    if matches!(domain, Domain::File(_)) {
        Vec::new()
    } else {
        [x0, x1].into_iter().chain(domain.notch().map(|notch| notch.x1)).collect()
    }
}

/// The fine grids. A side that was typed to nine places of the line it needs is put exactly on it.
pub fn lattices(scenario: &Values) -> Vec<Lattice> {
    let (grid, lines) = (plain_grid(scenario), Lines::of(scenario));
    let (h, walls) = (grid.spacing() / scenario.number("ratio"), walls(&grid.domain));
    let lattice = |r: Rect| {
        let on_wall =
            |x: f64| walls.iter().copied().find(|wall| (wall - x).abs() < 10.0 * TOUCH).unwrap_or(x);
        let [x0, x1, y0, y1] = [r.x0, r.x1, r.y0, r.y1].map(on_wall);
        let rect = if must_snap(scenario) { lines.snapped(r) } else { Rect::new(x0, x1, y0, y1) };
        let cells = match *scenario.numbers("cells") {
            [nx, ny] => [nx, ny],
            // The margin keeps round-off from deciding a tie, and so the count from changing as a patch moves.
            _ => [rect.width(), rect.height()].map(|side| (side / h + 1e-6).round().min(1e8)),
        };
        // A patch over the L-shape's corner needs a cell on either side of it.
        let least = if grid.domain.notch_under(&rect).is_some() { 2.0 } else { 1.0 };
        Lattice { rect, cells: cells.map(|n| n.max(least) as usize) }
    };
    rects(scenario).into_iter().map(lattice).collect()
}

/// Roughly, the unknowns on the coarse grid and in the patches.
pub fn unknowns(scenario: &Values) -> [f64; 2] {
    let [coarse, fine] = degrees(scenario).map(|degree| if degree == Degree::P2 { 4.0 } else { 1.0 });
    let cells: f64 =
        lattices(scenario).iter().map(|patch| patch.cells[0] as f64 * patch.cells[1] as f64).sum();
    [(coarse * coarse_grid(scenario).nodes()).round(), fine * cells]
}

pub fn check(scenario: &Values) -> Result<()> {
    match (is_file(scenario), scenario.value("meshFile")) {
        (true, Some(Value::Word(_))) => {
            return Err(Error::at("domain", say!("fault.grid.no-file")));
        }
        (false, Some(Value::Mesh(_))) => {
            return Err(Error::at("domain", say!("fault.grid.file-domain")));
        }
        (true, Some(Value::Mesh(file))) if scenario.word("seams") == "joined" => {
            if let Some(Err(cause)) = file.joined() {
                return Err(Error::at("seams", say!("fault.mesh.not-joined", cause)));
            }
        }
        _ => {}
    }
    let (size, grid) = (scenario.number("H"), plain_grid(scenario));
    if is_file(scenario) && size > 1.4 * grid.spacing() && grid.cells[0] == 1 {
        return Err(Error::at("H", say!("fault.grid.file-coarsened", most = decimal(grid.spacing(), 3))));
    }
    if size < 1e-6 * grid.domain.bounds().unit() {
        return Err(Error::at("H", say!("fault.grid.too-fine", most = MAX_UNKNOWNS)));
    }
    if !is_file(scenario) && ((size / grid.spacing() - 1.0).abs() > 1e-9 || grid.cells[0] < 2) {
        let nearest = number::format_fraction(grid.spacing().min(grid.domain.bounds().width() / 2.0));
        return Err(Error::at("H", say!("fault.grid.indivisible", size = number::format(size), nearest)));
    }
    let is_free_form = scenario.word("mesh") == "unstructured"
        || (is_file(scenario) && scenario.word("mesh") == "structured");
    if is_multiplier(scenario) && is_free_form {
        let cause = if is_file(scenario) { "fault.grid.file-off-edges" } else { "fault.grid.off-edges" };
        return Err(Error::at("mesh", say!(cause)));
    }
    check_patches(scenario).map_err(|cause| Error::at("patch", cause))?;
    let [coarse, fine] = unknowns(scenario);
    if coarse + fine > MAX_UNKNOWNS {
        let fine_key = if scenario.numbers("cells").is_empty() { "ratio" } else { "cells" };
        let cause = say!("fault.grid.too-large", count = coarse + fine, most = MAX_UNKNOWNS);
        return Err(Error::at(if coarse > fine.min(MAX_UNKNOWNS) { "H" } else { fine_key }, cause));
    }
    Ok(())
}

fn check_patches(scenario: &Values) -> std::result::Result<(), String> {
    let (rects, grid) = (rects(scenario), plain_grid(scenario));
    // A grid that follows the patches needs room for well-shaped triangles in every gap.
    let follows = scenario.word("mesh") == "conforming";
    let least = smallest(&grid.domain).max(if follows { grid.spacing() / 50.0 } else { 0.0 });
    let (least_text, walls) = (decimal(least, 2), walls(&grid.domain));
    for (i, rect) in rects.iter().enumerate() {
        let patch = patch_text(&[*rect]);
        if rect.width() <= 0.0 || rect.height() <= 0.0 {
            return Err(say!("fault.patch.empty", patch));
        }
        if rect.width().min(rect.height()) < least * (1.0 - 1e-9) {
            return Err(say!("fault.patch.thin", patch, least = least_text));
        }
        let is_inside = match &grid.domain {
            Domain::File(file) => {
                let room = rect.grown(if follows { least } else { -grid.domain.touch() });
                grid.domain.contains(rect.centre())
                    && file.boundary.iter().all(|&edge| room.cut(edge).is_none())
            }
            other => {
                let is_within = |outer: Rect| rect.corners().iter().all(|&p| outer.contains(p));
                is_within(other.bounds()) && !other.notch().is_some_and(|notch| is_within(notch.grown(least)))
            }
        };
        if !is_inside {
            return Err(if is_file(scenario) {
                say!("fault.patch.outside-file", patch)
            } else {
                say!("fault.patch.outside", patch, bounds = patch_text(&[grid.domain.bounds()]))
            });
        }
        let nearest = Lines::of(scenario).snapped(*rect);
        if must_snap(scenario)
            && rect.corners().iter().zip(nearest.corners()).any(|(p, q)| (p - q).amax() > 1e-9)
        {
            let nearest = patch_text(&[nearest]);
            return Err(say!("fault.patch.off-edges", patch, nearest));
        }
        let mut gaps = [rect.x0, rect.x1, rect.y0, rect.y1]
            .into_iter()
            .flat_map(|x| walls.iter().map(move |wall| (wall - x).abs()));
        let is_fitted = follows || grid.domain.notch_under(rect).is_some();
        if is_fitted && gaps.any(|gap| gap >= 10.0 * TOUCH && gap < least) {
            return Err(say!("fault.patch.near-wall", patch, least = least_text));
        }
        if let Some(j) = rects[..i].iter().position(|other| other.grown(least).overlaps(rect)) {
            return Err(say!("fault.patch.overlap", first = j + 1, second = i + 1, least = least_text));
        }
    }
    Ok(())
}
