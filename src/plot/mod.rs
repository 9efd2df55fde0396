//! Charts for any plotters backend, and fields rasterised to pixels.
//!
//! What is to be drawn is plain data. The worker makes it, pixels included; text is set on the page's thread,
//! because plotters cannot lay it out in a worker.

mod axes;
pub mod canvas;
mod chart;
pub(crate) mod colour;
pub mod facets;
pub mod figure;
mod map;
mod packing;
pub mod pane;
pub mod pen;
pub mod picture;
mod raster;
pub mod render;
pub mod scale;
pub mod slice;
pub mod sparsity;
mod surface;
pub mod text;
pub mod ticks;

pub use chart::{Axis, Chart, Series, Stroke, Tile};
pub use scale::Scale;
pub use ticks::Tick;
