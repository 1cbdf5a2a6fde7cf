//! Drawing the editor as text: the layout here, and one module for each panel.

mod footer;
mod help;
mod ink;
mod picture;
mod status;
mod table;

pub use ink::Ink;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Paragraph, Widget, Wrap};

use super::Editor;
use super::editor::{Enlarged, Focus};
use crate::words::tr;

const SMALLEST: (u16, u16) = (48, 12);
/// Beside a narrower picture there is nothing to see, and the table takes the room.
const NARROWEST_PICTURE: u16 = 16;

/// What the session must add to the text.
#[derive(Debug, Default)]
pub struct Drawn {
    /// The cells that are left blank for the picture.
    pub picture: Option<Rect>,
    pub caret: Option<Position>,
}

/// `no_picture` is the reason, if there can be none.
pub fn draw(
    editor: &mut Editor,
    ink: &Ink,
    no_picture: Option<&str>,
    buffer: &mut Buffer,
) -> Drawn {
    let screen = buffer.area;
    if screen.width < SMALLEST.0 || screen.height < SMALLEST.1 {
        let (columns, rows) = SMALLEST;
        let text = tr!("The window is too small: it needs {columns}x{rows}.", columns, rows);
        Paragraph::new(text).wrap(Wrap { trim: true }).render(screen, buffer);
        return Drawn::default();
    }
    let [top, body, bottom] = screen.layout(&Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(2),
    ]));
    status::draw(editor, ink, top, buffer);
    let table_width = table::width(body.width);
    let (table, picture) = match editor.enlarged {
        _ if editor.focus == Focus::Help => (None, None),
        Some(Enlarged::Picture) => (None, Some(body)),
        None if body.width >= table_width + NARROWEST_PICTURE => {
            let [left, right] = body.layout(&Layout::horizontal([
                Constraint::Length(table_width),
                Constraint::Fill(1),
            ]));
            (Some(left), Some(right))
        }
        _ => (Some(body), None),
    };
    if editor.focus == Focus::Help {
        help::draw(editor, ink, body, buffer);
    }
    if let Some(area) = table {
        table::draw(editor, ink, area, buffer);
    }
    let picture = picture.and_then(|area| picture::draw(editor, ink, no_picture, area, buffer));
    // What pops up stays over the table: text over a picture would leave holes in it.
    let popups = Rect { width: table_width.min(body.width), ..body };
    let (caret, covered) = footer::draw(editor, ink, bottom, popups, buffer);
    Drawn { picture: picture.filter(|area| !area.intersects(covered)), caret }
}

fn frame<'a>(title: impl Into<Line<'a>>, is_focused: bool, ink: &Ink) -> Block<'a> {
    let border = if is_focused { ink.accent } else { ink.faint };
    Block::bordered()
        .border_type(BorderType::Rounded)
        .border_style(border)
        .title_style(ink.title)
        .title(title)
}

/// `text` broken into lines of at most `width` columns.
fn wrapped(text: &str, width: u16) -> Vec<String> {
    let lines = textwrap::wrap(text, usize::from(width.max(1)));
    lines.iter().map(|line| crate::words::printable(line).into_owned()).collect()
}
