//! Drawing photos, and keeping between them whatever did not change.

use std::ops::Deref;
use std::sync::Arc;

use glam::Vec3;
use image::imageops::replace;

use super::cameras;
use crate::check::Survey;
use crate::mesh::{Heat, HeatMap, Highlight, Pointer, RollingStock, Scene, Staging};
use crate::park::{Shot, View};
use crate::render::{Camera, Picture, RenderError, Renderer, Size, add_caption, add_legend};
use crate::theme::Theme;

/// Detail far from the eye is chosen anew each time that it has moved this many metres.
const DETAIL_STEP: f32 = 64.0;

/// A shared value that equals only itself, so that comparing it costs nothing.
pub struct Same<T>(pub Arc<T>);

impl<T> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Deref for Same<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// All that a scene is built from, trains aside. While it stays the same, so do the meshes.
#[derive(Clone, PartialEq)]
pub struct Content {
    pub survey: Same<Survey>,
    pub theme: Same<Theme>,
    pub heat: Option<Heat>,
    pub highlights: Vec<Highlight>,
    pub pointer: Option<Pointer>,
    pub is_transparent: bool,
}

#[derive(Clone, PartialEq)]
pub struct Photo {
    pub content: Content,
    pub shot: Shot,
    /// The points to frame, where they are not the shot's own subject.
    pub subject: Option<Vec<Vec3>>,
    pub size: Size,
    pub has_legend: bool,
}

impl Content {
    pub fn plain(survey: Arc<Survey>, theme: Arc<Theme>) -> Self {
        Self {
            survey: Same(survey),
            theme: Same(theme),
            heat: None,
            highlights: Vec::new(),
            pointer: None,
            is_transparent: false,
        }
    }

    fn heat_map(&self) -> Option<HeatMap<'_>> {
        self.heat.map(|heat| HeatMap::new(heat, &self.survey.paths, &self.survey.runs))
    }

    pub fn scene(&self, pixel: f32, eye: Option<(Vec3, f32)>) -> Scene {
        let (Survey { park, paths, .. }, heat, pointer) =
            (&*self.survey, self.heat_map(), self.pointer.as_ref());
        let scene = Scene::new(Staging {
            park,
            paths,
            theme: &self.theme,
            highlights: &self.highlights,
            heat,
            pointer,
            pixel,
            eye,
        });
        Scene { is_transparent: self.is_transparent, ..scene }
    }
}

impl Photo {
    pub fn new(content: Content, shot: Shot, size: Size) -> Self {
        Self { content, shot, subject: None, size, has_legend: true }
    }

    /// A subject that looks the same size from any heading.
    pub fn subject_all_round(&self) -> Vec<Vec3> {
        let points = cameras::subject(&self.content.survey, &self.shot);
        let (low, high) = points
            .iter()
            .fold((Vec3::MAX, Vec3::MIN), |(low, high), point| (low.min(*point), high.max(*point)));
        let middle = low.midpoint(high).with_y(0.0);
        let radius =
            points.iter().map(|point| point.with_y(0.0).distance(middle)).fold(0.0, f32::max);
        let rim = (0..360).map(|degrees| {
            middle + glam::Quat::from_rotation_y((degrees as f32).to_radians()) * Vec3::X * radius
        });
        rim.flat_map(|point| [point, point.with_y(high.y.max(0.0))]).collect()
    }

    /// The camera, and the size in metres of a pixel at the nearest of what it is there to see.
    pub fn camera(&self) -> (Camera, f32) {
        let survey = &self.content.survey;
        let subject = self.subject.clone().unwrap_or_else(|| cameras::subject(survey, &self.shot));
        let camera =
            cameras::camera(survey, &self.shot, &self.content.theme, &subject, self.size.aspect());
        let is_aboard = matches!(self.shot.view, View::Ride | View::Chase);
        (
            camera,
            camera.pixel_among(
                &if is_aboard { vec![camera.eye + camera.front * 10.0] } else { subject },
                self.size,
            ),
        )
    }
}

/// The scene of the last photo.
struct Set {
    content: Content,
    detail: (f32, Option<(Vec3, f32)>),
    still: Scene,
    stock: RollingStock,
    /// Where the trains were, and the scene with them.
    trains: Option<(Vec<Option<f64>>, Arc<Scene>)>,
}

/// Opens the renderer when it is first needed.
#[derive(Default)]
pub struct Photographer {
    renderer: Option<Result<Renderer, RenderError>>,
    set: Option<Set>,
}

impl Photographer {
    pub fn renderer(&mut self) -> Result<&mut Renderer, RenderError> {
        self.renderer.get_or_insert_with(Renderer::open).as_mut().map_err(|error| error.clone())
    }

    /// The scene and the camera of a photo.
    pub fn stage(&mut self, photo: &Photo) -> (Arc<Scene>, Camera) {
        let (Photo { content, shot, size, .. }, (camera, pixel)) = (photo, photo.camera());
        let growth = 2.0 * camera.spread().1 / size.height as f32;
        let is_inside = pixel < 40.0 * growth && !content.survey.park.scenery.is_empty();
        let detail =
            (pixel, is_inside.then(|| ((camera.eye / DETAIL_STEP).round() * DETAIL_STEP, growth)));
        self.set.take_if(|set| set.content != *content || set.detail != detail);
        let set = self.set.get_or_insert_with(|| {
            let still = content.scene(pixel, detail.1);
            Set {
                content: content.clone(),
                detail,
                stock: RollingStock::new(&content.theme, pixel),
                still,
                trains: None,
            }
        });
        let Survey { park, paths, .. } = &*content.survey;
        let fronts: Vec<Option<f64>> = (0..paths.len())
            .map(|coaster| cameras::train_front(&content.survey, coaster, shot))
            .collect();
        set.trains.take_if(|(old, _)| *old != fronts);
        let (_, scene) = set.trains.get_or_insert_with(|| {
            let trains = park.coasters.iter().zip(paths).zip(&fronts).filter_map(
                |((coaster, path), front)| Some((&coaster.settings.train, path, (*front)?)),
            );
            let mut scene = set.still.clone();
            scene.batches.extend(set.stock.batches(trains));
            (fronts.clone(), Arc::new(scene))
        });
        (scene.clone(), camera)
    }

    pub fn take(&mut self, photo: &Photo) -> Result<Picture, RenderError> {
        let mut picture = if photo.shot.view == View::Sheet {
            self.take_sheet(photo)?
        } else {
            self.renderer()?;
            let (scene, camera) = self.stage(photo);
            self.renderer()?.draw(&scene, &camera, photo.size)?
        };
        photo
            .has_legend
            .then(|| photo.content.heat_map())
            .flatten()
            .inspect(|map| add_legend(&mut picture, map));
        Ok(picture)
    }

    fn take_sheet(&mut self, photo: &Photo) -> Result<Picture, RenderError> {
        let mut sheet = Picture::from_pixel(
            photo.size.width,
            photo.size.height,
            image::Rgba([20, 22, 28, 255]),
        );
        let size = Size::new(
            photo.size.width.saturating_sub(2) / 2,
            photo.size.height.saturating_sub(2) / 2,
        );
        for (index, named) in [1, 0, 2, 3].map(|place| View::NAMED[place]).into_iter().enumerate() {
            let shot = Shot { view: named.1, ..photo.shot.clone() };
            let mut picture =
                self.take(&Photo { shot, size, has_legend: false, ..photo.clone() })?;
            add_caption(&mut picture, named.0);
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
