//! What is said of a finished run of waves: warnings on a coarse grid and on resonance, and the verdict.

use super::figures::{axis_across_cut, reflects, walls};
use super::settings::Settings;
use crate::iteration::{Krylov, Outcome};
use crate::lab::expense::skips_direct_solve;
use crate::lab::prelude::*;
use crate::methods::subdomains::many::CoarseSpace;
use crate::methods::waves::{Excitation, Resonance, Transmission, WaveSchwarz};
use crate::words::counted;

/// The usual rule of thumb for linear elements.
const LEAST_CELLS_PER_WAVELENGTH: f64 = 10.0;

pub fn doubts(settings: &Settings, run @ Run { method, .. }: &Run<WaveSchwarz>) -> Result<Vec<String>> {
    let (helmholtz, resonances) = (method.helmholtz(), &method.schwarz.resonances);
    let cells = helmholtz.cells_per_wavelength();
    let few_cells = (cells < LEAST_CELLS_PER_WAVELENGTH).then(|| {
        // Rounding to the nearest digit could turn 9.96 into the 10 that the warning asks for.
        let cells = decimal(cells.min(LEAST_CELLS_PER_WAVELENGTH - 0.1), 2);
        say!("warning.few-cells", cells, least = LEAST_CELLS_PER_WAVELENGTH)
    });
    let of_domain = if skips_direct_solve(&run.scenario) { None } else { helmholtz.resonance()? };
    let of_domain = of_domain.map(|Resonance(k)| say!("warning.resonant-domain", k = decimal(k, 5)));
    let of_subdomains = resonances.first().map(|&(index, Resonance(k))| {
        let others = if resonances.len() > 1 {
            counted("warning.more-resonate", resonances.len() - 1)
        } else {
            String::new()
        };
        say!("warning.resonant-subdomain", number = index + 1, k = decimal(k, 5), others)
            .trim_end()
            .to_owned()
    });
    let of_medium = settings.problem().doubts(&helmholtz.model);
    Ok([few_cells, of_domain, of_subdomains].into_iter().flatten().chain(of_medium).collect())
}

pub fn judge(settings: &Settings, method: &WaveSchwarz, adviser: &mut Adviser) -> Result<()> {
    let is_dirichlet = settings.transmission == Transmission::Dirichlet;
    let [sentence, failure, label, edits] = match is_dirichlet {
        true => {
            ["verdict.with-impedance", "verdict.impedance-fails", "try.impedance", "transmission=impedance"]
        }
        false => {
            ["verdict.with-dirichlet", "verdict.dirichlet-fails", "try.dirichlet", "transmission=dirichlet"]
        }
    };
    let other = adviser.trials.of(&adviser.scenario.with(edits)?, None).map(|trial| trial.outcome);
    adviser.comparison = match other {
        Some(Outcome::Diverged | Outcome::Stagnated) => say!(failure),
        _ => adviser.sentence_on_count(|_| sentence, edits).unwrap_or_default(),
    };
    let grid_is_to_blame = adviser.explain_error(grid_error(settings, method, adviser)?)?;

    if is_dirichlet {
        adviser.suggest_compared(text(label), edits);
    }
    if method.krylov == Krylov::None && adviser.needs_more_than(50) {
        adviser.suggest(Aim::FewerIterations, text("try.gmres"), "krylov=gmres");
    }
    if settings.coarse() != CoarseSpace::None {
        adviser.suggest(Aim::FewerIterations, text("try.no-coarse-space"), "coarse=none");
    } else if settings.subdomains.boxes().is_some() {
        adviser.suggest(Aim::FewerIterations, text("try.coarse-space"), "coarse=grid");
    }
    let h = settings.problem().halved();
    if grid_is_to_blame {
        adviser.suggest(Aim::FinerGrid, say!("try.halve-h", h), &format!("h={h}"));
    }
    if let Some(walls) = axis_across_cut(settings)
        .map(walls)
        .filter(|walls| !walls.iter().all(|side| reflects(settings, side)))
    {
        adviser.suggest(Aim::Experiment, text("try.waveguide"), &format!("neumann={}", walls.join(",")));
    }
    if settings.excitation == Excitation::Load {
        adviser.suggest(Aim::Experiment, text("try.source"), "excitation=source&f=");
    }
    adviser.suggest(Aim::Experiment, text(label), edits);
    Ok(())
}

/// The grid's error, from the plane wave if that is the exact solution, and otherwise from a solve with half the cell size.
fn grid_error(settings: &Settings, method: &WaveSchwarz, adviser: &Adviser) -> Result<GridError> {
    if skips_direct_solve(adviser.scenario) {
        return Ok(GridError::TooCostly);
    }
    let (helmholtz, finer) = (method.helmholtz(), settings.with_cells(2 * settings.problem().cells));
    if let Some(exact) = method.exact {
        return Ok(GridError::Known(helmholtz.errors_against(method.direct()?, exact).h1));
    }
    let Estimate { setup, reference, errors, .. } = super::cost::estimate(&finer);
    let key = (finer.problem().clone(), finer.k);
    let Some(refined) = adviser
        .trials
        .kept("finer-helmholtz", key, setup + reference + errors, || finer.helmholtz(&Cache::default()))?
    else {
        return Ok(GridError::TooCostly);
    };
    if !finer.problem().resolves(&refined.model) {
        return Ok(GridError::Unresolved);
    }
    let solution = refined.solve(&settings.excitation.load(&refined))?;
    Ok(GridError::Estimated(
        "verdict.halved-h",
        helmholtz.change_on_refining(method.direct()?, &refined, &solution),
    ))
}
