//! A run's forces in the seats' own frames, where those turn on their cars or face backwards.

use glam::DVec3;

use super::chassis::Chassis;
use super::turns::{SeatSimulator, SeatTurn};
use crate::assets::CarMotion;
use crate::park::{Coaster, Train};
use crate::ride::forces::Forces;
use crate::ride::run::{Run, Seat};
use crate::track::{CentreLine, GRAVITY};

/// The forces on a rider `right` metres from the middle of seats that have this `turn`. A rider who was fixed in
/// the middle of the car, and faced along the route, would feel `fixed`.
fn forces_in_seat(
    train: &Train,
    chassis: &Chassis,
    turn: SeatTurn,
    fixed: Forces,
    right: f64,
) -> Forces {
    let motion = train.vehicle_limits.motion;
    let facing = if chassis.pose.is_backwards { -1.0 } else { 1.0 };
    let fixed = fixed.to_track_axes(train);
    let in_middle = DVec3::new(fixed.longitudinal * facing, fixed.vertical, fixed.lateral * facing);

    let rotation = motion.rotation(turn.angle);
    let pivot = motion.pivot(train.rider_height);
    let middle = DVec3::Y * train.rider_height;
    let arm = rotation * (middle + DVec3::Z * right - pivot);
    let spin = motion.axis() * turn.rate;
    let velocity = spin.cross(arm);
    let coriolis = 2.0 * chassis.angular_velocity.cross(velocity);
    let own = motion.axis().cross(arm) * turn.acceleration + spin.cross(velocity) + coriolis;
    let extra = chassis.relative_acceleration(pivot + arm - middle) + own;

    let felt = rotation.inverse() * (in_middle + extra / GRAVITY);
    let roll_rate = (rotation.inverse() * (chassis.angular_velocity + spin)).x.to_degrees();
    Forces { longitudinal: felt.x, vertical: felt.y, lateral: felt.z, roll_rate }
        .to_rider_axes(train)
}

/// Works out how the seats turn through a `run` of `coaster`, and puts its forces into their frames.
pub(crate) fn add_seat_motion(run: &mut Run, coaster: &Coaster, path: &CentreLine) {
    let train = &run.train;
    let is_fixed = train.vehicle_limits.motion == CarMotion::Fixed;
    if is_fixed && path.pieces().reversals.is_empty() {
        return;
    }
    let simulator = SeatSimulator::new(coaster, path, train);
    let turns = Vec::from_iter(
        (0..train.cars).filter(|_| !is_fixed).map(|car| simulator.turns(car, &run.samples)),
    );
    run.fixed_seat_forces = run.samples.iter().map(|sample| sample.forces).collect();
    for index in 0..run.samples.len() {
        let before = run.samples[index.saturating_sub(1)];
        let sample = run.samples[index];
        let chassis_of = |car: u32| Chassis::between(path, train, car, [&before, &sample], 1.0);
        let is_backwards = chassis_of(0).pose.is_backwards;
        for seat in Seat::ALL {
            let car = seat.car_from_nose(train, is_backwards);
            let chassis = chassis_of(car);
            let turn = turns.get(car as usize).map_or(SeatTurn::default(), |turns| turns[index]);
            let forces_at = |right: f64| {
                forces_in_seat(train, &chassis, turn, sample.forces[seat as usize], right)
            };
            run.samples[index].set_forces(
                seat,
                forces_at(0.0),
                Some(forces_at(train.vehicle_limits.outer_seat)),
            );
        }
    }
    run.seat_angles =
        turns.iter().map(|turns| turns.iter().map(|turn| turn.angle).collect()).collect();
}
