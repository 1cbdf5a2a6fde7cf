//! All that a picture shows, ready for any renderer.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{Affine3A, DVec2, Mat4, Vec3};

use super::HeatMap;
use super::fittings::add_fittings;
use super::ground::{ring_batch, terrain_batch, water_batch};
use super::scenery::prop_batches;
use super::supports::{add_supports, plan_supports};
use super::sweep::Mesh;
use super::track::Track;
use crate::park::{Coaster, Park, Prop};
use crate::theme::{Asset, Colour, Livery, Style, Theme};
use crate::track::Path;

/// Detail is never finer than a centimetre, nor than the track's length over this many pixels.
/// That keeps the mesh of the longest park within what a device can hold.
const FINEST_PIXEL: f32 = 0.01;
const MOST_PIXELS_OF_TRACK: f32 = 200_000.0;

/// Once a pixel is this many metres, supports would only be a fog round the track.
const NO_SUPPORTS_PIXEL: f32 = 1.9;

/// Where one copy of a mesh stands: the rows of a matrix that turns, scales evenly and moves it.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Instance {
    pub rows: [[f32; 4]; 3],
}

impl Instance {
    pub fn placement(&self) -> Affine3A {
        let [x, y, z] = self.rows;
        Affine3A::from_mat4(Mat4::from_cols_array_2d(&[x, y, z, [0.0, 0.0, 0.0, 1.0]]).transpose())
    }

    pub fn new(placement: Affine3A) -> Self {
        let matrix = Mat4::from(placement);
        Self { rows: [0, 1, 2].map(|row| matrix.row(row).to_array()) }
    }
}

#[derive(Clone, Debug)]
pub struct Batch {
    /// Shared, so that a renderer can tell a mesh that it already holds.
    pub mesh: Arc<Mesh>,
    pub instances: Vec<Instance>,
    /// Ground is painted as turf, and casts no shadow.
    pub is_ground: bool,
    /// Whether it is made of closed solids, as ground and water are not.
    pub is_solid: bool,
    pub name: String,
}

impl Batch {
    pub fn new(name: &str, mesh: Arc<Mesh>, instances: Vec<Instance>) -> Self {
        Self { mesh, instances, is_ground: false, is_solid: true, name: name.to_owned() }
    }

    pub fn single(name: &str, mesh: Mesh) -> Self {
        Self::new(name, Arc::new(mesh), vec![Instance::new(Affine3A::IDENTITY)])
    }
}

/// A stretch of one coaster, drawn bright and thick.
#[derive(Clone, Debug, PartialEq)]
pub struct Highlight {
    pub coaster: usize,
    pub stretch: Range<f64>,
    pub colour: Colour,
}

/// A tool on the ground, and the object that it would put there.
#[derive(Clone, Debug, PartialEq)]
pub struct Pointer {
    pub place: DVec2,
    pub radius: f64,
    pub held: Option<Prop>,
}

/// What a scene is made from.
#[derive(Clone, Copy)]
pub struct Staging<'a> {
    pub park: &'a Park,
    pub paths: &'a [Path],
    pub theme: &'a Theme,
    pub highlights: &'a [Highlight],
    pub heat: Option<HeatMap<'a>>,
    /// The size of a pixel in metres, where the park is nearest. Smaller detail is left out.
    pub pixel: f32,
    /// For a camera among the scenery: where it is, and how much a pixel grows with each metre.
    pub eye: Option<(Vec3, f32)>,
    pub pointer: Option<&'a Pointer>,
}

#[derive(Clone, Debug)]
pub struct Scene {
    pub batches: Vec<Batch>,
    pub theme: Theme,
    /// Points whose hull, a few metres wider, holds all that casts a shadow.
    pub outline: Vec<Vec3>,
    /// Whether the sky and the level ground are left out.
    pub is_transparent: bool,
}

impl Scene {
    pub fn new(staging: Staging) -> Self {
        let Staging { park, paths, heat, pointer, eye, .. } = staging;
        let theme = if heat.is_some() { staging.theme.muted() } else { staging.theme.clone() };
        let length = paths.iter().map(Path::length).sum::<f64>() as f32;
        let pixel = staging.pixel.max(FINEST_PIXEL).max(length / MOST_PIXELS_OF_TRACK);
        let mut batches = coaster_batches(Staging { theme: &theme, pixel, ..staging });
        let props = || park.scenery.iter().chain(pointer.and_then(|pointer| pointer.held.as_ref()));
        let pixel_at = |place: Vec3| {
            eye.map_or(pixel, |(eye, growth)| pixel.max(growth * (place.distance(eye) - 50.0)))
        };
        batches.extend(prop_batches(park, props(), &theme, pixel_at));
        batches.extend(
            pointer.map(|pointer| ring_batch(park, pointer.place, pointer.radius, &theme, pixel)),
        );
        batches.extend(park.terrain.iter().flat_map(|terrain| {
            water_batch(terrain, &theme).into_iter().chain([terrain_batch(terrain, &theme)])
        }));
        let mut outline = Self::outline_of(paths);
        outline.extend(props().flat_map(|prop| {
            [0.0, 14.0 * prop.scale as f32].map(|up| prop.position(park).as_vec3() + Vec3::Y * up)
        }));
        Self { batches, theme, outline, is_transparent: false }
    }

    /// Points along the track and on the ground below it: what a camera should frame.
    pub fn outline_of(paths: &[Path]) -> Vec<Vec3> {
        let points = paths.iter().flat_map(|path| path.outline(0..path.arcs().len(), 0.3));
        points.flat_map(|point| [point.as_vec3(), point.as_vec3().with_y(0.0)]).collect()
    }

    pub fn triangles(&self) -> usize {
        self.batches.iter().map(|batch| batch.mesh.triangles.len() * batch.instances.len()).sum()
    }
}

fn coaster_batches(staging: Staging) -> Vec<Batch> {
    let Staging { park, paths, theme, highlights, heat, pixel, .. } = staging;
    let styles: Vec<Arc<Style>> = park
        .coasters
        .iter()
        .map(|coaster| Style::or_usual(coaster.settings.style.as_deref()))
        .collect();
    let supports = if pixel < NO_SUPPORTS_PIXEL {
        plan_supports(park, paths, &styles.iter().map(|style| &**style).collect::<Vec<_>>())
    } else {
        Vec::new()
    };
    let batch = |(index, (coaster, path)): (usize, (&Coaster, &Path))| {
        let highlights = highlights.iter().filter(|mark| mark.coaster == index).collect();
        let (usual, own) = (theme.livery(index), coaster.settings.colour.map(Colour));
        let livery = Livery {
            rails: own.map_or(usual.rails, |colour| colour.mix(Colour([255; 3]), 0.3)),
            spine: own.unwrap_or(usual.spine),
            supports: coaster.settings.support_colour.map_or(usual.supports, Colour),
        };
        let track = Track {
            index,
            park,
            coaster,
            path,
            heat,
            style: &styles[index],
            theme,
            livery,
            highlights,
            pixel,
        };
        let mut mesh = Mesh::default();
        track.add_to(&mut mesh, 0..coaster.pieces.len());
        add_fittings(&mut mesh, &track);
        add_supports(&mut mesh, &track, supports.get(index).map_or(&[], Vec::as_slice));
        Batch::single(&park.title(index), mesh)
    };
    park.coasters.iter().zip(paths).enumerate().map(batch).collect()
}
