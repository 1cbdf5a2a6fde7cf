//! Settings that have no effect.

use super::finding::{CheckContext, Finding, FindingDetail, IdleSetting};
use crate::assets::CarMotion;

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
    let finding = |(setting, stretch): (IdleSetting, std::ops::Range<f64>)| {
        Finding::new(FindingDetail::Setting(setting), context, stretch.clone(), stretch.start)
    };
    duel.into_iter().chain(pitch).map(finding).collect()
}
