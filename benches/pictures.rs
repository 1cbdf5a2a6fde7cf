//! Each stage from a file to a PNG, and the whole process.

use std::sync::Arc;

use camelback::internals::check::Survey;
use camelback::internals::design::{Grammar, generate_park, scatter};
use camelback::internals::files::Source;
use camelback::internals::formats::{ImportOptions, load, park_file};
use camelback::internals::park::{Prop, Request, Shot};
use camelback::internals::render::{Renderer, Size, png};
use camelback::internals::studio::{Content, Photo};
use camelback::internals::term::{Abilities, Graphics};
use camelback::internals::theme::{Asset, Theme};

use crate::measure::{repeated, ride, saved, whole_process};

pub fn run() {
    let park = Arc::new(ride(1000.0));
    let source = Source::new("ride.ron", park_file::write(&park));
    repeated(50, || load(&source, ImportOptions::default()).is_ok()).report("parse");
    repeated(50, || Survey::unchecked(park.clone())).report("geometry and simulation");
    let content = Content::plain(
        Arc::new(Survey::unchecked(park.clone()).expect("a valid park")),
        Theme::or_usual(None),
    );
    let photo = Photo::new(content, Shot::default(), Size::new(1280, 720));
    let (camera, pixel) = photo.camera();
    let scene = Arc::new(photo.content.scene(pixel, None));
    repeated(50, || photo.content.scene(pixel, None))
        .report(&format!("mesh, {} triangles", scene.triangles()));
    repeated(5, Renderer::open).report("open the device");
    let mut renderer = Renderer::open().expect("a graphics driver");
    println!("{}", renderer.describe());
    repeated(10, || renderer.draw(&Arc::new((*scene).clone()), &camera, photo.size))
        .report("draw 1280x720, with the shadow map");
    repeated(10, || renderer.draw(&scene, &camera, photo.size)).report("draw again, keeping it");
    let picture = renderer.draw(&scene, &camera, photo.size).expect("a picture");
    repeated(20, || png(&picture)).report("encode as PNG");
    let sixel = || Graphics::Sixel.encode(&picture, &Abilities::default());
    repeated(20, sixel).report(&format!("encode as sixel, {} kB", sixel().len() / 1000));

    let file = saved("ride", &park);
    whole_process("whole process, 1280x720", 9, &["render", &file, "-o", "ride.png"]);
    let mut large =
        generate_park(&Request::default(), &Grammar::shipped("mixed").expect("a shipped style"), 5)
            .expect("a park");
    let more = scatter(
        &large,
        &Prop::new("oak", glam::DVec2::ZERO),
        2000usize.saturating_sub(large.scenery.len()),
        330.0,
        1,
    )
    .expect("room");
    Arc::make_mut(&mut large.scenery).extend(more);
    let what = format!("five rides, terrain and {} objects, 1920x1080", large.scenery.len());
    whole_process(
        &what,
        5,
        &["render", &saved("large", &large), "--size", "1920x1080", "-o", "large.png"],
    );
    for count in [20, 200] {
        let arguments = [
            vec!["render"],
            vec![file.as_str(); count],
            vec!["--size", "640x360", "--name", "{n}.png", "-o", "batch"],
        ]
        .concat();
        whole_process(&format!("a batch of {count}, 640x360"), 1, &arguments);
    }
}
