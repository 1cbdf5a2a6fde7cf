//! The kinds of object that are built to order, and the styles that they are built in.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
pub enum BuildingStyle {
    #[default]
    Village,
    Castle,
    Western,
    Future,
}

impl BuildingStyle {
    pub const NAMED: [(&str, Self); 4] = [
        ("village", Self::Village),
        ("castle", Self::Castle),
        ("western", Self::Western),
        ("future", Self::Future),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }
}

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
}
