//! A contact sheet: many pictures, small and captioned, in one.

use image::imageops::{overlay, thumbnail};

use crate::render::{Canvas, Picture, Size, add_caption, blank_picture};

const WIDEST_PRINT: u32 = 480;
const GAP: u32 = 4;

pub struct ContactSheet {
    pub picture: Picture,
    print: Size,
    columns: u32,
    filled: u32,
}

impl ContactSheet {
    /// For `count` pictures of this size. The prints shrink so that the sheet stays within bounds.
    pub fn new(count: usize, size: Size) -> Self {
        let columns = ((count as f32 / size.aspect() * 1.5).sqrt().ceil() as u32)
            .clamp(1, count.max(1) as u32);
        let rows = (count as u32).div_ceil(columns).max(1);
        let room = |cells: u32| (Size::LONGEST_SIDE / 2 / cells).saturating_sub(GAP);
        let width = size
            .width
            .min(WIDEST_PRINT)
            .min(room(columns))
            .min((room(rows) as f32 * size.aspect()) as u32);
        let print = Size::new(width, (width as f32 / size.aspect()).round() as u32);
        let picture = blank_picture(
            columns * (print.width + GAP) + GAP,
            rows * (print.height + GAP) + GAP,
            Canvas::PAPER,
        );
        Self { picture, print, columns, filled: 0 }
    }

    pub fn add(&mut self, picture: &Picture, caption: &str) {
        let mut print = thumbnail(picture, self.print.width, self.print.height);
        add_caption(&mut print, caption);
        let (x, y) = (
            self.filled % self.columns * (self.print.width + GAP),
            self.filled / self.columns * (self.print.height + GAP),
        );
        overlay(&mut self.picture, &print, i64::from(x + GAP), i64::from(y + GAP));
        self.filled += 1;
    }
}
