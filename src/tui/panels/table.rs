//! The segment table.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};

use super::{Ink, frame};
use crate::track::Field;
use crate::tui::editor::Focus;
use crate::tui::{Column, Editor};
use crate::words::tr;

/// Rows kept in sight beyond the cursor.
const SCROLL_MARGIN: usize = 2;
const NUMBER_WIDTH: usize = 7;
const TYPE_WIDTH: usize = 9;

/// The table's width, border included, on a screen this wide.
pub(super) fn width(screen: u16) -> u16 {
    if screen >= 110 { 53 } else { 45 }
}

fn heading(column: Column) -> String {
    match column {
        Column::Local(Field::Elevation) => tr!("Elev"),
        Column::Local(Field::Rotation) => tr!("Rot"),
        Column::Local(Field::Inclination) => tr!("Incl"),
        Column::Local(Field::Length) => tr!("Length"),
        Column::Pitch => tr!("Pitch"),
        Column::Heading => tr!("Head"),
        Column::Bank => tr!("Bank"),
        Column::Type => tr!("Type"),
    }
}

fn cell(column: Column, text: &str) -> String {
    match column {
        Column::Type => format!(" {text:<0$}", TYPE_WIDTH - 1),
        _ => format!("{text:>NUMBER_WIDTH$}"),
    }
}

pub(super) fn draw(editor: &mut Editor, ink: &Ink, area: Rect, buffer: &mut Buffer) {
    let count = editor.coaster().pieces.len();
    let title = if editor.global_angles { tr!(" Segments, global ") } else { tr!(" Segments ") };
    let place =
        Line::from(format!(" {}/{count} ", count.min(editor.cursor.row + 1))).right_aligned();
    let block = frame(title, editor.focus == Focus::Table, ink).title(place);
    let inner = block.inner(area);
    block.render(area, buffer);

    editor.page = usize::from(inner.height).saturating_sub(1).max(1);
    let (row, margin) = (editor.cursor.row, SCROLL_MARGIN.min((editor.page - 1) / 2));
    editor.scroll = (editor.scroll.min(row.saturating_sub(margin)))
        .max((row + margin + 1).saturating_sub(editor.page))
        .min(count.saturating_sub(editor.page));

    let digits = count.to_string().len().max(3);
    let mut header = vec![Span::raw(format!("  {:>digits$}", "#"))];
    header.extend(editor.columns().map(|column| {
        Span::styled(
            cell(column, &heading(column)),
            if column == editor.column() { ink.key } else { ink.title },
        )
    }));
    header.push(Span::styled(format!("{:>8}", tr!("Height")), ink.faint));
    let rows = (editor.scroll..count).take(editor.page).map(|row| line(editor, ink, row, digits));
    let mut lines: Vec<Line> = [Line::from(header)].into_iter().chain(rows).collect();
    if count == 0 {
        lines.push(Line::from(tr!(
            " No segments yet: {key} adds one.",
            key = editor.keymap.hint("add")
        )));
    }
    Paragraph::new(lines).render(inner, buffer);
}

fn line(editor: &Editor, ink: &Ink, row: usize, digits: usize) -> Line<'static> {
    let (segment, end) = (&editor.coaster().pieces[row].segment, editor.path().joint(row + 1));
    let (is_current, is_selected) = (row == editor.cursor.row, editor.selection().contains(&row));
    let mark = if is_current {
        ">"
    } else if is_selected {
        "┃"
    } else {
        " "
    };
    let mut spans = vec![
        Span::styled(mark, ink.key),
        Span::styled(
            format!(" {:>digits$}", row + 1),
            if is_selected { ink.key } else { ink.faint },
        ),
    ];
    for column in editor.columns() {
        let (text, style) = match column.get(segment, &end) {
            Some(value) if value.abs() < 1e-6 => ("·".to_owned(), ink.faint),
            Some(value) => (format!("{:.1}", crate::track::rounded(value, 1)), Style::new()),
            None => (segment.kind.name().to_owned(), ink.kind(segment.kind)),
        };
        let style = if is_current && column == editor.column() { ink.cursor } else { style };
        spans.push(Span::styled(cell(column, &text), style));
    }
    spans.push(Span::styled(format!("{:>8.1}", end.position.y), ink.faint));
    Line::from(spans).style(if is_selected { ink.selected } else { Style::new() })
}
