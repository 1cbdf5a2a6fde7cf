//! The segment table.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};
use std::ops::Range;

use super::{Ink, frame};
use crate::check::FindingKind;
use crate::design::{Blueprint, Values};
use crate::editor::Focus;
use crate::editor::{Column, Editor};
use crate::park::{Element, Role};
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
    let count = editor.coaster().pieces.len();
    let title =
        if editor.table.global_angles { tr!(" Segments, global ") } else { tr!(" Segments ") };
    let place =
        Line::from(format!(" {}/{count} ", count.min(editor.cursor.row + 1))).right_aligned();
    let block = frame(title, editor.focus() == Focus::Table, ink).title(place);
    let inner = block.inner(area);
    block.render(area, buffer);

    editor.table.page = usize::from(inner.height).saturating_sub(1).max(1);
    let all = editor.lines();
    let (row, margin) = (
        all.partition_point(|line| line.end <= editor.cursor.row),
        SCROLL_MARGIN.min((editor.table.page - 1) / 2),
    );
    editor.table.scroll = (editor.table.scroll.min(row.saturating_sub(margin)))
        .max((row + margin + 1).saturating_sub(editor.table.page))
        .min(all.len().saturating_sub(editor.table.page));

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
    let rows = all[editor.table.scroll..]
        .iter()
        .take(editor.table.page)
        .map(|rows| line(editor, ink, rows, widths));
    let mut lines: Vec<Line> = [Line::from(header)].into_iter().chain(rows).collect();
    if count == 0 {
        lines.push(Line::from(tr!(
            " No segments yet: {key} adds one.",
            key = editor.keymap.hint("add")
        )));
    }
    Paragraph::new(lines).render(inner, buffer);
}

fn line(editor: &Editor, ink: &Ink, rows: &Range<usize>, widths: Widths) -> Line<'static> {
    let row = rows.start;
    let (segment, end) = (&editor.coaster().pieces[row].segment, editor.path().joint(rows.end));
    let (is_current, is_selected) =
        (rows.contains(&editor.cursor.row), editor.selection().contains(&row));
    let mark = if is_current {
        ">"
    } else if is_selected {
        "┃"
    } else {
        " "
    };
    let mut spans = vec![
        Span::styled(mark, ink.key),
        flag(editor, ink, rows),
        Span::styled(
            format!("{:>1$}", row + 1, widths.row),
            if is_selected { ink.key } else { ink.faint },
        ),
    ];
    let element = editor.coaster().element_at(row).map(|(element, _)| element);
    if let Some(element) = element.filter(|_| editor.is_folded(row)) {
        let width =
            editor.columns().map(|column| widths.cell(column, "").len()).iter().sum::<usize>();
        let text = format!(" ▸ {}", summary(element, width - 3));
        spans.push(Span::styled(
            format!("{text:<width$.width$}"),
            if is_current { ink.cursor } else { ink.accent },
        ));
    }
    for column in editor.columns().into_iter().filter(|_| !editor.is_folded(row)) {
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
fn flag(editor: &Editor, ink: &Ink, rows: &Range<usize>) -> Span<'static> {
    let findings = editor
        .background
        .analysis
        .iter()
        .flat_map(|analysis| analysis.findings())
        .filter(|finding| finding.kind != FindingKind::Open);
    let mut here = findings.filter(|finding| {
        finding.places().any(|place| {
            place.coaster == editor.cursor.coaster
                && place.segments.start < rows.end
                && rows.start < place.segments.end
        })
    });
    match here.next() {
        Some(finding) => super::warnings::mark(finding, ink),
        None if editor.coaster().element_at(rows.start).is_some()
            && !editor.is_folded(rows.start) =>
        {
            Span::styled("·", ink.accent)
        }
        None if editor.coaster().pieces[rows.start].role == Role::Closure => {
            Span::styled("~", ink.accent)
        }
        None => Span::raw(" "),
    }
}

/// The speed as the middle car leaves a segment, and the strongest g in any car on it.
fn ride_figures(editor: &Editor, rows: &Range<usize>) -> Option<[String; 3]> {
    let ride = editor.background.analysis.as_ref()?.ride(editor.cursor.coaster)?;
    let (run, stretch) = (ride.run.as_ref().ok()?, ride.stretch(rows.clone())?);
    let felt = || {
        Seat::ALL.into_iter().flat_map(|seat| {
            run.passing(seat, stretch.clone())
                .iter()
                .map(move |sample| sample.forces[seat as usize])
        })
    };
    let leaving = run
        .at(Seat::Middle, stretch.end - 0.5)
        .or(run.passing(Seat::Front, stretch.clone()).last())?;
    let vertical = Extremes::of(felt().map(|forces| forces.vertical)).farthest_from(1.0);
    let lateral = Extremes::of(felt().map(|forces| forces.lateral)).farthest_from(0.0);
    let g = |value: f64| {
        format!("{:.*}", usize::from(value.abs() < 9.95), rounded(value.clamp(-99.0, 99.0), 1))
    };
    Some([format!("{:.0}", Speed(leaving.speed).value()), g(vertical), g(lateral)])
}

/// An element's name, and as many of its values that are not zero as fit whole.
fn summary(element: &Element, width: usize) -> String {
    let values = Values::from_recipe(Blueprint::of(element).parameters, &element.recipe);
    let set = values
        .0
        .iter()
        .filter(|(_, value)| *value != 0.0)
        .map(|(parameter, value)| super::tool_panel::shown(parameter, *value));
    let mut text = element.recipe.name.clone();
    for value in set {
        if text.chars().count() + 2 + value.chars().count() > width {
            break;
        }
        text = format!("{text}  {value}");
    }
    text
}
