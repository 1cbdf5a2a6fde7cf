//! What the editor's picture shows.

use glam::{DVec3, Vec3};

use super::Editor;
use super::Focus;
use super::Subject;
use super::shown::Shown;
use crate::check::FindingKind;
use crate::mesh::Highlight;
use crate::park::{Shot, View};
use crate::render::Size;
use crate::studio::{Content, Photo, surroundings};
use crate::theme::Colour;

/// Steep enough to see a place on the ground past the supports.
const POINTING_TILT: f64 = 42.0;

impl Editor {
    fn highlights(&self, shown: &Shown) -> Vec<Highlight> {
        let is_ghost = self.proposal().is_some();
        // Red, green and yellow would all read as values of a heat map.
        let colour = match (self.view.heat, is_ghost) {
            _ if matches!(
                self.focus(),
                Focus::Terrain | Focus::Scenery | Focus::Ride | Focus::Start
            ) =>
            {
                None
            }
            (Some(_), _) => Some(Colour([255; 3])).filter(|_| !is_ghost),
            (None, true) => Some(self.theme().ghost),
            (None, false) => Some(self.theme().selection),
        };
        let coaster = self.shown_coaster();
        let stretch = shown.ride(coaster).and_then(|ride| ride.stretch(self.shown_segments()));
        let own =
            stretch.zip(colour).map(|(stretch, colour)| Highlight { coaster, stretch, colour });
        let findings = shown
            .findings()
            .iter()
            .filter(|finding| finding.kind() != FindingKind::Open && self.view.heat.is_none());
        let problems = findings.flat_map(|finding| finding.places()).map(|place| Highlight {
            coaster: place.coaster,
            stretch: place.stretch.start - 0.5..place.stretch.end + 0.5,
            colour: self.theme().problem,
        });
        own.into_iter().chain(problems).collect()
    }

    /// The points to frame, unless the shot says.
    fn framed(&self, shown: &Shown) -> Option<Vec<Vec3>> {
        let points = match (self.view.subject, self.pointer()) {
            (Subject::Park | Subject::Coaster, None) => return None,
            (Subject::Place(place), _) => vec![place],
            (_, Some(pointer)) => {
                let (centre, reach) = (
                    DVec3::new(pointer.place.x, shown.land(pointer.place), pointer.place.y),
                    pointer.radius + 12.0,
                );
                let mut points = [DVec3::X, DVec3::NEG_X, DVec3::Z, DVec3::NEG_Z, DVec3::Y * 0.5]
                    .map(|way| centre + way * reach)
                    .to_vec();
                let rides = shown.rides().filter(|_| self.view.subject != Subject::Selection);
                points.extend(
                    rides.filter_map(|(_, ride)| ride.outline(0..usize::MAX, 2.0)).flatten(),
                );
                points
            }
            (Subject::Selection, None) => {
                shown.ride(self.shown_coaster())?.outline(self.shown_segments(), 0.3)?
            }
        };
        Some(surroundings(&points))
    }

    /// The camera's tilt, where it is not the usual one.
    pub(crate) fn tilt(&self) -> Option<f64> {
        let is_pointing = self.view.camera.view == View::Orbit && self.pointer().is_some();
        self.view.camera.tilt.or(is_pointing.then_some(POINTING_TILT))
    }

    /// The camera as a shot that could be saved.
    pub(crate) fn shot(&self) -> Shot {
        let is_one = self.view.subject == Subject::Coaster
            || matches!(self.view.camera.view, View::Ride | View::Chase);
        Shot {
            coaster: is_one.then_some(self.shown_coaster() + 1),
            tilt: self.tilt(),
            ..self.view.camera.clone()
        }
    }

    pub fn photo(&self, size: Size) -> Option<Photo> {
        let shown = &self.shown()?;
        let content = Content {
            heat: self.view.heat,
            highlights: self.highlights(shown),
            pointer: self.pointer(),
            ..shown.content(self.theme())
        };
        // The editor writes the legend as text, which is sharper.
        Some(Photo {
            subject: self.framed(shown),
            has_legend: false,
            ..Photo::new(content, self.shot(), size)
        })
    }
}
