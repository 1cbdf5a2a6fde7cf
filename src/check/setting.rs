//! Settings that have no effect.

use super::finding::{CheckContext, Finding, FindingDetail, IdleSetting};
use crate::assets::CarMotion;
use crate::track::Segment;

pub(super) fn find(context: CheckContext) -> Vec<Finding> {
    let CheckContext { park, index, .. } = context;
    let coaster = context.coaster();
    let is_follower = park.duel_of(index).is_some_and(|duel| duel.follower == index);
    let duel = (coaster.settings.duel.is_some() && !is_follower).then(|| {
        let setting = if park.named_opponent(index).is_some() {
            IdleSetting::SecondDuel
        } else {
            IdleSetting::NoOpponent
        };
        (setting, 0.0..0.0)
    });
    let can_pitch = coaster.settings.train.vehicle_limits.motion == CarMotion::Pitching;
    let keyed_row = coaster.row_spans().find(|(row, _)| row.seat_pitch.is_some() && !can_pitch);
    let pitch =
        keyed_row.map(|(_, segments)| (IdleSetting::SeatPitch, context.path().stretch(segments)));
    let is_bored_piece = |segment: &Segment| {
        segment.is_in_tunnel
            && segment.is_in_moving_piece()
            && !segment.special.is_some_and(|special| special.is_retraced())
    };
    let bored_piece = coaster.segments().position(is_bored_piece);
    let tunnel =
        bored_piece.map(|segment| (IdleSetting::TunnelOnPiece, context.path().span(segment)));
    let finding = |(setting, stretch): (IdleSetting, std::ops::Range<f64>)| {
        Finding::new(FindingDetail::Setting(setting), context, stretch.clone(), stretch.start)
    };
    duel.into_iter().chain(pitch).chain(tunnel).map(finding).collect()
}
