//! What a release could read, and what scripts written for it use, works for ever.
//!
//! Nothing under `tests/released` is ever changed or removed; a new version adds a folder.

use std::collections::BTreeSet;

use camelback::internals::design::Grammar;
use camelback::internals::editor::{Config, reference};
use camelback::internals::files::Source;
use camelback::internals::formats::park_file;
use camelback::internals::park::View;
use camelback::internals::render::Backend;
use camelback::internals::term::Graphics;
use camelback::internals::theme::{Asset, Colour, Object, Style, Theme};
use camelback::internals::track::Kind;
use camelback::internals::words::{Language, Units};
use serde_json::Value;

use crate::editor::{after, press, rows};
use crate::support::*;

fn v1(name: &str) -> Source {
    Source::read(&in_project(&format!("tests/released/v1/{name}"))).unwrap()
}

#[test]
fn a_version_1_park_opens_whole() {
    let text = v1("park.ron").text();
    let park = parse(&text).unwrap();
    assert_eq!(park_file::write(&park), text.replace("version: 1", "version: 2"));
    let (coaster, shot) = (&park.coasters[0], &park.shots[0]);
    assert_eq!(
        (coaster.settings.train.cars, coaster.settings.colour),
        (3, Some([0xc8, 0x28, 0x1e]))
    );
    assert_eq!((coaster.segment(1).kind, coaster.segment(1).speed), (Kind::Lift, Some(5.0)));
    assert_eq!((coaster.element_at(3).unwrap().1, coaster.closure_start()), (2..4, 5));
    assert_eq!((shot.view, shot.eye), (View::Chase, Some([5.0, 30.0, 60.0])));
    assert_eq!((park.land([0.0, 12.0].into()), park.ground([4.0, 0.0, 12.0].into())), (2.5, -0.5));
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
        (Some(Language::Portuguese), Units::Imperial, Some(Graphics::Blocks), Backend::Cpu)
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

/// A line for each name that a script, a config or a park may rely on.
fn interface() -> BTreeSet<String> {
    let (sandbox, mut found) = (Sandbox::new(), BTreeSet::new());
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
    for (name, file) in [("info", "ride.ron"), ("simulate", "ride.ron"), ("check", "knot.ron")] {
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
    let reference = reference();
    let commands =
        reference.lines().filter_map(|row| row.split(" | `").nth(1)?.split(['`', ' ']).next());
    found.extend(commands.map(|name| format!("command {name}")));
    for element in camelback::internals::design::Blueprint::shipped() {
        found.extend(
            element
                .parameters
                .iter()
                .map(|parameter| format!("element {} {}", element.name, parameter.name())),
        );
    }
    for (kind, shipped) in
        [("theme", Theme::SHIPPED), ("style", Style::SHIPPED), ("object", Object::SHIPPED)]
    {
        found.extend(shipped.iter().map(|(name, _)| format!("{kind} {name}")));
    }
    found
}

#[test]
fn every_released_name_still_works() {
    let now = interface();
    let released = v1("interface.txt").text();
    let lost: Vec<&str> = released.lines().filter(|line| !now.contains(*line)).collect();
    assert!(released.lines().count() > 400 && lost.is_empty(), "{lost:?}");
}
