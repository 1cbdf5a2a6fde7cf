//! The form in a tool's panel.

use super::argument::{COUNT, assignments};
use super::call::choose;
use super::options::open_parameters;
use super::tools::take;
use super::{Call, Group, Halt, Outcome, Scope, command};
use crate::design::{Parameter, Unit, Values};
use crate::editor::Editor;
use crate::editor::dialog::Prompt;
use crate::editor::proposals::CANDIDATES;
use crate::editor::tool_panel::{Tool, ToolPanel};
use crate::editor::value::{evaluate, evaluate_length};
use crate::track::rounded;
use crate::words::tr;

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "In a tool's panel", scope: Scope::ToolPanel, commands: &[
    command("take", &[], "enter", "Take the track that is shown as a ghost", take),
    command("nudge-up", &[COUNT], "+", "Raise this parameter a little", |editor, call| nudge(editor, call, 1.0)),
    command("nudge-down", &[COUNT], "- _", "Lower it a little", |editor, call| nudge(editor, call, -1.0)),
    command("nudge-up-more", &[COUNT], "]", "Raise it a lot", |editor, call| nudge(editor, call, 5.0)),
    command("nudge-down-more", &[COUNT], "[", "Lower it a lot", |editor, call| nudge(editor, call, -5.0)),
    command("adjust", &[assignments(open_parameters)], "=", "Type this parameter's value", adjust),
    command("next-seeds", &[], ">", "Generate from the next seeds", |editor, _| reseed(editor, 1.0)),
    command("previous-seeds", &[], "<", "Generate from the seeds before", |editor, _| reseed(editor, -1.0)),
]};

fn tool_panel(editor: &mut Editor) -> Result<&mut ToolPanel, String> {
    editor
        .mode
        .tool_panel_mut()
        .filter(|tool_panel| !tool_panel.form.0.is_empty())
        .ok_or_else(|| tr!("there is no form open"))
}

/// Takes the rest of a command's words as `name=value`. A value of `auto` leaves it open.
pub(super) fn assign(form: &mut Values, call: &mut Call) -> Result<(), String> {
    while let Some(word) = call.word() {
        let (name, text) =
            word.split_once('=').ok_or_else(|| tr!("write `{word}` as name=value", word))?;
        let index = choose(
            name,
            &form
                .0
                .iter()
                .enumerate()
                .map(|(index, (parameter, _))| (parameter.name(), index))
                .collect::<Vec<_>>(),
        )?;
        let (parameter, value) = &mut form.0[index];
        *value = match parameter.choices() {
            _ if text == "auto" && parameter.may_be_open => f64::NAN,
            _ if parameter.unit == Unit::Metres => parameter
                .check(evaluate_length(text, *value)?)
                .map_err(|problem| problem.to_string())?,
            choices if choices.is_empty() => {
                parameter.check(evaluate(text, *value)?).map_err(|problem| problem.to_string())?
            }
            choices => choose(text, &choices)?,
        };
    }
    Ok(())
}

fn stepped(parameter: &Parameter, value: f64, steps: f64) -> f64 {
    let choices = parameter.choices();
    if let Some(index) = choices.iter().position(|(_, choice)| *choice == value) {
        return choices[(index as isize + steps.signum() as isize).rem_euclid(choices.len() as isize) as usize].1;
    }
    let step = match parameter.unit {
        Unit::Metres if parameter.limit.max > 1000.0 => 10.0,
        Unit::Degrees => 3.0,
        Unit::Metres | Unit::Whole => 1.0,
        _ if parameter.limit.max > 30.0 => 1.0,
        _ => 0.1,
    };
    match value {
        _ if value.is_nan() => parameter.default,
        _ if parameter.may_be_open && value == parameter.limit.min && steps < 0.0 => f64::NAN,
        _ => parameter.limit.clamp(rounded(value + step * steps, 6)),
    }
}

pub(super) fn nudge(editor: &mut Editor, call: &mut Call, size: f64) -> Outcome {
    let (steps, tool_panel) = (size * call.count()? as f64, tool_panel(editor)?);
    let (parameter, value) = &mut tool_panel.form.0[tool_panel.field];
    *value = stepped(parameter, *value, steps);
    editor.propose();
    Ok(())
}

fn adjust(editor: &mut Editor, call: &mut Call) -> Outcome {
    let tool_panel = tool_panel(editor)?;
    if call.is_bare() {
        let offered = format!("{}=", tool_panel.form.0[tool_panel.field].0.name());
        return Err(Halt::from(Prompt::new(tr!("Set"), "adjust", &offered)));
    }
    let mut form = tool_panel.form.clone();
    assign(&mut form, call)?;
    tool_panel.form = form;
    editor.propose();
    Ok(())
}

fn reseed(editor: &mut Editor, way: f64) -> Outcome {
    let tool_panel = tool_panel(editor)?;
    if matches!(tool_panel.tool, Tool::Generate(_)) {
        tool_panel.form.offer("seed", tool_panel.form.get("seed") + way * CANDIDATES as f64);
        editor.propose();
    }
    Ok(())
}
