//! Adding elements, and changing them as wholes.

use std::ops::Range;

use super::rebuild::rebuild;
use super::user_elements::{self, catalogue, find_blueprint};
use crate::edit::Edit;
use crate::editor::command::{
    CommandArgs, CommandGroup, CommandResult, Completions, SWITCHES, assignments, command,
    no_completions, parameters, switches, text, word,
};
use crate::editor::document::CursorAfterEdit;
use crate::editor::input::Scope;
use crate::editor::prompt::PickerEntry;
use crate::editor::table::rows::{copy_rows, require_selection};
use crate::editor::tools::Tool;
use crate::editor::tools::form::apply_assignments;
use crate::editor::{Editor, EditorError};
use crate::elements::shipped::launch::Launch;
use crate::elements::{Blueprint, Size};
use crate::i18n::tr;
use crate::numeric::rounded;
use crate::parameters::{Role, Unit, Values};
use crate::park::{Coaster, Element, Settings};
use crate::shaping::EntryState;
use crate::units::SegmentNumbers;

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "Elements", scope: Scope::Table, commands: &[
    command("element", &[word("ELEMENT", element_names), assignments(named_element_parameters).optional()], "e", "Add an element after the cursor: a loop, a hill, a turn, a force", add_element),
    command("change-element", &[assignments(selected_element_parameters).optional()], "", "Change this element's parameters; enter on its row does too", change_element),
    command("edit-keys", &[], "", "Edit this element's keys or points; enter on its row does too", |editor, _| Ok(editor.edit_keyframes()?)),
    command("set-parameter", &[assignments(selected_element_parameters)], "", "Set them at once, with no panel", set_parameter),
    command("replace-element", &[word("ELEMENT", element_names), assignments(named_element_parameters).optional()], "E", "Put another element in the place of the selected rows", replace_element),
    command("freeze", &[word("on|off", switches).optional()], "^", "Keep the selected elements as they are, or let them follow the train again", freeze),
    command("fold", &[], "> <", "Show this element's segments, or hide them", fold),
    command("break-element", &[], "B", "Make plain segments of the selected elements, or rows of the closure", break_up),
    command("label", &[text("NAME", no_completions)], "", "Name this row, for `goto` and the findings; `off` removes the name", set_label),
    command("seat-pitch", &[text("KEYS", no_completions)], "", "Pitch a fourth-dimension car's seats on this row: to so many degrees, by keys, or `off`", super::seat_pitch::set_seat_pitch),
    command("rebuild", &[], "", "Build the rides as this release does, whatever the lock or an older release had, and say what moved", rebuild),
    command("keep-element", &[text("NAME", no_completions)], "", "Keep the selection as an element of your own", keep_element),
]};

/// The parameters that a new element inherits from the element that it replaces.
const INHERITED_ROLES: [Role; 2] = [Role::Side, Role::To];

pub(crate) fn selected_element(editor: &Editor) -> Result<(&Element, Range<usize>), EditorError> {
    editor
        .coaster()
        .element_at(editor.cursor.segment)
        .ok_or_else(|| tr!("this segment is not part of an element").into())
}

fn add_element(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let at = editor.element_insertion_index();
    open_new_element_panel(editor, args, at..at)
}

fn replace_element(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    require_selection(editor)?;
    open_new_element_panel(editor, args, editor.selected_elements())
}

fn open_new_element_panel(
    editor: &mut Editor,
    args: &mut CommandArgs,
    segments: Range<usize>,
) -> CommandResult {
    let title = if segments.is_empty() { tr!("Element") } else { tr!("In its place") };
    let blueprint =
        find_blueprint(args.word().ok_or_else(|| args.pick_next(title))?, editor.is_scripted)?;
    let coaster = editor.coaster();
    let entry_state =
        EntryState::at_start(coaster).after(coaster.segments().take(segments.start))?;
    let mut form = blueprint.defaults_at(editor.park(), editor.cursor.coaster, &entry_state.entry);
    if let Some((old, _)) = coaster.element_at(segments.start).filter(|_| !segments.is_empty()) {
        let old = Blueprint::for_element(old).1;
        for role in INHERITED_ROLES {
            old.get(role).inspect(|value| form.set_clamped(role, *value));
        }
    }
    let assigned = apply_assignments(&mut form, args)?;
    if assigned.iter().all(|parameter| !matches!(parameter.unit, Unit::Keys(_))) {
        blueprint.seed_controls(&mut form, entry_state.entry.speed);
    }
    if blueprint.is::<Launch>() {
        let fill_in = |launch: &mut Launch| {
            launch.length = launch.length.or(Some(launch.needed_length(&entry_state.entry)))
        };
        form.update(fill_in);
    }
    if form.has(Role::G)
        && form.size_role().is_none()
        && !assigned.iter().any(|parameter| parameter.has_role(Role::G))
    {
        blueprint.limit_g(&mut form, editor.park(), &entry_state);
    }
    editor.open_tool_panel(Tool::Element { blueprint, segments, rebuilds: false }, form);
    Ok(())
}

/// Opens an element's form. With no assignment, it drops any shape that the row has stored.
fn change_element(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let rebuilds = args.has_no_arguments();
    open_element_panel(editor, args, rebuilds)
}

/// The selected element's blueprint, form and segments. An unset `to` or size defaults to what the element
/// has now, so that `top=+2` makes it 2 m higher.
fn selected_form(editor: &Editor) -> Result<(Blueprint, Values, Range<usize>), EditorError> {
    let (element, segments) = selected_element(editor)?;
    let (blueprint, mut form) = Blueprint::for_element(element);
    let end = editor.path().joint(segments.end).position;
    let size =
        Size::in_coaster(editor.coaster(), &editor.coaster().path()?, None, segments.clone());
    for (parameter, _) in form.numbers.iter_mut().filter(|(own, _)| own.is_optional) {
        let present = match parameter.role {
            Some(Role::To) => Some((end.y - editor.park().ground_height(end)).round()),
            role => role.and_then(|role| size.get(role)).map(|figure| rounded(figure, 1)),
        };
        parameter.default = present.unwrap_or(parameter.default);
    }
    Ok((blueprint, form, segments))
}

pub(crate) fn open_element_panel(
    editor: &mut Editor,
    args: &mut CommandArgs,
    rebuilds: bool,
) -> CommandResult {
    let (blueprint, mut form, segments) = selected_form(editor)?;
    apply_assignments(&mut form, args)?;
    editor.open_tool_panel(Tool::Element { blueprint, segments, rebuilds }, form);
    Ok(())
}

fn set_parameter(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let (blueprint, mut values, segments) = selected_form(editor)?;
    if apply_assignments(&mut values, args)?.is_empty() {
        return Err(args.pick_next(tr!("Parameter")));
    }
    Ok(editor.edit(
        &Edit::Build { segments, blueprint: Box::new(blueprint), values },
        CursorAfterEdit::Stay,
    )?)
}

fn freeze(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let segments = require_selection(editor)?;
    let coaster = editor.coaster();
    let mut elements = coaster.rows[coaster.rows_containing(&segments)]
        .iter()
        .filter_map(|row| row.element())
        .peekable();
    elements.peek().ok_or_else(|| tr!("this segment is not part of an element"))?;
    let freezes =
        args.choice(&SWITCHES)?.unwrap_or_else(|| elements.any(|element| !element.is_frozen));
    editor.edit(
        &if freezes { Edit::Freeze(segments) } else { Edit::Thaw(segments) },
        CursorAfterEdit::Stay,
    )?;
    editor.show_summary(match freezes {
        true => tr!("Frozen: it keeps its shape whatever changes before it"),
        false => tr!("Thawed: it follows the train again"),
    });
    Ok(())
}

fn set_label(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let segment = require_selection(editor)?.start;
    let current = editor
        .coaster()
        .row_at(segment)
        .and_then(|(row, _)| editor.coaster().rows[row].label.clone());
    let typed = args.rest_of_line().ok_or_else(|| {
        args.prompt_for_next(tr!("Label, or off"), current.as_deref().unwrap_or_default())
    })?;
    let label = (typed != "off").then(|| typed.to_owned());
    Ok(editor.edit(&Edit::Label(segment, label), CursorAfterEdit::Stay)?)
}

fn fold(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    selected_element(editor)?;
    editor.set_folded(editor.cursor.segment, !editor.is_folded(editor.cursor.segment));
    Ok(())
}

fn break_up(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    let segments = require_selection(editor)?;
    let closure = editor.coaster().closure_start();
    if segments.start >= closure {
        return Ok(editor.edit(&Edit::UnfoldClosure, CursorAfterEdit::Stay)?);
    }
    Ok(editor
        .edit(&Edit::BreakUp(segments.start..segments.end.min(closure)), CursorAfterEdit::Stay)?)
}

fn keep_element(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let segments = require_selection(editor)?;
    let name =
        args.rest_of_line().ok_or_else(|| args.prompt_for_next(tr!("Name of the element"), ""))?;
    let copy = copy_rows(editor, &segments);
    let mut coaster = Coaster { rows: copy.rows, settings: Settings::usual() };
    coaster.settings.start.attitude = copy.start.attitude();
    let file = user_elements::save_element(name, coaster)?;
    editor.show_message(tr!(
        "Kept {rows} as {file}",
        rows = SegmentNumbers(segments),
        file = file.display()
    ));
    Ok(())
}

fn element_names(_: &Editor, _: &[&str]) -> Completions {
    catalogue()
}

fn named_element_parameters(_: &Editor, name: &[&str]) -> Completions {
    find_blueprint(name[0], false)
        .map(|found| parameters(found.parameters.iter().copied()))
        .unwrap_or_default()
}

fn selected_element_parameters(editor: &Editor, _: &[&str]) -> Completions {
    let Ok((element, _)) = selected_element(editor) else { return Completions::new() };
    let (blueprint, values) = Blueprint::for_element(element);
    let slots: Vec<_> = values.handle_slots().collect();
    let handle_entries =
        parameters(slots.iter().map(|slot| slot.parameter)).into_iter().zip(&slots);
    let handle_entries = handle_entries
        .map(|(entry, slot)| PickerEntry { name: format!("{}=", slot.name), ..entry });
    parameters(blueprint.parameters.iter().copied()).into_iter().chain(handle_entries).collect()
}
