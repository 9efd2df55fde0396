//! What may be spent.

use super::{Cost, MB};

/// The most that the page spends on a scenario without asking, the verdict included.
pub const UNASKED: Cost = Cost { seconds: 10.0, bytes: 500.0 * MB };

/// The part of that time which is kept for the further runs of a verdict.
pub const VERDICT_SECONDS: f64 = 3.0;

/// The most for one run of a study, and for a solve that only adds errors or a curve to a run.
pub const SIDE_RUN: Cost = Cost { seconds: 5.0, bytes: 400.0 * MB };

/// The most for a chart that the run's own results do not need.
pub const EXTRA_CHART: Cost = Cost { seconds: 1.0, bytes: 60.0 * MB };

/// A scenario is refused if it needs more memory than this, of the 4 GB that wasm can address, or more time before its
/// first iteration. The iterations are shown as they come, and have a limit of their own.
pub const REFUSED: Cost = Cost { seconds: 300.0, bytes: 3500.0 * MB };
