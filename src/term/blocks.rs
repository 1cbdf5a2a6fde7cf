//! Block characters: each cell is the pattern of two colours that fits its pixels best.

use glam::Vec3;
use image::RgbaImage;

use crate::graphics::{ColourDepth, Lettering};

/// The set of block characters in use, which decides how many parts a cell is divided into.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd)]
pub enum BlockSet {
    /// Undivided cells, for a terminal with only ASCII.
    Whole,
    #[default]
    Halves,
    Quadrants,
    Sextants,
}

/// The quadrant characters, indexed by a bit mask that runs along the rows from the top left.
const QUADRANTS: [char; 16] =
    [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];
/// A cell whose two colours are nearer than this, in 8-bit RGB, is drawn in one colour, which takes
/// fewer bytes.
const MIN_COLOUR_DISTANCE: f32 = 6.0;

impl BlockSet {
    /// The width and height of a cell, in the picture's pixels. The pixels are square in a cell
    /// twice as high as wide.
    pub fn pixels_per_cell(self) -> (u32, u32) {
        if self <= Self::Halves { (1, 2) } else { (2, 4) }
    }

    fn parts_per_cell(self) -> (u32, u32) {
        match self {
            Self::Whole => (1, 1),
            Self::Halves => (1, 2),
            Self::Quadrants => (2, 2),
            Self::Sextants => (2, 3),
        }
    }

    fn symbol(self, bits: u32) -> char {
        const LEFT: u32 = 0b010101;
        const RIGHT: u32 = 0b101010;
        match (self, bits) {
            (_, 0) => ' ',
            (Self::Whole | Self::Halves, _) => ['▀', '▄'][bits as usize - 1],
            (Self::Quadrants, _) => QUADRANTS[bits as usize],
            (_, LEFT) => '▌',
            (_, RIGHT) => '▐',
            // Unicode's sextants leave out the two patterns that it had already.
            _ => char::from_u32(
                0x1fb00 + bits - 1 - u32::from(bits > LEFT) - u32::from(bits > RIGHT),
            )
            .unwrap_or(' '),
        }
    }

    /// The mean colour of each part of a cell.
    fn sample(self, picture: &RgbaImage, column: u32, row: u32) -> Vec<Vec3> {
        let (cell_width, cell_height) = self.pixels_per_cell();
        let (part_columns, part_rows) = self.parts_per_cell();
        let part = |index: u32| {
            let x = (column * cell_width + index % part_columns).min(picture.width() - 1);
            let [top, bottom] = [0, 1].map(|edge| {
                ((index / part_columns + edge) * cell_height) as f32 / part_rows as f32
            });
            let weighted_pixel = |y: u32| {
                let [red, green, blue, _] = picture
                    .get_pixel(x, (row * cell_height + y).min(picture.height() - 1))
                    .0
                    .map(f32::from);
                Vec3::new(red, green, blue)
                    * (bottom.min(y as f32 + 1.0) - top.max(y as f32)).max(0.0)
            };
            (0..cell_height).map(weighted_pixel).sum::<Vec3>() / (bottom - top)
        };
        (0..part_columns * part_rows).map(part).collect()
    }
}

/// Returns the bit pattern with the least squared error, its foreground colour and its background
/// colour. The brighter is the foreground, as some terminals have no bright backgrounds.
fn best_pattern(parts: &[Vec3]) -> (u32, Vec3, Vec3) {
    let count = parts.len() as f32;
    let total = parts.iter().sum::<Vec3>();
    let full_mask = (1 << parts.len()) - 1;
    let split = |bits: u32| {
        let sum: Vec3 = (0..)
            .zip(parts)
            .filter(|(index, _)| bits >> index & 1 == 1)
            .map(|(_, part)| *part)
            .sum();
        let lit_count = bits.count_ones() as f32;
        let foreground = sum / lit_count;
        let background = (total - sum) / (count - lit_count);
        (
            foreground.distance_squared(background) * lit_count * (count - lit_count),
            bits,
            foreground,
            background,
        )
    };
    match (1..=full_mask / 2).map(split).max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, bits, foreground, background))
            if foreground.distance(background) >= MIN_COLOUR_DISTANCE =>
        {
            if foreground.element_sum() >= background.element_sum() {
                (bits, foreground, background)
            } else {
                (full_mask ^ bits, background, foreground)
            }
        }
        _ => (0, Vec3::ZERO, total / count),
    }
}

/// Encodes `picture` as lines of block characters, with no newline after the last.
pub fn encode(
    picture: &RgbaImage,
    lettering: &Lettering,
    block_set: BlockSet,
    depth: ColourDepth,
) -> Vec<u8> {
    let (cell_width, cell_height) = block_set.pixels_per_cell();
    let mut text = String::new();
    for row in 0..picture.height().div_ceil(cell_height) {
        let mut current_sgr = [String::new(), String::new()];
        for column in 0..picture.width().div_ceil(cell_width) {
            let parts = block_set.sample(picture, column, row);
            let (symbol, foreground, background) = match lettering.get(&(row, column)) {
                Some(letter) => (letter.symbol, Vec3::from(letter.colour.map(f32::from)), parts[0]),
                // Two pixels in true colour need no fitting, and stay exact.
                None if block_set == BlockSet::Halves && depth == ColourDepth::True => {
                    (block_set.symbol(1), parts[0], parts[1])
                }
                None => {
                    let (bits, foreground, background) = best_pattern(&parts);
                    (block_set.symbol(bits), foreground, background)
                }
            };
            let next_sgr = [
                (symbol != ' ').then(|| depth.sgr_parameters(foreground, false)),
                Some(depth.sgr_parameters(background, true)),
            ];
            for (next_sgr, current_sgr) in next_sgr.into_iter().zip(&mut current_sgr) {
                if let Some(next_sgr) = next_sgr.filter(|next_sgr| next_sgr != current_sgr) {
                    text += &format!("\x1b[{next_sgr}m");
                    *current_sgr = next_sgr;
                }
            }
            text.push(symbol);
        }
        text += "\x1b[0m\n";
    }
    text.pop();
    text.into_bytes()
}
