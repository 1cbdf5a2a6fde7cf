//! The editor on a terminal: its panels, and the session that feeds it keys and draws it.

mod panels;
mod session;

pub use panels::{Drawn, Ink, draw};
pub use session::run;
