//! How the keys of a family of methods bear on each other.

use super::Values;
use crate::Result;
use crate::lab::cost::Estimate;
use crate::methods::ErrorKind;

pub trait Rules: Sync {
    /// Makes the keys that were not `given` fit those that were.
    fn adapt(&self, _values: &mut Values, _given: &[&str]) {}

    /// Makes the scenario valid again, where it can, after a user has changed the `edited` keys of `previous`.
    fn follow_edit(&self, _values: &mut Values, _previous: &Values, _edited: &[&str]) {}

    /// Checks what no single key can, and the limit on unknowns. It allocates no grid.
    fn check(&self, values: &Values) -> Result<()>;

    /// The time and the memory that values which pass the [check](Self::check) will take. It allocates no grid either.
    fn estimate(&self, values: &Values) -> Estimate;

    /// What the user should know before a run.
    fn warnings(&self, values: &Values) -> Vec<String>;

    /// Whether the method has nothing to iterate on, and comes down to the plain finite element method.
    fn is_single_solve(&self, _values: &Values) -> bool {
        false
    }

    /// Whether a key has no effect on the report.
    fn ignores(&self, values: &Values, key: &str) -> bool {
        self.hides(values, key)
    }

    /// Whether a key, or one of the menus that choose the method, has no control, as it changes nothing on the page.
    fn hides(&self, _values: &Values, _key: &str) -> bool {
        false
    }

    /// Whether one of the family's kinds of error applies.
    fn has_error(&self, _values: &Values, _kind: ErrorKind) -> bool {
        true
    }

    /// Whether a report has the errors against the reference solution even if they were not asked for.
    fn needs_reference(&self, _values: &Values) -> bool {
        false
    }

    /// With the keys that were not `given` adapted to those that were.
    fn completed(&self, values: &Values, given: &[&str]) -> Values {
        let mut completed = values.clone();
        self.adapt(&mut completed, given);
        completed
    }

    /// Whether a key has the value that the other keys would give it if a link left it out.
    fn is_implied(&self, values: &Values, name: &str) -> bool {
        let others: Vec<&str> =
            values.list().iter().map(|(key, _)| key.name).filter(|&key| key != name).collect();
        let mut read = values.clone();
        read.reset(name);
        self.completed(&read, &others).value(name) == values.value(name)
    }
}
