//! The spectral radius as a function of θ or of the Robin parameter p, and where it is least.

use std::rc::Rc;

use super::Square;
use super::transmission::Transmission;
use super::{Cut, Exchange, Fourier, Pair};
use crate::iteration::error_propagator;
use crate::linalg::eigen::spectral_radius;
use crate::linalg::{FnOperator, Operator, SolverKind, sort_by_number};
use crate::words::say;
use crate::{Error, Result};

/// The least number of trials of p, and the greatest ratio of two neighbouring ones.
const MIN_TRIALS: usize = 60;
const MAX_SPACING: f64 = 1.15;

/// The most local minima that are looked at closely. A minimum above twice the least trial is not among them.
const MAX_VALLEYS: usize = 3;

pub struct Tuning {
    pub best: f64,
    /// The parameter and the spectral radius, ascending in the first.
    pub curve: Vec<[f64; 2]>,
    /// The θ beyond which the iteration diverges.
    pub limit: Option<f64>,
}

impl Tuning {
    /// Tunes the parameter of `exchange`, whatever its value there.
    pub fn new(square: &Square, cut: Cut, exchange: Exchange) -> Result<Self> {
        let fourier = Fourier::of(square, cut);
        let pair = |parameter| Pair::new(square, cut, exchange.with(parameter), SolverKind::Direct);
        if exchange.theta().is_some() {
            let ends = |[least, greatest]: [f64; 2], factor: f64| {
                [least.min(1.0 - factor), greatest.max(1.0 - factor)]
            };
            return Ok(Self::of_relaxation(match fourier {
                Some(fourier) => fourier.factors(exchange.with(1.0)).fold([f64::INFINITY, 0.0], ends),
                None => extremes(&pair(1.0)?)?,
            }));
        }
        // The best p lies between the fluxes that the longest and the shortest wave drive.
        let ([least, greatest], [_, reaction], n) =
            (square.model.range(0), square.model.range(1), square.grid.0 as f64);
        let range = [least / 2.0, 8.0 * (greatest * n + reaction / n)];
        match fourier.as_ref().map(Fourier::radii) {
            Some(radius) => Self::search(range, 30, |p| Ok(Some(radius(Exchange::Robin(p))))),
            None => {
                let transmission = Transmission::new(square, cut)?;
                Self::search(range, 12, |p| Ok(transmission.radius(p)?))
            }
        }
    }

    /// The tuning of θ, where the factors are 1 − θ σ for σ between these two numbers.
    fn of_relaxation([least, greatest]: [f64; 2]) -> Self {
        let (best, limit) = (2.0 / (least + greatest), 2.0 / greatest);
        let point = |theta: f64| [theta, (1.0 - theta * least).max(theta * greatest - 1.0)];
        Self { best, curve: [0.0, best, limit, 1.3 * limit].map(point).into(), limit: Some(limit) }
    }

    /// Tries values that are even in log p, and then takes so many golden sections in each of the lowest valleys. The
    /// radius is the largest of many waves' factors, and so can have several. A trial without a radius is passed over.
    pub(crate) fn search(
        [low, high]: [f64; 2],
        sections: usize,
        radius: impl Fn(f64) -> Result<Option<f64>>,
    ) -> Result<Self> {
        const GOLDEN: f64 = 0.381_966_011_250_105;
        let point = |p: f64| Ok([p, radius(p)?.unwrap_or(f64::INFINITY)]);
        let trials = ((high / low).log(MAX_SPACING).ceil() as usize).max(MIN_TRIALS);
        let step = (high / low).powf(1.0 / trials as f64);
        let mut curve = (0..=trials).map(|i| point(low * step.powi(i as i32))).collect::<Result<Vec<_>>>()?;
        let is_valley = |&i: &usize| {
            curve[i.saturating_sub(1)..=trials.min(i + 1)].iter().all(|near| curve[i][1] <= near[1])
        };
        let mut valleys = Vec::from_iter((0..=trials).filter(is_valley).map(|i| curve[i]));
        sort_by_number(&mut valleys, |valley| valley[1]);
        for mut best in
            valleys.iter().copied().take(MAX_VALLEYS).filter(|valley| valley[1] <= 2.0 * valleys[0][1])
        {
            let [mut low, mut high] = [best[0] / step, best[0] * step];
            for _ in 0..sections {
                let far = if high / best[0] > best[0] / low { high } else { low };
                let mut trial = point(best[0] * (far / best[0]).powf(GOLDEN))?;
                curve.push(trial);
                if trial[1] < best[1] {
                    std::mem::swap(&mut trial, &mut best);
                }
                *(if trial[0] < best[0] { &mut low } else { &mut high }) = trial[0];
            }
        }
        curve.retain(|point| point[1].is_finite());
        let best = curve.iter().copied().reduce(|best, point| if point[1] < best[1] { point } else { best });
        let [best, _] = best.ok_or_else(|| Error::at("robin", say!("failure.no-optimal-parameter")))?;
        sort_by_number(&mut curve, |point| point[0]);
        Ok(Self { best, curve, limit: None })
    }
}

fn radius(operator: &dyn Operator) -> Result<f64> {
    spectral_radius(operator)?.ok_or_else(|| Error::new(say!("failure.no-optimal-parameter")))
}

/// The least and the greatest eigenvalue of the preconditioned operator, which has only positive ones.
fn extremes(pair: &Rc<Pair>) -> Result<[f64; 2]> {
    let (operator, preconditioner) = (pair.operator(), pair.preconditioner());
    let propagator = error_propagator(&operator, &preconditioner);
    let below =
        |shift: f64| radius(&FnOperator::new(pair.len(), |x| Ok(x * (shift - 1.0) + propagator.apply(x)?)));
    let greatest = below(0.0)?;
    Ok([greatest - below(greatest)?, greatest])
}
