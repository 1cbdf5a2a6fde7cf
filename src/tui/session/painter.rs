//! Drawing and encoding the editor's picture, away from the keys.

use crate::render::RenderError;
use crate::studio::{Photo, Photographer, wireframe};
use crate::term::{Abilities, Graphics, Strip};

#[derive(Clone, PartialEq)]
pub(super) struct Order {
    pub photo: Photo,
    pub graphics: Graphics,
    pub abilities: Abilities,
}

impl Order {
    /// Whether a picture made for one order can stand in for the other's until that is ready.
    pub fn fits_like(&self, other: &Self) -> bool {
        (self.graphics, self.photo.size) == (other.graphics, other.photo.size)
    }
}

pub(super) struct Painting {
    pub order: Order,
    pub strips: Result<Vec<Strip>, RenderError>,
}

#[derive(Default)]
pub(super) struct Painter {
    photographer: Photographer,
}

impl Painter {
    pub fn paint(&mut self, order: Order) -> Painting {
        let picture = if order.graphics == Graphics::Braille {
            Ok(wireframe(&order.photo))
        } else {
            self.photographer.take(&order.photo)
        };
        Painting {
            strips: picture.map(|picture| order.graphics.strips(&picture, &order.abilities)),
            order,
        }
    }
}
