//! An amount of time and memory.

use std::ops::{Add, Mul};

use serde::Serialize;

use crate::plot::text::decimal;
use crate::words::say;

pub const MB: f64 = 1e6;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Cost {
    pub seconds: f64,
    pub bytes: f64,
}

impl Cost {
    pub fn time(seconds: f64) -> Self {
        Self { seconds, bytes: 0.0 }
    }

    pub fn memory(bytes: f64) -> Self {
        Self { seconds: 0.0, bytes }
    }

    /// The cost of one item, such as a node or a triangle.
    pub fn each(nanoseconds: f64, bytes: f64) -> Self {
        Self { seconds: 1e-9 * nanoseconds, bytes }
    }

    /// The same work done so many times in turn, each time in the same memory.
    pub fn repeated(self, times: f64) -> Self {
        Self { seconds: times * self.seconds, ..self }
    }

    /// The larger of its shares of the limit's time and memory.
    pub fn share_of(self, limit: Self) -> f64 {
        (self.seconds / limit.seconds).max(self.bytes / limit.bytes)
    }

    pub fn is_within(self, limit: Self) -> bool {
        self.seconds <= limit.seconds && self.bytes <= limit.bytes
    }

    /// The cost in words, such as "40 seconds and 1.5 GB of memory".
    pub fn written(self) -> String {
        let time = match self.seconds.max(2.0) {
            seconds @ ..120.0 => say!("cost.seconds", count = decimal(seconds.round(), 2)),
            seconds @ ..7200.0 => say!("cost.minutes", count = (seconds / 60.0).round()),
            _ => say!("cost.hours"),
        };
        let memory = match (self.bytes / MB).max(10.0) {
            megabytes @ ..995.0 => say!("cost.megabytes", size = decimal(megabytes, 2)),
            megabytes => say!("cost.gigabytes", size = decimal(megabytes / 1e3, 2)),
        };
        say!("cost.both", time, memory)
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { seconds: self.seconds + other.seconds, bytes: self.bytes + other.bytes }
    }
}

/// The cost of so many items, which all stay in memory.
impl Mul<f64> for Cost {
    type Output = Self;

    fn mul(self, count: f64) -> Self {
        Self { seconds: count * self.seconds, bytes: count * self.bytes }
    }
}
