//! Scenarios, runs, reports and studies.

pub mod catalogue;
pub mod controls;
pub mod convergence;
mod data;
pub mod description;
mod export;
pub mod figures;
pub mod interfaces;
pub mod media;
pub mod patches;
pub mod preview;
mod report;
pub mod run;
pub mod scenario;
pub mod session;
pub mod story;
pub mod study;
mod traces;
pub mod upscaling;
pub mod verdict;

pub use data::{Solution, SparseMatrix};
pub use report::{Errors, Options, Record, Report, solve};
pub use scenario::Scenario;
