//! A drawing as a list of shapes, which becomes pixels or SVG.

use std::fmt::Write;

use glam::Vec2;

use crate::assets::{Colour, Font};
use crate::render::{Canvas, LineStyle, Picture, Size, blank_picture};
use crate::text::escape_xml;

/// All places and sizes are in pixels.
pub enum Shape {
    Polygon {
        corners: Vec<Vec2>,
        colour: Colour,
    },
    Line {
        points: Vec<Vec2>,
        colour: Colour,
        style: LineStyle,
    },
    Circle {
        centre: Vec2,
        radius: f32,
        colour: Colour,
    },
    /// `start` is the middle of its left end, and `size` the pixels to the em.
    Text {
        text: String,
        start: Vec2,
        size: f32,
        colour: Colour,
    },
}

pub struct VectorDrawing {
    pub size: Size,
    pub paper: Colour,
    /// The last is on top.
    pub shapes: Vec<Shape>,
}

fn svg_points(points: &[Vec2]) -> String {
    Vec::from_iter(points.iter().map(|Vec2 { x, y }| format!("{x:.1},{y:.1}"))).join(" ")
}

impl VectorDrawing {
    pub fn to_picture(&self) -> Picture {
        let mut picture = blank_picture(self.size.width, self.size.height, self.paper);
        let mut canvas = Canvas::new(&mut picture);
        for shape in &self.shapes {
            match shape {
                Shape::Polygon { corners, colour } => {
                    canvas.fill_polygon(corners.iter().copied(), *colour)
                }
                Shape::Line { points, colour, style } => {
                    canvas.stroke_with(points.iter().copied(), *colour, *style)
                }
                Shape::Circle { centre, radius, colour } => {
                    canvas.fill_circle(*centre, *radius, *colour)
                }
                Shape::Text { text, start, size, colour } => {
                    canvas.write(Font::Bold, text, *size, *start, *colour)
                }
            }
        }
        picture
    }

    /// Text stays text. It is given its width, so that it keeps to its place in another font.
    pub fn to_svg(&self) -> String {
        let Size { width, height } = self.size;
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"DejaVu Sans, Verdana, sans-serif\" font-weight=\"bold\" stroke-linejoin=\"round\">\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"{}\"/>\n",
            self.paper
        );
        for shape in &self.shapes {
            let written = match shape {
                Shape::Polygon { corners, colour } => {
                    writeln!(svg, r#"<polygon points="{}" fill="{colour}"/>"#, svg_points(corners))
                }
                Shape::Line { points, colour, style } => {
                    let ends = if style.has_butt_ends { "butt" } else { "round" };
                    writeln!(
                        svg,
                        r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{:.1}" stroke-linecap="{ends}"/>"#,
                        svg_points(points),
                        style.width
                    )
                }
                Shape::Circle { centre: Vec2 { x, y }, radius, colour } => writeln!(
                    svg,
                    r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{colour}"/>"#
                ),
                Shape::Text { text, start: Vec2 { x, y }, size, colour } => {
                    let (baseline, length) =
                        (y + Font::BASELINE * size, Font::Bold.width(text) * size);
                    writeln!(
                        svg,
                        r#"<text x="{x:.1}" y="{baseline:.1}" font-size="{size:.1}" textLength="{length:.1}" lengthAdjust="spacingAndGlyphs" fill="{colour}">{}</text>"#,
                        escape_xml(text)
                    )
                }
            };
            written.expect("writing to a string cannot fail");
        }
        svg + "</svg>\n"
    }
}
