//! Taking a picture of a park: from a shot to a scene and pixels. The editor and the command line
//! both go through here.

mod braille;
mod caption;
mod contact_sheet;
mod hud;
mod lettering;
mod overlay;
mod panorama;
mod passes;
mod poster;
mod renderer;
mod request;
mod wireframe;

pub use braille::canvas;
pub use contact_sheet::ContactSheet;
pub use overlay::{DragArrow, Overlay};
pub use passes::{Pass, Passes};
pub use poster::{MAX_WHOLE_PIXELS, PosterError, Tiling};
pub use renderer::{PassHooks, Renderer};
pub use request::{PhotoRequest, Quality, SceneContent};
