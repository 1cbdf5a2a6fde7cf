//! The solver for layouts, which pins, drags and `fit` share.
//!
//! The unknowns are the free numbers of some rows. Each row has a linear model of its own shape, and a row's end
//! is a rigid transform of its start, so a `Chain` of them gives the whole line in microseconds.
//! Levenberg–Marquardt works on that. The rows are then really built, the models are moved onto what
//! was built, and this repeats until the built track meets its goals.

mod chain;
mod link;
mod model;
mod number;
mod rows;
mod shape;
mod solve;
mod source;
mod term;

pub(crate) use chain::{Chain, Placement, TrackPoint};
pub(crate) use link::{Link, LinkKind, free_number_count};
pub(crate) use number::{Number, Precision};
pub(crate) use rows::{closure_links, links_for};
pub(crate) use solve::{Descent, Solution};
pub(crate) use term::{Strictness, Term};
