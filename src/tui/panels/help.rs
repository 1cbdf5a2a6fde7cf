//! The help screen: the command table with the keys that are bound now.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};

use super::{Ink, frame, wrapped};
use crate::editor::Editor;
use crate::editor::commands::GROUPS;
use crate::words::{tr, translated};

const KEYS_WIDTH: usize = 15;
const NAME_WIDTH: usize = 18;
/// A wider screen shows the list in several columns of at least this width.
const COLUMN_WIDTH: u16 = 92;

fn lines(editor: &Editor, ink: &Ink, width: u16) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for group in GROUPS {
        lines.push(Line::styled(format!(" {}", translated(group.title)), ink.title));
        for command in group.commands {
            let keys: Vec<String> =
                editor.keymap.keys(command.name()).take(2).map(|key| key.to_string()).collect();
            let mut lead = [keys.join(" "), format!(":{}", command.name())];
            for help in wrapped(
                translated(command.help),
                width.saturating_sub((KEYS_WIDTH + NAME_WIDTH + 4) as u16),
            ) {
                let [keys, name] = std::mem::take(&mut lead);
                lines.push(Line::from(vec![
                    Span::styled(format!(" {keys:>KEYS_WIDTH$} "), ink.key),
                    Span::styled(format!("{name:<NAME_WIDTH$} "), ink.faint),
                    Span::raw(help),
                ]));
            }
        }
        lines.push(Line::default());
    }
    lines
}

pub(super) fn draw(editor: &mut Editor, ink: &Ink, area: Rect, buffer: &mut Buffer) {
    let block = frame(tr!(" Keys and commands "), true, ink);
    let inner = block.inner(area);
    let columns = (inner.width / COLUMN_WIDTH).max(1);
    let (width, height) = (inner.width / columns, usize::from(inner.height));
    let lines = lines(editor, ink, width);
    let hidden = lines.len().saturating_sub(height * usize::from(columns));
    let scroll = editor.help.unwrap_or(0).min(hidden);
    (editor.table.page, editor.help) = (height, Some(scroll));
    let more = if scroll < hidden { tr!(" more below ") } else { String::new() };
    block.title_bottom(Line::from(more).right_aligned()).render(area, buffer);
    for (column, lines) in (0..columns).zip(lines[scroll..].chunks(height)) {
        Paragraph::new(lines.to_vec())
            .render(Rect { x: inner.x + column * width, width, ..inner }, buffer);
    }
}
