//! The problem that a user states, apart from any grid: −div(a ∇u) + c u = f, with its domain and its boundary conditions.
//!
//! A laboratory lists those of the keys that it has. For a key that it lacks, the problem is −Δu = 1 on the unit square.

use super::domain::{DomainKind, StatedDomain};
use super::periodic::{CELL, ChosenMedium, MEDIUM, MediumName, PERIOD, SEED, check_whole_periods};
use crate::lab::cost::{Formulas, sampled_contrast};
use crate::lab::prelude::*;
use crate::lab::view::story::{formulas_in_words, written};
use crate::mesh::{Domain, FARTHEST, Lattice};
use crate::problem::{Context, Factors, Formula, FormulaProblem, Given, Problem, Statement};

const MAX_BARS: usize = 64;
/// The factor in painted bars, if `contrast` is `auto`.
const PAINT_CONTRAST: f64 = 1e4;

pub const LOAD: Key = formula("f", "f", "given-load", "1");
pub const BOUNDARY_VALUES: Key = formula("g", "g", "boundary-values", "0");
pub const SOLUTION: Key = formula("u", "u", "solution-for-load", "");
pub const COEFFICIENT: Key = formula("a", "a", "coefficient", "1");
pub const REACTION: Key = formula("reaction", "c", "reaction", "0");
pub const FLUX: Key = formula("neumannFlux", "", "given-flux", "0");
pub const FORMULAS: &[Key] = &[LOAD, BOUNDARY_VALUES, SOLUTION, COEFFICIENT, REACTION];

pub const TABLE: Key = Key { widget: Widget::File, ..key("table", "", "table", "").format(Format::Table) };
pub const PAINT: Key = key("paint", "", "paint", "none").rects(Range::new(-FARTHEST, FARTHEST), MAX_BARS);
pub const OPTIONAL_MEDIUM: Key = Key { default: "none", ..MEDIUM.menu(MediumName::NAMES) };

/// The keys of all factors of the coefficient, for a method that has no medium by default.
pub const FACTORS: &[Key] = &[
    OPTIONAL_MEDIUM.primary(false),
    CELL,
    SEED,
    PERIOD,
    key("contrast", "", "paint-contrast", "10000")
        .number(1e-6, 1e6)
        .or("auto")
        .slider(&[1e-4, 0.01, 1.0, 10.0, 100.0, 1e3, 1e4, 1e5, 1e6]),
    PAINT,
    TABLE,
];

#[derive(Debug, Clone, PartialEq)]
pub struct StatedProblem {
    pub domain: StatedDomain,
    /// The exact solution, from which f, g and the flux then follow.
    pub solution: Option<Rc<Formula>>,
    pub load: Rc<Formula>,
    pub boundary: Rc<Formula>,
    /// a ∂u/∂ν on the free sides.
    pub flux: Rc<Formula>,
    /// The formula for a, which the `factors` multiply.
    pub coefficient: Rc<Formula>,
    pub reaction: Rc<Formula>,
    pub medium: Option<ChosenMedium>,
    pub factors: Factors,
}

impl StatedProblem {
    pub fn read(keys: &Values) -> Self {
        let formula = |key: Key| {
            let default = || Rc::new(Formula::parse(key.default).expect("every default is valid"));
            keys.optional_formula(key.name).unwrap_or_else(default)
        };
        let domain = StatedDomain::read(keys);
        let has_medium =
            keys.optional_choice("medium").is_some_and(|name: MediumName| name != MediumName::None);
        let medium = has_medium.then(|| ChosenMedium::read(keys));
        Self {
            solution: keys.optional_formula("u"),
            load: formula(LOAD),
            boundary: formula(BOUNDARY_VALUES),
            flux: formula(FLUX),
            coefficient: formula(COEFFICIENT),
            reaction: formula(REACTION),
            factors: Factors {
                material: medium.map(|medium| medium.material),
                bars: keys.rects("paint"),
                contrast: keys.optional_number("contrast").unwrap_or(PAINT_CONTRAST),
                table: if let Some(Value::Table(table)) = keys.value("table") {
                    Some(table.clone())
                } else {
                    None
                },
                bounds: domain.bounds(),
            },
            medium,
            domain,
        }
    }

    /// The problem that the formulas state, without the factors of the coefficient.
    pub fn formulas(&self) -> FormulaProblem {
        let (load, boundary, flux) = (self.load.clone(), self.boundary.clone(), Some(self.flux.clone()));
        FormulaProblem::new(Statement {
            given: self.solution.clone().map_or(Given::Load { load, boundary, flux }, Given::Solution),
            coefficient: self.coefficient.clone(),
            reaction: self.reaction.clone(),
            context: Context::default(),
            bounds: self.factors.bounds,
        })
    }

    /// The cost of evaluating the formulas that are integrated over Ω.
    pub fn cost_of_formulas(&self) -> Formulas {
        let formulas = [&self.load, &self.coefficient, &self.reaction].into_iter().chain(&self.solution);
        Formulas::new(formulas.map(|formula| &**formula))
    }

    /// Whether a is one number and there is no reaction.
    pub fn is_uniform(&self) -> bool {
        !self.coefficient.varies() && self.reaction.is_constant(0.0) && self.factors.are_absent()
    }

    /// A guess at the greatest value of a over the least.
    pub fn contrast(&self) -> f64 {
        let sampled = || sampled_contrast(&self.formulas(), self.factors.bounds, |_| true);
        self.factors.greatest_ratio() * if self.coefficient.varies() { sampled() } else { 1.0 }
    }

    /// The drop of u, if it drives a flow from one side of Ω to the other. The flow is then the energy over this drop.
    ///
    /// Such a problem has no load, no reaction and no flux, and its fixed sides hold u at two constant values.
    pub fn pressure_drop(&self) -> Option<f64> {
        let sources = [&self.load, &self.reaction, &self.flux];
        if self.solution.is_some() || !sources.iter().all(|source| source.is_constant(0.0)) {
            return None;
        }
        let fixed = &self.domain.free_sides().fixed;
        // Between the ends of an edge, multiples of the golden ratio keep clear of the zeros of any wave.
        let places =
            (0..=128 / fixed.len().max(1)).map(|k| (k as f64 * 0.618_033_988_75).fract()).chain([1.0]);
        let g = |[a, b]: &[Point; 2], t| self.boundary.at(a.lerp(b, t), &Context::default()).value;
        let at_starts = || fixed.iter().map(|edge| g(edge, 0.0));
        let (low, high) = (at_starts().reduce(f64::min)?, at_starts().reduce(f64::max)?);
        let round_off = 1e-9 * (high - low) + 1e-14 * low.abs().max(high.abs());
        let stays_at = |edge, level: f64| places.clone().all(|t| (g(edge, t) - level).abs() <= round_off);
        let is_driven = fixed.iter().all(|edge| stays_at(edge, low) || stays_at(edge, high));
        (is_driven && high - low > round_off).then_some(high - low)
    }

    /// Fits the keys that a link has not `given` to those that it has given.
    pub fn adapt(values: &mut Values, given: &[&str]) {
        StatedDomain::adapt(values, given);
        let Self { medium, factors, .. } = Self::read(values);
        if given.contains(&"medium")
            && medium.is_some()
            && factors.bars.is_empty()
            && !given.contains(&"contrast")
        {
            values.set_text("contrast", "auto");
        }
    }

    /// Makes the other keys give way to those that a user has `edited`.
    pub fn follow_edit(values: &mut Values, edited: &[&str]) {
        StatedDomain::follow_edit(values, edited);
        let (was_edited, now) = (|key: &str| edited.contains(&key), Self::read(values));
        // A user cannot give both u and f, so typing one clears the other.
        match ["u", "f"].map(was_edited) {
            [true, false] if now.solution.is_some() => values.reset("f"),
            [false, true] => values.reset("u"),
            _ => {}
        }
        // The default contrast of a painting would be extreme for a medium.
        if was_edited("medium") && !was_edited("contrast") && now.factors.bars.is_empty() {
            let has_default = values.changed().all(|key| key.name != "contrast");
            match (now.medium, values.optional_number("contrast")) {
                (Some(_), _) if has_default => values.set_text("contrast", "auto"),
                (None, None) => values.reset("contrast"),
                _ => {}
            }
        }
        // A new table gets the rectangle in which its cells are squares, if the method has rectangles.
        let is_plain = matches!(now.domain.kind, DomainKind::UnitSquare | DomainKind::Rectangle);
        let is_new = was_edited("table") && !was_edited("domain") && !was_edited("width") && is_plain;
        if let Some(table) = now.factors.table.filter(|_| is_new && values.value("width").is_some()) {
            let width = table.size()[0] as f64 / table.size()[1] as f64;
            if width == 1.0 {
                values.set_text("domain", "unit-square");
            } else if (1.0 / 64.0..=64.0).contains(&width) {
                values.set_text("domain", "rectangle");
                values.set_number("width", width);
            }
        }
    }

    /// A first look at the problem. The solver checks every value of a formula that it takes as well.
    pub fn check(&self) -> Result<()> {
        self.domain.check()?;
        self.medium.map_or(Ok(()), |medium| check_whole_periods(medium.eps))?;
        let Factors { bars, table, bounds, .. } = &self.factors;
        require!(bars.iter().all(|bar| bar.width().min(bar.height()) > 0.0), "paint", "refusal.empty-bar");
        require!(bars.iter().all(|bar| bar.overlaps(bounds)), "paint", "refusal.bar-outside");
        if self.solution.is_some() {
            require!(self.load.is_constant(1.0), "f", "refusal.u-and-f");
            require!(bars.is_empty(), "paint", "refusal.paint-and-u");
            require!(table.is_none(), "table", "refusal.factor-and-u");
            require!(self.medium.is_none(), "medium", "refusal.factor-and-u");
        }
        let formulas = [&self.load, &self.boundary, &self.coefficient, &self.reaction, &self.flux];
        let formulas = ["f", "g", "a", "reaction", "neumannFlux"].into_iter().zip(formulas);
        for (key, formula) in formulas.chain(self.solution.iter().map(|u| ("u", u))) {
            if let Some(name) = ["eps", "eta", "k"].into_iter().find(|name| formula.mentions(name)) {
                return Err(Error::at(key, say!("refusal.no-parameter", name)));
            }
        }
        let (formulas, points) = (self.formulas(), self.sample_points());
        formulas.spot_check(points.iter().copied())?;
        let has_reaction = || points.iter().any(|&p| formulas.coefficients(p)[1] > 0.0);
        require!(
            self.domain.absorbs || !self.domain.free_sides().floats || has_reaction(),
            "neumann",
            "refusal.floating"
        );
        Ok(())
    }

    /// Some hundred points of Ω. They keep clear of the lines of the usual grids, on which the solver takes no values.
    pub fn sample_points(&self) -> Vec<Point> {
        let shape = self.domain.shape();
        if let Domain::File(file) = &shape {
            let stride = 1 + file.mesh.triangles.len() / 256;
            return file.mesh.shapes().step_by(stride).map(|triangle| triangle.centroid()).collect();
        }
        let thirds = Lattice { rect: shape.bounds(), cells: [48; 2] };
        let centroids = (0..256).map(|k| thirds.node(3 * (k % 16) + 2, 3 * (k / 16) + 1));
        centroids.filter(|&p| shape.contains(p)).collect()
    }

    /// Whether a key of the problem has no effect with the values of the others.
    pub fn hides(&self, key: &str) -> bool {
        match key {
            "f" | "g" => self.solution.is_some(),
            "neumannFlux" => self.solution.is_some() || self.domain.neumann.is_empty(),
            "contrast" => self.medium.is_none() && self.factors.bars.is_empty(),
            "eps" | "cell" | "seed" => self.medium.is_none_or(|medium| medium.hides(key)),
            _ => self.domain.hides(key),
        }
    }

    /// Warnings for a grid whose cells have the side `h`, and on a built-in domain are squares.
    pub fn warnings(&self, h: f64) -> Vec<String> {
        let mut warnings = self.domain.warnings();
        if let Some(table) = self.factors.table.as_ref().filter(|_| !self.follows_table(h)) {
            let [columns, rows] = table.size();
            warnings.push(say!("warning.unresolved-table", columns, rows));
        }
        warnings.extend(sentences(&[(!self.follows_paint(h), "warning.paint-off-grid")]));
        warnings
    }

    /// Whether each of these lengths is a whole number of cells of a structured grid.
    fn is_on_grid(&self, lengths: impl IntoIterator<Item = f64>, h: f64) -> bool {
        lengths.into_iter().all(|x| !self.domain.is_file() && (x / h - (x / h).round()).abs() <= 1e-6)
    }

    /// Whether the edges of all painted bars lie on the lines of a grid with the cell size `h`.
    pub fn follows_paint(&self, h: f64) -> bool {
        self.is_on_grid(self.factors.bars.iter().flat_map(|bar| [bar.x0, bar.x1, bar.y0, bar.y1]), h)
    }

    /// Whether each cell of the table is made of whole cells of a grid with the cell size `h`.
    pub fn follows_table(&self, h: f64) -> bool {
        let Factors { table, bounds, .. } = &self.factors;
        let sides =
            |[columns, rows]: [usize; 2]| [bounds.width() / columns as f64, bounds.height() / rows as f64];
        self.is_on_grid(table.iter().flat_map(|table| sides(table.size())), h)
    }

    /// Whether a grid with the cell size `h` follows the jumps of the medium, or has four cells to a smooth period.
    pub fn follows_medium(&self, h: f64) -> bool {
        self.factors.material.is_none_or(|material| {
            let eps = 1.0 / material.periods as f64;
            if material.is_smooth() {
                4.0 * h <= eps * (1.0 + 1e-9)
            } else {
                self.is_on_grid([eps / material.grain() as f64], h)
            }
        })
    }

    /// The brush for painting, with this many cells across Ω's bounding box and up it. There is none beside an exact solution.
    pub fn brush(&self, cells: [usize; 2]) -> Option<Handle> {
        self.solution.is_none().then(|| Handle::Brush {
            key: "paint",
            cells,
            bars: self.factors.bars.clone(),
        })
    }

    /// `method` is a sentence on how the method cuts up Ω, and `idea` the id of the sentence on its idea.
    pub fn story(&self, method: Option<String>, idea: &str, coarse: bool) -> Story {
        let has_formula = !self.coefficient.is_constant(1.0);
        let coefficient = has_formula || !self.factors.are_absent();
        let terms = Terms { coefficient, reaction: !self.reaction.is_constant(0.0), coarse };
        let (is_loaded, has_free_sides) = (self.solution.is_none(), !self.domain.neumann.is_empty());
        let is_clamped = is_loaded && self.boundary.is_constant(0.0);
        let has_flux = has_free_sides && !(is_loaded && self.flux.is_constant(0.0));
        let right_side = match self.load.constant().filter(|_| is_loaded) {
            Some(0.0) => "0",
            Some(1.0) => "1",
            _ => "f",
        };
        let values = formulas_in_words(&[
            ("f", &self.load, is_loaded && right_side == "f"),
            ("g", &self.boundary, is_loaded && !is_clamped),
            ("g_N", &self.flux, is_loaded && has_flux),
            ("a", &self.coefficient, has_formula),
            ("c", &self.reaction, terms.reaction),
        ]);
        let is_plain_plate = values.is_none() && right_side == "1" && !coefficient && !has_free_sides;
        let data = paragraph([
            is_plain_plate.then(|| say!("data.heated-plate")),
            self.solution.as_deref().map(|u| say!("data.both-from-u", solution = written(u))),
            (has_free_sides && !is_loaded).then(|| say!("data.flux-from-u")),
            values,
            self.factors_in_words(has_formula),
            method,
        ]);
        let conditions = self.domain.conditions(terms, if is_clamped { "0" } else { "g" }, has_flux);
        let equation = [format!("{} = {right_side}", terms.operator()), self.domain.statement()];
        Story { statement: equation.into_iter().chain(conditions).collect(), data, idea: text(idea), terms }
    }

    /// A sentence for each factor of the coefficient. The first says what a is, and each further one what multiplies it.
    pub fn factors_in_words(&self, has_formula: bool) -> Option<String> {
        let (Factors { bars, contrast, table, .. }, mut sentences) = (&self.factors, Vec::new());
        let is_first = |sentences: &[String]| sentences.is_empty() && !has_formula;
        if let Some(table) = table {
            let ([columns, rows], [least, greatest]) = (table.size(), table.range().map(|x| decimal(x, 3)));
            let id = if is_first(&sentences) { "data.table" } else { "data.times-table" };
            sentences.push(say!(id, columns, rows, least, greatest));
        }
        if let Some(medium) = self.medium {
            let id = if is_first(&sentences) { "data.medium-as-a" } else { "data.times-medium" };
            sentences.push(say!(id, medium = medium.in_words()));
        }
        if !bars.is_empty() {
            let id = if is_first(&sentences) { "data.painted" } else { "data.painted-over" };
            sentences.push(say!(id, contrast = decimal(*contrast, 4)));
        }
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }
}
