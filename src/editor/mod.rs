//! The editor: its state, and the commands and keys that change it. It knows no terminal.
//!
//! The parts of the state come first and know nothing of `Editor`. `state` puts them together, the
//! other modules give it behaviour, and `commands` and `typing` are on top.

mod background;
mod browsing;
mod clock;
mod column;
pub(crate) mod commands;
mod config;
pub(crate) mod cursor;
pub(crate) mod dialog;
mod difference;
pub(crate) mod document;
mod editing;
#[cfg(feature = "unstable-internals")]
mod element_reference;
mod field;
pub(crate) mod folds;
mod framing;
mod graphs;
mod grounds;
mod guide;
mod input;
mod jobs;
pub(crate) mod keymap;
pub(crate) mod keys;
pub(crate) mod menu;
mod mode;
mod mode_form;
pub(crate) mod modeller;
mod modelling;
mod mouse;
mod nudging;
mod numeral;
mod own_elements;
pub(crate) mod parameters;
mod photo;
pub(crate) mod picker;
mod pointer;
mod previewing;
mod prompting;
mod proposals;
mod proposing;
pub(crate) mod recovery;
mod registers;
mod script;
mod setup;
pub(crate) mod shown;
pub(crate) mod start;
mod state;
pub(crate) mod tool_panel;
mod top_view;
mod typing;
mod value;
mod value_history;
mod views;

pub use column::Column;
#[cfg(feature = "unstable-internals")]
pub use commands::{first_arguments, reference, table_texts};
pub use config::Config;
pub use document::Document;
#[cfg(feature = "unstable-internals")]
pub use element_reference::{element_reference, least_speed};
pub use jobs::Lane;
pub use mode::Focus;
pub(crate) use mode::Mode;
pub(crate) use mouse::Target;
pub use state::{Editor, Finish, Job};
pub(crate) use state::{Nudge, SessionRequest};
pub(crate) use views::{Enlarged, Strip, Subject};
