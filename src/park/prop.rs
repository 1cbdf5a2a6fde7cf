//! An object that stands in the park.

use glam::DVec2;
use serde::Deserialize;

use super::settings::Start;
use crate::files::ron_text::Origin;
use crate::track::{Limit, ValidationError};

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Prop {
    /// The name of an object. It is kept even where no object has that name.
    pub object: String,
    /// The x and z at which the object stands, in metres.
    pub at: [f64; 2],
    /// The metres by which the object is raised above the land.
    #[serde(default)]
    pub lift: f64,
    #[serde(default)]
    pub heading: f64,
    /// The degrees by which the object's own x axis tilts up, as a train's nose does.
    #[serde(default)]
    pub pitch: f64,
    /// The degrees by which the object's own z axis tilts down, as a train's right side does.
    #[serde(default)]
    pub bank: f64,
    #[serde(default = "unit_scale")]
    pub scale: f64,
    /// Whether the object is a support: track may touch it, and needs no other support there.
    #[serde(default)]
    pub holds_track: bool,
    #[serde(skip)]
    pub origin: Origin,
}

fn unit_scale() -> f64 {
    1.0
}

impl Prop {
    pub const SCALE: Limit = Limit::new("scale", 0.05, 20.0);
    pub const LIFT: Limit = Limit::new("lift", -100.0, 500.0);

    pub fn new(object: &str, at: DVec2) -> Self {
        Self {
            object: object.to_owned(),
            at: at.into(),
            lift: 0.0,
            heading: 0.0,
            pitch: 0.0,
            bank: 0.0,
            scale: 1.0,
            holds_track: false,
            origin: Origin::default(),
        }
    }

    pub fn validate(&self) -> Result<(), ValidationError> {
        let heading = Limit::new("heading", -360.0, 360.0);
        let numbers = [
            (Start::POSITION, self.at[0]),
            (Start::POSITION, self.at[1]),
            (Self::LIFT, self.lift),
            (heading, self.heading),
            (Limit { name: "pitch", ..heading }, self.pitch),
            (Limit { name: "bank", ..heading }, self.bank),
            (Self::SCALE, self.scale),
        ];
        Limit::check_all(numbers)
    }
}
