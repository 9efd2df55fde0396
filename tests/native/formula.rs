use std::f64::consts::PI;

use proptest::prelude::*;

use super::{assert_near, seeded};
use crate::mesh::point;
use crate::problem::{Context, Formula};

const CONTEXT: Context = Context { centre: point(0.1, -0.2), parameters: [0.25, 10.0, 0.5] };

#[test]
fn formulas_mean_what_people_mean() {
    let (x, y) = (0.3f64, 0.7f64);
    let cases = [
        ("-x^2", -x * x),
        ("2^3^2", 512.0),
        ("x**-2 y", y / (x * x)),
        ("2^-x^2+1", 2f64.powf(-x * x) + 1.0),
        ("2x + 3 xy − x²y", 2.0 * x + 3.0 * x * y - x * x * y),
        ("SIN(2πx)Cos(pi y)", (2.0 * PI * x).sin() * (PI * y).cos()),
        ("(x+1)(y-1)/-2", (x + 1.0) * (y - 1.0) / -2.0),
        ("1/2x", x / 2.0),
        ("1e-3 + 2e + .5E+1x", 1e-3 + 2.0 * 1f64.exp() + 5.0 * x),
        ("x(y) - -y + +1", x * y + y + 1.0),
        ("max(min(x, y), -1) + step(x - y) + log10(100)", x + 2.0),
        ("ε η k + r cos(θ)", 1.25 + x - 0.1),
        ("(-x)^3", -x.powi(3)),
    ];
    for (text, expected) in cases {
        assert_near(
            Formula::parse(text)
                .unwrap_or_else(|cause| panic!("{text}: {cause}"))
                .at(point(x, y), &CONTEXT)
                .value,
            expected,
            1e-14,
            text,
        );
    }
}

#[test]
fn a_bad_formula_says_why() {
    let (deep, long) = (format!("{}x{}", "(".repeat(40), ")".repeat(40)), "x+".repeat(300));
    let cases = [
        ("sin x", "needs parentheses"),
        ("foo(x)", "“foo” is not a known name"),
        ("x 2", "operator is missing"),
        ("0,5x", "decimals with a point"),
        ("sin(0,5)", "one argument"),
        ("max(x)", "two arguments"),
        ("(x", "not closed"),
        ("x)", "never opened"),
        ("x*", "lacks"),
        ("1.2.3", "not a number"),
        ("x;y", "no meaning"),
        (&deep, "nested more than 32"),
        (&long, "longer than 500"),
    ];
    for (text, words) in cases {
        assert!(Formula::parse(text).unwrap_err().contains(words), "{text}: {:?}", Formula::parse(text));
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn derivatives_agree_with_differences(
        outer in prop::sample::select(vec!["sin(#)", "cos(#)", "tan(#)", "asin(#)", "acos(#)", "atan(#)", "sinh(#)", "cosh(#)", "tanh(#)",
            "exp(#)", "ln(#)", "log10(#)", "sqrt(#)", "abs(-#)", "(#)^2.5", "(#)^(#)", "1/(#)", "atan2(#, x)", "atan2(x, -#)", "max(#, 0)"]),
        inner in prop::sample::select(vec!["x y", "r/2", "theta/7 + x^2/3", "x/(1 + y)"]),
        x in 0.3..0.9,
        y in 0.3..0.9,
    ) {
        let formula = Formula::parse(&outer.replace('#', &format!("({inner})"))).unwrap();
        let (at, step) = (|dx: f64, dy: f64| formula.at(point(x + dx, y + dy), &CONTEXT), 1e-4);
        let [east, west, north, south] = [(step, 0.0), (-step, 0.0), (0.0, step), (0.0, -step)].map(|(dx, dy)| at(dx, dy).value);
        let here = at(0.0, 0.0);
        prop_assert!((here.gradient - point(east - west, north - south) / (2.0 * step)).norm() < 1e-5 * (1.0 + here.gradient.norm()));
        prop_assert!((here.laplacian - (east + west + north + south - 4.0 * here.value) / (step * step)).abs() < 1e-4 * (1.0 + here.laplacian.abs()));
    }

    #[test]
    fn no_text_makes_the_parser_panic(text in "(x|2|pi|sin\\(|max\\(|[-+*/^(),. e²]){0,14}") {
        if let Ok(formula) = Formula::parse(&text) {
            let value = |formula: &Formula| formula.at(point(0.3, 0.7), &CONTEXT).value.to_bits();
            prop_assert_eq!(value(&Formula::parse(&formula.text).unwrap()), value(&formula));
        }
    }
}
