//! The context line, which describes what the cursor is on.

use ratatui::text::{Line, Span};

use super::styles::Styles;
use crate::editor::elements::format_targets;
use crate::editor::keyframes::KeyframeTable;
use crate::editor::table::Column;
use crate::editor::tools::{Tool, ToolPanel};
use crate::editor::{Editor, Focus};
use crate::i18n::{label, tr};
use crate::parameters::Unit;
use crate::park::Goal;
use crate::ride::Drive;
use crate::track::{DriveProgram, Pass};
use crate::units::{Footprint, Length, Speed};

/// The context line, shown when there is no message. It describes what the cursor is on, or the
/// number that is being typed.
pub(super) fn context_line(editor: &Editor, styles: &Styles, width: u16) -> Line<'static> {
    let Some(inline_number) =
        editor.input.inline_number.as_ref().filter(|inline_number| inline_number.ends_with_digit())
    else {
        return Line::styled(format!(" {}", describe_cursor(editor, width)), styles.faint);
    };
    let name = &inline_number.field_name;
    let explanation =
        match editor.input.count.filter(|count| count.to_string() == inline_number.text) {
            Some(count) => {
                tr!("  enter sets the {name}; another key acts {count} times", name, count)
            }
            None => tr!("  enter sets the {name}", name),
        };
    Line::from(vec![
        Span::styled(format!(" {}", inline_number.text), styles.key),
        Span::raw(explanation),
    ])
}

fn describe_cursor(editor: &Editor, width: u16) -> String {
    if let Some(count) = editor.input.count {
        return tr!("{count}: the next key acts {count} times", count);
    }
    if let Some(reading) = editor.describe_ruler() {
        return reading;
    }
    let has_handles =
        || editor.element_under_cursor().is_some_and(|(_, values)| !values.handles().is_empty());
    match editor.focus() {
        Focus::Keyframes => {
            let meaning = editor
                .keyframe_table()
                .map(|table| describe_keyframe_field(&table))
                .unwrap_or_default();
            let Some(frame) = editor.frame_at_keyframe() else { return meaning };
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
        Focus::Site if editor.site_tools.corners.is_empty() => tr!(
            "Move the pointer to a corner of the plot, a keep-out, a path or an area, and press {key}.",
            key = editor.keymap.hint("add-corner")
        ),
        Focus::Site => describe_outline_so_far(editor),
        Focus::Table if editor.is_plan_shown() || editor.pin_under_cursor().is_some() => {
            describe_row_end(editor)
        }
        Focus::Model => editor.modeller().map(super::modeller::describe_pick).unwrap_or_default(),
        Focus::ToolPanel => editor.mode.tool_panel().map(describe_tool_field).unwrap_or_default(),
        Focus::Table if let Some(drive_description) = describe_drive_program(editor) => {
            drive_description
        }
        Focus::Table if editor.is_folded(editor.cursor.segment) && has_handles() => {
            let [set, fold] = ["set", "fold"].map(|command| editor.keymap.hint(command));
            tr!("{set} edits its keys or points, {fold} shows its segments", set, fold)
        }
        Focus::Table if editor.is_folded(editor.cursor.segment) => {
            let [left, right, set, fold] =
                ["left", "right", "set", "fold"].map(|command| editor.keymap.hint(command));
            let keys = tr!(
                "{left}/{right} pick a value, {set} shows all, {fold} unfolds.",
                left,
                right,
                set,
                fold
            );
            let lines = describe_rating_contribution(editor).into_iter().flatten();
            let mut lines = lines.map(|ratings| format!("{keys} {ratings}"));
            lines.find(|line| Span::raw(line).width() < width.into()).unwrap_or(keys.clone())
        }
        Focus::Table
            if editor.cursor.segment >= editor.coaster().closure_start()
                && !editor.selection().is_empty() =>
        {
            tr!(
                "~ is the closure, which is fitted again after each edit; {key} makes rows of it",
                key = editor.keymap.hint("break-element")
            )
        }
        Focus::Table if !editor.selection().is_empty() => {
            let drive = Drive::from_segment(&editor.coaster().segment(editor.cursor.segment));
            if let Some(drive) = drive.filter(|_| editor.column() == Column::Type) {
                let kind = label("choice", drive.kind.name());
                let speed = Speed(drive.speed);
                let rate = drive.acceleration;
                return tr!(
                    "{kind} to {speed} at {rate} m/s²; :set has its speed, passes, wait and more",
                    kind,
                    speed,
                    rate
                );
            }
            let end = editor.path().joint(editor.cursor.segment + 1);
            let attitude = end.attitude();
            let [pitch, bank] = [attitude.pitch, attitude.bank].map(|angle| angle.round() + 0.0);
            let meaning = editor.column().description();
            let height = Length(end.position.y);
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

fn describe_outline_so_far(editor: &Editor) -> String {
    let pointer = editor.terrain_tools.position;
    match &editor.site_tools.corners[..] {
        [first] => tr!(
            "Two opposite corners make a rectangle, now {size}; or go on round the outline.",
            size = Footprint((pointer - *first).abs())
        ),
        corners => tr!(
            "The pointer is the last corner, {distance} from the one before.",
            distance = Length(corners.last().map_or(0.0, |last| last.distance(pointer)))
        ),
    }
}

/// Says where the row under the cursor ends, and whether it is pinned there.
fn describe_row_end(editor: &Editor) -> String {
    let joint =
        editor.coaster().row_at(editor.cursor.segment).map_or(0, |(_, segments)| segments.end);
    let end = editor.path().joint(joint);
    let measured = |goal: Goal| Some((goal, goal.measure(&end, |_| 0.0)?));
    let place = format_targets(
        [Goal::X, Goal::Z, Goal::Height, Goal::Heading].into_iter().filter_map(measured),
    );
    match editor.pin_under_cursor() {
        None => tr!("It ends at {goals}.", goals = place),
        Some(pin) if pin.holds_frame() => tr!("It is pinned at {goals}.", goals = place),
        Some(pin) => tr!("It is pinned at {goals}.", goals = format_targets(pin.targets.clone())),
    }
}

fn describe_tool_field(panel: &ToolPanel) -> String {
    let field = panel.form.numbers.get(panel.selected_field).map(|(parameter, _)| parameter.name());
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
            let starts = proposal.segments.clone().filter_map(|at| {
                coaster.element_at(at).filter(|(_, segments)| segments.start == at)
            });
            let names: Vec<&str> =
                starts.map(|(element, _)| label("element", &element.spec.name)).collect();
            match names.is_empty() {
                true => tr!("Length, time and g are of the added track: a plain way home"),
                false => tr!("Adds {all}", all = names.join(", ")),
            }
        }
        _ => String::new(),
    }
}

/// Describes the drive program of the segment under the cursor, and whether it is in a tunnel.
/// `None` if all of that is the default.
fn describe_drive_program(editor: &Editor) -> Option<String> {
    let segment = *editor.coaster().segments().nth(editor.cursor.segment)?;
    let DriveProgram { passes, wait, max_force: force, ends_block: is_block } =
        segment.drive_program;
    let pass =
        |pass| if let Pass::Speed(speed) = pass { Speed(speed).to_string() } else { tr!("off") };
    let parts = [
        segment.is_in_tunnel.then(|| tr!("in a tunnel")),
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

/// Describes what the row under the cursor adds to the ratings: in full, and for a narrow screen.
fn describe_rating_contribution(editor: &Editor) -> Option<[String; 2]> {
    let shown = editor.displayed_analysis()?;
    let (row, _) = editor.coaster().row_at(editor.cursor.segment)?;
    let scores = *shown.ride(editor.cursor.coaster)?.ratings?.by_row.get(row)?;
    let [excitement, intensity, nausea] =
        [scores.excitement, scores.intensity, scores.nausea].map(|score| format!("{score:.1}"));
    Some([
        tr!(
            "It adds {excitement} excitement, {intensity} intensity and {nausea} nausea.",
            excitement,
            intensity,
            nausea
        ),
        tr!("It adds {excitement} excitement.", excitement),
    ])
}

fn describe_keyframe_field(table: &KeyframeTable) -> String {
    let slot = table.slot();
    let is_first = !table.handle().is_point() && table.handle().time() == 0.0;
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
