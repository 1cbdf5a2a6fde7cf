//! What each model reader gathers: triangles, textures, and remarks for the user.

use std::collections::HashMap;
use std::sync::Arc;

use glam::Vec3;
use image::DynamicImage;

use crate::assets::{Coat, PaintedFace, Texture, TextureStyle, linear_to_srgb};
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::limits::{LimitExceeded, SizeLimit};

/// A model's textures are made smaller until they have about this many pixels in all.
const MAX_TOTAL_PIXELS: usize = 8 << 20;
/// A model's texture is made small enough to have this many pixels a side.
const MAX_SIDE: u32 = 1024;
/// A surface that gives off this fraction of white light, in its strongest channel, is drawn as glowing.
const MIN_GLOW: f32 = 0.25;

#[derive(Default)]
pub(super) struct ForeignModel {
    pub faces: Vec<PaintedFace>,
    pub textures: Vec<Arc<Texture>>,
    pub remarks: Vec<String>,
    /// For each texture that has been asked for, its index in `textures` if it could be read.
    known: HashMap<(String, TextureStyle), Option<usize>>,
}

pub(super) fn decode_texture(source: &Source) -> Result<DynamicImage, FileError> {
    source.picture(SizeLimit::PictureSide.limit() as u32)
}

/// An untextured coat for corners of these `colours` that give off `emission`, all in linear light.
pub(super) fn coat_from_linear(colours: [Vec3; 3], emission: Vec3) -> Coat {
    let colours =
        colours.map(|colour| (colour + emission).min(Vec3::ONE).to_array().map(linear_to_srgb));
    Coat { colours: Some(colours), glows: emission.max_element() >= MIN_GLOW, ..Coat::default() }
}

impl ForeignModel {
    pub fn add_face(&mut self, face: PaintedFace) -> Result<(), LimitExceeded> {
        self.faces.push(face);
        SizeLimit::MeshTriangles.check(self.faces.len())
    }

    /// The index of the texture that `key` stands for, which is read the first time. One that cannot be read gets a
    /// remark. The model has about `count` textures in all.
    pub fn texture(
        &mut self,
        key: String,
        style: TextureStyle,
        count: usize,
        read: impl FnOnce() -> Result<DynamicImage, FileError>,
    ) -> Result<Option<usize>, LimitExceeded> {
        let key = (key, style);
        if let Some(known) = self.known.get(&key) {
            return Ok(*known);
        }
        SizeLimit::Textures.check(self.known.len() + 1)?;
        let max_side = MAX_SIDE.min(
            1 << (MAX_TOTAL_PIXELS / count.clamp(1, SizeLimit::Textures.limit())).isqrt().ilog2(),
        );
        let index = match read() {
            Ok(picture) => {
                self.textures.push(Arc::new(Texture::new(picture, max_side, style)));
                Some(self.textures.len() - 1)
            }
            Err(FileError { file, cause, .. }) => {
                self.remarks.push(tr!("Its texture {file} is left out: {cause}.", file, cause));
                None
            }
        };
        self.known.insert(key, index);
        Ok(index)
    }
}
