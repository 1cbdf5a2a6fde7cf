//! The tools that find track for the user.

use super::argument::assignments;
use super::generating::form_parameters;
use crate::editor::editing::Landing;
use crate::editor::parameters::written;

use super::{Call, Group, Outcome, Scope, command};
use crate::design::{Edit, Parameter, Values};
use crate::editor::cursor::Cursor;
use crate::editor::proposals::propose_closures;
use crate::editor::tool_panel::{Offers, Tool, ToolPanel};
use crate::editor::{Editor, Subject};
use crate::words::tr;

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "Tools", scope: Scope::Table, commands: &[
    command("autocomplete", &[], "c", "List ways to close the circuit", autocomplete),
    command("close", &[], "", "Close the circuit in the best way, without asking", close_now),
    command("generate", &[assignments(form_parameters).optional()], "g", "Generate a ride, finish this one, or redo the selection", super::generating::open_form),
    command("keep-closure", &[], "", "Make the closure's segments your own, so that they stop following edits", keep_closure),
]};

fn autocomplete(editor: &mut Editor, _: &mut Call) -> Outcome {
    if editor.path().is_closed()
        && editor.coaster().closure_start() == editor.coaster().segment_count()
    {
        return Err(tr!("the circuit is closed already").into());
    }
    editor.open_tool_panel(Tool::Autocomplete, Values(Vec::new()));
    Ok(())
}

fn close_now(editor: &mut Editor, _: &mut Call) -> Outcome {
    accept(editor, propose_closures(editor.park(), editor.cursor.coaster)?, 0)
}

fn accept(editor: &mut Editor, offers: Offers, chosen: usize) -> Outcome {
    let Some(proposal) = offers.proposals.get(chosen) else {
        return Err(offers.remark.unwrap_or_default().into());
    };

    let cursor = Cursor {
        coaster: proposal.coaster,
        row: proposal.rows.end.saturating_sub(1),
        anchor: None,
        ..editor.cursor
    };
    editor.commit((*proposal.analysis.park).clone(), cursor)?;
    editor.set_folded(editor.cursor.row, true);
    editor.tell(
        [proposal.words.clone()].into_iter().chain(offers.remark).collect::<Vec<_>>().join(" "),
    );
    Ok(())
}

pub(super) fn take(editor: &mut Editor, _: &mut Call) -> Outcome {
    let tool_panel =
        editor.mode.tool_panel_mut().ok_or_else(|| tr!("nothing is being proposed"))?;
    if tool_panel.is_searching() {
        tool_panel.take_when_ready = true;
        return Ok(());
    }
    if tool_panel.proposal().is_none() {
        return Err(tool_panel.offers.remark.clone().unwrap_or_default().into());
    }
    let (offers, chosen) = (std::mem::take(&mut tool_panel.offers), tool_panel.chosen);
    let is_fix = matches!(tool_panel.tool, Tool::Fixes(..));
    let repeat = matches!(tool_panel.tool, Tool::Element(..)).then(|| lines_of(tool_panel));
    accept(editor, offers, chosen)?;
    if is_fix && matches!(editor.view.subject, Subject::Place(_)) {
        editor.view.subject = Subject::Park;
    }
    editor.registers.last_change =
        repeat.map(|lines| (lines, None)).or(editor.registers.last_change.take());
    Ok(())
}

/// The commands that would open the panel, set it as it is now, and take what it offers.
fn lines_of(panel: &ToolPanel) -> Vec<String> {
    let (opening, first) = &panel.opening;
    let changed = panel
        .form
        .0
        .iter()
        .zip(&first.0)
        .filter(|((_, now), (_, then))| now.total_cmp(then).is_ne());
    let adjust = |((parameter, value), _): (&(Parameter, f64), _)| {
        format!("adjust {}={}", parameter.name(), written(parameter, *value))
    };
    [opening.clone()].into_iter().chain(changed.map(adjust)).chain(["take".into()]).collect()
}

fn keep_closure(editor: &mut Editor, _: &mut Call) -> Outcome {
    let coaster = editor.coaster();
    Ok(editor
        .edit(&Edit::BreakUp(coaster.closure_start()..coaster.segment_count()), Landing::Stay)?)
}
