//! The state of the train as it reaches a place on the track.
//!
//! An `EntryState` holds only the track that the train stands on, so following a coaster row by row
//! takes linear time.

use std::ops::Range;
use std::sync::Arc;

use crate::numeric::rounded;
use crate::park::{Coaster, Conditions, Pin, Row, Settings, Train};
use crate::ride::{Drive, GRAVITY, Run, Sampling, mass_height, run_from};
use crate::track::{
    CentreLine, CircularArc, Frame, LineSettings, Pass, PathError, Segment, SegmentKind, Special,
};

/// Where some track starts, and how the train arrives there.
#[derive(Clone, Copy, Debug)]
pub struct TrainEntry {
    pub frame: Frame,
    /// The speed that a point mass at `frame` has with the train's energy. Walking speed if it never arrives.
    pub speed: f64,
    /// The speed as the front car reaches `frame`; `None` if it never does.
    pub arrival_speed: Option<f64>,
    pub train: Train,
    /// The coaster's smoothing length, in metres.
    pub smoothing: f64,
}

/// A `TrainEntry` with the track under the train, from which the simulation can go on.
#[derive(Clone, Debug)]
pub struct EntryState {
    pub entry: TrainEntry,
    line_settings: LineSettings,
    /// The last segments before the entry.
    lead_in: Vec<Segment>,
    /// Where the first of `lead_in` starts.
    lead_in_start: Frame,
    branch: Option<Arc<BranchHistory>>,
}

/// The track since a switch that the route has not yet come back to.
#[derive(Debug)]
struct BranchHistory {
    /// A state from before the switch, which has no branch of its own.
    before: EntryState,
    /// All the segments since that state.
    segments: Vec<Segment>,
    /// The index of the switch in `segments`.
    switch: usize,
    /// Where the switch ends.
    start: Frame,
}

/// A switch, and the track after it so far.
pub(crate) struct Branch<'a> {
    pub switch: &'a Segment,
    pub start: Frame,
    pub segments: &'a [Segment],
}

/// Follows the train along a coaster's rows. It always stops before each element, because the
/// simulated speed depends a little on where it stops, and an element's shape depends on that
/// speed.
#[derive(Clone)]
pub(crate) struct EntryTracker {
    entry_state: EntryState,
    row: usize,
    segment: usize,
}

impl EntryTracker {
    pub fn new(at_start: EntryState) -> Self {
        Self { entry_state: at_start, row: 0, segment: 0 }
    }

    /// Advances to the start of `row`, which must not be behind the tracker.
    pub fn advance_to(&mut self, coaster: &Coaster, row: usize) -> Result<&EntryState, PathError> {
        let runs_on = |row: &Row, next: &Row| row.pin.is_none() && next.element().is_none();
        for rows in coaster.rows[self.row..row].chunk_by(runs_on) {
            let segments = rows.iter().flat_map(Row::segments);
            self.entry_state = (self.entry_state.after(segments.clone()))
                .map_err(|error| PathError { segment: self.segment + error.segment, ..error })?;
            if let Some(speed) = rows[rows.len() - 1].pin.as_ref().and_then(|pin| pin.sized_for) {
                self.entry_state.size_for(speed);
            }
            self.row += rows.len();
            self.segment += segments.count();
        }
        Ok(&self.entry_state)
    }
}

/// A run over a section of track that starts at an entry state.
pub(crate) struct SectionRun {
    pub path: CentreLine,
    pub run: Run,
    /// The indices of the section's segments in `path`.
    pub segments: Range<usize>,
}

/// How long a change of force takes on track that is sized for the train.
pub(crate) const TRANSITION_SECONDS: f64 = 0.5;

/// A branch of more segments than this is forgotten, as carrying it from row to row would take quadratic time.
const MAX_BRANCH_SEGMENTS: usize = 2000;

fn walking_speed() -> f64 {
    Drive::default_for(SegmentKind::Platform).speed
}

impl TrainEntry {
    /// The smoothing for new track that is ridden at a speed, if the coaster's is too short for it.
    /// A coaster with none is meant to be bare arcs.
    pub(crate) fn smoothing_at(&self, speed: f64) -> Option<f64> {
        let needed = Segment::SMOOTHING_LIMIT.clamp(rounded(speed * TRANSITION_SECONDS, 1));
        (self.smoothing > 0.0 && needed > self.smoothing).then_some(needed)
    }

    /// The least speed that gets a car from here through `segments`: 0 if any of them is driven.
    pub fn speed_needed(
        &self,
        coaster: &Coaster,
        path: &CentreLine,
        segments: Range<usize>,
    ) -> f64 {
        const STEPS: u32 = 200;
        if coaster
            .segments()
            .take(segments.end)
            .skip(segments.start)
            .any(|segment| segment.kind != SegmentKind::Normal)
        {
            return 0.0;
        }
        let stretch = path.stretch(segments);
        let needed = |step: u32| {
            let distance = (stretch.end - stretch.start) * f64::from(step) / f64::from(STEPS);
            let head = path.position(stretch.start + distance).y - self.frame.position.y
                + self.train.rolling * distance;
            2.0 * GRAVITY * head * (self.train.drag * distance).exp()
        };
        (0..=STEPS).map(needed).fold(0.0, f64::max).sqrt()
    }
}

impl EntryState {
    pub fn at_start(coaster: &Coaster) -> Self {
        Self::at_start_in(coaster, Conditions::NOMINAL)
    }

    /// The state at the coaster's start, for a train in these `conditions`.
    pub(crate) fn at_start_in(coaster: &Coaster, conditions: Conditions) -> Self {
        let platform = coaster.segments().position(|segment| segment.kind == SegmentKind::Platform);
        Self::from_settings(&coaster.settings, platform, conditions)
    }

    /// The state at the start of a coaster, whose first platform comes after `platform` other rows or
    /// segments. A train that has yet to set out from it, or from one that the closure will add, is
    /// taken to come at the entry speed.
    pub(crate) fn from_settings(
        settings: &Settings,
        platform: Option<usize>,
        conditions: Conditions,
    ) -> Self {
        let arrival_speed = match platform {
            Some(0) => Some(walking_speed()),
            Some(_) if settings.is_shuttle() => None,
            _ => Some(settings.entry_speed.unwrap_or(walking_speed())),
        };
        let frame = settings.start.frame();
        let entry = TrainEntry {
            frame,
            speed: arrival_speed.unwrap_or(walking_speed()),
            arrival_speed,
            train: settings.train.in_conditions(conditions),
            smoothing: settings.shaping.smoothing,
        };
        Self {
            entry,
            line_settings: settings.shaping,
            lead_in: Vec::new(),
            lead_in_start: frame,
            branch: None,
        }
    }

    /// This state with a train that arrives at `speed`.
    pub(crate) fn with_speed(&self, speed: f64) -> Self {
        Self {
            entry: TrainEntry { speed, arrival_speed: Some(speed), ..self.entry },
            ..self.clone()
        }
    }

    /// This state with a train that arrives at another place, along no track.
    pub(crate) fn restarted_at(&self, frame: Frame) -> Self {
        let entry = TrainEntry { frame, ..self.entry };
        Self {
            entry,
            line_settings: self.line_settings,
            lead_in: Vec::new(),
            lead_in_start: frame,
            branch: None,
        }
    }

    /// Gives the nominal train the `speed` that a pin has later rows sized for, if its own is near that.
    pub(crate) fn size_for(&mut self, speed: f64) {
        let gain = velocity_head(speed) - velocity_head(self.entry.speed);
        if self.entry.train.conditions == Conditions::NOMINAL
            && gain.abs() < Pin::HEAD_TOLERANCE
            && let Some(arrival) = self.entry.arrival_speed
        {
            self.entry.speed = speed;
            self.entry.arrival_speed =
                Some((arrival * arrival + 2.0 * GRAVITY * gain).max(0.0).sqrt());
        }
    }

    /// The state at the start of one of the coaster's rows.
    pub fn before_row(coaster: &Coaster, row: usize) -> Result<Self, PathError> {
        EntryTracker::new(Self::at_start(coaster)).advance_to(coaster, row).cloned()
    }

    /// The state at the end of `more`, which is track that starts here.
    pub fn after<'a>(
        &self,
        more: impl IntoIterator<Item = &'a Segment>,
    ) -> Result<Self, PathError> {
        let train = self.entry.train;
        let mut segments = self.lead_in.clone();
        segments.extend(more);
        if segments.len() == self.lead_in.len() {
            return Ok(self.clone());
        }
        let path = self.exact_line(&segments)?;
        let new = &segments[self.lead_in.len()..];
        // The train turns round somewhere in the branch, so the way back is ridden together with the way in.
        if let Some(branch) = self
            .branch
            .as_ref()
            .filter(|_| new.iter().any(|segment| segment.special == Some(Special::TurnRound)))
        {
            return branch.before.after(branch.segments.iter().chain(new).collect::<Vec<_>>());
        }
        let branch = self.branch_after(new, &path).map(Arc::new);
        let exit_speed = |first: usize, speed: f64| {
            let run = run_from(
                train,
                (&segments, &path),
                path.stretch(0..first).end,
                speed,
                Sampling::Speed,
            );
            run.completes().then(|| run.farthest().speed)
        };
        // A train sets out from a platform, whether or not it could have reached it.
        let from_platform = || {
            let last = segments[self.lead_in.len()..]
                .iter()
                .rposition(|segment| segment.kind == SegmentKind::Platform)?;
            exit_speed(self.lead_in.len() + last, walking_speed())
        };
        // A lift that pulls the train backwards lets it go from its top.
        let pulls_back = |segment: &Segment| {
            segment.kind == SegmentKind::Lift
                && segment
                    .drive_program
                    .passes
                    .iter()
                    .any(|pass| matches!(pass, Pass::Speed(speed) if speed < 0.0))
        };
        let release = segments[self.lead_in.len()..]
            .iter()
            .position(pulls_back)
            .filter(|first| *first > 0 || !self.lead_in.last().is_some_and(pulls_back));
        let arrival = match release {
            Some(first) => exit_speed(self.lead_in.len() + first, walking_speed()),
            None => {
                self.entry.arrival_speed.and_then(|speed| exit_speed(self.lead_in.len(), speed))
            }
        };
        let arrival = arrival.or_else(from_platform);
        let centre_of_mass_height =
            mass_height(&path, &train, path.length()) - path.end().above(-train.mass_depth).y;
        let speed = arrival.map_or(walking_speed(), |speed| {
            (speed * speed + 2.0 * GRAVITY * centre_of_mass_height).max(1.0).sqrt()
        });
        let last_smoothing = segments.last().and_then(|last| last.smoothing).unwrap_or(0.0);
        let reach = train.span() + last_smoothing.max(self.line_settings.smoothing);
        let first = path.segment_at((path.length() - reach).max(0.0));
        let entry = TrainEntry { frame: path.end(), speed, arrival_speed: arrival, ..self.entry };
        Ok(Self {
            entry,
            line_settings: self.line_settings,
            lead_in: segments.split_off(first),
            lead_in_start: path.joint(first),
            branch,
        })
    }

    /// The branch that is open after the `new` segments, with which `path` ends.
    fn branch_after(&self, new: &[Segment], path: &CentreLine) -> Option<BranchHistory> {
        let is_switch = |segment: &Segment| {
            matches!(segment.special, Some(Special::Switch(_) | Special::SwitchExit))
        };
        match new.iter().rposition(is_switch) {
            Some(last) if new[last].special == Some(Special::SwitchExit) => None,
            Some(switch) => Some(BranchHistory {
                before: Self { branch: None, ..self.clone() },
                segments: new.to_vec(),
                switch,
                start: path.joint(self.lead_in.len() + switch + 1),
            }),
            None => self
                .branch
                .as_deref()
                .filter(|branch| branch.segments.len() < MAX_BRANCH_SEGMENTS)
                .map(|branch| BranchHistory {
                    before: branch.before.clone(),
                    segments: [&branch.segments, new].concat(),
                    ..*branch
                }),
        }
    }

    /// The last switch and the track since, if the route has not come back to it.
    pub(crate) fn open_branch(&self) -> Option<Branch<'_>> {
        let BranchHistory { segments, switch, start, .. } = self.branch.as_deref()?;
        Some(Branch {
            switch: &segments[*switch],
            start: *start,
            segments: &segments[switch + 1..],
        })
    }

    /// How far riders sit above the centre line.
    pub(crate) fn rider_offset(&self) -> f64 {
        self.entry.train.rider_height - self.line_settings.heartline
    }

    /// The smoothing length of the track just before the entry.
    pub(crate) fn smoothing(&self) -> f64 {
        self.lead_in.last().and_then(|last| last.smoothing).unwrap_or(self.line_settings.smoothing)
    }

    /// The last arc before the entry.
    pub(crate) fn last_arc(&self) -> Option<CircularArc> {
        self.exact_line(&self.lead_in).ok()?.arcs().last().copied()
    }

    fn exact_line(&self, segments: &[Segment]) -> Result<CentreLine, PathError> {
        let line = CentreLine::exact(self.lead_in_start, segments, self.line_settings.heartline);
        line.map_err(|error| PathError {
            segment: error.segment.saturating_sub(self.lead_in.len()),
            ..error
        })
    }

    /// Simulates the real train over `track` and then `beyond`, smoothed. `None` if the train never
    /// reaches the entry.
    pub(crate) fn ride(&self, track: &[Segment], beyond: &[Segment]) -> Option<SectionRun> {
        let speed = self.entry.arrival_speed?;
        let all = [&self.lead_in, track, beyond].concat();
        let path = CentreLine::new(self.lead_in_start, &all, self.line_settings).ok()?;
        let segments = self.lead_in.len()..self.lead_in.len() + track.len();
        let front = path.stretch(segments.clone()).start;
        let run = run_from(self.entry.train, (&all, &path), front, speed, Sampling::Forces);
        Some(SectionRun { path, run, segments })
    }

    /// The speed as the front car reaches the end of `track`, on the smoothed line.
    pub(crate) fn speed_after(&self, track: &[Segment]) -> Option<f64> {
        let run = self.ride(track, &[])?.run;
        run.completes().then(|| run.farthest().speed)
    }

    /// Simulates the train over `track`, with a straight after it for the whole train to leave by.
    pub(crate) fn ride_through(&self, track: &[Segment]) -> Option<SectionRun> {
        self.ride(track, &[Segment::straight(self.entry.train.span() + 1.0, SegmentKind::Normal)])
    }
}

impl SectionRun {
    pub fn stretch(&self) -> Range<f64> {
        self.path.stretch(self.segments.clone())
    }

    pub fn gets_through(&self) -> bool {
        self.run.farthest().distance >= self.stretch().end
    }
}

/// The metres that a speed would carry the train up, were there no losses.
pub(crate) fn velocity_head(speed: f64) -> f64 {
    speed * speed / (2.0 * GRAVITY)
}

/// The speed of a point mass that enters an arc at `speed` and coasts for `distance`.
pub(crate) fn coasting_speed(train: &Train, speed: f64, arc: &CircularArc, distance: f64) -> f64 {
    let rise = arc.position(distance).y - arc.start.position.y;
    let energy = speed * speed / 2.0 - GRAVITY * (rise + train.rolling * distance);
    let air = (1.0 + train.conditions.wind / speed.max(walking_speed())).powi(2);
    (2.0 * energy * (-2.0 * train.drag * air * distance).exp()).max(0.0).sqrt()
}
