//! Makes the matrices and the factorisations that a plan needs, node by node.

use std::rc::Rc;

use super::fault::error_at;
use super::graph::{Graph, Id, Needs, Node, Operation, Order, Space};
use super::ingredients::Ingredients;
use super::language::program::Program;
use super::linear_map::{Action, LinearMap, Maps};
use super::receipt::Receipt;
use super::sparse::Sparse;
use crate::Result;
use crate::linalg::{Inverse, Matrix, Operator, Singular, SolverKind, Vector, from_entries};
use crate::methods::subdomains::many::{LocalData, Shared};
use crate::problem::ParseError;
use crate::words::say;

pub struct Builder<'a> {
    program: &'a Program,
    pub graph: &'a Graph,
    ingredients: &'a Ingredients,
    solver: SolverKind,
    /// For each node: nothing if it is not needed, one item, or if it varies an item for each subdomain.
    entries: Vec<Vec<Sparse>>,
    maps: Vec<Maps>,
    inverses: Shared<Inverse>,
    /// The inverse on each subdomain for the node that is being built, if all could be factored together.
    local_inverses: Option<Vec<Rc<Inverse>>>,
    /// The unknowns of the largest matrix that has been factored.
    pub largest_factor: usize,
    pub(super) receipt: Receipt,
}

/// A node's item for a subdomain.
fn of<T>(items: &[T], subdomain: usize) -> &T {
    &items[subdomain.min(items.len() - 1)]
}

impl<'a> Builder<'a> {
    /// Builds what each node `needs`.
    pub fn build(
        program: &'a Program,
        graph: &'a Graph,
        needs: &[Needs],
        ingredients: &'a Ingredients,
        solver: SolverKind,
    ) -> Result<Self> {
        let (entries, maps) = (vec![Vec::new(); needs.len()], vec![Vec::new(); needs.len()]);
        let mut builder = Self {
            program,
            graph,
            ingredients,
            solver,
            entries,
            maps,
            inverses: Shared::default(),
            local_inverses: None,
            largest_factor: 0,
            receipt: Receipt::default(),
        };
        for (id, (node, needs)) in graph.nodes.iter().zip(needs).enumerate() {
            builder.local_inverses = if needs.action { builder.factor_together(node) } else { None };
            for subdomain in 0..if node.varies { ingredients.choices.extent.subdomains } else { 1 } {
                if needs.entries && node.is_sparse {
                    let matrix = builder.form(node, subdomain)?;
                    builder.entries[id].push(matrix);
                }
                if needs.action {
                    let map = builder.make_map(id, subdomain)?;
                    builder.maps[id].push(Rc::new(map));
                }
                if needs.entries && !node.is_sparse {
                    let matrix = builder.form_by_columns(id, subdomain)?;
                    builder.entries[id].push(matrix);
                }
            }
        }
        Ok(builder)
    }

    pub fn entries(&self, id: Id, subdomain: usize) -> &Sparse {
        of(&self.entries[id], subdomain)
    }

    pub fn map(&self, id: Id, subdomain: usize) -> Rc<LinearMap> {
        of(&self.maps[id], subdomain).clone()
    }

    /// The terms of a sum over the subdomains.
    pub fn maps(&self, id: Id) -> &Maps {
        &self.maps[id]
    }

    fn sizes(&self, node: &Node, subdomain: usize) -> Result<[usize; 2]> {
        Ok([
            self.ingredients.size(node.shape[0], subdomain)?,
            self.ingredients.size(node.shape[1], subdomain)?,
        ])
    }

    fn form(&mut self, node: &Node, subdomain: usize) -> Result<Sparse> {
        let (entries, sizes) = (|id: Id| self.entries(id, subdomain), self.sizes(node, subdomain)?);
        Ok(match node.operation {
            Operation::Given { given, member, is_transposed } => {
                self.receipt.note_given(given, member.unwrap_or(subdomain));
                let matrix = self.ingredients.matrix(given, member.unwrap_or(subdomain))?;
                if is_transposed { matrix.transposed() } else { matrix }
            }
            Operation::Product(scale, ref factors) => {
                let mut work = 0.0;
                let product = factors
                    .iter()
                    .map(|&id| entries(id).clone())
                    .reduce(|left, right| left.times(&right, &mut work));
                self.receipt.products += work;
                product.unwrap_or_else(|| Matrix::identity(sizes[0]).into()).scaled(scale).into()
            }
            Operation::Sum(ref terms) => Sparse::sum(sizes, terms.iter().map(|&id| entries(id))),
            Operation::OverSubdomains(term) => Sparse::sum(sizes, &self.entries[term]),
            Operation::Part(matrix, [least, most]) => {
                entries(matrix).filtered(1.0, &|i, j| (least..=most).contains(&(j as i64 - i as i64))).into()
            }
            // Only the inverse of a diagonal matrix is sparse.
            Operation::Inverse(matrix) => {
                let reciprocals =
                    self.inverse(node, matrix, subdomain)?.apply(&Vector::repeat(sizes[0], 1.0))?;
                from_entries(sizes[0], sizes[1], reciprocals.iter().enumerate().map(|(i, &x)| (i, i, x)))
                    .into()
            }
            Operation::Sweep(..) => unreachable!("a sweep is not sparse"),
        })
    }

    /// A dense matrix, from its images of the unit vectors. The cost estimate has made sure that it is small.
    fn form_by_columns(&mut self, id: Id, subdomain: usize) -> Result<Sparse> {
        let ([rows, columns], mut entries) = (self.sizes(&self.graph.nodes[id], subdomain)?, Vec::new());
        self.receipt.dense.push((self.map(id, subdomain), columns));
        for column in 0..columns {
            let image =
                self.map(id, subdomain).apply(&Vector::from_fn(columns, |j, _| f64::from(j == column)))?;
            entries.extend(image.iter().enumerate().map(|(row, &x)| (row, column, x)));
        }
        Ok(from_entries(rows, columns, entries).into())
    }

    fn make_map(&mut self, id: Id, subdomain: usize) -> Result<LinearMap> {
        let node = &self.graph.nodes[id];
        if self.graph.is_applied_as_matrix(id) {
            let matrix = self.entries(id, subdomain).clone();
            self.receipt.note_applied(&matrix);
            return Ok(LinearMap { rows: matrix.len(), action: Action::Matrix(matrix) });
        }
        let (rows, map) =
            (self.ingredients.size(node.shape[0], subdomain)?, |&id: &Id| self.map(id, subdomain));
        let action = match &node.operation {
            Operation::Product(scale, factors) => Action::Product(*scale, factors.iter().map(map).collect()),
            Operation::Sum(terms) => return Ok(LinearMap::sum(rows, terms.iter().map(map))),
            Operation::OverSubdomains(term) => return Ok(LinearMap::sum(rows, self.maps[*term].clone())),
            Operation::Inverse(matrix) => Action::Solve(self.inverse(node, *matrix, subdomain)?),
            Operation::Sweep(matrix, stages) => {
                let turns = stages.iter().flat_map(|&(stage, order)| self.turns(stage, order, subdomain));
                Action::Sweep(map(matrix), turns.map(|(_, turn)| turn).collect())
            }
            Operation::Given { .. } | Operation::Part(..) => unreachable!("these are applied as matrices"),
        };
        Ok(LinearMap { rows, action })
    }

    /// The corrections that one stage of a sweep stands for, each with the number of its subdomain or its colour.
    pub fn turns(&self, stage: Id, order: Order, subdomain: usize) -> Vec<(usize, Rc<LinearMap>)> {
        let maps = &self.maps[stage];
        let (mut turns, is_reversed) = match order {
            Order::Once => (vec![(0, self.map(stage, subdomain))], false),
            Order::InTurn { is_reversed } => (maps.iter().cloned().enumerate().collect(), is_reversed),
            Order::ByColours { is_reversed } => {
                let colours = self.ingredients.decomposition().colours(&self.ingredients.model);
                let mut groups = vec![Vec::new(); colours.iter().max().map_or(0, |last| last + 1)];
                maps.iter().zip(colours).for_each(|(map, colour)| groups[colour].push(map.clone()));
                let sums = groups.into_iter().filter(|group| !group.is_empty());
                (
                    sums.map(|group| Rc::new(LinearMap::sum(group[0].rows, group))).enumerate().collect(),
                    is_reversed,
                )
            }
        };
        if is_reversed {
            turns.reverse();
        }
        turns
    }

    /// For the inverse of a definite matrix on each subdomain: all these inverses, which are quicker to factor together.
    fn factor_together(&mut self, node: &Node) -> Option<Vec<Rc<Inverse>>> {
        let Operation::Inverse(matrix) = node.operation else { return None };
        let matrices = (node.varies && node.shape[0].is_local()).then_some(&self.entries[matrix])?;
        let problems = matrices.iter().map(|entries| entries.scaled(1.0).into());
        let factor = |new: &[Rc<LocalData>]| {
            Inverse::of_all_definite(&Vec::from_iter(new.iter().map(|data| &data.matrix)), self.solver)
                .ok_or(())
        };
        self.inverses.get_all(problems, factor).ok()
    }

    fn inverse(&mut self, node: &Node, matrix: Id, subdomain: usize) -> Result<Rc<Inverse>> {
        let inverse = match &self.local_inverses {
            Some(inverses) => of(inverses, subdomain).clone(),
            None => self.factor_alone(node, matrix, subdomain)?,
        };
        self.largest_factor = self.largest_factor.max(if inverse.is_factored() { inverse.size() } else { 0 });
        self.receipt.inverses.push(inverse.clone());
        Ok(inverse)
    }

    /// Equal matrices, as most subdomains have for a constant coefficient, share one factorisation.
    fn factor_alone(&mut self, node: &Node, matrix: Id, subdomain: usize) -> Result<Rc<Inverse>> {
        let (entries, solver) = (self.entries(matrix, subdomain).scaled(1.0), self.solver);
        let refusal = |cause| error_at(ParseError { cause, place: node.place.clone() });
        if entries.values().iter().any(|x| !x.is_finite()) {
            return Err(refusal(say!("fault.program.no-value")));
        }
        let is_coarse = node.shape[0] == Space::Coarse;
        let inverse =
            self.inverses.get(entries.into(), |data| Inverse::new(data.matrix.clone(), solver, is_coarse));
        inverse.map_err(|why| refusal(self.why_singular(node, subdomain, why)))
    }

    fn why_singular(&self, node: &Node, subdomain: usize, why: Singular) -> String {
        let inverse = self.program.excerpt(&node.place);
        let owner = match node.shape[0] {
            Space::Inner(Some(number)) | Space::Closed(Some(number)) => Some(number),
            _ => node.varies.then_some(subdomain),
        };
        let reason = say!(match why {
            Singular::ConstantKernel if node.shape[0].is_local() => "singular.floats",
            Singular::ConstantKernel => "singular.constants",
            Singular::ZeroPivot => "singular.zero",
            Singular::Otherwise => "singular.otherwise",
        });
        match owner {
            Some(number) => say!("singular.on-subdomain", inverse, number = number + 1, reason),
            None => say!("singular.whole", inverse, reason),
        }
    }
}
