//! Random functions, each with its value and its text in several languages.

use std::f64::consts::PI;

use proptest::prelude::*;

use super::{formula, value};
use crate::tests::seeded;

/// Python, FEniCS, MATLAB, Mathematica, FreeFEM, TeX and print.
type Texts = [&'static str; 7];

/// How tightly a text holds together: as a sum, as a product, as a power, or wholly.
const SUM: u8 = 0;
const PRODUCT: u8 = 1;
const POWER: u8 = 2;
const WHOLE: u8 = 3;

#[derive(Debug, Clone)]
struct Written {
    value: f64,
    texts: [String; 7],
    tightness: u8,
}

const LEAVES: [(f64, Texts); 4] = [
    (0.3, ["x", "x[0]", "X", "x", "x", "x", "x"]),
    (0.7, ["y", "x[1]", "Y", "y", "y", "y", "y"]),
    (PI, ["np.pi", "DOLFIN_PI", "pi", "Pi", "pi", r"\pi ", "π"]),
    (0.025, ["2.5e-2", "0.025", "25e-3", "(2.5*^-2)", ".025", r"\frac{1}{40}", "0.025"]),
];

/// The function of # and @, how tight each of them must be, how tight the result is, and its texts.
type Rule = (fn(f64, f64) -> f64, [u8; 2], u8, Texts);

const RULES: [Rule; 13] = [
    (|a, b| a + b, [SUM, PRODUCT], SUM, ["# + @", "#+@", "#+@", "# + @", "#+@", "# + @", "# + @"]),
    (|a, b| a - b, [SUM, PRODUCT], SUM, ["# - @", "#-@", "#-@", "# - @", "#-@", "# - @", "# − @"]),
    (|a, _| -a, [PRODUCT; 2], SUM, ["-#", "-#", "-#", "-#", "-#", "-#", "−#"]),
    (|a, b| a * b, [PRODUCT, POWER], PRODUCT, ["#*@", "#*@", "#.*@", "# @", "#*@", r"#\,@", "#⋅@"]),
    (|a, b| a / b, [PRODUCT, POWER], PRODUCT, ["#/@", "#/@", "#./@", "#/@", "#/@", r"\frac{#}{@}", "#÷@"]),
    (
        |a, _| a.powi(-2),
        [WHOLE; 2],
        POWER,
        ["#**-2", "pow(#, -2)", "#.^-2", "#^-2", "#^(-2)", "#^{-2}", "#⁻²"],
    ),
    (
        |a, _| a.sin(),
        [SUM; 2],
        WHOLE,
        ["np.sin(#)", "sin(#)", "sin(#)", "Sin[#]", "sin(#)", r"\sin\left(#\right)", "sin(#)"],
    ),
    (
        |a, _| a.cos().powi(2),
        [SUM; 2],
        POWER,
        [
            "math.cos(#)**2",
            "pow(cos(#),2)",
            "cos(#).^2",
            "Cos[#]^2",
            "square(cos(#))",
            r"\cos^2(#)",
            "cos²(#)",
        ],
    ),
    (
        |a, _| a.atan(),
        [SUM; 2],
        WHOLE,
        ["np.arctan(#)", "std::atan(#)", "atan(#)", "ArcTan[#]", "atan(#)", r"\arctan{(#)}", "tan⁻¹(#)"],
    ),
    (
        |a, _| a.abs(),
        [SUM; 2],
        WHOLE,
        ["abs(#)", "fabs(#)", "abs(#)", "Abs[#]", "abs(#)", r"\left|#\right|", "|#|"],
    ),
    (
        |a, _| (a * a).sqrt(),
        [WHOLE; 2],
        WHOLE,
        ["np.sqrt(#**2)", "sqrt(#*#)", "sqrt(#.^2)", "Sqrt[#^2]", "sqrt(#^2)", r"\sqrt{#^2}", "√(#²)"],
    ),
    (
        f64::max,
        [SUM; 2],
        WHOLE,
        [
            "np.maximum(#, @)",
            "max_value(#, @)",
            "max(#,@)",
            "Max[#, @]",
            "max(#,@)",
            r"\max\{#, @\}",
            "max{#, @}",
        ],
    ),
    (
        |a, b| if a < 0.5 { b } else { 2.0 },
        [SUM; 2],
        WHOLE,
        [
            "(@ if # < 0.5 else 2)",
            "(# < 0.5 ? @ : 2)",
            "((#<.5).*(@) + 2*(#>=.5))",
            "If[# < 1/2, @, 2]",
            "((#<.5)*(@)+(#>=.5)*2.)",
            r"\begin{cases} @ & # < 0.5 \\ 2 & \text{otherwise} \end{cases}",
            "((# < ½)(@) + 2(# ≥ ½))",
        ],
    ),
];

fn written() -> impl Strategy<Value = Written> {
    let leaf = prop::sample::select(&LEAVES[..]).prop_map(|(value, texts)| Written {
        value,
        texts: texts.map(String::from),
        tightness: WHOLE,
    });
    leaf.prop_recursive(4, 12, 2, |part| {
        (prop::sample::select(&RULES[..]), part.clone(), part).prop_map(
            |((function, least, tightness, texts), a, b)| {
                let text = |i: usize| {
                    let [a, b] = [(&a, least[0]), (&b, least[1])].map(|(part, least)| {
                        if part.tightness < least {
                            format!("({})", part.texts[i])
                        } else {
                            part.texts[i].clone()
                        }
                    });
                    texts[i].replace('#', &a).replace('@', &b)
                };
                // Some languages evaluate both branches of a choice.
                let value = if a.value.is_finite() && b.value.is_finite() {
                    function(a.value, b.value)
                } else {
                    f64::NAN
                };
                Written { value, texts: std::array::from_fn(text), tightness }
            },
        )
    })
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_printed_function_parses_back_in_each_spelling(written in written()) {
        prop_assume!(written.value.abs() < 1e6);
        for text in written.texts.iter().filter(|text| text.len() < 150) {
            let own = [formula(text).reading(), formula(text).tex()];
            for text in own.iter().filter(|text| text.len() <= 500).chain([text]) {
                prop_assert!((value(text) - written.value).abs() <= 1e-9 * (1.0 + written.value.abs()), "{}", text);
            }
        }
    }
}
