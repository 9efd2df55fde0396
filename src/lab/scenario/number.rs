//! Numbers as people write them.

/// Reads a decimal, a number in scientific notation or a fraction of those. Only finite results count.
pub fn parse(text: &str) -> Option<f64> {
    // A query turns the plus sign of an exponent into a space.
    let text = text.replace(['−', '–'], "-").replace("e ", "e").replace("E ", "e");
    let plain = |part: &str| part.trim().parse::<f64>().ok().filter(|x| x.is_finite());
    let value = match text.split_once('/') {
        Some((numerator, denominator)) => plain(numerator)? / plain(denominator)?,
        None => plain(&text)?,
    };
    // Adding zero turns −0 into 0.
    value.is_finite().then_some(value + 0.0)
}

/// The fraction with a small denominator that is exactly `x`, if there is one.
fn as_fraction(x: f64) -> Option<String> {
    let exact = |&q: &f64| (x * q).round() / q == x;
    let q = (1..=2048).map(f64::from).find(exact)?;
    Some(if q == 1.0 { x.to_string() } else { format!("{}/{q}", (x * q).round()) })
}

/// A short text that [`parse`] reads back as exactly `x`.
pub fn format(x: f64) -> String {
    if x != 0.0 && !(1e-4..1e9).contains(&x.abs()) {
        return format!("{x:e}");
    }
    let decimal = x.to_string();
    if decimal.len() <= 9 { decimal } else { as_fraction(x).unwrap_or(decimal) }
}

/// Like [`format`], but as a simple fraction where possible, which is how the papers give grid sizes.
pub fn format_fraction(x: f64) -> String {
    as_fraction(x).filter(|fraction| fraction.find('/') == Some(1)).unwrap_or_else(|| format(x))
}
