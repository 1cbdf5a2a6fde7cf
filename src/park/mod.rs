//! The document: plain data, and the only truth. Everything else is derived from it.

mod coaster;
mod history;
mod recipe;

pub use coaster::{Coaster, Comments, Piece, Role, Settings, Start, Train};
pub use history::History;
pub use recipe::{Element, Recipe, Request};

use crate::track::{Flaw, Path};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Park {
    pub name: String,
    pub coasters: Vec<Coaster>,
    pub comments: Comments,
}

impl Park {
    pub fn paths(&self) -> Result<Vec<Path>, Flaw> {
        self.coasters.iter().map(Coaster::path).collect()
    }

    /// The height of the ground below or above a point.
    pub fn ground(&self, _: glam::DVec3) -> f64 {
        0.0
    }

    /// A copy with this coaster in a place, which may be one past the last.
    pub fn with_coaster(&self, index: usize, coaster: Coaster) -> Self {
        let mut park = self.clone();
        park.coasters.splice(index..self.coasters.len().min(index + 1), [coaster]);
        park
    }

    /// A coaster's name, or its number if it has none.
    pub fn title(&self, coaster: usize) -> String {
        match self.coasters[coaster].settings.name.as_str() {
            "" => format!("Coaster {}", coaster + 1),
            name => name.to_owned(),
        }
    }
}
