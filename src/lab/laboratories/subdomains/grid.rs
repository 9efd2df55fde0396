//! The stated problem on the mesh that the key `h` chooses.

use crate::lab::prelude::*;
use crate::lab::problems::domain::DomainKind;
use crate::lab::problems::stated::StatedProblem;
use crate::mesh::Domain;
use crate::methods::subdomains::{LinkedMesh, Model, Samples};

/// The most cells of a grid that is chosen, unasked, to resolve a table or a medium.
const MAX_RESOLVING_CELLS: f64 = 160_000.0;

/// The key `h`, with its range.
pub const fn cell_size(least: f64, greatest: f64) -> Key {
    const STOPS: &[f64] = &one_over([128.0, 96.0, 64.0, 48.0, 32.0, 24.0, 16.0, 8.0]);
    key("h", "h", "cell-size", "1/32").fraction(least, greatest).slider(STOPS)
}

pub const OVERLAP: Key = key("overlap", "", "overlap", "2").whole(0.0, 256.0).slider(&[]);

#[derive(Debug, Clone, PartialEq)]
pub struct GridProblem {
    pub stated: StatedProblem,
    /// h as it was given.
    pub h: f64,
    /// 1/h, rounded. For a mesh file, the number of parts into which each of its edges is divided.
    pub cells: usize,
}

impl GridProblem {
    pub fn read(keys: &Values) -> Self {
        let (stated, h) = (StatedProblem::read(keys), keys.number("h"));
        let unit = if let Domain::File(file) = stated.domain.shape() { file.spacing } else { 1.0 };
        Self { cells: (unit / h).round().clamp(1.0, 1e9) as usize, stated, h }
    }

    /// The grid of a problem on the unit square.
    pub fn grid(&self) -> Quads {
        Quads(self.cells)
    }

    /// The side of a cell, or of a square with the area of two average triangles.
    pub fn spacing(&self) -> f64 {
        (if let Domain::File(file) = self.stated.domain.shape() { file.spacing } else { 1.0 })
            / self.cells as f64
    }

    /// On a built-in domain with `cells` cells to a unit of length: the cells across its bounding box, and up it.
    pub fn counts_with(&self, cells: usize) -> [f64; 2] {
        let bounds = self.stated.factors.bounds;
        [bounds.width(), bounds.height()].map(|side| side * cells as f64)
    }

    /// Whether whole cells of the size 1/`cells` fill the width of a built-in domain.
    pub fn fills_width(&self, cells: usize) -> bool {
        let [across, _] = self.counts_with(cells);
        (across - across.round()).abs() <= 1e-9 * across
    }

    /// The number of cells, or for a mesh file half the number of triangles.
    pub fn size(&self) -> f64 {
        let [across, up] = self.counts_with(self.cells);
        match self.stated.domain.shape() {
            Domain::File(file) => file.mesh.triangles.len() as f64 / 2.0 * (self.cells as f64).powi(2),
            Domain::LShape => 0.75 * across * up,
            Domain::Square(_) => across * up,
        }
    }

    /// The number of unknowns: exactly on the unit square with no free side, and otherwise roughly.
    pub fn unknowns(&self) -> f64 {
        (self.size().sqrt() - 1.0).powi(2).max(1.0)
    }

    /// Whether a grid with the cell size `h` follows the table and the medium.
    pub fn resolves_factors(&self, h: f64) -> bool {
        self.stated.follows_table(h) && self.stated.follows_medium(h)
    }

    /// Whether the grid of this problem's `model` resolves the coefficient with all its factors.
    pub fn resolves(&self, model: &Model) -> bool {
        let follows_paint = self.stated.follows_paint(self.spacing()) || self.stated.factors.contrast == 1.0;
        model.resolves_formula() && follows_paint && self.resolves_factors(self.spacing())
    }

    /// Of the values of 1/h up to `most` that fill the domain and are `suitable`, the one that is nearest to `wanted`.
    /// With `resolving`, those that resolve the table and the medium come first, if they are affordable.
    pub fn nearest_cells(
        &self,
        wanted: usize,
        most: usize,
        resolving: bool,
        suitable: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        // Of two that are equally near, the finer grid wins.
        let candidates = || (4..=most).rev().filter(|&cells| self.fills_width(cells) && suitable(cells));
        let resolves = |&cells: &usize| {
            let [across, up] = self.counts_with(cells);
            resolving && across * up <= MAX_RESOLVING_CELLS && self.resolves_factors(1.0 / cells as f64)
        };
        let distance = |cells: &usize| cells.abs_diff(wanted);
        candidates().filter(resolves).min_by_key(distance).or_else(|| candidates().min_by_key(distance))
    }

    /// A system for some of the unknowns. `is_clamped` says that they are the inner nodes of a block of cells.
    pub fn system(&self, unknowns: f64, is_clamped: bool, solver: SolverKind) -> System {
        let StatedProblem { domain, reaction, .. } = &self.stated;
        let is_block = is_clamped && domain.neumann.is_empty() && domain.kind != DomainKind::LShape;
        let sparsity = match reaction.is_constant(0.0) && !domain.is_file() {
            true if is_block && self.stated.is_uniform() => Sparsity::Lattice,
            true => Sparsity::FivePoint,
            false => Sparsity::NinePoint,
        };
        System { unknowns, sparsity, solver, contrast: self.stated.contrast() }
    }

    /// What every method on subdomains spends on the single-domain problem.
    pub fn estimate(&self) -> Estimate {
        let (formulas, n) = (self.stated.cost_of_formulas(), self.unknowns());
        let whole = self.system(n, true, SolverKind::Direct);
        Estimate {
            setup: formulas.survey()
                + formulas.integral(2.0 * n).repeated(2.0)
                + Cost::each(1200.0, 340.0) * n,
            errors: Cost::each(800.0, 30.0) * n
                + formulas.integral(2.0 * n) * f64::from(self.stated.solution.is_some()),
            reference: whole.factor() + whole.solve(),
            ..Estimate::default()
        }
    }

    /// A stroke of paint keeps the integrals of the formulas, and a new formula keeps the mesh.
    pub fn model(&self, cache: &Cache) -> Result<Rc<Model>> {
        let Self { stated, cells, .. } = self;
        cache.get("model", (stated.clone(), *cells), || {
            let (formulas, shape) = (Rc::new(stated.formulas()), stated.domain.shape());
            let samples = cache.get("samples", (formulas.clone(), stated.domain.clone(), *cells), || {
                let mesh =
                    cache.get("mesh", (shape.clone(), *cells), || Ok(LinkedMesh::on(&shape, *cells)))?;
                let free_sides = stated.domain.free_sides();
                Samples::new(formulas.clone(), mesh, |edge| stated.domain.absorbs || free_sides.holds(edge))
            })?;
            let model = Model::new(samples, &stated.factors)?;
            if !stated.domain.absorbs {
                model.check_is_held()?;
            }
            Ok(model)
        })
    }

    pub fn check(&self) -> Result<()> {
        self.stated.check()?;
        if self.stated.domain.is_file() {
            let is_coarsened = self.cells == 1 && self.h > 1.4 * self.spacing();
            require!(!is_coarsened, "h", "fault.grid.file-coarsened", most = decimal(self.spacing(), 3));
            return Ok(());
        }
        require!(self.h <= 0.25, "h", "refusal.coarse-grid");
        check_divides_one("h", self.h, "refusal.whole-cells")?;
        let width = number::format_fraction(self.stated.domain.width);
        require!(self.fills_width(self.cells), "h", "refusal.whole-width", width);
        Ok(())
    }

    pub fn warnings(&self) -> Vec<String> {
        let unresolved =
            (!self.stated.follows_medium(self.spacing())).then(|| say!("warning.unresolved-medium"));
        self.stated.warnings(self.spacing()).into_iter().chain(unresolved).collect()
    }

    pub fn errors(&self) -> Vec<(ErrorKind, &'static str)> {
        let exact = self.stated.solution.is_some().then_some((ErrorKind::Exact, "against.exact"));
        [(ErrorKind::Reference, "against.single-domain")].into_iter().chain(exact).collect()
    }

    /// The brush, which paints whole cells. On a mesh file it paints squares of about the triangles' size.
    pub fn brush(&self) -> Option<Handle> {
        let (bounds, spacing) = (self.stated.factors.bounds, self.spacing());
        self.stated.brush(
            [bounds.width(), bounds.height()]
                .map(|side| (side / spacing).round().clamp(1.0, 4096.0) as usize),
        )
    }

    /// The domain with the handles that belong to the problem: its sides, and the brush.
    pub fn geometry(&self) -> Geometry {
        let bounds = self.stated.factors.bounds;
        let geometry = Geometry::new(bounds, self.spacing()).sliced_at(bounds.centre().y);
        geometry.with([self.stated.domain.side_switches()]).with(self.brush())
    }

    /// What can be named without a mesh.
    pub fn landmarks(&self) -> Vec<Landmark> {
        let factors = &self.stated.factors;
        let bars = factors.bars.iter().map(|&bar| Landmark::rect("paint", bar).drawn());
        let corner = point(factors.bounds.x1 - self.spacing(), factors.bounds.y0);
        let cell = Landmark::rect("cell-size", Rect::around([corner, corner.add_scalar(self.spacing())]));
        bars.chain([cell]).chain(self.stated.domain.landmarks(|_| true)).collect()
    }

    /// The flow through Ω, if u drives it from one side to the other.
    pub fn flow(&self, run: &Run) -> Result<Option<f64>> {
        self.stated.pressure_drop().map(|drop| Ok(run.method.energy(run.last())? / drop)).transpose()
    }

    /// A warning if the grid does not resolve a. With an exact solution the errors show that themselves.
    pub fn doubts(&self, model: &Model) -> Vec<String> {
        sentences(&[(
            self.stated.solution.is_none() && !model.resolves_formula(),
            "warning.unresolved-coefficient",
        )])
    }

    /// The value of `h` for half the cell size.
    pub fn halved(&self) -> String {
        match self.stated.domain.is_file() {
            true => number::format(
                number::parse(&format!("{:.2e}", self.spacing() / 2.0)).unwrap_or(self.h / 2.0),
            ),
            false => format!("1/{}", 2 * self.cells),
        }
    }

    /// The grid's error, from the exact solution if there is one, and otherwise from a solve with half the cell size.
    pub fn grid_error(&self, adviser: &Adviser) -> Result<GridError> {
        let finer = Self { h: self.h / 2.0, cells: 2 * self.cells, ..self.clone() };
        let measure = || {
            let model = self.model(adviser.cache)?;
            if let Some(errors) = model.errors(&[model.single()?], ErrorKind::Exact)? {
                return Ok(GridError::Known(errors.h1));
            }
            let refined = finer.model(&Cache::default())?;
            Ok(match finer.resolves(&refined) {
                true => GridError::Estimated("verdict.halved-h", model.change_on_refining(&refined)?),
                false => GridError::Unresolved,
            })
        };
        let Estimate { setup, reference, errors, .. } = finer.estimate();
        let cost =
            if self.stated.solution.is_some() { self.estimate().errors } else { setup + reference + errors };
        let error = adviser.trials.kept("grid-error", self.clone(), cost, measure)?;
        Ok(error.map_or(GridError::TooCostly, |error| *error))
    }

    /// A length of so many cells, as a key's value.
    pub fn length(&self, cells: usize) -> String {
        number::format_fraction(cells as f64 / self.cells as f64)
    }
}
