//! A station: its size, and what it looks like.

mod model;
mod profile;

pub(super) use profile::{LAMPLIGHT, LANDING, Profile, WINGS};
