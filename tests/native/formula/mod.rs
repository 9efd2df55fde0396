mod spellings;

use std::f64::consts::PI;

use proptest::prelude::*;

use super::{assert_near, scenario, seeded};
use crate::mesh::point;
use crate::problem::{Context, Formula, ParseError};

const CONTEXT: Context = Context { centre: point(0.1, -0.2), parameters: [0.25, 10.0, 0.5] };

fn formula(text: &str) -> Formula {
    Formula::parse(text).unwrap_or_else(|mistake| panic!("{text}: {mistake:?}"))
}

/// At (0.3, 0.7).
fn value(text: &str) -> f64 {
    formula(text).at(point(0.3, 0.7), &CONTEXT).value
}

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
        assert_near(value(text), expected, 1e-14, text);
    }
}

#[test]
fn other_languages_and_print_are_understood() {
    let (x, y) = (0.3f64, 0.7f64);
    let cases: &[(&[&str], f64)] = &[
        (
            &[
                "np.sin(np.pi*x)",
                "Sin[Pi x]",
                r"\sin(\pi x)",
                r"$\sin \pi x$",
                "sin 𝜋𝑥",
                "std::sin(M_PI*x[0])",
            ],
            (PI * x).sin(),
        ),
        (&["math.exp(x)", "E^x", "eˣ", r"\mathrm{e}^{x}", "Math.exp(x)"], x.exp()),
        (
            &["x[0]*x[1]", "x⋅y", "x₁x₂", "x_1 x_{2}", "lambda x, y: x*y", "@(x,y) x.*y;", "f(x, y) = xy"],
            x * y,
        ),
        (&["x.^2.*y", "square(x)*y", "pow(x, 2)*y", "Power[x, 2] y"], x * x * y),
        (
            &[
                "(x<0.5)*10",
                "10(0<x≤0.5)",
                "x[0]<0.5 ? 10 : 1",
                "1 if x > y else 10",
                "np.where((x>1)|(y<1), 10, 1)",
            ],
            10.0,
        ),
        (
            &[
                "conditional(And(lt(x, 1), ge(y, 1)), 1, 10)",
                "If[x < 1 && !(y > 1), 10, 0]",
                "10(|x|>1 || |y|<1)",
            ],
            10.0,
        ),
        (
            &[
                r"\begin{cases} 1, & x > 0.5 \\ 10, & \text{if } x \le 0.5 \end{cases}",
                "10 Boole[x != y]",
                "1*^1",
            ],
            10.0,
        ),
        (&["1 + (0.4<x<1)", "1 + (x == y)", "x > 0 ? 1 : sqrt(-x)", "1 + (x < 0 and sqrt(-x) < 1)"], 1.0),
        (&[r"\frac{1}{2}x^{2}", r"\frac12 x^2", "½x²", r"\dfrac{x^2}2"], x * x / 2.0),
        (&["√x", r"\sqrt x", "Sqrt[x]", r"\sqrt[2]{x}", "√(x)"], x.sqrt()),
        (&["x⁴", "(x²)²"], x.powi(4)),
        (&["x²³"], x.powi(23)),
        (&["x^-1", "x⁻¹", "x^{-1}"], 1.0 / x),
        (&["|x - y|", r"\left|x-y\right|", "||x| − |y||", "2|x-y||½|", "fabs(x-y)"], y - x),
        (&["sin^2(x)", "sin²x", r"\sin^{2}{\left(x \right)}", "sin x sin x"], x.sin().powi(2)),
        (&["sin x", "sinx", r"\sin{x}"], x.sin()),
        (&["sin 2πx cos y"], (2.0 * PI * x).sin() * y.cos()),
        (&["sin⁻¹ x", r"\sin^{-1}(x)", "arcsin(x)", "ArcSin[x]"], x.asin()),
        (&["np.arctan2(y, x)", "ArcTan[x, y]", "arctan(y/x)"], y.atan2(x)),
        (&["Log[2, x]", r"\log_2 x", "log2(x)"], x.log2()),
        (&["sign(-x)", "floor(-x)", "⌊-x⌋", "-ceil(x)", r"-\lceil x\rceil", "∛-1", "min(3, x, -1)"], -1.0),
        (&["erf(0.5)", r"\operatorname{erf}(1/2)", "1 - erfc(.5)"], 0.520_499_877_813_046_5),
        (&["-x % 1", "mod(-x, 1)", "1 + fmod(-x, 1)"], 0.7),
        (&["heaviside(0)", "np.heaviside(0, 0.5)", "UnitStep[0]/2 + step(0)"], 0.5),
    ];
    for &(texts, expected) in cases {
        texts.iter().for_each(|text| assert_near(value(text), expected, 1e-14, text));
    }
}

/// The values are those that the first parser gave for random texts, which links may hold.
#[test]
fn formulas_of_format_1_keep_their_values() {
    let saved: Vec<(String, f64)> = serde_json::from_str(include_str!("../../data/formulas-1.json")).unwrap();
    assert_eq!(saved.len(), 200);
    saved.iter().for_each(|(text, expected)| assert_near(value(text), *expected, 1e-12, text));
}

#[test]
fn a_doubtful_formula_keeps_its_reading_and_shows_it() {
    let cases = [
        ("sin(pi*xx)", "sin(π·x·x)", "doubled letter"),
        ("x(1)*x(2)", "x·1·x·2", "not an index"),
        ("R^2-r^2", "r^2 − r^2", "same name"),
        ("1.5 E-3", "1.5·e − 3", "Euler’s number"),
        ("e^-2x", "e^(−2)·x", "is the exponent"),
        ("e^xy", "e^x·y", "is the exponent"),
        ("r^1/2", "r^1/2", "is the exponent"),
        ("1/2pi", "(1/2)·π", "first factor after /"),
        ("sin pi*x", "sin(π)·x", "argument ends"),
    ];
    for (text, reading, why) in cases {
        let warnings = scenario(&format!("f={text}")).warnings();
        let is_told = |warning: &String| {
            warning.starts_with(&format!("f is read as {reading}. ")) && warning.contains(why)
        };
        assert!(warnings.len() == 1 && is_told(&warnings[0]), "{text}: {warnings:?}");
    }
    for text in [
        "2pi^2sin(pi x)",
        "x^2y",
        "X.*Y",
        "1/2 x",
        "x(1-x)",
        "e^x(1-x)",
        "10^-3x",
        "1.5e-3",
        "sin x cos y",
        "E^x y",
    ] {
        assert_eq!(formula(text).doubts(), "", "{text}");
    }
    for problem in ["corner", "inclusion", "nist-peak", "wave-front", "own"] {
        assert_eq!(scenario(&format!("problem={problem}")).warnings(), [""; 0]);
    }
}

#[test]
fn a_bad_formula_says_why_and_where() {
    let (deep, long) = (format!("{}x{}", "(".repeat(40), ")".repeat(40)), "x+".repeat(251));
    let cases = [
        ("2 sin", "lacks its argument", "sin"),
        ("π foo(x)", "“foo” is not a known name", "foo"),
        ("sine(x)", "“sine” is not a known name", "sine"),
        ("x2 + 1", "“x2” is not a known name", "x2"),
        (r"\alpha x", "“\\alpha” is not a known name", r"\alpha"),
        ("x 2", "operator is missing", "2"),
        ("0,5x", "decimals with a point", ","),
        ("sin(0,5)", "one argument", "sin"),
        ("atan(y, x)", "atan2(y, x)", "atan"),
        ("max(x)", "two arguments", "max"),
        ("x[1]*x[2]", "no other index", "["),
        ("exp^-1(x)", "inverse or a reciprocal", "exp"),
        ("x & y", "join comparisons", "&"),
        ("x = 1", "compare with ==", "="),
        ("2(x", "not closed", "("),
        ("(x]", "not of the kind", "]"),
        ("x)", "never opened", ")"),
        ("x*", "lacks", ""),
        ("x*/y", "lacks", "/"),
        ("x<0 ? 1", "ends too soon", ""),
        ("1.2.3", "not a number", "1.2.3"),
        ("x;y", "no meaning", ";"),
        (&deep, "nested more than 32", "("),
        (&long, "longer than 500", "x+"),
    ];
    for (text, words, marked) in cases {
        let ParseError { cause, place } = Formula::parse(text).unwrap_err();
        assert!(cause.contains(words), "{text}: {cause}");
        assert_eq!(text.chars().take(place.end).skip(place.start).collect::<String>(), marked, "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn derivatives_agree_with_differences(
        outer in prop::sample::select(vec!["sin(#)", "cos(#)", "tan(#)", "asin(#)", "acos(#)", "atan(#)", "sinh(#)", "cosh(#)", "tanh(#)",
            "exp(#)", "ln(#)", "log10(#)", "sqrt(#)", "abs(-#)", "(#)^2.5", "(#)^(#)", "1/(#)", "atan2(#, x)", "atan2(x, -#)", "max(#, 0)",
            "cot(#)", "sec(#)", "csc(#)", "coth(#)", "sech(#)", "csch(#)", "asinh(#)", "acosh(1 + #)", "atanh(#)", "expm1(#)", "log1p(#)",
            "log2(#)", "cbrt(-#)", "erf(#)", "erfc(#)", "hypot(#, y)", "mod(-#, 1 + x)", "fmod(7 + x, 5 + #)", "x < 1 ? #^2 : 0"]),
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
    fn no_text_makes_the_parser_panic(text in r"(x|2|pi|sin|max\(|\\frac|\\sqrt|\\text\{|if|np|[-+*/^(),. e²⁻|<?:&{}\[\]\\_√]){0,14}") {
        if let Ok(formula) = Formula::parse(&text) {
            let value = |formula: &Formula| formula.at(point(0.3, 0.7), &CONTEXT).value.to_bits();
            prop_assert_eq!(value(&Formula::parse(&formula.text).unwrap()), value(&formula));
        }
    }
}

#[test]
fn a_formula_without_variables_can_be_calculated() {
    assert_eq!(Formula::calculate("round(100 (1/8 + 0.3) pi)"), Ok(134.0));
    assert!(Formula::calculate("2 eps").unwrap_err().contains("“eps”"));
    assert!(Formula::calculate("1/0").unwrap_err().contains("finite"));
}
