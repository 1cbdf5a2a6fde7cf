//! The train's motion, and the forces on its riders.

mod blocks;
mod capacity;
mod cars;
mod drive;
mod drive_controller;
mod forces;
mod infer_drives;
mod infer_platform;
mod margins;
mod mass;
mod meetings;
mod recording;
mod run;
mod section_change;
mod simulate;
mod simulator;
mod station;
mod statistics;
mod traffic;
mod zones;

pub use blocks::{Block, BlockFault, block_faults, blocks, blocks_rolled_back_into, short_blocks};
pub use capacity::Capacity;
pub use cars::{TrainState, rails_behind};
pub use drive::Drive;
pub use forces::Forces;
pub use infer_drives::{add_missing_brakes, describe_failure, infer_drives, infer_entry_speed};
pub use infer_platform::find_platform_site;
pub use margins::{Crest, Margins};
pub(crate) use mass::mass_height;
pub use meetings::{Contender, Meeting, meetings};
pub use recording::Recording;
pub use run::{Ending, Run, Sample, Seat};
pub use simulate::{SimulationError, run_from, simulate, simulate_under};
pub use simulator::Sampling;
pub use station::platform_stretch;
pub use statistics::{Extremes, Statistics, count_inversions, inversion_detector};
pub use traffic::{BlockOccupancy, Traffic, dwell_seconds};

pub use crate::track::GRAVITY;
