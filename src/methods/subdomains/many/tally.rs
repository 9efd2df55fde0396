//! The cost of the methods on many subdomains. Each subdomain counts with a factorisation of its own.

use super::{Coarse, ManySubdomains, Modes, Overlapping, Scheme, Substructures};
use crate::Result;
use crate::iteration::{Effort, Krylov, Tally};
use crate::linalg::{KnownWork, Work, from_entries, galerkin_matrix, galerkin_work, submatrix};

/// The parts of BDDC and FETI-DP, each with one application.
struct TornTally {
    /// Ã⁻¹: the Neumann solves and the coarse solve.
    inverse: Tally,
    /// The Dirichlet solves.
    interiors: Tally,
    /// The number of entries of Ã.
    entries: f64,
}

impl ManySubdomains {
    pub fn tally(&self, iterations: usize) -> Result<Tally> {
        let (model, matrix) = (&self.model, self.model.tally());
        let preconditioner = match &self.scheme {
            Scheme::Additive(parts) => {
                Tally::of_subdomains(&[self.locals()?]) + self.coarse(&parts.coarse)?
            }
            Scheme::Restricted(parts, _) => {
                let shares = (0..parts.locals.len()).map(|number| self.decomposition.shares(number));
                let weights = shares.map(|shares| shares.iter().filter(|&&share| share != 0.0).count());
                let weights = weights.sum::<usize>() as f64;
                self.sweep(parts, &[self.locals()?])? + Tally::of(0.0, weights, weights)
            }
            Scheme::Multiplicative(parts, _) => {
                let colours = self.decomposition.colours(model);
                let mut groups = vec![Vec::new(); colours.iter().max().map_or(0, |last| last + 1)];
                self.locals()?
                    .into_iter()
                    .zip(colours)
                    .for_each(|(local, colour)| groups[colour].push(local));
                groups.retain(|group| !group.is_empty());
                self.sweep(parts, &groups)?
            }
            Scheme::Bddc(parts) => {
                let (TornTally { inverse, interiors, .. }, mean) =
                    (self.torn(parts)?, parts.mean.nnz() as f64);
                let step = matrix.repeated(3.0)
                    + interiors.repeated(2.0)
                    + inverse
                    + Tally::of(0.0, 2.0 * mean, mean);
                // The start is the solution inside the subdomains, with its residual.
                return Ok(Krylov::Cg.tally(model.len(), iterations, step) + interiors.solve + matrix.solve);
            }
            Scheme::FetiDp(parts) => {
                let (TornTally { inverse, interiors, entries }, jump) =
                    (self.torn(parts)?, parts.jump.nnz() as f64);
                let step =
                    inverse + interiors + Tally::of(0.0, 2.0 * entries + 4.0 * jump, entries + 2.0 * jump);
                // One torn solution gives the first jump, and another the result. Those two are stored beside the load.
                let ends = (inverse.solve + Effort::of(parts.mean.nnz() as f64 + jump)) * 2.0;
                let vectors = Tally::of(0.0, 0.0, 3.0 * parts.mean.ncols() as f64);
                return Ok(Krylov::Cg.tally(parts.jump.nrows(), iterations, step) + ends + vectors);
            }
        };
        Ok(self.scheme.krylov().unwrap_or(Krylov::Cg).tally(model.len(), iterations, matrix + preconditioner))
    }

    /// Aᵢ⁻¹ for each subdomain.
    fn locals(&self) -> Result<Vec<Tally>> {
        let mut known = KnownWork::default();
        let local = |unknowns: Vec<usize>| Ok(Tally::factored(known.of(&self.model.dirichlet(&unknowns))?));
        self.decomposition.unknowns(&self.model).map(local).collect()
    }

    /// Z (ZᵀAZ)⁻¹ Zᵀ.
    fn coarse(&self, coarse: &Coarse) -> Result<Tally> {
        let (model, search) = (&self.model, Modes::work(&coarse.modes, &self.model, &self.decomposition)?);
        if coarse.len() == 0 {
            return Ok(Tally::of(search, 0.0, 0.0));
        }
        let basis = coarse.matrix(model.len());
        let (entries, solver) = (basis.nnz() as f64, Work::of(&galerkin_matrix(model.stiffness(), &basis))?);
        let transfers = Tally::of(search + galerkin_work(model.stiffness(), &basis), 2.0 * entries, entries);
        Ok(transfers + Tally::factored(solver).on_one_processor())
    }

    /// The coarse correction and then each group of subdomains, with a new residual between any two of them.
    fn sweep(&self, parts: &Overlapping, groups: &[Vec<Tally>]) -> Result<Tally> {
        let residuals = groups.len() as f64 - f64::from(parts.coarse.subspace.is_none());
        Ok(self.coarse(&parts.coarse)? + Tally::of_subdomains(groups) + self.model.tally().solve * residuals)
    }

    fn torn(&self, parts: &Substructures) -> Result<TornTally> {
        let (model, decomposition, mut known) = (&self.model, &self.decomposition, KnownWork::default());
        let (mut neumann, mut dirichlet, mut couplings, mut entries) =
            (Vec::new(), Vec::new(), Vec::new(), 0.0);
        for region in decomposition.subdomains.iter().map(|subdomain| &subdomain.own) {
            let matrix = model.neumann(region);
            let nodes =
                Vec::from_iter(model.free_places(region).into_iter().map(|place| region.nodes[place]));
            let mut block = |holds: &dyn Fn(usize) -> bool| {
                let rows = Vec::from_iter((0..nodes.len()).filter(|&row| holds(nodes[row])));
                known.of(&submatrix(&matrix, &rows, &rows))
            };
            let held = block(&|node| parts.primal.binary_search(&node).is_err())?;
            dirichlet.push(Tally::factored(block(&|node| decomposition.multiplicities[node] == 1)?));

            // Each primal node has a function of Φ, which takes a Neumann solve and a product.
            let corners =
                Vec::from_iter(nodes.iter().filter_map(|node| parts.primal.binary_search(node).ok()));
            let basis = (corners.len() * (nodes.len() - corners.len())) as f64;
            let functions = corners.len() as f64 * (held.solve + matrix.nnz() as f64);
            neumann.push(Tally::factored(held) + Tally::of(functions, 2.0 * basis, basis));
            couplings.extend(corners.iter().flat_map(|&i| corners.iter().map(move |&j| (i, j, 1.0))));
            entries += matrix.nnz() as f64;
        }
        let coarse = Work::of(&from_entries(parts.primal.len(), parts.primal.len(), couplings))?;
        let inverse = Tally::of_subdomains(&[neumann]) + Tally::factored(coarse).on_one_processor();
        // A solve inside a subdomain needs no values from its neighbours.
        Ok(TornTally { inverse, interiors: dirichlet.into_iter().sum(), entries })
    }
}
