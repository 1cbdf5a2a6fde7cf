//! Supports: where they can stand, and what they look like.

mod model;
mod plan;
mod request;

pub(super) use model::{add_supports, floodlight};
pub(super) use plan::Strut;
pub(super) use request::{Plan, Request, requests};
