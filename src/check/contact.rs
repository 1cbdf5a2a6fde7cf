//! Whether two chunks of track, or their riders, come too close: capsule against capsule.

use glam::DVec3;

use super::polyline::{NEIGHBOUR_DISTANCE, Node, TrackPolyline, edge_offsets};
use crate::park::Envelope;
use crate::track::Bounds;

/// Two steps of track that are too close. Lengths are in metres.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    /// The distance of the contact along each of the two polylines.
    pub distances: [f64; 2],
    pub gap: f64,
    /// How much farther apart the two steps must be.
    pub overlap: f64,
    /// Whether the centre lines are far enough apart, and only riders are in the way.
    pub riders_only: bool,
}

impl Contact {
    /// Returns the worse of two contacts. Track that is too close outranks riders that are.
    pub fn worse(self, other: Self) -> Self {
        if (!other.riders_only, other.overlap) > (!self.riders_only, self.overlap) {
            other
        } else {
            self
        }
    }
}

impl TrackPolyline {
    /// The worst contact of two chunks, if they come within `margin` of being too close.
    pub fn contact(
        &self,
        chunk: usize,
        other: &Self,
        other_chunk: usize,
        same_track: bool,
        margin: f64,
    ) -> Option<Contact> {
        let (ours, theirs) = (&self.chunks[chunk], &other.chunks[other_chunk]);
        let reach = ours.bounds.widened(Envelope::CLEARANCE + margin);
        if !reach.overlaps(&theirs.bounds) {
            return None;
        }
        let are_neighbours = |a: &[&Node; 2], b: &[&Node; 2]| {
            let between = (b[0].distance - a[1].distance).max(a[0].distance - b[1].distance);
            let across = (b[1].distance - a[0].distance).max(a[1].distance - b[0].distance);
            same_track
                && (between < NEIGHBOUR_DISTANCE
                    || self.lap_length.is_some_and(|lap| lap - across < NEIGHBOUR_DISTANCE)
                    || self.share_a_piece([a, b].map(|[from, to]| from.distance..to.distance)))
        };
        let is_in_reach = |step: &[&Node; 2]| {
            Bounds::from_points(step.iter().flat_map(|node| node.clearance_points(&other.envelope)))
                .overlaps(&reach)
        };
        let pairs = other
            .steps(theirs)
            .filter(is_in_reach)
            .flat_map(|b| self.steps(ours).map(move |a| (a, b)));
        pairs
            .filter(|(a, b)| !are_neighbours(a, b))
            .filter_map(|(a, b)| step_contact([a, b], [self, other], margin))
            .reduce(Contact::worse)
    }
}

fn step_contact(
    [a, b]: [[&Node; 2]; 2],
    polylines: [&TrackPolyline; 2],
    margin: f64,
) -> Option<Contact> {
    let [ours, theirs] = polylines.map(|polyline| &polyline.envelope);
    let capsule_contact = |lines: [[DVec3; 2]; 2], clearance: f64, riders_only: bool| {
        let (gap, [s, t]) = closest_approach(lines[0], lines[1]);
        let along =
            |step: [&Node; 2], t: f64| step[0].distance + (step[1].distance - step[0].distance) * t;
        let contact = Contact {
            distances: [along(a, s), along(b, t)],
            gap,
            overlap: clearance - gap,
            riders_only,
        };
        (gap < clearance + margin).then_some(contact)
    };
    let centres = [a, b].map(|step| step.map(|node| node.centre));
    let rider_capsules = |step: [&Node; 2], envelope: &Envelope| {
        let rails = step.map(|node| envelope.swung(&node.rails, node.swing));
        let envelope = *envelope;
        (0..envelope.tubes().len()).map(move |index| {
            let tube = envelope.tubes()[index];
            (rails.map(|frame| envelope.tube_centre(&tube, &frame)), tube.radius)
        })
    };
    // The middle of the rails and each edge, with their radii.
    let track_capsules = |step: [&Node; 2], envelope: &Envelope| {
        let step = step.map(|node| *node);
        let edges = edge_offsets(envelope)
            .map(move |offset| (step.map(|node| node.point_beside(offset)), Envelope::EDGE_RADIUS));
        [(step.map(|node| node.rails.position), envelope.radius)].into_iter().chain(edges)
    };
    let wide_track_contact = || {
        ours.edge_offset.or(theirs.edge_offset)?;
        let pairs = track_capsules(a, ours)
            .flat_map(|capsule| track_capsules(b, theirs).map(move |other| (capsule, other)));
        let touching = pairs.filter_map(|(capsule, other)| {
            capsule_contact([capsule.0, other.0], capsule.1 + other.1, false)
        });
        let gap = closest_approach(centres[0], centres[1]).0;
        Some(Contact { gap, ..touching.reduce(Contact::worse)? })
    };
    let rider_contact = || {
        let hit_ours = rider_capsules(a, ours).flat_map(|capsule| {
            let track = track_capsules(b, theirs).chain(member_capsules(b, polylines[1]));
            track.map(move |other| (capsule, other))
        });
        let hit_theirs = (track_capsules(a, ours).chain(member_capsules(a, polylines[0])))
            .flat_map(|capsule| rider_capsules(b, theirs).map(move |other| (capsule, other)));
        // Riders in the middle of their track are kept apart by its centre line.
        let is_wide = ours.tubes().len().max(theirs.tubes().len()) > 1;
        let rider_pairs = rider_capsules(a, ours)
            .filter(|_| is_wide)
            .flat_map(|capsule| rider_capsules(b, theirs).map(move |other| (capsule, other)));
        let pairs = hit_ours.chain(hit_theirs).chain(rider_pairs);
        pairs
            .filter_map(|(capsule, other)| {
                capsule_contact(
                    [capsule.0, other.0],
                    (capsule.1 + other.1).min(Envelope::CLEARANCE),
                    true,
                )
            })
            .reduce(Contact::worse)
    };
    capsule_contact(centres, Envelope::CLEARANCE, false)
        .or_else(wide_track_contact)
        .or_else(rider_contact)
}

/// The capsules round the track's members along one step, each as its two ends and its radius.
fn member_capsules<'a>(
    step: [&'a Node; 2],
    polyline: &'a TrackPolyline,
) -> impl Iterator<Item = ([DVec3; 2], f64)> {
    let up_sign = polyline.envelope.spine_depth.signum();
    polyline.members.iter().map(move |tube| {
        let placed = |node: &Node| {
            node.point_beside(tube.at[0] * up_sign) + node.rails.up * tube.at[1] * up_sign
        };
        (step.map(placed), tube.radius)
    })
}

/// The least distance between two line segments, and the fraction along each at which it occurs.
pub(crate) fn closest_approach(a: [DVec3; 2], b: [DVec3; 2]) -> (f64, [f64; 2]) {
    let u = a[1] - a[0];
    let v = b[1] - b[0];
    let w = a[0] - b[0];
    let uu = u.dot(u).max(1e-18);
    let uv = u.dot(v);
    let vv = v.dot(v).max(1e-18);
    let determinant = uu * vv - uv * uv;
    let s = if determinant > 1e-12 * uu * vv {
        ((uv * v.dot(w) - vv * u.dot(w)) / determinant).clamp(0.0, 1.0)
    } else {
        0.0
    };
    let t = ((uv * s + v.dot(w)) / vv).clamp(0.0, 1.0);
    let s = ((uv * t - u.dot(w)) / uu).clamp(0.0, 1.0);
    ((w + u * s - v * t).length(), [s, t])
}
