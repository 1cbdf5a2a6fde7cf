//! The sizes of what a moving track rides on.

use std::ops::Range;

use crate::park::Park;
use crate::track::{Movement, MovingTrack};

/// The metres between riders and the middle of a post beside them.
const POST_CLEARANCE: f64 = 0.9;
/// The metres from a track's spine to the middle of the beams that its piece runs on.
const BEAM_GAP: f64 = 0.9;
/// Half the length of a yoke that reaches no posts, in metres.
const SHORT_YOKE: f64 = 0.9;

/// The steel under a moving track: a girder along it, and yokes across it. Lengths are in metres.
#[derive(Clone, Copy)]
pub struct Carriage {
    /// From the middle of the track to a post that clears the riders.
    pub post_offset: f64,
    /// From the rails to the middle of the girder.
    pub girder_depth: f64,
    /// From the rails to the beams that the carriage runs on.
    pub beam_depth: f64,
}

impl Carriage {
    pub fn new(park: &Park, coaster: usize) -> Self {
        let style = park.style(coaster);
        let half_width = park.envelope(coaster).riders_half_width().max(style.half_width().into());
        let depth = style.supports.depth;
        Self {
            post_offset: half_width + POST_CLEARANCE,
            girder_depth: depth + BEAM_GAP / 2.0,
            beam_depth: depth + BEAM_GAP,
        }
    }

    /// The distance along the route of each yoke of a `track`.
    pub fn yoke_distances(track: &MovingTrack) -> Vec<f64> {
        let Range { start, end } = track.stretch();
        let fractions = if matches!(track.movement(), Some(Movement::Tilt(_))) {
            &[0.5][..]
        } else {
            &[1.0 / 6.0, 5.0 / 6.0]
        };
        fractions.iter().map(|fraction| start + (end - start) * fraction).collect()
    }

    /// How far the yokes of a `track` reach to each side.
    pub fn yoke_reach(&self, track: &MovingTrack) -> f64 {
        match track.movement() {
            Some(Movement::Tilt(_) | Movement::Drop(_) | Movement::Lift(_)) => self.post_offset,
            _ => SHORT_YOKE,
        }
    }
}
