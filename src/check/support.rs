//! Track that goes too far without a support, perhaps because the site has no room for a footing.

use std::ops::Range;

use glam::Vec3Swizzles;

use super::collision_index::CollisionIndex;
use super::finding::{CheckContext, Finding, FindingDetail, MAX_FINDINGS_PER_KIND};
use crate::park::{Park, Site};
use crate::structure::{StructureContext, unsupported_stretches};
use crate::track::overlap;

/// `breaches` are where the track itself breaks a rule of the site. Its footings there are not reported too.
pub(super) fn find(
    context: CheckContext,
    index: &CollisionIndex,
    breaches: &[Finding],
) -> Vec<Finding> {
    let park = context.park;
    let gaps_in = |park: &Park| {
        let structure = StructureContext {
            park,
            paths: context.paths,
            spans: &index.spans,
            obstacles: &index.scenery,
            bores: &index.bores,
        };
        unsupported_stretches(structure, context.index)
    };
    let gaps = gaps_in(park);
    let gaps_without_site = match gaps.is_empty() || park.site.is_unlimited() {
        true => gaps.clone(),
        false => gaps_in(&Park { site: Site::default(), ..park.clone() }),
    };
    let finding = |stretch: Range<f64>| {
        let middle = stretch.start.midpoint(stretch.end);
        let length = stretch.end - stretch.start;
        let point = context.path().position(middle);
        let overlaps = |other: &Range<f64>| {
            let next_lap =
                other.start + context.path().length()..other.end + context.path().length();
            overlap(other, &stretch).or(overlap(&next_lap, &stretch)).is_some()
        };
        let detail = if gaps_without_site.iter().any(overlaps) {
            FindingDetail::Unsupported { length, height: point.y - park.ground_height(point) }
        } else if breaches.iter().any(|breach| overlaps(&breach.place.stretch)) {
            return None;
        } else {
            let nearest = park
                .site
                .intrusions_on_land(point.xz())
                .max_by(|a, b| a.depth.total_cmp(&b.depth))?;
            FindingDetail::Footing { rule: nearest.rule, length }
        };
        Some(Finding::new(detail, context, stretch, middle))
    };
    gaps.into_iter().filter_map(finding).take(MAX_FINDINGS_PER_KIND).collect()
}
