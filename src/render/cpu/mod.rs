//! The built-in back end: a tiled rasteriser that needs no driver.
//!
//! Triangles are projected and sorted into tiles. Each tile then finds the nearest triangle at
//! each of its samples, and shades only those. Tiles share nothing and take their triangles in the
//! scene's order, so the bytes are the same on any number of threads.

mod bins;
mod clip;
mod facet;
mod grid;
mod inputs;
mod lanes;
mod project;
mod raster;
mod shadows;
mod surfaces;
mod texturing;
mod tile;

pub use surfaces::{SurfacePoint, map_surfaces};

use std::convert::Infallible;

use fearless_simd::Level;
use rayon::prelude::*;

use super::accumulation::PassJitter;
use super::camera::Camera;
use super::frame::{self, FrameData};
use super::picture::{Picture, Size, unpremultiply};
use super::shadows::SHADOW_MAP_COUNT;
use crate::mesh::Scene;
use bins::Bins;
use grid::{Multisampled, SamplePattern, TileGrid};
use inputs::{LampSpheres, ShadingResources};
use project::VertexStage;
use shadows::ShadowMap;
use tile::{TileBuffers, TileInputs};

/// The built-in rasteriser. It draws on the threads of the current rayon pool.
pub struct CpuBackend {
    simd_level: Level,
    /// Each shadow map is cached until its `ShadowPass` changes.
    shadows: [Option<ShadowMap>; SHADOW_MAP_COUNT],
}

impl Default for CpuBackend {
    /// Uses the best vector instructions that this processor has.
    fn default() -> Self {
        Self::new(Level::new())
    }
}

impl CpuBackend {
    pub fn new(level: Level) -> Self {
        Self { simd_level: level, shadows: Default::default() }
    }

    pub fn describe(&self) -> String {
        let level = format!("{:?}", self.simd_level).to_uppercase();
        let vectors = level.split('(').next().unwrap_or_default().replace('_', ".");
        format!("built-in (cpu): {vectors}, threads: {}", rayon::current_num_threads())
    }

    pub fn draw(
        &mut self,
        scene: &Scene,
        camera: &Camera,
        size: Size,
        jitter: &PassJitter,
    ) -> Picture {
        let Ok(picture) = frame::draw((scene, camera, size), jitter, |frame| {
            Ok::<_, Infallible>(self.paint(frame))
        });
        picture
    }

    fn paint(&mut self, frame: &FrameData) -> Picture {
        let level = self.simd_level;
        let size = frame.size;
        let maps = self.shadows.par_iter_mut().zip(frame.shadows);
        let pass = &VertexStage::new(frame.projection, size, 0);
        let ((), bins) = rayon::join(
            || {
                maps.for_each(|(map, shadow_pass)| {
                    *map = shadow_pass
                        .as_ref()
                        .map(|source| ShadowMap::update(map.take(), level, source))
                })
            },
            || {
                Bins::new(
                    frame.batches,
                    pass,
                    TileGrid::<Multisampled>::new(size.width, size.height),
                )
            },
        );
        let lamps = LampSpheres::new(frame.lamps);
        let tile_inputs = TileInputs {
            resources: ShadingResources { frame, shadows: &self.shadows, lamps },
            pass,
            bins: &bins,
        };
        let mut picture = Picture::new(size.width, size.height);
        let mut bands = Vec::from_iter(
            picture.chunks_mut(size.width as usize * 4 * Multisampled::ROWS).enumerate(),
        );
        // Starting the busiest bands first keeps threads from waiting long for the last band.
        bands.sort_by_cached_key(|(row, _)| std::cmp::Reverse(bins.triangles_in_row(*row)));
        bands.into_iter().par_bridge().for_each(|(row, band)| {
            TileBuffers::with_thread_local(|tile| tile.paint_band(level, &tile_inputs, row, band));
            if !frame.has_backdrop {
                unpremultiply(band);
            }
        });
        picture
    }
}
