//! One run of a train, from its start to its end.

use std::ops::Range;

use super::cars::add_seat_motion;
use super::drive::Drive;
use super::drive_controller::DriveController;
use super::run::{Ending, Run, Sample};
use super::simulator::{STEP_METRES, Sampling, Simulator, SimulatorStatus};
use super::station::{parking_position, platform_stretch};
use super::zones::Zones;
use crate::i18n::tr;
use crate::park::{Coaster, Conditions, Train};
use crate::track::{CentreLine, Segment, SegmentKind};
use crate::units::Length;

/// Slow stretches take shorter steps, so a run has about this many times the samples that the
/// longest steps would give.
const SAMPLE_CAPACITY_FACTOR: f64 = 1.3;

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum SimulationError {
    #[error("{}", tr!(
        "The train is {train} long and the track only {track}. Add track, or take cars off.",
        train = Length(*train),
        track = Length(*track)
    ))]
    TrainTooLong { train: f64, track: f64 },
    #[error("{}", tr!("No platform starts the train. Make a segment a Platform."))]
    NoStart,
}

/// A coaster's train and drives, and where a run starts and ends.
pub(super) struct RunSetup<'a> {
    pub path: &'a CentreLine,
    pub train: Train,
    pub zones: Zones,
    pub start: f64,
    entry_speed: f64,
    home_platform: Option<Range<f64>>,
    is_shuttle: bool,
}

impl<'a> RunSetup<'a> {
    pub fn new(
        coaster: &Coaster,
        path: &'a CentreLine,
        entry_speed: Option<f64>,
        conditions: Conditions,
    ) -> Result<Self, SimulationError> {
        let train = coaster.settings.train.in_conditions(conditions);
        let length = path.length();
        if train.span() >= length {
            return Err(SimulationError::TrainTooLong { train: train.length(), track: length });
        }
        let platform = platform_stretch(coaster, path);
        let is_shuttle = coaster.settings.is_shuttle() && !path.is_closed();
        // A circuit whose platform is listed last keeps its ride when an edit opens it.
        let is_last = |platform: &&Range<f64>| {
            !path.is_closed() && !is_shuttle && platform.start > 0.0 && platform.end == length
        };
        let entry_speed =
            entry_speed.or(coaster.settings.entry_speed.filter(|_| platform.is_none()));
        let entry_speed = entry_speed.or(platform
            .as_ref()
            .filter(is_last)
            .map(|_| Drive::default_for(SegmentKind::Platform).speed));
        let start = match (entry_speed, &platform) {
            (Some(_), _) => train.span(),
            (None, Some(platform)) if path.is_closed() => parking_position(platform),
            (None, Some(platform)) => parking_position(platform).max(train.span()),
            (None, None) => return Err(SimulationError::NoStart),
        };
        let home = platform.filter(|_| path.is_closed() || is_shuttle).map(|platform| {
            let laps = if is_shuttle {
                0.0
            } else {
                ((start + length - parking_position(&platform)) / length).round()
            };
            platform.start + laps * length..platform.end + laps * length
        });
        let zones = Zones::from_segments(&train, coaster.segments(), path);
        Ok(Self {
            path,
            train,
            zones,
            start,
            entry_speed: entry_speed.unwrap_or(0.0),
            home_platform: home,
            is_shuttle,
        })
    }

    /// A simulator for a train whose front car is at the distance `front`, moving at `speed`.
    pub fn simulator(&self, front: f64, speed: f64, sampling: Sampling) -> Simulator<'_> {
        let finish = match &self.home_platform {
            Some(home) if !self.is_shuttle => home.end,
            _ if self.path.is_closed() => self.start + self.path.length(),
            _ => self.path.length(),
        };
        let controller = DriveController::new(
            &self.zones,
            self.home_platform.clone(),
            self.is_shuttle,
            self.train.ramp > 0.0,
        );
        Simulator::new(self.path, self.train, controller, [front, finish], speed, sampling)
    }
}

/// Runs the train from the platform or, given an entry speed, from the start of the track.
pub fn simulate(
    coaster: &Coaster,
    path: &CentreLine,
    entry_speed: Option<f64>,
) -> Result<Run, SimulationError> {
    simulate_under(coaster, path, entry_speed, Conditions::NOMINAL)
}

/// Runs the train as `simulate` does, but in the given `conditions`.
pub fn simulate_under(
    coaster: &Coaster,
    path: &CentreLine,
    entry_speed: Option<f64>,
    conditions: Conditions,
) -> Result<Run, SimulationError> {
    let setup = RunSetup::new(coaster, path, entry_speed, conditions)?;
    let mut simulator = setup.simulator(setup.start, setup.entry_speed, Sampling::Forces);
    let mut samples =
        Vec::with_capacity((path.length() / STEP_METRES.end * SAMPLE_CAPACITY_FACTOR) as usize);
    samples.append(&mut simulator.samples);
    simulator.samples = samples;
    let mut run = run_to_end(simulator, path, setup.train, Simulator::roll_back);
    add_seat_motion(&mut run, coaster, path);
    if run.outward_samples.is_some() && !run.fixed_seat_forces.is_empty() {
        run.outward_samples = Some(Run::extract_outward(run.before_stall()));
    }
    Ok(run)
}

/// Runs the train as `simulate` does, but continues after the `samples` of an earlier run, and ends
/// at a stall.
pub(super) fn resume(
    coaster: &Coaster,
    path: &CentreLine,
    samples: Vec<Sample>,
) -> Result<Run, SimulationError> {
    let setup = RunSetup::new(coaster, path, None, Conditions::NOMINAL)?;
    let mut simulator = setup.simulator(setup.start, setup.entry_speed, Sampling::Forces);
    if let Some(&Sample { distance, speed, .. }) = samples.last() {
        simulator.set_position(distance, speed);
        simulator.samples = samples;
    }
    Ok(run_to_end(simulator, path, setup.train, |_| Ending::Settled))
}

/// Runs a train forwards over a stretch of track, from the distance `front` to the end or to a
/// stall.
pub fn run_from(
    train: Train,
    (segments, path): (&[Segment], &CentreLine),
    front: f64,
    speed: f64,
    sampling: Sampling,
) -> Run {
    let drives = segments.iter().map(|segment| Drive::from_segment(segment)?.last_forward_pass());
    let zones = Zones::new(&train, drives, path);
    let controller = DriveController::new(&zones, None, false, train.ramp > 0.0);
    run_to_end(
        Simulator::new(path, train, controller, [front, path.length()], speed, sampling),
        path,
        train,
        |_| Ending::Settled,
    )
}

fn run_to_end<'a>(
    mut simulator: Simulator<'a>,
    path: &CentreLine,
    train: Train,
    on_stall: fn(&mut Simulator<'a>) -> Ending,
) -> Run {
    let (before_stall, ending) = loop {
        match simulator.step() {
            SimulatorStatus::Running => {}
            SimulatorStatus::Ended(ending) => break (simulator.samples.len(), ending),
            SimulatorStatus::Halted | SimulatorStatus::Stalled => {
                break (simulator.samples_before_stall(), on_stall(&mut simulator));
            }
        }
    };
    let only_moves_forwards = simulator.reversals.is_empty() && !simulator.has_waited;
    let outward_samples =
        (!only_moves_forwards).then(|| Run::extract_outward(&simulator.samples[..before_stall]));
    let lap_length = path.is_closed().then(|| path.length());
    Run {
        train,
        samples: simulator.samples,
        before_stall,
        outward_samples,
        lap_length,
        ending,
        slips: simulator.controller.slips,
        seat_angles: Vec::new(),
        fixed_seat_forces: Vec::new(),
    }
}
