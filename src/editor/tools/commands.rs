//! The commands that close the circuit, open the generator, fit a ride and cut tunnels.

use super::accept::accept_proposal;
use super::open_generator::generator_parameters;
use super::panel::Tool;
use super::proposals::{propose_closures, propose_ride_home};
use crate::edit::{Edit, apply};
use crate::editor::Editor;
use crate::editor::command::{
    CommandArgs, CommandGroup, CommandResult, SWITCHES, assignments, command, evaluate_length,
    no_completions, switches, text, word,
};
use crate::editor::document::CursorAfterEdit;
use crate::editor::input::Scope;
use crate::fit::FitRequest;
use crate::i18n::tr;
use crate::parameters::Values;
use crate::units::SegmentNumbers;

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "Tools", scope: Scope::Table, commands: &[
    command("autocomplete", &[], "c", "List ways to close the circuit", autocomplete),
    command("close", &[], "", "Close the circuit in the best way, without asking", close_now),
    command("ride-home", &[], "", "Close it by way of hills and turns, for the speed that is left", ride_home),
    command("generate", &[assignments(generator_parameters).optional()], "g", "Generate a ride, finish this one, or redo the selection", super::open_generator::open_generator_form),
    command("fit", &[text("LENGTH", no_completions).optional()], "", "Fit this ride to the site, closed and with no finding, and at LENGTH if that is given", open_fit_panel),
    command("tunnel", &[word("on|off", switches).optional()], "", "Cut a tunnel for the selection through ground and scenery, or fill it in", tunnel),
    command("keep-closure", &[], "", "Make rows of your own of the closure's elements, so that they no longer keep the circuit closed", keep_closure),
]};

fn autocomplete(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    if editor.path().is_closed()
        && editor.coaster().closure_start() == editor.coaster().segment_count()
    {
        return Err(tr!("the circuit is closed already").into());
    }
    editor.open_tool_panel(Tool::Autocomplete, Values::new(Vec::new()));
    Ok(())
}

fn open_fit_panel(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    // `fit length=823` and `fit --length 823` are the forms that other commands have.
    let text = args.rest_of_line().map(|text| {
        text.trim_start_matches("--").trim_start_matches("length").trim_start_matches('=')
    });
    let length = text
        .map(|text| evaluate_length(text, editor.path().length(), args.bare_length))
        .transpose()?;
    let length = length.map(|metres| FitRequest::LENGTH.check(metres)).transpose()?;
    if !editor.is_scripted {
        editor.show_plan();
    }
    editor.open_tool_panel(
        Tool::Fit { length, progress: Default::default() },
        Values::new(Vec::new()),
    );
    Ok(())
}

fn tunnel(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let mut rows = crate::editor::table::rows::require_selection(editor)?;
    let is_all_tunnel = editor
        .coaster()
        .segments()
        .take(rows.end)
        .skip(rows.start)
        .all(|segment| segment.is_in_tunnel);
    // With no argument this toggles, but in a script it always cuts, so the result is predictable.
    let is_on = args.choice(&SWITCHES)?.unwrap_or(editor.is_scripted || !is_all_tunnel);
    if !is_on && editor.cursor.anchor.is_none() {
        let in_tunnel: Vec<bool> =
            editor.coaster().segments().map(|segment| segment.is_in_tunnel).collect();
        rows.start -= in_tunnel[..rows.start]
            .iter()
            .rev()
            .take_while(|is_in| **is_in && in_tunnel[rows.start])
            .count();
        rows.end += in_tunnel[rows.end..]
            .iter()
            .take_while(|is_in| **is_in && in_tunnel[rows.end - 1])
            .count();
    }
    let applied =
        apply(editor.park(), editor.cursor.coaster, &Edit::Tunnel(rows.clone(), is_on), false)?;
    editor.commit_edit(applied, CursorAfterEdit::Stay)?;
    let rows = SegmentNumbers(rows);
    editor.show_summary(if is_on {
        tr!("Cut a tunnel for {rows}", rows)
    } else {
        tr!("There is now no tunnel on {rows}", rows)
    });
    Ok(())
}

fn close_now(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    accept_proposal(editor, propose_closures(editor.park(), editor.cursor.coaster, 0)?, 0)
}

fn ride_home(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    accept_proposal(editor, propose_ride_home(editor.park(), editor.cursor.coaster)?, 0)
}

fn keep_closure(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    editor.coaster().closure().ok_or_else(|| tr!("this coaster has no closure"))?;
    Ok(editor.edit(&Edit::UnfoldClosure, CursorAfterEdit::Stay)?)
}
