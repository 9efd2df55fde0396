//! The shapes that a plain list of values may have.

use super::listing::Size;

/// How many shapes are offered.
const OFFERED: usize = 8;
/// About how many pairs of values judge one shape.
const PAIRS: usize = 8192;

/// Shapes that the values fill, with the likeliest first. There is at least one.
///
/// In the right shape a value is close to the one below it, and closer than to that one's neighbours. The values also jump
/// from the end of one row to the start of the next. Where they show neither sign, a shape that is a little wider than high comes first.
pub fn plausible(values: &[f64]) -> Vec<Size> {
    let count = values.len();
    let logs: Vec<f64> = values.iter().map(|&value| libm::log(value)).collect();
    // The mean difference between values that stand `lag` places apart.
    let difference = |lag: usize| {
        let pairs = (lag..count).step_by((count / PAIRS) | 1);
        pairs.clone().map(|index| (logs[index] - logs[index - lag]).abs()).sum::<f64>()
            / pairs.len().max(1) as f64
    };
    let step = difference(1);
    let score = |[columns, rows]: Size| {
        let slenderness = libm::log(columns as f64 / rows as f64 / 1.5).abs();
        if columns.min(rows) == 1 {
            return 100.0 + slenderness;
        }
        let shift = columns.div_ceil(8);
        let aside = difference(columns - shift).min(difference(columns + shift));
        // A few average steps are mixed in, so that a few rows cannot show a seam by chance.
        let seams = (1..rows).map(|row| (logs[row * columns] - logs[row * columns - 1]).abs());
        let seam = (seams.sum::<f64>() + 10.0 * step) / (rows + 9) as f64;
        let ratio = |small: f64, large: f64| if count >= 64 && small < large { small / large } else { 1.0 };
        ratio(difference(columns), aside) * ratio(step, seam) + 0.02 * slenderness
    };
    let shapes = (1..=count)
        .filter(|&columns| count.is_multiple_of(columns))
        .map(|columns| [columns, count / columns]);
    let mut scored: Vec<(f64, Size)> = shapes.map(|size| (score(size), size)).collect();
    scored.sort_by(|a, b| a.0.total_cmp(&b.0));
    scored.into_iter().take(OFFERED).map(|(_, size)| size).collect()
}
