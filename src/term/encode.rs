//! Encoding a picture in the chosen protocol, whole or as horizontal strips.

use image::RgbaImage;
use image::imageops::crop_imm;
use rayon::prelude::*;

use super::capabilities::Capabilities;
use super::flatten::flatten_texture;
use super::kitty::{self, Placement};
use super::palette::{MAX_COLOURS, quantise};
use super::route::GraphicsRoute;
use super::{ascii, blocks, braille, iterm, sixel, tmux};
use crate::graphics::{ColourDepth, GraphicsProtocol, Lettering};

/// The most strips in each layer. xterm forgets its oldest picture when it has sixteen.
const MAX_STRIPS: [u32; 2] = [11, 3];
/// The most strips in each layer when tmux draws them. It forgets its oldest picture at ten.
const MAX_STRIPS_IN_TMUX: [u32; 2] = [6, 2];
/// The largest sixel picture that xterm shows. It is assumed in tmux, where the outer terminal's
/// limit may be unknown.
const XTERM_MAX_SIZE: (u32, u32) = (1000, 1000);
/// The most colours in a strip on a slow link.
const SLOW_LINK_MAX_COLOURS: usize = 16;
/// The largest picture on a slow link: width and height, in pixels.
const SLOW_LINK_MAX_SIZE: (u32, u32) = (720, 450);

/// An encoded part of a picture, a whole number of cells high. Text can be sent between one strip
/// and the next.
#[derive(Clone, Debug, PartialEq)]
pub struct Strip {
    /// The strip's first row of cells, counted from the top of the picture.
    pub first_row: u16,
    /// Its first column of cells. It is 0 unless the picture is wider than the terminal takes in one piece.
    pub first_column: u16,
    pub rows: u16,
    /// The strip's number among this process's pictures, from which its kitty image id is made.
    pub slot: u32,
    pub bytes: Vec<u8>,
    /// A line of kitty's placeholders for each row. Empty unless the route is
    /// `GraphicsRoute::Placeholders`.
    pub placeholders: Vec<String>,
}

/// How a picture is to be cut into strips, and how many colours each may have.
#[derive(Clone)]
pub struct StripOptions {
    /// Letters to show in the place of cells, in a picture made of text.
    pub lettering: Lettering,
    /// The editor's layer: 0 for the park, 1 for the graphs.
    pub layer: usize,
    pub first_slot: u32,
    pub max_colours: usize,
    /// Whether the picture is sent all at once, so that cutting it would only cost bytes.
    pub is_sent_at_once: bool,
}

impl Default for StripOptions {
    fn default() -> Self {
        Self {
            lettering: Lettering::new(),
            layer: 0,
            first_slot: 0,
            max_colours: MAX_COLOURS,
            is_sent_at_once: false,
        }
    }
}

impl GraphicsProtocol {
    /// The width and height of a cell, in this protocol's pixels.
    pub fn cell_size(self, capabilities: &Capabilities) -> (u32, u32) {
        match self {
            Self::Blocks => capabilities.block_set().pixels_per_cell(),
            Self::Braille => (2, 4),
            _ => capabilities.cell_size(),
        }
    }

    /// The largest picture that the terminal takes in one piece, if it has such a limit.
    fn size_limit(self, capabilities: &Capabilities) -> Option<(u32, u32)> {
        let assumed = capabilities.is_in_tmux().then_some(XTERM_MAX_SIZE);
        capabilities.drawing_terminal().sixel_limit.or(assumed).filter(|_| self == Self::Sixel)
    }

    /// The size for graphs in `columns` by `rows` cells. They may be wider than a picture, as they are sent in pieces.
    pub fn chart_size(self, capabilities: &Capabilities, columns: u16, rows: u16) -> (u32, u32) {
        let (width, height) = self.max_picture_size(capabilities, columns, rows);
        // If the cell's width is a guess, the pieces would not meet.
        let cell = capabilities
            .known_cell_size()
            .filter(|_| self == Self::Sixel && !capabilities.is_link_slow);
        (cell.map_or(width, |(cell_width, _)| u32::from(columns) * cell_width), height)
    }

    /// The largest size, in pixels, that a picture should have in `columns` by `rows` cells.
    pub fn max_picture_size(
        self,
        capabilities: &Capabilities,
        columns: u16,
        rows: u16,
    ) -> (u32, u32) {
        let cell = self.cell_size(capabilities);
        let limits = [
            self.size_limit(capabilities),
            capabilities.is_link_slow.then_some(SLOW_LINK_MAX_SIZE),
        ];
        // tmux, and placeholders, stretch a picture to whole cells.
        let round_to_cells = |pixels: u32, cell: u32| {
            if capabilities.is_in_tmux() { (pixels / cell).max(1) * cell } else { pixels }
        };
        let full = (u32::from(columns) * cell.0, u32::from(rows) * cell.1);
        limits.into_iter().flatten().fold(full, |size, limit| {
            (
                size.0.min(round_to_cells(limit.0, cell.0)),
                size.1.min(round_to_cells(limit.1, cell.1)),
            )
        })
    }

    /// The bytes that draw the picture at the cursor, and leave the cursor on its last row.
    /// `number` counts the pictures that this process has shown before.
    pub fn encode(
        self,
        picture: &RgbaImage,
        lettering: &Lettering,
        capabilities: &Capabilities,
        number: u32,
    ) -> Vec<u8> {
        let route = capabilities.route(self).unwrap_or(GraphicsRoute::Direct);
        if route == GraphicsRoute::Direct {
            return self.encode_part(
                picture,
                lettering,
                capabilities,
                MAX_COLOURS,
                Placement::AtCursor(None),
            );
        }
        // Send the picture in strips, as tmux drops a sequence of over 1 MiB.
        let strips = self.encode_strips(
            picture,
            capabilities,
            StripOptions {
                first_slot: number * kitty::SLOTS_PER_PICTURE,
                ..StripOptions::default()
            },
        );
        let rows = usize::from(strips.last().map_or(1, |last| last.first_row + last.rows));
        let mut bytes = format!("{}\x1b[{rows}A", "\n".repeat(rows)).into_bytes();
        for strip in strips {
            bytes.extend(match route {
                GraphicsRoute::Placeholders => {
                    [strip.bytes, (strip.placeholders.join("\r\n") + "\r\n").into()].concat()
                }
                GraphicsRoute::Passthrough(..) => tmux::wrap_passthrough_at(
                    &"\x1b[B".repeat(strip.first_row.into()),
                    &strip.bytes,
                ),
                _ => [b"\x1b7", &strip.bytes[..], format!("\x1b8\x1b[{}B", strip.rows).as_bytes()]
                    .concat(),
            });
        }
        if matches!(route, GraphicsRoute::Passthrough(..)) {
            bytes.extend(format!("\x1b[{rows}B").bytes());
        }
        [&bytes[..], b"\x1b[A"].concat()
    }

    fn encode_part(
        self,
        picture: &RgbaImage,
        lettering: &Lettering,
        capabilities: &Capabilities,
        colours: usize,
        placement: Placement,
    ) -> Vec<u8> {
        let png = || quantise(picture, colours).to_png(picture.width());
        match self {
            Self::Sixel => sixel::encode(picture, capabilities.sixel_colours().min(colours)),
            Self::Kitty if matches!(placement, Placement::Virtual(..)) => {
                kitty::encode(&png(), placement)
                    .iter()
                    .flat_map(|chunk| tmux::wrap_passthrough(chunk))
                    .collect()
            }
            Self::Kitty => kitty::encode(&png(), placement).concat(),
            Self::Iterm => iterm::encode(&png(), picture.dimensions()),
            Self::Blocks => {
                let depth = capabilities.colour_depth().min(if colours < MAX_COLOURS {
                    ColourDepth::Indexed
                } else {
                    ColourDepth::True
                });
                let mut lettering = lettering.clone();
                if capabilities.is_ascii() {
                    lettering
                        .values_mut()
                        .for_each(|letter| letter.symbol = ascii::ascii_fallback(letter.symbol));
                }
                blocks::encode(picture, &lettering, capabilities.block_set(), depth)
            }
            Self::Braille if capabilities.is_ascii() => {
                let text = braille::encode(picture, lettering, !capabilities.no_colour);
                String::from_utf8_lossy(&text)
                    .chars()
                    .map(ascii::ascii_fallback)
                    .collect::<String>()
                    .into()
            }
            Self::Braille => braille::encode(picture, lettering, !capabilities.no_colour),
        }
    }

    pub fn encode_strips(
        self,
        picture: &RgbaImage,
        capabilities: &Capabilities,
        options: StripOptions,
    ) -> Vec<Strip> {
        let (cell_width, cell_height) = self.cell_size(capabilities);
        let max_columns =
            self.size_limit(capabilities).map(|(width, _)| (width / cell_width).max(1));
        if let Some(columns) = max_columns
            .filter(|columns| options.layer == 1 && picture.width() > columns * cell_width)
        {
            let piece = |first: u32| {
                let part = crop_imm(
                    picture,
                    first * cell_width,
                    0,
                    columns * cell_width,
                    picture.height(),
                )
                .to_image();
                self.encode_strips(&part, capabilities, options.clone())
                    .into_iter()
                    .map(move |strip| Strip { first_column: first as u16, ..strip })
            };
            return (0..picture.width().div_ceil(cell_width))
                .step_by(columns as usize)
                .flat_map(piece)
                .collect();
        }
        let route = capabilities.route(self);
        let rows = picture.height().div_ceil(cell_height);
        let rows_per_strip = match route {
            _ if self.is_text() => 1,
            Some(GraphicsRoute::Placeholders) => {
                rows.div_ceil(MAX_STRIPS[options.layer]).min(kitty::MAX_PLACEHOLDER_ROWS)
            }
            // If the cell's height is a guess, strips would not meet.
            _ if capabilities.known_cell_size().is_none()
                || (options.is_sent_at_once && self == Self::Sixel) =>
            {
                rows
            }
            Some(GraphicsRoute::DrawnByTmux) => rows.div_ceil(MAX_STRIPS_IN_TMUX[options.layer]),
            _ => rows.div_ceil(MAX_STRIPS[options.layer]),
        };
        let colours = options.max_colours.min(if capabilities.is_link_slow {
            SLOW_LINK_MAX_COLOURS
        } else {
            MAX_COLOURS
        });
        let row_bytes = picture.width() as usize * 4;
        let columns = picture.width().div_ceil(cell_width);
        let strip = |(index, pixels): (usize, &[u8])| {
            let slot = options.first_slot + (2 * index + options.layer) as u32;
            let height = (pixels.len() / row_bytes) as u32;
            let mut part =
                RgbaImage::from_raw(picture.width(), height, pixels.to_vec()).expect("whole rows");
            if capabilities.is_link_slow
                && !self.is_text()
                && options.layer == 0
                && !options.is_sent_at_once
            {
                flatten_texture(&mut part);
            }
            let rows = height.div_ceil(cell_height);
            let is_virtual = route == Some(GraphicsRoute::Placeholders);
            let placement = if is_virtual {
                Placement::Virtual(slot, columns, rows)
            } else {
                Placement::AtCursor(Some(slot))
            };
            let first_row = index as u32 * rows_per_strip;
            let letters = options.lettering.range((first_row, 0)..(first_row + rows, 0));
            let lettering = letters
                .map(|((row, column), letter)| ((row - first_row, *column), *letter))
                .collect();
            Strip {
                first_column: 0,
                first_row: first_row as u16,
                rows: rows as u16,
                slot,
                bytes: self.encode_part(&part, &lettering, capabilities, colours, placement),
                placeholders: (0..rows)
                    .filter(|_| is_virtual)
                    .map(|row| kitty::placeholder_row(slot, columns, row))
                    .collect(),
            }
        };
        picture
            .par_chunks(row_bytes * (rows_per_strip * cell_height) as usize)
            .enumerate()
            .map(strip)
            .collect()
    }
}
