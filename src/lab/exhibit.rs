//! What the laboratory needs of a method besides its mathematics: pictures, and data for other programs.

use super::view::fact::Fact;
use super::view::trace::Strip;
use crate::Result;
use crate::fem::field::Field;
use crate::linalg::Matrix;
use crate::mesh::Point;
use crate::methods::patches::two_grid::Nesting;
use crate::methods::{Iterate, Method};

pub trait View {
    /// The [`Part`](super::quantity::Part) with that id, if the method has one. `focus` is the place that the user has chosen.
    fn field<'a>(
        &'a self,
        iterate: &'a Iterate,
        name: &str,
        focus: Point,
    ) -> Result<Option<Box<dyn Field + 'a>>>;

    /// Functions along the interfaces, if the method has any.
    fn traces(&self, _iterate: &Iterate, _focus: Point) -> Result<Vec<Strip>> {
        Ok(Vec::new())
    }
}

pub trait Export {
    /// They may take an eigenvalue solve.
    fn facts(&self) -> Result<Vec<Fact>> {
        Ok(Vec::new())
    }

    /// How the fine grid lies on the coarse one, for a method on two grids.
    fn nesting(&self) -> Option<Nesting> {
        None
    }

    /// One of the matrices that its family lists, on the free nodes.
    fn matrix(&self, _name: &str) -> Option<Matrix> {
        None
    }
}

/// A method that can be shown.
pub trait Exhibit: Method + View + Export {}

impl<T: Method + View + Export> Exhibit for T {}
