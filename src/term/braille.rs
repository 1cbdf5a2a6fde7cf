//! Braille: eight dots a cell, lit wherever the picture is not transparent.

use image::{Rgba, RgbaImage};

use crate::graphics::Lettering;

/// The bit of each dot of a cell, by row and column.
pub const DOT_BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

/// The level above which the red or the green channel counts as on.
const RED_GREEN_THRESHOLD: u8 = 150;
/// The level above which the blue channel counts as on.
const BLUE_THRESHOLD: u8 = 200;

pub fn symbol(bits: u8) -> char {
    char::from_u32(0x2800 + u32::from(bits)).filter(|_| bits != 0).unwrap_or(' ')
}

/// The SGR parameters for a dot's colour. Black is the terminal's default foreground, grey is
/// faint, and any other colour is the nearest of the eight basic colours.
fn sgr_parameters(Rgba([red, green, blue, _]): Rgba<u8>, coloured: bool) -> String {
    match u8::from(red > RED_GREEN_THRESHOLD)
        | u8::from(green > RED_GREEN_THRESHOLD) << 1
        | u8::from(blue > BLUE_THRESHOLD) << 2
    {
        0 if red == 0 => "0".into(),
        0 => "0;2".into(),
        // The terminal's own yellow cannot be read on white.
        3 if coloured => "0;1;38;5;172".into(),
        colour @ 1..=6 if coloured => format!("0;1;3{colour}"),
        _ => "0;1".into(),
    }
}

/// Encodes `picture` as lines of braille, with no newline after the last. A cell has the colour of
/// its most opaque dot.
pub fn encode(picture: &RgbaImage, lettering: &Lettering, coloured: bool) -> Vec<u8> {
    let line = |row: u32| {
        let mut text = String::new();
        let mut current_sgr = "0".to_owned();
        for column in 0..picture.width().div_ceil(2) {
            let dot = |dot: u32| {
                Some((
                    DOT_BITS[dot as usize / 2][dot as usize % 2],
                    *picture.get_pixel_checked(2 * column + dot % 2, 4 * row + dot / 2)?,
                ))
            };
            let lit_dots = || (0..8).filter_map(dot).filter(|(_, pixel)| pixel[3] > 0);
            let letter = lettering.get(&(row, column));
            let colour = match letter.map(|letter| letter.colour) {
                Some([red, green, blue]) => Some(Rgba([red, green, blue, u8::MAX])),
                None => lit_dots().map(|(_, pixel)| pixel).max_by_key(|pixel| pixel[3]),
            };
            let next_sgr = colour.map(|colour| sgr_parameters(colour, coloured));
            if let Some(next_sgr) = next_sgr.filter(|next_sgr| *next_sgr != current_sgr) {
                text += &format!("\x1b[{next_sgr}m");
                current_sgr = next_sgr;
            }
            let dots = || symbol(lit_dots().map(|(bit, _)| bit).sum());
            text.push(letter.map_or_else(dots, |letter| letter.symbol));
        }
        text + "\x1b[0m"
    };
    (0..picture.height().div_ceil(4)).map(line).collect::<Vec<_>>().join("\n").into_bytes()
}
