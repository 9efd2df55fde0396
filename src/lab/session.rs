//! The run that a page is showing.

use std::cell::OnceCell;

use serde::{Deserialize, Serialize};

use super::run::{FRAME_BUDGET, Frame, Run};
use super::{Scenario, figures};
use crate::fem::field::Field;
use crate::fem::norms::Norms;
use crate::mesh::{Point, Rect};
use crate::methods::two_grid::{Grids, Nesting};
use crate::methods::{Cache, ErrorKind, Outcome, Path, Quantity, Spectrum, Stage};
use crate::plot::picture::{Camera, Canvas, Overlays, Picture};
use crate::plot::{Chart, Scale, map, slice, surface};
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Projection {
    Map,
    Surface(Camera),
    /// Along x at a fixed y, or the reverse.
    Slice {
        vertical: bool,
        at: f64,
    },
}

/// How to draw the field.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FieldView {
    pub quantity: String,
    pub projection: Projection,
    pub window: Rect,
    pub canvas: Canvas,
    pub overlays: Overlays,
    /// Whether the scale fits this iterate, instead of holding still over all.
    pub fit: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Drawing {
    Picture(Picture),
    Chart(Chart),
}

/// The state of the run, and of one of its frames.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Status {
    /// Absent while the run goes on.
    pub outcome: Option<Outcome>,
    pub iterations: usize,
    pub rate: Option<f64>,
    pub unknowns: usize,
    pub nesting: Option<Nesting>,
    pub warnings: Vec<String>,
    pub frames: usize,
    pub frame: usize,
    pub iteration: usize,
    /// Which of its iteration's stages the frame shows, from 0.
    pub half: usize,
    pub stage: Stage,
    pub path: Path,
    pub traces: Vec<Chart>,
    pub convergence: Chart,
}

/// What takes longer than the picture.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct Analysis {
    pub errors: Option<Norms>,
    pub spectral_radius: Option<f64>,
    pub gamma_squared: Option<f64>,
    pub omega: Option<f64>,
    pub warnings: Vec<String>,
    /// With the predicted slope.
    pub convergence: Chart,
}

/// What is worked out once for a run and stays while its frames are played.
#[derive(Default)]
struct Settled {
    spectrum: Option<Spectrum>,
    nesting: OnceCell<Option<Nesting>>,
    trace_scales: Option<Vec<Scale>>,
    field_scale: Option<(&'static str, Scale)>,
}

#[derive(Default)]
pub struct Session {
    cache: Cache,
    run: Option<Run>,
    settled: Settled,
}

impl Session {
    pub fn load(&mut self, scenario: &Scenario) -> Result<()> {
        (self.run, self.settled) = (None, Settled::default());
        self.run = Some(Run::start(scenario, &self.cache, FRAME_BUDGET)?);
        Ok(())
    }

    /// Iterates until the run ends or `has_time` says no. Returns whether there was anything to do.
    pub fn advance(&mut self, mut has_time: impl FnMut() -> bool) -> Result<bool> {
        let was_running = self.run.as_ref().is_some_and(|run| run.outcome.is_none());
        while let Some(run) = self.run.as_mut().filter(|run| run.outcome.is_none() && has_time()) {
            run.advance()?;
            (self.settled.trace_scales, self.settled.field_scale) = (None, None);
        }
        Ok(was_running)
    }

    /// `frame` counts from 0, and anything beyond the end means the last.
    pub fn status(&mut self, frame: usize) -> Result<Status> {
        let (run, index, Frame { iteration, iterate }) = at(&self.run, frame)?;
        let scales = match &mut self.settled.trace_scales {
            Some(scales) => scales,
            empty => empty.insert(figures::trace_scales(run)?),
        };
        let thinned = "Only some of the iterates are kept for replay, to save memory.";
        Ok(Status {
            outcome: run.outcome,
            iterations: run.iterations(),
            rate: run.rate(),
            unknowns: run.method.unknowns(),
            nesting: *self.settled.nesting.get_or_init(|| run.method.overlap().map(Grids::nesting)),
            warnings: run
                .complaint()
                .into_iter()
                .chain(run.is_thinned().then(|| thinned.to_owned()))
                .collect(),
            frames: run.frames.len(),
            frame: index,
            iteration: *iteration,
            half: run.frames[..index].iter().rev().take_while(|frame| frame.iteration == *iteration).count(),
            stage: iterate.stage,
            path: run.method.path(),
            traces: figures::traces(run, iterate, scales)?,
            convergence: figures::convergence(run, self.settled.spectrum.as_ref()),
        })
    }

    pub fn analyse(&mut self, frame: usize, kind: ErrorKind) -> Result<Analysis> {
        let (run, _, frame) = at(&self.run, frame)?;
        let spectrum = match &mut self.settled.spectrum {
            Some(spectrum) => spectrum,
            empty => empty.insert(run.method.spectrum()?),
        };
        let mut warnings = Vec::from_iter(run.caveat(spectrum));
        // A reference grid that is too large must not take the rest of the results with it.
        let errors = run.method.errors(&frame.iterate, kind, &self.cache).unwrap_or_else(|error| {
            warnings.push(format!("No errors are shown, because {error}."));
            None
        });
        Ok(Analysis {
            errors,
            spectral_radius: spectrum.radius,
            gamma_squared: spectrum.gamma_squared,
            omega: spectrum.omega,
            warnings,
            convergence: figures::convergence(run, Some(spectrum)),
        })
    }

    /// The drawing and, if it is a picture, its pixels.
    pub fn draw(&mut self, frame: usize, view: &FieldView) -> Result<(Drawing, Vec<u8>)> {
        let (run, _, frame) = at(&self.run, frame)?;
        let (quantity, field) = field(run, frame, &view.quantity)?;
        let scale = match self.settled.field_scale {
            _ if view.fit => figures::fitted_scale(&*field, quantity, &view.window),
            Some((name, scale)) if name == quantity.name => scale,
            _ => self.settled.field_scale.insert((quantity.name, figures::steady_scale(run, quantity)?)).1,
        };
        // Heights stay linear, so that shapes are true, unless a shrinking error has to remain visible.
        let height = if quantity.signed && !view.fit { scale } else { Scale::linear(scale.min, scale.max) };
        let style = crate::plot::picture::Style { scale, signed: quantity.signed, overlays: view.overlays };
        let (picture, pixels) = match view.projection {
            Projection::Map => map::draw(&*field, &view.window, view.canvas, &style),
            Projection::Surface(camera) => {
                surface::draw(&*field, &view.window, view.canvas, &style, camera, height)
            }
            Projection::Slice { vertical, at } => {
                let cut = slice::Cut { window: view.window, vertical, at };
                return Ok((
                    Drawing::Chart(figures::slice(run, &frame.iterate, quantity, &cut, height)?),
                    Vec::new(),
                ));
            }
        };
        Ok((Drawing::Picture(picture), pixels))
    }

    /// A quantity's value at a point.
    pub fn probe(&self, frame: usize, quantity: &str, p: Point) -> Result<Option<f64>> {
        let (run, _, frame) = at(&self.run, frame)?;
        Ok(field(run, frame, quantity)?.1.at(p))
    }
}

fn at(run: &Option<Run>, frame: usize) -> Result<(&Run, usize, &Frame)> {
    let run = run.as_ref().ok_or_else(|| Error::new("no scenario is loaded"))?;
    let index = frame.min(run.frames.len() - 1);
    Ok((run, index, &run.frames[index]))
}

fn field<'a>(run: &'a Run, frame: &'a Frame, name: &str) -> Result<(&'static Quantity, Box<dyn Field + 'a>)> {
    let quantity = run.scenario.entry().family.quantities.iter().find(|quantity| quantity.name == name);
    let field = run.method.field(&frame.iterate, name)?;
    quantity.zip(field).ok_or_else(|| Error::new(format!("this method has no field called {name}")))
}
