//! A multigrid cycle as a preconditioner, on any nested spaces.
//!
//! Levels are numbered from 0, the coarsest. The cycle is first written down as a list of steps, which is then carried out
//! on a right-hand side. The player shows the same list.

use std::rc::Rc;

use super::{Effort, Tally};
use crate::linalg::{
    Matrix, Operator, Result, Solver, SolverKind, Stiffness, Transfer, Vector, Work, galerkin_matrix,
    galerkin_work,
};

pub struct Level {
    /// The Galerkin matrix K.
    pub matrix: Stiffness,
    /// The prolongation P from the level below, and its number of entries. On the coarsest level it has no columns.
    pub transfer: Rc<dyn Transfer>,
    pub transfer_entries: usize,
    /// Whether each unknown is red, for the red–black smoother.
    pub is_red: Vec<bool>,
}

impl Level {
    pub fn new(matrix: Stiffness, prolongation: Matrix, is_red: Vec<bool>) -> Self {
        Self { matrix, transfer_entries: prolongation.nnz(), transfer: Rc::new(prolongation), is_red }
    }

    /// The levels under a matrix, from the coarsest. `grids` has the prolongation to each level, and that level's red
    /// unknowns, from the finest level down.
    pub fn under(mut matrix: Rc<Matrix>, grids: impl IntoIterator<Item = (Matrix, Vec<bool>)>) -> Vec<Self> {
        let (mut levels, mut grids) = (Vec::new(), grids.into_iter().peekable());
        while let Some((prolongation, is_red)) = grids.next() {
            let own = Stiffness::Stored(matrix.clone());
            if grids.peek().is_some() {
                matrix = Rc::new(galerkin_matrix(&matrix, &prolongation));
            }
            levels.push(Self::new(own, prolongation, is_red));
        }
        levels.reverse();
        levels
    }

    pub fn len(&self) -> usize {
        self.matrix.size()
    }

    /// P, with its entries stored.
    pub fn prolongation(&self) -> Matrix {
        self.transfer.restriction().transpose()
    }

    /// The multiplications that form the Galerkin matrices of all these levels from the matrix of the last.
    pub fn coarsening_work(levels: &[Self]) -> f64 {
        levels.iter().skip(1).map(|level| galerkin_work(level.matrix.matrix(), &level.prolongation())).sum()
    }

    /// `rhs` − K x. The first sweep on each level starts from zero, and needs no product.
    fn residual(&self, LevelState { rhs, x }: &LevelState) -> Result<Vector> {
        if x.as_slice().iter().all(|&x| x == 0.0) {
            return Ok(rhs.clone());
        }
        Ok(rhs - self.matrix.apply(x)?)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Smoother {
    /// Damped by this factor ω.
    Jacobi(f64),
    /// Forwards before the coarse correction and backwards after it, so that the cycle is symmetric.
    GaussSeidel,
    /// All red unknowns at once and then all black ones. If the cycle is to be symmetric, the black ones come first after the
    /// coarse correction. That is slower, since the next cycle then begins with the colour that this one has ended with.
    RedBlack { is_symmetric: bool },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CycleKind {
    V,
    W,
    /// Full multigrid: each level starts from the result of the level below, and takes one V-cycle.
    Full,
    /// The smoother alone, on the finest level.
    None,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cycle {
    pub kind: CycleKind,
    pub smoother: Smoother,
    /// The smoother's sweeps before the coarse correction, and after it.
    pub sweeps: [usize; 2],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    SmoothBefore,
    /// Takes the residual of the level above as this level's right-hand side, and starts from zero.
    Restrict,
    Solve,
    /// Adds the result of the level below.
    Correct,
    SmoothAfter,
}

/// An action, and the level that it changes.
pub type CycleStep = (Action, usize);

impl Cycle {
    /// The steps of one cycle that starts on the level `finest`, and solves exactly on the level `coarsest`.
    pub fn steps(self, coarsest: usize, finest: usize) -> Vec<CycleStep> {
        let smoothing = |action, sweeps: usize| Vec::from_iter((sweeps > 0).then_some((action, finest)));
        let [before, after] =
            [smoothing(Action::SmoothBefore, self.sweeps[0]), smoothing(Action::SmoothAfter, self.sweeps[1])];
        if self.kind == CycleKind::None {
            return [before, after].concat();
        }
        if finest == coarsest {
            return vec![(Action::Solve, finest)];
        }
        // A second exact solve would change nothing.
        let visits = if self.kind == CycleKind::W && finest - 1 > coarsest { 2 } else { 1 };
        let below = self.steps(coarsest, finest - 1).repeat(visits);
        let correction =
            [vec![(Action::Restrict, finest - 1)], below, vec![(Action::Correct, finest)]].concat();
        match self.kind {
            CycleKind::Full => {
                [correction, Self { kind: CycleKind::V, ..self }.steps(coarsest, finest)].concat()
            }
            _ => [before, correction, after].concat(),
        }
    }
}

/// One level's equation K x = `rhs`, with its present approximation.
#[derive(Clone, Default)]
pub struct LevelState {
    pub rhs: Vector,
    pub x: Vector,
}

pub struct Multigrid {
    pub levels: Rc<Vec<Level>>,
    pub cycle: Cycle,
    pub steps: Vec<CycleStep>,
    /// The coarsest level in use, and its solver. The smoother alone has none.
    pub coarsest: usize,
    solver: Solver,
    /// The reciprocals of each level's diagonal.
    reciprocals: Vec<Vector>,
}

impl Multigrid {
    /// A cycle on the levels from `coarsest` up.
    pub fn new(levels: Rc<Vec<Level>>, coarsest: usize, cycle: Cycle, kind: SolverKind) -> Result<Self> {
        let solver = match cycle.kind {
            CycleKind::None => Solver::Empty,
            _ => Solver::new(Matrix::clone(levels[coarsest].matrix.matrix()), kind)?,
        };
        let reciprocals = levels.iter().map(|level| level.matrix.diagonal().map(f64::recip)).collect();
        Ok(Self {
            steps: cycle.steps(coarsest, levels.len() - 1),
            levels,
            cycle,
            coarsest,
            solver,
            reciprocals,
        })
    }

    pub fn finest(&self) -> usize {
        self.levels.len() - 1
    }

    /// The state of every level after the first `count` steps of the cycle for this residual.
    pub fn states_after(&self, count: usize, residual: &Vector) -> Result<Vec<LevelState>> {
        let from_zero = |rhs: Vector| LevelState { x: Vector::zeros(rhs.len()), rhs };
        let mut states = vec![LevelState::default(); self.finest()];
        states.push(from_zero(residual.clone()));
        for &(action, l) in &self.steps[..count] {
            match action {
                Action::SmoothBefore => self.smooth(l, &mut states[l], self.cycle.sweeps[0], true)?,
                Action::Restrict => {
                    let above = &self.levels[l + 1];
                    states[l] = from_zero(above.transfer.restricted(&above.residual(&states[l + 1])?));
                }
                Action::Solve => states[l].x = self.solver.apply(&states[l].rhs)?,
                Action::Correct => {
                    let (below, above) = states.split_at_mut(l);
                    self.levels[l].transfer.prolong(below[l - 1].x.as_slice(), above[0].x.as_mut_slice());
                }
                Action::SmoothAfter => self.smooth(l, &mut states[l], self.cycle.sweeps[1], false)?,
            }
        }
        Ok(states)
    }

    fn smooth(&self, l: usize, state: &mut LevelState, sweeps: usize, is_forward: bool) -> Result<()> {
        let (level, reciprocals) = (&self.levels[l], self.reciprocals[l].as_slice());
        for _ in 0..sweeps {
            match self.cycle.smoother {
                Smoother::Jacobi(omega) => {
                    let residual = level.residual(state)?;
                    let changes = residual.as_slice().iter().zip(reciprocals).map(|(r, d)| omega * (r * d));
                    state.x.as_mut_slice().iter_mut().zip(changes).for_each(|(x, change)| *x += change);
                }
                Smoother::GaussSeidel => gauss_seidel(level.matrix.matrix(), reciprocals, state, is_forward),
                Smoother::RedBlack { is_symmetric } => {
                    for red in if is_forward || !is_symmetric { [true, false] } else { [false, true] } {
                        let residual = level.residual(state)?;
                        for i in (0..level.len()).filter(|&i| level.is_red[i] == red) {
                            state.x[i] += residual[i] * reciprocals[i];
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn coarsest_solver(&self) -> Result<Tally> {
        Ok(match self.cycle.kind {
            CycleKind::None => Tally::default(),
            _ => Tally::factored(Work::of(self.levels[self.coarsest].matrix.matrix())?).on_one_processor(),
        })
    }

    /// The work of one cycle.
    pub fn effort(&self) -> Result<Effort> {
        let solve = self.coarsest_solver()?.solve;
        let product = |level: &Level| Effort::product(level.matrix.nnz() as f64);
        let transfer = |level: &Level| Effort::product(level.transfer_entries as f64);
        let sweep = |level: &Level| product(level) + Effort::of(level.len() as f64);
        let of_step = |&(action, l): &CycleStep| match action {
            Action::SmoothBefore => sweep(&self.levels[l]) * self.cycle.sweeps[0] as f64,
            Action::Restrict => product(&self.levels[l + 1]) + transfer(&self.levels[l + 1]),
            Action::Solve => solve,
            Action::Correct => transfer(&self.levels[l]),
            Action::SmoothAfter => sweep(&self.levels[l]) * self.cycle.sweeps[1] as f64,
        };
        Ok(self.steps.iter().map(of_step).fold(Effort::default(), |sum, effort| sum + effort))
    }

    /// The set-up, one cycle, and all that is stored but the finest matrix.
    pub fn tally(&self) -> Result<Tally> {
        let levels = &self.levels[self.coarsest..];
        // A coarser level has its matrix, a prolongation, a right-hand side and an approximation.
        let coarser =
            levels.windows(2).map(|pair| pair[0].matrix.nnz() + pair[1].transfer_entries + 2 * pair[0].len());
        let reciprocals = levels.iter().map(Level::len).sum::<usize>() as f64;
        let numbers = coarser.sum::<usize>() as f64 + reciprocals;
        let grids = Tally::of(Level::coarsening_work(levels) + reciprocals, 0.0, numbers);
        Ok(Tally { solve: self.effort()?, ..grids + self.coarsest_solver()? })
    }
}

/// Changes one unknown after the other, so that its own equation holds.
fn gauss_seidel(
    matrix: &Matrix,
    reciprocals: &[f64],
    LevelState { rhs, x }: &mut LevelState,
    is_forward: bool,
) {
    let ((offsets, columns, values), len, x) = (matrix.csr_data(), rhs.len(), x.as_mut_slice());
    for i in (0..len).map(|k| if is_forward { k } else { len - 1 - k }) {
        let entries = offsets[i]..offsets[i + 1];
        let product: f64 =
            columns[entries.clone()].iter().zip(&values[entries]).map(|(&j, a)| a * x[j]).sum();
        x[i] += (rhs[i] - product) * reciprocals[i];
    }
}

impl Operator for Multigrid {
    fn size(&self) -> usize {
        self.levels[self.finest()].len()
    }

    fn apply(&self, residual: &Vector) -> Result<Vector> {
        Ok(self.states_after(self.steps.len(), residual)?.swap_remove(self.finest()).x)
    }
}
