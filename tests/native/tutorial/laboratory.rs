//! The laboratory of the two-grid method.

use super::method::TwoGrid;
use crate::fem::QuadField;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::{self, ChosenMedium, check_whole_periods};

pub struct Settings {
    medium: ChosenMedium,
    coarse_size: f64,
    coarse: Quads,
    stopping: Stopping,
}

const KEYS: &[Key] = &[
    periodic::MEDIUM,
    periodic::CELL,
    periodic::SEED,
    periodic::CONTRAST,
    periodic::PERIOD,
    key("H", "H", "coarse-size", "1/16").fraction(1.0 / 256.0, 0.5).slider(&one_over([64.0, 16.0, 4.0])),
    tolerance("tolerance-residual", "1e-8"),
];

pub struct Lab;

impl Laboratory for Lab {
    type Settings = Settings;
    type Method = TwoGrid;

    const ID: &str = "two-grid";
    const TAB: &str = "media";

    fn methods() -> Vec<MethodKeys> {
        vec![method("two-grid", &[KEYS])]
    }

    fn settings(values: &Values) -> Settings {
        let coarse_size = values.number("H");
        let coarse = Quads((1.0 / coarse_size).round() as usize);
        Settings { medium: ChosenMedium::read(values), coarse_size, coarse, stopping: values.stopping() }
    }

    fn check(settings: &Settings) -> Result<()> {
        check_divides_one("H", settings.coarse_size, "refusal.whole-cells")?;
        check_whole_periods(settings.medium.eps)
    }

    fn hides(settings: &Settings, key: &str) -> bool {
        key == "solver" || settings.medium.hides(key)
    }

    fn estimate(settings: &Settings) -> Estimate {
        let coarse = System::direct((settings.coarse.0 as f64).powi(2), Sparsity::NinePoint);
        let fine = |nanoseconds, bytes| Cost::each(nanoseconds, bytes) * (4.0 * coarse.unknowns);
        let (setup, step) = (coarse.factor() + fine(3000.0, 300.0), coarse.solve() + fine(100.0, 8.0));
        Estimate { setup, step, steps: 50.0, analysis: step.repeated(100.0), ..Estimate::default() }
    }

    fn errors(_: &Settings) -> Vec<(ErrorKind, &'static str)> {
        vec![(ErrorKind::Reference, "against.direct-solve")]
    }

    fn geometry(settings: &Settings) -> Geometry {
        Geometry::new(UNIT_SQUARE, 1.0 / settings.coarse.0 as f64).sliced_at(0.5)
    }

    fn story(settings: &Settings) -> Story {
        settings.medium.story("idea.two-grid")
    }

    fn landmarks(settings: &Settings, _: Point) -> Vec<Landmark> {
        Landmark::on_unit_square([Landmark::cell("coarse-size", settings.coarse, [0, 0])])
    }

    fn build(settings: &Settings, _: &Cache) -> Result<TwoGrid> {
        TwoGrid::new(settings.coarse, |x| settings.medium.material.at(x), settings.stopping)
    }

    fn quantities(_: &Settings) -> Quantities<TwoGrid> {
        let solution = part::<TwoGrid>("solution", "u", |method, u, _| {
            let corners = |cell| method.space.corner_values(u.vectors[0].as_slice(), cell);
            drawn(QuadField::bilinear(method.space.grid, 2, corners))
        });
        vec![solution.alone(Scaling::Linear)]
    }

    fn judge(settings: &Settings, _: &TwoGrid, adviser: &mut Adviser) -> Result<()> {
        let [own, finer] = [1, 2].map(|times| format!("tol=1e-10&H=1/{}", times * settings.coarse.0));
        adviser.explain_error(adviser.grid_error_by_energy(&own, &finer))?;
        Ok(())
    }
}
