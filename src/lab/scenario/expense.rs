//! Refusing a scenario for its cost, and finding the key that makes it expensive.

use super::{Key, Rules, Values};
use crate::lab::cost::{Cost, Estimate, REFUSED};
use crate::words::say;
use crate::{Error, Result};

/// Of the keys that differ from their defaults, the one whose default would lower `measure` most.
pub fn costliest_key(
    rules: &dyn Rules,
    values: &Values,
    measure: impl Fn(&Values) -> f64,
) -> Option<&'static Key> {
    let changed: Vec<&'static Key> = values.changed().collect();
    let without = |key: &'static Key| {
        let (mut reset, others) = (values.clone(), changed.iter().map(|other| other.name));
        reset.reset(key.name);
        let reset = rules.completed(&reset, &Vec::from_iter(others.filter(|&name| name != key.name)));
        (key, if rules.check(&reset).is_ok() { measure(&reset) } else { f64::INFINITY })
    };
    changed.iter().copied().map(without).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(key, _)| key)
}

/// The rules' own check, and then that of the cost.
pub fn admit(rules: &dyn Rules, values: &Values) -> Result<()> {
    rules.check(values)?;
    let unavoidable = |values: &Values| {
        let Estimate { setup, step, .. } = rules.estimate(values);
        setup + step
    };
    let cost: Cost = unavoidable(values);
    if cost.is_within(REFUSED) {
        return Ok(());
    }
    let cause = say!("refusal.cost", cost = cost.written(), most = REFUSED.written());
    Err(match costliest_key(rules, values, |values| unavoidable(values).share_of(REFUSED)) {
        Some(key) => Error::at(key.name, cause),
        None => Error::new(cause),
    })
}
