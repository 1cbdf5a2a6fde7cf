//! The ground: a grid of heights, which slopes off to level land at 0 all round it.

use glam::{DVec2, FloatExt, IVec2};

use super::settings::Start;
use crate::track::{Limit, ValidationError};

/// A cell index beyond the largest terrain, to which coordinates are clamped so that they fit an
/// integer.
const MAX_CELL_INDEX: f64 = 2000.0;
/// Beyond the grid, the land comes to 0 within this many metres for each metre that the edge is high or low.
const APRON_RUN: f64 = 6.0;
/// The most cells that the land beyond the grid takes to come to 0.
const MAX_APRON_CELLS: f64 = 200.0;
/// Smoothing and flattening fade over the outer third of the brush.
const LEVELLING_FALLOFF: f64 = 3.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Terrain {
    /// The x and z of the first height.
    pub origin: DVec2,
    /// The metres between two nodes of the grid.
    pub spacing: f64,
    pub columns: usize,
    /// The heights in whole decimetres, so that a file is short and an undo exact. Rows run along
    /// x.
    pub heights: Vec<i16>,
    /// The level of the water. Above 0, it is a sea over the level land too.
    pub water: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    Raise,
    Lower,
    Smooth,
    Flatten,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Brush {
    pub radius: f64,
    /// The most that a stroke moves the ground, in metres.
    pub strength: f64,
}

impl Terrain {
    pub const SPACING: Limit = Limit::new("spacing", 0.5, 50.0);
    /// The heights that whole decimetres can hold.
    pub const HEIGHT: Limit = Limit::new("height", -3276.0, 3276.0);
    pub const WATER: Limit = Limit::new("water", -300.0, 300.0);
    const DEFAULT_SPACING: f64 = 4.0;
    /// The most cells along a side of new terrain. Wider land gets wider cells.
    const MAX_NEW_CELLS: f64 = 256.0;

    /// Makes a square of terrain about `centre`. `height` returns the height in metres at an x and
    /// z.
    pub fn new(centre: DVec2, width: f64, height: impl Fn(DVec2) -> f64) -> Self {
        let spacing =
            (width / Self::MAX_NEW_CELLS).ceil().clamp(Self::DEFAULT_SPACING, Self::SPACING.max);
        let width = width.min(Self::MAX_NEW_CELLS * spacing);
        let columns = (width / spacing).ceil() as usize + 1;
        let origin = ((centre - width / 2.0) / spacing).round() * spacing;
        Self::sampled(origin, spacing, IVec2::splat(columns as i32), height)
    }

    /// Makes a grid of `size` heights. `height` returns the height in metres at an x and z.
    pub fn sampled(
        origin: DVec2,
        spacing: f64,
        size: IVec2,
        height: impl Fn(DVec2) -> f64,
    ) -> Self {
        let heights = grid_points(size)
            .map(|node| to_decimetres(height(origin + node.as_dvec2() * spacing)))
            .collect();
        Self { origin, spacing, columns: size.x as usize, heights, water: None }
    }

    /// The terrain with the land beyond it added, to reach from `min` to `max` or as far as it can. `None` if it does already.
    pub fn widened_to(&self, [min, max]: [DVec2; 2]) -> Option<Self> {
        let spare = (MAX_CELL_INDEX - self.size().as_dvec2()) / 2.0;
        let [first, last] = self.corners();
        let [before, after] = [first - min, max - last]
            .map(|metres| (metres / self.spacing).ceil().clamp(DVec2::ZERO, spare).as_ivec2());
        let size = self.size() + before + after;
        (size != self.size()).then(|| Self {
            origin: self.node_position(-before),
            columns: size.x as usize,
            heights: grid_points(size)
                .map(|node| to_decimetres(self.node_height(node - before)))
                .collect(),
            ..*self
        })
    }

    pub fn validate(&self) -> Result<(), ValidationError> {
        Limit::check_all([
            (Self::SPACING, self.spacing),
            (Self::WATER, self.water.unwrap_or(0.0)),
            (Start::POSITION, self.origin.x),
            (Start::POSITION, self.origin.y),
        ])
    }

    pub fn size(&self) -> IVec2 {
        IVec2::new(self.columns as i32, (self.heights.len() / self.columns) as i32)
    }

    /// The least and the greatest x and z of the grid.
    pub fn corners(&self) -> [DVec2; 2] {
        [self.origin, self.node_position(self.size() - 1)]
    }

    fn nodes(&self) -> impl Iterator<Item = IVec2> + use<> {
        grid_points(self.size())
    }

    pub fn node_position(&self, node: IVec2) -> DVec2 {
        self.origin + node.as_dvec2() * self.spacing
    }

    /// The cells that the land beyond the grid takes to come to 0, from an edge of this `height`.
    fn apron_cells(&self, height: f64) -> f64 {
        (APRON_RUN * height.abs() / self.spacing).clamp(1.0, MAX_APRON_CELLS)
    }

    /// How many nodes beyond the grid all the land is level.
    pub fn apron_width(&self) -> i32 {
        let last = self.size() - 1;
        let rows = (0..=last.x).flat_map(|x| [IVec2::new(x, 0), last.with_x(x)]);
        let columns = (0..=last.y).flat_map(|y| [IVec2::new(0, y), last.with_y(y)]);
        let highest =
            rows.chain(columns).map(|node| self.node_height(node).abs()).fold(0.0, f64::max);
        self.apron_cells(highest).ceil() as i32
    }

    /// The height of a node in metres. Off the grid, it eases from that of the nearest edge to 0.
    pub fn node_height(&self, node: IVec2) -> f64 {
        let nearest = node.clamp(IVec2::ZERO, self.size() - 1);
        let height =
            f64::from(self.heights[nearest.y as usize * self.columns + nearest.x as usize]) / 10.0;
        if node == nearest || height == 0.0 {
            return height;
        }
        height
            * (1.0 - (node - nearest).as_dvec2().length().smoothstep(0.0, self.apron_cells(height)))
    }

    /// The interpolated height at an x and z, in metres. Each cell is two flat triangles, split
    /// from its first corner to the opposite one.
    pub fn height(&self, place: DVec2) -> f64 {
        let cell = ((place - self.origin) / self.spacing).clamp(
            DVec2::splat(-MAX_APRON_CELLS - 2.0),
            DVec2::splat(MAX_CELL_INDEX + MAX_APRON_CELLS),
        );
        let corner = cell.floor().as_ivec2();
        let fraction = cell - cell.floor();
        let middle =
            self.node_height(corner + if fraction.x > fraction.y { IVec2::X } else { IVec2::Y });
        let (first, last) = (self.node_height(corner), self.node_height(corner + 1));
        first + (middle - first) * fraction.max_element() + (last - middle) * fraction.min_element()
    }

    pub fn apply_stroke(&mut self, stroke: Stroke, brush: Brush, centre: DVec2) {
        let level = self.height(centre);
        let new_height = |node: IVec2| {
            let current = self.node_height(node);
            let closeness =
                (1.0 - self.node_position(node).distance(centre) / brush.radius).max(0.0);
            let rise = brush.strength * closeness.smoothstep(0.0, 1.0);
            let max_change = brush.strength * (LEVELLING_FALLOFF * closeness).min(1.0);
            let neighbour_sum = || {
                [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y]
                    .map(|offset| self.node_height(node + offset))
                    .iter()
                    .sum::<f64>()
            };
            to_decimetres(match stroke {
                Stroke::Raise => current + rise,
                Stroke::Lower => current - rise,
                Stroke::Smooth => ((current + neighbour_sum()) / 5.0)
                    .clamp(current - max_change, current + max_change),
                Stroke::Flatten => level.clamp(current - max_change, current + max_change),
            })
        };
        self.heights = self.nodes().map(new_height).collect();
    }
}

/// The column and the row of each point of a grid, row by row.
pub(crate) fn grid_points(size: IVec2) -> impl Iterator<Item = IVec2> {
    (0..size.y).flat_map(move |row| (0..size.x).map(move |column| IVec2::new(column, row)))
}

fn to_decimetres(metres: f64) -> i16 {
    (metres * 10.0).round() as i16
}
