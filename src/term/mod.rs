//! What this terminal can show, what it sends us, and one module for each picture protocol.

pub mod blocks;
pub mod braille;
mod graphics;
mod input;
mod iterm;
mod key;
pub mod kitty;
mod link;
mod palette;
mod probe;
mod screen;
pub mod sixel;
pub mod tmux;

pub use graphics::{Graphics, Strip};
#[cfg(feature = "unstable-internals")]
pub use input::Decoder;
pub use input::{Input, Reader, Reply};
pub use key::{Code, Key};
pub use link::Link;
pub use probe::Abilities;
pub use screen::FullScreen;
