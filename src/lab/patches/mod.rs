//! The laboratory of the multiplier method and the patch iterators: from a scenario to a method.

mod cost;
pub mod keys;
mod layout;
pub mod multiplier_tables;
pub mod patch_tables;
mod race;
mod rate_map;
mod refinement;

use std::rc::Rc;

use super::catalogue::{self, Laboratory};
use super::description::Geometry;
use super::scenario::{Scenario, Value};
use super::study::Offer;
use crate::Result;
use crate::fem::Degree;
use crate::mesh::{Lattice, Rect, point};
use crate::methods::multiplier::{FluxRule, Multiplier, Operator, Scheme, Split};
use crate::methods::patches::{Acceleration, CoarseSpace, Patches, System};
use crate::methods::two_grid::{CoarseGrid, Grids, Settings};
use crate::methods::{Cache, Method};
use crate::plot::text::decimal;
use crate::problem::{Peaks, Quadrature};

pub const DOMAIN: Rect = Rect::new(-1.0, 1.0, -1.0, 1.0);

pub fn multiplier(
    scenario: &Scenario,
    cache: &Cache,
    rule: FluxRule,
    scheme: Scheme,
) -> Result<Box<dyn Method>> {
    let split = if scenario.word("split") == "none" { Split::None } else { Split::Peak };
    let operator = Operator::new(Grids::new(settings(scenario), cache)?, rule, split)?;
    Ok(Box::new(Multiplier::new(operator, scheme, catalogue::stopping(scenario))))
}

pub fn iterator(
    scenario: &Scenario,
    cache: &Cache,
    space: CoarseSpace,
    acceleration: Acceleration,
) -> Result<Box<dyn Method>> {
    let acceleration =
        scenario.numbers("omega").first().map_or(acceleration, |&omega| Acceleration::Sor(Some(omega)));
    let system = System::new(Grids::new(settings(scenario), cache)?, space)?;
    Ok(Box::new(Patches::new(system, acceleration, catalogue::stopping(scenario))))
}

fn peaks(scenario: &Scenario) -> Peaks {
    Peaks {
        centres: scenario.numbers("peak").chunks(2).map(|xy| point(xy[0], xy[1])).collect(),
        eps: scenario.number("eps"),
        eta: scenario.number("eta"),
        k: scenario.number("k"),
    }
}

fn degrees(scenario: &Scenario) -> [Degree; 2] {
    [0, 1]
        .map(|grid| if scenario.numbers("degree").get(grid) == Some(&2.0) { Degree::P2 } else { Degree::P1 })
}

pub fn settings(scenario: &Scenario) -> Settings {
    let (patches, cells) = (layout::lattices(scenario), layout::coarse_cells(scenario));
    let delaunay =
        |outlines| CoarseGrid::Delaunay { domain: DOMAIN, spacing: DOMAIN.width() / cells as f64, outlines };
    Settings {
        problem: Rc::new(peaks(scenario)),
        coarse: match scenario.word("mesh") {
            "unstructured" => delaunay(Vec::new()),
            "conforming" => delaunay(patches.iter().map(|patch| patch.rect).collect()),
            _ => CoarseGrid::Structured(Lattice { rect: DOMAIN, cells: [cells; 2] }),
        },
        patches,
        degrees: degrees(scenario),
        quadrature: if scenario.word("quadrature") == "paper" {
            Quadrature::Paper
        } else {
            Quadrature::Accurate
        },
        solver: catalogue::solver(scenario),
    }
}

fn is_multiplier(scenario: &Scenario) -> bool {
    scenario.entry().family.name == catalogue::MULTIPLIER.name
}

pub struct PatchLab;

impl Laboratory for PatchLab {
    fn name(&self) -> &'static str {
        "Patches"
    }

    fn adapt(&self, scenario: &mut Scenario, given: &[&str]) {
        if !given.contains(&"patch") {
            layout::snap(scenario);
        }
    }

    fn follow_edit(&self, scenario: &mut Scenario, edited: &[&str]) {
        if edited.contains(&"ratio") && !edited.contains(&"cells") {
            scenario.set("cells", Value::Word("auto"));
        }
        if is_multiplier(scenario) && scenario.word("mesh") == "unstructured" && !edited.contains(&"mesh") {
            scenario.set("mesh", Value::Word("conforming"));
        }
        layout::snap(scenario);
    }

    fn check(&self, scenario: &Scenario) -> Result<()> {
        layout::check(scenario)
    }

    fn warnings(&self, scenario: &Scenario) -> Vec<String> {
        let (peaks, patches) = (peaks(scenario), layout::lattices(scenario));
        let mut warnings = Vec::new();
        let (h, width) =
            (patches.iter().flat_map(Lattice::spacing).fold(0.0, f64::max), peaks.eps * peaks.eps);
        if peaks.eta != 0.0 && h > width * (1.0 + 1e-9) {
            warnings.push(format!(
                "The fine grid does not resolve the peak: h = {} exceeds its width ε² = {}.",
                decimal(h, 3),
                decimal(width, 3)
            ));
        }
        let reach = peaks.radius(100f64.ln());
        let is_held = |&centre| {
            let body = Rect::around([centre]).grown(reach).corners().map(|p| p.map(|x| x.clamp(-1.0, 1.0)));
            patches.iter().any(|patch| body.iter().all(|&p| patch.rect.contains(p)))
        };
        if peaks.eta != 0.0 && !peaks.centres.iter().all(is_held) {
            warnings.push(
                "A peak leaks out of the patch: more than 1% of its height is left to the coarse grid."
                    .into(),
            );
        }
        if degrees(scenario)[1] == Degree::P1 && patches.iter().any(|patch| patch.cells.contains(&1)) {
            warnings.push("A patch is one fine cell wide, so it has no unknowns of its own.".into());
        }
        warnings
    }

    fn geometry(&self, scenario: &Scenario) -> Geometry {
        let peaks = peaks(scenario);
        Geometry {
            patches: layout::rects(scenario),
            peaks: peaks.centres.iter().map(|&centre| centre.into()).collect(),
            snaps: layout::must_snap(scenario),
            most: keys::MOST,
            ..Geometry::bare(DOMAIN, DOMAIN.width() / layout::coarse_cells(scenario) as f64)
        }
    }

    fn studies(&self, scenario: &Scenario) -> Vec<Offer> {
        let mut offers = vec![refinement::OFFER, race::OFFER, cost::OFFER];
        if is_multiplier(scenario) {
            offers.extend(multiplier_tables::OFFERS);
        } else {
            offers.push(rate_map::OFFER);
            offers.extend(patch_tables::OFFERS);
        }
        offers
    }
}
