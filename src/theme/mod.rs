//! Colours and track styles, as data. The files are in `themes/`.

mod colour;
mod palette;
mod style;

pub use colour::Colour;
pub use palette::{Livery, Theme};
pub use style::{Paint, Shape, Style};
