//! The verdict on Stokes flow. The grid's error is judged on one period, which costs little where the whole flow would cost much.

use super::estimate::direct_flow;
use super::settings::Settings;
use crate::lab::laboratories::periodic_schwarz::judge_periodic;
use crate::lab::prelude::*;
use crate::methods::stokes::{CellFlows, Holes, Stokes};

pub fn judge(
    &Settings { periodic, holes, .. }: &Settings,
    stokes: &Stokes,
    adviser: &mut Adviser,
) -> Result<()> {
    // The error does not fall steadily, since it depends on how a disc's rim happens to cut the cells. So a grid with half the
    // cell size can agree with this one by chance, and a much finer one is needed.
    let finer = Holes { cells: (4 * holes.cells).clamp(64, 128), ..holes };
    let solve = || Ok(CellFlows::new(finer)?.permeability.m11);
    let truth = adviser.trials.kept("finer-permeability", finer, direct_flow(finer, 1), solve)?;
    let error = truth.map(|truth| (stokes.cell.permeability.m11 / *truth - 1.0).abs());
    judge_periodic(adviser, periodic, GridError::estimated("verdict.permeability", error), 1)
}
