//! A `Scene` and a camera to pixels.

mod accumulation;
mod backend;
mod camera;
mod canvas;
mod cpu;
mod depth_map;
mod frame;
mod framing;
mod globals;
mod gpu;
mod lamps;
mod panorama_tags;
mod picture;
mod projection;
mod shading;
mod shadows;
mod text;
mod traced_light;

pub use accumulation::{Accumulator, Aperture, PassJitter};
pub use backend::{AnyBackend, Backend};
pub use camera::{Camera, Lens};
pub use canvas::{Canvas, LineStyle, diamond, has_glyph};
#[cfg(feature = "unstable-internals")]
pub use cpu::CpuBackend;
pub use cpu::map_surfaces;
pub use depth_map::DepthMap;
pub use framing::{Orbit, OrthoView, lighting_score};
pub use gpu::GpuBackend;
#[cfg(feature = "unstable-internals")]
pub use gpu::draws_correctly;
pub use picture::{Picture, PictureError, PictureFormat, Size, blank_picture, png};
pub use projection::Tile;
pub use text::{add_caption, add_legend, add_title};
pub use traced_light::LightTracer;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum RenderError {
    #[error("{}", crate::i18n::tr!("wgpu found no graphics driver; use `--backend cpu`, which needs none, or install one (Debian and Ubuntu: apt install mesa-vulkan-drivers)"))]
    NoAdapter,
    #[error("{size} is past this device's limit of {limit} pixels a side; choose a smaller size")]
    TooLarge { size: Size, limit: u32 },
    #[error("the graphics device failed: {0}; `--backend cpu` needs none")]
    Device(String),
}
