//! A park while it is being dressed, and where it still has room.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::shapes::{Pose, tidy};
use super::themes::{fresh_name, pick, theme_of};
use crate::assets::{Appearance, BuildingStyle};
use crate::numeric::Polygon;
use crate::park::{
    BRIDGE_CLEARANCE, Feature, FeatureKind, FeatureOptions, GroundsPlan, Obstacles, Park, Prop,
    SiteRule,
};
use crate::ride::Extremes;
use crate::structure::{ClearGround, Entrance, TrackFootprint};
use crate::track::CentreLine;

/// The metres that a building keeps from track in plan, where its supports come down.
const BUILDING_CLEARANCE: f64 = 3.5;
/// The metres that a building keeps from anything else.
const BUILDING_GAP: f64 = 0.6;
/// The most metres by which the land under a building may vary.
const MAX_UNEVENNESS: f64 = 1.2;
/// The metres above a path that are kept clear of track, on top of its headroom.
const HEADROOM_MARGIN: f64 = 0.8;

#[derive(Clone, Copy, Debug, Default)]
pub struct DressRequest {
    pub seed: u64,
    /// The style of the whole park. Without one, each ride's surroundings have their own.
    pub style: Option<BuildingStyle>,
}

/// The first station of a coaster that has room for stairs.
#[derive(Clone)]
pub(super) struct Station {
    /// Its entrance on each side that has one. They have no path.
    pub entrances: Vec<Entrance>,
    /// The queue that led to it already, as an index into the grounds.
    pub queue: Option<usize>,
    pub has_new_forecourt: bool,
    pub style: BuildingStyle,
    /// Where its sign goes, and round which its shops stand.
    pub forecourt: DVec2,
}

pub(super) struct Dresser {
    pub park: Park,
    pub rng: Pcg64,
    pub request: DressRequest,
    pub track: TrackFootprint,
    /// Points along all the track, in plan.
    pub track_points: Vec<DVec2>,
    pub stations: Vec<Station>,
    pub grounds: GroundsPlan,
    /// The names of the objects for which there was no room.
    pub left_out: Vec<&'static str>,
    /// The park's entrance, facing out.
    pub gate: Option<Pose>,
    /// The objects that the park had.
    obstacles: Obstacles,
    /// The ground that every station takes, with or without stairs.
    station_areas: Vec<Entrance>,
    /// The ground of each object that was added, with a box round it.
    plots: Vec<(Polygon, [DVec2; 2])>,
}

/// The style that a coaster's station was given, or else the requested one, or else the next in turn.
fn style_for(park: &Park, coaster: usize, request: DressRequest, first: usize) -> BuildingStyle {
    let in_turn = BuildingStyle::NAMED[(first + coaster) % BuildingStyle::NAMED.len()].1;
    Some(park.coasters[coaster].settings.station_style)
        .filter(|own| *own != BuildingStyle::default())
        .or(request.style)
        .unwrap_or(in_turn)
}

impl Dresser {
    pub fn new(park: &Park, paths: &[CentreLine], request: DressRequest) -> Self {
        // Other rides get another park from the same seed.
        let metres = paths.iter().map(CentreLine::length).sum::<f64>().round() as u64;
        let mut rng = Pcg64::seed_from_u64(request.seed ^ metres << 32);
        let first_style = rng.random_range(0..BuildingStyle::NAMED.len());
        let mut stations: Vec<Station> = Vec::new();
        let mut station_areas = Vec::new();
        ClearGround::of(park, paths, |ground, context| {
            for planned in ground.entrances {
                let coaster = planned.coaster;
                let mut entrances =
                    Vec::from(Entrance::on_each_side(context, coaster, planned.stretch.clone()));
                entrances.iter_mut().for_each(|entrance| entrance.path.clear());
                station_areas.extend_from_slice(&entrances);
                entrances.retain(|entrance| entrance.steps[0].is_some());
                if !entrances.is_empty()
                    && stations.iter().all(|station| station.entrances[0].coaster != coaster)
                {
                    let queue = planned
                        .walkway
                        .filter(|walkway| park.grounds[*walkway].kind() == FeatureKind::Queue);
                    let style = if queue.is_some() {
                        park.coasters[coaster].settings.station_style
                    } else {
                        style_for(park, coaster, request, first_style)
                    };
                    let forecourt = planned.gate()[1].xz().as_dvec2();
                    stations.push(Station {
                        entrances,
                        queue,
                        has_new_forecourt: false,
                        style,
                        forecourt,
                    });
                }
            }
        });
        let outline = |path: &CentreLine| {
            Vec::from_iter(
                path.outline(0..path.arcs().len(), 1.0).into_iter().map(|point| point.xz()),
            )
        };
        Self {
            park: park.clone(),
            rng,
            request,
            track: TrackFootprint::new(park, paths),
            track_points: paths.iter().flat_map(outline).collect(),
            stations,
            grounds: GroundsPlan::new(&park.grounds, &park.terrain),
            obstacles: Obstacles::new(park),
            station_areas,
            plots: Vec::new(),
            gate: None,
            left_out: Vec::new(),
        }
    }

    /// The middle of the stations or, without any, of the track.
    pub fn centre(&self) -> DVec2 {
        let forecourts = Vec::from_iter(self.stations.iter().map(|station| station.forecourt));
        let points = if forecourts.is_empty() { &self.track_points } else { &forecourts };
        points.iter().sum::<DVec2>() / points.len() as f64
    }

    /// The style of the nearest station.
    pub fn style_at(&self, place: DVec2) -> BuildingStyle {
        let nearest = self.stations.iter().min_by(|one, other| {
            one.forecourt.distance(place).total_cmp(&other.forecourt.distance(place))
        });
        self.request.style.or(nearest.map(|station| station.style)).unwrap_or_default()
    }

    /// Whether a place is on the way to the park's entrance, outside it.
    pub fn is_outside(&self, place: DVec2) -> bool {
        const HALF_WIDTH: f64 = 40.0;
        self.gate.is_some_and(|gate| {
            (place - gate.place).dot(gate.front) > 0.0
                && (place - gate.place).perp_dot(gate.front).abs() < HALF_WIDTH
        })
    }

    /// The metres from `centre` beyond which nothing belongs to the park.
    pub fn reach(&self) -> f64 {
        const MARGIN: f64 = 250.0;
        let centre = self.centre();
        self.track_points.iter().map(|point| point.distance(centre)).fold(0.0, f64::max) + MARGIN
    }

    pub fn has_object(&self, name: &str) -> bool {
        self.park.scenery.iter().any(|prop| prop.object == name)
    }

    pub fn has_feature(&self, kind: FeatureKind) -> bool {
        self.park.grounds.iter().any(|feature| feature.kind() == kind)
    }

    pub fn has_text(&self, text: &str) -> bool {
        self.park.scenery.iter().any(|prop| prop.appearance.text.as_deref() == Some(text))
    }

    /// Whether a place is `margin` metres from every station, object and keep-out.
    pub fn is_unbuilt(&self, place: DVec2, margin: f64) -> bool {
        let is_on_plot = |(outline, [min, max]): &(Polygon, [DVec2; 2])| {
            place.clamp(*min, *max).distance(place) <= margin
                && outline.signed_distance(place).0 <= margin
        };
        let is_kept_out = self
            .park
            .site
            .intrusions_on_land(place)
            .any(|found| matches!(found.rule, SiteRule::KeepOut(_)) && found.depth > -margin);
        !is_kept_out
            && !self.plots.iter().any(is_on_plot)
            && !self.station_areas.iter().any(|station| station.covers(place, margin))
            && self
                .obstacles
                .touched_by(self.grounds.on_land(place) + DVec3::Y, margin.max(1.0))
                .next()
                .is_none()
    }

    /// Whether a place is also that far from water, and from every feature but a wood.
    pub fn is_free(&self, place: DVec2, margin: f64) -> bool {
        !self.grounds.is_taken(place, margin) && self.is_unbuilt(place, margin)
    }

    /// Whether no track is over a place, or within `margin` metres of it.
    pub fn is_under_open_sky(&self, place: DVec2, margin: f64) -> bool {
        self.track.lowest_near(place, margin).is_infinite()
    }

    /// Whether any track within `margin` metres of a place is high enough to walk under.
    pub fn has_headroom(&self, place: DVec2, margin: f64) -> bool {
        let floor = self
            .grounds
            .water_level(place)
            .map_or(self.grounds.land_height(place), |level| level + BRIDGE_CLEARANCE);
        self.track.lowest_near(place, margin) > floor + GroundsPlan::HEADROOM + HEADROOM_MARGIN
    }

    pub fn unevenness(&self, places: impl Iterator<Item = DVec2>) -> f64 {
        let heights = Extremes::from_values(places.map(|place| self.grounds.land_height(place)));
        heights.max - heights.min
    }

    /// Whether a building of this `size` can stand at a pose.
    pub fn can_build(&self, pose: Pose, size: DVec2) -> bool {
        let has_room = |place: DVec2| {
            self.is_under_open_sky(place, BUILDING_CLEARANCE) && self.is_free(place, BUILDING_GAP)
        };
        // Most sites fail at a corner or on a coarse grid. The fine one finds thin things, such as a sign.
        pose.rectangle(size)
            .into_iter()
            .chain(pose.samples(size))
            .chain(pose.samples_every(size, 2.0 * BUILDING_GAP))
            .all(has_room)
            && self.unevenness(pose.samples(size)) < MAX_UNEVENNESS
    }

    /// A feature of the default options, after `adjust` has changed them. It is `None` if the points give no shape.
    pub fn feature(
        kind: FeatureKind,
        points: &[DVec2],
        adjust: impl FnOnce(&mut FeatureOptions),
    ) -> Option<Feature> {
        let mut options = kind.defaults();
        adjust(&mut options);
        Feature::new(kind, points.iter().copied().map(tidy).collect(), options).ok()
    }

    pub fn add_feature(&mut self, feature: Feature) {
        self.set_grounds(Arc::new([&self.park.grounds[..], &[feature]].concat()));
    }

    pub fn set_grounds(&mut self, grounds: Arc<Vec<Feature>>) {
        self.park.grounds = grounds;
        self.grounds = GroundsPlan::new(&self.park.grounds, &self.park.terrain);
    }

    /// Adds a feature, and returns its index in the grounds, unless the points give no shape.
    pub fn lay(
        &mut self,
        kind: FeatureKind,
        points: &[DVec2],
        adjust: impl FnOnce(&mut FeatureOptions),
    ) -> Option<usize> {
        self.add_feature(Self::feature(kind, points, adjust)?);
        Some(self.park.grounds.len() - 1)
    }

    /// The metres of path that things are put along. Of a very long network, only so much for each ride counts.
    pub fn path_length(&self) -> f64 {
        const MAX_PER_RIDE: f64 = 600.0;
        let paths = self.park.grounds.iter().filter(|feature| feature.kind() == FeatureKind::Path);
        paths.map(Feature::length).sum::<f64>().min(MAX_PER_RIDE * self.park.coasters.len() as f64)
    }

    /// Keeps whatever is added later off an area.
    pub fn claim(&mut self, corners: Vec<DVec2>) {
        self.plots
            .extend(Polygon::new(corners).ok().map(|outline| (outline.clone(), outline.bounds())));
    }

    /// Adds an object that takes a rectangle of this `size`.
    pub fn put(&mut self, object: &str, pose: Pose, size: DVec2, appearance: Appearance) {
        Arc::make_mut(&mut self.park.scenery).push(Prop { appearance, ..pose.prop(object) });
        self.claim(pose.rectangle(size));
    }

    /// The looks of a building in this `style`, with one of `names` that no other has, if possible.
    pub fn building_looks(&mut self, style: BuildingStyle, names: &[&'static str]) -> Appearance {
        let taken = Vec::from_iter(names.iter().copied().filter(|name| self.has_text(name)));
        let name = fresh_name(&mut self.rng, names, |name| taken.contains(&name))
            .unwrap_or_else(|| pick(&mut self.rng, names));
        Appearance {
            style: Some(style),
            text: Some(name.to_owned()),
            colours: theme_of(style).colours(&mut self.rng),
            ..Appearance::default()
        }
    }

    /// Poses on the edges of the paths and plazas that face onto them, within `reach` of `wanted` and the nearest first.
    pub fn frontages(&self, wanted: DVec2, reach: f64) -> Vec<Pose> {
        /// The steps of a walkway's line from one pose to the next.
        const STRIDE: usize = 3;
        let mut poses = Vec::new();
        let is_near = |[min, max]: [DVec2; 2]| wanted.clamp(min, max).distance(wanted) < reach;
        let is_wanted = |feature: &Feature| {
            matches!(feature.kind(), FeatureKind::Path | FeatureKind::Plaza)
                && is_near(feature.bounds())
        };
        for (walkway, profile) in self
            .park
            .grounds
            .iter()
            .zip(&self.grounds.profiles)
            .filter(|(feature, _)| is_wanted(feature))
        {
            for (step, [from, to]) in walkway.line().array_windows().enumerate().step_by(STRIDE) {
                let is_on_ground = profile.get(step).is_none_or(|point| point.rise <= 0.0);
                let sides = [1.0, -1.0].map(|side| (*to - *from).normalize().perp() * side);
                poses.extend(
                    sides
                        .into_iter()
                        .filter(|_| is_on_ground)
                        .map(|front| Pose { place: *from - front * walkway.half_width(), front }),
                );
            }
        }
        poses.retain(|edge| edge.place.distance(wanted) < reach && !self.is_outside(edge.place));
        poses.sort_by(|one, other| {
            one.place.distance_squared(wanted).total_cmp(&other.place.distance_squared(wanted))
        });
        poses
    }

    /// The middle of the nearest site of this `size` that lies `setback` metres off a walkway, within `reach` of `wanted`.
    pub fn find_site(&self, wanted: DVec2, reach: f64, size: DVec2, setback: f64) -> Option<Pose> {
        // The walkway must be open there, and not be the back of another building's paving.
        let has_way_in = |edge: &Pose| {
            self.is_free(edge.at(0.0, -setback / 2.0), 0.0)
                && self.is_unbuilt(edge.at(0.0, 1.5), 0.5)
        };
        self.frontages(wanted, reach)
            .into_iter()
            .filter(has_way_in)
            .map(|edge| edge.moved(0.0, -setback - size.y / 2.0))
            .find(|site| self.can_build(*site, size))
    }
}
