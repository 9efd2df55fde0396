//! A piecewise smooth function, as plots see it.

use crate::mesh::{Point, Rect, Triangle};

/// The grid line, if any, on which a cell's edge lies. A later kind hides an earlier one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Line {
    None,
    /// An edge of the intersection grid alone.
    Cut,
    Fine,
    Coarse,
    /// No grid line, but a streamline that crosses the cell.
    Stream,
    Interface,
}

impl Line {
    pub const DRAWN: [Self; 5] = [Self::Cut, Self::Fine, Self::Coarse, Self::Stream, Self::Interface];
}

/// How a cell is drawn in a field whose values are only labels, such as the numbers of subdomains.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Swatch {
    pub colour: u8,
    /// By how many steps the colour is darkened.
    pub shade: u8,
}

pub type Function<'a> = Box<dyn Fn(Point) -> f64 + 'a>;

/// A function that is smooth on each of a set of triangles and may jump between them.
pub trait Field {
    fn len(&self) -> usize;

    fn shape(&self, cell: usize) -> Triangle;

    /// The kind of line on each edge of a cell, in the order of [`Triangle::edges`].
    fn lines(&self, cell: usize) -> [Line; 3];

    /// The function on one cell, or `None` where it is not defined.
    fn on(&self, cell: usize) -> Option<Function<'_>>;

    /// The values at a cell's corners, if the field is linear there. They let a plot skip evaluating it.
    fn corner_values(&self, _cell: usize) -> Option<[f64; 3]> {
        None
    }

    /// The least and the greatest value at the cells' corners, if the field knows them without visiting each cell.
    /// For a wave, the range holds at all times.
    fn range(&self) -> Option<[f64; 2]> {
        None
    }

    /// Visits the whole edges of the lines of this kind and returns true, if the field can list them without visiting each cell.
    /// An edge of a grid is drawn when it runs to the right or straight up, so an inner one may come in both directions.
    fn trace(&self, _line: Line, _visit: &mut dyn FnMut([Point; 2])) -> bool {
        false
    }

    /// The corner values of a linear function whose contours at whole values are drawn as streamlines.
    fn stream_function(&self, _cell: usize) -> Option<[f64; 3]> {
        None
    }

    /// False if no cell with these bounds has an interface or a streamline, so that a plot can skip those cells.
    fn may_have_interface(&self, _bounds: &Rect) -> bool {
        true
    }

    /// The size of triangle on which the function looks linear in this cell; infinite if it is linear.
    fn detail(&self, _cell: usize) -> f64 {
        f64::INFINITY
    }

    /// The typical distance between lines of this kind.
    fn spacing(&self, line: Line) -> f64;

    /// By how many times the fine lines are denser on this cell than [`spacing`](Self::spacing) says.
    fn crowding(&self, _cell: usize) -> f64 {
        1.0
    }

    /// Whether the cell belongs to the region that an overlay can point out.
    fn is_marked(&self, _cell: usize) -> bool {
        false
    }

    /// The colour of a cell, if the field's values are only labels.
    fn swatch(&self, _cell: usize) -> Swatch {
        Swatch::default()
    }

    /// If the field is the real part of u e^(−iωt): moves it from the time 0 to the phase ωt.
    fn advance_to(&mut self, _phase: f64) {}

    fn at(&self, p: Point) -> Option<f64> {
        let holds = |&cell: &usize| {
            let shape = self.shape(cell);
            let (bounds, margin) = (shape.bounds(), 250.0 * shape.bounds().round_off());
            bounds.grown(margin).contains(p) && shape.depth(p) >= -margin / shape.diameter()
        };
        (0..self.len()).filter(holds).find_map(|cell| self.on(cell)).map(|function| function(p))
    }
}
