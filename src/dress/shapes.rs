//! Places and outlines in plan.

use std::f64::consts::TAU;

use glam::DVec2;
use rand_pcg::Pcg64;

use crate::numeric::random::uniform;
use crate::numeric::rounded;
use crate::park::Prop;
use crate::track::evenly_spaced;

/// The metres between the points at which an area is tested.
const SAMPLE_STEP: f64 = 3.0;

/// A place, and the direction that something there faces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pose {
    pub place: DVec2,
    pub front: DVec2,
}

/// A place as it is written in a file: to a tenth of a metre.
pub(super) fn tidy(place: DVec2) -> DVec2 {
    place.map(|metres| rounded(metres, 1))
}

/// `count` directions round a circle.
pub(super) fn compass(count: usize) -> impl Iterator<Item = DVec2> + Clone {
    (0..count).map(move |index| DVec2::from_angle(TAU * index as f64 / count as f64))
}

/// The corners of an uneven, round outline, each within `radii` metres of `centre`.
pub(crate) fn blob(
    rng: &mut Pcg64,
    centre: DVec2,
    radii: (f64, f64),
    corners: usize,
) -> Vec<DVec2> {
    compass(corners).map(|direction| centre + direction * uniform(rng, radii)).collect()
}

impl Pose {
    pub fn at(self, aside: f64, ahead: f64) -> DVec2 {
        self.place + self.front.perp() * aside + self.front * ahead
    }

    pub fn moved(self, aside: f64, ahead: f64) -> Self {
        Self { place: self.at(aside, ahead), ..self }
    }

    pub fn facing(self, front: DVec2) -> Self {
        Self { front, ..self }
    }

    /// The corners of a rectangle round the place, whose `size` is its width and its depth.
    pub fn rectangle(self, size: DVec2) -> Vec<DVec2> {
        let half = size / 2.0;
        vec![
            self.at(-half.x, -half.y),
            self.at(half.x, -half.y),
            self.at(half.x, half.y),
            self.at(-half.x, half.y),
        ]
    }

    /// Points all over that rectangle.
    pub fn samples(self, size: DVec2) -> impl Iterator<Item = DVec2> {
        self.samples_every(size, SAMPLE_STEP)
    }

    pub fn samples_every(self, size: DVec2, step: f64) -> impl Iterator<Item = DVec2> {
        let across =
            move |length: f64| Vec::from_iter(evenly_spaced(&(-length / 2.0..length / 2.0), step));
        across(size.y).into_iter().flat_map(move |ahead| {
            across(size.x).into_iter().map(move |aside| self.at(aside, ahead))
        })
    }

    /// The corners of an ellipse round the place.
    pub fn oval(self, size: DVec2, corners: usize) -> Vec<DVec2> {
        compass(corners).map(|unit| self.at(unit.x * size.x / 2.0, unit.y * size.y / 2.0)).collect()
    }

    /// An object here, with its own +z to the front.
    pub fn prop(self, object: &str) -> Prop {
        Prop {
            heading: rounded((-self.front.x).atan2(self.front.y).to_degrees(), 0),
            ..Prop::new(object, tidy(self.place))
        }
    }
}
