//! Track, riders or footings that are off the plot, in a keep-out or over the height limit.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::{DVec3, Vec3Swizzles};

use super::finding::{CheckContext, Finding, FindingDetail, Intruder, MAX_FINDINGS_PER_KIND};
use super::polyline::{Node, TrackPolyline, edge_offsets};
use crate::park::{Envelope, Park, SiteRule};
use crate::structure::StationProfile;
use crate::track::{SegmentKind, evenly_spaced};

/// The metres between the spheres that probe the track. A thin keep-out cannot slip between two.
const PROBE_SPACING: f64 = 0.5;
/// Places that break one rule, and are fewer metres apart than this along the track, are one finding.
const MERGE_DISTANCE: f64 = 8.0;

/// A stretch of track on which one rule is broken.
struct Breach {
    stretch: Range<f64>,
    /// The greatest depth, and the distance along the track at which it is.
    worst: (f64, f64),
    intruder: Intruder,
}

/// Adds a place where `intruder` is `depth` on the wrong side of a rule to that rule's `breaches`.
fn add_place(breaches: &mut Vec<Breach>, distance: f64, depth: f64, intruder: Intruder) {
    let is_full = breaches.len() == MAX_FINDINGS_PER_KIND;
    match breaches.last_mut().filter(|last| distance - last.stretch.end < MERGE_DISTANCE) {
        Some(last) => {
            last.stretch.end = distance;
            last.intruder = last.intruder.min(intruder);
            if depth >= last.worst.0 {
                last.worst = (depth, distance);
            }
        }
        None if is_full => {}
        None => breaches.push(Breach {
            stretch: distance..distance,
            worst: (depth, distance),
            intruder,
        }),
    }
}

/// The spheres that the track and its riders take at a node, each as its centre and its radius.
pub(super) fn spheres<'a>(
    node: &'a Node,
    envelope: &'a Envelope,
) -> impl Iterator<Item = (Intruder, DVec3, f64)> {
    let edges = edge_offsets(envelope)
        .map(|offset| (Intruder::Track, node.point_beside(offset), Envelope::EDGE_RADIUS));
    let riders = envelope
        .tubes()
        .iter()
        .map(|tube| (Intruder::Riders, node.tube_centre(envelope, tube), tube.radius));
    [(Intruder::Track, node.rails.position, envelope.radius)].into_iter().chain(edges).chain(riders)
}

/// Whether a polyline comes within `margin` of breaking a rule of the site, at one of its nodes.
pub(super) fn is_broken_by(park: &Park, polyline: &TrackPolyline, margin: f64) -> bool {
    let mut all = polyline.nodes.iter().flat_map(|node| spheres(node, &polyline.envelope));
    !park.site.is_unlimited()
        && all.any(|(_, centre, radius)| {
            park.site_intrusions(centre).any(|found| found.depth + radius > -margin)
        })
}

/// The stretches that break each rule, in the order of the track.
fn breaches(context: CheckContext, polyline: &TrackPolyline) -> BTreeMap<SiteRule, Vec<Breach>> {
    let park = context.park;
    let path = context.path();
    let deck_edge = f64::from(StationProfile::new(&park.vehicle_to_draw(context.index)).half_width);
    let envelope = &polyline.envelope;
    let mut found: BTreeMap<SiteRule, Vec<Breach>> = BTreeMap::new();
    let segments = context.coaster().segments().enumerate();
    for (index, segment) in
        segments.filter(|(index, _)| !path.pieces().is_retraced(path.span(*index).start))
    {
        let places = path.pieces().swept_places_at(path.span(index).start);
        for distance in evenly_spaced(&path.span(index), PROBE_SPACING) {
            let rails = path.rail_frame(distance);
            let node =
                Node { swing: polyline.swing_at(distance), ..Node::new(path, distance, rails) };
            let swept = Vec::from_iter(
                places
                    .iter()
                    .filter(|_| distance < path.span(index).end)
                    .map(|place| Node::new(path, distance, rails.transformed(place))),
            );
            let swept = swept.iter().flat_map(|node| spheres(node, envelope));
            let foot = |offset: f64| {
                let edge = node.point_beside(offset);
                (Intruder::Station, edge.with_y(park.land_height(edge.xz())), 0.0)
            };
            let station = (segment.kind == SegmentKind::Platform)
                .then(|| [-deck_edge, 0.0, deck_edge].map(foot));
            for (intruder, centre, radius) in
                spheres(&node, envelope).chain(swept).chain(station.into_iter().flatten())
            {
                for intrusion in park.site_intrusions(centre).filter(|own| own.depth + radius > 0.0)
                {
                    add_place(
                        found.entry(intrusion.rule).or_default(),
                        distance,
                        intrusion.depth + radius,
                        intruder,
                    );
                }
            }
        }
    }
    found
}

pub(super) fn find(context: CheckContext, polyline: &TrackPolyline) -> Vec<Finding> {
    if context.park.site.is_unlimited() {
        return Vec::new();
    }
    let finding = |rule: SiteRule, Breach { stretch, worst: (depth, distance), intruder }| {
        Finding::new(FindingDetail::Site { rule, intruder, depth }, context, stretch, distance)
    };
    let breaches = breaches(context, polyline).into_iter();
    let findings =
        breaches.flat_map(|(rule, all)| all.into_iter().map(move |breach| finding(rule, breach)));
    findings.take(MAX_FINDINGS_PER_KIND).collect()
}
