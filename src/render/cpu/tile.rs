//! Painting one tile of the picture.

use std::cell::RefCell;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u32x16};
use glam::{IVec2, Vec2};

use super::bins::Bins;
use super::facet::{Facet, ShadingBatch};
use super::grid::{LANES, Multisampled, SamplePattern, TILE_WIDTH};
use super::inputs::{CpuInputs, ShadingResources};
use super::lanes::{Lanes, out_of_line, pack_rgba};
use super::project::{TriangleId, VertexStage};
use super::raster::{Triangle, rasterise};
use super::texturing::{SamplingBatch, TextureMapping};
use crate::mesh::{Batch, Instance, Layer, Vertex};
use crate::render::shading;

const PIXELS: usize = TILE_WIDTH * Multisampled::ROWS;
const VECTORS: usize = Multisampled::VECTORS_PER_ROW * Multisampled::ROWS;
/// The owner of a sample that no triangle covers. Triangles are numbered from 1.
const NO_OWNER: u32 = 0;
const PIXEL_CENTRES: [f32; LANES] =
    [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5, 10.5, 11.5, 12.5, 13.5, 14.5, 15.5];

/// For each coverage mask of a pixel, the centroid of its samples, which lies inside any triangle
/// that covers them.
const SAMPLE_CENTROIDS: [Vec2; 16] = {
    let mut middles = [Vec2::ZERO; 16];
    let mut bit = 0;
    while bit < 64 {
        let set = bit / 4usize;
        let sample = bit % 4;
        if set >> sample & 1 == 1 {
            let eighths = 8.0 * set.count_ones() as f32;
            middles[set].x += Multisampled::SAMPLES[sample][0] as f32 / eighths;
            middles[set].y += Multisampled::SAMPLES[sample][1] as f32 / eighths;
        }
        bit += 1;
    }
    middles
};

/// What all the tiles of a picture read.
pub(super) struct TileInputs<'a> {
    pub resources: ShadingResources<'a>,
    pub pass: &'a VertexStage,
    pub bins: &'a Bins<Multisampled>,
}

/// The samples of one pixel that one triangle owns. They are shaded once, together.
#[derive(Clone, Copy, Default)]
struct Fragment {
    owner: u32,
    pixel: u16,
    samples: u8,
}

/// One thread's scratch memory for painting a tile.
#[repr(C, align(64))]
pub(super) struct TileBuffers {
    depths: [[f32; LANES]; VECTORS],
    /// Padding against 4K aliasing: a load stalls behind a store a multiple of 4 kB away.
    _padding: [u8; 2048 + 256],
    /// The number of the nearest triangle at each sample.
    owners: [[u32; LANES]; VECTORS],
    colours: [u32; PIXELS],
    /// For each pixel, the sum of its samples' colours, with 16 bits for each channel.
    sums: [u64; PIXELS],
    facets: Vec<Facet>,
    /// For each owner: first whether it is visible, and after `make_facets` its index in `facets`.
    facet_indices: Vec<u32>,
    /// The vertices and the instance of each visible triangle.
    visible_vertices: Vec<([Vertex; 3], Instance)>,
    /// For each facet that has a texture, which triangle of the scene it is. Empty if none has.
    textured_facets: Vec<Option<TriangleId>>,
    /// For each layer, a buffer with room for a fragment at every sample, and the number in use.
    fragments: [(Vec<Fragment>, usize); Layer::ALL.len()],
}

fn widen_channels(colour: u32) -> u64 {
    (u64::from(colour) | u64::from(colour) << 24) & 0x00ff_00ff_00ff_00ff
}

fn mean_of_four(sum: u64) -> u32 {
    let mean = (sum + 0x0002_0002_0002_0002) >> 2 & 0x00ff_00ff_00ff_00ff;
    (mean | mean >> 24) as u32
}

impl TileBuffers {
    /// Calls `work` with this thread's buffers.
    pub fn with_thread_local(work: impl FnOnce(&mut Self)) {
        thread_local!(static SPARE: RefCell<Box<TileBuffers>> = RefCell::new(Box::new(TileBuffers {
            depths: [[0.0; LANES]; VECTORS],
            _padding: [0; _],
            owners: [[NO_OWNER; LANES]; VECTORS],
            colours: [0; PIXELS],
            sums: [0; PIXELS],
            facets: Vec::new(),
            facet_indices: Vec::new(),
            visible_vertices: Vec::new(), textured_facets: Vec::new(),
            fragments: std::array::from_fn(|_| (vec![Fragment::default(); 4 * PIXELS + 4], 0)),
        })));
        SPARE.with_borrow_mut(|tile| work(tile));
    }

    /// Paints a row of tiles into `band`, the rows of the picture that they cover.
    pub fn paint_band(&mut self, level: Level, frame: &TileInputs, row: usize, band: &mut [u8]) {
        let columns = frame.bins.grid.tiles.x as usize;
        let width = frame.resources.frame.size.width as usize;
        let mut triangles = Vec::new();
        for tile in row * columns..(row + 1) * columns {
            frame.bins.gather(tile, &mut triangles);
            let origin = frame.bins.grid.origin(tile);
            dispatch!(level, simd => self.paint(simd, frame, &triangles, origin));
            let lines = band.as_chunks_mut::<4>().0.chunks_mut(width);
            for (line, colours) in lines.zip(self.colours.chunks(TILE_WIDTH)) {
                for (pixel, colour) in line[origin.x as usize..].iter_mut().zip(colours) {
                    *pixel = colour.to_le_bytes();
                }
            }
        }
    }

    #[inline(always)]
    fn paint<S: Simd>(
        &mut self,
        simd: S,
        frame: &TileInputs,
        triangles: &[&Triangle],
        origin: IVec2,
    ) {
        let inputs = CpuInputs(simd, &frame.resources);
        if !triangles.is_empty() {
            out_of_line(
                simd,
                #[inline(always)]
                || self.rasterise_triangles(simd, triangles, origin),
            );
        }
        out_of_line(
            simd,
            #[inline(always)]
            || self.paint_backdrop(inputs, origin, !triangles.is_empty()),
        );
        if !triangles.is_empty() {
            out_of_line(
                simd,
                #[inline(always)]
                || {
                    self.list_fragments(simd, triangles);
                    self.make_facets(frame, triangles, origin);
                },
            );
            out_of_line(
                simd,
                #[inline(always)]
                || self.shade_fragments(inputs),
            );
        }
    }

    #[inline(always)]
    fn rasterise_triangles<S: Simd>(&mut self, simd: S, triangles: &[&Triangle], origin: IVec2) {
        self.depths.fill([0.0; LANES]);
        self.owners.fill([NO_OWNER; LANES]);
        for (triangle, id) in triangles.iter().zip(1..) {
            rasterise::<S, Multisampled>(
                simd,
                (triangle, id),
                origin,
                &mut self.depths,
                &mut self.owners,
            );
        }
    }

    #[inline(always)]
    fn paint_backdrop<S: Simd>(&mut self, inputs: CpuInputs<S>, origin: IVec2, has_owners: bool) {
        let simd = inputs.0;
        let frame = inputs.1.frame;
        if !frame.has_backdrop {
            return self.colours.fill(0);
        }
        let runs =
            self.colours.as_chunks_mut::<LANES>().0.iter_mut().zip(self.owners.as_chunks::<4>().0);
        for (index, (colours, owners)) in runs.enumerate() {
            let first = origin
                + IVec2::new(
                    (index * LANES % TILE_WIDTH) as i32,
                    (index * LANES / TILE_WIDTH) as i32,
                );
            let is_hidden = has_owners
                && owners.as_flattened().iter().fold(true, |all, owner| all & (*owner != NO_OWNER));
            if !is_hidden && first.x < frame.size.width as i32 {
                let x = Lanes::load(simd, &PIXEL_CENTRES) + first.x as f32;
                let y = Lanes::load(simd, &[first.y as f32 + 0.5; LANES]);
                pack_rgba(shading::backdrop(inputs, [x, y])).store_array(colours);
            }
        }
    }

    #[inline(always)]
    fn list_fragments<S: Simd>(&mut self, simd: S, triangles: &[&Triangle]) {
        self.facet_indices.clear();
        self.facet_indices.resize(triangles.len() + 1, 0);
        self.fragments.iter_mut().for_each(|(_, count)| *count = 0);
        for (index, owners) in self.owners.iter().enumerate() {
            let vector = u32x16::load_array_ref(simd, owners);
            let owned = vector.simd_ne(NO_OWNER).to_bitmask() as u32;
            let mut remaining = owned;
            for pixel_in_vector in (0..4).filter(|_| owned != 0) {
                let uncovered = (!owned >> (4 * pixel_in_vector) & 15).count_ones();
                self.sums[index * 4 + pixel_in_vector] =
                    widen_channels(self.colours[index * 4 + pixel_in_vector])
                        * u64::from(uncovered);
            }
            while remaining != 0 {
                let owner = owners[remaining.trailing_zeros() as usize % LANES];
                let mask = vector.simd_eq(owner).to_bitmask() as u32;
                remaining &= !mask;
                let layer = triangles[owner as usize - 1].source.layer;
                self.facet_indices[owner as usize] = 1;
                // Writing all four fragments, and counting only the covered ones, needs no branch.
                let (fragments, count) = &mut self.fragments[layer as usize];
                for pixel_in_vector in 0..4 {
                    let samples = (mask >> (4 * pixel_in_vector) & 15) as u8;
                    fragments[*count] =
                        Fragment { owner, pixel: (index * 4 + pixel_in_vector) as u16, samples };
                    *count += usize::from(samples != 0);
                }
            }
        }
    }

    /// Sets up a `Facet` for each visible triangle. The vertices are fetched in a separate short
    /// loop, so that the cache misses overlap.
    #[inline(always)]
    fn make_facets(&mut self, frame: &TileInputs, triangles: &[&Triangle], origin: IVec2) {
        self.visible_vertices.clear();
        self.textured_facets.clear();
        for (triangle, facet) in triangles.iter().zip(&mut self.facet_indices[1..]) {
            if std::mem::replace(facet, self.visible_vertices.len() as u32) != 0 {
                let source = triangle.source;
                let batches = frame.resources.frame.batches;
                let Batch { mesh, instances, .. } = &batches[source.batch as usize];
                let [a, b, c] = mesh.triangles[source.triangle as usize];
                let vertices = [
                    mesh.vertices[a as usize],
                    mesh.vertices[b as usize],
                    mesh.vertices[c as usize],
                ];
                if !mesh.textured.is_empty() {
                    self.textured_facets.resize(self.visible_vertices.len(), None);
                    self.textured_facets.push(Some(source));
                }
                self.visible_vertices.push((vertices, instances[source.instance as usize]));
            }
        }
        self.facets.clear();
        for (vertices, instance) in &self.visible_vertices {
            self.facets.push(Facet::new(vertices, instance, frame.pass, origin.as_vec2()));
        }
    }

    /// For each facet, how it lies in its texture. Empty if none has one.
    fn texture_mappings<'a>(&self, batches: &'a [Batch]) -> Vec<Option<TextureMapping<'a>>> {
        let mapping = |(source, facet): (&Option<TriangleId>, &Facet)| {
            let TriangleId { batch, triangle, .. } = (*source)?;
            let mesh = &batches[batch as usize].mesh;
            let texture = mesh.texture_of(triangle as usize)?;
            let uvs = mesh.triangles[triangle as usize].map(|corner| mesh.uvs[corner as usize]);
            Some(TextureMapping::new(texture, uvs, facet.to_barycentric))
        };
        self.textured_facets.iter().zip(&self.facets).map(mapping).collect()
    }

    #[inline(always)]
    fn shade_fragments<S: Simd>(&mut self, inputs: CpuInputs<S>) {
        let mut points = ShadingBatch::default();
        let mut texture_points = SamplingBatch::default();
        let mappings = self.texture_mappings(inputs.1.frame.batches);
        for ((fragments, count), layer) in self.fragments.iter().zip(Layer::ALL) {
            for chunk in fragments[..*count].chunks(LANES) {
                let facet = |fragment: &Fragment| {
                    &self.facets[self.facet_indices[fragment.owner as usize] as usize]
                };
                let centroid = |fragment: &Fragment| {
                    let corner = Vec2::new(
                        (fragment.pixel % TILE_WIDTH as u16).into(),
                        (fragment.pixel / TILE_WIDTH as u16).into(),
                    );
                    corner + SAMPLE_CENTROIDS[usize::from(fragment.samples) % 16]
                };
                let mut surface = if chunk
                    .iter()
                    .fold(true, |all, fragment| all & (fragment.owner == chunk[0].owner))
                {
                    let [mut x, mut y] = centroid(&chunk[0]).to_array().map(|value| [value; LANES]);
                    let simd = inputs.0;
                    for (lane, fragment) in chunk.iter().enumerate() {
                        (x[lane], y[lane]) = centroid(fragment).into();
                    }
                    facet(&chunk[0]).interpolate([Lanes::load(simd, &x), Lanes::load(simd, &y)])
                } else {
                    chunk.iter().enumerate().for_each(
                        #[inline(always)]
                        |(lane, fragment)| points.set(lane, facet(fragment), centroid(fragment)),
                    );
                    points.surface(inputs.0)
                };
                if layer != Layer::Water && !mappings.is_empty() {
                    let mut textures = [None; LANES];
                    for (lane, fragment) in chunk.iter().enumerate() {
                        if let Some(Some(mapping)) =
                            mappings.get(self.facet_indices[fragment.owner as usize] as usize)
                        {
                            texture_points.set(lane, mapping, centroid(fragment));
                            textures[lane] = Some(mapping.texture);
                        }
                    }
                    surface = surface.textured(out_of_line(
                        inputs.0,
                        #[inline(always)]
                        || texture_points.sample_each(inputs.0, textures, layer == Layer::Ground),
                    ));
                }
                let colours = pack_rgba(shading::surface(inputs, layer, surface));
                for (Fragment { pixel, samples, .. }, colour) in
                    chunk.iter().zip(colours.to_array())
                {
                    let pixel = usize::from(*pixel) % PIXELS;
                    self.sums[pixel] += widen_channels(colour) * u64::from(samples.count_ones());
                    self.colours[pixel] = mean_of_four(self.sums[pixel]);
                }
            }
        }
    }
}
