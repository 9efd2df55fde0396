//! The pattern of the unreduced matrix, with the coarse unknowns first and then the fine ones cell by cell.

use std::collections::BTreeMap;

use crate::lab::prelude::*;
use crate::methods::upscaling::System;
use crate::plot::{Tick, Tile};

/// A larger matrix is shown in blocks, each marked if it holds any entry.
const MAX_TILES: usize = 128;

pub fn figure(system: &System) -> Figure {
    let (coarse, local) = (system.coarse_block.nrows(), system.grids().local_unknowns());
    let blocks = system.grids().coarse.whole().len();
    let len = coarse + blocks * local;
    let side = len.div_ceil(MAX_TILES);
    let mut marks = BTreeMap::new();
    let mut mark = |i: usize, j: usize, colour: usize| {
        marks.entry([i / side, j / side]).or_insert(colour);
        marks.entry([j / side, i / side]).or_insert(colour);
    };
    // Entries that cancel in exact arithmetic leave round-off.
    let is_entry = |x: f64| x.abs() > system.round_off;
    system.coarse_block.triplet_iter().filter(|entry| is_entry(*entry.2)).for_each(|(i, j, _)| mark(i, j, 0));
    let mut fine_pattern: Vec<_> = system
        .fine_block(0)
        .triplet_iter()
        .filter(|entry| is_entry(*entry.2))
        .map(|(i, j, _)| (i, j))
        .collect();
    // Within a tile, the ends of a block stand for all of it.
    if local < side {
        fine_pattern = vec![(0, 0), (0, local.saturating_sub(1))];
    }
    for first in (0..blocks).filter(|_| local > 0).map(|cell| coarse + cell * local) {
        fine_pattern.iter().for_each(|&(i, j)| mark(first + i, first + j, 2));
    }
    system.mixed_entries().for_each(|(i, j, _)| mark(i, coarse + j, 1));

    let size = (side * len.div_ceil(side)) as f64;
    let axis = |place: fn(f64, f64) -> f64| {
        let blocks = [
            (coarse as f64 / 2.0, "study.sparsity.coarse-tick"),
            ((coarse + len) as f64 / 2.0, "study.sparsity.fine-tick"),
        ]
        .into_iter()
        .take(if local > 0 { 2 } else { 1 });
        let ticks = blocks.map(|(at, label)| Tick { value: place(at, size), label: say!(label) }).collect();
        Axis { ticks: Some(ticks), ..Axis::fixed("", Scale::linear(0.0, size)) }
    };
    let mut chart = Chart::new(axis(|at, _| at), axis(|at, size| size - at));
    chart.square = true;
    for ([row, column], colour) in marks {
        let [top, left, side] = [row * side, column * side, side].map(|x| x as f64);
        chart.tiles.push(Tile::coloured(Rect::new(left, left + side, size - top - side, size - top), colour));
    }
    let labels = [
        say!("study.sparsity.coarse", coarse),
        say!("study.sparsity.mixed"),
        say!("study.sparsity.fine", blocks, local),
    ];
    chart.series = labels
        .into_iter()
        .take(if local == 0 { 1 } else { 3 })
        .enumerate()
        .map(|(colour, label)| Series::line(label, colour, Stroke::Bold, []))
        .collect();
    Figure { title: say!("study.sparsity.title"), chart, note: None }
}
