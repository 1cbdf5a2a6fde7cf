//! The built-in back end: a tiled rasteriser that needs no driver.
//!
//! Triangles are projected and sorted into tiles. Each tile then finds the nearest triangle at
//! each of its samples, and shades only those. Tiles share nothing and take their triangles in the
//! scene's order, so the bytes are the same on any number of threads.

mod bins;
mod clip;
mod cover;
mod facet;
mod grid;
mod project;
mod shading;
mod shadows;
mod tile;

use std::sync::Arc;

use fearless_simd::Level;
use rayon::prelude::*;

use self::bins::Bins;
use self::grid::{Grid, Pattern, Smooth};
use self::project::Pass;
use self::shadows::ShadowMap;
use self::tile::{Frame, Tile};
use super::globals::{Globals, shadow_side};
use super::picture::unblend;
use super::{Camera, Picture, Size};
use crate::mesh::Scene;

/// It draws on the threads of the current rayon pool.
pub struct Cpu {
    level: Level,
    shadows: Option<ShadowMap>,
}

impl Default for Cpu {
    /// With the best vector instructions that this processor has.
    fn default() -> Self {
        Self::new(Level::new())
    }
}

impl Cpu {
    pub fn new(level: Level) -> Self {
        Self { level, shadows: None }
    }

    pub fn describe(&self) -> String {
        let level = format!("{:?}", self.level).to_uppercase();
        let vectors = level.split('(').next().unwrap_or_default().replace('_', ".");
        format!("built-in (cpu): {vectors}, threads: {}", rayon::current_num_threads())
    }

    /// Drawing the same `Arc` again keeps its shadow map.
    pub fn draw(&mut self, scene: &Arc<Scene>, camera: &Camera, size: Size) -> Picture {
        let (level, side) = (self.level, shadow_side(scene, size));
        let globals = &Globals::new(scene, camera, size, side);
        let pass = &Pass::from_camera(globals, size);
        let (shadows, bins) = rayon::join(
            || ShadowMap::renewed(self.shadows.take(), level, scene, globals, side),
            || Bins::new(scene, pass, Grid::<Smooth>::new(size.width, size.height)),
        );
        let shadows = self.shadows.insert(shadows);
        let frame = Frame { scene, globals, pass, shadows, bins: &bins, size };
        let mut picture = Picture::new(size.width, size.height);
        let bands = picture.par_chunks_mut(size.width as usize * 4 * Smooth::ROWS).enumerate();
        bands.with_max_len(1).for_each(|(row, band)| {
            Tile::with_spare(|tile| tile.paint_band(level, &frame, row, band));
            if scene.is_transparent {
                unblend(band);
            }
        });
        picture
    }
}
