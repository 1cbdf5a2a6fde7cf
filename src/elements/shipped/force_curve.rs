//! The element `force-curve`.

use crate::elements::Blueprint;
use crate::elements::force::ForceCurves;
use crate::elements::shapes::starter::{evenly_spaced_keyframes, is_too_slow_for_hill};
use crate::elements::shared_parameters::CAR;
use crate::parameters::{Channel, Parameter, Role, Unit, parameters};
use crate::park::Keyframes;
use crate::ride::Seat;

const TIME: Parameter = Parameter::new(Unit::Seconds, 0.0..=60.0, 1.0).named("time");
const FORCE: Unit = Unit::Keys(Channel { along: &TIME, unit: &Unit::Gravities });
const ROLL_RATE: Unit = Unit::Keys(Channel { along: &TIME, unit: &Unit::DegreesPerSecond });

/// The vertical g of a new curve at each second, for a low hill.
const STARTER_HILL: [f64; 6] = [1.0, 2.0, 0.1, 0.1, 2.1, 1.0];
/// The vertical g of a new curve at each second, for a train too slow for a hill.
const STARTER_SLOPE: [f64; 6] = [1.0, 0.8, 0.8, 1.2, 1.2, 1.0];

parameters! {
    pub struct ForceCurve {
        vertical: Keyframes = Parameter::new(FORCE, -3.0..=7.0, 1.0).role(Role::VerticalForce),
        lateral: Keyframes = Parameter::new(FORCE, -3.0..=3.0, 0.0).role(Role::LateralForce).mirrored(),
        roll: Keyframes = Parameter::new(ROLL_RATE, -540.0..=540.0, 0.0).mirrored(),
        car: Seat = CAR,
    }
}

pub(super) fn blueprint() -> Blueprint {
    Blueprint::from_forces("force-curve", ForceCurve::curves)
        .help("Draw the forces and the roll with keys; the track follows")
        .synonyms("fvd keys")
        .driven()
        .seeded(ForceCurve::seed)
}

impl ForceCurve {
    fn curves(self) -> ForceCurves {
        let Self { vertical, lateral, roll, car } = self;
        ForceCurves { lateral, vertical, roll, seat: car }
    }

    fn seed(&mut self, speed: f64) {
        let forces = if is_too_slow_for_hill(speed) { STARTER_SLOPE } else { STARTER_HILL };
        self.vertical = evenly_spaced_keyframes(1.0, forces);
    }
}
