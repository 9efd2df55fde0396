//! Colour maps.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::fem::field::Swatch;

pub type Rgb = [u8; 3];

pub const INTERFACE: Rgb = [255, 122, 26];

pub const LABEL_COLOURS: usize = 7;
/// From Paul Tol's light scheme, which colour-blind readers can tell apart. The last, grey, stands for no label.
const LABELS: [Rgb; LABEL_COLOURS + 1] = [
    [0x77, 0xaa, 0xdd],
    [0xee, 0xdd, 0x88],
    [0xee, 0x88, 0x66],
    [0x99, 0xdd, 0xff],
    [0x44, 0xbb, 0x99],
    [0xff, 0xaa, 0xbb],
    [0xbb, 0xcc, 0x33],
    [0xdd, 0xdd, 0xdd],
];
/// The brightness of a label's colour at each of its shades.
const SHADES: [f64; 3] = [1.0, 0.84, 0.74];

/// The colours in which a field is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Palette {
    /// Viridis.
    Sequential,
    /// Blue through white to red.
    Diverging,
    /// Colours in no order, for values that are only labels. They have no colour bar.
    Labels,
}

/// The colour with this number, or grey, at a brightness from 0 to 1.
pub fn label_colour(number: Option<usize>, brightness: f64) -> Rgb {
    LABELS[number.unwrap_or(LABEL_COLOURS)].map(|channel| (f64::from(channel) * brightness) as u8)
}

/// Where a swatch is in the colour map of [`Palette::Labels`], from 0 to 1.
pub fn place_of(Swatch { colour, shade }: Swatch) -> f64 {
    ((usize::from(shade).min(SHADES.len() - 1) * LABELS.len() + usize::from(colour)) as f64 + 0.5) / 256.0
}

pub struct ColourMap {
    /// The colours, and then as many transparent ones.
    table: [[u8; 4]; 512],
    /// A colour for grid lines that shows on most of the map.
    pub ink: Rgb,
    pub interface: Rgb,
}

static SEQUENTIAL: LazyLock<ColourMap> =
    LazyLock::new(|| ColourMap::new(|t| colorous::VIRIDIS.eval_continuous(t), [255; 3]));
static DIVERGING: LazyLock<ColourMap> =
    LazyLock::new(|| ColourMap::new(|t| colorous::RED_BLUE.eval_continuous(1.0 - t), [40; 3]));
static LABELLED: LazyLock<ColourMap> = LazyLock::new(|| {
    let colour = |t: f64| {
        let index = (255.0 * t).round() as usize;
        let [r, g, b] = label_colour(Some(index % LABELS.len()), SHADES[index / LABELS.len() % SHADES.len()]);
        colorous::Color { r, g, b }
    };
    ColourMap { interface: [58, 66, 80], ..ColourMap::new(colour, [255; 3]) }
});

impl ColourMap {
    fn new(colour: impl Fn(f64) -> colorous::Color, ink: Rgb) -> Self {
        let opaque = |colorous::Color { r, g, b }| [r, g, b, 255];
        Self {
            table: std::array::from_fn(|i| if i < 256 { opaque(colour(i as f64 / 255.0)) } else { [0; 4] }),
            ink,
            interface: INTERFACE,
        }
    }

    pub fn of(palette: Palette) -> &'static Self {
        match palette {
            Palette::Sequential => &SEQUENTIAL,
            Palette::Diverging => &DIVERGING,
            Palette::Labels => &LABELLED,
        }
    }

    /// The colour at a place from 0 to 1. Beyond them it is that of the nearer end.
    pub fn at(&self, place: f32) -> Rgb {
        let [r, g, b, _] = self.table[step(place) as usize];
        [r, g, b]
    }

    /// The colours of many values as RGBA, transparent for NaN.
    ///
    /// A browser optimises a function with a long loop at once, and WebKit holds up the page meanwhile. So this one stays small.
    #[inline(never)]
    pub fn pixels(&self, values: Vec<f32>, place: impl Fn(f32) -> f32) -> Vec<[u8; 4]> {
        // A pass of its own, which the compiler can vectorise.
        let steps = Vec::from_iter(
            values.into_iter().map(|value| step(place(value)) | u32::from(value.is_nan()) << 8),
        );
        steps.iter().map(|&step| self.table[step as usize % 512]).collect()
    }
}

/// A colour's index, from 0 to 255.
/// Adding 2²³ leaves the nearest whole number in the last bits, and is quicker in wasm than a conversion.
#[inline(always)]
fn step(place: f32) -> u32 {
    // A little less than a half, so that the lower end of a step belongs to it.
    let step = place * 256.0 - 0.499_97;
    let step = if step > 0.0 { step } else { 0.0 };
    (if step < 255.0 { step } else { 255.0 } + 8_388_608.0).to_bits() & 255
}

/// `over` on top of a pixel, with an opacity from 0 to 255. The pixel keeps its own opacity.
#[inline]
pub fn blend(under: [u8; 4], over: Rgb, opacity: u8) -> [u8; 4] {
    mixed(u32::from_le_bytes(under), packed(over), opacity.into()).to_le_bytes()
}

/// A colour as one number, with red in the lowest byte.
pub fn packed([r, g, b]: Rgb) -> u32 {
    u32::from_le_bytes([r, g, b, 0])
}

/// [`blend`] for packed colours. Red and blue are mixed at once, each in a half of the number.
#[inline(always)]
pub fn mixed(under: u32, over: u32, opacity: u32) -> u32 {
    const LOW: u32 = 0x00ff_00ff;
    let mix = |under: u32, over: u32| {
        let sum = under * (255 - opacity) + over * opacity;
        // This divides each half by 255.
        ((sum + 0x0001_0001 + (sum >> 8 & LOW)) >> 8) & LOW
    };
    mix(under & LOW, over & LOW) | mix(under >> 8 & 255, over >> 8 & 255) << 8 | under & 0xff00_0000
}
