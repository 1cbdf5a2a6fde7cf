//! Bending and stretching a few legs as little as possible, until they end on a given frame.

use glam::{DMat3, DQuat, DVec3};

use crate::track::{CircularArc, Frame, Leg, Segment, legs_to_segments, roll_to_meet};

const MAX_ITERATIONS: usize = 60;
/// The residual at which the solver stops, in metres. It is far under the millimetre within which
/// frames meet, because the error carries on along the track.
const POSITION_TOLERANCE: f64 = 1e-8;
/// The most that one iteration turns a direction, in radians, or changes a length, as a fraction.
const MAX_STEP_SIZE: f64 = 0.25;
/// The step for estimating derivatives, in radians.
const FINITE_DIFFERENCE: f64 = 1e-6;

/// The vector from a leg's start to its end. `from` is the direction at its start.
fn chord(from: DVec3, leg: &Leg) -> DVec3 {
    let half_angle = from.distance(leg.front).atan2((from + leg.front).length());
    (from + leg.front) * leg.length / 2.0
        * if half_angle > 1e-9 { half_angle.tan() / half_angle } else { 1.0 }
}

/// Returns legs close to `arcs` that run from `start` to `end`, or `None` if Gauss–Newton does not
/// converge.
pub(crate) fn relax(arcs: &[CircularArc], start: Frame, end: Frame) -> Option<Vec<Leg>> {
    let mut legs = initial_guess(arcs, start.front, end.front)?;
    let free_joints = legs.len() - 1;
    for _ in 0..MAX_ITERATIONS {
        let front_before =
            |index: usize| index.checked_sub(1).map_or(start.front, |last| legs[last].front);
        let chords: Vec<DVec3> =
            legs.iter().enumerate().map(|(index, leg)| chord(front_before(index), leg)).collect();
        let residual = end.position - start.position - chords.iter().sum::<DVec3>();
        if residual.length() < POSITION_TOLERANCE {
            roll_to_meet(start, &mut legs, end.up);
            return Some(legs);
        }
        // The Jacobian of the end by the direction at each joint, by finite differences.
        let jacobian: Vec<[(DVec3, DVec3); 2]> = (0..free_joints)
            .map(|joint| {
                <[DVec3; 2]>::from(legs[joint].front.any_orthonormal_pair()).map(|axis| {
                    let perturbed = Leg {
                        front: (legs[joint].front + axis * FINITE_DIFFERENCE).normalize(),
                        ..legs[joint]
                    };
                    let moved = chord(front_before(joint), &perturbed)
                        + chord(perturbed.front, &legs[joint + 1]);
                    (axis, (moved - chords[joint] - chords[joint + 1]) / FINITE_DIFFERENCE)
                })
            })
            .collect();
        let columns =
            || jacobian.iter().flatten().map(|(_, column)| *column).chain(chords.iter().copied());
        let normal: DMat3 = columns()
            .map(|column| DMat3::from_cols(column * column.x, column * column.y, column * column.z))
            .sum();
        let multipliers = normal.try_inverse()? * residual;
        let largest =
            columns().map(|column| column.dot(multipliers).abs()).fold(MAX_STEP_SIZE, f64::max);
        let multipliers = multipliers * (MAX_STEP_SIZE / largest);
        for (leg, chord) in legs.iter_mut().zip(&chords) {
            leg.length *= chord.dot(multipliers).exp();
        }
        for (leg, jacobian) in legs.iter_mut().zip(&jacobian) {
            leg.front = jacobian
                .iter()
                .fold(leg.front, |front, (axis, column)| front + axis * column.dot(multipliers))
                .try_normalize()?;
        }
    }
    None
}

/// Turns the arcs to fit the directions `start` and `end`, blending the two rotations along them.
fn initial_guess(arcs: &[CircularArc], start: DVec3, end: DVec3) -> Option<Vec<Leg>> {
    let at_start = DQuat::from_rotation_arc(arcs.first()?.start.front, start);
    let at_end = DQuat::from_rotation_arc(arcs.last()?.end.front, end);
    let length = arcs.iter().map(|arc| arc.length).sum::<f64>();
    let mut along = 0.0;
    let ease = |arc: &CircularArc| {
        along += arc.length;
        Leg { front: at_start.slerp(at_end, along / length) * arc.end.front, ..Leg::from_arc(arc) }
    };
    let mut legs: Vec<Leg> = arcs.iter().map(ease).collect();
    legs.last_mut()?.front = end;
    Some(legs)
}

/// How far the worst of `legs` is from its original arc: 1 for a bend changed by 30°, or a length
/// by a factor of 1.5.
fn strain(arcs: &[CircularArc], start: Frame, legs: &[Leg]) -> f64 {
    let leg_strain = |(old, new): (&CircularArc, CircularArc)| {
        ((new.bend - old.bend).abs() / 30f64.to_radians())
            .max((new.length / old.length).ln().abs() / 1.5f64.ln())
    };
    arcs.iter().zip(Leg::arcs(start, legs)).map(leg_strain).fold(0.0, f64::max)
}

/// Bends `pieces`, whose present line is `arcs`, as little as possible to run from `start` to
/// `end`. Returns the replacements for each piece, and the `strain`. A lone piece is replaced by
/// two, and otherwise each by one. Switches and track that moves are never bent.
pub(crate) fn refit(
    pieces: &[Segment],
    arcs: &[CircularArc],
    start: Frame,
    end: Frame,
) -> Option<(Vec<Vec<Segment>>, f64)> {
    if pieces.iter().any(Segment::is_in_moving_piece) {
        return None;
    }
    let is_lone = arcs.len() == 1;
    let mut pieces = pieces.to_vec();
    let mut arcs = arcs.to_vec();
    if let [only] = arcs[..] {
        // One arc cannot both reach a place and face a given way there.
        arcs = Leg::arcs(only.start, &Leg::split_arc(&only, 2).collect::<Vec<_>>()).collect();
        pieces.push(pieces[0]);
    }
    let legs = relax(&arcs, start, end)?;
    let laid = legs_to_segments(start, &legs, Leg::EXACT_DECIMALS + 1)
        .ok()
        .filter(|laid| laid.len() == pieces.len())?;
    laid.last().filter(|(_, arc)| arc.end.coincides_with(&end))?;
    for (piece, (segment, _)) in pieces.iter_mut().zip(&laid) {
        *piece = piece.with_shape_of(segment);
    }
    let replacements =
        if is_lone { vec![pieces] } else { pieces.into_iter().map(|piece| vec![piece]).collect() };
    Some((replacements, strain(&arcs, start, &legs)))
}

#[cfg(test)]
mod tests {
    use super::*;

    const START: Frame = Frame { position: DVec3::ZERO, front: DVec3::X, up: DVec3::Y };

    fn straight_arcs() -> Vec<CircularArc> {
        Leg::arcs(START, &[Leg { front: DVec3::X, length: 10.0, roll: 0.0 }; 4]).collect()
    }

    #[test]
    fn a_straight_that_must_reach_further_stretches_evenly() {
        for leg in relax(&straight_arcs(), START, START.advanced(44.0)).unwrap() {
            assert!((leg.length - 11.0).abs() < 1e-6 && leg.front.distance(DVec3::X) < 1e-6);
        }
    }

    #[test]
    fn the_legs_end_on_a_frame_that_has_moved_and_turned() {
        let front = DVec3::new(1.0, 0.1, 0.3);
        let end = Frame::orthonormalised(DVec3::new(39.0, 2.0, 5.0), front, DVec3::Y).unwrap();
        let reached = Leg::end(START, &relax(&straight_arcs(), START, end).unwrap());
        assert!(reached.position.distance(end.position) < 1e-6 && reached.angle_to(&end) < 1e-4);
    }
}
