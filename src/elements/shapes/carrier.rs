//! The segments and the parameters that the pieces which carry a train have in common.

use crate::elements::shared_parameters::metres;
use crate::parameters::{AsNumber, Parameter, Unit};
use crate::shaping::TrainEntry;
use crate::track::{Carrier, DriveProgram, Segment, SegmentKind, Special};

/// The metres by which a piece is longer than the train, unless it is given a length.
const SPARE_LENGTH: f64 = 3.0;
/// The seconds between the train's stop and the piece's move, in which the train is locked in place.
const LOCKING_SECONDS: f64 = 1.0;
/// The strength of a piece's tyres and brakes, in m/s².
const STRENGTH: f64 = 6.0;

/// The way that a train leaves a piece, as seen from the way that it came on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leave {
    Forwards,
    Backwards,
}

impl AsNumber for Leave {
    fn from_number(index: f64) -> Self {
        if index > 0.0 { Self::Backwards } else { Self::Forwards }
    }

    fn to_number(self) -> f64 {
        f64::from(self as u8)
    }
}

pub(crate) const LEAVE: Parameter = Parameter::choice(&["forwards", "backwards"], 0);
pub(crate) const PIECE_LENGTH: Parameter = metres(2.0..=100.0, 16.0);

/// The time that a piece takes to move.
pub(crate) const fn moving_seconds(default: f64) -> Parameter {
    Parameter::with_limit(Unit::Seconds, Carrier::SECONDS, default)
}

/// Straight track with brakes and tyres, which is as long as the train needs unless it has a `length`.
pub(crate) fn piece_segment(special: Special, length: Option<f64>, entry: &TrainEntry) -> Segment {
    let length = length.unwrap_or((entry.train.length() + SPARE_LENGTH).ceil());
    let drive_program = match special {
        Special::Arrival(_) => {
            DriveProgram { wait: Some(LOCKING_SECONDS), ..DriveProgram::default() }
        }
        _ => DriveProgram { ends_block: true, ..DriveProgram::default() },
    };
    Segment {
        acceleration: Some(STRENGTH),
        drive_program,
        special: Some(special),
        ..Segment::straight(length, SegmentKind::Brake)
    }
}

/// The piece as the train comes onto it, and as the train leaves it.
pub(crate) fn carrier_segments(
    carrier: Carrier,
    leave: Leave,
    length: Option<f64>,
    entry: &TrainEntry,
) -> Vec<Segment> {
    let carrier = Carrier { reverse: leave == Leave::Backwards, ..carrier };
    [Special::Arrival(carrier), Special::Departure(carrier)]
        .map(|special| piece_segment(special, length, entry))
        .into()
}
