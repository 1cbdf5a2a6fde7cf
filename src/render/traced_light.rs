//! What rays add to a photo: the shadows of hills and of lamps, and one bounce of light.
//!
//! At every second pixel each way, rays give the ratio of the light with all that to the light that the back ends drew.
//! The ratios are smoothed by a bilateral filter, and the photo is multiplied by them.

use std::f32::consts::TAU;

use glam::{IVec2, Vec2, Vec3};
use obvhs::BvhBuildParams;
use obvhs::cwbvh::CwBvh;
use obvhs::cwbvh::builder::build_cwbvh_from_tris;
use obvhs::ray::{Ray, RayHit};
use obvhs::triangle::Triangle;
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::accumulation::PassJitter;
use super::camera::Camera;
use super::cpu::{SurfacePoint, map_surfaces};
use super::globals::{Globals, to_linear};
use super::picture::{Picture, Size};
use super::projection::Tile;
use super::shading::{LAMP_WRAP, MAX_LAMPLIGHT};
use crate::mesh::{Batch, Lamp, Layer, Scene};

/// The pixels each way that share one traced point.
const SPACING: u32 = 2;
/// Neighbouring points trace different directions, in a square pattern with this side, which the filter spans.
const PATTERN_SIDE: i32 = 4;
const RAYS_PER_POINT: i32 = 2;
/// Light bounces only from what is within this many metres.
const MAX_BOUNCE_DISTANCE: f32 = 40.0;
/// A ray starts this far off its surface: in metres, and in pixels there.
const RAY_OFFSET: [f32; 2] = [0.02, 0.5];
/// Whatever is within this many metres of a lamp is its housing, and casts no shadow.
const LAMP_HOUSING_RADIUS: f32 = 0.7;
/// The share of the sky that a surface is taken to see when light bounces off it.
const BOUNCE_OPENNESS: f32 = 0.6;
/// Two points are on one surface if their normals have this cosine, and each is within so many pixels of the other's plane.
const MIN_NORMAL_COSINE: f32 = 0.8;
const MAX_PLANE_PIXELS: f32 = 2.0;
/// Past this many triangles, the smallest objects are left out of the rays' way.
const MAX_TRIANGLES: usize = 1_500_000;
const GOLDEN_RATIO: f32 = 1.618_034;

/// Triangles with their colours, in a bounding volume hierarchy.
struct RayTargets {
    bvh: CwBvh,
    triangles: Vec<(Triangle, Vec3)>,
}

impl RayTargets {
    fn new<'a>(batches: impl Iterator<Item = &'a Batch>, ground: Option<Vec3>) -> Self {
        let mut batches = Vec::from_iter(batches);
        batches.sort_by_key(|batch| {
            std::cmp::Reverse(batch.bounds[0].distance(batch.bounds[1]).to_bits())
        });
        let (mut triangles, mut colours) = (Vec::new(), Vec::new());
        for (batch, instance) in batches
            .iter()
            .flat_map(|batch| batch.instances.iter().map(move |instance| (batch, instance)))
        {
            let placement = instance.placement();
            for corners in
                batch.mesh.triangles.iter().take(MAX_TRIANGLES.saturating_sub(triangles.len()))
            {
                let vertices = corners.map(|corner| &batch.mesh.vertices[corner as usize]);
                let [v0, v1, v2] =
                    vertices.map(|vertex| placement.transform_point3a(vertex.position.into()));
                let [red, green, blue, _] = vertices[0].colour;
                triangles.push(Triangle { v0, v1, v2 });
                colours.push(ground.unwrap_or(
                    to_linear(crate::assets::Colour([red, green, blue]))
                        * Vec3::from(instance.tint),
                ));
            }
        }
        let bvh = build_cwbvh_from_tris(
            &triangles,
            BvhBuildParams::fastest_build(),
            &mut Default::default(),
        );
        Self {
            triangles: bvh
                .primitive_indices
                .iter()
                .map(|index| (triangles[*index as usize], colours[*index as usize]))
                .collect(),
            bvh,
        }
    }

    fn is_clear(&self, origin: Vec3, direction: Vec3, length: f32) -> bool {
        self.triangles.is_empty()
            || self.bvh.ray_traverse_miss(
                Ray::new(origin.into(), direction.into(), 0.0, length),
                |ray, index| self.triangles[index].0.intersect(ray),
            )
    }

    /// The distance to the first triangle on a ray, with its normal and its colour.
    fn hit(&self, origin: Vec3, direction: Vec3, length: f32) -> Option<(f32, Vec3, Vec3)> {
        let mut hit = RayHit::none();
        let ray = Ray::new(origin.into(), direction.into(), 0.0, length);
        (!self.triangles.is_empty()
            && self
                .bvh
                .ray_traverse(ray, &mut hit, |ray, index| self.triangles[index].0.intersect(ray)))
        .then(|| {
            let (triangle, colour) = self.triangles[hit.primitive_id as usize];
            let normal = Vec3::from(triangle.compute_normal());
            (hit.t, normal * -normal.dot(direction).signum(), colour)
        })
    }
}

/// The light at one point: as the back ends drew it, and what the rays change about that.
#[derive(Clone, Copy, Default)]
struct TracedPoint {
    position: Vec3,
    /// It is zero where there is nothing to light.
    normal: Vec3,
    drawn: Vec3,
    shadowed: Vec3,
    bounced: Vec3,
}

pub struct LightTracer {
    solids: RayTargets,
    hills: RayTargets,
    globals: Globals,
    lamps: RTree<GeomWithData<[f32; 3], Lamp>>,
    max_lamp_range: f32,
    lamp_brightness: f32,
}

impl LightTracer {
    pub fn new(scene: &Scene) -> Self {
        let in_layer =
            |layer: Layer| scene.batches.iter().filter(move |batch| batch.layer == layer);
        let (solids, hills) = rayon::join(
            || RayTargets::new(in_layer(Layer::Solid), None),
            || RayTargets::new(in_layer(Layer::Ground), Some(to_linear(scene.theme.grass))),
        );
        Self {
            solids,
            hills,
            globals: Globals::new(scene, &PassJitter::default(), &Default::default()),
            lamps: RTree::bulk_load(
                scene
                    .lamps
                    .iter()
                    .map(|lamp| GeomWithData::new(lamp.position.into(), *lamp))
                    .collect(),
            ),
            max_lamp_range: scene.lamps.iter().map(|lamp| lamp.range).fold(0.0, f32::max),
            lamp_brightness: scene.theme.lamps,
        }
    }

    /// The sunlight on a surface, if only solids cast shadows.
    fn sunlight(&self, origin: Vec3, normal: Vec3) -> Vec3 {
        let facing = normal.dot(self.globals.sun);
        if facing > 0.0 && self.solids.is_clear(origin, self.globals.sun, f32::INFINITY) {
            self.globals.sunlight * facing
        } else {
            Vec3::ZERO
        }
    }

    /// The lamps' light on a surface, without shadows and with them. The formula is that of `shading`.
    fn lamplight(&self, origin: Vec3, normal: Vec3) -> [Vec3; 2] {
        let mut sums = [Vec3::ZERO; 2];
        for lamp in self
            .lamps
            .locate_within_distance(origin.into(), self.max_lamp_range.powi(2))
            .map(|entry| entry.data)
        {
            let (direction, distance) = (lamp.position - origin).normalize_and_length();
            let strength = (1.0 - (distance / lamp.range).powi(2)).max(0.0).powi(3)
                * (direction.dot(normal) + LAMP_WRAP).clamp(0.0, 1.0);
            let light = to_linear(lamp.colour) * lamp.intensity * self.lamp_brightness * strength;
            let is_lit = strength <= 0.0
                || distance <= LAMP_HOUSING_RADIUS
                || direction.dot(normal) <= 0.0
                || self.solids.is_clear(origin, direction, distance - LAMP_HOUSING_RADIUS);
            sums[0] += light;
            sums[1] += light * f32::from(is_lit);
        }
        sums.map(|sum| sum / (sum.y / MAX_LAMPLIGHT + 1.0))
    }

    /// How much more light comes from a direction than the back ends assume.
    fn bounce(&self, origin: Vec3, direction: Vec3) -> Vec3 {
        let to_level_ground = Some(-origin.y / direction.y)
            .filter(|distance| direction.y < 0.0 && (0.0..MAX_BOUNCE_DISTANCE).contains(distance));
        let ground = self
            .hills
            .hit(origin, direction, MAX_BOUNCE_DISTANCE)
            .or(to_level_ground.map(|distance| (distance, Vec3::Y, self.globals.grass)));
        let hit = self
            .solids
            .hit(origin, direction, ground.map_or(MAX_BOUNCE_DISTANCE, |(distance, ..)| distance))
            .or(ground);
        hit.map_or(Vec3::ZERO, |(distance, normal, colour)| {
            let sky = self.globals.skylight * (normal.y * 0.5 + 0.5) * BOUNCE_OPENNESS;
            let reflected = colour
                * (sky
                    + self
                        .sunlight(origin + direction * distance + normal * RAY_OFFSET[0], normal));
            if direction.y < 0.0 { reflected - self.globals.bounce } else { reflected }
        })
    }

    /// `pixel` is the size of one there, in metres, and `number` says which of the pattern's directions it traces.
    fn trace(
        &self,
        SurfacePoint { position, normal, .. }: SurfacePoint,
        pixel: f32,
        number: i32,
    ) -> TracedPoint {
        let origin = position + normal * (RAY_OFFSET[0] + RAY_OFFSET[1] * pixel);
        let sun = self.sunlight(origin, normal);
        let is_behind_hill =
            sun != Vec3::ZERO && !self.hills.is_clear(origin, self.globals.sun, f32::INFINITY);
        let [lamps, shadowed_lamps] = self.lamplight(origin, normal);
        let (across, along) = normal.any_orthonormal_pair();
        // Malley's method: points spread evenly on a disc give directions weighted by the cosine.
        let direction = |ray: i32| {
            let index = (ray * PATTERN_SIDE * PATTERN_SIDE + number) as f32;
            let area = (index + 0.5) / (RAYS_PER_POINT * PATTERN_SIDE * PATTERN_SIDE) as f32;
            let on_disc = Vec2::from_angle(TAU * (index * GOLDEN_RATIO).fract()) * area.sqrt();
            across * on_disc.x + along * on_disc.y + normal * (1.0 - area).sqrt()
        };
        let upward = normal.y * 0.5 + 0.5;
        TracedPoint {
            position,
            normal,
            drawn: sun
                + lamps
                + self.globals.skylight * upward
                + self.globals.bounce * (1.0 - upward),
            shadowed: lamps - shadowed_lamps + sun * f32::from(is_behind_hill),
            bounced: (0..RAYS_PER_POINT)
                .map(|ray| self.bounce(origin, direction(ray)))
                .sum::<Vec3>()
                / RAYS_PER_POINT as f32,
        }
    }

    /// Changes the light in a `photo` of the scene. A tile must start at a multiple of eight pixels, to match its neighbours.
    pub fn apply(&self, photo: &mut Picture, scene: &Scene, camera: &Camera, tile: Option<Tile>) {
        let size = Size::new(photo.width(), photo.height());
        let takes_light = |point: &SurfacePoint| {
            point.layer != Layer::Water && point.glow < 0.9 && point.position.is_finite()
        };
        let surfaces = map_surfaces(scene, camera, size, tile, |point| {
            point.filter(takes_light).map(|point| (point.position, point.normal))
        });
        let pixels_high = size.height as f32 / tile.map_or(1.0, |tile| tile.window().half_size.y);
        let (at_eye, per_metre) = camera.half_height_terms();
        let pixel_at = |position: Vec3| {
            2.0 * (at_eye + per_metre * (position - camera.eye).dot(camera.front)) / pixels_high
        };
        let grid =
            IVec2::new(size.width.div_ceil(SPACING) as i32, size.height.div_ceil(SPACING) as i32);
        let node_of = |index: i32| IVec2::new(index % grid.x, index / grid.x);
        let trace_at = |node: IVec2| {
            let (position, normal) =
                surfaces[((node.y * size.width as i32 + node.x) * SPACING as i32) as usize]?;
            let point =
                SurfacePoint { position, normal, glow: 0.0, layer: Layer::Solid, batch: None };
            Some(self.trace(
                point,
                pixel_at(position),
                node.y % PATTERN_SIDE * PATTERN_SIDE + node.x % PATTERN_SIDE,
            ))
        };
        let traced: Vec<TracedPoint> = (0..grid.element_product())
            .into_par_iter()
            .map(|index| trace_at(node_of(index)).unwrap_or_default())
            .collect();
        // The mean of a value over those of a square of nodes that are on the surface at a point.
        let filtered = |first: IVec2,
                        side: i32,
                        (position, normal): (Vec3, Vec3),
                        value: &dyn Fn(usize) -> Vec3| {
            let tolerance = MAX_PLANE_PIXELS * pixel_at(position);
            let nodes = (0..side * side).map(|step| {
                (first + IVec2::new(step % side, step / side)).clamp(IVec2::ZERO, grid - 1)
            });
            let is_alike = |index: &usize| {
                traced[*index].normal.dot(normal) > MIN_NORMAL_COSINE
                    && (traced[*index].position - position).dot(normal).abs() < tolerance
            };
            let sum: glam::Vec4 = nodes
                .map(|node| (node.y * grid.x + node.x) as usize)
                .filter(is_alike)
                .map(|index| value(index).extend(1.0))
                .sum();
            (sum.truncate(), sum.w)
        };
        let change_at = |(index, point): (usize, &TracedPoint)| {
            let (sum, count) = filtered(
                node_of(index as i32) - PATTERN_SIDE / 2,
                PATTERN_SIDE,
                (point.position, point.normal),
                &|other| traced[other].bounced,
            );
            // On something thin, too few points share in the mean to trust it.
            (sum / count.max(PATTERN_SIDE as f32 * 2.0) - point.shadowed)
                / point.drawn.max(Vec3::splat(1e-4))
        };
        let changes: Vec<Vec3> = traced.par_iter().enumerate().map(change_at).collect();
        photo.as_chunks_mut::<4>().0.par_iter_mut().zip(&surfaces).enumerate().for_each(
            |(index, (pixel, surface))| {
                let Some(surface) = surface else { return };
                let place =
                    IVec2::new(index as i32 % size.width as i32, index as i32 / size.width as i32);
                let (sum, count) =
                    filtered((place - 1) / SPACING as i32, 2, *surface, &|node| changes[node]);
                // The picture is gamma-encoded by a square root.
                let factor = (sum / count.max(1.0) + 1.0).max(Vec3::ZERO).map(f32::sqrt);
                (0..3).for_each(|channel| {
                    pixel[channel] = (f32::from(pixel[channel]) * factor[channel] + 0.5) as u8
                });
            },
        );
    }
}
