//! The exact factors of the discrete iterations, for a constant a and no reaction.
//!
//! The stiffness matrix is then the five-point stencil. An error sin(kπy) on an interface stays that sine, and on a
//! strip of l cells it is sinh μi / sinh μl at i cells from the far wall, with cosh μ = 2 − cos kπh.

use std::f64::consts::PI;

use super::{Cut, Exchange, Square};

#[derive(Debug, Clone, Copy)]
pub struct Fourier {
    pub cells: usize,
    pub cut: Cut,
    pub a: f64,
}

impl Fourier {
    /// The Fourier analysis, or `None` if sines are not the iteration's eigenvectors.
    pub fn of(square: &Square, cut: Cut) -> Option<Self> {
        let [[least, a], [_, reaction]] = [0, 1].map(|which| square.model.range(which));
        (least == a && reaction == 0.0).then_some(Self { cells: square.grid.0, cut, a })
    }

    /// The wave with `k` half periods.
    fn wave(&self, k: usize) -> Wave {
        let (n, Cut { at: c, overlap: m }) = (self.cells, self.cut);
        let cosine = (k as f64 * PI / n as f64).cos();
        let mu = (2.0 - cosine).acosh();
        // sinh μi / sinh μl, without overflow.
        let decay = |i: usize, l: usize| {
            let [i, l] = [i, l].map(|cells| mu * cells as f64);
            (i - l).exp() * (-2.0 * i).exp_m1() / (-2.0 * l).exp_m1()
        };
        // The flux that a unit value drives into a strip of l cells.
        let stiffness = |l: usize| self.a * mu.sinh() / (mu * l as f64).tanh();
        Wave {
            round_trip: decay(c - m, c + m) * decay(n - c - m, n - c + m),
            stiffnesses: [c, n - c].map(|width| [width - m, width, width + m].map(stiffness)),
            mass: (2.0 + cosine) / (3 * n) as f64,
        }
    }

    /// The factor by which one iteration multiplies the wave `k`. See [`Wave::factor`].
    pub fn factor(&self, exchange: Exchange, k: usize) -> f64 {
        self.wave(k).factor(exchange)
    }

    /// The spectral radius for any exchange. The waves are worked out once.
    pub fn radii(&self) -> impl Fn(Exchange) -> f64 + use<> {
        let waves = Vec::from_iter((1..self.cells).map(|k| self.wave(k)));
        move |exchange| waves.iter().map(|wave| wave.factor(exchange).abs()).fold(0.0, f64::max)
    }

    /// The factors of all the waves on the grid.
    pub fn factors(&self, exchange: Exchange) -> impl Iterator<Item = f64> {
        (1..self.cells).map(move |k| self.factor(exchange, k))
    }

    pub fn radius(&self, exchange: Exchange) -> f64 {
        self.radii()(exchange)
    }
}

/// What the subdomains do to one sine, whatever they exchange.
struct Wave {
    /// What is left of the wave after it has crossed the overlap both ways.
    round_trip: f64,
    /// The flux that the wave drives into each subdomain: narrowed by the overlap, as it is, and widened.
    stiffnesses: [[f64; 3]; 2],
    /// The wave's eigenvalue of the interface's mass matrix.
    mass: f64,
}

impl Wave {
    /// The factor by which one iteration multiplies the wave. Where an error needs two iterations to return to an
    /// interface, this is the square root of the size of their factor.
    fn factor(&self, exchange: Exchange) -> f64 {
        let &Self { round_trip, stiffnesses: [left, right], mass } = self;
        let t = left[1] / right[1];
        match exchange {
            Exchange::Alternating => round_trip,
            Exchange::Parallel => round_trip.sqrt(),
            Exchange::Robin(p) => {
                let reflection =
                    |[narrowed, _, widened]: [f64; 3]| (p * mass - narrowed) / (p * mass + widened);
                (reflection(left) * reflection(right) * round_trip).abs().sqrt()
            }
            Exchange::DirichletNeumann(theta) => 1.0 - theta * (1.0 + t),
            Exchange::NeumannNeumann(theta) => 1.0 - theta * (2.0 + t + 1.0 / t),
        }
    }
}
