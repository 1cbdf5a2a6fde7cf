//! A triangle of another program's model, with all that colours it.

use std::sync::Arc;

use glam::{DVec3, Vec2};

use super::colour::{linear_to_srgb, srgb_to_linear};
use super::texture::Texture;
use crate::solid::Finish;

/// What colours one triangle. Its texture is multiplied by its corners' colours.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Coat {
    /// An index into the object's textures.
    pub texture: Option<usize>,
    /// Each corner's place in the texture, from 0 at the top left to 1 at the bottom right.
    pub uvs: [Vec2; 3],
    /// In sRGB. With `None`, the triangle takes the colour of the object that it belongs to.
    pub colours: Option<[[u8; 3]; 3]>,
    pub glows: bool,
}

pub type PaintedFace = ([DVec3; 3], Coat);

impl Coat {
    pub fn has_corner_colours(&self) -> bool {
        self.colours.is_some_and(|[a, b, c]| a != b || a != c)
    }

    /// Triangles with the same key are listed together, in a file and in a mesh.
    pub(super) fn group_key(&self) -> (Option<usize>, bool, bool, Option<[u8; 3]>) {
        let has_corner_colours = self.has_corner_colours();
        (
            self.texture,
            self.glows,
            has_corner_colours,
            self.colours.filter(|_| !has_corner_colours).map(|[first, ..]| first),
        )
    }

    /// The one colour that the triangle has where it cannot have more: the one in its middle.
    pub(super) fn finish(&self, textures: &[Arc<Texture>]) -> Finish {
        let middle = self.uvs.iter().sum::<Vec2>() / 3.0;
        let texel = self.texture.map(|index| textures[index].sample(middle, 0.0));
        let channel = |colours: [[u8; 3]; 3], channel: usize| {
            let own =
                colours.iter().map(|colour| srgb_to_linear(colour[channel])).sum::<f32>() / 3.0;
            linear_to_srgb(
                own * texel
                    .map_or(1.0, |texel| srgb_to_linear((texel[channel] * 255.0).round() as u8)),
            )
        };
        let colours = self.colours.or(texel.map(|_| [[u8::MAX; 3]; 3]));
        Finish {
            glows: self.glows,
            ..Finish::from_colour(
                colours.map(|colours| [0, 1, 2].map(|index| channel(colours, index))),
            )
        }
    }
}
