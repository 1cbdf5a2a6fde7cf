//! The part that one segment plays in a switch, a moving piece or a splash pool.

use std::fmt::{self, Display, Formatter};

use serde::Deserialize;

use super::carrier::{Carrier, Movement};
use crate::track::frame::Frame;
use crate::track::limit::{Limit, ValidationError};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub enum Special {
    /// Runs through water, which slows the train by this many m/s² for each m²/s² of its speed squared.
    Splash(f64),
    /// Part or all of the leg of a switch by which the train comes to the branch. The switch moves in this many seconds.
    Switch(f64),
    /// The first segment of the way back out of a branch, which starts facing the other way.
    TurnRound,
    /// Any later segment of the way back out of a branch.
    Retrace,
    /// Part or all of the leg of a switch by which the train leaves.
    SwitchExit,
    /// A piece as the train comes onto it.
    Arrival(Carrier),
    /// The same piece once it has moved. It starts wherever that has taken it.
    Departure(Carrier),
    /// A transfer table that stays in place while the ride runs.
    Table(Carrier),
}

impl Special {
    pub(crate) fn validate(&self) -> Result<(), ValidationError> {
        match self {
            Self::Splash(drag) => Limit::new("drag", 0.0, 5.0).check(*drag).map(drop),
            Self::Switch(seconds) => Carrier::SECONDS.check(*seconds).map(drop),
            Self::Arrival(carrier) | Self::Departure(carrier) | Self::Table(carrier) => {
                carrier.validate()
            }
            Self::TurnRound | Self::Retrace | Self::SwitchExit => Ok(()),
        }
    }

    /// Whether the segment is a copy of track that the route has had already.
    pub fn is_retraced(&self) -> bool {
        matches!(self, Self::TurnRound | Self::Retrace)
    }

    /// Where a segment of `length` metres starts, after track that ends at `end`.
    pub(crate) fn start_after(&self, end: Frame, length: f64) -> Frame {
        match self {
            Self::TurnRound => end.turned_round(),
            Self::Departure(carrier) => carrier.departure_start(end, length),
            _ => end,
        }
    }

    /// The degrees by which the heading changes between the end of the segment before and the start of this one.
    pub(crate) fn heading_jump(&self) -> f64 {
        match self {
            Self::TurnRound => 180.0,
            Self::Departure(Carrier { movement, reverse, .. }) => {
                let turn = if let Movement::Turn(degrees) = movement { *degrees } else { 0.0 };
                turn + if *reverse { 180.0 } else { 0.0 }
            }
            _ => 0.0,
        }
    }
}

/// The form that the park file has. It goes into the digests of the lock, and so must not change.
impl Display for Special {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (name, carrier) = match self {
            Self::Splash(drag) => return write!(out, "Splash({drag})"),
            Self::Switch(seconds) => return write!(out, "Switch({seconds})"),
            Self::TurnRound => return out.write_str("TurnRound"),
            Self::Retrace => return out.write_str("Retrace"),
            Self::SwitchExit => return out.write_str("SwitchExit"),
            Self::Arrival(carrier) => ("Arrival", carrier),
            Self::Departure(carrier) => ("Departure", carrier),
            Self::Table(carrier) => ("Table", carrier),
        };
        let Carrier { movement, seconds, reverse, storage } = carrier;
        write!(
            out,
            "{name}((movement: {movement:?}, seconds: {seconds}, reverse: {reverse}, storage: {storage}))"
        )
    }
}
