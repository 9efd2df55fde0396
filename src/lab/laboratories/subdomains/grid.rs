//! The keys that state the problem and its grid, and what the page says of them.

use crate::lab::cost::{Formulas, sampled_contrast};
use crate::lab::prelude::*;
use crate::lab::view::story::{formulas_in_words, written};
use crate::methods::subdomains::{Model, Samples};
use crate::problem::{Context, Formula, FormulaProblem, Given, Statement};

pub const FORMULAS: &[Key] = &[
    formula("f", "f", "given-load", "1"),
    formula("g", "g", "boundary-values", "0"),
    formula("u", "u", "solution-for-load", ""),
    formula("a", "a", "coefficient", "1"),
    formula("reaction", "c", "reaction", "0"),
];

/// The key `h`, for grids of up to `most` cells a side.
pub const fn cell_size(most: f64) -> Key {
    const STOPS: &[f64] = &one_over([128.0, 96.0, 64.0, 48.0, 32.0, 24.0, 16.0, 8.0]);
    key("h", "h", "cell-size", "1/32").fraction(1.0 / most, 0.25).slider(STOPS)
}

pub const OVERLAP: Key = key("overlap", "", "overlap", "2").whole(0.0, 256.0).slider(&[]);

#[derive(Debug, Clone, PartialEq)]
pub struct StatedProblem {
    pub h: f64,
    /// 1/h, rounded.
    pub cells: usize,
    pub solution: Option<Rc<Formula>>,
    load: Rc<Formula>,
    boundary: Rc<Formula>,
    coefficient: Rc<Formula>,
    reaction: Rc<Formula>,
    /// Where a is multiplied by `contrast`.
    pub bars: Vec<Rect>,
    pub contrast: f64,
}

impl StatedProblem {
    pub fn read(keys: &Values) -> Self {
        Self {
            h: keys.number("h"),
            cells: (1.0 / keys.number("h")).round() as usize,
            solution: keys.optional_formula("u"),
            load: keys.formula("f"),
            boundary: keys.formula("g"),
            coefficient: keys.formula("a"),
            reaction: keys.formula("reaction"),
            bars: keys.rects("paint"),
            contrast: keys.optional_number("contrast").unwrap_or(1.0),
        }
    }

    pub fn grid(&self) -> Quads {
        Quads(self.cells)
    }

    pub fn unknowns(&self) -> f64 {
        ((self.cells - 1) as f64).powi(2)
    }

    /// Whether a is one number and there is no reaction.
    pub fn is_uniform(&self) -> bool {
        !self.coefficient.varies() && self.reaction.is_constant(0.0) && self.bars.is_empty()
    }

    /// Whether a or c depends on the place, apart from the paint.
    pub fn has_varying_formula(&self) -> bool {
        self.coefficient.varies() || self.reaction.varies()
    }

    /// A system for some of the unknowns. `is_clamped` says that u is given on all sides of their block.
    pub fn system(&self, unknowns: f64, is_clamped: bool, solver: SolverKind) -> System {
        let sparsity = match self.reaction.is_constant(0.0) {
            true if is_clamped && self.is_uniform() => Sparsity::Lattice,
            true => Sparsity::FivePoint,
            false => Sparsity::NinePoint,
        };
        let of_paint = if self.bars.is_empty() { 1.0 } else { self.contrast.max(1.0 / self.contrast) };
        let of_formula = if self.coefficient.varies() {
            sampled_contrast(&self.typed(), UNIT_SQUARE, |_| true)
        } else {
            1.0
        };
        System { unknowns, sparsity, solver, contrast: of_paint * of_formula }
    }

    /// What every method on subdomains spends on the single-domain problem.
    pub fn estimate(&self) -> Estimate {
        let stated = [&self.load, &self.coefficient, &self.reaction].into_iter().chain(&self.solution);
        let (formulas, n) = (Formulas::new(stated.map(|formula| &**formula)), self.unknowns());
        let whole = self.system(n, true, SolverKind::Direct);
        Estimate {
            setup: formulas.survey()
                + formulas.integral(2.0 * n).repeated(2.0)
                + Cost::each(1200.0, 260.0) * n,
            errors: Cost::each(800.0, 30.0) * n
                + formulas.integral(2.0 * n) * f64::from(self.solution.is_some()),
            reference: whole.factor() + whole.solve(),
            ..Estimate::default()
        }
    }

    fn typed(&self) -> FormulaProblem {
        let load = || Given::Load { load: self.load.clone(), boundary: self.boundary.clone(), flux: None };
        FormulaProblem::new(Statement {
            given: self.solution.clone().map_or_else(load, Given::Solution),
            coefficient: self.coefficient.clone(),
            reaction: self.reaction.clone(),
            context: Context::default(),
            bounds: UNIT_SQUARE,
        })
    }

    /// A stroke of paint keeps the integrals of the formulas.
    pub fn model(&self, cache: &Cache) -> Result<Rc<Model>> {
        cache.get("model", self.clone(), || {
            let typed = Rc::new(self.typed());
            let samples = cache
                .get("samples", (typed.clone(), self.cells), || Samples::new(typed.clone(), self.grid()))?;
            Model::new(samples, &self.bars, self.contrast)
        })
    }

    /// A first look at the formulas. The solver checks every value that it takes as well.
    pub fn check(&self) -> Result<()> {
        check_divides_one("h", self.h, "refusal.whole-cells")?;
        require!(self.solution.is_none() || self.load.is_constant(1.0), "f", "refusal.u-and-f");
        require!(self.solution.is_none() || self.bars.is_empty(), "paint", "refusal.paint-and-u");
        let formulas = ["f", "g", "a", "reaction"].into_iter().zip([
            &self.load,
            &self.boundary,
            &self.coefficient,
            &self.reaction,
        ]);
        for (key, formula) in formulas.chain(self.solution.iter().map(|u| ("u", u))) {
            if let Some(name) = ["eps", "eta", "k"].into_iter().find(|name| formula.mentions(name)) {
                return Err(Error::at(key, say!("refusal.no-parameter", name)));
            }
        }
        // The cells' centres, since the solver takes no values on the grid's lines.
        let grid = Quads(self.cells.min(16));
        self.typed().spot_check(grid.cells().map(|cell| grid.triangle(cell, 0).centroid()))
    }

    /// A user cannot give both `u` and `f`, so typing one clears the other.
    pub fn follow_edit(&self, values: &mut Values, edited: &[&str]) {
        match ["u", "f"].map(|key| edited.contains(&key)) {
            [true, false] if self.solution.is_some() => values.reset("f"),
            [false, true] => values.reset("u"),
            _ => {}
        }
    }

    pub fn hides(&self, key: &str) -> bool {
        self.solution.is_some() && ["f", "g"].contains(&key)
    }

    pub fn errors(&self) -> Vec<(ErrorKind, &'static str)> {
        let exact = self.solution.is_some().then_some((ErrorKind::Exact, "against.exact"));
        [(ErrorKind::Reference, "against.single-domain")].into_iter().chain(exact).collect()
    }

    /// `layout` says how Ω is cut up.
    pub fn story(&self, layout: String, idea: &str, coarse: bool) -> Story {
        let has_formula = !self.coefficient.is_constant(1.0);
        let terms = Terms {
            coefficient: has_formula || !self.bars.is_empty(),
            reaction: !self.reaction.is_constant(0.0),
            coarse,
        };
        let is_loaded = self.solution.is_none();
        let is_unit = is_loaded && self.load.is_constant(1.0);
        let is_clamped = is_loaded && self.boundary.is_constant(0.0);
        let values = formulas_in_words(&[
            ("f", &self.load, is_loaded && !is_unit),
            ("g", &self.boundary, is_loaded && !is_clamped),
            ("a", &self.coefficient, has_formula),
            ("c", &self.reaction, terms.reaction),
        ]);
        let painted = if has_formula { "data.painted-over" } else { "data.painted" };
        let data = paragraph([
            (values.is_none() && is_unit && self.bars.is_empty()).then(|| say!("data.heated-plate")),
            self.solution.as_deref().map(|u| say!("data.both-from-u", solution = written(u))),
            values,
            (!self.bars.is_empty()).then(|| say!(painted, contrast = decimal(self.contrast, 4))),
            Some(layout),
        ]);
        let equation = format!("{} = {}", terms.operator(), if is_unit { "1" } else { "f" });
        Story { terms, ..Story::on_unit_square(&equation, if is_clamped { "0" } else { "g" }, data, idea) }
    }

    /// Whether the edges of all painted bars lie on the grid's lines.
    pub fn follows_paint(&self) -> bool {
        let is_on_a_line = |x: f64| (x * self.cells as f64 - (x * self.cells as f64).round()).abs() <= 1e-6;
        self.bars.iter().all(|bar| [bar.x0, bar.x1, bar.y0, bar.y1].into_iter().all(is_on_a_line))
    }

    /// A warning if the grid does not resolve a. With an exact solution the errors show that themselves.
    pub fn doubts(&self, model: &Model) -> Vec<String> {
        sentences(&[(self.solution.is_none() && !model.resolves_formula(), "warning.unresolved-coefficient")])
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
            Ok(match refined.resolves_formula() && (finer.follows_paint() || self.contrast == 1.0) {
                true => GridError::Estimated("verdict.halved-h", model.change_on_refining(&refined)?),
                false => GridError::Unresolved,
            })
        };
        let Estimate { setup, reference, errors, .. } = finer.estimate();
        let cost = if self.solution.is_some() { self.estimate().errors } else { setup + reference + errors };
        Ok(adviser
            .trials
            .kept("grid-error", self.clone(), cost, measure)?
            .map_or(GridError::TooCostly, |error| *error))
    }

    /// A length of so many cells, as a key's value.
    pub fn length(&self, cells: usize) -> String {
        number::format_fraction(cells as f64 / self.cells as f64)
    }
}
