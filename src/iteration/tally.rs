//! The count of a method's multiplications, stored numbers and communication. `docs/cost.md` has the rules.
//!
//! A count follows from the sizes of the matrices and the number of iterations. So it is the same whichever fast path or
//! cached factor a run has used, and a run does nothing for it.

use std::iter::Sum;
use std::ops::{Add, Mul};

use super::{GMRES_BUDGET, Krylov};
use crate::linalg::Work;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Effort {
    /// The multiplications and divisions.
    pub multiplications: f64,
    /// Those of the multiplications that one processor would do while the others wait, as for a coarse problem.
    pub serial: f64,
    /// How often neighbouring processors would exchange the values along their borders.
    pub exchanges: f64,
    /// How often all processors would take part in one sum, or in one broadcast.
    pub global_sums: f64,
}

impl Effort {
    /// So many multiplications, which need no communication.
    pub fn of(multiplications: f64) -> Self {
        Self { multiplications, ..Self::default() }
    }

    /// One product of a vector with a matrix on the whole grid that has so many entries.
    pub fn product(entries: f64) -> Self {
        Self { exchanges: 1.0, ..Self::of(entries) }
    }
}

impl Add for Effort {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            multiplications: self.multiplications + other.multiplications,
            serial: self.serial + other.serial,
            exchanges: self.exchanges + other.exchanges,
            global_sums: self.global_sums + other.global_sums,
        }
    }
}

impl Mul<f64> for Effort {
    type Output = Self;

    fn mul(self, times: f64) -> Self {
        Self {
            multiplications: times * self.multiplications,
            serial: times * self.serial,
            exchanges: times * self.exchanges,
            global_sums: times * self.global_sums,
        }
    }
}

/// The cost of a solver, or of a part of one.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Tally {
    /// What is done once for all loads.
    pub setup: Effort,
    /// What is done for one load. For a preconditioner, that is one application.
    pub solve: Effort,
    /// The floating-point numbers that are stored.
    pub numbers: f64,
    /// The share of the work that the busiest processor keeps however many there are, since a subdomain is never divided.
    pub least_share: f64,
}

impl Tally {
    /// So many multiplications of set-up, so many for a load, and so many stored numbers.
    pub fn of(setup: f64, solve: f64, numbers: f64) -> Self {
        Self { setup: Effort::of(setup), solve: Effort::of(solve), numbers, least_share: 0.0 }
    }

    /// A factorisation, and one solve with it.
    pub fn factored(work: Work) -> Self {
        Self::of(work.factor, work.solve, work.entries)
    }

    /// A sparse matrix with so many entries, and one product with it.
    pub fn matrix(entries: f64) -> Self {
        Self { solve: Effort::product(entries), numbers: entries, ..Self::default() }
    }

    /// The same work on one processor, which gathers the load from all the others and sends them the solution.
    pub fn on_one_processor(self) -> Self {
        let serial = |effort: Effort| Effort { serial: effort.multiplications, global_sums: 2.0, ..effort };
        Self { setup: serial(self.setup), solve: serial(self.solve), ..self }
    }

    /// The solves on subdomains. Those of one group run side by side, and the groups in turn. Each group fetches values from
    /// the neighbours, and sends corrections back.
    pub fn of_subdomains(groups: &[Vec<Self>]) -> Self {
        let all: Self = groups.iter().flatten().copied().sum();
        let largest =
            |group: &Vec<Self>| group.iter().map(|one| one.solve.multiplications).fold(0.0, f64::max);
        let least_share = groups.iter().map(largest).sum::<f64>() / all.solve.multiplications.max(1.0);
        Self { solve: Effort { exchanges: 2.0 * groups.len() as f64, ..all.solve }, least_share, ..all }
    }

    /// The same set-up and memory, with the solve done so many times.
    pub fn repeated(self, times: f64) -> Self {
        Self { solve: self.solve * times, ..self }
    }

    /// The same operations on complex numbers. A product takes four real multiplications, and a number is two real ones.
    pub fn in_complex_numbers(self) -> Self {
        let real = |effort: Effort| Effort {
            multiplications: 4.0 * effort.multiplications,
            serial: 4.0 * effort.serial,
            ..effort
        };
        Self { setup: real(self.setup), solve: real(self.solve), numbers: 2.0 * self.numbers, ..self }
    }

    pub fn total(&self) -> Effort {
        self.setup + self.solve
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            setup: self.setup + other.setup,
            solve: self.solve + other.solve,
            numbers: self.numbers + other.numbers,
            least_share: self.least_share.max(other.least_share),
        }
    }
}

/// Adds to the work for one load.
impl Add<Effort> for Tally {
    type Output = Self;

    fn add(self, effort: Effort) -> Self {
        Self { solve: self.solve + effort, ..self }
    }
}

impl Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), Add::add)
    }
}

impl Krylov {
    /// So many iterations on vectors of length `len`. Each applies `step` once, which is the operator and the preconditioner.
    /// The norm in the stopping test costs a global sum, but its multiplications are not counted.
    pub fn tally(self, len: usize, iterations: usize, step: Tally) -> Tally {
        let (n, k) = (len as f64, iterations as f64);
        let (vector_operations, global_sums, vectors) = match self {
            // b, x, r and the correction.
            Self::None => (0.0, k, 4.0),
            // Two scalar products and three updates, on b, x, r, M r, p and A p.
            Self::Cg => (5.0 * k, 2.0 * k, 6.0),
            // Step j of a cycle takes j scalar products and j updates, scales the new vector, and adds its share to x.
            Self::Gmres => {
                let cycle = GMRES_BUDGET / (2 * len.max(1)) + 1;
                let depths: f64 = (0..iterations).map(|step| (step % cycle + 1) as f64).sum();
                (2.0 * depths + 3.0 * k, depths + k, 4.0 + 2.0 * iterations.min(cycle) as f64)
            }
        };
        step.repeated(k)
            + Tally::of(0.0, 0.0, vectors * n)
            + Effort { global_sums, ..Effort::of(vector_operations * n) }
    }
}
