use proptest::prelude::*;

use crate::Scenario;
use crate::lab::catalogue::TABLE;
use crate::lab::scenario::number;
use crate::lab::session::description::Description;
use crate::tests::{report, scenario, seeded};

fn amended(query: &str, key: &str, text: &str) -> crate::Result<String> {
    Ok(scenario(query).amended(&[(key.to_owned(), text.to_owned())])?.to_string())
}

/// Saved links leave defaults out, so a change here would change what they show.
#[test]
fn defaults_are_frozen() {
    let stated = "g=0&a=1&domain=unit-square&width=2&neumann=none&neumannFlux=0&paint=none&table=";
    let media = "cell=00207e203838080c&seed=1&contrast=auto&tol=1e-8";
    let grids = "problem=peak&u=&f=&g=0&a=1&reaction=0&domain=square&neumann=none&neumannFlux=0&angle=0&meshFile=&seams=open&\
                 H=1/8&ratio=4&eps=0.25&eta=10&patch=-0.25,0.25,-0.25,0.25&peak=0,0&k=0.5&cells=auto\
                 &mesh=structured&quadrature=accurate";
    let seams = "layout=l-shape&pairing=h12&h=1/8&reaction=0&tol=1e-7";
    let plate = "f=1&u=&reaction=0&h=1/32&medium=none&cell=00207e203838080c&seed=1&eps=1/8&contrast=10000";
    let two = format!("{plate}&g=0&a=1&paint=none&table=&cut=3/8&mode=none&tol=1e-6");
    let centres = "centres=0.21,0.23;0.77,0.19;0.52,0.56;0.18,0.81;0.83,0.79";
    let many = format!("{plate}&{stated}&meshFile=&seams=open&layout=4x4&parts=8&{centres}&tol=1e-8");
    let overlapping = format!("{many}&overlap=2&coarse=grid&threshold=0.5");
    for entry in &TABLE.methods {
        let own = match entry.name {
            "alternating-schwarz" | "parallel-schwarz" => format!("{two}&overlap=2"),
            "optimized-schwarz" => format!("{two}&overlap=2&robin=optimal"),
            "dirichlet-neumann" | "neumann-neumann" => format!("{two}&theta=optimal"),
            "additive-schwarz" => overlapping.clone(),
            "restricted-schwarz" | "multiplicative-schwarz" => format!("{overlapping}&krylov=none"),
            "block-jacobi" => format!("{many}&coarse=none"),
            "bddc" | "feti-dp" => format!("{many}&weights=half"),
            "own" => format!("{overlapping}&preconditioner=two-level&krylov=cg&start=zero"),
            "multigrid" => format!(
                "{plate}&{stated}&cycle=v&smoother=jacobi&omega=0.8&sweeps=1,1&levels=all&krylov=none&start=zero&tol=1e-8"
            ),
            "wave-schwarz" => format!(
                "k=20&transmission=impedance&excitation=source&angle=0&source=0.37,0.62&layout=4x4&parts=8&{centres}&h=1/64\
                 &overlap=2&krylov=gmres&coarse=none&medium=none&cell=00207e203838080c&seed=1&eps=1/8&contrast=0.5&paint=none\
                 &table=&tol=1e-6&f=&a=1&domain=unit-square&width=2&meshFile=&seams=open&neumann=none"
            ),
            "p2-m1" => format!("{grids}&projection=l2&split=peak&stopping=exact&tol=1e-3"),
            "p2-m2" => format!("{grids}&projection=l2&split=peak&stopping=exact&tol=1e-8"),
            name if name.ends_with("m1") => format!("{grids}&split=peak&stopping=exact&tol=1e-3"),
            name if name.ends_with("m2") => format!("{grids}&split=peak&stopping=exact&tol=1e-8"),
            "patch-sor" => format!("{grids}&degree=1&stopping=exact&tol=1e-4&omega=optimal"),
            "uzawa" => format!("{seams}&rho=0.12"),
            "feti-cg" => seams.to_owned(),
            "homogenized-schwarz" => {
                "medium=paper&cell=00207e203838080c&contrast=auto&eps=1/8&ratio=8&coarse=corrector&tol=1e-8&f=1&g=0\
                 &subspaceSolver=exact"
                    .to_owned()
            }
            "stokes-schwarz" => {
                "holes=0.3&eps=1/8&ratio=16&coarse=corrector&subspaces=periods&tol=1e-8".to_owned()
            }
            "coarse-fem" | "msfem" | "lod" => {
                format!("medium=paper&{media}&eps=1/12&ratio=8&h=auto&H=1/8&layers=1&oversampling=0&f=1&{stated}")
            }
            "dg-upscaling" => format!("H=1/4&ratio=4&k=1&penalty=10&medium=none&{media}&eps=1/8&f=&{stated}"),
            _ => format!("{grids}&degree=1&stopping=exact&tol=1e-4"),
        };
        let spelled = format!("method={}&{own}&maxIterations=1000&solver=direct", entry.name);
        assert_eq!(scenario(&spelled).to_string(), format!("method={}", entry.name));
        assert_eq!(scenario(&spelled).warnings(), [""; 0]);
        assert_eq!(spelled.split('&').count(), 1 + entry.keys.len());
    }
    assert_eq!(scenario("").to_string(), "method=p3-m1");
}

#[test]
fn spellings_of_one_scenario_agree() {
    let expected = "method=p1-m2&H=1/16&eps=0.125&eta=-2000&patch=-0.5,0.5,0,0.25;-1,1,0.5,1";
    let spellings = [
        expected,
        "https://example.org/lab/?METHOD=P1-M2&amp;H=0.0625&amp;Eps=1/8&amp;eta=-2e+3&patch=-1/2,1/2,0,1/4%3B-1,1,.5,1#top",
        "?method= p1-m2 &H=1 / 16&eps=0,125&eta=−2000&patch=-0.5, 0.5, -0, 0.25; -1,1,0.5,1;",
        "\u{feff}{\"method\": \"p1-m2\", \"H\": \"1/16\", \"eps\": 0.125, \"eta\": -2000,\r\n\
         \"patch\": [[-0.5, 0.5, 0, 0.25], [-1, 1, 0.5, 1]]}",
    ];
    for spelling in spellings {
        assert_eq!(scenario(spelling).to_string(), expected);
    }
}

#[test]
fn a_bad_value_names_its_key_its_cause_and_what_is_allowed() {
    let cases = [
        ("method=p4", "method", "“p4” is not known; use one of alternating-schwarz"),
        ("H=0", "H", "out of range; use a number from 1e-18 to 1e12"),
        ("H=0.3", "H", "such as 2/7"),
        ("H=1/0", "H", "not a number"),
        ("eps=NaN", "eps", "not a number"),
        ("eps=", "eps", "an empty value is not a number"),
        ("eta=1,000", "eta", "decimals or thousands"),
        ("eta=1 2", "eta", "not a number"),
        (r#"{"eta": null}"#, "eta", "“null” is not a number"),
        ("maxIterations=2.5", "maxIterations", "not a whole number"),
        ("solver=lu", "solver", "use one of direct, cholesky, cg"),
        ("patch=0,1,0", "patch", "does not have 4 numbers"),
        ("patch=0.5,0,0,0.5", "patch", "x0 < x1"),
        (
            "patch=-0.3,0.3,-0.3,0.3",
            "patch",
            "coarse edges, as the multiplier method needs; use -0.25,0.25,-0.25,0.25",
        ),
        (
            "method=patch&patch=0.5,1.2,0,0.5",
            "patch",
            "lies outside Ω, wholly or in part; keep it within -1,1,-1,1",
        ),
        ("method=patch&patch=0,0.5,0,0.5;0.4,0.8,0.4,0.8", "patch", "patches 1 and 2 overlap"),
        ("method=patch&mesh=conforming&patch=0,0.9999,0,0.5", "patch", "almost touches ∂Ω"),
        ("mesh=unstructured", "mesh", "use structured or conforming"),
        ("method=uzawa&layout=3x3&h=1/8", "h", "side 2/3 into two or more cells; use 2/15"),
        ("method=homogenized-schwarz&eps=0.3", "eps", "such as 1/3"),
        ("method=stokes-schwarz&holes=0.8", "holes", "close the channels"),
        ("method=stokes-schwarz&holes=0.7", "holes", "use smaller holes, or 36 cells per period"),
        ("method=stokes-schwarz&holes=0.01", "holes", "cannot resolve a hole’s radius, which spans 0.9"),
        ("method=stokes-schwarz&eps=1/64", "eps", "with “cells per period ε/h” at “16”, this grid has"),
        ("method=stokes-schwarz&holes=0.4&eps=1/64&tol=1e-3", "eps", "at most 600,000"),
        ("H=1/100000", "H", "unknowns; use at most 1,200,000"),
        ("H=1/100000&ratio=2", "H", "unknowns; use at most 1,200,000"),
        ("method=patch&H=1/500&eta=3", "H", "unknowns; use at most 1,200,000"),
        ("method=dg-upscaling&H=1/128&k=2&penalty=20&ratio=128", "ratio", "unknowns"),
        ("problem=corner&a=1/k&k=0", "a", "not finite"),
        ("problem=two-peaks&domain=unit-square&patch=2,3,2,3", "patch", "outside"),
        ("method=homogenized-schwarz&cell=ff", "cell", "16 hexadecimal digits"),
        ("patch=-0.5,0.5,-0.5,0.5;-0.25,0.25,-0.25,0.25", "patch", "the sweeps can: patch, patch-sor"),
        ("angle=30", "angle", "the sweeps can turn them: patch, patch-sor"),
        ("method=patch&patch=-0.5,0.5,-0.5,0.5;0.25,0.75,0,0.25", "patch", "or one wholly inside the other"),
        ("method=patch&patch=-0.5,0.5,-0.5,0.5;-0.45,0.45,-0.45,0.45&angle=0;20", "patch", "overlap"),
        ("method=patch&patch=-0.9,0.9,-0.9,0.9&angle=20", "patch", "leaves Ω at this angle"),
        (
            "method=patch&problem=corner&angle=20&patch=-0.25,0.25,-0.25,0.25",
            "patch",
            "leaves Ω at this angle",
        ),
        ("method=patch&ratio=64&patch=-0.5,0.5,-0.5,0.5;-0.4,0.4,-0.4,0.4", "ratio", "unknowns"),
        ("method=homogenized-schwarz&medium=random", "medium", "cannot take a medium without a period"),
        ("method=msfem&H=1/7", "H", "with h = 1/96; use 1/n for a divisor n of 96, such as 1/8"),
        ("method=lod&H=0.3", "H", "such as 1/3"),
        ("method=coarse-fem&eps=1/256&ratio=256", "ratio", "65536 cells across the square; use at most 512"),
        ("method=dg-upscaling&medium=random&ratio=128", "ratio", "use at most 256"),
        ("method=dg-upscaling&medium=anisotropic&penalty=4", "penalty", "use more than 6"),
        ("method=dg-upscaling&penalty=1", "penalty", "too small for coercivity"),
        ("method=dg-upscaling&penalty=-5", "penalty", "too small for coercivity"),
        ("ratio=1000", "ratio", "unknowns; use at most 1,200,000"),
        ("cells=4000", "cells", "unknowns"),
        ("method=patch-sor&omega=2", "omega", "or optimal"),
        ("method=patch&degree=3", "degree", "from 1 to 2"),
    ];
    for (text, key, words) in cases {
        let error = text.parse::<Scenario>().unwrap_err();
        assert_eq!(error.key(), Some(key), "{text}");
        assert!(error.to_string().starts_with(key) && error.to_string().contains(words), "{text}: {error}");
    }
}

#[test]
fn warnings_say_what_was_ignored_and_what_is_unresolved() {
    for (query, words) in [
        ("colour=red", "“colour” is not a key"),
        ("h=1/32", "“h” is not a key"),
        ("g=1", "g has no effect"),
        ("f=1&eta=3", "eta has no effect"),
        ("cells=16&ratio=8", "ratio has no effect"),
        ("method=msfem&layers=2", "layers has no effect"),
        ("method=lod&seed=2", "seed has no effect"),
        ("method=dg-upscaling&medium=paper&k=2", "k has no effect"),
        ("method=dg-upscaling&tol=1e-3", "tol has no effect"),
        ("method=homogenized-schwarz&cell=00000000000000ff", "cell has no effect"),
        ("eps=0.15", "exceeds its width ε²"),
        ("eps=0.5", "leaks out of the patch"),
    ] {
        let warnings = report(query).warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(words), "{query}: {warnings:?}");
    }
    let misfit = report("method=dg-upscaling&medium=painted&ratio=6").warnings;
    assert!(misfit[0].contains("A multiple of 64 fine cells") && misfit[1].contains("A⁰"), "{misfit:?}");
}

#[test]
fn edits_keep_what_they_can() {
    let cases = [
        ("eps=0.4", "H", "1/10", "method=p3-m1&H=1/10&eps=0.4&patch=-0.3,0.3,-0.3,0.3"),
        ("", "patch", "0.01,0.02,0.1,0.6", "method=p3-m1&patch=0,0.125,0.125,0.625"),
        ("method=uzawa", "layout", "3x3", "method=uzawa&layout=3x3&h=2/15&reaction=1&rho=optimal"),
        ("method=uzawa&pairing=l2", "rho", "0.12", "method=uzawa&pairing=l2&rho=0.12"),
        ("method=uzawa&layout=3x3", "layout", "l-shape", "method=uzawa"),
        (
            "method=uzawa&layout=3x3&reaction=5&rho=0.1",
            "layout",
            "l-shape",
            "method=uzawa&reaction=5&rho=0.1",
        ),
        ("method=uzawa&pairing=l2", "pairing", "h12", "method=uzawa"),
        (
            "",
            "domain",
            "unit-square",
            "method=p3-m1&domain=unit-square&patch=0.375,0.625,0.375,0.625&peak=0.5,0.5",
        ),
        ("peak=0.5,0.25", "domain", "l-shape", "method=p3-m1&domain=l-shape&peak=0.5,0.25"),
        ("cells=9", "ratio", "2", "method=p3-m1&ratio=2"),
        ("eta=3&tol=1e-6&split=none", "method", "p1-m1", "method=p1-m1&eta=3&split=none&tol=1e-6"),
        ("eta=3&tol=1e-6&split=none", "method", "harmonic", "method=harmonic&eta=3"),
        ("method=patch&patch=0.01,0.49,0,0.5", "method", "p3-m1", "method=p3-m1&patch=0,0.5,0,0.5"),
        ("method=patch&mesh=unstructured", "method", "p3-m1", "method=p3-m1&mesh=conforming"),
    ];
    for (query, key, text, expected) in cases {
        assert_eq!(amended(query, key, text).unwrap(), expected);
    }
    assert_eq!(amended("ratio=100", "H", "1/64").unwrap_err().key(), Some("H"));
}

#[test]
fn a_damaged_link_keeps_its_good_parts() {
    let (salvaged, faults) =
        Scenario::salvage(&crate::lab::catalogue::TABLE, "method=p1-m1&eps=wide&eta=3&H=0.3");
    assert_eq!(salvaged.to_string(), "method=p1-m1&eta=3");
    assert_eq!(faults.iter().map(|fault| fault.key().unwrap()).collect::<Vec<_>>(), ["eps", "H"]);
}

#[test]
fn every_value_that_a_control_offers_is_valid() {
    for entry in &TABLE.methods {
        let query = format!("method={}", entry.name);
        for control in Description::new(&scenario(&query), Vec::new()).controls {
            for text in control
                .stops
                .iter()
                .map(String::as_str)
                .chain(control.options.iter().map(|option| option.value))
            {
                let result = amended(&query, control.key, text);
                let needs_period = (entry.name, text) == ("homogenized-schwarz", "random");
                assert!(
                    result.is_ok() || needs_period || ["unstructured", "file"].contains(&text),
                    "{query}: {result:?}"
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn numbers_survive_being_written(x in prop::num::f64::NORMAL, p in -50..50i32, q in 1..600i32) {
        for x in [x, f64::from(p) / f64::from(q)] {
            prop_assert_eq!(number::parse(&number::format(x)), Some(x));
            prop_assert_eq!(number::parse(&number::format_fraction(x)), Some(x));
        }
    }

    #[test]
    fn any_text_is_salvaged_into_a_link_that_opens(
        pairs in prop::collection::vec(
            (prop::sample::select(vec!["method", "H", "h", "ratio", "patch", "peak", "cells", "mesh", "tol", "{", ""]),
             "[-0-9.,;/e −%é]{0,12}|patch|conforming|unstructured|1/[0-9]{1,3}|0,1,0,1"),
            0..6,
        ),
    ) {
        let text = pairs.iter().map(|(key, value)| format!("{key}={value}")).collect::<Vec<_>>().join("&");
        let (salvaged, faults) = Scenario::salvage(&crate::lab::catalogue::TABLE, &text);
        prop_assert_eq!(faults.is_empty(), text.parse::<Scenario>().is_ok());
        prop_assert_eq!(scenario(&salvaged.to_string()), salvaged);
    }
}
