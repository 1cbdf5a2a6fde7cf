//! Findings about paths, in words.

use glam::DVec3;

use super::finding::AccessFault;
use crate::i18n::tr;
use crate::park::{Feature, GroundsPlan};
use crate::units::Length;

/// A place on the ground, as a command takes it.
fn place_of(point: DVec3) -> String {
    format!("{},{}", point.x.round() + 0.0, point.z.round() + 0.0)
}

pub(super) fn describe_low_track(
    place: &str,
    walkway: &Feature,
    point: DVec3,
    depth: f64,
) -> String {
    if !walkway.kind().is_walkway() {
        return tr!(
            "{place} runs through the {feature} at {at}. Raise it by {depth}, or move the {feature}.",
            place,
            feature = walkway.kind().name(),
            at = place_of(point),
            depth = Length::rounded_up(depth)
        );
    }
    tr!(
        "{place} is too low over the {walkway} at {at}, which needs {headroom} of headroom. Raise it by {depth}, or move the {walkway}.",
        place,
        walkway = walkway.kind().name(),
        at = place_of(point),
        headroom = Length(GroundsPlan::HEADROOM),
        depth = Length::rounded_up(depth)
    )
}

pub(super) fn describe_support_on_path(object: &str, walkway: &Feature, point: DVec3) -> String {
    tr!(
        "The {object} stands in the {walkway} at {at}. Move one of them.",
        object,
        walkway = walkway.kind().name(),
        at = place_of(point)
    )
}

/// `gate` is where the way out of the station ends.
pub(super) fn describe_access_fault(fault: AccessFault, gate: DVec3) -> String {
    let at = place_of(gate);
    match fault {
        AccessFault::CutOff => tr!(
            "The path at its station, near {at}, is not joined to the rest of the park. Lay a `path` between them.",
            at
        ),
        AccessFault::NoPath => tr!(
            "No path leads to its station. Lay a `path` or a `queue` that ends at {at}. `dress` does that wherever the track leaves a way through.",
            at
        ),
        AccessFault::NoStairs => tr!(
            "Its station has no room for stairs. It must be level, 6 m long and at most 7 m up, with clear, dry ground beside it."
        ),
    }
}
