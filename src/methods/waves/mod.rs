//! Helmholtz's equation −div(a ∇u) − k²u = f for P1 elements, solved by restricted Schwarz with Dirichlet or impedance
//! conditions on the subdomains.
//!
//! The wave in time is the real part of u e^(−iωt) with ω = k, so √a is its speed. An absorbing side has the impedance
//! condition a ∂u/∂ν = ik √a u, and a reflecting side has ∂u/∂ν = 0.

mod errors;
mod excitation;
mod factored;
mod forms;
mod fourier;
mod helmholtz;
mod method;
mod schwarz;

pub use excitation::{Excitation, PlaneWave};
pub use factored::Resonance;
pub use fourier::{Waveguide, measured_factors};
pub use helmholtz::Helmholtz;
pub use method::WaveSchwarz;
pub use schwarz::{RestrictedSchwarz, Transmission};
