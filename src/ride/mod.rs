//! The train's motion, and the forces on its riders.

mod drive;
mod forces;
mod infer;
mod motion;
mod run;
mod station;
mod statistics;

pub use drive::Drive;
pub use forces::Forces;
pub use infer::infer_drives;
pub use motion::{CannotRun, Detail, run_from, simulate};
pub use run::{Ending, Run, Sample, Seat};
pub use statistics::{Extremes, Statistics, inversions_of};

/// Standard gravity, in m/s².
pub const GRAVITY: f64 = 9.80665;
