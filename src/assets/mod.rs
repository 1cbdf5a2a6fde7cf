//! Themes, track styles, vehicles and scenery objects, as data. The shipped files are in `themes/`.

mod car_motion;
mod colour;
mod library;
mod object;
mod object_file;
mod part;
mod ranges;
mod style;
mod theme;
mod user;
mod vehicle;

pub use car_motion::CarMotion;
pub use colour::{Colour, NotAColour};
pub use library::{Asset, AssetError, Library};
pub use object::Object;
pub use style::{Member, Paint, Shape, Style};
pub use theme::{Livery, Theme};
pub use vehicle::{Posture, Tube, Vehicle};
