//! γ̃² as a function of the first patch's offset within a coarse cell.

use super::layout::{Lines, patch_text, rects};
use crate::lab::Scenario;
use crate::lab::study::{Cell, Figure, Findings, Offer, Study, Table};
use crate::mesh::Rect;
use crate::methods::{Cache, ErrorKind};
use crate::plot::text::{decimal, rate};
use crate::plot::{Axis, Chart, Scale, Tile};
use crate::words::{say, text};
use crate::{Error, Result};

/// Offsets in each direction. A power of two, so that the map can sharpen by halving.
const SIDE: usize = 16;

pub const OFFER: Offer = Offer { name: "rate-map", label: "study.rate-map.label", inputs, plan };

struct RateMap {
    scenario: Scenario,
    /// From a coarse sampling to the full one, each with the side of the block that it first stands for.
    order: Vec<([usize; 2], usize)>,
    /// `None` where the patch does not fit or the eigenvalue did not settle.
    rates: Vec<Option<f64>>,
}

/// Moving the patch within its cell leaves the map as it is, and so does a change of load alone.
fn inputs(scenario: &Scenario) -> String {
    let grids = ["H", "ratio", "cells", "mesh", "degree", "domain"].map(|key| scenario.value(key));
    let problem = Some(super::settings(scenario).problem).filter(|problem| !problem.is_laplace());
    format!("{} {grids:?} {problem:?} {}", scenario.entry().name, patches(scenario, [0, 0]))
}

fn plan(scenario: &Scenario, _: ErrorKind) -> Result<Box<dyn Study>> {
    let block = |i: usize, j: usize| 1 << (i | j | SIDE).trailing_zeros();
    let mut order: Vec<_> =
        (0..SIDE * SIDE).map(|n| ([n % SIDE, n / SIDE], block(n % SIDE, n / SIDE))).collect();
    order.sort_by_key(|&(_, block)| std::cmp::Reverse(block));
    // The rate does not depend on the load, so the cheapest one serves.
    let map = RateMap {
        scenario: if super::settings(scenario).problem.is_laplace() {
            scenario.with(&[("quadrature", "paper")])?
        } else {
            scenario.clone()
        },
        order,
        rates: Vec::new(),
    };
    if map.order.iter().all(|&(offset, _)| map.moved(offset).is_none()) {
        return Err(Error::new(text("fault.study.no-room")));
    }
    Ok(Box::new(map))
}

/// The patches, with the first at this offset from the grid node below and to the left of its corner.
fn patches(scenario: &Scenario, offset: [usize; 2]) -> String {
    let (mut rects, lines) = (rects(scenario), Lines::of(scenario));
    let span = |low: f64, high: f64, step: usize| {
        let length = lines.number(high) - lines.number(low);
        let start = (lines.number(low) + 1e-9).floor() + step as f64 / SIDE as f64;
        let start = if start + length > lines.cells + 1e-9 { start - 1.0 } else { start };
        // Rounding keeps links short, and is far below what changes a rate.
        [start, start + length].map(|index| lines.at((index * 1e9).round() / 1e9))
    };
    let ([x0, x1], [y0, y1]) =
        (span(rects[0].x0, rects[0].x1, offset[0]), span(rects[0].y0, rects[0].y1, offset[1]));
    rects[0] = Rect::new(x0, x1, y0, y1);
    patch_text(&rects)
}

impl RateMap {
    fn moved(&self, offset: [usize; 2]) -> Option<Scenario> {
        self.scenario.with(&[("patch", &patches(&self.scenario, offset))]).ok()
    }

    fn tiles(&self) -> Vec<Tile> {
        let tile = |(&([i, j], block), &value): (&([usize; 2], usize), &Option<f64>)| {
            let edge = |index: usize| (index as f64 - 0.5) / SIDE as f64;
            let place = [i, j].map(|index| decimal(index as f64 / SIDE as f64, 4));
            Tile {
                rect: Rect::new(edge(i), edge(i + block), edge(j), edge(j + block)),
                value,
                colour: None,
                label: match value {
                    Some(q) => say!("study.rate-map.tile", x = place[0], y = place[1], rate = rate(q)),
                    None => say!("study.rate-map.empty-tile", x = place[0], y = place[1]),
                },
                edit: value.map(|_| ("patch".to_owned(), patches(&self.scenario, [i, j]))),
            }
        };
        self.order.iter().zip(&self.rates).map(tile).collect()
    }
}

impl Study for RateMap {
    fn jobs(&self) -> usize {
        self.order.len()
    }

    fn work(&mut self, job: usize, cache: &Cache) -> Result<()> {
        let method =
            self.moved(self.order[job].0).map(|moved| (moved.entry().build)(&moved, cache)).transpose()?;
        self.rates.push(method.map(|method| method.spectrum()).transpose()?.and_then(|s| s.gamma_squared));
        Ok(())
    }

    fn findings(&self) -> Findings {
        let margin = 0.5 / SIDE as f64;
        let axis = |label| Axis::fixed(label, Scale::linear(-margin, 1.0 - margin));
        let mut chart = Chart::new(axis(text("study.rate-map.x")), axis(text("study.rate-map.y")));
        (chart.tiles, chart.square) = (self.tiles(), true);
        chart.colours = Some(Scale::near_one(0.999));
        let mut ranked: Vec<&Tile> = chart.tiles.iter().filter(|tile| tile.value.is_some()).collect();
        ranked.sort_by(|a, b| a.value.partial_cmp(&b.value).unwrap_or(std::cmp::Ordering::Equal));
        let rows = [
            (text("study.rate-map.fastest"), ranked.first()),
            (text("study.rate-map.median"), ranked.get(ranked.len() / 2)),
            (text("study.rate-map.slowest"), ranked.last()),
        ]
        .map(|(name, tile)| vec![Cell::plain(name), Cell::plain(tile.map_or("", |tile| &tile.label))]);
        Findings {
            title: say!("study.rate-map.title", method = self.scenario.entry().title()),
            tables: vec![Table::new(
                text("study.rate-map.caption"),
                &["", text("study.rate-map.column")],
                rows,
            )],
            figures: vec![Figure { title: say!("study.rate-map.figure"), chart }],
            notes: vec![
                say!("study.rate-map.lead"),
                say!("study.rate-map.use"),
                say!("study.rate-map.meaning"),
            ],
        }
    }
}
