//! The medium with channels, and materials beyond the unit square.

use std::collections::HashSet;

use crate::mesh::Point;
use crate::problem::{Material, Medium, Pattern, Texture};

const CONTRAST: f64 = 1000.0;

fn channels(seed: u32, periods: usize) -> Material {
    Material { texture: Texture::Channels { seed, contrast: CONTRAST }, periods }
}

/// The conductivity at a place in a square of side ε, given in shares of that side.
fn within(material: &Material, [column, row]: [i64; 2], [x, y]: [f64; 2]) -> f64 {
    material.at(Point::new(column as f64 + x, row as f64 + y) * (1.0 / material.periods as f64)).m11
}

#[test]
fn a_channel_joins_the_left_side_to_the_right_through_edges() {
    for (seed, periods) in (1..=8).flat_map(|seed| [8, 13, 32, 256].map(|periods| (seed, periods))) {
        let (material, side) = (channels(seed, periods), periods as i64);
        let mut open: Vec<[i64; 2]> = (0..side).map(|row| [0, row]).collect();
        let mut reached = HashSet::new();
        while let Some(square @ [i, j]) = open.pop() {
            let is_inside = (0..3 * side).contains(&i) && (0..side).contains(&j);
            if is_inside && within(&material, square, [0.5; 2]) == CONTRAST && reached.insert(square) {
                open.extend([[i - 1, j], [i + 1, j], [i, j - 1], [i, j + 1]]);
            }
        }
        assert!(reached.iter().any(|square| square[0] == 3 * side - 1), "seed {seed}, 1/ε = {periods}");
        assert!(5 * reached.len() < 3 * 3 * periods * periods, "seed {seed}, 1/ε = {periods}");
    }
}

#[test]
fn seeded_materials_are_constant_on_squares_and_vary_all_over_the_plane() {
    let random = Material { texture: Texture::Random { seed: 1, contrast: CONTRAST }, periods: 32 };
    for material in [channels(1, 32), random] {
        let blocks = [[0, 0], [-32, 0], [0, -32], [32, 0], [1024, 0], [0, 1024], [63 * 32, 0]].map(
            |[left, bottom]| {
                let squares = (0..32 * 32).map(|k| [left + k % 32, bottom + k / 32]);
                let value = |square| {
                    let value = within(&material, square, [0.01, 0.99]);
                    assert!(
                        value == within(&material, square, [0.99, 0.01]) && (1.0..=CONTRAST).contains(&value)
                    );
                    value.to_bits()
                };
                squares.map(value).collect::<Vec<_>>()
            },
        );
        assert_eq!(blocks.iter().collect::<HashSet<_>>().len(), blocks.len());
        assert_eq!(material.at(Point::new(1.0, 1.0)).m11, within(&material, [31, 31], [0.5; 2]));
    }
}

#[test]
fn a_periodic_material_repeats_at_negative_coordinates() {
    let texture = Texture::Periodic(Medium { pattern: Pattern::Checkerboard, contrast: CONTRAST });
    let material = Material { texture, periods: 4 };
    for place in [[0.2, 0.2], [0.7, 0.2], [0.7, 0.7]] {
        assert_eq!(within(&material, [-3, -1], place), within(&material, [0, 0], place));
    }
}

#[test]
fn a_seed_keeps_its_channels_because_links_depend_on_them() {
    let row = |row| (0..16).map(move |column| within(&channels(1, 16), [column, row], [0.5; 2]) == CONTRAST);
    let bits =
        (0..16).map(|index| row(index).fold(0_u16, |bits, is_channel| bits << 1 | u16::from(is_channel)));
    assert_eq!(
        bits.collect::<Vec<_>>(),
        [119, 31, 0, 0, 7, 1020, 7680, 28672, 49152, 0, 0, 448, 864, 7728, 61920, 1840]
    );
}
