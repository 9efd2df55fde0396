//! What a scenario will cost, estimated before it runs, and what may be spent.
//!
//! Each laboratory builds its [`Estimate`] from the counts that drive its work. That one estimate decides whether the page
//! asks first, whether a scenario is refused, and what studies and verdicts leave out. Times are those of the wasm build
//! on the machine of `docs/performance.md`, and err on the high side. `npm run bench -- costs` checks them.

mod amount;
mod estimate;
mod formulas;
mod limits;
mod solvers;

pub use amount::{Cost, MB};
pub use estimate::{Estimate, digits, steps};
pub use formulas::{Formulas, sampled_contrast};
pub use limits::{EXTRA_CHART, REFUSED, SIDE_RUN, UNASKED, VERDICT_SECONDS};
pub use solvers::{Sparsity, System, arnoldi, gmres_basis};
