//! Captions, titles and legends drawn onto a finished picture.

use glam::{FloatExt, UVec2, Vec2};

use super::canvas::Canvas;
use super::picture::Picture;
use crate::assets::Font;
use crate::mesh::HeatMap;

/// The size of a title's name, in lines of other text.
const NAME_LINES: f32 = 1.7;
/// A name that would have to be smaller than this to fit is cut short.
const MIN_NAME_LINES: f32 = 0.6;

/// Draws a heat map's scale in the bottom left corner or, if a title's top left corner is in the way there, above
/// the title. A picture that has no room for it gets none.
pub fn add_legend(canvas: &mut Canvas, map: &HeatMap, title_corner: Option<UVec2>) {
    let size = canvas.size();
    let line_height = canvas.line_height();
    let gap = line_height / 2;
    let (width, height) = (line_height * 14, line_height * 3);
    let right = width + 2 * line_height;
    let bottom =
        title_corner.filter(|corner| corner.x < right).map_or(size.height, |corner| corner.y);
    let Some(top) = bottom.checked_sub(height + 2 * line_height).filter(|_| size.width > right)
    else {
        return;
    };
    canvas.fill_rect(
        [gap, top + gap],
        [width + line_height, height + line_height],
        Canvas::BACKGROUND,
        0.8,
    );
    canvas.draw_text(
        [line_height, top + line_height - 2],
        &map.quantity.title(),
        Canvas::FOREGROUND,
    );
    for x in 0..width {
        canvas.fill_rect(
            [line_height + x, top + 2 * line_height + 2],
            [1, line_height - 4],
            HeatMap::gradient(f64::from(x) / f64::from(width - 1)),
            1.0,
        );
    }
    for tick in 0..=2 {
        let label = map
            .quantity
            .format_value(map.range.min + (map.range.max - map.range.min) * f64::from(tick) / 2.0);
        let left = line_height + width.saturating_sub(canvas.text_width(&label)) * tick / 2;
        canvas.draw_text([left, top + 3 * line_height + 2], &label, Canvas::FOREGROUND);
    }
}

/// Draws a line of text in the top left corner.
pub fn add_caption(picture: &mut Picture, text: &str) {
    let mut canvas = Canvas::new(picture);
    canvas.fill_rect(
        [0, 0],
        [canvas.text_width(text) + 10, canvas.line_height() + 4],
        Canvas::BACKGROUND,
        0.75,
    );
    canvas.draw_text([5, 2], text, Canvas::FOREGROUND);
}

/// Draws `name` over a line of `figures` in the bottom right corner, and returns the top left corner of the two. Figures
/// that do not fit are dropped from the end. The text is dark if `has_light_background`, and otherwise light on a dark
/// gradient.
pub fn add_title(
    canvas: &mut Canvas,
    name: &str,
    figures: &[String],
    has_light_background: bool,
) -> UVec2 {
    const GRADIENT_OPACITY: f64 = 0.72;
    let colour = if has_light_background { Canvas::BACKGROUND } else { Canvas::FOREGROUND };
    let size = canvas.size();
    let line_height = canvas.line_height();
    let max_width = size.width.saturating_sub(2 * line_height);
    let rows = (line_height * 7).min(size.height);
    for row in (0..rows).filter(|_| !has_light_background) {
        let opacity = GRADIENT_OPACITY * (f64::from(row) / f64::from(rows)).smoothstep(0.0, 0.85);
        canvas.fill_rect(
            [0, size.height - rows + row],
            [size.width, 1],
            Canvas::BACKGROUND,
            opacity,
        );
    }
    let mut lines = (0..=figures.len()).rev().map(|count| figures[..count].join(" · "));
    let figures = lines.find(|text| canvas.text_width(text) <= max_width).unwrap_or_default();
    let figures_corner = UVec2::new(
        line_height + max_width - canvas.text_width(&figures),
        size.height.saturating_sub(line_height * 7 / 4),
    );
    canvas.draw_text(figures_corner.into(), &figures, colour);
    let [largest, smallest] = [NAME_LINES, MIN_NAME_LINES].map(|lines| lines * line_height as f32);
    let mut ems = Font::Bold.width("…");
    let fitting = String::from_iter(name.chars().take_while(|letter| {
        ems += Font::Bold.width(letter.encode_utf8(&mut [0; 4]));
        ems * smallest <= max_width as f32
    }));
    let name = if fitting == name { fitting } else { fitting + "…" };
    let em = largest.min(max_width as f32 / Font::Bold.width(&name));
    let start = Vec2::new(
        (line_height + max_width) as f32 - Font::Bold.width(&name) * em,
        figures_corner.y as f32 - 0.65 * em,
    );
    canvas.write(Font::Bold, &name, em, start, colour);
    figures_corner.min((start - Vec2::Y * 0.65 * em).as_uvec2())
}
