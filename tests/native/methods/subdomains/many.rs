use nalgebra::DMatrix;

use crate::lab::run::FRAME_BUDGET;
use crate::linalg::eigen::noise;
use crate::linalg::{Operator, Vector, apply};
use crate::methods::Cache;
use crate::methods::subdomains::many::{ManySubdomains, Scheme};
use crate::tests::methods::run::Run;
use crate::tests::{assert_near, report, scenario};

fn started(query: &str) -> Run {
    Run::start(&scenario(query), &Cache::default(), 0).unwrap()
}

fn dense(operator: &dyn Operator, len: usize) -> DMatrix<f64> {
    operator.apply_many(DMatrix::identity(len, len)).unwrap()
}

/// Of B A, ascending.
fn dense_eigenvalues(a: DMatrix<f64>, b: DMatrix<f64>) -> Vec<f64> {
    let root = a.cholesky().unwrap().l();
    let mut values = (root.transpose() * b * root).symmetric_eigenvalues().as_slice().to_vec();
    values.sort_by(f64::total_cmp);
    values
}

#[test]
fn geneo_has_the_figures_of_the_separate_implementation() {
    for (contrast, geneo, nicolaides) in [("1e2", 11.9, 124.0), ("1e4", 13.8, 1.08e4), ("1e6", 13.8, 1.08e6)]
    {
        let a = format!("1%2B{contrast} step(sin(12 pi y)) step(x-1/12) step(11/12-x) step(y-1/12)");
        let solved = |coarse| {
            report(&format!("method=additive-schwarz&h=1/48&layout=4x4&overlap=2&coarse={coarse}&a={a}"))
        };
        let robust = solved("geneo&threshold=0.5");
        assert_eq!(robust.coarse_unknowns, Some(38));
        assert_near(robust.condition_number.unwrap(), geneo, 0.005, contrast);
        assert_near(solved("nicolaides").condition_number.unwrap(), nicolaides, 0.005, contrast);
    }
}

#[test]
fn geneo_finds_every_local_eigenvalue_however_multiple() {
    for problem in
        ["threshold=0.9", "threshold=0.5&contrast=1e6&paint=0,1,3/8,5/12;0,1,1/2,13/24;1/2,13/24,0,1/4"]
    {
        let run =
            started(&format!("method=additive-schwarz&layout=3x3&h=1/24&overlap=1&coarse=geneo&{problem}"));
        let (many, threshold) =
            (run.method_as::<ManySubdomains>().unwrap(), problem[10..13].parse().unwrap());
        for (name, (subdomain, modes)) in many.decomposition.subdomains.iter().zip(many.modes()).enumerate() {
            let neumann = DMatrix::from(&many.model.neumann(&subdomain.widened));
            let chi = many
                .model
                .free_places(&subdomain.widened)
                .iter()
                .map(|&place| subdomain.weights[place])
                .collect();
            let chi = DMatrix::from_diagonal(&Vector::from_vec(chi));
            let weighted = &chi * &neumann * &chi;
            let shifted = dense_eigenvalues((neumann + &weighted).try_inverse().unwrap(), weighted);
            let below: Vec<f64> =
                shifted.iter().rev().map(|mu| 1.0 / mu - 1.0).take_while(|&x| x < threshold).collect();
            assert_eq!(modes.count(), below.len(), "{problem}, {name:?}");
            assert!(modes.eigenvalues.iter().zip(below).all(|(found, dense)| (found - dense).abs() < 1e-6));
        }
    }
}

#[test]
fn geneo_takes_one_tiny_eigenvalue_for_each_channel() {
    let channels = ["1/24,23/24,3/8,19/48", "1/24,23/24,23/48,1/2", "1/24,23/24,7/12,29/48"];
    for count in 1..=3 {
        let paint = channels[..count].join(";");
        let run = started(&format!(
            "method=additive-schwarz&layout=3x3&h=1/48&overlap=1&coarse=geneo&contrast=1e6&paint={paint}"
        ));
        let middle = &run.method_as::<ManySubdomains>().unwrap().modes()[4];
        assert_eq!(middle.eigenvalues.iter().filter(|&&x| x < 1e-3).count(), count);
    }
}

#[test]
fn substructuring_has_the_condition_numbers_of_the_separate_implementation() {
    for (cells, condition) in [(4, 1.628), (8, 2.219), (16, 2.960), (32, 3.842)] {
        for method in ["bddc", "feti-dp"] {
            let query = format!("method={method}&layout=4x4&h=1/{}", 4 * cells);
            assert_near(report(&query).condition_number.unwrap(), condition, 1e-3, &query);
        }
    }
}

#[test]
fn bddc_needs_no_first_solve_for_a_residual_on_the_interfaces() {
    let run = started("method=bddc&layout=4x3&h=1/24&a=1%2B30 x y^2&weights=coefficient");
    let ManySubdomains { model, scheme: Scheme::Bddc(parts), .. } =
        run.method_as::<ManySubdomains>().unwrap()
    else {
        panic!()
    };
    let load = noise(model.len(), 1);
    let residual = &load - model.operator.apply(&parts.inside(&load).unwrap()).unwrap();
    let [whole, quick] =
        [parts.bddc(model), parts.bddc_on_interfaces(model)].map(|m| m.apply(&residual).unwrap());
    assert!((&whole - quick).amax() < 1e-12 * whole.amax());
}

#[test]
fn bddc_and_feti_dp_share_their_spectrum_apart_from_one() {
    let run = started("method=bddc&layout=4x3&h=1/12&a=1%2B30 x y^2&reaction=3");
    let ManySubdomains { model, scheme: Scheme::Bddc(parts), .. } =
        run.method_as::<ManySubdomains>().unwrap()
    else {
        panic!()
    };
    let (nodes, forces) = (model.len(), parts.jump.nrows());
    let [primal, dual] = [
        dense_eigenvalues(dense(model.stiffness(), nodes), dense(&parts.bddc(model), nodes)),
        dense_eigenvalues(
            dense(&parts.flexibility(), forces),
            dense(&parts.dirichlet_preconditioner(), forces),
        ),
    ]
    .map(|values| {
        assert!(values[0] > 1.0 - 1e-10);
        Vec::from_iter(values.into_iter().filter(|&x| x > 1.0 + 1e-8))
    });
    assert!(primal.len() > 20 && primal.len() == dual.len(), "{primal:?}, {dual:?}");
    primal.iter().zip(dual).for_each(|(&x, y)| assert_near(x, y, 1e-10, "an eigenvalue"));
}

#[test]
fn condition_numbers_are_those_of_the_dense_operator() {
    for keys in [
        "coarse=none&overlap=3",
        "coarse=grid&overlap=3",
        "coarse=nicolaides&paint=1/4,3/4,1/2,9/16",
        "coarse=geneo",
    ] {
        let query = format!("method=additive-schwarz&h=1/16&layout=4x2&{keys}");
        let run = started(&query);
        let ManySubdomains { model, preconditioner, .. } = run.method_as::<ManySubdomains>().unwrap();
        let values =
            dense_eigenvalues(dense(model.stiffness(), model.len()), dense(preconditioner, model.len()));
        assert_near(
            report(&query).condition_number.unwrap(),
            values[values.len() - 1] / values[0],
            1e-4,
            &query,
        );
    }
}

#[test]
fn a_coarse_correction_reproduces_its_own_functions() {
    for keys in
        ["coarse=grid", "coarse=nicolaides&overlap=3", "coarse=geneo&overlap=3", "coarse=geneo&overlap=2"]
    {
        let run = started(&format!("method=additive-schwarz&h=1/24&layout=6x4&a=1%2B9x&{keys}"));
        let ManySubdomains { model, scheme: Scheme::Additive(parts), .. } =
            run.method_as::<ManySubdomains>().unwrap()
        else {
            panic!()
        };
        let coarse = parts.coarse.subspace.as_ref().unwrap();
        let u = coarse.prolong(&crate::linalg::eigen::noise(coarse.len(), 1));
        assert!((coarse.apply(&apply(model.stiffness(), &u)).unwrap() - &u).amax() < 1e-8, "{keys}");
    }
}

#[test]
fn multiplicative_schwarz_solves_the_subdomains_one_after_the_other() {
    for (overlap, period) in [(2, 2), (3, 3)] {
        let run = started(&format!("method=multiplicative-schwarz&h=1/16&coarse=none&overlap={overlap}"));
        let many @ ManySubdomains { model, scheme: Scheme::Multiplicative(parts, _), .. } =
            run.method_as::<ManySubdomains>().unwrap()
        else {
            panic!()
        };
        let mut names = Vec::from_iter(0..16);
        names.sort_by_key(|number| (number / 4 % period, number % 4 % period));
        let correct = |u: Vector, name: usize| {
            &u + parts.locals[name].apply(&(&model.load - apply(model.stiffness(), &u))).unwrap()
        };
        let swept = names.into_iter().fold(Vector::zeros(model.len()), correct);
        assert!((many.preconditioner.apply(&model.load).unwrap() - swept).amax() < 1e-14);
    }
}

#[test]
fn without_a_coarse_space_news_travels_one_subdomain_a_step() {
    let reached = |coarse: &str| -> Vec<usize> {
        let query = format!(
            "method=additive-schwarz&layout=8x8&h=1/64&overlap=1&f=step(1/16-x) step(1/16-y)&coarse={coarse}"
        );
        let run = Run::finish(&scenario(&query), &Cache::default(), FRAME_BUDGET).unwrap();
        let nodes = || crate::fem::quads::Quads(64).inner_nodes();
        let farthest =
            |u: &Vector| nodes().zip(u).filter(|(_, x)| **x != 0.0).map(|([i, _], _)| i).max().unwrap();
        run.frames[1..6].iter().map(|frame| farthest(&frame.iterate.vectors[0])).collect()
    };
    assert_eq!(reached("none"), [8, 16, 24, 32, 40]);
    assert_eq!(reached("grid"), [63; 5]);
}

#[test]
fn gmres_needs_no_more_steps_than_the_stationary_iteration() {
    for method in ["restricted-schwarz", "multiplicative-schwarz"] {
        for coarse in ["none", "nicolaides", "grid", "geneo"] {
            let [plain, gmres] = ["none", "gmres"]
                .map(|krylov| report(&format!("method={method}&coarse={coarse}&krylov={krylov}")));
            assert!(
                plain.converged && gmres.converged && gmres.iterations <= plain.iterations,
                "{method}, {coarse}"
            );
        }
    }
}
