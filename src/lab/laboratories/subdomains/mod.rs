//! The laboratories of the classical subdomain methods, and what the two share.
//!
//! Their words are in `words/en/subdomains.json`.

mod comparison;
mod field;
pub mod many;
pub mod two;
