//! All that a picture shows, ready for any renderer.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{Affine3A, Mat4, Vec3};

use super::HeatMap;
use super::fittings::add_fittings;
use super::supports::{add_supports, plan_supports};
use super::sweep::Mesh;
use super::track::Track;
use crate::park::Park;
use crate::theme::{Colour, Style, Theme};
use crate::track::Path;

/// Detail is never finer than a centimetre, nor than the track's length over this many pixels.
/// That keeps the mesh of the longest park within what a device can hold.
const FINEST_PIXEL: f32 = 0.01;
const MOST_PIXELS_OF_TRACK: f32 = 200_000.0;

/// Where one copy of a mesh stands: the rows of a matrix that turns, scales evenly and moves it.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Instance {
    pub rows: [[f32; 4]; 3],
}

impl Instance {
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
}

impl Batch {
    pub fn single(mesh: Mesh) -> Self {
        Self { mesh: Arc::new(mesh), instances: vec![Instance::new(Affine3A::IDENTITY)] }
    }
}

/// A stretch of one coaster, drawn bright and thick.
#[derive(Clone, Debug, PartialEq)]
pub struct Highlight {
    pub coaster: usize,
    pub stretch: Range<f64>,
    pub colour: Colour,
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
}

#[derive(Clone, Debug)]
pub struct Scene {
    pub batches: Vec<Batch>,
    pub theme: Theme,
    /// Points whose hull, a few metres wider, holds all that casts a shadow.
    pub outline: Vec<Vec3>,
}

impl Scene {
    pub fn new(staging: Staging) -> Self {
        let Staging { park, paths, theme, highlights, heat, pixel } = staging;
        let theme = &if heat.is_some() { theme.muted() } else { theme.clone() };
        let length = paths.iter().map(Path::length).sum::<f64>() as f32;
        let pixel = pixel.max(FINEST_PIXEL).max(length / MOST_PIXELS_OF_TRACK);
        let style = Style::default();
        let supports = plan_supports(park, paths, &vec![&style; paths.len()]);
        let batches =
            (park.coasters.iter().zip(paths).enumerate()).map(|(index, (coaster, path))| {
                let highlights = highlights.iter().filter(|mark| mark.coaster == index).collect();
                let livery = theme.livery(index);
                let track = Track {
                    index,
                    coaster,
                    path,
                    heat,
                    style: &style,
                    theme,
                    livery,
                    highlights,
                    pixel,
                };
                let mut mesh = Mesh::default();
                track.add_to(&mut mesh, 0..coaster.pieces.len());
                add_fittings(&mut mesh, &track);
                add_supports(&mut mesh, &track, &supports[index]);
                Batch::single(mesh)
            });
        Self { batches: batches.collect(), theme: theme.clone(), outline: Self::outline_of(paths) }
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
