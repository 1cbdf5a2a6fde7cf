//! The path of each node. A file holds no track, so it is integrated again, in the steps that KexEdit takes.

use std::f64::consts::{PI, TAU};

use glam::{DMat3, DQuat, DVec3, FloatExt};

use super::design::{
    Bend, Duration, Kind, MASS_DEPTH, Node, Point, Property, bezier, frame_along, roll_of, rotated,
};
use crate::limits::{LimitExceeded, SizeLimit};
use crate::ride::GRAVITY;
use crate::track::Frame;

const STEPS_PER_SECOND: f64 = 100.0;
/// A section ends where the train is slower than this, in m/s, unless it can roll on downhill.
const MIN_SPEED: f64 = 1e-3;
/// A train that has not got going downhill after this many steps never will.
const STUCK_STEPS: usize = 1000;

/// A bend's lead-in is this many times as long as an arc of its angle.
const LEAD_STRETCH: f64 = 1.997;
/// The most times that a force section's energy is trimmed, and the metres of miss that need none.
const SHOTS: usize = 5;
const MAX_MISS: f64 = 0.01;
/// In J/kg. The most is as much as 5 cm of height.
const TRIAL_TRIM: f64 = 1e-5;
const MAX_TRIM: f64 = 0.5;
const BRIDGE_POINTS_PER_METRE: f64 = 2.0;
const MIN_BRIDGE_POINTS: usize = 10;
const MIN_BRIDGE_WEIGHT: f64 = 1e-3;

/// A path that is being integrated.
struct Integrator<'a> {
    node: &'a Node,
    points: Vec<Point>,
    /// The most points that it may have.
    budget: usize,
}

/// The frame after a step from `from` in which it turns to face as `turned` does. With a `pivot`, it turns about the rails.
fn advanced(from: &Point, turned: Frame, pivot: f64) -> Frame {
    let step = (from.frame.front + turned.front) * from.speed / (2.0 * STEPS_PER_SECOND);
    Frame { position: from.frame.position + step + (turned.up - from.frame.up) * pivot, ..turned }
}

impl Integrator<'_> {
    fn last(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    fn covered(&self) -> f64 {
        self.last().distance - self.points[0].distance
    }

    fn seconds(&self) -> f64 {
        (self.points.len() - 1) as f64 / STEPS_PER_SECOND
    }

    /// Takes one step, with the curves read `at` a time or a distance. `shape` gives the next frame, from the point
    /// before. Returns `None` if the section ends instead.
    fn step(&mut self, at: f64, shape: impl FnOnce(&Point) -> Option<Frame>) -> Option<()> {
        let (first, mut from) = (self.points[0], self.last());
        let value =
            |property: Property, default: f64| self.node.value(property, at).unwrap_or(default);
        if self.node.is_driven {
            from.speed = value(Property::Speed, from.speed);
        } else if from.frame.front.y < 0.0 {
            from.speed = from.speed.max(MIN_SPEED);
        }
        (from.speed >= MIN_SPEED && self.points.len() <= self.budget).then_some(())?;
        let (heartline, friction, drag) = (
            value(Property::Heartline, first.heartline),
            value(Property::Friction, first.friction),
            value(Property::Drag, first.drag),
        );
        let frame = shape(&Point { heartline, ..from })?;
        let along_rails = frame.above(-heartline).distance(from.frame.above(-heartline));
        let rise = frame.above(-MASS_DEPTH * heartline).y
            - from.frame.above(-MASS_DEPTH * from.heartline).y;
        let cost = GRAVITY * (rise + friction * along_rails);
        let energy = from.speed.powi(2) / 2.0
            - from.unpaid_energy
            - cost
            - drag * from.speed.powi(3) / STEPS_PER_SECOND;
        let speed = if self.node.is_driven { from.speed } else { (2.0 * energy.max(0.0)).sqrt() };
        let (distance, advance) =
            (from.distance + along_rails, frame.position.distance(from.frame.position));
        let is_stuck = self
            .points
            .last_chunk::<STUCK_STEPS>()
            .is_some_and(|points| points.iter().all(|point| point.speed < MIN_SPEED));
        ((distance + advance + speed).is_finite() && !is_stuck).then_some(())?;

        let unpaid_energy = if self.node.is_driven { cost } else { 0.0 };
        self.points.push(Point {
            frame,
            speed,
            heartline,
            friction,
            drag,
            distance,
            seconds: from.seconds + 1.0 / STEPS_PER_SECOND,
            place_on_curves: at,
            advance,
            unpaid_energy,
        });
        Some(())
    }

    /// Steps through a force or geometric section. `turn` takes the point before, the place on the curves, the
    /// seconds or metres in the step, and the roll so far.
    fn run_for(
        &mut self,
        duration: Duration,
        turn: impl Fn(&Point, f64, f64, f64) -> Frame,
    ) -> Option<()> {
        // KexEdit counts its steps in single precision.
        let point_count = (STEPS_PER_SECOND as f32 * duration.value as f32) as usize;
        let (node, mut roll) = (self.node, 0.0);
        while if duration.is_distance {
            self.covered() < duration.value
        } else {
            self.points.len() < point_count
        } {
            let at = if duration.is_distance {
                self.covered() + self.last().speed / STEPS_PER_SECOND
            } else {
                self.seconds() + 1.0 / STEPS_PER_SECOND
            };
            self.step(at, |from| {
                let step = if duration.is_distance { from.speed } else { 1.0 } / STEPS_PER_SECOND;
                let (turned, roll_step) = (
                    turn(from, at, step, roll),
                    node.value(Property::RollRate, at).unwrap_or(0.0) * step,
                );
                roll += roll_step;
                Some(turned.rolled(-roll_step))
            })?;
        }
        Some(())
    }

    fn force(&mut self, duration: Duration) -> Option<()> {
        let node = self.node;
        self.run_for(duration, |from @ Point { frame, .. }, at, _, _| {
            let vertical = node.value(Property::Vertical, at).unwrap_or(1.0) - frame.up.y;
            let lateral = node.value(Property::Lateral, at).unwrap_or(0.0) + frame.right().y;
            let step = from.speed / STEPS_PER_SECOND;
            let radians = |g: f64, metres: f64| g * GRAVITY / (metres * STEPS_PER_SECOND.powi(2));
            let pitch = DQuat::from_axis_angle(
                frame.right(),
                radians(vertical, if from.advance > 0.0 { from.advance } else { step }),
            );
            let yaw = DQuat::from_axis_angle(frame.up, radians(lateral, step));
            let front = (pitch * yaw * frame.front).normalize();
            // The sideways axis takes the yaw alone. Over a long section, that makes a difference of metres.
            advanced(
                from,
                Frame { front, up: (yaw * frame.right()).cross(front).normalize(), ..*frame },
                from.heartline,
            )
        })
    }

    fn geometric(&mut self, duration: Duration, has_steering: bool) -> Option<()> {
        let node = self.node;
        self.run_for(duration, |from @ Point { frame, .. }, at, step, roll| {
            let [pitch, yaw] = [Property::PitchRate, Property::YawRate]
                .map(|rate| node.value(rate, at).unwrap_or(0.0) * step);
            let is_upright = frame.rolled(if has_steering { roll } else { 0.0 }).up.y > 0.0;
            let axis = frame
                .front
                .cross(if is_upright { DVec3::Y } else { DVec3::NEG_Y })
                .normalize_or(frame.right());
            let turned =
                rotated(*frame, DQuat::from_rotation_y(yaw) * DQuat::from_axis_angle(axis, pitch));
            advanced(from, turned, if has_steering { 0.0 } else { from.heartline })
        })
    }

    fn curved(&mut self, Bend { radius, arc, axis, lead_in, lead_out }: Bend) -> Option<()> {
        let lead_length = |degrees: f64| LEAD_STRETCH * radius * degrees.to_radians();
        let (node, mut angle, mut lead_out_start) = (self.node, 0.0, None);
        while angle < arc {
            let covered = self.covered();
            if angle > arc - lead_out {
                lead_out_start.get_or_insert((covered, arc - angle));
            }
            let fade_in = if lead_in > 0.0 { covered / lead_length(lead_in) } else { 1.0 };
            let fade_out = lead_out_start
                .map_or(1.0, |(start, degrees)| 1.0 - (covered - start) / lead_length(degrees));
            (fade_out >= 0.0).then_some(())?;
            self.step(self.seconds(), |from @ Point { frame, .. }| {
                let turn = from.speed / radius / STEPS_PER_SECOND
                    * fade_in.smoothstep(0.0, 1.0)
                    * fade_out.smoothstep(0.0, 1.0);
                angle += turn.to_degrees();
                let (sine, cosine) = axis.to_radians().sin_cos();
                let front = DQuat::from_axis_angle(frame.up * cosine + frame.right() * sine, turn)
                    * frame.front;
                let turned = advanced(
                    from,
                    frame_along(frame.position, front, roll_of(frame)),
                    from.heartline,
                );
                Some(turned.rolled(
                    -node.value(Property::RollRate, angle).unwrap_or(0.0) / STEPS_PER_SECOND,
                ))
            })?;
        }
        Some(())
    }

    /// Runs along a line of frames, each with its distance.
    fn follow(&mut self, line: &[(f64, Frame)]) -> Option<()> {
        let (mut distance, end) = (line.first()?.0, line.last()?.0);
        let mut next = 1;
        while distance < end {
            // A copy's curves go by the time on the original.
            let at = if matches!(self.node.kind, Kind::Copy { .. }) {
                (next - 1) as f64 / STEPS_PER_SECOND
            } else {
                self.seconds()
            };
            self.step(at, |from| {
                distance = (distance + from.speed / STEPS_PER_SECOND).min(end);
                next = line.partition_point(|(at, _)| *at < distance).clamp(1, line.len() - 1);
                let [(start, one), (stop, other)] = [line[next - 1], line[next]];
                let mix =
                    |one: DVec3, other: DVec3| one.lerp(other, (distance - start) / (stop - start));
                Some(Frame {
                    position: mix(one.position, other.position),
                    front: mix(one.front, other.front).normalize(),
                    up: mix(one.up, other.up).normalize(),
                })
            })?;
        }
        Some(())
    }

    fn copy(&mut self, original: &[Point], start: f64, end: f64) -> Option<()> {
        let index =
            |seconds: f64| ((seconds * STEPS_PER_SECOND).round() as usize).min(original.len() - 1);
        let part =
            original.get(index(start)..=if end < 0.0 { original.len() - 1 } else { index(end) })?;
        let (from, to) = (part.first()?.frame, self.points[0].frame);
        let axes = |frame: Frame| DMat3::from_cols(frame.front, frame.up, frame.right());
        let rotation = axes(to) * axes(from).transpose();
        let moved = |Point { frame, distance, .. }: &Point| {
            (
                *distance,
                Frame {
                    position: to.position + rotation * (frame.position - from.position),
                    front: rotation * frame.front,
                    up: rotation * frame.up,
                },
            )
        };
        self.follow(&Vec::from_iter(part.iter().map(moved)))
    }

    fn bridge(&mut self, to: Frame, weights: [f64; 2]) -> Option<()> {
        let from = self.points[0].frame;
        let gap = from.position.distance(to.position);
        let [leaving, arriving] = weights.map(|weight| gap * weight.clamp(MIN_BRIDGE_WEIGHT, 1.0));
        let controls = [
            from.position,
            from.position + from.front * leaving,
            to.position - to.front * arriving,
            to.position,
        ];
        let roll_change = (roll_of(&to) - roll_of(&from) + PI).rem_euclid(TAU) - PI;
        let count =
            ((gap * BRIDGE_POINTS_PER_METRE) as usize).min(self.budget).max(MIN_BRIDGE_POINTS);
        let mut line = vec![(0.0, from)];
        for fraction in (1..=count).map(|index| index as f64 / count as f64) {
            let ((position, front), (distance, last)) =
                (bezier(controls, fraction), line[line.len() - 1]);
            line.push((
                distance + position.distance(last.position),
                frame_along(
                    position,
                    front,
                    roll_of(&from) + roll_change * fraction.smoothstep(0.0, 1.0),
                ),
            ));
        }
        self.follow(&line)
    }
}

/// A force section's path. A long one is so sensitive that KexEdit's rounding moves its end by metres, so its energy
/// is trimmed, by the shooting method, to bring its end to the one that was saved.
fn force_path(node: &Node, start: Point, duration: Duration, budget: usize) -> Vec<Point> {
    let shoot = |trim: f64| {
        let mut integrator = Integrator {
            node,
            points: vec![Point { unpaid_energy: start.unpaid_energy + trim, ..start }],
            budget,
        };
        integrator.force(duration);
        (
            node.saved_end.map_or(DVec3::ZERO, |end| integrator.last().frame.position - end),
            integrator.points,
        )
    };
    let (mut trim, (mut miss, mut path)) = (0.0, shoot(0.0));
    for _ in 0..SHOTS {
        if miss.length() < MAX_MISS {
            break;
        }
        let slope = (shoot(trim + TRIAL_TRIM).0 - miss) / TRIAL_TRIM;
        trim -= miss.dot(slope) / slope.length_squared();
        match (trim.abs() < MAX_TRIM).then(|| shoot(trim)) {
            Some(nearer) if nearer.0.length() < miss.length() => (miss, path) = nearer,
            _ => break,
        }
    }
    path
}

/// A node's path, which starts with the end of its first input. `None` if an input that it needs has no path yet.
fn path_of(node: &Node, paths: &[Vec<Point>], budget: usize) -> Option<Vec<Point>> {
    let input = |index: usize| Some(&paths[node.inputs[index]?]).filter(|path| !path.is_empty());
    let start = if let Kind::Anchor(anchor) = node.kind { anchor } else { *input(0)?.last()? };
    let backwards = |point: &Point| Point {
        frame: point.frame.turned_round(),
        distance: 2.0 * start.distance - point.distance,
        ..*point
    };
    let mut integrator = Integrator { node, points: vec![start], budget };
    match node.kind {
        Kind::Anchor(_) | Kind::Other => Some(()),
        Kind::Force(duration) => return Some(force_path(node, start, duration, budget)),
        Kind::Geometric { duration, has_steering } => integrator.geometric(duration, has_steering),
        Kind::Curved(bend) => integrator.curved(bend),
        Kind::Copy { start, end } => integrator.copy(input(1)?, start, end),
        Kind::Bridge { leaving, arriving } => {
            integrator.bridge(input(1)?.last()?.frame, [leaving, arriving])
        }
        Kind::Reverse => return Some(vec![backwards(&start)]),
        Kind::ReversePath => return Some(input(0)?.iter().rev().map(backwards).collect()),
    };
    Some(integrator.points)
}

/// The path of each node. It is empty for one that is not wired to an anchor.
pub(super) fn integrate(nodes: &[Node]) -> Result<Vec<Vec<Point>>, LimitExceeded> {
    let mut paths = vec![Vec::new(); nodes.len()];
    let mut total = 0;
    loop {
        let before = total;
        for (index, node) in nodes.iter().enumerate() {
            if paths[index].is_empty() {
                paths[index] = path_of(node, &paths, SizeLimit::DesignSteps.limit() - total)
                    .unwrap_or_default();
                total += paths[index].len();

                SizeLimit::DesignSteps.check(total)?;
            }
        }
        if total == before {
            return Ok(paths);
        }
    }
}
