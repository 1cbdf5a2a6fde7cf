//! Whatever is drawn as solid is something that riders can hit, by brute force against the meshes.

use camelback::internals::check::{FindingDetail, FindingKind};
use camelback::internals::generate::{GeneratorJob, Grammar, STYLES, generate};
use camelback::internals::park::{Park, RideRequest};
use glam::DVec3;
use rand::RngExt;
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::checks::{findings, messages};
use crate::editor::editing;
use crate::support::*;

/// A mesh may reach so many metres into the riders' room unnoticed.
const GRAZE: f64 = 0.06;
const STEP: f64 = 0.25;

type Triangle = [DVec3; 3];

fn distance_to_triangle(point: DVec3, [a, b, c]: Triangle) -> f64 {
    let edges = [(a, b), (b, c), (c, a)];
    let normal = (b - a).cross(c - a);
    let is_over = |(from, to): &(DVec3, DVec3)| (to - from).cross(point - from).dot(normal) > 0.0;
    if edges.iter().all(is_over) {
        return (point - a).dot(normal.normalize()).abs();
    }
    let to_edge = |(from, to): (DVec3, DVec3)| {
        let along = (point - from).dot(to - from) / from.distance_squared(to).max(1e-12);
        point.distance(from.lerp(to, along.clamp(0.0, 1.0)))
    };
    edges.map(to_edge).into_iter().fold(f64::MAX, f64::min)
}

/// The coaster and the distance along it of each place where a mesh is in the riders' room.
fn hits(park: &Park) -> Vec<(usize, f64)> {
    let mut triangles = Vec::new();
    for batch in &scene(park, 0.1).batches {
        let corner = |index: u32| batch.mesh.vertices[index as usize].position;
        for instance in batch.instances.iter() {
            let placed = |index| instance.placement().transform_point3(corner(index)).as_dvec3();
            triangles.extend(batch.mesh.triangles.iter().map(|corners| corners.map(placed)));
        }
    }
    let boxed = |[a, b, c]: Triangle| {
        let corners = Rectangle::from_corners(a.min(b).min(c).into(), a.max(b).max(c).into());
        GeomWithData::<Rectangle<[f64; 3]>, _>::new(corners, [a, b, c])
    };
    let tree = RTree::bulk_load(triangles.into_iter().map(boxed).collect());
    let mut found = Vec::new();
    for (index, path) in park.paths().unwrap().iter().enumerate() {
        let envelope = park.envelope(index);
        let floor = f64::from(park.vehicle_to_draw(index).floor);
        for distance in (0..(path.length() / STEP) as usize).map(|step| step as f64 * STEP) {
            let rails = path.rail_frame(distance);
            // A train touches its own track, and its riders' feet the deck of its own station.
            let is_its_own = |[a, b, c]: Triangle| {
                [a, b, c].iter().all(|corner| {
                    let offset = corner - rails.position;
                    let near =
                        (-100..=100).map(|at| path.rail_frame(distance + f64::from(at) * STEP));
                    let near = near.min_by(|a, b| {
                        a.position.distance(*corner).total_cmp(&b.position.distance(*corner))
                    });
                    let near = near.unwrap();
                    let up = (corner - near.position).dot(near.up);
                    let right = (corner - near.position).dot(near.right());
                    let is_track = right.abs() < 1.3 && up.abs() < 1.1;
                    let is_deck = right.abs() < 5.0 && (up - floor + 0.15).abs() < 0.25;
                    offset.length() < 26.0 && (is_track || is_deck)
                })
            };
            let is_hit = envelope.tubes().iter().any(|tube| {
                let centre = envelope.tube_centre(tube, &rails);
                let reach = tube.radius - GRAZE;
                let around = AABB::from_corners((centre - reach).into(), (centre + reach).into());
                tree.locate_in_envelope_intersecting(around).any(|leaf| {
                    distance_to_triangle(centre, leaf.data) < reach && !is_its_own(leaf.data)
                })
            });
            found.extend(is_hit.then_some((index, distance)));
        }
    }
    found
}

/// Gives how many places are hit.
#[track_caller]
fn assert_every_hit_is_found(park: &Park, name: &str) -> usize {
    let hits = hits(park);
    let findings = findings(park);
    let kinds = [FindingKind::Intersection, FindingKind::Ground, FindingKind::Scenery];
    for (coaster, distance) in &hits {
        let mut places =
            findings.iter().filter(|own| kinds.contains(&own.kind())).flat_map(|own| own.places());
        let is_found = places.any(|place| {
            place.coaster == *coaster
                && (place.stretch.start - 12.0..place.stretch.end + 12.0).contains(distance)
        });
        assert!(is_found, "{name}: coaster {coaster} is hit {distance} m along");
    }
    hits.len()
}

#[test]
fn riders_on_generated_rides_hit_nothing_and_after_random_edits_nothing_unreported() {
    let vehicles = ["sit-down", "bobsled", "wing", "flying", "single-rail"];
    let hit_after_edits: usize = (0..14u64)
        .into_par_iter()
        .map(|seed| {
            let style = STYLES[seed as usize % STYLES.len()];
            let vehicle = vehicles
                .get(seed as usize)
                .or((seed == 13).then_some(&"fourth-dimension"))
                .map(|name| name.to_string());
            let request = RideRequest {
                seed,
                style: style.into(),
                vehicle,
                length: (style != "shuttle").then_some(600.0),
                ..RideRequest::default()
            };
            let grammar = Grammar::shipped(style).unwrap();
            let park =
                generate(&Park::default(), &GeneratorJob::New, &request, &grammar).unwrap().park;
            assert_eq!(hits(&park), [], "{style} {seed}");

            // A copy that is turned and moved a little runs through the ride in many ways.
            let rng = &mut seeded(seed);
            let row = rng.random_range(1..park.coasters[0].closure_start());
            let mut editor = editing(park);
            let script = [
                "duplicate-coaster".to_owned(),
                format!("set-coaster z {}", rng.random_range(-12.0..12.0)),
                format!("set-coaster y {}", rng.random_range(3.0..8.0)),
                format!("set-coaster heading {}", rng.random_range(-180.0..180.0)),
                format!("goto {row}-{}", row + 3),
                "tunnel on".to_owned(),
                format!("goto {row}"),
                format!("set rotation +{}", rng.random_range(0.0..20.0)),
            ];
            script.iter().for_each(|line| _ = editor.run_scripted(line).unwrap());
            assert_every_hit_is_found(editor.park(), &format!("{style} {seed}"))
        })
        .sum();
    assert!(hit_after_edits > 100, "{hit_after_edits}");
}

/// A straight of some track, and another coaster that crosses it at a height, on its side or not.
fn crossed(first: &str, height: f64, bank: f64) -> Park {
    let text = format!(
        "Park(coasters: [(start: (position: (0, 10, 0)), entry_speed: 10, {first}), \
         (start: (position: (15.7, {height}, -30), heading: 90, bank: {bank}), entry_speed: 10, \
         segments: [(length: 60)])])"
    );
    parse(&text).unwrap()
}

#[test]
fn a_crossing_at_any_height_that_touches_a_station_a_tunnel_a_catwalk_or_a_spine_is_found() {
    let firsts = [
        "segments: [(length: 30, type: Platform)]",
        "segments: [(length: 30, tunnel: true)]",
        "segments: [(length: 16.5, type: Lift), (length: 10)]",
        "track_style: \"box\", segments: [(length: 30)]",
        "track_style: \"trough\", segments: [(length: 30)]",
    ];
    firsts.into_par_iter().for_each(|first| {
        let heights = (0..45).map(|step| 3.0 + 0.37 * f64::from(step));
        let hit: usize = (heights.flat_map(|height| [(height, 0.0), (height, 180.0)]))
            .map(|(height, bank)| {
                assert_every_hit_is_found(
                    &crossed(first, height, bank),
                    &format!("{first} {height}"),
                )
            })
            .sum();
        assert!(hit > 0);
        assert_eq!(messages(&crossed(first, 19.0, 0.0), FindingKind::Intersection), [""; 0]);
    });
}

#[test]
fn a_lining_and_a_roof_are_named() {
    let lining = findings(&crossed("segments: [(length: 30, tunnel: true)]", 13.3, 0.0));
    assert!(lining.iter().any(|own| matches!(own.detail, FindingDetail::Fixture { .. })));
    let roof = crossed("segments: [(length: 30, type: Platform)]", 13.6, 0.0);
    let said = messages(&roof, FindingKind::Intersection);
    assert!(said[0].contains("the station at segment 1 of Coaster 1"), "{said:?}");
}
