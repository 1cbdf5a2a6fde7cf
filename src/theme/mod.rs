//! Colours, track styles and scenery objects, as data. The shipped files are in `themes/`.

mod colour;
mod library;
mod object;
mod palette;
mod solid;
mod style;

pub use colour::Colour;
pub use library::{Asset, Missing};
pub use object::Object;
pub use palette::{Livery, Theme};
pub use solid::{Solid, outline_triangles};
pub use style::{Paint, Shape, Style};
