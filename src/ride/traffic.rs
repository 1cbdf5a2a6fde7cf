//! All of a coaster's trains on one clock.
//!
//! A train may pass the end of a block only once it has reserved the next. The train whose own
//! clock is earliest always takes the next step, so none acts on what has not happened yet.

use std::collections::VecDeque;
use std::ops::Range;

use glam::FloatExt;

use super::blocks::Block;
use super::run::{Ending, samples_around};
use super::section_change::STOP_TOLERANCE;
use super::simulate::RunSetup;
use super::simulator::{Sampling, Simulator, SimulatorStatus};
use crate::park::{Coaster, Conditions};
use crate::track::{CentreLine, SegmentKind};

/// The time for unloading and loading, if the platform sets no wait.
const DEFAULT_DWELL_SECONDS: f64 = 30.0;
/// The interval at which a waiting train checks the block ahead.
pub(super) const TICK_SECONDS: f64 = 0.1;
/// The number of laps simulated for each train. The traffic is steady by the last.
const ROUNDS: usize = 3;

/// A train's time in a block, from when its front enters to when its back has left.
#[derive(Clone, Debug, PartialEq)]
pub struct BlockOccupancy {
    pub block: usize,
    pub train: usize,
    pub times: Range<f64>,
}

/// Where a train's front car is at one time. The distance keeps growing from lap to lap.
#[derive(Clone, Copy, Debug)]
pub struct TrainPosition {
    pub time: f64,
    pub distance: f64,
    pub speed: f64,
}

/// The simulated movement of all of a coaster's trains. At time 0 the first train leaves the
/// platform, and the others stand in the blocks behind it.
pub struct Traffic {
    pub blocks: Vec<Block>,
    /// The positions of each train, in order of time.
    pub positions: Vec<Vec<TrainPosition>>,
    pub occupancies: Vec<BlockOccupancy>,
    /// The times at which trains left the platform, in seconds.
    pub departures: Vec<f64>,
    /// The time at which the first train was back on the platform, in seconds.
    pub first_lap_time: f64,
    /// For each block, the mean seconds that a train of the last round waited there for the train
    /// ahead.
    pub waits: Vec<f64>,
}

struct RunningTrain<'a> {
    simulator: Simulator<'a>,
    /// The total length of the laps that the train has completed, in metres.
    completed_distance: f64,
    block: usize,
    has_reserved_next: bool,
    is_standing: bool,
    /// The blocks that the train is in: an index into `Traffic::occupancies`, and the distance at
    /// which the train will have left that block.
    occupied: VecDeque<(usize, f64)>,
}

struct Dispatcher<'a> {
    setup: &'a RunSetup<'a>,
    running_trains: Vec<RunningTrain<'a>>,
    /// For each block, the time at which it was last left; infinite while it is reserved or
    /// occupied.
    free_from: Vec<f64>,
    traffic: Traffic,
    /// The waits are counted only after this many departures.
    warm_up_departures: usize,
    /// A train leaves only on a multiple of this many seconds, or as soon after as it can.
    timetable_seconds: f64,
}

/// The seconds that a train stands at the platform.
pub fn dwell_seconds(coaster: &Coaster) -> f64 {
    let platform = coaster
        .segments()
        .skip_while(|segment| segment.kind != SegmentKind::Platform)
        .take_while(|segment| segment.kind == SegmentKind::Platform);
    platform
        .filter_map(|segment| segment.drive_program.wait)
        .next()
        .unwrap_or(DEFAULT_DWELL_SECONDS)
}

impl Dispatcher<'_> {
    fn enter_block(&mut self, train: usize, block: usize) {
        let runner = &mut self.running_trains[train];
        let clear_distance = runner.completed_distance + self.traffic.blocks[block].clear_position;
        runner.block = block;
        runner.has_reserved_next = false;
        self.free_from[block] = f64::INFINITY;
        runner.occupied.push_back((self.traffic.occupancies.len(), clear_distance));
        self.traffic.occupancies.push(BlockOccupancy {
            block,
            train,
            times: runner.simulator.last_sample().time..f64::INFINITY,
        });
    }

    /// The time before which nothing can let a waiting train go on.
    fn earliest_release(&self, train: usize) -> f64 {
        let free_from =
            |runner: &RunningTrain| self.free_from[(runner.block + 1) % self.free_from.len()];
        let can_move = |runner: &&RunningTrain| {
            !runner.is_standing || runner.has_reserved_next || free_from(runner).is_finite()
        };
        let clocks = self
            .running_trains
            .iter()
            .filter(can_move)
            .map(|runner| runner.simulator.last_sample().time);
        let known = Some(free_from(&self.running_trains[train])).filter(|time| time.is_finite());
        known.or(clocks.reduce(f64::min)).unwrap_or(0.0)
    }

    /// Advances one train by a step or a wait. Returns `None` if it stalls.
    fn step(&mut self, train: usize, dwell: &mut dyn FnMut() -> f64) -> Option<()> {
        let runner = &mut self.running_trains[train];
        let platform_block = self.traffic.blocks.len() - 1;
        let now = runner.simulator.last_sample().time;
        let block = runner.block;
        let next = if block == platform_block { 0 } else { block + 1 };
        let stop_position = self.traffic.blocks[block].stop_position;
        let due = self.traffic.departures.len() as f64 * self.timetable_seconds;
        if !runner.has_reserved_next
            && self.free_from[next] <= now
            && (block != platform_block || (runner.is_standing && now >= due))
        {
            runner.has_reserved_next = true;
            self.free_from[next] = f64::INFINITY;
        }
        if runner.is_standing && !runner.has_reserved_next {
            let seconds = TICK_SECONDS
                * ((self.earliest_release(train) - now) / TICK_SECONDS).floor().max(1.0);
            let seconds =
                if block == platform_block && now < due { due - now + 1e-9 } else { seconds };
            self.running_trains[train].simulator.wait(seconds);
            self.traffic.waits[block] +=
                if self.traffic.departures.len() > self.warm_up_departures { seconds } else { 0.0 };
            return Some(());
        }
        if std::mem::take(&mut runner.is_standing) && block == platform_block {
            let length = self.setup.path.length();
            runner.completed_distance += length;
            runner.simulator.start_lap(runner.simulator.front() - length);
            self.traffic.departures.push(now);
            self.enter_block(train, 0);
            return Some(());
        }
        runner.simulator.controller.block_stop =
            (!runner.has_reserved_next && block != platform_block).then_some(stop_position);
        let status = runner.simulator.step();
        if matches!(
            status,
            SimulatorStatus::Stalled | SimulatorStatus::Ended(Ending::LeftSection(_))
        ) {
            return None;
        }
        if status != SimulatorStatus::Running
            || (!runner.has_reserved_next
                && runner.simulator.front() > stop_position + STOP_TOLERANCE)
        {
            // A drive that is too weak has a finding. Here it is taken to have held.
            runner.simulator.set_position(runner.simulator.front().min(stop_position), 0.0);
            runner.simulator.controller.release(stop_position);
            runner.is_standing = true;
        }
        let now = runner.simulator.last_sample().time;
        let front = runner.simulator.front();
        while let Some((occupancy, _)) = runner.occupied.pop_front_if(|(_, clear_distance)| {
            runner.completed_distance + front >= *clear_distance
        }) {
            let occupancy = &mut self.traffic.occupancies[occupancy];
            occupancy.times.end = now;
            self.free_from[occupancy.block] =
                now + self.traffic.blocks[occupancy.block].reset_seconds;
        }
        if runner.is_standing && block == platform_block {
            self.traffic.first_lap_time =
                self.traffic.first_lap_time.min(if train == 0 { now } else { f64::INFINITY });
            self.record_position(train);
            self.running_trains[train].simulator.wait(dwell());
        } else if runner.has_reserved_next && front > stop_position {
            self.enter_block(train, next);
        }
        Some(())
    }

    /// Appends a train's current position to the traffic, and drops all but its last sample.
    fn record_position(&mut self, train: usize) {
        let RunningTrain { simulator, completed_distance: done, .. } =
            &mut self.running_trains[train];
        let positions = &mut self.traffic.positions[train];
        let last = *simulator.last_sample();
        let now = TrainPosition {
            time: last.time,
            distance: *done + simulator.front(),
            speed: last.speed,
        };
        // Only the two ends of a wait are kept.
        if positions
            .last_chunk::<2>()
            .is_some_and(|ends| ends.iter().all(|end| end.distance == now.distance))
        {
            positions.pop();
        }
        positions.push(now);
        simulator.samples = vec![last];
    }
}

impl Traffic {
    /// Simulates the trains until their traffic is steady. `None` for one train, too few blocks, or
    /// a train that stalls.
    pub fn simulate(coaster: &Coaster, path: &CentreLine) -> Option<Self> {
        Self::simulate_to_timetable(coaster, path, 0.0)
    }

    /// As `simulate`, with a train that is ready held until the next departure is due, one every `interval` seconds.
    pub fn simulate_to_timetable(
        coaster: &Coaster,
        path: &CentreLine,
        interval: f64,
    ) -> Option<Self> {
        let seconds = dwell_seconds(coaster);
        Self::dispatch(coaster, path, ROUNDS, interval, &mut || seconds)
    }

    /// Simulates `rounds` laps of every train. `dwell` returns the seconds of each stop at the
    /// platform.
    #[cfg(feature = "unstable-internals")]
    pub fn simulate_with_dwells(
        coaster: &Coaster,
        path: &CentreLine,
        rounds: usize,
        dwell: &mut dyn FnMut() -> f64,
    ) -> Option<Self> {
        Self::dispatch(coaster, path, rounds, 0.0, dwell)
    }

    fn dispatch(
        coaster: &Coaster,
        path: &CentreLine,
        rounds: usize,
        timetable_seconds: f64,
        dwell: &mut dyn FnMut() -> f64,
    ) -> Option<Self> {
        let trains = Some(coaster.settings.train_count()).filter(|trains| *trains > 1)?;
        let setup = &RunSetup::new(coaster, path, None, Conditions::NOMINAL).ok()?;
        let blocks = Some(setup.blocks()).filter(|blocks| blocks.len() > trains)?;
        let count = blocks.len();
        let runner = |block: &Block| {
            let mut simulator = setup.simulator(block.stop_position, 0.0, Sampling::Speed);
            simulator.controller.release(block.stop_position);
            RunningTrain {
                simulator,
                completed_distance: -path.length(),
                block: 0,
                has_reserved_next: false,
                is_standing: true,
                occupied: VecDeque::new(),
            }
        };
        let running_trains = blocks.iter().rev().take(trains).map(runner).collect();
        let positions = vec![Vec::new(); trains];
        let waits = vec![0.0; count];
        let traffic = Self {
            blocks,
            positions,
            occupancies: Vec::new(),
            departures: Vec::new(),
            first_lap_time: f64::INFINITY,
            waits,
        };
        let mut dispatcher = Dispatcher {
            setup,
            running_trains,
            free_from: vec![0.0; count],
            traffic,
            warm_up_departures: (rounds - 1) * trains,
            timetable_seconds,
        };
        for train in 0..trains {
            dispatcher.enter_block(train, count - 1 - train);
            dispatcher.record_position(train);
        }
        while dispatcher.traffic.departures.len() <= rounds * trains {
            let time =
                |train: &usize| dispatcher.running_trains[*train].simulator.last_sample().time;
            let train = (0..trains).min_by(|a, b| time(a).total_cmp(&time(b)))?;
            dispatcher.step(train, dwell)?;
            dispatcher.record_position(train);
        }
        dispatcher.traffic.waits.iter_mut().for_each(|wait| *wait /= trains as f64);
        Some(dispatcher.traffic)
    }

    /// The mean seconds from one departure to the next, in the last round.
    pub fn interval(&self) -> f64 {
        let trains = self.positions.len();
        let last = self.departures.len() - 1;
        (self.departures[last] - self.departures[last - trains]) / trains as f64
    }

    /// The most seconds between two departures.
    pub fn longest_interval(&self) -> f64 {
        self.departures.array_windows().map(|[earlier, later]| later - earlier).fold(0.0, f64::max)
    }

    /// A train's position at `time`. Beyond the simulated time, the last round repeats.
    pub fn position(&self, train: usize, time: f64) -> TrainPosition {
        let end = self.departures[self.departures.len() - 1];
        let round = self.interval() * self.positions.len() as f64;
        let time = if time > end { end - round + (time - end) % round } else { time };
        let (before, after, fraction) =
            samples_around(&self.positions[train], time, |position| position.time);
        TrainPosition {
            time,
            distance: before.distance.lerp(after.distance, fraction),
            speed: before.speed.lerp(after.speed, fraction),
        }
    }
}
