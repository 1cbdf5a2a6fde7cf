//! What the editor adds to the plan, and what the plan frames.

use glam::{DVec2, DVec3, Vec3};

use crate::editor::{CameraSubject, Editor, Focus, Nudge};
use crate::park::{Shot, View};
use crate::photo::PhotoRequest;
use crate::plan::{Medium, PlanMarks};

/// The metres of ground that are shown round a ride while its first plot is drawn.
const ROOM_TO_DRAW: f64 = 45.0;

fn on_ground(place: DVec2) -> Vec3 {
    Vec3::new(place.x as f32, 0.0, place.y as f32)
}

impl Editor {
    pub(crate) fn is_plan_shown(&self) -> bool {
        self.view.camera.view == View::Plan
    }

    pub(crate) fn show_plan(&mut self) {
        if !self.is_plan_shown() {
            self.set_view_afresh(View::Plan);
        }
    }

    /// Changes to `view`, framed as a whole.
    pub(super) fn set_view_afresh(&mut self, view: View) {
        self.view.camera = Shot {
            view,
            zoom: None,
            pan: None,
            eye: None,
            target: None,
            ..self.view.camera.clone()
        };
    }

    /// Where the row under the cursor ends, or will end once the drags that are waiting have been built.
    pub(crate) fn end_of_current_row(&self) -> DVec3 {
        match self.latest_nudge() {
            Some(Nudge::End(target)) => *target,
            _ => self.built_end_of_current_row(),
        }
    }

    pub(crate) fn built_end_of_current_row(&self) -> DVec3 {
        let joint =
            self.coaster().row_at(self.cursor.segment).map_or(0, |(_, segments)| segments.end);
        self.path().joint(joint).position
    }

    /// Gives the request for a plan the editor's marks, and a frame that holds still while it is worked in.
    pub(crate) fn prepare_plan(&self, photo: &mut PhotoRequest, shows_marks: bool) {
        let pointer = self.pointer().map(|pointer| pointer.position);
        photo.medium = Medium::new(self.output.graphics(), self.output.cell_size);
        photo.plan_coaster = Some(self.displayed_coaster());
        if shows_marks {
            photo.plan_marks = PlanMarks {
                handle: (self.focus() == Focus::Table).then(|| self.end_of_current_row()),
                pointer,
                corners: self.site_tools.corners.clone(),
                ruler: self.ruler_ends(),
            };
        }
        if let Some(frame) = self.input.drag.and_then(|drag| drag.grabbed_row).map(|row| row.frame)
        {
            photo.subject = Some(frame.map(on_ground).into());
        } else if matches!(self.camera_subject(), CameraSubject::Park | CameraSubject::Coaster) {
            photo.subject = None;
            let mut subject = photo.subject();
            if self.focus() == Focus::Site && self.park().site.plot.is_none() {
                let room = on_ground(DVec2::splat(ROOM_TO_DRAW));
                subject = subject.iter().flat_map(|point| [*point - room, *point + room]).collect();
            }
            let PlanMarks { corners, ruler, .. } = &photo.plan_marks;
            let marked = pointer.iter().chain(corners).chain(ruler.iter().flatten()).copied();
            let room = photo.sheet_layout().room_round(&subject);
            photo.subject = Some(room.into_iter().chain(marked).map(on_ground).collect());
        }
    }
}
