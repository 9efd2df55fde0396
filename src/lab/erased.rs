//! A [`Laboratory`] without its types, so that the catalogue can list all of them and the session can show any.
//!
//! Nothing is decided here. Each function reads the settings and hands the call on.

use std::cell::OnceCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use super::cost::Estimate;
use super::laboratory::{Figures, Laboratory, Refinement};
use super::run::Run;
use super::scenario::{Entry, KeyRole, MethodKeys, Pairs, Rules, Scenario, Values};
use super::study::work::{self, Counts};
use super::study::{Cell, Figure, Inputs, Offer, Plan};
use super::verdict::{Adviser, CostLine, Verdict};
use super::view::arrays::Arrays;
use super::view::blocks::MatrixLegend;
use super::view::fact::Fact;
use super::view::geometry::Geometry;
use super::view::inspection::Inspection;
use super::view::narration::Narration;
use super::view::quantity::{Drawn, Quantities, Quantity};
use super::view::story::{Landmark, Story};
use super::view::trace::Strip;
use crate::Result;
use crate::iteration::Spectrum;
use crate::linalg::Matrix;
use crate::mesh::{Point, Rect};
use crate::methods::patches::two_grid::Nesting;
use crate::methods::{Cache, ErrorKind, Iterate, Method};
use crate::plot::sparsity::OrderedMatrix;

pub trait AnyLaboratory: Sync {
    fn id(&self) -> &'static str;
    fn entries(&'static self) -> Vec<Entry>;
    fn geometry(&self, scenario: &Scenario) -> Geometry;
    fn story(&self, scenario: &Scenario) -> Story;
    fn quantities(&self, scenario: &Scenario) -> Vec<Quantity>;
    fn has_blocks(&self) -> bool;
    fn studies(&self, scenario: &Scenario) -> Vec<Offer>;
    fn as_formula(&self, scenario: &Scenario) -> Option<Pairs>;
    /// Builds the method, but runs nothing yet. `budget` is that of [`Run::new`].
    fn load(&self, scenario: &Scenario, cache: &Cache, budget: usize) -> Result<Box<dyn AnyRun>>;
}

/// A run, with what its laboratory shows and says of it.
pub trait AnyRun: DerefMut<Target = Run> {
    fn domain(&self) -> Rect;
    fn landmarks(&self, focus: Point) -> Vec<Landmark>;
    /// `None` if no quantity on offer has this id.
    fn quantity(&self, id: &str) -> Option<Quantity>;
    /// `None` if no quantity on offer has a part with this id.
    fn field<'a>(&'a self, iterate: &'a Iterate, part: &str, focus: Point) -> Option<Drawn<'a>>;
    fn solution(&self) -> Vec<Drawn<'_>>;
    /// `trace` is an index into the entry's `traces`.
    fn strip(&self, iterate: &Iterate, trace: usize, focus: Point) -> Result<Strip>;
    /// `None` if that index belongs to a strip.
    fn frame_chart(&self, iterate: &Iterate, trace: usize) -> Option<Result<Figure>>;
    fn narrate(&self, iterate: &Iterate) -> Option<Narration>;
    fn inspect(&self, source: &str, name: &str, focus: Point) -> Result<Inspection>;
    fn portrait(&self) -> Option<(Figure, String)>;
    fn matrix(&self, id: &str) -> Option<Matrix>;
    fn export(&self, arrays: &mut Arrays) -> Result<()>;
    fn blocks(&self, focus: Point) -> Option<(OrderedMatrix<'_>, MatrixLegend)>;
    fn facts(&self) -> Result<Vec<Fact>>;
    fn nesting(&self) -> Option<Nesting>;
    fn remark(&self) -> Option<&'static str>;
    fn figures(&self, spectrum: &Spectrum) -> Result<Figures>;
    fn doubts(&self) -> Result<Vec<String>>;
    fn verdict(&self, cache: &Cache) -> Verdict;
    fn propose(&self) -> Result<String>;
    fn refine(&self, target: f64, cache: &Cache) -> Result<Refinement>;
}

struct Erased<L>(PhantomData<fn() -> L>);

pub const fn erased<L: Laboratory>() -> &'static dyn AnyLaboratory {
    const { &Erased::<L>(PhantomData) }
}

impl<L: Laboratory> Rules for Erased<L> {
    fn adapt(&self, values: &mut Values, given: &[&str]) {
        L::adapt(values, given);
    }

    fn follow_edit(&self, values: &mut Values, previous: &Values, edited: &[&str]) {
        L::follow_edit(values, previous, edited);
    }

    fn check(&self, values: &Values) -> Result<()> {
        L::check(&L::settings(values))
    }

    fn estimate(&self, values: &Values) -> Estimate {
        L::estimate(&L::settings(values))
    }

    fn warnings(&self, values: &Values) -> Vec<String> {
        L::warnings(&L::settings(values))
    }

    fn role(&self, values: &Values, key: &str) -> KeyRole {
        let settings = &L::settings(values);
        KeyRole {
            is_hidden: L::hides(settings, key),
            is_ignored: L::ignores(settings, key),
            is_promoted: L::promotes(settings, key),
            hidden_options: L::hidden_options(settings, key),
            stops: L::stops(settings, key),
        }
    }

    fn errors(&self, values: &Values) -> Vec<(ErrorKind, &'static str)> {
        L::errors(&L::settings(values))
    }

    fn needs_reference(&self, values: &Values) -> bool {
        L::needs_reference(&L::settings(values))
    }

    fn is_single_solve(&self, values: &Values) -> bool {
        L::is_single_solve(&L::settings(values))
    }

    fn build(&self, values: &Values, cache: &Cache) -> Result<Box<dyn Method>> {
        Ok(Box::new(L::build(&L::settings(values), cache)?))
    }
}

impl<L: Laboratory> AnyLaboratory for Erased<L> {
    fn id(&self) -> &'static str {
        L::ID
    }

    fn entries(&'static self) -> Vec<Entry> {
        let entry = |MethodKeys { name, menus, keys }| Entry {
            name,
            menus,
            keys,
            laboratory: L::ID,
            tab: L::TAB,
            takes: L::TAKES,
            takes_usual_load: L::TAKES_USUAL_LOAD,
            measure: L::MEASURE,
            converges_to_reference: L::MEASURE.is_some() && L::REFERENCE_IS_LIMIT,
            traces: L::FRAME_CHARTS
                .iter()
                .map(|chart| chart.0)
                .chain(L::TRACES.iter().map(|trace| trace.0))
                .collect(),
            traces_label: L::TRACES_LABEL,
            matrices: L::MATRICES.iter().map(|matrix| matrix.0).collect(),
            rules: self,
        };
        L::methods().into_iter().map(entry).collect()
    }

    fn geometry(&self, scenario: &Scenario) -> Geometry {
        L::geometry(&L::settings(scenario.values()))
    }

    fn story(&self, scenario: &Scenario) -> Story {
        L::story(&L::settings(scenario.values()))
    }

    fn quantities(&self, scenario: &Scenario) -> Vec<Quantity> {
        on_offer::<L>(&L::settings(scenario.values())).iter().map(Quantity::without_functions).collect()
    }

    fn has_blocks(&self) -> bool {
        L::BLOCKS.is_some()
    }

    fn studies(&self, scenario: &Scenario) -> Vec<Offer> {
        let work = L::GROWTH.map(|_| Offer::new("work", Inputs::ALL, study_work::<L>));
        L::studies(&L::settings(scenario.values())).into_iter().chain(work).collect()
    }

    fn as_formula(&self, scenario: &Scenario) -> Option<Pairs> {
        L::as_formula(&L::settings(scenario.values()))
    }

    fn load(&self, scenario: &Scenario, cache: &Cache, budget: usize) -> Result<Box<dyn AnyRun>> {
        let settings = L::settings(scenario.values());
        let run = Run::new(scenario, L::build(&settings, cache)?, budget);
        let quantities = on_offer::<L>(&settings);
        Ok(Box::new(ErasedRun::<L> { settings, run, quantities, nesting: OnceCell::new() }))
    }
}

fn study_work<L: Laboratory>(scenario: &Scenario, _: ErrorKind) -> Plan {
    let count = |level: &Scenario, cache: &Cache| {
        let settings = L::settings(level.values());
        let run = Run::of(level, L::build(&settings, cache)?)?;
        let contest =
            L::contest(&settings, &run.method).expect("a laboratory whose problem grows has a contest");
        Ok(Counts { contenders: contest.count(&run, cache)?.0, iterations: Cell::iterations(&run) })
    };
    work::plan(scenario, L::GROWTH.expect("only such a laboratory offers the study"), count)
}

fn on_offer<L: Laboratory>(settings: &L::Settings) -> Quantities<L::Method> {
    L::quantities(settings).into_iter().filter(|quantity| quantity.is_on_offer).collect()
}

struct ErasedRun<L: Laboratory> {
    settings: L::Settings,
    run: Run<L::Method>,
    quantities: Quantities<L::Method>,
    /// The page asks for the nesting with every frame, and finding it visits every triangle.
    nesting: OnceCell<Option<Nesting>>,
}

impl<L: Laboratory> Deref for ErasedRun<L> {
    type Target = Run;

    fn deref(&self) -> &Run {
        &self.run
    }
}

impl<L: Laboratory> DerefMut for ErasedRun<L> {
    fn deref_mut(&mut self) -> &mut Run {
        &mut self.run
    }
}

impl<L: Laboratory> AnyRun for ErasedRun<L> {
    fn domain(&self) -> Rect {
        L::geometry(&self.settings).domain
    }

    fn landmarks(&self, focus: Point) -> Vec<Landmark> {
        [L::landmarks_on_mesh(&self.run.method, focus), L::landmarks(&self.settings, focus)].concat()
    }

    fn quantity(&self, id: &str) -> Option<Quantity> {
        self.quantities.iter().find(|quantity| quantity.id == id).map(Quantity::without_functions)
    }

    fn field<'a>(&'a self, iterate: &'a Iterate, id: &str, focus: Point) -> Option<Drawn<'a>> {
        let mut parts =
            self.quantities.iter().flat_map(|quantity| quantity.parts.iter().chain(&quantity.context));
        parts.find(|part| part.id == id).map(|part| (part.draw)(&self.run.method, iterate, focus))
    }

    fn solution(&self) -> Vec<Drawn<'_>> {
        let parts = L::solution(&self.settings).into_iter();
        parts.map(|part| (part.draw)(&self.run.method, self.run.last(), Point::zeros())).collect()
    }

    fn strip(&self, iterate: &Iterate, trace: usize, focus: Point) -> Result<Strip> {
        L::TRACES[trace - L::FRAME_CHARTS.len()].1(&self.run.method, iterate, focus)
    }

    fn frame_chart(&self, iterate: &Iterate, trace: usize) -> Option<Result<Figure>> {
        L::FRAME_CHARTS.get(trace).map(|chart| chart.1(&self.run.method, iterate))
    }

    fn narrate(&self, iterate: &Iterate) -> Option<Narration> {
        L::narrate(&self.run.method, iterate)
    }

    fn inspect(&self, source: &str, name: &str, focus: Point) -> Result<Inspection> {
        L::inspect(&self.settings, &self.run.method, source, name, focus)
    }

    fn portrait(&self) -> Option<(Figure, String)> {
        L::portrait(&self.run.method)
    }

    fn matrix(&self, id: &str) -> Option<Matrix> {
        L::MATRICES.iter().find(|matrix| matrix.0 == id).map(|matrix| matrix.1(&self.run.method))
    }

    fn export(&self, arrays: &mut Arrays) -> Result<()> {
        L::export(&self.settings, &self.run.method, arrays)
    }

    fn blocks(&self, focus: Point) -> Option<(OrderedMatrix<'_>, MatrixLegend)> {
        L::BLOCKS.map(|order| order(&self.run.method, focus))
    }

    fn facts(&self) -> Result<Vec<Fact>> {
        L::facts(&self.settings, &self.run)
    }

    fn nesting(&self) -> Option<Nesting> {
        *self.nesting.get_or_init(|| L::nesting(&self.run.method))
    }

    fn remark(&self) -> Option<&'static str> {
        L::remark(self.nesting()?, self.rate())
    }

    fn figures(&self, spectrum: &Spectrum) -> Result<Figures> {
        L::figures(&self.settings, &self.run, spectrum)
    }

    fn doubts(&self) -> Result<Vec<String>> {
        L::doubts(&self.settings, &self.run)
    }

    fn verdict(&self, cache: &Cache) -> Verdict {
        Adviser::verdict(self, cache, &|adviser| {
            let contest = L::contest(&self.settings, &self.run.method);
            adviser.cost = contest.and_then(|contest| CostLine::of(&contest, self, &adviser.trials, cache));
            L::judge(&self.settings, &self.run.method, adviser)
        })
    }

    fn propose(&self) -> Result<String> {
        L::propose(&self.run)
    }

    fn refine(&self, target: f64, cache: &Cache) -> Result<Refinement> {
        L::refine(&self.run, target, cache)
    }
}
