//! One thing that is wrong, and where.

use std::ops::Range;

use glam::DVec3;
use serde::Serialize;

use super::Subject;
use crate::track::CentreLine;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum FindingKind {
    Intersection,
    Ground,
    Scenery,
    Open,
    Stall,
    Force,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// A stretch of one coaster.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub coaster: usize,
    pub stretch: Range<f64>,
    pub segments: Range<usize>,
}

impl Place {
    pub(super) fn new(paths: &[CentreLine], coaster: usize, stretch: Range<f64>) -> Self {
        let path = &paths[coaster];
        let start = path.on_track(stretch.start);
        let segments = if path.arcs().is_empty() { 0..0 } else { path.segments_in(&stretch) };
        Self { coaster, segments, stretch: start..start + stretch.end - stretch.start }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub kind: FindingKind,
    pub place: Place,
    /// The second stretch of an intersection.
    pub other: Option<Place>,
    pub position: DVec3,
    /// Where, by how much, and what would mend it.
    pub message: String,
}

impl Finding {
    /// A finding about a stretch that is worst at the distance `worst`.
    pub(super) fn new(
        kind: FindingKind,
        subject: Subject,
        stretch: Range<f64>,
        worst: f64,
        message: impl FnOnce(&Place) -> String,
    ) -> Self {
        let place = Place::new(subject.paths, subject.index, stretch);
        Self {
            kind,
            message: message(&place),
            place,
            other: None,
            position: subject.path().position(worst),
        }
    }

    pub fn severity(&self) -> Severity {
        match self.kind {
            FindingKind::Open | FindingKind::Force => Severity::Warning,
            _ => Severity::Error,
        }
    }

    /// Whether both are the same complaint about much the same track.
    pub fn is_like(&self, other: &Self) -> bool {
        // `other` may run on a little, as the back of a train reaches track that only its front had.
        let overlap = |(a, b): (&Place, &Place)| {
            a.coaster == b.coaster
                && a.segments.start < b.segments.end
                && b.segments.start < a.segments.end
                && b.stretch.end < a.stretch.end + 3.0
        };
        self.kind == other.kind && self.places().zip(other.places()).all(overlap)
    }

    pub fn places(&self) -> impl Iterator<Item = &Place> {
        [&self.place].into_iter().chain(&self.other)
    }
}
