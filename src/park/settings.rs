//! A coaster's settings: everything but its rows.

use glam::DVec3;

use super::request::RideRequest;
use super::train::Train;
use crate::assets::{BuildingStyle, Vehicle};
use crate::files::ron_text::Origin;
use crate::track::{Attitude, Frame, Limit, LineSettings, Segment, ValidationError};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Start {
    pub position: DVec3,
    pub attitude: Attitude,
}

impl Default for Start {
    fn default() -> Self {
        Self { position: DVec3::Y, attitude: Attitude::default() }
    }
}

impl Start {
    /// The limit of a coordinate, in metres. Farther from the origin, the `f32` of a mesh can no
    /// longer hold a rail's shape.
    pub const POSITION: Limit = Limit::new("position", -100_000.0, 100_000.0);

    pub fn frame(&self) -> Frame {
        Frame::new(self.position, self.attitude)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
pub enum Operation {
    #[default]
    Circuit,
    /// Out and back, until the train comes to rest on the platform.
    Shuttle,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub name: String,
    pub start: Start,
    pub train: Train,
    /// The name of a vehicle, if it is not the default.
    pub vehicle: Option<String>,
    /// The name of an object that is drawn in the place of the vehicle's own car.
    pub car: Option<String>,
    pub operation: Operation,
    /// How many trains run besides the first.
    pub extra_trains: u32,
    /// The name of the coaster that this one is dispatched with.
    pub duel: Option<String>,
    /// The seconds by which this coaster's train leaves after the other's.
    pub duel_offset: f64,
    /// The train's speed at the start of a track that has no platform, in m/s.
    pub entry_speed: Option<f64>,
    pub shaping: LineSettings,
    /// The name of a track style, if it is not the default.
    pub style: Option<String>,
    /// The track's colour, if it is not the default.
    pub colour: Option<[u8; 3]>,
    /// The supports' colour, if it is not the default.
    pub support_colour: Option<[u8; 3]>,
    /// The trains' colour, if it is not the default.
    pub train_colour: Option<[u8; 3]>,
    pub station_style: BuildingStyle,
    /// What the generator was asked for, if it made this coaster.
    pub generator_request: Option<RideRequest>,
    pub origin: Origin,
}

impl Settings {
    /// The settings of a new coaster, which are also those that a park file leaves out. They differ from
    /// `default`, which is bare arcs and ideal drives, as imported track needs.
    pub fn usual() -> Self {
        let train = Train { ramp: 0.5, max_force: None, ..Train::default() };
        Self {
            start: Start { position: DVec3::Y * 3.0, ..Start::default() },
            shaping: LineSettings {
                smoothing: LineSettings::INITIAL_SMOOTHING,
                heartline: train.rider_height,
            },
            train,
            ..Self::default()
        }
    }

    pub fn train_count(&self) -> usize {
        self.extra_trains as usize + 1
    }

    pub fn is_shuttle(&self) -> bool {
        self.operation == Operation::Shuttle
    }

    /// Switches to a vehicle, and takes over its train and any track style that it names. A
    /// heartline other than 0 moves to the new riders' height.
    pub fn set_vehicle(&mut self, name: &str, vehicle: &Vehicle) {
        let Train { ramp, max_force, .. } = self.train;
        self.train = Train { ramp, max_force, ..Train::from_vehicle(vehicle) };
        if self.shaping.heartline != 0.0 {
            self.shaping.heartline = vehicle.rider_height;
        }
        self.vehicle = Some(name.to_owned());
        self.style = vehicle.track.clone().or(self.style.take());
    }

    pub fn validate(&self) -> Result<(), ValidationError> {
        let Start { position, attitude } = self.start;
        let train = self.train;
        let angle = |name: &'static str| Limit::new(name, -360.0, 360.0);
        Limit::check_all([
            (Start::POSITION, position.x),
            (Start::POSITION, position.y),
            (Start::POSITION, position.z),
            (angle("heading"), attitude.heading),
            (angle("pitch"), attitude.pitch),
            (angle("bank"), attitude.bank),
            (Vehicle::CARS, f64::from(train.cars)),
            (Vehicle::CAR_LENGTH, train.car_length),
            (Vehicle::ROLLING, train.rolling),
            (Vehicle::DRAG, train.drag),
            (Vehicle::RIDER_HEIGHT, train.rider_height),
            (RideRequest::TRAINS, self.train_count() as f64),
            (Limit::new("entry_speed", 0.0, 100.0), self.entry_speed.unwrap_or(0.0)),
            (Limit::new("duel_offset", -600.0, 600.0), self.duel_offset),
            (Limit::new("mass_depth", -3.0, 3.0), train.mass_depth),
            (Limit::new("ramp", 0.0, 5.0), train.ramp),
            (Segment::FORCE_LIMIT, train.max_force.unwrap_or(Train::IDEAL_FORCE)),
            (Segment::SMOOTHING_LIMIT, self.shaping.smoothing),
            (Limit::new("heartline", -3.0, 3.0), self.shaping.heartline),
        ])
    }
}
