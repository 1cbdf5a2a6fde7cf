//! What is nearest at the centre of each pixel: a G-buffer. It is the same whichever back end draws the colours.

use fearless_simd::{Level, dispatch};
use glam::{IVec2, Vec2, Vec3};
use rayon::prelude::*;

use super::bins::Bins;
use super::facet::Facet;
use super::grid::{LANES, PixelCentres, SamplePattern, TILE_WIDTH, TileGrid};
use super::project::{TriangleId, VertexStage};
use super::raster::rasterise;
use crate::mesh::{Layer, Scene};
use crate::render::camera::Camera;
use crate::render::picture::Size;
use crate::render::projection::{Projection, Tile};

const VECTORS: usize = PixelCentres::ROWS * PixelCentres::VECTORS_PER_ROW;

#[derive(Clone, Copy, Debug)]
pub struct SurfacePoint {
    pub position: Vec3,
    /// A unit vector.
    pub normal: Vec3,
    /// From 0 to 1.
    pub glow: f32,
    pub layer: Layer,
    /// An index into the scene's batches, or `None` for the level ground.
    pub batch: Option<u32>,
}

fn point_on_triangle(
    scene: &Scene,
    stage: &VertexStage,
    source: TriangleId,
    origin: IVec2,
    pixel: Vec2,
) -> SurfacePoint {
    let batch = &scene.batches[source.batch as usize];
    let vertices = batch.mesh.triangles[source.triangle as usize]
        .map(|corner| batch.mesh.vertices[corner as usize]);
    let [position, normal, colour] =
        Facet::new(&vertices, &batch.instances[source.instance as usize], stage, origin.as_vec2())
            .attributes_at(pixel);
    let glow = if batch.layer == Layer::Ground { 0.0 } else { colour.w };
    SurfacePoint {
        position: position.truncate(),
        normal: normal.truncate().normalize_or(Vec3::Y),
        glow,
        layer: batch.layer,
        batch: Some(source.batch),
    }
}

/// For each pixel of a picture of `size`, by rows, what `read` makes of the surface there. For the sky it is given `None`.
pub fn map_surfaces<T: Clone + Default + Send>(
    scene: &Scene,
    camera: &Camera,
    size: Size,
    tile: Option<Tile>,
    read: impl Fn(Option<SurfacePoint>) -> T + Sync,
) -> Vec<T> {
    let tile = tile.unwrap_or(Tile::whole(size));
    let window = tile.window();
    let to_clip = window.matrix() * camera.view_projection(tile.aspect);
    let stage = &VertexStage::new(
        Projection::for_camera(camera, to_clip, 2.0 * window.half_size.y / size.height as f32),
        size,
        0,
    );
    let bins =
        Bins::new(&scene.batches, stage, TileGrid::<PixelCentres>::new(size.width, size.height));
    let level_ground = |pixel: Vec2| {
        let (origin, direction) = camera.ray_through(
            window.centre
                + window.half_size * (2.0 * pixel / size.as_vec2() - 1.0) * Vec2::new(1.0, -1.0),
            tile.aspect,
        );
        let position = (origin - direction * origin.y / direction.y).with_y(0.0);
        let point = SurfacePoint {
            position,
            normal: Vec3::Y,
            glow: 0.0,
            layer: Layer::Ground,
            batch: None,
        };
        (scene.has_level_ground() && origin.y > 0.0 && direction.y < 0.0).then_some(point)
    };
    let (level, width) = (Level::new(), size.width as usize);
    let mut pixels = vec![T::default(); width * size.height as usize];
    pixels.par_chunks_mut(width * PixelCentres::ROWS).enumerate().for_each(|(row, band)| {
        let columns = bins.grid.tiles.x as usize;
        let mut triangles = Vec::new();
        for index in row * columns..(row + 1) * columns {
            bins.gather(index, &mut triangles);
            let origin = bins.grid.origin(index);
            let (mut depths, mut owners) = ([[0.0; LANES]; VECTORS], [[0; LANES]; VECTORS]);
            for (triangle, number) in triangles.iter().zip(1..) {
                dispatch!(level, simd => rasterise::<_, PixelCentres>(simd, (triangle, number), origin, &mut depths, &mut owners));
            }
            for (y, (line, owners)) in band.chunks_mut(width).zip(owners.as_flattened().chunks(TILE_WIDTH)).enumerate() {
                for (x, (pixel, owner)) in line[origin.x as usize..].iter_mut().zip(owners).enumerate() {
                    let centre = Vec2::new(x as f32, y as f32) + 0.5;
                    *pixel = read(match owner.checked_sub(1) {
                        Some(nearest) => Some(point_on_triangle(scene, stage, triangles[nearest as usize].source, origin, centre)),
                        None => level_ground(origin.as_vec2() + centre),
                    });
                }
            }
        }
    });
    pixels
}
