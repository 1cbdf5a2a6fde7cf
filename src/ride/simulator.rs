//! Moving a train along a track, a step at a time.
//!
//! The steps are in distance and the state is energy, v²/2. Gravity's work is then exactly the
//! change in the train's mean height, so energy cannot drift; RK4 integrates only the resistance.

use std::ops::Range;

use glam::DVec2;

use super::GRAVITY;
use super::drive::Drive;
use super::drive_controller::DriveController;
use super::forces::Forces;
use super::mass::{SpeedRatio, mass_height};
use super::run::{Ending, Sample, Seat};
use super::section_change::{SectionChange, room_in_section};
use super::zones::Zone;
use crate::park::Train;
use crate::track::{CarrierTrack, CentreLine, Frame, SegmentKind};

/// The time that a step should last, as far as `STEP_METRES` allows.
const STEP_SECONDS: f64 = 0.08;
/// The least and the greatest length of an ordinary step.
pub(super) const STEP_METRES: Range<f64> = 0.05..0.5;
/// Energy is exact at any step, so a run that records no forces takes steps this many times longer.
const SPEED_ONLY_STEP_FACTOR: f64 = 4.0;
/// After this many steps at one speed, as on a very long or slow lift, long steps are allowed.
const STEPS_UNTIL_STEADY: usize = 600;
/// The lengths that are tried for a long step, longest first.
const LONG_STEP_METRES: [f64; 3] = [16.0, 4.0, 1.0];
/// In a long step, the track under each seat must turn by less than this.
const MAX_LONG_STEP_DEGREES: f64 = 3.0;
/// In m/s. A faster train takes no long steps, as its riders would feel a kink that such a step
/// skips.
const MAX_LONG_STEP_SPEED: f64 = 7.0;
/// A step counts as steady if it changes the energy by less than this fraction for each metre.
const STEADY_ENERGY_TOLERANCE: f64 = 1e-3;
/// The most swings for which a stalled train is followed.
const MAX_SWINGS: usize = 200;
/// The most steps for which a stalled train is followed.
const MAX_STEPS_AFTER_STALL: usize = 20_000;
/// The most times that a train may reverse by design in one lap.
const MAX_REVERSALS: usize = 40;
/// The most times that a train may reverse by design between two drives.
const MAX_COASTING_REVERSALS: usize = 2;
/// The seconds between the samples of a train that a piece carries.
const CARRIED_STEP_SECONDS: f64 = 0.04;

/// What a run records.
#[derive(Clone, Copy, PartialEq)]
pub enum Sampling {
    Speed,
    Forces,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum SimulatorStatus {
    Running,
    /// At rest where the block system told it to stop.
    Halted,
    Ended(Ending),
    Stalled,
}

#[derive(Clone, Copy)]
struct State {
    /// The front car's distance along the track, in metres.
    front: f64,
    /// The height of the centre of mass, in metres.
    height: f64,
    /// The kinetic energy for each kg, v²/2.
    energy: f64,
    /// In m/s², along the direction of travel.
    acceleration: f64,
}

impl State {
    fn speed(&self) -> f64 {
        (2.0 * self.energy).sqrt()
    }
}

/// Moves one train along a track, and records its samples.
pub(super) struct Simulator<'a> {
    path: &'a CentreLine,
    train: Train,
    pub controller: DriveController<'a>,
    /// The distance at which the run ends, if the train has not stopped before.
    finish: f64,
    state: State,
    /// 1 while the train runs forwards, and -1 while it runs backwards.
    direction: f64,
    sampling: Sampling,
    /// The samples recorded so far; never empty.
    pub samples: Vec<Sample>,
    /// The number of samples at each reversal of the train.
    pub reversals: Vec<usize>,
    /// The number of reversals when the train was last on a drive.
    reversals_at_last_drive: usize,
    pub has_waited: bool,
    /// How many steps in a row have kept the speed.
    steady_steps: usize,
    /// What the next step is, if the train has come to rest on a piece or in a branch.
    section_change: Option<SectionChange<'a>>,
}

impl<'a> Simulator<'a> {
    pub fn new(
        path: &'a CentreLine,
        train: Train,
        controller: DriveController<'a>,
        [front, finish]: [f64; 2],
        speed: f64,
        sampling: Sampling,
    ) -> Self {
        let state = State { front, height: 0.0, energy: 0.0, acceleration: 0.0 };
        let samples = Vec::new();
        let reversals = Vec::new();
        let mut simulator = Self {
            path,
            train,
            controller,
            finish,
            state,
            direction: 1.0,
            sampling,
            samples,
            reversals,
            reversals_at_last_drive: 0,
            has_waited: false,
            steady_steps: 0,
            section_change: None,
        };
        simulator.set_position(front, speed);
        simulator.state.acceleration = simulator.integrate(1e-4).acceleration;
        simulator.record(0.0);
        simulator
    }

    /// Sets the train's position and speed, without recording a sample.
    pub fn set_position(&mut self, front: f64, speed: f64) {
        self.state = State {
            front,
            height: mass_height(self.path, &self.train, front),
            energy: speed * speed / 2.0,
            acceleration: 0.0,
        };
        self.controller.count_passes(self.just_ahead());
    }

    pub fn start_lap(&mut self, front: f64) {
        self.reversals = Vec::new();
        self.reversals_at_last_drive = 0;
        self.controller.start_lap();
        self.set_position(front, 0.0);
    }

    pub fn front(&self) -> f64 {
        self.state.front
    }

    pub fn last_sample(&self) -> &Sample {
        &self.samples[self.samples.len() - 1]
    }

    fn just_ahead(&self) -> f64 {
        self.state.front + 1e-5 * self.direction
    }

    /// Returns the state after `length` metres. Its energy is negative if the train would not get
    /// there.
    fn integrate(&self, length: f64) -> State {
        let current = self.state;

        let middle = current.front + self.direction * length / 2.0;
        let front = current.front + self.direction * length;
        let water_drag = self.path.pieces().water_drag(self.path.wrap_or_clamp(middle), length);
        let ratio = SpeedRatio::at(self.path, &self.train, middle).ratio;
        let resistance = |energy: f64| {
            (self.train.resistance(energy, GRAVITY) + 2.0 * water_drag * energy.max(0.0)) * ratio
        };
        let middle_height = mass_height(self.path, &self.train, middle);
        let height = mass_height(self.path, &self.train, front);
        let at_middle = current.energy - GRAVITY * (middle_height - current.height);
        let at_end = current.energy - GRAVITY * (height - current.height);
        let k1 = resistance(current.energy);
        let k2 = resistance(at_middle - k1 * length / 2.0);
        let k3 = resistance(at_middle - k2 * length / 2.0);
        let k4 = resistance(at_end - k3 * length);
        let coasting = at_end - (k1 + 2.0 * (k2 + k3) + k4) * length / 6.0;
        let driven_energy = |zone: &Zone, undriven: f64| {
            let drive =
                self.controller.effective_drive(zone, front, self.direction, current.speed())?;
            // A drive that is stopping the train does not let go as the last car nears its end.
            let room = if self.controller.stop_position(zone, front, self.direction).is_some() {
                f64::INFINITY
            } else if self.direction > 0.0 {
                zone.reach.end - middle
            } else {
                middle - zone.reach.start
            };
            let energy =
                self.ramped(drive, length, room).apply(current.energy, undriven, length)?;
            let max_work = zone.max_acceleration * length;
            Some(energy.clamp(coasting - max_work, coasting + max_work))
        };
        // Of two drives, the one nearer the leading car decides. If it has nothing to do by itself, it still holds its
        // speed against the other.
        let under = self.controller.zones.under(middle);
        let from_front = |index: usize| {
            &under[if self.direction > 0.0 { under.len() - 1 - index } else { index }]
        };
        let driven = (0..under.len()).find_map(|acting| {
            let hold = |energy: f64, index: usize| {
                driven_energy(from_front(index), energy).unwrap_or(energy)
            };
            Some((0..acting).rev().fold(driven_energy(from_front(acting), coasting)?, hold))
        });
        let slope = (3.0 * height - 4.0 * middle_height + current.height) / length;
        let acceleration =
            driven.map_or(-GRAVITY * slope - k4, |energy| (energy - current.energy) / length);
        State { front, height, energy: driven.unwrap_or(coasting), acceleration }
    }

    fn ramped(&self, drive: Drive, length: f64, room: f64) -> Drive {
        if self.train.ramp == 0.0 || self.controller.has_stalled {
            return drive;
        }
        let speed = self.state.speed();
        let ramp = self.train.ramp;
        // From rest, distance grows with the cube of the time; a step's mean is half of its end.
        let from_rest = (6.0 * length * ramp / drive.acceleration).cbrt() / 2.0;
        drive.ramped(ramp, [speed, self.state.acceleration], from_rest.min(length / speed), room)
    }

    fn is_steady_step(&self, next: &State) -> bool {
        let allowed =
            STEADY_ENERGY_TOLERANCE * (next.front - self.state.front).abs() * self.state.energy;
        (next.energy - self.state.energy).abs() < allowed && next.speed() < MAX_LONG_STEP_SPEED
    }

    /// Tries a step of `length` metres. `None` unless the speed has long been steady, stays so, and
    /// the track is nearly straight.
    fn try_long_step(&self, length: f64) -> Option<(f64, State)> {
        let is_nearly_straight = |seat: &Seat| {
            let from = self.state.front - seat.offset(&self.train);
            let start = self.path.frame(from);
            let displacement = self.direction * length;
            [0.25, 0.5, 0.75, 1.0].iter().all(|part| {
                start.angle_to(&self.path.frame(from + displacement * part)) < MAX_LONG_STEP_DEGREES
            })
        };
        (self.steady_steps >= STEPS_UNTIL_STEADY && Seat::ALL.iter().all(is_nearly_straight))
            .then(|| (length, self.integrate(length)))
            .filter(|(_, next)| self.is_steady_step(next))
    }

    /// Moves the train by up to `max` metres, and returns whether it is still moving.
    fn advance(&mut self, max: f64) -> bool {
        let coarseness =
            if self.sampling == Sampling::Speed { SPEED_ONLY_STEP_FACTOR } else { 1.0 };
        let length = (self.state.speed() * STEP_SECONDS).clamp(STEP_METRES.start, STEP_METRES.end);
        let normal_length = (length * coarseness).min(max);
        let long_lengths = LONG_STEP_METRES.map(|length| length.min(max));
        let long_step = long_lengths
            .into_iter()
            .filter(|long| *long > normal_length)
            .find_map(|long| self.try_long_step(long));
        let (mut length, mut next) =
            long_step.unwrap_or_else(|| (normal_length, self.integrate(normal_length)));
        self.steady_steps = if self.is_steady_step(&next) { self.steady_steps + 1 } else { 0 };
        let stops = next.energy <= 1e-9;
        if stops {
            let mut reached = 0.0;
            while length - reached > 1e-6 {
                let between = reached.midpoint(length);
                *(if self.integrate(between).energy > 0.0 { &mut reached } else { &mut length }) =
                    between;
            }
            if reached == 0.0 {
                self.state.energy = 0.0;
                return false;
            }
            (length, next) = (reached, State { energy: 0.0, ..self.integrate(reached) });
        }
        let ratio =
            SpeedRatio::at(self.path, &self.train, self.state.front.midpoint(next.front)).ratio;
        let mean_speed = self.state.speed().midpoint(next.speed()).max(1e-3) / ratio;
        self.state = next;
        self.record(self.last_sample().time + length / mean_speed);
        !stops
    }

    fn record(&mut self, time: f64) {
        let speed = self.state.speed() * self.direction;
        let acceleration = self.state.acceleration * self.direction;
        let train = &self.train;
        let speed_ratio = SpeedRatio::at(self.path, train, self.state.front);
        let mut sample = Sample {
            speed_ratio: speed_ratio.ratio as f32,
            ..Sample::new(time, self.state.front, speed)
        };
        let (speed, acceleration) = speed_ratio.along_line(speed, acceleration);
        let up = self.train.rider_height - self.path.heartline();
        for seat in Seat::ALL.into_iter().filter(|_| self.sampling == Sampling::Forces) {
            let motion = self.path.motion(self.state.front - seat.offset(train));
            let forces_at = |right: f64| {
                Forces::at_offset(&motion, DVec2::new(right, up), speed, acceleration)
                    .to_rider_axes(train)
            };
            let outer =
                Some(train.vehicle_limits.outer_seat).filter(|offset| *offset > 0.0).map(forces_at);
            sample.set_forces(seat, forces_at(0.0), outer);
        }
        self.samples.push(sample);
    }

    /// Records what riders feel while `track` carries them, from the start of `stops` to the end.
    fn record_carrying(&mut self, track: &CarrierTrack, stops: &Range<f64>) {
        let train = &self.train;
        let start_time = self.last_sample().time;
        let seconds = track.carrier.carrying_seconds();
        let steps = (seconds / CARRIED_STEP_SECONDS).ceil();
        for progress in (1..steps as usize).map(|step| step as f64 / steps) {
            let mut sample = Sample::new(
                start_time + progress * seconds,
                stops.start + progress * (stops.end - stops.start),
                0.0,
            );
            for seat in Seat::ALL {
                let rails = self.path.rail_frame(stops.start - seat.offset(train));
                let forces_at = |right: f64| {
                    let position = rails.above(train.rider_height) + rails.right() * right;
                    Forces::carried(track, Frame { position, ..rails }, progress)
                        .to_rider_axes(train)
                };
                sample.set_forces(
                    seat,
                    forces_at(0.0),
                    Some(forces_at(train.vehicle_limits.outer_seat)),
                );
            }
            self.samples.push(sample);
        }
    }

    /// Takes the train to the next section of its route.
    fn change_section(&mut self, section_change: SectionChange) -> SimulatorStatus {
        let start_time = self.last_sample().time;
        let (front, seconds) = match section_change {
            SectionChange::TurnRound { front } => (front, 0.0),
            SectionChange::Carry { track, stops } => {
                // The tyres have centred the train while it was being locked.
                if let Some(last) = self.samples.last_mut() {
                    last.distance = stops.start;
                }
                if self.sampling == Sampling::Forces {
                    self.record_carrying(track, &stops);
                }
                (stops.end, track.carrier.carrying_seconds())
            }
        };
        self.set_position(front, 0.0);
        self.controller.release(front);
        self.record(start_time + seconds);
        if self.controller.has_reached_block_stop(front) {
            SimulatorStatus::Halted
        } else {
            SimulatorStatus::Running
        }
    }

    /// Keeps the train at rest for `seconds`.
    pub fn wait(&mut self, seconds: f64) {
        /// A wait is recorded by two samples: one this many seconds after its start, and one at its
        /// end.
        const START_SAMPLE_DELAY: f64 = 0.02;
        let from = self.last_sample().time;
        self.state.energy = 0.0;
        self.state.acceleration = 0.0;
        self.has_waited = true;
        [START_SAMPLE_DELAY.min(seconds), seconds]
            .into_iter()
            .for_each(|after| self.record(from + after));
    }

    /// Advances the ride by one step, wait or reversal.
    pub fn step(&mut self) -> SimulatorStatus {
        if let Some(section_change) = self.section_change.take() {
            return self.change_section(section_change);
        }
        let front = self.state.front;
        let direction = self.direction;
        let ahead = self.just_ahead();
        let first = if self.path.is_closed() {
            self.finish - 2.0 * self.path.length()
        } else {
            self.train.span()
        };
        let room = if direction > 0.0 { self.finish - front } else { front - first };
        if room <= 1e-6 {
            return SimulatorStatus::Ended(match &self.controller.home_platform {
                Some(_) if self.controller.is_shuttle || direction < 0.0 => {
                    Ending::RanOff(self.state.speed())
                }
                Some(_) => Ending::Overran(self.state.speed()),
                None if direction < 0.0 => Ending::RolledOff,
                None => Ending::Completed,
            });
        }
        let room = room.min(room_in_section(self.path, &self.train, front, direction));
        if room <= 1e-6 {
            return SimulatorStatus::Ended(Ending::LeftSection(self.state.speed()));
        }
        self.controller.count_passes(ahead);
        let controller = &self.controller;
        let under = self.controller.zones.under(ahead);
        let stops =
            under.iter().filter_map(|zone| controller.stop_position(zone, ahead, direction));
        let distances = stops.map(|stop| (stop - front) * direction).filter(|room| *room > 1e-6);
        let max = distances
            .fold(room.min(controller.zones.distance_to_next_edge(front, direction)), f64::min);
        if !under.is_empty() {
            self.reversals_at_last_drive = self.reversals.len();
        }
        if !self.advance(max) {
            return self.handle_stop(under);
        }
        let has_left = |zone: &&Zone| !zone.reach.contains(&self.just_ahead());
        if let Some(zone) =
            under.iter().filter(has_left).find(|zone| self.controller.pending_wait(zone).is_some())
        {
            let place = self.controller.zones.stop_position(zone, direction);
            self.controller.slips.push(place);
        }
        SimulatorStatus::Running
    }

    fn handle_stop(&mut self, under: &[Zone]) -> SimulatorStatus {
        let front = self.state.front;
        let controller = &mut self.controller;
        let is_home = |home: &Range<f64>| match controller.is_shuttle {
            true => {
                front <= home.end + self.train.span() / 2.0
                    && under.iter().any(|zone| controller.is_arriving(zone, front))
            }
            false => front >= home.start,
        };
        if controller.home_platform.as_ref().is_some_and(is_home) {
            return SimulatorStatus::Ended(Ending::Completed);
        }
        self.section_change =
            SectionChange::at(self.path, &self.train, front).filter(|_| self.direction > 0.0);
        if let Some(seconds) = under.iter().find_map(|zone| controller.pending_wait(zone)) {
            controller.release(front);
            self.wait(seconds);
        } else if self.section_change.is_some() {
            self.has_waited = true;
        } else if controller.has_reached_block_stop(front) {
            controller.release(front);
            return SimulatorStatus::Halted;
        } else if self.reversals.len()
            < MAX_REVERSALS.min(self.reversals_at_last_drive + MAX_COASTING_REVERSALS + 1)
            && controller.expects_reversal(front, self.direction)
        {
            controller.record_reversal(front, self.direction);
            self.reversals.push(self.samples.len());
            self.direction = -self.direction;
            self.state.acceleration = 0.0;
        } else {
            return SimulatorStatus::Stalled;
        }
        SimulatorStatus::Running
    }

    /// The number of samples up to where a stalled train first failed to get on.
    pub fn samples_before_stall(&self) -> usize {
        let first_coasting_reversal =
            self.reversals.get(self.reversals_at_last_drive + 1).filter(|_| {
                self.reversals.len() > self.reversals_at_last_drive + MAX_COASTING_REVERSALS
            });
        first_coasting_reversal.copied().unwrap_or(self.samples.len())
    }

    /// Follows a stalled train until it settles or rolls off the track, or a limit is reached.
    pub fn roll_back(&mut self) -> Ending {
        self.controller.has_stalled = true;
        let last_sample = self.samples.len() + MAX_STEPS_AFTER_STALL;
        for _ in 0..MAX_SWINGS {
            let from = self.state.front;
            self.direction = -self.direction;
            loop {
                let behind = self.direction < 0.0 && !self.path.is_closed();
                let room =
                    if behind { self.state.front - self.train.span() } else { f64::INFINITY };
                let room_to_gap =
                    room_in_section(self.path, &self.train, self.state.front, self.direction);
                let is_on_lift = self
                    .controller
                    .zones
                    .under(self.state.front)
                    .iter()
                    .any(|zone| zone.drive.kind == SegmentKind::Lift);
                if (is_on_lift && self.direction < 0.0)
                    || room_to_gap <= 1e-6
                    || (room <= 1e-6 && self.state.energy == 0.0)
                {
                    return Ending::Settled;
                }
                if room <= 1e-6 {
                    return Ending::RolledOff;
                }
                if self.samples.len() > last_sample {
                    return Ending::Swinging;
                }
                if !self.advance(room.min(room_to_gap)) {
                    break;
                }
            }
            if (self.state.front - from).abs() < STEP_METRES.start {
                return Ending::Settled;
            }
        }
        Ending::Swinging
    }
}
