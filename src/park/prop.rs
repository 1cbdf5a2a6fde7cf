//! An object that stands in the park.

use glam::DVec2;
use serde::Deserialize;

use super::settings::Start;
use crate::assets::{Appearance, BuildingStyle, Colour};
use crate::files::ron_text::Origin;
use crate::track::{Limit, ValidationError};

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(from = "PropText")]
pub struct Prop {
    /// The name of an object. It is kept even where no object has that name.
    pub object: String,
    /// The x and z at which the object stands, in metres.
    pub at: [f64; 2],
    /// The metres by which the object is raised above the land.
    pub lift: f64,
    pub heading: f64,
    /// The degrees by which the object's own x axis tilts up, as a train's nose does.
    pub pitch: f64,
    /// The degrees by which the object's own z axis tilts down, as a train's right side does.
    pub bank: f64,
    pub scale: f64,
    /// Whether the object is a support: track may touch it, and needs no other support there.
    pub holds_track: bool,
    pub appearance: Appearance,
    pub origin: Origin,
}

/// A prop as it is written, with the fields of its appearance among its own.
#[derive(Deserialize)]
#[serde(rename = "Prop", deny_unknown_fields)]
struct PropText {
    object: String,
    at: [f64; 2],
    #[serde(default)]
    lift: f64,
    #[serde(default)]
    heading: f64,
    #[serde(default)]
    pitch: f64,
    #[serde(default)]
    bank: f64,
    #[serde(default = "unit_scale")]
    scale: f64,
    #[serde(default)]
    holds_track: bool,
    width: Option<f64>,
    height: Option<f64>,
    depth: Option<f64>,
    style: Option<BuildingStyle>,
    text: Option<String>,
    #[serde(default)]
    colours: Vec<Colour>,
}

impl From<PropText> for Prop {
    fn from(written: PropText) -> Self {
        let PropText {
            object,
            at,
            lift,
            heading,
            pitch,
            bank,
            scale,
            holds_track,
            width,
            height,
            depth,
            style,
            text,
            colours,
        } = written;
        let appearance = Appearance { width, height, depth, style, colours, text };
        Self {
            object,
            at,
            lift,
            heading,
            pitch,
            bank,
            scale,
            holds_track,
            appearance,
            origin: Origin::default(),
        }
    }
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
            appearance: Appearance::default(),
            origin: Origin::default(),
        }
    }

    /// Makes it a prop of another object, to which its size, style, colours and text would not belong.
    pub fn set_object(&mut self, name: String) {
        if name != self.object {
            self.appearance = Appearance::default();
        }
        self.object = name;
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
