//! The verdict on two subdomains: what the overlap or the parameter has gained.

use super::settings::Settings;
use crate::lab::prelude::*;
use crate::lab::verdict::Edits;
use crate::methods::subdomains::two::{Exchange, Fourier, TwoSubdomains};

pub fn judge(settings: &Settings, two: &TwoSubdomains, adviser: &mut Adviser) -> Result<()> {
    let Settings { stated, cut, exchange, is_optimal, mode, .. } = settings;
    let is_the_grids = adviser.apportion(stated.grid_error(adviser)?)?;
    let (wider, narrower) = ((2 * cut.overlap).to_string(), (cut.overlap / 2).to_string());
    let key = if exchange.theta().is_some() { "theta" } else { "robin" };
    let after = |id, edits: Edits| adviser.sentence_on_count(|_| id, edits);
    let wave = mode.and_then(|k| {
        let factor = Fourier::of(&two.pair.model, *cut)?.factor(two.pair.exchange, k);
        Some(say!("verdict.wave", k, factor = rate(factor.abs())))
    });
    let comparison = wave.or_else(|| match exchange {
        Exchange::Alternating | Exchange::Parallel => after("verdict.wider", &[("overlap", &wider)])
            .or_else(|| after("verdict.least-overlap", &[("overlap", "1")])),
        _ if !is_optimal => after("verdict.optimal", &[(key, "optimal")]),
        Exchange::Robin(_) if cut.overlap > 0 => {
            after("verdict.values-alone", &[("method", "parallel-schwarz")])
        }
        _ => after("verdict.schwarz", &[("method", "alternating-schwarz"), ("overlap", "1")]),
    });
    let best = two.pair.exchange.parameter().filter(|_| *is_optimal);
    let best = best.map(|value| say!(&format!("verdict.best.{key}"), value = decimal(value, 3)));
    adviser.comparison = paragraph([best, comparison]);

    match exchange {
        Exchange::Alternating | Exchange::Parallel => {
            if !adviser.offer_fewer_iterations(say!("try.wider"), &[("overlap", &wider)]) {
                adviser.offer_fewer_iterations(say!("try.robin"), &[("method", "optimized-schwarz")]);
            }
            if cut.overlap.is_multiple_of(2) {
                adviser.offer_experiment(say!("try.narrower"), &[("overlap", &narrower)]);
            }
        }
        _ if !is_optimal => adviser.offer_compared(say!("try.optimal"), &[(key, "optimal")]),
        Exchange::Robin(_) if cut.overlap == 0 => {
            adviser.offer_compared(say!("try.one-cell"), &[("overlap", "1")])
        }
        Exchange::Robin(_) => adviser.offer_experiment(say!("try.no-overlap"), &[("overlap", "0")]),
        _ => adviser.offer_experiment(say!("try.no-relaxation"), &[("theta", "1")]),
    }
    if is_the_grids {
        let finer = format!("1/{}", 2 * stated.cells);
        adviser.offer_finer_grid(say!("try.halve-h", h = finer), &[("h", &finer)]);
    }
    Ok(())
}
