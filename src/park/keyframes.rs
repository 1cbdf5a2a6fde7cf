//! A curve that is defined by keyframes, each eased into from the one before.

use std::f64::consts::PI;
use std::fmt::{self, Display, Formatter};

use glam::FloatExt;

use super::error::ControlsError;
use crate::limits::SizeLimit;
use crate::text::excerpt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
pub enum Easing {
    #[default]
    Cubic,
    Linear,
    Sine,
    Quintic,
    In,
    Out,
}

impl Easing {
    pub const ALL: [Self; 6] =
        [Self::Cubic, Self::Linear, Self::Sine, Self::Quintic, Self::In, Self::Out];
    pub const NAMES: [&str; 6] = ["cubic", "linear", "sine", "quintic", "in", "out"];
    const SYNONYMS: [(&str, Self); 4] = [
        ("smooth", Self::Cubic),
        ("smoother", Self::Quintic),
        ("ease-in", Self::In),
        ("ease-out", Self::Out),
    ];

    pub fn from_name(name: &str) -> Result<Self, ControlsError> {
        let mut all = Self::NAMES.into_iter().zip(Self::ALL).chain(Self::SYNONYMS);
        all.find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|(_, easing)| easing)
            .ok_or_else(|| ControlsError::UnknownEasing {
                name: excerpt(name),
                all: Self::NAMES.to_vec(),
            })
    }

    pub fn apply(self, t: f64) -> f64 {
        match self {
            Self::Cubic => t * t * (3.0 - 2.0 * t),
            Self::Linear => t,
            Self::Sine => (1.0 - (PI * t).cos()) / 2.0,
            Self::Quintic => t * t * t * (10.0 + t * (6.0 * t - 15.0)),
            Self::In => t * t,
            Self::Out => t * (2.0 - t),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Keyframe {
    /// Seconds or metres from the start of the element.
    pub at: f64,
    pub value: f64,
    /// The easing from the previous keyframe to this one.
    pub easing: Easing,
}

impl Keyframe {
    pub fn new(at: f64, value: f64) -> Self {
        Self { at, value, easing: Easing::default() }
    }
}

/// A curve's keyframes, in order and never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Keyframes(pub Vec<Keyframe>);

/// Parses a finite number, with nothing after it. Accepts the Unicode minus sign.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    text.trim().replace('−', "-").parse().ok().filter(|value: &f64| value.is_finite())
}

impl Keyframes {
    /// Parses a list of keyframes, such as `0:1,1.5:3:linear`.
    pub fn parse(text: &str) -> Result<Self, ControlsError> {
        let mut keys: Vec<Keyframe> = Vec::new();
        for key in text.trim().trim_end_matches(',').split(',') {
            SizeLimit::Keys.check(keys.len() + 1)?;
            let mut parts = key.splitn(3, ':');
            let (Some(at), Some(value)) =
                (parts.next().and_then(parse_number), parts.next().and_then(parse_number))
            else {
                return Err(ControlsError::InvalidKey { key: excerpt(key) });
            };
            if keys.last().map_or(at < 0.0, |last| at <= last.at) {
                return Err(ControlsError::KeyOutOfOrder { key: excerpt(key) });
            }
            let easing = parts.next().map(|name| Easing::from_name(name.trim())).transpose()?;
            keys.push(Keyframe { at, value, easing: easing.unwrap_or_default() });
        }
        Ok(Self(keys))
    }

    pub fn end(&self) -> f64 {
        self.0[self.0.len() - 1].at
    }

    /// Returns a copy with a keyframe of `value` at 0, unless there is one at 0 already.
    pub fn starting_from(&self, value: f64) -> Self {
        let first = (self.0[0].at > 0.0).then(|| Keyframe::new(0.0, value));
        Self(first.into_iter().chain(self.0.iter().copied()).collect())
    }

    /// The curve's value at `at`. It is constant before the first keyframe and after the last.
    pub fn value_at(&self, at: f64) -> f64 {
        let next = self.0.partition_point(|key| key.at <= at);
        let (from, to) = (self.0[next.saturating_sub(1)], self.0[next.min(self.0.len() - 1)]);
        if from.at == to.at {
            return to.value;
        }
        from.value.lerp(to.value, to.easing.apply(f64::inverse_lerp(from.at, to.at, at)))
    }

    /// The integral over a short step, by Simpson's rule.
    pub fn integral(&self, from: f64, step: f64) -> f64 {
        let weighted = |(weight, part): (f64, i32)| {
            weight * self.value_at(from + step * f64::from(part) / 4.0)
        };
        [1.0, 4.0, 2.0, 4.0, 1.0].into_iter().zip(0..).map(weighted).sum::<f64>() * step / 12.0
    }
}

impl Display for Keyframes {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let format_key = |Keyframe { at, value, easing }: &Keyframe| match easing {
            Easing::Cubic => format!("{at}:{value}"),
            _ => format!("{at}:{value}:{}", Easing::NAMES[*easing as usize]),
        };
        out.write_str(&self.0.iter().map(format_key).collect::<Vec<_>>().join(","))
    }
}
