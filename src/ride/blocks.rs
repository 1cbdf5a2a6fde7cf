//! The places at which a train can be held, each of which ends a block.

use std::ops::Range;

use super::run::{Run, Sample, Seat};
use super::section_change::STOP_TOLERANCE;
use super::simulate::RunSetup;
use super::simulator::{Sampling, SimulatorStatus};
use super::zones::Zone;
use crate::park::{Coaster, Conditions};
use crate::track::{CentreLine, SegmentKind};

/// A train that is no faster than this many m/s at its stopping point counts as stopped.
const MAX_CREEP_SPEED: f64 = 0.3;

/// A train waits on a lift where the chain can still pull it for this many metres, which a lone car needs.
const LIFT_RUN_UP: f64 = 8.0;

/// A section of a circuit that only one train may be in. It ends at a drive that can hold a train.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// The kind of the drive that ends the block.
    pub kind: SegmentKind,
    /// The stretch of the drive that ends the block.
    pub drive_stretch: Range<f64>,
    /// The distance at which the front car waits. It does not wrap within a lap from the platform.
    pub stop_position: f64,
    /// The front car's distance once the train has left the block.
    pub clear_position: f64,
    /// The seconds that the pieces in the block then take to move back for the next train.
    pub reset_seconds: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BlockFault {
    /// A fast train still has this speed, in m/s, at the end of the block.
    CannotStop(f64),
    /// A slow train that starts from rest stalls at this distance.
    CannotRestart(f64),
}

/// A block in which a train cannot stand clear of the train in the block before, or of the train in
/// the station.
#[derive(Clone, Debug, PartialEq)]
pub struct ShortBlock {
    pub block: Block,
    /// The metres by which the block is too short.
    pub missing_length: f64,
    pub is_too_near_station: bool,
}

impl RunSetup<'_> {
    /// The blocks in the order of the ride; the last is the platform. A block that is too short for
    /// a train to stand in is part of the next.
    pub(super) fn blocks(&self) -> Vec<Block> {
        self.partition_blocks().0
    }

    fn partition_blocks(&self) -> (Vec<Block>, Vec<ShortBlock>) {
        let home = self.start + self.path.length();
        let span = self.train.span();
        let ends_block = |zone: &&Zone| {
            matches!(zone.drive.kind, SegmentKind::Lift | SegmentKind::Platform)
                || (zone.drive.kind == SegmentKind::Brake && zone.drive.drive_program.ends_block)
        };
        // A train turns round in a branch, and so cannot wait there for the block ahead.
        let is_outside_branch = |zone: &&Zone| {
            self.path.pieces().switch_at(self.path.wrap_or_clamp(zone.reach.start)).is_none()
        };
        let zones: Vec<&Zone> =
            self.zones.iter().filter(ends_block).filter(is_outside_branch).collect();
        let runs = zones.chunk_by(|a, b| {
            a.drive.kind == b.drive.kind && b.reach.start <= a.reach.end - span + 1e-6
        });
        let block = |run: &[&Zone]| {
            let last = run[run.len() - 1];
            let drive_stretch = run[0].reach.start..run[run.len() - 1].reach.end - span;
            let stop_position =
                if last.drive.kind == SegmentKind::Platform && drive_stretch.contains(&home) {
                    home
                } else if last.drive.kind == SegmentKind::Lift {
                    self.zones.stop_position(last, 1.0).min(
                        (last.reach.end - LIFT_RUN_UP)
                            .max(drive_stretch.start.midpoint(drive_stretch.end)),
                    )
                } else {
                    self.zones.stop_position(last, 1.0)
                };
            let clear_position = match last.carried_stop {
                Some(_) => last.reach.end + self.train.car_length / 2.0,
                None => stop_position + self.train.length(),
            };
            Block {
                kind: last.drive.kind,
                drive_stretch,
                stop_position,
                clear_position,
                reset_seconds: 0.0,
            }
        };
        let mut blocks = Vec::<Block>::new();
        let mut short = Vec::new();
        let length = self.train.length() + STOP_TOLERANCE;
        for block in runs.map(block).filter(|block| {
            (self.start..=home).contains(&block.stop_position)
                && (self.path.is_closed() && !block.drive_stretch.contains(&self.start))
        }) {
            let earliest_stop = blocks
                .last()
                .map_or(self.start + length, |last| last.clear_position + STOP_TOLERANCE);
            let overhang = block.clear_position + STOP_TOLERANCE - home;
            if block.stop_position == home
                || (block.stop_position >= earliest_stop && overhang <= 0.0)
            {
                blocks.push(block);
            } else {
                let missing_length = (earliest_stop - block.stop_position).max(overhang);
                let is_too_near_station = overhang > 0.0;
                short.push(ShortBlock { block, missing_length, is_too_near_station });
            }
        }
        self.set_reset_seconds(&mut blocks);
        (blocks, short)
    }

    fn set_reset_seconds(&self, blocks: &mut [Block]) {
        for (Range { start: place, .. }, seconds) in self.path.pieces().resets() {
            let distance = self.start + (place - self.start).rem_euclid(self.path.length());
            if let Some(block) =
                blocks.get_mut(blocks.partition_point(|block| block.stop_position < distance))
            {
                block.reset_seconds = block.reset_seconds.max(seconds);
            }
        }
    }

    /// Runs a train from `front` until it stops or passes `until`, with an optional block stop.
    /// Returns its status, distance and speed then.
    fn run_to(
        &self,
        front: f64,
        speed: f64,
        block_stop: Option<f64>,
        until: f64,
    ) -> (SimulatorStatus, f64, f64) {
        let mut simulator = self.simulator(front, speed, Sampling::Speed);
        simulator.controller.block_stop = block_stop;
        if speed == 0.0 {
            simulator.controller.release(front);
        }
        let status = std::iter::repeat_with(|| (simulator.step(), simulator.front()))
            .find(|(status, front)| *status != SimulatorStatus::Running || *front > until);
        (
            status.map_or(SimulatorStatus::Stalled, |(status, _)| status),
            simulator.front(),
            simulator.last_sample().speed,
        )
    }
}

/// A coaster's blocks, in the order of the ride. A track that is not a circuit has none.
pub fn blocks(coaster: &Coaster, path: &CentreLine) -> Vec<Block> {
    RunSetup::new(coaster, path, None, Conditions::NOMINAL)
        .map(|setup| setup.blocks())
        .unwrap_or_default()
}

/// The blocks that are too short to count, which `blocks` leaves out.
pub fn short_blocks(coaster: &Coaster, path: &CentreLine) -> Vec<ShortBlock> {
    RunSetup::new(coaster, path, None, Conditions::NOMINAL)
        .map(|setup| setup.partition_blocks().1)
        .unwrap_or_default()
}

/// The blocks that a train rolls back into after it has left them, and so released them to the next
/// train.
pub fn blocks_rolled_back_into(coaster: &Coaster, path: &CentreLine, run: &Run) -> Vec<Block> {
    if run.before_stall().iter().all(|sample| sample.speed >= 0.0) {
        return Vec::new();
    }
    let is_reentered = |block: &Block| {
        // At the start, the train stands in the platform's block of the lap before.
        [block.stop_position - path.length(), block.stop_position].into_iter().any(|hold| {
            let is_clear = |sample: &&Sample| sample.distance >= hold + run.train.length();
            !run.before_stall()
                .iter()
                .skip_while(|sample| !is_clear(sample))
                .all(|later| is_clear(&later))
        })
    };
    blocks(coaster, path).into_iter().filter(is_reentered).collect()
}

/// Tests whether each block but the platform can stop a fast train and restart a slow one. `fast`
/// is the coaster's fast run.
pub fn block_faults(coaster: &Coaster, path: &CentreLine, fast: &Run) -> Vec<(Block, BlockFault)> {
    let [Ok(fast_setup), Ok(slow_setup)] = [Conditions::FAST, Conditions::SLOW]
        .map(|conditions| RunSetup::new(coaster, path, None, conditions))
    else {
        return Vec::new();
    };
    let faults = |[block, next]: &[Block; 2]| {
        let speed = fast
            .speed_and_acceleration(Seat::Front, block.drive_stretch.start)
            .map_or(0.0, |(speed, _)| speed)
            .max(0.1);
        let (stopping, _, speed) = fast_setup.run_to(
            block.drive_stretch.start,
            speed,
            Some(block.stop_position),
            block.stop_position + STOP_TOLERANCE,
        );
        // From the next block on, the train is no worse off than one that starts there.
        let (restart, front, _) =
            slow_setup.run_to(block.stop_position, 0.0, None, next.stop_position - STOP_TOLERANCE);
        // Every train stops on a piece that carries it, which the runs themselves test.
        let is_carried = path
            .pieces()
            .carrier_at(path.wrap_or_clamp(block.stop_position))
            .is_some_and(|track| track.carries_train());
        let faults = [
            (!is_carried && stopping == SimulatorStatus::Running && speed > MAX_CREEP_SPEED)
                .then_some(BlockFault::CannotStop(speed)),
            (restart == SimulatorStatus::Stalled)
                .then_some(BlockFault::CannotRestart(path.wrap_or_clamp(front))),
        ];
        faults.into_iter().flatten().map(|fault| (block.clone(), fault)).collect::<Vec<_>>()
    };
    fast_setup.blocks().array_windows().flat_map(faults).collect()
}
