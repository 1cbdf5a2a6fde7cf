//! A `Scene` and a camera to pixels.

mod camera;
mod framing;
mod globals;
mod gpu;
mod lettering;
mod picture;

pub use camera::{Camera, Lens};
pub use framing::{Orbit, Plan};
pub use gpu::Gpu as Renderer;
pub use lettering::{add_caption, add_legend};
pub use picture::{Picture, Size, png};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum RenderError {
    #[error("{}", crate::words::tr!("no graphics driver was found; install Mesa's, which needs no GPU (Debian and Ubuntu: apt install mesa-vulkan-drivers)"))]
    NoAdapter,
    #[error("{size} is past this device's limit of {limit} pixels a side; choose a smaller size")]
    TooLarge { size: Size, limit: u32 },
    #[error("the graphics device failed: {0}")]
    Device(String),
}
