//! The element `plunge`.

use std::f64::consts::PI;

use glam::FloatExt;

use crate::elements::Blueprint;
use crate::elements::pen::{LegSize, Pen, ease_in_out, smoothstep};
use crate::elements::shapes::turn::bank_all;
use crate::elements::shared_parameters::{TO, g, rise, slope, turn};
use crate::elements::transitions::EntryKind;
use crate::parameters::parameters;
use crate::ride::GRAVITY;

/// The default slope. Up to this slope, a low drop gets less slope, and not a tighter crest.
pub(crate) const USUAL_SLOPE: f64 = 60.0;
/// The most degrees that a drop turns on its crest alone.
pub(crate) const MAX_TWIST: f64 = 150.0;
/// A drop that turns by this many degrees has a tighter crest than a straight one, and any more makes no difference.
const FULL_TWIST: f64 = 30.0;
const BANK_PER_TWIST: f64 = 0.45;
const MAX_BANK: f64 = 70.0;
/// The radius of the crest under a train at rest, in metres.
const CREST_RADIUS: f64 = 7.0;
/// The time on the straight between the crest and the pull-out of a vertical drop.
const STEEP_STRAIGHT_SECONDS: f64 = 0.2;
const MAX_DIVING_TURN_SLOPE: f64 = 80.0;
/// The most metres by which the crest of a shallow diving turn is widened.
const MAX_WIDENING: f64 = 600.0;
/// The fraction of a diving turn from which it pulls its full g.
const PULL_OUT_START: f64 = 0.7;

parameters! {
    pub struct Plunge {
        rise: f64 = rise(-30.0),
        slope: f64 = slope(2.0..=135.0, USUAL_SLOPE),
        g: f64 = g(3.3),
        turn: f64 = turn(-360.0..=360.0, 0.0),
        to: Option<f64> = TO,
    }
}

pub(super) fn blueprint() -> Blueprint {
    Blueprint::sized("plunge", EntryKind::Falling, Plunge::draw)
        .help("A first drop, shaped for the speed, that may twist or turn")
        .synonyms("drop dive")
        .full_drop_above(f64::NEG_INFINITY)
}

/// Goes from 0 at the usual slope to 1 at the vertical.
fn steepness(slope: f64) -> f64 {
    f64::inverse_lerp(USUAL_SLOPE, 90.0, slope).clamp(0.0, 1.0).powi(2)
}

impl Plunge {
    fn draw(&self, pen: &mut Pen) {
        if self.turn.abs() > MAX_TWIST {
            return self.draw_diving_turn(pen);
        }
        let Self { g, turn, rise, slope, .. } = *self;
        let shortest = |pen: &mut Pen, slope: f64, tightness: f64| {
            self.tip_over(pen, slope, tightness);
            pen.pitch_between([-slope, 0.0], turn, LegSize::Pull(g));
        };
        let fits = |tightness: f64| {
            let mut trial = pen.clone();
            shortest(&mut trial, slope, tightness);
            trial.rise() > rise
        };
        // A drop that is too low for its slope gets a tighter crest if it asks to be unusually steep, and
        // then less slope.
        let tightest = steepness(slope);
        if fits(0.0) {
            self.tip_over(pen, slope, 0.0);
            pen.pull_out(slope, turn, g, rise);
        } else if tightest > 0.0 && fits(tightest) {
            pen.solve_for_rise([0.0, tightest], rise, |pen, tightness| {
                shortest(pen, slope, tightness)
            });
        } else {
            pen.solve_for_rise([1.0, slope], rise, |pen, slope| shortest(pen, slope, tightest));
        }
    }

    /// Draws the crest, down to `slope`. At a `tightness` of 1 it is as tight as the cars allow.
    fn tip_over(&self, pen: &mut Pen, slope: f64, tightness: f64) {
        let from = pen.frame.attitude().pitch;
        let bank = (BANK_PER_TWIST * self.turn).clamp(-MAX_BANK, MAX_BANK);
        // The back car is whipped over the crest, so the crest is rounder than the middle car needs.
        let roundness = f64::lerp(1.1, 0.85, (self.turn.abs() / FULL_TWIST).min(1.0));
        pen.sweep(
            |pen, at| {
                let eased = ease_in_out(at, 0.8);
                pen.frame_facing(
                    from.lerp(-slope, at),
                    self.turn * eased,
                    bank * (PI * eased).sin(),
                )
            },
            |pen, _| {
                let round = CREST_RADIUS + roundness * pen.speed_in_next_leg().powi(2) / GRAVITY;
                LegSize::Radius(round.lerp(pen.min_bend_radius(), tightness))
            },
        );
        // The steeper the drop, the stronger its airtime, and the force must not snap back from that.
        pen.go_straight(pen.speed() * STEEP_STRAIGHT_SECONDS * steepness(slope).sqrt());
    }

    /// Draws a banked drop that goes on turning through its pull-out.
    fn draw_diving_turn(&self, pen: &mut Pen) {
        let from = pen.frame.attitude().pitch;
        // Under 0, `depth` takes from the slope, and above 0 it widens the crest.
        pen.solve_for_rise([-0.98, 1.0], self.rise, |pen, depth| {
            let slope = self.slope.min(MAX_DIVING_TURN_SLOPE) * (1.0 + depth.min(0.0));
            let widening = MAX_WIDENING * depth.max(0.0).powi(2);
            let pitch =
                |at: f64| from * (1.0 - smoothstep(2.0 * at)) - slope * (PI * at.powf(1.3)).sin();
            let size = |pen: &Pen, at: f64| {
                let crest = CREST_RADIUS + widening * (1.0 - smoothstep(1.6 * at));
                let pull = f64::lerp(1.0, self.g - 0.5, smoothstep(1.4 * at));
                LegSize::Radius(crest.hypot(pen.speed_in_next_leg().powi(2) / (GRAVITY * pull)))
            };
            let direction = |pen: &Pen, at: f64| {
                pen.direction(pitch(at), self.turn * smoothstep(at.powf(0.75)))
            };
            // The pull-out starts at a joint. A leg that was sized now one way and now the other would make the shape jump.
            pen.sweep_unbanked(
                |pen, at| direction(pen, at * PULL_OUT_START),
                |pen, at| size(pen, at * PULL_OUT_START),
            );
            pen.sweep_unbanked(
                |pen, at| direction(pen, PULL_OUT_START.lerp(1.0, at)),
                |_, _| LegSize::Pull(self.g),
            );
        });
        bank_all(pen);
    }
}
