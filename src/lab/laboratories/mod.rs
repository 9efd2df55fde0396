//! The laboratories. Each has its mathematics in the folder of the same name in `methods`, and its words in `words/en`.
//! Two folders are no laboratories: `periodic_schwarz` holds what `homogenized` and `stokes` share, and `preconditioned` what
//! `multigrid` and `workbench` share.

pub mod bases;
mod contests;
pub mod homogenized;
pub mod hybrid;
pub mod multigrid;
pub mod patches;
mod periodic_schwarz;
mod preconditioned;
pub mod stokes;
pub mod subdomains;
pub mod upscaling;
pub mod waves;
pub mod workbench;

use super::erased::{AnyLaboratory, erased};

/// In the order of their tabs and of the options in the menu `method`.
pub static LABORATORIES: &[&dyn AnyLaboratory] = &[
    erased::<subdomains::two::Lab>(),
    erased::<subdomains::many::Lab>(),
    erased::<hybrid::Lab>(),
    erased::<patches::MultiplierLab>(),
    erased::<patches::SweepsLab>(),
    erased::<homogenized::Lab>(),
    erased::<stokes::Lab>(),
    erased::<bases::Lab>(),
    erased::<upscaling::Lab>(),
    erased::<multigrid::Lab>(),
    erased::<waves::Lab>(),
    erased::<workbench::Lab>(),
];
