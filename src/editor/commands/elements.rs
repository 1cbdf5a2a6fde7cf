//! Adding elements, changing them, and taking them apart.

use super::argument::{assignments, nothing, number, text, word};
use super::form::assign;
use super::options::{Options, fields, goals, parameters};
use super::rows::{commit, edit, selected};
use super::{Call, Group, Outcome, Scope, command};
use crate::design::{Blueprint, Goal, Values, auto_bank, solve};
use crate::editor::fuzzy::fuzzy;
use crate::editor::tool_panel::Tool;
use crate::editor::value::evaluate;
use crate::editor::{Column, Editor};
use crate::files::{Source, folders};
use crate::formats::{self, ImportOptions, park_file};
use crate::park::{Coaster, Park, Role};
use crate::studio::ByAddress;
use crate::track::Field;
use crate::words::{Decimal, Rows, nearest, tr};

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "Elements and shaping", scope: Scope::Table, commands: &[
    command("element", &[word("ELEMENT", elements), assignments(named_parameters).optional()], "e", "Add an element after the cursor: a loop, a hill, a turn, a force", element),
    command("change-element", &[assignments(own_parameters).optional()], "", "Change this element's parameters; enter on its row does too", change_element),
    command("fold", &[], "space", "Show this element's segments, or hide them", fold),
    command("break-element", &[], "B", "Make plain segments of the selected elements", break_elements),
    command("keep-element", &[text("NAME", nothing)], "", "Keep the selection as an element of your own", keep),
    command("auto-bank", &[number("G").optional()], "b", "Bank the selection so that sideways g is 0, or G", bank),
    command("solve", &[word("FIELD", fields), word("GOAL", goals), text("VALUE", nothing)], "%", "Find the field's value that ends at a height, pitch, heading or bank", solve_field),
]};

const OWN_FOLDER: &str = "elements";

/// The name and the help of each element, the user's own among them.
pub(super) fn catalogue() -> Vec<(String, String)> {
    let shipped = Blueprint::shipped()
        .into_iter()
        .map(|blueprint| (blueprint.name, crate::words::translated(blueprint.help).to_owned()));
    shipped
        .chain(
            folders::own_names(OWN_FOLDER).into_iter().map(|name| (name, tr!("One of your own"))),
        )
        .collect()
}

/// An exact name, or in the editor the best match of what was typed.
fn blueprint(typed: &str, is_strict: bool) -> Result<Blueprint, String> {
    let names = catalogue();
    let matches = fuzzy(typed, names.clone(), |(name, _)| name);
    let Some((name, _)) = matches.into_iter().find(|(name, _)| !is_strict || name == typed) else {
        let near = nearest(typed, names.iter().map(|(name, _)| name.as_str())).unwrap_or_default();
        return Err(tr!("there is no element `{typed}`; did you mean `{near}`?", typed, near));
    };
    if let Some(shipped) = Blueprint::shipped().into_iter().find(|blueprint| blueprint.name == name)
    {
        return Ok(shipped);
    }
    let source = Source::read(&folders::own_file(OWN_FOLDER, &name).unwrap_or_default());
    let park = source
        .and_then(|source| formats::load(&source, ImportOptions::default()))
        .map_err(|error| error.to_string())?
        .park;
    Ok(Blueprint::own(
        &name,
        park.coasters.iter().take(1).flat_map(|coaster| coaster.segments().copied()),
    ))
}

fn element(editor: &mut Editor, call: &mut Call) -> Outcome {
    let blueprint =
        blueprint(call.word().ok_or_else(|| call.ask(tr!("Element"), ""))?, editor.is_scripted)?;
    let (at, mut form) = (
        editor.selection().end.min(editor.coaster().closure_start()),
        Values::defaults(blueprint.parameters),
    );
    if blueprint.name == "plunge" {
        let start = editor.path().joint(at).position;
        let floor = editor.park().ground(start)
            + editor.park().envelope(editor.cursor.coaster).valley_height().ceil();
        form.offer("rise", (floor - start.y).ceil().min(-1.0));
    }
    assign(&mut form, call)?;
    editor.open_tool_panel(Tool::Element(blueprint, at..at), form);
    Ok(())
}

pub(super) fn change_element(editor: &mut Editor, call: &mut Call) -> Outcome {
    let (element, rows) = editor
        .coaster()
        .element_at(editor.cursor.row)
        .ok_or_else(|| tr!("this segment is not part of an element"))?;
    let blueprint = Blueprint::of(element);
    let mut form = Values::from_recipe(blueprint.parameters, &element.recipe);
    assign(&mut form, call)?;
    editor.open_tool_panel(Tool::Element(blueprint, rows), form);
    Ok(())
}

fn fold(editor: &mut Editor, _: &mut Call) -> Outcome {
    let row = editor.cursor.row;
    let (element, _) = editor
        .coaster()
        .element_at(row)
        .ok_or_else(|| tr!("this segment is not part of an element"))?;
    let element = ByAddress(element.clone());
    if editor.is_folded(row) {
        editor.unfold(row);
    } else {
        editor.table.unfolded.retain(|open| *open != element);
    }
    Ok(())
}

fn break_elements(editor: &mut Editor, _: &mut Call) -> Outcome {
    let (rows, mut coaster) = (selected(editor)?, editor.coaster().clone());
    let first = coaster.element_at(rows.start).map_or(rows.start, |(_, whole)| whole.start);
    for piece in coaster.pieces[first..rows.end]
        .iter_mut()
        .filter(|piece| matches!(piece.role, Role::Element(_)))
    {
        piece.role = Role::Plain;
    }
    commit(editor, coaster, editor.cursor)
}

fn keep(editor: &mut Editor, call: &mut Call) -> Outcome {
    let rows = selected(editor)?;
    let name = call.text().ok_or_else(|| call.ask(tr!("Name of the element"), ""))?;
    if catalogue().iter().any(|(taken, _)| taken == name) {
        return Err(tr!("there is an element `{name}` already; choose another name", name).into());
    }
    let file = folders::own_file(OWN_FOLDER, name)
        .ok_or_else(|| tr!("a name may have only letters, digits, - and _"))?;
    let mut coaster =
        Coaster::of(editor.coaster().pieces[rows.clone()].iter().map(|piece| piece.segment));
    coaster.settings.start.attitude = editor.path().joint(rows.start).attitude();
    file.parent().map(std::fs::create_dir_all);
    crate::files::write_file(
        &file,
        park_file::write(&Park::default().with_coaster(0, coaster)).as_bytes(),
    )?;
    editor.tell(tr!("Kept {rows} as {file}", rows = Rows(rows), file = file.display()));
    Ok(())
}

fn bank(editor: &mut Editor, call: &mut Call) -> Outcome {
    let (rows, lateral) = (selected(editor)?, call.number(0.0)?.unwrap_or(0.0));
    let pieces = auto_bank(editor.coaster(), rows.clone(), lateral)?;
    let banked = rows.start..rows.start + pieces.len();
    edit(editor, |coaster, cursor| {
        coaster.pieces.splice(rows, pieces);
        (cursor.row, cursor.anchor) = (banked.end - 1, None);
        Ok(())
    })?;
    editor.tell(tr!("Banked {rows}", rows = Rows(banked)));
    Ok(())
}

fn solve_field(editor: &mut Editor, call: &mut Call) -> Outcome {
    selected(editor)?;
    let Some(field) = call.choice(&Field::ALL.map(|field| (field.limit().name, field)))? else {
        let field = if let Column::Local(field) = editor.column() { field } else { Field::Length };
        let goal = ["pitch 0", "heading ", "bank 0", "height "][field as usize];
        let (name, label) =
            (field.limit().name, tr!("Solve the {field} for", field = field.limit().name));
        return Err(
            crate::editor::dialog::Prompt::new(label, &format!("solve {name}"), goal).into()
        );
    };
    let goal = call.choice(&Goal::NAMED)?.ok_or_else(|| call.ask(tr!("Goal"), ""))?;
    let target = evaluate(
        call.text().ok_or_else(|| tr!("give the goal's value too, as in `height 30`"))?,
        0.0,
    )?;
    let (row, name) = (editor.cursor.row, field.limit().name);
    let value =
        solve(editor.coaster().pieces[row].segment, editor.path().joint(row), field, goal, target);
    let value = value
        .ok_or_else(|| tr!("no {name} of this segment gets there; try another field", name))?;
    edit(editor, |coaster, _| {
        coaster.pieces[row].segment.set(field, value);
        Ok(())
    })?;
    editor.tell(tr!("The {name} is now {value}", name, value = Decimal(value, 3)));
    Ok(())
}

fn elements(_: &Editor, _: &[&str]) -> Options {
    catalogue()
}

fn named_parameters(_: &Editor, name: &[&str]) -> Options {
    parameters(blueprint(name[0], false).into_iter().flat_map(|found| found.parameters).copied())
}

fn own_parameters(editor: &Editor, _: &[&str]) -> Options {
    let element = editor.coaster().element_at(editor.cursor.row);
    parameters(element.into_iter().flat_map(|(own, _)| Blueprint::of(own).parameters).copied())
}
