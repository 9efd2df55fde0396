//! Where patches may lie, and how large the grids may be.

use super::{DOMAIN, degrees, is_multiplier};
use crate::fem::Degree;
use crate::lab::scenario::{Scenario, Value, number};
use crate::mesh::{Lattice, Rect, TOUCH};
use crate::methods::MAX_UNKNOWNS;
use crate::{Error, Result};

/// The shortest side of a patch, and the narrowest gap between two.
const SMALLEST: f64 = 1e-4;

/// Coarse cells along a side of Ω.
pub fn coarse_cells(scenario: &Scenario) -> usize {
    (DOMAIN.width() / scenario.number("H")).round() as usize
}

/// Whether γ has to run along the lines of the structured grid.
pub fn must_snap(scenario: &Scenario) -> bool {
    is_multiplier(scenario) && scenario.word("mesh") == "structured"
}

/// The coordinate of the grid line with this number, as the nearest number to a fraction.
pub fn line(index: f64, cells: usize) -> f64 {
    (2.0 * index - cells as f64) / cells as f64
}

/// The inverse of [`line`].
pub fn line_number(x: f64, cells: usize) -> f64 {
    (x + 1.0) * cells as f64 / 2.0
}

pub fn rects(scenario: &Scenario) -> Vec<Rect> {
    scenario.numbers("patch").chunks(4).map(|r| Rect::new(r[0], r[1], r[2], r[3])).collect()
}

pub fn patch_text(rects: &[Rect]) -> String {
    let text = |r: &Rect| [r.x0, r.x1, r.y0, r.y1].map(number::format).join(",");
    rects.iter().map(text).collect::<Vec<_>>().join(";")
}

/// The nearest patch on grid lines that is at least one cell wide. One that is inside out stays so.
fn snapped(rect: Rect, cells: usize) -> Rect {
    let span = |low: f64, high: f64| {
        if high <= low {
            return [low, high];
        }
        // Ties go outwards, so that a symmetric patch stays symmetric.
        let (first, last) =
            ((line_number(low, cells) - 1e-9).round(), (line_number(high, cells) + 1e-9).round());
        let first = if first < last { first } else { line_number((low + high) / 2.0, cells).floor() };
        [first, last.max(first + 1.0)].map(|index| line(index, cells))
    };
    let ([x0, x1], [y0, y1]) = (span(rect.x0, rect.x1), span(rect.y0, rect.y1));
    Rect::new(x0, x1, y0, y1)
}

/// Moves the patches to coarse edges if the method needs them there.
pub fn snap(scenario: &mut Scenario) {
    if must_snap(scenario) {
        let rects = rects(scenario).into_iter().map(|rect| snapped(rect, coarse_cells(scenario)));
        let numbers = rects.flat_map(|r| [r.x0, r.x1, r.y0, r.y1]).collect();
        scenario.set("patch", Value::Numbers(numbers));
    }
}

/// The fine grids. A side that was typed to nine places of the line it needs is put exactly on it.
pub fn lattices(scenario: &Scenario) -> Vec<Lattice> {
    let coarse = coarse_cells(scenario);
    let h = DOMAIN.width() / coarse as f64 / scenario.number("ratio");
    let lattice = |r: Rect| {
        let on_boundary = |x: f64| if 1.0 - x.abs() < 10.0 * TOUCH { x.signum() } else { x };
        let [x0, x1, y0, y1] = [r.x0, r.x1, r.y0, r.y1].map(on_boundary);
        let rect = if must_snap(scenario) { snapped(r, coarse) } else { Rect::new(x0, x1, y0, y1) };
        let cells = match *scenario.numbers("cells") {
            [nx, ny] => [nx, ny],
            // The margin keeps round-off from deciding a tie, and so the count from changing as a patch moves.
            _ => [rect.width(), rect.height()].map(|side| (side / h + 1e-6).round().max(1.0)),
        };
        Lattice { rect, cells: cells.map(|n| n as usize) }
    };
    rects(scenario).into_iter().map(lattice).collect()
}

/// The unknowns on the coarse grid (roughly, if it is unstructured) and in the patches.
pub fn unknowns(scenario: &Scenario) -> [f64; 2] {
    let inner = |cells: usize, degree| cells as f64 * if degree == Degree::P2 { 2.0 } else { 1.0 } - 1.0;
    let [coarse, fine] = degrees(scenario);
    let density = if scenario.word("mesh") == "structured" { 1.0 } else { 2.0 / 3f64.sqrt() };
    let in_patches =
        lattices(scenario).into_iter().map(|patch| inner(patch.cells[0], fine) * inner(patch.cells[1], fine));
    [(density * inner(coarse_cells(scenario), coarse).powi(2)).round(), in_patches.sum()]
}

pub fn check(scenario: &Scenario) -> Result<()> {
    let (size, cells) = (scenario.number("H"), coarse_cells(scenario));
    if (size * cells as f64 - DOMAIN.width()).abs() > 1e-9 {
        let nearest = number::format_fraction(DOMAIN.width() / cells as f64);
        let cause = format!("{} does not divide the side of Ω = (−1, 1)²", number::format(size));
        return Err(Error::at("H", format!("{cause}; use 2/n for a whole number n, such as {nearest}")));
    }
    if is_multiplier(scenario) && scenario.word("mesh") == "unstructured" {
        return Err(Error::at(
            "mesh",
            "the multiplier method needs γ on coarse edges; use structured or conforming",
        ));
    }
    check_patches(scenario).map_err(|cause| Error::at("patch", cause))?;
    let [coarse, fine] = unknowns(scenario);
    if coarse + fine > MAX_UNKNOWNS {
        let fine_key = if scenario.numbers("cells").is_empty() { "ratio" } else { "cells" };
        let cause = format!("these grids have {} unknowns; use at most {MAX_UNKNOWNS}", coarse + fine);
        return Err(Error::at(if coarse > fine { "H" } else { fine_key }, cause));
    }
    Ok(())
}

fn check_patches(scenario: &Scenario) -> std::result::Result<(), String> {
    let (rects, cells) = (rects(scenario), coarse_cells(scenario));
    // A grid that follows the patches needs room for well-shaped triangles in every gap.
    let follows = scenario.word("mesh") == "conforming";
    let least = if follows { SMALLEST.max(scenario.number("H") / 50.0) } else { SMALLEST };
    let least_text = crate::plot::text::decimal(least, 2);
    for (i, rect) in rects.iter().enumerate() {
        let text = patch_text(&[*rect]);
        if rect.width() <= 0.0 || rect.height() <= 0.0 {
            return Err(format!("{text} is empty; use x0,x1,y0,y1 with x0 < x1 and y0 < y1"));
        }
        if rect.width().min(rect.height()) < least * (1.0 - 1e-9) {
            return Err(format!("{text} is too thin; use sides of at least {least_text}"));
        }
        let nearest = snapped(*rect, cells);
        if must_snap(scenario)
            && rect.corners().iter().zip(nearest.corners()).any(|(p, q)| (p - q).amax() > 1e-9)
        {
            return Err(format!(
                "{text} does not lie on coarse edges, as the multiplier method needs; use {} or mesh=conforming",
                patch_text(&[nearest])
            ));
        }
        let gaps = [rect.x0, rect.x1, rect.y0, rect.y1].map(|x| 1.0 - x.abs());
        if follows && gaps.iter().any(|&gap| gap >= 10.0 * TOUCH && gap < least) {
            return Err(format!(
                "{text} almost touches ∂Ω; with mesh=conforming, touch it or keep {least_text} away"
            ));
        }
        if let Some(j) = rects[..i].iter().position(|other| other.grown(least).overlaps(rect)) {
            return Err(format!(
                "patches {} and {} overlap or touch; keep them at least {least_text} apart",
                j + 1,
                i + 1
            ));
        }
    }
    Ok(())
}
