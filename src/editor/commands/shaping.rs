//! Solving for a bank or for one field.

use super::argument::{nothing, number, text, word};
use super::options::{fields, goals};
use super::rows::selected;
use super::{Call, Group, Outcome, Scope, command};
use crate::design::{Edit, Goal, solve};
use crate::editor::dialog::Prompt;
use crate::editor::editing::Landing;
use crate::editor::value::evaluate;
use crate::editor::{Column, Editor};
use crate::track::Field;
use crate::words::{Decimal, Rows, tr};

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "Solving", scope: Scope::Table, commands: &[
    command("auto-bank", &[number("G").optional()], "b", "Bank the selection so that sideways g is 0, or G", bank),
    command("solve", &[word("FIELD", fields), word("GOAL", goals), text("VALUE", nothing)], "%", "Find the field's value that ends at a height, pitch, heading or bank", solve_field),
]};

fn bank(editor: &mut Editor, call: &mut Call) -> Outcome {
    let (segments, lateral) = (selected(editor)?, call.number(0.0)?.unwrap_or(0.0));
    editor.edit(&Edit::Bank(segments.clone(), lateral), Landing::Last)?;
    editor.report(tr!("Banked {rows}", rows = Rows(segments.start..editor.cursor.row + 1)));
    Ok(())
}

fn solve_field(editor: &mut Editor, call: &mut Call) -> Outcome {
    selected(editor)?;
    let Some(field) = call.choice(&Field::ALL.map(|field| (field.limit().name, field)))? else {
        let field = if let Column::Local(field) = editor.column() { field } else { Field::Length };
        let goal = ["pitch 0", "heading ", "bank 0", "height "][field as usize];
        let (name, label) =
            (field.limit().name, tr!("Solve the {field} for", field = field.limit().name));
        return Err(Prompt::new(label, &format!("solve {name}"), goal).into());
    };
    let goal = call.choice(&Goal::NAMED)?.ok_or_else(|| call.pick(tr!("Goal")))?;
    let target = evaluate(
        call.text().ok_or_else(|| tr!("give the goal's value too, as in `height 30`"))?,
        0.0,
    )?;
    let (first, name) = (editor.cursor.row, field.limit().name);
    let mut segment = editor.coaster().segment(first);
    let value = solve(segment, editor.path().joint(first), field, goal, target)
        .ok_or_else(|| tr!("no {name} of this segment gets there; try another field", name))?;
    segment.set(field, value);
    editor.edit(&Edit::Set { first, segments: vec![segment] }, Landing::Stay)?;
    editor.report(tr!("The {name} is now {value}", name, value = Decimal(value, 3)));
    Ok(())
}
