//! The editor: its state, and the commands and keys that change it. It has no terminal code. Each
//! feature has a folder with its state and its commands. `state` gathers the features' state into
//! `Editor`, and `registry` gathers their commands into one table.

pub(crate) mod analysis;
pub(crate) mod command;
pub mod document;
pub(crate) mod elements;
mod error;
mod graphs;
pub(crate) mod input;
mod jobs;
pub(crate) mod keyframes;
mod landscape;
mod live_ride;
mod mode;
mod mode_form;
pub(crate) mod modeller;
mod panel_settings;
pub(crate) mod picture;
mod pins;
pub(crate) mod prompt;
#[cfg(feature = "unstable-internals")]
pub mod reference;
pub(crate) mod registry;
mod script;
pub mod settings;
mod setup;
mod site;
pub(crate) mod start;
mod state;
pub(crate) mod table;
pub(crate) mod tools;

pub use error::EditorError;
pub use jobs::JobQueue;
pub use mode::Focus;
pub(crate) use panel_settings::{BottomTab, CameraSubject, MaximisedPanel};
pub use state::{Editor, Job, JobCallback};
pub(crate) use state::{Nudge, SessionRequest};
