//! Links and files as they were saved in format 1. Add to the data, and never change what is there.

use serde_json::Value;

use crate::tests::{assert_near, report, scenario};

#[test]
fn saved_links_and_files_still_open_whole() {
    let saved: Vec<Value> = serde_json::from_str(include_str!("../../data/format-1.json")).unwrap();
    for case in saved {
        let link = case["link"].as_str().unwrap();
        let (solved, now) = (report(link), serde_json::from_str::<Value>(&scenario(link).to_json()).unwrap());
        for (key, value) in case["file"].as_object().unwrap() {
            assert_eq!(&now[key], value, "{key} of {link}");
        }
        assert_eq!(scenario(&case["file"].to_string()), scenario(link));
        assert_eq!(solved.unknowns as u64, case["unknowns"].as_u64().unwrap(), "{link}");
        assert_near(solved.energy, case["energy"].as_f64().unwrap(), 1e-5, link);
    }
}
