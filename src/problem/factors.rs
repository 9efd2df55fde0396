//! The factors by which a medium, a painting and a table multiply the formula for a.

use std::rc::Rc;

use super::{CellTable, Material, Tensor};
use crate::mesh::{Point, Rect};

#[derive(Debug, Clone, PartialEq)]
pub struct Factors {
    pub material: Option<Material>,
    /// The painted bars, in which a is multiplied by `contrast`.
    pub bars: Vec<Rect>,
    pub contrast: f64,
    pub table: Option<Rc<CellTable>>,
    /// The bounding box of Ω, which the table covers.
    pub bounds: Rect,
}

impl Factors {
    pub fn are_absent(&self) -> bool {
        self.material.is_none() && self.bars.is_empty() && self.table.is_none()
    }

    pub fn of_medium(&self, p: Point) -> Tensor {
        self.material.map_or(Tensor::identity(), |material| material.at(p))
    }

    pub fn of_paint(&self, p: Point) -> f64 {
        if self.bars.iter().any(|bar| bar.contains(p)) { self.contrast } else { 1.0 }
    }

    pub fn of_table(&self, p: Point) -> f64 {
        self.table.as_ref().map_or(1.0, |table| table.at(&self.bounds, p))
    }

    /// An upper bound for the greatest product of the factors over the least.
    pub fn greatest_ratio(&self) -> f64 {
        let either_way = |contrast: f64| contrast.max(1.0 / contrast);
        let of_table = self.table.as_ref().map_or(1.0, |table| table.range()[1] / table.range()[0]);
        let of_paint = if self.bars.is_empty() { 1.0 } else { either_way(self.contrast) };
        of_table * of_paint * self.material.map_or(1.0, |material| either_way(material.contrast()))
    }
}
