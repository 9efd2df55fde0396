//! The laboratories. Each has its mathematics in the folder of the same name in `methods`.

pub mod bases;
pub mod homogenized;
pub mod hybrid;
pub mod patches;
mod periodic_schwarz;
pub mod stokes;
pub mod subdomains;
pub mod upscaling;
