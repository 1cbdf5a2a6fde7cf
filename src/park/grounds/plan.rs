//! A park's features on its land, with a spatial index of them.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::feature::{Feature, FeatureShape};
use super::options::FeatureKind;
use super::walk_profile::{WalkPoint, walk_profile};
use crate::park::prop::Prop;
use crate::park::terrain::Terrain;

/// Two walkways that overlap are joined if their heights differ by fewer metres than this.
const MAX_JOINING_STEP: f64 = 1.5;
/// A pond lies in a hollow if its middle is this many metres under the lowest point of its edge.
const MIN_HOLLOW_DEPTH: f64 = 0.3;
/// Land counts as dry from this many metres above the water.
const MIN_SHORE_HEIGHT: f64 = 0.3;
/// The park's paths start at a walkway within this many metres of its entrance.
const MAX_GATE_DISTANCE: f64 = 15.0;
/// The most parts of features that one query looks at. Only a heap of features has more.
const MAX_PARTS_NEAR: usize = 400;

/// A feature's index, and the index of the step of its line.
type Part = GeomWithData<Rectangle<[f64; 2]>, (usize, usize)>;

pub struct GroundsPlan {
    pub features: Arc<Vec<Feature>>,
    terrain: Option<Arc<Terrain>>,
    /// For each path and queue, the points of its line. For any other feature there are none.
    pub profiles: Vec<Vec<WalkPoint>>,
    /// For each pond, the height of its surface.
    pub levels: Vec<Option<f64>>,
    bounds: Vec<[DVec2; 2]>,
    parts: RTree<Part>,
}

/// How a place lies to a part of a feature.
#[derive(Clone, Copy, Debug)]
pub struct Nearness {
    /// An index into the park's grounds.
    pub feature: usize,
    pub kind: FeatureKind,
    /// The metres from its edge, which are negative on it.
    pub gap: f64,
    /// The nearest point of its line, or of its area.
    pub nearest: DVec3,
}

fn parts_of((index, feature): (usize, &Feature)) -> Vec<Part> {
    let part = |step: usize, [min, max]: [DVec2; 2]| {
        Part::new(Rectangle::from_corners(min.into(), max.into()), (index, step))
    };
    let reach = feature.half_width();
    match feature.shape() {
        FeatureShape::Outline(outline) => vec![part(0, outline.bounds())],
        FeatureShape::Line(line) => {
            let boxes = line
                .array_windows()
                .map(|[from, to]| [from.min(*to) - reach, from.max(*to) + reach]);
            boxes.enumerate().map(|(step, bounds)| part(step, bounds)).collect()
        }
    }
}

impl GroundsPlan {
    /// The metres above a walkway that track and supports must keep out of.
    pub const HEADROOM: f64 = 2.5;
    /// The name of the object that visitors come in by.
    pub const GATE_OBJECT: &str = "entrance";

    pub fn new(features: &Arc<Vec<Feature>>, terrain: &Option<Arc<Terrain>>) -> Self {
        let mut plan = Self {
            features: features.clone(),
            terrain: terrain.clone(),
            profiles: vec![Vec::new(); features.len()],
            levels: Vec::new(),
            bounds: features.iter().map(Feature::bounds).collect(),
            parts: RTree::bulk_load(features.iter().enumerate().flat_map(parts_of).collect()),
        };
        plan.levels = features.iter().map(|feature| plan.pond_level(feature)).collect();
        let profile = |feature: &Feature| match feature.shape() {
            FeatureShape::Line(line) if feature.kind().is_walkway() => {
                walk_profile(line, |place| plan.land_height(place), |place| plan.water_level(place))
            }
            _ => Vec::new(),
        };
        plan.profiles = features.iter().map(profile).collect();
        plan
    }

    pub fn land_height(&self, place: DVec2) -> f64 {
        self.terrain.as_ref().map_or(0.0, |terrain| terrain.height(place))
    }

    pub fn on_land(&self, place: DVec2) -> DVec3 {
        DVec3::new(place.x, self.land_height(place), place.y)
    }

    /// A pond in a hollow fills it to the brim. Any other is as high as the highest land under it, with a wall on its low side.
    fn pond_level(&self, feature: &Feature) -> Option<f64> {
        (feature.kind() == FeatureKind::Pond).then_some(())?;
        let banks = || feature.corners().iter().map(|corner| self.land_height(*corner));
        let [min, max] = feature.bounds();
        let lowest = banks().fold(f64::MAX, f64::min);
        let is_hollow = self.land_height(min.midpoint(max)) < lowest - MIN_HOLLOW_DEPTH;
        Some(feature.options().level.unwrap_or(if is_hollow {
            lowest
        } else {
            let middle = min.midpoint(max);
            let inside = [0.0, 0.25, 0.5, 0.75, 1.0].into_iter().flat_map(|fraction| {
                feature.corners().iter().map(move |corner| corner.lerp(middle, fraction))
            });
            inside.map(|place| self.land_height(place)).fold(lowest, f64::max)
        }))
    }

    /// The height of any water at a place: the terrain's, a pond's or a stream's.
    pub fn water_level(&self, place: DVec2) -> Option<f64> {
        let land = self.land_height(place);
        let own = self
            .near_where(place, 0.0, |feature| feature.kind().is_water())
            .map(|near| self.levels[near.feature].unwrap_or(land));
        let of_terrain =
            self.terrain.as_ref().and_then(|terrain| terrain.water).filter(|level| *level > land);
        own.filter(|level| *level >= land).chain(of_terrain).reduce(f64::max)
    }

    /// The parts of features that are within `margin` metres of a place. A line may have several.
    pub fn near(&self, place: DVec2, margin: f64) -> impl Iterator<Item = Nearness> {
        self.near_where(place, margin, |_| true)
    }

    /// As `near`, but only the features that are wanted are measured.
    pub fn near_where(
        &self,
        place: DVec2,
        margin: f64,
        is_wanted: impl Fn(&Feature) -> bool,
    ) -> impl Iterator<Item = Nearness> {
        let reach = AABB::from_corners((place - margin).into(), (place + margin).into());
        let measure = move |&Part { data: (index, step), .. }: &Part| {
            let feature = &self.features[index];
            let (gap, nearest) = match feature.shape() {
                FeatureShape::Outline(outline) => {
                    let (gap, outward) = outline.signed_distance(place);
                    (gap, self.on_land(place - outward * gap.max(0.0)))
                }
                FeatureShape::Line(line) => {
                    let along = line[step + 1] - line[step];
                    let fraction =
                        ((place - line[step]).dot(along) / along.length_squared()).clamp(0.0, 1.0);
                    let nearest = match self.profiles[index].get(step..=step + 1) {
                        Some([from, to]) => from.position.lerp(to.position, fraction),
                        _ => self.on_land(line[step] + along * fraction),
                    };
                    (place.distance(nearest.xz()) - feature.half_width(), nearest)
                }
            };
            Nearness { feature: index, kind: feature.kind(), gap, nearest }
        };
        let parts = self
            .parts
            .locate_in_envelope_intersecting(reach)
            .filter(move |part| is_wanted(&self.features[part.data.0]))
            .take(MAX_PARTS_NEAR);
        parts.map(measure).filter(move |near| near.gap <= margin)
    }

    pub fn walkways_near(&self, place: DVec2, margin: f64) -> impl Iterator<Item = Nearness> {
        self.near_where(place, margin, |feature| feature.kind().is_walkway())
    }

    /// Whether a place is within `margin` metres of water, or of any feature but a wood.
    pub fn is_taken(&self, place: DVec2, margin: f64) -> bool {
        let is_wet = self
            .terrain
            .as_ref()
            .and_then(|terrain| terrain.water)
            .is_some_and(|level| self.land_height(place) < level + MIN_SHORE_HEIGHT);
        is_wet
            || self
                .near_where(place, margin, |feature| {
                    feature.kind() != FeatureKind::Wood && !feature.is_forest_floor()
                })
                .next()
                .is_some()
    }

    /// The indices of the features that may reach into a box.
    pub fn in_box(&self, [min, max]: [DVec2; 2]) -> impl Iterator<Item = usize> {
        (0..self.bounds.len()).filter(move |index| {
            self.bounds[*index][0].cmple(max).all() && self.bounds[*index][1].cmpge(min).all()
        })
    }

    /// The numbers that decide what ground a feature covers and how high it is, for a digest.
    pub fn numbers(&self, index: usize) -> impl Iterator<Item = f64> {
        let raised = self.profiles[index]
            .iter()
            .filter(|point| point.rise > 0.0)
            .map(|point| point.position.y);
        self.features[index].numbers().chain(self.levels[index]).chain(raised)
    }

    pub fn has_walkways(&self) -> bool {
        self.features.iter().any(|feature| feature.kind().is_walkway())
    }

    /// A hedge, a fence or a pond that a sphere above the land is in, with the metres by which it would have to rise.
    pub fn barrier_entered(&self, centre: DVec3, radius: f64) -> Option<(usize, f64)> {
        let is_barrier = |feature: &Feature| {
            matches!(feature.kind(), FeatureKind::Hedge | FeatureKind::Fence | FeatureKind::Pond)
        };
        let entered = |near: Nearness| {
            let top = self.levels[near.feature]
                .unwrap_or(near.nearest.y + self.features[near.feature].options().height);
            let depth = top - (centre.y - (radius * radius - near.gap.max(0.0).powi(2)).sqrt());
            (depth > 0.0 && top > near.nearest.y && centre.y > near.nearest.y)
                .then_some((near.feature, depth))
        };
        self.near_where(centre.xz(), radius, is_barrier)
            .filter_map(entered)
            .max_by(|one, other| one.1.total_cmp(&other.1))
    }

    /// A walkway in whose headroom a sphere is, with the metres by which the sphere would have to rise.
    pub fn headroom_entered(&self, centre: DVec3, radius: f64) -> Option<(usize, f64)> {
        let entered = |near: Nearness| {
            let reach = (radius * radius - near.gap.max(0.0).powi(2)).sqrt();
            let depth = near.nearest.y + Self::HEADROOM - (centre.y - reach);
            (depth > 0.0 && centre.y + reach > near.nearest.y).then_some((near.feature, depth))
        };
        self.walkways_near(centre.xz(), radius)
            .filter_map(entered)
            .max_by(|one, other| one.1.total_cmp(&other.1))
    }

    /// For each feature, whether one can walk to it from the park's entrance or, without one, from the largest walkway.
    pub fn reached_from_entrance(&self, scenery: &[Prop]) -> Vec<bool> {
        let mut gates = scenery.iter().filter(|prop| prop.object == Self::GATE_OBJECT).peekable();
        let walkways =
            (0..self.features.len()).filter(|index| self.features[*index].kind().is_walkway());
        let first = match gates.peek() {
            Some(_) => gates
                .flat_map(|gate| self.walkways_near(gate.at.into(), MAX_GATE_DISTANCE))
                .min_by(|one, other| one.gap.total_cmp(&other.gap))
                .map(|near| near.feature),
            None => walkways.max_by(|one, other| {
                self.features[*one].area().total_cmp(&self.features[*other].area())
            }),
        };
        first.map_or_else(|| vec![false; self.features.len()], |first| self.reachable_from(first))
    }

    /// For each feature, whether one can walk to it from the walkway `start`.
    pub fn reachable_from(&self, start: usize) -> Vec<bool> {
        let mut neighbours = vec![Vec::new(); self.features.len()];
        for (index, feature) in
            self.features.iter().enumerate().filter(|(_, feature)| feature.kind().is_walkway())
        {
            for (step, place) in feature.line().into_iter().enumerate() {
                let height = self.profiles[index]
                    .get(step)
                    .map_or(self.land_height(place), |point| point.position.y);
                for near in self.walkways_near(place, feature.half_width()) {
                    if (near.nearest.y - height).abs() < MAX_JOINING_STEP
                        && !neighbours[index].contains(&near.feature)
                    {
                        neighbours[index].push(near.feature);
                        neighbours[near.feature].push(index);
                    }
                }
            }
        }
        let mut is_reached = vec![false; self.features.len()];
        let mut stack = vec![start];
        while let Some(feature) = stack.pop() {
            if !std::mem::replace(&mut is_reached[feature], true) {
                stack.extend(&neighbours[feature]);
            }
        }
        is_reached
    }
}
