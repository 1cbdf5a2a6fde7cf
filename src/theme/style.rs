//! How a track is built: its cross-sections, ties and supports.
//!
//! Places are in metres from midway between the rails: to the right, up and ahead.

use serde::Deserialize;

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub enum Shape {
    /// A radius.
    Pipe(f32),
    /// A width and a height.
    Box(f32, f32),
}

/// Which colour of the coaster's livery a part takes.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub enum Paint {
    Rails,
    Spine,
    Supports,
}

/// A cross-section that runs the whole length of the track.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Member {
    pub at: [f32; 2],
    pub shape: Shape,
    pub paint: Paint,
}

/// A straight bar that is repeated along the track.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tie {
    pub from: [f32; 3],
    pub to: [f32; 3],
    pub shape: Shape,
    pub paint: Paint,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Supports {
    pub spacing: f64,
    /// How far below the rails a support takes hold.
    pub depth: f64,
    pub shape: Shape,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Style {
    pub members: Vec<Member>,
    pub tie_spacing: f64,
    pub ties: Vec<Tie>,
    pub supports: Supports,
}

impl Default for Style {
    fn default() -> Self {
        ron::from_str(include_str!("../../themes/styles/spine.ron"))
            .expect("the shipped style is valid")
    }
}

impl Shape {
    /// Half of the greater of its width and its height.
    pub fn radius(&self) -> f32 {
        match self {
            Self::Pipe(radius) => *radius,
            Self::Box(width, height) => width.max(*height) / 2.0,
        }
    }
}
