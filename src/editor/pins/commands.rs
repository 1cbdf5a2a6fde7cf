//! The commands that pin a row, and that fix an element's numbers.

use crate::edit::{Edit, PinRequest};
use crate::editor::Editor;
use crate::editor::command::{
    CommandArgs, CommandGroup, CommandResult, Completions, SWITCHES, assignments, choose, command,
    number, text,
};
use crate::editor::document::CursorAfterEdit;
use crate::editor::elements::commands::selected_element;
use crate::editor::elements::{format_targets, value_index_at_column};
use crate::editor::input::Scope;
use crate::editor::prompt::PickerEntry;
use crate::editor::table::rows::require_selection;
use crate::editor::table::solve::parse_goals;
use crate::elements::Blueprint;
use crate::i18n::{label, tr};
use crate::park::Goal;

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "Pins", scope: Scope::Table, commands: &[
    command("pin", &[assignments(complete_goals).optional()], "", "Hold the end of this row where it is, or at goals such as x=120 z=-40 heading=90; `off` lets go", pin),
    command("unpin", &[], "", "Let go of the pin of this row", |editor, _| editor.run_nested("pin off")),
    command("toggle-pin", &[], ";", "Pin the end of this row where it is, or let it go", toggle_pin),
    command("fixed", &[text("NAMES", complete_numbers).optional()], "$", "Keep pins, drags and `fit` from changing this value, or those named; `off` frees them", set_fixed),
    command("drag", &[number("DX"), number("DZ"), number("DY").optional()], "", "Move the end of this row; the ride bends to follow", super::drag::drag),
]};

fn complete_goals(_: &Editor, _: &[&str]) -> Completions {
    let goals =
        Goal::NAMED.map(|(name, _)| PickerEntry::new(format!("{name}="), tr!("at the end")));
    goals.into_iter().chain([PickerEntry::new("off", "")]).collect()
}

fn complete_numbers(editor: &Editor, _: &[&str]) -> Completions {
    let slots = editor.element_under_cursor().map_or(Vec::new(), |(_, values)| values.slots());
    slots.into_iter().map(|slot| PickerEntry::new(slot.name, "")).collect()
}

fn set_pin(editor: &mut Editor, request: PinRequest) -> CommandResult {
    let segment = editor.cursor.segment;
    let summary = match &request {
        PinRequest::Here => tr!("Pinned its end where it is"),
        PinRequest::Goals(targets) => {
            tr!("Pinned its end at {goals}", goals = format_targets(targets.clone()))
        }
        PinRequest::Off => tr!("Let go of the pin"),
    };
    editor.edit(&Edit::Pin(segment, request), CursorAfterEdit::Stay)?;
    editor.show_summary(summary);
    Ok(())
}

fn pin(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    require_selection(editor)?;
    let request = match args.rewound().rest_of_line() {
        None => PinRequest::Here,
        Some("off") if editor.pin_under_cursor().is_none() => {
            return Err(tr!("this row has no pin").into());
        }
        Some("off") => PinRequest::Off,
        Some(_) => {
            let end = editor
                .coaster()
                .row_at(editor.cursor.segment)
                .map_or(0, |(_, segments)| segments.end);
            let goals = parse_goals(editor, end, args)?;
            if let Some(word) = goals.free.first() {
                return Err(crate::editor::command::InputError::NotAnAssignment {
                    word: word.clone(),
                }
                .into());
            }
            PinRequest::Goals(goals.targets)
        }
    };
    set_pin(editor, request)
}

fn toggle_pin(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    require_selection(editor)?;
    set_pin(
        editor,
        if editor.pin_under_cursor().is_some() { PinRequest::Off } else { PinRequest::Here },
    )
}

fn set_fixed(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let (element, segments) = selected_element(editor)?;
    let (blueprint, mut values) = Blueprint::for_element(element);
    let slots = values.slots();
    let options = Vec::from_iter(slots.iter().map(|slot| (slot.name.as_str(), slot.name.clone())));
    let mut words = Vec::from_iter(
        args.rest_of_line().unwrap_or_default().split([' ', ',']).filter(|word| !word.is_empty()),
    );
    let switch =
        SWITCHES.iter().find(|(name, _)| words.last() == Some(name)).map(|(_, is_on)| *is_on);
    words.truncate(words.len() - usize::from(switch.is_some()));
    let fixed = &values.controls.goals.fixed;
    let names = match (&words[..], switch) {
        ([], Some(false)) => fixed.clone(),
        ([], _) if editor.is_scripted => {
            return Err(tr!("name the values to fix, as in `fixed angle`").into());
        }
        ([], _) => Vec::from_iter(
            value_index_at_column(&values, editor.cursor.column)
                .map(|index| values.slot(index).name),
        ),
        _ => words.iter().map(|word| choose(word, &options)).collect::<Result<_, _>>()?,
    };
    let is_on =
        switch.unwrap_or(!words.is_empty() || !names.iter().all(|name| fixed.contains(name)));
    let fixed = &mut values.controls.goals.fixed;
    fixed.retain(|name| !names.contains(name));
    fixed.extend(names.into_iter().filter(|_| is_on));
    fixed.sort();
    fixed.dedup();
    let list = Vec::from_iter(fixed.iter().map(|name| label("parameter", name))).join(", ");
    editor.edit(
        &Edit::Build { segments, blueprint: Box::new(blueprint), values },
        CursorAfterEdit::Stay,
    )?;
    editor.show_summary(match list.is_empty() {
        true => tr!("No value of this element is fixed"),
        false => tr!("Pins, drags and fits will leave alone: {list}", list),
    });
    Ok(())
}

impl Editor {
    pub(crate) fn pin_under_cursor(&self) -> Option<&crate::park::Pin> {
        self.coaster().rows[self.coaster().row_at(self.cursor.segment)?.0].pin.as_deref()
    }
}
