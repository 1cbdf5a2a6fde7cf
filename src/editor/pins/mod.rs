//! Pinning and dragging the ends of rows, and fixing the numbers that those must leave alone.

pub(crate) mod commands;
pub(crate) mod drag;
