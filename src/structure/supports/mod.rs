//! Where supports can stand.

mod plan;
mod request;

pub use plan::{Strut, Support};
pub use request::{Plan, Request, requests};
