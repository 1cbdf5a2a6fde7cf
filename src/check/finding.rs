//! A problem with a ride and its location, as data. `messages` puts it into words.

use std::ops::Range;

use glam::DVec3;
use serde::Serialize;

use super::force_limits::ForceRule;
use crate::park::{BuildWarning, Coaster, Goal, Park, RowId, SiteRule};
use crate::ride::{BlockFault, Forces, SimulationError};
use crate::structure::FixtureKind;
use crate::track::{CentreLine, RouteFault};

/// The most findings of one kind that are reported for one coaster. Nobody would read more.
pub(super) const MAX_FINDINGS_PER_KIND: usize = 200;
/// The metres by which a finding may grow at its end and still count as the same finding.
const END_TOLERANCE: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, strum::VariantArray)]
#[serde(rename_all = "lowercase")]
pub enum FindingKind {
    Intersection,
    Ground,
    Scenery,
    Open,
    Stall,
    Force,
    Element,
    Radius,
    Block,
    Margin,
    Support,
    Platform,
    Inversion,
    Site,
    Pin,
    Piece,
    Setting,
    Path,
    Access,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// What a finding is about. Amounts are in metres, seconds, degrees and g.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FindingDetail {
    /// Two tracks are too close. `overlap` is how much farther apart they must be.
    Intersection {
        gap: f64,
        overlap: f64,
        riders_only: bool,
        distances: [f64; 2],
    },
    /// Track or riders hit a fixture. The finding's `other` place is the fixture's own track.
    Fixture {
        fixture: FixtureKind,
        depth: f64,
        riders_only: bool,
    },
    Ground {
        depth: f64,
        riders_only: bool,
    },
    /// Track or riders hit an object. `prop` is its index in the park's scenery.
    Scenery {
        prop: usize,
        length: f64,
    },
    /// Track or riders are `depth` too low over a walkway, a hedge, a fence or a pond. `feature` is its index in the park's grounds.
    Headroom {
        feature: usize,
        depth: f64,
    },
    /// An object that holds the track stands in a walkway's headroom.
    SupportOnPath {
        feature: usize,
        prop: usize,
    },
    Access(AccessFault),
    Open {
        gap: f64,
        angle: f64,
    },
    Stall(Stall),
    /// A force exceeds a limit. `ratio` is the force as a multiple of that limit.
    Force {
        rule: ForceRule,
        forces: Forces,
        seconds: f64,
        ratio: f64,
    },
    Element(BuildWarning),
    Pin(PinMiss),
    Piece(PieceFault),
    Setting(IdleSetting),
    Radius {
        radius: f64,
        min: f64,
    },
    /// A shuttle is still this fast at an end of its track.
    RunsOff {
        speed: f64,
        is_behind: bool,
    },
    /// A shuttle reverses `below` metres under a crest, and never rides the track beyond it.
    FallsShort {
        below: f64,
    },
    TooFewBlocks {
        blocks: usize,
        trains: usize,
        /// Set if the block at the finding's place is too short to count.
        shortage: Option<BlockShortage>,
    },
    /// A train rolls back into the block that ends here, where another may be waiting.
    RollsBackIntoBlock,
    Block(BlockFault),
    /// A drive that is to hold the train cannot stop it.
    DriveSlips,
    /// The platform is shorter than the train. The fields are their lengths.
    ShortPlatform {
        platform: f64,
        train: f64,
    },
    /// The vehicle is not made to go upside down.
    UnsuitableInversion,
    /// A stretch has no support. `height` is that of its middle above the ground.
    Unsupported {
        length: f64,
        height: f64,
    },
    /// Part of the ride is `depth` on the wrong side of a rule of the site.
    Site {
        rule: SiteRule,
        intruder: Intruder,
        depth: f64,
    },
    /// A stretch could be supported, but only by footings that break a rule of the site.
    Footing {
        rule: SiteRule,
        length: f64,
    },
}

/// What is wrong with a switch or a moving piece. Amounts are in metres, seconds and m/s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PieceFault {
    Route(RouteFault),
    /// The fields are the lengths of the piece and of the train.
    TooShort {
        piece: f64,
        train: f64,
    },
    /// The circuit turns its train round an odd number of times.
    EndsBackwards,
    CannotStop {
        speed: f64,
    },
    RunsOffBranch {
        speed: f64,
    },
    RollsBackOff,
    /// The train stalls with its tail `missing` metres short of the branch.
    StaysOnSwitch {
        missing: f64,
    },
    /// The train comes back out of a branch too soon.
    SwitchNotSet {
        available: f64,
        needed: f64,
    },
    /// A lone train comes round again too soon.
    NotBack {
        available: f64,
        needed: f64,
    },
}

/// A setting that has no effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IdleSetting {
    /// No other coaster has the name that `duel` gives.
    NoOpponent,
    /// One of the two coasters is in a duel already.
    SecondDuel,
    /// A row has keys for seats that cannot pitch.
    SeatPitch,
    TunnelOnPiece,
}

/// The part of a ride that breaks a rule of the site. Where several do, the first is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Intruder {
    Track,
    Riders,
    Station,
}

/// How much too short a block is for a train to stand clear of the train in the station, or of the
/// train in the block before.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BlockShortage {
    pub missing_length: f64,
    pub is_before_station: bool,
}

/// The goal of a pin that is missed by most, and the value that it has instead.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PinMiss {
    pub goal: Goal,
    pub actual: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stall {
    CannotRun(SimulationError),
    /// The train passes the platform at `speed`, in m/s.
    Overran {
        speed: f64,
    },
    /// The train stops `below` metres under the next crest, which is 0 on level track.
    Stops {
        below: f64,
        outcome: StallOutcome,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StallOutcome {
    Stays,
    RollsBack,
    RollsOff,
    Swings,
}

/// One coaster under inspection.
#[derive(Clone, Copy)]
pub(super) struct CheckContext<'a> {
    pub park: &'a Park,
    pub paths: &'a [CentreLine],
    pub index: usize,
}

impl<'a> CheckContext<'a> {
    pub fn coaster(&self) -> &'a Coaster {
        &self.park.coasters[self.index]
    }

    pub fn path(&self) -> &'a CentreLine {
        &self.paths[self.index]
    }
}

/// Why visitors cannot get to a station.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum AccessFault {
    /// The walkway at the station is not joined to the rest of the park.
    CutOff,
    NoPath,
    NoStairs,
}

/// A stretch of one coaster.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub coaster: usize,
    /// Distances along the track, in metres.
    pub stretch: Range<f64>,
    pub segments: Range<usize>,
    /// The row in which the finding is worst; `None` for a coaster with no rows.
    pub row: Option<RowId>,
}

impl Place {
    pub(super) fn new(context: CheckContext, stretch: Range<f64>, worst_distance: f64) -> Self {
        let path = context.path();
        let coaster = context.coaster();
        let start = path.wrap_or_clamp(stretch.start);
        let segments = if path.arcs().is_empty() { 0..0 } else { path.segments_in(&stretch) };
        let row =
            coaster.row_at(path.segment_at(worst_distance)).map(|(row, _)| coaster.rows[row].id);
        Self {
            coaster: context.index,
            segments,
            stretch: start..start + stretch.end - stretch.start,
            row,
        }
    }
}

/// A run in the slowest or the fastest conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarginRun {
    Slow,
    Fast,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub detail: FindingDetail,
    pub place: Place,
    /// The second stretch of an intersection.
    pub other: Option<Place>,
    pub position: DVec3,
    /// The margin run that has this finding, if the nominal run does not.
    pub only_in: Option<MarginRun>,
}

impl Finding {
    /// A finding about a stretch that is worst at `worst_distance` along the track.
    pub(super) fn new(
        detail: FindingDetail,
        context: CheckContext,
        stretch: Range<f64>,
        worst_distance: f64,
    ) -> Self {
        Self {
            detail,
            place: Place::new(context, stretch, worst_distance),
            other: None,
            only_in: None,
            position: context.path().position(worst_distance),
        }
    }

    pub fn kind(&self) -> FindingKind {
        match self.detail {
            FindingDetail::Piece(_) => FindingKind::Piece,
            FindingDetail::Setting(_) => FindingKind::Setting,
            _ if self.only_in.is_some() => FindingKind::Margin,
            FindingDetail::RunsOff { .. } => FindingKind::Open,
            FindingDetail::TooFewBlocks { .. }
            | FindingDetail::Block(_)
            | FindingDetail::RollsBackIntoBlock
            | FindingDetail::DriveSlips => FindingKind::Block,
            FindingDetail::Intersection { .. } | FindingDetail::Fixture { .. } => {
                FindingKind::Intersection
            }
            FindingDetail::Ground { .. } => FindingKind::Ground,
            FindingDetail::Scenery { .. } => FindingKind::Scenery,
            FindingDetail::Headroom { .. } | FindingDetail::SupportOnPath { .. } => {
                FindingKind::Path
            }
            FindingDetail::Access(_) => FindingKind::Access,
            FindingDetail::Open { .. } => FindingKind::Open,
            FindingDetail::Stall(_) | FindingDetail::FallsShort { .. } => FindingKind::Stall,
            FindingDetail::Force { .. } => FindingKind::Force,
            FindingDetail::Element(_) => FindingKind::Element,
            FindingDetail::Pin(_) => FindingKind::Pin,
            FindingDetail::Radius { .. } => FindingKind::Radius,
            FindingDetail::ShortPlatform { .. } => FindingKind::Platform,
            FindingDetail::UnsuitableInversion => FindingKind::Inversion,
            FindingDetail::Unsupported { .. } => FindingKind::Support,
            FindingDetail::Site { .. } | FindingDetail::Footing { .. } => FindingKind::Site,
        }
    }

    pub fn severity(&self) -> Severity {
        match self.kind() {
            FindingKind::Open if !self.is_open_circuit() => Severity::Error,
            FindingKind::Margin
            | FindingKind::Support
            | FindingKind::Platform
            | FindingKind::Pin
            | FindingKind::Setting
            | FindingKind::Access
            | FindingKind::Inversion => Severity::Warning,
            _ if matches!(self.detail, FindingDetail::FallsShort { .. }) => Severity::Warning,
            FindingKind::Open | FindingKind::Force | FindingKind::Element | FindingKind::Radius => {
                Severity::Warning
            }
            _ => Severity::Error,
        }
    }

    /// Whether the finding says only that the circuit is not closed yet.
    pub fn is_open_circuit(&self) -> bool {
        matches!(self.detail, FindingDetail::Open { .. })
    }

    /// Whether two findings are of the same kind and about much the same track.
    pub fn is_similar_to(&self, other: &Self) -> bool {
        // `other` may end a little later, as the back of a train reaches track that only its front
        // had reached.
        let overlap = |(a, b): (&Place, &Place)| {
            a.coaster == b.coaster
                && a.segments.start < b.segments.end
                && b.segments.start < a.segments.end
                && b.stretch.end < a.stretch.end + END_TOLERANCE
        };
        self.kind() == other.kind() && self.places().zip(other.places()).all(overlap)
    }

    pub fn places(&self) -> impl Iterator<Item = &Place> {
        [&self.place].into_iter().chain(&self.other)
    }
}
