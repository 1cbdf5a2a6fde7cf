//! A `Scene` and a camera to pixels.

mod camera;
mod canvas;
mod cpu;
mod framing;
mod globals;
mod gpu;
mod lettering;
mod picture;
mod renderer;

pub use camera::{Camera, Lens};
pub use canvas::Canvas;
pub use cpu::Cpu;
pub use framing::{Orbit, Plan};
pub use gpu::{Gpu, is_panic_contained};
pub use lettering::{add_caption, add_legend};
pub use picture::{Picture, Size, png};
pub use renderer::{Backend, Renderer};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum RenderError {
    #[error("{}", crate::words::tr!("wgpu found no graphics driver; use `--backend cpu`, which needs none, or install one (Debian and Ubuntu: apt install mesa-vulkan-drivers)"))]
    NoAdapter,
    #[error("{size} is past this device's limit of {limit} pixels a side; choose a smaller size")]
    TooLarge { size: Size, limit: u32 },
    #[error("the graphics device failed: {0}; `--backend cpu` needs none")]
    Device(String),
}
