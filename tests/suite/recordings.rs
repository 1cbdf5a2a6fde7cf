//! Phones' recordings: any angle, any unit, and a queue before and after.

use std::sync::Arc;

use camelback::internals::check::Analysis;
use camelback::internals::files::Source;
use camelback::internals::formats::{ImportOptions, load, read_recording};
use camelback::internals::ride::{Run, Seat};
use glam::{DQuat, DVec3, EulerRot};
use rand::RngExt;

use crate::support::*;

const G: f64 = 9.80665;

fn felt(run: &Run, time: f64) -> DVec3 {
    let forces = run.sample_at_time(time).forces[Seat::Middle as usize];
    DVec3::new(forces.vertical, forces.lateral, forces.longitudinal)
}

/// A log at uneven times of someone who stands and walks with the phone at one angle, and rides with it at another.
fn log(run: &Run, seed: u64, start: f64, [per_second, per_g]: [f64; 2]) -> String {
    let rng = &mut seeded(seed);
    let mut angle = || rng.random_range(-3.1..3.1);
    let [standing, seated] =
        [(); 2].map(|()| DQuat::from_euler(EulerRot::XYZ, angle(), angle(), angle()));
    let end = start + run.last_sample().time;
    let (mut time, mut text) = (0.0, "time,x,y,z\n".to_owned());
    while time < end + 100.0 {
        let force = match time {
            _ if (start..end).contains(&time) => seated * felt(run, time - start),
            _ if (start - 12.0..end + 12.0).contains(&time) => seated * DVec3::X,
            _ if time % 30.0 < 8.0 => standing * DVec3::X * (1.0 + 0.4 * (12.0 * time).sin()),
            _ => standing * DVec3::X,
        };
        let [x, y, z] = force.to_array().map(|g| (g + rng.random_range(-0.1..0.1)) * per_g);
        text += &format!("{:.3},{x:.3},{y:.3},{z:.3}\n", time * per_second);
        time += rng.random_range(0.005..0.04);
    }
    text
}

#[test]
fn a_ride_is_found_in_a_phone_s_log_at_any_angle() {
    let analysis = Analysis::unchecked(Arc::new(example())).unwrap();
    let run = analysis.runs[0].as_ref().unwrap();
    for (seed, units) in
        (1..).zip([[1.0, 1.0], [1.0, G], [1e3, -1.0], [1e9, -G], [1.0, 1.0], [1e6, G]])
    {
        let start = 100.0 + 37.13 * seed as f64;
        let source = Source::new("log.csv", log(run, seed, start, units));
        let (recording, _) = read_recording(&source).unwrap();
        let alignment = recording.align_with(run);
        let squares = |step: usize| {
            let time = step as f64 / 10.0;
            (DVec3::from(alignment.forces_at(&recording, time).map(Option::unwrap))
                - felt(run, time))
            .powf(2.0)
        };
        let steps = (10.0 * run.last_sample().time) as usize;
        let error = ((0..steps).map(squares).sum::<DVec3>() / steps as f64).powf(0.5);
        println!("{:.3} s, {error:.3} g", alignment.start - start);
        assert_near(alignment.start, start, 0.1);
        assert!(error.max_element() < 0.1 && alignment.correlation > 0.99, "{seed}: {error}");
        assert!(load(&source, ImportOptions::default()).err().unwrap().cause.contains("--compare"));
    }
}

#[test]
fn a_log_without_gravity_is_named_as_such() {
    let rows = (0..3000).map(|step| {
        let force = if step > 1000 { 20.0 * (f64::from(step) / 50.0).sin() } else { 0.02 };
        format!("{},{force},0.01,{force}\n", f64::from(step) / 100.0)
    });
    let rows: String = rows.collect();
    for header in [
        "t,x,y,z",
        "Time (s),Linear Acceleration x (m/s^2),Linear Acceleration y (m/s^2),Linear Acceleration z (m/s^2)",
    ] {
        let error =
            read_recording(&Source::new("log.csv", format!("{header}\n{rows}"))).err().unwrap();
        assert!(error.cause.contains("gravity has been taken out"), "{error}");
    }
}

#[test]
fn places_with_times_are_still_a_track() {
    let rows: String =
        (0..60).map(|step| format!("{step},{},10,0\n", (step - 5).max(0) * 4 + step)).collect();
    assert!(
        load(&Source::new("a.csv", format!("time,x,y,z\n{rows}")), ImportOptions::default())
            .is_ok()
    );
}
