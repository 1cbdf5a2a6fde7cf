//! The tests that draw with both back ends. They have a harness of their own, so that those that
//! need wgpu can be reported as ignored on a machine with no graphics driver.

mod agreement;
mod light;
mod looks;
mod lost_device;
#[expect(dead_code, reason = "the suite uses the rest of it")]
#[path = "../suite/support/mod.rs"]
mod support;

use std::sync::{LazyLock, Mutex};

use camelback::internals::mesh::Scene;
use camelback::internals::render::{
    Camera, CpuBackend, GpuBackend, PassJitter, Picture, RenderError, Size,
};
use libtest_mimic::{Arguments, Trial};

static GPU: LazyLock<Result<Mutex<GpuBackend>, RenderError>> =
    LazyLock::new(|| GpuBackend::open().map(Mutex::new));

#[derive(Clone, Copy, PartialEq)]
enum Easel {
    Cpu,
    Wgpu,
}

impl Easel {
    fn draw(self, scene: &Scene, camera: &Camera, size: Size) -> Picture {
        self.expose(scene, camera, size, &PassJitter::default())
    }

    fn expose(self, scene: &Scene, camera: &Camera, size: Size, exposure: &PassJitter) -> Picture {
        match self {
            Self::Cpu => CpuBackend::default().draw(scene, camera, size, exposure),
            Self::Wgpu => {
                GPU.as_ref().unwrap().lock().unwrap().draw(scene, camera, size, exposure).unwrap()
            }
        }
    }
}

fn trial(name: String, needs_wgpu: bool, test: impl FnOnce() + Send + 'static) -> Trial {
    let run = || {
        test();
        Ok(())
    };
    Trial::test(name, run)
        .with_ignored_flag(needs_wgpu && matches!(*GPU, Err(RenderError::NoAdapter)))
}

fn main() {
    if std::env::var_os("NEEDS_WGPU").is_some() {
        GPU.as_ref().unwrap();
    }
    let mut trials = Vec::new();
    macro_rules! on_each {
        ($module:ident: $($test:ident)*) => {$(
            for (name, easel) in [("cpu", Easel::Cpu), ("wgpu", Easel::Wgpu)] {
                let name = format!("{name}::{}", stringify!($test));
                trials.push(trial(name, easel == Easel::Wgpu, move || $module::$test(easel)));
            }
        )*};
    }
    macro_rules! once {
        ($($test:ident, needs_wgpu: $needs:expr;)*) => {$(
            trials.push(trial(stringify!($test).into(), $needs, agreement::$test));
        )*};
    }
    on_each! {
        light:
        water_shows_a_thing_where_a_mirror_would_at_any_level
        every_one_of_a_thousand_lamps_gives_light
        in_a_photo_a_wall_shades_a_lamp_and_a_hill_shades_the_sun
        in_a_photo_a_red_wall_reddens_the_floor_by_its_form_factor
        a_lamp_lights_the_ground_round_it_at_night_only
        the_sky_light_under_a_disc_is_what_its_solid_angle_says
        a_shadow_in_a_photo_is_softer_the_farther_it_falls
        depth_of_field_spreads_a_point_as_a_thin_lens_does
    }
    on_each! {
        looks:
        the_track_is_where_the_camera_says_and_nowhere_else
        a_pinhole_worked_by_hand_finds_the_track
        a_shadow_falls_away_from_the_sun
        edges_are_smoothed
        the_track_is_unbroken_in_a_tiny_picture
        a_picture_drawn_in_bands_matches_a_small_one
        an_empty_park_and_a_single_pixel_can_be_drawn
        a_camera_in_the_track_or_under_the_ground_sees_something
        a_transparent_picture_has_the_track_in_its_own_colour_and_nothing_else
    }
    once! {
        the_back_ends_agree_on_every_example_and_view, needs_wgpu: true;
        the_back_ends_agree_on_themes_heat_maps_and_ghosts, needs_wgpu: true;
        the_back_ends_agree_on_textures, needs_wgpu: true;
        the_back_ends_agree_on_a_whole_park, needs_wgpu: true;
        a_lost_device_gives_way_to_the_built_in_back_end, needs_wgpu: true;
        the_bound_catches_a_missing_shadow_and_missing_ties, needs_wgpu: false;
    }
    let has_lavapipe = std::fs::read_dir("/usr/share/vulkan/icd.d")
        .into_iter()
        .flatten()
        .flatten()
        .any(|driver| driver.file_name().to_string_lossy().starts_with("lvp_icd"));
    let lost = trial(lost_device::NAME.into(), true, lost_device::run);
    trials.push(if has_lavapipe { lost } else { lost.with_ignored_flag(true) });
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
