//! Light, mirrors and lenses, against closed forms.

use std::sync::Arc;

use by_address::ByAddress;
use camelback::internals::assets::{Asset, Colour, Theme};
use camelback::internals::mesh::Scene;
use camelback::internals::park::{Park, Shot, Terrain};
use camelback::internals::photo::Renderer;
use camelback::internals::render::{
    Accumulator, Aperture, Backend, Camera, LightTracer, PassJitter, Picture, Size,
};
use glam::{Vec2, Vec3};

use crate::Easel;
use crate::support::*;

const SIZE: Size = Size { width: 240, height: 160 };
const RED_BALL: &str = r##"(shape: Sphere(1), colour: "#ff0000", glows: true)"##;

/// One object of one part, at the origin, in flat colours with no haze.
fn staged(
    part: &str,
    lift: f64,
    water: Option<f64>,
    [eye, target]: [[f64; 3]; 2],
) -> (Scene, Camera) {
    let mut park = parse(&format!(
        "Park(coasters: [], scenery: [(object: \"it\", at: (0, 0), lift: {lift})])"
    ))
    .unwrap();
    let source = camelback::internals::files::Source::new("it", format!("Object(parts: [{part}])"));
    park.library.add::<camelback::internals::assets::Object>("it", &source).unwrap();
    park.terrain = water.map(|level| {
        Arc::new(Terrain {
            water: Some(level),
            ..Terrain::new([0.0; 2].into(), 200.0, |_| level - 10.0)
        })
    });
    let mut photo =
        photo(&park, Shot { eye: Some(eye), target: Some(target), ..Shot::default() }, SIZE);
    let day = Theme::shipped("day").unwrap();
    let grey = Colour([200; 3]);
    let flat = Theme {
        haze: 0.0,
        texture: 0.0,
        grass: grey,
        dry_grass: grey,
        lamps: 1.0,
        ..(*day).clone()
    };
    photo.content.theme = ByAddress(Arc::new(flat));
    Renderer::new(Backend::Cpu).prepare_scene(&photo)
}

fn accumulated(
    easel: Easel,
    (scene, camera): &(Scene, Camera),
    aperture: Option<Aperture>,
) -> Picture {
    let mut sum = Accumulator::new(SIZE);
    PassJitter::passes(32, aperture)
        .iter()
        .for_each(|own| sum.add(&easel.expose(scene, camera, SIZE, own)));
    sum.mean()
}

/// Linear, in the green channel.
fn light(picture: &Picture, camera: &Camera, point: Vec3) -> f32 {
    let at = camera.project(point, SIZE);
    (f32::from(picture[(at.x as u32, at.y as u32)][1]) / 255.0).powi(2)
}

pub fn water_shows_a_thing_where_a_mirror_would_at_any_level(easel: Easel) {
    for level in [-6.0, 14.0] {
        // It stands on the bed, and its middle is 5 m above the water.
        let (scene, camera) =
            staged(RED_BALL, 14.0, Some(level), [[5.0, level + 4.0, 30.0], [-4.0, level, 0.0]]);
        let picture = easel.draw(&scene, &camera, SIZE);
        let shore = camera.project(Vec3::Y * level as f32, SIZE).y;
        let red = picture
            .enumerate_pixels()
            .filter(|(_, y, own)| *y as f32 > shore && own[0] / 3 > own[1] / 2);
        let red = Vec::from_iter(red.map(|(x, y, _)| Vec2::new(x as f32, y as f32) + 0.5));
        let middle = red.iter().sum::<Vec2>() / red.len() as f32;
        let expected = camera.project(Vec3::Y * (level as f32 - 5.0), SIZE);
        assert!(
            red.len() > 50 && middle.distance(expected) < 1.5,
            "{level}: {middle} for {expected}"
        );
    }
}

pub fn a_lamp_lights_the_ground_round_it_at_night_only(easel: Easel) {
    let (mut scene, camera) = staged(
        "(shape: Sphere(0.2), colour: \"#ffffff\", glows: true)",
        3.0,
        None,
        [[0.0, 40.0, 20.0], [0.0; 3]],
    );
    scene.theme.sunlight = Colour([0; 3]);
    scene.theme.skylight = Colour([60; 3]);
    let mut along = |lamps: f32| {
        scene.theme.lamps = lamps;
        let picture = easel.draw(&scene, &camera, SIZE);
        [2.0, 5.0, 8.0, 14.0].map(|x| light(&picture, &camera, Vec3::X * x))
    };
    let lit = along(1.0);
    let dark = along(0.0);
    assert!(
        lit.is_sorted_by(|a, b| a > b) && lit[0] > 10.0 * lit[3] && dark == [lit[3]; 4],
        "{lit:?} {dark:?}"
    );
}

pub fn every_one_of_a_thousand_lamps_gives_light(easel: Easel) {
    let places = Vec::from_iter((0..1024).map(|index| {
        Vec3::new((index % 32) as f32 - 15.5, 0.0, (index / 32) as f32 - 15.5) * 14.0
    }));
    let copies =
        Vec::from_iter(places.iter().map(|place| format!("({}, 0, {})", place.x, place.z)))
            .join(", ");
    let part = format!(
        "(shape: Box(0.1, 0.1, 0.1), colour: \"#ffffff\", glows: true, copies: [{copies}])"
    );
    let (mut scene, camera) = staged(&part, 3.0, None, [[0.0, 900.0, 200.0], [0.0; 3]]);
    scene.theme.sunlight = Colour([0; 3]);
    scene.theme.skylight = Colour([20; 3]);
    let picture = easel.draw(&scene, &camera, SIZE);
    let unlit = light(&picture, &camera, Vec3::X * 260.0);
    assert!(places.iter().all(|place| light(&picture, &camera, *place) > 10.0 * unlit));
}

pub fn the_sky_light_under_a_disc_is_what_its_solid_angle_says(easel: Easel) {
    for height in [4.0_f32, 8.0, 16.0] {
        let mut staged =
            staged("(shape: Cylinder(8, 0.1))", height.into(), None, [[0.0, 3.0, 30.0], [0.0; 3]]);
        staged.0.theme.sunlight = Colour([0; 3]);
        let picture = accumulated(easel, &staged, None);
        let open = easel.draw(&staged.0, &staged.1, SIZE);
        let share = light(&picture, &staged.1, Vec3::ZERO) / light(&open, &staged.1, Vec3::ZERO);
        let expected = height * height / (height * height + 64.0);
        assert!((share - expected).abs() < 0.05, "{height}: {share} for {expected}");
    }
}

pub fn a_shadow_in_a_photo_is_softer_the_farther_it_falls(easel: Easel) {
    let penumbra = |height: f64| {
        let mut staged = staged(
            "(shape: Box(20, 0.1, 20), at: (-10, 0, 0))",
            height,
            None,
            [[0.0, 3.0, 5.0], [0.0; 3]],
        );
        staged.0.theme.sun_height = 90.0;
        staged.0.theme.skylight = Colour([0; 3]);
        let picture = accumulated(easel, &staged, None);
        let across = Vec::from_iter(
            (-150..=150).map(|x| light(&picture, &staged.1, Vec3::X * x as f32 / 50.0)),
        );
        across.iter().filter(|own| (0.1..0.9).contains(&(**own / across[300]))).count() as f32
            / 50.0
    };
    // The middle four fifths of a disc's light come from 1.37 of its radius, which is 0.018.
    let (near, far) = (penumbra(4.0), penumbra(80.0));
    assert!(near < 0.4 && (far - 1.37 * 0.018 * 80.0).abs() < 0.3, "{near} {far}");
}

pub fn depth_of_field_spreads_a_point_as_a_thin_lens_does(easel: Easel) {
    let mut staged = staged(RED_BALL, 9.0, None, [[0.0, 10.0, 40.0], [0.0, 10.0, 0.0]]);
    staged.0.is_transparent = true;
    // The mean squared distance from its middle, which for a disc is half its radius squared.
    let spread = |aperture| {
        let picture = accumulated(easel, &staged, aperture);
        let weighted = picture
            .enumerate_pixels()
            .map(|(x, y, own)| (Vec2::new(x as f32 - 119.5, y as f32 - 79.5), f32::from(own[3])));
        let (sum, total) = weighted.fold((0.0, 0.0), |(sum, total), (at, own)| {
            (sum + at.length_squared() * own, total + own)
        });
        sum / total
    };
    let sharp = spread(None);
    let lens = |focus| Some(Aperture { radius: 1.0, focus_distance: focus });
    let radius = (1.0 / 10.0 - 1.0 / 40.0) * 80.0 / staged.1.half_height_terms().1;
    assert!((spread(lens(40.0)) / sharp - 1.0).abs() < 0.03);
    assert!(((spread(lens(10.0)) - sharp) / (radius * radius / 2.0) - 1.0).abs() < 0.05);
}

/// The light at each of some places on the ground, without the traced light and with it.
fn traced<const COUNT: usize>(
    easel: Easel,
    staged: &(Scene, Camera),
    places: [Vec3; COUNT],
) -> [[Vec3; 2]; COUNT] {
    let (scene, camera) = staged;
    let plain = accumulated(easel, staged, None);
    let mut photo = plain.clone();
    LightTracer::new(scene).apply(&mut photo, scene, camera, None);
    places.map(|place| {
        let pixel = camera.project(place, SIZE).as_uvec2();
        [&plain, &photo].map(|picture| {
            Vec3::from(
                [0, 1, 2].map(|channel| f32::from(picture[(pixel.x, pixel.y)][channel]).powi(2)),
            )
        })
    })
}

pub fn in_a_photo_a_wall_shades_a_lamp_and_a_hill_shades_the_sun(easel: Easel) {
    let parts = "(shape: Sphere(0.2), colour: \"#ffffff\", glows: true, at: (0, 2, 0)), (shape: Box(0.2, 3, 6), colour: \"#000000\", at: (2, 0, 0))";
    let mut night = staged(parts, 0.0, None, [[2.0, 30.0, 8.0], [2.0, 0.0, 0.0]]);
    night.0.theme.sunlight = Colour([0; 3]);
    night.0.theme.skylight = Colour([40; 3]);
    let [[open, still_open], [behind, shaded]] =
        traced(easel, &night, [Vec3::X * -4.0, Vec3::X * 4.0]);
    assert!(
        (still_open.y / open.y - 1.0).abs() < 0.05 && shaded.y < 0.15 * behind.y,
        "{open} {still_open} {behind} {shaded}"
    );

    // A cliff 20 m high, and the sun 45° up behind it, give a shadow 20 m long from its top.
    let terrain =
        Terrain::new([0.0; 2].into(), 400.0, |place| if place.x <= 0.0 { 20.0 } else { 0.0 });
    let park = Park { terrain: Some(Arc::new(terrain)), ..Park::default() };
    let shot =
        Shot { eye: Some([30.0, 80.0, 10.0]), target: Some([20.0, 0.0, 0.0]), ..Shot::default() };
    let mut day = Renderer::new(Backend::Cpu).prepare_scene(&photo(&park, shot, SIZE));
    (day.0.theme.sun_heading, day.0.theme.sun_height) = (180.0, 45.0);
    let [[near, shaded], [far, lit]] = traced(easel, &day, [Vec3::X * 17.0, Vec3::X * 23.0]);
    assert!(
        shaded.y < 0.5 * near.y && (lit.y / far.y - 1.0).abs() < 0.1,
        "{near} {shaded} {far} {lit}"
    );
}

pub fn in_a_photo_a_red_wall_reddens_the_floor_by_its_form_factor(easel: Easel) {
    let mut wall = staged(
        "(shape: Box(1, 4, 200), colour: \"#ff0000\", at: (-0.5, 0, 0))",
        0.0,
        None,
        [[6.0, 25.0, 3.0], [4.0, 0.0, 0.0]],
    );
    let theme = &mut wall.0.theme;
    (theme.sun_heading, theme.sun_height, theme.sunlight, theme.skylight) =
        (0.0, 45.0, Colour([200; 3]), Colour([0; 3]));
    for (distance, [plain, photo]) in
        [1.0_f32, 4.0].into_iter().zip(traced(easel, &wall, [Vec3::X, Vec3::X * 4.0]))
    {
        // The sun lights the wall and the floor alike, so the floor gains the wall's form factor.
        let form_factor = (1.0 - distance / distance.hypot(4.0)) / 2.0;
        let gain = photo / plain - 1.0;
        assert!(
            (gain.x - form_factor).abs() < 0.06 && gain.y.abs() < 0.02,
            "{gain} for {form_factor}"
        );
    }
}
