//! A run's solution and matrices as plain arrays, for other programs.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;

use crate::Result;
use crate::fem::field::Field;
use crate::lab::erased::AnyRun;
use crate::lab::view::arrays::{Arrays, Entries, NamedArray};
use crate::mesh::Rect;
use crate::plot::facets::{ValueRange, facets};

/// A function by its values at the corners of triangles.
///
/// A function that is not linear on its cells is sampled on subdivided ones. Where it jumps, a point stands once for
/// each side.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Solution {
    /// The first coordinate of each point.
    pub x: Vec<f64>,
    /// The second coordinate of each point.
    pub y: Vec<f64>,
    /// The numbers of each triangle's three points, counted from 0.
    pub triangles: Vec<[usize; 3]>,
    /// The value at each point. For a flow, the value is the pressure, and for a wave it is the real part of u.
    pub values: Vec<f64>,
    /// For a wave, the imaginary part of u at each point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub imaginary: Option<Vec<f64>>,
    /// For a flow, the velocity at each point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub velocity: Option<Vec<[f64; 2]>>,
}

/// A matrix by its stored entries, each of which stands once.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct SparseMatrix {
    /// The numbers of rows and of columns.
    pub shape: [usize; 2],
    /// The row of each entry, counted from 0.
    pub rows: Vec<usize>,
    /// The column of each entry, counted from 0.
    pub columns: Vec<usize>,
    /// The value of each entry, or its real part.
    pub values: Vec<f64>,
    /// For a complex matrix, the imaginary part of each entry.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub imaginary: Option<Vec<f64>>,
    /// Whether every entry is stored, row by row.
    #[serde(skip)]
    pub(crate) is_dense: bool,
}

/// A curved field is cut into pieces no smaller than this share of the domain's width.
const FINEST: f64 = 1.0 / 256.0;

impl Solution {
    pub(crate) fn sampled(field: &dyn Field, domain: &Rect) -> Self {
        let (mut solution, mut numbers) = (Self::default(), HashMap::new());
        let (unit, size) = (domain.unit(), ValueRange::roughly(field, domain).size().max(f64::MIN_POSITIVE));
        facets(field, domain, FINEST * domain.width(), |_, vertices| {
            let corners = vertices.map(|(p, value)| {
                let key = [p.x / unit, p.y / unit, value / size].map(|x| (x * 1e11).round() as i128);
                *numbers.entry(key).or_insert_with(|| {
                    solution.x.push(p.x);
                    solution.y.push(p.y);
                    solution.values.push(value);
                    solution.values.len() - 1
                })
            });
            solution.triangles.push(corners);
        });
        solution
    }

    /// The run's last iterate.
    pub(crate) fn of(run: &dyn AnyRun) -> Result<Self> {
        let (domain, fields) = (run.domain(), run.solution().into_iter().collect::<Result<Vec<_>>>()?);
        let mut solution = Self::sampled(&*fields[0], &domain);
        if let [_, imaginary] = &fields[..] {
            solution.imaginary = Some(solution.values_of(&**imaginary, &domain));
        }
        if let [_, first, second] = &fields[..] {
            let [first, second] = [first, second].map(|field| solution.values_of(&**field, &domain));
            solution.velocity = Some(first.into_iter().zip(second).map(Into::into).collect());
        }
        Ok(solution)
    }

    /// The value at each point of another field that has the same facets.
    fn values_of(&self, field: &dyn Field, domain: &Rect) -> Vec<f64> {
        let (mut values, mut corners) = (vec![0.0; self.values.len()], self.triangles.iter().flatten());
        facets(field, domain, FINEST * domain.width(), |_, vertices| {
            vertices.into_iter().zip(&mut corners).for_each(|((_, value), &point)| values[point] = value);
        });
        values
    }
}

/// The laboratory's `MATRICES`, and all else from which the run's method can be rebuilt.
pub fn arrays_of(run: &dyn AnyRun) -> Result<Arrays> {
    let mut arrays = Arrays::default();
    for name in &run.scenario.entry().matrices {
        run.matrix(name).into_iter().for_each(|matrix| arrays.matrix(name, matrix));
    }
    run.export(&mut arrays)?;
    Ok(arrays)
}

impl SparseMatrix {
    /// The arrays by their names.
    pub(crate) fn all_of(arrays: Vec<NamedArray>) -> BTreeMap<String, Self> {
        let mut all = BTreeMap::new();
        for NamedArray { name, entries: Entries { real: matrix, imaginary }, is_dense } in arrays {
            let (rows, columns, values) = matrix.triplet_iter().map(|(i, j, &value)| (i, j, value)).collect();
            let imaginary = imaginary.map(|part| part.values().to_vec());
            all.insert(
                name,
                Self { shape: [matrix.nrows(), matrix.ncols()], rows, columns, values, imaginary, is_dense },
            );
        }
        all
    }
}
