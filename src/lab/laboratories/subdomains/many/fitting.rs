//! How the grid, the subdomains and their overlap give way to each other, and which of them are refused.

use super::settings::{LayoutName, MAX_PARTS, Settings, settings};
use crate::lab::laboratories::subdomains::grid::GridProblem;
use crate::lab::prelude::*;
use crate::lab::problems::domain::DomainKind;
use crate::lab::problems::stated::StatedProblem;
use crate::mesh::Domain;
use crate::methods::subdomains::many::{CoarseSpace, Layout};

/// The cells along a side of the largest square grid. No grid has more cells than that square.
const MAX_CELLS: usize = 512;
const MAX_BOXES: usize = 1024;
/// The number of boxes at which a choice of boxes for a rectangle aims.
const USUAL_BOXES: f64 = 16.0;

/// Fits the keys that a link has not `given`.
pub fn adapt(values: &mut Values, given: &[&str]) {
    StatedProblem::adapt(values, given);
    if !given.contains(&"layout") {
        choose_layout(values);
    }
    imply_layout(values, given);
    if !given.contains(&"centres") {
        move_centres(values, UNIT_SQUARE);
    }
    fit(values, given, true);
}

pub fn follow_edit(values: &mut Values, previous: &Values, edited: &[&str]) {
    StatedProblem::follow_edit(values, edited);
    let (before, now) = (StatedProblem::read(previous), StatedProblem::read(values));
    let (was_edited, has_new_domain) =
        (|key: &str| edited.contains(&key), before.domain.shape() != now.domain.shape());
    let name = |values: &Values| values.optional_choice::<LayoutName>("layout");
    if has_new_domain && !was_edited("h") && before.domain.is_file() {
        values.reset("h");
    }
    let has_lost_parts = name(values) == Some(LayoutName::File) && settings(values).layout().count() < 2;
    if has_new_domain && !was_edited("layout") && (name(values).is_none() || has_lost_parts) {
        values.reset("layout");
        choose_layout(values);
    }
    imply_layout(values, edited);
    if name(values) != Some(LayoutName::Centres) {
        values.reset("centres");
    } else if !was_edited("centres") {
        move_centres(
            values,
            if name(previous) == name(values) { before.factors.bounds } else { UNIT_SQUARE },
        );
    }
    let has_new_factors = now.factors.table != before.factors.table || now.medium != before.medium;
    fit(values, edited, has_new_domain || (has_new_factors && !now.domain.is_file()));
}

/// Whoever gives `centres` or `parts` need not name the layout too.
fn imply_layout(values: &mut Values, given: &[&str]) {
    let implied =
        [("centres", "centres"), ("parts", "auto")].into_iter().find(|(key, _)| given.contains(key));
    if let Some((_, word)) = implied.filter(|_| !given.contains(&"layout")) {
        values.set_text("layout", word);
    }
}

/// Gives a mesh file an automatic partition, and leaves the boxes of a rectangle to be counted.
fn choose_layout(values: &mut Values) {
    match StatedProblem::read(values).domain.kind {
        DomainKind::File => values.set_text("layout", "auto"),
        DomainKind::Rectangle => values.set_text("layout", "boxes"),
        _ => {}
    }
}

/// Moves the centres from the bounding box `from` to the same places in that of Ω.
fn move_centres(values: &mut Values, from: Rect) {
    let settings = settings(values);
    let (Layout::Centres(centres), to) = (settings.layout(), settings.problem.stated.factors.bounds) else {
        return;
    };
    // Four digits of the domain's size keep the link short.
    let scale = 10f64.powi(4 - to.unit().log10().ceil() as i32);
    let moved = |p: &Point| {
        let [s, t] = [(p.x - from.x0) / from.width(), (p.y - from.y0) / from.height()];
        [to.x0 + s * to.width(), to.y0 + t * to.height()].map(|x| (x * scale).round() / scale + 0.0)
    };
    if from != to {
        values.set("centres", Value::Numbers(centres.iter().flat_map(moved).collect()));
    }
}

/// Fits the keys that are not `kept`. `is_new` says that the grid has yet to be chosen for this domain and coefficient.
fn fit(values: &mut Values, kept: &[&str], is_new: bool) {
    let is_free = |key: &str| !kept.contains(&key);
    let fit_grid = |values: &mut Values| {
        let now @ Settings { problem, .. } = &settings(values);
        match problem.stated.domain.shape() {
            _ if !is_free("h") => {}
            Domain::File(file) if is_new => values.set_text("h", &format!("{:.2e}", file.spacing)),
            Domain::File(_) => {}
            _ => {
                let resolving = is_new || problem.resolves_factors(problem.spacing());
                if let Some(cells) = fitting_cells(now, problem.cells, resolving) {
                    values.set_number("h", 1.0 / cells as f64);
                }
            }
        }
    };
    if values.optional_choice("layout") == Some(LayoutName::Boxes) {
        fit_grid(values);
        let counts = suitable_boxes(&settings(values).problem);
        values.set("layout", Value::Numbers(counts.map(|count| count as f64).into()));
    }
    fit_grid(values);
    let now = settings(values);
    if is_free("overlap") {
        let least = usize::from(now.is_geneo());
        values.set_number("overlap", now.overlap.min(now.most_overlap().max(1)).max(least) as f64);
    }
    let lacks_boxes = now.coarse == Some(CoarseSpace::Grid) && now.boxes().is_none();
    if is_free("coarse") && (lacks_boxes || (now.is_geneo() && settings(values).overlap == 0)) {
        values.set_text("coarse", "nicolaides");
    }
}

/// Columns and rows of about [`USUAL_BOXES`] boxes that are nearly square and, if possible, equal in their cells.
fn suitable_boxes(problem: &GridProblem) -> [usize; 2] {
    let (bounds, cells) = (problem.stated.factors.bounds, problem.counts_with(problem.cells).map(f64::round));
    let is_structured = !problem.stated.domain.is_file();
    let penalty = |counts: &[usize; 2]| {
        let [columns, rows] = counts.map(|count| count as f64);
        let is_uneven = is_structured && (cells[0] % columns != 0.0 || cells[1] % rows != 0.0);
        let aspect = bounds.width() / columns / (bounds.height() / rows);
        2.0 * aspect.ln().abs() + (columns * rows / USUAL_BOXES).ln().abs() + f64::from(is_uneven)
    };
    let has_room = |&[columns, rows]: &[usize; 2]| {
        columns * rows > 1
            && (!is_structured || (2.0 * columns as f64 <= cells[0] && 2.0 * rows as f64 <= cells[1]))
    };
    let candidates = Block { start: [1; 2], end: [65; 2] }.cells().filter(has_room);
    candidates.min_by(|a, b| penalty(a).total_cmp(&penalty(b))).unwrap_or([1, 2])
}

/// Whether each box is two or more cells wide and high. On the unit square the boxes must be equal too.
fn suits_boxes(settings: &Settings, cells: usize) -> bool {
    let (Some(counts), sides) =
        (settings.boxes().filter(|_| settings.is_cut), settings.problem.counts_with(cells))
    else {
        return true;
    };
    let is_even =
        |axis: usize| settings.boxes_on_unit_square().is_none() || cells.is_multiple_of(counts[axis]);
    (0..2).all(|axis| sides[axis].round() >= 2.0 * counts[axis] as f64 && is_even(axis))
}

/// On a built-in domain, the value of 1/h that suits the subdomains and is nearest to `wanted`.
fn fitting_cells(
    settings @ Settings { problem, .. }: &Settings,
    wanted: usize,
    resolving: bool,
) -> Option<usize> {
    let [width, height] = problem.counts_with(1);
    let most = (MAX_CELLS as f64 / (width * height).sqrt()) as usize;
    problem.nearest_cells(wanted, most, resolving, |cells| suits_boxes(settings, cells))
}

/// The stops of the slider for h. On a built-in domain they are near to these values of 1/h.
pub fn cell_sizes(settings @ Settings { problem, .. }: &Settings, wanted: &[usize]) -> Vec<f64> {
    if let Domain::File(file) = problem.stated.domain.shape() {
        let size = |parts: f64| number::parse(&format!("{:.2e}", file.spacing / parts));
        return [16.0, 12.0, 8.0, 6.0, 4.0, 3.0, 2.0, 1.0].into_iter().filter_map(size).collect();
    }
    let size =
        |wanted| Some(1.0 / fitting_cells(settings, wanted, problem.stated.factors.table.is_some())? as f64);
    let mut sizes = Vec::from_iter(wanted.iter().copied().filter_map(size));
    sizes.dedup();
    sizes
}

pub fn check(settings @ Settings { problem, overlap, .. }: &Settings) -> Result<()> {
    problem.check()?;
    let (count, most) = (settings.layout().count(), (MAX_CELLS * MAX_CELLS) as f64);
    require!(
        problem.size() <= most,
        "h",
        "refusal.many-cells",
        cells = grouped(problem.size()),
        most = grouped(most)
    );
    if !settings.is_cut {
        return Ok(());
    }
    require!(settings.given_layout.is_some(), "layout", "refusal.parts-without-file");
    match *settings.layout() {
        Layout::Boxes([columns, rows]) => {
            require!(count > 1, "layout", "refusal.one-box");
            require!(count <= MAX_BOXES, "layout", "refusal.many-parts", count, most = MAX_BOXES);
            let cells = problem.cells;
            if !problem.stated.domain.is_file() && !suits_boxes(settings, cells) {
                let id = if settings.boxes_on_unit_square().is_some() {
                    "refusal.uneven-boxes"
                } else {
                    "refusal.small-boxes"
                };
                return Err(Error::at(
                    "layout",
                    match fitting_cells(settings, cells, false) {
                        Some(nearest) => say!(id, columns, rows, cells, nearest),
                        None => say!("refusal.no-grid", columns, rows, most = MAX_CELLS),
                    },
                ));
            }
        }
        Layout::Centres(_) => {
            require!(count > 1, "centres", "refusal.one-box");
        }
        Layout::Automatic(_) => {}
        Layout::File(_) => {
            require!(count > 1, "layout", "refusal.file-without-parts");
            require!(count <= MAX_PARTS, "layout", "refusal.many-parts", count, most = MAX_PARTS);
        }
    }
    require!(
        *overlap <= settings.most_overlap(),
        "overlap",
        "refusal.swallowed",
        most = settings.most_overlap()
    );
    require!(*overlap > 0 || !settings.is_geneo(), "overlap", "refusal.geneo-without-overlap");
    let has_boxes_for_hats = settings.coarse != Some(CoarseSpace::Grid) || settings.boxes().is_some();
    require!(has_boxes_for_hats, "coarse", "refusal.hats-without-boxes");
    Ok(())
}
