//! Prints how the error of the multiplier method falls with H. Run it with `cargo run --example orders`.

use patchlab::{Options, Scenario, solve};

fn main() -> Result<(), patchlab::Error> {
    for n in [4, 8, 16] {
        let scenario: Scenario = format!("method=p3-m1&H=1/{n}&split=none&quadrature=paper").parse()?;
        let report = solve(&scenario, Options::default().with_reference())?;
        if let Some(errors) = report.errors.reference {
            println!("H = 1/{n}: {} iterations, L2 error {:.2e}", report.iterations, errors.l2);
        }
    }
    Ok(())
}
