//! Paint, steel, timber, stone and leaves.

use super::inputs::{Inputs, Surface};
use super::light::{ViewRay, ambient, sun_visibility};
use super::noise::{filtered_noise, pattern_visibility};
use super::real::{Real, Vec3};
use super::sky::clear_sky;
use crate::solid::MaterialKind;

/// The size of the stains on a rough surface, in metres.
const STAIN_SIZE: f32 = 1.3;
/// The size of a rough surface's grain, in metres.
const GRAIN_SIZE: f32 = 0.14;
/// The width of a joint between masonry blocks, in metres.
const JOINT_WIDTH: f32 = 0.035;
const JOINT_DARKNESS: f32 = 0.4;
/// The range over which brightness varies from block to block.
const BLOCK_TONE_VARIATION: f32 = 0.3;
/// A masonry block's length divided by its height.
const BLOCK_ASPECT: f32 = 1.9;
/// The reflectance of a glossy surface seen straight on.
const FRESNEL_BASE: f32 = 0.025;
/// The reflectance that a glossy surface gains at a glancing angle.
const FRESNEL_GLANCING: f32 = 0.3;
const SPECULAR_STRENGTH: f32 = 0.55;
/// The fraction of the grass's colour that is mixed into a surface under flat ground.
const BURIED_FADE: f32 = 0.85;
/// How much `BURIED_FADE` is reduced for a surface that glows.
const BURIED_GLOW_REDUCTION: f32 = 0.6;

#[derive(Clone, Copy, Default)]
struct MaterialProperties {
    gloss: f32,
    metal: f32,
    /// How much light wraps round and passes through the material.
    translucency: f32,
    /// The strength of the stains and grain.
    mottle: f32,
    /// The height of a masonry block in metres, or 0 for a material without blocks.
    block_height: f32,
}

fn properties(substance: MaterialKind) -> MaterialProperties {
    let plain = MaterialProperties::default();
    match substance {
        // A mesh has paint in the place of windows and neon.
        MaterialKind::Plain | MaterialKind::Window | MaterialKind::Neon => plain,
        MaterialKind::Paint => MaterialProperties { gloss: 1.0, ..plain },
        MaterialKind::Steel => MaterialProperties { gloss: 0.9, metal: 0.55, ..plain },
        MaterialKind::Timber => MaterialProperties { mottle: 0.16, ..plain },
        MaterialKind::Stone => MaterialProperties { mottle: 0.13, block_height: 0.55, ..plain },
        MaterialKind::Rock => MaterialProperties { mottle: 0.2, ..plain },
        MaterialKind::Tiles => {
            MaterialProperties { gloss: 0.15, mottle: 0.1, block_height: 0.24, ..plain }
        }
        MaterialKind::Paving => MaterialProperties { mottle: 0.08, block_height: 0.4, ..plain },
        MaterialKind::Leaves => MaterialProperties { translucency: 0.3, ..plain },
    }
}

/// Looks up one property of the `MaterialKind` whose discriminant is `index`, at each pixel.
#[inline(always)]
fn material_property<R: Real>(index: R, field: impl Fn(MaterialProperties) -> f32) -> R {
    let mut value = index.constant(0.0);
    for substance in MaterialKind::ALL {
        let property = field(properties(substance));
        if property != 0.0 {
            let is_other = (index - f32::from(substance as u8)).abs() - 0.5;
            value = is_other.select(value, index.constant(property));
        }
    }
    value
}

#[inline(always)]
pub fn shade_solid<R: Real>(inputs: impl Inputs<R>, surface: Surface<R>) -> Vec3<R> {
    surface.glow.out_of_line(
        #[inline(always)]
        move || {
            let Surface { position, glow, openness, substance, .. } = surface;
            let view = ViewRay::new(inputs, position);
            let normal = surface.normal.normalize();
            let sun = inputs.vec3(|globals| &globals.sun);
            let sunlight = inputs.vec3(|globals| &globals.sunlight);
            let colour =
                surface.colour * procedural_texture(inputs, Surface { normal, ..surface }, view);
            let sunlit = sun_visibility(inputs, position, normal);
            let translucency = material_property(substance, |properties| properties.translucency);
            let facing = ((normal.dot(sun) + translucency) / (translucency + 1.0)).at_least(0.0);
            let direct = facing * sunlit.max(translucency * openness);
            let lit = colour
                * (sunlight * direct + ambient(inputs, [position, normal, normal], openness));
            let gloss = material_property(substance, |properties| properties.gloss);
            let lit = Vec3::from_array(gloss.select_with(
                #[inline(always)]
                || {
                    let cosine = -view.direction.dot(normal);
                    let reflected_ray = view.direction + normal * (cosine * 2.0);
                    let environment = inputs.vec3(|globals| &globals.bounce).mix(
                        clear_sky(inputs, reflected_ray.y),
                        reflected_ray.y.linearstep([-0.15, 0.05]),
                    ) * openness;
                    let fresnel = cosine.saturate().one_minus().squared().squared();
                    let specular = reflected_ray
                        .dot(sun)
                        .linearstep([0.75, 1.0])
                        .squared()
                        .squared()
                        .squared();
                    let metal = material_property(substance, |properties| properties.metal);
                    let body = lit.mix((environment * colour).scaled(1.6), metal);
                    let coated =
                        body.mix(environment, (fresnel * FRESNEL_GLANCING + FRESNEL_BASE) * gloss);
                    (coated + sunlight * (specular * sunlit * gloss * SPECULAR_STRENGTH)).to_array()
                },
                lit.to_array(),
            ));
            // Buried geometry shows faintly, so that it can still be edited.
            let is_buried = inputs.scalar(|globals| &globals.buried_under) - position.y;
            let buried_fade =
                is_buried.select(glow * -BURIED_GLOW_REDUCTION + BURIED_FADE, glow.constant(0.0));
            view.apply_haze(
                inputs,
                lit.mix(surface.colour, glow)
                    .mix(inputs.vec3(|globals| &globals.grass), buried_fade),
            )
        },
    )
}

/// The procedural texture, as a factor for the surface's colour. It is projected along the axis
/// that the surface faces most.
#[inline(always)]
fn procedural_texture<R: Real>(inputs: impl Inputs<R>, surface: Surface<R>, view: ViewRay<R>) -> R {
    let Surface { position, normal, substance, .. } = surface;
    let mottle = material_property(substance, |properties| properties.mottle);
    let texture = inputs.scalar(|globals| &globals.texture);
    let footprint = view.footprint(normal);
    (mottle * texture * pattern_visibility(footprint, STAIN_SIZE)).select_with(
        #[inline(always)]
        || {
            let is_level = normal.y.abs() - 0.97;
            let along = (normal.x.abs() - normal.z.abs()).select(position.z, position.x);
            // Offset from whole numbers, where flat faces tend to lie.
            let coords = [
                is_level.select(position.x, along) + 0.013,
                is_level.select(position.z, position.y) + 0.013,
            ];
            let stains = (filtered_noise(coords, STAIN_SIZE, footprint)
                + filtered_noise(coords, GRAIN_SIZE, footprint) * 0.7)
                * mottle;
            let block_height = material_property(substance, |properties| properties.block_height);
            let size = block_height.at_least(0.01);
            let strength =
                block_height.select(pattern_visibility(footprint / size, 1.0), size.constant(0.0));
            let row = coords[1] / size;
            let column = coords[0] / (size * BLOCK_ASPECT) + row.floor() * 0.5;
            let to_joint = ((row - (row + 0.5).floor()).abs() * size)
                .min((column - (column + 0.5).floor()).abs() * size * BLOCK_ASPECT);
            let width = footprint.at_least(JOINT_WIDTH);
            let joint = (to_joint / width).saturate().one_minus()
                * (width.recip() * (JOINT_WIDTH * JOINT_DARKNESS));
            let blocks = (column.floor().hash(row.floor()) - 0.5) * BLOCK_TONE_VARIATION - joint;
            [(stains + blocks * strength) * texture + 1.0]
        },
        [mottle.constant(1.0)],
    )[0]
}
