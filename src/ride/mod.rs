//! The train's motion, and the forces on its riders.

mod blocks;
mod capacity;
mod control;
mod drive;
mod forces;
mod infer;
mod journey;
mod margins;
mod motion;
mod recording;
mod run;
mod siting;
mod station;
mod statistics;
mod traffic;
mod zones;

pub use blocks::{Block, BlockFault, block_faults, blocks, blocks_rolled_back_into, short_blocks};
pub use capacity::Capacity;
pub use drive::Drive;
pub use forces::Forces;
pub use infer::{add_missing_brakes, infer_drives, let_it_coast, why_it_fails};
pub use journey::Detail;
pub use margins::{Crest, Margins};
pub use motion::{CannotRun, run_from, simulate, simulate_in};
pub use recording::{Alignment, Recording};
pub use run::{Ending, Run, Sample, Seat};
pub use siting::station_on;
pub use station::platform;
pub use statistics::{Extremes, Statistics, begins_an_inversion, inversions_of};
pub use traffic::{Holding, Traffic, dwell};

/// Standard gravity, in m/s².
pub const GRAVITY: f64 = 9.80665;
