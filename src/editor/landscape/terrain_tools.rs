//! The state of the terrain and scenery tools: the pointer, the brush and the held object.

use glam::DVec2;

use crate::assets::Library;
use crate::park::{Brush, Prop};
use crate::track::Limit;

/// The range of the radius of the brush, and of a circle to scatter objects in, in metres.
pub(crate) const RADIUS_LIMIT: Limit = Limit::new("radius", 4.0, 500.0);
/// The range of the brush's strength, in metres.
pub(crate) const STRENGTH_LIMIT: Limit = Limit::new("strength", 0.5, 50.0);

#[derive(Clone, Debug)]
pub(crate) struct TerrainTools {
    /// The pointer's x and z on the ground, in metres.
    pub position: DVec2,
    pub snaps_to_grid: bool,
    pub brush: Brush,
    /// The object that is placed next. Its `at` is ignored in favour of the pointer's position.
    pub held: Prop,
    /// A library that has the held object, which the park's library may not have yet.
    pub library: Library,
    /// The object in the park that `held` was picked up from, and will replace.
    pub picked_up: Option<Prop>,
}

impl Default for TerrainTools {
    fn default() -> Self {
        Self {
            position: DVec2::new(0.0, 20.0),
            snaps_to_grid: true,
            brush: Brush { radius: 20.0, strength: 1.0 },
            held: Prop::new("oak", DVec2::ZERO),
            library: Library::default(),
            picked_up: None,
        }
    }
}

impl TerrainTools {
    pub fn hold(&mut self, name: String, library: Library) {
        self.held.set_object(name);
        self.library = library;
    }

    pub fn held_at_pointer(&self) -> Prop {
        Prop { at: self.position.into(), ..self.held.clone() }
    }
}
