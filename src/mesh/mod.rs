//! Track, supports and what stands round them, as triangles in a `Scene`.

mod assembler;
mod builder;
mod cache;
mod cut_out;
mod detail;
mod entrance;
mod fittings;
mod foliage;
mod ground;
mod grounds;
mod heat;
mod imported;
mod layout;

mod object;
mod occlusion;
mod people;
mod pieces;
mod pointer;
mod pool;
mod railing;
mod scene;
mod scene_inputs;
mod scenery;
mod section;
mod smooth_normals;
mod spray;
mod station;
mod station_roof;
mod supports;
mod sweep;
mod track;
mod trains;
mod triangles;
mod tunnel;
mod visitors;

pub use builder::SceneBuilder;
pub use detail::{Focus, MeshPurpose, Viewer};
pub use heat::HeatMap;
#[cfg(feature = "unstable-internals")]
pub use object::object_mesh;
pub use occlusion::OcclusionMap;
pub use scene::{Batch, Highlight, Instance, Lamp, Layer, MovingBatch, Scene};
pub use scene_inputs::{Pointer, SceneInputs};
pub use trains::TrainMeshes;
pub use triangles::{Mesh, Vertex};
pub use tunnel::tunnel_cutter;
pub use visitors::VisitorMeshes;
