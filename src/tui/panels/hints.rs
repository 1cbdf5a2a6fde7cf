//! The line of key hints for the focused panel.

use ratatui::text::{Line, Span};

use super::styles::Styles;
use crate::editor::tools::Tool;
use crate::editor::{BottomTab, Editor, Focus};
use crate::i18n::tr;

/// The hints for the focused panel, as pairs of keys and a label, the most important first.
pub(super) fn hints(editor: &Editor) -> Vec<(String, String)> {
    let tool = editor.mode.tool_panel().map(|tool_panel| &tool_panel.tool);
    let hints: Vec<(&[&str], String)> = match editor.focus() {
        Focus::Table if editor.is_plan_shown() => vec![
            (&["drag-left", "drag-down", "drag-up", "drag-right"], tr!("drag")),
            (&["toggle-pin"], tr!("pin")),
            (&["draw-site"], tr!("plot")),
            (&["fit"], tr!("fit")),
            (&["element"], tr!("element")),
            (&["menu"], tr!("menu")),
            (&["ruler"], tr!("ruler")),
            (&["drag-lower", "drag-higher"], tr!("lower, raise")),
            (&["fixed"], tr!("fix a value")),
            (&["increase", "decrease"], tr!("nudge")),
            (&["undo"], tr!("undo")),
            (&["approach", "retreat"], tr!("zoom")),
            (&["save"], tr!("save")),
            (&["help"], tr!("help")),
        ],
        Focus::Site if let Some((kind, _)) = editor.site_tools.next_feature => vec![
            (&["add-corner"], tr!("corner")),
            (&["lay"], tr!("lay the {feature}", feature = kind.name())),
            (&["delete-corner"], tr!("take back a corner")),
            (&["undo"], tr!("undo")),
            (&["back"], tr!("back")),
        ],
        Focus::Site => vec![
            (&["add-corner"], tr!("corner")),
            (&["plot"], tr!("make the plot")),
            (&["keep-out"], tr!("make a keep-out")),
            (&["path"], tr!("make a path")),
            (&["lay"], tr!("make something else")),
            (&["ruler"], tr!("ruler")),
            (&["next-field"], tr!("next number")),
            (&["undo"], tr!("undo")),
            (&["back"], tr!("back")),
        ],
        Focus::Table => vec![
            (&["increase", "decrease"], tr!("nudge")),
            (&["type-value"], tr!("type")),
            (&["add"], tr!("add")),
            (&["element"], tr!("element")),
            if editor.path().is_closed() || editor.coaster().settings.is_shuttle() {
                (&["replace-element"], tr!("swap"))
            } else {
                (&["autocomplete"], tr!("close track"))
            },
            (&["menu"], tr!("menu")),
            (&["save"], tr!("save")),
            (&["quit"], tr!("quit")),
            (&["generate"], tr!("generate")),
            (&["ride"], tr!("ride")),
            (&["cut"], tr!("delete")),
            (&["undo"], tr!("undo")),
            (&["decrease-more", "increase-more"], tr!("big nudge")),
            (&["orbit-left", "orbit-down", "orbit-up", "orbit-right"], tr!("orbit")),
            (&["approach", "retreat"], tr!("zoom")),
            (&["follow"], tr!("follow")),
            (&["view"], tr!("view")),
            (&["command"], tr!("command")),
            (&["help"], tr!("help")),
        ],
        Focus::Keyframes => vec![
            (&["down", "up"], tr!("choose")),
            (&["increase", "decrease"], tr!("nudge")),
            (&["type-value"], tr!("type")),
            (&["add-key"], tr!("add")),
            (&["delete-key"], tr!("delete")),
            (&["goals"], tr!("goals")),
            (&["free"], tr!("free")),
            (&["left", "right"], tr!("column")),
            (
                &["next-easing"],
                if editor.keyframe_table().is_some_and(|table| table.handle().is_point()) {
                    tr!("spline")
                } else {
                    tr!("easing")
                },
            ),
            (&["enlarge"], tr!("enlarge")),
            (&["earlier-key", "later-key"], tr!("sooner, later")),
            (&["undo"], tr!("undo")),
            (&["back"], tr!("back")),
        ],
        Focus::Model => editor.modeller().map(super::modeller::hints).unwrap_or_default(),
        Focus::Camera => vec![
            (&["next-field"], tr!("next number")),
            (&["type-value"], tr!("type")),
            (&["screenshot"], tr!("save the picture")),
            (&["keep-shot"], tr!("keep it in the park")),
            (&["follow"], tr!("follow")),
            (&["back"], tr!("back")),
        ],
        Focus::BottomPanel if editor.bottom_panel.tab == BottomTab::Warnings => vec![
            (&["down", "up"], tr!("choose")),
            (&["show-finding"], tr!("go there")),
            (&["fixes"], tr!("fixes")),
            (&["enlarge"], tr!("enlarge")),
            (&["back"], tr!("back")),
        ],
        Focus::BottomPanel => vec![
            (&["graph-back", "graph-forward"], tr!("cursor")),
            (&["down", "up"], tr!("graph")),
            (&["graph"], tr!("one or all")),
            (&["graph-axis"], tr!("time or distance")),
            (&["enlarge"], tr!("enlarge")),
            (&["back"], tr!("back")),
        ],
        Focus::ToolPanel if matches!(tool, Some(Tool::Element { .. })) => vec![
            (&["down", "up"], tr!("parameter")),
            (&["nudge-up", "nudge-down"], tr!("nudge")),
            (&["type-value"], tr!("type")),
            (
                &["take"],
                match editor.mode.tool_panel().is_some_and(|panel| panel.is_draft()) {
                    true => tr!("take it, and edit its keys"),
                    false => tr!("take it"),
                },
            ),
            (&["nudge-down-more", "nudge-up-more"], tr!("big nudge")),
            (&["back"], tr!("drop it")),
        ],
        Focus::ToolPanel if matches!(tool, Some(Tool::Generate(_))) => vec![
            (&["left", "right"], tr!("choose")),
            (&["type-value"], tr!("type")),
            (&["next-seeds"], tr!("more seeds")),
            (&["take"], tr!("take it")),
            (&["nudge-up", "nudge-down"], tr!("nudge")),
            (&["down", "up"], tr!("parameter")),
            (&["back"], tr!("drop it")),
        ],
        Focus::ToolPanel
            if editor.mode.tool_panel().is_some_and(|panel| panel.progress().is_some()) =>
        {
            vec![(&["back"], tr!("stop"))]
        }
        Focus::ToolPanel
            if matches!(tool, Some(Tool::Fit { .. })) && editor.proposal().is_none() =>
        {
            vec![(&["back"], tr!("back"))]
        }
        Focus::ToolPanel if matches!(tool, Some(Tool::Fit { .. })) => vec![
            (&["take"], tr!("take it")),
            (&["down", "up"], tr!("scroll")),
            (&["back"], tr!("drop it")),
        ],
        Focus::ToolPanel => vec![
            (&["down", "up"], tr!("choose")),
            (&["take"], tr!("take it")),
            (&["orbit-left", "orbit-right"], tr!("orbit")),
            (&["back"], tr!("drop it")),
        ],
        Focus::Terrain => vec![
            (&["raise-ground", "lower-ground"], tr!("raise, lower")),
            (&["smooth-ground"], tr!("smooth")),
            (&["flatten-ground"], tr!("flatten")),
            (&["next-field"], tr!("next number")),
            (&["undo"], tr!("undo")),
            (&["follow"], tr!("follow")),
            (&["back"], tr!("back")),
        ],
        Focus::Scenery => vec![
            (&["place"], tr!("place")),
            (&["object"], tr!("choose")),
            (&["scatter"], tr!("scatter")),
            (&["next-field"], tr!("next number")),
            (&["pick-up-object"], tr!("pick up")),
            (&["delete-object"], tr!("delete")),
            (&["follow"], tr!("follow")),
            (&["back"], tr!("back")),
        ],
        Focus::Ride => vec![
            (&["play"], tr!("run, pause")),
            (&["left", "right"], tr!("step")),
            (&["rewind", "forward"], tr!("jump")),
            (&["seat"], tr!("view")),
            (&["down", "up"], tr!("car")),
            (&["screenshot"], tr!("picture")),
            (&["back"], tr!("back")),
        ],
        Focus::Start => vec![
            (&["down", "up"], tr!("choose")),
            (&["begin"], tr!("begin")),
            (&["open"], tr!("open a file")),
            (&["quit"], tr!("quit")),
            (&["help"], tr!("help")),
        ],
    };
    let keys = |commands: &[&str]| {
        commands.iter().map(|name| editor.keymap.hint(name)).collect::<Vec<_>>().join("/")
    };
    hints.into_iter().map(|(commands, label)| (keys(commands), label)).collect()
}

/// A line of as many hints as fit in `width` columns. The last hint is always kept.
pub(super) fn hint_line(
    mut hints: Vec<(String, String)>,
    styles: &Styles,
    width: u16,
) -> Line<'static> {
    loop {
        let spans = |(key, label): &(String, String)| {
            [Span::styled(format!(" {key}"), styles.key), Span::raw(format!(" {label} "))]
        };
        let line: Line = hints.iter().flat_map(spans).collect();
        if line.width() <= usize::from(width) + 1 || hints.len() < 2 {
            return line;
        }
        hints.remove(hints.len() - 2);
    }
}
