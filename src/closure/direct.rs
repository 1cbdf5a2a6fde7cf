//! Closing a gap that has no room for elements, with one arc or two.

use super::problem::ClosureProblem;
use super::screening::Penalties;
use crate::park::{Closure, FinalBrakes};
use crate::ride::Drive;
use crate::shaping::bank_section_run;
use crate::track::{self, Segment, SegmentKind};

/// A gap has no room for a route if it is no more than this many metres longer than the brakes.
const MIN_ROUTE_LENGTH: f64 = 25.0;
/// A train that arrives no more than this many m/s too fast gets no brakes: the platform slows it.
const MIN_EXCESS_SPEED_TO_BRAKE: f64 = 2.0;
/// A join that turns by fewer degrees than this counts as straight: it is not banked, and may have brakes.
const MIN_BEND_DEGREES: f64 = 10.0;
/// Brakes that are short of room may be this many m/s² strong, which riders still bear.
const MAX_BRAKE_STRENGTH: f64 = 12.0;

/// The shortest join from the open end to the start.
pub(super) struct DirectClosure {
    pub closure: Closure,
    /// Whether the gap is too short for a route.
    pub lacks_room: bool,
}

fn bends(segments: &[Segment]) -> bool {
    segments.iter().map(|segment| segment.rotation.abs()).sum::<f64>() > MIN_BEND_DEGREES
}

/// The penalties of a closure that `direct_closure` returned.
pub(super) fn direct_penalties(closure: &Closure) -> Penalties {
    let segments = &closure.built.segments;
    let brakes = segments.iter().any(|segment| segment.kind == SegmentKind::Brake);
    Penalties { has_bent_brakes: brakes && bends(segments), ..Penalties::default() }
}

impl ClosureProblem<'_> {
    pub(super) fn direct_closure(&self) -> Option<DirectClosure> {
        let mut segments = track::join(&self.end, &self.start)?;
        let length: f64 = segments.iter().map(|segment| segment.length).sum();
        let speed = self.entry_states[0].entry.speed;
        let brake = Drive::default_for(SegmentKind::Brake);
        if self.ending.must_slow && speed > brake.speed + MIN_EXCESS_SPEED_TO_BRAKE {
            let needed =
                (brake.acceleration * brake.distance_to_reach_speed(speed) / length).ceil() + 1.0;
            let acceleration =
                Some(needed.min(MAX_BRAKE_STRENGTH)).filter(|own| *own > brake.acceleration);
            for segment in &mut segments {
                *segment = Segment { kind: SegmentKind::Brake, acceleration, ..*segment };
            }
        }
        let section_run = self.entry_states[0].ride_through(&segments);
        let banked = section_run.and_then(|own| bank_section_run(&own, &segments, 0.0).ok());
        let closes = |banked: &Vec<Segment>| {
            self.exact_line(banked).is_some_and(|line| line.end().coincides_with(&self.start))
        };

        let segments = banked.filter(|banked| bends(banked) && closes(banked)).unwrap_or(segments);
        let lacks_room =
            length < self.ending.length(speed, length, FinalBrakes::USUAL) + MIN_ROUTE_LENGTH;
        Some(DirectClosure { closure: Closure::from_segments(segments, self.end), lacks_room })
    }
}
