//! The studies of the patch methods.

mod angle;
pub mod multiplier_tables;
mod nesting;
mod race;
mod rate_map;
mod refinement;
pub mod sweep_tables;

use super::layout;
use super::settings::Settings;
use crate::lab::prelude::*;

pub fn offers(settings: &Settings) -> Vec<Offer> {
    let (is_known, sweeps) = (settings.has_exact_solution(), !settings.is_multiplier());
    let has_one_level = sweeps && !settings.patches.is_empty() && !layout::is_nested(settings);
    let offers = [
        (true, Offer::new("refinement", Inputs::ALL, refinement::errors)),
        (true, Offer::new("race", Inputs::ALL, race::plan)),
        (is_known, Offer::new("cost", Inputs::ALL, refinement::cost)),
        (sweeps && is_known, nesting::OFFER),
        (has_one_level && !settings.is_file() && !layout::is_turned(settings), rate_map::OFFER),
        (has_one_level, Offer::new("angle", Inputs::AllBut(&["angle"]), angle::plan)),
    ];
    let tables = if sweeps { sweep_tables::OFFERS } else { multiplier_tables::OFFERS };
    offers.into_iter().filter_map(|(applies, offer)| applies.then_some(offer)).chain(tables).collect()
}
