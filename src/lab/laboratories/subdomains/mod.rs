//! The laboratories of the classical subdomain methods, and what the two share.
//!
//! Their words are in `words/en/subdomains.json`.

mod field;
mod grid;
pub mod many;
mod studies;
pub mod two;
