//! The train as it comes to a place where track is to be added.

use crate::park::{Coaster, Train};
use crate::ride::{GRAVITY, Seat, simulate};
use crate::track::{CentreLine, CircularArc, Frame};

/// Taken for a train that never arrives: the speed of the platform's tyres.
const WALKING: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub frame: Frame,
    /// Of the train as a point mass at `frame`.
    pub speed: f64,
    /// As the front car gets there; `None` if it never does.
    pub arrival: Option<f64>,
    pub train: Train,
}

impl Entry {
    pub fn at_end(coaster: &Coaster, path: &CentreLine) -> Self {
        let train = coaster.settings.train;
        let arrival = simulate(coaster, path, None)
            .ok()
            .filter(|run| run.completes())
            .map(|run| run.farthest().speed);
        let above =
            path.position(path.length() - Seat::Middle.offset(&train)).y - path.end().position.y;
        let speed = arrival
            .map_or(WALKING, |speed| (speed * speed + 2.0 * GRAVITY * above).max(1.0).sqrt());
        Self { frame: path.end(), speed, arrival, train }
    }

    /// Before the segment `at`.
    pub fn before(coaster: &Coaster, at: usize) -> Result<Self, crate::track::PathError> {
        let head = coaster.head(at);
        Ok(Self::at_end(&head, &head.path()?))
    }
}

/// The speed of a point mass that enters an arc at `speed` and coasts for `distance`.
pub(super) fn coast(train: &Train, speed: f64, arc: &CircularArc, distance: f64) -> f64 {
    let rise = arc.position(distance).y - arc.start.position.y;
    let energy = speed * speed / 2.0 - GRAVITY * (rise + train.rolling * distance);
    (2.0 * energy * (-2.0 * train.drag * distance).exp()).max(0.0).sqrt()
}
