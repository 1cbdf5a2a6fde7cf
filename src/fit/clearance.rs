//! The room that a layout needs: from itself, from the rest of the park, and from the edges of the site.

use glam::{DVec3, Vec3Swizzles};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::obstruction::Obstruction;
use super::pieces::PieceStretches;
use crate::check::closest_approach;
use crate::closure::SearchContext;
use crate::layout::{Chain, Link, Placement, Term, TrackPoint};
use crate::park::{Park, PerObject, SiteRule};
use crate::structure::{MAST_HEIGHT, RIDGE_HEIGHT, StationProfile};
use crate::track::{Bounds, SegmentKind, evenly_spaced};

/// Two tracks keep this many metres each from the middle between them, or more if the train is wider.
const MIN_RADIUS: f64 = 1.55;
/// The metres that a catwalk adds to the room that a drive takes.
const CATWALK_WIDTH: f64 = 0.3;
/// The metres of a station's deck that stick out of the circle round it. The room round other track covers those.
const STATION_CORNER: f64 = 0.3;
/// The metres by which what carries a station is narrower than the circle round it.
const FOUNDATION_INSET: f64 = 1.0;
/// The metres that are left to the edge of a plot or a keep-out. The line bulges between its points.
const EDGE_MARGIN: f64 = 0.5;
/// The metres that are left under a height limit.
const HEIGHT_MARGIN: f64 = 0.2;
/// Two places are neighbours, and not in each other's way, within this many metres more than their radii along the track.
const NEIGHBOUR_REACH: f64 = 8.0;
/// The metres between the points of another coaster's line.
const OTHER_TRACK_SPACING: f64 = 5.0;
/// An object lower than this many metres, such as a path, is under any track.
const MIN_OBSTACLE_HEIGHT: f64 = 0.5;

/// A line segment with a radius.
#[derive(Clone, Copy)]
struct Capsule {
    ends: [DVec3; 2],
    radius: f64,
}

impl Capsule {
    fn bounding_box(&self) -> AABB<[f64; 3]> {
        let [from, to] = self.ends;
        AABB::from_corners((from.min(to) - self.radius).into(), (from.max(to) + self.radius).into())
    }

    /// If two capsules overlap, the fraction along each of their nearest points, and the direction from the other's to
    /// this one's.
    fn overlap(&self, other: &Self) -> Option<([f64; 2], DVec3)> {
        let (gap, [ours, theirs]) = closest_approach(self.ends, other.ends);
        let offset =
            self.ends[0].lerp(self.ends[1], ours) - other.ends[0].lerp(other.ends[1], theirs);
        (gap < self.radius + other.radius).then(|| ([ours, theirs], offset.normalize_or(DVec3::Y)))
    }
}

/// Something else in the park, under its bounding box.
type Obstacle = GeomWithData<Rectangle<[f64; 3]>, (Capsule, Obstruction)>;

/// One straight step of a layout's line.
#[derive(Clone, Copy)]
struct Step {
    start: TrackPoint,
    capsule: Capsule,
    /// How far the capsule lies above the centre line.
    y_offset: f64,
    middle: DVec3,
    /// The capsule is within this many metres of its middle.
    reach: f64,
    /// The distance along the track of the middle.
    distance: f64,
}

impl Step {
    /// The step, lowered to `other` if it is part of a station that stands over that. A station reaches down to the ground.
    fn as_seen_from(&self, other: &Self) -> Self {
        let fall =
            if self.y_offset > 0.0 { (self.middle.y - other.middle.y).max(0.0) } else { 0.0 };
        let radius = self.capsule.radius
            - (FOUNDATION_INSET * fall / (self.y_offset + 1.0)).min(FOUNDATION_INSET);
        let capsule = Capsule { ends: self.capsule.ends.map(|end| end - DVec3::Y * fall), radius };
        Self { capsule, y_offset: self.y_offset - fall, ..*self }
    }
}

pub(super) struct Clearance {
    radii: ClearanceRadii,
    /// The other coasters and the scenery.
    obstacles: RTree<Obstacle>,
}

/// A capsule along the longest side of the box round an object, which holds most of it.
fn object_capsule(park: &Park, index: usize, bounds: &Bounds) -> Option<Capsule> {
    let prop = &park.scenery[index];
    let size = bounds.size();
    let axis = DVec3::AXES[size.max_position()];
    let radius = (size - size * axis).max_element() / 2.0;
    let half = axis * (size.max_element() - radius) / 2.0;
    let transform = prop.transform(park);
    let ends = [-half, half].map(|end| {
        transform.transform_point3((bounds.min.midpoint(bounds.max) + end).as_vec3()).as_dvec3()
    });
    (prop.lift + bounds.max.y * prop.scale > MIN_OBSTACLE_HEIGHT)
        .then_some(Capsule { ends, radius: radius * prop.scale })
}

impl Clearance {
    pub fn new(SearchContext { park, paths, index }: &SearchContext) -> Self {
        let mut obstacles = Vec::new();
        for (other, path) in paths.iter().enumerate().filter(|(other, _)| other != index) {
            let radii = ClearanceRadii::of(park, other);
            for (segment_index, segment) in park.coasters[other].segments().enumerate() {
                let points = Vec::from_iter(
                    evenly_spaced(&path.span(segment_index), OTHER_TRACK_SPACING)
                        .map(|at| path.position(at)),
                );
                obstacles.extend(points.array_windows().map(|ends| {
                    (radii.capsule(segment.kind, *ends, 0.0).0, Obstruction::Coaster(other))
                }));
            }
        }
        let mut object_bounds = PerObject::new(&park.library);
        for (prop_index, prop) in park.scenery.iter().enumerate() {
            let capsule = object_bounds
                .get(prop, |object| object.bounds())
                .filter(|bounds| bounds.size().is_finite())
                .and_then(|bounds| object_capsule(park, prop_index, bounds));
            obstacles.extend(capsule.map(|capsule| (capsule, Obstruction::Scenery(prop_index))));
        }
        let boxed = |obstacle: (Capsule, Obstruction)| {
            GeomWithData::new(obstacle.0.bounding_box().into(), obstacle)
        };
        Self {
            radii: ClearanceRadii::of(park, *index),
            obstacles: RTree::bulk_load(obstacles.into_iter().map(boxed).collect()),
        }
    }

    pub fn has_obstacles(&self) -> bool {
        self.obstacles.size() > 0
    }

    fn steps(&self, chain: &Chain, placement: &Placement) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut from = placement.start.position;
        let mut distance = 0.0;
        for (index, link) in chain.links.iter().enumerate() {
            for end in chain.points_of(index) {
                let to = chain.position(placement, end);
                let length = placement.links[index].figures.length / link.step_count() as f64;
                let (capsule, y_offset) =
                    self.radii.capsule(kind_of(link), [from, to], link.requirements.margin);
                steps.push(Step {
                    start: TrackPoint { step: end.step - 1, ..end },
                    capsule,
                    y_offset,
                    middle: capsule.ends[0].midpoint(capsule.ends[1]),
                    reach: capsule.radius + from.distance(to) / 2.0,
                    distance: distance + length / 2.0,
                });
                distance += length;
                from = to;
            }
        }
        steps
    }

    /// Calls `add` with a term for each place where the layout lacks room, and with what is in the way there.
    pub fn add_terms(
        &self,
        chain: &Chain,
        placement: &Placement,
        mut add: impl FnMut(Term, Obstruction),
    ) {
        let pieces = PieceStretches::of(chain, placement);
        let mut steps = self.steps(chain, placement);
        steps.retain(|step| !pieces.is_retraced(step.distance));
        let lap = steps
            .last()
            .filter(|_| chain.closes())
            .map_or(f64::MAX, |last| last.distance + steps[0].distance);
        for (index, step) in steps.iter().enumerate() {
            let at = |step: &Step, fraction: f64| TrackPoint { fraction, ..step.start };
            self.add_site_terms(chain, step, &mut add);
            for other in &steps[..index] {
                if step.middle.xz().distance_squared(other.middle.xz())
                    > (step.reach + other.reach).powi(2)
                {
                    continue;
                }
                let [step, other] = &[step.as_seen_from(other), other.as_seen_from(step)];
                let distance = step.capsule.radius + other.capsule.radius;
                let along = step.distance - other.distance;
                if along.min(lap - along) > distance + NEIGHBOUR_REACH
                    && !pieces
                        .share_a_piece([step.distance, other.distance], distance + NEIGHBOUR_REACH)
                    && let Some(([ours, theirs], normal)) = step.capsule.overlap(&other.capsule)
                {
                    add(
                        Term::Apart {
                            points: [at(step, ours), at(other, theirs)],
                            normal,
                            distance: distance - (step.y_offset - other.y_offset) * normal.y,
                        },
                        Obstruction::Link(other.start.link),
                    );
                }
            }
            for (capsule, obstruction) in self
                .obstacles
                .locate_in_envelope_intersecting(step.capsule.bounding_box())
                .map(|found| &found.data)
            {
                if let Some(([ours, theirs], away)) = step.capsule.overlap(capsule) {
                    let nearest = capsule.ends[0].lerp(capsule.ends[1], theirs);
                    let limit = -nearest.dot(away) - step.capsule.radius - capsule.radius
                        + step.y_offset * away.y;
                    add(
                        Term::HalfSpace { point: at(step, ours), normal: -away, limit },
                        *obstruction,
                    );
                }
            }
        }
    }

    fn add_site_terms(&self, chain: &Chain, step: &Step, add: &mut impl FnMut(Term, Obstruction)) {
        let link = &chain.links[step.start.link];
        let is_station = kind_of(link) == SegmentKind::Platform;
        let sideways =
            if is_station { self.radii.deck_edge.max(self.radii.track) } else { self.radii.track }
                + EDGE_MARGIN
                + link.requirements.margin;
        let is_first = step.start.link == 0 && step.start.step == 0;
        // A narrow keep-out could slip between the ends of a step.
        let has_keep_outs = !chain.park.site.keep_outs.is_empty();
        for fraction in
            [is_first.then_some(0.0), has_keep_outs.then_some(0.5), Some(1.0)].into_iter().flatten()
        {
            let position = step.capsule.ends[0].lerp(step.capsule.ends[1], fraction)
                - DVec3::Y * step.y_offset;
            for intrusion in chain.park.site_intrusions(position) {
                let room = match intrusion.rule {
                    SiteRule::HeightLimit => {
                        self.radii.track + HEIGHT_MARGIN + link.requirements.margin
                    }
                    _ => sideways,
                };
                if intrusion.depth + room > 0.0 {
                    let limit = position.dot(intrusion.gradient) - intrusion.depth - room;
                    let term = Term::HalfSpace {
                        point: TrackPoint { fraction, ..step.start },
                        normal: intrusion.gradient,
                        limit,
                    };
                    add(term, Obstruction::Site(intrusion.rule));
                }
            }
        }
    }
}

fn kind_of(link: &Link) -> SegmentKind {
    link.row.segments().first().map_or(SegmentKind::Normal, |segment| segment.kind)
}

/// The room that one coaster takes round its centre line, in metres.
#[derive(Clone, Copy)]
struct ClearanceRadii {
    track: f64,
    deck_edge: f64,
    /// The height of the middle of the circle round the station's cross-section.
    station_middle: f64,
    station_radius: f64,
}

impl ClearanceRadii {
    fn of(park: &Park, coaster: usize) -> Self {
        let profile = StationProfile::new(&park.vehicle_to_draw(coaster));
        let heartline = park.coasters[coaster].settings.shaping.heartline;
        let bottom = f64::from(profile.deck_height) - heartline;
        let top = f64::from(profile.roof_base + RIDGE_HEIGHT + MAST_HEIGHT) - heartline;
        let deck_edge = f64::from(profile.half_width);
        Self {
            track: park.envelope(coaster).girth(),
            deck_edge,
            station_middle: bottom.midpoint(top),
            station_radius: deck_edge.hypot((top - bottom) / 2.0) - STATION_CORNER,
        }
    }

    /// The capsule round track of this `kind` between two points of its centre line, and how far above them it lies.
    fn capsule(&self, kind: SegmentKind, ends: [DVec3; 2], margin: f64) -> (Capsule, f64) {
        let (radius, y_offset) = match kind {
            SegmentKind::Normal => (self.track.max(MIN_RADIUS), 0.0),
            SegmentKind::Platform => (self.station_radius, self.station_middle),
            _ => (self.track.max(MIN_RADIUS) + CATWALK_WIDTH, 0.0),
        };
        (
            Capsule { ends: ends.map(|end| end + DVec3::Y * y_offset), radius: radius + margin },
            y_offset,
        )
    }
}
