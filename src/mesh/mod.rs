//! Track, supports and what stands round them, as triangles in a `Scene`.

mod fittings;
mod heat;
mod scene;
mod section;
mod supports;
mod sweep;
mod track;

pub use heat::{Heat, HeatMap};
pub use scene::{Batch, Highlight, Instance, Scene, Staging};
pub use supports::{Strut, plan_supports};
pub use sweep::{Mesh, Vertex};
