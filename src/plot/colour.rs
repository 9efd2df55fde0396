//! Colour maps.

use std::sync::LazyLock;

pub type Rgb = [u8; 3];

pub struct ColourMap {
    table: [Rgb; 256],
    /// A colour for grid lines that shows on most of the map.
    pub ink: Rgb,
}

static SEQUENTIAL: LazyLock<ColourMap> =
    LazyLock::new(|| ColourMap::new(|t| colorous::VIRIDIS.eval_continuous(t), [255; 3]));
static DIVERGING: LazyLock<ColourMap> =
    LazyLock::new(|| ColourMap::new(|t| colorous::RED_BLUE.eval_continuous(1.0 - t), [40; 3]));

impl ColourMap {
    fn new(colour: impl Fn(f64) -> colorous::Color, ink: Rgb) -> Self {
        Self { table: std::array::from_fn(|i| colour(i as f64 / 255.0).into_array()), ink }
    }

    /// Blue through white to red if `signed`, and viridis otherwise.
    pub fn of(signed: bool) -> &'static Self {
        if signed { &DIVERGING } else { &SEQUENTIAL }
    }

    /// The colour at a place from 0 to 1. Beyond them it is that of the nearer end.
    pub fn at(&self, place: f32) -> Rgb {
        self.table[usize::from((place * 256.0) as u8)]
    }
}

/// `over` on top of `under`, with an opacity from 0 to 255.
pub fn blend(under: Rgb, over: Rgb, opacity: u8) -> Rgb {
    let mix =
        |i: usize| u16::from(under[i]) * u16::from(255 - opacity) + u16::from(over[i]) * u16::from(opacity);
    [0, 1, 2].map(|i| (mix(i) / 255) as u8)
}
