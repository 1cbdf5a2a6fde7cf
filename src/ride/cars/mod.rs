//! Where each car is, how its seats turn, and what that does to the forces on its riders.
//!
//! The seats' motion takes next to no energy from the train, so it is worked out after the run.

mod chassis;
mod pose;
mod seat_forces;
mod turns;

pub use pose::{TrainState, rails_behind};
pub(super) use seat_forces::add_seat_motion;
