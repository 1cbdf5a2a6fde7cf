//! Cars that swing, spin and pitch.

use std::f64::consts::TAU;
use std::sync::Arc;

use camelback::internals::assets::CarMotion;
use camelback::internals::check::FindingKind;
use camelback::internals::park::{Park, Shot, View};
use camelback::internals::render::Size;
use camelback::internals::ride::{GRAVITY, Run, Seat, simulate};
use camelback::internals::track::CentreLine;
use glam::DVec2;

use crate::pieces::ride;
use crate::site::{analysis, refusal, scripted};
use crate::support::layouts::generated_ride;
use crate::support::*;

/// One car that nothing slows, on level and unbanked `rows`.
fn lone_car(vehicle: &str, speed: f64, rows: &str) -> Park {
    parse(&format!(
        "Park(version: 3, coasters: [(vehicle: \"{vehicle}\", start: (position: (0, 8, 0)), entry_speed: {speed}, train: (cars: 1, rolling: 0, drag: 0), rows: [{rows}])])"
    )).unwrap()
}

fn run_with(mut park: Park, motion: CarMotion) -> (CentreLine, Run) {
    let coaster = &mut park.coasters[0];
    coaster.settings.train.vehicle_limits.motion = motion;
    let path = coaster.path().unwrap();
    let run = simulate(coaster, &path, None).unwrap();
    (path, run)
}

#[test]
fn a_swinging_car_hangs_along_the_force_in_a_steady_turn() {
    for (speed, radius) in [(10.0, 40.0), (15.0, 30.0), (22.0, 35.0)] {
        let arc = format!("Segment(rotation: 90, length: {}),", TAU * radius / 4.0);
        let analysis =
            analysis(&lone_car("swinging", speed, &format!("Straight(), {}", arc.repeat(6))));
        let run = analysis.runs[0].as_ref().unwrap();
        let sample = run.sample_at_time(run.duration() - 1.5);
        let angle = run.seat_angle(0, sample.time).to_degrees();
        assert_near(angle, (speed * speed / GRAVITY / radius).atan().to_degrees(), 1.0);
        assert!(sample.forces[0].lateral.abs() < 0.1);

        // The riders are outside the rails, and the seat's camera leans with them.
        let car = analysis.train_states(0, sample.time)[0].car(&analysis.paths[0], &run.train, 0);
        assert!(
            (car.seats.above(run.train.rider_height) - car.chassis.position)
                .dot(car.chassis.right())
                < -0.2
        );
        let shot = Shot { view: View::Ride, time: Some(sample.time), ..Shot::default() };
        let (camera, _) = photo(&analysis.park, shot, Size::new(64, 36)).camera();
        assert!(camera.right().as_dvec3().dot(car.seats.right()) > 0.97);
    }
}

#[test]
fn a_swinging_car_has_the_period_of_a_pendulum() {
    for length in [1.0, 2.5] {
        let park = lone_car(
            "swinging",
            8.0,
            "Straight(), Segment(rotation: 2, length: 4), Straight(length: 300)",
        );
        let pivot = park.coasters[0].settings.train.rider_height + length;
        let (_, run) = run_with(park, CarMotion::Swinging { pivot, limit: 90.0, damping: 0.0 });
        let times = Vec::from_iter((600..3600).map(|step| f64::from(step) / 100.0));
        let rises = Vec::from_iter(
            times
                .array_windows()
                .filter(|[a, b]| run.seat_angle(0, *a) < 0.0 && run.seat_angle(0, *b) >= 0.0)
                .map(|[time, _]| *time),
        );
        assert_near(
            (rises[rises.len() - 1] - rises[0]) / (rises.len() - 1) as f64,
            TAU * (length / GRAVITY).sqrt(),
            0.01,
        );
    }
}

#[test]
fn the_envelope_follows_the_swing() {
    let hits = |speed: f64| {
        let mut park = lone_car(
            "swinging",
            speed,
            "Straight(), Segment(rotation: 90, length: 30), Segment(rotation: 90, length: 30)",
        );
        let path = park.coasters[0].path().unwrap();
        let rails = path.rail_frame(60.0);
        let beside = rails.position - rails.right() * 2.1;
        let pole = format!(
            "Park(version: 3, coasters: [], scenery: [(object: \"flag\", at: ({}, {}), lift: {})])",
            beside.x,
            beside.z,
            beside.y - 2.5
        );
        park.scenery = Arc::clone(&parse(&pole).unwrap().scenery);
        analysis(&park).findings.iter().any(|finding| finding.kind() == FindingKind::Scenery)
    };
    assert_eq!([hits(3.0), hits(18.0)], [false, true]);
}

const BEND: &str = "Straight(), Curve(turn: 70, length: 25, bank: 0), Curve(turn: -70, length: 25, bank: 0), Straight(length: 120)";

#[test]
fn a_spinning_car_keeps_its_angular_momentum_on_a_straight() {
    let (_, run) = run_with(
        lone_car("spinning", 9.0, BEND),
        CarMotion::Spinning { load: 0.1, gyration: 0.7, damping: 0.0 },
    );
    let rate = |time: f64| run.seat_angle(0, time + 1.0) - run.seat_angle(0, time);
    assert!(rate(10.0).abs() > 0.2);
    (11..19).for_each(|time| assert_near(rate(time.into()), rate(10.0), 1e-4));
}

/// The reference is in the ground's frame, by Runge-Kutta, with the axle's acceleration from its positions alone.
#[test]
fn a_spinning_car_agrees_with_a_second_integrator_on_an_s_bend() {
    for (load, gyration, damping) in [(-0.06, 0.75, 0.2), (0.1, 0.7, 0.0), (-0.25, 0.9, 1.0)] {
        let speed = 9.0;
        let (path, run) = run_with(
            lone_car("spinning", speed, BEND),
            CarMotion::Spinning { load, gyration, damping },
        );
        let start = run.samples[0].distance;
        let position = |time: f64| {
            let point = path.position(start + speed * time);
            DVec2::new(point.x, point.z)
        };
        let step = 0.01;
        let heading =
            |time: f64| (position(time + step) - position((time - step).max(0.0))).to_angle();
        let slope = |time: f64, state: DVec2| {
            let acceleration = (position(time + step) + position(time - step)
                - 2.0 * position(time))
                / step.powi(2);
            let torque = -load * DVec2::from_angle(state.x).perp_dot(acceleration);
            let chassis_rate = (heading(time + step) - heading(time - step)) / (2.0 * step);
            DVec2::new(state.y, torque / gyration.powi(2) - damping * (state.y - chassis_rate))
        };
        let mut state = DVec2::ZERO;
        let mut widest: f64 = 0.0;
        for time in (10..1200).map(|tick| f64::from(tick) * step) {
            let first = slope(time, state);
            let second = slope(time + step / 2.0, state + first * step / 2.0);
            let third = slope(time + step / 2.0, state + second * step / 2.0);
            let fourth = slope(time + step, state + third * step);
            state += (first + 2.0 * (second + third) + fourth) * step / 6.0;
            let expected = (state.x - heading(time + step)).to_degrees();
            assert_near(run.seat_angle(0, time + step).to_degrees(), expected, 2.0);
            widest = widest.max(expected.abs());
        }
        assert!(widest > 45.0);
    }
}

#[test]
fn a_spinning_car_is_locked_on_the_lift_and_faces_ahead_in_the_station() {
    let analysis = analysis(&load(&in_project("saves/whirligig.ron")));
    let run = analysis.runs[0].as_ref().unwrap();
    let (_, lift) = analysis.park.coasters[0].row_spans().nth(1).unwrap();
    let top = run.time_at(Seat::Front, analysis.paths[0].stretch(lift).end).unwrap();
    for car in 0..run.train.cars {
        assert_eq!(run.seat_angle(car, top - 0.1), 0.0);
        assert!(run.seat_angle(car, run.duration()).cos() > 0.995);
        assert!(run.samples.iter().any(|sample| run.seat_angle(car, sample.time).cos() < -0.9));
    }
}

#[test]
fn pitched_seats_feel_gravity_in_their_own_frame() {
    let analysis = ride(
        "vehicle: \"fourth-dimension\",",
        "Launch(speed: 6), Straight(length: 30, seat_pitch: \"0:0,1:90\"), Straight(length: 60, seat_pitch: \"0:90,1:90\"), Straight(length: 40)",
    );
    let run = analysis.runs[0].as_ref().unwrap();
    let on_back = run.sample_at(Seat::Front, analysis.paths[0].length() - 65.0).unwrap();
    assert_near(run.seat_angle(0, on_back.time).to_degrees(), 90.0, 1e-6);
    assert_near(on_back.forces[0].longitudinal, 1.0, 0.03);
    assert_near(on_back.forces[0].vertical, 0.0, 0.05);

    let mut editor = scripted("element straight");
    assert!(refusal(&mut editor, "seat-pitch 90").contains("fourth-dimension"));
    assert!(refusal(&mut editor, "graph spin").contains("do not move that way"));
    crate::site::run(
        &mut editor,
        "set-coaster vehicle fourth-dimension; seat-pitch 360; graph seat-pitch; set-coaster vehicle wing",
    );
    assert!(
        crate::site::analysis(editor.park())
            .findings
            .iter()
            .any(|finding| finding.kind() == FindingKind::Setting)
    );
}

#[test]
fn a_vehicles_own_style_has_its_hallmark_and_several_trains() {
    for (style, element) in
        [("dive", "holding-brake"), ("wild-mouse", "curve"), ("spinning", "curve")]
    {
        for seed in 1..4 {
            let analysis = analysis(&generated_ride(seed, style));
            let coaster = &analysis.park.coasters[0];
            assert_eq!(coaster.settings.vehicle.as_deref(), Some(style));
            assert!(
                coaster
                    .rows
                    .iter()
                    .filter_map(|row| row.element())
                    .any(|own| own.spec.name == element)
            );
            assert!(analysis.findings.is_empty() && analysis.traffic(0).is_some());
        }
    }
}

#[test]
fn pitching_seats_never_jump_at_a_key_or_at_the_end_of_a_lap() {
    let rows = "Lift(height: 12), Plunge(slope: 30, g: 2, seat_pitch: \"0:0,1:0\"), BankedTurn(angle: 120, g: 1.8, seat_pitch: \"0:180,1:720\"), Close()";
    let analysis = ride("vehicle: \"fourth-dimension\", start: (position: (0, 5, 0)),", rows);
    let run = analysis.runs[0].as_ref().unwrap();
    let angle = |time: f64| run.seat_angle(0, time).to_degrees();
    assert_near(angle(run.duration()), 720.0, 1e-6);
    for [before, after] in run.samples.array_windows() {
        assert!(
            (angle(after.time) - angle(before.time)).abs()
                <= 90.0 * (after.distance - before.distance) + 1e-6
        );
    }
}

#[test]
fn a_seats_angle_and_forces_are_of_one_car_when_the_train_runs_backwards() {
    let rows = "Straight(), Turntable(angle: 0.001, leave: Backwards), Launch(speed: 4), Straight(length: 120, seat_pitch: \"0:0,1:170\"), Straight(length: 60)";
    let analysis = ride("vehicle: \"fourth-dimension\", train: (rolling: 0, drag: 0),", rows);
    let path = &analysis.paths[0];
    let run = analysis.runs[0].as_ref().unwrap();
    let sample = run.sample_at(Seat::Front, path.length() - 115.0).unwrap();
    let angles = Seat::ALL.map(|seat| run.angle_in(path, seat, sample.time));
    assert!(angles[0] - angles[2] > 0.2);
    angles
        .iter()
        .zip(sample.forces)
        .for_each(|(angle, forces)| assert_near(forces.vertical, angle.cos(), 0.02));
}
