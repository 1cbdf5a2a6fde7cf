//! An element's values: its parameters, keyframes, control points and goals.

use std::collections::BTreeMap;

use glam::DVec3;

use super::error::ControlsError;
use super::keyframes::{Keyframes, parse_number};
use crate::limits::SizeLimit;
use crate::text::excerpt;
use crate::track::{Attitude, Frame, wrap_degrees};

/// The name of an element, and its values.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ElementSpec {
    pub name: String,
    pub parameters: BTreeMap<String, f64>,
    pub controls: Controls,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Controls {
    pub curves: BTreeMap<String, Keyframes>,
    pub points: Vec<ControlPoint>,
    /// The targets that the element's end must meet each time that it is built.
    pub goals: Goals,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Goals {
    pub targets: BTreeMap<Goal, f64>,
    /// The names of the numbers that may change to meet the targets. With none, the solver chooses.
    pub free: Vec<String>,
    /// The names of the numbers that no goal, pin, drag or fit may change.
    pub fixed: Vec<String>,
    /// The names of the numbers that the user set last. A goal or a pin would otherwise change them back.
    pub set_last: Vec<String>,
}

impl Goals {
    /// Whether the number with this name has to stay as it is.
    pub fn holds(&self, name: &str) -> bool {
        self.fixed.iter().chain(&self.set_last).any(|own| own == name)
    }
}

/// A quantity at the end of some track that can be given a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Deserialize)]
pub enum Goal {
    Height,
    Pitch,
    Heading,
    Bank,
    X,
    Z,
    /// The height above the ground.
    To,
    /// The speed as the front car gets to the end.
    Speed,
}

impl Goal {
    pub const NAMED: [(&str, Self); 8] = [
        ("height", Self::Height),
        ("pitch", Self::Pitch),
        ("heading", Self::Heading),
        ("bank", Self::Bank),
        ("x", Self::X),
        ("z", Self::Z),
        ("to", Self::To),
        ("speed", Self::Speed),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    pub fn is_angle(self) -> bool {
        matches!(self, Self::Pitch | Self::Heading | Self::Bank)
    }

    /// Measures the quantity at the frame `end`. `None` for the speed, which a frame does not have.
    pub fn measure(self, end: &Frame, ground: impl Fn(DVec3) -> f64) -> Option<f64> {
        Some(match self {
            Self::Height => end.position.y,
            Self::To => end.position.y - ground(end.position),
            Self::X => end.position.x,
            Self::Z => end.position.z,
            Self::Pitch => end.attitude().pitch,
            Self::Heading => end.attitude().heading,
            Self::Bank => end.attitude().bank,
            Self::Speed => return None,
        })
    }

    /// Returns `actual` minus `target`, wrapped for an angle.
    pub fn difference(self, actual: f64, target: f64) -> f64 {
        if self.is_angle() { wrap_degrees(actual - target) } else { actual - target }
    }

    /// The difference from `target`, on a scale on which a metre, 4° and 0.5 m/s each count as 1.
    pub fn residual(self, actual: f64, target: f64) -> f64 {
        let unit = match self {
            Self::Speed => 0.5,
            _ if self.is_angle() => 4.0,
            _ => 1.0,
        };
        self.difference(actual, target) / unit
    }

    pub fn is_met(self, actual: f64, target: f64) -> bool {
        self.residual(actual, target).abs() <= 0.025
    }

    /// Formats a value of this quantity in the user's units.
    pub fn format_value(self, value: f64) -> String {
        use crate::units::{Decimal, Length, Speed};
        match self {
            _ if self.is_angle() => format!("{}°", Decimal(value, 1)),
            Self::Speed => Speed(value).to_string(),
            _ => Length(value).to_string(),
        }
    }
}

/// A point of a spline. It is measured from the start of its element, along level axes that face as
/// the track does there.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ControlPoint {
    /// The metres ahead, up and to the right.
    pub offset: DVec3,
    pub roll: f64,
    /// The heading in degrees with which a Hermite spline passes the point. If unset, it follows
    /// from the neighbouring points.
    pub heading: Option<f64>,
    /// The pitch in degrees with which a Hermite spline passes the point. If unset, it follows from
    /// the neighbouring points.
    pub pitch: Option<f64>,
}

impl ControlPoint {
    /// The frame in which the control points of an element that starts at `start` are measured.
    pub fn axes(start: &Frame) -> Frame {
        Frame::new(
            start.position,
            Attitude { heading: start.attitude().heading, ..Attitude::default() },
        )
    }

    pub fn position(&self, start: &Frame) -> DVec3 {
        start.position + Self::axes(start).orientation() * self.offset
    }

    fn parse(text: &str) -> Option<Self> {
        let optional_number = |part: &str| {
            if part.trim().is_empty() { Some(None) } else { parse_number(part).map(Some) }
        };
        let parts: Vec<Option<f64>> =
            text.splitn(7, ':').map(optional_number).collect::<Option<_>>()?;
        let part = |index: usize| parts.get(index).copied().flatten();
        let offset = DVec3::new(part(0)?, part(1)?, part(2)?);
        (parts.len() <= 6).then(|| Self {
            offset,
            roll: part(3).unwrap_or(0.0),
            heading: part(4),
            pitch: part(5),
        })
    }

    /// Parses a list of points, such as `30:5:0,60:0:20:45`.
    pub fn parse_all(text: &str) -> Result<Vec<Self>, ControlsError> {
        let texts = text.trim().trim_end_matches(',').split(',');
        SizeLimit::Keys.check(texts.clone().count())?;
        let parse_point = |point: &str| {
            Self::parse(point).ok_or_else(|| ControlsError::InvalidPoint { point: excerpt(point) })
        };
        texts.map(parse_point).collect()
    }

    pub fn format_all(points: &[Self]) -> String {
        let format_point = |Self { offset: DVec3 { x, y, z }, roll, heading, pitch }: &Self| {
            let [heading, pitch] = [heading, pitch]
                .map(|angle| angle.map(|degrees| degrees.to_string()).unwrap_or_default());
            format!("{x}:{y}:{z}:{roll}:{heading}:{pitch}").trim_end_matches(':').to_owned()
        };
        points.iter().map(format_point).collect::<Vec<_>>().join(",")
    }
}
