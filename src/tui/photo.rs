//! What the editor's picture shows, and the taking of it.

use std::ops::{Deref, Range};
use std::sync::Arc;

use glam::Vec3;

use crate::check::{FindingKind, Survey};
use crate::mesh::{Heat, HeatMap, Highlight, Scene, Staging};
use crate::render::{Orbit, Picture, RenderError, Renderer, Size, View, add_legend};
use crate::theme::{Colour, Theme};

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
    Place(Vec3),
}

/// What is marked on the track. With either mark, the findings are marked too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Marks {
    None,
    Selection,
    Ghost,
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
    pub survey: Same<Survey>,
    pub theme: Same<Theme>,
    pub heat: Option<Heat>,
    pub marks: Marks,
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
    /// The selected segments, as far as the survey has them: it may be an edit behind.
    fn selected(&self) -> Option<Range<usize>> {
        let count = self.survey.paths.get(self.coaster)?.arcs().len();
        Some(self.selection.start..self.selection.end.min(count)).filter(|range| !range.is_empty())
    }

    fn subject(&self, subject: Subject) -> Option<Vec<Vec3>> {
        let points = match subject {
            Subject::Park => return None,
            Subject::Place(place) => vec![place.as_dvec3()],
            Subject::Selection => self.survey.paths[self.coaster].outline(self.selected()?, 0.3),
        };
        let round = [Vec3::X, Vec3::NEG_X, Vec3::Z, Vec3::NEG_Z].map(|way| way * SURROUNDINGS);
        Some(points.iter().flat_map(|point| round.map(|offset| point.as_vec3() + offset)).collect())
    }

    fn highlights(&self) -> Vec<Highlight> {
        let own = |colour: Colour| {
            let stretch =
                self.selected().map(|segments| self.survey.paths[self.coaster].stretch(segments));
            stretch.map(|stretch| Highlight { coaster: self.coaster, stretch, colour })
        };
        let findings =
            self.survey.findings.iter().filter(|finding| finding.kind != FindingKind::Open);
        let problems = findings.flat_map(|finding| finding.places()).map(|place| Highlight {
            coaster: place.coaster,
            stretch: place.stretch.start - 0.5..place.stretch.end + 0.5,
            colour: self.theme.problem,
        });
        match (self.marks, self.heat) {
            (Marks::None, _) => Vec::new(),
            // Red, green and yellow would all read as values of the heat map.
            (_, Some(_)) => own(Colour([255; 3]))
                .filter(|_| self.marks == Marks::Selection)
                .into_iter()
                .collect(),
            (Marks::Ghost, _) => own(self.theme.ghost).into_iter().chain(problems).collect(),
            (Marks::Selection, _) => {
                own(self.theme.selection).into_iter().chain(problems).collect()
            }
        }
    }

    fn heat_map(&self) -> Option<HeatMap<'_>> {
        self.heat.map(|heat| HeatMap::new(heat, &self.survey.paths, &self.survey.runs))
    }

    fn scene(&self, pixel: f32) -> Scene {
        let (Survey { park, paths, .. }, heat) = (&*self.survey, self.heat_map());
        Scene::new(Staging {
            park,
            paths,
            theme: &self.theme,
            highlights: &self.highlights(),
            heat,
            pixel,
        })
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
        let outline = Scene::outline_of(&content.survey.paths);
        let subject = content.subject(viewpoint.subject);
        let subject = subject.as_ref().unwrap_or(&outline);
        let camera = viewpoint.view.camera(viewpoint.orbit, subject, size.aspect());
        let pixel = camera.pixel_among(subject, *size);
        self.last.take_if(|(old, old_pixel, _)| old != content || *old_pixel != pixel);
        let (_, _, scene) = self
            .last
            .get_or_insert_with(|| (content.clone(), pixel, Arc::new(content.scene(pixel))));
        let mut picture = renderer.draw(scene, &camera, *size)?;
        // In the editor the legend is text, which is sharper.
        if let Some(map) =
            Some(content).filter(|content| content.marks == Marks::None).and_then(Content::heat_map)
        {
            add_legend(&mut picture, &map);
        }
        Ok(picture)
    }
}
