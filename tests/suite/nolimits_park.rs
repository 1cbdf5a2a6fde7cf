//! NoLimits 2 parks: one that is written here, and other people's.

use std::f64::consts::{PI, SQRT_2, TAU};

use camelback::internals::check::Analysis;
use camelback::internals::files::Source;
use camelback::internals::formats::{ImportOptions, load, park_file};
use camelback::internals::park::{Obstacles, Park};
use camelback::internals::structure::plan_supports;
use camelback::internals::track::SegmentKind;
use glam::DVec3;
use rand::RngExt;

use crate::import::points;
use crate::nolimits::{imported, metres_of};
use crate::support::*;

const VERTICES: usize = 12;
const RADIUS: f64 = 30.0;

fn chunk(tag: &str, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [tag.as_bytes(), &(body.len() as u32).to_be_bytes(), &body].concat()
}

/// So many zeros, but for some numbers at their offsets.
fn record(length: usize, numbers: &[(usize, f64)]) -> Vec<u8> {
    let mut bytes = vec![0; length];
    numbers.iter().for_each(|(at, own)| bytes[*at..at + 8].copy_from_slice(&own.to_be_bytes()));
    bytes
}

fn text(text: &str) -> Vec<u8> {
    text.encode_utf16().chain([0]).flat_map(u16::to_be_bytes).collect()
}

fn section(drive: &[u8]) -> Vec<u8> {
    chunk("SECT", &[&[0; 32], drive])
}

fn track(is_closed: bool, vertices: &[(DVec3, f64)], more: &[u8]) -> Vec<u8> {
    let vertex = |(at, weight): &(DVec3, f64)| {
        record(56, &[(0, at.x), (8, at.y), (16, at.z), (24, *weight)])
    };
    let all: Vec<u8> = vertices.iter().flat_map(vertex).collect();
    chunk(
        "CUTK",
        &[
            &[u8::from(is_closed)],
            &[0; 71],
            &(vertices.len() as u32).to_be_bytes(),
            &all,
            &[0; 60],
            more,
        ],
    )
}

/// One inverted coaster, with a train of three cars.
fn park(tracks: &[u8]) -> Vec<u8> {
    park_with(tracks, &[(3, 4), (10, 200)], 0)
}

/// With some bytes of its style set, and the kind of its spline.
fn park_with(tracks: &[u8], bytes: &[(usize, u8)], spline: u8) -> Vec<u8> {
    park_with_scenery(tracks, bytes, spline, &[0; 136])
}

fn park_with_scenery(tracks: &[u8], bytes: &[(usize, u8)], spline: u8, scenery: &[u8]) -> Vec<u8> {
    let mut style = [0; 54];
    let mut head = [0; 20];
    bytes.iter().for_each(|(at, byte)| style[*at] = *byte);
    head[3] = spline;
    let train = chunk("TRAI", &[&text(""), &3_u32.to_be_bytes(), &[0; 37]]);
    let coaster = chunk("COAS", &[&text("Ring ü"), &head, &text(""), &style, tracks, &train]);
    chunk("NL2P", &[&[2, 0, 5, 2], &coaster, &chunk("SCEN", &[scenery])])
}

fn ring() -> Vec<u8> {
    park(&ring_tracks(11.0, 4.0))
}

/// With a station, a launch to a speed and a block brake of a strength, and a spur beside it.
fn ring_tracks(launch: f64, brake: f64) -> Vec<u8> {
    let corner = |index: usize| {
        let (sine, cosine) = (TAU * index as f64 / VERTICES as f64).sin_cos();
        (DVec3::new(RADIUS * cosine, 6.0, RADIUS * sine), 1.0)
    };
    let from = |at: f64, drive: &[u8]| chunk("SEPA", &[&record(36, &[(0, at)]), &section(drive)]);
    let mut brake = record(193, &[(2, brake), (10, 2.5)]);
    brake[0] = 1;
    let drives = [
        section(&chunk("STTN", &[&record(262, &[(2, 2.0), (10, 1.5), (34, 12.0)])])),
        // Separators are not stored in order.
        from(9.0, &chunk("BRKE", &[&brake])),
        from(1.0, &chunk("TRNS", &[&record(64, &[(1, launch), (9, 5.0)])])),
        from(2.0, &[]),
        from(11.0, &[]),
    ];
    let spur = track(
        false,
        &[(DVec3::X * 60.0, 1.0), (DVec3::X * 80.0, 1.0)],
        &section(&chunk("STOR", &[&[0; 32]])),
    );
    [spur, track(true, &Vec::from_iter((0..VERTICES).map(corner)), &drives.concat())].concat()
}

#[test]
fn a_ride_runs_as_it_did() {
    let sandbox = Sandbox::new();
    let friction = chunk("CUFR", &[&record(32, &[(0, 0.004), (8, 0.0001)])]);
    // The launch, the brake and the physics model, and what has to be done.
    for (launch, brake, model, said) in [
        (11.0, 4.0, 4, None),
        (5.0, 4.0, 3, Some("its own friction")),
        (5.0, 4.0, 4, Some("friction is lowered")),
        (12.0, 0.5, 4, Some("made stronger")),
    ] {
        let tracks = [ring_tracks(launch, brake), friction.clone()].concat();
        sandbox.write("ring.nl2park", park_with(&tracks, &[(45, model)], 0));
        let (park, _, told) = imported(&sandbox, "ring.nl2park");
        let all = ["its own friction", "friction is lowered", "made stronger"];
        assert_eq!(
            Vec::from_iter(all.into_iter().filter(|own| told.contains(own))),
            said.as_slice()
        );
        assert_eq!(park.coasters[0].settings.train.rolling == 0.004, model == 3);
        let findings = sandbox.run("check imported.ron").out;
        for kind in ["(stall)", "(block)", "(margin)"] {
            assert!(!findings.contains(kind), "{told}{findings}");
        }
    }
}

#[test]
fn a_style_whose_seats_turn_gets_such_a_vehicle() {
    for (style, vehicle) in
        [(20, "spinning"), (41, "spinning"), (16, "swinging"), (22, "fourth-dimension")]
    {
        let source =
            Source::new("ring.nl2park", park_with(&ring_tracks(11.0, 4.0), &[(3, style)], 1));
        let park = load(&source, ImportOptions::default()).unwrap().park;
        assert_eq!(park.coasters[0].settings.vehicle.as_deref(), Some(vehicle));
    }
}

fn numbers(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

/// 60 m of level track along x, 6 m up.
fn straight_track(more: &[u8]) -> Vec<u8> {
    track(false, &[(DVec3::Y * 6.0, 1.0), (DVec3::new(60.0, 6.0, 0.0), 1.0)], more)
}

fn import(bytes: Vec<u8>) -> Park {
    load(&Source::new("park", bytes), ImportOptions::default()).unwrap().park
}

#[test]
fn a_beam_from_a_footer_to_the_track_takes_the_place_of_our_support() {
    let list = |tag: &str, item: &[u8]| chunk(tag, &[&[0; 8], &numbers(&[1]), item, &[0; 8]]);
    let beam =
        [numbers(&[2, 0, 0, 0, 3, 0, 0, 0, 1, 0x10, 0.4_f32.to_bits()]), vec![0; 48]].concat();
    let supports = chunk(
        "SUPP",
        &[
            &[0; 32],
            &list("FOOT", &record(56, &[(0, 30.0), (8, 0.3), (16, 4.0)])),
            &list("BEAM", &beam),
        ],
    );
    let track = straight_track(&chunk("SRNP", &[&record(40, &[(0, 0.5)])]));
    let [bare, built] = [track.clone(), [track, supports].concat()]
        .map(|tracks| import(park_with(&tracks, &[], 0)));
    let built = parse(&park_file::write(&built)).unwrap();

    let depth = built.style(0).supports.depth;
    let on_beam = DVec3::new(30.0, 0.3, 4.0).midpoint(DVec3::new(30.0, 6.0 - depth, 0.0));
    let obstacles = Obstacles::new(&built);
    assert_eq!(
        [0.15, 0.3].map(|aside| obstacles.touched_by(on_beam + DVec3::X * aside, 0.01).count()),
        [1, 0]
    );
    let nearest_strut = |park: &Park| {
        let struts = plan_supports(park, &park.paths().unwrap());
        struts[0].iter().map(|strut| (strut.from.x - 30.0).abs()).fold(f64::MAX, f64::min)
    };
    assert!(nearest_strut(&bare) < 6.0 && nearest_strut(&built) > 6.0);
    assert!(
        Analysis::new(built.into())
            .unwrap()
            .findings
            .iter()
            .all(|finding| finding.is_open_circuit())
    );
}

#[test]
fn a_storage_track_stands_where_the_file_has_it() {
    let obstacles = Obstacles::new(&import(park_with(&ring_tracks(11.0, 4.0), &[], 0)));
    let is_rail =
        |x: f64, z: f64| obstacles.touched_by(DVec3::new(x, 0.0, z), 0.15).next().is_some();
    assert!(
        is_rail(70.3, 0.55) && is_rail(79.0, -0.55) && !is_rail(82.0, 0.55) && !is_rail(70.3, 2.0)
    );
}

#[test]
fn trees_come_unless_they_would_touch_the_track() {
    let models = ["intern:trees/Fir Tree.nl2sco", "tree9.nl2sco", "Street Organ.nl2sco"]
        .map(|file| [text(file), vec![0; 128]].concat());
    let instance = |(model, x, z): (u32, f32, f32)| {
        [
            numbers(&[model]),
            numbers(&[x, 0.0, z, 0.0, 0.0, 0.0, 1.2, 1.2, 1.2].map(f32::to_bits)),
            vec![0; 34],
        ]
        .concat()
    };
    let instances =
        [(0, 10.0, 20.0), (1, 40.0, -30.0), (1, 20.0, 1.0), (2, 0.0, 50.0)].map(instance);
    let scenery = [
        vec![0; 64],
        numbers(&[3]),
        models.concat(),
        vec![0; 64],
        numbers(&[4]),
        instances.concat(),
    ]
    .concat();
    let park = import(park_with_scenery(&straight_track(&[]), &[], 0, &scenery));
    let found =
        Vec::from_iter(park.scenery.iter().map(|prop| (&*prop.object, prop.at, prop.scale)));
    assert_eq!(found, [("pine", [10.0, 20.0], 1.2), ("oak", [40.0, -30.0], 1.2)]);
}

#[test]
fn a_fourth_dimension_ride_keeps_the_keys_of_its_seats() {
    let keys = [(0.75, 180.0), (0.25, -90.0)]
        .map(|(place, degrees)| chunk("4DPM", &[&record(36, &[(0, place), (8, degrees)])]));
    let coaster = &import(park_with(&straight_track(&keys.concat()), &[(3, 22)], 0)).coasters[0];
    let pitch = coaster.seat_pitch(&coaster.path().unwrap());
    assert_near(pitch.value_at(15.0), -90.0, 0.5);
    assert_near(pitch.value_at(45.0), 180.0, 0.5);
}

#[test]
fn each_style_has_its_own_heartline() {
    let sandbox = Sandbox::new();
    for (style, height) in [(7, 1.6), (1, 0.65), (16, -1.7), (200, 1.1)] {
        sandbox.write("ring.nl2park", park_with(&ring_tracks(11.0, 4.0), &[(3, style)], 1));
        let (_, line, _) = imported(&sandbox, "ring.nl2park");
        assert_near(line.rail_frame(50.0).position.y, 6.0 - height, 0.05);
    }
}

#[test]
fn a_closed_track_of_one_piece_keeps_the_roll_at_its_start() {
    let corners = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)]
        .map(|(x, z)| (DVec3::new(RADIUS * x, 6.0, RADIUS * z), 1.0));
    let mut ring = track(true, &corners, &chunk("ROLL", &[&record(36, &[(0, 2.0), (8, 10.0)])]));
    // After the tag, the length and the flag that it is closed.
    ring[9..17].copy_from_slice(&40_f64.to_be_bytes());
    let sandbox = Sandbox::new();
    sandbox.write("ring.nl2park", park(&ring));
    let (_, line, _) = imported(&sandbox, "ring.nl2park");
    assert_near(line.start().attitude().bank.abs(), 40.0, 2.0);
    assert_near(line.frame(line.length() / 2.0).attitude().bank.abs(), 10.0, 2.0);
}

#[test]
fn a_park_comes_with_its_curve_drives_and_train() {
    let sandbox = Sandbox::new();
    sandbox.write("ring.nl2park", ring());
    let (park, line, told) = imported(&sandbox, "ring.nl2park");
    // A uniform cubic B-spline weighs three vertices by 1, 4 and 1 sixths.
    let radius = RADIUS * (4.0 + 2.0 * (TAU / VERTICES as f64).cos()) / 6.0;
    assert!(line.is_closed());
    (0..180).for_each(|at| {
        assert_near(line.position(f64::from(at)).with_y(0.0).length(), radius, 0.06)
    });
    let span = TAU * radius / VERTICES as f64;
    for (kind, spans, speed) in [
        (SegmentKind::Platform, 1.0, 2.0),
        (SegmentKind::Launch, 1.0, 11.0),
        (SegmentKind::Brake, 2.0, 2.5),
    ] {
        assert_near(metres_of(&park, kind), spans * span, 2.0);
        let mut own = park.coasters[0].segments().filter(|own| own.kind == kind);
        assert!(own.all(|own| own.speed == Some(speed)
            && own.drive_program.ends_block == (kind == SegmentKind::Brake)));
    }
    let settings = &park.coasters[0].settings;
    assert_eq!((settings.name.as_str(), settings.vehicle.as_deref()), ("Ring ü", Some("inverted")));
    assert_eq!((settings.train.cars, settings.colour), (3, Some([200, 0, 0])));
    assert!(told.contains("Storage tracks of Ring ü, as scenery: 1."), "{told}");
}

#[test]
fn weights_make_a_true_arc_and_a_roll_point_is_met() {
    // A rational cubic with these weights is a quarter of a circle.
    let weight = (1.0 + SQRT_2) / 3.0;
    let reach = 2.0 - SQRT_2;
    let vertices = [(1.0, 0.0, 1.0), (1.0, reach, weight), (reach, 1.0, weight), (0.0, 1.0, 1.0)]
        .map(|(x, z, weight)| (DVec3::new(RADIUS * x, 10.0, RADIUS * z), weight));
    let sandbox = Sandbox::new();
    sandbox.write(
        "arc.nl2park",
        park(&track(false, &vertices, &chunk("ROLL", &[&record(36, &[(0, 1.5), (8, 50.0)])]))),
    );
    let (_, line, _) = imported(&sandbox, "arc.nl2park --tolerance 0.01");
    let rails = |at: f64| line.rail_frame(at);
    (0..45).for_each(|at| {
        assert_near(rails(f64::from(at)).position.with_y(0.0).length(), RADIUS, 0.011)
    });
    assert_near(line.length(), RADIUS * PI / 2.0, 1.0);
    assert_near(rails(line.length() / 2.0).attitude().bank.abs(), 50.0, 0.5);
    assert_near(line.end().attitude().bank, 0.0, 0.5);
}

#[test]
fn a_cut_or_damaged_park_gets_an_error_and_never_a_panic() {
    let whole = ring();
    let rng = &mut seeded(20);
    let read = |bytes: &[u8]| load(&Source::new("a.nl2park", bytes), ImportOptions::default());
    for length in 4..whole.len() {
        assert!(read(&whole[..length]).err().unwrap().to_string().contains("cut off"), "{length}");
    }
    let damaged = |_| {
        let mut bytes = whole.clone();
        (0..3).for_each(|_| bytes[rng.random_range(4..whole.len())] = rng.random());
        is_refused_without_a_panic(read(&bytes))
    };
    assert!((0..100).map(damaged).filter(|is_refused| *is_refused).count() > 5);
}

#[test]
#[cfg_attr(not(samples), ignore = "needs CAMELBACK_SAMPLES")]
fn real_parks_are_circuits_that_complete_a_lap() {
    let sandbox = Sandbox::new();
    for name in ["test-park", "nearly-empty", "hydra", "rock-it-man", "venom"] {
        sandbox.write(
            "park",
            std::fs::read(sample(&format!("nolimits-park/{name}.nl2park"))).unwrap(),
        );
        let (_, line, told) = imported(&sandbox, "park");
        if line.length() > 100.0 {
            assert!(line.is_closed() && !told.contains("inferred"), "{name}: {told}");
            let findings = sandbox.run("check imported.ron").out;
            for kind in ["(stall)", "(block)", "(platform)", "(scenery)", "(support)"] {
                assert!(!findings.contains(kind), "{name}: {findings}");
            }
            assert!(!told.contains("have room here"), "{name}: {told}");
        }
    }
    let venom = crate::support::load(&sandbox.file("imported.ron")).coasters[0].path().unwrap();
    let ours: Vec<_> = (0..(venom.length() * 50.0) as usize)
        .map(|step| venom.rail_tangent_frame(step as f64 / 50.0))
        .collect();
    let theirs = points(&std::fs::read_to_string(sample("nolimits-spline/venom.csv")).unwrap());
    for point in theirs.iter().step_by(20) {
        let gap = |own: &&camelback::internals::track::Frame| own.position.distance(point.position);
        let nearest = ours.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap();
        assert!(gap(&nearest) < 0.06 && nearest.angle_to(point) < 3.0, "{point:?}");
    }
}
