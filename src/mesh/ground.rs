//! The terrain and its water, in patches.

use glam::{IVec2, Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::scene::{Batch, Layer};
use super::triangles::{Material, Mesh, Vertex};
use crate::assets::Theme;
use crate::park::{Terrain, Underlay, grid_points};
use crate::structure::{Digest, digest, digest_of_numbers};

/// The number of cells along a side of a patch.
const PATCH_CELLS: i32 = 32;
/// The levels of detail of a patch, as the number of cells from one vertex to the next.
const LOD_STEPS: [i32; 6] = [1, 2, 4, 8, 16, 32];
/// The error in height that a coarser patch may have, in pixels.
const MAX_ERROR_PIXELS: f32 = 1.0;
/// The bed cannot be seen through this many metres of water.
const OPAQUE_WATER_DEPTH: f64 = 3.0;
/// Water is drawn this many metres under its level, so that it never lies in the plane of level
/// ground.
const WATER_OFFSET: f64 = 0.03;
/// How far a sea reaches beyond the terrain, in metres.
const SEA_EXTENT: f32 = 40_000.0;
/// In an export, ground is sand up to this many metres above the water.
const BEACH_HEIGHT: f32 = 0.3;
/// In an export, ground is rock where the y of its normal is under this.
const ROCK_NORMAL_Y: f32 = 0.8;

/// The level ground that a transparent picture leaves out: all that is joined to the level land
/// round the terrain. Level ground among hills stays, as it would look like a hole.
pub(super) struct Surroundings {
    size: IVec2,
    nodes: Vec<bool>,
    pub digest: Digest,
}

impl Surroundings {
    /// Finds the surroundings by flood fill from the terrain's edge.
    pub fn new(terrain: &Terrain) -> Self {
        let size = terrain.size();
        let mut nodes = vec![false; terrain.heights.len()];
        let is_on_edge = |node: &IVec2| node.min_element() == 0 || (*node + 1).cmpeq(size).any();
        let mut stack = Vec::from_iter(grid_points(size).filter(is_on_edge));
        while let Some(node) = stack.pop() {
            if let Some(index) = index_of(node, size)
                && terrain.heights[index] == 0
                && !std::mem::replace(&mut nodes[index], true)
            {
                stack.extend(
                    [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].map(|offset| node + offset),
                );
            }
        }
        Self { size, digest: digest(&nodes), nodes }
    }

    fn contains(&self, node: IVec2) -> bool {
        index_of(node.clamp(IVec2::ZERO, self.size - 1), self.size)
            .is_none_or(|index| self.nodes[index])
    }
}

fn index_of(node: IVec2, size: IVec2) -> Option<usize> {
    (node.min_element() >= 0 && node.cmplt(size).all()).then(|| (node.y * size.x + node.x) as usize)
}

/// A rectangle of the terrain's cells.
#[derive(Clone)]
pub(super) struct TerrainPatch {
    first: IVec2,
    cells: IVec2,
    /// The greatest error in height, in metres, at each of `LOD_STEPS`.
    errors: [f32; LOD_STEPS.len()],
    pub bounds: [Vec3; 2],
    pub digest: Digest,
}

fn node_position(terrain: &Terrain, node: IVec2) -> Vec3 {
    terrain.node_position(node).extend(terrain.node_height(node)).as_vec3().xzy()
}

impl TerrainPatch {
    /// The whole terrain as one patch, out to where it meets the level land.
    pub fn whole(terrain: &Terrain) -> Self {
        let apron = terrain.apron_width();
        Self::new(terrain, IVec2::splat(-apron), terrain.size() - 1 + 2 * apron)
    }

    pub fn all(terrain: &Terrain) -> Vec<Self> {
        let apron = terrain.apron_width();
        let counts = (terrain.size() - 2 + 2 * apron + PATCH_CELLS) / PATCH_CELLS;
        let origins = Vec::from_iter(grid_points(counts).map(|patch| patch * PATCH_CELLS - apron));
        origins
            .par_iter()
            .map(|first| Self::new(terrain, *first, IVec2::splat(PATCH_CELLS)))
            .collect()
    }

    fn new(terrain: &Terrain, first: IVec2, cells: IVec2) -> Self {
        // The normals at the patch's edge depend on the nodes round it.
        let heights = Vec::from_iter(
            grid_points(cells + 3).map(|node| terrain.node_height(first - 1 + node) as f32),
        );
        let height = |node: IVec2| heights[((node.y + 1) * (cells.x + 3) + node.x + 1) as usize];
        let (low, high) = heights.iter().fold((f32::MAX, f32::MIN), |(low, high), height| {
            (low.min(*height), high.max(*height))
        });
        let mut errors = [0.0; LOD_STEPS.len()];
        // Each step leaves out the middles of the edges and diagonals of its cells.
        for level in
            (1..LOD_STEPS.len()).filter(|_| cells == IVec2::splat(PATCH_CELLS) && low < high)
        {
            let half = LOD_STEPS[level - 1];
            let midpoint_errors = grid_points(cells / half + 1).map(|coarse| {
                let node = coarse * half;
                let offset = (coarse & 1) * half;
                (height(node) - height(node - offset).midpoint(height(node + offset))).abs()
            });
            errors[level] = errors[level - 1] + midpoint_errors.fold(0.0, f32::max);
        }
        let placement = [
            terrain.node_position(first).x,
            terrain.node_position(first).y,
            terrain.spacing,
            terrain.water.unwrap_or(f64::MIN),
        ];
        let bounds = [
            node_position(terrain, first).with_y(low),
            node_position(terrain, first + cells).with_y(high),
        ];
        let digest =
            digest((bytemuck::cast_slice::<f32, u8>(&heights), digest_of_numbers(placement)));
        Self { first, cells, errors, bounds, digest }
    }

    /// The coarsest of `LOD_STEPS` whose error is within the tolerance for a pixel of `pixel`
    /// metres.
    pub fn lod_step(&self, pixel: f32) -> i32 {
        LOD_STEPS
            [self.errors.iter().rposition(|error| *error <= pixel * MAX_ERROR_PIXELS).unwrap_or(0)]
    }

    pub fn has_water(&self, terrain: &Terrain) -> bool {
        terrain.water.is_some_and(|level| f64::from(self.bounds[0].y) < level)
    }

    /// A grid with a vertex at every `step` nodes. A cell gets its two triangles if `keep` is true
    /// for any of its corners.
    fn grid_mesh(
        &self,
        step: i32,
        vertex: impl Fn(IVec2) -> Vertex,
        keep: impl Fn(IVec2) -> bool,
    ) -> Mesh {
        let cells = self.cells / step;
        let node = |node: IVec2| self.first + node * step;
        let cell_triangles = |cell: IVec2| {
            let first = (cell.y * (cells.x + 1) + cell.x) as u32;
            let width = cells.x as u32 + 1;
            [[first, first + width + 1, first + 1], [first, first + width, first + width + 1]]
        };
        let kept_cells = grid_points(cells)
            .filter(|cell| grid_points(IVec2::splat(2)).any(|corner| keep(node(*cell + corner))));
        Mesh {
            vertices: grid_points(cells + 1).map(|corner| vertex(node(corner))).collect(),
            triangles: kept_cells.flat_map(cell_triangles).collect(),
            ..Mesh::default()
        }
    }

    /// The mesh of the ground. Its vertex colours are for exports, as a picture colours the ground
    /// pixel by pixel. A skirt hangs from the edge, to fill the cracks beside a patch with another
    /// step.
    pub fn ground_mesh(
        &self,
        terrain: &Terrain,
        theme: &Theme,
        step: i32,
        has_skirt: bool,
        omitted: Option<&Surroundings>,
    ) -> Mesh {
        let vertex = |node: IVec2| {
            let slope = |direction: IVec2| {
                ((terrain.node_height(node + direction) - terrain.node_height(node - direction))
                    / (2.0 * terrain.spacing)) as f32
            };
            let at = node_position(terrain, node);
            let normal = Vec3::new(-slope(IVec2::X), 1.0, -slope(IVec2::Y)).normalize();
            let is_shore = terrain
                .water
                .is_some_and(|level| at.y < level as f32 + BEACH_HEIGHT && at.y != 0.0);
            let colour = if is_shore {
                theme.sand()
            } else if normal.y < ROCK_NORMAL_Y {
                theme.rock()
            } else {
                theme.grass
            };
            Material::plain(colour).vertex(at, normal, None)
        };
        let is_kept = |node: IVec2| omitted.is_none_or(|level| !level.contains(node));
        let mut mesh = self.grid_mesh(step, vertex, is_kept);
        let last = self.cells / step;
        let depth = self.errors[LOD_STEPS.len() - 1].min(2.0 * terrain.spacing as f32);
        let corners = [IVec2::ZERO, last.with_y(0), last, last.with_x(0), IVec2::ZERO];
        for [from, to] in corners.array_windows().filter(|_| has_skirt && depth > 0.0) {
            let direction = (*to - *from).signum();
            let first = mesh.vertices.len() as u32;
            let top = |step: i32| (*from + direction * step).dot(IVec2::new(1, last.x + 1)) as u32;
            for along in 0..=(*to - *from).dot(direction) {
                let above = mesh.vertices[top(along) as usize];
                mesh.vertices.push(Vertex { position: above.position - Vec3::Y * depth, ..above });
                let below = first + along as u32;
                let has_ground = |at: i32| is_kept(self.first + (*from + direction * at) * step);
                if along > 0 && (has_ground(along - 1) || has_ground(along)) {
                    mesh.triangles.extend([
                        [top(along - 1), top(along), below],
                        [top(along - 1), below, below - 1],
                    ]);
                }
            }
        }
        mesh
    }

    /// The mesh of the water: a square over each cell that dips below the water level.
    pub fn water_mesh(&self, terrain: &Terrain, theme: &Theme, step: i32) -> Mesh {
        let level = terrain.water.unwrap_or_default();
        let vertex = |node: IVec2| water_vertex(node_position(terrain, node), level, theme);
        let mut mesh = self.grid_mesh(step, vertex, |node| terrain.node_height(node) < level);
        // Unused vertices are dropped, as the mesh's bounds tell where a reflection is needed.
        let old_vertices = std::mem::take(&mut mesh.vertices);
        let mut new_indices = std::collections::HashMap::new();
        for corner in mesh.triangles.as_flattened_mut() {
            *corner = *new_indices.entry(*corner).or_insert_with(|| {
                mesh.vertices.push(old_vertices[*corner as usize]);
                mesh.vertices.len() as u32 - 1
            });
        }
        mesh
    }
}

/// Lays an underlay on a mesh of the ground.
pub(super) fn lay_underlay(mesh: &mut Mesh, underlay: &Underlay) {
    let to_picture = underlay.placement().inverse();
    mesh.uvs = mesh
        .vertices
        .iter()
        .map(|vertex| to_picture.transform_point2(vertex.position.xz().as_dvec2()).as_vec2())
        .collect();
    mesh.vertices.iter_mut().for_each(|vertex| vertex.colour = [u8::MAX, u8::MAX, u8::MAX, 0]);
    mesh.textured = vec![(0..mesh.triangles.len(), underlay.texture.clone())];
}

/// The vertex of the water's surface above a point of the `bed`.
fn water_vertex(bed: Vec3, level: f64, theme: &Theme) -> Vertex {
    let openness = ((level - f64::from(bed.y)) / OPAQUE_WATER_DEPTH).clamp(0.0, 1.0) as f32;
    Material { openness, ..Material::plain(theme.water) }.vertex(
        bed.with_y((level - WATER_OFFSET) as f32),
        Vec3::Y,
        None,
    )
}

/// Water above the level land, from the patches to the horizon.
pub(super) fn sea_batch(patches: &[TerrainPatch], level: f64, theme: &Theme) -> Batch {
    let low = patches[0].bounds[0].with_y(0.0);
    let high = patches[patches.len() - 1].bounds[1].with_y(0.0);
    // The sea overlaps the patches a little, as it does not share their vertices.
    let rings = [[low + 0.5, high - 0.5], [low - SEA_EXTENT, high + SEA_EXTENT]];
    let corners = rings
        .into_iter()
        .flat_map(|[low, high]| [low, low.with_x(high.x), high, low.with_z(high.z)]);
    let vertices = corners.map(|corner| water_vertex(corner.with_y(0.0), level, theme)).collect();
    let triangles = (0..4)
        .map(|side| (side, (side + 1) % 4))
        .flat_map(|(a, b)| [[a, b, b + 4], [a, b + 4, a + 4]])
        .collect();
    Batch { layer: Layer::Water, ..Batch::single("sea", Mesh::new(vertices, triangles)) }
}
