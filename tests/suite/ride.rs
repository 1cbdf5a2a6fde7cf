use std::f64::consts::PI;

use camelback::internals::park::{Coaster, Train};
use camelback::internals::ride::{Ending, Run, Sample, Seat, Statistics, simulate};
use camelback::internals::track::{Segment, SegmentKind};

use crate::geometry::CLASSICS;
use crate::support::*;

const G: f64 = 9.80665;
pub fn point() -> Train {
    Train { cars: 1, rolling: 0.0, drag: 0.0, rider_height: 0.0, ..Train::default() }
}

pub fn coaster(train: Train, list: Vec<Segment>) -> Coaster {
    let mut coaster = Coaster::from_segments(list);
    coaster.settings.train = train;
    coaster.settings.start.position.y = 200.0;
    coaster
}

fn run(coaster: &Coaster, entry_speed: Option<f64>) -> (Run, Statistics) {
    let path = coaster.path().unwrap();
    let run = simulate(coaster, &path, entry_speed).unwrap();
    let statistics = Statistics::from_run(&run, &path);
    (run, statistics)
}

fn least_speed(coaster: &Coaster) -> f64 {
    let mut stalls = 0.0;
    let mut completes = 60.0;
    for _ in 0..30 {
        let between = (stalls + completes) / 2.0;
        *(if run(coaster, Some(between)).0.completes() { &mut completes } else { &mut stalls }) =
            between;
    }
    completes
}

pub fn typed(kind: SegmentKind, row: [f64; 4]) -> Segment {
    Segment { kind, ..segments(&[row])[0] }
}

#[test]
fn free_fall_is_weightless_and_keeps_galileos_time() {
    let mut fall = coaster(Train { rider_height: 1.1, ..point() }, segments(&[[0., 0., 0., 100.]]));
    fall.settings.start.attitude.pitch = -90.0;
    let (_, figures) = run(&fall, Some(0.0));
    assert_near(figures.top_speed, (2.0 * G * 100.0).sqrt(), 1e-9);
    assert_near(figures.duration, (200.0 / G).sqrt(), 1e-9);
    for extremes in [figures.vertical_g, figures.lateral_g, figures.longitudinal_g] {
        assert_near(extremes.farthest_from(0.0), 0.0, 1e-6);
    }
    // With drag, v² = g/k · (1 − e^(−2ks)).
    fall.settings.train.drag = 0.004;
    assert_near(
        run(&fall, Some(0.0)).1.top_speed,
        (G / 0.004 * (1.0 - (-0.8f64).exp())).sqrt(),
        1e-8,
    );
}

#[test]
fn a_pendulum_has_its_period() {
    // From level with the centre of a circle to its bottom takes K(1/√2) · √(r/g).
    let mut swing = coaster(point(), segments(&[[90., 0., 0., 10.0 * PI]]));
    swing.settings.start.attitude.pitch = -90.0;
    assert_near(run(&swing, Some(0.0)).1.duration, 1.854_074_677 * (20.0 / G).sqrt(), 2e-4);
}

#[test]
fn energy_holds_over_a_lap() {
    for smoothing in [0.0, 8.0] {
        let mut lap = example().coasters.remove(0);
        lap.segments_mut(0..lap.segment_count())
            .for_each(|segment| segment.kind = SegmentKind::Normal);
        lap.settings.train.rolling = 0.0;
        lap.settings.train.drag = 0.0;
        lap.settings.shaping.smoothing = smoothing;
        let path = lap.path().unwrap();
        let (run, _) = run(&lap, Some(40.0));
        assert!(run.completes() && path.is_closed());
        let energy = |sample: &Sample| {
            let height: f64 =
                (0..5).map(|car| path.position(sample.distance - 2.5 * f64::from(car)).y).sum();
            sample.speed.powi(2) / 2.0 + G * height / 5.0
        };
        run.samples
            .iter()
            .for_each(|sample| assert_near(energy(sample) / energy(&run.samples[0]), 1.0, 1e-9));
        assert_near(run.farthest().speed, 40.0, 1e-6);
    }
}

#[test]
fn a_level_circle_pulls_v_squared_over_r_and_the_right_bank_cancels_it() {
    let mut circle = coaster(point(), segments(&[[0., 90., 0., 15.0 * PI]; 4]));
    let pull = 20.0 * 20.0 / 30.0 / G;
    let (_, flat) = run(&circle, Some(20.0));
    assert_near(flat.lateral_g.min, pull, 1e-9);
    assert_near(flat.vertical_g.max, 1.0, 1e-9);
    // Four arcs of a banked circle are level too: only the start is rolled.
    circle.settings.start.attitude.bank = pull.atan().to_degrees();
    let (_, banked) = run(&circle, Some(20.0));
    assert_near(banked.lateral_g.farthest_from(0.0), 0.0, 1e-9);
    assert_near(banked.vertical_g.min, pull.hypot(1.0), 1e-9);
}

#[test]
fn the_top_of_a_loop_pulls_by_the_riders_own_radius() {
    for rider_height in [0.0, 1.1] {
        let (run, figures) = run(
            &coaster(Train { rider_height, ..point() }, segments(&[[90., 0., 0., 5.0 * PI]; 4])),
            Some(25.0),
        );
        let spin_squared = (25.0 * 25.0 - 4.0 * G * 10.0) / 100.0;
        let top = run.sample_at(Seat::Front, 10.0 * PI).unwrap();
        assert_near(top.forces[0].vertical, spin_squared * (10.0 - rider_height) / G - 1.0, 0.005);
        assert_near(figures.vertical_g.max, 6.25 * (10.0 - rider_height) / G + 1.0, 1e-3);
        assert_eq!((figures.inversions, figures.drops), (1, 1));
    }
}

#[test]
fn forces_match_the_second_difference_of_the_riders_position() {
    let rng = &mut seeded(50);
    for smoothing in [0.0, 8.0] {
        let mut wild = coaster(Train::default(), any_segments(rng, origin(), 6, 25.0..40.0));
        wild.settings.shaping =
            camelback::internals::track::LineSettings { smoothing, heartline: 0.4 };
        let path = wild.path().unwrap();
        let (run, _) = run(&wild, Some(60.0));
        for [a, b, c] in run.outward().array_windows() {
            let place = |sample: &Sample| sample.distance - 10.0;
            if path.segment_at(place(a)) == path.segment_at(place(c))
                && c.distance - b.distance > 0.4
            {
                let rider = |sample: &Sample| path.frame(place(sample)).above(0.7);
                let velocity =
                    |from: &Sample, to: &Sample| (rider(to) - rider(from)) / (to.time - from.time);
                let felt = (velocity(b, c) - velocity(a, b)) / ((c.time - a.time) / 2.0) / G
                    + glam::DVec3::Y;
                let frame = path.frame(place(b));
                let back = b.forces[2];
                let reported = frame.up * back.vertical
                    + frame.right() * back.lateral
                    + frame.front * back.longitudinal;
                assert!(
                    felt.distance(reported) < 0.25 + 0.05 * felt.length(),
                    "{felt} against {reported}"
                );
            }
        }
    }
}

#[test]
fn the_least_speed_to_clear_a_hill_is_that_of_free_fall() {
    let hill =
        coaster(point(), segments(&[[60., 0., 0., 20.], [-120., 0., 0., 40.], [60., 0., 0., 20.]]));
    assert_near(least_speed(&hill), (2.0 * G * 60.0 / PI).sqrt(), 1e-3);
}

#[test]
#[cfg_attr(not(samples), ignore = "needs CAMELBACK_SAMPLES")]
fn every_measured_element_speed_completes_and_the_least_is_the_energy_bound() {
    let mut checked = 0;
    for (file, classic) in [("Loop", 0), ("Corkscrew", 1), ("HorseShoe", 4)] {
        for line in std::fs::read_to_string(sample(&format!("element-speeds/{file}.csv")))
            .unwrap()
            .lines()
            .skip(1)
        {
            let cells: Vec<f64> = line
                .split(';')
                .map(|cell| cell.trim().replace(',', ".").parse().unwrap())
                .collect();
            let mut rows = CLASSICS[classic].1.to_vec();
            for _ in 1..if cells.len() == 3 { cells[1] as usize } else { 1 } {
                rows.splice(
                    3..3,
                    [
                        [90., -30., 0., 8.],
                        [90., -30., 0., 8.],
                        [90., 30., 0., 8.],
                        [90., 30., 0., 8.],
                    ],
                );
            }
            rows.iter_mut().for_each(|row| row[3] *= cells[0]);
            let element = coaster(Train { rolling: 0.04, ..point() }, segments(&rows));
            assert!(run(&element, cells.last().copied()).0.completes(), "{file}: {line}");
            let path = element.path().unwrap();
            let head = (0..=2000)
                .map(|i| path.length() * f64::from(i) / 2000.0)
                .map(|s| path.position(s).y - 200.0 + 0.04 * s);
            assert_near(
                least_speed(&element) / (2.0 * G * head.fold(0.0, f64::max)).sqrt(),
                1.0,
                0.01,
            );
            checked += 1;
        }
    }
    assert!(checked > 100);
}

#[test]
fn each_drive_keeps_its_figures() {
    let leaving = |segment: Segment, pitch: f64, entry: f64| {
        let mut one = coaster(Train { cars: 1, ..Train::default() }, vec![segment]);
        one.settings.start.attitude.pitch = pitch;
        run(&one, Some(entry)).0.farthest().speed
    };
    let straight = Segment::straight;
    assert_near(leaving(straight(1.0, SegmentKind::Platform), 0.0, 0.0), 12f64.sqrt(), 1e-9);
    assert_near(leaving(straight(30.0, SegmentKind::Platform), 0.0, 15.0), 4.0, 1e-9);
    assert_near(leaving(straight(50.0, SegmentKind::Lift), 90.0, 0.0), 6.0, 1e-9);
    assert_near(
        leaving(straight(10.0, SegmentKind::Lift), 10.0, 20.0),
        leaving(straight(10.0, SegmentKind::Normal), 10.0, 20.0),
        1e-9,
    );
    assert_near(leaving(straight(10.0, SegmentKind::Brake), 0.0, 20.0), 300f64.sqrt(), 1e-9);
    assert_near(leaving(straight(90.0, SegmentKind::Brake), -10.0, 20.0), 4.0, 1e-9);
    assert_near(leaving(straight(20.0, SegmentKind::Launch), 0.0, 0.0), 20.0, 1e-9);
    assert_near(leaving(straight(90.0, SegmentKind::Launch), 0.0, 0.0), 25.0, 1e-9);
    let custom = Segment {
        speed: Some(50.0),
        acceleration: Some(15.0),
        ..straight(30.0, SegmentKind::Launch)
    };
    assert_near(leaving(custom, 0.0, 0.0), 30.0, 1e-9);
}

#[test]
fn a_ramped_drive_changes_its_push_evenly() {
    for (kind, from, to, strength) in
        [(SegmentKind::Launch, 10.0, 60.0, 38.0), (SegmentKind::Brake, 40.0, 10.0, 12.0)]
    {
        let drive = Segment {
            speed: Some(to),
            acceleration: Some(strength),
            ..Segment::straight(150.0, kind)
        };
        let list = vec![Segment::straight(10.0, SegmentKind::Normal), drive];
        let (run, _) = run(&coaster(Train { ramp: 0.5, ..point() }, list), Some(from));
        let push =
            |sample: &camelback::internals::ride::Sample| sample.forces[0].longitudinal * 9.80665;
        for (early, late) in run.samples.iter().zip(&run.samples[5..]) {
            assert!(
                (push(late) - push(early)).abs() < 1.3 * strength / 0.5 * (late.time - early.time)
            );
        }
        // A trapezium of acceleration takes one ramp longer than a rectangle of the same area.
        let done = run.samples.iter().find(|own| (own.speed - to).abs() < 1e-3).unwrap();
        assert_near(done.time - 10.0 / from, (to - from).abs() / strength + 0.5, 0.1);
    }
}

#[test]
fn a_lap_starts_and_ends_at_rest_on_the_platform() {
    let mut lap = example().coasters.remove(0);
    for _ in 0..2 {
        let path = lap.path().unwrap();
        let (run, figures) = run(&lap, None);
        let (first, last) = (run.samples[0], *run.farthest());
        assert_eq!(
            (run.ending, first.speed, last.speed, figures.distance),
            (Ending::Completed, 0.0, 0.0, path.length())
        );
        assert_near(last.distance - first.distance, path.length(), 1e-3);
        assert_eq!(lap.segment(path.segment_at(last.distance)).kind, SegmentKind::Platform);
        // The same ride, listed from just after its platform.
        let start = path.joint(1);
        (lap.settings.start.position, lap.settings.start.attitude) =
            (start.position, start.attitude());
        lap.cut_at(lap.segment_count());
        lap.rows.rotate_left(1);
    }
}

#[test]
fn a_stalled_train_rolls_back_and_every_run_ends() {
    let valley = segments(&[[-30., 0., 0., 10.], [60., 0., 0., 30.], [0., 0., 0., 60.]]);
    let ending = |train, entry| run(&coaster(train, valley.clone()), Some(entry)).0.ending;
    assert_eq!(ending(point(), 5.0), Ending::RolledOff);
    assert_eq!(ending(Train { rolling: 0.05, ..point() }, 2.0), Ending::Settled);
    assert_eq!(ending(Train { rolling: 0.02, ..point() }, 0.0), Ending::Settled);
    let mut endless =
        coaster(point(), segments(&[[0., 0., 0., 2.], [60., 0., 0., 30.], [0., 0., 0., 60.]]));
    endless.settings.start.attitude.pitch = -30.0;
    endless.settings.train.rolling = 1e-5;
    assert_eq!(run(&endless, Some(0.0)).0.ending, Ending::Swinging);

    let flat = coaster(Train { rolling: 0.02, ..point() }, segments(&[[0., 0., 0., 100.]]));
    assert_near(run(&flat, Some(4.0)).1.distance, 8.0 / (0.02 * G), 1e-4);
    let caught = coaster(
        point(),
        vec![
            typed(SegmentKind::Lift, [30., 0., 0., 20.]),
            typed(SegmentKind::Normal, [0., 0., 0., 50.]),
        ],
    );
    let (run, _) = run(&caught, Some(0.0));
    assert_eq!(run.ending, Ending::Settled);
    assert_near(run.samples.last().unwrap().distance, 20.0, 0.5);
}

#[test]
fn real_drops_reach_their_published_speeds() {
    for (drop, published) in [(91.4, 150.0), (97.5, 153.0), (61.0, 119.0), (53.6, 113.0)] {
        // Two arcs of 75°, from the speed of a chain.
        let radius = drop / (2.0 * (1.0 - 75f64.to_radians().cos()));
        let length = radius * 75f64.to_radians();
        let rows =
            [[0., 0., 0., 10.], [-75., 0., 0., length], [75., 0., 0., length], [0., 0., 0., 10.]];
        assert_near(
            run(&coaster(Train::default(), segments(&rows)), Some(6.0)).1.top_speed * 3.6
                / published,
            1.0,
            0.03,
        );
    }
}

#[test]
fn a_ride_that_cannot_run_says_why() {
    let sandbox = Sandbox::new();
    sandbox.write("short.ron", "Park(coasters: [(segments: [(length: 5, type: Platform)])])");
    sandbox.write("bare.ron", "Park(coasters: [(segments: [(length: 50)])])");
    assert!(sandbox.run("simulate short.ron").exits(2).err.contains("train is 12.5 m long"));
    assert!(sandbox.run("simulate bare.ron").exits(2).err.contains("--entry-speed"));
    assert!(sandbox.run("check bare.ron").exits(1).out.contains("No platform"));
    sandbox.run("simulate bare.ron --entry-speed -3").exits(2);
    let ride =
        &sandbox.run("simulate bare.ron --entry-speed 10 --json").exits(0).json()["coasters"][0];
    assert!(
        ride["completes"] == true
            && ride["distance"] == 50.0
            && ride["top_speed"] == 10.0
            && ride["inversions"] == 0
    );
    assert!(
        ride["airtime"] == 0.0
            && ride["vertical_g"]["min"] == 1.0
            && ride["lateral_g"]["max"] == 0.0
    );
    let table = sandbox.run("simulate bare.ron --entry-speed 10 --csv").exits(0).out;
    assert!(table.lines().count() > 50 && table.lines().all(|line| line.split(',').count() == 17));
}

#[test]
#[cfg_attr(not(samples), ignore = "needs CAMELBACK_SAMPLES")]
fn the_real_rides_complete_and_only_one_passes_too_near_itself() {
    let sandbox = Sandbox::new();
    let crossings = |name: &str, drive: &str| {
        let file = sample(&format!("nolimits-spline/{name}.csv"));
        let told = sandbox
            .run_with(&["import", file.to_str().unwrap(), "--close", "-o", "real.ron"], "", &[])
            .exits(0)
            .err;
        assert!(told.contains(drive) && told.contains("brakes on"), "{told}");
        assert_eq!(
            sandbox.run("simulate real.ron --json").json()["coasters"][0]["completes"],
            true
        );
        let text = sandbox.run("check real.ron").out;
        text.lines()
            .filter(|line| line.contains("(intersection)"))
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    assert!(crossings("venom", "a lift").is_empty());
    let found = crossings("two-arrows", "a lift");
    // The file's own points come within 1.95 m at 357 m along, and within 1.92 m at 530 m.
    assert_eq!(found.len(), 2, "{found:?}");
    for (line, [gap, first, second]) in found.iter().zip([[1.95, 357., 395.], [1.92, 530., 568.]]) {
        let after = |word: &str| -> f64 {
            line.split_once(word).unwrap().1.split(' ').next().unwrap().parse().unwrap()
        };
        assert_near(after(" they pass "), gap, 0.05);
        assert_near(after(" at "), first, 1.5);
        assert_near(after(" and "), second, 1.5);
    }
}

#[test]
fn an_open_track_with_its_platform_last_is_ridden_from_its_start() {
    let (run, _) = run(
        &coaster(
            point(),
            vec![
                typed(SegmentKind::Normal, [-30., 0., 0., 40.]),
                typed(SegmentKind::Platform, [30., 0., 0., 20.]),
            ],
        ),
        None,
    );
    assert_eq!((run.samples[0].distance, run.samples[0].speed), (0.0, 4.0));
}

#[test]
fn a_brake_holds_its_speed_against_a_launch_behind_it() {
    let rows = "Segment(length: 30, type: Platform), Segment(length: 20, type: Launch, speed: 9), Segment(length: 40, type: Brake, speed: 8, acceleration: 15)";
    let park = parse(&format!("Park(coasters: [(train: (ramp: 0), rows: [{rows}])])")).unwrap();
    let analysis = camelback::internals::check::Analysis::unchecked(park.into()).unwrap();
    let on_both = analysis.runs[0]
        .as_ref()
        .unwrap()
        .samples
        .iter()
        .filter(|sample| (53.0..57.0).contains(&sample.distance));
    let speeds = Vec::from_iter(on_both.map(|sample| sample.speed));
    assert!(
        speeds.len() > 4 && speeds.iter().all(|speed| (speed - 8.0).abs() < 1e-6),
        "{speeds:?}"
    );
}
