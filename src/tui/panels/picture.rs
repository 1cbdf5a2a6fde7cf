//! The frame round the picture.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::{Padding, Paragraph, Widget, Wrap};

use super::{Ink, frame};
use crate::render::View;
use crate::tui::Editor;
use crate::tui::photo::Subject;
use crate::words::tr;

/// Gives the cells that the picture should fill.
pub(super) fn draw(
    editor: &Editor,
    ink: &Ink,
    no_picture: Option<&str>,
    area: Rect,
    buffer: &mut Buffer,
) -> Option<Rect> {
    let view = match editor.viewpoint.view {
        View::Orbit => tr!("Orbit"),
        View::Top => tr!("Top"),
        View::Side => tr!("Side"),
        View::Front => tr!("Front"),
    };
    let title = match editor.viewpoint.subject {
        Subject::Park => format!(" {view} "),
        Subject::Selection => tr!(" {view}, following ", view),
    };
    let block = frame(title, false, ink);
    let inner = block.inner(area);
    match no_picture {
        Some(reason) => {
            let text = tr!("No picture: {reason}.\n\nEverything else works.", reason);
            Paragraph::new(text)
                .wrap(Wrap { trim: true })
                .block(block.padding(Padding::uniform(1)))
                .render(area, buffer);
            None
        }
        None => {
            block.render(area, buffer);
            Some(inner).filter(|inner| !inner.is_empty())
        }
    }
}
