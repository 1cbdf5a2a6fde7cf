//! A glTF material, as a texture and colours of ours.

use glam::{Affine2, Vec2, Vec3, Vec4};
use gltf::material::AlphaMode;
use gltf::texture::{Info, MagFilter, WrappingMode};
use image::imageops::{FilterType, resize};
use image::{DynamicImage, Rgba, RgbaImage};

use super::data::GltfData;
use crate::assets::{Alpha, TextureStyle, Wrap, linear_to_srgb, srgb_to_linear};
use crate::formats::model_import::error::ModelError;
use crate::formats::model_import::model::ForeignModel;

/// Nothing is drawn half transparent, so a blended texture is cut out where its alpha is under this.
const BLEND_CUTOFF: f32 = 0.5;
/// The most pixels a side of the picture in which a texture and its emission are joined.
const MAX_JOINED_SIDE: u32 = 1024;

/// Colours are in linear light.
pub(super) struct Material {
    /// `None` for a primitive with no material.
    pub colour: Option<Vec3>,
    pub emission: Vec3,
    pub texture: Option<TextureUse>,
}

pub(super) struct TextureUse {
    /// An index into the model's textures.
    pub index: usize,
    /// The number of the `TEXCOORD` attribute.
    pub coordinate_set: u32,
    pub transform: Affine2,
}

fn style_of(info: &Info, alpha: Alpha) -> TextureStyle {
    let sampler = info.texture().sampler();
    let wrap = [sampler.wrap_s(), sampler.wrap_t()].map(|mode| match mode {
        WrappingMode::ClampToEdge => Wrap::Clamp,
        WrappingMode::MirroredRepeat => Wrap::Mirror,
        WrappingMode::Repeat => Wrap::Repeat,
    });
    TextureStyle { wrap, is_sharp: sampler.mag_filter() == Some(MagFilter::Nearest), alpha }
}

fn use_of(info: &Info, index: usize) -> TextureUse {
    let transform = info.texture_transform();
    TextureUse {
        index,
        coordinate_set: transform
            .as_ref()
            .and_then(|own| own.tex_coord())
            .unwrap_or(info.tex_coord()),
        // glTF's v runs down, so its angle turns the other way.
        transform: transform.map_or(Affine2::IDENTITY, |own| {
            Affine2::from_scale_angle_translation(
                Vec2::from(own.scale()),
                -own.rotation(),
                Vec2::from(own.offset()),
            )
        }),
    }
}

/// One picture with both the colour and the emission of a surface, and in its fourth channel how much that glows.
fn with_glow(
    base: Option<DynamicImage>,
    colour: Vec3,
    emitted: DynamicImage,
    emission: Vec3,
) -> DynamicImage {
    let base =
        base.map_or(RgbaImage::from_pixel(1, 1, Rgba([u8::MAX; 4])), DynamicImage::into_rgba8);
    let width = base.width().max(emitted.width()).min(MAX_JOINED_SIDE);
    let height = base.height().max(emitted.height()).min(MAX_JOINED_SIDE);
    let [base, emitted] = [base, emitted.into_rgba8()]
        .map(|picture| resize(&picture, width, height, FilterType::Triangle));
    let linear =
        |pixel: &Rgba<u8>| Vec3::from([0, 1, 2].map(|channel| srgb_to_linear(pixel[channel])));
    let joined = |x: u32, y: u32| {
        let light = (linear(emitted.get_pixel(x, y)) * emission).min(Vec3::ONE);
        let [red, green, blue] = (linear(base.get_pixel(x, y)) * colour + light)
            .min(Vec3::ONE)
            .to_array()
            .map(linear_to_srgb);
        Rgba([red, green, blue, linear_to_srgb(light.max_element())])
    };
    RgbaImage::from_fn(width, height, joined).into()
}

impl Material {
    pub fn read(
        data: &GltfData,
        material: &gltf::Material,
        model: &mut ForeignModel,
    ) -> Result<Self, ModelError> {
        let (factor, base) = match material.pbr_specular_glossiness() {
            Some(older) => (older.diffuse_factor(), older.diffuse_texture()),
            None => (
                material.pbr_metallic_roughness().base_color_factor(),
                material.pbr_metallic_roughness().base_color_texture(),
            ),
        };
        let factor = Vec4::from(factor);
        let emission =
            Vec3::from(material.emissive_factor()) * material.emissive_strength().unwrap_or(1.0);
        let to_cut_out = |cutoff: f32| Alpha::CutOut((255.0 * cutoff).round() as u8);
        let alpha = match material.alpha_mode() {
            AlphaMode::Opaque => Alpha::Ignored,
            AlphaMode::Mask => {
                to_cut_out(material.alpha_cutoff().unwrap_or(BLEND_CUTOFF) / factor.w)
            }
            AlphaMode::Blend => to_cut_out(BLEND_CUTOFF),
        };
        let count = data.document.textures().len();
        let emitted = material.emissive_texture();
        if let Some(emitted) = emitted
            .as_ref()
            .filter(|_| emission != Vec3::ZERO && (alpha == Alpha::Ignored || base.is_none()))
        {
            let key = format!(
                "{:?} {factor} {} {emission}",
                base.as_ref().map(|own| own.texture().index()),
                emitted.texture().index()
            );
            let read = || {
                let base = base.as_ref().map(|own| data.picture(&own.texture())).transpose()?;
                Ok(with_glow(base, factor.truncate(), data.picture(&emitted.texture())?, emission))
            };
            let info = base.as_ref().unwrap_or(emitted);
            if let Some(index) = model.texture(key, style_of(info, Alpha::Glow), count, read)? {
                return Ok(Self {
                    colour: Some(Vec3::ONE),
                    emission: Vec3::ZERO,
                    texture: Some(use_of(info, index)),
                });
            }
        }
        let mut texture = None;
        if let Some(info) = base {
            let key = format!(
                "{:?}",
                info.texture().source().map(|image| image.index()).ok_or(info.texture().index())
            );
            let index = model
                .texture(key, style_of(&info, alpha), count, || data.picture(&info.texture()))?;
            texture = index.map(|index| use_of(&info, index));
        }
        Ok(Self {
            colour: material.index().map(|_| factor.truncate()),
            emission: if emitted.is_some() { Vec3::ZERO } else { emission },
            texture,
        })
    }
}
