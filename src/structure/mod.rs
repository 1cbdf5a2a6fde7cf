//! What is built round the track: supports and stations. The checks and the meshes share these plans.

mod digest;
mod site;
pub mod station;
mod supports;

pub use digest::{Digest, digest, digest_of_numbers};
pub use site::{Site, Span, Spans, bore_digest, prop_digest};
pub use station::StationProfile;
pub use supports::{Plan, Request, Strut, Support, requests};
