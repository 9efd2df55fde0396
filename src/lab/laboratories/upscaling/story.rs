//! DG upscaling in words.

use super::jumps::nearest_line;
use super::settings::settings;
use crate::lab::prelude::*;
use crate::methods::upscaling::Discretisation;

pub fn story(scenario: &Scenario) -> Story {
    let Discretisation { k, ratio, material, .. } = settings(scenario).discretisation;
    let idea = if ratio == 1 { "idea.plain-dg" } else { "idea.upscaling" };
    if material.is_some() {
        let terms = Terms { coefficient: true, ..Terms::default() };
        return Story { terms, ..settings(scenario).medium.story(idea) };
    }
    let factor = if k == 1.0 { String::new() } else { k.to_string() };
    let data = say!("data.from-u", solution = format!("sin({factor}πx) sin({factor}πy)"));
    Story::on_unit_square("−Δu = f", "0", data, idea)
}

pub fn landmarks(scenario: &Scenario, focus: Point) -> Vec<Landmark> {
    let Discretisation { coarse: n, ratio: m, .. } = settings(scenario).discretisation;
    let corner_cell = |cells: usize| {
        Rect::around([0.0, 1.0].map(|t| Quads(cells).place([cells - 1, 0], Point::repeat(t)))).corners()
    };
    let coarse = Landmark::area("coarse-size", &corner_cell(n)).named(say!("name.coarse-cell"), Side::Above);
    let mut marks = vec![coarse.drawn(), Landmark::area("fine-size", &corner_cell(n * m))];
    if n > 1 {
        let [x, y] = [focus.x, focus.y].map(|at| nearest_line(n, at) as f64 / n as f64);
        let lines = [vec![point(x, 0.0), point(x, 1.0)], vec![point(0.0, y), point(1.0, y)]];
        marks.push(Landmark::lines("jump", lines).drawn());
    }
    if let Some(material) = settings(scenario).discretisation.material {
        marks.push(Landmark::area(
            "period",
            &Quads(material.periods).rect(Block::of_cell([0, 0], 1)).corners(),
        ));
    }
    marks.extend(Landmark::domain(&UNIT_SQUARE.corners()));
    marks
}
