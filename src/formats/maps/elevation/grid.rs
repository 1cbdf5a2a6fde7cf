//! A grid of heights in a file, and the window of it that is read.

use glam::{DVec2, FloatExt, IVec2, UVec2};

use crate::files::FileError;
use crate::formats::maps::world_file::Georeference;

/// No land or sea bed that a park could have lies outside these metres, so other values stand for no data.
const REAL_HEIGHTS: std::ops::Range<f32> = -9000.0..30_000.0;

/// The rounds of Gauss-Seidel relaxation that smooth the filling of holes.
const RELAXATION_ROUNDS: usize = 40;

/// Some cells of a grid: `size` of them from `first`, at every `stride` columns and rows.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub first: UVec2,
    pub size: UVec2,
    pub stride: u32,
}

/// Returns the values in a window row by row, with NaN for no data.
type ReadWindow<'a> = Box<dyn FnMut(Window) -> Result<Vec<f32>, FileError> + 'a>;

pub(super) struct Grid<'a> {
    /// The name of its format.
    pub format: &'static str,
    pub size: UVec2,
    pub georeference: Option<Georeference>,
    /// The metres in a unit of height.
    pub height_unit: f64,
    pub read: ReadWindow<'a>,
}

impl Window {
    /// The column and the row in the grid of each of its cells.
    pub fn cells(self) -> impl Iterator<Item = UVec2> {
        (0..self.size.y).flat_map(move |row| {
            (0..self.size.x).map(move |column| self.first + UVec2::new(column, row) * self.stride)
        })
    }
}

impl<'a> Grid<'a> {
    /// A grid in metres that is all in memory. `value` takes a cell's index, row by row.
    pub fn in_memory(
        format: &'static str,
        size: UVec2,
        georeference: Option<Georeference>,
        value: impl Fn(usize) -> f32 + 'a,
    ) -> Self {
        let read = move |window: Window| {
            Ok(window
                .cells()
                .map(|cell| value(cell.y as usize * size.x as usize + cell.x as usize))
                .collect())
        };
        Self { format, size, georeference, height_unit: 1.0, read: Box::new(read) }
    }
}

/// The values in a window, with its holes filled.
pub(super) struct Heights {
    window: Window,
    values: Vec<f32>,
    pub hole_count: usize,
}

impl Heights {
    /// `None` if no cell has data.
    pub fn new(window: Window, mut values: Vec<f32>) -> Option<Self> {
        let holes = Vec::from_iter(
            (0..values.len()).filter(|index| !REAL_HEIGHTS.contains(&values[*index])),
        );
        (holes.len() < values.len()).then_some(())?;
        holes.iter().for_each(|index| values[*index] = f32::NAN);
        let mut heights = Self { window, values, hole_count: holes.len() };
        heights.fill(&holes);
        Some(heights)
    }

    fn neighbours(&self, index: usize) -> impl Iterator<Item = usize> + use<> {
        let size = self.window.size.as_ivec2();
        let cell = IVec2::new(index as i32 % size.x, index as i32 / size.x);
        let around = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].map(|step| cell + step);
        around
            .into_iter()
            .filter(move |cell| cell.min_element() >= 0 && cell.cmplt(size).all())
            .map(move |cell| (cell.y * size.x + cell.x) as usize)
    }

    /// The mean of the cell's neighbours that have a height, or NaN if none has.
    fn mean_around(&self, index: usize) -> f32 {
        let known =
            self.neighbours(index).map(|index| self.values[index]).filter(|value| !value.is_nan());
        let (sum, count) = known.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
        sum / count
    }

    /// Fills holes from their edges inwards, breadth first, and then smooths them.
    fn fill(&mut self, holes: &[usize]) {
        let mut queue = std::collections::VecDeque::from_iter(
            holes.iter().copied().filter(|index| !self.mean_around(*index).is_nan()),
        );
        while let Some(index) = queue.pop_front() {
            if self.values[index].is_nan() {
                self.values[index] = self.mean_around(index);
                queue.extend(self.neighbours(index).filter(|index| self.values[*index].is_nan()));
            }
        }
        for index in (0..RELAXATION_ROUNDS).flat_map(|_| holes) {
            self.values[*index] = self.mean_around(*index);
        }
    }

    /// The height at a column and a row of the grid, by bilinear interpolation.
    pub fn at(&self, cell: DVec2) -> f64 {
        let Window { first, size, stride } = self.window;
        let place = ((cell - first.as_dvec2()) / f64::from(stride))
            .max(DVec2::ZERO)
            .min((size - 1).as_dvec2());
        let value = |step: UVec2| {
            let cell = (place.as_uvec2() + step).min(size - 1);
            f64::from(self.values[(cell.y * size.x + cell.x) as usize])
        };
        let along =
            |row: u32| value(UVec2::new(0, row)).lerp(value(UVec2::new(1, row)), place.x.fract());
        along(0).lerp(along(1), place.y.fract())
    }
}
