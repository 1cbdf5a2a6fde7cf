//! The two back ends against each other.

use by_address::ByAddress;
use camelback::internals::assets::{Asset, Object, Style, Theme};
use camelback::internals::files::Source;
use camelback::internals::generate::{Grammar, generate_park};
use camelback::internals::mesh::{Highlight, Scene};
use camelback::internals::park::{HeatQuantity, Park, RideRequest, Shot, View};
use camelback::internals::photo::{PhotoRequest, Quality, Renderer};
use camelback::internals::render::{AnyBackend, Backend, GpuBackend, PassJitter, Picture, Size};

use glam::{Mat3, Vec3};

use crate::Easel;
use crate::support::*;

const SIZE: Size = Size { width: 640, height: 384 };
const BLOCK: u32 = 8;
/// In CIE76 ΔE, where about 2.3 can just be seen side by side.
const WORST_BLOCK: f32 = 6.0;
const WHOLE_PICTURE: f32 = 0.5;

fn lab(srgb: Vec3) -> Vec3 {
    let linear = (srgb / 255.0).map(|value| {
        if value < 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
    });
    let to_xyz = Mat3::from_cols_array(&[
        0.4124, 0.2126, 0.0193, 0.3576, 0.7152, 0.1192, 0.1805, 0.0722, 0.9505,
    ]);
    let f = (to_xyz * linear / Vec3::new(0.9505, 1.0, 1.089))
        .map(|t| if t > 0.008856 { t.cbrt() } else { 7.787 * t + 16.0 / 116.0 });
    Vec3::new(116.0 * f.y - 16.0, 500.0 * (f.x - f.y), 200.0 * (f.y - f.z))
}

/// The colour difference of 2×2 squares of pixels: its mean in the worst block, and over all.
fn difference(one: &Picture, other: &Picture) -> (f32, f32) {
    let square = |picture: &Picture, x: u32, y: u32| {
        let pixel = |(right, down)| {
            Vec3::from_slice(&picture.get_pixel(x + right, y + down).0.map(f32::from))
        };
        lab([(0, 0), (1, 0), (0, 1), (1, 1)].map(pixel).iter().sum::<Vec3>() / 4.0)
    };
    let mut blocks = vec![0.0; (SIZE.width * SIZE.height / BLOCK / BLOCK) as usize];
    for y in (0..SIZE.height).step_by(2) {
        for x in (0..SIZE.width).step_by(2) {
            let apart = square(one, x, y).distance(square(other, x, y));
            blocks[(y / BLOCK * (SIZE.width / BLOCK) + x / BLOCK) as usize] +=
                apart * 4.0 / (BLOCK * BLOCK) as f32;
        }
    }
    (blocks.iter().copied().fold(0.0, f32::max), blocks.iter().sum::<f32>() / blocks.len() as f32)
}

fn examples() -> Vec<(String, Park)> {
    example_files()
        .into_iter()
        .map(|file| (file.file_stem().unwrap().to_string_lossy().into(), load(&file)))
        .collect()
}

#[track_caller]
fn assert_agree(what: &str, photo: &PhotoRequest) {
    let (scene, camera) = Renderer::new(Backend::Cpu).prepare_scene(photo);
    let exposure = photo.quality.map_or(PassJitter::default(), |_| PassJitter::passes(8, None)[5]);
    let [cpu, wgpu] =
        [Easel::Cpu, Easel::Wgpu].map(|easel| easel.expose(&scene, &camera, SIZE, &exposure));
    let (worst, mean) = difference(&cpu, &wgpu);
    println!("{what}: {worst} {mean}");
    assert!(
        worst < WORST_BLOCK && mean < WHOLE_PICTURE,
        "{what}: {worst} at worst, {mean} over all"
    );
}

pub fn the_back_ends_agree_on_every_example_and_view() {
    for (name, park) in examples() {
        let base = photo(&park, Shot::default(), SIZE);
        // Those are drawn by no back end, or are put together from ordinary pictures.
        let views = View::NAMED.iter().filter(|(_, view)| {
            ![View::Sheet, View::Graphs, View::Panorama, View::Wireframe, View::Map].contains(view)
        });
        let views = views.map(|&(name, view)| Shot { name: name.into(), view, ..Shot::default() });
        for shot in views.chain(park.shots.clone()) {
            assert_agree(
                &format!("{name}, {}", shot.name),
                &PhotoRequest::new(base.content.clone(), shot, SIZE),
            );
        }
    }
}

pub fn the_back_ends_agree_on_themes_heat_maps_and_ghosts() {
    let base =
        photo(&example(), Shot { zoom: Some(1.6), tilt: Some(9.0), ..Shot::default() }, SIZE);
    let vary = |what: &str, change: &dyn Fn(&mut PhotoRequest)| {
        let mut photo = base.clone();
        change(&mut photo);
        assert_agree(what, &photo);
    };
    for (name, _) in Theme::SHIPPED {
        vary(name, &|photo| photo.content.theme = ByAddress(Theme::shipped(name).unwrap()));
    }
    for heat in HeatQuantity::ALL {
        vary(heat.name(), &|photo| photo.content.heat = Some(heat));
    }
    let ghost = Highlight { coaster: 0, stretch: 100.0..400.0, colour: base.content.theme.ghost };
    vary("a ghost", &|photo| photo.content.highlights.push(ghost.clone()));
    vary("the editor's", &|photo| {
        (photo.content.has_grid, photo.content.has_false_colour) = (true, true)
    });
    vary("a pass of a photo", &|photo| photo.quality = Some(Quality::PHOTO));
    vary("no perspective", &|photo| photo.shot.orthographic = true);
    vary("from under the ground", &|photo| photo.shot.eye = Some([20.0, -5.0, 60.0]));
}

pub fn the_back_ends_agree_on_textures() {
    let sandbox = Sandbox::new();
    // Each driver has its own centroid for a pixel on an edge, so the checks are not too stark.
    let pattern = |x: u32, y: u32| {
        image::Rgba([
            x as u8,
            y as u8,
            80 + 80 * ((x / 3 + y / 3) % 2) as u8,
            if (x / 32 + y / 32).is_multiple_of(4) { 0 } else { 255 },
        ])
    };
    image::RgbaImage::from_fn(256, 256, pattern).save(sandbox.file("wall.png")).unwrap();
    sandbox.write("wall.mtl", "newmtl wall\nmap_Kd wall.png\n");
    let corners = "v 0 0 -70\nv 0 0 70\nv 0 9 70\nv 0 9 -70\nvt 0 0\nvt 20 0\nvt 20 1\nvt 0 1";
    sandbox
        .write("wall.obj", format!("mtllib wall.mtl\nusemtl wall\n{corners}\nf 1/1 2/2 3/3 4/4\n"));
    let park = parse(
        &sandbox
            .run_with(
                &["edit", "-o", "-"],
                "hills 3\nplace wall.obj 0 -170\nunderlay wall.png width=30 at=0,-125 turn=20",
                &[],
            )
            .exits(0)
            .out,
    )
    .unwrap();
    assert_eq!(
        park.library.find::<Object>(&park.scenery[0].object).unwrap().bounds().size().z,
        140.0
    );
    for side in [-4.0, 4.0] {
        let shot = Shot {
            eye: Some([side, 4.0, -105.0]),
            target: Some([0.0, 4.0, -120.0]),
            ..Shot::default()
        };
        assert_agree("a textured wall, on an underlay", &photo(&park, shot, SIZE));
    }
}

fn whole_park() -> Park {
    generate_park(
        &RideRequest::default(),
        &Grammar::shipped("mixed").unwrap(),
        3,
        &Default::default(),
    )
    .unwrap()
}

pub fn the_back_ends_agree_on_a_whole_park() {
    let day = whole_park();
    for park in [Park { theme: Some("night".into()), ..day.clone() }, day] {
        for shot in park.shots.iter().cloned().chain([Shot::default()]) {
            assert_agree(
                &format!("a park, {}, {:?}", shot.name, park.theme),
                &photo(&park, shot, SIZE),
            );
        }
    }
}

pub fn the_bound_catches_a_missing_shadow_and_missing_ties() {
    let park = example();
    let (_, spine) = Style::SHIPPED[0];
    let without_ties: String =
        spine.split_inclusive('\n').filter(|line| !line.contains("(from:")).collect();
    let mut bare = park.clone();
    assert!(
        bare.library
            .add::<Style>("bare", &Source::new("bare", without_ties))
            .unwrap()
            .ties
            .is_empty()
    );
    bare.coasters[0].settings.style = Some("bare".into());
    for view in [View::Orbit, View::Top] {
        let shot = Shot { view, zoom: Some(1.5), ..Shot::default() };
        let stage = |park: &Park| {
            Renderer::new(Backend::Cpu).prepare_scene(&photo(park, shot.clone(), SIZE))
        };
        let (scene, camera) = stage(&park);
        let whole = Easel::Cpu.draw(&scene, &camera, SIZE);
        let worst_with =
            |scene: Scene| difference(&whole, &Easel::Cpu.draw(&scene, &camera, SIZE)).0;
        let shadowless = worst_with(Scene { casters: Some(Default::default()), ..scene });
        let tieless = worst_with(stage(&bare).0);
        println!("{view:?}: {shadowless} {tieless}");
        assert!(
            shadowless > WORST_BLOCK && tieless > WORST_BLOCK,
            "{view:?}: {shadowless}, {tieless}"
        );
    }
}

pub fn a_lost_device_gives_way_to_the_built_in_back_end() {
    let (scene, camera) =
        Renderer::new(Backend::Cpu).prepare_scene(&photo(&example(), Shot::default(), SIZE));
    let expected = Easel::Cpu.draw(&scene, &camera, SIZE);
    let mut renderer = AnyBackend::with_optional_gpu(Some(GpuBackend::open().unwrap()));
    assert!(renderer.draw(&scene, &camera, SIZE, &Default::default()).unwrap() != expected);
    renderer.gpu().unwrap().destroy();
    assert!(renderer.draw(&scene, &camera, SIZE, &Default::default()).unwrap() == expected);
    assert!(renderer.describe().contains("built-in"));
    let mut insisting = AnyBackend::open(Backend::Wgpu).unwrap();
    insisting.gpu().unwrap().destroy();
    assert!(
        insisting
            .draw(&scene, &camera, SIZE, &Default::default())
            .unwrap_err()
            .to_string()
            .contains("--backend cpu")
    );
}
