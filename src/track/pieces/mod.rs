//! Special track: switches, pieces that carry a train, and splash pools.
//!
//! A coaster's segments are its route, in the order in which the train rides them. Where a piece takes the train
//! to other track, the centre line jumps there. The way back out of a switch's branch is a copy of the branch,
//! which is ridden but not built.

mod carrier;
mod moving;
mod placed;
mod special;

pub use carrier::{Carrier, GRAVITY, Movement};
pub use moving::MovingTrack;
pub use placed::{CarrierTrack, Pieces, RouteFault, SwitchTrack};
pub use special::Special;
