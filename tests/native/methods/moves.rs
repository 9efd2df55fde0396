//! What a moved patch keeps from its last place must never show in the answer.

use std::rc::Rc;

use nalgebra::DMatrix;
use proptest::prelude::*;

use super::grids;
use crate::fem::{Degree, Lagrange, Space, assembly::add_load, quadrature::DEGREE_2};
use crate::fem::{assembly::Assembler, forms::laplace};
use crate::linalg::Vector;
use crate::methods::{Cache, patches::two_grid::Grids};
use crate::tests::discretisation;
use crate::tests::methods::run::Run;
use crate::tests::{scenario, seeded};

/// Visits the scenarios in turn with one cache, and compares the loads of each with those from an empty one.
fn assert_loads_forget(queries: impl IntoIterator<Item = String>) {
    let cache = Cache::default();
    let all = |grids: Grids| {
        let loads = grids.loads().unwrap();
        let [smooth, whole] = [true, false].map(|smooth| grids.covered_load(smooth).unwrap());
        [loads.outside, loads.inside, loads.fine, smooth, whole]
    };
    for query in queries {
        let kept = all(Grids::new(discretisation(&scenario(&query)), &cache).unwrap());
        for (kept, fresh) in kept.into_iter().zip(all(grids(&query))) {
            assert!((kept - &fresh).norm() <= 1e-9 * (1.0 + fresh.norm()), "{query}");
        }
    }
}

#[test]
fn whole_triangles_have_the_loads_that_quadrature_gives() {
    for keys in ["", "&f=3", "&f=1%2Bx", "&f=3&mesh=unstructured&patch=-0.5,0.5,-0.5,0.5;0,0.25,0,0.25"] {
        let grids = grids(&format!("method=patch&quadrature=paper{keys}"));
        let (loads, mut expected) = (
            grids.loads().unwrap(),
            [&grids.coarse.space, &grids.fine].map(|space| Vector::zeros(space.len())),
        );
        for piece in grids.pieces() {
            let fine = grids.partition.fine_triangles(&piece).map(|t| (1, grids.fine.element(t)));
            for (grid, element) in fine.chain([(0, grids.coarse.space.element(piece.coarse))]) {
                add_load(&mut expected[grid], &element, DEGREE_2.on(&piece.shape), |x| {
                    let f = grids.problem().load(x);
                    move |v| f * v.value
                });
            }
        }
        for (actual, expected) in [loads.outside + loads.inside, loads.fine].into_iter().zip(expected) {
            assert!((actual - &expected).amax() < 1e-12 * expected.amax(), "{keys}");
        }
    }
}

#[test]
fn the_mixed_terms_of_linear_elements_are_those_that_quadrature_gives() {
    for keys in
        ["", "&mesh=unstructured&angle=20", "&patch=-0.5,0.53,-0.5,0.5;0,0.27,0,0.25", "&H=1/4&cells=2,1"]
    {
        let grids = grids(&format!("method=patch{keys}"));
        let mut expected = Assembler::mixed(grids.coarse.space.len(), grids.fine.len());
        for piece in grids.inner_pieces().filter(|piece| piece.coarse % 5 > 0) {
            for t in grids.partition.fine_triangles(&piece) {
                let (test, trial) = (grids.coarse.space.element(piece.coarse), grids.fine.element(t));
                expected.add(&test, &trial, DEGREE_2.on(&piece.shape), |_| laplace);
            }
        }
        let [actual, expected] =
            [grids.coupling(|t| t % 5 > 0), expected.finish()].map(|matrix| DMatrix::from(&matrix));
        assert!(expected.amax() > 0.1 && (actual - expected).amax() < 1e-13, "{keys}");
    }
}

#[test]
fn a_slot_is_rebuilt_unless_its_key_has_the_same_type_and_value() {
    let cache = Cache::default();
    let problem = |query| discretisation(&scenario(query)).problem;
    assert_eq!(*cache.get("slot", problem("f=x"), || Ok(1)).unwrap(), 1);
    assert_eq!(*cache.get("slot", problem("f=x"), || Ok(2)).unwrap(), 1);
    assert_eq!(*cache.get("slot", problem("f=y"), || Ok(3)).unwrap(), 3);
    assert_eq!(*cache.get("slot", problem("eta=3"), || Ok(4)).unwrap(), 4);
    assert_eq!(*cache.get("slot", problem("eta=3"), || Ok(5)).unwrap(), 4);
    assert_eq!(*cache.get("slot", 1u8, || Ok(6)).unwrap(), 6);
    assert_eq!(*cache.get("slot", 1u16, || Ok(7)).unwrap(), 7);
}

#[test]
fn a_moved_patch_reuses_both_factorisations() {
    let cache = Cache::default();
    let build = |query| Grids::new(discretisation(&scenario(query)), &cache).unwrap();
    let (first, moved) =
        (build("H=1/10&patch=-0.2,0.2,-0.2,0.2"), build("H=1/10&patch=0.3,0.7,-0.1,0.3&eps=0.4"));
    assert!(Rc::ptr_eq(&first.on_domain, &moved.on_domain) && Rc::ptr_eq(first.on_patch(), moved.on_patch()));
    let fresh = grids("H=1/10&patch=0.3,0.7,-0.1,0.3");
    assert!(
        (&*moved.on_patch().matrix.entries() - &*fresh.on_patch().matrix.entries())
            .values()
            .iter()
            .all(|x| x.abs() < 1e-11)
    );

    let stretched = build("H=1/10&patch=-0.2,0.3,-0.2,0.2&cells=16");
    assert!(
        Rc::ptr_eq(&first.on_domain, &stretched.on_domain)
            && !Rc::ptr_eq(first.on_patch(), stretched.on_patch())
    );
}

#[test]
fn kept_loads_follow_every_key_that_they_depend_on() {
    let changes = [
        "eta=3",
        "eps=0.4",
        "k=2",
        "peak=0.1,0",
        "quadrature=paper",
        "H=1/10",
        "ratio=3",
        "cells=16,8",
        "degree=2",
        "degree=1,2",
        "mesh=unstructured",
        "mesh=conforming",
        "mesh=conforming&patch=-0.125,0.375,-0.25,0.25",
        "problem=own&f=x*y",
        "problem=own&f=x*y&domain=unit-square&patch=0.25,0.75,0.25,0.75",
        "patch=none",
        "patch=-0.25,0.25,-0.25,0.25;0.5,0.75,0,0.5",
        "patch=0.5,0.75,0,0.5;-0.25,0.25,-0.25,0.25",
        "problem=corner",
    ];
    let there_and_back = changes.into_iter().flat_map(|change| ["", change]);
    assert_loads_forget(there_and_back.map(|change| format!("method=patch&{change}")));

    // Clear of the L-shape's notch, against it, and over it.
    let around_the_notch = [-0.625, -0.5, -0.375, -0.25, -0.23, -0.25, -0.5];
    assert_loads_forget(around_the_notch.map(|x: f64| {
        format!("method=patch&problem=own&f=1%2Bx*y&domain=l-shape&patch={x},{},-0.25,0.25", x + 0.5)
    }));
}

#[test]
fn a_load_that_is_not_finite_is_refused_every_time() {
    let cache = Cache::default();
    for method in ["p3-m1", "p3-m1", "patch", "patch"] {
        let query = format!("method={method}&problem=own&f=sqrt((x-0.04)^2%2B(y-0.02)^2-0.0002)");
        let refusal = query.parse().and_then(|scenario| Run::complete(&scenario, &cache).map(drop));
        assert!(refusal.unwrap_err().to_string().contains("finite"), "{method}");
    }
}

#[test]
fn the_fine_boundary_from_the_lattices_is_that_of_the_mesh() {
    for query in ["cells=5,3", "cells=1", "patch=-1,-0.3,-1,0.1;0,0.4,0.2,0.3", "problem=corner"] {
        let fine = grids(&format!("method=patch&{query}")).fine;
        assert_eq!(fine.on_boundary, Lagrange::new(fine.mesh.clone(), Degree::P1).on_boundary, "{query}");
    }
}

#[test]
fn the_boundary_of_a_square_is_that_of_its_mesh() {
    let patches = ["-0.2,0.2,-0.2,0.2", "-1,-0.3,-1,0.1;0,0.4,0.2,0.3", "0.5,0.997,0.5,0.99"];
    let conforming = patches.map(|patch| format!("mesh=conforming&patch={patch}"));
    for keys in conforming.iter().map(String::as_str).chain(["H=1/7", "domain=unit-square&f=1&patch=none"]) {
        let query = format!("method=patch&{keys}");
        let space = &grids(&query).coarse.space;
        assert_eq!(space.on_boundary, Lagrange::new(space.mesh.clone(), Degree::P1).on_boundary, "{query}");
    }
}

#[test]
fn the_laplacian_by_edges_is_the_one_that_quadrature_gives() {
    for query in ["mesh=structured", "mesh=unstructured", "mesh=conforming&problem=corner"] {
        let space = &grids(&format!("method=patch&H=1/8&{query}")).coarse.space;
        let (actual, expected) = (space.laplacian(), space.matrix(|_| laplace));
        assert!((DMatrix::from(&actual) - DMatrix::from(&expected)).amax() < 1e-13, "{query}");
        assert!(actual.values().iter().all(|&entry| entry != 0.0), "{query}");
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    /// In quarters of a fine cell, so that some places share cells and others only seem to.
    #[test]
    fn kept_loads_are_those_of_a_new_run(
        places in prop::collection::vec(([-4..2i32, -4..2], [1..5i32, 1..5], prop::sample::select(vec![0, 0, 1, 4])), 6),
    ) {
        assert_loads_forget(places.into_iter().map(|(corner, size, quarters)| {
            let [x, y] = corner.map(|i| f64::from(i) / 8.0 + f64::from(quarters) / 128.0);
            let [width, height] = size.map(|n| f64::from(n) / 8.0);
            format!("method=patch&eps=0.5&patch={x},{},{y},{}", x + width, y + height)
        }));
    }
}
