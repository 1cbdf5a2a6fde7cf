//! Riding a closure alone, which takes no longer on a long coaster than on a short one.

use super::problem::ClosureProblem;
use crate::check::exceeds_limits;
use crate::ride::{Sample, Seat};
use crate::shaping::{EntryState, SectionRun};
use crate::track::{Segment, SegmentKind};

/// Under this speed, in m/s, the train counts as crawling.
const CRAWL_SPEED: f64 = 6.3;
/// A closure is penalised if the train crawls for more seconds than this before the brakes.
const MAX_CRAWL_SECONDS: f64 = 10.0;
/// The highest speed, in m/s, at which a platform can take a train from the brakes.
const MAX_PLATFORM_ENTRY_SPEED: f64 = 9.0;
/// A vertical force is strong if it differs from 1 g by more than this.
const STRONG_FORCE_G: f64 = 1.1;

/// What spoils a closure without being a finding. Better closures sort first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Penalties {
    /// Whether it has to go under the ground.
    pub digs: bool,
    /// Whether it fences in a coaster that is yet to be closed.
    pub encloses_neighbour: bool,
    /// Whether its final brakes are on a bend.
    pub has_bent_brakes: bool,
    /// Whether its final brakes are too short to hold the train.
    pub has_short_brakes: bool,
    pub crawls: bool,
    pub has_kink_or_relaunch: bool,
}

impl Penalties {
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ScreeningResult {
    pub stalls: bool,
    pub exceeds_limits: bool,
    pub penalties: Penalties,
    /// The seconds from the closure's last strong force to its brakes, if it has such a force.
    pub lull_seconds: Option<f64>,
}

impl ScreeningResult {
    pub fn passes(&self) -> bool {
        !self.stalls && !self.exceeds_limits
    }
}

impl ClosureProblem<'_> {
    /// Whether all three trains get through the first `segments` of a closure within the force limits.
    pub(super) fn departs_well(&self, segments: &[Segment]) -> bool {
        let rides_well = |state: &EntryState| {
            let section_run = state.ride_through(segments);
            section_run.is_none_or(|own| own.gets_through() && !exceeds_limits(&own.run))
        };
        segments.is_empty() || self.entry_states.iter().all(rides_well)
    }

    /// Rides `closure` alone with the nominal train, and if that passes, with the slow and the fast
    /// one. It passes if the train never reaches it.
    pub(super) fn screen(&self, closure: &[Segment]) -> ScreeningResult {
        let is_in_ending =
            |segment: &&Segment| segment.elevation.abs() + segment.rotation.abs() == 0.0;
        let straight_start = closure.len() - closure.iter().rev().take_while(is_in_ending).count();
        let first_brake = (straight_start..closure.len())
            .find(|index| closure[*index].kind == SegmentKind::Brake)
            .unwrap_or(closure.len());
        let mut result = ScreeningResult::default();
        let [nominal, slow, fast] = &self.entry_states;
        let Some(section_run) = nominal.ride(closure, &self.first_segments) else { return result };
        let SectionRun { path, run, segments } = &section_run;
        let brakes = path.stretch(0..segments.start + first_brake).end;
        let before = &run.samples[..run.samples.partition_point(|sample| sample.distance < brakes)];
        let slow_steps = before.array_windows().filter(|[_, sample]| sample.speed < CRAWL_SPEED);
        result.penalties.crawls =
            slow_steps.map(|[a, b]| b.time - a.time).sum::<f64>() > MAX_CRAWL_SECONDS;
        let is_strong = |sample: &&Sample| {
            (run.track_forces(sample, Seat::Middle).vertical - 1.0).abs() > STRONG_FORCE_G
        };
        let strong = before.iter().rfind(is_strong);
        result.lull_seconds = before.last().zip(strong).map(|(end, strong)| end.time - strong.time);
        let overruns = |section_run: &SectionRun| {
            let speed =
                section_run.run.speed_and_acceleration(Seat::Front, section_run.stretch().end);
            self.ending.must_slow
                && speed.is_some_and(|(speed, _)| speed > MAX_PLATFORM_ENTRY_SPEED)
        };
        result.stalls = !section_run.gets_through() || overruns(&section_run);
        result.exceeds_limits = exceeds_limits(run);
        if result.passes() {
            result.stalls =
                slow.entry.arrival_speed.is_some() && slow.speed_after(closure).is_none();
            result.exceeds_limits = fast
                .ride(closure, &self.first_segments)
                .is_some_and(|section_run| exceeds_limits(&section_run.run));
        }
        result
    }
}
