//! The list of an element's keyframes or control points.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};

use super::regions::HitRegions;
use super::styles::Styles;
use super::text::{first_visible_line, fit_to_width, panel_block, paragraph_lines};
use crate::check::Place;
use crate::editor::Editor;
use crate::editor::elements::{format_targets, format_value};
use crate::editor::input::MouseTarget;
use crate::editor::keyframes::KeyframeTable;
use crate::i18n::{label, tr};
use crate::parameters::{Handle, Slot};
use crate::text::capitalise;
use crate::units::{Decimal, Length};

/// The columns for a curve's name.
const CURVE_NAME_WIDTH: usize = 10;
/// The columns for a control point's number.
const POINT_NUMBER_WIDTH: usize = 4;
/// The columns for each value, including the `*` that marks a free value.
const CELL_WIDTH: usize = 9;

fn name_width(table: &KeyframeTable) -> usize {
    if table.handle().is_point() { POINT_NUMBER_WIDTH } else { CURVE_NAME_WIDTH }
}

pub(super) fn width(editor: &Editor) -> u16 {
    editor
        .keyframe_table()
        .map_or(0, |table| name_width(&table) + CELL_WIDTH * table.handle().slots.len() + 3)
        as u16
}

fn header(table: &KeyframeTable, styles: &Styles) -> Line<'static> {
    let title = |(column, slot): (usize, &Slot)| {
        let name = match slot.parameter.name() {
            name if name == table.handle().owner => tr!("Value"),
            name => capitalise(label("parameter", name)),
        };
        let style = if column == table.cursor.column { styles.key } else { styles.title };
        Span::styled(
            format!("{:>1$} ", fit_to_width(&name, CELL_WIDTH - 1).trim_end(), CELL_WIDTH - 1),
            style,
        )
    };
    let margin = Span::raw(" ".repeat(name_width(table) + 1));
    [margin].into_iter().chain(table.handle().slots.iter().enumerate().map(title)).collect()
}

/// Builds one line of the list. A curve is named on its first visible line.
fn line(table: &KeyframeTable, row: usize, is_first: bool, styles: &Styles) -> Line<'static> {
    let handle = &table.handles[row];
    let is_current = row == table.cursor.row;
    let free = table.values.free_names();
    let name = match handle.is_point() {
        true => (handle.index + 1).to_string(),
        false if is_first || handle.index == 0 => label("parameter", handle.owner).to_owned(),
        false => format!(" {}", handle.index + 1),
    };
    let cell = |(column, slot): (usize, &Slot)| {
        let is_free = free.contains(&slot.name);
        // The easing of a keyframe at the very start is unused, as nothing comes before it.
        let is_unused = !handle.is_point() && column == Handle::EASING && handle.time() == 0.0;
        let style = match is_current && column == table.cursor.column {
            true => styles.cursor,
            false if is_unused => styles.faint,
            false => Style::new(),
        };
        let text = fit_to_width(&format_value(&slot.parameter, slot.value), CELL_WIDTH - 1);
        [
            Span::styled(format!("{:>1$}", text.trim_end(), CELL_WIDTH - 1), style),
            Span::styled(if is_free { "*" } else { " " }, styles.warning),
        ]
    };
    let start = [
        styles.cursor_marker(is_current),
        Span::styled(fit_to_width(&name, name_width(table)), styles.accent),
    ];
    start.into_iter().chain(handle.slots.iter().enumerate().flat_map(cell)).collect()
}

/// The lines below the list: the element's worst finding, its end's height and attitude, and its
/// goals.
fn summary_lines(
    editor: &Editor,
    table: &KeyframeTable,
    styles: &Styles,
    width: u16,
) -> Vec<Line<'static>> {
    let end = editor.path().joint(editor.selection().end);
    let goals = &table.values.controls.goals;
    let [pitch, heading, bank] = {
        let attitude = end.attitude();
        [attitude.pitch, attitude.heading, attitude.bank]
    }
    .map(|angle| Decimal(angle, 0));
    let height = Length(end.position.y);
    let end_text = tr!(
        "Ends {height} up, pitch {pitch}°, heading {heading}°, bank {bank}°",
        height,
        pitch,
        heading,
        bank
    );
    let goals_text = (!goals.targets.is_empty())
        .then(|| tr!("Goals: {goals}", goals = format_targets(goals.targets.clone())));
    let selection = editor.selection();
    let finding = editor.displayed_analysis().and_then(|analysis| {
        let is_here = |place: &Place| {
            place.coaster == editor.cursor.coaster && selection.contains(&place.segments.start)
        };
        let found = analysis
            .findings()
            .iter()
            .find(|finding| !finding.is_open_circuit() && finding.places().any(is_here))?;
        Some((analysis.describe(found), super::warnings::severity_mark(found, styles).style))
    });
    let parts = finding
        .into_iter()
        .chain([(end_text, styles.faint)])
        .chain(goals_text.map(|text| (text, styles.good)));
    parts.flat_map(|(text, style)| paragraph_lines(&text, style, width)).collect()
}

pub(super) fn draw(
    editor: &Editor,
    styles: &Styles,
    area: Rect,
    buffer: &mut Buffer,
    regions: &mut HitRegions,
) {
    /// The list gets this many lines before the summary below it gets any.
    const MIN_LIST_LINES: usize = 6;
    let Some(table) = editor.keyframe_table() else { return };
    let choice = table.values.slots().into_iter().next().map(|slot| {
        format!("{}: {}", label("parameter", &slot.name), format_value(&slot.parameter, slot.value))
    });
    let block = panel_block(format!(" {} ", label("element", &table.name)), true, styles).title(
        Line::styled(format!(" {} ", choice.unwrap_or_default()), styles.faint.not_bold())
            .right_aligned(),
    );
    let inner = block.inner(area);
    let count = table.handles.len();
    let available_rows = usize::from(inner.height).saturating_sub(1);
    let mut summary = summary_lines(editor, &table, styles, inner.width);
    summary.truncate(available_rows.saturating_sub(MIN_LIST_LINES));
    let page = (available_rows - summary.len()).max(1);
    let first = first_visible_line(table.cursor.row, count, page);
    let mut lines = vec![header(&table, styles)];
    for row in first..count.min(first + page) {
        for column in 0..table.handles[row].slots.len() {
            let x = inner.x + (name_width(&table) + 1 + column * CELL_WIDTH) as u16;
            regions.add_line(
                Rect { x, ..inner }.intersection(inner),
                lines.len(),
                MouseTarget::KeyframeCell(row, column),
            );
        }
        lines.push(line(&table, row, row == first, styles));
    }
    lines.extend((count < page).then(Line::default).into_iter().chain(summary));
    let position_label =
        Line::styled(format!(" {}/{count} ", table.cursor.row + 1), styles.faint).right_aligned();
    Paragraph::new(lines).block(block.title_bottom(position_label)).render(area, buffer);
}
