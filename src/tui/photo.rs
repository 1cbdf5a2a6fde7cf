//! What the editor's picture shows, and the taking of it.

use std::ops::{Deref, Range};
use std::sync::Arc;

use glam::Vec3;

use super::jobs::Analysis;
use crate::mesh::{Highlight, Scene, Staging};
use crate::render::{Orbit, Picture, RenderError, Renderer, Size, View};
use crate::theme::Theme;

/// How much is shown round a selection that the camera follows, in metres.
const SURROUNDINGS: f32 = 9.0;

/// A shared value that equals only itself, so that comparing it costs nothing.
pub(super) struct Same<T>(pub Arc<T>);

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

/// What the camera frames.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Subject {
    Park,
    Selection,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Viewpoint {
    pub view: View,
    pub orbit: Orbit,
    pub subject: Subject,
}

/// All that a scene is built from. While it stays the same, so do the meshes and the shadows.
#[derive(Clone, PartialEq)]
pub(super) struct Content {
    pub analysis: Same<Analysis>,
    pub theme: Same<Theme>,
    /// Whether the selection is marked. A screenshot leaves it out.
    pub marked: bool,
    pub coaster: usize,
    pub selection: Range<usize>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Photo {
    pub content: Content,
    pub viewpoint: Viewpoint,
    pub size: Size,
}

impl Content {
    /// The selected segments, as far as the analysis has them: it may be an edit behind.
    fn selected(&self) -> Option<Range<usize>> {
        let count = self.analysis.paths.get(self.coaster)?.arcs().len();
        Some(self.selection.start..self.selection.end.min(count)).filter(|range| !range.is_empty())
    }

    fn subject(&self, subject: Subject) -> Option<Vec<Vec3>> {
        let points = match subject {
            Subject::Park => return None,
            Subject::Selection => self.analysis.paths[self.coaster].outline(self.selected()?, 0.3),
        };
        let round = [Vec3::X, Vec3::NEG_X, Vec3::Z, Vec3::NEG_Z].map(|way| way * SURROUNDINGS);
        Some(points.iter().flat_map(|point| round.map(|offset| point.as_vec3() + offset)).collect())
    }

    fn scene(&self, pixel: f32) -> Scene {
        let Analysis { park, paths } = &*self.analysis;
        let selection = self.selected().filter(|_| self.marked).map(|segments| Highlight {
            coaster: self.coaster,
            stretch: paths[self.coaster].stretch(segments),
            colour: self.theme.selection,
        });
        let highlights: Vec<Highlight> = selection.into_iter().collect();
        Scene::new(Staging { park, paths, theme: &self.theme, highlights: &highlights, pixel })
    }
}

/// Opens the renderer when it is first needed, and keeps the last scene.
#[derive(Default)]
pub(super) struct Photographer {
    renderer: Option<Result<Renderer, RenderError>>,
    last: Option<(Content, f32, Arc<Scene>)>,
}

impl Photographer {
    pub fn take(&mut self, photo: &Photo) -> Result<Picture, RenderError> {
        let Photo { content, viewpoint, size } = photo;
        let renderer = self
            .renderer
            .get_or_insert_with(Renderer::open)
            .as_mut()
            .map_err(|error| error.clone())?;
        let outline = Scene::outline_of(&content.analysis.paths);
        let subject = content.subject(viewpoint.subject);
        let subject = subject.as_ref().unwrap_or(&outline);
        let camera = viewpoint.view.camera(viewpoint.orbit, subject, size.aspect());
        let pixel = camera.pixel_among(subject, *size);
        self.last.take_if(|(old, old_pixel, _)| old != content || *old_pixel != pixel);
        let (_, _, scene) = self
            .last
            .get_or_insert_with(|| (content.clone(), pixel, Arc::new(content.scene(pixel))));
        renderer.draw(scene, &camera, *size)
    }
}
