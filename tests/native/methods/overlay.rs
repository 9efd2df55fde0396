//! Whichever fast path the assembler takes for two grids, it gives what plain quadrature over the pieces gives.

use nalgebra::DMatrix;

use super::grids;
use crate::fem::assembly::{Assembler, add_load};
use crate::fem::forms::diffusion_reaction;
use crate::fem::quadrature::DEGREE_8;
use crate::fem::{LagrangeElement, Space};
use crate::linalg::{Matrix, Vector};
use crate::mesh::Piece;
use crate::methods::patches::two_grid::Grids;

/// All data are polynomials, so that every rule is exact.
fn cases() -> impl Iterator<Item = (String, Grids)> {
    let layouts = [
        "patch=-0.5,0.5,-0.25,0.5",
        "patch=-0.43,0.5,-0.3,0.4&mesh=unstructured&angle=20",
        "patch=-0.5,0.53,-0.5,0.5;0,0.27,0,0.25",
        "patch=-0.4,0.4,-0.4,0.4&domain=l-shape",
    ];
    let problems = ["f=3", "f=1%2Bx&degree=2", "f=x*y&a=2%2Bx&reaction=1"];
    let query = |layout, problem| format!("method=patch&H=1/4&cells=4&{layout}&{problem}");
    let queries = layouts.into_iter().flat_map(move |layout| problems.map(|problem| query(layout, problem)));
    queries.map(|query| (query.clone(), grids(&query)))
}

/// The elements that hold a piece: the coarse one, and one in each patch.
fn elements(grids: &Grids, piece: &Piece) -> [Vec<LagrangeElement>; 2] {
    let fine = grids.partition.fine_triangles(piece).map(|t| grids.fine.element(t));
    [vec![grids.coarse.space.element(piece.coarse)], fine.collect()]
}

/// a(·, ·) between the coarse (0) or the fine (1) test and trial functions.
fn plain_matrix(grids: &Grids, [rows, columns]: [usize; 2]) -> Matrix {
    let lens = [grids.coarse.space.len(), grids.fine.len()];
    let mut assembler = Assembler::mixed(lens[rows], lens[columns]);
    for piece in grids.pieces() {
        let elements = elements(grids, &piece);
        for test in &elements[rows] {
            for trial in &elements[columns] {
                let form = |x| diffusion_reaction(grids.problem().coefficients(x));
                assembler.add(test, trial, DEGREE_8.on(&piece.shape), form);
            }
        }
    }
    assembler.finish()
}

#[test]
fn all_blocks_of_the_matrix_are_those_of_plain_quadrature() {
    for (query, grids) in cases() {
        let blocks = [
            ([0, 0], DMatrix::from(&*grids.on_domain.matrix.entries())),
            ([0, 1], DMatrix::from(&grids.coupling(|_| true))),
            ([1, 1], DMatrix::from(&*grids.fine_matrix().entries())),
        ];
        for (block, actual) in blocks {
            let expected = DMatrix::from(&plain_matrix(&grids, block));
            assert!((actual - &expected).amax() < 1e-11 * expected.amax(), "{query}: {block:?}");
        }
    }
}

#[test]
fn both_loads_are_those_of_plain_quadrature() {
    for (query, grids) in cases() {
        let mut expected = [grids.coarse.space.len(), grids.fine.len()].map(Vector::zeros);
        for piece in grids.pieces() {
            for (load, elements) in expected.iter_mut().zip(elements(&grids, &piece)) {
                for element in &elements {
                    add_load(load, element, DEGREE_8.on(&piece.shape), |x| {
                        let f = grids.problem().load(x);
                        move |v| f * v.value
                    });
                }
            }
        }
        let loads = grids.loads().unwrap();
        for (actual, expected) in [loads.outside + loads.inside, loads.fine].into_iter().zip(expected) {
            assert!((actual - &expected).amax() < 1e-11 * expected.amax(), "{query}");
        }
    }
}
