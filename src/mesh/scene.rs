//! All that a picture shows, ready for any renderer.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{Affine3A, DAffine3, Mat4, Vec3};

use super::detail::Focus;

use super::occlusion::OcclusionMap;
use super::triangles::{Material, Mesh};
use crate::assets::{Colour, Library, Object, Theme};
use crate::park::Owner;
use crate::structure::{Bore, Visitor};
use crate::track::{CentreLine, MovingTrack};

/// Where one copy of a mesh stands, and how it differs from the others.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Instance {
    /// The rows of an affine matrix that rotates, scales uniformly and translates the mesh.
    pub rows: [[f32; 4]; 3],
    /// Factors for the mesh's linear red, green and blue.
    pub tint: [f32; 3],
    /// Vertices below this height are raised to it, as level ground would not hide a tree's roots.
    pub floor: f32,
}

impl Instance {
    pub fn placement(&self) -> Affine3A {
        let [x, y, z] = self.rows;
        Affine3A::from_mat4(Mat4::from_cols_array_2d(&[x, y, z, [0.0, 0.0, 0.0, 1.0]]).transpose())
    }

    pub(super) fn moved(motion: DAffine3) -> Self {
        Self::new(motion.as_affine3a())
    }

    pub fn new(placement: Affine3A) -> Self {
        let matrix = Mat4::from(placement);
        Self {
            rows: [0, 1, 2].map(|row| matrix.row(row).to_array()),
            tint: [1.0; 3],
            floor: f32::MIN,
        }
    }
}

/// How a batch is shaded. Only solids are closed, and cast shadows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Solid,
    Ground,
    Water,
}

impl Layer {
    pub const ALL: [Self; 3] = [Self::Solid, Self::Ground, Self::Water];
}

/// A mesh, and the instances at which it is drawn.
#[derive(Clone, Debug)]
pub struct Batch {
    /// The mesh is shared, so that a renderer can recognise one that it already holds.
    pub mesh: Arc<Mesh>,
    /// The least and the greatest corner of the mesh.
    pub bounds: [Vec3; 2],
    pub instances: Vec<Instance>,
    pub layer: Layer,
    /// Whether the mesh has less detail than was asked for, to keep within a limit on triangles.
    pub is_simplified: bool,
    pub name: Arc<str>,
    pub owner: Owner,
}

pub(super) fn bounds_of(points: impl Iterator<Item = Vec3>) -> [Vec3; 2] {
    let widen = |[low, high]: [Vec3; 2], [point, _]: [Vec3; 2]| [low.min(point), high.max(point)];
    points.map(|point| [point; 2]).reduce(widen).unwrap_or_default()
}

impl Batch {
    pub fn triangle_count(&self) -> usize {
        self.mesh.triangles.len() * self.instances.len()
    }

    /// A solid batch with one instance, which leaves the mesh where it is.
    pub fn single(name: &str, mut mesh: Mesh) -> Self {
        mesh.vertices.shrink_to_fit();
        mesh.triangles.shrink_to_fit();
        Self {
            bounds: bounds_of(mesh.vertices.iter().map(|vertex| vertex.position)),
            mesh: Arc::new(mesh),
            instances: vec![Instance::new(Affine3A::IDENTITY)],
            layer: Layer::Solid,
            is_simplified: false,
            name: name.into(),
            owner: Owner::default(),
        }
    }

    pub fn owned_by(self, owner: Owner) -> Self {
        Self { owner, ..self }
    }

    pub fn with_instances(&self, instances: Vec<Instance>) -> Self {
        Self { instances, mesh: self.mesh.clone(), name: self.name.clone(), ..*self }
    }

    /// Whether both batches share one mesh, by pointer, and have equal instances.
    pub fn is_identical_to(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.mesh, &other.mesh) && self.instances == other.instances
    }
}

/// A part of a switch or a moving piece, meshed in its place on the centre line.
#[derive(Clone, Debug)]
pub struct MovingBatch {
    pub coaster: usize,
    /// The distance along the route at which its moving track starts.
    pub start: f64,
    pub batch: Batch,
}

impl MovingBatch {
    /// The batch where `displacement` puts its track.
    pub fn placed(
        &self,
        paths: &[CentreLine],
        displacement: impl FnOnce(MovingTrack) -> DAffine3,
    ) -> Batch {
        let track = paths[self.coaster].pieces().moving_track_at(self.start);
        self.batch
            .with_instances(vec![Instance::moved(track.map(displacement).unwrap_or_default())])
    }
}

/// One of an object's moving pieces.
#[derive(Clone, Debug)]
pub struct MovingScenery {
    pub(super) object: Arc<Object>,
    /// An index into the object's moving parts.
    pub(super) piece: usize,
    /// Its one instance is that of the whole prop.
    pub(super) batch: Batch,
}

impl MovingScenery {
    /// The batch as it is at a `time`, in seconds.
    pub fn placed(&self, time: f64) -> Batch {
        let placements = (self.object.moving[self.piece].placements)(time);
        let copies = |prop: &Instance| {
            Vec::from_iter(placements.iter().map(|own| Instance::new(prop.placement() * *own)))
        };
        self.batch.with_instances(self.batch.instances.iter().flat_map(copies).collect())
    }
}

/// A stretch of one coaster, drawn bright and thick.
#[derive(Clone, Debug, PartialEq)]
pub struct Highlight {
    pub coaster: usize,
    pub stretch: Range<f64>,
    pub colour: Colour,
}

/// A point light, which casts no shadows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lamp {
    pub position: Vec3,
    /// The distance at which the light ends, in metres.
    pub range: f32,
    pub colour: Colour,
    pub intensity: f32,
}

/// The batches that cast shadows. The detail of the still ones seldom changes as the camera moves,
/// so that their shadow maps can be cached.
#[derive(Clone, Debug, Default)]
pub struct ShadowCasters {
    /// The still casters for the shadow map of the whole park.
    pub far: Vec<Batch>,
    /// The still casters for the shadow map of the focus.
    pub near: Vec<Batch>,
    /// The trains and the pointer.
    pub moving: Vec<Batch>,
}

/// Everything that a renderer needs to draw a park, apart from the camera.
#[derive(Clone, Debug)]
pub struct Scene {
    pub batches: Vec<Batch>,
    /// The track that moves. Like the trains, it is not in `batches` until it has been placed for a time.
    pub moving_track: Vec<MovingBatch>,
    /// The moving parts of objects, which are likewise placed for a time. An exported model has them in `batches`.
    pub moving_scenery: Vec<MovingScenery>,
    /// With `None`, `batches` cast the shadows.
    pub casters: Option<ShadowCasters>,
    /// The pixel size in metres of the far shadow casters or, if there are no casters, of
    /// `batches`.
    pub pixel: f32,
    /// The region that gets sharper shadows.
    pub focus: Option<Focus>,
    pub theme: Theme,
    /// Points whose convex hull, widened by a few metres, holds everything that casts a shadow.
    pub outline: Arc<[Vec3]>,
    /// The bounding box of `outline`, with a margin.
    pub extent: [Vec3; 2],
    pub lamps: Vec<Lamp>,
    /// Like the trains, the visitors are not in `batches` until they have been placed for a time.
    pub visitors: Arc<[Visitor]>,
    pub occlusion: Arc<OcclusionMap>,
    /// The height of the water's surface, in metres.
    pub water_level: Option<f32>,
    pub has_grid: bool,
    /// Whether the sky and the level ground are left out.
    pub is_transparent: bool,
    /// Whether the level ground is left out, but not the sky.
    pub hides_level_ground: bool,
    pub bores: Arc<[Bore]>,
}

impl Scene {
    /// A red triangle 2 m high, which stands on the origin and faces +Z.
    pub fn test_card() -> Self {
        let corners = [Vec3::NEG_X, Vec3::X, Vec3::Y * 2.0];
        let red = Material::plain(Colour([255, 0, 0]));
        let vertices = corners.map(|corner| red.vertex(corner, Vec3::Z, None)).to_vec();
        Self {
            batches: vec![Batch::single("", Mesh::new(vertices, vec![[0, 1, 2]]))],
            moving_track: Vec::new(),
            moving_scenery: Vec::new(),
            casters: None,
            pixel: 1.0,
            focus: None,
            theme: Theme::clone(&Library::default().find_or_default(None)),
            outline: corners.into(),
            extent: Self::extent_of(corners.into_iter()),
            lamps: Vec::new(),
            visitors: Arc::default(),
            occlusion: Arc::new(OcclusionMap::new([glam::Vec2::ZERO; 2], std::iter::empty())),
            water_level: None,
            has_grid: false,
            is_transparent: false,
            hides_level_ground: false,
            bores: Arc::default(),
        }
    }

    /// Points along the track and on the ground below it: what a camera should frame.
    pub fn outline_of(paths: &[CentreLine]) -> Vec<Vec3> {
        let points = paths.iter().flat_map(|path| {
            let stored = path.pieces().carriers.iter().flat_map(|track| {
                let ends =
                    [-0.5, 0.5].map(|way| track.centre.advanced(way * track.length()).position);
                track
                    .storage_places()
                    .flat_map(move |place| ends.map(|end| place.transform_point3(end)))
            });
            path.outline(0..path.arcs().len(), 0.3).into_iter().chain(stored)
        });
        points.flat_map(|point| [point.as_vec3(), point.as_vec3().with_y(0.0)]).collect()
    }

    /// The bounding box of an outline, with a margin for what may reach beyond it.
    pub fn extent_of(outline: impl Iterator<Item = Vec3>) -> [Vec3; 2] {
        const MARGIN: f32 = 10.0;
        let [low, high] = bounds_of(outline);
        [low - MARGIN, high + MARGIN]
    }

    pub fn has_level_ground(&self) -> bool {
        !self.is_transparent && !self.hides_level_ground
    }

    /// The pixel size, in metres, at which to mesh moving shadow casters.
    pub fn caster_pixel(&self) -> f32 {
        self.focus.map_or(self.pixel, |focus| focus.caster_pixel())
    }

    pub fn triangle_count(&self) -> usize {
        self.batches.iter().map(Batch::triangle_count).sum()
    }
}
