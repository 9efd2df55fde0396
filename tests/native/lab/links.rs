//! A scenario in each of the ways in which links get written.

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};
use proptest::prelude::*;

use crate::Scenario;
use crate::tests::{assert_near, report, scenario, seeded};

const URL_SEARCH_PARAMS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'*').remove(b'-').remove(b'.').remove(b'_');
const PYTHON: &AsciiSet = &URL_SEARCH_PARAMS.add(b'*').remove(b'~');
const URI_COMPONENT: &AsciiSet = &URL_SEARCH_PARAMS.remove(b'(').remove(b')').remove(b'!').remove(b'~');
/// What browsers and Markdown escape in a whole link.
const IN_PASSING: &AsciiSet = &CONTROLS.add(b' ').add(b'^').add(b'<').add(b'>').add(b'[').add(b']');

fn load(query: &str) -> String {
    let scenario = scenario(query);
    scenario
        .values()
        .list()
        .iter()
        .find(|(key, _)| key.name == "f")
        .map(|(key, value)| key.write(value))
        .unwrap()
}

#[test]
fn a_form_writes_a_space_where_a_person_writes_a_sum() {
    let plain = "method=patch&domain=unit-square&patch=none";
    assert_near(
        report(&format!("{plain}&f=sin%28pi+x%29+sin%28pi+y%29")).energy,
        0.012_187,
        1e-4,
        "products",
    );
    let cases = [
        ("f=2+x", "2+x"),
        ("f=sin(x)+y", "sin(x)+y"),
        ("f=2+x&H=1/8&lesson=a%2Fb.md", "2+x"),
        ("f=2+x&H=1%2F8", "2 x"),
        ("f=2+x+%2B+y", "2 x + y"),
        ("f=x+-+y", "x - y"),
        ("f=sin+x+cos+y", "sin x cos y"),
        ("f=sin%28x%29+1", "sin(x)+1"),
        ("f=x%5E2+y%5E2", "x^2+y^2"),
    ];
    cases.iter().for_each(|(query, expected)| assert_eq!(load(query), *expected));
    assert!(scenario("f=x%5E2+y").warnings()[0].starts_with("f is read as x^2+y, though the + in this link"));
    assert_eq!(scenario("f=x^2+y").warnings(), [""; 0]);
    assert_eq!(scenario("f=x^2+y").to_string(), "method=p3-m1&problem=own&f=x^2+y");
}

#[test]
fn endless_keys_are_refused() {
    assert!("a=1&".repeat(201).parse::<Scenario>().unwrap_err().to_string().contains("more than 200 keys"));
}

fn formula() -> impl Strategy<Value = String> {
    let parts = [
        "x",
        "y",
        "π",
        "x^2",
        "sin(pi x)",
        "(x<0 && y>0)",
        "(x % 1)",
        r"\frac{1}{2}",
        "(1e+1)",
        "|x|",
        "x[0]",
        "(x>0 ? 1 : 2)",
    ];
    let signs = [" ", "+", " + ", "*", " - ", "+-", " * "];
    let term = (prop::sample::select(signs.to_vec()), prop::sample::select(parts.to_vec()));
    prop::collection::vec(term, 0..4)
        .prop_map(|terms| terms.iter().fold("2".to_owned(), |text, (sign, part)| text + sign + part))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_scenario_survives_each_encoding_of_a_link(
        f in formula(),
        g in formula(),
        size in prop::sample::select(vec!["1/4", "1 / 16"]),
        patch in prop::sample::select(vec!["none", "0, 0.5, -5e-1, 0", "-1/2,0,0,.5; .25,.5,0,0.05e+1"]),
    ) {
        let pairs = [("method", "patch"), ("f", &f), ("g", &g), ("H", size), ("patch", patch)];
        let json = serde_json::Value::from_iter(pairs).to_string();
        let (expected, own) = (scenario(&json), scenario(&json).to_string());
        let escaped = |set| pairs.map(|(key, value)| format!("{key}={}", utf8_percent_encode(value, set))).join("&");
        let links = [
            escaped(URL_SEARCH_PARAMS).replace("%20", "+"),
            escaped(PYTHON).replace("%20", "+"),
            escaped(PYTHON),
            escaped(URI_COMPONENT),
            format!("https://example.org/lab/?{}#top", own.replace('&', "&amp;")),
            utf8_percent_encode(&own, IN_PASSING).to_string(),
            expected.to_json(),
        ];
        for link in links {
            prop_assert_eq!(&scenario(&link), &expected, "{}", link);
        }
        prop_assert_eq!(scenario(&own).warnings(), expected.warnings());
    }
}
