//! The element `switch-back`.

use crate::elements::Blueprint;
use crate::elements::error::BuildError;
use crate::elements::shared_parameters::{SIDE, Side};
use crate::parameters::{choices, parameters};
use crate::ride::Drive;
use crate::shaping::{Branch, EntryState};
use crate::track::{CentreLine, CircularArc, Frame, Leg, Segment, SegmentKind, Special};

/// The metres between the ends of a switch's two legs, for a train with its riders in the middle.
pub const LEG_SEPARATION: f64 = 3.0;
/// The way back has more decimals than other track, as it must end where the branch began.
const DECIMALS: i32 = 9;

choices! {
    /// What the switch's other leg is.
    pub enum Exit {
        Curve = "curve",
        NextRows = "next-rows",
    }
}

parameters! {
    pub struct SwitchBack {
        /// The side to which the train leaves the switch, as seen along its way.
        side: Side = SIDE,
        exit: Exit = Exit::Curve.by_default(),
    }
}

pub(super) fn blueprint() -> Blueprint {
    Blueprint::retracing("switch-back", SwitchBack::segments)
        .help("Ends a branch: the train rolls back, and leaves the switch by its other leg")
        .synonyms("return reverse backwards moving")
        .moving()
}

/// What a `segment` of a branch does to a train on its way back. A launch drives it that way too, a drive that has
/// held it pushes it off, and any other lets it by.
fn drive_on_way_back(segment: &Segment) -> Segment {
    let plain = Segment { smoothing: segment.smoothing, ..Segment::default() };
    match segment.kind {
        SegmentKind::Launch => Segment {
            kind: segment.kind,
            speed: segment.speed,
            acceleration: segment.acceleration,
            ..plain
        },
        SegmentKind::Brake if segment.drive_program.wait.is_some() => Segment {
            kind: SegmentKind::Launch,
            speed: Some(Drive::default_for(SegmentKind::Platform).speed),
            ..plain
        },
        _ => plain,
    }
}

impl SwitchBack {
    fn segments(&self, entry_state: &EntryState) -> Result<Vec<Segment>, BuildError> {
        let Branch { switch, start, segments: branch } =
            entry_state.open_branch().ok_or(BuildError::NoBranch)?;
        if branch.is_empty() || branch.iter().any(|segment| segment.special.is_some()) {
            return Err(BuildError::NoBranch);
        }
        let line = CentreLine::exact(start, branch, 0.0).map_err(|error| error.problem)?;
        let mut frame = line.end().turned_round();
        let mut segments = Vec::new();
        for (arc, original) in line.arcs().iter().zip(branch).rev() {
            let shape = Leg { front: -arc.start.front, length: arc.length, roll: arc.roll }
                .to_segment(frame, DECIMALS);
            frame = CircularArc::new(frame, &shape)?.end;
            let special = if segments.is_empty() { Special::TurnRound } else { Special::Retrace };
            segments.push(Segment {
                special: Some(special),
                ..drive_on_way_back(original).with_shape_of(&shape)
            });
        }
        let outer_seat = entry_state.entry.train.vehicle_limits.outer_seat;
        segments.extend(
            (self.exit == Exit::Curve).then(|| self.exit_leg(frame, switch.length, outer_seat)),
        );
        Ok(segments)
    }

    /// The leg that bends away from the one that the train came by, far enough for its outer seats.
    fn exit_leg(&self, start: Frame, length: f64, outer_seat: f64) -> Segment {
        let turn = self.side.sign() * 2.0 * (LEG_SEPARATION + 2.0 * outer_seat) / length;
        let leg =
            Leg { front: start.front * turn.cos() + start.right() * turn.sin(), length, roll: 0.0 };
        Segment { special: Some(Special::SwitchExit), ..leg.to_segment(start, Leg::EXACT_DECIMALS) }
    }
}
