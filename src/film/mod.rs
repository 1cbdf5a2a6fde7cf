//! Films: the shot at each moment, and the files that hold many frames.

mod animation;
mod camera_path;
mod plan;
mod video;

pub use animation::{AnimationWriter, MAX_GIF_RATE};
pub use plan::{FilmKind, FilmPlan};
pub use video::{VideoFormat, VideoWriter};
