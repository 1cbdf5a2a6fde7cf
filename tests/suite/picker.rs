//! The picker, the menu and the options.

use camelback::internals::elements::Blueprint;
use camelback::internals::files::Source;
use camelback::internals::files::ron_text::with_field;
use camelback::internals::render::Size;

use crate::editor::{after, editing, press, screen_of, shows};
use crate::numbers::{value, with_a_lift};
use crate::support::pty::Pty;
use crate::support::*;

fn chosen(keys: &str) -> String {
    let screen = screen_of(&mut with_a_lift(keys), 80, 24);
    let line = screen.lines().rfind(|line| line.starts_with("│>")).unwrap();
    line.split_whitespace().nth(1).unwrap().to_owned()
}

#[test]
fn the_usual_word_finds_the_good_element_first() {
    let cases = [
        ("loop", "teardrop-loop"),
        ("airtime", "camelback"),
        ("station", "platform"),
        ("", "lift"),
        ("weightless", "zero-g-roll"),
        ("imlm", "immelmann"),
        ("corkscrew", "sized-corkscrew"),
        ("corksc", "sized-corkscrew"),
        ("loo", "teardrop-loop"),
        ("flat spin", "wingover"),
        ("curve", "curve"),
        ("drop", "drop"),
        ("hill", "hill"),
        ("airtime hill", "camelback"),
    ];
    for (typed, name) in cases {
        assert_eq!(chosen(&format!("e{typed}")), name);
    }
    let name =
        |keys| with_a_lift(keys).park().coasters[0].rows[2].element().unwrap().spec.name.clone();
    assert_eq!(name(":element loop<enter><enter>"), "loop");
    assert_eq!(value(&with_a_lift("eplunge g=3<enter><enter>"), 2, "g"), 3.0);
}

#[test]
fn arrows_and_pages_reach_every_element() {
    let mut editor = after("e");
    for blueprint in Blueprint::shipped() {
        assert!(screen_of(&mut editor, 80, 24).contains(&format!("> {} ", blueprint.name)));
        editor.press("down".parse().unwrap());
    }
    press(&mut editor, &"<pagedown>".repeat(6));
    shows(&mut editor, &format!("> {}", Blueprint::shipped().last().unwrap().name));
}

#[test]
fn the_chosen_entry_is_in_the_picture_and_not_in_the_park() {
    let sandbox = Sandbox::new();
    let photo = |keys: &str| {
        let editor = after(keys);
        assert_eq!(editor.park(), after("").park());
        editor.photo_request(Size::new(8, 8)).unwrap().content
    };
    let ghost = photo("elift");
    assert_eq!(ghost.analysis.park.coasters[0].rows.len(), 4);
    assert_eq!(ghost.highlights[0].colour, ghost.theme.ghost);
    assert_eq!(photo("elift<esc>").analysis.park.coasters[0].rows.len(), 3);
    assert_ne!(photo("<space>lnight").theme.zenith, ghost.theme.zenith);
    assert_eq!(
        photo("<space>ywood").analysis.park.coasters[0].settings.style.as_deref(),
        Some("wooden")
    );
    assert_eq!(photo("Oetower").pointer.unwrap().preview_prop.unwrap().0.object, "tower");
    assert_eq!(*photo(&format!("o{}", sandbox.file("rid").display())).analysis.park, example());
}

#[test]
fn a_folder_is_entered_and_a_file_in_it_opened() {
    let sandbox = Sandbox::new();
    sandbox.write("deep/one.ron", sandbox.read("ride.ron"));
    assert_eq!(
        *after(&format!("o{}<enter><enter>", sandbox.file("de").display())).park(),
        example()
    );
}

#[test]
fn typing_in_the_help_searches_it() {
    let mut editor = after("?add a seg");
    assert_eq!(editor.park(), after("").park());
    shows(&mut editor, "a add Add a segment after the cursor");
    assert!(!screen_of(&mut editor, 160, 40).contains("Move down"));
    press(&mut editor, "<enter>");
    assert_eq!(editor.park(), after("a").park());
    shows(&mut after("?P"), ">P screenshot");
}

#[test]
fn the_menu_reaches_the_camera_the_terrain_and_the_scenery() {
    let mut editor = editing(example());
    for (key, words, title) in
        [("c", "camera", "Camera"), ("t", "terrain", "Terrain"), ("s", "scenery", "Scenery")]
    {
        press(&mut editor, "<space>");
        shows(&mut editor, &format!("{key} {words}"));
        press(&mut editor, key);
        shows(&mut editor, &format!("╭ {title}"));
    }
    shows(&mut after(":about<enter>"), "RollerCoasterGenerator");
}

#[test]
fn a_field_is_replaced_or_added_and_the_rest_is_kept() {
    let cases = [
        ("Config(units: Metric) // mine", "Config(units: Imperial) // mine"),
        ("(units: Some(Metric), a: 1)", "(units: Imperial, a: 1)"),
        (
            "// (\nConfig(k: {\"units\": 1})",
            "// (\nConfig(\n    units: Imperial,k: {\"units\": 1})",
        ),
    ];
    for (old, new) in cases {
        assert_eq!(with_field(&Source::new("", old), "units", "Imperial").unwrap(), new);
    }
}

#[test]
fn options_act_at_once_and_can_be_saved() {
    let sandbox = Sandbox::new();
    let config = ".config/camelback/config.ron";
    sandbox.write(config, "Config(\n    // mine\n    units: Metric,\n)\n");
    let mut pty = Pty::start(sandbox.prepare("setsid"), &["ride.ron"], 120, 40);
    pty.sees("km/h");
    pty.send(":option units imperial\r oLang\rport\r:option mouse off\r:option save\r");
    ["mph", "Segmentos", "subida", "altura", "Órbita", "config.ron"]
        .into_iter()
        .for_each(|text| pty.sees(text));
    assert!(sandbox.read(config).contains("// mine\n    units: Imperial,"));
    let mut pty = Pty::start(sandbox.prepare("setsid"), &["ride.ron"], 120, 40);
    ["mph", "Segmentos"].into_iter().for_each(|text| pty.sees(text));
    assert_eq!(crate::support::pty::count(&pty.received, b"\x1b[?1002h"), 0);
}

#[test]
fn imperial_units_change_the_text_and_nothing_else() {
    let sandbox = Sandbox::new();
    let top =
        sandbox.run("simulate ride.ron --json --units imperial").json()["coasters"][0]["top_speed"]
            .as_f64()
            .unwrap();
    for line in [
        "simulate ride.ron --units imperial",
        "--units imperial simulate ride.ron",
        "--units=imperial simulate ride.ron",
    ] {
        assert!(sandbox.run(line).exits(0).out.contains(&format!("{:.0} mph", top / 0.44704)));
    }
    assert!(sandbox.run("info ride.ron --units imperial").out.contains("65.62"));
    let park = |units| {
        sandbox
            .run_with(&["edit", "-c", "set length 40", "-o", "-", "--units", units], "", &[])
            .exits(0)
            .out
    };
    assert_eq!(park("imperial"), park("metric"));
}

#[test]
fn typing_replaces_a_suggested_name_and_an_arrow_edits_it() {
    for (keys, name) in
        [("Kite", "Kite"), ("<end>let", "Hawklet"), ("<backspace>s", "Haws"), ("", "Hawk")]
    {
        let editor = after(&format!(":name-park Hawk<enter>:name-park<enter>{keys}<enter>"));
        assert_eq!(editor.park().name, name);
    }
}

#[test]
fn the_list_of_themes_opens_on_the_park_s_own() {
    let editor = after(":theme night<enter><space>l<enter>");
    assert_eq!(editor.park().theme.as_deref(), Some("night"));
}

#[test]
fn the_camera_s_panel_names_its_commands_in_full() {
    let mut editor = after("<space>c");
    [":best-view", ":photo", ":keep-shot"].iter().for_each(|name| shows(&mut editor, name));
}
