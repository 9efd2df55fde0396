//! Colour maps.

use std::sync::LazyLock;

pub type Rgb = [u8; 3];

pub struct ColourMap {
    table: [[u8; 4]; 256],
    /// A colour for grid lines that shows on most of the map.
    pub ink: Rgb,
}

static SEQUENTIAL: LazyLock<ColourMap> =
    LazyLock::new(|| ColourMap::new(|t| colorous::VIRIDIS.eval_continuous(t), [255; 3]));
static DIVERGING: LazyLock<ColourMap> =
    LazyLock::new(|| ColourMap::new(|t| colorous::RED_BLUE.eval_continuous(1.0 - t), [40; 3]));

impl ColourMap {
    fn new(colour: impl Fn(f64) -> colorous::Color, ink: Rgb) -> Self {
        let opaque = |colorous::Color { r, g, b }| [r, g, b, 255];
        Self { table: std::array::from_fn(|i| opaque(colour(i as f64 / 255.0))), ink }
    }

    /// Blue through white to red if `signed`, and viridis otherwise.
    pub fn of(signed: bool) -> &'static Self {
        if signed { &DIVERGING } else { &SEQUENTIAL }
    }

    /// The colour at a place from 0 to 1. Beyond them it is that of the nearer end.
    pub fn at(&self, place: f32) -> Rgb {
        let [r, g, b, _] = self.opaque_at(place);
        [r, g, b]
    }

    /// The same as RGBA.
    #[inline]
    pub fn opaque_at(&self, place: f32) -> [u8; 4] {
        self.table[((place * 256.0) as u32).min(255) as usize]
    }
}

/// `over` on top of a pixel, with an opacity from 0 to 255. The pixel keeps its own opacity.
#[inline]
pub fn blend(under: [u8; 4], over: Rgb, opacity: u8) -> [u8; 4] {
    let mix = |i: usize| {
        ((u32::from(under[i]) * u32::from(255 - opacity) + u32::from(over[i]) * u32::from(opacity)) / 255)
            as u8
    };
    [mix(0), mix(1), mix(2), under[3]]
}
