//! The laboratory of Schwarz's methods, BDDC and FETI-DP on many subdomains.

mod estimate;
mod figures;
pub mod settings;
mod verdict;
mod view;

use crate::lab::prelude::*;
use crate::lab::problems::unit_square::FORMULAS;
use crate::lab::view::story::disc;
use crate::methods::subdomains::many::{CoarseSpace, ManySubdomains};
use settings::{KRYLOV, LAYOUT, MAX_CELLS, OTHERS, SCHWARZ, Settings, Variant};

pub struct Lab;

impl Laboratory for Lab {
    type Settings = Settings;
    type Method = ManySubdomains;

    const ID: &str = "many";
    const TAB: &str = "subdomains";
    const TAKES: &[Feature] = &[
        Feature::UnitSquare,
        Feature::Load,
        Feature::BoundaryValues,
        Feature::ExactSolution,
        Feature::Coefficient,
        Feature::Reaction,
        Feature::Paint,
    ];
    const TRACES: &[Trace<ManySubdomains>] = view::TRACES;
    const TRACES_LABEL: &str = "chart.error";
    const MATRICES: &[NamedMatrix<ManySubdomains>] = &[("stiffness", |many| (*many.model.stiffness).clone())];

    fn methods() -> Vec<MethodKeys> {
        let entry = |name, group, algorithm, keys: &[&[Key]]| {
            method(name, &[LAYOUT, &keys.concat(), OTHERS, FORMULAS])
                .in_group(group, &[("algorithm", algorithm)])
        };
        vec![
            entry("additive-schwarz", "overlapping", "additive", &[SCHWARZ]),
            entry("restricted-schwarz", "overlapping", "restricted", &[SCHWARZ, KRYLOV]),
            entry("multiplicative-schwarz", "overlapping", "multiplicative", &[SCHWARZ, KRYLOV]),
            entry("bddc", "substructuring", "bddc", &[]),
            entry("feti-dp", "substructuring", "feti-dp", &[]),
        ]
    }

    fn settings(values: &Values) -> Settings {
        settings::settings(values)
    }

    fn adapt(values: &mut Values, given: &[&str]) {
        let before = Self::settings(values);
        let cells = before.fitting(before.problem.cells);
        if !given.contains(&"h") && cells <= MAX_CELLS {
            values.set_number("h", 1.0 / cells as f64);
        }
        let now = Self::settings(values);
        if !given.contains(&"overlap") {
            values.set_number("overlap", now.boxes.overlap.min(now.most_overlap()).max(1) as f64);
        }
    }

    fn follow_edit(values: &mut Values, _: &Values, edited: &[&str]) {
        Self::settings(values).problem.follow_edit(values, edited);
        Self::adapt(values, edited);
    }

    fn check(settings @ Settings { problem, boxes, coarse, .. }: &Settings) -> Result<()> {
        problem.check()?;
        let ([columns, rows], cells, most) = (boxes.counts, problem.cells, settings.most_overlap());
        let nearest = settings.fitting(cells);
        require!(columns * rows > 1, "layout", "refusal.one-box");
        require!(nearest <= MAX_CELLS, "layout", "refusal.no-grid", columns, rows, most = MAX_CELLS);
        require!(nearest == cells, "layout", "refusal.uneven-boxes", columns, rows, cells, nearest);
        require!(coarse.is_none() || boxes.overlap > 0, "overlap", "refusal.uncovered");
        require!(boxes.overlap <= most, "overlap", "refusal.swallowed", most);
        require!(
            problem.bars.iter().all(|bar| bar.width().min(bar.height()) > 0.0),
            "paint",
            "refusal.empty-bar"
        );
        Ok(())
    }

    fn estimate(settings: &Settings) -> Estimate {
        estimate::estimate(settings)
    }

    fn warnings(Settings { problem, boxes, coarse, .. }: &Settings) -> Vec<String> {
        let is_empty = matches!(coarse, Some(CoarseSpace::Grid) | None) && boxes.cross_points().len() == 0;
        sentences(&[
            (!problem.follows_paint(), "warning.paint-off-grid"),
            (is_empty, "warning.no-cross-points"),
        ])
    }

    fn hides(settings: &Settings, key: &str) -> bool {
        match key {
            "threshold" => !settings.is_geneo(),
            "contrast" => settings.problem.bars.is_empty(),
            _ => settings.problem.hides(key),
        }
    }

    fn stops(settings: &Settings, key: &str) -> Option<Vec<f64>> {
        let mut stops: Vec<f64> = match key {
            "h" => [128, 96, 64, 48, 32, 24, 16, 8].map(|cells| 1.0 / settings.fitting(cells) as f64).into(),
            "overlap" => (1..=settings.most_overlap()).map(|cells| cells as f64).collect(),
            _ => return None,
        };
        stops.dedup();
        Some(stops)
    }

    fn errors(settings: &Settings) -> Vec<(ErrorKind, &'static str)> {
        settings.problem.errors()
    }

    fn geometry(Settings { problem, boxes, .. }: &Settings) -> Geometry {
        let brush = Handle::Brush { key: "paint", cells: [problem.cells; 2], bars: problem.bars.clone() };
        Geometry::new(UNIT_SQUARE, 1.0 / boxes.counts[0].max(boxes.counts[1]) as f64)
            .sliced_at(0.5)
            .with_interfaces()
            .with([Handle::marker([0.44, 0.56], "subdomain")])
            .with(problem.solution.is_none().then_some(brush))
    }

    fn story(Settings { problem, variant, boxes, coarse, .. }: &Settings) -> Story {
        let (has_coarse, [columns, rows]) = (*coarse != Some(CoarseSpace::None), boxes.counts);
        let idea = match (variant, has_coarse) {
            (Variant::Additive, true) => "idea.additive",
            (Variant::Additive, false) => "idea.additive-alone",
            (Variant::Restricted, true) => "idea.restricted",
            (Variant::Restricted, false) => "idea.restricted-alone",
            (Variant::Multiplicative, true) => "idea.multiplicative",
            (Variant::Multiplicative, false) => "idea.multiplicative-alone",
            (Variant::Bddc, _) => "idea.bddc",
            (Variant::FetiDp, _) => "idea.feti-dp",
        };
        let layout = say!(if coarse.is_some() { "data.widened-boxes" } else { "data.boxes" }, columns, rows);
        problem.story(layout, idea, has_coarse)
    }

    fn landmarks(Settings { problem, boxes, .. }: &Settings, focus: Point) -> Vec<Landmark> {
        let (grid, chosen) = (problem.grid(), boxes.at(focus));
        let [own, widened] =
            [boxes.own(chosen), boxes.widened(chosen)].map(|block| grid.rect(block).corners());
        let mut marks =
            vec![Landmark::area("subdomain", &widened).drawn().named(text("name.subdomain"), Side::Above)];
        let closed = |corners: [Point; 4]| [&corners[..], &corners[..1]].concat();
        marks.extend((boxes.overlap > 0).then(|| Landmark::lines("overlap", [own, widened].map(closed))));
        let ring = |point| {
            let ring = disc(grid.position(boxes.corner(point)), 0.012);
            ring.iter().step_by(4).chain(&ring[..1]).copied().collect()
        };
        if boxes.cross_points().len() > 0 {
            marks.push(Landmark::lines("cross-point", boxes.cross_points().cells().map(ring)));
        }
        marks.extend(problem.bars.iter().map(|&bar| Landmark::rect("paint", bar).drawn()));
        marks.push(Landmark::cell("cell-size", grid, [0, 0]));
        Landmark::on_unit_square(marks)
    }

    fn studies(_: &Settings) -> Vec<Offer> {
        super::studies::CONDITIONS.into()
    }

    fn build(settings: &Settings, cache: &Cache) -> Result<ManySubdomains> {
        settings.build(cache)
    }

    fn quantities(settings: &Settings) -> Quantities<ManySubdomains> {
        view::quantities(settings)
    }

    fn facts(many: &ManySubdomains) -> Result<Vec<Fact>> {
        Ok(vec![Fact::CoarseUnknowns(many.coarse_unknowns())])
    }

    fn figures(_: &Settings, run: &Run<ManySubdomains>, _: &Spectrum) -> Result<Figures> {
        figures::figures(&run.scenario, &run.method)
    }

    fn doubts(settings: &Settings, run: &Run<ManySubdomains>) -> Result<Vec<String>> {
        Ok(settings.problem.doubts(&run.method.model))
    }

    fn judge(settings: &Settings, many: &ManySubdomains, adviser: &mut Adviser) -> Result<()> {
        verdict::judge(settings, many, adviser)
    }
}
