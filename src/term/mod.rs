//! What this terminal can show, what it sends us, and one module for each picture protocol.

pub mod blocks;
pub mod braille;
mod encode;
mod input;
mod iterm;

pub mod kitty;
mod link;
mod palette;
mod probe;
mod screen;
pub mod sixel;
pub mod tmux;

pub use crate::graphics::Graphics;
pub use crate::key::{Code, Key};
pub use encode::Strip;
#[cfg(feature = "unstable-internals")]
pub use input::Decoder;
pub use input::{Input, Reader, Reply};
pub use link::Link;
pub use probe::Abilities;
pub use screen::FullScreen;
