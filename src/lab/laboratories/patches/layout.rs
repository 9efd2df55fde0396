//! Where patches may lie, and how large the grids may be.

use super::settings::{MeshKind, Settings, settings};
use crate::fem::Degree;
use crate::lab::prelude::*;
use crate::lab::problems::domain::DomainKind;
use crate::mesh::{CoarseGrid, Domain, Frame, GEOMETRIC_TOLERANCE, Patch, ancestors, parents};
use crate::methods::MAX_UNKNOWNS;

/// The shortest side of a patch, and the narrowest gap between two. It is 10⁻⁴ unless a mesh is very small or large.
fn smallest(domain: &Domain) -> f64 {
    let width = 2.0 * domain.bounds().unit();
    1e-4 * width / width.clamp(1.0, 2000.0)
}

fn plain_grid(settings: &Settings) -> CoarseGrid {
    CoarseGrid::plain(settings.domain.shape(), [settings.size; 2])
}

pub fn coarse_grid(settings: &Settings) -> CoarseGrid {
    let outlines = match settings.mesh {
        MeshKind::Unstructured => Some(Vec::new()),
        MeshKind::Conforming => {
            Some(patches(settings).iter().filter(|patch| patch.level == 1).map(|patch| patch.frame).collect())
        }
        MeshKind::Structured => None,
    };
    let grid = plain_grid(settings);
    CoarseGrid { outlines, free: settings.domain.free_sides(), ..grid }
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
    match before.domain.shape() {
        Domain::File(file) if is_free("H") => values.set_text("H", &format!("{:.2e}", file.spacing)),
        _ if is_free("H") => values.set_number("H", plain_grid(&before).spacing().min(0.5)),
        _ => {}
    }
    if is_free("mesh") && before.is_file() && before.is_multiplier() {
        values.set_text("mesh", "conforming");
    }
    if is_free("patch") {
        snap(values);
        // If only an angle is at fault, the user should hear of it.
        let mut upright = values.clone();
        upright.reset("angle");
        if before.is_file() || check_patches(&settings(&upright)).is_err() {
            let is_unit_square = before.domain.kind == DomainKind::UnitSquare;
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

/// The patches' outlines. A side that was typed to nine places of the line it needs is put exactly on it.
fn frames(settings: &Settings) -> Vec<Frame> {
    let (lines, walls) = (Lines::of(settings), walls(&settings.domain.shape()));
    let frame = |(i, &r): (usize, &Rect)| {
        let on_wall = |x: f64| {
            walls.iter().copied().find(|wall| (wall - x).abs() < 10.0 * GEOMETRIC_TOLERANCE).unwrap_or(x)
        };
        let [x0, x1, y0, y1] = [r.x0, r.x1, r.y0, r.y1].map(on_wall);
        Some(Frame::new(r, settings.angle(i))).filter(|frame| !frame.is_upright()).unwrap_or(Frame::upright(
            if must_snap(settings) { lines.snapped(r) } else { Rect::new(x0, x1, y0, y1) },
        ))
    };
    settings.patches.iter().enumerate().map(frame).collect()
}

/// The fine grids. The cells of a patch are `ratio` times smaller than those of its parent.
pub fn patches(settings: &Settings) -> Vec<Patch> {
    let (grid, frames) = (plain_grid(settings), frames(settings));
    let parents = parents(&frames, grid.domain.tolerance());
    let patch = |(i, frame)| Patch {
        frame,
        cells: [1; 2],
        parent: parents[i],
        level: 1 + ancestors(&parents, i).count(),
    };
    let mut patches: Vec<Patch> = frames.into_iter().enumerate().map(patch).collect();
    for (level, i) in (1..=parents.len()).flat_map(|level| (0..parents.len()).map(move |i| (level, i))) {
        let Patch { frame: frame @ Frame { rect, .. }, parent, .. } = patches[i];
        if patches[i].level != level {
            continue;
        }
        let outer = parent.map_or([grid.spacing(); 2], |parent| patches[parent].spacing());
        // The margin keeps round-off from deciding a tie, and so the count from changing as a patch moves.
        let count = |axis: usize| {
            ([rect.width(), rect.height()][axis] / (outer[axis] / settings.ratio) + 1e-6).round().min(1e8)
        };
        // A patch over the L-shape's corner needs a cell on either side of it.
        let least = if frame.is_upright() && grid.domain.notch_under(&rect).is_some() { 2.0 } else { 1.0 };
        patches[i].cells = settings.cells.unwrap_or([0, 1].map(count)).map(|n| n.max(least) as usize);
    }
    patches
}

pub fn is_nested(settings: &Settings) -> bool {
    settings.patches.len() > 1 && patches(settings).iter().any(|patch| patch.parent.is_some())
}

pub fn is_turned(settings: &Settings) -> bool {
    frames(settings).iter().any(|frame| !frame.is_upright())
}

/// The level of the innermost patch, which is 0 without a patch.
pub fn depth(patches: &[Patch]) -> usize {
    patches.iter().map(|patch| patch.level).max().unwrap_or(0)
}

/// Roughly, the unknowns on the coarse grid and in the patches.
pub fn unknowns(settings: &Settings) -> [f64; 2] {
    let [coarse, fine] = settings.degrees.map(|degree| if degree == Degree::P2 { 4.0 } else { 1.0 });
    let cells: f64 =
        patches(settings).iter().map(|patch| patch.cells[0] as f64 * patch.cells[1] as f64).sum();
    [(coarse * coarse_grid(settings).nodes()).round(), fine * cells]
}

pub fn check(settings: &Settings) -> Result<()> {
    settings.domain.check()?;
    let (size, grid) = (settings.size, plain_grid(settings));
    let is_coarsened = settings.is_file() && size > 1.4 * grid.spacing() && grid.cells[0] == 1;
    require!(!is_coarsened, "H", "fault.grid.file-coarsened", most = decimal(grid.spacing(), 3));
    require!(
        size >= 1e-6 * grid.domain.bounds().unit(),
        "H",
        "fault.grid.too-fine",
        most = grouped(MAX_UNKNOWNS)
    );
    let divides = settings.is_file() || ((size / grid.spacing() - 1.0).abs() <= 1e-9 && grid.cells[0] >= 2);
    let nearest = || number::format_fraction(grid.spacing().min(grid.domain.bounds().width() / 2.0));
    require!(divides, "H", "fault.grid.indivisible", size = number::format(size), nearest = nearest());
    let has_edges_along_patches = settings.mesh == MeshKind::Conforming || must_snap(settings);
    let cause = if settings.is_file() { "fault.grid.file-off-edges" } else { "fault.grid.off-edges" };
    require!(has_edges_along_patches || !settings.is_multiplier(), "mesh", cause);
    check_patches(settings)?;
    let [coarse, fine] = unknowns(settings);
    if coarse + fine > MAX_UNKNOWNS {
        let fine_key = if settings.cells.is_none() { "ratio" } else { "cells" };
        let cause =
            say!("fault.grid.too-large", count = grouped(coarse + fine), most = grouped(MAX_UNKNOWNS));
        return Err(Error::at(if coarse > fine.min(MAX_UNKNOWNS) { "H" } else { fine_key }, cause));
    }
    Ok(())
}

/// Whether a patch lies in Ω, by `margin` if it is turned or Ω is a file's. An upright one may reach into the L-shape's notch.
fn is_inside(domain: &Domain, frame: &Frame, margin: f64, least: f64) -> bool {
    let is_within = |outer: Rect| frame.corners().iter().all(|&p| outer.contains(p));
    match domain {
        Domain::File(file) => {
            let cuts = |edge: &[_; 2]| frame.rect.grown(margin).cut(edge.map(|p| frame.local(p))).is_some();
            domain.contains(frame.rect.centre()) && !file.outline.edges.iter().any(cuts)
        }
        _ if frame.is_upright() => {
            is_within(domain.bounds()) && !domain.notch().is_some_and(|notch| is_within(notch.grown(least)))
        }
        _ => {
            let clears = |notch| frame.is_apart_from(&Frame::upright(notch), margin);
            is_within(domain.bounds().grown(-margin.max(-domain.bounds().round_off())))
                && domain.notch().is_none_or(clears)
        }
    }
}

/// Whether an upright patch would lie in Ω, on a grid that does not follow it.
pub fn has_room(settings: &Settings, rect: &Rect) -> bool {
    let domain = settings.domain.shape();
    is_inside(&domain, &Frame::upright(*rect), -domain.tolerance(), smallest(&domain))
}

fn check_patches(settings: &Settings) -> Result<()> {
    require!(!(settings.is_multiplier() && is_turned(settings)), "angle", "fault.patch.cannot-turn");
    let (grid, frames) = (plain_grid(settings), frames(settings));
    let (parents, walls) = (parents(&frames, grid.domain.tolerance()), walls(&grid.domain));
    for (i, (rect, frame)) in settings.patches.iter().zip(&frames).enumerate() {
        // A grid that follows the patches needs room for well-shaped triangles in every gap.
        let follows = settings.mesh == MeshKind::Conforming && parents[i].is_none();
        let gap =
            |follows: bool| smallest(&grid.domain).max(if follows { grid.spacing() / 50.0 } else { 0.0 });
        let (least, patch) = (gap(follows), rects_as_text(&[*rect]));
        let (shortest, width) = (rect.width().min(rect.height()), || decimal(least, 2));
        require!(shortest > 0.0, "patch", "fault.patch.empty", patch, least = width());
        require!(shortest >= least * (1.0 - 1e-9), "patch", "fault.patch.thin", patch, least = width());
        let given = if frame.is_upright() { &Frame::upright(*rect) } else { frame };
        let margin = if follows { least } else { -grid.domain.tolerance() };
        let outside = match (settings.is_file(), frame.is_upright()) {
            (_, false) => "fault.patch.turned-outside",
            (true, _) => "fault.patch.outside-file",
            _ => "fault.patch.outside",
        };
        let bounds = || rects_as_text(&[grid.domain.bounds()]);
        require!(
            is_inside(&grid.domain, given, margin, least),
            "patch",
            outside,
            patch,
            bounds = bounds(),
            least = width()
        );
        let has_moved = rect.corners().iter().zip(frame.corners()).any(|(p, q)| (p - q).amax() > 1e-9);
        let nearest = || rects_as_text(&[frame.rect]);
        require!(
            !(must_snap(settings) && has_moved),
            "patch",
            "fault.patch.off-edges",
            patch,
            nearest = nearest()
        );
        let mut gaps = [rect.x0, rect.x1, rect.y0, rect.y1]
            .into_iter()
            .flat_map(|x| walls.iter().map(move |wall| (wall - x).abs()));
        let is_fitted = frame.is_upright() && (follows || grid.domain.notch_under(rect).is_some());
        let is_near_wall = is_fitted && gaps.any(|gap| gap >= 10.0 * GEOMETRIC_TOLERANCE && gap < least);
        require!(!is_near_wall, "patch", "fault.patch.near-wall", patch, least = width());
        for j in 0..i {
            let is_related = ancestors(&parents, i).any(|k| k == j) || ancestors(&parents, j).any(|k| k == i);
            let least = gap(follows && parents[j].is_none());
            let id = match (is_related, settings.is_multiplier()) {
                (true, true) => "fault.patch.cannot-nest",
                (true, false) => continue,
                _ if frames[j].is_apart_from(frame, least) => continue,
                (false, true) => "fault.patch.overlap",
                (false, false) => "fault.patch.crossing",
            };
            let cause = say!(id, first = j + 1, second = i + 1, least = decimal(least, 2));
            return Err(Error::at("patch", cause));
        }
    }
    Ok(())
}
