//! The analysis on display. It may be of an earlier state of the park, with fewer coasters or
//! segments, so it is never indexed directly: a lookup by coaster or row may return `None`.

use std::ops::Range;
use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::assets::Theme;
use crate::chart::{ChartData, Quantity};
use crate::check::{Analysis, Finding, Place, Ratings};
use crate::elements::Blueprint;
use crate::elements::shipped::rate_curve::RateCurve;
use crate::mesh::HeatMap;
use crate::parameters::ParameterSet;
use crate::park::{Element, HeatQuantity, Park, RowId, Train};
use crate::photo::SceneContent;
use crate::ride::{Run, Sample, Seat, SimulationError, Statistics, Traffic, rails_behind};
use crate::track::{Bounds, CentreLine, Frame, Segment};

#[derive(Clone)]
pub(crate) struct LatestAnalysis(Arc<Analysis>);

/// One coaster's part of a `LatestAnalysis`.
#[derive(Clone, Copy)]
pub(crate) struct RideAnalysis<'a> {
    path: &'a CentreLine,
    pub run: &'a Result<Run, SimulationError>,
    pub statistics: Option<Statistics>,
    pub ratings: Option<&'a Ratings>,
    traffic: Option<&'a Traffic>,
    pub lap_time: f64,
}

impl LatestAnalysis {
    pub fn new(analysis: Arc<Analysis>) -> Self {
        Self(analysis)
    }

    /// The underlying analysis, if it was made from this same `Arc`, and so is safe to index.
    pub fn if_current(&self, park: &Arc<Park>) -> Option<&Arc<Analysis>> {
        Arc::ptr_eq(&self.0.park, park).then_some(&self.0)
    }

    /// Analyses `park` without looking for findings, and reuses the runs of unchanged coasters.
    pub fn preview(&self, park: Park) -> Option<Self> {
        Some(Self(Arc::new(Analysis::unchecked_reusing(Arc::new(park), &[&self.0]).ok()?)))
    }

    /// Whether `park` has an unchanged coaster, whose results a new analysis could reuse.
    pub fn shares_coaster_with(&self, park: &Park) -> bool {
        park.coasters.iter().enumerate().any(|(index, coaster)| self.0.can_reuse(index, coaster))
    }

    pub fn matches_park(&self, park: &Park) -> bool {
        *self.0.park == *park
    }

    /// The distances along the track, in metres, covered by those of `segments` that exist.
    pub fn stretch(&self, coaster: usize, segments: Range<usize>) -> Option<Range<f64>> {
        let path = self.0.paths.get(coaster)?;
        Some(path.stretch(clamp_segments(path, segments)?))
    }

    pub fn ride(&self, coaster: usize) -> Option<RideAnalysis<'_>> {
        let Analysis { paths, runs, statistics, .. } = &*self.0;
        Some(RideAnalysis {
            path: paths.get(coaster)?,
            run: &runs[coaster],
            statistics: statistics[coaster],
            ratings: self.0.ratings(coaster),
            traffic: self.0.traffic(coaster),
            lap_time: self.0.lap_time(coaster),
        })
    }

    /// Each coaster's title and analysis.
    pub fn rides(&self) -> impl Iterator<Item = (String, RideAnalysis<'_>)> {
        (0..self.0.paths.len())
            .filter_map(|index| Some((self.0.park.coaster_title(index), self.ride(index)?)))
    }

    pub fn findings(&self) -> &[Finding] {
        &self.0.findings
    }

    pub fn describe(&self, finding: &Finding) -> String {
        finding.describe(&self.0.park)
    }

    /// The title of a finding's coaster, if the park has more than one coaster.
    pub fn coaster_title(&self, finding: &Finding) -> Option<String> {
        let coaster = finding.place.coaster;
        let count = self.0.paths.len();
        (count > 1 && coaster < count).then(|| self.0.park.coaster_title(coaster))
    }

    /// The data for a coaster's graphs. Returns the cached data if it is still current.
    pub fn chart_data(
        &self,
        coaster: usize,
        cached: Option<Arc<ChartData>>,
        recording: Option<&crate::ride::Recording>,
    ) -> Arc<ChartData> {
        cached
            .filter(|cached| cached.is_for(&self.0, coaster))
            .unwrap_or_else(|| Arc::new(ChartData::new(&self.0, coaster).with_recording(recording)))
    }

    /// The data for the graphs of one element's curves. Returns the cached data if still current.
    pub fn keyframe_chart_data(
        &self,
        coaster: usize,
        row: RowId,
        cached: Option<Arc<ChartData>>,
    ) -> Option<Arc<ChartData>> {
        cached.filter(|cached| cached.is_for(&self.0, coaster)).or_else(|| {
            let (row, segments) = self.0.park.coasters.get(coaster)?.find_row(row)?;
            let (blueprint, values) = Blueprint::for_element(row.element()?);
            let curves: Vec<_> =
                values.channels().map(|(curve, _)| values.curve(&curve).clone()).collect();
            let curves = curves.try_into().ok()?;
            Some(Arc::new(match blueprint.force_curves(&values) {
                Some(forces) => {
                    ChartData::for_force_curve(&self.0, coaster, segments, curves, forces.seat)
                }
                None => {
                    let axes = RateCurve::from_values(&values).axes;
                    ChartData::for_rate_curve(&self.0, coaster, segments, curves, |arc| {
                        axes.rates(arc)
                    })
                }
            }))
        })
    }

    /// A segment, and the frame that it starts from.
    pub fn segment(&self, coaster: usize, index: usize) -> Option<(Segment, Frame)> {
        let segment = self.0.park.coasters.get(coaster)?.segments().nth(index)?;
        Some((*segment, self.0.paths[coaster].joint(index)))
    }

    /// The element that begins at `segments.start`, and the frame that it starts from.
    pub fn element(&self, coaster: usize, segments: &Range<usize>) -> Option<(&Element, Frame)> {
        let (element, span) = self.0.park.coasters.get(coaster)?.element_at(segments.start)?;
        (span.start == segments.start).then(|| (element, self.0.paths[coaster].joint(span.start)))
    }

    /// The point on the terrain at an x and z, under any water.
    pub fn point_on_terrain(&self, place: DVec2) -> DVec3 {
        DVec3::new(place.x, self.0.park.land_height(place), place.y)
    }

    pub fn heat_map(&self, heat: HeatQuantity) -> HeatMap<'_> {
        HeatMap::new(heat, &self.0.paths, &self.0.runs)
    }

    pub fn scene_content(&self, theme: Arc<Theme>) -> SceneContent {
        SceneContent::new(self.0.clone(), theme)
    }
}

/// Whether a finding's place is on any of these segments of a coaster.
pub(crate) fn overlaps(place: &Place, coaster: usize, segments: &Range<usize>) -> bool {
    place.coaster == coaster
        && place.segments.start < segments.end
        && segments.start < place.segments.end
}

/// `segments` cut down to those that `path` has, or `None` if it has none of them.
fn clamp_segments(path: &CentreLine, segments: Range<usize>) -> Option<Range<usize>> {
    Some(segments.start..segments.end.min(path.arcs().len())).filter(|clamped| !clamped.is_empty())
}

impl RideAnalysis<'_> {
    pub fn graph_quantities(&self) -> Vec<Quantity> {
        Quantity::for_ride(self.run.as_ref().ok(), self.traffic.is_some())
    }

    /// The first train's state at `time` seconds, allowing for any wait behind the train ahead.
    pub fn sample_at_time(&self, time: f64) -> Option<Sample> {
        let run = self.run.as_ref().ok()?;
        let Some(position) = self.traffic.map(|traffic| traffic.position(0, time)) else {
            return Some(run.sample_at_time(time));
        };
        let mut sample =
            *run.sample_at(Seat::Front, position.distance).unwrap_or(run.last_sample());
        sample.time = time;
        sample.speed = position.speed;
        Some(sample)
    }

    pub fn stretch(&self, segments: Range<usize>) -> Option<Range<f64>> {
        Some(self.path.stretch(clamp_segments(self.path, segments)?))
    }

    pub fn outline(&self, segments: Range<usize>, sag: f64) -> Option<Vec<DVec3>> {
        Some(self.path.outline(clamp_segments(self.path, segments)?, sag))
    }

    /// The height of the centre line under a `seat` of a `train` whose leading car is at `front`.
    pub fn height_under(&self, train: &Train, seat: Seat, front: f64) -> f64 {
        rails_behind(self.path, train, front, seat.offset(train)).above(self.path.heartline()).y
    }

    pub fn segment_at(&self, distance: f64) -> usize {
        self.path.segment_at(distance)
    }

    pub fn length(&self) -> f64 {
        self.path.length()
    }

    pub fn bounds(&self) -> Bounds {
        self.path.bounds()
    }

    pub fn is_closed(&self) -> bool {
        self.path.is_closed()
    }
}

/// Analyses `park` in full, reusing what it can from an `old` analysis and from a `preview`.
pub(crate) fn analyse(
    park: Arc<Park>,
    old: Option<LatestAnalysis>,
    preview: Option<LatestAnalysis>,
) -> Analysis {
    let analysis = Analysis::unchecked_reusing(
        park,
        &Vec::from_iter(preview.iter().chain(&old).map(|latest| &*latest.0)),
    );
    analysis
        .expect("only valid coasters get into a document or a proposal")
        .with_findings(old.map(|latest| latest.0))
}
