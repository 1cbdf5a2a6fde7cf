//! All that a back end is told to draw, worked out in the same way for both.

use bytemuck::Zeroable;
use glam::{Mat4, Vec2, Vec3, Vec4};

use super::accumulation::PassJitter;
use super::camera::{Camera, Lens};
use super::globals::{Globals, MIRROR_TOLERANCE, to_texture};
use super::lamps::{LampCluster, lamp_clusters};
use super::picture::{Picture, Size};
use super::projection::{Projection, ViewWindow};
use super::shadows::{self, SHADOW_MAP_COUNT, ShadowPass};
use crate::mesh::{Batch, Layer, OcclusionMap, Scene};

/// The reflection's resolution as a fraction of the picture's. Ripples hide the difference.
const REFLECTION_SCALE: f32 = 0.5;
/// How far the reflection extends past the water, in normalised device coordinates, so that ripples
/// can sample there.
const REFLECTION_MARGIN: f32 = 0.012;
/// The scale of the reflection's oblique near plane: small enough that nothing above the water has
/// a depth under 0.
const CLIP_SLOPE: f32 = 0.1;

pub(super) struct FrameData<'a> {
    pub batches: &'a [Batch],
    pub occlusion: &'a OcclusionMap,
    pub size: Size,
    pub projection: Projection,
    pub globals: Globals,
    pub shadows: &'a [Option<ShadowPass>; SHADOW_MAP_COUNT],
    pub lamps: &'a [LampCluster],
    pub reflection: Option<&'a Picture>,
    pub has_backdrop: bool,
}

/// Calls a back end's `paint` for the water's reflection, if water is in view, and then for the
/// picture.
pub(super) fn draw<E>(
    (scene, camera, size): (&Scene, &Camera, Size),
    jitter: &PassJitter,
    mut paint: impl FnMut(&FrameData) -> Result<Picture, E>,
) -> Result<Picture, E> {
    let shadows = &shadows::passes(scene, jitter, size);
    let lamps = &lamp_clusters(scene, camera);
    let globals =
        Globals { lamp_clusters: lamps.len() as f32, ..Globals::new(scene, jitter, shadows) };
    let aspect = jitter.tile.map_or(size.aspect(), |tile| tile.aspect);
    let frame = |camera: &Camera, window: ViewWindow, size: Size| {
        let globals = globals.with_camera(camera, aspect, window, size);
        let to_clip = window.matrix() * camera.view_projection(aspect);
        let projection = Projection::for_camera(camera, to_clip, globals.pixel);
        FrameData {
            batches: &scene.batches,
            occlusion: &scene.occlusion,
            size,
            projection,
            globals,
            shadows,
            lamps,
            reflection: None,
            has_backdrop: true,
        }
    };
    let (camera, window) = &jitter.jitter_camera(camera, size);
    let mut main =
        FrameData { has_backdrop: !scene.is_transparent, ..frame(camera, *window, size) };
    let mut ponds = visible_water_windows(
        scene,
        camera,
        &main.projection,
        REFLECTION_MARGIN / window.half_size,
    );
    // There is one reflection, for the level of the water that fills most of the picture.
    let size_in_view = |(_, pond): &&(f32, ViewWindow)| pond.half_size.element_product();
    let Some(&(level, largest)) =
        ponds.iter().max_by(|one, other| size_in_view(one).total_cmp(&size_in_view(other)))
    else {
        return paint(&main);
    };
    ponds.retain(|(own, _)| (own - level).abs() < MIRROR_TOLERANCE);
    let ponds = Vec::from_iter(ponds.into_iter().map(|(_, pond)| pond));
    let in_view = ponds.iter().copied().fold(largest, ViewWindow::union);
    // The mirrored camera is still right-handed, so its picture is flipped left to right.
    let mirrored = |direction: Vec3| direction.with_y(-direction.y);
    let eye = camera.eye.with_y(2.0 * level - camera.eye.y);
    let mirror_camera =
        Camera { eye, front: mirrored(camera.front), up: mirrored(camera.up), ..*camera };
    let pixels = size.as_vec2() * in_view.half_size * REFLECTION_SCALE;
    let flipped = |part: ViewWindow| ViewWindow {
        centre: (window.centre + part.centre * window.half_size) * Vec2::new(-1.0, 1.0),
        half_size: part.half_size * window.half_size,
    };
    let pond_frustum = |pond: &ViewWindow| {
        Projection {
            to_clip: flipped(*pond).matrix() * mirror_camera.view_projection(aspect),
            ..Zeroable::zeroed()
        }
        .frustum()
    };
    let ponds = Vec::from_iter(ponds.iter().map(pond_frustum));
    let reflected_instances = |batch: &Batch| {
        let in_view = batch.instances.iter().filter(|instance| {
            ponds.iter().any(|pond| pond.may_contain(batch.bounds, &instance.placement()))
        });
        Some(batch.with_instances(in_view.copied().collect()))
            .filter(|visible| !visible.instances.is_empty())
    };
    let batches = Vec::from_iter(
        scene
            .batches
            .iter()
            .filter(|batch| batch.layer != Layer::Water)
            .filter_map(reflected_instances),
    );
    let mut mirror = frame(
        &mirror_camera,
        flipped(in_view),
        Size::new(pixels.x.ceil() as u32, pixels.y.ceil() as u32),
    );
    mirror.batches = &batches;
    // An oblique near plane (Lengyel) leaves out what is under the water.
    let mut rows = mirror.projection.to_clip.transpose();
    rows.z_axis = rows.w_axis - Vec4::new(0.0, 1.0, 0.0, -level) * CLIP_SLOPE;
    mirror.projection.to_clip = rows.transpose();
    // Thin members keep the width that they have in the picture.
    mirror.projection.pixel *= REFLECTION_SCALE;
    let reflection = paint(&mirror)?;
    let to_coords = to_texture(mirror.projection.to_clip);
    main.globals.mirror = [0, 1, 3].map(|row| to_coords.row(row).truncate());
    main.globals.mirror_eye = eye;
    main.globals.mirror_level = level;
    paint(&FrameData { reflection: Some(&reflection), ..main })
}

/// The level of each visible patch of level water, and the window that bounds it with a `margin`. Nothing is reflected for a camera
/// that is orthographic or under the water.
fn visible_water_windows(
    scene: &Scene,
    camera: &Camera,
    projection: &Projection,
    margin: Vec2,
) -> Vec<(f32, ViewWindow)> {
    let has_reflection = |Batch { bounds: [low, high], layer, .. }: &&Batch| {
        *layer == Layer::Water
            && high.y - low.y < MIRROR_TOLERANCE
            && camera.eye.y > high.y
            && matches!(camera.lens, Lens::Perspective(_))
    };
    let window = |patch: &Batch| {
        let corners = project_rectangle(patch.bounds, &projection.to_clip).into_iter();
        let (low, high) = corners.fold((Vec2::ONE, Vec2::NEG_ONE), |(low, high), corner| {
            (low.min(corner), high.max(corner))
        });
        let [low, high] = [low.max(Vec2::NEG_ONE), high.min(Vec2::ONE)];
        low.cmplt(high)
            .all()
            .then(|| (patch.bounds[1].y, ViewWindow::from_corners(low - margin, high + margin)))
    };
    scene.batches.iter().filter(has_reflection).filter_map(window).collect()
}

/// Clips a level rectangle to the near plane, and returns its corners in normalised device
/// coordinates.
fn project_rectangle([low, high]: [Vec3; 2], to_clip: &Mat4) -> Vec<Vec2> {
    let corners = [low, low.with_x(high.x), high, low.with_z(high.z)]
        .map(|corner| *to_clip * corner.extend(1.0));
    let near_distance = |corner: Vec4| corner.w - corner.z;
    let clip_edge = |index: usize| {
        let (from, to) = (corners[index], corners[(index + 1) % corners.len()]);
        let crossing =
            from.lerp(to, near_distance(from) / (near_distance(from) - near_distance(to)));
        [
            (near_distance(from) >= 0.0).then_some(from),
            (near_distance(from) * near_distance(to) < 0.0).then_some(crossing),
        ]
    };
    (0..corners.len())
        .flat_map(clip_edge)
        .flatten()
        .map(|corner| Vec2::new(corner.x, corner.y) / corner.w)
        .collect()
}
