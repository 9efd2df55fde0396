//! What a run with patches costs.

use std::f64::consts::PI;

use super::problems::discretisation;
use super::settings::{Algorithm, MeshKind, Settings};
use crate::fem::Degree;
use crate::lab::cost::{Formulas, arnoldi, digits, sampled_contrast};
use crate::lab::prelude::*;
use crate::linalg::eigen::{PLAIN_DIMENSIONS, POWER, POWER_DIMENSIONS};
use crate::mesh::{CoarseGrid, Patch, PieceCount, count_pieces};
use crate::methods::patches::multiplier::{FluxRule, Scheme};
use crate::methods::patches::sweeps::{Acceleration, CoarseSpace};
use crate::methods::patches::two_grid::{Discretisation, Reference, StoppingNorm};

/// The counts that drive the cost.
struct Sizes<'a> {
    settings: &'a Settings,
    grids: Discretisation,
    pieces: PieceCount,
    formulas: Formulas,
    contrast: f64,
}

/// What an algorithm adds to the grids and their operators.
struct Work {
    setup: Cost,
    step: Cost,
    steps_per_digit: f64,
    analysis: Cost,
}

fn unknowns_per_node(degree: Degree) -> f64 {
    if degree == Degree::P2 { 4.0 } else { 1.0 }
}

impl<'a> Sizes<'a> {
    fn of(settings: &'a Settings) -> Self {
        let grids = discretisation(settings);
        let domain = &grids.coarse.domain;
        let contrast = match settings.coefficient.varies() {
            true => sampled_contrast(&*grids.problem, domain.bounds(), |p| domain.contains(p)),
            false => 1.0,
        };
        let pieces = count_pieces(&grids.coarse, &grids.patches);
        let formulas = Formulas::new(settings.formulas().into_iter().flatten());
        Self { settings, grids, pieces, formulas, contrast }
    }

    fn is_laplace(&self) -> bool {
        self.grids.problem.is_laplace()
    }

    fn system(&self, nodes: f64, degree: Degree, is_lattice: bool, solver: SolverKind) -> System {
        let sparsity = match degree {
            Degree::P2 => Sparsity::Quadratic,
            _ if is_lattice && self.is_laplace() && self.settings.domain.neumann.is_empty() => {
                Sparsity::Lattice
            }
            _ if self.settings.mesh == MeshKind::Structured && self.settings.reaction.is_constant(0.0) => {
                Sparsity::FivePoint
            }
            _ => Sparsity::NinePoint,
        };
        System { unknowns: nodes * unknowns_per_node(degree), sparsity, solver, contrast: self.contrast }
    }

    fn over_domain(&self, grid: &CoarseGrid, degree: Degree, solver: SolverKind) -> System {
        self.system(grid.nodes(), degree, grid.clamped_lattice().is_some(), solver)
    }

    fn coarse(&self) -> System {
        self.over_domain(&self.grids.coarse, self.grids.degrees[0], self.grids.solver)
    }

    /// The system of one level of patches, of their mean size, and the number of levels.
    fn fine(&self) -> (System, f64) {
        let Discretisation { patches, coarse, degrees, solver, .. } = &self.grids;
        let levels = patches.iter().map(|patch| patch.level).max().unwrap_or(1) as f64;
        let cells: f64 = patches.iter().map(|patch| patch.cells[0] as f64 * patch.cells[1] as f64).sum();
        let is_lattice = patches.len() as f64 <= levels && coarse.domain.notch().is_none();
        (self.system(cells / levels, degrees[1], is_lattice, *solver), levels)
    }

    /// The mesh of a grid over Ω, and the prepared solver of its system.
    fn grid_and_solver(&self, grid: &CoarseGrid, system: System) -> Cost {
        let per_node = match system.sparsity {
            _ if grid.outlines.is_some() => Cost::each(6000.0, 300.0),
            Sparsity::Lattice => Cost::each(100.0, 110.0),
            Sparsity::Quadratic => Cost::each(5000.0, 600.0),
            _ => Cost::each(1200.0, 250.0),
        };
        per_node * grid.nodes() + system.factor()
    }

    /// One pass of quadrature over so many triangles. The papers' waves are resolved however coarse the grid is.
    fn integral(&self, triangles: f64) -> Cost {
        let (bounds, peaks) = (self.grids.coarse.domain.bounds(), &self.settings.peaks);
        let for_waves = 8.0 * bounds.width() * bounds.height() * (peaks.k * PI / 1.5).powi(2);
        let (is_typed, per_node) = (self.settings.is_typed(), unknowns_per_node(self.grids.degrees[1]));
        if self.is_laplace() && is_typed {
            return self.formulas.integral(triangles);
        }
        let for_waves = if is_typed { 0.0 } else { for_waves };
        let of_peaks =
            Cost::each(150.0, 0.0) * (triangles * f64::from(!is_typed)) + Cost::each(1000.0, 0.0) * for_waves;
        if self.is_laplace() {
            return of_peaks * per_node.sqrt();
        }
        let of_coefficient =
            self.formulas.integral(triangles + 3.0 * for_waves) + Cost::each(400.0, 0.0) * triangles;
        (of_coefficient + of_peaks) * per_node.sqrt()
    }

    fn all_pieces(&self) -> f64 {
        2.0 * self.grids.coarse.nodes() + self.pieces.inner
    }

    /// Both grids with their intersection, their operators and their loads.
    fn grids_and_loads(&self) -> Cost {
        let (PieceCount { inner, cut, levels: memberships, .. }, (fine, levels)) = (self.pieces, self.fine());
        let fine_grids = (fine.factor()
            + Cost::each(150.0, if fine.sparsity == Sparsity::Lattice { 80.0 } else { 250.0 })
                * fine.unknowns)
            * levels;
        let intersection = Cost::each(60.0, 20.0) * inner
            + Cost::each(700.0, 110.0) * cut
            + Cost::each(200.0, 16.0) * (memberships - inner);
        // With a coefficient, each level's matrix is integrated on the pieces too.
        let integrals = self.integral(self.all_pieces())
            + self.integral(self.all_pieces() + memberships).repeated(f64::from(!self.is_laplace()));
        let of_waves = self.integral(0.0).repeated(2.0 * f64::from(!self.is_laplace()));
        let survey = if self.settings.is_typed() || !self.is_laplace() {
            self.formulas.survey()
        } else {
            Cost::default()
        };
        self.grid_and_solver(&self.grids.coarse, self.coarse())
            + fine_grids
            + intersection
            + survey
            + integrals
            + of_waves
    }

    /// The coarse nodes on the outlines of the outermost patches, and under them.
    fn coarse_nodes_at_patches(&self) -> [f64; 2] {
        let outermost = self.grids.patches.iter().filter(|patch| patch.level == 1);
        outermost.fold([0.0; 2], |[on, under], Patch { frame, .. }| {
            let [across, up] =
                [frame.rect.width(), frame.rect.height()].map(|side| side / self.grids.coarse.spacing());
            [on + 2.0 * (across + up), under + (across + 2.0) * (up + 2.0)]
        })
    }

    fn multiplier(&self, rule: FluxRule, scheme: Scheme) -> Work {
        let (coarse, (fine, _), [on_gamma, _]) = (self.coarse(), self.fine(), self.coarse_nodes_at_patches());
        let n = coarse.unknowns + fine.unknowns;
        let mut setup = Cost::default();
        let mut response = coarse.solve() + fine.solve() + Cost::each(60.0, 0.0) * n;
        if matches!(rule, FluxRule::Projected | FluxRule::Lumped) {
            setup = Cost::each(2500.0, 400.0) * n;
        }
        if rule == FluxRule::Projected {
            // An inner CG takes few steps on a mass matrix.
            let mass = System { solver: SolverKind::Cholesky, ..System::direct(n, Sparsity::NinePoint) };
            (setup, response) = (setup + mass.factor(), response + mass.solve() * 2.0);
        }
        let is_weak = rule == FluxRule::Variational;
        let (responses, steps_per_digit, eigenvalue_steps) = match scheme {
            Scheme::FixedPoint => {
                (1.0, if is_weak { 3.0 } else { 14.0 }, on_gamma.min(if is_weak { 250.0 } else { 120.0 }))
            }
            Scheme::Minimisation => (2.5, if is_weak { 1.5 } else { 5.0 }, 0.0),
        };
        Work {
            setup,
            step: response * responses + Cost::memory(16.0 * n),
            steps_per_digit,
            // Some more responses show how far the last iterate is from the limit.
            analysis: arnoldi(on_gamma, eigenvalue_steps, response)
                + response * if is_weak { 6.0 } else { 20.0 },
        }
    }

    fn sweeps(&self, space: CoarseSpace, acceleration: Acceleration) -> Work {
        let coarse = self.coarse();
        let (fine, levels) = self.fine();
        let [_, under] = self.coarse_nodes_at_patches();
        let (PieceCount { inner, cut, levels: memberships, squared_levels }, n) =
            (self.pieces, coarse.unknowns + levels * fine.unknowns);
        let is_harmonic = space == CoarseSpace::Harmonic;
        let per_node = unknowns_per_node(self.grids.degrees[1]);
        // Each function meets about ten of every other level, and more where its triangles are cut into many pieces.
        let entries = (per_node * (2.0 * cut).min(10.0 * n * levels * levels)).max(8.0 * n * levels);
        let between_levels = Cost::each(if self.is_laplace() { 12.0 } else { 80.0 }, 0.0)
            * (per_node * per_node * (squared_levels - inner));
        let coupling = if self.is_laplace() {
            Cost::each(150.0, 16.0) * (per_node * memberships)
        } else {
            self.integral(memberships + inner)
        };
        let shaded = System {
            unknowns: under.min(coarse.unknowns) * unknowns_per_node(self.grids.degrees[0]),
            ..coarse
        };
        let [shades, shading] = [(shaded.factor(), fine.factor()), (shaded.solve(), fine.solve())]
            .map(|(of_coarse, of_fine)| (of_coarse + of_fine * (levels - 1.0)) * f64::from(is_harmonic));
        let products = Cost::each(2.0, 0.0) * (4.0 * entries) + Cost::each(30.0, 8.0) * (n * (levels + 1.0));
        let passes = if acceleration == Acceleration::Cg && levels > 1.0 { 2.0 } else { 1.0 };
        let sweep =
            (coarse.solve() + fine.solve() * levels + shading * 2.0 + Cost::time(products.seconds)) * passes;
        let nodal = Cost::each(600.0, 0.0)
            * (memberships * f64::from(self.settings.stopping_norm == StoppingNorm::Nodal));

        // Where the grids do not fit together, some coarse and fine functions nearly cancel, and the rate is close to 1.
        let is_fast =
            cut == 0.0 || (is_harmonic && levels == 1.0 && self.settings.mesh == MeshKind::Conforming);
        let steps_per_digit = match acceleration {
            Acceleration::Sor(Some(_)) => 150.0,
            _ if is_fast => 3.0 + levels,
            Acceleration::None => 8.0 * digits(self.settings.stopping).powf(1.5),
            _ => 25.0,
        };
        let eigenvalues = if levels > 1.0 {
            // Over-relaxation puts many eigenvalues on one circle, and the largest is then slow to settle.
            let is_relaxed = matches!(acceleration, Acceleration::Sor(_));
            let solve = |is_hard: bool| {
                let steps = if is_hard { (30.0 * levels).min(POWER_DIMENSIONS as f64) } else { 0.0 };
                arnoldi(n, PLAIN_DIMENSIONS as f64, sweep) + arnoldi(n, steps, sweep.repeated(POWER.into()))
            };
            let second = solve(!is_fast || is_relaxed) * f64::from(acceleration != Acceleration::None);
            solve(!is_fast) + Cost::time(second.seconds)
        } else {
            let rank = under * unknowns_per_node(self.grids.degrees[0]) + 10.0;
            arnoldi(fine.unknowns, rank.min(if is_fast { 50.0 } else { 300.0 }), sweep)
        };
        let [before, after] = if acceleration == Acceleration::Sor(None) {
            [eigenvalues, Cost::default()]
        } else {
            [Cost::default(), eigenvalues]
        };
        let stored = Cost::each(150.0, 60.0) * (entries * f64::from(levels > 1.0));
        Work {
            setup: coupling + between_levels + stored + shades + before + Cost::memory(60.0 * n),
            step: sweep + nodal + Cost::memory(products.bytes),
            steps_per_digit,
            // Conjugate gradients show how far the last iterate is from the limit.
            analysis: after + sweep * if is_fast { 10.0 } else { 100.0 },
        }
    }

    fn reference(&self) -> Cost {
        let reference = Reference::of(&self.grids);
        // A larger one is refused when it is asked for.
        if reference.is_possible() {
            self.single_grid(&reference.grid, reference.degree)
        } else {
            Cost::default()
        }
    }

    /// The solution on one grid over Ω, and comparing it with another function.
    fn single_grid(&self, grid: &CoarseGrid, degree: Degree) -> Cost {
        let (system, triangles) = (self.over_domain(grid, degree, SolverKind::Direct), 2.0 * grid.nodes());
        let integrals = self
            .integral(triangles)
            .repeated(if self.is_laplace() { 1.0 } else { 3.0 } * unknowns_per_node(degree).sqrt());
        self.grid_and_solver(grid, system)
            + system.solve()
            + integrals
            + Cost::each(1500.0, 0.0) * (triangles + self.all_pieces())
    }
}

/// The cost of solving the settings' problem on another grid, without patches.
pub fn single_grid_cost(settings: &Settings, grid: &CoarseGrid, degree: Degree) -> Cost {
    Sizes::of(settings).single_grid(grid, degree)
}

pub fn estimate(settings @ Settings { algorithm, stopping, .. }: &Settings) -> Estimate {
    let sizes = Sizes::of(settings);
    let Work { setup, step, steps_per_digit, analysis } = match *algorithm {
        Algorithm::Multiplier { rule, scheme, .. } => sizes.multiplier(rule, scheme),
        Algorithm::Sweeps { space, acceleration } => sizes.sweeps(space, acceleration),
    };
    let iterates = f64::from(!settings.patches.is_empty());
    let steps = 1.0 + iterates * steps_per_digit * digits(*stopping) * (1.0 + sizes.contrast.log10() / 4.0);
    let estimate = Estimate {
        setup: sizes.grids_and_loads() + setup,
        step,
        steps: steps.min(stopping.max_iterations as f64),
        errors: sizes.integral(sizes.all_pieces()).repeated(2.0)
            + Cost::each(250.0, 0.0) * (sizes.all_pieces() + sizes.pieces.levels),
        reference: sizes.reference(),
        analysis: analysis * iterates,
    };
    let is_cg = matches!(algorithm, Algorithm::Sweeps { acceleration: Acceleration::Cg, .. });
    if is_cg { estimate.with_errors_of_cg() } else { estimate }
}
