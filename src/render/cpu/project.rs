//! From the scene's meshes to triangles on the screen. The vertex shaders of `solid.wgsl`.

use std::ops::Range;

use glam::{Affine3A, BVec4A, IVec2, Mat4, Vec2, Vec3, Vec3A, Vec4, Vec4Swizzles};

use super::clip::{GUARD, clip};
use super::grid::SUBPIXELS;
use crate::mesh::{Batch, Scene, Vertex};
use crate::render::Size;
use crate::render::globals::Globals;

/// Enough to be worth handing to a thread, and few enough that their corners stay in its cache.
const TRIANGLES_IN_JOB: usize = 2048;

/// One way of looking at the scene: the camera's or the sun's.
pub(super) struct Pass {
    /// To subpixels from the top left, and a depth that is 1 nearest and 0 farthest.
    pub to_screen: Mat4,
    /// The size of the screen, in subpixels.
    extent: Vec2,
    /// The size of a pixel at a point is this plane's value there, and at least `min_pixel`.
    pixel: Vec4,
    min_pixel: f32,
    is_sun: bool,
}

/// A corner on the screen.
#[derive(Clone, Copy)]
pub(super) struct ScreenVertex {
    pub place: IVec2,
    pub depth: f32,
}

/// Which triangle of the scene.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub batch: u32,
    pub instance: u32,
    pub triangle: u32,
}

/// Some triangles of some instances of one batch.
pub(super) struct Job {
    batch: usize,
    instances: Range<usize>,
    triangles: Range<usize>,
}

/// A corner, and the sides of the screen that it lies beyond.
#[derive(Clone, Copy)]
struct Projected {
    screen_vertex: ScreenVertex,
    beyond: u32,
}

/// In `beyond`: too near, or too far aside, to have a spot. It is no reason to drop a triangle.
const NEEDS_CLIPPING: u32 = 1 << 5;

fn viewport(extent: Vec2, margin: f32) -> Mat4 {
    let half = extent / 2.0;
    Mat4::from_translation(half.extend(0.0))
        * Mat4::from_scale(Vec3::new(half.x - margin, margin - half.y, 1.0))
}

impl Pass {
    pub fn from_camera(globals: &Globals, size: Size) -> Self {
        let extent = Vec2::new(size.width as f32, size.height as f32) * SUBPIXELS as f32;
        let (at_eye, per_metre) =
            (globals.eye.w * globals.right.w, globals.front.w * globals.right.w);
        let growth = globals.front.xyz() * per_metre;
        Self {
            to_screen: viewport(extent, 0.0) * globals.view_projection,
            extent,
            pixel: growth.extend(at_eye - growth.dot(globals.eye.xyz())),
            min_pixel: at_eye,
            is_sun: false,
        }
    }

    /// A map of `side` texels, with a margin of one all round.
    pub fn from_sun(globals: &Globals, side: u32) -> Self {
        let extent = Vec2::splat(((side + 2) as i32 * SUBPIXELS) as f32);
        let reversed =
            Mat4::from_translation(Vec3::Z) * Mat4::from_scale(Vec3::new(1.0, 1.0, -1.0));
        Self {
            to_screen: viewport(extent, SUBPIXELS as f32) * reversed * globals.sun_projection,
            extent,
            pixel: Vec4::ZERO,
            min_pixel: globals.sun.w,
            is_sun: true,
        }
    }

    /// Where a vertex is in the world, once a thin tube has been widened.
    #[inline(always)]
    pub fn place(&self, vertex: &Vertex, placement: &Affine3A) -> Vec3A {
        let position = placement.transform_point3a(vertex.position.into());
        if vertex.min_pixels == 0.0 {
            return position;
        }
        let pixel = self.pixel.dot(position.extend(1.0)).max(self.min_pixel);
        let pixels = if self.is_sun { vertex.min_pixels.min(1.0) } else { vertex.min_pixels };
        // Only track is widened, and track is never turned or scaled.
        position + Vec3A::from(vertex.normal) * (0.5 * pixel * pixels - vertex.radius).max(0.0)
    }

    #[inline(always)]
    fn project(&self, point: Vec3A) -> Projected {
        let clip = self.to_screen * point.extend(1.0);
        let both = Vec4::new(clip.x, clip.y, -clip.x, -clip.y);
        let edges = Vec4::new(self.extent.x, self.extent.y, 0.0, 0.0) * clip.w;
        let is_too_near = clip.z > clip.w;
        let is_tame = both.cmplt(GUARD * clip.w) == BVec4A::TRUE && !is_too_near;
        Projected {
            screen_vertex: ScreenVertex::at(clip / clip.w),
            beyond: both.cmpgt(edges).bitmask()
                | (u32::from(is_too_near) << 4)
                | (u32::from(!is_tame) * NEEDS_CLIPPING),
        }
    }

    pub fn jobs(&self, scene: &Scene) -> Vec<Job> {
        let mut jobs = Vec::new();
        let batches = scene.batches.iter().enumerate();
        for (batch, Batch { mesh, instances, .. }) in
            batches.filter(|(_, batch)| !(self.is_sun && batch.is_ground))
        {
            let (count, copies) = (mesh.triangles.len(), instances.len());
            let at_once = (TRIANGLES_IN_JOB / count.max(1)).max(1);
            for instance in (0..copies).step_by(at_once) {
                jobs.extend((0..count).step_by(TRIANGLES_IN_JOB).map(|triangle| Job {
                    batch,
                    instances: instance..copies.min(instance + at_once),
                    triangles: triangle..count.min(triangle + TRIANGLES_IN_JOB),
                }));
            }
        }
        jobs
    }

    /// Gives `keep` each triangle that may be on the screen, cut down to where it can be drawn.
    #[inline(always)]
    pub fn run(&self, scene: &Scene, job: &Job, mut keep: impl FnMut([ScreenVertex; 3], Source)) {
        let Batch { mesh, instances, .. } = &scene.batches[job.batch];
        let triangles = &mesh.triangles[job.triangles.clone()];
        let (first, last) = (triangles.as_flattened().iter())
            .fold((u32::MAX, 0), |(first, last), index| (first.min(*index), last.max(*index)));
        let vertices = &mesh.vertices[first as usize..=last as usize];
        let hull = (instances.len() > 1).then(|| hull(vertices));
        let mut corners: Vec<Projected> = Vec::with_capacity(vertices.len());
        for instance in job.instances.clone() {
            let placement = instances[instance].placement();
            let beyond = |point: Vec3A| self.project(placement.transform_point3a(point)).beyond;
            if hull.is_some_and(|hull| {
                hull.into_iter().fold(!NEEDS_CLIPPING, |all, point| all & beyond(point)) != 0
            }) {
                continue;
            }
            corners.clear();
            corners
                .extend(vertices.iter().map(|vertex| self.project(self.place(vertex, &placement))));
            for (triangle, &[a, b, c]) in job.triangles.clone().zip(triangles) {
                let (batch, instance, triangle) =
                    (job.batch as u32, instance as u32, triangle as u32);
                let (source, indices) = (Source { batch, instance, triangle }, [a, b, c]);
                let corner = |index: u32| &corners[(index - first) as usize];
                let (a, b, c) = (corner(a), corner(b), corner(c));
                if a.beyond & b.beyond & c.beyond & !NEEDS_CLIPPING != 0 {
                    continue;
                }
                if (a.beyond | b.beyond | c.beyond) & NEEDS_CLIPPING == 0 {
                    keep([a.screen_vertex, b.screen_vertex, c.screen_vertex], source);
                } else {
                    let placed =
                        |index: u32| self.place(&mesh.vertices[index as usize], &placement);
                    let whole = indices.map(|index| self.to_screen * placed(index).extend(1.0));
                    let fan: Vec<ScreenVertex> = clip(whole).map(ScreenVertex::at).collect();
                    (2..fan.len())
                        .for_each(|last| keep([fan[0], fan[last - 1], fan[last]], source));
                }
            }
        }
    }
}

/// The corners of the box round some vertices.
fn hull(vertices: &[Vertex]) -> [Vec3A; 8] {
    let positions = vertices.iter().map(|vertex| Vec3A::from(vertex.position));
    let (low, high) =
        positions.fold((Vec3A::MAX, Vec3A::MIN), |(low, high), at| (low.min(at), high.max(at)));
    std::array::from_fn(|corner| {
        Vec3A::select([1, 2, 4].map(|axis| corner & axis != 0).into(), high, low)
    })
}

impl ScreenVertex {
    #[inline(always)]
    fn at(screen: Vec4) -> Self {
        // Adding this leaves the nearest whole number in the low bits, with no call to `round`.
        const ROUNDER: f32 = 12_582_912.0;
        let whole = |value: f32| (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i32;
        Self { place: IVec2::new(whole(screen.x), whole(screen.y)), depth: screen.z }
    }
}
