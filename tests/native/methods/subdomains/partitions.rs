//! Many subdomains on any domain, mesh and partition.

use proptest::prelude::*;

use crate::linalg::eigen::random;
use crate::linalg::{Operator, Vector, apply};
use crate::mesh::delaunay::delaunay;
use crate::mesh::{Mesh, Rect, point};
use crate::methods::Cache;
use crate::methods::subdomains::many::{ManySubdomains, Scheme};
use crate::tests::methods::check_reference;
use crate::tests::methods::run::Run;
use crate::tests::{assert_near, full_report, report, scenario, seeded};

fn started(query: &str) -> Run {
    Run::start(&scenario(query), &Cache::default(), 0).unwrap()
}

#[test]
fn agrees_with_the_separate_implementation() {
    check_reference("partitions");
}

/// An unstructured mesh of the unit square with shaken nodes and round holes, beside an island if the seed is odd. The
/// edges of its top side are labelled `top`. It is written in the form that links have.
fn random_mesh(seed: u64) -> String {
    let mut mesh = delaunay(&Rect::new(0.0, 1.0, 0.0, 1.0), 1.0 / (6 + seed % 5) as f64, &[]);
    for (i, p) in mesh.nodes.iter_mut().enumerate().filter(|(_, p)| p.min() > 0.01 && p.max() < 0.99) {
        *p += point(random(seed, 2 * i), random(seed, 2 * i + 1)) * 0.008;
    }
    let hole = point(0.5 + 0.1 * random(seed, 1000), 0.45 + 0.1 * random(seed, 1001));
    let mut mesh = mesh.retaining(|shape| (shape.centroid() - hole).norm() > 0.15);
    let is_top = |ends: &[usize; 2]| ends.iter().all(|&node| mesh.nodes[node].y > 1.0 - 1e-9);
    let top =
        Vec::from_iter(mesh.boundary().into_iter().filter(is_top).flatten().map(|node| node.to_string()));
    if seed % 2 == 1 {
        mesh.append(delaunay(&Rect::new(1.25, 1.75, 0.0, 0.5), 0.125, &[]));
    }
    let Mesh { nodes, triangles } = mesh;
    let places = Vec::from_iter(nodes.iter().flatten().map(f64::to_string));
    let corners = Vec::from_iter(triangles.iter().flatten().map(usize::to_string));
    format!("{};{};1,top,{}", places.join(","), corners.join(","), top.join(","))
}

/// The keys of a domain, with the key of its grid for the method on patches.
fn domains() -> impl Strategy<Value = (String, &'static str)> {
    let built_in = prop::sample::select(vec![
        ("domain=unit-square&h=1/12&neumann=left,top,bottom", "H=1/12"),
        ("domain=l-shape&h=1/6&neumann=notch-top,right", "H=1/6"),
        ("domain=square&h=1/6", "H=1/6"),
    ]);
    let file = |(seed, sides)| (format!("meshFile={}&neumann={sides}", random_mesh(seed)), "");
    prop_oneof![
        built_in.prop_map(|(keys, grid)| (keys.to_owned(), grid)),
        (0..1000u64, prop::sample::select(vec!["none", "top"])).prop_map(file),
    ]
}

/// Centres may coincide or lie far outside Ω, which leaves parts empty, and boxes may miss Ω or hold separate pieces of it.
fn layouts() -> impl Strategy<Value = String> {
    let coordinate = || (-3..8).prop_map(|quarters| f64::from(quarters) / 4.0 + 0.013);
    let centres = prop::collection::vec((coordinate(), coordinate()), 2..14).prop_map(|centres| {
        format!("centres={}", Vec::from_iter(centres.iter().map(|(x, y)| format!("{x},{y}"))).join(";"))
    });
    prop_oneof![
        centres,
        prop::sample::select(vec![2, 3, 7, 20, 64, 256]).prop_map(|parts| format!("parts={parts}")),
        prop::sample::select(vec!["1x2", "3x1", "3x3", "4x4"]).prop_map(|boxes| format!("layout={boxes}")),
    ]
}

const METHODS: [&str; 13] = [
    "additive-schwarz&overlap=1&coarse=none",
    "additive-schwarz&overlap=2&coarse=nicolaides",
    "additive-schwarz&overlap=1&coarse=geneo",
    "additive-schwarz&overlap=1",
    "restricted-schwarz&overlap=1&coarse=geneo&krylov=gmres",
    "restricted-schwarz&overlap=0&coarse=none&krylov=gmres",
    "multiplicative-schwarz&overlap=1&coarse=nicolaides",
    "multiplicative-schwarz&overlap=0&krylov=gmres",
    "block-jacobi&coarse=nicolaides",
    "bddc",
    "bddc&weights=coefficient",
    "feti-dp",
    "feti-dp&weights=coefficient",
];

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_limit_is_the_single_domain_solution((domain, grid) in domains(), layout in layouts(), reaction in 0..2) {
        let problem = format!("f=1%2Bx&g=x-y&a=2%2Bx y&neumannFlux=x&reaction={reaction}&{domain}");
        // The method on patches assembles the same problem with other code.
        let plain = report(&format!("method=patch&patch=none&{grid}&{problem}")).energy;
        for method in METHODS {
            let query = format!("method={method}&tol=1e-11&maxIterations=3000&{layout}&{problem}");
            let solved = full_report(&query);
            prop_assert!(solved.converged && solved.errors.reference.unwrap().h1 < 1e-7, "{query}: {:?}", solved.errors);
            prop_assert!((solved.energy / plain - 1.0).abs() < 1e-6, "{query}: {} and {plain}", solved.energy);
            prop_assert!(solved.condition_number.is_none_or(|kappa| (0.999..1e5).contains(&kappa)), "{query}");
        }
    }

    #[test]
    fn all_kinds_of_weights_add_up_to_one((domain, _) in domains(), layout in layouts()) {
        for method in ["additive-schwarz&overlap=2", "restricted-schwarz&overlap=1", "block-jacobi", "bddc&weights=coefficient"] {
            let run = started(&format!("method={method}&a=2%2Bx&{layout}&{domain}"));
            let many = run.method_as::<ManySubdomains>().unwrap();
            let weights = Vec::from_iter((0..many.decomposition.subdomains.len()).map(|number| many.weights(number)));
            for node in many.model.free_nodes() {
                assert_near(weights.iter().map(|piece| piece.values[node]).sum(), 1.0, 1e-13, method);
            }
        }
    }

    #[test]
    fn subdomains_of_one_colour_can_be_solved_together((domain, _) in domains(), layout in layouts(), overlap in 0..3) {
        let run = started(&format!("method=multiplicative-schwarz&coarse=none&overlap={overlap}&{layout}&{domain}"));
        let many @ ManySubdomains { model, scheme: Scheme::Multiplicative(parts, _), .. } = run.method_as::<ManySubdomains>().unwrap() else { panic!() };
        let (colours, mut order) = (many.decomposition.colours(model), Vec::from_iter(&parts.locals).into_iter().enumerate().collect::<Vec<_>>());
        order.sort_by_key(|(number, _)| colours[*number]);
        let swept = order.iter().fold(Vector::zeros(model.len()), |u, (_, local)| {
            &u + local.apply(&(&model.load - apply(model.stiffness(), &u))).unwrap()
        });
        prop_assert!((many.preconditioner.apply(&model.load).unwrap() - swept).amax() < 1e-12);
    }
}

#[test]
fn a_subdomain_inside_another_is_held_by_one_primal_node() {
    // The file's second surface is the middle of 3 × 3 squares, each of four triangles round its centre.
    let corner = |k: usize| format!("{} {} 0", k % 4, k / 4);
    let centre = |k: usize| format!("{}.5 {}.5 0", k % 3, k / 3);
    let triangles = (0..36).map(|k| {
        let (square, first) = (k / 4, k / 12 * 4 + k / 4 % 3 + 1);
        let ring = [first, first + 1, first + 5, first + 4];
        format!("{} {} {} {}", ring[k % 4], ring[(k + 1) % 4], 17 + square, usize::from(square == 4))
    });
    let lines = ["25 36 0".to_owned()]
        .into_iter()
        .chain((0..16).map(corner))
        .chain((0..9).map(centre))
        .chain(triangles);
    let mesh = Vec::from_iter(lines).join("%0A");
    for method in ["bddc", "feti-dp"] {
        let solved = full_report(&format!("method={method}&layout=file&h=0.18&meshFile={mesh}"));
        assert_eq!(solved.coarse_unknowns, Some(1));
        assert!(solved.converged && solved.errors.reference.unwrap().h1 < 1e-6);
        let partition = solved.partition.unwrap();
        assert_near(partition.cut_length, 4.0, 1e-12, "the cut");
        assert_near(partition.balance, 2.0 * 8.0 / 9.0, 1e-12, "the balance");
    }
}

#[test]
fn weights_by_the_coefficient_make_a_checkerboard_harmless() {
    let checkerboard = "h=1/32&layout=4x4&a=1%2B9999 step(sin(4pi x) sin(4pi y))";
    // With equal weights all eigenvalues of FETI-DP are large. BDDC has the eigenvalue 1 as well.
    for (method, at_least) in [("bddc", 1e4), ("feti-dp", 10.0)] {
        let [equal, weighted] = ["half", "coefficient"].map(|weights| {
            report(&format!("method={method}&weights={weights}&{checkerboard}")).condition_number.unwrap()
        });
        assert!(equal > at_least && weighted < 1.001, "{method}: {equal} and {weighted}");
    }
}

#[test]
fn block_jacobi_inverts_the_diagonal_blocks() {
    let run = started("method=block-jacobi&h=1/8&parts=5&a=1%2Bx");
    let many @ ManySubdomains { model, decomposition, .. } = run.method_as::<ManySubdomains>().unwrap();
    let owners = Vec::from_iter(model.free_nodes().map(|node| decomposition.owners[node]));
    let mut blocks = nalgebra::DMatrix::from(&**model.stiffness());
    blocks
        .iter_mut()
        .enumerate()
        .for_each(|(k, entry)| *entry *= f64::from(owners[k / 49] == owners[k % 49]));
    assert!((blocks * many.preconditioner.apply(&model.load).unwrap() - &model.load).amax() < 1e-14);
    let same = report("method=additive-schwarz&overlap=0&coarse=none&h=1/8&parts=5&a=1%2Bx");
    assert_eq!(same.history, report("method=block-jacobi&h=1/8&parts=5&a=1%2Bx").history);
}

#[test]
fn a_table_covers_the_domain_with_its_first_row_at_the_top() {
    // Layers in series and side by side have the harmonic and the arithmetic mean.
    let flow = "f=0&g=4-3x/2&neumann=top,bottom&width=2&tol=1e-12";
    for (table, mean) in [("1,3;1,3", 1.5), ("1,1;3,3", 2.0)] {
        assert_near(
            report(&format!("method=bddc&table={table}&{flow}")).flow.unwrap(),
            3.0 * mean / 2.0,
            1e-9,
            table,
        );
    }
    let as_formula = report("method=additive-schwarz&f=y&a=1%2B4 step(y-1/2) step(1/2-x)").energy;
    for method in ["additive-schwarz", "dirichlet-neumann&tol=1e-10"] {
        assert_near(report(&format!("method={method}&f=y&table=5,1;1,1")).energy, as_formula, 1e-7, method);
    }
}

#[test]
fn a_medium_has_the_energy_that_bilinear_elements_approach_too() {
    let medium = "medium=laminate&eps=1/4";
    let [linear, bilinear] =
        [format!("method=bddc&h=1/64&{medium}"), format!("method=homogenized-schwarz&ratio=16&{medium}")];
    assert_near(report(&linear).energy, report(&bilinear).energy, 2e-3, "energy");
}

#[test]
fn a_row_may_have_sixty_four_subdomains() {
    let row = "method=additive-schwarz&width=64&h=1/8&layout=64x1&overlap=1&neumann=top,bottom";
    let [alone, with_constants] =
        ["none", "nicolaides"].map(|coarse| report(&format!("{row}&coarse={coarse}")));
    assert!(alone.condition_number > Some(6000.0) && with_constants.condition_number < Some(19.0));
    // u = x (64 − x) / 2, of which linear elements miss h² / 12 in the energy of each unit of length.
    assert_near(alone.energy, 64f64.powi(3) / 12.0 - 64.0 / 64.0 / 12.0, 1e-6, "energy");
}
