//! What a surface is made of, which decides how it shines and what pattern it has.

use serde::{Deserialize, Serialize};

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize, Serialize,
)]
pub enum Substance {
    /// Matt and even.
    #[default]
    Plain,
    Paint,
    Steel,
    Timber,
    /// Laid in courses.
    Stone,
    /// Mottled, as concrete is too.
    Rock,
    Tiles,
    Paving,
    Leaves,
}

impl Substance {
    pub const ALL: [Self; 9] = [
        Self::Plain,
        Self::Paint,
        Self::Steel,
        Self::Timber,
        Self::Stone,
        Self::Rock,
        Self::Tiles,
        Self::Paving,
        Self::Leaves,
    ];
    pub const NAMES: [&str; 9] =
        ["plain", "paint", "steel", "timber", "stone", "rock", "tiles", "paving", "leaves"];

    pub fn named(name: &str) -> Self {
        Self::NAMES.iter().position(|own| *own == name).map_or(Self::Plain, |own| Self::ALL[own])
    }
}
