//! The rate q as a function of the first patch's offset within a coarse cell.
//!
//! Each tile has the rate at its centre. After an even first pass, the tile that differs most from its neighbours is
//! cut in three, again and again. Its middle third keeps the centre, so a cut costs two new rates, and a rate that
//! holds only on a line shrinks towards that line.

use crate::lab::laboratories::patches::layout::Lines;
use crate::lab::laboratories::patches::method::build;
use crate::lab::laboratories::patches::problems::problem;
use crate::lab::laboratories::patches::settings::settings;
use crate::lab::prelude::*;
use crate::linalg::sort_by_number;
use crate::methods::patches::sweeps::PatchIterator;
use crate::plot::Tile;

/// Tiles in each direction in the first pass.
const SIDE: usize = 16;
const FIRST_PASS: usize = SIDE * SIDE;
const CUTS: usize = 256;
/// The side of a first tile, in units of the narrowest. It can be cut twice in each direction.
const WIDEST: usize = 9;
/// The side of the map, in those units.
const UNITS: usize = SIDE * WIDEST;
/// How far the map begins before offset 0, in cells.
const MARGIN: f64 = 0.5 / SIDE as f64;

pub const OFFER: Offer = Offer::new("rate-map", Inputs::Text(inputs), plan);

/// A tile, in units from the map's lower left corner.
#[derive(Clone, Copy)]
struct Block {
    start: [usize; 2],
    size: [usize; 2],
}

impl Block {
    /// The blocks of the first pass, in an order that spreads evenly over the map.
    fn first_pass() -> Vec<Self> {
        let mut places: Vec<_> = (0..FIRST_PASS).map(|n| [n % SIDE, n / SIDE]).collect();
        sort_by_number(&mut places, |[i, j]| -f64::from((i | j | SIDE).trailing_zeros()));
        places.into_iter().map(|place| Self { start: place.map(|i| i * WIDEST), size: [WIDEST; 2] }).collect()
    }

    /// The offset of the block's centre, in coarse cells.
    fn offset(self) -> [f64; 2] {
        [0, 1].map(|axis| {
            ((self.start[axis] + self.size[axis] / 2) as f64 - (WIDEST / 2) as f64) / UNITS as f64
        })
    }

    fn rect(self) -> Rect {
        let edge = |axis: usize, end: usize| {
            (self.start[axis] + end * self.size[axis]) as f64 / UNITS as f64 - MARGIN
        };
        Rect::new(edge(0, 0), edge(0, 1), edge(1, 0), edge(1, 1))
    }

    fn thirds(self, axis: usize) -> [Self; 3] {
        [0, 1, 2].map(|i| {
            let mut third = self;
            third.size[axis] /= 3;
            third.start[axis] += i * third.size[axis];
            third
        })
    }

    /// The units just beyond both its ends along `axis`, in line with its centre. The map wraps round, as the next cell
    /// is like this one.
    fn beside(self, axis: usize) -> [[usize; 2]; 2] {
        let middle = self.start[1 - axis] + self.size[1 - axis] / 2;
        let ends = [self.start[axis] + UNITS - 1, self.start[axis] + self.size[axis]].map(|end| end % UNITS);
        ends.map(|end| if axis == 0 { [end, middle] } else { [middle, end] })
    }
}

struct RateMap {
    scenario: Scenario,
    /// The blocks never overlap. Those of the first pass come first.
    blocks: Vec<Block>,
    /// The rates of the blocks that are done. `None` where the patch does not fit or the eigenvalue did not settle.
    rates: Vec<Option<f64>>,
    /// For each unit, the place of its rate on the colour scale.
    colour_places: Vec<[Option<f64>; UNITS]>,
}

fn colours() -> Scale {
    Scale::near_one(0.999)
}

/// Moving the patch within its cell leaves the map as it is, and so does a change of load alone.
fn inputs(scenario: &Scenario) -> String {
    // Under −Δu the rate does not depend on the problem.
    let problem = Some(problem(&settings(scenario))).filter(|problem| !problem.is_laplace());
    let grids = scenario
        .keys_as_text(|key| ["method", "H", "ratio", "cells", "mesh", "degree", "domain"].contains(&key));
    format!("{grids} {problem:?} {}", patches(scenario, [0.0; 2]))
}

fn plan(scenario: &Scenario, _: ErrorKind) -> Plan {
    // The rate does not depend on the load, so the cheapest one serves.
    let scenario =
        scenario.with(if problem(&settings(scenario)).is_laplace() { "quadrature=paper" } else { "" })?;
    let map = RateMap {
        scenario,
        blocks: Block::first_pass(),
        rates: Vec::new(),
        colour_places: vec![[None; UNITS]; UNITS],
    };
    if map.blocks.iter().all(|&block| map.moved(block).is_none()) {
        return Err(Error::new(text("fault.study.no-room")));
    }
    Ok(Box::new(map))
}

/// The patches, with the first at this offset from the grid node on whose map its lower left corner lies.
fn patches(scenario: &Scenario, offset: [f64; 2]) -> String {
    // Rounding is far below what changes a rate. It keeps the offsets exact, and decimal sizes short in links.
    const GRAIN: f64 = WIDEST as f64 * 1e9;
    let (mut rects, lines) = (settings(scenario).patches.clone(), Lines::of(&settings(scenario)));
    let span = |low: f64, high: f64, offset: f64| {
        let length = lines.number(high) - lines.number(low);
        let start = match (lines.number(low) + MARGIN).floor() + offset {
            start if start + length > lines.cells + 1e-9 => start - 1.0,
            start if start < 0.0 => start + 1.0,
            start => start,
        };
        [start, start + length].map(|index| lines.at((index * GRAIN).round() / GRAIN))
    };
    let [x0, x1] = span(rects[0].x0, rects[0].x1, offset[0]);
    let [y0, y1] = span(rects[0].y0, rects[0].y1, offset[1]);
    rects[0] = Rect::new(x0, x1, y0, y1);
    rects_as_text(&rects)
}

impl RateMap {
    fn moved(&self, block: Block) -> Option<Scenario> {
        self.scenario.with(&format!("patch={}", patches(&self.scenario, block.offset()))).ok()
    }

    /// Finds the rate of the first block that has none yet.
    fn measure(&mut self, cache: &Cache) -> Result<()> {
        let block @ Block { start: [x, y], size: [width, height] } = self.blocks[self.rates.len()];
        let method = self.moved(block).map(|moved| build::<PatchIterator>(&moved, cache)).transpose()?;
        let rate = method.as_ref().map_or(Ok(None), PatchIterator::slow_mode)?.map(|mode| mode.rate);
        let place = rate.map(|rate| colours().place(rate).clamp(0.0, 1.0));
        self.colour_places[x..x + width].iter_mut().for_each(|column| column[y..y + height].fill(place));
        self.rates.push(rate);
        Ok(())
    }

    /// The block and the axis along which the colour jumps most. A long block counts for more, as it misleads more.
    fn sharpest(&self) -> Option<(usize, usize)> {
        let colour = |[x, y]: [usize; 2]| self.colour_places[x][y];
        let contrast = |block: Block, axis| -> f64 {
            let jumps = block
                .beside(axis)
                .into_iter()
                .filter_map(|unit| Some((colour(unit)? - colour(block.start)?).abs()));
            jumps.sum::<f64>() * (block.size[0].max(block.size[1]) as f64).sqrt()
        };
        let cuts = (0..self.blocks.len()).flat_map(|i| [(i, 0), (i, 1)]);
        cuts.filter(|&(i, axis)| self.blocks[i].size[axis] > 1)
            .map(|(i, axis)| (contrast(self.blocks[i], axis), (i, axis)))
            // Less than this cannot be seen.
            .filter(|(contrast, _)| *contrast > 0.01)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, cut)| cut)
    }

    fn tiles(&self) -> Vec<Tile> {
        let tile = |(block, &value): (&Block, &Option<f64>)| {
            let [x, y] = block.offset().map(|offset| decimal(offset, 4));
            let label = match value {
                Some(q) => say!("study.rate-map.tile", x, y, rate = rate(q)),
                None => say!("study.rate-map.empty-tile", x, y),
            };
            let edit = value.map(|_| ("patch".to_owned(), patches(&self.scenario, block.offset())));
            Tile { rect: block.rect(), value, colour: None, label, edit }
        };
        self.blocks.iter().zip(&self.rates).map(tile).collect()
    }
}

/// The tiles that have a rate, from the fastest to the slowest.
fn ranked(tiles: &[Tile]) -> Vec<&Tile> {
    let mut ranked: Vec<&Tile> = tiles.iter().filter(|tile| tile.value.is_some()).collect();
    sort_by_number(&mut ranked, |tile| tile.value.unwrap_or_default());
    ranked
}

impl Study for RateMap {
    fn jobs(&self) -> usize {
        FIRST_PASS + CUTS
    }

    fn work(&mut self, job: usize, cache: &Cache) -> Result<()> {
        if job < FIRST_PASS {
            return self.measure(cache);
        }
        let Some((i, axis)) = self.sharpest() else { return Ok(()) };
        let [before, middle, after] = self.blocks[i].thirds(axis);
        self.blocks[i] = middle;
        self.blocks.extend([before, after]);
        self.measure(cache)?;
        self.measure(cache)
    }

    fn findings(&self) -> Findings {
        let axis = |label| Axis::fixed(text(label), Scale::linear(-MARGIN, 1.0 - MARGIN));
        let mut chart = Chart::new(axis("study.rate-map.x"), axis("study.rate-map.y"));
        (chart.tiles, chart.square, chart.colours) = (self.tiles(), true, Some(colours()));
        // The later tiles crowd where the rate is unusual, so they would bias a median.
        let (all, even) = (ranked(&chart.tiles), ranked(&chart.tiles[..chart.tiles.len().min(FIRST_PASS)]));
        let rows = [("fastest", all.first()), ("median", even.get(even.len() / 2)), ("slowest", all.last())]
            .map(|(name, tile)| {
                row(words("rate-map", name), [Cell::plain(tile.map_or("", |tile| &tile.label))])
            });
        Findings::titled("rate-map", say!("study.rate-map.title", method = self.scenario.entry().title()))
            .table(&["", text("study.rate-map.column")], rows)
            .figures([Figure { title: say!("study.rate-map.figure"), chart, note: None }])
            .notes(&["lead", "use", "meaning"])
            .note(say!("study.rate-map.tiles", side = SIDE, finest = UNITS))
    }
}
