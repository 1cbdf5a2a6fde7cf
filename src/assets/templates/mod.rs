//! Objects that are built to order: buildings, signs and flat rides. Each faces +z.

mod buildings;
mod flat_rides;
mod gateways;
mod kit;
mod lettering;
mod palette;

use serde::Deserialize;

use self::kit::Kit;
pub(super) use self::lettering::missing_letter;
use self::palette::Palette;
use super::appearance::Appearance;
use super::object::Object;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Template {
    Shop,
    Restaurant,
    Stall,
    Entrance,
    Sign,
    BigWheel,
    Carousel,
    DropTower,
    SwingRide,
}

impl Template {
    /// The default width, height and depth in metres. One that is 0 follows from the others, and cannot be set.
    pub fn default_size(self) -> [f64; 3] {
        match self {
            Self::Shop => [10.0, 6.0, 8.0],
            Self::Restaurant => [18.0, 6.0, 16.0],
            Self::Stall => [4.0, 2.6, 3.0],
            Self::Entrance => [26.0, 9.0, 5.0],
            Self::Sign => [4.5, 3.4, 0.0],
            Self::BigWheel => [0.0, 40.0, 0.0],
            Self::Carousel => [14.0, 0.0, 0.0],
            Self::DropTower => [0.0, 50.0, 0.0],
            Self::SwingRide => [20.0, 0.0, 0.0],
        }
    }

    /// The least size, as a fraction of the default, in which the parts still fit together.
    pub const MIN_SIZE_FRACTION: f64 = 0.5;
    pub const MAX_SIZE_FRACTION: f64 = 4.0;

    pub fn is_flat_ride(self) -> bool {
        matches!(self, Self::BigWheel | Self::Carousel | Self::DropTower | Self::SwingRide)
    }

    pub(super) fn build(self, appearance: &Appearance) -> Object {
        let default = self.default_size();
        let given = appearance.size();
        let size = glam::Vec3::from_array(
            [0, 1, 2].map(|axis| given[axis].unwrap_or(default[axis]) as f32),
        );
        let style = appearance.style.unwrap_or_default();
        let mut kit = Kit::new(Palette::new(self, style, &appearance.colours), style);
        let text = |default: &'static str| appearance.text.as_deref().unwrap_or(default);
        match self {
            Self::Shop => buildings::shop(&mut kit, size, text("Gifts")),
            Self::Restaurant => buildings::restaurant(&mut kit, size, text("Restaurant")),
            Self::Stall => buildings::stall(&mut kit, size, text("Snacks")),
            Self::Entrance => gateways::entrance(&mut kit, size, text("Welcome")),
            Self::Sign => gateways::sign(&mut kit, size, text("Welcome")),
            Self::BigWheel => flat_rides::big_wheel(&mut kit, size.y),
            Self::Carousel => flat_rides::carousel(&mut kit, size.x),
            Self::DropTower => flat_rides::drop_tower(&mut kit, size.y),
            Self::SwingRide => flat_rides::swing_ride(&mut kit, size.x),
        }
        kit.into_object(self)
    }
}
