//! Times the scenario on the command line, and prints the least time in milliseconds and the energy.

use std::time::Instant;

use patchlab::{Options, solve};

fn main() -> Result<(), patchlab::Error> {
    let query = std::env::args().skip(1).find(|argument| !argument.starts_with("--")).unwrap_or_default();
    let (mut least, mut energy) = (f64::INFINITY, 0.0);
    for _ in 0..5 {
        let start = Instant::now();
        energy = solve(&query.parse()?, Options::default().without_analysis())?.energy;
        least = least.min(1e3 * start.elapsed().as_secs_f64());
    }
    println!("{least} {energy}");
    Ok(())
}
