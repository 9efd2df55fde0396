//! The laboratories. Each has its mathematics in the folder of the same name in `methods`, and its words in `words/en`.
//! `periodic_schwarz` is no laboratory: it holds what `homogenized` and `stokes` share.

pub mod bases;
pub mod homogenized;
pub mod hybrid;
pub mod patches;
mod periodic_schwarz;
pub mod stokes;
pub mod subdomains;
pub mod upscaling;

use super::erased::{AnyLaboratory, erased};

/// In the order of their tabs and of the options in the menu `method`.
pub static LABORATORIES: &[&dyn AnyLaboratory] = &[
    erased::<subdomains::two::Lab>(),
    erased::<subdomains::many::Lab>(),
    erased::<patches::MultiplierLab>(),
    erased::<patches::SweepsLab>(),
    erased::<hybrid::Lab>(),
    erased::<homogenized::Lab>(),
    erased::<stokes::Lab>(),
    erased::<bases::Lab>(),
    erased::<upscaling::Lab>(),
];
