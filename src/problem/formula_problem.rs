//! −div(a ∇u) + c u = f, from a user's formulas.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::fmt;
use std::rc::Rc;

use super::dual::Dual;
use super::formula::{Context, Formula};
use super::survey::Survey;
use super::{Peaks, Problem};
use crate::fem::Jet;
use crate::mesh::{Point, Rect};
use crate::words::{say, text};
use crate::{Error, Result};

/// Beyond this, squares and their sums would overflow.
const LARGEST: f64 = 1e30;

/// The number of points at which a formula is evaluated in one walk of its tree. The usual rule on a triangle has seven.
const BATCH: usize = 8;

#[derive(Debug, Clone, PartialEq)]
pub enum Given {
    Peaks(Peaks),
    /// u, from which f and the boundary values follow.
    Solution(Rc<Formula>),
    Load {
        load: Rc<Formula>,
        boundary: Rc<Formula>,
        /// The flux on the free sides. Without a formula it is zero.
        flux: Option<Rc<Formula>>,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub struct Statement {
    pub given: Given,
    pub coefficient: Rc<Formula>,
    pub reaction: Rc<Formula>,
    pub context: Context,
    pub bounds: Rect,
}

/// Formulas are checked wherever they are evaluated. A bad value is noted for [`Problem::check_values`] and
/// replaced by a harmless one, so that nothing downstream meets a NaN.
pub struct FormulaProblem {
    statement: Statement,
    survey: OnceCell<Survey<4>>,
    fault: RefCell<Option<Error>>,
}

impl FormulaProblem {
    pub fn new(statement: Statement) -> Self {
        Self { statement, survey: OnceCell::new(), fault: RefCell::new(None) }
    }

    /// −Δu = f with these data, for a solver that takes its coefficient from elsewhere.
    pub fn of_data(given: Given, bounds: Rect) -> Self {
        let [coefficient, reaction] = [1.0, 0.0].map(|number| Rc::new(Formula::of_number(number)));
        Self::new(Statement { given, coefficient, reaction, context: Context::default(), bounds })
    }

    /// The problem with this a and the solution zero, for a solver that takes its data from elsewhere.
    pub fn of_coefficient(coefficient: Rc<Formula>, bounds: Rect) -> Self {
        let statement = Self::of_data(Given::Solution(Rc::new(Formula::of_number(0.0))), bounds).statement;
        Self::new(Statement { coefficient, ..statement })
    }

    /// `x`, or 1 if it is not finite or not `valid`, in which case `key` is blamed. `what` and `rule` are ids of words.
    #[inline(always)]
    fn checked(&self, key: &str, what: &str, p: Point, x: f64, (valid, rule): (bool, &str)) -> f64 {
        if x.abs() <= LARGEST && valid {
            return x;
        }
        self.note_fault(key, what, p, x, rule);
        1.0
    }

    #[cold]
    fn note_fault(&self, key: &str, what: &str, p: Point, x: f64, rule: &str) {
        self.fault.borrow_mut().get_or_insert_with(|| {
            let (what, place) = (text(what), format!("({}, {})", p.x as f32, p.y as f32));
            let cause = match x {
                _ if !x.is_finite() => say!("fault.formula.not-finite", what, place),
                _ if x.abs() > LARGEST => {
                    say!("fault.formula.too-large", what, value = format!("{x:.1e}"), place)
                }
                _ => say!(rule, what, value = x as f32, place),
            };
            Error::at(key, cause)
        });
    }

    fn finite(&self, key: &str, what: &str, p: Point, x: f64) -> f64 {
        self.checked(key, what, p, x, (true, ""))
    }

    #[inline(always)]
    fn checked_coefficients(&self, p: Point, a: f64, c: f64) -> [f64; 2] {
        let is_positive = (a >= 1.0 / LARGEST, "fault.formula.not-positive");
        [
            self.checked("a", "fault.formula.subject.coefficient", p, a, is_positive),
            self.checked(
                "reaction",
                "fault.formula.subject.reaction",
                p,
                c,
                (c >= 0.0, "fault.formula.negative"),
            ),
        ]
    }

    fn unchecked_solution(&self, p: Point) -> Dual {
        match &self.statement.given {
            Given::Peaks(peaks) => {
                let Jet { value, gradient } = peaks.solution(p);
                Dual { value, gradient, laplacian: -peaks.load(p) }
            }
            Given::Solution(formula) | Given::Load { boundary: formula, .. } => {
                formula.at(p, &self.statement.context)
            }
        }
    }

    /// f, |∇u|², a and c.
    #[inline]
    fn unchecked_data(&self, p: Point) -> [f64; 4] {
        let Statement { given, coefficient, reaction, context, .. } = &self.statement;
        let c = reaction.value(p, context);
        if let Given::Load { load, .. } = given {
            return [load.value(p, context), 0.0, coefficient.value(p, context), c];
        }
        let (a, u) = (coefficient.at(p, context), self.unchecked_solution(p));
        [
            c * u.value - a.value * u.laplacian - a.gradient.dot(&u.gradient),
            u.gradient.norm_squared(),
            a.value,
            c,
        ]
    }

    /// Checks the values, but not the derivatives, at these points of Ω.
    pub fn spot_check(&self, points: impl Iterator<Item = Point>) -> Result<()> {
        for p in points {
            self.coefficients(p);
            if self.has_exact_solution() {
                self.solution(p).value
            } else {
                self.load(p)
            };
        }
        self.check_values()
    }
}

impl PartialEq for FormulaProblem {
    fn eq(&self, other: &Self) -> bool {
        self.statement == other.statement
    }
}

impl Problem for FormulaProblem {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn solution(&self, p: Point) -> Jet {
        let (u, key) = (self.unchecked_solution(p), if self.has_exact_solution() { "u" } else { "g" });
        // At a singular point, such as a corner, there is a value but no gradient.
        let gradient = if u.gradient.iter().all(|x| x.abs() < LARGEST) { u.gradient } else { Point::zeros() };
        Jet { value: self.finite(key, "fault.formula.subject.formula", p, u.value), gradient }
    }

    fn has_exact_solution(&self) -> bool {
        !matches!(self.statement.given, Given::Load { .. })
    }

    fn load(&self, p: Point) -> f64 {
        if let Given::Load { load, .. } = &self.statement.given {
            return self.finite(
                "f",
                "fault.formula.subject.formula",
                p,
                load.value(p, &self.statement.context),
            );
        }
        let [f, _, a, c] = self.unchecked_data(p);
        if !(a + c).is_finite() {
            self.coefficients(p);
        }
        let key = if matches!(self.statement.given, Given::Peaks(_)) { "a" } else { "u" };
        self.finite(key, "fault.formula.subject.load", p, f)
    }

    fn constant_load(&self) -> Option<f64> {
        let Given::Load { load, .. } = &self.statement.given else { return None };
        load.constant().filter(|f| f.abs() <= LARGEST)
    }

    fn flux(&self, p: Point, normal: Point) -> f64 {
        let Given::Load { flux, .. } = &self.statement.given else {
            return self.coefficients(p)[0] * self.solution(p).gradient.dot(&normal);
        };
        let value = flux.as_ref().map_or(0.0, |flux| flux.value(p, &self.statement.context));
        self.finite("neumannFlux", "fault.formula.subject.formula", p, value)
    }

    fn is_smooth(&self) -> bool {
        false
    }

    fn is_laplace(&self) -> bool {
        self.statement.coefficient.is_constant(1.0) && self.statement.reaction.is_constant(0.0)
    }

    fn coefficients(&self, p: Point) -> [f64; 2] {
        let Statement { coefficient, reaction, context, .. } = &self.statement;
        self.checked_coefficients(p, coefficient.value(p, context), reaction.value(p, context))
    }

    fn coefficients_at(&self, points: &[Point], values: &mut [[f64; 2]]) {
        let Statement { coefficient, reaction, context, .. } = &self.statement;
        for (points, values) in points.chunks(BATCH).zip(values.chunks_mut(BATCH)) {
            // The last batch is filled up with its first point.
            let batch: [Point; BATCH] = std::array::from_fn(|i| *points.get(i).unwrap_or(&points[0]));
            let (a, c) = (coefficient.values(&batch, context), reaction.values(&batch, context));
            (0..points.len()).for_each(|i| values[i] = self.checked_coefficients(batch[i], a[i], c[i]));
        }
    }

    fn background(&self) -> Option<Box<dyn Problem>> {
        let Given::Peaks(peaks) = &self.statement.given else { return None };
        let given = Given::Peaks(Peaks { centres: Vec::new(), ..*peaks });
        Some(Box::new(Self::new(Statement { given, ..self.statement.clone() })))
    }

    fn resolution(&self, region: &Rect) -> f64 {
        let bounds = self.statement.bounds;
        // A harmonic u has a load of pure round-off, which is judged against the flux.
        let sizes = |[f, slopes, a, c]: [f64; 4]| {
            let area = bounds.width() * bounds.height();
            [f + slopes.sqrt() * a / area, slopes + 1e-20, a, c]
        };
        let surveyed = self
            .survey
            .get_or_init(|| Survey::new(bounds, |p| self.unchecked_data(p), sizes))
            .resolution(region);
        if let Given::Peaks(peaks) = &self.statement.given {
            surveyed.min(peaks.resolution(region))
        } else {
            surveyed
        }
    }

    fn check_values(&self) -> Result<()> {
        self.fault.borrow().clone().map_or(Ok(()), Err)
    }
}

impl fmt::Debug for FormulaProblem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.statement.fmt(f)
    }
}
