//! The verdict on many subdomains: what the coarse space has gained, and what would put it to the test.

use super::settings::{Settings, Variant};
use crate::lab::prelude::*;
use crate::methods::subdomains::many::{CoarseSpace, Krylov, ManySubdomains};

/// With at most this many boxes, the next thing to try is more boxes.
const MAX_FEW_BOXES: usize = 16;

pub fn judge(settings: &Settings, many: &ManySubdomains, adviser: &mut Adviser) -> Result<()> {
    let run = adviser.run;
    let Settings { problem, variant, boxes, coarse, .. } = settings;
    let is_painted = !problem.bars.is_empty();
    let (sentence, label, edits) = match (coarse, variant) {
        (None, _) if is_painted => {
            ("verdict.additive-geneo", "try.geneo", "coarse=geneo&method=additive-schwarz")
        }
        (None, Variant::Bddc) => ("verdict.feti-dp", "try.feti-dp", "method=feti-dp"),
        (None, _) => ("verdict.bddc", "try.bddc", "method=bddc"),
        _ if is_painted && settings.is_geneo() => {
            ("verdict.hat-functions", "try.hat-functions", "coarse=grid")
        }
        _ if is_painted => ("verdict.geneo", "try.geneo", "coarse=geneo"),
        (Some(CoarseSpace::None), _) => ("verdict.with-coarse-space", "try.coarse-space", "coarse=grid"),
        _ => ("verdict.without-coarse-space", "try.no-coarse-space", "coarse=none"),
    };
    // On a few subdomains a coarse space can cost a step or two, which would puzzle without a word.
    let sentence = |other: usize| match sentence {
        "verdict.without-coarse-space" if other < run.iterations() => "verdict.coarse-space-idle",
        "verdict.with-coarse-space" if other > run.iterations() => "verdict.coarse-space-would-idle",
        _ => sentence,
    };
    let grid_is_to_blame = adviser.explain_error(problem.grid_error(adviser)?)?;
    adviser.comparison = adviser.sentence_on_count(sentence, edits).unwrap_or_default();
    if many.scheme.krylov() == Some(Krylov::None) && adviser.needs_more_than(50) {
        adviser.suggest(Aim::FewerIterations, text("try.gmres"), "krylov=gmres");
    }
    adviser.suggest_compared(text(label), edits);
    if !is_painted && boxes.all().len() > MAX_FEW_BOXES && *coarse != Some(CoarseSpace::None) {
        adviser.suggest(Aim::Experiment, text("try.channels"), &format!("paint={}", settings.channels()));
    }
    let ([columns, rows], h) = (boxes.counts.map(|count| 2 * count), format!("1/{}", 2 * problem.cells));
    let (label, edits) = (say!("try.more-boxes", columns, rows, h), format!("layout={columns}x{rows}&h={h}"));
    if !(grid_is_to_blame && adviser.suggest(Aim::FinerGrid, &label, &edits)) {
        adviser.suggest(Aim::Experiment, label, &edits);
    }
    Ok(())
}
