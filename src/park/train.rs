//! A coaster's train, and the conditions that it runs in.

use crate::assets::{CarMotion, Library, Posture, Vehicle};
use crate::track::Segment;

/// In kg.
const RIDER_MASS: f64 = 75.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Train {
    pub cars: u32,
    /// From the middle of one car to the middle of the next, in metres.
    pub car_length: f64,
    /// Rolling resistance, as a fraction of the weight.
    pub rolling: f64,
    /// Air resistance: the deceleration is this times the air speed squared.
    pub drag: f64,
    /// From the rails to the riders' chests, in metres.
    pub rider_height: f64,
    /// From the centre line down to the cars' centre of mass, in metres. The train's speed is that of its mass.
    pub mass_depth: f64,
    /// The seconds in which a drive comes to its full strength, and lets go again.
    pub ramp: f64,
    /// The greatest force in kN of each drive that has none of its own. If unset, that follows from the
    /// drive's strength.
    pub max_force: Option<f64>,
    /// Derived from the vehicle, and not saved.
    pub vehicle_limits: VehicleLimits,
    /// The conditions that `rolling` and `drag` are for. They are not saved.
    pub conditions: Conditions,
}

/// The properties that a train takes from its vehicle. `Park::sync_vehicle_limits` keeps them up to
/// date.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VehicleLimits {
    /// The metres from the middle of a car to its outermost seats.
    pub outer_seat: f64,
    pub posture: Posture,
    pub motion: CarMotion,
    pub max_g: Option<f64>,
    /// The least radius that the train can follow, in car lengths.
    min_radius_in_cars: f64,
    car_mass: f64,
    riders_per_car: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conditions {
    /// The fraction of the seats that are taken.
    pub load: f64,
    /// The headwind in m/s, whichever way the train goes.
    pub wind: f64,
    /// What rolling resistance is multiplied by: cold wheels roll worse.
    pub rolling_factor: f64,
}

impl Conditions {
    /// The conditions that a train's saved figures are for.
    pub const NOMINAL: Self = Self { load: 0.5, wind: 0.0, rolling_factor: 1.0 };
    pub const SLOW: Self = Self { load: 0.0, wind: 2.0, rolling_factor: 1.15 };
    pub const FAST: Self = Self { load: 1.0, wind: 0.0, rolling_factor: 0.88 };
}

impl VehicleLimits {
    pub fn from_vehicle(vehicle: &Vehicle) -> Self {
        let &Vehicle {
            outer_seat,
            posture,
            motion,
            max_g,
            mass: car_mass,
            riders: riders_per_car,
            ..
        } = vehicle;
        Self {
            outer_seat,
            posture,
            motion,
            max_g,
            min_radius_in_cars: vehicle.min_radius / vehicle.car_length,
            car_mass,
            riders_per_car,
        }
    }
}

impl Default for Train {
    fn default() -> Self {
        Self::from_vehicle(&Library::default().find_or_default(None))
    }
}

impl Train {
    /// More force than any drive needs, in kN.
    pub const IDEAL_FORCE: f64 = Segment::FORCE_LIMIT.max;

    /// The `max_force` for real drives, or for ideal ones.
    pub fn max_force_for(has_real_drives: bool) -> Option<f64> {
        (!has_real_drives).then_some(Self::IDEAL_FORCE)
    }

    /// The vehicle's train, with ideal drives that act at once.
    pub fn from_vehicle(vehicle: &Vehicle) -> Self {
        let &Vehicle { cars, car_length, rolling, drag, rider_height, .. } = vehicle;
        let vehicle_limits = VehicleLimits::from_vehicle(vehicle);
        let conditions = Conditions::NOMINAL;
        Self {
            cars,
            car_length,
            rolling,
            drag,
            rider_height,
            mass_depth: 0.0,
            ramp: 0.0,
            max_force: Some(Self::IDEAL_FORCE),
            vehicle_limits,
            conditions,
        }
    }

    /// The train with its resistance adjusted to `conditions`. A heavier train has the same air to
    /// push, so drag slows it less.
    pub fn in_conditions(self, conditions: Conditions) -> Self {
        let drag = self.drag * (self.mass(self.conditions.load) / self.mass(conditions.load));
        Self {
            rolling: self.rolling * (conditions.rolling_factor / self.conditions.rolling_factor),
            drag,
            conditions,
            ..self
        }
    }

    /// The metres from the middle of the front car to the middle of the back one.
    pub fn span(&self) -> f64 {
        f64::from(self.cars.saturating_sub(1)) * self.car_length
    }

    /// The metres from nose to tail.
    pub fn length(&self) -> f64 {
        self.span() + self.car_length
    }

    pub fn min_radius(&self) -> f64 {
        self.vehicle_limits.min_radius_in_cars * self.car_length
    }

    pub fn seat_count(&self) -> u32 {
        self.cars * self.vehicle_limits.riders_per_car
    }

    /// The mass in kg, with the fraction `load` of the seats taken.
    pub fn mass(&self, load: f64) -> f64 {
        f64::from(self.cars) * self.vehicle_limits.car_mass
            + f64::from(self.seat_count()) * load * RIDER_MASS
    }

    /// Whether the riders are under the rails.
    pub fn hangs_below_track(&self) -> bool {
        self.rider_height < 0.0
    }

    /// The seats across a car whose forces count: -1 and 1 for the outer ones, or 0 for the middle.
    pub fn sides(&self) -> &'static [f64] {
        if self.vehicle_limits.outer_seat > 0.0 { &[-1.0, 1.0] } else { &[0.0] }
    }

    /// The deceleration by the rails and the air, in m/s², at an energy of v²/2.
    pub fn resistance(&self, energy: f64, gravity: f64) -> f64 {
        let squared = 2.0 * energy.max(0.0);
        let wind = self.conditions.wind;
        let air = if wind == 0.0 {
            squared
        } else {
            (squared.sqrt() + wind) * (squared.sqrt() + wind).abs()
        };
        self.rolling * gravity + self.drag * air
    }
}
