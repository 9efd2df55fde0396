//! Where patches may lie, and how large the grids may be.

use super::settings::{DOMAIN, DomainKind, MeshKind, Settings, settings};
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

pub fn domain(settings: &Settings) -> Domain {
    match (settings.domain_kind, &settings.file) {
        (DomainKind::File, Some(file)) => match settings.joins_seams.then(|| file.joined()) {
            Some(Some(Ok(joined))) => Domain::File(joined.clone()),
            _ => Domain::File(file.clone()),
        },
        (DomainKind::LShape, _) => Domain::LShape,
        (DomainKind::UnitSquare, _) => Domain::Square(UNIT_SQUARE),
        _ => Domain::Square(DOMAIN),
    }
}

/// Whether the mesh file has parts that touch without being joined, or hanging nodes.
pub fn has_seams(settings: &Settings) -> bool {
    settings.file.as_ref().is_some_and(|file| file.has_seams())
}

fn plain_grid(settings: &Settings) -> CoarseGrid {
    CoarseGrid::plain(domain(settings), [settings.size; 2])
}

pub fn coarse_grid(settings: &Settings) -> CoarseGrid {
    let outlines = match settings.mesh {
        MeshKind::Unstructured => Some(Vec::new()),
        MeshKind::Conforming => Some(lattices(settings).iter().map(|patch| patch.rect).collect()),
        MeshKind::Structured => None,
    };
    CoarseGrid { outlines, ..plain_grid(settings) }
}

/// Whether γ has to run along the lines of the structured grid.
pub fn must_snap(settings: &Settings) -> bool {
    settings.is_multiplier() && settings.mesh == MeshKind::Structured && !settings.is_file()
}

/// The lines of the structured grid, which are the same along x and y.
#[derive(Clone, Copy)]
pub struct Lines {
    ends: [f64; 2],
    pub cells: f64,
}

impl Lines {
    pub fn of(settings: &Settings) -> Self {
        let grid = plain_grid(settings);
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

pub fn patch_text(rects: &[Rect]) -> String {
    let text = |r: &Rect| [r.x0, r.x1, r.y0, r.y1].map(number::format).join(",");
    rects.iter().map(text).collect::<Vec<_>>().join(";")
}

/// Moves the patches to coarse edges if the method needs them there.
pub fn snap(values: &mut Values) {
    let settings = settings(values);
    if must_snap(&settings) && !settings.patches.is_empty() {
        let rects = settings.patches.iter().map(|&rect| Lines::of(&settings).snapped(rect));
        values.set("patch", Value::Numbers(rects.flat_map(|r| [r.x0, r.x1, r.y0, r.y1]).collect()));
    }
}

/// Gives the keys that are not `kept` values that suit the domain.
pub fn fit_domain(values: &mut Values, kept: &[&str]) {
    let (is_free, before) = (|key: &str| !kept.contains(&key), settings(values));
    match domain(&before) {
        Domain::File(file) if is_free("H") => values.set_text("H", &format!("{:.2e}", file.spacing)),
        _ if is_free("H") => values.set("H", Value::Numbers(vec![plain_grid(&before).spacing().min(0.5)])),
        _ => {}
    }
    if is_free("mesh") && before.is_file() && before.is_multiplier() {
        values.set_text("mesh", "conforming");
    }
    if is_free("patch") {
        snap(values);
        if before.is_file() || check_patches(&settings(values)).is_err() {
            let is_unit_square = before.domain_kind == DomainKind::UnitSquare;
            values.set_text("patch", if is_unit_square { "0.375,0.625,0.375,0.625" } else { "none" });
            snap(values);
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
pub fn lattices(settings: &Settings) -> Vec<Lattice> {
    let (grid, lines) = (plain_grid(settings), Lines::of(settings));
    let (h, walls) = (grid.spacing() / settings.ratio, walls(&grid.domain));
    let lattice = |r: Rect| {
        let on_wall =
            |x: f64| walls.iter().copied().find(|wall| (wall - x).abs() < 10.0 * TOUCH).unwrap_or(x);
        let [x0, x1, y0, y1] = [r.x0, r.x1, r.y0, r.y1].map(on_wall);
        let rect = if must_snap(settings) { lines.snapped(r) } else { Rect::new(x0, x1, y0, y1) };
        let cells = match settings.cells {
            Some(cells) => cells,
            // The margin keeps round-off from deciding a tie, and so the count from changing as a patch moves.
            None => [rect.width(), rect.height()].map(|side| (side / h + 1e-6).round().min(1e8)),
        };
        // A patch over the L-shape's corner needs a cell on either side of it.
        let least = if grid.domain.notch_under(&rect).is_some() { 2.0 } else { 1.0 };
        Lattice { rect, cells: cells.map(|n| n.max(least) as usize) }
    };
    settings.patches.iter().copied().map(lattice).collect()
}

/// Roughly, the unknowns on the coarse grid and in the patches.
pub fn unknowns(settings: &Settings) -> [f64; 2] {
    let [coarse, fine] = settings.degrees.map(|degree| if degree == Degree::P2 { 4.0 } else { 1.0 });
    let cells: f64 =
        lattices(settings).iter().map(|patch| patch.cells[0] as f64 * patch.cells[1] as f64).sum();
    [(coarse * coarse_grid(settings).nodes()).round(), fine * cells]
}

pub fn check(settings: &Settings) -> Result<()> {
    match (settings.is_file(), &settings.file) {
        (true, None) => {
            return Err(Error::at("domain", say!("fault.grid.no-file")));
        }
        (false, Some(_)) => {
            return Err(Error::at("domain", say!("fault.grid.file-domain")));
        }
        (true, Some(file)) if settings.joins_seams => {
            if let Some(Err(cause)) = file.joined() {
                return Err(Error::at("seams", say!("fault.mesh.not-joined", cause)));
            }
        }
        _ => {}
    }
    let (size, grid) = (settings.size, plain_grid(settings));
    if settings.is_file() && size > 1.4 * grid.spacing() && grid.cells[0] == 1 {
        return Err(Error::at("H", say!("fault.grid.file-coarsened", most = decimal(grid.spacing(), 3))));
    }
    if size < 1e-6 * grid.domain.bounds().unit() {
        return Err(Error::at("H", say!("fault.grid.too-fine", most = MAX_UNKNOWNS)));
    }
    if !settings.is_file() && ((size / grid.spacing() - 1.0).abs() > 1e-9 || grid.cells[0] < 2) {
        let nearest = number::format_fraction(grid.spacing().min(grid.domain.bounds().width() / 2.0));
        return Err(Error::at("H", say!("fault.grid.indivisible", size = number::format(size), nearest)));
    }
    let is_free_form = settings.mesh == MeshKind::Unstructured
        || (settings.is_file() && settings.mesh == MeshKind::Structured);
    if settings.is_multiplier() && is_free_form {
        let cause = if settings.is_file() { "fault.grid.file-off-edges" } else { "fault.grid.off-edges" };
        return Err(Error::at("mesh", say!(cause)));
    }
    check_patches(settings).map_err(|cause| Error::at("patch", cause))?;
    let [coarse, fine] = unknowns(settings);
    if coarse + fine > MAX_UNKNOWNS {
        let fine_key = if settings.cells.is_none() { "ratio" } else { "cells" };
        let cause = say!("fault.grid.too-large", count = coarse + fine, most = MAX_UNKNOWNS);
        return Err(Error::at(if coarse > fine.min(MAX_UNKNOWNS) { "H" } else { fine_key }, cause));
    }
    Ok(())
}

fn check_patches(settings: &Settings) -> std::result::Result<(), String> {
    let (rects, grid) = (&settings.patches, plain_grid(settings));
    // A grid that follows the patches needs room for well-shaped triangles in every gap.
    let follows = settings.mesh == MeshKind::Conforming;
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
            return Err(if settings.is_file() {
                say!("fault.patch.outside-file", patch)
            } else {
                say!("fault.patch.outside", patch, bounds = patch_text(&[grid.domain.bounds()]))
            });
        }
        let nearest = Lines::of(settings).snapped(*rect);
        if must_snap(settings)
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
