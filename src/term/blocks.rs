//! Half blocks: two pixels a cell, in any terminal with colour.

use image::{Rgba, RgbaImage};

/// The upper pixel is the foreground, and the lower one the background.
const UPPER_HALF: char = '▀';

/// The upper and the lower colour of a cell.
fn cell(picture: &RgbaImage, column: u32, row: u32) -> [[u8; 3]; 2] {
    [2 * row, 2 * row + 1].map(|y| {
        let Rgba([red, green, blue, _]) = *picture.get_pixel(column, y.min(picture.height() - 1));
        [red, green, blue]
    })
}

/// Lines of text, with no newline after the last.
pub fn encode(picture: &RgbaImage) -> Vec<u8> {
    let mut text = String::new();
    for row in 0..picture.height().div_ceil(2) {
        let mut current = [None; 2];
        for column in 0..picture.width() {
            for ((colour, current), layer) in
                cell(picture, column, row).into_iter().zip(&mut current).zip([38, 48])
            {
                if current.replace(colour) != Some(colour) {
                    text += &format!("\x1b[{layer};2;{};{};{}m", colour[0], colour[1], colour[2]);
                }
            }
            text.push(UPPER_HALF);
        }
        text += "\x1b[0m\n";
    }
    text.pop();
    text.into_bytes()
}
