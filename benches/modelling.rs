//! A step in the modeller, an edit to a ride with a tunnel, a print, and textured models.

use std::sync::Arc;

use camelback::internals::assets::{Asset, Theme};
use camelback::internals::check::Analysis;
use camelback::internals::editor::Editor;
use camelback::internals::editor::document::Document;
use camelback::internals::park::Shot;
use camelback::internals::photo::{PhotoRequest, Renderer, SceneContent};
use camelback::internals::render::{Backend, Size};

use crate::measure::{Cost, repeated, scratch};

const HILL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/inputs/hill.ron");
const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/saves/camelback.ron");

/// From each of two commands, by turns, to its picture.
fn to_its_picture(what: &str, first: &[&str], lines: [&str; 2]) {
    let mut editor = Editor::new(Document::open(HILL.as_ref()).expect("an example"));
    let mut photographer = Renderer::new(Backend::Cpu);
    let mut lines = lines.into_iter().cycle();
    first.iter().for_each(|line| drop(editor.run_scripted(line).expect("a command")));
    let step = || {
        editor.run_scripted(lines.next().unwrap_or_default()).expect("a command");
        if !first[0].starts_with("model") {
            // It waits for the analysis, as the picture would.
            editor.run_scripted("ratings").expect("a run");
        }
        photographer.render(&editor.photo_request(Size::new(640, 384)).expect("a photo")).is_ok()
    };
    repeated(40, step).report(what);
}

/// Draws 200 houses that fill the picture, and returns the time.
fn draw_houses(what: &str, material: &str) -> f64 {
    let pattern = |x: u32, y: u32| image::Rgb([x as u8, y as u8, (x ^ y) as u8]);
    image::RgbImage::from_fn(1024, 1024, pattern).save(scratch("house.png")).expect("a texture");
    std::fs::write(scratch("house.mtl"), format!("newmtl wall\n{material}\n")).expect("a material");
    let corners: String = (0..8)
        .map(|bits| format!("v {} {} {}\n", 8 * (bits & 1), 4 * (bits & 2), 2 * (bits & 4)))
        .collect();
    let sides =
        [[1, 3, 4, 2], [5, 6, 8, 7], [1, 2, 6, 5], [3, 7, 8, 4], [1, 5, 7, 3], [2, 4, 8, 6]];
    let faces = sides.map(|[a, b, c, d]| format!("f {a}/1 {b}/2 {c}/3 {d}/4\n")).concat();
    let house =
        format!("mtllib house.mtl\nusemtl wall\n{corners}vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n{faces}");
    std::fs::write(scratch("house.obj"), house).expect("a model");
    let mut editor = Editor::new(Document::open(EXAMPLE.as_ref()).expect("an example"));
    for index in 0..200 {
        let name = editor
            .park()
            .scenery
            .last()
            .filter(|_| index > 0)
            .map_or(scratch("house.obj"), |prop| prop.object.to_string());
        editor
            .run_scripted(&format!(
                "place {name} {} {}",
                14 * (index % 20) - 133,
                -200 - 14 * (index / 20)
            ))
            .expect("a house");
    }
    let analysis = Analysis::unchecked(Arc::new(editor.park().clone())).expect("a valid park");
    let content = SceneContent::new(Arc::new(analysis), Theme::shipped("day").expect("a theme"));
    let shot = Shot {
        eye: Some([0.0, 45.0, -370.0]),
        target: Some([0.0, 0.0, -280.0]),
        ..Shot::default()
    };
    let (photo, mut renderer) =
        (PhotoRequest::new(content, shot, Size::new(1280, 720)), Renderer::new(Backend::Cpu));
    repeated(30, || renderer.render(&photo).is_ok()).report(what)
}

pub fn run() {
    let plain = draw_houses("200 houses in one colour", "Kd 0.5 0.4 0.3");
    let textured = draw_houses("200 houses with a texture", "map_Kd house.png");
    println!("textures take {:.2} times as long", textured / plain);
    to_its_picture(
        "the gatehouse's first step, changed",
        &["model gatehouse", "first"],
        ["nudge-up", "nudge-down"],
    );
    let lengths = ["change-element angle=+1", "change-element angle=-=1"];
    to_its_picture("the turn in a tunnel, changed", &["goto 64"], lengths);
    Cost::ours(3, &["export", EXAMPLE, "-o", "a.3mf"]).report("camelback.ron as a 3MF");
}
