//! Work that survives a change of scenario: grids, factorisations, reference solutions.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use crate::Result;

struct Entry {
    key: Box<dyn Any>,
    value: Rc<dyn Any>,
}

/// Holds the latest value of each slot, so its size is bounded by that of one run.
#[derive(Default)]
pub struct Cache(RefCell<HashMap<&'static str, Entry>>);

impl Cache {
    /// The slot's value if it was built for an equal `key`, or else a new one. The key holds all that `build` depends on.
    pub fn get<K: PartialEq + 'static, T: 'static>(
        &self,
        slot: &'static str,
        key: K,
        build: impl FnOnce() -> Result<T>,
    ) -> Result<Rc<T>> {
        // A stale value is freed before its successor is built.
        let kept = self.take(slot, &|known| known.downcast_ref() == Some(&key));
        let value = match kept.and_then(|value| value.downcast().ok()) {
            Some(value) => value,
            None => Rc::new(build()?),
        };
        self.put(slot, Entry { key: Box::new(key), value: value.clone() });
        Ok(value)
    }

    /// Like [`get`](Self::get), but a value without a key is built anew and not kept.
    pub fn get_if<K: PartialEq + 'static, T: 'static>(
        &self,
        slot: &'static str,
        key: Option<K>,
        build: impl FnOnce() -> Result<T>,
    ) -> Result<Rc<T>> {
        match key {
            Some(key) => self.get(slot, key, build),
            None => build().map(Rc::new),
        }
    }

    /// Empties the slot, and returns its value if its key matches. This and `put` are compiled once for all types.
    #[inline(never)]
    fn take(&self, slot: &'static str, matches: &dyn Fn(&dyn Any) -> bool) -> Option<Rc<dyn Any>> {
        self.0.borrow_mut().remove(slot).filter(|entry| matches(&*entry.key)).map(|entry| entry.value)
    }

    #[inline(never)]
    fn put(&self, slot: &'static str, entry: Entry) {
        self.0.borrow_mut().insert(slot, entry);
    }
}

/// The cell's value, which is built when it is first asked for.
pub fn once<T>(cell: &OnceCell<T>, build: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => build().map(|value| cell.get_or_init(|| value)),
    }
}
