//! An aerial photo or a drawing that lies on the ground, to trace over.

use std::sync::Arc;

use glam::{DAffine2, DVec2};

use super::settings::Start;
use crate::assets::{Texture, TextureStyle, Wrap};
use crate::track::{Limit, ValidationError};

#[derive(Clone, Debug, PartialEq)]
pub struct Underlay {
    pub texture: Arc<Texture>,
    /// The x and z of its middle.
    pub at: DVec2,
    /// The metres across and down the picture.
    pub size: DVec2,
    /// Degrees clockwise. At 0, the top of the picture is north.
    pub turn: f64,
}

impl Underlay {
    pub const SIZE: Limit = Limit::new("size", 0.1, 10_000.0);
    pub const TURN: Limit = Limit::new("turn", -360.0, 360.0);

    pub fn texture_style() -> TextureStyle {
        TextureStyle { wrap: [Wrap::Clamp; 2], ..TextureStyle::default() }
    }

    pub fn validate(&self) -> Result<(), ValidationError> {
        let at = self.at.to_array().map(|value| (Limit { name: "at", ..Start::POSITION }, value));
        let size = self.size.to_array().map(|value| (Self::SIZE, value));
        Limit::check_all(at.into_iter().chain(size).chain([(Self::TURN, self.turn)]))
    }

    /// From a place in the picture, from 0 to 1 each way, to an x and z.
    pub fn placement(&self) -> DAffine2 {
        DAffine2::from_scale_angle_translation(self.size, self.turn.to_radians(), self.at)
            * DAffine2::from_translation(DVec2::splat(-0.5))
    }

    /// The least and the greatest x and z that it covers.
    pub fn bounds(&self) -> [DVec2; 2] {
        let reach = self.placement().matrix2.abs() * DVec2::splat(0.5);
        [self.at - reach, self.at + reach]
    }
}
