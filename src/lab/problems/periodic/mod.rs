//! Diffusion through a medium that varies on the small scale ε.

pub mod portrait;
