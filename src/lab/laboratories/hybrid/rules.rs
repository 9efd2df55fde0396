//! How the keys of the primal hybrid method bear on each other.

use super::estimate::{estimate, unknowns};
use super::settings::{Settings, fitting, settings};
use crate::lab::prelude::*;
use crate::lab::scenario::Rules;
use crate::methods::MAX_UNKNOWNS;
use crate::methods::hybrid::{Layout, Pairing};

pub struct KeyRules;

impl Rules for KeyRules {
    fn adapt(&self, values: &mut Values, given: &[&str]) {
        let Settings { layout, h, pairing, .. } = settings(values);
        if !given.contains(&"h") {
            values.set_number("h", fitting(layout, h));
        }
        if !given.contains(&"reaction") && layout.floats() {
            values.set_number("reaction", 1.0);
        }
        // The paper's ρ suits only the paper's problem.
        if !given.contains(&"rho") && (layout != Layout::LShape || pairing == Pairing::L2) {
            values.set("rho", Value::Word("optimal"));
        }
    }

    fn follow_edit(&self, values: &mut Values, previous: &Values, edited: &[&str]) {
        // A value that came with the previous layout or product goes with it.
        for (key, cause) in [("reaction", "layout"), ("rho", "layout"), ("rho", "pairing")] {
            if edited.contains(&cause) && !edited.contains(&key) && self.is_implied(previous, key) {
                values.reset(key);
            }
        }
        let mut kept = edited.to_vec();
        kept.retain(|&key| key != "h");
        if !edited.contains(&"layout") || settings(values).reaction > 0.0 {
            kept.push("reaction");
        }
        if !["layout", "pairing", "method"].iter().any(|key| edited.contains(key)) {
            kept.push("rho");
        }
        self.adapt(values, &kept);
    }

    fn check(&self, values: &Values) -> Result<()> {
        let Settings { layout, h, .. } = settings(values);
        let nearest = fitting(layout, h);
        if (h / nearest - 1.0).abs() > 1e-9 {
            let [side, nearest] = [2.0 / (2.0 / layout.unit()).round(), nearest].map(number::format_fraction);
            return Err(Error::at("h", say!("refusal.subdomain-cells", side, nearest)));
        }
        let unknowns = unknowns(&settings(values));
        if unknowns > MAX_UNKNOWNS {
            return Err(Error::at(
                "h",
                say!("refusal.large-grid", unknowns = grouped(unknowns), most = grouped(MAX_UNKNOWNS)),
            ));
        }
        Ok(())
    }

    fn estimate(&self, values: &Values) -> Estimate {
        estimate(&settings(values))
    }

    fn warnings(&self, values: &Values) -> Vec<String> {
        let warning = match settings(values).layout {
            Layout::Squares(2) => "warning.mirror-images",
            layout if layout.floats() && settings(values).reaction == 0.0 => "warning.floating",
            _ => return Vec::new(),
        };
        vec![say!(warning)]
    }
}
