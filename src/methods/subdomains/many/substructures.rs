//! BDDC and FETI-DP, on boxes that do not overlap.
//!
//! Both work in the torn space, in which each box has its own copy of the nodes on its sides and only the cross points are
//! shared. Its matrix Ã is inverted by Neumann solves with the cross points held, and one coarse solve:
//!
//! ```text
//! Ã⁻¹ = Φ (ΦᵀÃΦ)⁻¹ Φᵀ + Σ Rᵢᵀ Nᵢ⁻¹ Rᵢ
//! ```
//!
//! Φ holds the functions of least energy that are 1 at one cross point and 0 at the others.

use std::rc::Rc;

use super::Boxes;
use super::shared::Shared;
use crate::iteration::{Additive, Multiplicative, Subspace};
use crate::linalg::{
    FnOperator, Matrix, Operator, Result, Selection, Solver, SolverKind, Vector, apply, apply_transpose,
    from_entries, gather, scatter, submatrix,
};
use crate::methods::subdomains::{Model, Piece};

type Entries = Vec<(usize, usize, f64)>;

pub struct Substructures {
    boxes: Boxes,
    /// For each box, where its free nodes are in the torn space. The cross points come first there.
    copies: Vec<Vec<usize>>,
    /// Ã.
    matrix: Rc<Matrix>,
    /// The Neumann solves, in the torn space.
    pub locals: Vec<Subspace>,
    pub coarse: Subspace,
    /// The solves inside the boxes, with their sides held: for continuous functions, and in the torn space.
    interiors: [Rc<Additive>; 2],
    /// E, which takes the mean of a node's copies.
    pub mean: Matrix,
    /// B, which takes the difference of a node's two copies.
    pub jump: Matrix,
}

impl Substructures {
    pub fn new(model: &Model, boxes: Boxes, kind: SolverKind) -> Result<Self> {
        let (copies, len) = number_copies(model, &boxes);
        let (points, mut shared) = (boxes.cross_points().len(), Shared::default());
        let [mut matrix, mut basis, mut coarse]: [Entries; 3] = Default::default();
        let (mut locals, mut whole, mut torn) = (Vec::new(), Vec::new(), Vec::new());
        basis.extend((0..points).map(|point| (point, point, 1.0)));
        for (block, copies) in boxes.all().cells().map(|index| boxes.own(index)).zip(&copies) {
            let neumann = model.neumann(block);
            matrix.extend(neumann.triplet_iter().map(|(i, j, &x)| (copies[i], copies[j], x)));
            let (corners, rest): (Vec<usize>, Vec<usize>) =
                (0..copies.len()).partition(|&i| copies[i] < points);
            let solver = shared.solver(submatrix(&neumann, &rest, &rest), kind)?;
            for &corner in &corners {
                let unit = scatter(&Vector::repeat(1, 1.0), &[corner], copies.len());
                let phi = &unit
                    - scatter(&solver.solve(gather(&apply(&neumann, &unit), &rest))?, &rest, unit.len());
                let forces = apply(&neumann, &phi);
                basis.extend(rest.iter().map(|&i| (copies[i], copies[corner], phi[i])));
                coarse.extend(corners.iter().map(|&i| (copies[i], copies[corner], forces[i])));
            }
            let select =
                |places: &[usize]| Selection::of(&Vec::from_iter(places.iter().map(|&i| copies[i])), len);
            locals.push(Subspace::new(select(&rest), solver));
            let inner = model.free(block).indices_of(block.inner_nodes());
            let solver = shared.solver(submatrix(&neumann, &inner, &inner), kind)?;
            whole.push(Subspace::new(model.select(block.inner_nodes()), solver.clone()));
            torn.push(Subspace::new(select(&inner), solver));
        }
        let coarse = Solver::new(from_entries(points, points, coarse), SolverKind::Cholesky)?;
        let [mean, jump] = mean_and_jump(model, &boxes, &copies, len);
        Ok(Self {
            matrix: Rc::new(from_entries(len, len, matrix)),
            coarse: Subspace::new(from_entries(len, points, basis), Rc::new(coarse)),
            interiors: [whole, torn].map(|subspaces| Rc::new(Additive::of(subspaces))),
            boxes,
            copies,
            locals,
            mean,
            jump,
        })
    }

    /// Ã⁻¹.
    pub fn inverse(&self) -> Rc<Additive> {
        Rc::new(Additive::of(self.locals.iter().chain([&self.coarse]).cloned()))
    }

    /// The solution inside each box, with zero on its sides.
    pub fn inside(&self, load: &Vector) -> Result<Vector> {
        self.interiors[0].apply(load)
    }

    /// BDDC's preconditioner: E Ã⁻¹ Eᵀ, between two solves inside the boxes.
    pub fn bddc(&self, model: &Model) -> Multiplicative {
        Multiplicative::of(model.stiffness.clone(), [self.interiors[0].clone()])
            .then(Subspace::new(self.mean.clone(), self.inverse()))
            .then(self.interiors[0].clone())
    }

    /// FETI-DP's operator B Ã⁻¹ Bᵀ: the jumps that forces λ on the sides open.
    pub fn flexibility(&self) -> Subspace {
        Subspace::new(self.jump.clone(), self.inverse())
    }

    /// FETI-DP's preconditioner ¼ B S Bᵀ, where the Schur complement S gives the forces that hold the sides displaced.
    pub fn dirichlet_preconditioner(&self) -> Subspace {
        let (matrix, inside) = (self.matrix.clone(), self.interiors[1].clone());
        let schur =
            FnOperator::new(matrix.size(), move |w| matrix.apply(&(w - inside.apply(&matrix.apply(w)?)?)));
        Subspace::new(self.jump.clone(), Rc::new(schur)).relaxed(0.25)
    }

    /// The torn solution Ã⁻¹ (Eᵀ b − Bᵀ λ).
    pub fn torn_solution(&self, load: &Vector, lambda: &Vector) -> Result<Vector> {
        self.inverse().apply(&(apply_transpose(&self.mean, load) - apply_transpose(&self.jump, lambda)))
    }

    /// A torn function on each box, with zero on ∂Ω.
    pub fn pieces(&self, model: &Model, torn: &Vector) -> Vec<Piece> {
        let piece = |(index, copies): ([usize; 2], &Vec<usize>)| {
            let block = self.boxes.own(index);
            Piece::spread(model.grid, block, model.free(block), gather(torn, copies).as_slice())
        };
        self.boxes.all().cells().zip(&self.copies).map(piece).collect()
    }
}

/// Numbers each box's free nodes in the torn space, and returns that space's dimension too.
fn number_copies(model: &Model, boxes: &Boxes) -> (Vec<Vec<usize>>, usize) {
    let mut len = boxes.cross_points().len();
    let mut number = |node: [usize; 2]| {
        let point = [0, 1].map(|axis| node[axis] / boxes.size()[axis]);
        if boxes.corner(point) == node {
            return boxes.cross_points().index_of(point);
        }
        len += 1;
        len - 1
    };
    let copies = boxes
        .all()
        .cells()
        .map(|index| model.free(boxes.own(index)).cells().map(&mut number).collect())
        .collect();
    (copies, len)
}

fn mean_and_jump(model: &Model, boxes: &Boxes, copies: &[Vec<usize>], len: usize) -> [Matrix; 2] {
    let mut entries = Entries::new();
    for (index, copies) in boxes.all().cells().zip(copies) {
        let nodes = model.free(boxes.own(index)).cells();
        entries.extend(
            nodes.zip(copies).map(|(node, &copy)| (model.unknown(node), copy, boxes.share(index, node))),
        );
    }
    let mean = from_entries(model.len(), len, entries);
    let twins: Vec<[usize; 2]> =
        mean.row_iter().filter_map(|row| row.col_indices().try_into().ok()).collect();
    let differences = twins.iter().enumerate().flat_map(|(row, &[a, b])| [(row, a, 1.0), (row, b, -1.0)]);
    let jump = from_entries(twins.len(), len, differences);
    [mean, jump]
}
