//! Numbers for people to read.

fn with_minus(text: &str) -> String {
    text.replace('-', "−")
}

/// A number with three significant digits, as in the papers' tables.
pub fn scientific(x: f64) -> String {
    if x == 0.0 { "0".to_owned() } else { with_minus(&format!("{x:.2e}")) }
}

/// A number with at most `digits` significant digits, without trailing zeros.
pub fn decimal(x: f64, digits: usize) -> String {
    let rounded: f64 = format!("{x:.*e}", digits - 1).parse().unwrap_or(x);
    let (plain, short) = (format!("{}", rounded + 0.0), format!("{rounded:e}"));
    let is_plain = rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs()) || plain.len() <= short.len();
    with_minus(if is_plain { &plain } else { &short })
}

/// A convergence rate, with enough digits to show its distance from 1.
pub fn rate(x: f64) -> String {
    let nines = -(1.0 - x).abs().max(1e-12).log10();
    decimal(x, (nines.floor().max(1.0) as usize + 2).min(12))
}

/// 10 to this power.
pub fn power_of_ten(exponent: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    match exponent {
        0 => "1".to_owned(),
        1 => "10".to_owned(),
        _ => {
            let raised = |c: char| c.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize]);
            "10".chars().chain(exponent.to_string().chars().map(raised)).collect()
        }
    }
}
