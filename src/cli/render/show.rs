//! Pictures in the terminal.

use std::io::{IsTerminal, stdout};

use super::{DEFAULT_SIZE, Studio};
use crate::cli::{Outcome, files, output};
use crate::render::Size;
use crate::studio::wireframe;
use crate::term::{Abilities, Graphics, tmux};

pub(super) fn run(studio: &mut Studio) -> Outcome {
    let arguments = studio.arguments;
    let needs_answers =
        stdout().is_terminal() && !arguments.graphics.is_some_and(Graphics::is_text);
    let abilities = if needs_answers { Abilities::probe() } else { Abilities::default() };
    let graphics = arguments.graphics.unwrap_or(abilities.best());
    let size = arguments.size.unwrap_or_else(|| fitting(graphics, &abilities));
    files::each(&arguments.parks, |file| {
        for photo in studio.photos(file, size)? {
            // A line drawing has no lettering.
            let is_graphs = photo.shot.view == crate::park::View::Graphs;
            if is_graphs && graphics.is_text() {
                return Err(crate::cli::Failure::Usage("graphs need sixel, kitty or iterm pictures; write them to a PNG with -o, or press W in the editor".into()));
            }
            let picture = if graphics == Graphics::Braille {
                wireframe(&photo)
            } else {
                studio.take(&photo)?
            };
            let mut bytes = graphics.encode(&picture, &abilities);
            if abilities.multiplexed && !graphics.is_text() {
                // tmux does not know that the picture takes room, so make the room first.
                let rows = picture.height().div_ceil(graphics.cell(&abilities).1) as usize;
                let room = format!("{}\x1b[{rows}A", "\n".repeat(rows));
                bytes = [
                    room.into_bytes(),
                    tmux::wrapped(&[b"\x1b7", &bytes[..], b"\x1b8"].concat()),
                    format!("\x1b[{rows}B").into_bytes(),
                ]
                .concat();
            }
            studio.lap("encode");
            output::print_bytes([&bytes[..], b"\n"].concat())?;
        }
        Ok(())
    })
}

/// The largest picture of the usual shape that leaves room for the prompt.
fn fitting(graphics: Graphics, abilities: &Abilities) -> Size {
    let window = stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
    let (columns, rows) = match window.filter(|(columns, rows)| *columns > 0 && *rows > 0) {
        Some(window) => window,
        None if graphics.is_text() => (80, 24),
        None => return DEFAULT_SIZE,
    };
    let (width, height) = graphics.pixels(abilities, columns, rows.saturating_sub(2));
    Size::new(width.min(height * 2), height.min(width * 2 / 3))
}
