//! Sampling the rest of a route, from a departure to the brakes.
//!
//! It gets the train the speed and the height that it needs, and crosses the plan by one turn or by a Dubins
//! path. The numbers are only estimates, which `fit` then corrects.

use glam::{DVec3, Vec3Swizzles};

use super::awkwardness::awkwardness;
use super::crossing::{Crossing, EARLY_BRAKE_SPEED, LEVEL_TOLERANCE, straight};
use super::departure::ramp_for;
use super::dubins::Pose;
use super::sampler::Sampler;
use super::step::{LaidSteps, Step};
use super::turn_estimate::TurnEstimate;
use crate::elements::shipped::launch::Launch;
use crate::elements::shipped::lift::Lift;
use crate::elements::shipped::plunge::Plunge;
use crate::parameters::Role;
use crate::park::FinalBrakes;
use crate::ride::GRAVITY;
use crate::track::Frame;

/// The speed, in m/s, with which even a slow train should come to the brakes.
const ARRIVAL_SPEED: f64 = 6.5;
/// The metres that a route is taken to be longer than the gap, before its turns are known.
const DETOUR: f64 = 110.0;
/// The acceleration of a launch that only keeps the train going, in m/s².
const BOOST_ACCELERATION: f64 = 5.0;
/// A route that has to climb more metres than this takes a lift, and not a launch.
const MIN_LIFT_HEIGHT: f64 = 6.0;
/// A route that has to fall more metres than this may take a plunge.
const MIN_PLUNGE_HEIGHT: f64 = 6.0;
/// Track that is this many metres below the usual height of a valley still has room to bank.
const VALLEY_LEEWAY: f64 = 0.5;
/// The fraction of its speed that a train keeps against the air on the way home.
const DRAG_FACTOR: f64 = 0.93;
/// The least speed that a train is taken to come home with, in m/s.
const MIN_COASTING_SPEED: f64 = 4.0;
/// The most g, beyond gravity's, on the ramp down into the brakes.
const LAST_RAMP_G: f64 = 0.7;

/// A route that is yet to be fitted.
pub(super) struct RouteDraft {
    pub steps: Vec<Step>,
    pub brakes: FinalBrakes,
    /// About how long it is, in metres.
    pub length: f64,
}

impl RouteDraft {
    /// The lower, the better.
    pub fn cost(&self) -> f64 {
        self.length + awkwardness(&self.steps, self.brakes)
    }
}

fn plan_pose(frame: &Frame) -> Option<Pose> {
    Some(Pose { position: frame.position.xz(), direction: frame.front.xz().try_normalize()? })
}

impl Sampler<'_> {
    /// Samples a route that starts with `departure`.
    pub fn route(&mut self, departure: &LaidSteps) -> Option<RouteDraft> {
        let problem = self.problem;
        let mut laid = departure.clone();
        let start = problem.start.position;
        let [cruise, last_height] = self.heights(laid.end().position);
        if laid.is_level() {
            self.add_drive(&mut laid, cruise.max(last_height))?;
            self.change_height(&mut laid, cruise)?;
        }
        if self.chance(0.0, 0.3) {
            let turn = TurnEstimate::new(problem.train(), laid.speed(), self.turn_g());
            let angle = self.side() * self.between(30.0..200.0);
            laid.push(turn.step(angle, 0.0))?;
        }
        if laid.is_level() && self.chance(0.1, 0.35) {
            straight(self.between(4.0..25.0 + 50.0 * self.wildness))
                .map_or(Some(()), |step| laid.push(step))?;
        }

        let from = laid.end().position;
        let gap = from.distance(start);
        let lost = problem.train().rolling * gap;
        let coasting = (laid.speed().powi(2) + 2.0 * GRAVITY * (from.y - start.y - lost))
            .max(MIN_COASTING_SPEED.powi(2))
            .sqrt()
            * DRAG_FACTOR;
        // Where the way into the station is short, the train is braked before the last turn.
        let brakes_early =
            problem.ending.must_slow && coasting > EARLY_BRAKE_SPEED && self.chance(0.0, 0.3);
        let brakes = self.final_brakes(brakes_early || coasting < EARLY_BRAKE_SPEED);
        let arrival = if brakes_early { EARLY_BRAKE_SPEED } else { coasting };
        let mut last_steps = Vec::new();
        if last_height - start.y > LEVEL_TOLERANCE {
            last_steps.push(ramp_for(start.y - last_height, arrival, LAST_RAMP_G));
        }
        if self.finale_g.is_none() && self.chance(0.1, 0.35) {
            last_steps.splice(0..0, straight(self.between(4.0..20.0 + 40.0 * self.wildness)));
        }
        let run_in = problem.ending.length(arrival, laid.length() + gap, brakes)
            + last_steps.iter().filter_map(|step| step.values.get(Role::Length)).sum::<f64>();
        let crossing = Crossing {
            from: plan_pose(&laid.end())?,
            to: plan_pose(&problem.start.advanced(-run_in))?,
            heights: [from.y, cruise, last_height],
            speeds: [laid.speed(), coasting],
            brakes_early,
            starts_tilted: !laid.is_level(),
        };
        let by_one_turn =
            (!brakes_early && self.chance(0.7, 0.3)).then(|| self.one_turn(crossing)).flatten();
        let (turns, length) = by_one_turn.or_else(|| self.two_turns(crossing))?;
        let length = laid.length() + length + run_in;
        let mut steps = Vec::from_iter(
            laid.steps.into_iter().map(|own| own.step).chain(turns).chain(last_steps),
        );
        steps.dedup_by(|next, kept| kept.absorb_straight(next));
        let tilt = problem.start.attitude();
        if let Some(last) = steps.iter_mut().rfind(|step| step.values.has(Role::EndBank)) {
            for (role, degrees) in [(Role::EndPitch, tilt.pitch), (Role::EndBank, tilt.bank)] {
                if degrees.abs() > 0.5 {
                    last.values.set_clamped(role, degrees);
                }
            }
        }
        (!steps.is_empty()).then_some(RouteDraft { steps, brakes, length })
    }

    /// Samples the height at which a route from `end` crosses the plan, and that of its last turn.
    fn heights(&mut self, end: DVec3) -> [f64; 2] {
        let problem = self.problem;
        let start = problem.start.position;
        let ground =
            (0..=4).map(|quarter| problem.ground_height(end.lerp(start, f64::from(quarter) / 4.0)));
        let valley = ground.fold(f64::MIN, f64::max) + problem.envelope.valley_height();
        let last_valley = problem.ground_height(start) + problem.envelope.valley_height();
        let last_height = if start.y > last_valley - VALLEY_LEEWAY { start.y } else { last_valley };
        let cruise = match self.finale_g.is_none() && self.chance(0.3, 0.7) {
            true => {
                self.between(valley..end.y.max(last_height).max(valley) + 4.0 + 6.0 * self.wildness)
            }
            false if self.chance(0.5, 0.5) => last_height,
            false if end.y > valley - VALLEY_LEEWAY => end.y,
            false => valley,
        };
        [cruise, last_height]
    }

    /// Samples the final brakes. For a train that `is_slow` already, they may be shorter than it.
    fn final_brakes(&mut self, is_slow: bool) -> FinalBrakes {
        let mut brakes = FinalBrakes::USUAL;
        if self.chance(0.25, 0.5) {
            brakes.strength = self.between(7.0..10.5).round();
        }
        if is_slow
            && self.problem.ending.must_slow
            && !self.problem.ending.has_block
            && self.chance(0.0, 0.6)
        {
            brakes.min_length = Some(self.between(2.0..self.problem.train().length()).round());
        }
        brakes
    }

    pub fn turn_g(&mut self) -> f64 {
        let g = match self.finale_g {
            Some(g) => g * self.between(0.88..1.12),
            None => self.between(1.8 - 0.4 * self.wildness..2.8 + 0.7 * self.wildness),
        };
        self.problem.allowed_g(g)
    }

    /// Adds a launch or a lift, if a slow train would not get over the height `highest` and home.
    fn add_drive(&mut self, laid: &mut LaidSteps, highest: f64) -> Option<()> {
        let [nominal, slow, _] = self.problem.entry_states.each_ref().map(|state| state.entry);
        let here = laid.end().position;
        let distance = (here.distance(self.problem.start.position) + DETOUR)
            * self.between(0.7..1.2 + self.wildness);
        let climb = (highest - here.y)
            .max(self.problem.start.position.y - here.y + slow.train.rolling * distance);
        let needed = (ARRIVAL_SPEED.powi(2) + 2.0 * GRAVITY * climb)
            * (2.0 * slow.train.drag * distance).exp();
        let slow_speed_squared =
            laid.speed().powi(2) - (nominal.speed.powi(2) - slow.speed.powi(2));
        if slow_speed_squared > needed || self.finale_g.is_some() {
            return Some(());
        }
        laid.push(match highest - here.y > MIN_LIFT_HEIGHT {
            true => {
                Step::new::<Lift>(&[(Role::Climb, needed / (2.0 * GRAVITY)), (Role::Slope, 30.0)])
            }
            false => {
                let speed =
                    needed.max(ARRIVAL_SPEED.powi(2)).sqrt().ceil().max(laid.speed().ceil());
                let length =
                    (speed * speed - slow_speed_squared.max(0.0)) / (2.0 * BOOST_ACCELERATION);
                Step::new::<Launch>(&[
                    (Role::Speed, speed),
                    (Role::Length, length.max(nominal.train.span()).max(5.0).ceil()),
                    (Role::Acceleration, BOOST_ACCELERATION),
                ])
            }
        })
    }

    /// Climbs to `cruise` if the track is too low to bank, or perhaps plunges to it from far above.
    fn change_height(&mut self, laid: &mut LaidSteps, cruise: f64) -> Option<()> {
        let here = laid.end().position;
        let valley = self.problem.ground_height(here) + self.problem.envelope.valley_height();
        if here.y < valley - VALLEY_LEEWAY && self.chance(0.8, 0.6) {
            return laid.push(ramp_for(
                cruise.max(valley) - here.y,
                laid.speed(),
                self.between(0.5..1.0),
            ));
        }
        if here.y - cruise > MIN_PLUNGE_HEIGHT && self.chance(0.6, 0.5) {
            let slope = self.between(30.0..55.0).round();
            let g = self.problem.allowed_g(self.between(2.4..3.2));
            return laid.push(Step::new::<Plunge>(&[
                (Role::Rise, cruise - here.y),
                (Role::Slope, slope),
                (Role::G, g),
            ]));
        }
        Some(())
    }
}
