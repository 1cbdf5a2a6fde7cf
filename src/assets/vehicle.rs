//! A kind of train: its figures, the room that its riders take, and the model of a car.
//!
//! Positions are in metres from midway between the rails.

use serde::Deserialize;

use super::car_motion::CarMotion;
use super::library::{Asset, shipped};
use super::object::Object;
use super::part::Part;
use super::ranges::check_ranges;
use crate::files::{FileError, Source, ron_text};
use crate::track::Limit;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Posture {
    #[default]
    Seated,
    /// Head first and face down.
    Prone,
}

/// A circular cross-section of the room that is taken along the track.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tube {
    /// The centre, in metres to the right and up. A vehicle's envelope counts from the riders'
    /// chests.
    pub at: [f64; 2],
    pub radius: f64,
}

/// A kind of train. A coaster copies `cars`, `car_length`, `rolling`, `drag` and `rider_height`
/// from its vehicle, and may then change them.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Vehicle {
    pub cars: u32,
    pub car_length: f64,
    /// The rolling resistance, as a fraction of the weight.
    pub rolling: f64,
    /// The deceleration by the air over the speed squared, in 1/m.
    pub drag: f64,
    /// The riders' height above the rails, in metres. Under 0, the cars hang from the rails.
    pub rider_height: f64,
    /// The mass of one empty car, in kg.
    pub mass: f64,
    /// The number of riders in one car.
    pub riders: u32,
    pub min_radius: f64,
    /// How far the outermost seats are to each side.
    #[serde(default)]
    pub outer_seat: f64,
    #[serde(default)]
    pub posture: Posture,
    #[serde(default)]
    pub motion: CarMotion,
    pub envelope: Vec<Tube>,
    /// The most g that elements are sized for, unless they are given a g of their own.
    pub max_g: Option<f64>,
    /// Whether the vehicle may go upside down. If `None`, it may.
    pub inverts: Option<bool>,
    /// The height of a station's deck.
    pub floor: f32,
    /// The name of the track style that the vehicle comes with.
    pub track: Option<String>,
    /// The position of each wheel: ahead, up and to the right, as for the model's parts.
    #[serde(default)]
    pub wheels: Vec<[f32; 3]>,
    /// The position of each rider's hips: ahead, up and to the right. The seat camera is at the
    /// first.
    #[serde(default)]
    pub seats: Vec<[f32; 3]>,
    model: Vec<Part>,
    /// The parts that only the front car has.
    #[serde(default)]
    nose: Vec<Part>,
    /// The parts that move with the seats.
    #[serde(default)]
    moving: Vec<Part>,
}

impl Vehicle {
    pub const CARS: Limit = Limit::new("cars", 1.0, 50.0);
    pub const CAR_LENGTH: Limit = Limit::new("car_length", 0.5, 10.0);
    pub const ROLLING: Limit = Limit::new("rolling", 0.0, 1.0);
    pub const DRAG: Limit = Limit::new("drag", 0.0, 0.1);
    pub const RIDER_HEIGHT: Limit = Limit::new("rider_height", -3.0, 3.0);
    pub const MAX_TUBES: usize = 4;
    /// A tube's greatest radius, in metres. Added to the track's own radius, it is as far as the
    /// checks look round a line.
    const MAX_TUBE_RADIUS: f64 = 1.4;

    pub fn nose(&self) -> Object {
        Object::new(self.nose.clone())
    }

    pub fn moving_parts(&self) -> Object {
        Object::new(self.moving.clone())
    }

    pub fn model(&self) -> Object {
        Object::new(self.model.clone())
    }
}

impl Asset for Vehicle {
    const FOLDER: &str = "vehicles";
    const SHIPPED: &[(&str, &str)] = shipped!("vehicles/": "sit-down" "inverted" "wing" "flying" "wooden" "single-rail" "bobsled" "spinning" "swinging" "fourth-dimension" "dive" "wild-mouse");

    fn parse(source: &Source) -> Result<Self, FileError> {
        let vehicle: Self = ron_text::parse(source)?;
        let tubes = vehicle.envelope.iter().flat_map(|Tube { at, radius }| {
            [
                ("envelope", *radius, 0.1, Self::MAX_TUBE_RADIUS),
                ("envelope", at[0], -4.0, 4.0),
                ("envelope", at[1], -4.0, 4.0),
            ]
        });
        let positions = [("wheels", &vehicle.wheels), ("seats", &vehicle.seats)]
            .into_iter()
            .flat_map(|(name, points)| {
                let coordinates =
                    points.as_flattened().iter().map(move |at| (name, f64::from(*at), -10.0, 10.0));
                coordinates.chain([(name, points.len() as f64, 0.0, 16.0)])
            });
        let with_limit = |Limit { name, min, max }, value: f64| (name, value, min, max);
        let ranges = [
            with_limit(Self::CARS, vehicle.cars.into()),
            with_limit(Self::CAR_LENGTH, vehicle.car_length),
            with_limit(Self::ROLLING, vehicle.rolling),
            with_limit(Self::DRAG, vehicle.drag),
            with_limit(Self::RIDER_HEIGHT, vehicle.rider_height),
            ("mass", vehicle.mass, 10.0, 50_000.0),
            ("riders", vehicle.riders.into(), 1.0, 50.0),
            ("min_radius", vehicle.min_radius, 0.5, 50.0),
            ("outer_seat", vehicle.outer_seat, 0.0, 5.0),
            ("max_g", vehicle.max_g.unwrap_or(6.0), 1.5, 6.0),
            ("floor", vehicle.floor.into(), -6.0, 3.0),
            ("envelope", vehicle.envelope.len() as f64, 1.0, Self::MAX_TUBES as f64),
        ];
        check_ranges(
            source,
            ranges.into_iter().chain(tubes).chain(positions).chain(vehicle.motion.ranges()),
        )?;
        Part::validate_all(&vehicle.model, source, "model")?;
        Part::validate_all(&vehicle.nose, source, "nose")?;
        Part::validate_all(&vehicle.moving, source, "moving")?;
        Ok(vehicle)
    }
}
