//! What the editor's picture shows.

use glam::{DVec3, Vec3};

use super::camera::SELECTION_TOLERANCE;
use crate::camera::placement::with_surroundings;
use crate::check::Severity;
use crate::editor::analysis::LatestAnalysis;
use crate::editor::elements::value_index_at_column;
use crate::editor::input::Scope;
use crate::editor::panel_settings::{PictureView, is_ride_view};
use crate::editor::prompt::Dialog;
use crate::editor::table::Column;
use crate::editor::{CameraSubject, Editor, Focus};
use crate::mesh::Highlight;
use crate::parameters::Role;
use crate::park::{ControlPoint, Shot, View};
use crate::photo::{DragArrow, Overlay, PhotoRequest, SceneContent};
use crate::plan::{Medium, PlanMarks};
use crate::render::Size;
use crate::track::{CircularArc, SegmentField};

/// The metres by which the polyline that frames a ride may stray from the track.
const RIDE_TOLERANCE: f64 = 2.0;
/// The metres by which the line drawn along the selection may stray from the track.
const BRACKET_TOLERANCE: f64 = 0.05;
/// The metres of ground that are framed beyond the pointer's ring.
const POINTER_MARGIN: f64 = 12.0;
/// A finding is coloured this many metres past each end, so that a finding of no length shows.
const FINDING_MARGIN: f64 = 0.5;
/// The camera's default tilt while the pointer is shown, in degrees. It is steep enough to see the
/// ground past the supports.
const POINTER_TILT: f64 = 42.0;

impl Editor {
    /// Whether the picture is to look as it would be saved.
    fn is_composing(&self) -> bool {
        let is_prompting_to_save = matches!(&self.input.dialog, Some(Dialog::Prompt(prompt)) if ["screenshot", "photo"].contains(&&*prompt.command));
        self.focus() == Focus::Camera || (is_prompting_to_save && self.scope() != Scope::Graphs)
    }

    fn shows_selection(&self) -> bool {
        matches!(
            self.focus(),
            Focus::Table | Focus::BottomPanel | Focus::ToolPanel | Focus::Keyframes
        ) && !self.is_composing()
    }

    /// The start of the selected or proposed element, followed by its control points. Empty if it
    /// has no control points.
    fn control_points(&self, shown: &LatestAnalysis) -> Vec<DVec3> {
        let segments = self.highlighted_segments();
        let Some((element, start)) = shown.element(self.displayed_coaster(), &segments) else {
            return Vec::new();
        };
        let points =
            element.built.values.controls.points.iter().map(|point| point.position(&start));
        let all: Vec<DVec3> = [start.position].into_iter().chain(points).collect();
        if all.len() > 1 { all } else { Vec::new() }
    }

    /// The arrow along which the coordinate under the cursor moves its control point.
    fn control_point_arrow(&self, shown: &LatestAnalysis) -> Option<DragArrow> {
        let table = self.keyframe_table()?;
        let (_, start) = shown.element(self.cursor.coaster, &self.highlighted_segments())?;
        let at = table.values.controls.points.get(table.cursor.row)?.position(&start);
        let direction =
            ControlPoint::axes(&start).orientation() * *DVec3::AXES.get(table.cursor.column)?;
        Some(DragArrow { position: at.as_vec3(), direction: direction.as_vec3() })
    }

    /// The arrow along which the field under the cursor moves the end of its row.
    pub(crate) fn field_arrow(&self, shown: &LatestAnalysis) -> Option<DragArrow> {
        /// The step of the finite difference, in degrees or metres.
        const PROBE_STEP: f64 = 0.01;
        /// A roll does not move the centre line, so its arrow starts this many metres above it.
        const ROLL_ARROW_HEIGHT: f64 = 2.0;
        let last =
            self.selection().end.checked_sub(1).filter(|_| self.scope().includes(Scope::Table))?;
        let (segment, start) =
            shown.segment(self.cursor.coaster, last).filter(|_| self.proposal().is_none())?;
        let end = CircularArc::new(start, &segment).ok()?.end;
        let column = self.column();
        let (at, direction) = match self.element_under_cursor().filter(|_| self.is_on_element()) {
            Some((_, values)) => {
                match values.numbers[value_index_at_column(&values, self.cursor.column)?].0.role? {
                    Role::Fall => (end.position, DVec3::NEG_Y),
                    Role::Climb | Role::Rise | Role::To => (end.position, DVec3::Y),
                    Role::Length => (end.position, end.front),
                    _ => return None,
                }
            }
            None => {
                let probed = column
                    .with_value(segment, start, column.get(&segment, &end)? + PROBE_STEP)
                    .ok()?;
                let height = ROLL_ARROW_HEIGHT
                    * f64::from(matches!(
                        column,
                        Column::Bank | Column::Local(SegmentField::Inclination)
                    ));
                (
                    end.above(height),
                    CircularArc::new(start, &probed).ok()?.end.above(height) - end.above(height),
                )
            }
        };
        Some(DragArrow { position: at.as_vec3(), direction: direction.try_normalize()?.as_vec3() })
    }

    /// Whether the picture is made of text, and too narrow to tell one part of a ride from another.
    pub(crate) fn is_picture_cramped(&self) -> bool {
        const MIN_COLUMNS: u32 = 36;
        self.output.graphics().is_text()
            && self.modeller().is_none()
            && self
                .view
                .panel_size
                .is_some_and(|panel| panel.width < MIN_COLUMNS * self.output.cell_size.0)
    }

    /// What the camera frames. Unless the user has chosen, it follows the selection while keyframes
    /// are edited, and in a cramped picture once the cursor is past the first row.
    pub(crate) fn camera_subject(&self) -> CameraSubject {
        let PictureView { camera, subject, is_subject_chosen, .. } = &self.view;
        let is_automatic = *subject == CameraSubject::Park && !is_subject_chosen;
        let is_editing = matches!(self.focus(), Focus::Table | Focus::ToolPanel)
            && self.highlighted_segments().start > 0;
        let follows_selection = match camera.view {
            View::Orbit => {
                (is_editing && self.is_picture_cramped()) || self.focus() == Focus::Keyframes
            }
            View::Top | View::Side | View::Front => self.focus() == Focus::Keyframes,
            _ => false,
        };
        if is_automatic && follows_selection { CameraSubject::Selection } else { *subject }
    }

    /// The aspect ratio that the camera is placed for, so that the panel and a saved picture share
    /// one camera. It is the saved picture's, unless that would waste the panel: then it is the
    /// panel's, and a saved picture shows more.
    fn framing_aspect(&self) -> Option<f32> {
        let frames_whole_track =
            matches!(self.camera_subject(), CameraSubject::Park | CameraSubject::Coaster)
                && self.pointer().is_none();
        match self.view.camera.view {
            View::Sheet | View::Plan | View::Map | View::Graphs | View::Panorama => None,
            _ if self.focus() == Focus::Camera => Some(self.output.picture_size.aspect()),
            View::Orbit
                if frames_whole_track
                    && self.output.picture_size.width >= self.output.picture_size.height =>
            {
                Some(self.output.picture_size.aspect())
            }
            View::Ride | View::Chase => None,
            _ => Some(self.panel_size().aspect()),
        }
    }

    /// The stretches of track to colour: the selection in `shown`, and the findings of `checked`.
    fn highlights(&self, shown: &LatestAnalysis, checked: &LatestAnalysis) -> Vec<Highlight> {
        let is_proposal = self.proposal().is_some();
        // Under a heat map, a colour would read as a value. There the overlay marks the selection.
        let colour = if is_proposal { self.theme().ghost } else { self.theme().selection };
        let colour = Some(colour).filter(|_| {
            self.shows_selection() && (self.view.heat.is_none() || self.is_plan_shown())
        });
        let coaster = self.displayed_coaster();
        let stretch = shown.stretch(coaster, self.highlighted_segments());
        let selected =
            stretch.zip(colour).map(|(stretch, colour)| Highlight { coaster, stretch, colour });
        let findings = checked.findings().iter().filter(|finding| {
            !finding.is_open_circuit() && self.view.heat.is_none() && !self.is_composing()
        });
        let mut findings = Vec::from_iter(findings);
        findings.sort_by_key(|finding| finding.severity() == Severity::Error);
        let problems = findings.into_iter().flat_map(|finding| {
            let colour = match finding.severity() {
                Severity::Error => self.theme().problem,
                Severity::Warning => self.theme().warning,
            };
            finding.places().map(move |place| Highlight {
                coaster: place.coaster,
                stretch: place.stretch.start - FINDING_MARGIN..place.stretch.end + FINDING_MARGIN,
                colour,
            })
        });
        // Later highlights are drawn on top. A proposal goes under its findings, so that the user
        // sees them before accepting it.
        match is_proposal {
            true => selected.into_iter().chain(problems).collect(),
            false => problems.chain(selected).collect(),
        }
    }

    /// The points that the camera must frame, or `None` to leave the framing to the shot.
    fn framing_points(&self, shown: &LatestAnalysis) -> Option<Vec<Vec3>> {
        let points = match (self.camera_subject(), self.pointer()) {
            (CameraSubject::Park | CameraSubject::Coaster, None) => return None,
            (CameraSubject::Point(place), _) => vec![place],
            (_, Some(pointer)) => {
                let centre = shown.point_on_terrain(pointer.position);
                let reach = pointer.radius + POINTER_MARGIN;
                let mut points = [DVec3::X, DVec3::NEG_X, DVec3::Z, DVec3::NEG_Z, DVec3::Y * 0.5]
                    .map(|direction| centre + direction * reach)
                    .to_vec();
                let rides = shown.rides().filter(|_| self.view.subject != CameraSubject::Selection);
                points.extend(
                    rides
                        .filter_map(|(_, ride)| ride.outline(0..usize::MAX, RIDE_TOLERANCE))
                        .flatten(),
                );
                points
            }
            (CameraSubject::Selection, None) => [
                shown
                    .ride(self.displayed_coaster())?
                    .outline(self.highlighted_segments(), SELECTION_TOLERANCE)?,
                self.control_points(shown),
            ]
            .concat(),
        };
        Some(with_surroundings(&points))
    }

    /// The camera's tilt in degrees, or `None` for the default.
    pub(crate) fn camera_tilt(&self) -> Option<f64> {
        let is_pointing = self.view.camera.view == View::Orbit && self.pointer().is_some();
        self.view.camera.tilt.or(is_pointing.then_some(POINTER_TILT))
    }

    /// The camera as a shot that could be saved.
    pub(crate) fn shot(&self) -> Shot {
        let is_single_coaster =
            self.view.subject == CameraSubject::Coaster || is_ride_view(self.view.camera.view);
        Shot {
            coaster: is_single_coaster.then_some(self.displayed_coaster() + 1),
            tilt: self.camera_tilt(),
            heat: self.view.heat,
            time: self.view.camera.time.or(self.graph_cursor_time()),
            ..self.view.camera.clone()
        }
    }

    /// The request for the panel's picture, with the editor's marks. `None` until there is an
    /// analysis to draw.
    pub fn photo_request(&self, size: Size) -> Option<PhotoRequest> {
        if self.modeller().is_some() {
            return self.modeller_photo_request(size);
        }
        let checked = &self.displayed_analysis()?;
        let shown = self.nudge_preview().filter(|_| self.proposal().is_none()).unwrap_or(checked);
        let is_editing =
            !self.is_composing() && !matches!(self.focus(), Focus::Ride | Focus::Start);
        let content = SceneContent {
            heat: self.view.heat,
            highlights: self.highlights(shown, checked),
            pointer: self.pointer(),
            has_grid: is_editing,
            has_false_colour: is_editing,
            ..shown.scene_content(self.theme())
        };
        let shows_marks = self.shows_selection()
            && !self.view.camera.view.follows_train()
            && !self.is_plan_shown();
        let selected = (shows_marks && self.view.heat.is_some())
            .then(|| shown.ride(self.displayed_coaster()))
            .flatten();
        let bracket =
            selected.and_then(|ride| ride.outline(self.highlighted_segments(), BRACKET_TOLERANCE));
        let framed_for = self.framing_aspect();
        let overlay = Overlay {
            frame_aspect: framed_for.filter(|aspect| {
                *aspect == self.output.picture_size.aspect() && self.focus() != Focus::Start
            }),
            is_composing: self.is_composing(),
            drag_arrow: self
                .field_arrow(shown)
                .or_else(|| self.control_point_arrow(shown))
                .filter(|_| shows_marks),
            spline_points: self
                .control_points(shown)
                .iter()
                .filter(|_| shows_marks)
                .map(|point| point.as_vec3())
                .collect(),
            selected_point: self.keyframe_table().map(|table| table.cursor.row + 1),
            bracket: bracket.iter().flatten().map(|point| point.as_vec3()).collect(),
            lines: Vec::new(),
        };
        // The editor writes the legend as text, which is sharper.
        let mut photo = PhotoRequest {
            subject: self.framing_points(shown),
            has_legend: false,
            framing_aspect: framed_for,
            overlay,
            ..PhotoRequest::new(content, self.shot(), size)
        };
        if self.is_plan_shown() {
            self.prepare_plan(&mut photo, is_editing);
        }
        Some(photo)
    }

    /// The request for a saved picture: the panel's, at the output size, without editor marks.
    pub fn photo_to_save(&self) -> Option<PhotoRequest> {
        let mut photo = self.photo_request(self.output.picture_size)?;
        photo.content.highlights = Vec::new();
        photo.content.pointer = None;
        photo.content.has_grid = false;
        photo.content.has_false_colour = false;
        if self.is_plan_shown() {
            // The panel's frame has the panel's shape, and the pointer in it.
            photo.subject = photo.subject.filter(|_| {
                !matches!(self.camera_subject(), CameraSubject::Park | CameraSubject::Coaster)
            });
            photo.medium = Medium::Pixels;
            photo.plan_marks = PlanMarks::default();
        }
        Some(PhotoRequest { has_legend: true, overlay: Overlay::default(), ..photo })
    }

    /// Tells the editor how many pixels its picture has on the screen.
    pub fn set_panel_size(&mut self, panel: Size) {
        self.view.panel_size = Some(panel);
    }
}
