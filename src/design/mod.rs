//! Tools that search for track.

mod auto_bank;
mod banking;
mod closure;
mod elements;
mod entry;
mod generate;
mod hold;
mod landscape;
mod parameter;
mod relax;
mod solve;
mod trial;

pub use auto_bank::auto_bank;
pub use closure::{Effort, close, follow};
pub use elements::Blueprint;
pub use entry::Entry;
pub use generate::{Generated, Grammar, Job, STYLES, Unmet, generate};
pub use hold::hold;
pub use landscape::{generate_park, hills_around, scatter};
pub use parameter::{Parameter, Unit, Values};
pub use solve::{Goal, solve};
