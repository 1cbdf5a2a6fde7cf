//! The two back ends against each other.

use std::sync::Arc;

use camelback::internals::mesh::{Highlight, Scene};
use camelback::internals::park::Heat;
use camelback::internals::park::{Park, Shot, View};
use camelback::internals::render::{Backend, Gpu, Picture, Renderer, Size};
use camelback::internals::studio::{ByAddress, Photo, Photographer};
use camelback::internals::theme::{Asset, Theme};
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
    let files = std::fs::read_dir(in_project("saves")).unwrap().map(|entry| entry.unwrap().path());
    files.map(|file| (file.file_stem().unwrap().to_string_lossy().into(), load(&file))).collect()
}

#[track_caller]
fn assert_agree(what: &str, photo: &Photo) {
    let (scene, camera) = Photographer::new(Backend::Cpu).stage(photo);
    let [cpu, wgpu] = [Easel::Cpu, Easel::Wgpu].map(|easel| easel.draw(&scene, &camera, SIZE));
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
        // A sheet is four of the others.
        let views = View::NAMED.iter().filter(|(_, view)| *view != View::Sheet);
        let views = views.map(|&(name, view)| Shot { name: name.into(), view, ..Shot::default() });
        for shot in views.chain(park.shots.clone()) {
            assert_agree(&format!("{name}, {}", shot.name), &Photo { shot, ..base.clone() });
        }
    }
}

pub fn the_back_ends_agree_on_themes_heat_maps_and_ghosts() {
    let base =
        photo(&example(), Shot { zoom: Some(1.6), tilt: Some(9.0), ..Shot::default() }, SIZE);
    let vary = |what: &str, change: &dyn Fn(&mut Photo)| {
        let mut photo = base.clone();
        change(&mut photo);
        assert_agree(what, &photo);
    };
    for (name, _) in Theme::SHIPPED {
        vary(name, &|photo| photo.content.theme = ByAddress(Theme::shipped(name).unwrap()));
    }
    for heat in Heat::ALL {
        vary(heat.name(), &|photo| photo.content.heat = Some(heat));
    }
    let ghost = Highlight { coaster: 0, stretch: 100.0..400.0, colour: base.content.theme.ghost };
    vary("a ghost", &|photo| photo.content.highlights.push(ghost.clone()));
    vary("no perspective", &|photo| photo.shot.orthographic = true);
    vary("from under the ground", &|photo| photo.shot.eye = Some([20.0, -5.0, 60.0]));
}

pub fn the_bound_catches_a_missing_shadow_and_missing_ties() {
    let park = example();
    for view in [View::Orbit, View::Top] {
        let (scene, camera) = Photographer::new(Backend::Cpu).stage(&photo(
            &park,
            Shot { view, zoom: Some(1.5), ..Shot::default() },
            SIZE,
        ));
        let whole = Easel::Cpu.draw(&scene, &camera, SIZE);
        let worst_with = |change: &dyn Fn(&mut Scene)| {
            let mut scene = (*scene).clone();
            change(&mut scene);
            difference(&whole, &Easel::Cpu.draw(&Arc::new(scene), &camera, SIZE)).0
        };
        // Shadows are cast only within the outline. The haze goes by its size, which stays.
        let shadowless = worst_with(&|scene| {
            scene.outline.iter_mut().for_each(|point| *point += Vec3::new(5e3, 0.0, 5e3))
        });
        let tieless = worst_with(&|scene| {
            let mesh = Arc::make_mut(&mut scene.batches[0].mesh);
            let count = mesh.triangles.len();
            // Only ties are held to this width.
            mesh.triangles.retain(|corners| mesh.vertices[corners[0] as usize].min_pixels != 0.7);
            assert!(mesh.triangles.len() < count);
        });
        println!("{view:?}: {shadowless} {tieless}");
        assert!(
            shadowless > WORST_BLOCK && tieless > WORST_BLOCK,
            "{view:?}: {shadowless}, {tieless}"
        );
    }
}

pub fn a_lost_device_gives_way_to_the_built_in_back_end() {
    let (scene, camera) =
        Photographer::new(Backend::Cpu).stage(&photo(&example(), Shot::default(), SIZE));
    let expected = Easel::Cpu.draw(&scene, &camera, SIZE);
    for is_same_scene in [true, false] {
        let mut renderer = Renderer::preferring(Some(Gpu::open().unwrap()));
        assert!(renderer.draw(&scene, &camera, SIZE).unwrap() != expected);
        renderer.gpu().unwrap().destroy();
        let next = if is_same_scene { scene.clone() } else { Arc::new((*scene).clone()) };
        assert!(renderer.draw(&next, &camera, SIZE).unwrap() == expected);
        assert!(renderer.describe().contains("built-in"));
    }
    let mut insisting = Renderer::open(Backend::Wgpu).unwrap();
    insisting.gpu().unwrap().destroy();
    assert!(
        insisting.draw(&scene, &camera, SIZE).unwrap_err().to_string().contains("--backend cpu")
    );
}
