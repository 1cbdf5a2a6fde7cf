//! Drawing the editor as text: the layout here, and one module for each panel.

mod footer;
mod forms;
mod gauges;
mod graphs;
mod hints;
mod ink;
mod keys;
mod menu;
mod model;
mod picker;
mod picture;
mod regions;
mod start;
mod status;
mod strip;
mod table;
mod tool_panel;
mod warnings;

pub use ink::Ink;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Paragraph, Widget, Wrap};
pub use regions::Regions;

use crate::editor::Editor;
use crate::editor::dialog::Dialog;
use crate::editor::{Enlarged, Focus, Strip, Target};
use crate::studio::Chart;
use crate::words::{Measure, is_unprintable, tr};

const SMALLEST: (u16, u16) = (48, 12);
const NARROWEST_GRAPH: u16 = 30;
/// Where a picture beside the table would be narrower than this, it goes below, if both then have
/// so many rows.
const NARROWEST_PICTURE: u16 = 16;
const LOWEST_PICTURE: u16 = 11;

/// Over a list of fewer rows, what pops up covers the strip too.
const TALLEST_POPUP: u16 = 15;

/// What the session must add to the text.
#[derive(Default)]
pub struct Drawn {
    /// The cells that are left blank for the picture.
    pub picture: Option<Rect>,
    /// Likewise for graphs in pixels.
    pub chart: Option<(Rect, Chart)>,
    pub caret: Option<Position>,
    pub regions: Regions,
}

/// Where the panels go. The list is the table, or whatever takes its place.
#[derive(Default)]
struct Areas {
    list: Option<Rect>,
    picture: Option<Rect>,
    strip: Option<Rect>,
}

impl Areas {
    fn of(editor: &Editor, body: Rect, table_width: u16) -> Self {
        match (editor.view.enlarged, editor.focus()) {
            (Some(Enlarged::Focused), Focus::Strip) => {
                return Self { strip: Some(body), ..Self::default() };
            }
            (Some(Enlarged::Focused), Focus::Keys) if editor.frame_at_key().is_some() => {
                let [list, strip] = body.layout(&Layout::horizontal([
                    Constraint::Length(table_width),
                    Constraint::Fill(1),
                ]));
                return Self {
                    list: Some(list),
                    picture: None,
                    strip: Some(strip).filter(|strip| strip.width > NARROWEST_GRAPH),
                };
            }
            (Some(Enlarged::Focused), _) => {
                return Self { list: Some(body), ..Self::default() };
            }
            (Some(Enlarged::Picture), _) => return Self { picture: Some(body), ..Self::default() },
            (None, _) => {}
        }
        let strip_height = match editor.strip_tab() {
            Strip::Warnings if editor.focus() == Focus::Ride => 0,
            _ if matches!(editor.focus(), Focus::Camera | Focus::Model) => 0,
            _ if editor.focus() == Focus::Start => 5,
            Strip::Warnings => (body.height / 6).clamp(4, 9),
            Strip::Graphs if editor.focus() == Focus::Keys => (body.height * 9 / 20).max(5),
            Strip::Graphs => (body.height * 2 / 5).max(5),
        };
        let [upper, strip] =
            body.layout(&Layout::vertical([Constraint::Fill(1), Constraint::Length(strip_height)]));
        if upper.width < table_width + NARROWEST_PICTURE {
            if upper.height < 2 * LOWEST_PICTURE {
                return Self { list: Some(upper), picture: None, strip: Some(strip) };
            }
            let [list, picture] = upper.layout(&Layout::vertical([Constraint::Fill(1); 2]));
            return Self { list: Some(list), picture: Some(picture), strip: Some(strip) };
        }
        let [list, picture] = upper
            .layout(&Layout::horizontal([Constraint::Length(table_width), Constraint::Fill(1)]));
        Self { list: Some(list), picture: Some(picture), strip: Some(strip) }
    }
}

/// Whatever a panel writes is made printable here, on its way out.
pub fn draw(editor: &mut Editor, ink: &Ink, buffer: &mut Buffer) -> Drawn {
    let drawn = draw_panels(editor, ink, buffer);
    for cell in buffer.content.iter_mut().filter(|cell| cell.symbol().contains(is_unprintable)) {
        cell.set_char(char::REPLACEMENT_CHARACTER);
    }
    drawn
}

fn draw_panels(editor: &mut Editor, ink: &Ink, buffer: &mut Buffer) -> Drawn {
    let (screen, ink) = (buffer.area, &ink.accented(&editor.theme().accent));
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
    if editor.focus() != Focus::Start {
        status::draw(editor, ink, top, buffer);
    }
    let table_width = table::width(editor, body.width);
    let list_width = match editor.focus() {
        _ if editor.input.dialog.as_ref().is_some_and(Dialog::has_a_list) => table_width,
        Focus::Ride => gauges::WIDTH,
        Focus::Start => start::WIDTH,
        Focus::Terrain | Focus::Scenery | Focus::Camera => forms::WIDTH,
        Focus::ToolPanel => tool_panel::width(editor),
        Focus::Keys => keys::width(editor),
        Focus::Model => model::width(body.width),
        Focus::Table | Focus::Strip => table_width,
    };
    let (areas, mut drawn) = (Areas::of(editor, body, list_width), Drawn::default());
    let regions = &mut drawn.regions;
    if let Some(area) = areas.list {
        match editor.focus() {
            Focus::ToolPanel => tool_panel::draw(editor, ink, area, buffer, regions),
            Focus::Terrain | Focus::Scenery | Focus::Camera => {
                forms::draw(editor, ink, area, buffer, regions)
            }
            Focus::Keys => keys::draw(editor, ink, area, buffer, regions),
            Focus::Model => model::draw(editor, ink, area, buffer),
            Focus::Ride => gauges::draw(editor, ink, area, buffer),
            Focus::Start => start::draw(editor, ink, area, buffer, regions),
            Focus::Table | Focus::Strip => table::draw(editor, ink, area, buffer, regions),
        }
    }
    if let (Some(list), None, None) = (areas.list, areas.picture, editor.view.enlarged) {
        let words = tr!(" {enlarge} shows the picture ", enlarge = editor.keymap.hint("enlarge"));
        buffer.set_stringn(
            list.x + 1,
            list.bottom() - 1,
            words,
            usize::from(list.width).saturating_sub(2),
            ink.faint,
        );
    }
    match areas.strip.filter(|area| !area.is_empty()) {
        Some(area) if editor.focus() == Focus::Start => {
            start::draw_figures(editor, ink, area, buffer)
        }
        Some(area) => drawn.chart = strip::draw(editor, ink, area, buffer, regions),
        None => {}
    }
    let picture = areas.picture.and_then(|area| picture::draw(editor, ink, area, buffer));
    picture.inspect(|area| regions.add(*area, Target::Picture));
    // What pops up stays over the list: text over a picture would leave holes in it.
    let beside = Rect { width: list_width.min(body.width), ..body };
    let has_room = |list: &Rect| list.height >= TALLEST_POPUP || drawn.chart.is_some();
    let popups = areas.list.filter(has_room).unwrap_or(beside);
    let listed = match &mut editor.input.dialog {
        Some(Dialog::Prompt(prompt)) => {
            let preview = editor.input.preview.as_ref().map(|preview| &preview.offers);
            let room = if prompt.is_help() { body } else { popups };
            picker::draw(prompt, preview, ink, room, buffer, regions)
        }
        _ => Rect::ZERO,
    };
    let (caret, said) = footer::draw(editor, ink, bottom, popups, buffer, regions);
    let is_clear = |area: &Rect| !area.intersects(listed) && !area.intersects(said);
    let chart = drawn.chart.filter(|(area, _)| is_clear(area));
    Drawn { picture: picture.filter(is_clear), chart, caret, regions: drawn.regions }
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
    /// It keeps a number and its unit on one line.
    const NO_BREAK: &str = "\u{202f}";
    // A line break in a name must not start a line that looks like one of ours.
    let text = crate::words::printable(text);
    let mut glued = String::new();
    for word in text.split(' ') {
        let is_unit = Measure::named(word.trim_end_matches(['.', ',', ';']))
            .is_some_and(|unit| word.starts_with(unit.symbol()) && unit.symbol() != "in");
        let is_after_a_number = glued.ends_with(|last: char| last.is_ascii_digit());
        glued.extend([if is_unit && is_after_a_number { NO_BREAK } else { " " }, word]);
    }
    let lines = textwrap::wrap(&glued[1..], usize::from(width.max(1)));
    lines.into_iter().map(|line| line.replace(NO_BREAK, " ")).collect()
}

/// As a paragraph with a margin.
fn prose(text: &str, style: Style, width: u16) -> impl Iterator<Item = Line<'static>> + use<> {
    let lines = wrapped(text, width.saturating_sub(2)).into_iter();
    lines.map(move |line| Line::styled(format!(" {line}"), style))
}

/// Padded or cut to so many columns.
fn fitted(text: &str, width: usize) -> String {
    let columns = |text: &str| Span::raw(text).width();
    let mut kept = text.to_owned();
    if columns(text) > width {
        while columns(&kept) >= width && kept.pop().is_some() {}
        kept.extend((width > 0).then_some('…'));
    }
    let padding = " ".repeat(width.saturating_sub(columns(&kept)));
    kept + &padding
}
