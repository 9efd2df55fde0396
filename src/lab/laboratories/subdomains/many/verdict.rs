//! The verdict on many subdomains: what the coarse space has gained, and what would put it to the test.

use super::settings::{Settings, Variant};
use super::studies::channels;
use crate::lab::prelude::*;
use crate::methods::subdomains::many::{CoarseSpace, Krylov, ManySubdomains};

/// With so few, the next thing to try is more of them.
const MAX_FEW_BOXES: usize = 16;

pub fn judge(settings: &Settings, many: &ManySubdomains, adviser: &mut Adviser) -> Result<()> {
    let run = adviser.run;
    let Settings { stated, variant, boxes, coarse, .. } = settings;
    let (is_painted, geneo) =
        (!stated.bars.is_empty(), [("coarse", "geneo"), ("method", "additive-schwarz")]);
    let (sentence, label, edits): (_, _, &[_]) = match (coarse, variant) {
        (None, _) if is_painted => ("verdict.additive-geneo", "try.geneo", &geneo),
        (None, Variant::Bddc) => ("verdict.feti-dp", "try.feti-dp", &[("method", "feti-dp")]),
        (None, _) => ("verdict.bddc", "try.bddc", &[("method", "bddc")]),
        _ if is_painted && settings.is_geneo() => {
            ("verdict.hat-functions", "try.hat-functions", &[("coarse", "grid")])
        }
        _ if is_painted => ("verdict.geneo", "try.geneo", &geneo[..1]),
        (Some(CoarseSpace::None), _) => {
            ("verdict.with-coarse-space", "try.coarse-space", &[("coarse", "grid")])
        }
        _ => ("verdict.without-coarse-space", "try.no-coarse-space", &[("coarse", "none")]),
    };
    // On a few subdomains a coarse space can cost a step or two, which would puzzle without a word.
    let sentence = |other: usize| match sentence {
        "verdict.without-coarse-space" if other < run.iterations() => "verdict.coarse-space-idle",
        "verdict.with-coarse-space" if other > run.iterations() => "verdict.coarse-space-would-idle",
        _ => sentence,
    };
    let is_the_grids = adviser.apportion(stated.grid_error(adviser)?)?;
    adviser.comparison = adviser.sentence_on_count(sentence, edits).unwrap_or_default();
    let is_stationary = many.scheme.krylov() == Some(Krylov::None);
    if is_stationary && (!run.has_converged() || run.iterations() > 50) {
        adviser.offer_fewer_iterations(say!("try.gmres"), &[("krylov", "gmres")]);
    }
    adviser.offer_compared(say!(label), edits);
    if !is_painted && boxes.all().len() > MAX_FEW_BOXES && *coarse != Some(CoarseSpace::None) {
        adviser.offer_experiment(say!("try.channels"), &[("paint", &channels(settings))]);
    }
    let [columns, rows] = boxes.counts.map(|count| 2 * count);
    let (layout, h) = (format!("{columns}x{rows}"), format!("1/{}", 2 * stated.cells));
    let (label, edits) = (say!("try.more-boxes", columns, rows, h), [("layout", &layout[..]), ("h", &h)]);
    if !(is_the_grids && adviser.offer_finer_grid(label.clone(), &edits)) {
        adviser.offer_experiment(label, &edits);
    }
    Ok(())
}
