//! The commands that the terrain and scenery modes share.

use glam::DVec2;

use crate::assets::Object;
use crate::editor::Editor;
use crate::editor::command::{CommandArgs, CommandGroup, CommandResult, command, number};
use crate::editor::input::Scope;
use crate::editor::mode::Mode;
use crate::park::{Start, library_with};

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "The grounds", scope: Scope::Anywhere, commands: &[
    command("terrain", &[], "M", "Shape the terrain", |editor, _| toggle_mode(editor, Mode::Terrain)),
    command("scenery", &[], "O", "Place objects", |editor, _| toggle_mode(editor, Mode::Scenery)),
    command("point", &[number("X"), number("Z")], "", "Put the pointer at a place on the ground", set_pointer),
]};

fn toggle_mode(editor: &mut Editor, mode: Mode) -> CommandResult {
    if let Some(modeller) = editor.modeller().filter(|modeller| modeller.source.is_some()) {
        editor.terrain_tools.held.set_object(modeller.name.clone());
    }
    let held_library = library_with::<Object>(editor.park(), &editor.terrain_tools.held.object);
    editor.terrain_tools.library = held_library.unwrap_or_default();
    editor.enter_mode(if editor.focus() == mode.focus() { Mode::Table } else { mode });
    Ok(())
}

fn set_pointer(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let [x, z] =
        [args.required_number(Start::POSITION, "x")?, args.required_number(Start::POSITION, "z")?];
    editor.terrain_tools.position = DVec2::new(x, z);
    Ok(())
}
