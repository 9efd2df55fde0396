//! Why a linear solve can fail.

use crate::words::{say, text};

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum LinalgError {
    #[error("{}", text("fault.solver.indefinite"))]
    Indefinite,
    #[error("{}", say!("fault.solver.not-converged", steps = .0))]
    NotConverged(usize),
    #[error("{}", text("fault.solver.out-of-memory"))]
    OutOfMemory,
}

pub type Result<T> = std::result::Result<T, LinalgError>;

impl From<LinalgError> for crate::Error {
    fn from(error: LinalgError) -> Self {
        Self::new(error.to_string())
    }
}
