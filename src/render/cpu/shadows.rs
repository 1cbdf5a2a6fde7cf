//! The shadow map. Only the tiles that something falls on take time or memory.

use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i32x16};
use glam::{IVec2, Mat4, Vec4};
use rayon::prelude::*;

use super::bins::Bins;
use super::cover::{Triangle, cover};
use super::grid::{COLUMNS, Grid, LANES, Pattern, SUBPIXELS, Texels};
use super::project::Pass;
use super::shading::{Lanes, Triple, apart};
use crate::mesh::Scene;
use crate::render::globals::Globals;

/// One more than the tile needs, as a look-up loads four texels to use three.
const VECTORS: usize = Texels::ROWS * Texels::VECTORS_IN_ROW + 1;
/// What lies beyond the far side of the map is still in the shade of what is in it.
const FARTHEST: f32 = 1e-4;

type Depths = Box<[[f32; LANES]; VECTORS]>;

pub(super) struct ShadowMap {
    scene: Arc<Scene>,
    to_screen: Mat4,
    side: u32,
    columns: i32,
    tiles: Vec<Option<Depths>>,
}

impl ShadowMap {
    /// `old` if it still holds, or else a new one.
    pub fn renewed(
        old: Option<Self>,
        level: Level,
        scene: &Arc<Scene>,
        globals: &Globals,
        side: u32,
    ) -> Self {
        let pass = Pass::from_sun(globals, side);
        if let Some(old) =
            old.filter(|old| Arc::ptr_eq(&old.scene, scene) && old.to_screen == pass.to_screen)
        {
            return old;
        }
        let bins = Bins::new(scene, &pass, Grid::<Texels>::new(side + 2, side + 2));
        let tiles = (0..bins.grid.count()).into_par_iter().with_max_len(32).map_init(
            Vec::new,
            |triangles, tile| {
                bins.gather(tile, triangles);
                let origin = bins.grid.origin(tile);
                (!triangles.is_empty())
                    .then(|| dispatch!(level, simd => draw_tile(simd, triangles, origin)))
            },
        );
        let (to_screen, columns) = (pass.to_screen, bins.grid.tiles.x);
        Self { scene: scene.clone(), to_screen, side, columns, tiles: tiles.collect() }
    }

    /// From 0 in full shadow to 1 in full sun: `shadow_visibility` of `light.wgsl`.
    #[inline(always)]
    pub fn shadow_visibility<S: Simd>(&self, position: Triple<S>) -> Lanes<S> {
        apart(
            position.x.simd,
            #[inline(always)]
            || {
                let (simd, scale) = (position.x.simd, 1.0 / SUBPIXELS as f32);
                // Less the margin, this is the first of the three texels each way.
                let x = position.on(self.to_screen.row(0) * scale - Vec4::W);
                let y = position.on(self.to_screen.row(1) * scale - Vec4::W);
                let side = self.side as f32;
                let mut lanes =
                    (x.simd_ge(0.0) & y.simd_ge(0.0) & x.simd_lt(side) & y.simd_lt(side))
                        .to_bitmask();
                let mut shine = [1.0; LANES];
                if lanes == 0 {
                    return Lanes::load_array(simd, shine);
                }
                let (left, top, pitch) = (x.floor(), y.floor(), Texels::PITCH.as_vec2());
                let (column, row) = (
                    ((left + 0.5) * pitch.x.recip()).floor(),
                    ((top + 0.5) * pitch.y.recip()).floor(),
                );
                let tiles = (row * self.columns as f32 + column).to_int::<i32x16<S>>().to_array();
                let texels = (top - row * pitch.y) * COLUMNS as f32 + (left - column * pitch.x);
                let texels = texels.to_int::<i32x16<S>>().to_array();
                let depths = position.on(self.to_screen.row(2)).max(FARTHEST).to_array();
                let (across, down) = ((x - left).to_array(), (y - top).to_array());
                while lanes != 0 {
                    let lane = lanes.trailing_zeros() as usize % LANES;
                    lanes &= lanes - 1;
                    if let Some(tile) = &self.tiles[tiles[lane] as usize] {
                        let texels =
                            &tile.as_flattened()[texels[lane] as usize..][..2 * COLUMNS + 4];
                        shine[lane] = lit_fraction(texels, depths[lane], across[lane], down[lane]);
                    }
                }
                Lanes::load_array(simd, shine)
            },
        )
    }
}

/// Four bilinear taps, half a texel apart each way, come to these weights on 3×3 texels.
#[inline(always)]
fn lit_fraction(texels: &[f32], depth: f32, across: f32, down: f32) -> f32 {
    let row = |row: usize, weight: f32| {
        let is_lit = Vec4::from_slice(&texels[row * COLUMNS..]).cmple(Vec4::splat(depth));
        Vec4::select(is_lit, Vec4::splat(weight), Vec4::ZERO)
    };
    0.25 * (row(0, 1.0 - down) + row(1, 1.0) + row(2, down)).dot(Vec4::new(
        1.0 - across,
        1.0,
        across,
        0.0,
    ))
}

#[inline(always)]
fn draw_tile<S: Simd>(simd: S, triangles: &[&Triangle], origin: IVec2) -> Depths {
    let mut depths = Box::new([[0.0; LANES]; VECTORS]);
    for triangle in triangles {
        cover::<S, Texels>(simd, (triangle, 0), origin, &mut *depths, &mut []);
    }
    depths
}
