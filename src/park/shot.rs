//! A way to look at the park, which can be saved in it under a name.

use serde::Deserialize;

use super::heat::HeatQuantity;
use super::keyframes::Easing;
use super::settings::Start;
use crate::files::ron_text::Origin;
use crate::track::{Limit, ValidationError};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum View {
    #[default]
    Orbit,
    /// From above: +X is to the right and +Z is down.
    Top,
    /// From +Z: +X is to the right.
    Side,
    /// From +X: +Z is to the left.
    Front,
    /// From a seat.
    Ride,
    /// From behind the train.
    Chase,
    /// The top, side, front and orbit views in one picture.
    Sheet,
    /// A drawing from above, with a grid, labels and the site, and a profile under it.
    Plan,
    /// The graphs of a coaster's ride, in the place of a picture of it.
    Graphs,
    /// A low, well-lit view of the best element, with the train in it.
    Best,
    /// A view all round: from `eye`, from a `car`, or else from beside the best element.
    Panorama,
    /// The orbit, as a line drawing.
    Wireframe,
    /// A guide map for visitors, with numbered rides and a legend.
    Map,
}

impl View {
    pub const NAMED: [(&str, Self); 13] = [
        ("orbit", Self::Orbit),
        ("top", Self::Top),
        ("side", Self::Side),
        ("front", Self::Front),
        ("ride", Self::Ride),
        ("chase", Self::Chase),
        ("sheet", Self::Sheet),
        ("plan", Self::Plan),
        ("graphs", Self::Graphs),
        ("best", Self::Best),
        ("panorama", Self::Panorama),
        ("wireframe", Self::Wireframe),
        ("map", Self::Map),
    ];

    /// Whether it is one picture of the scene, through one camera.
    pub fn is_from_one_camera(self) -> bool {
        !self.is_drawing() && !matches!(self, Self::Sheet | Self::Panorama)
    }

    /// Whether it is drawn from the park itself, with no scene and no back end.
    pub fn is_drawing(self) -> bool {
        matches!(self, Self::Graphs | Self::Wireframe | Self::Plan | Self::Map)
    }

    pub fn follows_train(self) -> bool {
        matches!(self, Self::Ride | Self::Chase)
    }
}

/// A view of the park and its camera. Whatever is unset is chosen to suit the park.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Shot {
    pub name: String,
    pub view: View,
    /// The direction in which an orbit looks, in degrees right of +X.
    pub heading: Option<f64>,
    /// How far down from level an orbit looks, in degrees.
    pub tilt: Option<f64>,
    /// A zoom of 1 frames the subject; 2 is twice as near.
    pub zoom: Option<f64>,
    /// The metres by which the camera and the point that it orbits are moved.
    pub pan: Option<[f64; 3]>,
    /// The camera's position. From there it looks at `target`, or else at the park.
    pub eye: Option<[f64; 3]>,
    /// The point that the camera looks at from `eye` or, without `eye`, that it orbits.
    pub target: Option<[f64; 3]>,
    /// The vertical field of view, in degrees.
    pub fov: Option<f64>,
    pub orthographic: bool,
    /// The number of the coaster to frame or to ride, from 1.
    pub coaster: Option<usize>,
    /// The number of the car to sit in, from 1.
    pub car: Option<u32>,
    /// Seconds since the trains left their platforms.
    pub time: Option<f64>,
    pub theme: Option<String>,
    pub heat: Option<HeatQuantity>,
    /// The shot's place in a tour. Shots without one come first, in the order of the file.
    pub order: Option<u32>,
    /// How a camera path comes to this shot from the one before. The default is at an even pace.
    pub easing: Option<Easing>,
    /// Seconds after `time`, for one pass of a motion blur.
    #[serde(skip)]
    pub delay: f64,
    #[serde(skip)]
    pub origin: Origin,
}

impl Shot {
    pub const HEADING: Limit = Limit::new("heading", -360.0, 360.0);
    pub const TILT: Limit = Limit::new("tilt", 0.0, 90.0);
    pub const ZOOM: Limit = Limit::new("zoom", 0.1, 30.0);
    pub const FOV: Limit = Limit::new("fov", 5.0, 140.0);
    pub const TIME: Limit = Limit::new("time", 0.0, 1e6);

    pub fn validate(&self) -> Result<(), ValidationError> {
        let places = [self.eye, self.target, self.pan]
            .into_iter()
            .flatten()
            .flatten()
            .map(|value| (Start::POSITION, Some(value)));
        let counts = [
            ("coaster", self.coaster.map(|number| number as f64)),
            ("car", self.car.map(f64::from)),
        ];
        let numbers = [
            (Self::HEADING, self.heading),
            (Self::TILT, self.tilt),
            (Self::ZOOM, self.zoom),
            (Self::FOV, self.fov),
            (Self::TIME, self.time),
        ];
        let all = numbers
            .into_iter()
            .chain(places)
            .chain(counts.map(|(name, value)| (Limit::new(name, 1.0, 1000.0), value)));
        Limit::check_all(all)
    }
}
