//! What the build makes of a row. It is output: the lock holds it, and the park file does not.

use serde::Deserialize;

use super::controls::{ElementSpec, Goal};
use crate::track::Segment;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Built {
    pub segments: Vec<Segment>,
    /// All of an element's values, with those that its `to` and its goals have worked out.
    pub values: ElementSpec,
    /// One way in which an element falls short. The checks measure any others on its shape.
    pub warning: Option<BuildWarning>,
    /// How many metres round the row the ground had a say in its shape. `None` if it had none.
    pub ground_reach: Option<f64>,
    /// Whether a pin has had a say in `values`.
    pub follows_pin: bool,
}

/// How an element falls short of its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub enum BuildWarning {
    /// The train arrives at this speed, in m/s, and would not get through.
    TooSlow(f64),
    /// The element pulls this many g.
    Force(f64),
    /// The element ends this many metres above the ground.
    Height(f64),
    /// The element ends this many metres above its start.
    Rise(f64),
    /// The element misses its `top`, and this is the nearest that can be built.
    Top(f64),
    /// The element misses its `radius`, and this is the nearest that can be built.
    Radius(f64),
    /// The element misses its `length`, and this is the nearest that can be built.
    Length(f64),
    /// The element misses its `top-g`, and this is the nearest that can be built.
    TopForce(f64),
    /// The element is this many degrees steep.
    Slope(f64),
    /// The element misses a goal, and has this value at its end instead.
    Goal(Goal, f64),
    NoShape,
}

impl BuildWarning {
    /// Whether two warnings are about the same parameter or goal.
    pub fn has_same_subject(self, other: Self) -> bool {
        match (self, other) {
            (Self::Goal(ours, _), Self::Goal(theirs, _)) => ours == theirs,
            _ => std::mem::discriminant(&self) == std::mem::discriminant(&other),
        }
    }

    /// The figure that the warning gives, if it has one.
    pub fn amount(self) -> Option<f64> {
        match self {
            Self::TooSlow(amount)
            | Self::Force(amount)
            | Self::Height(amount)
            | Self::Rise(amount)
            | Self::Top(amount)
            | Self::Radius(amount)
            | Self::Length(amount)
            | Self::TopForce(amount)
            | Self::Slope(amount)
            | Self::Goal(_, amount) => Some(amount),
            Self::NoShape => None,
        }
    }
}
