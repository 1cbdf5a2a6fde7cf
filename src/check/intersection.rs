//! Track that comes too close to other track, or to its riders.

use std::collections::{BTreeMap, BTreeSet};

use super::collision_index::CollisionIndex;
use super::contact::Contact;
use super::finding::{CheckContext, Finding, FindingDetail, MAX_FINDINGS_PER_KIND, Place};
use super::polyline::{MAX_NEAR_CHUNKS, TrackPolyline};

/// A chunk that touches this many others is in a knot. Looking further would take quadratic time,
/// and find nothing new.
const MAX_CONTACTS_PER_CHUNK: usize = 24;
/// The check stops after this many contacts, as more would take long and add no findings.
const MAX_TOTAL_CONTACTS: usize = 10_000;

/// The indices of the other coaster, of this coaster's chunk, and of the other's chunk.
type ChunkPair = (usize, usize, usize);

pub(super) fn find(
    context: CheckContext,
    index: &CollisionIndex,
    should_check: impl Fn(usize) -> bool,
) -> Vec<Finding> {
    let ours = &index.polylines[context.index];
    let mut contacts: BTreeMap<ChunkPair, Contact> = BTreeMap::new();
    for (chunk_index, chunk) in ours.chunks.iter().enumerate() {
        let near = index.chunks_near(&chunk.bounds, 0.0).take(MAX_NEAR_CHUNKS);
        let candidates = near.filter(|(coaster, other)| {
            should_check(*coaster) && (*coaster != context.index || *other >= chunk_index)
        });
        let touching = candidates.filter_map(|(coaster, other)| {
            let contact = ours.contact(
                chunk_index,
                &index.polylines[coaster],
                other,
                coaster == context.index,
                0.0,
            )?;
            Some(((coaster, chunk_index, other), contact))
        });
        contacts.extend(touching.take(MAX_CONTACTS_PER_CHUNK));
        if contacts.len() > MAX_TOTAL_CONTACTS {
            break;
        }
    }
    let crossings = std::iter::from_fn(|| take_crossing(&mut contacts, context.index, index));
    // Each place that a piece sweeps may hit the same track, and that is one finding.
    let mut swept_hits = BTreeSet::new();
    let is_new = |finding: &Finding| {
        let is_moving = |place: &Place| {
            let path = &context.paths[place.coaster];
            !path.pieces().is_fixed(path.span(place.segments.start).start)
        };
        !finding.places().any(is_moving)
            || swept_hits.insert(BTreeSet::from_iter(
                finding.places().map(|place| (place.coaster, place.row)),
            ))
    };
    crossings
        .map(|(pairs, worst)| crossing_finding(context, index, &pairs, worst))
        .filter(is_new)
        .take(MAX_FINDINGS_PER_KIND)
        .collect()
}

/// Removes the first contact and all that adjoin it along both tracks: one crossing.
fn take_crossing(
    contacts: &mut BTreeMap<ChunkPair, Contact>,
    own_coaster: usize,
    index: &CollisionIndex,
) -> Option<(Vec<ChunkPair>, Contact)> {
    let (first, mut worst) = contacts.pop_first()?;
    let mut pairs = vec![first];
    let mut done = 0;
    while let Some(&(coaster, a, b)) = pairs.get(done) {
        done += 1;
        for (a, b) in adjacent_chunks(&index.polylines[own_coaster], a)
            .flat_map(|a| adjacent_chunks(&index.polylines[coaster], b).map(move |b| (a, b)))
        {
            let pair = if coaster == own_coaster {
                (coaster, a.min(b), a.max(b))
            } else {
                (coaster, a, b)
            };
            if let Some(contact) = contacts.remove(&pair) {
                worst = worst.worse(contact);
                pairs.push(pair);
            }
        }
    }
    Some((pairs, worst))
}

fn adjacent_chunks(polyline: &TrackPolyline, chunk: usize) -> impl Iterator<Item = usize> + use<> {
    let last = polyline.chunks.len() - 1;
    let across_start = polyline
        .lap_length
        .and_then(|_| (chunk == 0).then_some(last).or((chunk == last).then_some(0)));
    (chunk.saturating_sub(1)..=last.min(chunk + 1)).chain(across_start)
}

fn crossing_finding(
    context: CheckContext,
    index: &CollisionIndex,
    pairs: &[ChunkPair],
    worst: Contact,
) -> Finding {
    let coasters = [context.index, pairs[0].0];
    let [place, other] = [0, 1].map(|side| {
        let coaster = coasters[side];
        let at = worst.distances[side];
        let mut stretches: Vec<_> = pairs
            .iter()
            .map(|pair| index.polylines[coaster].chunk_stretch([pair.1, pair.2][side]))
            .collect();
        stretches.sort_by(|a, b| a.start.total_cmp(&b.start));
        // Only the unbroken stretch round the worst point: a crossing may span a circuit's start.
        let end = stretches
            .iter()
            .fold(at, |end, next| if next.start <= end { end.max(next.end) } else { end });
        let start = stretches
            .iter()
            .rfold(at, |start, next| if next.end >= start { start.min(next.start) } else { start });
        let segment = context.paths[coaster].segment_at(at);
        Place {
            segments: segment..segment + 1,
            ..Place::new(CheckContext { index: coaster, ..context }, start..end, at)
        }
    });
    let [ours, theirs] =
        [0, 1].map(|side| context.paths[coasters[side]].position(worst.distances[side]));
    let Contact { gap, overlap, riders_only, distances } = worst;
    let detail = FindingDetail::Intersection { gap, overlap, riders_only, distances };
    Finding { detail, place, other: Some(other), only_in: None, position: ours.midpoint(theirs) }
}
