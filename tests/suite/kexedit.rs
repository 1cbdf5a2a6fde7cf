//! KexEdit designs, against closed forms and against KexEdit's own result.

use std::sync::Arc;

use camelback::internals::check::Analysis;
use camelback::internals::files::Source;
use camelback::internals::formats::{ImportOptions, load};
use camelback::internals::park::{Operation, Park};
use camelback::internals::ride::Seat;
use glam::DVec3;
use rand::RngExt;

use crate::support::*;

const G: f64 = 9.80665;
const CREEP_METRES: f64 = 2.0;

fn words(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// An anchor at 20 m/s with no friction, and then 3 s of a level turn at 1 g sideways, in the older layout.
fn older_turn() -> Vec<u8> {
    let mut anchor = [0.0_f32; 30];
    for (index, value) in [(1, 9.0), (5, -1.0), (6, 1.0), (10, -1.0), (13, 20.0), (26, 1.1)] {
        anchor[index] = value;
    }
    let node = |kind: u32, point: [f32; 30]| {
        [words(&[kind, 0, 0, kind, 0, 0, 0, 0, 0, 0]), words(&point.map(f32::to_bits))].concat()
    };
    let port = |id: u32| [words(&[1, id]), vec![0; 128]].concat();
    let lateral = words(&[1, 0, 0, 1_f32.to_bits(), 1, 1, 0, 0, 0, 0, 0, 0, 0]);
    let first = [node(4, anchor), words(&[0, 0]), port(1), words(&[0; 10])].concat();
    let second = [
        node(0, [0.0; 30]),
        words(&[32, 0, 3_f32.to_bits()]),
        port(2),
        words(&[0, 0, 0]),
        lateral,
        words(&[0; 7]),
    ]
    .concat();
    [words(&[7]), vec![0; 48], words(&[2]), first, second, words(&[1, 1, 1, 2, 0])].concat()
}

/// The same design in the newer layout.
fn newer_turn() -> Vec<u8> {
    let chunk = |tag: &[u8], version: u32, body: Vec<u8>| {
        [tag.to_vec(), words(&[version, body.len() as u32]), body].concat()
    };
    let graph = [
        words(&[2, 2, 1, 1, 7, 0, 1, 2, 2, 1, 0, 1, 0, 1]),
        vec![0],
        words(&[2, 0, 2]),
        vec![1],
        words(&[1, 1, 2, 0, 0, 0]),
    ];
    let number = |node: u32, slot: u32, value: f32| words(&[node << 8 | slot, 0, value.to_bits()]);
    let keys =
        [words(&[1, 0, 1_f32.to_bits()]), vec![1, 1], words(&[0, 0, 0, 0, 1, 2 << 8 | 2, 0, 0, 1])];
    let numbers = [
        words(&[4]),
        number(1, 4, 20.0),
        number(1, 6, 0.0),
        number(1, 7, 0.0),
        number(2, 248, 3.0),
    ];
    let data = [keys.concat(), numbers.concat(), words(&[1, 1 << 8, 0, 0, 9_f32.to_bits(), 0, 0])];
    let core = [chunk(b"GRPH", 1, graph.concat()), chunk(b"DATA", 2, data.concat())];
    [b"KEXD".to_vec(), words(&[1]), chunk(b"CORE", 1, core.concat())].concat()
}

fn import(source: &Source) -> Park {
    load(source, ImportOptions::default()).unwrap().park
}

#[test]
fn a_turn_at_one_g_is_an_arc_of_the_radius_that_its_speed_gives() {
    for bytes in [older_turn(), newer_turn()] {
        let path = import(&Source::new("turn", bytes)).coasters[0].path().unwrap();
        let radius = 400.0 / G;
        // KexEdit leaves out the last of its 300 steps.
        let angle = 20.0 * 2.99 / radius;
        let end = DVec3::new(radius * (1.0 - angle.cos()), 9.0, -radius * angle.sin());
        assert!(path.end().position.distance(end) < 0.06, "{} is not {end}", path.end().position);
    }
}

#[test]
fn a_cut_or_damaged_design_gets_an_error() {
    let rng = &mut seeded(3);
    for whole in [older_turn(), newer_turn()] {
        let read = |bytes: &[u8]| load(&Source::new("a.kex", bytes), ImportOptions::default());
        assert!((0..whole.len()).all(|length| read(&whole[..length]).is_err()));
        for _ in 0..150 {
            let mut bytes = whole.clone();
            bytes[rng.random_range(0..whole.len())] = rng.random();
            let read = read(&bytes);
            assert!(
                is_refused_without_a_panic(read.as_ref()) || read.unwrap().park.paths().is_ok()
            );
        }
    }
}

#[test]
#[cfg_attr(not(samples), ignore = "needs CAMELBACK_SAMPLES")]
fn the_shuttle_runs_as_it_does_in_kexedit() {
    // The table's launch lasts 2.5 s, as this design's does. That of `shuttle.kex` lasts 3 s.
    let park = import(&Source::read(&sample("kexedit/shuttle_kexd.kex")).unwrap());
    assert_eq!((park.coasters.len(), park.coasters[0].settings.operation), (1, Operation::Shuttle));
    let analysis = Analysis::unchecked(Arc::new(park)).unwrap();
    let (path, run) = (&analysis.paths[0], analysis.runs[0].as_ref().unwrap());
    let samples = (0..(run.last_sample().time * 500.0) as usize)
        .map(|step| run.sample_at_time(step as f64 / 500.0));
    let outward = Vec::from_iter(
        samples
            .take_while(|sample| sample.speed >= 0.0)
            .map(|sample| (path.position(sample.distance), sample)),
    );
    let table = std::fs::read_to_string(sample("kexedit/shuttle-points.csv")).unwrap();
    let mut worst = DVec3::ZERO;
    for row in table.lines().skip(1).take_while(|row| !row.contains("CopyPath")) {
        let cells = Vec::from_iter(row.split(',').skip(2).map(|cell| cell.parse::<f64>().unwrap()));
        let place = DVec3::new(-cells[0], cells[1], cells[2]);
        let (near, ours) = outward
            .iter()
            .min_by(|one, other| one.0.distance(place).total_cmp(&other.0.distance(place)))
            .unwrap();
        // KexEdit's mass is 0.99 m under the heartline, so it has less speed wherever the track is not upright.
        let lift = 0.99 * (1.0 - path.frame(ours.distance).up.y);
        let speed = (cells[3].powi(2) + 2.0 * G * lift).sqrt();
        // KexEdit creeps off more slowly than a platform does.
        let speed_error = if cells[2] < -CREEP_METRES { ours.speed - speed } else { 0.0 };
        let g_error =
            if lift < 0.01 { ours.forces[Seat::Middle as usize].vertical - cells[4] } else { 0.0 };
        worst = worst.max(DVec3::new(near.distance(place), speed_error, g_error).abs());
    }
    println!("{worst:.3}");
    assert!(worst.cmplt(DVec3::new(0.1, 0.55, 0.3)).all(), "{worst}");
}

#[test]
#[cfg_attr(not(samples), ignore = "needs CAMELBACK_SAMPLES")]
fn each_sample_opens_and_its_circuits_complete_a_lap() {
    let sandbox = Sandbox::new();
    for name in ["circuit", "circuit_kexd", "veloci", "shuttle", "all_types", "all_types_kexd"] {
        let file = sample(&format!("kexedit/{name}.kex"));
        let is_closed =
            import(&Source::read(&file).unwrap()).coasters[0].path().unwrap().is_closed();
        assert_eq!(is_closed, name.starts_with(['c', 'v']), "{name}");
        if !name.starts_with("all") {
            sandbox.run(&format!("simulate {}", file.display())).exits(0);
        }
    }
}
