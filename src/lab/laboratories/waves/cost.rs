//! What a run of waves costs: its estimated time and memory, and the rivals beside which its operations are counted.

use super::settings::Settings;
use crate::iteration::{Krylov, MAX_ARNOLDI_UNKNOWNS};
use crate::lab::cost::{arnoldi, digits, gmres_basis};
use crate::lab::laboratories::contests::{self, MORE_SUBDOMAINS};
use crate::lab::laboratories::subdomains::many::estimate::{Sizes, partitioning};
use crate::lab::prelude::*;
use crate::methods::waves::{Transmission, WaveSchwarz};
use crate::methods::{LinearSystem, PlainSolver};

/// k, 1/h and the subdomains along a side grow together, so a subdomain keeps its cells and its wavelengths.
pub const SHORTER_WAVES: Growth = Growth {
    description: "study.work.shorter-waves",
    plain: PlainSolver::Cocg,
    edits: |scenario, factor| {
        Some(format!(
            "{}&k={}",
            (MORE_SUBDOMAINS.edits)(scenario, factor)?,
            factor * scenario.values().number("k")
        ))
    },
};

pub fn contest<'a>(settings: &'a Settings, method: &'a WaveSchwarz) -> Contest<'a> {
    let system = move |widening: f64| {
        if widening == 1.0 {
            return Ok(LinearSystem {
                matrix: method.helmholtz().matrix.clone(),
                load: method.load.clone(),
                scale: 1.0,
            });
        }
        // The waves grow with the cells, or the coarser grid would not resolve them.
        let coarser = settings.with_cells(contests::fewer(settings.problem().cells, widening));
        let helmholtz = Settings { k: settings.k / widening, ..coarser }.helmholtz(&Cache::default())?;
        let load = settings.excitation.load(&helmholtz);
        Ok(LinearSystem {
            matrix: helmholtz.matrix.clone(),
            scale: method.unknowns() as f64 / load.len() as f64,
            load,
        })
    };
    let problem = contests::problem(method.unknowns() as f64, system);
    let contest = contests::contest(
        |iterations| method.tally(iterations),
        problem,
        settings.subdomains.stopping.tolerance,
    );
    Contest { plain: PlainSolver::Cocg, remark: Some("work.complex"), ..contest }
}

/// The complex LU factorisation of a matrix with so many unknowns, and one solve with it.
fn lu(unknowns: f64) -> [Cost; 2] {
    let entries = (10.0 * unknowns.max(1.0).log2() - 50.0).max(16.0);
    [
        Cost::each(2000.0 + 150.0 * unknowns.sqrt(), 300.0 + 40.0 * entries) * unknowns,
        Cost::each(2.0 * entries, 0.0) * unknowns,
    ]
}

pub fn estimate(settings @ Settings { subdomains, k, transmission, .. }: &Settings) -> Estimate {
    let (problem, sizes) = (settings.problem(), Sizes::of(subdomains));
    let (n, shared) = ((problem.size().sqrt() + 1.0).powi(2), problem.estimate());
    let ([factor, solve], [coarse_factor, coarse_solve]) =
        (lu(sizes.local.unknowns), lu(sizes.modes * sizes.count));
    let mut setup = shared.setup
        + Cost::each(1500.0, 500.0) * (n + sizes.count * sizes.local.unknowns)
        + factor * sizes.different
        + coarse_factor
        + partitioning(subdomains);
    let mut step = solve * sizes.count + coarse_solve + Cost::each(120.0 + 60.0 * sizes.modes, 16.0) * n;

    // The wave has to cross the subdomains, and crosses them again whenever it is reflected.
    let wavelengths = k * problem.stated.factors.bounds.unit() / std::f64::consts::TAU
        * problem.stated.contrast().min(9.0).sqrt();
    let reflections = match transmission {
        Transmission::Impedance if !settings.is_closed() => 1.0,
        _ => 1.0 + wavelengths / 2.0,
    };
    let per_digit =
        (1.0 + sizes.count.sqrt()) * reflections * if subdomains.krylov == Krylov::None { 10.0 } else { 1.2 };
    let steps = (per_digit * digits(subdomains.stopping)).min(subdomains.stopping.max_iterations as f64);
    let analysis =
        if n <= MAX_ARNOLDI_UNKNOWNS as f64 { arnoldi(n, 150.0, step) * 3.0 } else { Cost::default() };
    if subdomains.krylov != Krylov::None {
        let basis = gmres_basis(n, steps);
        (step, setup) = (step + Cost::time(3.0 * basis.seconds), setup + Cost::memory(2.0 * basis.bytes));
    }
    let [direct_factor, direct_solve] = lu(n);
    Estimate {
        setup,
        step,
        steps,
        analysis,
        errors: shared.errors * 2.0,
        reference: direct_factor + direct_solve,
    }
}
