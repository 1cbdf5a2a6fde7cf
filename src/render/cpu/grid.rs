//! Where tiles and their samples lie.

use std::marker::PhantomData;
use std::ops::RangeInclusive;

use glam::IVec2;

pub(super) use crate::render::projection::SUBPIXELS;

/// The width of every tile, in pixels.
pub(super) const TILE_WIDTH: usize = 64;
/// The number of samples in a SIMD vector.
pub(super) const LANES: usize = 16;

/// The layout of the samples in a pixel, and of the pixels in a tile.
pub(super) trait SamplePattern: Sync {
    /// The positions of a pixel's samples, in eighths of a pixel.
    const SAMPLES: &[[i32; 2]];
    /// The height of a tile, in pixels.
    const ROWS: usize;
    /// The pixels that a tile shares with the next, each way.
    const OVERLAP: usize;

    const PIXELS_PER_VECTOR: usize = LANES / Self::SAMPLES.len();
    const VECTORS_PER_ROW: usize = TILE_WIDTH / Self::PIXELS_PER_VECTOR;
    /// The step from one tile to the next, in pixels.
    const PITCH: IVec2 =
        IVec2::new((TILE_WIDTH - Self::OVERLAP) as i32, (Self::ROWS - Self::OVERLAP) as i32);
    /// Each lane's sample, in eighths of a pixel from the corner of its vector: x, then y.
    const LANE_POSITIONS: [[i32; LANES]; 2] = {
        let mut places = [[0; LANES]; 2];
        let mut lane = 0;
        let count = Self::SAMPLES.len();
        while lane < LANES {
            places[0][lane] = (lane / count) as i32 * 8 + Self::SAMPLES[lane % count][0];
            places[1][lane] = Self::SAMPLES[lane % count][1];
            lane += 1;
        }
        places
    };
}

/// The picture's pattern: four samples a pixel, at the standard positions of 4× MSAA.
pub(super) struct Multisampled;

impl SamplePattern for Multisampled {
    const SAMPLES: &[[i32; 2]] = &[[3, 1], [7, 3], [1, 5], [5, 7]];
    const ROWS: usize = 16;
    const OVERLAP: usize = 0;
}

/// A shadow map's pattern. Its tiles overlap, so that the 3×3 texels of a look-up lie in one tile.
pub(super) struct ShadowTexels;

impl SamplePattern for ShadowTexels {
    const SAMPLES: &[[i32; 2]] = &[[4, 4]];
    const ROWS: usize = 32;
    const OVERLAP: usize = 2;
}

/// One sample at the centre of each pixel.
pub(super) struct PixelCentres;

impl SamplePattern for PixelCentres {
    const SAMPLES: &[[i32; 2]] = &[[4, 4]];
    const ROWS: usize = 32;
    const OVERLAP: usize = 0;
}

pub(super) struct TileGrid<P> {
    pixels: IVec2,
    pub tiles: IVec2,
    pattern: PhantomData<P>,
}

impl<P: SamplePattern> TileGrid<P> {
    pub fn new(width: u32, height: u32) -> Self {
        let pixels = IVec2::new(width as i32, height as i32);
        Self { pixels, tiles: (pixels + P::PITCH - 1) / P::PITCH, pattern: PhantomData }
    }

    pub fn tile_count(&self) -> usize {
        self.tiles.element_product() as usize
    }

    /// The top left pixel of a tile.
    pub fn origin(&self, tile: usize) -> IVec2 {
        IVec2::new(tile as i32 % self.tiles.x, tile as i32 / self.tiles.x) * P::PITCH
    }

    /// The bounding box, as first and last pixel, of the samples that a triangle may cover.
    #[inline(always)]
    pub fn pixel_bounds(&self, [a, b, c]: [IVec2; 3]) -> Option<[IVec2; 2]> {
        // No two samples of a pixel share a row or a column, and both are evenly spaced.
        let lines = P::SAMPLES.len() as i32;
        let half = SUBPIXELS / lines / 2;
        let shift = (SUBPIXELS / lines).ilog2();
        let first = ((a.min(b).min(c) + half - 1) >> shift).max(IVec2::ZERO);
        let last = ((a.max(b).max(c) - half) >> shift).min(self.pixels * lines - 1);
        first.cmple(last).all().then(|| [first >> lines.ilog2(), last >> lines.ilog2()])
    }

    /// The columns and rows of the tiles that hold any pixel from `first` to `last`.
    #[inline(always)]
    pub fn tile_bounds(&self, [first, last]: [IVec2; 2]) -> [RangeInclusive<i32>; 2] {
        let first = (first - P::OVERLAP as i32).max(IVec2::ZERO) / P::PITCH;
        let last = last / P::PITCH;
        [first.x..=last.x, first.y..=last.y]
    }
}
