//! Rendering a `PhotoRequest`, with meshes and the back end cached between pictures.

use std::sync::Arc;

use image::imageops::replace;

use super::panorama::panorama;
use super::passes::Passes;
use super::request::PhotoRequest;
use super::wireframe::wireframe;
use crate::camera::placement;
use crate::chart::{Chart, ChartData};
use crate::check::Analysis;
use crate::mesh::{MeshPurpose, Scene, SceneBuilder, TrainMeshes, VisitorMeshes};
use crate::park::{Owner, PartKind, Shot, View};
use crate::render::{
    Accumulator, AnyBackend, Aperture, Backend, Camera, Canvas, LightTracer, PassJitter, Picture,
    RenderError, Size, Tile, add_caption, blank_picture,
};

/// Renders pictures, none of which depends on those before it. The back end is opened when it is
/// first needed.
pub struct Renderer {
    backend_choice: Backend,
    active_backend: Option<Result<AnyBackend, RenderError>>,
    builder: SceneBuilder,
    train_meshes: Option<TrainMeshes>,
    visitor_meshes: VisitorMeshes,
}

/// What all the passes and tiles of one picture are drawn from.
pub(super) struct Staging {
    scene_and_camera: (Scene, Camera),
    tracer: Option<LightTracer>,
}

/// The callbacks for a photo of many passes.
#[derive(Clone, Copy)]
pub struct PassHooks<'a> {
    /// Returns the shot as it is a given number of seconds later, for motion blur.
    pub shot_after: &'a dyn Fn(f64) -> Shot,
    /// Called after each pass, to report progress.
    pub on_pass: &'a dyn Fn(),
}

impl Renderer {
    pub fn new(backend: Backend) -> Self {
        Self {
            backend_choice: backend,
            active_backend: None,
            builder: SceneBuilder::default(),
            train_meshes: None,
            visitor_meshes: VisitorMeshes::default(),
        }
    }

    pub fn active_backend(&mut self) -> Result<&mut AnyBackend, RenderError> {
        let renderer =
            self.active_backend.get_or_insert_with(|| AnyBackend::open(self.backend_choice));
        renderer.as_mut().map_err(|error| error.clone())
    }

    /// Why the built-in back end took over from wgpu, if that has happened since the last call.
    pub fn take_fallback_reason(&mut self) -> Option<RenderError> {
        self.active_backend.as_mut()?.as_mut().ok()?.fallback_reason.take()
    }

    /// Builds the scene, with its trains, moving track, flat rides and visitors, and places the camera.
    pub fn prepare_scene(&mut self, photo: &PhotoRequest) -> (Scene, Camera) {
        let PhotoRequest { content, shot, .. } = photo;
        let camera_and_depth = photo.camera();
        let Analysis { park, paths, .. } = &**content.analysis;
        let purpose = MeshPurpose::Picture(photo.viewer(camera_and_depth));
        let mut scene = content.build_scene_with(&mut self.builder, purpose);
        self.train_meshes
            .take_if(|train_meshes| !train_meshes.is_valid_for(&content.theme, &park.library));
        let train_meshes = self
            .train_meshes
            .get_or_insert_with(|| TrainMeshes::new(&content.theme, &park.library));
        for (coaster, path) in paths.iter().enumerate() {
            let time = placement::train_time(&content.analysis, coaster, shot);
            for part in scene.moving_track.iter().filter(|part| part.coaster == coaster) {
                let batch =
                    part.placed(paths, |track| content.analysis.displacement(coaster, track, time));
                scene.casters.iter_mut().for_each(|casters| casters.moving.push(batch.clone()));
                scene.batches.push(batch);
            }
            let states = if content.visibility.shows_part(coaster, PartKind::Trains) {
                content.analysis.train_states(coaster, time)
            } else {
                Vec::new()
            };
            for (number, state) in states.chunks(1).enumerate() {
                let mut train = |min_pixel_size: f32| {
                    train_meshes.batches(
                        (park, coaster, path),
                        state,
                        (&purpose, min_pixel_size),
                        &scene.bores,
                    )
                };
                let visible = train(0.0);
                let shadow_batches = train(scene.caster_pixel());
                scene.batches.extend(
                    visible.into_iter().map(|batch| batch.owned_by(Owner::Train(coaster, number))),
                );
                scene
                    .casters
                    .iter_mut()
                    .for_each(|casters| casters.moving.extend_from_slice(&shadow_batches));
            }
        }
        let time = shot.time.unwrap_or(0.0) + shot.delay;
        let [visible, mut shadow_batches] =
            self.visitor_meshes.batches(&scene.visitors, time, &purpose);
        let pieces = Vec::from_iter(scene.moving_scenery.iter().map(|piece| piece.placed(time)));
        shadow_batches.extend_from_slice(&pieces);
        scene.batches.extend(visible.into_iter().chain(pieces));
        scene
            .casters
            .iter_mut()
            .for_each(|casters| casters.moving.extend_from_slice(&shadow_batches));
        (scene, camera_and_depth.0)
    }

    /// The depth, the normal and the thing at each pixel of a picture from one camera.
    pub fn passes(&mut self, photo: &PhotoRequest) -> Passes {
        Passes::new(
            &photo.content.analysis.park,
            &self.prepare_scene(photo).0,
            photo.camera(),
            photo.size,
        )
    }

    pub(super) fn stage(&mut self, photo: &PhotoRequest) -> Staging {
        let scene_and_camera = self.prepare_scene(photo);
        let is_traced = photo.quality.is_some() && photo.shot.view.is_from_one_camera();
        Staging {
            tracer: is_traced.then(|| LightTracer::new(&scene_and_camera.0)),
            scene_and_camera,
        }
    }

    fn render_pass(
        &mut self,
        photo: &PhotoRequest,
        (scene, camera): &(Scene, Camera),
        size: Size,
        jitter: &PassJitter,
    ) -> Result<Picture, RenderError> {
        let backend = self.active_backend()?;
        let mut draw = |camera: &Camera, size: Size| backend.draw(scene, camera, size, jitter);
        match photo.shot.view {
            View::Panorama => panorama(camera, size, photo.is_stereo, draw),
            _ => draw(camera, size),
        }
    }

    /// Draws the picture, or a `tile` of it, at this `size` and with no lettering.
    pub(super) fn render_staged(
        &mut self,
        photo: &PhotoRequest,
        staging: &Staging,
        size: Size,
        tile: Option<Tile>,
        hooks: PassHooks,
    ) -> Result<Picture, RenderError> {
        let Some(quality) = photo.quality else {
            return self
                .render_pass(
                    photo,
                    &staging.scene_and_camera,
                    size,
                    &PassJitter::default().on_tile(tile),
                )
                .inspect(|_| (hooks.on_pass)());
        };
        let (camera, focus) = photo.camera();
        let radius = quality.depth_of_field / 100.0 * camera.half_height_terms().1 * focus;
        let aperture = (radius > 0.0 && photo.shot.view != View::Panorama)
            .then_some(Aperture { radius, focus_distance: focus });
        let mut accumulator = Accumulator::new(size);
        for jitter in PassJitter::passes(quality.passes, aperture) {
            let moved = (quality.shutter_seconds > 0.0).then(|| {
                let shot =
                    (hooks.shot_after)(f64::from(jitter.shutter_offset) * quality.shutter_seconds);
                self.prepare_scene(&PhotoRequest {
                    shot: Shot { view: photo.shot.view, ..shot },
                    ..photo.clone()
                })
            });
            accumulator.add(&self.render_pass(
                photo,
                moved.as_ref().unwrap_or(&staging.scene_and_camera),
                size,
                &jitter.on_tile(tile),
            )?);
            (hooks.on_pass)();
        }
        let mut picture = accumulator.mean();
        staging.tracer.iter().for_each(|tracer| {
            tracer.apply(&mut picture, &staging.scene_and_camera.0, &camera, tile)
        });
        Ok(picture)
    }

    pub fn render(&mut self, photo: &PhotoRequest) -> Result<Picture, RenderError> {
        self.render_with(
            photo,
            PassHooks {
                shot_after: &|delay| Shot { delay, ..photo.shot.clone() },
                on_pass: &|| (),
            },
        )
    }

    pub fn render_with(
        &mut self,
        photo: &PhotoRequest,
        hooks: PassHooks,
    ) -> Result<Picture, RenderError> {
        if photo.shot.view == View::Graphs {
            let chart_data =
                ChartData::new(&photo.content.analysis.0, photo.shot.coaster.unwrap_or(1) - 1)
                    .with_recording(photo.recording.as_deref().map(Arc::as_ref));
            return Ok(Chart {
                time: photo.shot.time,
                by_time: photo.recording.is_some(),
                ..Chart::with_all_quantities(Arc::new(chart_data))
            }
            .draw(photo.size));
        }
        let mut picture = match photo.shot.view {
            View::Map => return Ok(photo.guide_map().to_picture()),
            View::Sheet => self.render_sheet(photo, hooks)?,
            View::Wireframe => wireframe(photo),
            View::Plan => photo.plan().picture,
            view => {
                self.active_backend()?;
                let staging = self.stage(photo);
                let mut picture = self.render_staged(photo, &staging, photo.size, None, hooks)?;
                if view != View::Panorama && photo.quality.is_none() {
                    photo.overlay.draw(&mut picture, &staging.scene_and_camera.1);
                }
                picture
            }
        };
        photo.add_lettering(&mut Canvas::new(&mut picture));
        Ok(picture)
    }

    fn render_sheet(
        &mut self,
        photo: &PhotoRequest,
        hooks: PassHooks,
    ) -> Result<Picture, RenderError> {
        let mut sheet = blank_picture(photo.size.width, photo.size.height, Canvas::BACKGROUND);
        let size = Size::new(
            photo.size.width.saturating_sub(2) / 2,
            photo.size.height.saturating_sub(2) / 2,
        );
        let [orbit, top, side, front, ..] = View::NAMED;
        for (index, (name, view)) in [top, orbit, side, front].into_iter().enumerate() {
            let shot = Shot { view, ..photo.shot.clone() };
            let mut picture = self.render_with(
                &PhotoRequest {
                    shot,
                    size,
                    has_legend: false,
                    has_hud: false,
                    caption: None,
                    ..photo.clone()
                },
                hooks,
            )?;
            add_caption(&mut picture, name);
            let [x, y] = [
                (index % 2, photo.size.width - size.width),
                (index / 2, photo.size.height - size.height),
            ]
            .map(|(place, far)| place as i64 * i64::from(far));
            replace(&mut sheet, &picture, x, y);
        }
        Ok(sheet)
    }
}
