//! A field's short cuts must draw what its cells alone would.

use super::scenario;
use crate::fem::field::{Field, Function, Line};
use crate::lab::run::FRAME_BUDGET;
use crate::mesh::{Point, Rect, Triangle};
use crate::methods::Cache;
use crate::plot::Scale;
use crate::plot::canvas::Canvas;
use crate::plot::colour::Palette;
use crate::plot::facets::ValueRange;
use crate::plot::pane::{Overlays, Style};
use crate::plot::picture::draw;
use crate::tests::methods::run::Run;

/// The same field, without its short cuts.
struct Plain<'a>(&'a dyn Field);

impl Field for Plain<'_> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn shape(&self, cell: usize) -> Triangle {
        self.0.shape(cell)
    }

    fn lines(&self, cell: usize) -> [Line; 3] {
        self.0.lines(cell)
    }

    fn on(&self, cell: usize) -> Option<Function<'_>> {
        self.0.on(cell)
    }

    fn detail(&self, cell: usize) -> f64 {
        self.0.detail(cell)
    }

    fn spacing(&self, line: Line) -> f64 {
        self.0.spacing(line)
    }
}

fn for_each_solution(mut check: impl FnMut(&str, &dyn Field)) {
    for query in [
        "method=p3-m1",
        "method=p1-m2&patch=-1,-0.25,0,0.5",
        "method=patch&patch=-0.27,0.3,-0.2,0.33;0.5,0.7,0.5,0.9",
        "method=harmonic&mesh=unstructured",
        "method=harmonic&problem=corner",
        "method=alternating-schwarz&h=1/16&cut=0.375",
        "method=additive-schwarz&h=1/16&layout=2x4",
    ] {
        let run = Run::finish(&scenario(query), &Cache::default(), FRAME_BUDGET).unwrap();
        for iterate in [&run.frames[0].iterate, &run.frames[1].iterate, run.last()] {
            check(query, &*run.part(iterate, "solution", Point::zeros()));
        }
    }
}

#[test]
fn the_quick_range_is_that_of_the_cells() {
    let square = Rect::new(-1.0, 1.0, -1.0, 1.0);
    for_each_solution(|query, field| {
        assert!(field.range().is_some(), "{query}");
        let [quick, plain] =
            [field, &Plain(field)].map(|field| ValueRange::roughly(field, &square).scale(false, 1.0));
        for end in [0.0, 1.0] {
            assert!((quick.value(end) - plain.value(end)).abs() < 1e-9, "{query}: {quick:?}, {plain:?}");
        }
    });
}

#[test]
fn traced_lines_and_nodal_values_give_the_picture_of_the_cells() {
    let canvas = Canvas { width: 514, height: 434, unit: 1.0 };
    for window in [Rect::new(-1.0, 1.0, -1.0, 1.0), Rect::new(-0.41, 0.36, -0.33, 0.44)] {
        for_each_solution(|query, field| {
            let overlays = Overlays { grids: true, cuts: true, marked: false };
            let style = Style {
                scale: Scale::linear(-1.0, 12.0),
                palette: Palette::Sequential,
                overlays,
                stretches: false,
            };
            let [quick, plain] =
                [field, &Plain(field)].map(|field| draw(&[("u", field)], &window, canvas, &style, None).1);
            let apart = quick.iter().zip(&plain).filter(|(a, b)| a.abs_diff(**b) > 24).count();
            assert!(apart * 200 < quick.len(), "{query}: {apart} of {} bytes differ", quick.len());
        });
    }
}
