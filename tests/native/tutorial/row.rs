//! What puts the two-grid method in a table: its picture, its family and its row.

use super::method::TwoGrid;
use crate::Result;
use crate::fem::QuadField;
use crate::fem::field::Field;
use crate::fem::quads::Quads;
use crate::lab::exhibit::{Exhibit, Export, View};
use crate::lab::laboratories::homogenized;
use crate::lab::laboratories::homogenized::settings::{KEYS, Settings, settings};
use crate::lab::scenario::{Entry, Family, Values};
use crate::lab::view::quantity::{Quantity, Scaling, part};
use crate::mesh::Point;
use crate::methods::{Cache, Iterate};

impl View for TwoGrid {
    fn field<'a>(&'a self, u: &'a Iterate, part: &str, _: Point) -> Result<Option<Box<dyn Field + 'a>>> {
        let corners = |cell| self.space.corner_values(u.vectors[0].as_slice(), cell);
        Ok((part == "solution").then(|| Box::new(QuadField::bilinear(self.space.grid, 2, corners)) as _))
    }
}

impl Export for TwoGrid {}

fn build(values: &Values, _: &Cache) -> Result<Box<dyn Exhibit>> {
    let Settings { periodic, medium, .. } = settings(values);
    let coarse = Quads((periodic.periods * periodic.ratio).div_ceil(2));
    let a = |x: Point| medium.material.at(x);
    Ok(Box::new(TwoGrid::new(coarse, a, periodic.stopping)?))
}

static FAMILY: Family = Family {
    quantities: &[Quantity::new("solution", &[part("solution", "u")], Scaling::Linear)],
    matrices: &[],
    ..homogenized::FAMILY
};

pub static ROW: Entry =
    Entry { name: "two-grid", menus: &[("method", "two-grid")], family: &FAMILY, keys: &[KEYS], build };
