//! What a closure has to do.

use std::ops::Range;

use glam::DVec3;

use super::ending::Ending;
use crate::check::ground_depth;
use crate::park::{Coaster, Conditions, Envelope, Park, Train};
use crate::shaping::{EntryState, EntryTracker};
use crate::track::{CentreLine, Frame, Segment, evenly_spaced};

/// A bend's g stays this far under the most that the vehicle takes.
const G_MARGIN: f64 = 0.3;

pub(crate) struct ClosureProblem<'a> {
    park: &'a Park,
    pub(super) envelope: Envelope,
    /// The open end of the track, where the closure begins.
    pub(super) end: Frame,
    /// The start of the coaster, where the closure ends.
    pub(super) start: Frame,
    /// The entry states of the nominal, the slow and the fast train at the open end.
    pub(super) entry_states: [EntryState; 3],
    /// The first segments of the coaster, for the train to leave the closure by.
    pub(super) first_segments: Vec<Segment>,
    heartline: f64,
    pub(super) ending: Ending,
}

impl Ending {
    /// The ending that a closure of the `open` coaster needs.
    pub fn of(open: &Coaster) -> Option<Self> {
        Some(Self::new(open, &ClosureProblem::entry_states_at_end(open)?))
    }
}

impl<'a> ClosureProblem<'a> {
    /// The problem of the park's coaster `index`, which is open.
    pub fn at_end_of(park: &'a Park, index: usize) -> Option<Self> {
        let coaster = &park.coasters[index];
        Some(Self::new(park, index, coaster, Self::entry_states_at_end(coaster)?))
    }

    /// The entry states of the nominal, the slow and the fast train at the end of an open track.
    pub fn entry_states_at_end(coaster: &Coaster) -> Option<[EntryState; 3]> {
        let [nominal, slow, fast] =
            [Conditions::NOMINAL, Conditions::SLOW, Conditions::FAST].map(|conditions| {
                let mut tracker = EntryTracker::new(EntryState::at_start_in(coaster, conditions));
                tracker.advance_to(coaster, coaster.rows.len()).ok().cloned()
            });
        Some([nominal?, slow?, fast?])
    }

    /// The problem of `coaster`, which is to be the park's coaster `index`.
    pub fn new(
        park: &'a Park,
        index: usize,
        coaster: &Coaster,
        entry_states: [EntryState; 3],
    ) -> Self {
        let train = entry_states[0].entry.train;
        let mut reach = 0.0;
        let is_near = |segment: &&Segment| {
            reach += segment.length;
            reach - segment.length < train.span()
        };
        Self {
            park,
            envelope: park.envelope(index),
            end: entry_states[0].entry.frame,
            start: coaster.settings.start.frame(),
            ending: Ending::new(coaster, &entry_states),
            entry_states,
            first_segments: coaster.segments().take_while(is_near).copied().collect(),
            heartline: coaster.settings.shaping.heartline,
        }
    }

    pub(super) fn exact_line(&self, segments: &[Segment]) -> Option<CentreLine> {
        CentreLine::exact(self.end, segments, self.heartline).ok()
    }

    pub(super) fn train(&self) -> &Train {
        &self.entry_states[0].entry.train
    }

    /// The most g that a bend may be sized for, given that it would like `wanted`.
    pub(super) fn allowed_g(&self, wanted: f64) -> f64 {
        self.train().vehicle_limits.max_g.map_or(wanted, |max| wanted.min(max - G_MARGIN))
    }

    pub(super) fn ground_height(&self, place: DVec3) -> f64 {
        self.park.ground_height(place)
    }

    /// Whether the track or its riders touch the ground anywhere in a `stretch` of `line`.
    pub(super) fn is_in_ground(&self, line: &CentreLine, stretch: Range<f64>) -> bool {
        let depth =
            |distance: f64| ground_depth(self.park, &self.envelope, line.rail_frame(distance));
        evenly_spaced(&stretch, 1.5).any(|distance| depth(distance) > 0.0)
    }
}
