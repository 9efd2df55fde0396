//! Finds out where a problem that is known only by its values needs fine quadrature.

use crate::fem::quadrature::DEGREE_8;
use crate::mesh::{Point, Rect, Triangle};

/// Every cell down to this level is probed, so that a narrow feature is not overlooked.
const PROBED: usize = 5;
const DEEPEST: usize = 9;
const MAX_CELLS: usize = 20_000;
const TOLERANCE: f64 = 1e-7;

struct Cell<const N: usize> {
    rect: Rect,
    integrals: [f64; N],
    /// The index of the first of the cell's four quarters, if it was split.
    quarters: Option<usize>,
    /// The diameter of the smallest cell within this one that one rule integrates well.
    finest: f64,
}

/// A quadtree whose leaves are as large as a rule of degree 8 allows.
pub struct Survey<const N: usize>(Vec<Cell<N>>);

impl<const N: usize> Survey<N> {
    /// Builds the quadtree. `sizes` turns the integrals of the integrands' magnitudes into the sizes against which errors count.
    pub fn new(
        domain: Rect,
        integrands: impl Fn(Point) -> [f64; N],
        sizes: impl Fn([f64; N]) -> [f64; N],
    ) -> Self {
        let cell = |rect: Rect| {
            let [a, b, c, d] = rect.corners();
            let mut integrals = [0.0; N];
            for (p, weight) in DEGREE_8.on(&Triangle([a, b, c])).chain(DEGREE_8.on(&Triangle([a, c, d]))) {
                integrals
                    .iter_mut()
                    .zip(integrands(p))
                    .filter(|(_, x)| x.is_finite())
                    .for_each(|(sum, x)| *sum += weight * x);
            }
            Cell { rect, integrals, quarters: None, finest: rect.width().hypot(rect.height()) }
        };
        let (mut cells, mut level, mut size) = (vec![cell(domain)], vec![0], [0.0; N]);
        let agrees = |cells: &[Cell<N>], i: usize, size: &[f64; N]| {
            let quarters = cells[i].quarters.map_or(&[][..], |first| &cells[first..first + 4]);
            (0..N).all(|k| {
                (quarters.iter().map(|q| q.integrals[k]).sum::<f64>() - cells[i].integrals[k]).abs()
                    <= TOLERANCE * size[k]
            })
        };
        for depth in 0..DEEPEST {
            if cells.len() + 4 * level.len() > MAX_CELLS {
                break;
            }
            let first = cells.len();
            for &i in &level {
                cells[i].quarters = Some(cells.len());
                let rect = cells[i].rect;
                cells.extend(rect.corners().map(|corner| cell(Rect::around([corner, rect.centre()]))));
            }
            if depth < PROBED {
                size = sizes(std::array::from_fn(|k| {
                    cells[first..].iter().map(|cell| cell.integrals[k].abs()).sum()
                }));
            }
            level.retain(|&i| depth + 1 < PROBED || !agrees(&cells, i, &size));
            level =
                level.iter().filter_map(|&i| cells[i].quarters).flat_map(|first| first..first + 4).collect();
        }
        // From the leaves up, quarters that add nothing to their parent are dropped.
        for i in (0..cells.len()).rev() {
            let Some(first) = cells[i].quarters else { continue };
            if agrees(&cells, i, &size)
                && cells[first..first + 4].iter().all(|quarter| quarter.quarters.is_none())
            {
                cells[i].quarters = None;
            } else {
                cells[i].finest = cells[first..first + 4]
                    .iter()
                    .map(|quarter| quarter.finest)
                    .fold(f64::INFINITY, f64::min);
            }
        }
        Self(cells)
    }

    /// The diameter of the smallest leaf that meets the region.
    pub fn resolution(&self, region: &Rect) -> f64 {
        self.finest_within(0, region, f64::INFINITY) * (1.0 + 1e-9)
    }

    fn finest_within(&self, index: usize, region: &Rect, best: f64) -> f64 {
        let cell = &self.0[index];
        match cell.quarters {
            _ if cell.finest >= best || !cell.rect.overlaps(region) => best,
            None => cell.finest,
            Some(first) => {
                (first..first + 4).fold(best, |best, quarter| self.finest_within(quarter, region, best))
            }
        }
    }
}
