//! The segment table.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};

use super::regions::HitRegions;
use super::styles::Styles;
use super::text::{fit_to_width, panel_block};
use crate::editor::analysis::overlaps;
use crate::editor::elements::{
    format_labelled_value, format_value, format_value_briefly, table_value_indices,
};
use crate::editor::input::MouseTarget;
use crate::editor::table::{Column, folds};
use crate::editor::{Editor, Focus, Nudge};
use crate::elements::Blueprint;
use crate::i18n::{label, tr};
use crate::numeric::rounded;
use crate::parameters::Unit;
use crate::park::Element;
use crate::ride::{Extremes, Seat};
use crate::track::SegmentField;
use crate::units::{Length, SegmentNumbers, Speed};

/// The rows that stay visible above and below the cursor.
const SCROLL_MARGIN: usize = 2;
/// The table's width without its segment numbers, when it shows only the speed and vertical g.
const NARROW_WIDTH: u16 = 45;
/// The table's width without its segment numbers, when it shows lateral g and the height too.
const WIDE_WIDTH: u16 = 66;
/// The columns of the speed and g in a narrow table.
const NARROW_RESULTS_WIDTH: u16 = 10;
/// The columns of the speed, g and height in a wide table.
const WIDE_RESULTS_WIDTH: u16 = 24;
/// The columns of the x, z, height and heading, which can take the place of those.
const POSITIONS_WIDTH: u16 = 26;
const MIN_SCREEN_WIDTH_FOR_WIDE: u16 = 150;

/// The width of the segment numbers. A folded element shows a range, from its first segment to its
/// last.
fn number_width(editor: &Editor) -> usize {
    let digits = editor.coaster().segment_count().to_string().len().max(2);
    let has_elements = editor.coaster().rows.iter().any(|row| row.element().is_some());
    if has_elements { 2 * digits + 1 } else { digits.max(3) }
}

pub(super) fn width(editor: &Editor, screen_width: u16) -> u16 {
    let columns = match (screen_width >= MIN_SCREEN_WIDTH_FOR_WIDE, editor.table.shows_positions) {
        (true, false) => WIDE_WIDTH,
        (true, true) => WIDE_WIDTH + POSITIONS_WIDTH - WIDE_RESULTS_WIDTH,
        (false, false) => NARROW_WIDTH,
        (false, true) => NARROW_WIDTH + POSITIONS_WIDTH - NARROW_RESULTS_WIDTH,
    };
    number_width(editor) as u16 + columns
}

/// How the columns are laid out.
#[derive(Clone, Copy)]
struct ColumnLayout {
    number_width: usize,
    is_wide: bool,
}

impl ColumnLayout {
    fn format_cell(self, column: Column, text: &str) -> String {
        match (column, self.is_wide) {
            (Column::Type, true) => format!(" {text:<8.8}"),
            (Column::Type, false) => {
                format!(" {}", fit_to_width(&text.replace("Platform", "Plat."), 6))
            }
            (_, true) => format!("{text:>7}"),
            (_, false) => format!("{text:>6}"),
        }
    }

    fn format_number(self, value: f64) -> String {
        let decimals = usize::from(self.is_wide || value > -99.95 && value < 999.95);
        format!("{:.decimals$}", rounded(value, decimals as i32))
    }

    /// Formats the computed columns: speed, vertical g and, in a wide table, lateral g and height.
    fn format_results(self, cells: [String; 4]) -> String {
        let [speed, vertical, lateral, height] = cells;
        if self.is_wide {
            format!("{speed:>5}{vertical:>6}{lateral:>6}{height:>7}")
        } else {
            format!("{speed:>5}{vertical:>5}")
        }
    }
}

fn format_position([x, z, height, heading]: [String; 4]) -> String {
    format!("{x:>7}{z:>7}{height:>7}{heading:>5}")
}

fn heading(column: Column) -> String {
    match column {
        Column::Local(SegmentField::Elevation) => tr!("Elev") + "°",
        Column::Local(SegmentField::Rotation) => tr!("Rot") + "°",
        Column::Local(SegmentField::Inclination) => tr!("Incl") + "°",
        Column::Local(SegmentField::Length) => tr!("Len"),
        Column::Pitch => tr!("Pitch"),
        Column::Heading => tr!("Head"),
        Column::Bank => tr!("Bank"),
        Column::Type | Column::Speed | Column::Acceleration | Column::Smoothing => tr!("Type"),
    }
}

pub(super) fn draw(
    editor: &mut Editor,
    styles: &Styles,
    area: Rect,
    buffer: &mut Buffer,
    regions: &mut HitRegions,
) {
    let count = editor.coaster().segment_count();
    let title =
        if editor.table.global_angles { tr!(" Segments, global ") } else { tr!(" Segments ") };
    let position_label =
        Line::from(format!(" {}/{count} ", count.min(editor.cursor.segment + 1))).right_aligned();
    let block = panel_block(title, editor.focus() == Focus::Table, styles).title(position_label);
    let inner = block.inner(area);
    block.render(area, buffer);

    editor.table.page_lines = usize::from(inner.height).saturating_sub(1).max(1);
    let total = editor.table_lines().count();
    let row =
        editor.table_lines().take_while(|line| line.segments.end <= editor.cursor.segment).count();
    let margin = SCROLL_MARGIN.min((editor.table.page_lines - 1) / 2);
    editor.table.scroll = (editor.table.scroll.min(row.saturating_sub(margin)))
        .max((row + margin + 1).saturating_sub(editor.table.page_lines))
        .min(total.saturating_sub(editor.table.page_lines));

    let numbers = number_width(editor);
    let layout =
        ColumnLayout { number_width: numbers, is_wide: area.width >= WIDE_WIDTH + numbers as u16 };
    let mut header = vec![Span::styled(format!("  {:>numbers$}", "#"), styles.faint)];
    header.extend(editor.columns().map(|column| {
        Span::styled(
            layout.format_cell(column, &heading(column)),
            match editor.is_on_element() {
                true => styles.faint,
                false if column == editor.column() => styles.key,
                false => styles.title,
            },
        )
    }));
    let vertical = if layout.is_wide { tr!("Vert") } else { "g".into() };
    header.push(Span::styled(
        match editor.table.shows_positions {
            true => format_position(["x".into(), "z".into(), tr!("Height"), tr!("Head")]),
            false => {
                layout.format_results([Speed::unit().into(), vertical, tr!("Lat"), tr!("Height")])
            }
        },
        styles.faint,
    ));
    let visible_lines =
        editor.table_lines().skip(editor.table.scroll).take(editor.table.page_lines);
    let selection = editor.selection();
    let rows = visible_lines.zip(1..).map(|(entry, y)| {
        let (line, cells) =
            line(editor, styles, &entry, selection.contains(&entry.segments.start), layout);
        regions.add_line(inner, y, MouseTarget::Row(entry.segments.start, None));
        let mut x = inner.x;
        for (index, span) in line.iter().enumerate() {
            let area = Rect { x, width: span.width() as u16, ..inner };
            if let Some((_, column)) = cells.iter().find(|(span, _)| *span == index) {
                regions.add_line(area, y, MouseTarget::Row(entry.segments.start, Some(*column)));
            }
            x = area.right();
        }
        line
    });
    let mut lines: Vec<Line> = [Line::from(header)].into_iter().chain(rows).collect();
    if count == 0 {
        lines.push(Line::from(tr!(
            " No segments yet: {key} adds one.",
            key = editor.keymap.hint("add")
        )));
    }
    Paragraph::new(lines).render(inner, buffer);
}

/// Builds one line of the table. Also returns a (span index, column index) pair for each span that
/// the cursor can be on.
fn line(
    editor: &Editor,
    styles: &Styles,
    line: &folds::TableLine,
    is_selected: bool,
    layout: ColumnLayout,
) -> (Line<'static>, Vec<(usize, usize)>) {
    let mut cells = Vec::new();
    let rows = &line.segments;
    let row = line.segments.start;
    let end = editor.path().joint(rows.end);
    let is_current = rows.contains(&editor.cursor.segment);
    let mark = if is_current {
        ">"
    } else if is_selected {
        "┃"
    } else {
        " "
    };
    let mut spans = vec![
        Span::styled(mark, styles.key),
        gutter_mark(editor, styles, line),
        Span::styled(
            format!("{:>1$}", SegmentNumbers(row..rows.end).to_string(), layout.number_width),
            if is_selected { styles.key } else { styles.faint },
        ),
    ];
    if let (Some(element), None) = (line.row.element(), line.piece) {
        let width =
            editor.columns().map(|column| layout.format_cell(column, "").len()).iter().sum();
        for (column, span) in folded_element_spans(
            editor,
            styles,
            (element, line.row.label.as_deref()),
            is_current,
            width,
        ) {
            cells.extend(column.map(|column| (spans.len(), column)));
            spans.push(span);
        }
    }
    let segment = match editor.latest_nudge().filter(|_| is_current) {
        Some(Nudge::Segment(nudged)) => nudged,
        _ => &line.row.segments()[line.piece.unwrap_or(0)],
    };
    for (index, column) in editor.columns().into_iter().enumerate().filter(|_| line.piece.is_some())
    {
        cells.push((spans.len(), index));
        let (text, style) = match column.get(segment, &end) {
            Some(value) if value.abs() < 1e-6 => ("·".to_owned(), styles.faint),
            Some(value) => (layout.format_number(column.to_display_unit(value)), Style::new()),
            None if segment.drive_program.ends_block => {
                (tr!("Block"), styles.for_segment_kind(segment.kind))
            }
            None => (
                label("choice", segment.kind.name()).to_owned(),
                styles.for_segment_kind(segment.kind),
            ),
        };
        let style = if is_current && column == editor.column() { styles.cursor } else { style };
        spans.push(Span::styled(layout.format_cell(column, &text), style));
    }
    let [x, height, z] =
        end.position.to_array().map(|metres| format!("{:.1}", rounded(Length(metres).value(), 1)));
    let results = if editor.table.shows_positions {
        format_position([x, z, height, format!("{:.0}", rounded(end.attitude().heading, 0))])
    } else {
        let [speed, vertical, lateral] = speed_and_force_cells(editor, rows).unwrap_or_default();
        layout.format_results([speed, vertical, lateral, height])
    };
    spans.push(Span::styled(results, styles.faint));
    (Line::from(spans).style(if is_selected { styles.selected } else { Style::new() }), cells)
}

/// The mark before a line's number: `!` for an error, `?` for a warning, `◆` for a pin, `∩` for a
/// tunnel, `·` for a segment of an element, and `~` for a segment of the closure.
fn gutter_mark(editor: &Editor, styles: &Styles, line: &folds::TableLine) -> Span<'static> {
    let rows = &line.segments;
    let findings = editor
        .background
        .analysis
        .iter()
        .flat_map(|analysis| analysis.findings())
        .filter(|finding| !finding.is_open_circuit());
    let mut findings_on_line = findings.filter(|finding| {
        finding.places().any(|place| overlaps(place, editor.cursor.coaster, rows))
    });
    match findings_on_line.next() {
        Some(finding) => super::warnings::severity_mark(finding, styles),
        None if line.row.pin.is_some()
            && line.piece.is_none_or(|piece| piece + 1 == line.row.segments().len()) =>
        {
            Span::styled("◆", styles.key)
        }
        None if line.row.segments()
            [line.piece.map_or(0..line.segments.len(), |piece| piece..piece + 1)]
        .iter()
        .any(|segment| segment.is_in_tunnel) =>
        {
            Span::styled("∩", styles.accent)
        }
        None if line.row.element().is_some() && line.piece.is_some() => {
            Span::styled("·", styles.accent)
        }
        None if line.row.is_closure() => Span::styled("~", styles.accent),
        None => Span::raw(" "),
    }
}

/// The speed as the middle car leaves the segments `rows`, and the strongest vertical and lateral g
/// in any car on them. `None` if the train does not reach them.
fn speed_and_force_cells(editor: &Editor, rows: &Range<usize>) -> Option<[String; 3]> {
    let ride = editor.background.analysis.as_ref()?.ride(editor.cursor.coaster)?;
    let run = ride.run.as_ref().ok()?;
    let stretch = ride.stretch(rows.clone())?;
    let all_forces = || {
        Seat::ALL.into_iter().flat_map(|seat| {
            run.all_samples_in(seat, stretch.clone())
                .map(move |sample| run.track_forces(sample, seat))
        })
    };
    all_forces().next()?;
    let last_sample =
        || run.samples_in(Seat::Front, stretch.clone()).last().filter(|_| run.completes());
    let exit_sample = run.sample_at(Seat::Middle, stretch.end - 0.5).or_else(last_sample);
    let vertical =
        Extremes::from_values(all_forces().map(|forces| forces.vertical)).farthest_from(1.0);
    let lateral =
        Extremes::from_values(all_forces().map(|forces| forces.lateral)).farthest_from(0.0);
    let format_g = |value: f64| {
        format!("{:.*}", usize::from(value.abs() < 9.95), rounded(value.clamp(-99.0, 99.0), 1))
    };
    Some([
        exit_sample.map(|sample| format!("{:.0}", Speed(sample.speed).value())).unwrap_or_default(),
        format_g(vertical),
        format_g(lateral),
    ])
}

/// The spans of a folded element: its label or else its name, and as many of its values as fit whole, always
/// including the one under the cursor. Each value's span comes with its column index.
fn folded_element_spans(
    editor: &Editor,
    styles: &Styles,
    (element, row_label): (&Element, Option<&str>),
    is_current: bool,
    width: usize,
) -> Vec<(Option<usize>, Span<'static>)> {
    let nudged = is_current.then(|| editor.element_under_cursor()).flatten();
    let values = nudged.map_or_else(|| Blueprint::for_element(element).1, |(_, values)| values);
    let parameter_indices = table_value_indices(&values);
    let current =
        is_current.then(|| editor.cursor.column.min(parameter_indices.len().saturating_sub(1)));
    let cell = |(column, index): (usize, &usize)| {
        let (parameter, value) = &values.numbers[*index];
        let style = if Some(column) == current { styles.cursor } else { Style::new() };
        let is_fixed = values.controls.goals.fixed.iter().any(|name| name == parameter.name());
        let mark = if is_fixed { '■' } else { ' ' };
        (
            Some(column),
            Span::styled(format!(" {}{mark}", format_labelled_value(parameter, *value)), style),
        )
    };
    let mut cells: Vec<(Option<usize>, Span)> =
        parameter_indices.iter().enumerate().map(cell).collect();
    let span = values.channels().next().map(|(_, channel)| {
        Span::raw(format!(" {} ", format_value(channel.along, values.curve_span())))
    });
    cells.extend(span.map(|span| (None, span)));
    let total_width =
        |cells: &[(_, Span)]| cells.iter().map(|(_, cell)| cell.width()).sum::<usize>();
    let mark = match element.spec.controls.goals.targets.is_empty() {
        _ if element.is_frozen => "■",
        true => "▸",
        false => "◎",
    };
    let name = format!(" {mark}{}", row_label.unwrap_or(label("element", &element.spec.name)));
    // The first number is the main one. If it does not fit, its label is dropped before the
    // element's name is truncated.
    let main_column =
        parameter_indices.iter().position(|index| values.numbers[*index].0.unit != Unit::Side);
    let width_through_main = |cells: &[(_, Span)]| {
        main_column.map_or(0, |main_column| total_width(&cells[..=main_column]))
    };
    if let Some(main_column) = main_column
        && Span::raw(&name).width() + 1 + width_through_main(&cells) > width
    {
        let (parameter, value) = &values.numbers[parameter_indices[main_column]];
        cells[main_column].1.content =
            format!(" {} ", format_value_briefly(parameter, *value)).into();
    }
    let needed_width = match current.filter(|column| Some(*column) > main_column) {
        Some(column) => cells.get(column).map_or(0, |(_, cell)| cell.width()),
        None => width_through_main(&cells),
    };
    let name =
        fit_to_width(&name, (Span::raw(&name).width() + 1).min(width.saturating_sub(needed_width)));
    let values_width = width - Span::raw(&name).width();
    while cells.len() > 1
        && cells[0].0 < current
        && total_width(
            &cells[..=cells.iter().position(|(column, _)| *column == current).unwrap_or(0)],
        ) > values_width
    {
        cells.remove(0);
    }
    let mut remaining_width = values_width;
    cells.retain(|(_, cell)| {
        remaining_width.checked_sub(cell.width()).map(|rest| remaining_width = rest).is_some()
    });
    let padding = (None, Span::raw(" ".repeat(values_width - total_width(&cells))));
    let name = (None, Span::styled(name, if is_current { styles.key } else { styles.accent }));
    [name].into_iter().chain(cells).chain([padding]).collect()
}
