//! The keys that every method has.

use super::{Format, Key, Range, Reader, Widget};
use crate::iteration::Stopping;
use crate::linalg::SolverKind;

pub const MAX_ITERATIONS: Key = Key {
    name: "maxIterations",
    symbol: "",
    meaning: "max-iterations",
    default: "1000",
    format: Format::Number(Range::whole(1.0, 100_000.0)),
    widget: Widget::Text,
    primary: false,
};

pub const SOLVER: Key = Key {
    name: "solver",
    symbol: "",
    meaning: "solver",
    default: "direct",
    format: Format::Choice,
    widget: Widget::Select(&["direct", "cholesky", "cg"]),
    primary: false,
};

/// The key `tol`. Its meaning is what the method compares with it.
pub const fn tolerance(meaning: &'static str, default: &'static str) -> Key {
    let format = Format::Number(Range::new(1e-30, 0.1));
    Key { name: "tol", symbol: "", meaning, default, format, widget: Widget::Text, primary: false }
}

impl Reader<'_> {
    pub fn stopping(&self) -> Stopping {
        Stopping { tolerance: self.number("tol"), max_iterations: self.number("maxIterations") as usize }
    }

    pub fn solver(&self) -> SolverKind {
        match self.word("solver") {
            "cg" => SolverKind::Cg,
            "cholesky" => SolverKind::Cholesky,
            _ => SolverKind::Direct,
        }
    }
}
