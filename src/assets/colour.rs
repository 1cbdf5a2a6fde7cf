//! A colour, written `"#rrggbb"`.

use std::fmt::{self, Display, Formatter};
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::solid::parse_hex_colour;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(try_from = "String", into = "String")]
pub struct Colour(pub [u8; 3]);

impl Colour {
    pub fn mix(self, other: Self, fraction: f64) -> Self {
        let channel =
            |i: usize| f64::from(self.0[i]) * (1.0 - fraction) + f64::from(other.0[i]) * fraction;
        Self([0, 1, 2].map(|i| channel(i).round() as u8))
    }
}

impl TryFrom<String> for Colour {
    type Error = NotAColour;

    fn try_from(text: String) -> Result<Self, NotAColour> {
        parse_hex_colour(&text).map(Self).ok_or(NotAColour(text))
    }
}

impl From<Colour> for String {
    fn from(colour: Colour) -> Self {
        colour.to_string()
    }
}

impl Display for Colour {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}

#[derive(Debug, thiserror::Error)]
#[error("\"{0}\" is not a colour; write one like \"#2f6bff\"")]
pub struct NotAColour(String);

/// Decodes an sRGB channel to linear light, from 0 to 1.
pub fn srgb_to_linear(channel: u8) -> f32 {
    static TABLE: LazyLock<[f32; 256]> = LazyLock::new(|| {
        std::array::from_fn(|level| match level as f32 / 255.0 {
            encoded @ ..=0.04045 => encoded / 12.92,
            encoded => ((encoded + 0.055) / 1.055).powf(2.4),
        })
    });
    TABLE[usize::from(channel)]
}

/// The sRGB channel that is nearest to an amount of linear light.
pub fn linear_to_srgb(linear: f32) -> u8 {
    let encoded =
        if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
    (encoded * 255.0).round() as u8
}
