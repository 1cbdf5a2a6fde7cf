//! How a train gets from one section of its route to the next: carried by a piece, or back out of a branch.

use std::ops::Range;

use crate::park::Train;
use crate::track::{CarrierTrack, CentreLine};

/// A train at rest within this many metres of its stopping point has stopped there.
pub(super) const STOP_TOLERANCE: f64 = 0.5;
/// A train is kept this many metres from the end of its section, so that no car is taken to be on the next.
const END_MARGIN: f64 = 1e-3;

/// What comes next for a train that has come to rest.
pub(super) enum SectionChange<'a> {
    /// The piece carries the train. Its front car's distance then goes from the start of `stops` to the end.
    Carry { track: &'a CarrierTrack, stops: Range<f64> },
    /// The train sets off back down a branch, and the car that now leads is at the distance `front`.
    TurnRound { front: f64 },
}

impl<'a> SectionChange<'a> {
    /// The change of section for a train at rest with its front car at `front`, if it stands where it can make one.
    pub fn at(path: &'a CentreLine, train: &Train, front: f64) -> Option<Self> {
        let place = path.wrap_or_clamp(front);
        let lap_start = front - place;
        if let Some(track) = path.pieces().carrier_at(place) {
            let stops = track
                .stops(train.span())
                .filter(|stops| (place - stops.start).abs() < STOP_TOLERANCE)?;
            return Some(Self::Carry {
                track,
                stops: lap_start + stops.start..lap_start + stops.end,
            });
        }
        let switch = path.pieces().switch_at(place)?;
        let back = place - train.span();
        let is_in_branch =
            place < switch.dead_end && back - train.car_length / 2.0 >= switch.entry.end;
        is_in_branch.then_some(Self::TurnRound { front: lap_start + 2.0 * switch.dead_end - back })
    }
}

/// The metres that a train can go in `direction` before it runs off its section, or past its stop on a piece.
pub(super) fn room_in_section(path: &CentreLine, train: &Train, front: f64, direction: f64) -> f64 {
    let pieces = path.pieces();
    let (Some(first), Some(last)) = (pieces.jumps.first(), pieces.jumps.last()) else {
        return f64::INFINITY;
    };
    let place = path.wrap_or_clamp(front);
    let lap = if path.is_closed() { path.length() } else { f64::INFINITY };
    let stops_at = |jump: f64| pieces.carrier_at(jump)?.stops(train.span());
    let (behind, ahead) =
        pieces.jumps.split_at(pieces.jumps.partition_point(|jump| *jump <= place));
    if direction > 0.0 {
        let (jump, shift) = ahead.first().map_or((*first, lap), |jump| (*jump, 0.0));
        let limit = stops_at(jump).map_or(jump, |stops| jump.min(stops.start + STOP_TOLERANCE));
        limit + shift - place - END_MARGIN
    } else {
        let (jump, shift) = behind.last().map_or((*last, lap), |jump| (*jump, 0.0));
        let limit = stops_at(jump).map_or(jump + train.span(), |stops| stops.end);
        place + shift - limit - END_MARGIN
    }
}
