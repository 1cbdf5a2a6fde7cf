//! How a face looks: its colour, and what it is made of.

use serde::{Deserialize, Serialize};

/// A face's colour, glow and material.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finish {
    /// In sRGB. With `None`, the face takes the colour of the object that it belongs to.
    pub colour: Option<[u8; 3]>,
    pub glows: bool,
    pub material: MaterialKind,
}

impl Finish {
    pub fn from_colour(colour: Option<[u8; 3]>) -> Self {
        Self { colour, ..Self::default() }
    }
}

/// Reads `#rrggbb`.
pub fn parse_hex_colour(text: &str) -> Option<[u8; 3]> {
    let digits = text.strip_prefix('#').filter(|digits| {
        digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
    })?;
    let [_, colour @ ..] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    Some(colour)
}

/// What a surface is made of, which decides how it shines and what pattern it has.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize, Serialize,
)]
pub enum MaterialKind {
    /// Matt and even.
    #[default]
    Plain,
    Paint,
    Steel,
    Timber,
    /// Laid in courses.
    Stone,
    /// Mottled. Concrete uses this too.
    Rock,
    Tiles,
    Paving,
    Leaves,
    /// Dark glass, which is lit from inside at night.
    Window,
    /// Paint that glows at night.
    Neon,
}

impl MaterialKind {
    pub const ALL: [Self; 11] = [
        Self::Plain,
        Self::Paint,
        Self::Steel,
        Self::Timber,
        Self::Stone,
        Self::Rock,
        Self::Tiles,
        Self::Paving,
        Self::Leaves,
        Self::Window,
        Self::Neon,
    ];
    pub const NAMES: [&str; 11] = [
        "plain", "paint", "steel", "timber", "stone", "rock", "tiles", "paving", "leaves",
        "window", "neon",
    ];

    /// An unknown name is read as `Plain`.
    pub fn from_name(name: &str) -> Self {
        Self::NAMES
            .iter()
            .position(|candidate| *candidate == name)
            .map_or(Self::Plain, |index| Self::ALL[index])
    }
}
