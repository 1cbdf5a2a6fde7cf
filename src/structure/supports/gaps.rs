//! Track that nothing holds up.

use std::ops::Range;

use glam::Vec3Swizzles;

use super::request::{is_held_by_object, support_requests};
use crate::structure::{Foundation, Span, StructureContext};
use crate::track::SegmentKind;

/// The most metres of track allowed between two supports: about the top of a large loop.
const MAX_UNSUPPORTED_LENGTH: f64 = 50.0;
/// A style whose supports stand far apart may span this many times its own spacing instead.
const MAX_UNSUPPORTED_SPACINGS: f64 = 4.0;
/// Track whose spine is within this many metres of the land rests on it.
const RESTING_TOLERANCE: f64 = 0.3;

/// The stretches of a coaster that go too far without a support. Only as many supports are planned
/// as it takes to tell. On a circuit, the last stretch may run on past the start.
pub fn unsupported_stretches(context: StructureContext, coaster: usize) -> Vec<Range<f64>> {
    let path = &context.paths[coaster];
    let spacing = context.park.style(coaster).supports.spacing;
    let max_gap = MAX_UNSUPPORTED_LENGTH.max(MAX_UNSUPPORTED_SPACINGS * spacing);
    let requests = support_requests(context, |other| other == coaster);
    let spans = context.spans.all.iter().filter(|span| span.coaster == coaster);
    let requested = Vec::from_iter(spans.zip(&requests).flat_map(|(span, request)| {
        request.candidates.iter().map(move |candidates| (span, request, candidates))
    }));
    let supported_at = |index: usize| {
        let (span, request, candidates) = requested[index];
        let is_supported = needs_no_support(context, span, candidates[0])
            || is_held_by_object(context, coaster, candidates)
            || request.has_room_for(context, span, candidates);
        is_supported.then_some((index, candidates[0]))
    };
    let Some((mut index, first)) = (0..requested.len()).find_map(supported_at) else {
        return Vec::from_iter((!requested.is_empty()).then(|| 0.0..path.length()));
    };
    // An open end is a cantilever, which may be half as long.
    let mut gaps =
        Vec::from_iter((!path.is_closed() && first > max_gap / 2.0).then_some(0.0..first));
    let end = path.length() + if path.is_closed() { first } else { max_gap / 2.0 };
    let mut last = first;
    while end - last > max_gap {
        let in_reach =
            requested.partition_point(|(.., candidates)| candidates[0] <= last + max_gap);
        let farthest = (index + 1..in_reach).rev().find_map(supported_at);
        let next =
            farthest.or_else(|| (in_reach.max(index + 1)..requested.len()).find_map(supported_at));
        if farthest.is_none() {
            let wrapped_first = path.length() + if path.is_closed() { first } else { 0.0 };
            gaps.push(last..next.map_or(wrapped_first, |(_, distance)| distance));
        }
        let Some(next) = next else { break };
        (index, last) = next;
    }
    gaps
}

/// Whether the ground, a station, a tunnel through something or the frame of a piece holds the track at `distance`.
fn needs_no_support(context: StructureContext, span: &Span, distance: f64) -> bool {
    let rails = context.paths[span.coaster].rail_frame(distance);
    let height = rails.position.y - context.park.land_height(rails.position.xz());
    let is_in_station = span
        .runs
        .iter()
        .any(|(kind, run)| *kind == SegmentKind::Platform && run.contains(&distance));
    let is_in_cut = context.bores.iter().any(|bore| {
        bore.coaster == span.coaster
            && bore.stretch.contains(&distance)
            && (!bore.props.is_empty()
                || height < bore.profile.bounding_radius() + RESTING_TOLERANCE)
    });
    height < context.park.style(span.coaster).supports.depth + RESTING_TOLERANCE
        || (is_in_station && Foundation::for_deck(height as f32, rails.up.y as f32).is_some())
        || is_in_cut
        || !context.paths[span.coaster].pieces().is_fixed(distance)
}
