//! Numbers that belong to one kind of method, which a report has besides its rates and errors.

use serde::Serialize;

use crate::iteration::Spectrum;
use crate::methods::subdomains::CostReport;
use crate::plot::text::{decimal, rate};
use crate::problem::Tensor;
use crate::words::{grouped, say, text};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fact {
    /// γ̃², the squared cosine of the angle between the coarse and the fine space.
    GammaSquared(f64),
    /// The relaxation in use.
    Omega(f64),
    /// Uzawa's step in use.
    Rho(f64),
    /// The relaxation of the interface values in use.
    Theta(f64),
    /// The Robin parameter in use.
    Robin(f64),
    /// The dimension of the coarse space.
    CoarseUnknowns(usize),
    /// Two figures of one partition: how equal the subdomains are, and how long the cut between them is.
    Balance(PartitionReport),
    Cut(PartitionReport),
    /// Two figures of what one application of a preconditioner costs.
    Products(CostReport),
    LargestFactor(CostReport),
    /// The largest share of a rough wave that one sweep of the smoother leaves, by Fourier analysis.
    SmoothingFactor(f64),
    /// The number of different local problems that a basis needs.
    LocalProblems(usize),
    /// Whether the basis and the factored coarse matrix were kept from the run before.
    BasisReused(bool),
    /// The effective tensor as computed, a lower bound for the true one, and the true one.
    Tensor(Tensor),
    LowerTensor(Tensor),
    ExactTensor(Tensor),
    /// The permeability of the unit cell.
    Permeability(Tensor),
    /// The largest net flow out of a cell, over the largest flow through a side.
    Divergence(f64),
    /// The flow through Ω from one side to the other: the energy over the drop of u.
    Flow(f64),
    /// The flow of the fine solution, which a multiscale method approximates.
    FineFlow(f64),
    /// The cells to a wavelength, where the wave is slowest.
    CellsPerWavelength(f64),
    /// The power that the load puts into a wave, and the power that leaves through the absorbing sides.
    SuppliedPower(f64),
    AbsorbedPower(f64),
}

/// How well the mesh is cut into subdomains, before they are widened.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PartitionReport {
    /// The number of subdomains that are not empty.
    pub subdomains: usize,
    /// The triangles of the largest subdomain, over the mean number in a subdomain. It is 1 if all are equal.
    pub balance: f64,
    /// The number of edges between triangles of different subdomains.
    pub cut_edges: usize,
    /// The total length of those edges.
    pub cut_length: f64,
}

/// A figure of the run, with a name to find it by.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Fact"))]
pub struct WrittenFact {
    pub name: &'static str,
    pub label: &'static str,
    pub text: String,
}

impl Fact {
    /// Whether the fact belongs to the iteration, and not to the problem. A laboratory lists such facts first.
    fn is_parameter(&self) -> bool {
        matches!(
            self,
            Self::GammaSquared(_) | Self::Omega(_) | Self::Rho(_) | Self::Theta(_) | Self::Robin(_)
        )
    }

    fn written(&self) -> (&'static str, String) {
        let tensor = |a: Tensor| {
            let entry = |x: f64| decimal(if x.abs() < 1e-10 * a.m11 { 0.0 } else { x }, 4);
            rows(a).map(|row| row.map(entry).join(", ")).join("\n")
        };
        match *self {
            Self::GammaSquared(x) => ("gamma", rate(x)),
            Self::Omega(x) => ("omega", decimal(x, 4)),
            Self::Rho(x) => ("rho", decimal(x, 4)),
            Self::Theta(x) => ("theta", decimal(x, 4)),
            Self::Robin(x) => ("robin", decimal(x, 4)),
            Self::CoarseUnknowns(count) => ("coarse-unknowns", count.to_string()),
            Self::Balance(partition) => ("balance", format!("{:.2}", partition.balance)),
            Self::Cut(PartitionReport { cut_edges, cut_length, .. }) => (
                "cut",
                say!("fact.cut.value", length = decimal(cut_length, 3), edges = grouped(cut_edges as f64)),
            ),
            Self::Products(cost) => ("products", decimal(cost.products, 3)),
            Self::LargestFactor(cost) => ("largest-factor", grouped(cost.largest_factor as f64)),
            Self::SmoothingFactor(x) => ("smoothing-factor", decimal(x, 3)),
            Self::LocalProblems(count) => ("local-problems", count.to_string()),
            Self::BasisReused(is_reused) => {
                ("basis", text(if is_reused { "fact.basis.reused" } else { "fact.basis.built" }).into())
            }
            Self::Tensor(a) => ("tensor", tensor(a)),
            Self::LowerTensor(a) => ("tensor-lower", tensor(a)),
            Self::ExactTensor(a) => ("tensor-exact", tensor(a)),
            Self::Permeability(a) => ("permeability", tensor(a)),
            Self::Divergence(x) => ("divergence", decimal(x, 2)),
            Self::Flow(x) => ("flow", decimal(x, 4)),
            Self::FineFlow(x) => ("fine-flow", decimal(x, 4)),
            Self::CellsPerWavelength(x) => ("cells-per-wavelength", decimal(x, 3)),
            Self::SuppliedPower(x) => ("supplied-power", decimal(x, 4)),
            Self::AbsorbedPower(x) => ("absorbed-power", decimal(x, 4)),
        }
    }
}

pub fn rows(tensor: Tensor) -> [[f64; 2]; 2] {
    tensor.transpose().into()
}

/// The spectrum and the facts, as the page lists them.
pub fn written(spectrum: &Spectrum, facts: &[Fact]) -> Vec<WrittenFact> {
    let radius = spectrum.radius.filter(|&radius| !facts.contains(&Fact::GammaSquared(radius)));
    let (parameters, others) = facts.split_at(facts.partition_point(Fact::is_parameter));
    let all = (radius.map(|x| ("radius", rate(x))).into_iter())
        .chain(parameters.iter().map(Fact::written))
        .chain(spectrum.condition.map(|x| ("condition", decimal(x, 3))))
        .chain(others.iter().map(Fact::written));
    all.map(|(name, value)| WrittenFact { name, label: text(&format!("fact.{name}")), text: value }).collect()
}

/// The facts that judge a partition, with labels that are short enough for one line.
pub fn of_partition(facts: &[Fact]) -> Vec<WrittenFact> {
    let judging = facts.iter().filter(|fact| matches!(fact, Fact::Balance(_) | Fact::Cut(_)));
    let labelled =
        |(name, value)| WrittenFact { name, label: text(&format!("fact.{name}.short")), text: value };
    judging.map(Fact::written).map(labelled).collect()
}
