//! Drawing the editor as text, with one module for each panel.

mod bottom;
mod context_line;
mod footer;
mod forms;
mod gauges;
mod graphs;
mod hints;
mod keyframes;
mod layout;
mod menu;
mod modeller;
mod picker;
mod picture;
mod regions;
mod start;
mod status;
mod styles;
mod table;
mod text;
mod tool_panel;
mod warnings;

pub use regions::HitRegions;
pub use styles::Styles;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use ratatui::widgets::{Paragraph, Widget, Wrap};

use crate::chart::Chart;
use crate::editor::input::MouseTarget;
use crate::editor::prompt::Dialog;
use crate::editor::{Editor, Focus};
use crate::i18n::tr;
use crate::text::is_unprintable;
use layout::PanelAreas;

/// The smallest screen that the editor draws on, in columns and rows.
const MIN_SIZE: (u16, u16) = (48, 12);

/// Where the list has fewer rows than this, pop-ups may cover the bottom panel too.
const MIN_POPUP_AREA_HEIGHT: u16 = 15;

/// What drawing the text leaves to the session: the pictures, the caret and the mouse's regions.
#[derive(Default)]
pub struct DrawOutput {
    /// The cells that are left blank for the picture.
    pub picture: Option<Rect>,
    /// The cells that are left blank for graphs drawn in pixels, and the chart to draw there.
    pub chart: Option<(Rect, Chart)>,
    pub caret: Option<Position>,
    pub regions: HitRegions,
}

/// Draws all the panels into `buffer`, and replaces any unprintable character that they wrote.
pub fn draw(editor: &mut Editor, styles: &Styles, buffer: &mut Buffer) -> DrawOutput {
    let output = draw_panels(editor, styles, buffer);
    for cell in buffer.content.iter_mut().filter(|cell| cell.symbol().contains(is_unprintable)) {
        cell.set_char(char::REPLACEMENT_CHARACTER);
    }
    output
}

fn draw_panels(editor: &mut Editor, styles: &Styles, buffer: &mut Buffer) -> DrawOutput {
    let screen = buffer.area;
    let styles = &styles.with_accent(&editor.theme().accent);
    if screen.width < MIN_SIZE.0 || screen.height < MIN_SIZE.1 {
        let (columns, rows) = MIN_SIZE;
        let text = tr!("The window is too small: it needs {columns}x{rows}.", columns, rows);
        Paragraph::new(text).wrap(Wrap { trim: true }).render(screen, buffer);
        return DrawOutput::default();
    }
    let [status_area, body, footer_area] = screen.layout(&Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(2),
    ]));
    if editor.focus() != Focus::Start {
        status::draw(editor, styles, status_area, buffer);
    }
    let table_width = table::width(editor, body.width);
    let list_width = match editor.focus() {
        _ if editor.input.dialog.as_ref().is_some_and(Dialog::has_list) => table_width,
        Focus::Ride => gauges::WIDTH,
        Focus::Start => start::WIDTH,
        Focus::Terrain | Focus::Scenery | Focus::Site | Focus::Camera => forms::WIDTH,
        Focus::ToolPanel => tool_panel::width(editor),
        Focus::Keyframes => keyframes::width(editor),
        Focus::Model => modeller::width(body.width),
        Focus::Table | Focus::BottomPanel => table_width,
    };
    let areas = PanelAreas::new(editor, body, list_width);
    let mut output = DrawOutput::default();
    let regions = &mut output.regions;
    if let Some(area) = areas.list {
        match editor.focus() {
            Focus::ToolPanel => tool_panel::draw(editor, styles, area, buffer, regions),
            Focus::Terrain | Focus::Scenery | Focus::Site | Focus::Camera => {
                forms::draw(editor, styles, area, buffer, regions)
            }
            Focus::Keyframes => keyframes::draw(editor, styles, area, buffer, regions),
            Focus::Model => modeller::draw(editor, styles, area, buffer),
            Focus::Ride => gauges::draw(editor, styles, area, buffer),
            Focus::Start => start::draw(editor, styles, area, buffer, regions),
            Focus::Table | Focus::BottomPanel => table::draw(editor, styles, area, buffer, regions),
        }
    }
    if let (Some(list), None, None) = (areas.list, areas.picture, editor.view.maximised) {
        let enlarge_hint =
            tr!(" {enlarge} shows the picture ", enlarge = editor.keymap.hint("enlarge"));
        buffer.set_stringn(
            list.x + 1,
            list.bottom() - 1,
            enlarge_hint,
            usize::from(list.width).saturating_sub(2),
            styles.faint,
        );
    }
    match areas.bottom_panel.filter(|area| !area.is_empty()) {
        Some(area) if editor.focus() == Focus::Start => {
            start::draw_statistics(editor, styles, area, buffer)
        }
        Some(area) => output.chart = bottom::draw(editor, styles, area, buffer, regions),
        None => {}
    }
    let picture = areas.picture.and_then(|area| picture::draw(editor, styles, area, buffer));
    picture.inspect(|area| regions.add(*area, MouseTarget::Picture));
    // Pop-ups stay over the list: text over a picture would leave holes in it.
    let left_column = Rect { width: list_width.min(body.width), ..body };
    let is_tall_enough =
        |list: &Rect| list.height >= MIN_POPUP_AREA_HEIGHT || output.chart.is_some();
    let popups = areas.list.filter(is_tall_enough).unwrap_or(left_column);
    let picker_area = match &mut editor.input.dialog {
        Some(Dialog::Prompt(prompt)) => {
            let preview = editor.input.preview.as_ref().map(|preview| &preview.search_result);
            let picker_bounds = if prompt.is_help() { body } else { popups };
            picker::draw(prompt, preview, styles, picker_bounds, buffer, regions)
        }
        _ => Rect::ZERO,
    };
    let (caret, message_area) = footer::draw(editor, styles, footer_area, popups, buffer, regions);
    let is_uncovered =
        |area: &Rect| !area.intersects(picker_area) && !area.intersects(message_area);
    let chart = output.chart.filter(|(area, _)| is_uncovered(area));
    DrawOutput { picture: picture.filter(is_uncovered), chart, caret, regions: output.regions }
}
