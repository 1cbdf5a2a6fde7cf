//! Pictures in the terminal.

use std::cell::Cell;
use std::io::{IsTerminal, stdout};

use crossterm::cursor::{RestorePosition, SavePosition};
use crossterm::terminal::{Clear, ClearType};

use super::arguments::Arguments;
use super::session::{DEFAULT_SIZE, RenderSession, check_fits_in_memory};
use crate::cli::error::{CliError, CliResult};
use crate::cli::{files, output};
use crate::editor::settings::Config;
use crate::graphics::GraphicsProtocol;
use crate::park::View;
use crate::photo::canvas;
use crate::plan::{Drawing, Medium};
use crate::render::Size;
use crate::term::{Capabilities, Probe};

/// The columns and rows to assume when a picture made of text goes into a pipe.
const DEFAULT_WINDOW: (u16, u16) = (80, 24);
const PROMPT_ROWS: u16 = 2;

/// The rows that `--watch` leaves under a picture, for the first mistakes in the file.
const MESSAGE_ROWS: u16 = 7;

/// The terminal, or the pipe, that pictures are shown in.
pub(super) struct Screen {
    capabilities: Capabilities,
    graphics: GraphicsProtocol,
    is_terminal: bool,
    /// Whether `--watch` has drawn a picture, and saved the cursor's place under it.
    has_picture: Cell<bool>,
}

impl Screen {
    pub fn new(arguments: &Arguments) -> Self {
        let probe = stdout().is_terminal().then(Probe::start);
        let mut capabilities =
            probe.as_ref().map_or_else(Capabilities::default, |probe| probe.capabilities.clone());
        // What goes into a pipe does not depend on the config.
        let configured_depth = || match probe.is_some().then(Config::load)? {
            Ok(config) => config.colours,
            Err(error) => {
                output::warn(error);
                None
            }
        };
        capabilities.depth_override = arguments.colours.or_else(configured_depth);
        let mut graphics = arguments.graphics.unwrap_or(capabilities.best_protocol());
        if capabilities.route(graphics).is_none() {
            capabilities.graphics_warning(graphics).into_iter().for_each(output::warn);
            graphics = capabilities.best_protocol();
        }
        Self { capabilities, graphics, is_terminal: probe.is_some(), has_picture: Cell::new(false) }
    }

    /// Shows the pictures of the parks. Under `--watch`, they take the place of the last ones.
    pub fn show(&self, session: &mut RenderSession) -> CliResult {
        let Self { capabilities, graphics, is_terminal, .. } = self;
        let (arguments, graphics) = (session.arguments, *graphics);
        let redraws = arguments.watch && *is_terminal;
        let spare_rows = if redraws { MESSAGE_ROWS } else { PROMPT_ROWS };
        let size = arguments
            .size
            .unwrap_or_else(|| size_to_fit_terminal(graphics, capabilities, spare_rows));
        check_fits_in_memory(size)?;
        let mut picture_number = 0;
        let shown = files::for_each_input(&arguments.parks, |file| {
            for mut photo in session.photo_requests(file, Some(size))? {
                if photo.shot.view == View::Graphs && graphics.is_text() {
                    let message = "graphs need sixel, kitty or iterm pictures; write them to a PNG with -o, or press W in the editor";
                    return Err(CliError::Usage(message.into()));
                }
                let columns = (size.width / graphics.cell_size(capabilities).0) as u16;
                photo.content.is_bold =
                    *is_terminal && capabilities.needs_bold_track(graphics, columns);
                photo.medium = Medium::new(graphics, graphics.cell_size(capabilities));
                let Drawing { picture, lettering } = match graphics {
                    _ if photo.shot.view == View::Plan && graphics.is_text() => photo.plan(),
                    GraphicsProtocol::Braille => canvas(&photo).into(),
                    _ => session.render(&photo)?.into(),
                };
                let bytes = graphics.encode(&picture, &lettering, capabilities, picture_number);
                session.end_stage("encode");
                if redraws && picture_number == 0 {
                    output::clear_terminal()?;
                }
                picture_number += 1;
                output::print_bytes([&bytes[..], b"\n"].concat())?;
                if redraws {
                    output::print_bytes(SavePosition.to_string())?;
                    self.has_picture.set(true);
                }
            }
            Ok(())
        });
        // The picture stays, and the message takes the place of the last one under it.
        if matches!(shown, Err(CliError::File(_))) && self.has_picture.get() {
            output::print_bytes(format!("{RestorePosition}{}", Clear(ClearType::FromCursorDown)))?;
        }
        shown
    }
}

/// The largest size, with an aspect from 3:2 to 2:1, that fits the terminal and leaves `spare_rows`.
fn size_to_fit_terminal(
    graphics: GraphicsProtocol,
    capabilities: &Capabilities,
    spare_rows: u16,
) -> Size {
    let window = stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
    let (columns, rows) = match window.filter(|(columns, rows)| *columns > 0 && *rows > 0) {
        Some(window) => window,
        None if graphics.is_text() => DEFAULT_WINDOW,
        None => return DEFAULT_SIZE,
    };
    let (width, height) =
        graphics.max_picture_size(capabilities, columns, rows.saturating_sub(spare_rows));
    Size::new(width.min(height * 2), height.min(width * 2 / 3))
}
