//! Painting one tile of the picture.

use std::cell::RefCell;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u32x16};
use glam::{IVec2, Vec2};

use super::bins::Bins;
use super::cover::{Triangle, cover};
use super::facet::Facet;
use super::grid::{COLUMNS, LANES, Pattern, Smooth};
use super::project::Pass;
use super::shading::{Light, Surfaces, apart};
use super::shadows::ShadowMap;
use crate::mesh::Scene;
use crate::render::Size;
use crate::render::globals::Globals;

const PIXELS: usize = COLUMNS * Smooth::ROWS;
const VECTORS: usize = Smooth::VECTORS_IN_ROW * Smooth::ROWS;
/// The owner of a sample that no triangle covers. Triangles count from 1.
const NOBODY: u32 = 0;

/// For each set of a pixel's samples, their middle. That lies within a triangle that covers them.
const MIDDLES: [Vec2; 16] = {
    let (mut middles, mut bit) = ([Vec2::ZERO; 16], 0);
    while bit < 64 {
        let (set, sample) = (bit / 4usize, bit % 4);
        if set >> sample & 1 == 1 {
            let eighths = 8.0 * set.count_ones() as f32;
            middles[set].x += Smooth::SAMPLES[sample][0] as f32 / eighths;
            middles[set].y += Smooth::SAMPLES[sample][1] as f32 / eighths;
        }
        bit += 1;
    }
    middles
};

/// What all the tiles of a picture read.
pub(super) struct Frame<'a> {
    pub scene: &'a Scene,
    pub globals: &'a Globals,
    pub pass: &'a Pass,
    pub shadows: &'a ShadowMap,
    pub bins: &'a Bins<Smooth>,
    pub size: Size,
}

/// The samples of one pixel that one triangle owns. They are shaded once, together.
#[derive(Clone, Copy)]
struct Fragment {
    facet: u32,
    pixel: u16,
    samples: u8,
}

/// Room to work in.
#[repr(C, align(64))]
pub(super) struct Tile {
    depths: [[f32; LANES]; VECTORS],
    owners: [[u32; LANES]; VECTORS],
    colours: [u32; PIXELS],
    /// The channels of a pixel's samples added up, in 16 bits each.
    sums: [u64; PIXELS],
    facets: Vec<Facet>,
    /// By owner: its place in `facets` once it has one, and whether it is ground.
    facet_of: Vec<Option<(u32, bool)>>,
    /// Of solids, then of ground.
    fragments: [Vec<Fragment>; 2],
}

fn spread(colour: u32) -> u64 {
    (u64::from(colour) | u64::from(colour) << 24) & 0x00ff_00ff_00ff_00ff
}

fn mean_of_four(sum: u64) -> u32 {
    let mean = (sum + 0x0002_0002_0002_0002) >> 2 & 0x00ff_00ff_00ff_00ff;
    (mean | mean >> 24) as u32
}

impl Tile {
    /// Lends this thread's tile.
    pub fn with_spare(work: impl FnOnce(&mut Self)) {
        thread_local!(static SPARE: RefCell<Box<Tile>> = RefCell::new(Box::new(Tile {
            depths: [[0.0; LANES]; VECTORS],
            owners: [[NOBODY; LANES]; VECTORS],
            colours: [0; PIXELS],
            sums: [0; PIXELS],
            facets: Vec::new(),
            facet_of: Vec::new(),
            fragments: Default::default(),
        })));
        SPARE.with_borrow_mut(|tile| work(tile));
    }

    /// Paints a row of tiles into those rows of the picture.
    pub fn paint_band(&mut self, level: Level, frame: &Frame, row: usize, band: &mut [u8]) {
        let (columns, width) = (frame.bins.grid.tiles.x as usize, frame.size.width as usize);
        let mut triangles = Vec::new();
        for tile in row * columns..(row + 1) * columns {
            frame.bins.gather(tile, &mut triangles);
            let origin = frame.bins.grid.origin(tile);
            dispatch!(level, simd => self.paint(simd, frame, &triangles, origin));
            let lines = band.as_chunks_mut::<4>().0.chunks_mut(width);
            for (line, colours) in lines.zip(self.colours.chunks(COLUMNS)) {
                for (pixel, colour) in line[origin.x as usize..].iter_mut().zip(colours) {
                    *pixel = colour.to_le_bytes();
                }
            }
        }
    }

    #[inline(always)]
    fn paint<S: Simd>(&mut self, simd: S, frame: &Frame, triangles: &[&Triangle], origin: IVec2) {
        let light = Light { globals: frame.globals, shadows: frame.shadows };
        if !triangles.is_empty() {
            apart(
                simd,
                #[inline(always)]
                || self.find_owners(simd, triangles, origin),
            );
        }
        apart(
            simd,
            #[inline(always)]
            || self.paint_backdrop(simd, frame, light, origin, !triangles.is_empty()),
        );
        if !triangles.is_empty() {
            apart(
                simd,
                #[inline(always)]
                || self.list_fragments(simd, frame, triangles, origin),
            );
            apart(
                simd,
                #[inline(always)]
                || self.shade_fragments(simd, light),
            );
        }
    }

    #[inline(always)]
    fn find_owners<S: Simd>(&mut self, simd: S, triangles: &[&Triangle], origin: IVec2) {
        self.depths.fill([0.0; LANES]);
        self.owners.fill([NOBODY; LANES]);
        for (triangle, id) in triangles.iter().zip(1..) {
            cover::<S, Smooth>(simd, (triangle, id), origin, &mut self.depths, &mut self.owners);
        }
    }

    #[inline(always)]
    fn paint_backdrop<S: Simd>(
        &mut self,
        simd: S,
        frame: &Frame,
        light: Light,
        origin: IVec2,
        has_owners: bool,
    ) {
        if frame.scene.is_transparent {
            return self.colours.fill(0);
        }
        let runs =
            self.colours.as_chunks_mut::<LANES>().0.iter_mut().zip(self.owners.as_chunks::<4>().0);
        for (index, (colours, owners)) in runs.enumerate() {
            let first = origin
                + IVec2::new((index * LANES % COLUMNS) as i32, (index * LANES / COLUMNS) as i32);
            let is_hidden = has_owners
                && owners.as_flattened().iter().fold(true, |all, owner| all & (*owner != NOBODY));
            if !is_hidden && first.x < frame.size.width as i32 {
                light.backdrop(simd, first, frame.size).store_array(colours);
            }
        }
    }

    #[inline(always)]
    fn list_fragments<S: Simd>(
        &mut self,
        simd: S,
        frame: &Frame,
        triangles: &[&Triangle],
        origin: IVec2,
    ) {
        self.facets.clear();
        self.facet_of.clear();
        self.facet_of.resize(triangles.len() + 1, None);
        self.fragments.iter_mut().for_each(Vec::clear);
        for (index, owners) in self.owners.iter().enumerate() {
            let vector = u32x16::load_array_ref(simd, owners);
            let owned = vector.simd_ne(NOBODY).to_bitmask() as u32;
            let mut left = owned;
            while left != 0 {
                let owner = owners[left.trailing_zeros() as usize % LANES];
                let own = vector.simd_eq(owner).to_bitmask() as u32;
                left &= !own;
                let (facet, is_ground) = *self.facet_of[owner as usize].get_or_insert_with(|| {
                    let source = triangles[owner as usize - 1].source;
                    self.facets.push(Facet::new(frame.scene, frame.pass, source, origin.as_vec2()));
                    (
                        self.facets.len() as u32 - 1,
                        frame.scene.batches[source.batch as usize].is_ground,
                    )
                });
                let mut rest = own;
                while rest != 0 {
                    let place = rest.trailing_zeros() / 4;
                    rest &= !(15 << (4 * place));
                    let (pixel, samples) =
                        (index * 4 + place as usize, (own >> (4 * place) & 15) as u8);
                    let bare = (!owned >> (4 * place) & 15).count_ones();
                    self.sums[pixel] = spread(self.colours[pixel]) * u64::from(bare);
                    self.fragments[usize::from(is_ground)].push(Fragment {
                        facet,
                        pixel: pixel as u16,
                        samples,
                    });
                }
            }
        }
    }

    #[inline(always)]
    fn shade_fragments<S: Simd>(&mut self, simd: S, light: Light) {
        let mut surfaces = Surfaces::default();
        for (fragments, is_ground) in self.fragments.iter().zip([false, true]) {
            for some in fragments.chunks(LANES) {
                for (lane, Fragment { facet, pixel, samples }) in some.iter().enumerate() {
                    let (facet, pixel) = (&self.facets[*facet as usize], usize::from(*pixel));
                    let corner = Vec2::new((pixel % COLUMNS) as f32, (pixel / COLUMNS) as f32);
                    let place = corner + MIDDLES[usize::from(*samples) % 16];
                    let point = facet.at(place);
                    if is_ground {
                        surfaces.set_blur(lane, facet.blur(place, point.position));
                    }
                    surfaces.set(lane, &point);
                }
                let colours = if is_ground {
                    light.ground(simd, &surfaces)
                } else {
                    light.solid(simd, &surfaces)
                };
                for (Fragment { pixel, samples, .. }, colour) in some.iter().zip(colours.to_array())
                {
                    let pixel = usize::from(*pixel) % PIXELS;
                    self.sums[pixel] += spread(colour) * u64::from(samples.count_ones());
                    self.colours[pixel] = mean_of_four(self.sums[pixel]);
                }
            }
        }
    }
}
