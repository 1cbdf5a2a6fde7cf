//! The room that a coaster's track and riders take. Checks, supports and searches all read it here.

use glam::DVec3;

use super::settings::Settings;
use crate::assets::{CarMotion, Style, Tube, Vehicle};
use crate::track::{Attitude, Frame};

/// The clearance envelope of a coaster's track and riders, in metres. Heights are along the track's
/// own `up`, from midway between the rails.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Envelope {
    /// The distance from the middle of the track to a rail.
    pub half_gauge: f64,
    /// The distance down to the spine; negative if the cars hang, since the spine is then above.
    pub spine_depth: f64,
    /// Rails, ties and spine lie within this distance of the middle, except on wide track.
    pub radius: f64,
    /// On wide track, how far to each side the tubes round its edges lie.
    pub edge_offset: Option<f64>,
    /// The height of the riders' chests.
    pub(crate) rider_height: f64,
    /// The tubes that must stay clear round the riders: for arms, legs and wings.
    rider_tubes: [Tube; Vehicle::MAX_TUBES],
    /// How many of `rider_tubes` are in use.
    tubes: usize,
    heartline: f64,
    motion: CarMotion,
}

impl Envelope {
    /// Two centre lines must stay this many metres apart, however slim the track.
    pub const CLEARANCE: f64 = 2.0;
    /// An edge of wide track is taken as a tube of this radius.
    pub const EDGE_RADIUS: f64 = 0.3;
    /// The half gauge that is assumed for every style, in metres.
    const HALF_GAUGE: f64 = 0.55;
    /// The depth of the spine that is assumed for every style, in metres.
    const SPINE_DEPTH: f64 = 0.5;
    /// The radius round rails, ties and spine that is assumed for every style, in metres.
    const TRACK_RADIUS: f64 = 0.6;
    /// The metres that are left under the track and its riders where there is a choice.
    const VALLEY_CLEARANCE: f64 = 1.0;

    pub fn new(settings: &Settings, style: &Style, vehicle: &Vehicle) -> Self {
        let half_width = f64::from(style.half_width());
        let radius = Self::TRACK_RADIUS;
        let is_wide = half_width > radius + Self::EDGE_RADIUS;
        Self {
            half_gauge: Self::HALF_GAUGE,
            spine_depth: if settings.train.hangs_below_track() {
                -Self::SPINE_DEPTH
            } else {
                Self::SPINE_DEPTH
            },
            radius,
            edge_offset: is_wide.then_some(half_width - Self::EDGE_RADIUS),
            rider_height: settings.train.rider_height,
            rider_tubes: std::array::from_fn(|index| {
                vehicle.envelope.get(index).copied().unwrap_or_default()
            }),
            tubes: vehicle.envelope.len(),
            heartline: settings.shaping.heartline,
            motion: vehicle.motion,
        }
    }

    pub fn tubes(&self) -> &[Tube] {
        &self.rider_tubes[..self.tubes]
    }

    /// The centre of one of the riders' tubes, at the frame `rails`.
    pub fn tube_centre(&self, tube: &Tube, rails: &Frame) -> DVec3 {
        let above = rails.above(self.rider_height + tube.at[1]);
        if tube.at[0] == 0.0 { above } else { above + rails.right() * tube.at[0] }
    }

    /// The frame that the riders' tubes are placed from, on a car that has swung by `angle` radians.
    pub fn swung(&self, rails: &Frame, angle: f64) -> Frame {
        self.motion.seat_frame(rails, self.rider_height, angle)
    }

    pub fn swings(&self) -> bool {
        matches!(self.motion, CarMotion::Swinging { .. })
    }

    /// Angles in radians that cover all the swing that a car may have. Just 0 for a car that does not swing.
    pub fn swing_angles(&self) -> impl Iterator<Item = f64> + use<> {
        /// The tubes of two neighbouring angles overlap.
        const STEP_DEGREES: f64 = 30.0;
        let limit = if let CarMotion::Swinging { limit, .. } = self.motion { limit } else { 0.0 };
        let steps = (limit / STEP_DEGREES).ceil() as i32;
        (-steps..=steps)
            .map(move |step| (limit * f64::from(step) / f64::from(steps.max(1))).to_radians())
    }

    /// How far the riders may reach to each side of the track's middle.
    pub fn riders_half_width(&self) -> f64 {
        let rails = Frame::new(DVec3::ZERO, Attitude::default());
        let reach = |seats: Frame| {
            self.tubes().iter().map(move |tube| {
                self.tube_centre(tube, &seats).dot(rails.right()).abs() + tube.radius
            })
        };
        self.swing_angles().flat_map(|angle| reach(self.swung(&rails, angle))).fold(0.0, f64::max)
    }

    /// How far the track and its riders reach from the centre line, in any direction.
    pub fn girth(&self) -> f64 {
        let track = self.heartline.hypot(self.edge_offset.unwrap_or(0.0)) + self.radius;
        let rider = |tube: &Tube| {
            tube.at[0].hypot(self.rider_height + tube.at[1] - self.heartline) + tube.radius
        };
        self.tubes().iter().map(rider).fold(track, f64::max)
    }

    /// How far upright track and its riders reach below the centre line.
    fn underside(&self) -> f64 {
        let riders = self
            .tubes()
            .iter()
            .map(|tube| self.heartline - self.rider_height - tube.at[1] + tube.radius);
        riders.fold(self.heartline.max(0.0) + self.spine_depth.max(0.0), f64::max)
    }

    /// The height of a valley's centre line, which leaves room to bank.
    pub fn valley_height(&self) -> f64 {
        let wing = self.tubes().iter().map(|tube| tube.at[0].abs()).fold(0.0, f64::max);
        self.underside() + wing + Self::VALLEY_CLEARANCE
    }
}
