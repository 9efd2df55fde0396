//! The verdict on two subdomains: what the overlap or the parameter has gained.

use super::settings::Settings;
use crate::lab::prelude::*;
use crate::methods::subdomains::two::{Exchange, Fourier, TwoSubdomains};

pub fn judge(settings: &Settings, two: &TwoSubdomains, adviser: &mut Adviser) -> Result<()> {
    let Settings { problem, cut, exchange, is_optimal, mode, .. } = settings;
    let grid_is_to_blame = adviser.explain_error(problem.grid_error(adviser)?)?;
    let wider = &format!("overlap={}", 2 * cut.overlap);
    let key = if exchange.theta().is_some() { "theta" } else { "robin" };
    let optimal = &format!("{key}=optimal");
    let after = |id, edits: &str| adviser.sentence_on_count(|_| id, edits);
    let wave = mode.and_then(|k| {
        let factor = Fourier::of(&two.pair.square, *cut)?.factor(two.pair.exchange, k);
        Some(say!("verdict.wave", k, factor = rate(factor.abs())))
    });
    let comparison = wave.or_else(|| match exchange {
        Exchange::Alternating | Exchange::Parallel => {
            after("verdict.wider", wider).or_else(|| after("verdict.least-overlap", "overlap=1"))
        }
        _ if !is_optimal => after("verdict.optimal", optimal),
        Exchange::Robin(_) if cut.overlap > 0 => after("verdict.values-alone", "method=parallel-schwarz"),
        _ => after("verdict.schwarz", "method=alternating-schwarz&overlap=1"),
    });
    let best = two.pair.exchange.parameter().filter(|_| *is_optimal);
    let best = best.map(|value| say!(&format!("verdict.best.{key}"), value = decimal(value, 3)));
    adviser.comparison = paragraph([best, comparison]);

    match exchange {
        Exchange::Alternating | Exchange::Parallel => {
            if !adviser.suggest(Aim::FewerIterations, text("try.wider"), wider) {
                adviser.suggest(Aim::FewerIterations, text("try.robin"), "method=optimized-schwarz");
            }
            if cut.overlap.is_multiple_of(2) {
                adviser.suggest(
                    Aim::Experiment,
                    text("try.narrower"),
                    &format!("overlap={}", cut.overlap / 2),
                );
            }
        }
        _ if !is_optimal => adviser.suggest_compared(text("try.optimal"), optimal),
        Exchange::Robin(_) if cut.overlap == 0 => adviser.suggest_compared(text("try.one-cell"), "overlap=1"),
        Exchange::Robin(_) => _ = adviser.suggest(Aim::Experiment, text("try.no-overlap"), "overlap=0"),
        _ => _ = adviser.suggest(Aim::Experiment, text("try.no-relaxation"), "theta=1"),
    }
    if grid_is_to_blame {
        let h = format!("1/{}", 2 * problem.cells);
        adviser.suggest(Aim::FinerGrid, say!("try.halve-h", h), &format!("h={h}"));
    }
    Ok(())
}
