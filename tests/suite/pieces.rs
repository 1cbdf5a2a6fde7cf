//! Switches, moving pieces and splash pools.

use camelback::internals::check::{Analysis, FindingKind};
use camelback::internals::formats::park_file;
use camelback::internals::park::Park;
use camelback::internals::ride::{GRAVITY, Sample, Seat, Traffic, rails_behind};
use camelback::internals::structure::{Strut, plan_supports};
use camelback::internals::track::{Movement, MovingTrack, evenly_spaced};
use glam::DVec3;
use rand::RngExt;

use crate::editor::editing;
use crate::site::{analysis, refusal, run, scripted};
use crate::support::*;

/// A park with one coaster that has these settings, and these rows after its platform.
pub fn ride(settings: &str, rows: &str) -> Analysis {
    let text =
        format!("Park(version: 3, coasters: [({settings} rows: [Platform(length: 20), {rows}])])");
    analysis(&parse(&text).unwrap())
}

fn trapdoor() -> Park {
    load(&in_project("saves/trapdoor.ron"))
}

fn messages(analysis: &Analysis, kind: FindingKind) -> Vec<String> {
    let of_kind = analysis.findings.iter().filter(|finding| finding.kind() == kind);
    of_kind.map(|finding| finding.describe(&analysis.park)).collect()
}

/// The samples for which the first piece carries the train, each with the place of its front car.
fn carried(analysis: &Analysis) -> Vec<(Sample, DVec3)> {
    let path = &analysis.paths[0];
    let run = analysis.runs[0].as_ref().unwrap();
    let stops = path.pieces().carriers[0].stops(run.train.span()).unwrap();
    let moving = run.samples.iter().filter(|sample| {
        sample.distance > stops.start + 1e-9 && sample.distance < stops.end - 1e-9
    });
    moving
        .map(|sample| (*sample, rails_behind(path, &run.train, sample.distance, 0.0).position))
        .collect()
}

#[test]
fn a_drop_track_falls_freely_and_then_brakes() {
    for height in [3.0, 8.0, 30.0] {
        let analysis = ride(
            "start: (position: (0, 40, 0)),",
            &format!("Straight(), DropTrack(height: {height}), Straight()"),
        );
        let samples = carried(&analysis);
        let run = analysis.runs[0].as_ref().unwrap();
        let release =
            run.samples.iter().rfind(|sample| sample.time < samples[0].0.time).unwrap().time;
        let top = analysis.paths[0].rail_frame(30.0).position.y;
        let falling =
            Vec::from_iter(samples.iter().filter(|(_, place)| top - place.y < height / 2.0));
        assert!(falling.len() > 5);
        for (sample, place) in falling {
            assert_near(sample.time - release, (2.0 * (top - place.y) / GRAVITY).sqrt(), 1e-3);
            assert!(sample.forces.iter().all(|forces| forces.vertical.abs() < 0.2), "{sample:?}");
        }
        // The brakes take away all the speed that the fall gave, so the mean force is the weight.
        let impulse: f64 = samples
            .array_windows()
            .map(|[(before, _), (now, _)]| now.forces[1].vertical * (now.time - before.time))
            .sum();
        assert_near(impulse / (samples[samples.len() - 1].0.time - release), 1.0, 0.08);
        assert_near(analysis.paths[0].end().position.y, 40.0 - height, 1e-9);
    }
}

#[test]
fn riders_feel_the_acceleration_of_each_piece() {
    for piece in [
        "Turntable(angle: 180, seconds: 4)",
        "TiltTrack(angle: 60, seconds: 3)",
        "Elevator(height: 20, seconds: 5)",
        "Transfer(offset: 12, seconds: 4)",
    ] {
        let analysis =
            ride("start: (position: (0, 40, 0)),", &format!("Straight(), {piece}, Straight()"));
        let path = &analysis.paths[0];
        let run = analysis.runs[0].as_ref().unwrap();
        let rails =
            |time: f64| rails_behind(path, &run.train, run.sample_at_time(time).distance, 0.0);
        let mut strongest: f64 = 0.0;
        let samples = carried(&analysis);
        for (sample, _) in &samples[3..samples.len() - 3] {
            let step = 0.01;
            let [before, now, after] =
                [-step, 0.0, step].map(|by| rails(sample.time + by).above(run.train.rider_height));
            let felt = (before + after - 2.0 * now) / step.powi(2) / GRAVITY + DVec3::Y;
            let frame = rails(sample.time);
            let forces = sample.forces[Seat::Front as usize];
            assert_near(forces.vertical, felt.dot(frame.up), 0.02);
            assert_near(forces.longitudinal, felt.dot(frame.front), 0.02);
            assert_near(forces.lateral, felt.dot(frame.right()), 0.02);
            strongest = strongest.max((felt - DVec3::Y).length());
        }
        assert!(strongest > 0.2, "{piece}");
    }
}

#[test]
fn no_car_ever_jumps_and_each_stays_on_its_piece() {
    let analysis = analysis(&trapdoor());
    let path = &analysis.paths[0];
    let train = &analysis.park.coasters[0].settings.train;
    let cars_at = |time: f64| {
        let states = analysis.train_states(0, time);
        Vec::from_iter(
            states.iter().flat_map(|state| (0..train.cars).map(|car| state.car(path, train, car))),
        )
    };
    let mut on_pieces = 0;
    for time in evenly_spaced(&(0.0..200.0), 0.05) {
        for (car, next) in cars_at(time).iter().zip(cars_at(time + 0.05)).take(10) {
            assert!(
                car.chassis.position.distance(next.chassis.position) < 0.05 * 23.5,
                "at {time} s"
            );
            assert!(car.chassis.front.dot(next.chassis.front) > 0.97, "at {time} s");
            let place = path.wrap_or_clamp(car.distance);
            let on_carrier = path.pieces().carrier_at(place).map(MovingTrack::Carrier);
            let Some(track) = on_carrier.or(path.pieces().moving_track_at(place)) else { continue };
            let displacement = analysis.displacement(0, track, time);
            let rails = evenly_spaced(&track.stretch(), 0.1)
                .map(|at| displacement.transform_point3(path.rail_frame(at).position));
            assert!(
                rails.map(|point| point.distance(car.chassis.position)).fold(f64::MAX, f64::min)
                    < 0.11,
                "at {time} s"
            );
            on_pieces += 1;
        }
    }
    assert!(on_pieces > 1000);
}

#[test]
fn three_trains_share_no_block_and_meet_no_unset_piece_in_an_hour() {
    let mut park = trapdoor();
    park.coasters[0].settings.extra_trains = 2;
    let coaster = &park.coasters[0];
    let path = coaster.path().unwrap();
    let train = coaster.settings.train;
    let pieces = path.pieces();
    let switch = &pieces.switches[0];
    let drop_track = &pieces.carriers[0];
    assert_eq!((coaster.settings.train_count(), pieces.carriers[1].carrier.storage), (3, -3));
    for seed in 0..3 {
        let mut rng = seeded(seed);
        let traffic =
            Traffic::simulate_with_dwells(coaster, &path, 45, &mut || rng.random_range(0.0..45.0))
                .unwrap();
        assert!(*traffic.departures.last().unwrap() > 3600.0);
        let mut block_ends = Vec::from_iter(
            traffic.blocks.iter().map(|block| path.wrap_or_clamp(block.stop_position + 0.6)),
        );
        block_ends.sort_by(f64::total_cmp);
        let block_of = |distance: f64| {
            block_ends.partition_point(|end| *end < path.wrap_or_clamp(distance)) % block_ends.len()
        };
        // Each piece: the stretch in which a train uses it, its time to move back, and its last use.
        let mut uses = [
            (switch.entry.start..switch.exit.end, switch.seconds),
            (drop_track.stretch(), drop_track.carrier.seconds),
        ]
        .map(|(stretch, seconds)| (stretch, seconds, None));
        for time in evenly_spaced(&(0.0..3600.0), 0.1) {
            let ends = [0, 1, 2]
                .map(|number| traffic.position(number, time).distance)
                .map(|front| [front, front - train.span()]);
            for (one, other) in [(0, 1), (0, 2), (1, 2)] {
                assert!(
                    ends[one]
                        .iter()
                        .all(|a| ends[other].iter().all(|b| block_of(*a) != block_of(*b))),
                    "seed {seed} at {time} s"
                );
            }
            for (stretch, seconds, last_use) in &mut uses {
                let users = (0..3).filter(|number| {
                    ends[*number].iter().any(|end| stretch.contains(&path.wrap_or_clamp(*end)))
                });
                for user in users {
                    assert!(
                        last_use.is_none_or(|(last, left)| last == user || time - left >= *seconds),
                        "seed {seed} at {time} s"
                    );
                    *last_use = Some((user, time));
                }
            }
        }
    }
}

#[test]
fn a_route_that_cannot_be_run_says_what_to_change() {
    let launch = "Launch(speed: 20),";
    for (rows, advice) in [
        ("Straight(), Turntable(length: 6), Straight()".to_owned(), "more `length`"),
        (format!("{launch} Switch(), Spike()"), "add a `switch-back`"),
        (format!("{launch} Turntable(), Straight()"), "Put a `brake-run` before it"),
        (format!("{launch} Switch(), Straight(), SwitchBack()"), "runs off the end of the branch"),
        (
            format!("{launch} Switch(seconds: 20), Spike(), SwitchBack(), BrakeRun(length: 60)"),
            "fewer `seconds`",
        ),
        (
            "Straight(), Turntable(seconds: 120), Launch(speed: 8), Close()".to_owned(),
            "to move back",
        ),
        ("Launch(speed: 7), Switch(), Spike(), SwitchBack()".to_owned(), "short of leaving"),
        (
            "Straight(), Turntable(leave: Backwards, angle: 120), Straight(), Close()".to_owned(),
            "Turn it round again",
        ),
    ] {
        let found = messages(&ride("", &rows), FindingKind::Piece);
        assert!(found.iter().any(|message| message.contains(advice)), "{rows}: {found:?}");
    }
    assert!(
        refusal(&mut scripted("element straight"), "element switch-back")
            .contains("needs a `switch` before it")
    );
    assert!(
        messages(&ride("", "Straight(), SwitchBack()"), FindingKind::Element)[0]
            .contains("has no branch")
    );
    assert!(
        messages(&ride("", "Straight(), Elevator(seconds: 0.5), Straight()"), FindingKind::Force)
            [0]
        .contains("more `seconds`")
    );
    assert_eq!(
        messages(
            &ride("", "Straight(), Turntable(tunnel: true), Straight()"),
            FindingKind::Setting
        )
        .len(),
        1
    );
}

#[test]
fn the_room_that_a_piece_sweeps_is_checked() {
    let crossing_at = |x: f64, y: f64, z: f64, piece: &str| {
        let text = format!(
            "Park(version: 3, coasters: [(start: (position: (0, 20, 0)), rows: [Platform(length: 20), Straight(length: 20), {piece}, Straight()]),
             (start: (position: ({x}, {y}, {z}), heading: 90), entry_speed: 5, rows: [Straight(length: 2)])])"
        );
        messages(&analysis(&parse(&text).unwrap()), FindingKind::Intersection).len()
    };
    // Each piece is 16 m long, from x = 40. The other track touches neither of its two places.
    for (piece, inside, outside) in [
        ("DropTrack(height: 14)", [48.0, 13.0, -1.0], [48.0, 13.0, 4.0]),
        ("Elevator(height: 14)", [48.0, 27.0, -1.0], [48.0, 27.0, 4.0]),
        ("Turntable(angle: 90)", [53.0, 20.0, 4.0], [53.0, 20.0, -7.0]),
        ("TiltTrack(angle: 90)", [53.0, 15.0, -1.0], [43.0, 14.0, -1.0]),
        ("Transfer(tracks: 2)", [48.0, 20.0, 8.0], [48.0, 20.0, -8.0]),
        ("Transfer(tracks: 2)", [32.0, 20.0, 11.0], [32.0, 20.0, 16.0]),
    ] {
        let counts = [inside, outside].map(|[x, y, z]| crossing_at(x, y, z, piece));
        assert_eq!(counts, [1, 0], "{piece}");
    }
    assert!(
        !messages(&ride("", "Straight(), TiltTrack(angle: -90), Straight()"), FindingKind::Ground)
            .is_empty()
    );
    let mut editor = scripted(
        "element straight; element turntable angle=-180 leave=backwards; element straight; plot -9,-6 99,-6 99,6 -9,6",
    );
    assert!(!messages(&analysis(editor.park()), FindingKind::Site).is_empty());
    run(&mut editor, "plot -9,-10 99,-10 99,10 -9,10");
    assert_eq!(messages(&analysis(editor.park()), FindingKind::Site), [""; 0]);
}

#[test]
fn no_strut_is_in_the_way_of_a_car() {
    let rows = "Straight(length: 25), Transfer(offset: 12, side: Left), Straight(), Turntable(angle: -120), Straight(), Elevator(height: 12), Straight(), DropTrack(height: 8), Straight(), TiltTrack(angle: 30), LevelOut()";
    for vehicle in ["sit-down", "inverted", "wing", "swinging"] {
        let analysis =
            ride(&format!("vehicle: \"{vehicle}\", start: (position: (0, 14, 0)),"), rows);
        let train = &analysis.park.coasters[0].settings.train;
        let envelope = analysis.park.envelope(0);
        let struts = plan_supports(&analysis.park, &analysis.paths).remove(0);
        for piece in &analysis.paths[0].pieces().carriers {
            let is_its_own = |strut: &&Strut| {
                strut.has_footing
                    && (strut.from - piece.centre.position).with_y(0.0).length()
                        < piece.length() * 0.45
            };
            let has_far_posts =
                matches!(piece.carrier.movement, Movement::Turn(_) | Movement::Slide(_));
            assert!(
                has_far_posts || struts.iter().filter(is_its_own).count() >= 2,
                "{vehicle}: {piece:?}"
            );
        }
        for time in evenly_spaced(&(0.0..analysis.lap_time(0)), 0.1) {
            let state = &analysis.train_states(0, time)[0];
            for (car, tube) in [0, train.cars - 1]
                .into_iter()
                .flat_map(|car| envelope.tubes().iter().map(move |tube| (car, tube)))
            {
                let centre =
                    envelope.tube_centre(tube, &state.car(&analysis.paths[0], train, car).seats);
                for strut in &struts {
                    let along = strut.to - strut.from;
                    let nearest = strut.from
                        + along
                            * ((centre - strut.from).dot(along) / along.length_squared())
                                .clamp(0.0, 1.0);
                    assert!(
                        nearest.distance(centre) > tube.radius,
                        "{vehicle} at {time} s: {strut:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_splash_takes_its_share_of_any_speed() {
    for speed in [10.0, 25.0] {
        let text = format!(
            "Park(version: 3, coasters: [(entry_speed: {speed}, train: (rolling: 0, drag: 0), rows: [Straight(), Splash(slowing: 40), Straight(length: 30)])])"
        );
        let analysis = analysis(&parse(&text).unwrap());
        assert_near(analysis.runs[0].as_ref().unwrap().last_sample().speed, 0.6 * speed, 0.01);
    }
}

#[test]
fn an_edit_in_a_branch_moves_nothing_after_the_switch_and_a_pin_after_it_is_met() {
    let mut editor = editing(trapdoor());
    let end_of = |park: &Park, name: &str| {
        let coaster = &park.coasters[0];
        let (_, segments) = coaster
            .row_spans()
            .find(|(row, _)| row.element().is_some_and(|own| own.spec.name == name))
            .unwrap();
        (segments.start + 1, coaster.exact_path().unwrap().joint(segments.end).position)
    };
    let (spike, top) = end_of(editor.park(), "spike");
    run(&mut editor, &format!("goto {spike}; change-element slope=70"));
    assert!(end_of(editor.park(), "spike").1.distance(top) > 3.0);
    assert!(
        end_of(editor.park(), "switch-back").1.distance(end_of(&trapdoor(), "switch-back").1) < 0.3
    );
    assert!(end_of(editor.park(), "transfer").1.distance(end_of(&trapdoor(), "transfer").1) < 0.3);
    assert_eq!(analysis(editor.park()).findings, []);
    assert!(parse(&park_file::write(editor.park())).unwrap() == *editor.park());
}

#[test]
fn a_segment_table_keeps_the_pieces_and_a_line_says_which_route_it_took() {
    let sandbox =
        Sandbox::with_park(&std::fs::read_to_string(in_project("saves/trapdoor.ron")).unwrap());
    sandbox.write("table.csv", sandbox.run("info a.ron --csv").exits(0).out);
    let figures = |file: &str| {
        sandbox.run(&format!("simulate {file} --json")).exits(0).json()["coasters"][0]["duration"]
            .as_f64()
            .unwrap()
    };
    assert_near(figures("table.csv"), figures("a.ron"), 0.01);

    let said = sandbox.run("export a.ron -o line.csv").exits(0).err;
    let others = said.split_once("--segments: ").expect(&said).1.lines().next().unwrap();
    assert_eq!(others.split(", ").count(), 2);
    for segments in others.split(", ") {
        assert!(
            !sandbox
                .run(&format!("export a.ron -o part.csv --segments {segments}"))
                .exits(0)
                .err
                .contains("one line")
        );
        let point = |line: &str| {
            DVec3::from_slice(&Vec::from_iter(
                line.split('\t').skip(1).take(3).map(|number| number.parse().unwrap()),
            ))
        };
        let points = Vec::from_iter(sandbox.read("part.csv").lines().skip(1).map(point));
        assert!(points.len() > 100);
        assert!(points.array_windows().all(|[a, b]| (0.3..0.51).contains(&a.distance(*b))));
    }
}

const SWITCH_RIDE: &str =
    "Lift(height: 25), Plunge(turn: 90, to: 3), Switch(), Spike(), SwitchBack(), BankedTurn(),
    BrakeRun(length: 45), Turntable(angle: 60, leave: Backwards), Close()";

#[test]
fn a_ride_with_a_switch_and_a_turntable_is_fitted_to_a_smaller_plot() {
    let mut editor = editing((*ride("", SWITCH_RIDE).park).clone());
    run(&mut editor, "plot 170x100");
    assert!(!messages(&analysis(editor.park()), FindingKind::Site).is_empty());
    run(&mut editor, "fit");
    let fitted = analysis(editor.park());
    assert_eq!(fitted.findings, []);
    assert_eq!(fitted.paths[0].pieces().reversals.len(), 2);
}

#[test]
fn a_pin_on_a_piece_or_after_it_holds_through_an_edit() {
    let park = ride("", SWITCH_RIDE).park;
    for row in 5..=8 {
        let mut editor = editing((*park).clone());
        let first = park.coasters[0].row_spans().nth(row).unwrap().1.start + 1;
        run(&mut editor, &format!("goto {first}; pin; goto 2; change-element slope=28"));
        let [before, after] = [&park, editor.park()].map(|park| layouts::row_ends(park)[row]);
        assert!(before.distance(after) < 0.03, "row {row}: {before} became {after}");
        assert!(
            analysis(editor.park())
                .findings
                .iter()
                .all(|finding| finding.kind() == FindingKind::Force),
            "row {row}"
        );
    }
}

#[test]
fn no_edit_takes_a_part_out_of_a_piece() {
    let park = ride("", SWITCH_RIDE).park;
    for row in [5, 8] {
        let mut editor = editing((*park).clone());
        run(
            &mut editor,
            &format!("goto {}", park.coasters[0].row_spans().nth(row).unwrap().1.start + 1),
        );
        assert!(refusal(&mut editor, "delete").contains("only as a whole"));
    }
}
