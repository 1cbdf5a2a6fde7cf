//! The editor: its state, its commands and keys, its panels, and the session that runs them.

mod commands;
mod config;
mod cursor;
mod dialog;
mod document;
mod editor;
mod folds;
mod grounds;
mod guide;
mod jobs;
mod keymap;
mod panels;
mod photo;
mod recovery;
mod script;
mod session;
mod shown;
mod start;
mod tool_panel;
mod typing;
mod value;

#[cfg(feature = "unstable-internals")]
pub use commands::{reference, table_texts};
pub use config::Config;
pub use cursor::Column;
pub use document::Document;
pub use editor::Editor;
#[cfg(feature = "unstable-internals")]
pub use jobs::{Finish, Job};
pub use panels::{Ink, draw};
pub use session::run;
