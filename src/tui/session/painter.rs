//! Drawing and encoding the editor's picture, away from the keys.

use std::cell::OnceCell;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::cores::on_own_cores;
use crate::render::{Backend, RenderError};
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
    pub strips: Vec<Strip>,
    /// Why the back end that was asked for has given way to the built-in one.
    pub trouble: Option<RenderError>,
}

pub(super) struct Painter {
    photographer: Photographer,
    /// Our own threads, as a search keeps the shared ones busy. They are started by the thread
    /// that paints, and so yield to the keys as it does.
    pool: OnceCell<Option<ThreadPool>>,
}

fn steady(backend: Backend) -> Photographer {
    let mut photographer = Photographer::new(backend);
    photographer.is_steady = true;
    photographer
}

impl Painter {
    pub fn new(backend: Backend) -> Self {
        Self { photographer: steady(backend), pool: OnceCell::new() }
    }

    pub fn paint(&mut self, order: Order) -> Painting {
        match self.pool.get_or_init(|| ThreadPoolBuilder::new().build().ok()) {
            Some(pool) => on_own_cores(pool, || paint(&mut self.photographer, order)),
            None => paint(&mut self.photographer, order),
        }
    }
}

fn paint(photographer: &mut Photographer, order: Order) -> Painting {
    let picture = match order.graphics {
        Graphics::Braille => Ok(wireframe(&order.photo)),
        _ => photographer.take(&order.photo),
    };
    match picture {
        Ok(picture) => Painting {
            strips: order.graphics.strips(&picture, &order.abilities),
            order,
            trouble: photographer.take_fallback_reason(),
        },
        Err(error) => {
            *photographer = steady(Backend::Cpu);
            Painting { trouble: Some(error), ..paint(photographer, order) }
        }
    }
}
