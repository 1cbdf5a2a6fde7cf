use camelback::internals::generate::{GeneratorJob, Grammar, STYLES, generate};
use camelback::internals::park::{Park, RideRequest};
use camelback::internals::ride::{Statistics, simulate};
use camelback::internals::track::SegmentKind;
use rayon::prelude::*;

use crate::checks::findings;
use crate::editor::{editing, press, shows};
use crate::support::*;

pub fn generated(park: &Park, job: &GeneratorJob, request: &RideRequest) -> Park {
    let ride = generate(park, job, request, &Grammar::shipped(&request.style).unwrap())
        .unwrap_or_else(|why| panic!("{request:?}: {why}"));
    let park = ride.park;
    assert_eq!(findings(&park), [], "{request:?}");
    park
}

/// The first `mixed` ride from a seed on that opens with a lift.
pub fn with_a_lift(seed: u64) -> Park {
    let ride = |seed| {
        generated(
            &Park::default(),
            &GeneratorJob::New,
            &RideRequest { seed, ..RideRequest::default() },
        )
    };
    (seed..)
        .step_by(100)
        .map(ride)
        .find(|park| park.coasters[0].segment(1).kind == SegmentKind::Lift)
        .unwrap()
}

fn figures(park: &Park) -> Statistics {
    let path = park.coasters[0].path().unwrap();
    Statistics::from_run(&simulate(&park.coasters[0], &path, None).unwrap(), &path)
}

#[test]
fn each_style_gives_clean_unlike_rides_with_its_character() {
    let style = |style: &str| {
        let ride = |seed| {
            generated(
                &Park::default(),
                &GeneratorJob::New,
                &RideRequest { seed, style: style.into(), ..RideRequest::default() },
            )
        };
        let parks: Vec<Park> = (1..9).into_par_iter().map(ride).collect();
        assert!(
            parks
                .iter()
                .enumerate()
                .all(|(i, a)| parks[..i].iter().all(|b| a.coasters[0].rows != b.coasters[0].rows))
        );
        for coaster in parks.iter().map(|park| &park.coasters[0]).filter(|_| style != "shuttle") {
            let brakes: Vec<_> = coaster
                .closure()
                .unwrap()
                .segments()
                .iter()
                // A light car may need a trim brake on its way home.
                .skip_while(|own| {
                    own.kind != SegmentKind::Brake
                        || (style == "wild-mouse" && !own.drive_program.ends_block)
                })
                .collect();
            assert!(
                !brakes.is_empty()
                    && brakes.iter().all(|own| own.elevation.abs() + own.rotation.abs() < 0.5),
                "{style}"
            );
            assert!(
                style != "launched" || coaster.segments().all(|own| own.kind != SegmentKind::Lift)
            );
        }
        parks.iter().map(figures).collect::<Vec<_>>()
    };
    let [mixed, family, airtime, looping, ..] = STYLES.map(style);
    let total = |rides: &[Statistics]| rides.iter().map(|ride| ride.airtime).sum::<f64>();
    assert!(mixed.iter().all(|ride| ride.length >= 400.0 && ride.completes));
    assert!(
        family
            .iter()
            .all(|ride| ride.inversions == 0 && ride.vertical_g.max < 3.2 && ride.height < 21.0)
    );
    assert!(
        looping.iter().all(|ride| ride.inversions >= 4) && total(&airtime) > 1.2 * total(&mixed)
    );
}

#[test]
fn a_ride_keeps_its_parameters() {
    (1..9u64).into_par_iter().for_each(|seed| {
        let length = [500.0, 1500.0][seed as usize % 2];
        let inversions = seed as u32 % 4;
        let request = RideRequest {
            seed,
            length: Some(length),
            height: Some(33.0),
            footprint: Some([190.0, 120.0]),
            inversions: Some(inversions),
            ..RideRequest::default()
        };
        let park = generated(&Park::default(), &GeneratorJob::New, &request);
        let ride = figures(&park);
        let bounds = park.coasters[0].path().unwrap().bounds();
        assert_near(ride.length / length, 1.0, 0.1);
        assert!(
            bounds.max.y <= 33.0
                && bounds.size().x <= 190.0
                && bounds.size().z <= 120.0
                && ride.inversions == inversions as usize
        );
    });
}

#[test]
fn it_adds_to_a_park_finishes_a_ride_and_redoes_a_stretch() {
    assert_eq!(
        generated(&example(), &GeneratorJob::New, &RideRequest::default()).coasters[0],
        example().coasters[0]
    );
    generated(
        &load(&in_project("saves/lakeside.ron")),
        &GeneratorJob::New,
        &RideRequest::default(),
    );
    let old = example().coasters.remove(0);
    let mut begun = example();
    let rows = begun.coasters[0].cut_at(8);
    begun.coasters[0].rows.truncate(rows);
    assert_eq!(
        generated(&begun, &GeneratorJob::Finish(0), &RideRequest::default()).coasters[0].rows
            [..rows],
        begun.coasters[0].rows
    );
    let redone = generated(&example(), &GeneratorJob::Redo(0, 32..50), &RideRequest::default())
        .coasters
        .remove(0);
    // Those rows start in the overbanked turn and end in the loop, which run from 30 to 53.
    assert!(
        redone.segments().take(29).eq(old.segments().take(29))
            && listed(&redone).ends_with(&listed(&old)[53..])
    );
    assert!(!listed(&redone).contains(&old.segment(40)));
}

#[test]
fn a_seed_gives_the_same_bytes_on_one_thread_and_on_two_and_is_saved() {
    let sandbox = Sandbox::new();
    for threads in ["1", "2"] {
        sandbox
            .run_with(
                &["generate", "--seed", "5", "--count", "3", "-o", threads],
                "",
                &[("RAYON_NUM_THREADS", threads)],
            )
            .exits(0);
    }
    assert!(["5", "6", "7"].iter().all(
        |seed| sandbox.read(&format!("1/{seed}.ron")) == sandbox.read(&format!("2/{seed}.ron"))
    ));
    assert_eq!(sandbox.run("generate --seed 6 -o -").exits(0).out, sandbox.read("1/6.ron"));
    assert_eq!(
        load(&sandbox.file("1/6.ron")).coasters[0].settings.generator_request,
        Some(RideRequest { seed: 6, ..RideRequest::default() })
    );
}

#[test]
fn a_request_that_cannot_be_met_names_the_limit_to_relax() {
    let sandbox = Sandbox::new();
    assert!(
        sandbox
            .run("generate --inversions 5 --height 8 -o a.ron")
            .exits(1)
            .err
            .contains("greater height")
    );
    assert!(
        sandbox
            .run("generate --length 2000 --footprint 20x20 -o a.ron")
            .exits(1)
            .err
            .contains("larger footprint")
    );
    assert!(sandbox.run("generate --length 5 -o a.ron").exits(2).err.contains("from 200 to 5000"));
    assert!(sandbox.run("generate --style wild -o a.ron").exits(2).err.contains("family"));
    assert!(!sandbox.file("a.ron").exists());
}

#[test]
fn the_panel_offers_several_seeds_and_taking_one_is_one_undo_step() {
    let mut editor = editing(example());
    press(&mut editor, "g++>l");
    shows(&mut editor, "Seed Length Height");
    press(&mut editor, "<enter>");
    let request = editor.park().coasters[1].settings.generator_request.clone().unwrap();
    assert_eq!((request.seed, request.style.as_str()), (8, "airtime"));
    press(&mut editor, "u");
    assert_eq!(*editor.park(), example());
}

#[test]
fn a_ride_has_what_was_asked_for() {
    let sandbox = Sandbox::new();
    let ride = |flags: &str| {
        sandbox.run(&format!("generate {flags} -o asked.ron")).exits(0);
        assert_eq!(findings(&load(&sandbox.file("asked.ron"))), [], "{flags}");
        sandbox.run("simulate asked.ron --json").exits(0).json()["coasters"][0].clone()
    };
    let number = |value: &serde_json::Value| value.as_f64().unwrap();
    assert!(number(&ride("--airtime 16")["airtime"]) >= 16.0);
    assert_near(number(&ride("--speed 22")["top_speed"]), 22.0, 1.1);
    assert!(number(&ride("--excitement 8")["ratings"]["excitement"]) >= 8.0);
    assert!(number(&ride("--capacity 1500")["capacity"]["riders_per_hour"]) >= 1500.0);
    assert_eq!(ride("--trains 4")["capacity"]["trains"], 4);
    let elements = ride("--with top-hat,sized-pretzel-knot")["ratings"]["elements"].to_string();
    assert!(elements.contains("top-hat") && elements.contains("sized-pretzel-knot"));
    let each = (3..7).map(|seed| number(&ride(&format!("--seed {seed}"))["ratings"]["excitement"]));
    let best = each.fold(0.0, f64::max);
    assert_eq!(number(&ride("--seed 3 --best-of 4")["ratings"]["excitement"]), best);
    assert!(
        sandbox.run("generate --with lop -o a.ron").exits(2).err.contains("did you mean `loop`")
    );
    assert!(
        sandbox
            .run("generate --style family --excitement 9.9 --length 300 -o a.ron")
            .exits(1)
            .err
            .contains("less excitement")
    );
}

#[test]
fn classic_uses_every_element_of_its_grammar_and_turns_on_lifts_and_drops() {
    let ride = |seed| {
        generated(
            &Park::default(),
            &GeneratorJob::New,
            &RideRequest { seed, style: "classic".into(), ..RideRequest::default() },
        )
    };
    let parks: Vec<Park> = (1..61).into_par_iter().map(ride).collect();
    let recipes = || {
        parks
            .iter()
            .flat_map(|park| &park.coasters[0].rows)
            .filter_map(|row| Some(&row.element()?.spec))
    };
    for name in [
        "hill",
        "curve",
        "loop",
        "corkscrew",
        "sidewinder",
        "horseshoe",
        "cobra-roll",
        "pretzel-knot",
        "pretzel-curve",
    ] {
        assert!(recipes().any(|own| own.name == name), "{name}");
    }
    assert!(
        ["lift", "drop"]
            .iter()
            .all(|name| recipes()
                .any(|own| own.name == *name && own.parameters.contains_key("turn")))
    );
}

#[test]
fn a_terrain_ride_gets_land_and_skims_its_water() {
    for seed in 1..4 {
        let park = generated(
            &Park::default(),
            &GeneratorJob::New,
            &RideRequest { seed, style: "terrain".into(), ..RideRequest::default() },
        );
        let path = park.coasters[0].path().unwrap();
        let points = || (0..path.length() as usize).map(|own| path.position(own as f64));
        let land = |own: glam::DVec3| park.land_height(glam::DVec2::new(own.x, own.z));
        assert!(points().any(|own| land(own) < -1.0 && own.y < 6.0), "{seed}");
        assert!(points().any(|own| land(own) > 3.0 && own.y - land(own) < 8.0), "{seed}");
    }
}

#[test]
fn a_stretch_is_widened_only_if_it_must_be_and_then_says_so() {
    let old = example();
    let grammar = Grammar::shipped("mixed").unwrap();
    let outcomes = [31..41, 44..46].map(|rows| {
        let ride =
            generate(&old, &GeneratorJob::Redo(0, rows.clone()), &RideRequest::default(), &grammar)
                .unwrap();
        let (new, old) = (listed(&ride.checked.coaster), listed(&old.coasters[0]));
        let is_kept = new.starts_with(&old[..rows.start]) && new.ends_with(&old[rows.end..]);
        assert_eq!(is_kept, ride.notice.is_none(), "{rows:?}");
        is_kept
    });
    assert_eq!(outcomes, [true, false]);
}
