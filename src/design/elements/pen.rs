//! Drawing track with a train on it, so that each bend can be sized for a force.

use glam::DVec3;

use crate::design::Entry;
use crate::design::entry::coast;
use crate::design::solve::bisect;
use crate::park::Train;
use crate::ride::GRAVITY;
use crate::track::{Attitude, CircularArc, Frame, Leg, Segment, lay};

/// However slow the train, its cars cannot follow a tighter bend.
pub(super) const TIGHTEST: f64 = 5.0;
/// The train is taken to keep at least this speed, so that a shape exists even where it stalls.
const SLOWEST: f64 = 3.0;
const DECIMALS: i32 = 3;

/// What decides the length of a leg.
#[derive(Clone, Copy, Debug)]
pub(super) enum Size {
    /// Riders feel this many g in all.
    Pull(f64),
    /// Over a crest, riders feel this many g upwards.
    Crest(f64),
    Metres(f64),
}

#[derive(Clone)]
pub(super) struct Pen {
    pub start: Frame,
    pub frame: Frame,
    pub legs: Vec<Leg>,
    /// At each joint, the start included.
    pub speeds: Vec<f64>,
    train: Train,
    heading: f64,
}

impl Pen {
    pub fn new(entry: &Entry) -> Self {
        let (frame, speeds) = (entry.frame, vec![entry.speed.max(SLOWEST)]);
        Self {
            start: frame,
            frame,
            legs: Vec::new(),
            speeds,
            train: entry.train,
            heading: frame.attitude().heading,
        }
    }

    pub fn speed(&self) -> f64 {
        self.speeds[self.legs.len()]
    }

    /// How far above its start the pen is.
    pub fn rise(&self) -> f64 {
        self.frame.position.y - self.start.position.y
    }

    /// Axes at this pitch and bank, and turned so far from the heading at the start.
    pub fn facing(&self, pitch: f64, turn: f64, bank: f64) -> Frame {
        Frame::new(DVec3::ZERO, Attitude { pitch, heading: self.heading + turn, bank })
    }

    /// Bends and rolls to the axes of `to`.
    pub fn bend(&mut self, to: Frame, size: Size) {
        let unit = CircularArc::towards(self.frame, to.front, 1.0);
        if unit.bend < 1e-4 && !matches!(size, Size::Metres(_)) {
            return;
        }
        let middle = unit.motion(0.5);
        let inward = middle.curvature().normalize_or_zero().y;
        let across = 1.0 - middle.frame.front.y.powi(2);
        let pull = match size {
            Size::Pull(g) => (g * g - across + inward * inward).max(0.04).sqrt() - inward,
            Size::Crest(g) => -inward - g,
            Size::Metres(_) => 1.0,
        };
        // v² = v₀² − 2·g·rise halfway along, and the rise is in proportion to the length.
        let climb = unit.position(0.5).y - self.frame.position.y + self.train.rolling / 2.0;
        let sized =
            self.speed().powi(2) / (GRAVITY * (pull.max(0.15) / unit.bend + 2.0 * climb).max(0.1));
        let length =
            if let Size::Metres(length) = size { length } else { sized.max(TIGHTEST * unit.bend) }
                .clamp(0.2, 900.0);
        let arc = CircularArc::towards(self.frame, to.front, length);
        let leg = Leg { front: to.front, length, roll: arc.roll_to(to.up) };
        self.speeds.push(coast(&self.train, self.speed(), &arc, length).max(SLOWEST));
        self.frame = arc.rolled(leg.roll).end;
        self.legs.push(leg);
    }

    /// Bends through the axes that `along` gives from 0 to 1, in equal steps.
    pub fn sweep(&mut self, steps: usize, along: impl Fn(&Self, f64) -> (Frame, Size)) {
        for step in 1..=steps {
            let (to, size) = along(self, step as f64 / steps as f64);
            self.bend(to, size);
        }
    }

    /// Changes pitch in steps of at most 25°, upright and with the heading turned by `turn`.
    pub fn pitch_to(&mut self, pitch: f64, turn: f64, size: Size) {
        let from = self.frame.attitude().pitch;
        let steps = ((pitch - from).abs() / 25.0).ceil().max(1.0) as usize;
        self.sweep(steps, |pen, fraction| {
            (pen.facing(from + (pitch - from) * fraction, turn, 0.0), size)
        });
    }

    /// From a descent to level, running straight first if that brings it down to `rise`.
    pub fn pull_out(&mut self, turn: f64, g: f64, rise: f64) {
        let after = |pen: &mut Self, straight: f64| {
            if straight > 0.5 {
                pen.bend(pen.frame, Size::Metres(straight));
            }
            pen.pitch_to(0.0, turn, Size::Pull(g));
        };
        let longest = (self.rise() - rise) / (-self.frame.front.y).max(0.1);
        self.solve([0.0, longest.max(0.0)], rise, after);
    }

    /// Draws with the value between `ends` that leaves the pen `rise` above its start.
    pub fn solve(&mut self, ends: [f64; 2], rise: f64, draw: impl Fn(&mut Self, f64)) {
        let miss = |value: f64| {
            let mut trial = self.clone();
            draw(&mut trial, value);
            trial.rise() - rise
        };
        let value = bisect(ends, 10, miss);
        draw(self, value);
    }

    pub fn finish(self) -> Option<Vec<Segment>> {
        let laid = lay(self.start, &self.legs, DECIMALS).ok().filter(|laid| !laid.is_empty())?;
        Some(laid.into_iter().map(|(segment, _)| segment).collect())
    }
}
