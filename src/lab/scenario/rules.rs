//! What a scenario asks of its laboratory. The trait `Laboratory` documents the functions of the same names.

use super::Values;
use crate::Result;
use crate::lab::cost::Estimate;
use crate::methods::{Cache, ErrorKind, Method};

/// What a key means under the present values of the other keys.
pub struct KeyRole {
    pub is_hidden: bool,
    pub is_ignored: bool,
    pub is_promoted: bool,
    pub hidden_options: &'static [&'static str],
    pub stops: Option<Vec<f64>>,
}

pub trait Rules: Sync {
    fn adapt(&self, values: &mut Values, given: &[&str]);
    fn follow_edit(&self, values: &mut Values, previous: &Values, edited: &[&str]);
    fn check(&self, values: &Values) -> Result<()>;
    fn estimate(&self, values: &Values) -> Estimate;
    fn warnings(&self, values: &Values) -> Vec<String>;
    fn role(&self, values: &Values, key: &str) -> KeyRole;
    fn errors(&self, values: &Values) -> Vec<(ErrorKind, &'static str)>;
    fn needs_reference(&self, values: &Values) -> bool;
    fn is_single_solve(&self, values: &Values) -> bool;
    fn build(&self, values: &Values, cache: &Cache) -> Result<Box<dyn Method>>;

    /// A copy of the values in which the keys that were not `given` are adapted to those that were.
    fn completed(&self, values: &Values, given: &[&str]) -> Values {
        let mut completed = values.clone();
        self.adapt(&mut completed, given);
        completed
    }
}
