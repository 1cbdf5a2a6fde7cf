//! The plan view and the ruler.

use camelback::internals::editor::Editor;
use camelback::internals::input::MouseAction;
use camelback::internals::park::{Coaster, Park, Shot, View};
use camelback::internals::photo::PhotoRequest;
use camelback::internals::plan::{Medium, crests_and_valleys};
use camelback::internals::render::Size;
use camelback::internals::track::{Segment, SegmentKind};
use glam::{DVec3, UVec2, Vec3};

use crate::editor::{editing, press, shows};
use crate::mouse::{cell_of, clicks};
use crate::site::{run, scripted};
use crate::support::layouts::row_ends;
use crate::support::*;

const RIDE: &str = "element lift height=24; element plunge; element banked-turn angle=150; label bend; element camelback; element banked-turn";

fn plan_of(park: &Park, size: Size, medium: Medium) -> PhotoRequest {
    PhotoRequest { medium, ..photo(park, Shot { view: View::Plan, ..Shot::default() }, size) }
}

/// The letters of a plan in text, with each word's first cell.
fn words(plan: &PhotoRequest) -> Vec<(String, UVec2)> {
    let mut words: Vec<(String, UVec2)> = Vec::new();
    for ((row, column), letter) in plan.plan().lettering {
        match words.last_mut().filter(|(text, at)| {
            *at + UVec2::X * text.chars().count() as u32 == UVec2::new(column, row)
        }) {
            Some((text, _)) => text.push(letter.symbol),
            None => words.push((letter.symbol.to_string(), UVec2::new(column, row))),
        }
    }
    words
}

#[test]
fn the_higher_track_is_whole_at_a_crossing_and_the_lower_has_a_gap() {
    for heights in [[5.0, 12.0], [12.0, 5.0]] {
        let coaster = |position: DVec3, heading: f64| {
            let mut coaster =
                Coaster::from_segments([Segment::straight(60.0, SegmentKind::Normal)]);
            coaster.settings.start.position = position;
            coaster.settings.start.attitude.heading = heading;
            coaster
        };
        let coasters = vec![
            coaster(DVec3::new(-27.0, heights[0], 3.0), 0.0),
            coaster(DVec3::new(3.0, heights[1], -27.0), 90.0),
        ];
        for (medium, size) in
            [(Medium::Pixels, Size::new(1280, 720)), (Medium::Braille, Size::new(200, 120))]
        {
            let plan =
                plan_of(&Park { coasters: coasters.clone(), ..Park::default() }, size, medium);
            let picture = plan.plan().picture;
            let centre = plan.camera().0.project(Vec3::new(3.0, 0.0, 3.0), size).as_ivec2();
            // A line of single dots may lie a pixel off its place.
            let is_whole = |along: glam::IVec2| {
                (-12..=12).all(|step| {
                    (-1..=1).any(|aside| {
                        let pixel = (centre + along * step + along.perp() * aside).as_uvec2();
                        picture[(pixel.x, pixel.y)].0[..3] != [255; 3]
                    })
                })
            };
            assert_eq!(
                [is_whole(glam::IVec2::X), is_whole(glam::IVec2::Y)],
                [heights[0] > heights[1], heights[1] > heights[0]],
                "{medium:?}"
            );
        }
    }
}

#[test]
fn a_plan_in_text_has_labels_and_numbers_at_their_places() {
    let editor = scripted(&format!("{RIDE}; plot -20,-20 180,120"));
    for (medium, cell) in
        [(Medium::Braille, UVec2::new(2, 4)), (Medium::Blocks(UVec2::new(1, 2)), UVec2::new(1, 2))]
    {
        let size = Size::new(140 * cell.x, 50 * cell.y);
        let plan = plan_of(editor.park(), size, medium);
        let words = words(&plan);
        for text in ["lift", "plunge", "bend", "camelback", "▲27", "plot 200×140 m"] {
            assert!(words.iter().any(|(word, _)| word == text), "{text}: {words:?}");
        }
        let (_, at) = words.iter().find(|(word, at)| word == "100" && at.y == 0).unwrap();
        let column = plan.camera().0.project(Vec3::X * 100.0, size).x / cell.x as f32;
        assert_near(f64::from(at.x) + 1.5, column.into(), 1.0);
    }
}

#[test]
fn crests_and_valleys_are_those_of_the_arcs() {
    // Arcs of radius 20 m through 60° rise or fall by 10 m each.
    let arc = |degrees: f64| [degrees, 0.0, 0.0, 20.0 * 60f64.to_radians()];
    let line = path(origin(), &segments(&[60.0, -60.0, -60.0, 60.0, 60.0, -60.0, -60.0].map(arc)));
    let found = crests_and_valleys(&line);
    assert_eq!(Vec::from_iter(found.iter().map(|own| own.is_crest)), [true, false, true]);
    for (own, (height, arcs)) in found.iter().zip([(20.0, 2.0), (0.0, 4.0), (20.0, 6.0)]) {
        assert_near(own.height - origin().position.y, height, 0.2);
        assert_near(own.distance, arcs * arc(0.0)[3], 1.0);
    }
}

#[test]
fn a_plan_of_any_size_and_zoom_is_drawn() {
    for park in [Park::default(), example(), load(&in_project("saves/lakeside.ron"))] {
        for (width, height) in [(1, 1), (7, 300), (300, 5), (90, 70)] {
            for medium in [Medium::Pixels, Medium::Braille, Medium::Blocks(UVec2::new(2, 4))] {
                for zoom in [0.1, 30.0] {
                    let mut plan = plan_of(&park, Size::new(width, height), medium);
                    plan.shot.zoom = Some(zoom);
                    assert_eq!(plan.plan().picture.dimensions(), (width, height));
                }
            }
        }
    }
}

#[test]
fn the_ruler_measures_between_places_and_rows() {
    let editor = &mut scripted("add 0 0 0 30; label far");
    assert!(run(editor, "ruler 10,0 40,40").contains("50 m, at a heading of 53.1°"));
    assert!(run(editor, "ruler 1 far").contains("30 m"));
    let mut editor = editing(editor.park().clone());
    press(&mut editor, "~j");
    shows(&mut editor, "Ruler: 30 m");
    shows(&mut editor, "50×0 m");
}

#[test]
fn the_mouse_drags_the_end_of_a_row_as_one_undo_step() {
    let park = scripted(RIDE).park().clone();
    let mut editor = editing(park.clone());
    editor.set_panel_size(crate::composing::PANEL);
    press(&mut editor, "<space>p");
    let end = row_ends(&park)[3];
    let cell_at = |editor: &mut Editor, place: DVec3| {
        let pixel = crate::composing::on_screen(editor, place.as_vec3());
        cell_of(editor, pixel)
    };
    let [from, via, to] =
        [0.0, 5.0, 12.0].map(|metres| cell_at(&mut editor, end + DVec3::X * metres));
    clicks(
        &mut editor,
        &[
            (MouseAction::Left, from),
            (MouseAction::Drag, via),
            (MouseAction::Drag, to),
            (MouseAction::Release, to),
        ],
    );
    // A cell of the screen is about 3 m wide.
    assert_near(row_ends(editor.park())[3].distance(end + DVec3::X * 12.0), 0.0, 3.5);
    press(&mut editor, "u");
    assert!(*editor.park() == park);
}
