//! Neumann conditions.

use super::{exact_errors, orders};
use crate::Scenario;
use crate::lab::scenario::link::encode;
use crate::lab::session::description::Description;
use crate::lab::view::geometry::{BoundaryPart, Handle};
use crate::mesh::MeshFile;
use crate::tests::{assert_near, full_report, patch_methods, report, scenario};

const HOLES: [&[u8]; 5] = [
    include_bytes!("../../data/meshes/hole-4.1.msh"),
    include_bytes!("../../data/meshes/hole-binary-4.1.msh"),
    include_bytes!("../../data/meshes/hole-2.2.msh"),
    include_bytes!("../../data/meshes/hole-binary-2.2.msh"),
    include_bytes!("../../data/meshes/hole.mesh"),
];

fn query(file: &[u8]) -> String {
    format!("method=patch&meshFile={}", encode(&MeshFile::read(file).unwrap().write()))
}

fn refusal(query: &str) -> String {
    query.parse::<Scenario>().unwrap_err().to_string()
}

/// The sides that the page offers to switch.
fn sides_of(query: &str) -> Vec<BoundaryPart> {
    let handles = Description::new(&scenario(query), Vec::new()).geometry.handles;
    let parts = |handle| if let Handle::Sides { parts, .. } = handle { parts } else { Vec::new() };
    handles.into_iter().flat_map(parts).collect()
}

#[test]
fn with_three_free_sides_the_energy_tends_to_a_third() {
    for entry in patch_methods() {
        for patch in ["none", "0.75,1,0.25,0.75", "0.5,1,0.5,1", "0,0.5,0,1"] {
            let problem = "domain=unit-square&f=1&neumann=right,top,bottom&ratio=2&tol=1e-9";
            let gaps = [8, 32].map(|n| {
                let solved = report(&format!("method={}&{problem}&patch={patch}&H=1/{n}", entry.name));
                assert!(solved.converged, "{}", solved.scenario);
                (solved.energy - 1.0 / 3.0).abs()
            });
            // The element gradient is a flux of first order only.
            let order = if entry.name.starts_with("p1") || entry.name.starts_with("p2") { 3.0 } else { 12.0 };
            assert!(gaps[1] < gaps[0] / order && gaps[1] < 0.02, "{}, {patch}: {gaps:?}", entry.name);
        }
    }
}

#[test]
fn the_flux_of_u_gives_the_usual_orders() {
    let cases = [
        "method=p3-m1&neumann=right,top&patch=0.5,1,0,1",
        "method=harmonic&neumann=left,bottom,top&patch=-1,0,-0.5,0.5&a=2%2Bx y",
        "method=patch-cg&neumann=left,right,top,bottom&reaction=1&patch=0.3,1,-0.2,0.45&mesh=unstructured",
        "method=harmonic&domain=l-shape&neumann=notch-top,notch-right&patch=-0.5,0.5,-0.5,0.5",
    ];
    for keys in cases {
        let ([l2, h1], _) =
            orders(&format!("{keys}&u=exp(x) sin(2y%2B1)&ratio=2&tol=1e-8"), &[8, 16, 32], exact_errors);
        assert!((l2 - 2.0).abs() < 0.15 && (h1 - 1.0).abs() < 0.06, "{keys}: {l2}, {h1}");
    }
}

#[test]
fn a_patch_is_free_where_it_meets_a_free_side() {
    // A peak on the side itself, which a patch that was held there could not follow.
    let query = "peak=1,0&patch=0.75,1,-0.25,0.25&ratio=16&neumann=right&tol=1e-9";
    let [multiplier, sweeps] =
        ["p3-m2", "harmonic"].map(|method| full_report(&format!("method={method}&{query}")));
    assert_near(multiplier.energy, sweeps.energy, 1e-6, "on nested grids");
    assert!(sweeps.errors.exact.unwrap().h1 < 0.1 && sweeps.errors.reference.unwrap().h1 < 0.02);
    assert_eq!(sweeps.unknowns, 16 * 15 + 32 * 63);
}

#[test]
fn a_given_flux_is_a_load() {
    // u = x (1 + y), whose flux through the right side is 1 + y.
    let given = report(
        "method=patch&domain=unit-square&f=0&g=x(1%2By)&neumann=right&neumannFlux=1%2By&degree=2&patch=0.6,1,0.1,0.7",
    );
    assert_near(given.energy, 8.0 / 3.0, 1e-10, "energy");
}

#[test]
fn a_free_hole_agrees_with_a_separate_solver() {
    // From scikit-fem 12, for −Δu = 1 with P1 on this mesh, which Gmsh wrote.
    let cases = [
        ("hole", "7", "0", 0.082_113_413_749_199_38),
        ("Hole, outer wall", "3,7", "0", 2.967_084_088_557_587),
        ("hole", "7", "1%2Bx y", 0.895_722_269_142_894_1),
    ];
    for (i, file) in HOLES.into_iter().enumerate() {
        for (names, numbers, flux, energy) in cases {
            for sides in [numbers].into_iter().chain((i < 4).then_some(names)) {
                let solved = report(&format!("{}&neumann={sides}&neumannFlux={flux}", query(file)));
                assert_near(solved.energy, energy, 1e-11, &format!("file {i}, {sides}"));
                assert_eq!(report(&solved.scenario).energy, solved.energy);
            }
        }
    }
    let sides = sides_of(&format!("{}&neumann=7", query(HOLES[0])));
    let switches = Vec::from_iter(sides.iter().map(|side| (&side.name[..], side.free, &side.switched[..])));
    assert_eq!(
        switches,
        [("inlet", false, "7,inlet"), ("outer wall", false, "7,outer wall"), ("hole", true, "")]
    );
}

#[test]
fn labels_survive_finer_grids_and_patches() {
    let energy = |keys: &str| report(&format!("{}&neumann=hole,outer wall&{keys}", query(HOLES[0]))).energy;
    let [coarse, fine] = ["patch=none", "H=0.03"].map(energy);
    let patched = ["patch=1.5,2,0,1", "method=p3-m1&patch=1.1,1.8,0.2,0.8"].map(energy);
    assert!(
        coarse < patched[0]
            && patched[0] < fine
            && fine < 1.1 * coarse
            && (patched[1] / coarse - 1.0).abs() < 0.01
    );
}

#[test]
fn freefem_labels_and_joined_seams() {
    // Two squares side by side that share no node. Their left sides have the labels 4 and 5.
    let text = "8 4 4\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n1 0 0\n2 0 0\n2 1 0\n1 1 0\n1 2 3 0\n1 3 4 0\n5 6 7 0\n5 7 8 0\n1 2 1\n5 6 1\n4 1 4\n8 5 5\n";
    let joined = sides_of(&format!("{}&seams=joined", query(text.as_bytes())));
    assert_eq!(
        Vec::from_iter(joined.iter().map(|side| (&side.name[..], side.edges.len()))),
        [("1", 2), ("4", 1)]
    );
    // Damaged labels leave the mesh readable.
    assert_eq!(MeshFile::read(&text.as_bytes()[..text.len() - 9]).unwrap().outline.sides.len(), 1);
}

#[test]
fn what_cannot_be_solved_or_named_is_refused() {
    let all = "neumann=left,right,top,bottom";
    for keys in ["", "&f=1", "&f=1&reaction=0 x", "&method=harmonic&a=2"] {
        assert!(refusal(&format!("{all}{keys}")).contains("up to a constant"), "{keys}");
    }
    assert_near(report(&format!("{all}&f=3&reaction=1")).energy, 36.0, 1e-9, "u = 3");
    assert!(refusal(&format!("{}&neumann=2,3,7", query(HOLES[0]))).contains("up to a constant"));
    assert!(
        refusal("neumann=east")
            .contains("“east” is no side of this domain; use some of bottom, right, top, left")
    );
    assert!(refusal(&format!("{}&neumann=left", query(HOLES[0]))).contains("inlet, outer wall, hole"));
    assert!(refusal("meshFile=0,0,1,0,0,1;0,1,2&neumann=1").contains("no labels"));
    let edited =
        scenario("domain=l-shape&neumann=notch-top").amended(&[("domain".into(), "square".into())]).unwrap();
    assert_eq!(edited.to_string(), "method=p3-m1");
}
