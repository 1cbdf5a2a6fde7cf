//! The editor: its state, its commands and keys, its panels, and the session that runs them.

mod commands;
mod cursor;
mod dialog;
mod document;
mod editor;
mod folds;
mod grounds;
mod jobs;
mod keymap;
mod panels;
mod photo;
mod script;
mod session;
mod value;
mod workshop;

pub use commands::reference;
pub use cursor::Column;
pub use document::Document;
pub use editor::Editor;
pub use panels::{Ink, draw};
pub use session::run;
