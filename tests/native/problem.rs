use proptest::prelude::*;

use super::seeded;
use crate::mesh::{Lattice, Mesh, Rect, point};
use crate::problem::wave::{exp_negative, sin_cos_pi};
use crate::problem::{Peaks, Problem, Quadrature};

#[test]
fn waves_are_the_librarys_to_round_off() {
    for x in (-4000..=4000).map(|i| f64::from(i) / 97.0) {
        let ([sin, cos], expected) = (sin_cos_pi(x), (std::f64::consts::PI * (x % 2.0)).sin_cos());
        assert!((sin - expected.0).abs() < 2e-15 && (cos - expected.1).abs() < 2e-15, "{x}");
        assert_eq!(sin_cos_pi(-x), [-sin, cos]);
    }
    assert_eq!(
        [-3.0, 0.0, 7.0, 1.0, 0.5].map(sin_cos_pi),
        [[0.0, -1.0], [0.0, 1.0], [0.0, -1.0], [0.0, -1.0], [1.0, 0.0]]
    );
}

#[test]
fn decays_are_the_librarys_to_round_off() {
    for x in (0..=4700).map(|i| f64::from(i) / 100.0) {
        assert!((exp_negative(x) / (-x).exp() - 1.0).abs() < 1e-15, "{x}");
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn gradient_and_load_are_derivatives_of_the_solution(eps in 0.02..1.5, x in -1.0..1.0, y in -1.0..1.0, k in 0.0..3.0) {
        let problem = Peaks { centres: vec![point(0.1, -0.2), point(0.12, -0.2)], eps, eta: 10.0, k };
        let width = problem.radius(1.0);
        let (p, step) = (point(0.1 + x * width, -0.2 + y * width), 1e-5 * width);
        let (points, mut values) = ([p, p * 2.0, point(x, y), point(y, x), -p], [0.0; 5]);
        problem.values(&points, &mut values);
        prop_assert_eq!(values, points.map(|p| problem.solution(p).value));
        let mut laplacian = 0.0;
        for (axis, offset) in [point(step, 0.0), point(0.0, step)].into_iter().enumerate() {
            let (ahead, behind) = (problem.solution(p + offset), problem.solution(p - offset));
            let slope = (ahead.value - behind.value) / (2.0 * step);
            prop_assert!((slope - problem.solution(p).gradient[axis]).abs() < 1e-5 / width);
            laplacian += (ahead.gradient[axis] - behind.gradient[axis]) / (2.0 * step);
        }
        prop_assert!((laplacian + problem.load(p)).abs() < 1e-4 / (width * width));
    }

    /// By Green's formula a peak's load has no net source, and its second moment is −4 times the peak's volume.
    #[test]
    fn a_peak_of_any_width_is_integrated_on_any_grid(exponent in -2.0..0.3, x in -0.3..0.3, cells in 1..40usize) {
        let problem = Peaks { centres: vec![point(x, 0.1)], eps: 10f64.powf(exponent), eta: 1.0, k: 0.0 };
        let mesh = Mesh::structured(&[Lattice { rect: Rect::new(-3.0, 3.0, -3.0, 3.0), cells: [cells; 2] }]);
        let (mut source, mut moment, mut volume) = (0.0, 0.0, 0.0);
        for t in 0..mesh.triangles.len() {
            Quadrature::Accurate.over(&mesh.triangle(t), &problem, |p, weight| {
                source += weight * problem.load(p);
                moment += weight * problem.load(p) * (p - problem.centres[0]).norm_squared();
                volume += weight * (problem.solution(p).value - 1.0);
            });
        }
        prop_assert!(source.abs() < 1e-6, "net source {source}");
        prop_assert!((moment / volume + 4.0).abs() < 1e-5, "{}", moment / volume);
    }
}

#[test]
fn a_narrow_peak_has_its_full_height_and_does_not_overflow() {
    let problem = Peaks { centres: vec![point(0.0, 0.0)], eps: 0.01, eta: 10.0, k: 0.5 };
    assert_eq!(problem.solution(point(0.0, 0.0)).value, 11.0);
    assert!([1e-5, 0.009_999_999, 0.01].iter().all(|&x| problem.load(point(x, 0.0)).is_finite()));
}
