//! Round values to label along a scale.

use serde::{Deserialize, Serialize};

use super::scale::{Scale, Warp};
use super::text::{decimal, power_of_ten};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Tick {
    pub value: f64,
    pub label: String,
}

/// The least of 1, 2 and 5 times a power of ten that is at least `x`.
pub fn round_up(x: f64) -> f64 {
    let decade = 10f64.powf(x.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|m| m * decade)
        .into_iter()
        .find(|&round| round >= x * (1.0 - 1e-9))
        .unwrap_or(10.0 * decade)
}

/// Ticks that stand at least `gap` apart, as a fraction of the axis. `least_step` is 1 for counts.
pub fn ticks(scale: &Scale, gap: f64, least_step: f64) -> Vec<Tick> {
    let plain = |value: f64| Tick { value, label: decimal(value, 10) };
    let is_inside = |value: f64| (-1e-9..=1.0 + 1e-9).contains(&scale.place(value));
    let gap = gap.max(0.02);
    match scale.warp {
        Warp::Linear => {
            let step = round_up(((scale.max - scale.min) * gap).max(least_step));
            let (first, last) =
                ((scale.min / step - 1e-9).ceil() as i64, (scale.max / step + 1e-9).floor() as i64);
            (first..=last).map(|i| plain(i as f64 * step)).collect()
        }
        Warp::Log if scale.max / scale.min > 100.0 => {
            let (low, high) = (scale.min.log10(), scale.max.log10());
            let step = ((high - low) * gap).ceil() as i32;
            let exponents = (low.floor() as i32..=high.ceil() as i32).filter(|exponent| exponent % step == 0);
            let ticks =
                exponents.map(|exponent| Tick { value: 10f64.powi(exponent), label: power_of_ten(exponent) });
            ticks.filter(|tick| is_inside(tick.value)).collect()
        }
        Warp::Log if scale.max / scale.min < 4.0 => {
            ticks(&Scale::linear(scale.min, scale.max), 2.0 * gap, 0.0)
        }
        Warp::Log => spaced(
            scale,
            gap,
            round_numbers(scale.min, scale.max, &[1.0, 2.0, 5.0, 3.0]).filter(|&x| is_inside(x)),
        ),
        Warp::Symlog { knee } => {
            let signed =
                round_numbers(knee / 2.0, scale.max.max(-scale.min), &[1.0, 3.0]).flat_map(|x| [x, -x]);
            spaced(scale, gap, [0.0].into_iter().chain(signed).filter(|&x| is_inside(x)))
        }
        Warp::Gap => {
            spaced(scale, gap, [0.0, 0.9, 0.99, 0.999, 0.5, 0.97].into_iter().filter(|&x| is_inside(x)))
        }
    }
}

/// Each mantissa in turn, times the powers of ten from `high` down to `low`.
fn round_numbers(low: f64, high: f64, mantissas: &[f64]) -> impl Iterator<Item = f64> {
    let exponents = low.log10().floor() as i32..=high.log10().ceil() as i32;
    let all = mantissas.iter().flat_map(move |m| exponents.clone().rev().map(move |e| m * 10f64.powi(e)));
    all.filter(move |&x| x >= low)
}

/// Takes each candidate that keeps its distance from those taken before.
fn spaced(scale: &Scale, gap: f64, candidates: impl Iterator<Item = f64>) -> Vec<Tick> {
    let mut ticks: Vec<Tick> = Vec::new();
    for value in candidates {
        if ticks.iter().all(|tick| (scale.place(tick.value) - scale.place(value)).abs() >= gap) {
            ticks.push(Tick { value, label: decimal(value, 10) });
        }
    }
    ticks
}
