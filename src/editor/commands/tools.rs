//! The tools that find track for the user.

use super::argument::assignments;
use super::generating::form_parameters;
use super::rows::commit;
use super::{Call, Group, Outcome, Scope, command};
use crate::design::Values;
use crate::editor::Editor;
use crate::editor::cursor::Cursor;
use crate::editor::proposals::propose_closures;
use crate::editor::tool_panel::{Offers, Tool};
use crate::park::Role;
use crate::words::{Count, tr};

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "Tools", scope: Scope::Table, commands: &[
    command("autocomplete", &[], "c", "List ways to close the circuit", autocomplete),
    command("close", &[], "", "Close the circuit in the best way, without asking", close_now),
    command("generate", &[assignments(form_parameters).optional()], "g", "Generate a ride, finish this one, or redo the selection", super::generating::open_form),
    command("keep-closure", &[], "", "Make the closure's segments your own, so that they stop following edits", keep_closure),
]};

fn autocomplete(editor: &mut Editor, _: &mut Call) -> Outcome {
    if editor.path().is_closed()
        && editor.coaster().closure_start() == editor.coaster().pieces.len()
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
    let coaster = proposal.analysis.park.coasters[proposal.coaster].clone();
    let cursor = Cursor {
        coaster: proposal.coaster,
        row: proposal.rows.end.saturating_sub(1),
        anchor: None,
        ..editor.cursor
    };
    commit(editor, coaster, cursor)?;
    let added = tr!("Added {segments}.", segments = Count::segments(proposal.rows.len()));
    editor.tell([added].into_iter().chain(offers.remark).collect::<Vec<_>>().join(" "));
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
    accept(editor, offers, chosen)
}

fn keep_closure(editor: &mut Editor, _: &mut Call) -> Outcome {
    let mut coaster = editor.coaster().clone();
    let first = coaster.closure_start();
    coaster.pieces[first..].iter_mut().for_each(|piece| piece.role = Role::Plain);
    commit(editor, coaster, editor.cursor)
}
