//! The shapes of real rides. Each takes its size from the train's speed, and ends level and upright.

use std::f64::consts::{PI, TAU};

use glam::{DQuat, DVec3};

use super::blueprint::{Blueprint, Builder, SIDE};
use super::pen::{Pen, Size};
use crate::design::banking::{ROLL_RATE, bank};
use crate::design::{Parameter, Unit, Values};
use crate::ride::GRAVITY;
use crate::track::Frame;

/// How far a loop's way out lies beside its way in, in metres.
const LOOP_OFFSET: f64 = 5.0;
/// How far a half loop leans, in degrees, so that it leaves beside the track that it came by.
const LEAN: f64 = 20.0;
const SLOWEST_TURN_RADIUS: f64 = 10.0;

const fn pull(default: f64) -> Parameter {
    Parameter::new("g", [1.2, default, 6.0], Unit::Gravities)
}

const fn slope(default: f64, max: f64) -> Parameter {
    Parameter::new("slope", [8.0, default, max], Unit::Degrees)
}

const fn angle(min: f64, default: f64, max: f64) -> Parameter {
    Parameter::new("angle", [min, default, max], Unit::Degrees)
}

/// Where the element ends, above its start.
const fn rise(default: f64) -> Parameter {
    Parameter::new("rise", [-100.0, default, 100.0], Unit::Metres)
}

const AIRTIME: Parameter = Parameter::new("airtime", [-1.5, -0.3, 0.6], Unit::Gravities);
const PLUNGE: &[Parameter] = &[
    rise(-30.0),
    slope(60.0, 89.0),
    pull(3.3),
    Parameter::new("turn", [-150.0, 0.0, 150.0], Unit::Degrees),
];
const CAMELBACK: &[Parameter] = &[slope(35.0, 80.0), AIRTIME, pull(3.0), rise(0.0)];
const TURN: &[Parameter] = &[SIDE, angle(15.0, 90.0, 270.0), pull(2.5), rise(0.0)];
const HELIX: &[Parameter] = &[SIDE, angle(270.0, 360.0, 1080.0), pull(2.3), rise(6.0)];
const S_BEND: &[Parameter] = &[SIDE, angle(15.0, 45.0, 120.0), pull(2.0)];
const OVERBANK: &[Parameter] =
    &[SIDE, angle(120.0, 180.0, 220.0), slope(42.0, 60.0), pull(3.0), rise(0.0)];
const INVERSION: &[Parameter] = &[SIDE, pull(3.5), rise(0.0)];
const LOOP: &[Parameter] = &[SIDE, pull(3.6)];
const ROLL: &[Parameter] = &[SIDE, Parameter::new("seconds", [1.5, 2.6, 8.0], Unit::Seconds)];
const LEVEL: &[Parameter] = &[pull(2.5)];

pub(super) fn all() -> Vec<Blueprint> {
    let drawn =
        |name, help, parameters, draw| Blueprint::new(name, help, parameters, Builder::Drawn(draw));
    vec![
        drawn("plunge", "A first drop, shaped for the speed, that may twist", PLUNGE, plunge),
        drawn("camelback", "An airtime hill", CAMELBACK, camelback),
        drawn("teardrop-loop", "A vertical loop that is tight only at the top", LOOP, teardrop),
        drawn(
            "banked-turn",
            "A turn with no sideways force, that may climb or fall",
            TURN,
            banked_turn,
        ),
        drawn("helix", "A full circle or more, climbing or falling", HELIX, banked_turn),
        drawn("s-bend", "A turn one way and back", S_BEND, s_bend),
        drawn("overbanked-turn", "Up, round past the vertical bank, and down", OVERBANK, overbank),
        drawn("immelmann", "Half a loop up, then a roll out the other way", INVERSION, immelmann),
        drawn(
            "dive-loop",
            "A roll at the top of a climb, then half a loop down",
            INVERSION,
            dive_loop,
        ),
        drawn("zero-g-roll", "A whole roll while weightless over a hill", INVERSION, zero_g_roll),
        drawn("heartline-roll", "A whole roll on straight track", ROLL, heartline_roll),
        drawn("level-out", "Back to level and upright", LEVEL, level_out),
    ]
}

fn level_out(pen: &mut Pen, values: &Values) {
    let attitude = pen.frame.attitude();
    let rolling = (pen.speed() * attitude.bank.abs() / ROLL_RATE).max(2.0);
    if attitude.bank.abs() > 20.0 || attitude.pitch.abs() < 0.5 {
        pen.bend(pen.facing(attitude.pitch, 0.0, 0.0), Size::Metres(rolling));
    }
    pen.pitch_to(
        0.0,
        0.0,
        if attitude.pitch > 0.0 { Size::Crest(0.0) } else { Size::Pull(values.get("g")) },
    );
}

fn plunge(pen: &mut Pen, values: &Values) {
    let (g, turn, rise) = (values.get("g"), values.get("turn"), values.get("rise"));
    let tip_over = |pen: &mut Pen, slope: f64| {
        let from = pen.frame.attitude().pitch;
        let steps = ((slope.max(turn.abs()) / 22.0).ceil() as usize).max(2);
        pen.sweep(steps, |pen, fraction| {
            let to = pen.facing(
                from - (slope + from) * fraction,
                turn * fraction,
                0.45 * turn * (PI * fraction).sin(),
            );
            // The back car is whipped over the crest, so it is rounder than the middle car needs.
            let radius = 7.0 + pen.speed().powi(2) / GRAVITY * if turn == 0.0 { 1.1 } else { 0.85 };
            (to, Size::Metres(radius * pen.frame.front.angle_between(to.front)))
        });
    };
    let mut steepest = pen.clone();
    tip_over(&mut steepest, values.get("slope"));
    steepest.pull_out(turn, g, rise);
    if steepest.rise() > rise - 0.3 {
        *pen = steepest;
    } else {
        pen.solve([4.0, values.get("slope")], rise, |pen, slope| {
            tip_over(pen, slope);
            pen.pitch_to(0.0, turn, Size::Pull(g));
        });
    }
}

/// Over a crest from `slope`, and down as steeply as it takes to end at `rise`.
fn hill(pen: &mut Pen, values: &Values, slope: f64, crest: impl Fn(&mut Pen, f64)) {
    let (g, rise) = (values.get("g"), values.get("rise"));
    pen.pitch_to(slope, 0.0, Size::Pull(g));
    pen.solve([6.0, (slope + 25.0).min(85.0)], rise, |pen, descent| {
        crest(pen, descent);
        pen.pitch_to(0.0, 0.0, Size::Pull(g));
    });
}

fn camelback(pen: &mut Pen, values: &Values) {
    hill(pen, values, values.get("slope"), |pen, descent| {
        pen.pitch_to(-descent, 0.0, Size::Crest(values.get("airtime")))
    });
}

fn zero_g_roll(pen: &mut Pen, values: &Values) {
    // Steep enough for two and a half seconds in the air.
    let slope = (1.45 * GRAVITY / pen.speed()).min(0.85).asin().to_degrees().max(36.0);
    hill(pen, values, slope, |pen, descent| {
        pen.sweep(8, |pen, fraction| {
            let roll = values.get("side") * 360.0 * (fraction - 0.5 * (TAU * fraction).sin() / TAU);
            (pen.facing(slope - (slope + descent) * fraction, 0.0, roll), Size::Crest(0.0))
        });
    });
}

fn heartline_roll(pen: &mut Pen, values: &Values) {
    let step = pen.speed() * values.get("seconds") / 6.0;
    let roll = |fraction: f64| {
        values.get("side") * 360.0 * (fraction - 0.6 * (TAU * fraction).sin() / TAU)
    };
    pen.sweep(6, |pen, fraction| (pen.facing(0.0, 0.0, roll(fraction)), Size::Metres(step)));
}

/// The axes after `angle` radians of a loop that starts with those of `from`.
fn looped(from: &Frame, angle: f64) -> Frame {
    let turn = DQuat::from_axis_angle(from.right(), angle);
    Frame { position: DVec3::ZERO, front: turn * from.front, up: turn * from.up }
}

/// The g of a loop: `g` at the bottom, easing to half of it where the track is upside down.
fn loop_step(pen: &Pen, to: Frame, g: f64) -> (Frame, Size) {
    (to, Size::Pull(g * (0.85 + 0.3 * pen.frame.up.y.midpoint(to.up.y)).min(1.0)))
}

fn teardrop(pen: &mut Pen, values: &Values) {
    let level = pen.facing(0.0, 0.0, 0.0);
    let draw = |pen: &mut Pen, drift: f64| {
        pen.sweep(12, |pen, fraction| {
            let round = looped(&level, TAU * fraction);
            let front = round.front
                + level.right() * drift * (PI * fraction).sin().max(0.0).sqrt().min(0.8) / 0.8;
            loop_step(
                pen,
                Frame::squared(DVec3::ZERO, front, round.up).unwrap_or(round),
                values.get("g"),
            )
        });
    };
    let mut flat = pen.clone();
    draw(&mut flat, 0.0);
    // The track crosses itself about a quarter of the way in and out.
    let between: f64 = flat.legs.iter().skip(2).take(8).map(|leg| leg.length).sum();
    draw(pen, values.get("side") * 0.7 * LOOP_OFFSET / between.max(LOOP_OFFSET));
}

fn immelmann(pen: &mut Pen, values: &Values) {
    let (side, g) = (values.get("side"), values.get("g"));
    let leaning = pen.facing(0.0, 0.0, side * LEAN);
    pen.sweep(6, |pen, fraction| loop_step(pen, looped(&leaning, 0.92 * PI * fraction), g));
    let top = pen.frame.attitude();
    let turn = top.heading - pen.facing(0.0, 0.0, 0.0).attitude().heading;
    pen.sweep(4, |pen, fraction| {
        (
            pen.facing(
                top.pitch - (top.pitch + 42.0) * fraction,
                turn,
                top.bank * (1.0 - fraction),
            ),
            Size::Crest(0.15),
        )
    });
    pen.pull_out(turn, g, values.get("rise"));
}

fn dive_loop(pen: &mut Pen, values: &Values) {
    let (bank, g) = (values.get("side") * (180.0 - LEAN), values.get("g"));
    pen.solve([25.0, 70.0], values.get("rise"), |pen, slope| {
        pen.pitch_to(slope, 0.0, Size::Pull(g));
        pen.sweep(4, |pen, fraction| {
            (pen.facing(slope * (1.0 - fraction), 0.0, bank * fraction), Size::Crest(0.1))
        });
        let top = pen.frame;
        pen.sweep(5, |pen, fraction| loop_step(pen, looped(&top, PI * fraction * 5.0 / 6.0), g));
        pen.bend(pen.facing(0.0, 180.0, 0.0), Size::Pull(g));
    });
}

/// Turns from the heading `from` by `angle` at up to `g`, easing in and out, unbanked.
/// `pitch` gives the pitch at each fraction of the way.
fn turn(pen: &mut Pen, from: f64, angle: f64, g: f64, pitch: impl Fn(f64) -> f64) {
    let sideways =
        |speed: f64| ((g * g - 1.0).sqrt() * GRAVITY).min(speed * speed / SLOWEST_TURN_RADIUS);
    // Two steps at each end, at a fraction of the full pull, give the time to roll.
    let seconds = 0.55 * (sideways(pen.speed()) / GRAVITY).atan().to_degrees() / ROLL_RATE;
    let easing = (sideways(pen.speed()) * seconds / pen.speed()).to_degrees();
    let gentler = (angle.abs() / (2.6 * easing)).min(1.0);
    let body = angle.abs() - 1.8 * easing * gentler;
    let count = (body / 40.0).ceil();
    let ease = [0.25, 0.65].map(|fraction| (fraction * easing * gentler, fraction));
    let steps =
        [&ease[..], &vec![(body / count, 1.0); count as usize], &[ease[1], ease[0]]].concat();
    let total: f64 = steps.iter().map(|(degrees, fraction)| degrees / fraction).sum();
    let (mut turned, mut gone) = (0.0, 0.0);
    for (degrees, fraction) in steps {
        (turned, gone) = (turned + degrees, gone + degrees / fraction);
        let to = pen.facing(pitch(gone / total), from + turned.copysign(angle), 0.0);
        let radius = pen.speed().powi(2) / (sideways(pen.speed()) * fraction * gentler);
        pen.bend(to, Size::Metres(radius * degrees.to_radians()));
    }
}

fn bank_all(pen: &mut Pen) {
    bank(pen.start, &mut pen.legs, &pen.speeds, DVec3::Y, 1.4);
}

fn banked_turn(pen: &mut Pen, values: &Values) {
    let (angle, entry) = (values.get("side") * values.get("angle"), pen.frame.attitude().pitch);
    let steepest = (angle.abs() / 5.0).min(28.0);
    pen.solve([-steepest, steepest], values.get("rise"), |pen, peak| {
        let peak = if values.get("rise").abs() < 0.05 && entry.abs() < 0.01 { 0.0 } else { peak };
        let hump = |fraction: f64| {
            (PI * fraction).sin().max(0.0).min(240.0 / angle.abs()) / (240.0 / angle.abs()).min(1.0)
        };
        turn(pen, 0.0, angle, values.get("g"), |fraction| {
            peak * hump(fraction) + entry * (1.0 - 3.0 * fraction).max(0.0)
        });
    });
    bank_all(pen);
}

fn s_bend(pen: &mut Pen, values: &Values) {
    let angle = values.get("side") * values.get("angle");
    turn(pen, 0.0, angle, values.get("g"), |_| 0.0);
    turn(pen, angle, -angle, values.get("g"), |_| 0.0);
    bank_all(pen);
}

/// A turn in a plane that tilts up and away: over its far end, the force points below the horizon.
fn overbank(pen: &mut Pen, values: &Values) {
    let (side, angle, slope, g) =
        (values.get("side"), values.get("angle"), values.get("slope"), values.get("g"));
    pen.pitch_to(slope, 0.0, Size::Pull(g));
    let first = pen.legs.len();
    let round = |pen: &mut Pen, descent: f64| {
        pen.sweep(8, |pen, fraction| {
            let steepest = if fraction < 0.5 { slope } else { descent };
            let pitch = (steepest.to_radians().tan() * (PI * fraction).cos()).atan().to_degrees();
            let ease = (0.35 + 1.1 * (PI * (fraction - 1.0 / 16.0)).sin()).min(1.0);
            (
                pen.facing(pitch, side * angle * fraction, 0.0),
                Size::Pull((0.8 * g * ease).max(1.15)),
            )
        });
        pen.pitch_to(0.0, side * angle, Size::Pull(g));
    };
    pen.solve([5.0, (slope + 25.0).min(78.0)], values.get("rise"), round);
    let last = (first + 8).min(pen.legs.len().saturating_sub(1));
    let mut so_far = 0.0;
    let arcs: Vec<_> = crate::track::Leg::arcs(pen.start, &pen.legs).collect();
    for (index, leg) in pen.legs.iter_mut().enumerate().take(last + 1).skip(first.saturating_sub(1))
    {
        let force = |arc: &crate::track::CircularArc, at: f64| {
            arc.motion(at).curvature() * pen.speeds[index + 1].powi(2) + DVec3::Y * GRAVITY
        };
        let next = arcs.get(index + 1).filter(|_| index < last);
        let wanted = next.map_or(0.0, |next| {
            arcs[index].roll_to(force(&arcs[index], arcs[index].length) + force(next, 0.0))
        });
        leg.roll += wanted - std::mem::replace(&mut so_far, wanted);
    }
}
