//! What a release could read, and what scripts written for it use, works for ever.
//!
//! Nothing under `tests/released` is ever changed or removed; a new version adds a folder.

use std::collections::BTreeSet;

use camelback::internals::assets::{Asset, Colour, Object, Style, Theme, Vehicle};
use camelback::internals::check::FindingKind;
use camelback::internals::editor::Editor;
use camelback::internals::editor::document::Document;
use camelback::internals::editor::reference::{first_argument_completions, key_reference};
use camelback::internals::editor::settings::Config;
use camelback::internals::files::Source;
use camelback::internals::formats::park_file;
use camelback::internals::generate::{GeneratorJob, Grammar, STYLES, generate};
use camelback::internals::graphics::GraphicsProtocol;
use camelback::internals::i18n::Language;
use camelback::internals::park::{Park, RideRequest, View};
use camelback::internals::render::Backend;
use camelback::internals::track::SegmentKind;
use camelback::internals::units::UnitSystem;
use serde_json::Value;
use strum::VariantArray;

use crate::editor::{after, press, rows};
use crate::reference::{RECORDS, Record, in_a_park};
use crate::support::*;

fn v1(name: &str) -> Source {
    Source::read(&in_project(&format!("tests/released/v1/{name}"))).unwrap()
}

fn v2(name: &str) -> Source {
    Source::read(&in_project(&format!("tests/released/v2/{name}"))).unwrap()
}

/// A save gives the same park again, and has each comment and each quoted name of the old `text`.
#[track_caller]
fn assert_saves_whole(park: &Park, text: &str) {
    let saved = park_file::write(park);
    assert!(parse(&saved).unwrap() == *park, "{saved}");
    let comments = text.lines().filter_map(|line| Some(&line[line.find("// ")?..]));
    let names = text.split("name: \"").skip(1).filter_map(|rest| rest.split('"').next());
    let letters = |text: &str| text.to_lowercase().replace('-', "");
    for piece in comments.chain(names) {
        assert!(letters(&saved).contains(&letters(piece)), "{piece} is not in {saved}");
    }
}

#[test]
fn a_version_1_park_opens_whole() {
    let text = v1("park.ron").text().unwrap();
    let park = parse(&text).unwrap();
    assert_saves_whole(&park, &text);
    let coaster = &park.coasters[0];
    let shot = &park.shots[0];
    assert_eq!(
        (coaster.settings.train.cars, coaster.settings.colour),
        (3, Some([0xc8, 0x28, 0x1e]))
    );
    assert_eq!((coaster.segment(1).kind, coaster.segment(1).speed), (SegmentKind::Lift, Some(5.0)));
    assert_eq!((coaster.element_at(3).unwrap().1, coaster.segment_count()), (2..4, 6));
    assert_eq!((shot.view, shot.eye), (View::Chase, Some([5.0, 30.0, 60.0])));
    assert_eq!(
        (park.land_height([0.0, 12.0].into()), park.ground_height([4.0, 0.0, 12.0].into())),
        (2.5, -0.5)
    );
    let sandbox = Sandbox::new();
    sandbox.write("v1.ron", text);
    sandbox.run("render v1.ron --all-shots --size 40x30 -o out").exits(0);
    assert_eq!(sandbox.list("out").len(), 7);
}

#[test]
fn a_version_1_theme_opens_whole() {
    let theme = Theme::parse(&v1("theme.ron")).unwrap();
    let t = &theme;
    #[rustfmt::skip]
    let colours = [
        t.zenith, t.horizon, t.cloud, t.sunlight, t.skylight, t.grass, t.dry_grass, t.soil, t.grid,
        t.water, t.platform, t.lift, t.brake, t.launch, t.steel, t.concrete, t.timber, t.roof,
        t.train, t.selection, t.problem, t.ghost,
    ];
    assert!(colours.into_iter().eq((0..22).map(|blue| Colour([0x80, 0x90, blue]))));
    assert_eq!(
        [t.cloud_cover, t.sun_heading, t.sun_height, t.haze, t.track_glow, t.wash.1],
        [0.125, 33.0, 44.0, 2.5, 0.375, 0.625]
    );
    let livery = theme.livery(0);
    assert_eq!(
        [livery.rails, livery.spine, livery.supports, t.wash.0],
        [1, 2, 3, 4].map(|grey| Colour([grey; 3]))
    );
    assert_eq!(theme.accent, "#e0763a");
}

#[test]
fn a_version_1_config_opens_whole() {
    let config = Config::parse(&v1("config.ron")).unwrap();
    assert_eq!(
        (config.language, config.units, config.graphics, config.backend),
        (
            Some(Language::Portuguese),
            UnitSystem::Imperial,
            Some(GraphicsProtocol::Blocks),
            Backend::Cpu
        )
    );
    let mut editor = after("");
    editor.configure(config);
    press(&mut editor, "<ctrl-e>d");
    assert_eq!(rows(&editor)[1], [1.0, 2.0, 3.0, 10.0]);
    press(&mut editor, "Oa");
    assert_eq!(editor.park().scenery.len(), 1);
}

#[test]
fn a_version_1_style_object_and_grammar_open() {
    let style = Style::parse(&v1("style.ron")).unwrap();
    assert!(style.members.len() == 3 && style.ties.len() == 1 && style.supports.bents);
    assert_eq!(Object::parse(&v1("object.ron")).unwrap().parts.len(), 8);
    Grammar::parse(&v1("grammar.ron")).unwrap();
}

#[test]
fn a_version_2_park_opens_whole() {
    let text = v2("park.ron").text().unwrap();
    let park = parse(&text).unwrap();
    assert_saves_whole(&park, &text);
    let coaster = &park.coasters[0];
    let launch = park.coasters[0].segment(1).drive_program;
    assert!(coaster.settings.is_shuttle() && coaster.settings.train_count() == 2);
    assert_eq!((launch.wait, launch.max_force), (Some(1.5), Some(90.0)));
    let end = coaster.path().unwrap().end().position;
    assert!(end.abs_diff_eq([68.6324, 12.2256, 23.5221].into(), 1e-3), "{end}");
    let sandbox = Sandbox::new();
    sandbox.write("v2.ron", text);
    sandbox.run("render v2.ron --all-shots --size 40x20 -o out").exits(0);
    assert_eq!(sandbox.list("out").len(), 5);
}

#[test]
fn a_version_2_theme_style_and_vehicle_open_whole() {
    let theme = Theme::parse(&v2("theme.ron")).unwrap();
    assert_eq!([theme.hills, theme.texture, theme.lamps, theme.stars], [0.75, 0.5, 0.25, 0.875]);
    assert!(theme.keeps_grid);
    assert_eq!(Style::parse(&v2("style.ron")).unwrap().members.len(), 3);
    let vehicle = Vehicle::parse(&v2("vehicle.ron")).unwrap();
    let Vehicle { car_length, rolling, drag, rider_height, mass, min_radius, outer_seat, .. } =
        vehicle;
    assert_eq!(
        [car_length, rolling, drag, rider_height, mass, min_radius, outer_seat],
        [2.25, 0.018, 0.0005, -1.25, 850.0, 4.5, 0.75]
    );
    assert_eq!(
        (vehicle.cars, vehicle.riders, vehicle.max_g, vehicle.inverts),
        (4, 2, Some(2.75), Some(false))
    );
    assert_eq!([vehicle.envelope.len(), vehicle.wheels.len(), vehicle.seats.len()], [2; 3]);
}

#[test]
fn a_version_2_object_has_the_same_shape() {
    let object = Object::parse(&v2("object.ron")).unwrap();
    let volumes = Vec::from_iter(object.model.layers.iter().map(|layer| layer.body.volume()));
    let released = [
        0.0929, 1.1066, 3.9589, 83.1417, 19.1279, 7.3485, 6.0, 13.1993, 2.3802, 1.7256, 24.1286,
        8.3957,
    ];
    assert_eq!(volumes.len(), released.len(), "{volumes:.4?}");
    volumes.into_iter().zip(released).for_each(|(now, then)| assert_near(now, then, 1e-3));
    assert_near(object.mesh.volume(), 1.0 / 6.0, 1e-9);
}

#[test]
fn a_version_2_grammar_config_and_list_of_drives_work() {
    let grammar = Grammar::parse(&v2("grammar.ron")).unwrap();
    let ride =
        generate(&Park::default(), &GeneratorJob::New, &RideRequest::default(), &grammar).unwrap();
    assert_eq!(ride.checked.coaster.settings.vehicle.as_deref(), Some("single-rail"));

    let config = Config::parse(&v2("config.ron")).unwrap();
    assert_eq!((config.has_mouse, config.picture_size.map(|size| size.height)), (false, Some(900)));
    let mut editor = after("");
    editor.configure(config);
    press(&mut editor, "<alt-e><space>z");
    assert_eq!(rows(&editor)[1..3], [[1.0, 2.0, 3.0, 10.0], [4.0, 5.0, 6.0, 10.0]]);

    let sandbox = Sandbox::new();
    sandbox.write(
        "a.csv",
        "PosX,PosY,PosZ,FrontX,FrontY,FrontZ,UpX,UpY,UpZ\n0,5,0,1,0,0,0,1,0\n30,5,0,1,0,0,0,1,0\n",
    );
    sandbox.write("a.csv.drives.txt", v2("drive_list.ron").bytes);
    let coaster = load(&sandbox.file("a.csv")).coasters.remove(0);
    let launch = coaster.segments().find(|segment| segment.kind == SegmentKind::Launch).unwrap();
    assert_eq!((launch.speed, launch.drive_program.max_force), (Some(9.0), Some(90.0)));
    assert!(coaster.settings.is_shuttle() && coaster.settings.train.cars == 2);
}

fn json_paths(prefix: &str, value: &Value, found: &mut BTreeSet<String>) {
    match value {
        Value::Object(fields) => fields
            .iter()
            .for_each(|(name, value)| json_paths(&format!("{prefix}.{name}"), value, found)),
        Value::Array(items) => {
            items.iter().for_each(|item| json_paths(&format!("{prefix}[]"), item, found))
        }
        _ => drop(found.insert(prefix.to_owned())),
    }
}

/// The records that were different in versions 1 and 2.
#[rustfmt::skip]
const OLD_RECORDS: [Record; 5] = [
    in_a_park("A coaster", "Park(version: 2, coasters: [(%)])", &[("segments", "[(length: 9)]")]),
    in_a_park("Its train", "Park(version: 2, coasters: [(train: (%), segments: [(length: 9)])])", &[]),
    in_a_park("A segment", "Park(version: 2, coasters: [(segments: [(%)])])", &[("length", "9")]),
    in_a_park("An element", "Park(version: 2, coasters: [(segments: [(length: 9, element: (%))])])", &[("name", "\"straight\""), ("segments", "1")]),
    in_a_park("Terrain", "Park(version: 2, coasters: [], terrain: (%))", &[("origin", "(0, 0)"), ("spacing", "4"), ("decimetres", "[\"0 0\", \"0 0\"]")]),
];

/// A line for each name that a script, a config or a park may rely on.
fn interface() -> BTreeSet<String> {
    let sandbox = Sandbox::new();
    let mut found = BTreeSet::new();
    for subcommand in sandbox.subcommands().into_iter().chain([String::new()]) {
        let help = sandbox.run(&format!("{subcommand} -h")).exits(0).out;
        let options = help.split("\nExample").next().unwrap().split("\n  ").fold(
            Vec::new(),
            |mut options: Vec<String>, line| {
                match options
                    .last_mut()
                    .filter(|_| !line.trim_start().starts_with('-') || line.starts_with("     "))
                {
                    Some(last) => *last += &format!(" {}", line.trim()),
                    None => options.push(line.trim().to_owned()),
                }
                options
            },
        );
        for option in options.iter().filter(|option| option.starts_with('-')) {
            let flags: Vec<&str> = option
                .split([' ', ','])
                .filter(|word| !word.is_empty())
                .take_while(|word| word.starts_with('-'))
                .collect();
            found.extend(flags.iter().map(|flag| format!("flag {subcommand} {flag}")));
            let values = option
                .split("[possible values: ")
                .skip(1)
                .flat_map(|rest| rest.split(']').next().unwrap().split(", "));
            found.extend(
                values.map(|value| format!("flag {subcommand} {} {value}", flags[flags.len() - 1])),
            );
        }
    }
    sandbox.write("knot.ron", "Park(coasters: [(segments: [(length: 30), (rotation: 150, length: 20), (rotation: 120, length: 9), (length: 30)])])");
    sandbox.write("broken.ron", "Park(\ncoasters: 7)");
    sandbox.run("generate --trains 3 -o trains.ron").exits(0);
    for (name, file) in [
        ("info", "ride.ron"),
        ("simulate", "ride.ron"),
        ("simulate", "trains.ron"),
        ("check", "knot.ron broken.ron"),
    ] {
        json_paths(
            &format!("json {name} "),
            &sandbox.run(&format!("{name} {file} --json")).json(),
            &mut found,
        );
    }
    for name in ["info", "simulate"] {
        let table = sandbox.run(&format!("{name} ride.ron --csv")).out;
        found.extend(
            table
                .lines()
                .next()
                .unwrap()
                .split(',')
                .map(|column| format!("column {name} {column}")),
        );
    }
    let reference = key_reference();
    let commands =
        reference.lines().filter_map(|row| row.split(" | `").nth(1)?.split(['`', ' ']).next());
    found.extend(commands.map(|name| format!("command {name}")));
    let blank = Editor::new(Document::blank());
    found.extend(
        first_argument_completions(&blank)
            .map(|(command, word)| format!("argument {command} {word}")),
    );
    found.extend(STYLES.map(|name| format!("grammar {name}")));
    found.extend(
        FindingKind::VARIANTS.iter().map(|kind| format!("finding {}", serde_json::json!(kind))),
    );
    for record in RECORDS.iter().chain(&OLD_RECORDS) {
        found.extend(
            record
                .fields()
                .iter()
                .map(|field| format!("field {}: {field}", record.heading.to_lowercase())),
        );
    }
    for element in camelback::internals::elements::Blueprint::shipped() {
        found.extend(
            element
                .parameters
                .iter()
                .map(|parameter| format!("element {} {}", element.name, parameter.name())),
        );
    }
    for (kind, shipped) in [
        ("theme", Theme::SHIPPED),
        ("style", Style::SHIPPED),
        ("object", Object::SHIPPED),
        ("vehicle", Vehicle::SHIPPED),
    ] {
        found.extend(shipped.iter().map(|(name, _)| format!("{kind} {name}")));
    }
    found
}

#[test]
fn every_released_name_still_works() {
    let now = interface();
    let released = [v1, v2].map(|version| version("interface.txt").text().unwrap()).concat();
    let lost: Vec<&str> = released.lines().filter(|line| !now.contains(*line)).collect();
    assert!(released.lines().count() > 400 && lost.is_empty(), "{lost:?}");
    // What the next release adds, for its own list.
    let released = BTreeSet::from_iter(released.lines());
    now.iter()
        .filter(|line| !released.contains(line.as_str()))
        .for_each(|line| println!("new: {line}"));
}
