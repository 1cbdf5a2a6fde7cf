//! Solving for a bank, for one field, or for several goals at once.

use super::column::Column;
use super::rows::require_selection;
use crate::edit::Edit;
use crate::editor::command::{
    CommandArgs, CommandGroup, CommandResult, Completions, assignments, choose, command, evaluate,
    evaluate_length, goals, no_completions, number, text, word,
};
use crate::editor::document::CursorAfterEdit;
use crate::editor::elements::commands::selected_element;
use crate::editor::elements::format_targets;
use crate::editor::input::Scope;
use crate::editor::prompt::{PickerEntry, Prompt};
use crate::editor::{Editor, EditorError};
use crate::elements::Blueprint;
use crate::i18n::tr;
use crate::numeric::rounded;
use crate::park::{Goal, Goals, Start};
use crate::shaping::goal_value_after;
use crate::track::{Limit, SegmentField};
use crate::units::{Decimal, SegmentNumbers};

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "Solving", scope: Scope::Table, commands: &[
    command("auto-bank", &[number("G").optional()], "b", "Bank the selection so that sideways g is 0, or G", auto_bank),
    command("solve", &[word("FIELD", complete_variables), word("GOAL", goals), text("VALUE", no_completions)], "%", "Change a field, or several, to meet goals at the end: `g rise height=5 pitch=0`", solve_once),
    command("goals", &[assignments(complete_goals_and_variables)], "", "Give this element goals for its end that it keeps meeting, or `off`", set_element_goals),
]};

fn auto_bank(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let segments = require_selection(editor)?;
    let lateral = args.number(0.0)?.unwrap_or(0.0);
    editor.edit(&Edit::Bank(segments.clone(), lateral), CursorAfterEdit::Last)?;
    editor.show_summary(tr!(
        "Banked {rows}",
        rows = SegmentNumbers(segments.start..editor.cursor.segment + 1)
    ));
    Ok(())
}

/// Completes the names of the numbers that the solver may vary on the line under the cursor.
fn complete_variables(editor: &Editor, _: &[&str]) -> Completions {
    let Some((_, values)) = editor.element_under_cursor().filter(|_| editor.is_on_element()) else {
        return SegmentField::ALL.map(|field| PickerEntry::new(field.limit().name, "")).into();
    };
    let slots = values.slots().into_iter().filter(|slot| slot.is_continuous());
    slots.map(|slot| PickerEntry::new(slot.name, tr!("let it change"))).collect()
}

fn complete_goals_and_variables(editor: &Editor, before: &[&str]) -> Completions {
    let goals =
        Goal::NAMED.map(|(name, _)| PickerEntry::new(format!("{name}="), tr!("at the end")));
    goals.into_iter().chain(complete_variables(editor, before)).collect()
}

fn parse_field(name: &str) -> Result<SegmentField, EditorError> {
    Ok(choose(name, &SegmentField::ALL.map(|field| (field.limit().name, field)))?)
}

/// Parses a goal's target. A change, as in `+5`, counts from the goal's present value at the end of
/// the first `segment_count` segments.
fn parse_target(
    editor: &Editor,
    segment_count: usize,
    goal: Goal,
    text: &str,
    bare_length: f64,
) -> Result<f64, EditorError> {
    let current = goal_value_after(editor.park(), editor.coaster(), segment_count, goal);
    let current = rounded(current.unwrap_or(0.0), 3);
    if goal.is_angle() || goal == Goal::Speed {
        Ok(evaluate(text, current)?)
    } else {
        evaluate_length(text, current, bare_length)
    }
}

/// Parses goals for the end of the first `segment_count` segments. `name=value` and `name value`
/// are goals; any other word lists numbers that the solver may vary.
pub(crate) fn parse_goals(
    editor: &Editor,
    segment_count: usize,
    args: &mut CommandArgs,
) -> Result<Goals, EditorError> {
    let mut words: Vec<String> = Vec::new();
    while let Some(word) = args.word() {
        match words.last_mut().filter(|last| !last.contains('=') && evaluate(word, 0.0).is_ok()) {
            Some(last) => *last += &format!("={word}"),
            None => words.push(word.to_owned()),
        }
    }
    let mut goals = Goals::default();
    for word in &words {
        let Some((name, text)) = word.split_once('=') else {
            goals.free.extend(word.split(',').filter(|name| !name.is_empty()).map(str::to_owned));
            continue;
        };
        // A height is what `y` means everywhere else.
        let goal = choose(if name == "y" { "height" } else { name }, &Goal::NAMED)?;
        let value = parse_target(editor, segment_count, goal, text, args.bare_length);
        let limit = if goal == Goal::Pitch { Limit::new("", -90.0, 90.0) } else { Start::POSITION };
        goals.targets.insert(goal, Limit { name: goal.name(), ..limit }.check(value?)?);
    }
    if goals.targets.is_empty() {
        return Err(tr!("give a goal too, as in `height=2 pitch=0`").into());
    }
    Ok(goals)
}

fn solve_once(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let selection = require_selection(editor)?;
    if args.has_no_arguments() && editor.is_on_element() {
        return set_element_goals(editor, args);
    }
    let words: Vec<&str> = {
        let mut again = args.rewound();
        std::iter::from_fn(|| again.word()).collect()
    };
    let is_inside_element = editor.coaster().element_at(editor.cursor.segment).is_some();
    let is_one_field = words
        .iter()
        .take(3)
        .all(|word| !word.contains('=') || word.starts_with(['+', '-', '*', '/']))
        && words
            .get(1)
            .is_none_or(|goal| choose(goal, &Goal::NAMED).is_ok_and(|goal| goal != Goal::Speed))
        && words.first().is_none_or(|field| parse_field(field).is_ok() || !is_inside_element);
    if is_one_field {
        return solve_field(editor, args);
    }
    let mut goals = parse_goals(editor, selection.end, &mut args.rewound())?;
    let are_fields =
        goals.free.iter().all(|name| parse_field(name.rsplit('.').next().unwrap_or(name)).is_ok());
    let targets_element = goals.free.is_empty() || !are_fields;
    let segments = if targets_element { editor.selected_elements() } else { selection };
    goals.targets = parse_goals(editor, segments.end, args)?.targets;
    editor.edit(&Edit::Solve(segments, goals.clone()), CursorAfterEdit::Stay)?;
    editor.show_summary(tr!("It ends at {goals}.", goals = format_targets(goals.targets.clone())));
    Ok(())
}

fn set_element_goals(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let (element, segments) = selected_element(editor)?;
    let (blueprint, mut values) = Blueprint::for_element(element);
    let current = &mut values.controls.goals;
    if args.has_no_arguments() {
        let unit = |goal: Goal| if goal.is_angle() || goal == Goal::Speed { "" } else { "m" };
        let current_goals = current
            .targets
            .iter()
            .map(|(goal, value)| format!("{}={value}{}", goal.name(), unit(*goal)));
        let label = tr!("Goals for its end, as in height=5 pitch=0, or off");
        return Err(
            Prompt::new(label, "goals", &current_goals.collect::<Vec<_>>().join(" ")).into()
        );
    }
    let message = if args.rewound().rest_of_line() == Some("off") {
        current.targets.clear();
        tr!("Dropped its goals.")
    } else {
        let Goals { targets, free, .. } = parse_goals(editor, segments.end, args)?;
        *current = Goals {
            targets,
            free: if free.is_empty() { current.free.clone() } else { free },
            ..current.clone()
        };
        tr!("It will keep ending at {goals}.", goals = format_targets(current.targets.clone()))
    };
    editor.edit(
        &Edit::Build { segments, blueprint: Box::new(blueprint), values },
        CursorAfterEdit::Stay,
    )?;
    editor.show_summary(message);
    Ok(())
}

fn solve_field(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let Some(field) = args.word().map(parse_field).transpose()? else {
        let field =
            if let Column::Local(field) = editor.column() { field } else { SegmentField::Length };
        let goal = ["pitch 0", "heading ", "bank 0", "height "][field as usize];
        let name = field.limit().name;
        let label = tr!("Solve the {field} for", field = field.limit().name);
        return Err(Prompt::new(label, &format!("solve {name}"), goal).into());
    };
    let goal = args.choice(&Goal::NAMED)?.ok_or_else(|| args.pick_next(tr!("Goal")))?;
    let bare_length = args.bare_length;
    let text =
        args.rest_of_line().ok_or_else(|| tr!("give the goal's value too, as in `height 30`"))?;
    let first = editor.cursor.segment;
    let name = field.limit().name;
    let target = parse_target(editor, first + 1, goal, text, bare_length)?;
    let free = vec![format!("{}.{name}", first + 1)];
    let goals = Goals { targets: [(goal, target)].into(), free, ..Goals::default() };
    editor.edit(&Edit::Solve(first..first + 1, goals), CursorAfterEdit::Stay)?;
    let value = editor.coaster().segment(first).get(field);
    editor.show_summary(tr!("The {name} is now {value}", name, value = Decimal(value, 3)));
    Ok(())
}
