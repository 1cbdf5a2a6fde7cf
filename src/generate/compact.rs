//! Rides for little ground. Growing a ride element by element needs room, so it is drafted on more ground than it may
//! have, and then fitted, which weaves it through itself.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::error::GenerateError;
use super::grammar::{Grammar, Layout};
use super::job::GeneratorJob;
use super::request::{REQUESTED_LENGTH_TOLERANCE, has_requested_figures};
use super::station_site::find_station_site;
use crate::closure::{CheckedCoaster, SearchContext};
use crate::fit::{FitRequest, fit};
use crate::numeric::Polygon;
use crate::park::{Coaster, Park, RideRequest, Site};

/// With fewer square metres than this for each metre of track, growing a ride hardly ever succeeds.
const LEAST_AREA_TO_GROW: f64 = 13.0;
/// With fewer square metres than this for each metre of track, no draft fits.
const LEAST_AREA_TO_FIT: f64 = 3.0;
/// With more square metres than this for each metre of track, a lack of room is not why growing has failed.
const AMPLE_AREA: f64 = 30.0;
/// The square metres that a draft has for each metre of its track, at least.
const DRAFT_AREA: f64 = 13.0;
/// Each further draft has this fraction more room, in case the first ones had too little to grow in.
const DRAFT_AREA_GROWTH: f64 = 0.08;
/// The square metres for each metre of track that a ride is planned for, if its length was not asked for.
const USUAL_AREA: f64 = 9.0;
/// A ride is at most this fraction as high as its ground is wide. A higher one is too fast to turn there.
const HEIGHT_PER_WIDTH: f64 = 0.7;
/// The metres that the riders reach above the centre line, which a site's height limit applies to as well.
const HEADROOM: f64 = 3.0;
/// A footprint is that of the centre line, so the plot that stands for it is this many metres larger each way.
const PLOT_MARGIN: f64 = 1.5;
/// A requested height is that of the centre line, so the limit that stands for it is this many metres higher.
const REQUESTED_HEADROOM: f64 = 1.5;
/// Where the middle of a footprint lies from the place for a new station, in halves of its size. That keeps it off the
/// rides which the station was put beside.
const CENTRE_FROM_STATION: DVec2 = DVec2::new(0.3, 0.8);
/// A grammar's range that is cut off at its top starts at most at this fraction of that.
const RANGE_FRACTION: f64 = 0.85;
/// A draft's number goes this many bits up its seed, where it meets no seed that a user would choose.
const DRAFT_SEED_SHIFT: u32 = 48;
/// How many drafts are made, at most.
pub(super) const MAX_DRAFTS: u64 = 12;
/// How many layouts are tried for each draft. A draft that needs more is better dropped for another.
const TRIES_PER_DRAFT: usize = 64;

/// The ground that a whole ride has to fit, and what to draft for it.
pub(super) struct CompactJob<'a> {
    /// The park, with a station at `index`.
    park: Park,
    pub index: usize,
    request: &'a RideRequest,
    /// The park's site, within the requested footprint and height.
    site: Site,
    /// The metres along x and z of the plot's bounding box.
    size: DVec2,
    area: f64,
    length: f64,
}

impl<'a> CompactJob<'a> {
    /// `None` unless `job` is a whole ride on limited ground.
    pub fn new(
        park: &Park,
        job: &GeneratorJob,
        request: &'a RideRequest,
        grammar: &Grammar,
    ) -> Result<Option<Self>, GenerateError> {
        let (index, mut station) = match job {
            _ if request.footprint.is_none() && park.site.plot.is_none() => return Ok(None),
            GeneratorJob::New => (park.coasters.len(), Coaster::starter()),
            GeneratorJob::Replace(index) => (*index, park.coasters[*index].clone()),
            GeneratorJob::Finish(_) | GeneratorJob::Redo(..) => return Ok(None),
        };
        if *job == GeneratorJob::New {
            station.settings.start.position += find_station_site(park, false)?;
        }
        let start = station.settings.start.position.xz();
        let mut site = park.site.clone();
        if let Some(footprint) = request.footprint {
            let half = DVec2::from(footprint) / 2.0 + PLOT_MARGIN;
            let beside_station = start + half * CENTRE_FROM_STATION;
            let centre = site
                .plot
                .as_ref()
                .map(Polygon::bounds)
                .map_or(beside_station, |[min, max]| min.midpoint(max));
            let rectangle = Polygon::rectangle(centre - half, centre + half).ok();
            site.plot =
                site.plot.into_iter().chain(rectangle).min_by(|a, b| a.area().total_cmp(&b.area()));
        }
        let requested_limit = request.height.map(|height| height + REQUESTED_HEADROOM);
        site.height_limit = site.height_limit.into_iter().chain(requested_limit).reduce(f64::min);
        let Some(plot) = &site.plot else { return Ok(None) };
        let [min, max] = plot.bounds();
        let area = plot.area();
        let usual_length = grammar.length.0.midpoint(grammar.length.1);
        let length = request.length.unwrap_or(usual_length.min(area / USUAL_AREA));
        Ok(Some(Self {
            park: park.with_coaster(index, station),
            index,
            request,
            size: max - min,
            area,
            length,
            site,
        }))
    }

    /// Whether growing the ride in place is worth trying first.
    pub fn has_room_to_grow(&self) -> bool {
        self.area / self.length >= LEAST_AREA_TO_GROW
    }

    /// Whether fitting drafts could succeed where growing has failed.
    pub fn is_worth_drafting(&self) -> bool {
        let area_per_metre = self.area / self.length;
        area_per_metre >= LEAST_AREA_TO_FIT
            && (area_per_metre < AMPLE_AREA || !self.park.site.is_unlimited())
    }

    /// The park, the request and the grammar for the draft with this `number`.
    pub fn draft_job(&self, number: u64, grammar: &Grammar) -> (Park, RideRequest, Grammar) {
        let mut park = self.park.with_only(self.park.coasters[self.index].clone());
        park.site = Site::default();
        let enlargement = (DRAFT_AREA * (1.0 + DRAFT_AREA_GROWTH * number as f64) * self.length
            / self.size.element_product())
        .sqrt()
        .max(1.0);
        let footprint =
            (self.size * enlargement).to_array().map(|side| RideRequest::FOOTPRINT.clamp(side));
        let request = RideRequest {
            seed: self.request.seed ^ number << DRAFT_SEED_SHIFT,
            footprint: Some(footprint),
            ..self.request.clone()
        };
        let mut grammar = grammar.clone();
        let highest = (HEIGHT_PER_WIDTH * self.size.min_element())
            .min(self.site.height_limit.unwrap_or(f64::MAX) - HEADROOM)
            .max(RideRequest::HEIGHT.min);
        grammar.height =
            (grammar.height.0.min(RANGE_FRACTION * highest), grammar.height.1.min(highest));
        let longest = (self.area / USUAL_AREA).max(RideRequest::LENGTH.min);
        grammar.length =
            (grammar.length.0.min(RANGE_FRACTION * longest), grammar.length.1.min(longest));
        grammar.layouts.iter_mut().for_each(|layout| *layout = Layout::Twister);
        (park, request, grammar)
    }

    /// Fits a `draft` to the ground. Returns the park with the ride in it, if that still meets the request.
    pub fn fit(&self, draft: &CheckedCoaster) -> Option<(Park, CheckedCoaster)> {
        let request = self.request;
        let context = &SearchContext::new(&self.park, self.index, draft.coaster.clone()).ok()?;
        let inversions = draft.statistics?.inversions;
        let accepts = |checked: &CheckedCoaster| {
            let Some((ride, path)) = checked.statistics.zip(checked.coaster.path().ok()) else {
                return false;
            };
            let bounds = path.bounds();
            let ground = self.park.ground_height(path.start().position);
            let size: DVec3 = bounds.size();
            request.footprint.is_none_or(|footprint| size.xz().cmple(footprint.into()).all())
                && request.height.is_none_or(|height| bounds.max.y <= ground + height)
                && request.length.is_none_or(|length| (ride.length / length - 1.0).abs() <= REQUESTED_LENGTH_TOLERANCE)
                && ride.inversions == inversions
                && has_requested_figures(request, context, checked)
                // The plot of a footprint has stood in for the park's own.
                && (self.site.plot == self.park.site.plot || self.park.site.plot.is_none()
                    || context.clone().swap_and_check(checked.coaster.clone()).is_ok_and(|own| own.findings.is_empty()))
        };
        let on_site = Park { site: self.site.clone(), ..context.park.clone() };
        let fit_request = FitRequest {
            length: request.length,
            tries: TRIES_PER_DRAFT,
            refining_tries: 0,
            accepts: &accepts,
            ..FitRequest::default()
        };
        let checked = fit(&on_site, self.index, fit_request).ok()?.checked;
        Some((self.park.with_coaster(self.index, checked.coaster.clone()), checked))
    }
}
