//! The commands for a coaster's settings: its name, its start, its train and its smoothing.

use crate::assets::{Object, Style, Vehicle};
use crate::edit::{Edit, apply};
use crate::editor::Editor;
use crate::editor::command::{
    CommandArgs, CommandError, CommandGroup, CommandResult, Completions, assets, check_unit,
    choose, command, evaluate, no_completions, plain_entries, text, word,
};
use crate::editor::document::CursorAfterEdit;
use crate::editor::input::Scope;
use crate::editor::prompt::PickerEntry;
use crate::i18n::tr;
use crate::park::{Operation, Park, RideRequest, Settings, Train, library_with};
use crate::text::capitalise;
use crate::track::SegmentKind;
use crate::units::{Decimal, Dimension, Length};

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "Coasters", scope: Scope::Table, commands: &[
    command("set-coaster", &[word("SETTING", complete_settings), text("VALUE", complete_values)], "", "Set the vehicle, the trains, shuttle operation, the start or the smoothing", set_coaster),
    command("back-spike", &[text("HEIGHT", no_completions).optional()], "", "Put a dead end behind the station, for a shuttle or a swing launch", back_spike),
    command("name-coaster", &[text("NAME", no_completions)], "", "Name this coaster", rename_coaster),
]};

type NumberSetting = fn(&mut Settings) -> &mut f64;

/// The settings that are not plain numbers.
const SPECIAL_SETTINGS: [&str; 8] =
    ["vehicle", "operation", "trains", "drives", "cars", "entry-speed", "car-model", "duel"];
const OPERATIONS: [(&str, Operation); 2] =
    [("circuit", Operation::Circuit), ("shuttle", Operation::Shuttle)];
const DRIVE_MODELS: [(&str, bool); 2] = [("real", true), ("ideal", false)];
const NUMBER_SETTINGS: [(&str, NumberSetting); 15] = [
    ("duel-offset", |settings| &mut settings.duel_offset),
    ("x", |settings| &mut settings.start.position.x),
    ("y", |settings| &mut settings.start.position.y),
    ("z", |settings| &mut settings.start.position.z),
    ("heading", |settings| &mut settings.start.attitude.heading),
    ("pitch", |settings| &mut settings.start.attitude.pitch),
    ("bank", |settings| &mut settings.start.attitude.bank),
    ("car-length", |settings| &mut settings.train.car_length),
    ("rolling", |settings| &mut settings.train.rolling),
    ("drag", |settings| &mut settings.train.drag),
    ("rider-height", |settings| &mut settings.train.rider_height),
    ("mass-depth", |settings| &mut settings.train.mass_depth),
    ("ramp", |settings| &mut settings.train.ramp),
    ("smoothing", |settings| &mut settings.shaping.smoothing),
    ("heartline", |settings| &mut settings.shaping.heartline),
];

fn setting_names() -> impl Iterator<Item = &'static str> {
    SPECIAL_SETTINGS.into_iter().chain(NUMBER_SETTINGS.map(|(name, _)| name))
}

fn dimension_of(setting: &str) -> Option<Dimension> {
    Some(match setting {
        "x" | "y" | "z" | "car-length" | "rider-height" | "mass-depth" | "smoothing"
        | "heartline" => Dimension::Length,
        "heading" | "pitch" | "bank" => Dimension::Angle,
        "entry-speed" => Dimension::Speed,
        "ramp" | "duel-offset" => Dimension::Time,
        _ => return None,
    })
}

fn complete_settings(_: &Editor, _: &[&str]) -> Completions {
    let help = |name: &str| match name {
        "vehicle" => tr!("sit-down, inverted, wing, flying and more"),
        "operation" => tr!("a circuit, or a shuttle that comes back"),
        "trains" => tr!("how many run at once"),
        "duel" => tr!("another coaster to be dispatched with, or off"),
        "duel-offset" => tr!("the seconds by which this one leaves after the other"),
        "drives" => tr!("real ones have a greatest force"),
        "rolling" => tr!("resistance, as a fraction of the weight"),
        "drag" => tr!("air resistance"),
        "car-model" => tr!("an object or a model's file to draw as a car, or none"),
        "entry-speed" => tr!("in m/s, for a track with no platform"),
        "mass-depth" => tr!("from the line down to the cars' centre of mass"),
        "ramp" => tr!("the seconds that a drive takes to act"),
        "smoothing" => tr!("the distance over which segments blend"),
        "heartline" => tr!("from the rails to the line that is designed"),
        "x" | "y" | "z" | "heading" | "pitch" | "bank" => tr!("of the start"),
        _ => tr!("of the train"),
    };
    setting_names().map(|name| PickerEntry::new(name, help(name))).collect()
}

fn complete_values(editor: &Editor, setting: &[&str]) -> Completions {
    match setting {
        ["vehicle"] => assets::<Vehicle>(editor, setting),
        ["car-model"] => [plain_entries(["none"]), assets::<Object>(editor, setting)].concat(),
        ["duel"] => {
            let others =
                (0..editor.park().coasters.len()).filter(|other| *other != editor.cursor.coaster);
            others
                .map(|other| PickerEntry::new(editor.park().coaster_title(other), ""))
                .chain(plain_entries(["off"]))
                .collect()
        }
        ["operation"] => plain_entries(OPERATIONS.map(|(name, _)| name)),
        ["drives"] => plain_entries(DRIVE_MODELS.map(|(name, _)| name)),
        _ => Completions::new(),
    }
}

fn set_coaster(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let typed = args.word().ok_or_else(|| args.pick_next(tr!("Which setting")))?;

    let name = choose(typed, &setting_names().map(|name| (name, name)).collect::<Vec<_>>())?;
    let mut settings = editor.coaster().settings.clone();
    let value_prompt = args.pick_next(capitalise(name));
    if let Some((dimension, text)) = dimension_of(name).zip(args.clone().rest_of_line()) {
        check_unit(text, dimension)?;
    }
    match name {
        "vehicle" => return set_vehicle(editor, args),
        "car-model" => {
            let typed = args.rest_of_line().ok_or(value_prompt)?;
            return editor.with_undo_group(|editor| set_car(editor, typed));
        }
        "duel" => return set_duel(editor, args.rest_of_line().ok_or(value_prompt)?),
        "duel-offset" if settings.duel.is_none() => {
            return Err(tr!(
                "the offset belongs to the coaster that names the other; use `set-coaster duel` here first"
            )
            .into());
        }
        "operation" => settings.operation = args.choice(&OPERATIONS)?.ok_or(value_prompt)?,
        "drives" => {
            settings.train.max_force =
                Train::max_force_for(args.choice(&DRIVE_MODELS)?.ok_or(value_prompt)?)
        }
        "entry-speed" if matches!(args.clone().rest_of_line(), Some("auto" | "off" | "none")) => {
            settings.entry_speed = None
        }
        "entry-speed" => {
            settings.entry_speed = Some(number(args, settings.entry_speed.unwrap_or(0.0))?)
        }
        "cars" => settings.train.cars = read_whole_number(args, name, settings.train.cars)?,
        "trains" => {
            settings.extra_trains = RideRequest::TRAINS
                .check(read_whole_number(args, name, settings.extra_trains + 1)?.into())?
                as u32
                - 1
        }
        _ => {
            for (_, slot) in NUMBER_SETTINGS.iter().filter(|(setting, _)| *setting == name) {
                *slot(&mut settings) = number(args, *slot(&mut settings))?;
            }
        }
    }
    set_settings(editor, settings)
}

fn back_spike(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    /// The spike's default height, in metres.
    const DEFAULT_HEIGHT: f64 = 35.0;
    const SLOPE_DEGREES: f64 = 80.0;
    let typed = args.rest_of_line().map(|text| evaluate(text, DEFAULT_HEIGHT)).transpose()?;
    let height = RideRequest::HEIGHT.check(typed.unwrap_or(DEFAULT_HEIGHT))?;
    let at = (editor.coaster().segments())
        .position(|segment| segment.kind == SegmentKind::Platform)
        .filter(|_| !editor.path().is_closed())
        .ok_or_else(|| tr!("only an open track with a platform can have a spike behind it"))?;
    editor.edit(&Edit::BackSpike { at, height, slope: SLOPE_DEGREES }, CursorAfterEdit::Stay)?;
    editor.show_summary(tr!(
        "The track behind the station is now a spike of {height}, and the ride is a shuttle.",
        height = Length(height)
    ));
    Ok(())
}

fn number(args: &mut CommandArgs, current: f64) -> Result<f64, CommandError> {
    let text = args.rest_of_line().ok_or_else(|| {
        args.prompt_for_next(tr!("New value (now {now})", now = Decimal(current, 6)), "")
    })?;
    Ok(evaluate(text, current)?)
}

fn read_whole_number(
    args: &mut CommandArgs,
    name: &str,
    current: u32,
) -> Result<u32, CommandError> {
    let value = Some(number(args, current.into())?).filter(|value| value.fract() == 0.0);
    Ok(value.ok_or_else(|| tr!("{name} must be a whole number", name))? as u32)
}

fn set_car(editor: &mut Editor, typed: &str) -> CommandResult {
    let chosen = (typed != "none")
        .then(|| crate::editor::landscape::scenery::resolve_object(editor, typed))
        .transpose()?;
    let (car, library) = chosen.unzip();
    let index = editor.cursor.coaster;
    let message = editor.message.take();
    editor.edit_park(|park| {
        park.coasters[index].settings.car = car;
        library.into_iter().for_each(|library| park.library = library);
    })?;
    editor.message = message;
    Ok(())
}

fn set_duel(editor: &mut Editor, typed: &str) -> CommandResult {
    let own = editor.cursor.coaster;
    let park = editor.park();
    let opponent = match park.find_coaster(typed).ok().filter(|other| *other != own) {
        None if matches!(typed, "off" | "none") => None,
        None => return Err(tr!("no other coaster is called {name}", name = typed).into()),
        found => found,
    };
    // Each of the two leaves any duel that it was in.
    let ended =
        Vec::from_iter([own].into_iter().chain(opponent).filter_map(|index| park.duel_of(index)));
    let kept_offset = ended
        .iter()
        .find(|duel| opponent == Some(duel.leader) && duel.follower == own)
        .map(|duel| duel.offset);
    let name = opponent.map(|other| park.coaster_title(other));
    editor.edit_park(|park| {
        for follower in ended.iter().map(|duel| duel.follower) {
            park.coasters[follower].settings.duel = None;
            park.coasters[follower].settings.duel_offset = 0.0;
        }
        park.coasters[own].settings.duel = name;
        park.coasters[own].settings.duel_offset = kept_offset.unwrap_or(0.0);
    })?;
    Ok(())
}

fn set_vehicle(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let (name, library) = args.asset::<Vehicle>(editor.park(), tr!("Vehicle"))?;
    let mut settings = editor.coaster().settings.clone();
    let vehicle = library.find_or_default(Some(&name));
    settings.set_vehicle(&name, &vehicle);
    let mut park = Park { library, ..editor.park().clone() };
    if let Some(style) = &vehicle.track {
        park.library = library_with::<Style>(&park, style).map_err(|error| error.to_string())?;
    }
    let applied = apply(
        &park,
        editor.cursor.coaster,
        &Edit::Settings(Box::new(settings)),
        editor.holds_later_track,
    )?;
    editor.with_undo_group(|editor| {
        editor.edit_park(|edited| edited.library = park.library)?;
        editor.commit_edit(applied, CursorAfterEdit::Stay)
    })?;
    let Train { cars, .. } = editor.coaster().settings.train;
    editor.show_summary(tr!(
        "The vehicle is {name}: {cars} cars for {riders} riders",
        name,
        cars,
        riders = cars * vehicle.riders
    ));
    Ok(())
}

pub(crate) fn set_settings(editor: &mut Editor, settings: Settings) -> CommandResult {
    Ok(editor.edit(&Edit::Settings(Box::new(settings)), CursorAfterEdit::Stay)?)
}

fn rename_coaster(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let settings = editor.coaster().settings.clone();
    let name = args
        .rest_of_line()
        .ok_or_else(|| args.prompt_for_next(tr!("Name"), &settings.name))?
        .to_owned();
    let own = editor.cursor.coaster;
    let led_duel = editor.park().duel_of(own).filter(|duel| duel.leader == own);
    editor.with_undo_group(|editor| {
        set_settings(editor, Settings { name, ..settings })?;
        if let Some(duel) = led_duel {
            editor.edit_park(|park| {
                park.coasters[duel.follower].settings.duel = Some(park.coaster_title(own))
            })?;
        }
        Ok(())
    })
}
