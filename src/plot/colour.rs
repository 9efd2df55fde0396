//! Colour maps.

use std::sync::LazyLock;

pub type Rgb = [u8; 3];

pub struct ColourMap {
    /// The colours, and then as many transparent ones.
    table: [[u8; 4]; 512],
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
        Self {
            table: std::array::from_fn(|i| if i < 256 { opaque(colour(i as f64 / 255.0)) } else { [0; 4] }),
            ink,
        }
    }

    /// The colour map: blue through white to red if `signed`, and viridis otherwise.
    pub fn of(signed: bool) -> &'static Self {
        if signed { &DIVERGING } else { &SEQUENTIAL }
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
