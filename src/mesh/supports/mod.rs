//! Supports: where they can stand, and what they look like.

mod model;
mod plan;

pub(super) use model::{add_supports, floodlight};
pub(super) use plan::{Plan, Request, Strut, requests};
