//! Track in the headroom of a path or in a hedge, a fence or a pond; supports on a path; and stations that no path leads to.

use glam::{DVec3, Vec3Swizzles};

use super::collision_index::CollisionIndex;
use super::finding::{AccessFault, CheckContext, Finding, FindingDetail, MAX_FINDINGS_PER_KIND};
use super::polyline::{Node, TrackPolyline};
use super::site::spheres;
use crate::park::{GroundsPlan, Obstacles, Park, WalkPoint};
use crate::structure::{Entrance, StructureContext};
use crate::track::{CentreLine, evenly_spaced};

/// The metres between the spheres that probe the track or a path.
const PROBE_SPACING: f64 = 0.7;
/// Places over one walkway that are fewer metres apart than this along the track are one finding.
const MERGE_DISTANCE: f64 = 8.0;

/// A place where the track is in a walkway's headroom.
struct Contact {
    feature: usize,
    distance: f64,
    depth: f64,
}

pub(super) fn find_low_track(
    context: CheckContext,
    polyline: &TrackPolyline,
    grounds: &GroundsPlan,
) -> Vec<Finding> {
    if grounds.features.is_empty() {
        return Vec::new();
    }
    let path = context.path();
    let contact = |distance: f64| {
        let node = Node {
            swing: polyline.swing_at(distance),
            ..Node::new(path, distance, path.rail_frame(distance))
        };
        let entered = spheres(&node, &polyline.envelope).filter_map(|(_, centre, radius)| {
            grounds
                .headroom_entered(centre, radius)
                .or_else(|| grounds.barrier_entered(centre, radius))
        });
        let (feature, depth) = entered.max_by(|one, other| one.1.total_cmp(&other.1))?;
        Some(Contact { feature, distance, depth })
    };
    let built = evenly_spaced(&(0.0..path.length()), PROBE_SPACING)
        .filter(|distance| !path.pieces().is_retraced(*distance));
    let contacts = Vec::from_iter(built.filter_map(contact));
    let finding = |pass: &[Contact]| {
        let &Contact { feature, distance, depth } =
            pass.iter().max_by(|one, other| one.depth.total_cmp(&other.depth))?;
        let stretch = pass[0].distance..pass[pass.len() - 1].distance;
        Some(Finding::new(FindingDetail::Headroom { feature, depth }, context, stretch, distance))
    };
    let passes = contacts.chunk_by(|one, next| {
        one.feature == next.feature && next.distance - one.distance < MERGE_DISTANCE
    });
    passes.filter_map(finding).take(MAX_FINDINGS_PER_KIND).collect()
}

/// A finding at the track that is nearest to `point`.
fn finding_near(
    park: &Park,
    paths: &[CentreLine],
    point: DVec3,
    detail: FindingDetail,
) -> Option<Finding> {
    let joints = paths
        .iter()
        .enumerate()
        .flat_map(|(index, path)| (0..path.arcs().len()).map(move |segment| (index, segment)));
    let gap = |(index, segment): &(usize, usize)| {
        paths[*index].joint(*segment).position.xz().distance(point.xz())
    };
    let (index, segment) = joints.min_by(|one, other| gap(one).total_cmp(&gap(other)))?;
    let stretch = paths[index].span(segment);
    Some(Finding {
        position: point,
        ..Finding::new(detail, CheckContext { park, paths, index }, stretch.clone(), stretch.start)
    })
}

/// The planned supports keep off the paths by themselves, so this looks only at objects that hold track.
fn find_supports(park: &Park, paths: &[CentreLine], obstacles: &Obstacles) -> Vec<Finding> {
    let grounds = &obstacles.grounds;
    let on_path = |(feature, profile): (usize, &Vec<_>)| {
        let radius = grounds.features[feature].half_width().min(GroundsPlan::HEADROOM / 2.0);
        let touched = |point: &WalkPoint| {
            let centre = point.position + DVec3::Y * GroundsPlan::HEADROOM / 2.0;
            Some((
                centre,
                obstacles.touched_by(centre, radius).find(|prop| obstacles.is_support(*prop))?,
            ))
        };
        let (point, prop) = profile.iter().find_map(touched)?;
        finding_near(park, paths, point, FindingDetail::SupportOnPath { feature, prop })
    };
    grounds
        .profiles
        .iter()
        .enumerate()
        .filter(|_| obstacles.has_supports())
        .filter_map(on_path)
        .take(MAX_FINDINGS_PER_KIND)
        .collect()
}

/// The findings about a park's paths that do not depend on one coaster alone.
pub(super) fn find_for_park(
    park: &Park,
    paths: &[CentreLine],
    index: &CollisionIndex,
) -> Vec<Finding> {
    let obstacles = &index.scenery;
    if !obstacles.grounds.has_walkways() {
        return Vec::new();
    }
    let is_reached = obstacles.grounds.reached_from_entrance(&park.scenery);
    let entrances = Entrance::plan_all(StructureContext {
        park,
        paths,
        spans: &index.spans,
        obstacles,
        bores: &index.bores,
    });
    let fault = |entrance: &Entrance| match entrance.walkway {
        Some(walkway) => (!is_reached[walkway]).then_some(AccessFault::CutOff),
        None if entrance.steps[0].is_none() => Some(AccessFault::NoStairs),
        None => Some(AccessFault::NoPath),
    };
    // A ride is reached if any of its platforms is.
    let finding = |of_ride: &[Entrance]| {
        let entrance = of_ride.iter().min_by_key(|entrance| fault(entrance))?;
        let context = CheckContext { park, paths, index: entrance.coaster };
        let finding = Finding::new(
            FindingDetail::Access(fault(entrance)?),
            context,
            entrance.stretch.clone(),
            entrance.stretch.start,
        );
        Some(Finding { position: entrance.gate()[1].as_dvec3(), ..finding })
    };
    let unreached = entrances.chunk_by(|one, next| one.coaster == next.coaster).filter_map(finding);
    unreached.chain(find_supports(park, paths, obstacles)).collect()
}
