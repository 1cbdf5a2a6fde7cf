//! The segment table.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};
use std::ops::Range;

use super::{Ink, frame};
use crate::check::FindingKind;
use crate::design::Blueprint;
use crate::editor::Focus;
use crate::editor::parameters::{in_the_table, shown, under_the_cursor};
use crate::editor::{Column, Editor, Nudge, folds};
use crate::park::Element;
use crate::ride::{Extremes, Seat};
use crate::track::{Field, rounded};
use crate::words::{Speed, tr};

/// Rows kept in sight beyond the cursor.
const SCROLL_MARGIN: usize = 2;
/// The widths of the table, border included: with only the speed and vertical g, and with all.
const NARROW: u16 = 49;
const WIDE: u16 = 70;

pub(super) fn width(screen: u16) -> u16 {
    if screen >= 135 { WIDE } else { NARROW }
}

/// How the columns are laid out.
#[derive(Clone, Copy)]
struct Widths {
    row: usize,
    is_wide: bool,
}

impl Widths {
    fn cell(self, column: Column, text: &str) -> String {
        match (column, self.is_wide) {
            (Column::Type, true) => format!(" {text:<8}"),
            (Column::Type, false) => format!(" {:<6.6}", text.replace("Platform", "Plat.")),
            (_, true) => format!("{text:>7}"),
            (_, false) => format!("{text:>6}"),
        }
    }

    fn number(self, value: f64) -> String {
        let decimals = usize::from(self.is_wide || value > -99.95 && value < 999.95);
        format!("{:.decimals$}", rounded(value, decimals as i32))
    }

    /// The columns that are worked out: speed, vertical g, lateral g and height.
    fn results(self, cells: [String; 4]) -> String {
        let [speed, vertical, lateral, height] = cells;
        if self.is_wide {
            format!("{speed:>5}{vertical:>6}{lateral:>6}{height:>7}")
        } else {
            format!("{speed:>5}{vertical:>5}")
        }
    }
}

fn heading(column: Column) -> String {
    match column {
        Column::Local(Field::Elevation) => tr!("Elev"),
        Column::Local(Field::Rotation) => tr!("Rot"),
        Column::Local(Field::Inclination) => tr!("Incl"),
        Column::Local(Field::Length) => tr!("Len"),
        Column::Pitch => tr!("Pitch"),
        Column::Heading => tr!("Head"),
        Column::Bank => tr!("Bank"),
        Column::Type | Column::Speed | Column::Acceleration => tr!("Type"),
    }
}

pub(super) fn draw(editor: &mut Editor, ink: &Ink, area: Rect, buffer: &mut Buffer) {
    let count = editor.coaster().segment_count();
    let title =
        if editor.table.global_angles { tr!(" Segments, global ") } else { tr!(" Segments ") };
    let place =
        Line::from(format!(" {}/{count} ", count.min(editor.cursor.row + 1))).right_aligned();
    let block = frame(title, editor.focus() == Focus::Table, ink).title(place);
    let inner = block.inner(area);
    block.render(area, buffer);

    editor.table.page = usize::from(inner.height).saturating_sub(1).max(1);
    let total = editor.lines().count();
    let (row, margin) = (
        editor.lines().take_while(|line| line.segments.end <= editor.cursor.row).count(),
        SCROLL_MARGIN.min((editor.table.page - 1) / 2),
    );
    editor.table.scroll = (editor.table.scroll.min(row.saturating_sub(margin)))
        .max((row + margin + 1).saturating_sub(editor.table.page))
        .min(total.saturating_sub(editor.table.page));

    let widths = Widths { row: count.to_string().len().max(3), is_wide: area.width >= WIDE };
    let mut header = vec![Span::raw(format!("  {:>1$}", "#", widths.row))];
    header.extend(editor.columns().map(|column| {
        Span::styled(
            widths.cell(column, &heading(column)),
            if column == editor.column() { ink.key } else { ink.title },
        )
    }));
    let vertical = if widths.is_wide { tr!("Vert") } else { "g".into() };
    header.push(Span::styled(
        widths.results([Speed::unit().into(), vertical, tr!("Lat"), tr!("Height")]),
        ink.faint,
    ));
    let (in_sight, selection) =
        (editor.lines().skip(editor.table.scroll).take(editor.table.page), editor.selection());
    let rows = in_sight
        .map(|own| line(editor, ink, &own, selection.contains(&own.segments.start), widths));
    let mut lines: Vec<Line> = [Line::from(header)].into_iter().chain(rows).collect();
    if count == 0 {
        lines.push(Line::from(tr!(
            " No segments yet: {key} adds one.",
            key = editor.keymap.hint("add")
        )));
    }
    Paragraph::new(lines).render(inner, buffer);
}

fn line(
    editor: &Editor,
    ink: &Ink,
    line: &folds::Line,
    is_selected: bool,
    widths: Widths,
) -> Line<'static> {
    let (rows, row) = (&line.segments, line.segments.start);
    let (end, is_current) = (editor.path().joint(rows.end), rows.contains(&editor.cursor.row));
    let mark = if is_current {
        ">"
    } else if is_selected {
        "┃"
    } else {
        " "
    };
    let mut spans = vec![
        Span::styled(mark, ink.key),
        flag(editor, ink, line),
        Span::styled(
            format!("{:>1$}", row + 1, widths.row),
            if is_selected { ink.key } else { ink.faint },
        ),
    ];
    if let (Some(element), None) = (line.row.element(), line.piece) {
        let width = editor.columns().map(|column| widths.cell(column, "").len()).iter().sum();
        spans.extend(summary(editor, ink, element, is_current, width));
    }
    let segment = match editor.nudged().filter(|_| is_current) {
        Some(Nudge::Segment(nudged)) => nudged,
        _ => &line.row.pieces()[line.piece.unwrap_or(0)].segment,
    };
    for column in editor.columns().into_iter().filter(|_| line.piece.is_some()) {
        let (text, style) = match column.get(segment, &end) {
            Some(value) if value.abs() < 1e-6 => ("·".to_owned(), ink.faint),
            Some(value) => (widths.number(column.shown(value)), Style::new()),
            None => (segment.kind.name().to_owned(), ink.kind(segment.kind)),
        };
        let style = if is_current && column == editor.column() { ink.cursor } else { style };
        spans.push(Span::styled(widths.cell(column, &text), style));
    }
    let [speed, vertical, lateral] = ride_figures(editor, rows).unwrap_or_default();
    spans.push(Span::styled(
        widths.results([
            speed,
            vertical,
            lateral,
            format!("{:.1}", Column::LENGTH.shown(end.position.y)),
        ]),
        ink.faint,
    ));
    Line::from(spans).style(if is_selected { ink.selected } else { Style::new() })
}

/// `!` for an error, `?` for a warning, `·` for a part of an element, and `~` for one of the closure.
fn flag(editor: &Editor, ink: &Ink, line: &folds::Line) -> Span<'static> {
    let rows = &line.segments;
    let findings = editor
        .background
        .analysis
        .iter()
        .flat_map(|analysis| analysis.findings())
        .filter(|finding| finding.kind() != FindingKind::Open);
    let mut here = findings.filter(|finding| {
        finding.places().any(|place| {
            place.coaster == editor.cursor.coaster
                && place.segments.start < rows.end
                && rows.start < place.segments.end
        })
    });
    match here.next() {
        Some(finding) => super::warnings::mark(finding, ink),
        None if line.row.element().is_some() && line.piece.is_some() => {
            Span::styled("·", ink.accent)
        }
        None if line.row.is_closure() => Span::styled("~", ink.accent),
        None => Span::raw(" "),
    }
}

/// The speed as the middle car leaves a line, and the strongest g in any car on it. There is no
/// figure for what the train does not reach.
fn ride_figures(editor: &Editor, rows: &Range<usize>) -> Option<[String; 3]> {
    let ride = editor.background.analysis.as_ref()?.ride(editor.cursor.coaster)?;
    let (run, stretch) = (ride.run.as_ref().ok()?, ride.stretch(rows.clone())?);
    let felt = || {
        Seat::ALL.into_iter().flat_map(|seat| {
            run.all_passing(seat, stretch.clone()).map(move |sample| sample.forces[seat as usize])
        })
    };
    felt().next()?;
    let at_the_end =
        || run.passing(Seat::Front, stretch.clone()).last().filter(|_| run.completes());
    let leaving = run.at(Seat::Middle, stretch.end - 0.5).or_else(at_the_end);
    let vertical = Extremes::of(felt().map(|forces| forces.vertical)).farthest_from(1.0);
    let lateral = Extremes::of(felt().map(|forces| forces.lateral)).farthest_from(0.0);
    let g = |value: f64| {
        format!("{:.*}", usize::from(value.abs() < 9.95), rounded(value.clamp(-99.0, 99.0), 1))
    };
    Some([
        leaving.map(|sample| format!("{:.0}", Speed(sample.speed).value())).unwrap_or_default(),
        g(vertical),
        g(lateral),
    ])
}

/// An element's name, and as many of its values as fit whole, with the cursor's among them.
fn summary(
    editor: &Editor,
    ink: &Ink,
    element: &Element,
    is_current: bool,
    width: usize,
) -> Vec<Span<'static>> {
    let nudged = is_current.then(|| editor.element_under_the_cursor()).flatten();
    let values = nudged.map_or_else(|| Blueprint::of(element).1, |(_, values)| values);
    let current = under_the_cursor(&values, editor.cursor.column).filter(|_| is_current);
    let cell = |index: usize| {
        let (parameter, value) = &values.0[index];
        let label = if parameter.may_be_open && parameter.choices().is_empty() {
            format!("{} ", parameter.name())
        } else {
            String::new()
        };
        let style = if Some(index) == current { ink.cursor } else { ink.accent };
        (index, Span::styled(format!(" {label}{}", shown(parameter, *value)), style))
    };
    let name = format!(
        " {} {:.2$}",
        if element.is_frozen { "■" } else { "▸" },
        element.recipe.name,
        width / 2 + 2
    );
    let mut spans = vec![Span::styled(name, if is_current { ink.key } else { ink.accent })];
    let mut cells: Vec<(usize, Span)> = in_the_table(&values).into_iter().map(cell).collect();
    let (room, used) = (width.saturating_sub(spans[0].width()), |cells: &[(usize, Span)]| {
        cells.iter().map(|(_, cell)| cell.width() + 1).sum::<usize>()
    });
    while used(&cells) > room {
        let is_needed = cells.len() > 1 && cells.last().map(|(index, _)| *index) == current;
        cells.remove(if is_needed { 0 } else { cells.len() - 1 });
    }
    let padding = Span::raw(" ".repeat(room - used(&cells)));
    spans.extend(cells.into_iter().flat_map(|(_, cell)| [Span::raw(" "), cell]).chain([padding]));
    spans
}
