//! Errors and counts in words.

use crate::words::{counted, say, text};

/// An error below this is not worth a number.
pub const NEGLIGIBLE: f64 = 1e-4;

/// A solver's error above this spoils a result that would otherwise be good.
pub const FAR_FROM_LIMIT: f64 = 0.01;

/// Errors within this factor of each other count as the same.
pub const SAME: f64 = 1.05;

/// An error from here on is not worth a number either.
pub const HUGE: f64 = 10.5;

/// A relative error, to two digits or in whole percents.
pub fn percent(error: f64) -> String {
    let rounded: f64 = format!("{:.1e}", 100.0 * error).parse().unwrap_or(f64::NAN);
    match rounded {
        _ if error < NEGLIGIBLE => say!("verdict.negligible"),
        _ if error >= HUGE => say!("verdict.huge"),
        10.0.. => format!("{:.0}%", 100.0 * error),
        _ => format!("{rounded:.*}%", (1.0 - rounded.log10().floor()) as usize),
    }
}

/// The word for a solution with this relative H¹ error.
pub fn quality(error: f64) -> &'static str {
    text(match error {
        ..0.01 => "verdict.good",
        ..0.1 => "verdict.fair",
        ..0.5 => "verdict.rough",
        _ => "verdict.poor",
    })
}

pub fn grade(error: f64) -> String {
    say!("verdict.graded", quality = quality(error), error = percent(error))
}

/// A count of iterations in words, such as "1 iteration" or "12 iterations".
pub fn iterations(count: usize) -> String {
    counted("count.iterations", count)
}

/// Joins the sentences that are present.
pub fn paragraph(sentences: impl IntoIterator<Item = Option<String>>) -> String {
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}
