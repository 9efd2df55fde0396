//! The keys that choose a medium, and what the page says and shows of it.

use crate::lab::prelude::*;
use crate::problem::{Material, Medium, Pattern, Texture};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MediumName {
    /// A = 1.
    None,
    Paper,
    Laminate,
    Checkerboard,
    Inclusion,
    Anisotropic,
    Painted,
    Random,
    Channels,
}

choices!(MediumName:
    "none" => None, "paper" => Paper, "laminate" => Laminate, "checkerboard" => Checkerboard,
    "inclusion" => Inclusion, "anisotropic" => Anisotropic, "painted" => Painted, "random" => Random,
    "channels" => Channels,
);

pub const MEDIUM: Key =
    key("medium", "", "medium", "paper").menu(MediumName::NAMES.split_at(1).1).primary(true);

pub const CELL: Key = Key {
    widget: Widget::Paint,
    ..key("cell", "", "painted-cell", "00207e203838080c").format(Format::Bits).primary(true)
};

pub const SEED: Key =
    key("seed", "", "seed", "1").whole(0.0, 1e9).slider(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);

pub const CONTRAST: Key = key("contrast", "", "contrast", "auto")
    .number(1e-4, 1e4)
    .or("auto")
    .slider(&[0.001, 0.01, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 361.0, 1000.0]);

pub const PERIOD: Key = key("eps", "ε", "period", "1/8")
    .fraction(1.0 / 256.0, 0.5)
    .slider(&one_over([32.0, 24.0, 16.0, 12.0, 8.0, 6.0, 4.0, 3.0, 2.0]));

pub const PERIOD_CELLS: Key = key("ratio", "ε/h", "period-cells", "8")
    .whole(2.0, 256.0)
    .slider(&[2.0, 4.0, 8.0, 12.0, 16.0, 24.0, 32.0]);

/// The medium as the keys `medium`, `cell`, `seed`, `contrast` and `eps` give it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ChosenMedium {
    pub name: MediumName,
    /// The period as it was given. [`check_whole_periods`] refuses an ε that does not divide 1.
    pub eps: f64,
    pub material: Material,
}

impl ChosenMedium {
    pub fn read(keys: &Values) -> Self {
        let (name, eps) = (keys.choice("medium"), keys.number("eps"));
        let contrast = |usual: f64| keys.optional_number("contrast").unwrap_or(usual);
        let periodic = |pattern, usual| Texture::Periodic(Medium { pattern, contrast: contrast(usual) });
        let bits = if let Some(&Value::Bits(bits)) = keys.value("cell") { bits } else { 0 };
        let seed = keys.optional_number("seed").unwrap_or(1.0) as u32;
        let texture = match name {
            MediumName::None => Texture::Periodic(Medium { pattern: Pattern::Uniform, contrast: 1.0 }),
            // The paper's coefficient runs from 1/3.8² to 1/0.2².
            MediumName::Paper => periodic(Pattern::Paper, 361.0),
            MediumName::Laminate => periodic(Pattern::Laminate, 10.0),
            MediumName::Checkerboard => periodic(Pattern::Checkerboard, 10.0),
            MediumName::Inclusion => periodic(Pattern::Inclusion, 10.0),
            MediumName::Anisotropic => periodic(Pattern::Anisotropic, 10.0),
            MediumName::Painted => periodic(Pattern::Painted(bits), 10.0),
            MediumName::Random => Texture::Random { seed, contrast: contrast(100.0) },
            MediumName::Channels => Texture::Channels { seed, contrast: contrast(1000.0) },
        };
        Self { name, eps, material: Material { texture, periods: (1.0 / eps).round() as usize } }
    }

    /// After a user has chosen another medium, raises ε/h until the grid follows the jumps of the new one.
    pub fn follow_edit(values: &mut Values, edited: &[&str]) {
        if edited.contains(&"medium") && !edited.contains(&"ratio") {
            let (ratio, grain) = (values.number("ratio") as usize, Self::read(values).material.grain());
            values.set_number("ratio", ratio.next_multiple_of(grain) as f64);
        }
    }

    /// Whether the key belongs to another medium.
    pub fn hides(&self, key: &str) -> bool {
        (key == "cell" && self.name != MediumName::Painted)
            || (key == "seed" && self.material.period().is_some())
    }

    /// A warning, if a grid with `ratio` cells per period does not follow the medium's jumps.
    pub fn warnings(&self, ratio: usize) -> Vec<String> {
        let grain = self.material.grain();
        Vec::from_iter((!ratio.is_multiple_of(grain)).then(|| say!("warning.cut-medium", grain)))
    }

    /// One or two sentences on the conductivity A.
    pub fn in_words(&self) -> String {
        let eps = number::format_fraction(1.0 / self.material.periods as f64);
        match self.material.texture {
            Texture::Periodic(Medium { pattern, contrast }) => {
                // The smooth medium is the same for a contrast and for its inverse, but for a shift.
                let contrast =
                    if pattern == Pattern::Paper { contrast.max(1.0 / contrast) } else { contrast };
                let pattern = say!(&format!("medium.{}", self.name.name()), contrast = decimal(contrast, 4));
                say!("data.medium", eps, pattern)
            }
            Texture::Random { contrast, .. } => {
                say!("data.random-medium", eps, contrast = decimal(contrast, 4))
            }
            Texture::Channels { contrast, .. } => say!("data.channels", eps, contrast = decimal(contrast, 4)),
        }
    }

    /// The story of the medium alone, with f = 1 on the unit square. `idea` is the id of the sentence on the method.
    pub fn story(&self, idea: &str) -> Story {
        let equation = if self.material.period().is_some() {
            "−div(A(x/ε) ∇u) = 1"
        } else {
            "−div(A(x) ∇u) = 1"
        };
        Story::on_unit_square(equation, "0", self.in_words(), idea)
    }
}

pub fn check_whole_periods(eps: f64) -> Result<()> {
    check_divides_one("eps", eps, "refusal.whole-periods")
}

/// The inner coarse node that is nearest to `focus`. The grid has `cells` cells a side.
pub fn chosen_node(cells: usize, focus: Point) -> [usize; 2] {
    [focus.x, focus.y].map(|x| ((x * cells as f64).round() as usize).clamp(1, cells - 1))
}

/// Suggests at least twice the cells per period, in a multiple of the medium's `grain`.
pub fn suggest_finer_period(adviser: &mut Adviser, ratio: usize, grain: usize) {
    let ratio = (2..).map(|times| times * ratio).find(|finer| finer.is_multiple_of(grain)).unwrap_or(ratio);
    adviser.suggest(Aim::FinerGrid, say!("try.refine-period", ratio), &format!("ratio={ratio}"));
}
