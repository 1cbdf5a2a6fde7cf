//! The commands for the park as a whole: its coasters, its theme and its shots.

use glam::{DQuat, DVec3};

use super::coaster::set_settings;
use crate::assets::{BuildingStyle, Colour, NotAColour, Style, Theme};
use crate::edit::{Edit, apply};
use crate::editor::command::{
    CommandArgs, CommandGroup, CommandResult, Completions, assets, building_styles, choose,
    command, no_completions, number, plain_entries, shots, text, themes, word,
};
use crate::editor::input::Scope;
use crate::editor::table::Cursor;
use crate::editor::{CameraSubject, Editor};
use crate::i18n::tr;
use crate::numeric::rounded;
use crate::park::{Coaster, Easing, RowId, Settings, Shot, Start, refreshed_library};
use crate::render::Lens;
use crate::track::{Limit, wrap_degrees};

/// The metres between a new coaster and the others.
const NEW_COASTER_GAP: f64 = 20.0;

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "The park", scope: Scope::Anywhere, commands: &[
    command("add-coaster", &[text("NAME", no_completions).optional()], "A", "Start another coaster, beside the others", |editor, args| add_coaster(editor, args, Coaster::starter())),
    command("duplicate-coaster", &[text("NAME", no_completions).optional()], "", "Put a copy of this coaster beside the others", |editor, args| add_coaster(editor, args, editor.coaster().clone())),
    command("delete-coaster", &[], "", "Delete this coaster", delete_coaster),
    command("move-coaster", &[number("X"), number("Z"), number("Y").optional()], "", "Move this whole coaster by so many metres", move_coaster),
    command("raise-coaster", &[number("METRES")], "", "Raise it, or lower it", |editor, args| transform_coaster(editor, DVec3::Y * args.required_number(Start::POSITION, "metres")?, 0.0)),
    command("turn-coaster", &[number("DEGREES")], "", "Turn it to the right about its middle", |editor, args| transform_coaster(editor, DVec3::ZERO, args.required_number(Limit::new("degrees", -360.0, 360.0), "degrees")?)),
    command("colour", &[word("COLOUR", no_completions), word("SUPPORTS", no_completions).optional()], "", "Colour it, with #rrggbb or `auto`", set_colours),
    command("train-colour", &[word("COLOUR", no_completions)], "", "Colour its trains, with #rrggbb or `auto`", set_train_colour),
    command("station-style", &[word("STYLE", building_styles)], "", "Choose how its station is built", set_station_style),
    command("track-style", &[word("STYLE", assets::<Style>)], "", "Choose how its track is built", set_track_style),
    command("name-park", &[text("NAME", no_completions)], "", "Name the park", rename_park),
    command("theme", &[word("THEME", themes)], "", "Choose the park's light and colours", set_theme),
    command("refresh-library", &[], "", "Replace the park's themes, styles, vehicles and objects by your own of the same names", refresh_library),
    command("time-shot", &[word("NAME", shots), number("SECONDS"), word("EASING", easings).optional()], "", "Give a saved shot its time and its easing, for `render --film path`", time_shot),
    command("keep-shot", &[text("NAME", shots)], "", "Save the camera in the park, for `render --shot` and `--film tour`", save_shot),
    command("shot", &[text("NAME", shots)], "", "Look through a saved shot", recall_shot),
    command("delete-shot", &[text("NAME", shots)], "", "Delete a saved shot", delete_shot),
]};

fn add_coaster(editor: &mut Editor, args: &mut CommandArgs, mut coaster: Coaster) -> CommandResult {
    let index = editor.park().coasters.len();
    let far_side =
        editor.document.paths().iter().map(|path| path.bounds().max.z).fold(f64::MIN, f64::max);
    let shift = (far_side + NEW_COASTER_GAP - coaster.exact_path()?.bounds().min.z).round();
    let mut moved = coaster.settings.start;
    let start = &mut moved.position;
    let old_ground = editor.park().ground_height(*start);
    start.z += shift;
    start.y += rounded(editor.park().ground_height(*start) - old_ground, 1);
    let settings = Settings {
        name: args.rest_of_line().unwrap_or_default().to_owned(),
        start: moved,
        duel: None,
        duel_offset: 0.0,
        ..coaster.settings.clone()
    };
    coaster.rows.iter_mut().for_each(|row| row.id = RowId::next());
    let park = editor.park().with_coaster(index, coaster);
    let coaster = apply(&park, index, &Edit::Settings(Box::new(settings)), false)?.coaster;
    Ok(editor.commit(
        park.with_coaster(index, coaster),
        Cursor { coaster: index, ..Cursor::default() },
    )?)
}

fn delete_coaster(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    let mut park = editor.park().clone();
    let deleted = editor.cursor.coaster;
    let name = park.coaster_title(deleted);
    let duels = park.duels();
    park.coasters.remove(deleted);
    // A coaster with no name is known by its number, which may have changed.
    let renumbered = |index: usize| index - usize::from(index > deleted);
    for duel in duels.iter().filter(|duel| duel.follower != deleted) {
        let opponent =
            (duel.leader != deleted).then(|| park.coaster_title(renumbered(duel.leader)));
        let settings = &mut park.coasters[renumbered(duel.follower)].settings;
        settings.duel_offset = if opponent.is_some() { duel.offset } else { 0.0 };
        settings.duel = opponent;
    }
    park.coasters.extend(park.coasters.is_empty().then(Coaster::starter));
    for shot in &mut park.shots {
        shot.coaster = shot
            .coaster
            .filter(|number| *number != deleted + 1)
            .map(|number| number - usize::from(number > deleted));
    }
    editor.commit(park, Cursor { coaster: deleted.saturating_sub(1), ..Cursor::default() })?;
    editor.show_message(tr!(
        "Deleted {name}; {key} undoes it",
        name,
        key = editor.keymap.hint("undo")
    ));
    Ok(())
}

fn move_coaster(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let [x, z] =
        [args.required_number(Start::POSITION, "x")?, args.required_number(Start::POSITION, "z")?];
    transform_coaster(editor, DVec3::new(x, args.number_within(Start::POSITION, 0.0)?, z), 0.0)
}

fn transform_coaster(editor: &mut Editor, by: DVec3, degrees: f64) -> CommandResult {
    let mut settings = editor.coaster().settings.clone();
    let start = &mut settings.start;
    // Turn about the centroid. The centre of the bounding box shifts as the track turns, so turning
    // back would not restore the position.
    // Its offset from the start is rounded, since building again may move it by micrometres.
    let facing = DQuat::from_rotation_y(-start.attitude.heading.to_radians());
    let offset = facing.inverse() * (editor.path().centroid() - start.position);
    let middle = start.position + facing * offset.map(|metres| rounded(metres, 1));
    let turn = DQuat::from_rotation_y(-degrees.to_radians());
    start.position = (middle + turn * (start.position - middle) + by).map(round_off_error);
    start.attitude.heading = round_off_error(wrap_degrees(start.attitude.heading + degrees));
    set_settings(editor, settings)
}

/// Rounds away floating-point error, so that a move and its opposite restore the exact number.
fn round_off_error(value: f64) -> f64 {
    let coarse = rounded(value, 6);
    if (coarse - value).abs() < 1e-8 { coarse } else { rounded(value, 9) }
}

fn parse_colour(word: &str) -> Result<Option<[u8; 3]>, NotAColour> {
    (word != "auto").then(|| Colour::try_from(word.to_owned()).map(|colour| colour.0)).transpose()
}

fn set_station_style(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let station_style =
        args.choice(&BuildingStyle::NAMED)?.ok_or_else(|| args.pick_next(tr!("Style")))?;
    set_settings(editor, Settings { station_style, ..editor.coaster().settings.clone() })
}

fn set_train_colour(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let train_colour = parse_colour(
        args.word().ok_or_else(|| args.prompt_for_next(tr!("Colour, as in #c8281e"), ""))?,
    )?;
    set_settings(editor, Settings { train_colour, ..editor.coaster().settings.clone() })
}

fn set_colours(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let settings = editor.coaster().settings.clone();
    let colour = parse_colour(
        args.word().ok_or_else(|| args.prompt_for_next(tr!("Colour, as in #c8281e"), ""))?,
    )?;
    let support_colour = args.word().map_or(Ok(settings.support_colour), parse_colour)?;
    set_settings(editor, Settings { colour, support_colour, ..settings })
}

fn set_track_style(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let (name, library) = args.asset::<Style>(editor.park(), tr!("Track style"))?;
    let index = editor.cursor.coaster;
    Ok(editor.edit_park(|park| {
        (park.coasters[index].settings.style, park.library) = (Some(name), library)
    })?)
}

fn refresh_library(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    let (library, names) = refreshed_library(editor.park()).map_err(|error| error.to_string())?;
    editor.edit_park(|park| {
        park.library = library;
        park.sync_vehicle_limits()
    })?;
    editor.show_message(match names.is_empty() {
        true => tr!("None of your own files differs from what the park uses"),
        false => tr!("Updated {names} from your own files", names = names.join(", ")),
    });
    Ok(())
}

fn set_theme(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let (name, library) = args.asset::<Theme>(editor.park(), tr!("Theme"))?;
    editor.view.theme_override = None;
    Ok(editor.edit_park(|park| (park.theme, park.library) = (Some(name), library))?)
}

fn rename_park(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let name = args
        .rest_of_line()
        .ok_or_else(|| args.prompt_for_next(tr!("Name"), &editor.park().name))?
        .to_owned();
    Ok(editor.edit_park(|park| park.name = name)?)
}

fn easings(_: &Editor, _: &[&str]) -> Completions {
    plain_entries(Easing::NAMES)
}

fn time_shot(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let names = Vec::from_iter(
        editor.park().shots.iter().enumerate().map(|(index, shot)| (shot.name.as_str(), index)),
    );
    if names.is_empty() {
        return Err(tr!("the park has no shots; :keep-shot saves one").into());
    }
    let index = args.choice(&names)?.ok_or_else(|| args.pick_next(tr!("Name of the shot")))?;
    let time = Some(args.required_number(Shot::TIME, "seconds")?);
    let easing =
        args.word().map(Easing::from_name).transpose().map_err(|error| error.to_string())?;
    Ok(editor
        .edit_park(|park| park.shots[index] = Shot { time, easing, ..park.shots[index].clone() })?)
}

fn save_shot(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let name = args
        .rest_of_line()
        .ok_or_else(|| args.prompt_for_next(tr!("Name of the shot"), ""))?
        .to_owned();
    let mut shot = Shot { name: name.clone(), ..editor.shot() };
    editor.current_analysis();
    // A shot cannot refer to the editor's selection or pointer, so it stores an eye and a target.
    if let Some(photo) = editor.photo_to_save().filter(|photo| photo.subject.is_some()) {
        let camera = photo.camera().0;
        let round_point =
            |point: glam::Vec3| point.as_dvec3().to_array().map(|value| rounded(value, 2));
        let middle = photo.subject.iter().flatten().sum::<glam::Vec3>()
            / photo.subject.iter().flatten().count() as f32;
        shot.pan = None;
        if let (Lens::Perspective(degrees), true) =
            (camera.lens, photo.framing_aspect > Some(photo.size.aspect()))
        {
            shot.fov = Some(Shot::FOV.clamp(rounded(degrees.into(), 1)));
        }
        (shot.eye, shot.target) = (
            Some(round_point(camera.eye)),
            Some(round_point(camera.eye + camera.front * camera.eye.distance(middle))),
        );
    }
    let old = editor.park().shots.iter().find(|old| old.name == name);
    shot.origin = old.map(|old| old.origin.clone()).unwrap_or_default();
    // A shot that joins those of a file may be written between them, so it needs its place.
    let shots = &editor.park().shots;
    let last = shots.iter().filter_map(|shot| shot.order).max();
    let next = shots
        .iter()
        .any(|shot| !shot.origin.is_new())
        .then(|| last.unwrap_or(shots.len() as u32).saturating_add(1));
    shot.order = old.map_or(next, |old| old.order);
    let message = match old {
        Some(_) => tr!("Replaced the shot `{name}`", name),
        None => tr!("Kept the shot `{name}`", name),
    };
    editor.edit_park(|park| match park.shots.iter_mut().find(|old| old.name == shot.name) {
        Some(old) => *old = shot,
        None => park.shots.push(shot),
    })?;
    editor.show_message(message);
    Ok(())
}

fn choose_shot(
    editor: &Editor,
    args: &mut CommandArgs,
) -> Result<Shot, crate::editor::command::CommandError> {
    let shots: Vec<_> =
        editor.park().shots.iter().map(|shot| (shot.name.as_str(), shot.clone())).collect();
    if shots.is_empty() {
        return Err(tr!("the park has no shots; :keep-shot saves one").into());
    }
    Ok(choose(args.rest_of_line().ok_or_else(|| args.pick_next(tr!("Shot")))?, &shots)?)
}

fn recall_shot(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let shot = choose_shot(editor, args)?;
    let coaster = shot.coaster.filter(|number| *number <= editor.park().coasters.len());
    editor.view.subject =
        if coaster.is_some() { CameraSubject::Coaster } else { CameraSubject::Park };
    editor.view.is_subject_chosen = true;
    editor.view.heat = shot.heat;
    editor.view.camera = shot;
    coaster.map_or(Ok(()), |number| editor.run_nested(&format!("coaster {number}")))
}

fn delete_shot(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let name = choose_shot(editor, args)?.name;
    Ok(editor.edit_park(|park| park.shots.retain(|shot| shot.name != name))?)
}
