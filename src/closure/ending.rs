//! The brakes, the blocks and perhaps the platform that a closure ends in.

use super::step::Step;
use crate::elements::shipped::block_brake::BlockBrake;
use crate::elements::shipped::brake_run::BrakeRun;
use crate::elements::shipped::platform::Platform;
use crate::elements::shipped::straight::Straight;
use crate::elements::{BRAKE_MARGIN, stopping_distance};
use crate::parameters::Role;
use crate::park::{Coaster, FinalBrakes, Train};
use crate::ride::Drive;
use crate::shaping::EntryState;
use crate::track::{Segment, SegmentKind};

/// The least strength of a block brake, in m/s².
const BLOCK_BRAKE_STRENGTH: f64 = 8.0;
/// The metres of plain track before each block brake in the queue.
const BLOCK_GAP: f64 = 1.0;
/// For each metre of a closure, the fast train's speed squared gains this much on the nominal
/// train's.
const FAST_TRAIN_GAIN_PER_METRE: f64 = 0.07;
/// The metres by which the platform for a coaster that has none is longer than its train.
const PLATFORM_MARGIN: f64 = 5.0;
const MIN_PLATFORM_LENGTH: f64 = 20.0;

/// What the end of a closure has to provide.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    train: Train,
    /// Whether the closure's brakes end a block.
    pub(super) has_block: bool,
    /// How many further block brakes the trains need.
    queue_count: usize,
    lacks_platform: bool,
    /// Whether the train has to be slow at the start.
    pub(super) must_slow: bool,
    /// How much more the fast train's speed squared is than the nominal train's, as the closure begins.
    fast_surplus: f64,
}

/// Counts the lifts, platforms and block brakes of an open track.
fn count_blocks(coaster: &Coaster) -> usize {
    let ends_block = |segment: &Segment| {
        matches!(segment.kind, SegmentKind::Lift | SegmentKind::Platform)
            || segment.drive_program.ends_block
    };
    let kinds: Vec<Option<SegmentKind>> =
        coaster.segments().map(|segment| ends_block(segment).then_some(segment.kind)).collect();
    kinds.chunk_by(|a, b| a == b).filter(|run| run[0].is_some()).count()
}

impl Ending {
    /// The ending for an open `coaster`. The states are those of the nominal, the slow and the fast train at its end.
    pub fn new(coaster: &Coaster, entry_states: &[EntryState; 3]) -> Self {
        let lacks_platform =
            coaster.segments().all(|segment| segment.kind != SegmentKind::Platform);
        let first = coaster.segments().next().map_or(SegmentKind::Normal, |segment| segment.kind);
        let train_count = coaster.settings.train_count();
        let has_block = train_count > 1 && first == SegmentKind::Platform;
        let [nominal, _, fast] = entry_states.each_ref().map(|state| state.entry.speed);
        Self {
            train: entry_states[0].entry.train,
            has_block,
            queue_count: if has_block {
                train_count.saturating_sub(count_blocks(coaster))
            } else {
                0
            },
            lacks_platform,
            must_slow: lacks_platform || first != SegmentKind::Normal,
            fast_surplus: (fast * fast - nominal * nominal).max(0.0),
        }
    }

    /// The length of a block brake that a train only waits in, with the gap before it.
    pub fn block_length(train: &Train) -> f64 {
        (train.length() + BRAKE_MARGIN + BLOCK_GAP).ceil()
    }

    /// The straight, level steps that end the closure: brakes that hold the train, the blocks that the other
    /// trains wait in, and a platform if there is none. The train comes at `speed` after `length` metres of
    /// closure.
    pub(super) fn steps(&self, speed: f64, length: f64, brakes: FinalBrakes) -> Vec<Step> {
        let train = &self.train;
        let brake =
            Drive { acceleration: brakes.strength, ..Drive::default_for(SegmentKind::Brake) };
        let mut steps = Vec::new();
        if self.has_block {
            let surplus = self.fast_surplus + FAST_TRAIN_GAIN_PER_METRE * length;
            let fast = (speed * speed + surplus).sqrt();
            let strength = brakes.strength.max(BLOCK_BRAKE_STRENGTH);
            let stopping = stopping_distance(train, fast, strength);
            let block = |length: f64| {
                Step::new::<BlockBrake>(&[
                    (Role::Length, length),
                    (Role::Speed, brake.speed),
                    (Role::Acceleration, strength),
                ])
            };
            steps.push(block((stopping + BRAKE_MARGIN).max(Self::block_length(train))));
            for _ in 0..self.queue_count {
                steps.push(Step::new::<Straight>(&[(Role::Length, BLOCK_GAP)]));
                steps.push(block(Self::block_length(train) - BLOCK_GAP));
            }
        } else if self.must_slow {
            let slowing =
                brake.distance_to_reach_speed(speed.max(brake.speed)) + speed * train.ramp / 2.0;
            let length = slowing.max(brakes.min_length.unwrap_or(train.length() + BRAKE_MARGIN));
            steps.push(Step::new::<BrakeRun>(&[
                (Role::Length, length),
                (Role::Acceleration, brakes.strength),
            ]));
        }
        if self.lacks_platform {
            let length = (train.length() + PLATFORM_MARGIN).ceil().max(MIN_PLATFORM_LENGTH);
            steps.push(Step::new::<Platform>(&[(Role::Length, length)]));
        }
        steps
    }

    /// The length of the `steps` for these values.
    pub fn length(&self, speed: f64, length: f64, brakes: FinalBrakes) -> f64 {
        self.steps(speed, length, brakes)
            .iter()
            .filter_map(|step| step.values.get(Role::Length))
            .sum()
    }
}
