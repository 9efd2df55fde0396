//! The arrays from which a multigrid cycle can be rebuilt.

use crate::iteration::{Multigrid, Smoother};
use crate::lab::laboratories::subdomains::export::add_problem;
use crate::lab::prelude::*;
use crate::linalg::diagonal_matrix;
use crate::methods::multigrid::MultigridMethod;

/// The levels have the numbers that the workbench gives them. Those that the cycle does not visit are left out.
pub fn add(method: &MultigridMethod, arrays: &mut Arrays) {
    let Multigrid { levels, cycle, coarsest, .. } = &method.preconditioner.multigrid;
    add_problem(&method.model, arrays);
    for (number, level) in levels.iter().enumerate().skip(*coarsest) {
        if number > *coarsest {
            arrays.member("P", number, level.prolongation());
        }
        if let Smoother::RedBlack { .. } = cycle.smoother {
            let ones = Vec::from_iter(level.is_red.iter().map(|&is_red| f64::from(is_red)));
            arrays.member("Red", number, diagonal_matrix(&ones));
        }
    }
}
