//! Tools that search for track.

mod banking;
mod closure;
mod hold;
mod relax;
mod trial;

pub use closure::{Closures, Effort, close, follow};
pub use hold::hold;
pub use trial::Trial;
