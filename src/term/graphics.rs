//! The choice between the picture protocols.

use image::RgbaImage;
use image::imageops::crop_imm;

use super::{Abilities, blocks, sixel};

/// xterm forgets the oldest picture when it has sixteen.
const MOST_STRIPS: u32 = 8;

/// A way to show a picture in a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Graphics {
    Sixel,
    Blocks,
}

/// Some whole rows of cells of a picture. Text can be sent between one strip and the next.
#[derive(Clone, Debug, PartialEq)]
pub struct Strip {
    pub row: u16,
    pub bytes: Vec<u8>,
}

impl Graphics {
    pub const ALL: [Self; 2] = [Self::Sixel, Self::Blocks];

    pub fn name(self) -> &'static str {
        match self {
            Self::Sixel => "sixel",
            Self::Blocks => "blocks",
        }
    }

    fn cell(self, abilities: &Abilities) -> (u32, u32) {
        match self {
            Self::Sixel => abilities.cell_size(),
            Self::Blocks => (1, 2),
        }
    }

    /// The most pixels that a picture can have in so many columns and rows.
    pub fn pixels(self, abilities: &Abilities, columns: u16, rows: u16) -> (u32, u32) {
        let cell = self.cell(abilities);
        let limit =
            abilities.sixel_limit.filter(|_| self == Self::Sixel).unwrap_or((u32::MAX, u32::MAX));
        ((u32::from(columns) * cell.0).min(limit.0), (u32::from(rows) * cell.1).min(limit.1))
    }

    /// The bytes that draw the picture at the cursor.
    pub fn encode(self, picture: &RgbaImage, abilities: &Abilities) -> Vec<u8> {
        match self {
            Self::Sixel => sixel::encode(picture, abilities.colours()),
            Self::Blocks => blocks::encode(picture),
        }
    }

    pub fn strips(self, picture: &RgbaImage, abilities: &Abilities) -> Vec<Strip> {
        let cell_height = self.cell(abilities).1;
        let rows = picture.height().div_ceil(cell_height);
        let rows_each = if self == Self::Blocks { 1 } else { rows.div_ceil(MOST_STRIPS) };
        let strip = |row: u32| {
            let part =
                crop_imm(picture, 0, row * cell_height, picture.width(), rows_each * cell_height);
            Strip { row: row as u16, bytes: self.encode(&part.to_image(), abilities) }
        };
        (0..rows).step_by(rows_each as usize).map(strip).collect()
    }
}
