//! Accepting a tool's proposal into the park.

use super::panel::{Proposal, SearchResult, Tool, ToolPanel, TypeAhead};
use crate::editor::command::{CommandArgs, CommandResult};
use crate::editor::elements::field_as_argument;
use crate::editor::prompt::Question;
use crate::editor::table::{Cursor, RowPosition};
use crate::editor::{CameraSubject, Editor};
use crate::i18n::tr;

pub(crate) fn accept_proposal(
    editor: &mut Editor,
    search_result: SearchResult,
    selected: usize,
) -> CommandResult {
    let Some(proposal) = search_result.proposals.get(selected) else {
        return Err(search_result.warning.unwrap_or_default().into());
    };

    // A fit, or a fix that moves scenery, has no rows of its own.
    let cursor = match proposal.segments.clone().last() {
        Some(row) => {
            Cursor { coaster: proposal.coaster, segment: row, anchor: None, ..editor.cursor }
        }
        None => {
            let coaster = &proposal.analysis.park.coasters[editor.cursor.coaster];
            let same_row = RowPosition::at(editor.coaster(), editor.cursor.segment)
                .and_then(|row| row.segment_index(coaster));
            Cursor { segment: same_row.unwrap_or(editor.cursor.segment), ..editor.cursor }
        }
    };
    editor.commit((*proposal.analysis.park).clone(), cursor)?;
    editor.set_folded(editor.cursor.segment, true);
    editor.show_message(
        [proposal.description.clone()]
            .into_iter()
            .chain(search_result.changes.into_iter().filter(|_| editor.is_scripted))
            .chain(search_result.warning)
            .collect::<Vec<_>>()
            .join(" "),
    );
    Ok(())
}

pub(crate) fn take_proposal(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    let tool_panel =
        editor.mode.tool_panel_mut().ok_or_else(|| tr!("nothing is being proposed"))?;
    if tool_panel.is_searching() {
        let lines = editor.input.queued_lines.drain(..).collect();
        tool_panel.type_ahead.get_or_insert(TypeAhead { lines, keys: Vec::new() });
        return Ok(());
    }
    if tool_panel.proposal().is_none() {
        return Err(tool_panel.search_result.warning.clone().unwrap_or_default().into());
    }
    let search_result = std::mem::take(&mut tool_panel.search_result);
    let selected = tool_panel.selected_proposal;
    let is_fix = matches!(tool_panel.tool, Tool::Fixes(..));
    let repeat_lines =
        matches!(tool_panel.tool, Tool::Element { .. }).then(|| replay_lines(tool_panel));
    let is_draft = tool_panel.is_draft();
    accept_proposal(editor, search_result, selected)?;
    if is_draft && !editor.is_scripted {
        editor.edit_keyframes()?;
    }
    if let Some(message) = editor.message.as_mut().filter(|_| is_fix) {
        message.text = tr!("Done: {fix}", fix = message.text);
    }
    if is_fix && matches!(editor.view.subject, CameraSubject::Point(_)) {
        editor.view.subject = CameraSubject::Park;
    }
    editor.registers.last_change =
        repeat_lines.map(|lines| (lines, None)).or(editor.registers.last_change.take());
    Ok(())
}

/// Asks whether to accept or drop an open proposal before `line` writes the park. The header and
/// the picture show a proposal as if it were in the park, so the user may think that it is.
pub(crate) fn confirm_open_proposal(editor: &Editor, line: &str) -> CommandResult {
    let is_new = |proposal: &Proposal| *proposal.analysis.park != *editor.park();
    let has_pending_change =
        |panel: &ToolPanel| panel.is_searching() || panel.proposal().is_some_and(is_new);
    if !editor.mode.tool_panel().is_some_and(has_pending_change) {
        return Ok(());
    }
    let answers = vec![
        ('t', tr!("take it"), vec!["take".into(), line.into()]),
        ('d', tr!("drop it"), vec!["back".into(), line.into()]),
    ];
    Err(Question {
        text: tr!("Nothing is saved yet: what this panel proposes is not in the park."),
        answers,
    }
    .into())
}

/// The command lines that would open the panel, fill in its form as now, and accept its proposal.
fn replay_lines(panel: &ToolPanel) -> Vec<String> {
    let (opening, initial_form) = &panel.opened_with;
    let form = &panel.form;
    let changed = (0..form.numbers.len())
        .filter(|index| field_as_argument(form, *index) != field_as_argument(initial_form, *index));
    let adjust = |index: usize| {
        format!("adjust {}={}", form.numbers[index].0.name(), field_as_argument(form, index))
    };
    [opening.clone()].into_iter().chain(changed.map(adjust)).chain(["take".into()]).collect()
}
