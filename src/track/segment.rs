//! One segment of track, and the range of each of its numbers.

use serde::{Deserialize, Serialize};

use super::drive_program::DriveProgram;
use super::limit::{Limit, ValidationError};
use super::pieces::Special;

/// What a segment does to the train.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename = "Kind")]
pub enum SegmentKind {
    Platform,
    #[default]
    Normal,
    Lift,
    Brake,
    Launch,
}

impl SegmentKind {
    pub const ALL: [Self; 5] =
        [Self::Normal, Self::Lift, Self::Brake, Self::Launch, Self::Platform];

    pub fn name(self) -> &'static str {
        match self {
            Self::Platform => "Platform",
            Self::Normal => "Normal",
            Self::Lift => "Lift",
            Self::Brake => "Brake",
            Self::Launch => "Launch",
        }
    }
}

/// One circular arc of track, and its drive. The three angles are changes over its length, in
/// degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Segment {
    /// The change of pitch, positive nose up.
    pub elevation: f64,
    /// The change of heading, positive to the right as seen from above.
    pub rotation: f64,
    /// The change of bank, positive right side down.
    pub inclination: f64,
    pub length: f64,
    pub kind: SegmentKind,
    /// The speed in m/s that the drive aims for, where it is not the default of `kind`.
    pub speed: Option<f64>,
    /// The drive's strength in m/s², where it is not the default of `kind`.
    pub acceleration: Option<f64>,
    /// The metres over which curvature and roll rate blend, if the segment overrides the coaster's
    /// value.
    pub smoothing: Option<f64>,
    pub drive_program: DriveProgram,
    pub is_in_tunnel: bool,
    pub special: Option<Special>,
}

/// One of the four numbers that shape a segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SegmentField {
    Elevation,
    Rotation,
    Inclination,
    Length,
}

impl SegmentField {
    pub const ALL: [Self; 4] = [Self::Elevation, Self::Rotation, Self::Inclination, Self::Length];

    pub const fn limit(self) -> Limit {
        match self {
            Self::Elevation => Limit::new("elevation", -180.0, 180.0),
            Self::Rotation => Limit::new("rotation", -180.0, 180.0),
            Self::Inclination => Limit::new("inclination", -360.0, 360.0),
            Self::Length => Limit::new("length", 0.1, 1000.0),
        }
    }
}

impl Segment {
    pub const SPEED_LIMIT: Limit = Limit::new("speed", 0.1, 100.0);
    pub const ACCELERATION_LIMIT: Limit = Limit::new("acceleration", 0.1, 50.0);
    pub const WAIT_LIMIT: Limit = Limit::new("wait", 0.0, 600.0);
    pub const FORCE_LIMIT: Limit = Limit::new("max_force", 0.1, 10_000.0);
    pub const SMOOTHING_LIMIT: Limit = Limit::new("smoothing", 0.0, 50.0);

    pub fn new(elevation: f64, rotation: f64, inclination: f64, length: f64) -> Self {
        Self { elevation, rotation, inclination, length, ..Self::default() }
    }

    pub fn straight(length: f64, kind: SegmentKind) -> Self {
        Self { length, kind, ..Self::default() }
    }

    /// Changes the kind. A new kind gets its default drive, as a brake's speed would mean nothing
    /// to a launch.
    pub fn with_kind(self, kind: SegmentKind) -> Self {
        if kind == self.kind {
            self
        } else {
            Self {
                kind,
                speed: None,
                acceleration: None,
                drive_program: DriveProgram::default(),
                ..self
            }
        }
    }

    /// This segment with the angles and the length of `other`.
    pub fn with_shape_of(self, other: &Self) -> Self {
        let Self { elevation, rotation, inclination, length, .. } = *other;
        Self { elevation, rotation, inclination, length, ..self }
    }

    /// Whether the segment belongs to a switch or to a piece that carries a train.
    pub fn is_in_moving_piece(&self) -> bool {
        self.special.is_some_and(|special| !matches!(special, Special::Splash(_)))
    }

    pub fn get(&self, field: SegmentField) -> f64 {
        match field {
            SegmentField::Elevation => self.elevation,
            SegmentField::Rotation => self.rotation,
            SegmentField::Inclination => self.inclination,
            SegmentField::Length => self.length,
        }
    }

    pub fn set(&mut self, field: SegmentField, value: f64) {
        *match field {
            SegmentField::Elevation => &mut self.elevation,
            SegmentField::Rotation => &mut self.rotation,
            SegmentField::Inclination => &mut self.inclination,
            SegmentField::Length => &mut self.length,
        } = value;
    }

    pub fn validate(&self) -> Result<(), ValidationError> {
        Limit::check_all(SegmentField::ALL.map(|field| (field.limit(), self.get(field))))?;
        self.special.as_ref().map_or(Ok(()), Special::validate)?;
        Limit::check_all([
            (Self::SPEED_LIMIT, self.speed),
            (Self::ACCELERATION_LIMIT, self.acceleration),
            (Self::SMOOTHING_LIMIT, self.smoothing),
            (Self::WAIT_LIMIT, self.drive_program.wait),
            (Self::FORCE_LIMIT, self.drive_program.max_force),
        ])
    }
}
