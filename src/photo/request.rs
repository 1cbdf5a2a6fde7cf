//! What is to be in a picture.

use std::sync::Arc;

use by_address::ByAddress;
use glam::Vec3;

use super::overlay::Overlay;
use crate::assets::Theme;
use crate::camera::{best_shots, placement};
use crate::check::Analysis;
use crate::mesh::{
    Focus, HeatMap, Highlight, MeshPurpose, MovingBatch, Pointer, Scene, SceneBuilder, SceneInputs,
    Viewer,
};
use crate::park::{HeatQuantity, Park, Shot, View, Visibility};
use crate::plan::{self, Drawing, Medium, PlanMarks, PlanRequest, SheetLayout, VectorDrawing};
use crate::render::{Camera, Size};
use crate::ride::Recording;

/// The radius in metres of the sharp shadows round a camera that travels with a train.
const ON_BOARD_FOCUS_RADIUS: f32 = 28.0;
/// How far ahead of a camera that travels with a train its focus is, in metres.
const ON_BOARD_FOCUS_DISTANCE: f32 = 16.0;
/// The near shadow map's side, as a multiple of the picture's longer side.
const SHADOW_TEXELS_PER_PIXEL: f32 = 1.6;
/// The lines of text that a plan leaves free for a caption or a legend.
const FOOTER_LINES: u32 = 5;

/// The settings for a picture that is the mean of many jittered passes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quality {
    pub passes: u32,
    /// The width of the blur at the horizon, in hundredths of the picture's height.
    pub depth_of_field: f32,
    /// The seconds for which the shutter is open.
    pub shutter_seconds: f64,
}

impl Quality {
    pub const PHOTO: Self = Self { passes: 32, depth_of_field: 0.0, shutter_seconds: 0.0 };
}

/// All that a scene is built from, apart from the trains' positions. Equal contents give equal
/// meshes.
#[derive(Clone, PartialEq)]
pub struct SceneContent {
    pub analysis: ByAddress<Arc<Analysis>>,
    pub theme: ByAddress<Arc<Theme>>,
    pub heat: Option<HeatQuantity>,
    pub highlights: Vec<Highlight>,
    pub pointer: Option<Pointer>,
    pub visibility: Visibility,
    pub is_transparent: bool,
    pub is_bold: bool,
    pub has_grid: bool,
    /// Whether each type of segment has its own colour.
    pub has_false_colour: bool,
}

#[derive(Clone, PartialEq)]
pub struct PhotoRequest {
    pub content: SceneContent,
    pub shot: Shot,
    /// The points to frame instead of the shot's own subject.
    pub subject: Option<Vec<Vec3>>,
    pub size: Size,
    pub has_legend: bool,
    /// If set, the ride's name and figures are drawn. Text that is not empty replaces the name.
    pub caption: Option<String>,
    /// Whether the speed, the forces and a small plan are drawn.
    pub has_hud: bool,
    /// Whether a panorama has the left eye's picture above the right eye's.
    pub is_stereo: bool,
    pub quality: Option<Quality>,
    /// The level of detail is chosen as if pixels were this many times their size.
    pub detail_pixel_scale: f32,
    /// The aspect ratio that the camera is placed for, if not this picture's. The view is widened
    /// to show the whole of that frame.
    pub framing_aspect: Option<f32>,
    pub overlay: Overlay,
    /// How a plan will be shown. Other views are drawn in the same way for all.
    pub medium: Medium,
    pub plan_marks: PlanMarks,
    /// The index of the coaster that a plan has the profile of, if that is not the shot's.
    pub plan_coaster: Option<usize>,
    /// Measured forces to draw over the graphs.
    pub recording: Option<ByAddress<Arc<Recording>>>,
}

impl SceneContent {
    pub fn new(analysis: Arc<Analysis>, theme: Arc<Theme>) -> Self {
        Self {
            analysis: ByAddress(analysis),
            theme: ByAddress(theme),
            heat: None,
            highlights: Vec::new(),
            pointer: None,
            visibility: Visibility::default(),
            is_transparent: false,
            is_bold: false,
            has_grid: false,
            has_false_colour: false,
        }
    }

    pub(crate) fn heat_map(&self) -> Option<HeatMap<'_>> {
        self.heat.map(|heat| HeatMap::new(heat, &self.analysis.paths, &self.analysis.runs))
    }

    /// The scene without trains, and with each switch and moving piece set for a train to come.
    pub fn scene(&self, purpose: MeshPurpose) -> Scene {
        let mut scene = self.build_scene_with(&mut SceneBuilder::default(), purpose);
        let at_rest =
            |part: &MovingBatch| part.placed(&self.analysis.paths, |track| track.displacement(0.0));
        scene.batches.extend(scene.moving_track.iter().map(at_rest));
        scene
    }

    pub(crate) fn build_scene_with(
        &self,
        builder: &mut SceneBuilder,
        purpose: MeshPurpose,
    ) -> Scene {
        let Analysis { park, paths, .. } = &**self.analysis;
        let heat = self.heat_map();
        let pointer = self.pointer.as_ref();
        let scene = builder.build(SceneInputs {
            park,
            paths,
            theme: &self.theme,
            highlights: &self.highlights,
            visibility: &self.visibility,
            heat,
            pointer,
            purpose,
            is_bold: self.is_bold,
            has_false_colour: self.has_false_colour,
            is_transparent: self.is_transparent,
        });
        Scene { has_grid: self.has_grid || self.theme.keeps_grid, ..scene }
    }
}

impl PhotoRequest {
    /// Chooses a viewpoint for the "best" view, and for a panorama that has neither an eye nor a
    /// car.
    pub fn new(content: SceneContent, shot: Shot, size: Size) -> Self {
        let needs_viewpoint = shot.view == View::Best
            || (shot.view == View::Panorama && shot.eye.is_none() && shot.car.is_none());
        let best = needs_viewpoint
            .then(|| best_shots(&content.analysis, &content.theme, &shot, size.aspect(), 1).pop());
        let shot = best.flatten().unwrap_or(shot);
        Self {
            content,
            shot,
            subject: None,
            size,
            has_legend: true,
            caption: None,
            has_hud: false,
            is_stereo: false,
            quality: None,
            detail_pixel_scale: 1.0,
            framing_aspect: None,
            overlay: Overlay::default(),
            medium: Medium::Pixels,
            plan_marks: PlanMarks::default(),
            plan_coaster: None,
            recording: None,
        }
    }

    /// The points that the shot frames, of whatever is not hidden.
    fn own_subject(&self) -> Vec<Vec3> {
        let Analysis { park, paths, .. } = &**self.content.analysis;
        let visibility = &self.content.visibility;
        if visibility.shows_all() || self.shot.coaster.is_some() {
            return placement::subject(park, paths, &self.shot);
        }
        let remaining = Park { terrain: park.terrain.clone(), ..visibility.remaining_park(park) };
        placement::subject(
            &remaining,
            &Vec::from_iter(visibility.coasters(park).map(|coaster| paths[coaster].clone())),
            &self.shot,
        )
    }

    pub fn guide_map(&self) -> VectorDrawing {
        plan::guide_map(
            &self.content.analysis,
            &self.content.theme,
            self.size,
            self.caption.as_deref().unwrap_or_default(),
        )
    }

    /// Points on a cylinder round the subject, which looks the same size from any heading.
    pub fn bounding_cylinder(&self) -> Vec<Vec3> {
        let points = self.own_subject();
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

    pub(crate) fn subject(&self) -> Vec<Vec3> {
        if placement::is_on_board(&self.shot) {
            return Vec::new();
        }
        self.subject.clone().unwrap_or_else(|| self.own_subject())
    }

    /// The point that the camera orbits.
    pub fn centre(&self) -> Vec3 {
        placement::centroid(&self.subject()) + placement::pan(&self.shot)
    }

    /// Returns the camera, and the depth of its subject in metres.
    pub fn camera(&self) -> (Camera, f32) {
        let subject = self.subject();
        if self.shot.view == View::Plan {
            let camera = self.sheet_layout().camera(&subject, self.shot.zoom.unwrap_or(1.0));
            return (
                Camera { eye: camera.eye + placement::pan(&self.shot), ..camera },
                camera.eye.y,
            );
        }
        let aspect = self.framing_aspect.unwrap_or(self.size.aspect());
        let mut camera = placement::camera(
            &self.content.analysis,
            &self.shot,
            &self.content.theme,
            &subject,
            aspect,
        );
        if aspect > self.size.aspect() {
            camera = camera.widened(aspect / self.size.aspect());
        }
        let centre = placement::centroid(&subject) + placement::pan(&self.shot);
        (
            camera,
            if subject.is_empty() {
                ON_BOARD_FOCUS_DISTANCE
            } else {
                (centre - camera.eye).dot(camera.front).max(1.0)
            },
        )
    }

    pub(crate) fn sheet_layout(&self) -> SheetLayout {
        let has_footer = self.caption.is_some() || (self.has_legend && self.content.heat.is_some());
        let footer_lines =
            if has_footer && self.medium == Medium::Pixels { FOOTER_LINES } else { 0 };
        SheetLayout::new(self.size, self.medium, footer_lines)
    }

    /// Draws the park as a plan. The shot's view must be that.
    pub fn plan(&self) -> Drawing {
        plan::draw(&PlanRequest {
            analysis: &self.content.analysis,
            layout: self.sheet_layout(),
            camera: self.camera().0,
            coaster: self.plan_coaster.or(self.shot.coaster.map(|number| number - 1)),
            highlights: &self.content.highlights,
            heat: self.content.heat_map(),
            marks: self.plan_marks.clone(),
        })
    }

    /// The `Viewer` that sets the level of detail and the shadows' focus, given what `camera`
    /// returns.
    pub fn viewer(&self, (camera, depth): (Camera, f32)) -> Viewer {
        let Size { width, height } = self.size;
        let (at_eye, per_metre) = camera.half_height_terms();
        let texels = width.max(height) as f32 * SHADOW_TEXELS_PER_PIXEL;
        if self.shot.view == View::Panorama {
            let pixel = [0.0, std::f32::consts::TAU / width as f32];
            let radius = ON_BOARD_FOCUS_RADIUS.max(depth * 1.5);
            return Viewer {
                eye: camera.eye,
                pixel,
                focus: Focus { centre: camera.eye, radius, texels },
            };
        }
        let (radius, ahead) = if placement::is_on_board(&self.shot) {
            (ON_BOARD_FOCUS_RADIUS, ON_BOARD_FOCUS_DISTANCE)
        } else {
            // Round the radius up in steps, so that shadows do not crawl as the camera zooms.
            let radius = (at_eye + per_metre * depth) * self.size.aspect().max(1.0) * 1.2;
            let radius =
                ((radius.max(ON_BOARD_FOCUS_RADIUS / 2.0).log2() * 2.0).ceil() / 2.0).exp2();
            (radius, depth - radius * 0.25)
        };
        let focus = Focus { centre: camera.eye + camera.front * ahead, radius, texels };
        Viewer {
            eye: camera.eye,
            pixel: [at_eye, per_metre]
                .map(|half_height| 2.0 * half_height / height as f32 * self.detail_pixel_scale),
            focus,
        }
    }
}
