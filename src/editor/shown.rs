//! The analysis that is on show. It may be of an earlier state of the park, with fewer coasters or
//! segments, so nothing here can be indexed: whatever takes a coaster or a row may give `None`.

use std::ops::Range;
use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::check::{Analysis, Finding};
use crate::mesh::HeatMap;
use crate::park::Heat;
use crate::park::Park;
use crate::ride::{CannotRun, Run, Statistics};
use crate::studio::{Content, Plots};
use crate::theme::Theme;
use crate::track::{CentreLine, Frame, Segment};

#[derive(Clone)]
pub(crate) struct Shown(Arc<Analysis>);

/// One coaster of it.
#[derive(Clone, Copy)]
pub(crate) struct ShownRide<'a> {
    path: &'a CentreLine,
    pub run: &'a Result<Run, CannotRun>,
    pub statistics: Option<Statistics>,
}

impl Shown {
    pub fn new(analysis: Arc<Analysis>) -> Self {
        Self(analysis)
    }

    /// The whole analysis, for one who can show the very park that it is of.
    pub fn of(&self, park: &Arc<Park>) -> Option<&Arc<Analysis>> {
        Arc::ptr_eq(&self.0.park, park).then_some(&self.0)
    }

    pub fn ride(&self, coaster: usize) -> Option<ShownRide<'_>> {
        let Analysis { paths, runs, statistics, .. } = &*self.0;
        Some(ShownRide {
            path: paths.get(coaster)?,
            run: &runs[coaster],
            statistics: statistics[coaster],
        })
    }

    /// Each with its title.
    pub fn rides(&self) -> impl Iterator<Item = (String, ShownRide<'_>)> {
        (0..self.0.paths.len())
            .filter_map(|index| Some((self.0.park.title(index), self.ride(index)?)))
    }

    pub fn findings(&self) -> &[Finding] {
        &self.0.findings
    }

    pub fn describe(&self, finding: &Finding) -> String {
        finding.describe(&self.0.park)
    }

    /// The coaster of a finding, where there are several to tell apart.
    pub fn owner(&self, finding: &Finding) -> Option<String> {
        let (coaster, count) = (finding.place.coaster, self.0.paths.len());
        (count > 1 && coaster < count).then(|| self.0.park.title(coaster))
    }

    /// `old` is given back if it is of the same ride.
    pub fn plots(&self, coaster: usize, old: Option<Arc<Plots>>) -> Arc<Plots> {
        old.filter(|old| old.is_of(&self.0, coaster))
            .unwrap_or_else(|| Arc::new(Plots::of(&self.0, coaster)))
    }

    /// A segment, and the frame that it starts from.
    pub fn segment(&self, coaster: usize, index: usize) -> Option<(Segment, Frame)> {
        let segment = self.0.park.coasters.get(coaster)?.segments().nth(index)?;
        Some((*segment, self.0.paths[coaster].joint(index)))
    }

    pub fn land(&self, place: DVec2) -> f64 {
        self.0.park.land(place)
    }

    pub fn heat_map(&self, heat: Heat) -> HeatMap<'_> {
        HeatMap::new(heat, &self.0.paths, &self.0.runs)
    }

    pub fn content(&self, theme: Arc<Theme>) -> Content {
        Content::plain(self.0.clone(), theme)
    }
}

impl ShownRide<'_> {
    /// As many of these segments as it has.
    fn clipped(&self, segments: Range<usize>) -> Option<Range<usize>> {
        Some(segments.start..segments.end.min(self.path.arcs().len()))
            .filter(|left| !left.is_empty())
    }

    pub fn stretch(&self, segments: Range<usize>) -> Option<Range<f64>> {
        Some(self.path.stretch(self.clipped(segments)?))
    }

    pub fn outline(&self, segments: Range<usize>, sag: f64) -> Option<Vec<DVec3>> {
        Some(self.path.outline(self.clipped(segments)?, sag))
    }

    pub fn frame(&self, distance: f64) -> Frame {
        self.path.frame(distance)
    }

    pub fn segment_at(&self, distance: f64) -> usize {
        self.path.segment_at(distance)
    }

    pub fn length(&self) -> f64 {
        self.path.length()
    }

    pub fn is_closed(&self) -> bool {
        self.path.is_closed()
    }
}

pub(crate) fn analyse(park: Arc<Park>) -> Analysis {
    Analysis::of(park).expect("only valid coasters get into a document or a proposal")
}
