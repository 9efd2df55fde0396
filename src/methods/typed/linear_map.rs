//! A formula as something that is applied to vectors. Nothing here multiplies two matrices.

use std::collections::HashMap;
use std::rc::Rc;

use nalgebra::DMatrix;

use super::sparse::Sparse;
use crate::linalg::{Inverse, Operator, Result, Vector, apply_batch, batch_id};

/// The most right-hand sides that one factorisation solves for at once.
const BATCH: usize = 32;

pub type Maps = Vec<Rc<LinearMap>>;

pub enum Action {
    Matrix(Sparse),
    Solve(Rc<Inverse>),
    /// A number times the factors, of which the last acts first.
    Product(f64, Maps),
    /// The terms, in groups that share a factorisation, or a pack of them.
    Sum(Vec<Maps>),
    /// Each stage corrects the residual, for the first matrix, that the stages before it have left.
    Sweep(Rc<LinearMap>, Maps),
}

pub struct LinearMap {
    pub rows: usize,
    pub action: Action,
}

/// Applies the factors of a product, the last one first.
fn through(factors: &[Rc<LinearMap>], x: &Vector) -> Result<Vector> {
    let Some((last, others)) = factors.split_last() else { return Ok(x.clone()) };
    others.iter().rev().try_fold(last.apply(x)?, |x, factor| factor.apply(&x))
}

/// Adds `scale` times that product to `sum`. A first factor such as Rᵀ touches only its own entries of the sum.
fn add_through(scale: f64, factors: &[Rc<LinearMap>], x: &Vector, sum: &mut Vector) -> Result<()> {
    let mut inner = through(factors.get(1..).unwrap_or_default(), x)?;
    if scale != 1.0 {
        inner *= scale;
    }
    match factors.first() {
        Some(first) => first.add_image(&inner, sum)?,
        None => *sum += inner,
    }
    Ok(())
}

/// A product with a factorisation in it, such as Rᵀ A⁻¹ R.
struct AroundSolve<'a> {
    scale: f64,
    after: &'a [Rc<LinearMap>],
    inverse: &'a Rc<Inverse>,
    before: &'a [Rc<LinearMap>],
}

/// A product that begins by restricting: the unknowns that it reads, its number, and its other factors.
type RestrictingProduct<'a> = (&'a [usize], f64, &'a [Rc<LinearMap>]);

impl LinearMap {
    pub fn sum(rows: usize, terms: impl IntoIterator<Item = Rc<Self>>) -> Self {
        let (mut groups, mut numbers) = (Vec::<Maps>::new(), HashMap::new());
        for term in terms {
            let solver = term.around_solve().map(|around| batch_id(&**around.inverse));
            let number = solver.map_or(groups.len(), |solver| *numbers.entry(solver).or_insert(groups.len()));
            groups.resize_with(groups.len().max(number + 1), Vec::new);
            groups[number].push(term);
        }
        Self { rows, action: Action::Sum(groups) }
    }

    fn around_solve(&self) -> Option<AroundSolve<'_>> {
        let Action::Product(scale, factors) = &self.action else { return None };
        factors.iter().enumerate().find_map(|(at, factor)| match &factor.action {
            Action::Solve(inverse) if inverse.is_factored() => Some(AroundSolve {
                scale: *scale,
                after: &factors[..at],
                inverse,
                before: &factors[at + 1..],
            }),
            _ => None,
        })
    }

    fn after_restriction(&self) -> Option<RestrictingProduct<'_>> {
        let Action::Product(scale, factors) = &self.action else { return None };
        let (last, others) = factors.split_last()?;
        let Action::Matrix(Sparse::Restriction(unknowns, _)) = &last.action else { return None };
        Some((unknowns, *scale, others))
    }

    pub fn apply(&self, x: &Vector) -> Result<Vector> {
        match &self.action {
            Action::Solve(inverse) => inverse.apply(x),
            Action::Product(1.0, factors) => through(factors, x),
            Action::Product(scale, factors) => Ok(through(factors, x)? * *scale),
            Action::Sweep(matrix, stages) => matrix.sweep(stages, x),
            Action::Matrix(_) | Action::Sum(_) => {
                let mut sum = Vector::zeros(self.rows);
                self.add_image(x, &mut sum).map(|()| sum)
            }
        }
    }

    /// Adds the image of `x` to `sum`.
    pub fn add_image(&self, x: &Vector, sum: &mut Vector) -> Result<()> {
        match &self.action {
            Action::Matrix(matrix) => matrix.add_product(x, sum),
            Action::Product(scale, factors) => add_through(*scale, factors, x, sum)?,
            Action::Sum(groups) => {
                for batch in groups.iter().flat_map(|group| group.chunks(BATCH)) {
                    match batch {
                        [only] => only.add_image(x, sum)?,
                        _ => Self::add_batch(batch, x, sum)?,
                    }
                }
            }
            Action::Solve(_) | Action::Sweep(..) => *sum += self.apply(x)?,
        }
        Ok(())
    }

    /// Adds the terms of one group, with one solve for all their right-hand sides.
    fn add_batch(terms: &[Rc<Self>], x: &Vector, sum: &mut Vector) -> Result<()> {
        let terms = Vec::from_iter(terms.iter().filter_map(|term| term.around_solve()));
        let loads = terms.iter().map(|term| through(term.before, x)).collect::<Result<Vec<_>>>()?;
        let inverses = Vec::from_iter(terms.iter().map(|term| &**term.inverse as &dyn Operator));
        let solutions = apply_batch(&inverses, DMatrix::from_columns(&loads))?;
        let mut solved = terms.iter().zip(solutions.column_iter());
        solved.try_for_each(|(term, solution)| {
            add_through(term.scale, term.after, &solution.clone_owned(), sum)
        })
    }

    /// A sweep for the equation with this matrix and this right-hand side.
    fn sweep(&self, stages: &[Rc<Self>], rhs: &Vector) -> Result<Vector> {
        let Some((first, later)) = stages.split_first() else { return Ok(Vector::zeros(self.rows)) };
        let mut x = first.apply(rhs)?;
        for stage in later {
            // A subdomain reads the residual only at its own unknowns.
            if let (Action::Matrix(matrix), Some((unknowns, scale, others))) =
                (&self.action, stage.after_restriction())
                && let Some(residual) = matrix.residual_in(unknowns, rhs, &x)
            {
                add_through(scale, others, &residual, &mut x)?;
            } else {
                stage.add_image(&self.residual(rhs, &x)?, &mut x)?;
            }
        }
        Ok(x)
    }

    /// `rhs` − (this map) `x`.
    pub fn residual(&self, rhs: &Vector, x: &Vector) -> Result<Vector> {
        let mut residual = self.apply(x)?;
        residual.axpy(1.0, rhs, -1.0);
        Ok(residual)
    }

    /// The multiplications and divisions of one application.
    pub fn multiplications(&self) -> f64 {
        let of_all = |maps: &[Rc<Self>]| maps.iter().map(|map| map.multiplications()).sum::<f64>();
        match &self.action {
            Action::Matrix(matrix) => matrix.multiplications() as f64,
            Action::Solve(inverse) => inverse.work().solve,
            Action::Product(scale, factors) => {
                let scaled = factors.get(1).map_or(self.rows, |second| second.rows);
                of_all(factors) + if scale.abs() == 1.0 { 0.0 } else { scaled as f64 }
            }
            Action::Sum(groups) => groups.iter().map(|group| of_all(group)).sum(),
            Action::Sweep(matrix, stages) => {
                let whole = matrix.multiplications();
                let residual = |stage: &Rc<Self>| match (&matrix.action, stage.after_restriction()) {
                    (Action::Matrix(Sparse::Matrix(matrix)), Some((unknowns, ..))) => {
                        unknowns.iter().map(|&i| matrix.row(i).nnz() as f64).sum()
                    }
                    _ => whole,
                };
                of_all(stages) + stages.iter().skip(1).map(residual).sum::<f64>()
            }
        }
    }
}
