//! Given a scenario and a number of tries, times it and prints the least time in milliseconds and the energy.

use std::time::Instant;

use patchlab::{Options, solve};

fn main() -> Result<(), patchlab::Error> {
    let mut arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let query = arguments.next().unwrap_or_default();
    let tries = arguments.next().and_then(|tries| tries.parse().ok()).unwrap_or(1);
    let (mut least, mut energy) = (f64::INFINITY, 0.0);
    for _ in 0..tries {
        let start = Instant::now();
        energy = solve(&query.parse()?, Options::default().without_analysis())?.energy;
        least = least.min(1e3 * start.elapsed().as_secs_f64());
    }
    println!("{least} {energy}");
    Ok(())
}
