//! KexEdit designs, against closed forms and against KexEdit's own result.

use std::sync::Arc;

use camelback::internals::check::{Analysis, Severity};
use camelback::internals::files::Source;
use camelback::internals::formats::{ImportOptions, load, park_file};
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

/// A node of a design in the newer layout.
#[derive(Default)]
struct Node {
    kind: u32,
    /// The indices of the nodes that are wired to its inputs.
    inputs: Vec<u32>,
    numbers: Vec<(u32, f32)>,
    flags: Vec<u32>,
    /// Each curve's number, and its linear keys.
    curves: Vec<(u32, Vec<[f32; 2]>)>,
}

const FORCE: u32 = 2;
const GEOMETRIC: u32 = 3;
const COPY: u32 = 5;
const REVERSE: u32 = 8;
const REVERSE_PATH: u32 = 9;
const ROLL: u32 = 0;
const VERTICAL: u32 = 1;
const LATERAL: u32 = 2;
const PITCH: u32 = 3;
const YAW: u32 = 4;
const SPEED: u32 = 5;
const DURATION: u32 = 248;
const IN_METRES: u32 = 250;
const DRIVEN: u32 = 253;

fn node(kind: u32, inputs: &[u32]) -> Node {
    Node { kind, inputs: inputs.to_vec(), ..Node::default() }
}

fn section(kind: u32, input: u32, duration: f32, curves: &[(u32, &[[f32; 2]])]) -> Node {
    let mut flags = Vec::from_iter((kind == GEOMETRIC).then_some(IN_METRES));
    flags.extend(curves.iter().any(|(curve, _)| *curve == SPEED).then_some(DRIVEN));
    let curves = curves.iter().map(|(curve, keys)| (*curve, keys.to_vec())).collect();
    Node { numbers: vec![(DURATION, duration)], flags, curves, ..node(kind, &[input]) }
}

/// An anchor 9 m up, at 20 m/s with no friction, which is node 0, and then `nodes`.
fn newer_design(nodes: impl IntoIterator<Item = Node>) -> Vec<u8> {
    let anchor = Node { numbers: vec![(4, 20.0), (6, 0.0), (7, 0.0)], ..node(7, &[]) };
    let [mut list, mut ports, mut edges, mut keys, mut curves, mut numbers, mut flags] =
        [const { Vec::<Vec<u8>>::new() }; 7];
    for (id, node) in (0..).zip([anchor].into_iter().chain(nodes)) {
        list.push(words(&[id, node.kind, 0, 0]));
        ports.push([words(&[10 * id, 0, id]), vec![0]].concat());
        for (port, source) in (10 * id + 1..).zip(node.inputs) {
            ports.push([words(&[port, 0, id]), vec![1]].concat());
            edges.push(words(&[port, 10 * source, port]));
        }
        for (curve, own) in node.curves {
            curves.push(words(&[id << 8 | curve, 0, keys.len() as u32, own.len() as u32]));
            keys.extend(
                own.iter()
                    .map(|key| [words(&key.map(f32::to_bits)), vec![1, 1], vec![0; 16]].concat()),
            );
        }
        numbers.extend(
            node.numbers.iter().map(|(slot, value)| words(&[id << 8 | slot, 0, value.to_bits()])),
        );
        flags.extend(node.flags.iter().map(|slot| words(&[id << 8 | slot, 0, 1])));
    }
    let chunk = |tag: &[u8], version: u32, body: Vec<u8>| {
        [tag.to_vec(), words(&[version, body.len() as u32]), body].concat()
    };
    let counts = words(&[&list, &ports, &edges].map(|all| all.len() as u32));
    let graph = [counts, list.concat(), ports.concat(), edges.concat()].concat();
    let positions = vec![words(&[0, 0, 0, 9_f32.to_bits(), 0])];
    let data = [keys, curves, numbers, positions, flags]
        .map(|all| [words(&[all.len() as u32]), all.concat()].concat());
    let core = [chunk(b"GRPH", 1, graph), chunk(b"DATA", 2, data.concat())];
    [b"KEXD".to_vec(), words(&[1]), chunk(b"CORE", 1, core.concat())].concat()
}

/// The same design as `older_turn`.
fn newer_turn() -> Vec<u8> {
    newer_design([section(FORCE, 0, 3.0, &[(LATERAL, &[[0.0, 1.0]])])])
}

fn element_names(park: &Park) -> Vec<&str> {
    park.coasters[0].rows.iter().filter_map(|row| Some(&*row.element()?.spec.name)).collect()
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
fn sections_become_elements_whose_own_values_build_the_same_track() {
    let vertical = [[0.0, 1.0], [1.0, 2.0], [2.0, 0.2], [3.0, 0.2], [4.0, 1.0]];
    let sideways = [
        (ROLL, &[[0.0, 0.0], [2.0, 0.3], [4.0, 0.0]][..]),
        (LATERAL, &[[0.0, 0.0], [2.0, 0.4], [4.0, 0.0]]),
    ];
    let rates = [
        (YAW, &[[0.0, 0.0], [20.0, 0.02], [40.0, 0.0]][..]),
        (PITCH, &[[0.0, 0.0], [20.0, 0.01], [40.0, 0.0]]),
        (SPEED, &[[0.0, 18.0]]),
    ];
    let design = newer_design([
        section(FORCE, 0, 4.0, &[(VERTICAL, &vertical), sideways[0], sideways[1]]),
        section(GEOMETRIC, 1, 40.0, &rates),
    ]);
    let park = import(&Source::new("a.kex", design));
    assert_eq!(element_names(&park)[..2], ["force-curve", "rate-curve"]);
    let keys = &park.coasters[0].rows[0].element().unwrap().spec.controls.curves["vertical"];
    assert!(keys.to_string().starts_with("0:1,1:2:linear,2:0.2:linear,3:0.2"), "{keys}");

    let mut rebuilt = park.clone();
    rebuilt.coasters[0]
        .rows
        .iter_mut()
        .filter_map(|row| row.element_mut())
        .for_each(|element| element.stored = None);
    let rebuilt = parse(&park_file::write(&rebuilt)).unwrap();
    let [fitted, rebuilt] =
        [&park, &rebuilt].map(|park| park.coasters[0].path().unwrap().end().position);

    assert!(fitted.distance(rebuilt) < 0.5, "{fitted} is not {rebuilt}");
}

#[test]
fn a_train_that_falls_back_off_a_spike_leaves_by_a_switch() {
    let park = import(&Source::new(
        "a.kex",
        newer_design([
            section(GEOMETRIC, 0, 70.0, &[]),
            section(GEOMETRIC, 1, 15.0, &[]),
            section(
                GEOMETRIC,
                2,
                50.0,
                &[(PITCH, &[[0.0, 0.0], [5.0, 0.04], [25.0, 0.04], [30.0, 0.0]])],
            ),
            Node {
                numbers: vec![(DURATION, 0.5), (249, -1.0)],
                flags: vec![DRIVEN],
                curves: vec![(SPEED, vec![[0.0, 10.0]])],
                ..node(GEOMETRIC, &[3])
            },
            node(REVERSE, &[3]),
            node(REVERSE_PATH, &[3]),
            node(COPY, &[5, 6]),
            node(REVERSE_PATH, &[2]),
            node(COPY, &[7, 8]),
            section(GEOMETRIC, 9, 60.0, &[(YAW, &[[0.0, 0.0], [6.0, 0.02]])]),
        ]),
    ));
    assert_eq!(park.coasters.len(), 1);
    assert!(element_names(&park).contains(&"switch-back"));
    let analysis = Analysis::new(Arc::new(park)).unwrap();
    assert!(analysis.runs[0].as_ref().unwrap().completes());
    assert!(
        analysis.findings.iter().all(|finding| finding.severity() != Severity::Error),
        "{:?}",
        analysis.findings
    );
    // It leaves 70 m from the start, by 3 m of straight and then 57 m at a radius of 50 m.
    let end = analysis.paths[0].end().position;
    let expected = DVec3::new(50.0 * (1.0 - 1.14_f64.cos()), 9.0, -67.0 + 50.0 * 1.14_f64.sin());
    assert!(end.with_x(end.x.abs()).distance(expected) < 0.6, "{end} is not {expected}");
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
    let mut g_errors = Vec::new();
    for row in table.lines().skip(1).take_while(|row| !row.contains("CopyPath")) {
        let cells = Vec::from_iter(row.split(',').skip(2).map(|cell| cell.parse::<f64>().unwrap()));
        let place = DVec3::new(-cells[0], cells[1], cells[2]);
        let (near, ours) = outward
            .iter()
            .min_by(|one, other| one.0.distance(place).total_cmp(&other.0.distance(place)))
            .unwrap();
        // KexEdit creeps off more slowly than a platform does.
        let speed_error = if cells[2] < -CREEP_METRES { ours.speed - cells[3] } else { 0.0 };
        let g_error = ours.forces[Seat::Middle as usize].vertical - cells[4];
        g_errors.push(g_error.abs());
        worst = worst.max(DVec3::new(near.distance(place), speed_error, g_error).abs());
    }
    let close_share =
        g_errors.iter().filter(|error| **error < 0.15).count() as f64 / g_errors.len() as f64;
    println!("{worst:.3} {close_share:.3}");
    assert!(close_share > 0.97, "{close_share}");
    assert!(worst.cmplt(DVec3::new(0.1, 0.3, 0.25)).all(), "{worst}");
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
