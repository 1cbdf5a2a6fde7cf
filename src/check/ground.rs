//! Track or riders in the ground.

use glam::DVec3;

use super::finding::{CheckContext, Finding, FindingDetail, MAX_FINDINGS_PER_KIND};
use super::polyline::TrackPolyline;
use crate::park::{Envelope, Park};
use crate::track::Frame;

/// The depth in metres up to which track only touches the ground. It absorbs rounding errors.
const DEPTH_TOLERANCE: f64 = 1e-3;

/// If the ground is more than this many radii under a sphere, it is taken to be out of reach at the
/// sphere's sides too.
const OUT_OF_REACH_RADII: f64 = 8.0;

/// How far a sphere must be raised to clear the ground. On a slope, its side touches first.
fn sphere_depth(park: &Park, centre: DVec3, radius: f64) -> f64 {
    let depth = |offset: DVec3| park.ground_height(centre + offset) - centre.y - offset.y;
    let bottom_depth = depth(DVec3::NEG_Y * radius);
    if park.terrain.is_none() || bottom_depth < -OUT_OF_REACH_RADII * radius {
        return bottom_depth;
    }
    let rise = |direction: DVec3| depth(direction * radius) - depth(-direction * radius);
    let uphill = DVec3::new(rise(DVec3::X), -2.0 * radius, rise(DVec3::Z));
    bottom_depth.max(depth(uphill.normalize() * radius))
}

/// How deep the track and the riders are in the ground; negative above it.
fn ground_depths(park: &Park, envelope: &Envelope, rails: Frame, swing: f64) -> [f64; 2] {
    let seats = envelope.swung(&rails, swing);
    let side = rails.right() * envelope.half_gauge;
    let depth = |point: DVec3| park.ground_height(point) - point.y;
    let track = [rails.position + side, rails.position - side, rails.above(-envelope.spine_depth)];
    [
        track.map(depth).into_iter().fold(f64::MIN, f64::max),
        envelope
            .tubes()
            .iter()
            .map(|tube| sphere_depth(park, envelope.tube_centre(tube, &seats), tube.radius))
            .fold(f64::MIN, f64::max),
    ]
}

/// How deep the track or the riders are in the ground, whichever is deeper.
pub(crate) fn ground_depth(park: &Park, envelope: &Envelope, rails: Frame) -> f64 {
    let [track, riders] = ground_depths(park, envelope, rails, 0.0);
    track.max(riders)
}

pub(super) fn find(context: CheckContext, polyline: &TrackPolyline) -> Vec<Finding> {
    let mut measured: Vec<(f64, [f64; 2])> = polyline
        .nodes
        .iter()
        .map(|node| match polyline.is_in_tunnel(node.distance) {
            true => (node.distance, [0.0; 2]),
            false => (
                node.distance,
                ground_depths(context.park, &polyline.envelope, node.rails, node.swing),
            ),
        })
        .collect();
    // A moving piece has a node in each place that it sweeps, and the deepest of them counts.
    measured.sort_by(|a, b| a.0.total_cmp(&b.0));
    measured.dedup_by(|(distance, depths), (kept_distance, kept)| {
        if distance == kept_distance {
            *kept = [kept[0].max(depths[0]), kept[1].max(depths[1])];
        }
        distance == kept_distance
    });
    let deepest = |(_, [track, riders]): &(f64, [f64; 2])| track.max(*riders);
    let stretches =
        measured.chunk_by(|a, b| (deepest(a) > DEPTH_TOLERANCE) == (deepest(b) > DEPTH_TOLERANCE));
    let finding = |buried: &[(f64, [f64; 2])]| {
        let worst = buried
            .iter()
            .max_by(|a, b| deepest(a).total_cmp(&deepest(b)))
            .filter(|worst| deepest(worst) > DEPTH_TOLERANCE)?;
        let detail = FindingDetail::Ground {
            depth: deepest(worst),
            riders_only: worst.1[0] <= DEPTH_TOLERANCE,
        };
        Some(Finding::new(detail, context, buried[0].0..buried[buried.len() - 1].0, worst.0))
    };
    if polyline.chunks.is_empty() {
        Vec::new()
    } else {
        stretches.filter_map(finding).take(MAX_FINDINGS_PER_KIND).collect()
    }
}
