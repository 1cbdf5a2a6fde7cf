//! Settings that have no effect, in words.

use super::finding::IdleSetting;
use crate::i18n::tr;

/// `name` is that which the coaster's `duel` setting gives.
pub(super) fn describe_idle_setting(setting: IdleSetting, place: &str, name: &str) -> String {
    match setting {
        IdleSetting::NoOpponent => tr!(
            "It is to duel with {name}, and no other coaster has that name. Choose one with `set-coaster duel`.",
            name
        ),
        IdleSetting::SecondDuel => tr!(
            "It is to duel with {name}, and one of the two is in a duel already. One coaster of a pair names the other; use `set-coaster duel off` here.",
            name
        ),
        IdleSetting::TunnelOnPiece => {
            tr!("{place} moves, and so cannot be in a tunnel. Use `tunnel off` on it.", place)
        }
        IdleSetting::SeatPitch => tr!(
            "{place} has a `seat-pitch`, and this vehicle's seats do not pitch. Use `set-coaster vehicle fourth-dimension`, or `seat-pitch off`.",
            place
        ),
    }
}
