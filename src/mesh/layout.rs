//! Where everything stands in one state of a park, whatever the theme and the camera.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, OnceLock};

use glam::{Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::cache::Memo;
use super::ground::TerrainPatch;
use super::grounds::is_slab_on_slope;
use super::occlusion::{OcclusionMap, Splat};
use super::scene::{Lamp, Scene};
use super::scenery::PlacedProps;
use super::station::station_lamp;
use super::supports::floodlight;
use crate::assets::Library;
use crate::park::{
    Feature, FeatureKind, Obstacles, Park, PartKind, Prop, Terrain, Underlay, Visibility,
};
use crate::structure::{
    Bore, ClearGround, Digest, Entrance, SectionFrame, Spans, StationProfile, StructureContext,
    SupportPlan, SupportRequest, TrackFootprint, Visitor, plan_crowd, planted_props,
    support_requests,
};
use crate::track::{Bounds, CentreLine};

/// In a park with no terrain, flat terrain is made this many metres round the track to hide a
/// buried tunnel.
const FLAT_TERRAIN_MARGIN: f64 = 100.0;
/// Footings would not show in an occlusion map whose texels are larger than this, in metres.
const MAX_TEXEL_FOR_FOOTINGS: f32 = 1.2;
/// With more spans than this, planning all their supports for the occlusion map and the floodlights
/// would take too long.
const MAX_SPANS_PLANNED: usize = 600;

const STATION_LAMP_SPACING: f64 = 7.0;

type Land = Option<Arc<Terrain>>;
type Props = Arc<Vec<Prop>>;
type Features = Arc<Vec<Feature>>;
type Scenery = (Arc<Obstacles>, Arc<PlacedProps>);

/// The parts of a layout that an edit to the track leaves unchanged.
#[derive(Default)]
pub(super) struct LayoutCache {
    scenery: Memo<(Props, Features, Land, Library), Scenery>,
    patches: Memo<Land, Arc<[TerrainPatch]>>,
}

pub(super) struct Layout {
    pub park: Arc<Park>,
    pub spans: Spans,
    pub obstacles: Arc<Obstacles>,
    pub props: Arc<PlacedProps>,
    /// The trees of the woods, and what stands along the paths.
    pub planted: PlacedProps,
    pub visitors: Arc<[Visitor]>,
    pub bores: Arc<[Bore]>,
    /// The indices of the props that `bores` cut through.
    pub cut_props: BTreeSet<usize>,
    /// The indices of the slabs of paving that follow the land.
    pub draped_slabs: BTreeSet<usize>,
    /// How many nodes beyond its grid the park's own terrain is level.
    pub apron_width: i32,
    pub land: Land,
    pub patches: Arc<[TerrainPatch]>,
    pub entrances: Vec<Entrance>,
    pub outline: Arc<[Vec3]>,
    /// The support request of each span.
    requests: Vec<SupportRequest>,
    /// The supports of each span, with a digest of their inputs. They are planned when first
    /// needed.
    plans: Vec<OnceLock<(Digest, Arc<SupportPlan>)>>,
    /// The support plans of the previous layout, by a digest of their inputs.
    old_plans: HashMap<Digest, Arc<SupportPlan>>,
    occlusion: OnceLock<Arc<OcclusionMap>>,
    lamps: OnceLock<Vec<Lamp>>,
}

/// Flat terrain for a park that has none, if a tunnel goes below the ground. The default level
/// ground is only a backdrop, which hides nothing and can have no hole.
fn terrain_for_buried_tunnels(paths: &[CentreLine], bores: &[Bore]) -> Land {
    let is_buried =
        |bore: &Bore| bore.frames.iter().any(|rails| rails.position.y + bore.profile.floor < 0.0);
    bores.iter().any(is_buried).then(|| {
        let bounds =
            Bounds::from_points(Scene::outline_of(paths).iter().map(|point| point.as_dvec3()));
        Arc::new(Terrain::new(
            bounds.min.midpoint(bounds.max).xz(),
            bounds.size().max_element() + 2.0 * FLAT_TERRAIN_MARGIN,
            |_| 0.0,
        ))
    })
}

/// The land, made wide enough for an underlay. The level ground round it is only a backdrop, which can have no picture.
fn land_under(underlay: &Underlay, land: Land) -> Arc<Terrain> {
    let bounds @ [min, max] = underlay.bounds();
    let land = land
        .unwrap_or_else(|| Terrain::new(underlay.at, (max - min).max_element(), |_| 0.0).into());
    land.widened_to(bounds).map_or(land, Arc::new)
}

fn plant_and_populate(
    context: StructureContext,
    entrances: &[Entrance],
) -> (PlacedProps, Arc<[Visitor]>) {
    let StructureContext { park, paths, obstacles, .. } = context;
    let track = &TrackFootprint::new(park, if park.grounds.is_empty() { &[] } else { paths });
    let ground = &ClearGround { park, obstacles, entrances, track };
    rayon::join(
        || PlacedProps::new(park, &planted_props(ground), &park.library),
        || plan_crowd(ground).into(),
    )
}

impl Layout {
    pub fn new(
        park: &Arc<Park>,
        paths: &[CentreLine],
        cache: &mut LayoutCache,
        old: Option<Self>,
    ) -> Self {
        let old = old
            .filter(|old| old.park.library == park.library)
            .into_iter()
            .flat_map(|layout| layout.plans);
        let old_plans = old.filter_map(OnceLock::into_inner).collect();
        let scenery = || {
            let place = |_| {
                rayon::join(
                    || Arc::new(Obstacles::new(park)),
                    || Arc::new(PlacedProps::new(park, &*park.scenery, &park.library)),
                )
            };
            cache
                .scenery
                .get_or_update(
                    (
                        park.scenery.clone(),
                        park.grounds.clone(),
                        park.terrain.clone(),
                        park.library.clone(),
                    ),
                    place,
                )
                .clone()
        };
        let ((obstacles, props), (spans, mut outline)) =
            rayon::join(scenery, || (Spans::new(park, paths), Scene::outline_of(paths)));
        let bores: Arc<[Bore]> = Bore::all(park, paths, &obstacles).into();
        let land = park.terrain.clone().or_else(|| terrain_for_buried_tunnels(paths, &bores));
        let land = match &park.underlay {
            Some(underlay) => Some(land_under(underlay, land)),
            None => land,
        };
        let patches = cache
            .patches
            .get_or_update(land.clone(), |_| {
                land.iter().flat_map(|terrain| TerrainPatch::all(terrain)).collect()
            })
            .clone();
        let context =
            StructureContext { park, paths, spans: &spans, obstacles: &obstacles, bores: &bores };
        let entrances = Entrance::plan_all(context);
        let requests = support_requests(context, |_| true);
        let (planted, visitors) = plant_and_populate(context, &entrances);
        outline.extend(props.outline().chain(planted.outline()));
        outline.extend(
            park.grounds
                .iter()
                .filter(|feature| feature.kind() != FeatureKind::Area)
                .flat_map(Feature::points)
                .map(|point| obstacles.grounds.on_land(*point).as_vec3()),
        );
        outline.extend(
            entrances
                .iter()
                .map(Entrance::bounds)
                .flat_map(|bounds| [bounds.min, bounds.max])
                .map(|corner| corner.as_vec3().with_y(0.0)),
        );
        Self {
            park: park.clone(),
            cut_props: bores.iter().flat_map(|bore| &bore.props).copied().collect(),
            draped_slabs: (0..park.scenery.len())
                .filter(|index| is_slab_on_slope(park, &park.scenery[*index]))
                .collect(),
            apron_width: park.terrain.as_ref().map_or(0, |terrain| terrain.apron_width()),
            plans: requests.iter().map(|_| OnceLock::new()).collect(),
            outline: outline.into(),
            occlusion: OnceLock::new(),
            lamps: OnceLock::new(),
            spans,
            obstacles,
            props,
            planted,
            visitors,
            bores,
            land,
            patches,
            entrances,
            requests,
            old_plans,
        }
    }

    /// The metres across the box round everything.
    pub fn diameter(&self) -> f32 {
        let [low, high] = Scene::extent_of(self.outline.iter().copied());
        low.distance(high)
    }

    pub fn structure_context<'a>(&'a self, paths: &'a [CentreLine]) -> StructureContext<'a> {
        StructureContext {
            park: &self.park,
            paths,
            spans: &self.spans,
            obstacles: &self.obstacles,
            bores: &self.bores,
        }
    }

    /// The supports of a span.
    pub fn support_plan(&self, paths: &[CentreLine], span: usize) -> &SupportPlan {
        let make = || {
            let context = self.structure_context(paths);
            let request = &self.requests[span];
            let span = &self.spans.all[span];
            let (digest, near) = request.dependencies(context, span);
            (
                digest,
                self.old_plans
                    .get(&digest)
                    .cloned()
                    .unwrap_or_else(|| Arc::new(request.plan(context, span, &near))),
            )
        };
        &self.plans[span].get_or_init(make).1
    }

    /// The support plans that are shown, or none if the park has over `MAX_SPANS_PLANNED`.
    fn plans_within_limit(
        &self,
        paths: &[CentreLine],
        visibility: &Visibility,
    ) -> Vec<&SupportPlan> {
        let is_wanted = |span: &usize| {
            self.plans.len() <= MAX_SPANS_PLANNED
                && visibility.shows_part(self.spans.all[*span].coaster, PartKind::Supports)
        };
        (0..self.plans.len())
            .into_par_iter()
            .filter(is_wanted)
            .map(|span| self.support_plan(paths, span))
            .collect()
    }

    fn shown_entrances<'a>(
        &'a self,
        visibility: &'a Visibility,
    ) -> impl Iterator<Item = &'a Entrance> {
        self.entrances
            .iter()
            .filter(|entrance| visibility.shows_part(entrance.coaster, PartKind::Track))
    }

    fn shown_props(&self, visibility: &Visibility) -> impl Iterator<Item = &PlacedProps> {
        visibility
            .shows_kind(PartKind::Scenery)
            .then_some([&*self.props, &self.planted])
            .into_iter()
            .flatten()
    }

    /// A ring about every `STATION_LAMP_SPACING` metres through each station, with the station's
    /// profile.
    fn station_rings<'a>(
        &'a self,
        paths: &'a [CentreLine],
        visibility: &'a Visibility,
    ) -> impl Iterator<Item = (SectionFrame, StationProfile)> + 'a {
        self.shown_entrances(visibility).flat_map(move |entrance| {
            let profile = StationProfile::new(&self.park.vehicle_to_draw(entrance.coaster));
            let length = entrance.stretch.end - entrance.stretch.start;
            let count = (length / STATION_LAMP_SPACING).ceil();
            (0..count as usize).map(move |index| {
                (
                    SectionFrame::from_frame(&paths[entrance.coaster].rail_frame(
                        entrance.stretch.start + length * (index as f64 + 0.5) / count,
                    )),
                    profile,
                )
            })
        })
    }

    /// Only the map of a whole park is kept.
    pub fn occlusion(&self, paths: &[CentreLine], visibility: &Visibility) -> Arc<OcclusionMap> {
        if let Some(cached) = self.occlusion.get().filter(|_| visibility.shows_all()) {
            return cached.clone();
        }
        let extent = Scene::extent_of(self.outline.iter().copied()).map(|corner| corner.xz());
        let plans = if OcclusionMap::texel_size_for(extent) < MAX_TEXEL_FOR_FOOTINGS {
            self.plans_within_limit(paths, visibility)
        } else {
            Vec::new()
        };
        let feet = plans
            .iter()
            .flat_map(|plan| &plan.supports)
            .flat_map(|support| &support.struts)
            .filter(|strut| strut.has_footing);
        let footings = feet.map(|strut| Splat::round(strut.to.xz().as_vec2(), 0.5, 1.2, 0.5));
        let stations = self.station_rings(paths, visibility).map(|(ring, profile)| Splat {
            centre: ring.origin.xz(),
            axis: ring.right.xz().normalize_or(glam::Vec2::X),
            half_size: glam::Vec2::new(profile.half_width, STATION_LAMP_SPACING as f32 / 3.0),
            blur: 3.0,
            strength: 0.5,
        });
        let map = OcclusionMap::new(
            extent,
            self.shown_props(visibility)
                .flat_map(PlacedProps::splats)
                .chain(footings)
                .chain(stations),
        );
        if visibility.shows_all() {
            self.occlusion.get_or_init(|| Arc::new(map)).clone()
        } else {
            Arc::new(map)
        }
    }

    /// Only the lamps of a whole park are kept.
    pub fn lamps(&self, paths: &[CentreLine], visibility: &Visibility) -> Vec<Lamp> {
        if let Some(cached) = self.lamps.get().filter(|_| visibility.shows_all()) {
            return cached.clone();
        }
        let floodlights =
            self.plans_within_limit(paths, visibility).into_iter().filter_map(floodlight);
        let stations = self
            .station_rings(paths, visibility)
            .map(|(ring, profile)| station_lamp(profile, ring));
        let paths = self.shown_entrances(visibility).flat_map(Entrance::lamps);
        let lamps = self
            .shown_props(visibility)
            .flat_map(PlacedProps::lamps)
            .chain(stations)
            .chain(paths)
            .chain(floodlights)
            .collect();
        if visibility.shows_all() { self.lamps.get_or_init(|| lamps).clone() } else { lamps }
    }
}
