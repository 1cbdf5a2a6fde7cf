//! What a layout needs to know of one row's shape, as numbers that can be added and scaled.

use glam::{DQuat, DVec3};

use crate::park::{Conditions, Train};
use crate::ride::{Drive, GRAVITY};
use crate::track::{CentreLine, Segment, SegmentKind, Special, evenly_spaced};

/// The metres between the places at which the train's speed is followed.
const SPEED_STEP: f64 = 6.0;

/// Positions are from the row's start, along axes in which it starts with a heading of 0.
#[derive(Clone, Copy, Default)]
pub(crate) struct Figures {
    pub offset: DVec3,
    /// The rotation vector that takes the `Shape`'s `end` to the row's end.
    pub turn: DVec3,
    pub length: f64,
    /// The velocity head at the end, in metres. It is negative if the train does not get there.
    pub head: f64,
    /// How much less head a slow train has at the end, if it enters as fast.
    pub slow_loss: f64,
    /// The least velocity head of that slow train on the way.
    pub least_head: f64,
    /// The strongest force on a point mass, in g.
    pub peak_g: f64,
}

impl Figures {
    pub fn plus(self, other: &Self, factor: f64) -> Self {
        Self {
            offset: self.offset + other.offset * factor,
            turn: self.turn + other.turn * factor,
            length: self.length + other.length * factor,
            head: self.head + other.head * factor,
            slow_loss: self.slow_loss + other.slow_loss * factor,
            least_head: self.least_head + other.least_head * factor,
            peak_g: self.peak_g + other.peak_g * factor,
        }
    }
}

#[derive(Clone)]
pub(super) struct Shape {
    pub figures: Figures,
    pub end: DQuat,
    /// Points at even distances along the row, from its start to its end.
    pub points: Vec<DVec3>,
}

impl Shape {
    /// Measures `line`, which is that of `segments`, for a train that enters with the velocity head `head`. The
    /// shape has one more point than `steps`.
    pub fn measure(
        line: &CentreLine,
        segments: &[Segment],
        train: &Train,
        head: f64,
        steps: usize,
    ) -> Self {
        let slow_train = &train.in_conditions(Conditions::SLOW);
        let mut energy = head * GRAVITY;
        let mut slow_energy = energy;
        let mut least_energy = f64::MAX;
        let mut peak_g: f64 = 0.0;
        for (arc, segment) in line.arcs().iter().zip(segments) {
            let drive = match segment.special {
                // A piece's tyres push the train off.
                Some(Special::Departure(_)) => Some(Drive {
                    kind: SegmentKind::Launch,
                    ..Drive::default_for(SegmentKind::Platform)
                }),
                _ => Drive::from_segment(segment),
            };
            let water_drag =
                if let Some(Special::Splash(drag)) = segment.special { drag } else { 0.0 };
            if let Some(Special::Departure(_)) = segment.special {
                energy = 0.0;
                slow_energy = 0.0;
            }
            let energy_at_start = energy;
            let mut last = (0.0, arc.start.position.y);
            for distance in evenly_spaced(&(0.0..arc.length), SPEED_STEP).skip(1) {
                let height = if distance == arc.length {
                    arc.end.position.y
                } else {
                    arc.position(distance).y
                };
                let step = distance - last.0;
                let gained = GRAVITY * (last.1 - height);
                let after_step = |train: &Train, energy: f64| {
                    let coasting = (energy + gained
                        - train.resistance(energy + gained / 2.0, GRAVITY) * step)
                        * (-2.0 * water_drag * step).exp();
                    drive.and_then(|drive| drive.apply(energy, coasting, step)).unwrap_or(coasting)
                };
                energy = after_step(train, energy);
                slow_energy = after_step(slow_train, slow_energy);
                least_energy = least_energy.min(slow_energy);
                last = (distance, height);
            }
            let front = (arc.start.front + arc.end.front).normalize();
            let curvature =
                (arc.end.front - arc.start.front).normalize_or_zero() * arc.bend / arc.length;
            let speed_squared = (energy_at_start + energy).max(0.0);
            let force =
                curvature * speed_squared / GRAVITY + DVec3::Y.reject_from_normalized(front);
            peak_g = peak_g.max(force.length());
        }
        let figures = Figures {
            offset: line.end().position,
            turn: DVec3::ZERO,
            length: line.length(),
            head: energy / GRAVITY,
            slow_loss: (energy - slow_energy) / GRAVITY,
            least_head: least_energy / GRAVITY,
            peak_g,
        };
        let point = |step: usize| line.position(line.length() * step as f64 / steps as f64);
        Self { figures, end: line.end().orientation(), points: (0..=steps).map(point).collect() }
    }

    /// Adds a multiple of a derivative.
    pub fn add(&mut self, other: &Self, factor: f64) {
        self.figures = self.figures.plus(&other.figures, factor);
        self.points
            .iter_mut()
            .zip(&other.points)
            .for_each(|(point, other)| *point += *other * factor);
    }

    /// The derivative of the shape by an input, given that a change of `step` in that makes it `moved`.
    pub fn derivative(&self, moved: &Self, step: f64) -> Self {
        let rotation = moved.end * self.end.inverse();
        let turn = if rotation.w < 0.0 { -rotation } else { rotation }.to_scaled_axis();
        let change = Figures { turn, ..moved.figures }.plus(&self.figures, -1.0);
        Self {
            figures: Figures::default().plus(&change, step.recip()),
            end: DQuat::IDENTITY,
            points: moved
                .points
                .iter()
                .zip(&self.points)
                .map(|(new, old)| (*new - *old) / step)
                .collect(),
        }
    }
}
