//! Track or riders inside an object.

use super::finding::{CheckContext, Finding, FindingDetail, MAX_FINDINGS_PER_KIND};
use super::polyline::{Chunk, Node, TrackPolyline};
use crate::park::Obstacles;

/// The metres between the spheres that probe the track. A flagpole cannot slip between two.
const PROBE_SPACING: f64 = 0.4;

/// The most objects that are reported at one probe. Without a limit, track in a heap of objects
/// would take time for every pair of a probe and an object.
const MAX_OBJECTS_PER_PROBE: usize = 8;
/// Contacts with one object that are fewer metres apart than this are one finding.
const MERGE_DISTANCE: f64 = 5.0;

/// Yields an object's index and a distance along the track wherever the polyline or its riders
/// touch that object, for up to `max` objects at each probe.
pub(super) fn contacts(
    scenery: &Obstacles,
    polyline: &TrackPolyline,
    max: usize,
) -> impl Iterator<Item = (usize, f64)> {
    let is_near_object = move |chunk: &&Chunk| {
        let radius = polyline
            .envelope
            .tubes()
            .iter()
            .map(|tube| tube.radius)
            .fold(polyline.envelope.radius, f64::max);
        scenery.any_in_box(chunk.bounds.min - radius, chunk.bounds.max + radius)
    };
    let steps = polyline
        .chunks
        .iter()
        .filter(is_near_object)
        .flat_map(|chunk| polyline.nodes[chunk.nodes.clone()].windows(2));
    let steps =
        steps.filter(|step| !polyline.is_in_tunnel(step[0].distance.midpoint(step[1].distance)));
    steps.flat_map(move |step| {
        let [from, to]: [&Node; 2] = [&step[0], &step[1]];
        let count = ((to.distance - from.distance) / PROBE_SPACING).ceil();
        (0..count as usize).map(move |probe| probe as f64 / count).flat_map(move |fraction| {
            let track = scenery.touched_by(
                from.rails.position.lerp(to.rails.position, fraction),
                polyline.envelope.radius,
            );
            let riders = polyline.envelope.tubes().iter().flat_map(move |tube| {
                let [from, to] = [from, to].map(|node| node.tube_centre(&polyline.envelope, tube));
                scenery.touched_by(from.lerp(to, fraction), tube.radius)
            });
            track
                .filter(|index| !scenery.is_support(*index))
                .chain(riders)
                .take(max)
                .map(move |index| (index, from.distance + (to.distance - from.distance) * fraction))
        })
    })
}

pub(super) fn find(
    context: CheckContext,
    polyline: &TrackPolyline,
    scenery: &Obstacles,
) -> Vec<Finding> {
    let mut contacts: Vec<(usize, f64)> =
        contacts(scenery, polyline, MAX_OBJECTS_PER_PROBE).collect();
    contacts.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let finding = |pass: &[(usize, f64)]| {
        let stretch = pass[0].1..pass[pass.len() - 1].1;
        let detail = FindingDetail::Scenery {
            prop: pass[0].0,
            length: stretch.end - stretch.start + PROBE_SPACING,
        };
        Finding::new(detail, context, stretch.clone(), stretch.start.midpoint(stretch.end))
    };
    contacts
        .chunk_by(|a, b| a.0 == b.0 && b.1 - a.1 < MERGE_DISTANCE)
        .take(MAX_FINDINGS_PER_KIND)
        .map(finding)
        .collect()
}
