//! What the cursor is on, and the keys that matter now.

use ratatui::text::{Line, Span};

use super::Ink;

use crate::design::Unit;
use crate::editor::keys::KeyTable;
use crate::editor::tool_panel::{Tool, ToolPanel};
use crate::editor::{Column, Editor, Focus, Strip};
use crate::ride::Drive;
use crate::track::{Duty, Pass};
use crate::words::{Count, Length, Speed, label, tr};

/// What the cursor is on, for when there is nothing else to say.
pub(super) fn context(editor: &Editor, ink: &Ink) -> Line<'static> {
    let Some(numeral) = editor.input.numeral.as_ref().filter(|numeral| numeral.has_digits()) else {
        return Line::styled(format!(" {}", meaning(editor)), ink.faint);
    };
    let name = &numeral.name;
    let what = match editor.input.count.filter(|count| count.to_string() == numeral.text) {
        Some(count) => tr!("  enter sets the {name}; another key acts {count} times", name, count),
        None => tr!("  enter sets the {name}", name),
    };
    Line::from(vec![Span::styled(format!(" {}", numeral.text), ink.key), Span::raw(what)])
}

fn meaning(editor: &Editor) -> String {
    if let Some(count) = editor.input.count {
        return tr!("{count}: the next key acts {count} times", count);
    }
    let has_handles = || {
        editor.element_under_the_cursor().is_some_and(|(_, values)| !values.handles().is_empty())
    };
    match editor.focus() {
        Focus::Keys => {
            let meaning = editor.key_table().map(|table| key_meaning(&table)).unwrap_or_default();
            let Some(frame) = editor.frame_at_key() else { return meaning };
            let [pitch, bank] =
                [frame.attitude().pitch, frame.attitude().bank].map(|angle| angle.round() + 0.0);
            tr!(
                "{meaning}. Here {height} up, pitch {pitch}°, bank {bank}°",
                meaning,
                height = Length(frame.position.y),
                pitch,
                bank
            )
        }
        Focus::Model => editor.modeller().map(super::model::meaning).unwrap_or_default(),
        Focus::ToolPanel => editor.mode.tool_panel().map(tool_meaning).unwrap_or_default(),
        Focus::Table if let Some(duty) = duty(editor) => duty,
        Focus::Table if editor.is_folded(editor.cursor.row) && has_handles() => {
            let [set, fold] = ["set", "fold"].map(|command| editor.keymap.hint(command));
            tr!("{set} edits its keys or points, {fold} shows its segments", set, fold)
        }
        Focus::Table if editor.is_folded(editor.cursor.row) => {
            let [left, right, set, fold] =
                ["left", "right", "set", "fold"].map(|command| editor.keymap.hint(command));
            let segments = Count::segments(editor.line_at(editor.cursor.row).len());
            tr!(
                "{left}/{right} pick a value, {set} shows them all, {fold} shows its {segments}",
                left,
                right,
                set,
                fold,
                segments
            ) + &share(editor).unwrap_or_default()
        }
        Focus::Table
            if editor.cursor.row >= editor.coaster().closure_start()
                && !editor.selection().is_empty() =>
        {
            tr!("~ is the closure, which is solved again after each edit before it")
        }
        Focus::Table if !editor.selection().is_empty() => {
            let drive = Drive::of(&editor.coaster().segment(editor.cursor.row));
            if let Some(drive) = drive.filter(|_| editor.column() == Column::Type) {
                let (kind, speed, rate) =
                    (label("choice", drive.kind.name()), Speed(drive.speed), drive.acceleration);
                return tr!(
                    "{kind} to {speed} at {rate} m/s²; :set has its speed, passes, wait and more",
                    kind,
                    speed,
                    rate
                );
            }
            let end = editor.path().joint(editor.cursor.row + 1);
            let attitude = end.attitude();
            let [pitch, bank] = [attitude.pitch, attitude.bank].map(|angle| angle.round() + 0.0);
            let (meaning, height) = (editor.column().meaning(), Length(end.position.y));
            tr!(
                "{meaning}. Ends {height} up, pitch {pitch}°, bank {bank}°",
                meaning,
                height,
                pitch,
                bank
            )
        }
        _ => String::new(),
    }
}

fn tool_meaning(panel: &ToolPanel) -> String {
    let field = panel.form.numbers.get(panel.field).map(|(parameter, _)| parameter.name());
    match (&panel.tool, field, panel.proposal()) {
        (Tool::Generate(_), Some("make"), _) => {
            tr!("A new coaster, or replace this one, finish it, or redo the selection")
        }
        (Tool::Generate(_), Some("with"), _) => tr!("An element that the ride must have"),
        (Tool::Generate(_), Some("best-of"), _) => {
            tr!("Each offer is the most exciting of so many seeds")
        }
        (Tool::Generate(_), Some("capacity"), _) => tr!("Riders an hour, at least"),
        (Tool::Autocomplete, _, Some(proposal)) => {
            let coaster = &proposal.analysis.park.coasters[proposal.coaster];
            let starts = proposal.rows.clone().filter_map(|at| {
                coaster.element_at(at).filter(|(_, segments)| segments.start == at)
            });
            let names: Vec<&str> =
                starts.map(|(element, _)| label("element", &element.recipe.name)).collect();
            match names.is_empty() {
                true => tr!("Length, time and g are of the added track: a plain way home"),
                false => tr!("Adds {all}", all = names.join(", ")),
            }
        }
        _ => String::new(),
    }
}

/// What the drive under the cursor does beyond the usual.
fn duty(editor: &Editor) -> Option<String> {
    let segment = *editor.coaster().segments().nth(editor.cursor.row)?;
    let Duty { passes, wait, force, is_block } = segment.duty;
    let pass =
        |pass| if let Pass::To(speed) = pass { Speed(speed).to_string() } else { tr!("off") };
    let parts = [
        segment.is_in_a_tunnel.then(|| tr!("in a tunnel")),
        is_block.then(|| tr!("ends a block")),
        (!passes.is_empty()).then(|| {
            tr!("passes: {all}", all = passes.iter().map(pass).collect::<Vec<_>>().join(", "))
        }),
        wait.map(|seconds| tr!("holds the train for {seconds} s", seconds)),
        force.map(|force| tr!("{force} kN at most", force)),
    ];
    let parts = parts.into_iter().flatten().collect::<Vec<_>>().join("; ");
    (!parts.is_empty()).then(|| format!("{}: {parts}", label("choice", segment.kind.name())))
}

/// What the row under the cursor adds to the ratings.
fn share(editor: &Editor) -> Option<String> {
    let (shown, (row, _)) = (editor.shown()?, editor.coaster().row_at(editor.cursor.row)?);
    let scores = *shown.ride(editor.cursor.coaster)?.ratings?.by_row.get(row)?;
    let [excitement, intensity, nausea] =
        [scores.excitement, scores.intensity, scores.nausea].map(|score| format!("{score:+.1}"));
    Some(tr!("  E{excitement} I{intensity} N{nausea}", excitement, intensity, nausea))
}

fn key_meaning(table: &KeyTable) -> String {
    let (slot, is_first) =
        (table.slot(), !table.handle().is_point() && table.handle().slots[0].value == 0.0);
    let meaning = match (slot.parameter.name(), slot.parameter.unit) {
        _ if is_first => tr!("the track before blends into this key"),
        ("time" | "distance", _) => tr!("it stays between its neighbours"),
        ("easing", _) => tr!("how the curve comes here from the key before"),
        ("vertical", _) => tr!("1 g is at rest; under 0 is airtime"),
        ("lateral", _) => tr!("+ pushes the train to the right"),
        ("roll", Unit::Degrees) => tr!("the bank here; + leans right"),
        ("roll", _) => tr!("how fast it rolls; + is to the right"),
        ("pitch", _) => tr!("+ lifts the nose"),
        ("yaw" | "heading", _) => tr!("+ turns right"),
        _ => tr!("from the start of the element"),
    };
    format!("{}: {meaning}", slot.name)
}

pub(super) fn hints(editor: &Editor) -> Vec<(String, String)> {
    let tool = editor.mode.tool_panel().map(|tool_panel| &tool_panel.tool);
    let hints: Vec<(&[&str], String)> = match editor.focus() {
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
        Focus::Keys => vec![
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
                if editor.key_table().is_some_and(|table| table.handle().is_point()) {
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
        Focus::Model => editor.modeller().map(super::model::hints).unwrap_or_default(),
        Focus::Camera => vec![
            (&["next-field"], tr!("next number")),
            (&["type-value"], tr!("type")),
            (&["screenshot"], tr!("save the picture")),
            (&["keep-shot"], tr!("keep it in the park")),
            (&["follow"], tr!("follow")),
            (&["back"], tr!("back")),
        ],
        Focus::Strip if editor.strip.tab == Strip::Warnings => vec![
            (&["down", "up"], tr!("choose")),
            (&["show-finding"], tr!("go there")),
            (&["fixes"], tr!("fixes")),
            (&["enlarge"], tr!("enlarge")),
            (&["back"], tr!("back")),
        ],
        Focus::Strip => vec![
            (&["graph-back", "graph-forward"], tr!("cursor")),
            (&["down", "up"], tr!("graph")),
            (&["graph"], tr!("one or all")),
            (&["graph-axis"], tr!("time or distance")),
            (&["enlarge"], tr!("enlarge")),
            (&["back"], tr!("back")),
        ],
        Focus::ToolPanel if matches!(tool, Some(Tool::Element(..))) => vec![
            (&["down", "up"], tr!("parameter")),
            (&["nudge-up", "nudge-down"], tr!("nudge")),
            (&["type-value"], tr!("type")),
            (
                &["take"],
                match editor.mode.tool_panel().is_some_and(|panel| panel.is_a_draft()) {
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

/// As many hints as fit, and the last one always.
pub(super) fn hint_line(mut hints: Vec<(String, String)>, ink: &Ink, width: u16) -> Line<'static> {
    loop {
        let spans = |(key, label): &(String, String)| {
            [Span::styled(format!(" {key}"), ink.key), Span::raw(format!(" {label} "))]
        };
        let line: Line = hints.iter().flat_map(spans).collect();
        if line.width() <= usize::from(width) + 1 || hints.len() < 2 {
            return line;
        }
        hints.remove(hints.len() - 2);
    }
}
