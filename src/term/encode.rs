//! A picture as strips of the chosen protocol.

use image::RgbaImage;
use rayon::prelude::*;

use super::palette::reduce;
use super::{Abilities, Graphics, blocks, braille, iterm, kitty, sixel};

/// For each layer. xterm forgets the oldest picture when it has sixteen.
const MAX_STRIPS: [u32; 2] = [11, 3];
/// xterm drops a larger picture, and cannot be asked through tmux.
const XTERM_PIXELS: (u32, u32) = (1000, 1000);
/// What a slow link gets: so many colours in a strip, and so many pixels in all.
const THRIFTY_COLOURS: usize = 20;
const THRIFTY_PIXELS: (u32, u32) = (720, 450);

/// Some whole rows of cells of a picture. Text can be sent between one strip and the next.
#[derive(Clone, Debug, PartialEq)]
pub struct Strip {
    pub row: u16,
    pub bytes: Vec<u8>,
}

impl Graphics {
    /// The pixels in a cell.
    pub fn cell(self, abilities: &Abilities) -> (u32, u32) {
        match self {
            Self::Blocks => (1, 2),
            Self::Braille => (2, 4),
            _ => abilities.cell_size(),
        }
    }

    /// The most pixels that a picture should have in so many columns and rows.
    pub fn pixels(self, abilities: &Abilities, columns: u16, rows: u16) -> (u32, u32) {
        let cell = self.cell(abilities);
        let unasked = abilities.multiplexed.then_some(XTERM_PIXELS);
        let limits = [
            abilities.sixel_limit.or(unasked).filter(|_| self == Self::Sixel),
            abilities.is_slow.then_some(THRIFTY_PIXELS),
        ];
        limits
            .into_iter()
            .flatten()
            .fold((u32::from(columns) * cell.0, u32::from(rows) * cell.1), |size, limit| {
                (size.0.min(limit.0), size.1.min(limit.1))
            })
    }

    /// The bytes that draw the picture at the cursor.
    pub fn encode(self, picture: &RgbaImage, abilities: &Abilities) -> Vec<u8> {
        self.encode_in(None, picture, abilities)
    }

    fn encode_in(self, slot: Option<u32>, picture: &RgbaImage, abilities: &Abilities) -> Vec<u8> {
        let colours = if abilities.is_slow { THRIFTY_COLOURS } else { 256 };
        match self {
            Self::Sixel => sixel::encode(picture, abilities.colours().min(colours)),
            Self::Kitty => kitty::encode(&reduce(picture, colours).png(picture.width()), slot),
            Self::Iterm => {
                iterm::encode(&reduce(picture, colours).png(picture.width()), picture.dimensions())
            }
            Self::Blocks => blocks::encode(picture),
            Self::Braille => braille::encode(picture, !abilities.shuns_colour),
        }
    }

    /// The editor has two layers on its screen: the park, and the graphs.
    pub fn strips(self, picture: &RgbaImage, abilities: &Abilities, layer: usize) -> Vec<Strip> {
        let cell_height = self.cell(abilities).1;
        let rows = picture.height().div_ceil(cell_height);
        let line = picture.width() as usize * 4;
        let rows_each = if self.is_text() { 1 } else { rows.div_ceil(MAX_STRIPS[layer]) };
        let strip = |(index, pixels): (usize, &[u8])| {
            let (row, height) = (index as u32 * rows_each, pixels.len() / line);
            let part = RgbaImage::from_raw(picture.width(), height as u32, pixels.to_vec())
                .expect("whole rows");
            Strip {
                row: row as u16,
                bytes: self.encode_in(Some(2 * row + layer as u32), &part, abilities),
            }
        };
        picture
            .par_chunks(line * (rows_each * cell_height) as usize)
            .enumerate()
            .map(strip)
            .collect()
    }
}
