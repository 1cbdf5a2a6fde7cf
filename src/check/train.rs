//! A train that does not suit its track: too long for the platform, or not made to turn over.

use super::finding::{CheckContext, Finding, FindingDetail, MAX_FINDINGS_PER_KIND};
use crate::ride::{inversion_detector, platform_stretch};
use crate::track::evenly_spaced;

/// The metres by which a platform may be too short, as smoothing takes a little off its length.
const PLATFORM_TOLERANCE: f64 = 0.1;
/// The metres between the points at which the track is tested for an inversion.
const INVERSION_PROBE_SPACING: f64 = 1.0;

pub(super) fn find_short_platform(context: CheckContext) -> Option<Finding> {
    let train = context.coaster().settings.train.length();
    let stretch = platform_stretch(context.coaster(), context.path())?;
    let platform = stretch.end - stretch.start;
    let detail = FindingDetail::ShortPlatform { platform, train };
    // A train that is longer than the whole track has a finding that says so.
    (train > platform + PLATFORM_TOLERANCE && train < context.path().length())
        .then(|| Finding::new(detail, context, stretch.clone(), stretch.end - PLATFORM_TOLERANCE))
}

pub(super) fn find_inversions(context: CheckContext) -> Vec<Finding> {
    if context.park.vehicle(context.index).inverts != Some(false) {
        return Vec::new();
    }
    let path = context.path();
    let mut begins_inversion = inversion_detector();
    let places = evenly_spaced(&(0.0..path.length()), INVERSION_PROBE_SPACING);
    let finding = |distance: f64| {
        let stretch = path.span(path.segment_at(distance));
        Finding::new(FindingDetail::UnsuitableInversion, context, stretch, distance)
    };
    places
        .filter(|at| !path.pieces().is_retraced(*at) && begins_inversion(&path.frame(*at).up.y))
        .take(MAX_FINDINGS_PER_KIND)
        .map(finding)
        .collect()
}
