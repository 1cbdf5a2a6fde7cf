//! What a graph can show, in which unit and against which limits, and its axes.

use crate::assets::{CarMotion, Posture};
use crate::check::Direction;
use crate::i18n::tr;
use crate::ride::{Extremes, Forces, Run};
use crate::units::{Decimal, Length, Speed};

/// Half a second is how long a peak usually lasts; the limits drawn are for that time.
const PEAK_SECONDS: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Vertical,
    Speed,
    Lateral,
    Height,
    Bank,
    RollRate,
    Forward,
    /// The pitch per metre of a rate curve.
    Pitch,
    /// The yaw per metre of a rate curve.
    Yaw,
    /// The roll per metre of a rate curve.
    Roll,
    /// Which train occupies which block, on a coaster with several trains.
    Blocks,
    /// The angle by which spinning seats have turned to the right.
    Spin,
    /// The angle by which swinging seats are rolled right side down.
    Swing,
    SeatPitch,
}

impl Quantity {
    pub const ALL: [Self; 7] = [
        Self::Vertical,
        Self::Speed,
        Self::Lateral,
        Self::Height,
        Self::Bank,
        Self::RollRate,
        Self::Forward,
    ];
    pub const NAMED: [(&str, Self); 11] = [
        ("vertical", Self::Vertical),
        ("speed", Self::Speed),
        ("lateral", Self::Lateral),
        ("height", Self::Height),
        ("bank", Self::Bank),
        ("roll", Self::RollRate),
        ("forward", Self::Forward),
        ("spin", Self::Spin),
        ("swing", Self::Swing),
        ("seat-pitch", Self::SeatPitch),
        ("blocks", Self::Blocks),
    ];

    /// The graphs of a ride: `ALL`, the angle of seats that turn, and the blocks if there is traffic.
    pub fn for_ride(run: Option<&Run>, has_traffic: bool) -> Vec<Self> {
        let seats = run.and_then(|run| match run.train.vehicle_limits.motion {
            CarMotion::Fixed => None,
            CarMotion::Spinning { .. } => Some(Self::Spin),
            CarMotion::Swinging { .. } => Some(Self::Swing),
            CarMotion::Pitching => Some(Self::SeatPitch),
        });
        Self::ALL.into_iter().chain(seats).chain(has_traffic.then_some(Self::Blocks)).collect()
    }

    pub fn title(self) -> String {
        match self {
            Self::Vertical => tr!("Vertical"),
            Self::Speed => tr!("Speed"),
            Self::Lateral => tr!("Lateral"),
            Self::Height => tr!("Height"),
            Self::Bank => tr!("Bank"),
            Self::RollRate => tr!("Roll rate"),
            Self::Forward => tr!("Forward"),
            Self::Pitch => tr!("Pitch"),
            Self::Blocks => tr!("Blocks"),
            Self::Spin => tr!("Spin"),
            Self::Swing => tr!("Swing"),
            Self::SeatPitch => tr!("Seat pitch"),
            Self::Yaw => tr!("Yaw"),
            Self::Roll => tr!("Roll"),
        }
    }

    /// The legend of the blocks graph, as two short lines.
    pub fn block_legend() -> [String; 2] {
        [tr!("a row each"), tr!("by train")]
    }

    /// The display unit's symbol, the factor from the internal unit to it, and the least span of an
    /// axis in the display unit.
    pub(crate) fn unit(self) -> (&'static str, f64, f64) {
        match self {
            Self::Speed => (Speed::unit(), Speed(1.0).value(), 10.0),
            Self::Height => (Length::unit().0, Length(1.0).value(), 5.0),
            Self::Bank | Self::Spin | Self::Swing | Self::SeatPitch => ("°", 1.0, 20.0),
            Self::Blocks => ("", 1.0, 1.0),
            Self::RollRate => ("°/s", 1.0, 20.0),
            Self::Pitch | Self::Yaw | Self::Roll => ("°/m", 1.0, 1.0),
            Self::Vertical | Self::Lateral | Self::Forward => ("g", 1.0, 1.0),
        }
    }

    /// Formats a `value` that is in the display unit, with the unit's symbol.
    pub fn format_value(self, value: f64) -> String {
        let (unit, ..) = self.unit();
        let gap = if unit.starts_with('°') { "" } else { " " };
        format!("{}{gap}{unit}", Decimal(value, usize::from(unit == "g" || self == Self::Height)))
    }

    pub(crate) fn force(self, forces: &Forces) -> Option<f64> {
        match self {
            Self::Vertical => Some(forces.vertical),
            Self::Lateral => Some(forces.lateral),
            Self::Forward => Some(forces.longitudinal),
            _ => None,
        }
    }

    /// The upper and the lower limit as two short lines of text, which are empty if there are none.
    pub(crate) fn limit_labels(self, posture: Posture) -> [String; 2] {
        let labels =
            |[below, above]: [f64; 2]| [tr!("limit {above}", above), tr!("and {below}", below)];
        self.limits(posture).map(labels).unwrap_or_default()
    }

    /// The lower and the upper limit in g, if this quantity is a force.
    pub(crate) fn limits(self, posture: Posture) -> Option<[f64; 2]> {
        let [below, above] = match self {
            Self::Vertical => [Direction::OutOfSeat, Direction::IntoSeat],
            Self::Lateral => [Direction::Sideways; 2],
            Self::Forward => [Direction::forwards(posture), Direction::IntoBackrest],
            _ => return None,
        };
        Some([-below.limit(PEAK_SECONDS), above.limit(PEAK_SECONDS)])
    }
}

/// A graph's axis: a range of values in the display unit.
#[derive(Clone, Copy)]
pub struct Axis {
    pub range: Extremes,
}

impl Axis {
    pub fn fraction(&self, value: f64) -> f64 {
        (value - self.range.min) / (self.range.max - self.range.min).max(1e-9)
    }

    pub fn contains(&self, value: f64) -> bool {
        (self.range.min..=self.range.max).contains(&value)
    }

    /// Round values for the tick marks: at most `steps + 1` of them.
    pub fn ticks(&self, steps: usize) -> impl Iterator<Item = f64> + use<> {
        let Extremes { min, max } = self.range;
        let rough = (max - min).max(1e-3) / steps.max(1) as f64;
        let decade = 10_f64.powf(rough.log10().floor());
        let step =
            [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade >= rough).unwrap_or(10.0)
                * decade;
        ((min / step).ceil() as i64..=(max / step).floor() as i64)
            .map(move |count| count as f64 * step)
    }
}
