//! What happens to a row whose present shape is not what its design builds.

use crate::track::{CentreLine, Frame, Segment};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keep {
    /// The row is built from its design.
    Nothing,
    /// The row is built from its design, and loses a stored shape that makes no difference.
    NothingRedundant,
    /// The row's segments are stored in it, unless its design builds to within this fraction of
    /// their length. At 0, it must build just those segments.
    Shape(f64),
    /// The row keeps its exact segments, and its warning too.
    Everything,
}

impl Keep {
    pub const EXACT: Self = Self::Shape(0.0);

    /// Whether the segments `built` may take the place of `present` ones. Both start at `start`.
    pub(super) fn accepts(self, built: &[Segment], present: &[Segment], start: Frame) -> bool {
        match self {
            Self::Nothing | Self::NothingRedundant => true,
            _ if built == present => true,
            Self::Shape(tolerance) => difference(built, present, start) < tolerance,
            Self::Everything => false,
        }
    }
}

/// How far apart two shapes get, as a fraction of the second's length, or how differently they end,
/// in radians.
pub(crate) fn difference(one: &[Segment], other: &[Segment], start: Frame) -> f64 {
    let [Ok(one), Ok(other)] = [one, other].map(|segments| CentreLine::exact(start, segments, 0.0))
    else {
        return f64::INFINITY;
    };
    let gap = |fraction: f64| {
        one.position(fraction * one.length()).distance(other.position(fraction * other.length()))
    };
    let gaps = [0.25, 0.5, 0.75, 1.0].map(|fraction| gap(fraction) / other.length());
    gaps.into_iter().fold(one.end().angle_to(&other.end()).to_radians(), f64::max)
}
