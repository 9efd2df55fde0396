//! Meshes whose boundary lies against itself.

use super::mesh_file::solved;
use super::{assert_near, patch_methods, report, scenario};
use crate::Options;
use crate::mesh::{Lattice, Mesh, Rect, point};

/// The nodes and triangles of these grids, with none merged, turned by an angle and written to six digits.
fn unmerged(lattices: &[(Rect, [usize; 2])], angle: f64) -> String {
    let mesh =
        Mesh::structured(&lattices.iter().map(|&(rect, cells)| Lattice { rect, cells }).collect::<Vec<_>>());
    let turned = mesh
        .nodes
        .iter()
        .map(|&p| point(angle.cos(), angle.sin()) * p.x + point(-angle.sin(), angle.cos()) * p.y);
    let places: Vec<String> = turned.map(|p| format!("{:.6},{:.6}", p.x, p.y)).collect();
    let corners: Vec<String> = mesh.triangles.iter().flatten().map(usize::to_string).collect();
    format!("meshFile={};{}", places.join(","), corners.join(","))
}

#[test]
fn a_crack_stays_open_when_the_mesh_is_triangulated_again() {
    for keys in ["method=p3-m1", "mesh=conforming", "mesh=conforming&seams=joined", "mesh=structured"] {
        let (energy, warnings) = solved("slit.msh", &format!("H=1/16&patch=-0.75,-0.25,-0.75,-0.25&{keys}"));
        assert_near(energy, 0.3176, 1e-3, keys);
        assert!(warnings.contains("has a crack near") && !warnings.contains("falls apart"), "{warnings}");
    }
}

#[test]
fn unmerged_halves_fall_apart_for_every_method_until_they_are_joined() {
    let (energy, warnings) = solved("unmerged-halves.msh", "seams=joined");
    assert_near(energy, 0.46094, 1e-5, "joined");
    assert_eq!(warnings, "");
    for entry in patch_methods() {
        let keys = format!("method={}&H=1/32&ratio=1&patch=-0.75,-0.25,-0.75,-0.25", entry.name);
        let [open, joined] =
            ["open", "joined"].map(|seams| solved("unmerged-halves.msh", &format!("{keys}&seams={seams}")));
        // Saint-Venant's series for two rectangles of 1 × 2, and for a square of side 2.
        assert_near(open.0, 0.228_68, 0.05, entry.name);
        assert_near(joined.0, 0.562_31, 0.05, entry.name);
        assert!(open.1.contains("falls apart") && !joined.1.contains("falls apart"), "{}", entry.name);
    }
}

#[test]
fn a_seam_with_other_nodes_on_each_side_is_found_kept_and_joined() {
    let halves = [(Rect::new(-1.0, 0.0, -1.0, 1.0), [8, 16]), (Rect::new(0.0, 1.0, -1.0, 1.0), [11, 23])];
    for angle in [0.0, 0.1] {
        let keys =
            format!("method=p3-m1&H=0.05&ratio=1&patch=-0.7,-0.3,-0.2,0.2&{}", unmerged(&halves, angle));
        assert!(scenario(&keys).warnings()[0].contains("falls apart"));
        assert_near(report(&keys).energy, 0.228_68, 0.03, "open");
        let linear = report(&format!("{keys}&seams=joined&u=x+2y"));
        assert!(linear.warnings.is_empty() && linear.errors.exact.unwrap().h1 < 1e-9, "{linear:?}");
        assert_near(report(&format!("{keys}&seams=joined")).energy, 0.562_31, 0.02, "joined");
    }
}

#[test]
fn a_hanging_node_is_found_and_joined() {
    // A square whose lower right half is split at the middle of the diagonal. Joined, it has the five-point stencil.
    let square = "method=patch&meshFile=0,0,1,0,1,1,0,1,.5,.5;0,1,4,1,2,4,0,2,3";
    assert!(scenario(square).warnings()[0].contains("falls apart"));
    assert_near(report(&format!("{square}&seams=joined")).energy, 1.0 / 36.0, 1e-13, "joined");
    // The same within a frame, which holds the two sides together.
    let framed = "method=patch&meshFile=0,0,1,0,1,1,0,1,.5,.5,-1,-1;0,1,4,1,2,4,0,2,3,5,1,0,5,0,3";
    assert!(scenario(framed).warnings()[0].contains("hanging nodes"));
    assert_eq!(scenario(&format!("{framed}&seams=joined")).warnings(), [""; 0]);
}

#[test]
fn bodies_that_lie_apart_or_are_thin_have_no_seams() {
    let apart = [(Rect::new(0.0, 1.0, 0.0, 1.0), [2, 2]), (Rect::new(1.001, 2.0, 0.0, 1e-5), [2, 1])];
    assert_eq!(scenario(&format!("method=patch&{}", unmerged(&apart, 0.0))).warnings(), [""; 0]);
}

#[test]
fn a_boundary_that_crosses_itself_is_not_passed_over() {
    let crossing = [(Rect::new(0.0, 1.0, 0.0, 1.0), [4, 4]), (Rect::new(0.99, 2.0, 0.1, 0.9), [2, 2])];
    let keys = format!("method=p3-m1&patch=0.2,0.6,0.2,0.6&{}", unmerged(&crossing, 0.0));
    let error = crate::solve(&scenario(&keys), Options::default()).unwrap_err();
    assert!(error.to_string().starts_with("meshFile: the mesh’s boundary crosses itself near"), "{error}");
}
