//! The uniforms of a whole picture: camera, light and colours.

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec2, Vec3, Vec3Swizzles};

use super::accumulation::PassJitter;
use super::camera::{Camera, Lens};
use super::picture::Size;
use super::projection::ViewWindow;
use super::shadows::{SHADOW_MAP_COUNT, ShadowPass};
use crate::assets::Colour;
use crate::mesh::{Layer, Scene};

/// The factor for the theme's sunlight colour.
const SUN_STRENGTH: f32 = 1.18;
/// The factor for the theme's skylight colour.
const SKY_STRENGTH: f32 = 0.92;
/// The fraction of the sky's light that comes back from below.
const SKY_BOUNCE: f32 = 0.42;
/// The fraction of the lit grass's colour that is added to the light from below.
const GRASS_BOUNCE: f32 = 0.3;
/// The fraction of the zenith's colour in the haze. The rest is the horizon's.
const HAZE_BLUE: f32 = 0.22;
/// Haze reaches about half of its maximum at this distance plus `HAZE_DIAMETERS`.
const HAZE_METRES: f32 = 700.0;
/// The diameters of the park that are added to `HAZE_METRES`.
const HAZE_DIAMETERS: f32 = 2.5;
/// How far above the water sand reaches, in metres.
const BEACH_HEIGHT: f32 = 0.5;
/// The strength of the baked ambient occlusion in a pass that also has shadow maps for the sky.
const PHOTO_OCCLUSION_STRENGTH: f32 = 0.5;
/// Geometry counts as buried once it is this many metres under flat ground.
const MIN_BURIED_DEPTH: f32 = 0.05;
/// Water within this many metres of `Globals::mirror_level` shows the reflection. Any other shows only the sky.
pub(super) const MIRROR_TOLERANCE: f32 = 0.5;
/// A height that nothing lies under, for a level that is absent.
const ABSENT_LEVEL: f32 = -1e9;

/// The affine transform from the world to a shadow map's texture coordinates and depth.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct ShadowMapTransform {
    pub rows: [Vec3; 3],
    pub origin: Vec3,
    /// The size of a texel, in metres.
    pub texel: f32,
}

/// The uniforms that the shading reads. Colours are linear, and a boolean is 1 or 0.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Globals {
    pub eye: Vec3,
    pub front: Vec3,
    pub right: Vec3,
    pub up: Vec3,
    /// The offset from the centre of the view to the picture's top left, in half heights of the
    /// view.
    pub corner: Vec3,
    /// The step to the next pixel on the right, in half heights of the view.
    pub across: Vec3,
    /// The step to the next pixel below, in half heights of the view.
    pub down: Vec3,
    /// The size of a pixel, in half heights of the view.
    pub pixel: f32,
    /// Half the view's height at the eye, in metres. It is 0 with perspective.
    pub half_height: f32,
    /// What each metre of depth adds to `half_height`. It is 0 without perspective.
    pub spread: f32,
    pub has_perspective: f32,
    /// Whether the view is orthographic and level, so that the ground is drawn in cross-section.
    pub is_section: f32,
    pub gain: f32,
    pub dither: f32,

    /// The unit vector towards the sun.
    pub sun: Vec3,
    pub sunlight: Vec3,
    pub skylight: Vec3,
    /// The ambient light from below.
    pub bounce: Vec3,
    /// Whether all the sky's light comes from the direction `sky_sample`, as in a pass of a photo.
    pub samples_sky: f32,
    pub sky_sample: Vec3,
    pub maps: [ShadowMapTransform; SHADOW_MAP_COUNT],
    /// How many clusters of lamps there are.
    pub lamp_clusters: f32,
    /// The strength of the baked ambient occlusion.
    pub occlusion: f32,
    pub occlusion_origin: Vec3,
    pub occlusion_scale: Vec3,

    pub zenith: Vec3,
    pub horizon: Vec3,
    pub cloud: Vec3,
    pub cloud_cover: f32,
    /// The density of the haze, per metre.
    pub haze: f32,
    pub haze_colour: Vec3,
    pub hills: f32,
    pub stars: f32,
    /// The colour of distant grass, with its lighting.
    pub far_land: Vec3,

    /// The centre of the park.
    pub middle: Vec3,
    /// The radius of the park, in metres.
    pub radius: f32,
    /// The strength of the procedural textures, from 0 to 1.
    pub texture: f32,
    pub grass: Vec3,
    pub dry_grass: Vec3,
    pub soil: Vec3,
    pub rock: Vec3,
    pub sand: Vec3,
    pub grid: Vec3,
    pub has_grid: f32,
    pub has_level_ground: f32,
    /// The height below which solids fade into the ground.
    pub buried_under: f32,

    pub water: Vec3,
    pub water_level: f32,
    /// The height of the top of the beach.
    pub shore: f32,
    /// The height of the water whose reflection has been drawn.
    pub mirror_level: f32,
    /// The eye of the camera that draws the water's reflection.
    pub mirror_eye: Vec3,
    /// The rows that take an offset from `mirror_eye` to homogeneous texture coordinates in the
    /// reflection.
    pub mirror: [Vec3; 3],
}

/// Decodes a colour to linear. Squaring approximates the sRGB curve, and a square root undoes it
/// exactly and cheaply.
pub(super) fn to_linear(colour: Colour) -> Vec3 {
    (Vec3::from(colour.0.map(f32::from)) / 255.0).map(|channel| channel * channel)
}

/// Extends a transform to clip space into one to texture coordinates: 0 to 1, with y down.
pub(super) fn to_texture(to_clip: Mat4) -> Mat4 {
    Mat4::from_translation(Vec3::new(0.5, 0.5, 0.0))
        * Mat4::from_scale(Vec3::new(0.5, -0.5, 1.0))
        * to_clip
}

impl ShadowMapTransform {
    /// Without a `pass`, every point maps to outside the shadow map.
    fn from_pass(pass: &Option<ShadowPass>) -> Self {
        pass.as_ref().map_or(Self { origin: Vec3::NEG_ONE, ..Self::default() }, |pass| {
            let matrix = to_texture(pass.projection.to_clip);
            Self {
                rows: [0, 1, 2].map(|row| matrix.row(row).truncate()),
                origin: matrix.w_axis.truncate(),
                texel: pass.projection.min_pixel,
            }
        })
    }
}

impl Globals {
    /// Leaves the camera's fields at zero, for `with_camera` to set.
    pub(super) fn new(
        scene: &Scene,
        jitter: &PassJitter,
        shadows: &[Option<ShadowPass>; SHADOW_MAP_COUNT],
    ) -> Self {
        let theme = &scene.theme;
        let sun = jitter.sun_direction(&scene.theme);
        let [low, high] = scene.extent;
        let sunlight = to_linear(theme.sunlight) * SUN_STRENGTH;
        let skylight = to_linear(theme.skylight) * SKY_STRENGTH;
        let far_land = to_linear(theme.grass) * (sunlight * sun.y + skylight);
        let has_terrain = scene.batches.iter().any(|batch| batch.layer == Layer::Ground);
        // Level land is no beach, however near the water comes to it.
        let shore = |level: f32| {
            if level > 0.0 { level + BEACH_HEIGHT } else { (level + BEACH_HEIGHT).min(-0.05) }
        };
        Self {
            gain: jitter.gain,
            dither: jitter.dither / 255.0,
            sun,
            sunlight,
            skylight,
            bounce: skylight * SKY_BOUNCE + far_land * GRASS_BOUNCE,
            samples_sky: jitter.sky_direction.is_some().into(),
            sky_sample: jitter.sky_direction.unwrap_or_default(),
            maps: shadows.each_ref().map(ShadowMapTransform::from_pass),
            occlusion: jitter.sky_direction.map_or(1.0, |_| PHOTO_OCCLUSION_STRENGTH),
            occlusion_origin: scene.occlusion.origin.extend(0.0).xzy(),
            occlusion_scale: scene.occlusion.size_in_metres().recip().extend(0.0).xzy(),
            zenith: to_linear(theme.zenith),
            horizon: to_linear(theme.horizon),
            cloud: to_linear(theme.cloud),
            cloud_cover: theme.cloud_cover,
            // Haze grows with the park, so that a large one is no less clear than a small one.
            haze: theme.haze / (HAZE_METRES + HAZE_DIAMETERS * low.distance(high)),
            haze_colour: to_linear(theme.horizon).lerp(to_linear(theme.zenith), HAZE_BLUE),
            hills: theme.hills * f32::from(!scene.hides_level_ground),
            stars: theme.stars,
            far_land,
            middle: low.midpoint(high),
            radius: low.distance(high) / 2.0,
            texture: theme.texture,
            grass: to_linear(theme.grass),
            dry_grass: to_linear(theme.dry_grass),
            soil: to_linear(theme.soil),
            rock: to_linear(theme.rock()),
            sand: to_linear(theme.sand()),
            grid: to_linear(theme.grid),
            has_grid: scene.has_grid.into(),
            has_level_ground: (!scene.hides_level_ground).into(),
            buried_under: if has_terrain || scene.hides_level_ground {
                ABSENT_LEVEL
            } else {
                -MIN_BURIED_DEPTH
            },
            water: to_linear(theme.water),
            water_level: scene.water_level.unwrap_or(ABSENT_LEVEL),
            mirror_level: ABSENT_LEVEL,
            shore: scene.water_level.map_or(ABSENT_LEVEL, shore),
            ..Self::default()
        }
    }

    /// Sets the camera's fields, for a picture of `size` that shows `window` of a view of `aspect`.
    pub(super) fn with_camera(
        self,
        camera: &Camera,
        aspect: f32,
        window: ViewWindow,
        size: Size,
    ) -> Self {
        let right = camera.right();
        let (half_height, spread) = camera.half_height_terms();
        let corner = window.centre + window.half_size * Vec2::new(-1.0, 1.0);
        let step = 2.0 * window.half_size / size.as_vec2();
        let has_perspective = matches!(camera.lens, Lens::Perspective(_));
        Self {
            eye: camera.eye,
            front: camera.front,
            right,
            up: camera.up,
            corner: right * aspect * corner.x + camera.up * corner.y,
            across: right * aspect * step.x,
            down: -camera.up * step.y,
            pixel: step.y,
            half_height,
            spread,
            has_perspective: has_perspective.into(),
            is_section: f32::from(!has_perspective && camera.front.y.abs() < 1e-4)
                * self.has_level_ground,
            haze: self.haze * f32::from(has_perspective),
            ..self
        }
    }
}
