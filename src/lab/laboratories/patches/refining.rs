//! One step of refinement by patches: the triangles with the largest indicators get a patch of the next level.
//!
//! Each level halves the cells, and each patch lies on the lines of the level above it, so the grids are nested.

use super::layout;
use super::method::run_sweeps;
use super::settings::{MeshKind, Settings, settings};

use crate::lab::laboratory::Refinement;
use crate::lab::prelude::*;
use crate::lab::scenario::Pairs;
use crate::linalg::sort_by_number;
use crate::methods::patches::two_grid::{Composite, LocalError, TwoGrid};

/// The share of the squared indicator that a step refines (Dörfler's marking), and smaller ones for where that finds no room.
const BULKS: [f64; 4] = [0.6, 0.3, 0.1, 0.0];

/// The lines of a level's grid, were it to cover all of Ω.
#[derive(Clone, Copy)]
struct Lines {
    origin: Point,
    pitch: f64,
}

impl Lines {
    fn of(settings: &Settings, level: usize) -> Self {
        let grid = layout::coarse_grid(settings);
        Self { origin: grid.domain.bounds().corners()[0], pitch: grid.spacing() / f64::from(1 << level) }
    }

    /// The smallest rectangle on these lines that holds `rect`.
    fn round(self, rect: Rect) -> Rect {
        let [low, high] = [0, 2].map(|corner| (rect.corners()[corner] - self.origin) / self.pitch);
        let ends = [low.map(|t| (t + 1e-6).floor()), high.map(|t| (t - 1e-6).ceil())];
        Rect::around(ends.map(|t| self.origin + t * self.pitch))
    }
}

/// The edits after which steps can be taken from no patch at all.
pub fn fresh_start(scenario: &Scenario) -> Pairs {
    let settings = settings(scenario);
    let method = match scenario.entry().name {
        _ if settings.is_file() => "patch-cg",
        _ if settings.is_multiplier() => "harmonic",
        name => name,
    };
    pairs(&format!("method={method}&patch=none&angle=0&cells=auto&degree=1&mesh=structured"))
}

fn can_go_on(settings: &Settings) -> bool {
    let is_on_lines = |(rect, level): (Rect, usize)| {
        let lines = Lines::of(settings, level - 1);
        lines
            .round(rect)
            .corners()
            .iter()
            .zip(rect.corners())
            .all(|(p, q)| (p - q).amax() < 1e-5 * lines.pitch)
    };
    let patches = layout::patches(settings);
    !settings.is_multiplier()
        && settings.mesh == MeshKind::Structured
        && settings.is_linear()
        && settings.cells.is_none()
        && (patches.is_empty() || settings.ratio == 2.0)
        && patches
            .iter()
            .all(|patch| patch.frame.is_upright() && is_on_lines((patch.frame.rect, patch.level)))
}

/// Merges rectangles into their bounding rectangles until no two are nearer than `gap`.
fn clustered(rects: impl Iterator<Item = Rect>, gap: f64) -> Vec<Rect> {
    let mut clusters: Vec<Rect> = Vec::new();
    for mut rect in rects {
        while let Some(near) = clusters.iter().position(|other| other.grown(gap).overlaps(&rect)) {
            rect = Rect::around([rect, clusters.remove(near)].iter().flat_map(Rect::corners));
        }
        clusters.push(rect);
    }
    clusters
}

/// Patches that cover each of the `wanted` rectangles at its level. Those within `reach` cells of each other become one.
fn covering(settings: &Settings, wanted: &[(usize, Rect)], reach: f64) -> Vec<Rect> {
    let (mut patches, mut parents) = (Vec::new(), vec![settings.domain.bounds()]);
    for level in 1..=wanted.iter().map(|wish| wish.0).max().unwrap_or(0) {
        let within = |parent: &Rect| {
            let own = wanted.iter().filter(|(own, rect)| *own == level && parent.contains(rect.centre()));
            clustered(own.map(|(_, rect)| rect.within(parent)), reach * Lines::of(settings, level - 1).pitch)
        };
        parents = parents.iter().flat_map(within).collect();
        patches.extend(parents.iter().map(Rect::tidied));
    }
    patches
}

/// The edits that refine a run's patches further, unless there is no room for more.
pub fn next_step(scenario: &Scenario, solution: Composite) -> Option<Pairs> {
    let (settings, mut shares) = (&settings(scenario), solution.local_errors());
    sort_by_number(&mut shares, |share| -share.square);
    let total: f64 = shares.iter().map(|share| share.square).sum();
    let before = layout::unknowns(settings)[1];
    BULKS.into_iter().find_map(|bulk| {
        let mut sum = 0.0;
        let last = shares.iter().find(|share| {
            sum += share.square;
            sum >= bulk * total
        })?;
        // Triangles that are equal by symmetry are marked together.
        let marked = shares.iter().take_while(|share| share.square >= 0.99 * last.square);
        // A patch's own functions vanish on its outline, so it needs a cell's room round a marked triangle.
        let padded = marked.map(|&LocalError { bounds, level, .. }| {
            let lines = Lines::of(settings, level);
            (
                level + 1,
                lines.round(bounds).grown(if settings.is_file() && level == 0 { 0.0 } else { lines.pitch }),
            )
        });
        let present = layout::patches(settings).into_iter().map(|patch| (patch.level, patch.frame.rect));
        let is_allowed = |(level, rect): &(usize, Rect)| {
            *level > 1 || !settings.is_file() || layout::has_room(settings, rect)
        };
        let wanted: Vec<_> = present.chain(padded.filter(is_allowed)).collect();
        [0.5, 2.5, 8.5, 32.5, 1e6].into_iter().find_map(|reach| {
            let edits =
                pairs(&format!("patch={}&ratio=2", rects_as_text(&covering(settings, &wanted, reach))));
            let refined = scenario.amended(&edits).ok()?;
            (layout::unknowns(&super::settings::settings(&refined))[1] > before && refined.suits_a_study())
                .then_some(edits)
        })
    })
}

/// The relative H¹ error. Without an exact solution it is the indicator, scaled to agree with the error of the coarse grid alone.
fn error(run: &Run, solution: Composite, cache: &Cache) -> Result<f64> {
    if let Some(error) = run.h1_error(ErrorKind::Exact, cache)? {
        return Ok(error);
    }
    let indicator =
        |solution: Composite| solution.local_errors().iter().map(|share| share.square).sum::<f64>().sqrt();
    let bare = run.scenario.with("patch=none&ratio=4")?;
    let factor = cache.get("indicator-scale", bare.clone(), || {
        let (run, own) = (run_sweeps(&bare, &Cache::default())?, Cache::default());
        Ok(run.h1_error(ErrorKind::Reference, &own)?.unwrap_or(0.0)
            / indicator(run.method.composite(run.last())).max(f64::MIN_POSITIVE))
    })?;
    Ok(*factor * indicator(solution))
}

pub fn refine(run: &Run, solution: Composite, target: f64, cache: &Cache) -> Result<Refinement> {
    let settings = &settings(&run.scenario);
    if !(target > 0.0 && target < 1.0) {
        return Err(Error::new(say!("failure.refinement-target")));
    }
    if !can_go_on(settings) {
        return Ok(Refinement { state: say!("refining.start"), edits: fresh_start(&run.scenario) });
    }
    let error = error(run, solution, cache)?;
    let edits = (error >= target).then(|| next_step(&run.scenario, solution));
    let id = match edits {
        None => "refining.done",
        Some(None) => "refining.stuck",
        Some(Some(_)) => "refining.going",
    };
    let error = say!(
        if settings.has_exact_solution() { "refining.error" } else { "refining.estimate" },
        error = percent(error)
    );
    let levels = layout::depth(&layout::patches(settings));
    let state = say!(id, error, levels, unknowns = run.method.unknowns());
    Ok(Refinement { state, edits: edits.flatten().unwrap_or_default() })
}
