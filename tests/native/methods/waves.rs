//! Waves: the plane wave, the balance of power, the factors on two subdomains, and resonance.

use std::f64::consts::PI;
use std::rc::Rc;

use nalgebra::DMatrix;

use super::check_reference;
use crate::iteration::modulus;
use crate::lab::laboratories::waves::settings::settings;
use crate::lab::run::Run;
use crate::lab::session::live::Session;
use crate::lab::study::orders::fitted_order;
use crate::linalg::Complex;
use crate::mesh::point;
use crate::methods::Cache;
use crate::methods::waves::{Transmission, WaveSchwarz, Waveguide, measured_factors};
use crate::tests::sampling::{check_all, require, sample};
use crate::tests::{assert_near, full_report, scenario};
use crate::{Options, Outcome, Report, Scenario};

const CLOSED: &str = "neumann=left,right,top,bottom";

fn report(keys: &str) -> Report {
    crate::tests::report(&format!("method=wave-schwarz&{keys}"))
}

fn built(keys: &str, cache: &Cache) -> WaveSchwarz {
    settings(&scenario(&format!("method=wave-schwarz&{keys}"))).build(cache).unwrap()
}

fn session(keys: &str) -> Session {
    let mut session = Session::default();
    session.load(&scenario(&format!("method=wave-schwarz&{keys}"))).unwrap();
    session.prepare(|| true).unwrap();
    session.advance(|| true).unwrap();
    session
}

fn has_warning(report: &Report, words: &str) -> bool {
    report.warnings.iter().any(|warning| warning.contains(words))
}

#[test]
fn counts_energies_and_radii_match_the_reference() {
    check_reference("waves");
}

#[test]
fn the_counts_at_k_40_are_those_of_the_separate_implementation() {
    let bump = "f=exp(-200((x-0.3)^2%2B(y-0.6)^2))&k=40&h=1/128";
    assert_eq!(report(bump).iterations, 27);
    assert!(report(&format!("{bump}&transmission=dirichlet")).iterations.abs_diff(89) <= 1);
}

#[test]
fn a_plane_wave_is_reproduced_at_second_order() {
    for keys in ["angle=0", "angle=35", "angle=200&a=4", "neumann=top,bottom", "angle=120&domain=l-shape"] {
        let errors = [32, 64, 128].map(|cells| {
            let errors = report(&format!("excitation=plane&k=5&tol=1e-10&h=1/{cells}&{keys}")).errors;
            (1.0 / f64::from(cells), errors.exact.unwrap())
        });
        assert_near(fitted_order(&errors.map(|(h, norms)| [h, norms.l2])).unwrap(), 2.0, 0.01, keys);
        assert_near(fitted_order(&errors.map(|(h, norms)| [h, norms.h1])).unwrap(), 1.0, 0.03, keys);
    }
    for keys in ["angle=30&neumann=top", "a=1%2Bx", "paint=0.25,0.5,0.25,0.5"] {
        assert_eq!(report(&format!("excitation=plane&k=5&h=1/16&{keys}")).errors.exact, None, "{keys}");
    }
}

#[test]
fn the_error_at_fixed_kh_grows_like_k() {
    let errors = [10, 20, 40].map(|k| {
        [f64::from(k), report(&format!("excitation=plane&k={k}&h=1/{}", 16 * k / 5)).errors.exact.unwrap().l2]
    });
    assert_near(fitted_order(&errors).unwrap(), 1.0, 0.06, "the order in k");
    // In one dimension the phase lags by k (kh)²/24 over a unit of length, and its mean square is a third of that squared.
    assert_near(errors[2][1], 40.0 * 0.3125f64.powi(2) / 24.0 / 3f64.sqrt(), 0.15, "the lag");
}

#[test]
fn a_source_radiates_the_power_of_the_free_field() {
    // A point source gives 1/4. Each of the two factors f̂(k) = exp(−1/4) of the Gaussian reduces that.
    assert_near(
        report("k=40&h=1/128&source=0.5,0.5").supplied_power.unwrap(),
        0.25 * (-0.5f64).exp(),
        0.04,
        "power",
    );
}

#[test]
fn the_limit_is_the_direct_solution_and_its_power_is_balanced() {
    let scenarios = sample(60, 33).into_iter().filter(|scenario| scenario.entry().laboratory == "waves");
    let limits =
        Vec::from_iter(scenarios.map(|one| one.with("krylov=gmres&tol=1e-11&maxIterations=1000").unwrap()));
    check_all(&limits, |scenario| {
        let Report { converged, errors, supplied_power, absorbed_power, energy, .. } =
            full_report(&scenario.to_string());
        require!(converged && errors.reference.unwrap().h1 < 1e-6, "{errors:?}");
        let [supplied, absorbed] = [supplied_power, absorbed_power].map(Option::unwrap_or_default);
        require!(
            (supplied - absorbed).abs() <= 1e-7 * energy && absorbed >= 0.0,
            "{supplied} and {absorbed}"
        );
        Ok(())
    });
}

#[test]
fn the_wave_crosses_one_subdomain_in_each_iteration() {
    for (keys, step) in ["krylov=none", "krylov=gmres", "transmission=dirichlet"]
        .iter()
        .flat_map(|keys| (1..6).map(move |step| (keys, step)))
    {
        let session = session(&format!("domain=rectangle&width=4&layout=8x1&h=1/32&source=0.1,0.5&{keys}"));
        let amplitude =
            |subdomain: usize| session.probe(step, "amplitude", point(0.5 * subdomain as f64 - 0.25, 0.5));
        assert!(amplitude(step).unwrap().unwrap() > 1e-5, "{keys} at step {step}");
        assert_eq!(amplitude(step + 1).unwrap(), Some(0.0), "{keys} at step {step}");
    }
}

#[test]
fn a_plane_wave_moves_in_its_direction() {
    let mut session = session("excitation=plane&k=5");
    for phase in [0.0, 1.0, 4.0] {
        session.phase = phase;
        let value = session.probe(usize::MAX, "solution", point(0.5, 0.5)).unwrap().unwrap();
        assert!((value - (5.0 * 0.5 - phase).cos()).abs() < 2e-3, "{value} at the phase {phase}");
    }
}

#[test]
fn a_dragged_source_keeps_the_factors() {
    let cache = Cache::default();
    let first = built("", &cache);
    for keys in ["source=0.8,0.1", "excitation=plane&angle=10", "krylov=none"] {
        assert!(Rc::ptr_eq(&first.schwarz, &built(keys, &cache).schwarz), "{keys}");
    }
    assert!(!Rc::ptr_eq(&first.schwarz, &built("k=21", &cache).schwarz));
}

/// The spectral radius of the iteration on the errors φⱼ e^(iξy), for a strip whose top is joined to its bottom. It is
/// computed from the assembled matrices of the middle row of nodes, and uses nothing of the formula.
fn radius_on_a_periodic_strip(method: &WaveSchwarz, cells: usize, frequency: f64) -> f64 {
    let (helmholtz, schwarz, width) = (method.helmholtz(), &method.schwarz, cells + 1);
    let reduced = |matrix: &crate::linalg::ComplexMatrix, nodes: &[usize]| {
        let mut reduced = DMatrix::<Complex>::zeros(width, width);
        for (i, j, entry) in matrix.triplet_iter().filter(|entry| nodes[entry.0] / width == cells / 2) {
            let rise = ((nodes[j] / width) as f64 - (cells / 2) as f64) / cells as f64;
            reduced[(nodes[i] % width, nodes[j] % width)] += entry * Complex::cis(frequency * rise);
        }
        reduced
    };
    let whole = reduced(&helmholtz.matrix, &Vec::from_iter(0..width * width));
    let mut iteration = DMatrix::identity(width, width);
    for number in 0..2 {
        let local = schwarz.local_problem(number);
        let mut matrix = reduced(&local.forms.matrix(helmholtz.k), &local.unknowns);
        (0..width)
            .filter(|column| !local.unknowns.contains(column))
            .for_each(|column| matrix[(column, column)] = 1.0.into());
        let shares = DMatrix::from_fn(width, width, |i, j| {
            Complex::from(f64::from(i == j) * schwarz.decomposition.share_at(number, i))
        });
        iteration -= shares * matrix.try_inverse().unwrap() * &whole;
    }
    // The iteration has rank two and the eigenvalues ±ρ.
    (modulus((&iteration * &iteration).trace()) / 2.0).sqrt()
}

#[test]
fn the_formula_for_the_factors_is_exact_for_the_assembled_matrices() {
    let transmissions = [("dirichlet", Transmission::Dirichlet), ("impedance", Transmission::Impedance)];
    for ((name, transmission), overlap) in transmissions.into_iter().flat_map(|one| [(one, 1), (one, 3)]) {
        for (sides, a) in [("top,bottom", 1.0f64), ("top,bottom,left", 2.0)] {
            let keys =
                format!("layout=2x1&h=1/16&k=9&transmission={name}&overlap={overlap}&neumann={sides}&a={a}");
            let (method, halves) = (built(&keys, &Cache::default()), [(8, a == 1.0), (8, true)]);
            let guide =
                Waveguide { wavenumber: 9.0 / a.sqrt(), h: 1.0 / 16.0, halves, overlap, transmission };
            for frequency in [0.0, 3.0, 8.0, 10.0, 20.0] {
                let expected = radius_on_a_periodic_strip(&method, 16, frequency);
                assert_near(guide.factor(frequency), expected, 1e-6, &format!("{keys} at {frequency}"));
            }
        }
    }
}

#[test]
fn in_a_waveguide_the_measured_factors_are_the_exact_ones() {
    let frequencies = Vec::from_iter((0..20).map(|j| f64::from(j) * PI));
    for (name, transmission) in
        [("dirichlet", Transmission::Dirichlet), ("impedance", Transmission::Impedance)]
    {
        for (axis, strip) in
            ["layout=2x1&neumann=top,bottom", "layout=1x2&neumann=left,right"].iter().enumerate()
        {
            for overlap in [1, 2, 8, 31] {
                let keys = format!("{strip}&transmission={name}&overlap={overlap}");
                let guide = Waveguide {
                    wavenumber: 20.0,
                    h: 1.0 / 64.0,
                    halves: [(32, true); 2],
                    overlap,
                    transmission,
                };
                let measured =
                    measured_factors(&built(&keys, &Cache::default()).schwarz, axis, &frequencies).unwrap();
                for (&frequency, measured) in frequencies.iter().zip(measured) {
                    let exact = guide.factor(frequency);
                    // Beside the walls the cells' diagonals mix the frequencies a little. So a few parts in 10,000 of an error
                    // survive two iterations, even if its own factor is far smaller.
                    let is_mixed = measured.powi(2) < 5e-4;
                    assert!(
                        (measured - exact).abs() < 0.01 || (is_mixed && exact < measured),
                        "{keys} at {frequency}: {measured} and {exact}"
                    );
                }
                // Dirichlet conditions leave the head-on wave as it is, whatever the overlap.
                let head_on = f64::from(transmission == Transmission::Dirichlet);
                assert!((guide.factor(0.0) - head_on).abs() < 0.01, "{keys}");
                let radius = report(&format!("{keys}&krylov=none")).spectral_radius.unwrap();
                let largest =
                    frequencies.iter().map(|&frequency| guide.factor(frequency)).fold(0.0, f64::max);
                assert!((radius - largest).abs() < 0.01, "{keys}: {radius} and {largest}");
            }
        }
    }
}

#[test]
fn on_a_fine_grid_the_factors_tend_to_those_of_half_planes() {
    for transmission in [Transmission::Dirichlet, Transmission::Impedance] {
        let guide =
            Waveguide { wavenumber: 20.0, h: 1e-4, halves: [(5000, true); 2], overlap: 300, transmission };
        // The ends of the strip reflect a slanting wave, so only the head-on wave and the fading ones do not notice them.
        for frequency in [0.0, 30.0, 60.0] {
            assert!(
                (guide.factor(frequency) - guide.factor_of_half_planes(frequency)).abs() < 1e-4,
                "{frequency}"
            );
        }
    }
}

#[test]
fn a_coarse_grid_helps_only_while_it_resolves_the_wave() {
    let counts = |k: u32| {
        ["none", "grid"].map(|coarse| {
            report(&format!("layout=8x8&transmission=dirichlet&k={k}&coarse={coarse}")).iterations
        })
    };
    let ([long_without, long_with], [short_without, short_with]) = (counts(5), counts(40));
    assert!(4 * long_with < long_without, "{long_with} and {long_without}");
    assert!(20 * short_with > 19 * short_without, "{short_with} and {short_without}");
}

#[test]
fn few_cells_to_the_shortest_wavelength_are_warned_of() {
    assert_eq!(report("h=1/32").warnings, [""; 0]);
    assert!(has_warning(&report("h=1/16"), "only 5 cells"));
    assert!(has_warning(&report("h=1/32&paint=0.25,0.5,0.25,0.5&contrast=0.25"), "only 5 cells"));
    assert!(has_warning(&report("h=1/32&k=20.15"), "only 9.9 cells"));
}

#[test]
fn a_resonance_is_named() {
    // The unit square with reflecting sides resonates at π√2, and a square of side 5/16 with zero values at 16π√2/5.
    assert!(has_warning(&report(&format!("{CLOSED}&k=4.44")), "Ω vibrates by itself at k = 4.444"));
    assert_eq!(report(&format!("{CLOSED}&k=5.3")).warnings, [""; 0]);
    assert_eq!(report("neumann=left,right,top&k=4.44").warnings, [""; 0]);
    let resonant = report("transmission=dirichlet&k=14.22");
    assert!(has_warning(&resonant, "Subdomain 6 is near resonance") && has_warning(&resonant, "3 more"));
    assert_eq!(report("k=14.22").warnings, [""; 0]);
    assert_eq!(report("transmission=dirichlet&k=18").warnings, [""; 0]);
}

#[test]
fn an_exact_resonance_is_refused() {
    let solve = |keys: &str| {
        crate::solve(&scenario(&format!("method=wave-schwarz&h=1/16&{keys}")), Options::default())
    };
    let cache = Cache::default();
    let mut of_domain = PI;
    let mut of_subdomain = 9.07;
    // Each estimate of a resonance is far nearer to it than the k from which it was made.
    for _ in 0..2 {
        let closed = built(&format!("h=1/16&{CLOSED}&k={of_domain}"), &cache);
        of_domain = closed.helmholtz().resonance().ok().flatten().map_or(of_domain, |resonance| resonance.0);
        let scenario =
            scenario(&format!("method=wave-schwarz&h=1/16&transmission=dirichlet&k={of_subdomain}"));
        of_subdomain =
            settings(&scenario).build(&cache).map_or(of_subdomain, |method| method.schwarz.resonances[0].1.0);
    }
    assert!(solve(&format!("{CLOSED}&k={of_domain}")).unwrap_err().to_string().starts_with("k: Ω resonates"));
    let refusal = solve(&format!("transmission=dirichlet&k={of_subdomain}")).unwrap_err();
    assert!(refusal.to_string().starts_with("k: subdomain 6 resonates"), "{refusal}");
}

#[test]
fn plain_steps_diverge_with_dirichlet_conditions_and_converge_with_impedance() {
    assert_eq!(report("krylov=none&transmission=dirichlet").outcome, Outcome::Diverged);
    let run = Run::complete(&scenario("method=wave-schwarz&krylov=none"), &Cache::default()).unwrap();
    assert_eq!(run.outcome, Some(Outcome::Converged));
}

#[test]
fn the_menu_of_excitations_and_the_formula_follow_each_other() {
    let edited = |query: &str, edits: &str| {
        let start = scenario(&format!("method=wave-schwarz&{query}"));
        start
            .amended(&crate::lab::scenario::pairs(edits))
            .unwrap()
            .to_string()
            .replace("method=wave-schwarz", "")
    };
    assert_eq!(edited("", "f=x"), "&excitation=load&f=x");
    assert_eq!(edited("f=x", "excitation=plane"), "&excitation=plane");
    assert_eq!(edited("f=x", "f="), "");
    assert_eq!(edited("source=0.2,0.2", "excitation=plane"), "&excitation=plane");
    let painted = scenario("method=multigrid&paint=0.25,0.5,0.25,0.5");
    let carried = painted.amended(&crate::lab::scenario::pairs("method=wave-schwarz")).unwrap();
    assert_eq!(settings(&carried).sources(), [point(0.37, 0.62)]);
    assert!(edited("", "excitation=load").contains("&f=exp"));
    assert!(edited("", "domain=l-shape").contains("source=-0.26,0.24"));
    for (keys, key) in [
        ("source=2,2".to_owned(), "source"),
        ("domain=l-shape&source=-0.5,-0.5".to_owned(), "source"),
        ("excitation=plane&f=1".to_owned(), "f"),
        (format!("excitation=plane&{CLOSED}"), "neumann"),
        ("overlap=0".to_owned(), "overlap"),
    ] {
        assert_eq!(
            format!("method=wave-schwarz&{keys}").parse::<Scenario>().unwrap_err().key(),
            Some(key),
            "{keys}"
        );
    }
}
