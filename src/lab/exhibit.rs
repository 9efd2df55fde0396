//! What the laboratory needs of a method besides its mathematics: pictures, and data for other programs.

use super::curves::Traces;
use crate::Result;
use crate::fem::field::Field;
use crate::linalg::Matrix;
use crate::mesh::Point;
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
    fn traces(&self, _iterate: &Iterate, _focus: Point) -> Result<Traces> {
        Ok(Traces::default())
    }
}

pub trait Export {
    /// One of the matrices that its family lists, on the free nodes.
    fn matrix(&self, name: &str) -> Option<Matrix>;
}

/// A method that can be shown.
pub trait Exhibit: Method + View + Export {}

impl<T: Method + View + Export> Exhibit for T {}
