//! For each laboratory: the problem on which a direct solve and plain CG compete with its method, and how that problem grows.

use super::hybrid::settings as hybrid;
use super::patches::settings::{self as patches, Algorithm};
use super::subdomains::grid::GridProblem;
use super::subdomains::many::settings::LayoutName;
use crate::fem::{Degree, QuadGrid};
use crate::iteration::Tally;
use crate::lab::prelude::*;
use crate::lab::verdict::{Contest, MOST_FOR_CG, MOST_FOR_DIRECT, Problem};
use crate::linalg::{Scalar, apply};
use crate::mesh::CoarseGrid;
use crate::methods::bases::Multiscale;
use crate::methods::homogenized::{Schwarz, SubspaceSolver};
use crate::methods::hybrid::{Hybrid, Torn};
use crate::methods::patches::multiplier::Scheme;
use crate::methods::patches::two_grid::{Reference, SingleGridSolution, TwoGrid};
use crate::methods::periodic::CoarseSpace;
use crate::methods::rectangle::{Diffusion, FineOperator, FineProblem};
use crate::methods::stokes::{self, Staggered, Stokes};
use crate::methods::subdomains::many::ManySubdomains;
use crate::methods::subdomains::two::TwoSubdomains;
use crate::methods::subdomains::{Model, Preconditioned, Preconditioner, Start};
use crate::methods::upscaling::Upscaling;
use crate::methods::{LinearSystem, PlainSolver};

/// CG's tolerance beside a method that does not iterate.
const TOLERANCE: f64 = 1e-6;

pub fn contest<'a>(
    tally: impl Fn(usize) -> Result<Tally> + 'a,
    problem: Problem<'a>,
    tolerance: f64,
) -> Contest<'a> {
    Contest {
        tally: Box::new(tally),
        problem,
        plain: PlainSolver::Cg,
        tolerance,
        is_on_fine_grid: false,
        remark: None,
    }
}

pub fn problem<'a, T: Scalar>(
    unknowns: f64,
    system: impl Fn(f64) -> Result<LinearSystem<T>> + 'a,
) -> Problem<'a> {
    Problem {
        unknowns,
        most_for_direct: MOST_FOR_DIRECT,
        assembly: Cost::default(),
        system: Box::new(move |widening| Ok(Box::new(system(widening)?))),
    }
}

/// The cells that are left of so many when each is `widening` times as wide.
pub fn fewer(cells: usize, widening: f64) -> usize {
    (cells as f64 / widening).ceil() as usize
}

/// The single-domain problem. The rivals start where the method does, and so solve for the error of that start.
fn single_domain<'a>(stated: &'a GridProblem, model: &'a Rc<Model>, start: Start) -> Problem<'a> {
    problem(model.len() as f64, move |widening| {
        let cells = fewer(stated.cells, widening);
        let coarser =
            || GridProblem { h: stated.h * widening, cells, ..stated.clone() }.model(&Cache::default());
        let used = if cells == stated.cells { model.clone() } else { coarser()? };
        let load = &used.load - apply(used.stiffness(), &start.vector(used.len()));
        Ok(LinearSystem {
            matrix: used.stiffness().clone(),
            load,
            scale: model.len() as f64 / used.len() as f64,
        })
    })
}

/// A start whose error is a single wave solves no problem that the rivals could be given.
pub fn two<'a>(stated: &'a GridProblem, stopping: Stopping, two: &'a TwoSubdomains) -> Option<Contest<'a>> {
    let problem = single_domain(stated, &two.pair.square.model, Start::Zero);
    let contest = contest(|iterations| Ok(two.pair.tally(iterations)?), problem, stopping.tolerance);
    two.mode.is_none().then_some(contest)
}

pub fn many<'a>(stated: &'a GridProblem, stopping: Stopping, many: &'a ManySubdomains) -> Contest<'a> {
    contest(
        |iterations| many.tally(iterations),
        single_domain(stated, &many.model, Start::Zero),
        stopping.tolerance,
    )
}

pub fn preconditioned<'a, P: Preconditioner>(
    stated: &'a GridProblem,
    stopping: Stopping,
    method: &'a Preconditioned<P>,
) -> Contest<'a> {
    contest(
        |iterations| method.tally(iterations),
        single_domain(stated, &method.model, method.start),
        stopping.tolerance,
    )
}

pub fn hybrid<'a>(settings: &hybrid::Settings, hybrid: &'a Hybrid) -> Contest<'a> {
    let &hybrid::Settings { layout, h, reaction, stopping, .. } = settings;
    let system = move |widening: f64| {
        if widening == 1.0 {
            return Ok(hybrid.torn.single_domain_system());
        }
        let coarser = Torn::new(layout, hybrid::fitting(layout, h * widening), reaction, SolverKind::Direct)?;
        Ok(LinearSystem {
            scale: hybrid.unknowns() as f64 / coarser.free.len() as f64,
            ..coarser.single_domain_system()
        })
    };
    contest(
        |iterations| hybrid.tally(iterations),
        problem(hybrid.unknowns() as f64, system),
        stopping.tolerance,
    )
}

/// The problem with Q1 elements on the fine grid.
fn fine_grid<'a>(diffusion: &'a Diffusion, fine: &'a FineProblem) -> Problem<'a> {
    let system = |used: &FineProblem| LinearSystem {
        matrix: Rc::new(used.operator.matrix(used.operator.space())),
        load: used.right_side(),
        scale: fine.dimension() as f64 / used.dimension() as f64,
    };
    problem(fine.dimension() as f64, move |widening| {
        if widening == 1.0 {
            return Ok(system(fine));
        }
        let coarser = Diffusion { grid: widened(diffusion.grid, widening), ..diffusion.clone() };
        Ok(system(&FineProblem::new(Rc::new(FineOperator::new(&coarser)?), fine.data.clone())?))
    })
}

fn widened(grid: QuadGrid, widening: f64) -> QuadGrid {
    QuadGrid::over(grid.bounds(), fewer(grid.density, widening))
}

pub fn homogenized(
    kind: CoarseSpace,
    how: SubspaceSolver,
    stopping: Stopping,
    schwarz: &Schwarz,
) -> Contest<'_> {
    let tally = move |iterations| schwarz.tally(kind, how, iterations);
    let contest = contest(tally, fine_grid(&schwarz.diffusion, &schwarz.fine), stopping.tolerance);
    Contest { remark: Some("work.periodic"), ..contest }
}

/// A coarser problem has fewer periods, because the holes need all the cells of theirs.
pub fn stokes(stopping: Stopping, flow: &Stokes) -> Contest<'_> {
    let (grid, unknowns) = (&flow.subdomains.grid, flow.unknowns() as f64);
    let system = move |widening: f64| {
        if widening == 1.0 {
            return Ok(LinearSystem {
                matrix: flow.subdomains.matrix.clone(),
                load: stokes::load(grid),
                scale: 1.0,
            });
        }
        let smaller = Staggered::walled(grid.holes, fewer(grid.periods(), widening));
        let scale = unknowns / smaller.places.len() as f64;
        Ok(LinearSystem { matrix: Rc::new(smaller.matrix()), load: stokes::load(&smaller), scale })
    };
    Contest {
        plain: PlainSolver::Minres,
        remark: Some("work.stokes"),
        ..contest(|iterations| flow.tally(iterations), problem(unknowns, system), stopping.tolerance)
    }
}

pub fn bases(method: &Multiscale) -> Contest<'_> {
    let contest = contest(|_| method.tally(), fine_grid(&method.diffusion, &method.fine), TOLERANCE);
    Contest { is_on_fine_grid: true, remark: Some("work.basis"), ..contest }
}

pub fn upscaling(method: &Upscaling) -> Contest<'_> {
    let grid = method.system.grids().fine();
    let problem = problem(4.0 * grid.count(), move |widening| method.full_system(widened(grid, widening)));
    let assembly = Cost::each(1500.0, 0.0) * problem.unknowns.min(MOST_FOR_CG);
    let problem = Problem { most_for_direct: MOST_FOR_CG, assembly, ..problem };
    Contest {
        is_on_fine_grid: true,
        remark: Some("work.basis"),
        ..contest(|_| method.system.tally(), problem, TOLERANCE)
    }
}

/// The rivals have the patches' cells and elements all over Ω.
pub fn patches<'a>(settings: &patches::Settings, estimate: Estimate, method: &'a dyn TwoGrid) -> Contest<'a> {
    // M2's tolerance is on a square.
    let is_squared = matches!(settings.algorithm, Algorithm::Multiplier { scheme: Scheme::Minimisation, .. });
    let tolerance = if is_squared { settings.stopping.tolerance.sqrt() } else { settings.stopping.tolerance };
    let own = &method.grids().discretisation;
    let (fine, degree) = (own.uniform_grid(), own.degrees[1]);
    let unknowns = fine.nodes() * if degree == Degree::P2 { 4.0 } else { 1.0 };
    let system = move |widening: f64| {
        // The corner of an L-shape must be a node.
        let step = if fine.domain.notch().is_some() { 2 } else { 1 };
        let cells = fine.cells.map(|cells| (step * fewer(cells, step as f64 * widening)).max(cells.min(2)));
        let grid = CoarseGrid { cells, ..fine.clone() };
        Ok(LinearSystem {
            scale: fine.nodes() / grid.nodes(),
            ..SingleGridSolution::system(&grid, degree, own)?
        })
    };
    let assembly =
        estimate.reference * (unknowns.min(MOST_FOR_CG) / Reference::of(own).unknowns() / 2.0).min(1.0);
    let problem = Problem { most_for_direct: MOST_FOR_CG, assembly, ..problem(unknowns, system) };
    Contest {
        is_on_fine_grid: true,
        remark: Some("work.patches"),
        ..contest(|_| method.tally(), problem, tolerance)
    }
}

/// `count` times `factor`, if that is a whole number.
fn times(count: f64, factor: f64) -> Option<f64> {
    Some(count * factor).filter(|product| product.fract() == 0.0)
}

fn refined(scenario: &Scenario, factor: f64) -> Option<String> {
    let problem = GridProblem::read(scenario.values());
    times(problem.cells as f64, factor).map(|_| format!("h={}", problem.spacing() / factor))
}

pub const FINER_GRIDS: Growth =
    Growth { description: "study.work.finer-grids", plain: PlainSolver::Cg, edits: refined };

pub const SAME_OVERLAP: Growth = Growth {
    description: "study.work.same-overlap",
    plain: PlainSolver::Cg,
    edits: |scenario, factor| {
        let cells = scenario.values().optional_number("overlap");
        let overlap =
            cells.map_or(Some(String::new()), |cells| Some(format!("&overlap={}", times(cells, factor)?)))?;
        Some(format!("{}&mode=none{overlap}", refined(scenario, factor)?))
    },
};

pub const MORE_SUBDOMAINS: Growth = Growth {
    description: "study.work.more-subdomains",
    plain: PlainSolver::Cg,
    edits: |scenario, factor| {
        let keys = scenario.values();
        let subdomains = match *keys.numbers("layout") {
            [columns, rows] if columns * rows * factor * factor > 1.0 => {
                format!("&layout={}x{}", times(columns, factor)?, times(rows, factor)?)
            }
            [_, _] => return None,
            _ if keys.optional_choice("layout") == Some(LayoutName::Automatic) => {
                format!("&parts={}", times(keys.number("parts"), factor * factor)?)
            }
            _ => String::new(),
        };
        Some(refined(scenario, factor)? + &subdomains)
    },
};

pub const MORE_PERIODS: Growth = Growth {
    description: "study.work.more-periods",
    plain: PlainSolver::Cg,
    edits: |scenario, factor| {
        Some(format!("eps=1/{}", times(scenario.values().number("eps").recip().round(), factor)?))
    },
};
