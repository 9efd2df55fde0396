//! Scenarios, runs, reports and studies.

pub mod bases;
pub mod catalogue;
pub mod controls;
pub mod convergence;
pub mod cost;
mod curves;
mod data;
pub mod description;
pub mod drawing;
pub mod exhibit;
pub mod expense;
mod export;
pub mod fact;
pub mod figures;
pub mod homogenized;
pub mod hybrid;
pub mod inquiry;
pub mod laboratory;
pub mod patches;
pub mod preview;
pub mod quantity;
pub mod report;
pub mod run;
pub mod scenario;
pub mod session;
pub mod stokes;
pub mod story;
pub mod study;
pub mod subdomains;
mod traces;
pub mod upscaling;
pub mod verdict;

pub use data::{Solution, SparseMatrix};
pub use report::{Errors, Options, Report, solve};
pub use run::Record;
pub use scenario::Scenario;
