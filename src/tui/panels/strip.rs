//! The panel along the bottom, with its two tabs.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::{Ink, frame, graphs, warnings};
use crate::editor::Editor;
use crate::editor::{Focus, Strip};
use crate::words::tr;

pub(super) fn draw(editor: &mut Editor, ink: &Ink, area: Rect, buffer: &mut Buffer) {
    let count = editor.shown().map_or(0, |analysis| analysis.findings().len());
    let graphs = if editor.strip.graphs_by_time { tr!("Graphs by time") } else { tr!("Graphs") };
    let tabs = [(Strip::Warnings, tr!("Warnings {count}", count)), (Strip::Graphs, graphs)];
    let title: Line = tabs
        .into_iter()
        .map(|(strip, name)| {
            if strip == editor.strip.tab {
                Span::raw(format!(" [{name}] "))
            } else {
                Span::styled(format!(" {name} "), ink.faint.not_bold())
            }
        })
        .collect();
    let [switch, next, fixes] =
        ["switch-panel", "next-finding", "fixes"].map(|command| editor.keymap.hint(command));
    let keys = Line::styled(
        tr!(" {switch} switches, {next} goes to a finding, {fixes} fixes it ", switch, next, fixes),
        ink.faint.not_bold(),
    )
    .right_aligned();
    let block = frame(title, editor.focus() == Focus::Strip, ink).title(if area.width >= 78 {
        keys
    } else {
        Line::default()
    });
    let inner = block.inner(area);
    block.render(area, buffer);
    match editor.strip.tab {
        Strip::Warnings => warnings::draw(editor, ink, inner, buffer),
        Strip::Graphs => graphs::draw(editor, ink, inner, buffer),
    }
}
