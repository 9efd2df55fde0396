//! Scenarios, the laboratories that run them, and the session that shows a run on the page.

pub mod catalogue;
mod checks;
pub mod cost;
pub mod erased;
pub mod expense;
pub mod laboratories;
pub mod laboratory;
pub mod prelude;
pub mod problems;
pub mod run;
pub mod scenario;
pub mod session;
pub mod study;
pub mod verdict;
pub mod view;

pub use run::Record;
pub use scenario::Scenario;
pub use session::data::{Solution, SparseMatrix};
pub use session::report::{Errors, Options, Report, solve};
pub use view::fact::PartitionReport;
