//! Objects that take a size, a style, colours and a text, and those that move.

use std::collections::BTreeSet;

use camelback::internals::assets::{Appearance, BuildingStyle, Library, Object};
use camelback::internals::check::FindingKind;
use camelback::internals::formats::park_file;
use camelback::internals::park::{Park, Prop};
use glam::DVec2;

use crate::editor::{editing, press};
use crate::grounds::{kinds, triangles_of};
use crate::site::{refusal, run, scripted};
use crate::support::*;

const BUILDINGS: [&str; 5] = ["shop", "restaurant", "stall", "entrance", "sign"];
const FLAT_RIDES: [&str; 4] = ["big-wheel", "carousel", "drop-tower", "swing-ride"];

fn built(name: &str, appearance: Appearance) -> std::sync::Arc<Object> {
    Prop { appearance, ..Prop::new(name, DVec2::ZERO) }.find_object(&Library::default()).unwrap()
}

#[test]
fn every_size_in_every_style_is_made_of_solids_and_is_about_that_large() {
    for name in BUILDINGS.into_iter().chain(FLAT_RIDES) {
        let default = built(name, Appearance::default()).template.unwrap().default_size();
        for (corner, (_, style)) in
            (0..8).flat_map(|corner| BuildingStyle::NAMED.map(|style| (corner, style)))
        {
            let [width, height, depth] = [0, 1, 2].map(|axis| {
                Some(default[axis] * if corner >> axis & 1 == 0 { 0.5 } else { 4.0 })
                    .filter(|metres| *metres > 0.0)
            });
            let appearance = Appearance {
                width,
                height,
                depth,
                style: BUILDINGS.contains(&name).then_some(style),
                ..Appearance::default()
            };
            let object = built(name, appearance.clone());
            for solid in object.parts.iter().flat_map(|part| part.solids(8)) {
                let volume: f32 = solid
                    .iter()
                    .map(|[a, b, c]| (*a - solid[0][0]).dot((*b - *a).cross(*c - *a)))
                    .sum();
                assert!(volume > 0.0, "{name} {appearance:?}");
            }
            let bounds = object.bounds();
            assert!(
                width.is_none_or(|width| bounds.size().x > width * 0.85)
                    && height.is_none_or(|height| bounds.max.y > height * 0.95),
                "{name} {appearance:?}"
            );
        }
    }
}

#[test]
fn options_are_kept_in_the_file_and_the_keys_give_the_same_as_a_script() {
    let options = "width=14 style=western text=\"Joe's # Łódź\" colours=#aa0000,#00bb00";
    let park = scripted(&format!("place shop 0 0 {options}")).park().clone();
    assert_eq!(park.scenery[0].appearance.text.as_deref(), Some("Joe's # Łódź"));
    assert_eq!(parse(&park_file::write(&park)).unwrap().scenery, park.scenery);
    let mut editor = editing(Park::default());
    press(&mut editor, &format!("Oeshop<enter>o{}<enter><enter>", options.replace(' ', "<space>")));
    assert_eq!(editor.park().scenery[0].appearance, park.scenery[0].appearance);
    run(&mut editor, "place oak 30 30");
    assert!(editor.park().scenery[1].appearance.is_plain());
}

#[test]
fn an_option_that_would_do_nothing_is_refused() {
    let mut editor = editing(Park::default());
    let long = format!("place sign 0 0 text={}", "a".repeat(81));
    for (line, cause) in [
        ("place oak 0 0 text=hi", "only colours"),
        ("place carousel 0 0 height=9", "only width"),
        ("place shop 0 0 width=2", "from 5 to 40"),
        ("place shop 0 0 style=modern", "future"),
        ("place shop 0 0 text=Ice Cream", "text=\""),
        (&long, "80"),
    ] {
        let error = refusal(&mut editor, line);
        assert!(error.contains(cause), "{line}: {error}");
    }
    let error =
        parse("Park(coasters: [], scenery: [(object: \"oak\", at: (0, 0),\nstyle: Castle)])")
            .unwrap_err();
    assert!(error.contains(":2:") && error.contains("takes no `style`"), "{error}");
}

#[test]
fn a_sign_draws_each_letter_or_names_the_one_that_it_lacks() {
    let picture = |text: &str| {
        built("sign", Appearance { text: Some(text.into()), ..Appearance::default() }).textures[0]
            .picture
            .to_vec()
    };
    assert_eq!(BTreeSet::from_iter(["", "L", "Ł", "Ж", "Ω", "?", "富"].map(picture)).len(), 7);
    let mut editor = editing(Park::default());
    assert!(run(&mut editor, "place sign 0 30 text=富士").contains('富'));
    let sandbox = Sandbox::new();
    sandbox.write("sign.ron", park_file::write(editor.park()));
    assert!(sandbox.run("render sign.ron --size 64x64 -o sign.png").exits(0).err.contains('富'));
}

#[test]
fn colours_replace_an_objects_own_with_the_commonest_first() {
    let colours_of = |line: &str, name: &str| {
        let scene = scene(scripted(line).park(), 0.05);
        let vertices = scene
            .batches
            .iter()
            .filter(|batch| &*batch.name == name)
            .flat_map(|batch| &batch.mesh.vertices);
        BTreeSet::from_iter(vertices.map(|vertex| [0, 1, 2].map(|channel| vertex.colour[channel])))
    };
    let oak = colours_of("place oak 0 40 colours=#c04030", "oak");
    assert!(
        oak.len() == 3
            && oak.contains(&[0xc0, 0x40, 0x30])
            && oak.contains(&[0x6b, 0x4a, 0x32])
            && oak.iter().all(|[red, green, _]| red > green),
        "{oak:?}"
    );
    assert!(colours_of("place gate 0 40 colours=#2040c0", "gate").contains(&[0x20, 0x40, 0xc0]));
}

#[test]
fn whatever_moves_stays_above_the_floor_and_within_the_room_that_is_checked() {
    for name in FLAT_RIDES {
        let object = built(name, Appearance::default());
        for piece in &object.moving {
            assert_ne!((piece.placements)(0.0), (piece.placements)(1.0), "{name}");
            let corners = Vec::from_iter(
                piece.parts.iter().flat_map(|part| part.solids(4)).map(|solid| solid[0][0]),
            );
            for placement in (0..12).flat_map(|step| (piece.placements)(f64::from(step) * 3.7)) {
                for corner in
                    corners.iter().map(|corner| placement.transform_point3(*corner).as_dvec3())
                {
                    assert!(
                        corner.y > 0.25
                            && object.collision_surface().intersects_sphere(corner, 1.3),
                        "{name} at {corner}"
                    );
                }
            }
        }
    }
    // Track runs 3 m above the ground, under the swings as they fly.
    assert!(
        kinds(scripted("element straight length=60; place swing-ride 50 9.5").park())
            .contains(&FindingKind::Scenery)
    );
}

#[test]
fn a_station_of_any_style_keeps_within_the_roof_that_is_checked() {
    let mut counts = BTreeSet::new();
    for (style, _) in BuildingStyle::NAMED {
        let park = scripted(&format!("station-style {style}")).park().clone();
        assert_eq!(
            parse(&park_file::write(&park)).unwrap().coasters[0].settings.station_style.name(),
            style
        );
        let triangles = triangles_of(&scene(&park, 0.05), &park.coaster_title(0));
        let off_ridge = || triangles.as_flattened().iter().filter(|corner| corner.z.abs() > 0.3);

        let roof = |across: f64| {
            3.0 - 1.1 + f64::from(park.vehicle_to_draw(0).floor) + 5.3 - 1.7 * across.abs() / 4.25
        };
        assert!(off_ridge().all(|corner| corner.y < roof(corner.z) + 0.11), "{style}");
        counts.insert(format!("{triangles:?}"));
    }
    assert_eq!(counts.len(), 4);
}
