//! The verdict on two subdomains: what the overlap or the parameter has gained.

use super::settings::{Settings, settings};
use crate::Result;
use crate::lab::run::Run;
use crate::lab::verdict::{Verdict, count_after, paragraph};
use crate::methods::Cache;
use crate::methods::subdomains::two::{Exchange, Fourier, Two};
use crate::plot::text::{decimal, rate};
use crate::words::say;

pub fn verdict(run: &Run, cache: &Cache) -> Result<Verdict> {
    let (scenario, Settings { stated, cut, exchange, is_optimal, mode, .. }) =
        (&run.scenario, &*settings(&run.scenario));
    let (wider, narrower) = ((2 * cut.overlap).to_string(), (cut.overlap / 2).to_string());
    let key = if exchange.theta().is_some() { "theta" } else { "robin" };
    let after = |id, edits: &[(&str, &str)]| {
        Some(count_after(id, scenario, edits, cache)).filter(|text| !text.is_empty())
    };
    let wave = run.method_as::<Two>().zip(*mode).and_then(|(two, k)| {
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
    let best = run.method_as::<Two>().and_then(|two| two.pair.exchange.parameter()).filter(|_| *is_optimal);
    let best = best.map(|value| say!(&format!("verdict.best.{key}"), value = decimal(value, 3)));
    let mut verdict = Verdict {
        finding: stated.finding(run, cache)?,
        comparison: paragraph([best, comparison]),
        suggestions: Vec::new(),
    };
    match exchange {
        Exchange::Alternating | Exchange::Parallel => {
            verdict.suggest(scenario, say!("try.wider"), &[("overlap", &wider)]);
            verdict.suggest(scenario, say!("try.narrower"), &[("overlap", &narrower)]);
            verdict.suggest(scenario, say!("try.robin"), &[("method", "optimized-schwarz")]);
        }
        _ if !is_optimal => verdict.suggest(scenario, say!("try.optimal"), &[(key, "optimal")]),
        Exchange::Robin(_) if cut.overlap == 0 => {
            verdict.suggest(scenario, say!("try.one-cell"), &[("overlap", "1")])
        }
        Exchange::Robin(_) => verdict.suggest(scenario, say!("try.no-overlap"), &[("overlap", "0")]),
        _ => verdict.suggest(scenario, say!("try.no-relaxation"), &[("theta", "1"), ("maxIterations", "30")]),
    }
    let finer = format!("1/{}", 2 * stated.cells);
    verdict.suggest(scenario, say!("try.halve-h", h = finer), &[("h", &finer)]);
    Ok(verdict)
}
