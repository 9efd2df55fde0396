//! Work that survives a change of scenario: grids, factorisations, reference solutions.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::ops::Deref;
use std::rc::Rc;

use crate::Result;

#[derive(Clone)]
struct Entry {
    key: Rc<dyn Any>,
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
        self.put(slot, Entry { key: Rc::new(key), value: value.clone() });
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

    /// Does some work with the cache, and then puts back the values that the work has pushed out.
    pub fn preserving(&self, work: impl FnOnce()) {
        let before = self.0.borrow().clone();
        work();
        self.0.borrow_mut().extend(before);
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

/// A value that is computed in many small steps. Once it is complete, later runs find it in the cache.
pub struct Reusable<T> {
    unfinished: Option<T>,
    finished: Rc<OnceCell<T>>,
    /// Whether an earlier run has done all the work.
    pub is_reused: bool,
}

impl<T: 'static> Reusable<T> {
    /// The slot's value if it was completed for an equal `key`, or else a new one as `start` gives it.
    pub fn new(
        cache: &Cache,
        slot: &'static str,
        key: impl PartialEq + 'static,
        start: impl FnOnce() -> Result<T>,
    ) -> Result<Self> {
        let finished = cache.get(slot, key, || Ok(OnceCell::new()))?;
        let is_reused = finished.get().is_some();
        Ok(Self { unfinished: (!is_reused).then(start).transpose()?, finished, is_reused })
    }

    /// Takes one more `step`, and returns whether the work goes on. A step returns false when it has completed the value.
    pub fn advance(&mut self, step: impl FnOnce(&mut T) -> Result<bool>) -> Result<bool> {
        let goes_on = self.unfinished.as_mut().map_or(Ok(false), step)?;
        if let Some(value) = self.unfinished.take_if(|_| !goes_on) {
            self.finished.get_or_init(|| value);
        }
        Ok(goes_on)
    }
}

impl<T> Deref for Reusable<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.unfinished.as_ref().or(self.finished.get()).expect("a value is either unfinished or finished")
    }
}

/// The cell's value, which is built when it is first asked for.
pub fn once<T>(cell: &OnceCell<T>, build: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => build().map(|value| cell.get_or_init(|| value)),
    }
}
