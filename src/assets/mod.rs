//! Themes, track styles, vehicles and scenery objects, as data. The shipped files are in `themes/`.

mod appearance;
mod car_motion;
mod colour;
mod customise;
mod daylight;
mod font;
mod lettering;
mod library;
mod object;
mod object_file;
mod painted_face;
mod part;
mod ranges;
mod recolour;
mod style;
mod template;
mod templates;
mod texture;
mod theme;
mod user;
mod vehicle;

pub use appearance::Appearance;
pub use car_motion::CarMotion;
pub use colour::{Colour, NotAColour, linear_to_srgb, srgb_to_linear};
pub use font::Font;
pub use library::{Asset, AssetError, Library};
pub use object::Object;
pub use painted_face::{Coat, PaintedFace};
pub use part::{MAX_OBJECT_RADIUS, Part};
pub use style::{Member, Paint, Shape, Style};
pub use template::{BuildingStyle, Template};
pub use texture::{Alpha, Texture, TextureStyle, Wrap};
pub use theme::{Livery, Theme};
pub use vehicle::{Posture, Tube, Vehicle};
