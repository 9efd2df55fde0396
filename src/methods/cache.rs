//! Work that survives a change of scenario: grids, factorisations, reference solutions.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::fmt::Debug;
use std::rc::Rc;

use crate::Result;

struct Entry {
    inputs: String,
    value: Rc<dyn Any>,
}

/// Holds the latest value of each slot, so its size is bounded by that of one run.
#[derive(Default)]
pub struct Cache(RefCell<HashMap<&'static str, Entry>>);

impl Cache {
    /// The slot's value if it was built from the same `inputs`, or else a new one.
    pub fn get<T: 'static>(
        &self,
        slot: &'static str,
        inputs: impl Debug,
        build: impl FnOnce() -> Result<T>,
    ) -> Result<Rc<T>> {
        let inputs = format!("{inputs:?}");
        // A stale value is freed before its successor is built.
        let kept = self.0.borrow_mut().remove(slot).filter(|entry| entry.inputs == inputs);
        let value = match kept.and_then(|entry| entry.value.downcast().ok()) {
            Some(value) => value,
            None => Rc::new(build()?),
        };
        self.0.borrow_mut().insert(slot, Entry { inputs, value: value.clone() });
        Ok(value)
    }
}

/// The cell's value, which is built when it is first asked for.
pub fn once<T>(cell: &OnceCell<T>, build: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => build().map(|value| cell.get_or_init(|| value)),
    }
}
