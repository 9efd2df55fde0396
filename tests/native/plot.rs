use proptest::prelude::*;

use super::seeded;
use crate::plot::colour::{ColourMap, Palette, blend};
use crate::plot::scale::Warp;
use crate::plot::text::{decimal, power_of_ten, rate, scientific};
use crate::plot::{Scale, ticks::ticks};

#[test]
fn numbers_are_written_for_people() {
    assert_eq!(
        [decimal(0.1 + 0.2, 10), decimal(-1234.5, 2), decimal(2e-7, 3), decimal(-0.0, 3)],
        ["0.3", "−1200", "2e−7", "0"]
    );
    assert_eq!(
        [rate(0.25641), rate(0.99472), rate(0.999_996_1), rate(1.2345)],
        ["0.256", "0.9947", "0.9999961", "1.23"]
    );
    assert_eq!([scientific(0.007_231), power_of_ten(-12)], ["7.23e−3", "10⁻¹²"]);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn ticks_lie_on_their_scale_and_say_their_value(exponent in -9.0..6.0, span in 1.05..1e4, kind in 0..3usize) {
        let low = 10f64.powf(exponent);
        let scale = [Scale::linear(-low, low * span), Scale::log(low, low * span), Scale::new(-low * span, low * span * 9.0, Warp::Symlog { knee: low })][kind];
        let ticks = ticks(&scale, 0.1, 0.0);
        prop_assert!((2..=12).contains(&ticks.len()), "{ticks:?} on {scale:?}");
        for tick in ticks {
            prop_assert!((-1e-6..1.0 + 1e-6).contains(&scale.place(tick.value)));
            if let Ok(written) = tick.label.replace('−', "-").parse::<f64>() {
                prop_assert!((written - tick.value).abs() <= 1e-9 * tick.value.abs());
            }
        }
    }

    #[test]
    fn the_quick_colour_place_is_within_a_step_of_the_true_one(knee in 1e-4..1.0, place in 0.0..1.0) {
        let scale = Scale::new(-2.0, 11.0, Warp::Symlog { knee });
        prop_assert!((f64::from(scale.quick_place()(scale.value(place) as f32)) - place).abs() < 0.5 / 256.0);
    }
}

#[test]
fn blending_is_the_weighted_mean_of_each_channel() {
    for (under, opacity) in (0..=255u8).flat_map(|under| (0..=255u8).map(move |opacity| (under, opacity))) {
        let (pixel, over) = ([under, 255 - under, under / 3, 77], [255, under / 2, 1]);
        let mean = |i: usize| {
            (u32::from(pixel[i]) * u32::from(255 - opacity) + u32::from(over[i]) * u32::from(opacity)) / 255
        };
        assert_eq!(blend(pixel, over, opacity).map(u32::from), [mean(0), mean(1), mean(2), 77]);
    }
}

#[test]
fn a_pixel_has_the_colour_of_its_step_and_none_without_a_value() {
    let colour = |step: f64| <[u8; 3]>::from(colorous::VIRIDIS.eval_continuous(step / 255.0).into_tuple());
    let values = vec![-3.0, 0.9 / 256.0, 1.0 / 256.0, 100.5 / 256.0, 1.0, f32::INFINITY, f32::NAN];
    let expected = [0.0, 0.0, 1.0, 100.0, 255.0, 255.0].map(colour).map(|[r, g, b]| [r, g, b, 255]);
    assert_eq!(ColourMap::of(Palette::Sequential).pixels(values, |x| x), [&expected[..], &[[0; 4]]].concat());
}
