//! Placing objects.

use std::path::Path;
use std::sync::Arc;

use super::object_options::{OPTIONS, read_options, set_held_options};
use super::terrain_tools::RADIUS_LIMIT;
use crate::assets::{Library, Object};
use crate::editor::command::{
    COUNT, CommandArgs, CommandGroup, CommandResult, assets, choose_asset, command, cycle_option,
    expand_home, file, number, word,
};
use crate::editor::input::Scope;
use crate::editor::{Editor, EditorError};
use crate::formats::{MODEL_EXTENSIONS, is_model_file, read_model};
use crate::i18n::tr;
use crate::landscape::scatter;
use crate::numeric::rounded;
use crate::park::{Park, Prop, library_with};
use crate::track::wrap_degrees;

/// The degrees that one key press turns the held object by.
const TURN_STEP: f64 = 15.0;
/// What one key press adds to the held object's scale.
const SCALE_STEP: f64 = 0.1;
/// The metres that one key press raises the held object by.
const LIFT_STEP: f64 = 0.5;
const DEFAULT_SCATTER_COUNT: usize = 20;
const MAX_SCATTER_COUNT: usize = 10_000;
/// The fixed part of the default radius of `scatter`, in metres.
const SCATTER_BASE_RADIUS: f64 = 8.0;
/// The default radius of `scatter` grows by this many metres times the square root of the count.
const SCATTER_SPREAD: f64 = 5.0;

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "Scenery", scope: Scope::Scenery, commands: &[
    command("place", &[word("OBJECT", assets::<Object>).optional(), number("X").optional(), number("Z").optional(), number("HEADING").optional(), number("SCALE").optional(), number("LIFT").optional(), number("PITCH").optional(), number("BANK").optional(), OPTIONS.optional()], "enter", "Put down the object in hand", place),
    command("object", &[word("OBJECT", assets::<Object>)], "e", "Take an object in hand, by its name or from a .glb, .gltf, .obj or .stl", choose_object),
    command("object-options", &[OPTIONS], "o", "Give the object in hand a size, a style, colours or a text", set_held_options),
    command("import-model", &[file(&MODEL_EXTENSIONS)], "i", "Take a .glb, .gltf, .obj or .stl in hand, from a list of files", import_model),
    command("model-object", &[], "E", "Change the object in hand, in the modeller", |editor, _| Ok(editor.start_modelling(&editor.terrain_tools.held.object.clone())?)),
    command("forget-object", &[word("OBJECT", assets::<Object>)], "", "Take a model that stands nowhere out of the park", forget_object),
    command("next-object", &[], "]", "Take the next object", |editor, _| cycle_object(editor, 1)),
    command("previous-object", &[], "[", "Take the one before", |editor, _| cycle_object(editor, -1)),
    command("turn-object-right", &[COUNT], "r", "Turn it to the right", |editor, args| adjust_held(editor, args, [TURN_STEP, 0.0, 0.0])),
    command("turn-object-left", &[COUNT], "R", "Turn it to the left", |editor, args| adjust_held(editor, args, [-TURN_STEP, 0.0, 0.0])),
    command("grow-object", &[COUNT], "+", "Make it bigger", |editor, args| adjust_held(editor, args, [0.0, SCALE_STEP, 0.0])),
    command("shrink-object", &[COUNT], "- _", "Make it smaller", |editor, args| adjust_held(editor, args, [0.0, -SCALE_STEP, 0.0])),
    command("raise-object", &[COUNT], ">", "Lift it", |editor, args| adjust_held(editor, args, [0.0, 0.0, LIFT_STEP])),
    command("lower-object", &[COUNT], "<", "Let it down", |editor, args| adjust_held(editor, args, [0.0, 0.0, -LIFT_STEP])),
    command("pick-up-object", &[], "m", "Pick up the object under the pointer, to move or change it", pick_up),
    command("delete-object", &[word("OBJECT", assets::<Object>).optional()], "d del", "Delete the object under the pointer, or all of this name", delete_object),
    command("scatter", &[COUNT, number("RADIUS").optional()], "*", "Strew many of the object in hand round the pointer", scatter_held),
    command("grid", &[], "#", "Move the pointer on a grid of 4 m, or freely", toggle_grid),
]};

fn toggle_grid(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    editor.terrain_tools.snaps_to_grid = !editor.terrain_tools.snaps_to_grid;
    Ok(())
}

fn choose_object(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let typed = args.word().ok_or_else(|| args.pick_next(tr!("Object")))?;
    let (name, library) = resolve_object(editor, typed)?;
    editor.terrain_tools.hold(name, library);
    Ok(())
}

/// Returns the name of the object that `typed` picks, and a library that has the object. If `typed`
/// names a model file, the model is first imported into the park.
pub(crate) fn resolve_object(
    editor: &mut Editor,
    typed: &str,
) -> Result<(String, Library), EditorError> {
    match expand_home(typed) {
        file if is_model_file(&file) => import_model_file(editor, &file),
        _ => choose_asset::<Object>(editor.park(), typed),
    }
}

fn import_model_file(editor: &mut Editor, file: &Path) -> Result<(String, Library), EditorError> {
    let (object, report) =
        editor.document.read_input(file).and_then(|source| read_model(&source))?;
    let stem = file
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(|letter: char| !letter.is_alphanumeric(), "-");
    let text = object.to_file_text("");
    let library = &editor.park().library;
    let is_available = |name: &String| {
        library.find::<Object>(name).is_err() || library.text::<Object>(name) == Some(&text)
    };
    let name = [stem.clone()]
        .into_iter()
        .chain((2..).map(|number| format!("{stem}-{number}")))
        .find(is_available)
        .unwrap_or_default();
    editor.edit_park(|park| drop(park.library.insert(&name, &text, object)))?;
    editor.show_message(format!("{name}: {}", report.join(" ")));
    Ok((name, editor.park().library.clone()))
}

fn import_model(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let file = args.file().ok_or_else(|| args.pick_next(tr!("A .glb, .gltf, .obj or .stl")))?;
    let (name, library) = import_model_file(editor, &file)?;
    editor.terrain_tools.hold(name, library);
    Ok(())
}

fn forget_object(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let (name, _) = args.asset::<Object>(editor.park(), tr!("Object"))?;
    let park = editor.park();
    let is_used_as_car =
        park.coasters.iter().any(|coaster| coaster.settings.car.as_ref() == Some(&name));
    if park.library.text::<Object>(&name).is_none() {
        return Err(tr!("the park holds no copy of `{name}`", name).into());
    }
    if is_used_as_car || park.scenery.iter().any(|prop| prop.object == name) {
        return Err(tr!("`{name}` is still placed, or is a car; take it away first", name).into());
    }
    Ok(editor.edit_park(|park| park.library.remove::<Object>(&name))?)
}

fn cycle_object(editor: &mut Editor, by: isize) -> CommandResult {
    let names = editor.park().library.names_including_user_files::<Object>();
    let next =
        cycle_option(&names.iter().collect::<Vec<_>>(), &editor.terrain_tools.held.object, by)
            .clone();
    let (name, library) = choose_asset::<Object>(editor.park(), &next)?;
    editor.terrain_tools.hold(name, library);
    Ok(())
}

fn adjust_held(
    editor: &mut Editor,
    args: &mut CommandArgs,
    [turn, growth, rise]: [f64; 3],
) -> CommandResult {
    let steps = args.count()? as f64;
    let held = &mut editor.terrain_tools.held;
    held.heading = wrap_degrees(held.heading + turn * steps);
    held.scale = Prop::SCALE.clamp(rounded(held.scale + growth * steps, 3));
    held.lift = Prop::LIFT.clamp(rounded(held.lift + rise * steps, 3));
    Ok(())
}

/// Adds `props`, which are all of one object, to the scenery, in place of `replaced` if given.
fn add_props(editor: &mut Editor, props: Vec<Prop>, replaced: Option<Prop>) -> CommandResult {
    props.iter().try_for_each(Prop::validate)?;
    let library = props.first().map(|prop| library_with::<Object>(editor.park(), &prop.object));
    // An object that was picked up may be one that this machine lacks.
    let library = library.and_then(Result::ok).unwrap_or_else(|| editor.park().library.clone());
    Ok(editor.edit_park(|park: &mut Park| {
        park.library = library;
        let count = park.scenery.len();
        let scenery = Arc::make_mut(&mut park.scenery);
        let old = scenery.iter().position(|prop| Some(prop) == replaced.as_ref());
        scenery.splice(old.map_or(count..count, |index| index..index + 1), props);
    })?)
}

fn place(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    editor.with_undo_group(|editor| place_held(editor, args))
}

fn place_held(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let mut prop = editor.terrain_tools.held_at_pointer();
    let mut library = editor.terrain_tools.library.clone();
    if !args.is_at_assignment()
        && let Some(typed) = args.word()
    {
        let name;
        (name, library) = resolve_object(editor, typed)?;
        prop.set_object(name);
    }
    let [x, z] = &mut prop.at;
    for value in
        [x, z, &mut prop.heading, &mut prop.scale, &mut prop.lift, &mut prop.pitch, &mut prop.bank]
    {
        if !args.is_at_assignment() {
            *value = args.number(0.0)?.unwrap_or(*value);
        }
    }
    let mut prop = read_options(editor, args, prop, &library)?;
    let picked_up = editor.terrain_tools.picked_up.take();
    prop.origin = picked_up.as_ref().map(|old| old.origin.clone()).unwrap_or_default();
    let message = editor.message.take();
    add_props(editor, vec![prop], picked_up).inspect(|()| editor.message = message)
}

fn require_prop_under_pointer(editor: &Editor) -> Result<usize, EditorError> {
    Ok(editor.prop_under_pointer().ok_or_else(|| tr!("there is no object under the pointer"))?)
}

fn pick_up(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    let prop = editor.park().scenery[require_prop_under_pointer(editor)?].clone();
    editor.terrain_tools.library = editor.park().library.clone();
    editor.terrain_tools.position = prop.at.into();
    editor.terrain_tools.held = Prop { origin: Default::default(), ..prop.clone() };
    editor.terrain_tools.picked_up = Some(prop);
    Ok(())
}

fn delete_object(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    if let Some(name) = args.word() {
        if editor.park().scenery.iter().all(|prop| prop.object != name) {
            return Err(tr!("no `{name}` stands in the park", name).into());
        }
        return Ok(editor.edit_park(|park| {
            Arc::make_mut(&mut park.scenery).retain(|prop| prop.object != name)
        })?);
    }
    let index = require_prop_under_pointer(editor)?;
    Ok(editor.edit_park(|park| drop(Arc::make_mut(&mut park.scenery).remove(index)))?)
}

fn scatter_held(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let count = args.count_up_to(DEFAULT_SCATTER_COUNT, MAX_SCATTER_COUNT)?;
    let radius = args.number_within(
        RADIUS_LIMIT,
        (SCATTER_BASE_RADIUS + SCATTER_SPREAD * (count as f64).sqrt()).min(RADIUS_LIMIT.max),
    )?;
    let props = scatter(
        &Park { library: editor.terrain_tools.library.clone(), ..editor.park().clone() },
        &editor.terrain_tools.held_at_pointer(),
        count,
        radius,
        editor.park().scenery.len() as u64,
    )?;
    editor.show_message(tr!("Found room for {placed} of {count}", placed = props.len(), count));
    add_props(editor, props, None)
}
