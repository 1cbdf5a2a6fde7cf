//! The commands that put a park round the rides, and let visitors in.

use crate::assets::BuildingStyle;
use crate::dress::{DressRequest, DressedPark, dress};
use crate::editor::command::{CommandArgs, CommandResult, Completions, choose, plain_entries};
use crate::editor::{Editor, EditorError};
use crate::i18n::tr;
use crate::park::Visitors;
use crate::text::excerpt;

pub(super) fn parse_seed(text: &str) -> Result<u64, EditorError> {
    Ok(text.parse().map_err(|_| {
        tr!("`{text}` is no seed; write a whole number, as in 7", text = excerpt(text))
    })?)
}

pub(super) fn dress_options(_: &Editor, _: &[&str]) -> Completions {
    plain_entries(
        BuildingStyle::NAMED
            .map(|(name, _)| format!("style={name}"))
            .into_iter()
            .chain(["seed=".to_owned()]),
    )
}

/// The names may be left out, as in `dress 7 castle`.
pub(super) fn dress_park(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let mut request = DressRequest { seed: 1, style: None };
    while let Some(word) = args.word() {
        let (name, value) = word.split_once('=').unwrap_or((
            if word.starts_with(char::is_alphabetic) { "style" } else { "seed" },
            word,
        ));
        match choose(name, &[("seed", true), ("style", false)])? {
            true => request.seed = parse_seed(value)?,
            false => request.style = Some(choose(value, &BuildingStyle::NAMED)?),
        }
    }
    let DressedPark { park: dressed, summary } =
        dress(editor.park(), request).map_err(|error| error.to_string())?;

    editor.edit_park(|park| *park = dressed)?;
    editor.show_message(summary);
    Ok(())
}

pub(super) fn set_visitors(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let count = args.required_number(Visitors::COUNT, "count")?.round() as u32;
    let seed = args.word().map_or(Ok(editor.park().visitors.seed), parse_seed)?;
    if count > 0 && !editor.park().grounds.iter().any(|feature| feature.kind().is_walkway()) {
        return Err(
            tr!("visitors need somewhere to walk; lay a `path` first, or use `dress`").into()
        );
    }
    Ok(editor.edit_park(|park| park.visitors = Visitors { count, seed })?)
}
