//! The given matrices and the recipes by dense algebra, from the definitions and without the workbench's evaluator.

use nalgebra::DMatrix;

use crate::linalg::{Matrix, Operator};
use crate::methods::subdomains::many::Coarse;
use crate::methods::typed::TypedMethod;

pub type Dense = DMatrix<f64>;

pub fn dense(matrix: &Matrix) -> Dense {
    nalgebra_sparse::convert::serial::convert_csr_dense(matrix)
}

/// An operator's matrix, from its images of the unit vectors.
pub fn matrix_of(operator: &dyn Operator) -> Dense {
    operator.apply_many(Dense::identity(operator.size(), operator.size())).unwrap()
}

pub fn inv(matrix: &Dense) -> Dense {
    matrix.clone().try_inverse().unwrap()
}

pub fn diag(matrix: &Dense) -> Dense {
    Dense::from_diagonal(&matrix.diagonal())
}

/// I − M A is the product of the stages' I − X A.
pub fn sweep(matrix: &Dense, stages: &[Dense]) -> Dense {
    let identity = Dense::identity(matrix.nrows(), matrix.nrows());
    let left = stages.iter().fold(identity.clone(), |left, stage| (&identity - stage * matrix) * left);
    (identity - left) * inv(matrix)
}

pub struct Subdomain {
    pub r: Dense,
    pub d: Dense,
    pub rc: Dense,
    pub dc: Dense,
    /// N + 5 G.
    pub robin: Dense,
}

pub struct Given {
    pub a: Dense,
    pub z: Dense,
    pub subdomains: Vec<Subdomain>,
    /// The prolongation to each level from 1 on.
    pub p: Vec<Dense>,
}

impl Given {
    pub fn of(own: &TypedMethod) -> Self {
        let (model, ingredients) = (&own.model, &own.preconditioner.ingredients);
        let (mesh, decomposition, n) = (&model.mesh.mesh, ingredients.decomposition(), model.len());
        let picking = |nodes: &[usize]| {
            Dense::from_fn(nodes.len(), n, |i, j| f64::from(model.unknown(nodes[i]) == Some(j)))
        };
        let subdomain =
            |number: usize| {
                let part = &decomposition.subdomains[number];
                let closed = Vec::from_iter(
                    part.widened.nodes.iter().copied().filter(|&node| model.unknown(node).is_some()),
                );
                let inner = Vec::from_iter(part.inner.iter().map(|&place| part.widened.nodes[place]));
                let share = |node: &usize| {
                    f64::from(part.own.nodes.contains(node)) / decomposition.multiplicities[*node] as f64
                };
                let weights =
                    |nodes: &[usize]| Dense::from_diagonal(&Vec::from_iter(nodes.iter().map(share)).into());
                let mut cut = Dense::zeros(n, n);
                let holders = |a: usize, b: usize| {
                    (0..mesh.triangles.len())
                        .filter(move |&t| [a, b].iter().all(|node| mesh.triangles[t].contains(node)))
                };
                for (a, b) in part.widened.triangles.iter().flat_map(|&t| {
                    (0..3).map(move |k| (mesh.triangles[t][k], mesh.triangles[t][(k + 1) % 3]))
                }) {
                    if holders(a, b).any(|t| !part.widened.triangles.contains(&t)) {
                        let (ends, length) = (picking(&[a, b]), (mesh.nodes[a] - mesh.nodes[b]).norm());
                        cut += ends.transpose()
                            * Dense::from_row_slice(2, 2, &[2.0, 1.0, 1.0, 2.0])
                            * ends
                            * (length / 6.0);
                    }
                }
                let (r, rc) = (picking(&inner), picking(&closed));
                let robin = dense(&model.neumann(&part.widened)) + &rc * cut * rc.transpose() * 5.0;
                let d = if decomposition.overlap == 0 { &r * r.transpose() } else { weights(&inner) };
                Subdomain { r, d, rc, dc: weights(&closed), robin }
            };
        let coarse = Coarse::new(model, decomposition, ingredients.choices.coarse).unwrap();
        let column = |k| {
            coarse
                .subspace
                .as_ref()
                .unwrap()
                .prolong(&crate::linalg::Vector::from_fn(coarse.len(), |i, _| f64::from(i == k)))
        };
        let z = Dense::from_fn(n, coarse.len(), {
            let columns = Vec::from_iter((0..coarse.len()).map(column));
            move |i, j| columns[j][i]
        });
        let p =
            ingredients.grids().levels(model)[1..].iter().map(|level| dense(&level.prolongation())).collect();
        Self {
            a: dense(model.stiffness()),
            z,
            subdomains: (0..decomposition.subdomains.len()).map(subdomain).collect(),
            p,
        }
    }

    fn k(&self, level: usize) -> Dense {
        self.p[level..].iter().rev().fold(self.a.clone(), |k, p| p.transpose() * k * p)
    }

    fn cycle(&self, level: usize, coarsest: usize, visits: usize) -> Dense {
        if level == coarsest {
            return inv(&self.k(level));
        }
        let (k, p) = (self.k(level), &self.p[level - 1]);
        let below = sweep(&self.k(level - 1), &vec![self.cycle(level - 1, coarsest, visits); visits]);
        sweep(&k, &[inv(&diag(&k)) * 0.8, p * below * p.transpose(), inv(&diag(&k)) * 0.8])
    }

    pub fn recipe(&self, name: &str) -> Dense {
        let Self { a, z, subdomains, p } = self;
        let identity = Dense::identity(a.nrows(), a.nrows());
        let sum = |term: &dyn Fn(&Subdomain) -> Dense| {
            subdomains.iter().map(term).reduce(|sum, term| sum + term).unwrap()
        };
        let solve = |s: &Subdomain| inv(&(&s.r * a * s.r.transpose())) * &s.r;
        let additive = || sum(&|s| s.r.transpose() * solve(s));
        let q = || z * inv(&(z.transpose() * a * z)) * z.transpose();
        match name {
            "jacobi" => inv(&diag(a)),
            "gauss-seidel" => inv(&a.lower_triangle()),
            // The closed form of the textbooks.
            "ssor" => {
                let lower = diag(a) + (a.lower_triangle() - diag(a)) * 1.8;
                inv(&(&lower * inv(&diag(a)) * lower.transpose())) * (1.8 * (2.0 - 1.8))
            }
            "additive" | "block-jacobi" => additive(),
            "restricted" => sum(&|s| s.r.transpose() * &s.d * solve(s)),
            "multiplicative" => {
                sweep(a, &Vec::from_iter(subdomains.iter().map(|s| s.r.transpose() * solve(s))))
            }
            "optimised" => sum(&|s| s.rc.transpose() * &s.dc * inv(&s.robin) * &s.rc),
            "optimised-symmetric" => sum(&|s| s.rc.transpose() * &s.dc * inv(&s.robin) * &s.dc * &s.rc),
            "two-level" => q() + additive(),
            "deflated" => sweep(a, &[q(), additive()]),
            "balanced" => q() + (&identity - q() * a) * additive() * (&identity - a * q()),
            "two-grid" => self.cycle(p.len(), p.len() - 1, 1),
            "v-cycle" => self.cycle(p.len(), 0, 1),
            "w-cycle" => self.cycle(p.len(), 0, 2),
            "bpx" => (1..=p.len())
                .fold(inv(&self.k(0)), |b, l| inv(&diag(&self.k(l))) + &p[l - 1] * b * p[l - 1].transpose()),
            _ => panic!("The recipe {name} has no dense form."),
        }
    }
}
