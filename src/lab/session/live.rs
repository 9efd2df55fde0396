//! The run that a page is showing.

use serde::Serialize;

use super::convergence::{Convergence, Prediction, convergence};
use super::data::arrays_of;
use super::drawing::{self, Drawing, FieldView};
use super::report::caveats;
use super::traces::TraceBackground;
use super::{export, scales};
use crate::iteration::{Outcome, Spectrum};
use crate::lab::catalogue::laboratory;
use crate::lab::erased::AnyRun;
use crate::lab::expense::skips_direct_solve;
use crate::lab::laboratory::{Figures, Refinement};
use crate::lab::run::{FRAME_BUDGET, Frame, Run};
use crate::lab::scenario::Pairs;
use crate::lab::study::Figure;
use crate::lab::verdict::Verdict;
use crate::lab::view::arrays::{Arrays, NamedArray};
use crate::lab::view::blocks::MatrixLegend;
use crate::lab::view::fact::{self, WrittenFact};
use crate::lab::view::inspection::Inspection;
use crate::lab::view::narration::Narration;
use crate::lab::view::quantity::{Quantity, Scaling};
use crate::lab::view::story::Landmark;
use crate::lab::view::trace::Path;
use crate::lab::{Errors, Record, Report, Scenario};
use crate::mesh::Point;
use crate::methods::{Cache, ErrorKind, Preparation};
use crate::plot::Scale;
use crate::words::{say, text};
use crate::{Error, Result};

/// The state of the run, and of one of its frames.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Status {
    /// How the run has ended. It is absent while the run goes on.
    pub outcome: Option<Outcome>,
    pub iterations: usize,
    pub history: Vec<Record>,
    pub rate: Option<f64>,
    pub unknowns: usize,
    /// How the fine grid lies on the coarse one, in a sentence. Empty where that is of no interest.
    pub remark: &'static str,
    pub warnings: Vec<String>,
    pub frames: usize,
    pub frame: usize,
    pub iteration: usize,
    /// Where in the run the frame is, in words.
    pub step: String,
    /// The solve that led to the frame, in words and as a key of `www/equations.json`.
    pub stage: &'static str,
    pub equation: &'static str,
    pub narration: Option<Narration>,
    pub path: Path,
    pub landmarks: Vec<Landmark>,
    /// A chart along `path`, or else a portrait of the problem, or nothing for a single solve.
    pub trace: Option<Figure>,
    /// A sentence on what to see in that chart.
    pub trace_note: String,
    /// The convergence chart, which a direct method does not have.
    pub convergence: Option<Convergence>,
}

/// The frame that a picture is of, and what to say about that choice.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Depiction {
    pub frame: usize,
    pub remark: String,
    /// The numbers that belong beside the picture.
    pub facts: Vec<WrittenFact>,
}

/// The errors, the spectrum and the figures of a run. They take time, and so follow its picture.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct Analysis {
    /// The report. Its errors are those of the frame, and only of the kind that was asked for.
    pub report: Report,
    pub facts: Vec<WrittenFact>,
    /// Further figures, each with its id.
    pub figures: Vec<(&'static str, Figure)>,
    pub warnings: Vec<String>,
    /// The convergence chart, now with the predicted slope.
    pub convergence: Option<Convergence>,
}

/// What is worked out once for a run and stays while its frames are played.
#[derive(Default)]
struct KeptResults {
    spectrum: Option<(Spectrum, Figures)>,
    prediction: Prediction,
    /// The scales hold for this focus.
    focus: [f64; 2],
    background: Option<TraceBackground>,
    field_scale: Option<(&'static str, Scale)>,
}

impl KeptResults {
    fn refocus(&mut self, focus: [f64; 2]) -> Point {
        if self.focus != focus {
            (self.focus, self.background, self.field_scale) = (focus, None, None);
        }
        focus.into()
    }
}

#[derive(Default)]
pub struct Session {
    pub(crate) cache: Cache,
    /// The id of the laboratory that filled the cache.
    laboratory: &'static str,
    /// The run has no frames until all its local problems are solved.
    run: Option<Box<dyn AnyRun>>,
    kept: KeptResults,
    /// The phase ωt at which a wave is drawn and read off.
    pub phase: f64,
}

impl Session {
    /// Builds the scenario's method. [`prepare`](Self::prepare) then starts the run.
    pub fn load(&mut self, scenario: &Scenario) -> Result<()> {
        (self.run, self.kept) = Default::default();
        // Another laboratory would never replace this one's cached grids, so they are dropped here.
        if std::mem::replace(&mut self.laboratory, scenario.entry().laboratory) != self.laboratory {
            self.cache = Cache::default();
        }
        self.run = Some(laboratory(scenario).load(scenario, &self.cache, FRAME_BUDGET)?);
        Ok(())
    }

    /// Solves local problems until `has_time` says no, and then tells how far it is. Once all are solved, it starts the run.
    pub fn prepare(&mut self, mut has_time: impl FnMut() -> bool) -> Result<Option<Preparation>> {
        // A run that fails here is dropped.
        let Some(mut run) = self.run.take_if(|run| run.history.is_empty()) else { return Ok(None) };
        while let Some(progress) = run.method.prepare()? {
            if !has_time() {
                self.run = Some(run);
                return Ok(Some(progress));
            }
        }
        run.advance()?;
        self.run = Some(run);
        Ok(None)
    }

    /// Iterates until the run ends or `has_time` says no. Returns whether there was anything to do.
    pub fn advance(&mut self, mut has_time: impl FnMut() -> bool) -> Result<bool> {
        let is_running = |run: &Run| run.outcome.is_none() && !run.history.is_empty();
        let was_running = self.run.as_ref().is_some_and(|run| is_running(run));
        while let Some(run) = self.run.as_mut().filter(|run| is_running(run) && has_time()) {
            run.advance()?;
            (self.kept.background, self.kept.field_scale) = (None, None);
        }
        Ok(was_running)
    }

    /// `frame` counts from 0, and anything beyond the end means the last. `trace` is the id of a chart along the
    /// interfaces, and any other means the first.
    pub fn status(&mut self, frame: usize, focus: [f64; 2], trace: &str) -> Result<Status> {
        let (run, index, frame @ Frame { iteration, iterate }) = at(&self.run, frame)?;
        let (focus, entry) = (self.kept.refocus(focus), run.scenario.entry());
        let (trace, path, trace_note) = match run.portrait() {
            Some((figure, note)) => (Some(figure), Path::new(), note),
            None if run.is_single_solve() || entry.traces.is_empty() => Default::default(),
            None => {
                let strip = entry.traces.iter().position(|&id| id == trace).unwrap_or(0);
                let (figure, path) = match run.frame_chart(iterate, strip) {
                    Some(figure) => (figure?, Path::new()),
                    None => {
                        let kept = self.kept.background.take().filter(|background| background.strip == strip);
                        let background = kept.map_or_else(|| TraceBackground::new(run, strip, focus), Ok)?;
                        self.kept.background.insert(background).figure(run, frame, focus)?
                    }
                };
                (Some(figure), path, entry.text("trace-note", entry.traces[strip]).to_owned())
            }
        };
        let thinned = run.is_thinned().then(|| say!("warning.thinned"));
        Ok(Status {
            outcome: run.outcome,
            iterations: run.iterations(),
            history: run.history.clone(),
            rate: run.rate(),
            unknowns: run.method.unknowns(),
            remark: run.remark().unwrap_or_default(),
            warnings: run.complaint().into_iter().chain(thinned).collect(),
            frames: run.frames.len(),
            frame: index,
            iteration: *iteration,
            step: step(run, index),
            stage: text(&format!("stage.{}", iterate.stage)),
            equation: iterate.stage,
            narration: run.narrate(iterate),
            path,
            landmarks: run.landmarks(focus),
            trace,
            trace_note,
            convergence: convergence(run, &self.kept.prediction),
        })
    }

    pub fn analyse(&mut self, frame: usize, kind: ErrorKind) -> Result<Analysis> {
        let (run, _, frame) = at(&self.run, frame)?;
        let (spectrum, extras) = match &mut self.kept.spectrum {
            Some(known) => known,
            empty => {
                let spectrum = run.method.spectrum()?;
                self.kept.prediction = Prediction::of(run, &spectrum, &self.cache);
                empty.insert((spectrum, run.figures(&spectrum)?))
            }
        };
        let errors = if kind == ErrorKind::Reference && skips_direct_solve(&run.scenario) {
            Err(Error::new(say!("failure.large-direct-solve")))
        } else {
            run.method.errors(&frame.iterate, kind, &self.cache)
        };
        // A reference that is too large must not take the rest of the results with it.
        let missing = errors.as_ref().err().map(|cause| say!("warning.no-errors", cause));
        let (caveats, facts) = (caveats(run, spectrum)?, run.facts()?);
        let errors = Errors::only(kind, errors.unwrap_or_default());
        Ok(Analysis {
            report: Report::new(run, spectrum, &facts, errors, caveats.clone())?,
            facts: fact::written(spectrum, &facts),
            figures: extras.clone(),
            warnings: caveats.into_iter().chain(missing).collect(),
            convergence: convergence(run, &self.kept.prediction),
        })
    }

    /// The verdict on the finished run.
    pub fn judge(&self) -> Result<Verdict> {
        Ok(started(&self.run)?.verdict(&self.cache))
    }

    /// The frame at which to draw a quantity when the player is at `frame`. While the player rests beyond the end, a
    /// quantity of which nothing is left there is drawn at an early step.
    pub fn depiction(&self, frame: usize, quantity: &str) -> Result<Depiction> {
        let (run, index, Frame { iteration, iterate, .. }) = at(&self.run, frame)?;
        let quantity = run.quantity(quantity);
        let shows_partition = quantity.as_ref().is_some_and(|quantity| quantity.scaling == Scaling::Labels);
        let facts = if shows_partition { fact::of_partition(&run.facts()?) } else { Vec::new() };
        if let Some(Quantity { focused: true, scaling: Scaling::Constant, parts, .. }) = &quantity {
            let fields = scales::fields(run, iterate, parts, self.kept.focus.into())?;
            if fields.iter().all(|field| field.len() == 0) {
                return Ok(Depiction { frame: index, remark: say!("remark.no-such-function"), facts });
            }
        }
        let vanishes = quantity.is_some_and(|quantity| quantity.vanishes);
        let has_fallen = run.history.len() == 1 || run.reduction() < 1e-4;
        if !(vanishes && has_fallen && run.has_converged() && *iteration == run.iterations()) {
            return Ok(Depiction { frame: index, remark: String::new(), facts });
        }
        // The start from zero says nothing of the method.
        let is_early =
            |early: &Frame| (1..*iteration).contains(&early.iteration) && early.iterate.substep.is_none();
        let early = run.frames.iter().position(is_early);
        Ok(match early.filter(|_| frame > index) {
            Some(early) => Depiction {
                frame: early,
                remark: say!("remark.earlier-step", n = run.frames[early].iteration),
                facts,
            },
            None => Depiction { frame: index, remark: say!("remark.nothing-left"), facts },
        })
    }

    /// The drawing and, if it is a picture, its pixels.
    pub fn draw(&mut self, frame: usize, view: &FieldView) -> Result<(Drawing, Vec<u8>)> {
        let (run, _, Frame { iterate, .. }) = at(&self.run, frame)?;
        let focus = self.kept.refocus(view.focus);
        drawing::draw(run, iterate, (view, self.phase), focus, &mut self.kept.field_scale)
    }

    /// The matrix in blocks, and the pixels of a square picture of it. `unit` is the pixels to a CSS pixel.
    pub fn draw_matrix(&self, side: usize, unit: f64, focus: Point) -> Result<(MatrixLegend, Vec<u8>)> {
        let blocks = started(&self.run)?.blocks(focus);
        let (matrix, legend) =
            blocks.ok_or_else(|| Error::new(say!("failure.unknown-matrix", id = "matrix")))?;
        Ok((legend, matrix.draw(side, unit)))
    }

    /// What a name in a typed preconditioner stands for, on the grid and the subdomains of the run.
    pub fn inspect(&self, source: &str, name: &str, focus: Point) -> Result<Inspection> {
        started(&self.run)?.inspect(source, name, focus)
    }

    /// Where the error indicator would put the patches.
    pub fn propose(&self) -> Result<String> {
        started(&self.run)?.propose()
    }

    /// The next step of refinement by patches, towards an error below `target`.
    pub fn refine(&self, target: f64) -> Result<Refinement> {
        started(&self.run)?.refine(target, &self.cache)
    }

    /// The part with this id, as VTU.
    pub fn export_field(&self, frame: usize, part: &str) -> Result<String> {
        let (run, _, frame) = at(&self.run, frame)?;
        let field = run.field(&frame.iterate, part, self.kept.focus.into()).transpose()?;
        let field = field.filter(|field| (0..field.len()).any(|cell| field.on(cell).is_some()));
        let field = field.ok_or_else(|| Error::new(say!("failure.not-at-this-step", part)))?;
        Ok(export::vtu(&*field, &run.domain(), part))
    }

    /// One of the laboratory's matrices, in Matrix Market format.
    pub fn export_matrix(&self, name: &str) -> Result<String> {
        let run = started(&self.run)?;
        let matrix = run.matrix(name).ok_or_else(|| Error::new(say!("failure.unknown-matrix", id = name)))?;
        Ok(export::matrix_market(&matrix.into(), &say!("export.comment", name, scenario = run.scenario)))
    }

    /// All arrays from which the method can be rebuilt: the name and the text of a Matrix Market file for each.
    pub fn export_arrays(&self) -> Result<Pairs> {
        let Arrays { list, omission } = arrays_of(started(&self.run)?)?;
        let file = |NamedArray { name, entries, is_dense }| {
            // SciPy's reader crashes on a dense array without rows.
            let write = if is_dense && entries.real.nrows() > 0 {
                export::dense_matrix_market
            } else {
                export::matrix_market
            };
            // The scenario may hold a large table, so it does not stand in each of these files.
            let text = write(&entries, &say!("export.comment.short", name));
            (format!("{name}.mtx"), text)
        };
        Ok(list.into_iter().map(file).chain(omission.map(|text| ("omitted.txt".into(), text))).collect())
    }

    /// The value at a point of the part with this id.
    pub fn probe(&self, frame: usize, part: &str, p: Point) -> Result<Option<f64>> {
        let (run, _, frame) = at(&self.run, frame)?;
        let mut field = run.field(&frame.iterate, part, self.kept.focus.into()).transpose()?;
        field.iter_mut().for_each(|field| field.advance_to(self.phase));
        Ok(field.and_then(|field| field.at(p)))
    }
}

fn step(run: &Run, index: usize) -> String {
    let Frame { iteration, ref iterate } = run.frames[index];
    let is_stage = |frame: &&Frame| {
        frame.iteration == iteration && frame.iterate.substep.is_some() == iterate.substep.is_some()
    };
    let [stages, stage] =
        [&run.frames[..], &run.frames[..index]].map(|frames| frames.iter().filter(is_stage).count());
    match run.measure() {
        None => say!("step.direct", step = stage + 1, steps = stages),
        Some(_) if iterate.substep.is_some() => {
            say!("step.part", n = iteration, part = stage + 1, parts = stages)
        }
        Some(_) if stages == 1 => say!("step.whole", n = iteration, total = run.iterations()),
        Some(_) if stages > 2 => say!("step.level", n = iteration, total = run.iterations(), level = stage),
        Some(_) if stage == 0 => say!("step.first-half", n = iteration, total = run.iterations()),
        Some(_) => say!("step.second-half", n = iteration, total = run.iterations()),
    }
}

fn started(run: &Option<Box<dyn AnyRun>>) -> Result<&dyn AnyRun> {
    run.as_deref().filter(|run| !run.frames.is_empty()).ok_or_else(|| Error::new(say!("failure.no-run")))
}

/// The run, and its frame with this index or else its last.
fn at(run: &Option<Box<dyn AnyRun>>, frame: usize) -> Result<(&dyn AnyRun, usize, &Frame)> {
    let run = started(run)?;
    let index = frame.min(run.frames.len() - 1);
    Ok((run, index, &run.frames[index]))
}
