//! The modelling mode, and other people's models.

use camelback::internals::assets::{Asset, Object};
use camelback::internals::editor::Editor;
use camelback::internals::editor::document::Document;
use camelback::internals::files::Source;
use camelback::internals::formats::read_model;
use camelback::internals::park::Park;
use glam::{DVec3, Vec3};
use rand::RngExt;

use crate::support::*;
use crate::tunnels::edited;

fn volume(park: &Park, name: &str) -> f64 {
    park.library.find::<Object>(name).unwrap().bodies().map(|own| own.volume()).sum()
}

/// A word in angle brackets is a key's name, and any other is typed.
fn pressed(keys: &str) -> Editor {
    let mut editor = Editor::new(Document::blank());
    for word in keys.split_whitespace() {
        match word.strip_prefix('<').and_then(|own| own.strip_suffix('>')) {
            Some(name) => editor.press(name.parse().unwrap()),
            None => word.chars().for_each(|own| editor.press(own.to_string().parse().unwrap())),
        }
    }
    editor
}

#[test]
fn the_page_s_keys_model_the_gatehouse_of_the_example() {
    let page = std::fs::read_to_string(in_project("docs/modelling.md")).unwrap();
    let table = page.split("| keys |").nth(1).unwrap().split("\n\n").next().unwrap();
    let keys = table
        .lines()
        .skip(2)
        .flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2));
    let keys = keys.map(|own| {
        if ["enter", "space", "esc"].contains(&own) {
            format!("<{own}>")
        } else {
            own.replace(' ', " <space> ")
        }
    });
    let editor = pressed(&keys.collect::<Vec<_>>().join(" "));
    let example = load(&in_project("saves/underhill.ron"));
    assert_near(volume(editor.park(), "gatehouse"), volume(&example, "gatehouse"), 1e-6);
    assert_eq!(editor.park().scenery[0].object, "gatehouse");
}

#[test]
fn a_polygon_is_drawn_with_the_cursor_and_an_earlier_step_can_be_changed_and_undone() {
    let start =
        "<space> d hut <enter> a box <enter> f front <enter> d <enter> 4l <enter> 4k <enter> d p";
    for (more, expected) in [
        ("", 64.5),
        ("<home> 6 <enter>", 96.5),
        ("<home> ]", 72.5),
        ("<home> 6 <enter> u", 64.5),
        ("D", 64.0),
        ("<home> D", 64.5),
    ] {
        assert_near(volume(pressed(&format!("{start} {more}")).park(), "hut"), expected, 1e-9);
    }
}

#[test]
fn a_model_is_saved_in_the_park_kept_for_others_and_placed_at_any_angle() {
    let sandbox = Sandbox::new();
    assert_near(
        volume(&edited(&sandbox, "ride.ron", "model beam\nbox 6 1 1\nkeep-object"), "beam"),
        6.0,
        1e-9,
    );
    assert!(edited(&sandbox, "edited.ron", "forget-object beam").library.is_empty());
    let park = edited(&sandbox, "ride.ron", "place beam 0 40 0 1 3 90");
    assert!(park.scenery[0].transform(&park).transform_vector3(Vec3::X).distance(Vec3::Y) < 1e-6);
    let refused = sandbox
        .run_with(
            &["edit", "-o", "-"],
            "model a\nbox\nedge top-front\nchamfer 3\nfirst\nadjust height=2",
            &[],
        )
        .exits(2);
    assert!(refused.err.contains("step 2, chamfer: a face"), "{}", refused.err);
}

#[test]
fn an_object_of_parts_can_be_modelled_on() {
    let sandbox = Sandbox::new();
    let before = volume(&Park::default(), "wall");
    assert_near(
        volume(
            &edited(&sandbox, "ride.ron", "model wall\nrectangle 2 2 face=front\npunch"),
            "wall",
        ),
        before - 6.4,
        1e-4,
    );
    for (name, text) in Object::SHIPPED {
        let old = Object::shipped(name).unwrap();
        let new =
            Object::parse(&Source::new(name, Object::shipped(name).unwrap().to_file_text(text)))
                .unwrap();
        assert!(
            new.parts == old.parts
                && new.steps == old.steps
                && old.with_steps(old.steps.clone()).is_ok(),
            "{name}"
        );
    }
}

const WEDGE: &str = "mtllib wedge.mtl\nv 0 0 0\nv 4 0 0\nv 0 3 0\nv 0 0 2\nv 4 0 2\nv 0 3 2\nusemtl red\nf 1 3 2\nf 4 5 6\nf 1 2 5 4\nf 2 3 6 5\nf 3 1 4 6\n";

fn with_wedges() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("wedge.obj", WEDGE);
    sandbox.write("wedge.mtl", "newmtl red\nKd 1 0 0\n");
    sandbox.shell("assimp export wedge.obj wedge.glb -fglb2 -tri && assimp export wedge.obj wedge.stl -fstlb -tri && assimp export wedge.obj text.stl -fstl -tri").exits(0);
    sandbox
}

#[test]
fn another_program_s_models_are_copied_into_the_park() {
    let sandbox = with_wedges();
    let y_up = [4.0, 3.0, 2.0];
    let z_up = [4.0, 2.0, 3.0];
    let red = Some([255, 0, 0]);
    for (file, size, colour) in [
        ("wedge.obj", y_up, red),
        ("wedge.glb", y_up, red),
        ("wedge.stl", z_up, None),
        ("text.stl", z_up, None),
    ] {
        let park = edited(&sandbox, "ride.ron", &format!("place {file} 10 0 0 3"));
        let name = &park.scenery[0].object;
        let path = sandbox.file(file);
        let object = park.library.find::<Object>(name).unwrap();
        assert_near(volume(&park, name), 12.0, 1e-4);
        assert!(
            object.bounds().size().distance(size.into()) < 1e-5
                && object.mesh.finishes[0].colour == colour,
            "{file}"
        );
        std::fs::remove_file(path).unwrap();
        assert!(sandbox.run("check edited.ron").out.contains("(scenery)"), "{file}");
    }
}

#[test]
fn one_number_for_a_colour_is_a_grey() {
    let sandbox = with_wedges();
    let colour = |lines: &str| {
        sandbox.write("wedge.mtl", format!("newmtl red\n{lines}\n"));
        let (object, report) =
            read_model(&Source::read(&sandbox.file("wedge.obj")).unwrap()).unwrap();
        (object.mesh.finishes[0].colour, report.concat().contains("no colours"))
    };
    let grey = colour("Kd 0.5 0.5 0.5");
    assert!(grey.0.is_some() && !grey.1);
    for lines in ["Kd 0.5", "Kd 0.5 # grey", "Ka 0.1\nKd\t0.5\nKs\nd -halo 0.6"] {
        assert_eq!(colour(lines), grey, "{lines}");
    }
    for lines in ["Kd", "Kd 0.5 0.5", "Kd spectral brass.rfl"] {
        assert_eq!(colour(lines), (None, true), "{lines}");
    }
}

#[test]
fn a_panic_in_a_reader_becomes_an_error_about_the_file() {
    let error =
        Source::new("a.obj", []).catch_parser_panic::<()>(|| panic!("in a parser")).unwrap_err();
    assert!(error.to_string().starts_with("a.obj: this file is too damaged"), "{error}");
}

#[test]
fn a_model_serves_as_a_car() {
    let sandbox = with_wedges();
    let park = edited(&sandbox, "ride.ron", "set-coaster car-model wedge.obj");
    let mut stock = camelback::internals::mesh::TrainMeshes::new(
        &park.library.find_or_default(None),
        &park.library,
    );
    let path = park.coasters[0].path().unwrap();
    let purpose = camelback::internals::mesh::MeshPurpose::Model(0.05);
    let cars = stock
        .batches(
            (&park, 0, &path),
            &[camelback::internals::ride::TrainState::at_rest(15.0)],
            (&purpose, 0.0),
            &[],
        )
        .remove(0);
    assert_eq!((cars.mesh.triangles.len(), cars.instances.len()), (8, 5));
    assert_near(
        cars.instances[0].placement().transform_vector3(Vec3::X * 4.0).length().into(),
        2.3,
        0.01,
    );
    assert!(
        edited(&sandbox, "edited.ron", "set-coaster car-model none").coasters[0]
            .settings
            .car
            .is_none()
    );
}

#[test]
fn nothing_outside_is_read_for_a_park_or_a_model_from_somebody_else() {
    let sandbox = with_wedges();
    std::fs::create_dir(sandbox.file("theirs")).unwrap();
    sandbox.write("theirs/park.ron", "Park(coasters: [(car: \"../wedge.obj\", segments: [(length: 20)])], scenery: [(object: \"../wedge.glb\", at: (0, 9))])");
    let trace = sandbox
        .shell("strace -f -e trace=file camelback render theirs/park.ron --size 64x32 -o a.png")
        .err;
    assert!(
        trace.contains("theirs/park.ron")
            && !trace.lines().any(|own| own.contains("open") && own.contains("wedge"))
    );
    sandbox.write("theirs/own.obj", WEDGE.replace("mtllib ", "mtllib ../"));
    let (object, report) =
        read_model(&Source::read(&sandbox.file("theirs/own.obj")).unwrap()).unwrap();
    assert!(
        object.mesh.finishes[0].colour.is_none()
            && report.concat().contains("not in or below the folder")
    );
}

#[test]
fn a_cut_or_damaged_model_gets_an_error_and_one_in_millimetres_is_made_smaller() {
    let sandbox = with_wedges();
    let rng = &mut seeded(25);
    for name in ["wedge.glb", "wedge.stl", "text.stl", "wedge.obj"] {
        let whole = std::fs::read(sandbox.file(name)).unwrap();
        assert!(read_model(&Source::new(name, &whole[..whole.len() / 2])).is_err(), "{name}");
        for _ in 0..500 {
            let mut bytes = whole.clone();
            bytes[rng.random_range(0..whole.len())] =
                if rng.random() { rng.random() } else { b'9' };
            let read = read_model(&Source::new(name, bytes));
            assert!(is_refused_without_a_panic(read.as_ref()) || read.unwrap().0.radius() < 500.0);
        }
    }
    let (small, report) =
        read_model(&Source::new("a.obj", "v 0 0 0\nv 4000 0 0\nv 0 3000 0\nf 1 2 3")).unwrap();
    assert!(
        small.bounds().size() == DVec3::new(4.0, 3.0, 0.0)
            && report.concat().contains("1000 times smaller")
    );
}

#[test]
fn steps_that_are_added_one_by_one_give_the_model_of_all_at_once() {
    let file = in_project("tests/released/v2/object.ron");
    let whole = Object::parse(&Source::read(&file).unwrap()).unwrap();
    let grown = (1..=whole.steps.len()).fold(Object::new(whole.parts.clone()), |object, count| {
        object.with_steps(whole.steps[..count].to_vec()).unwrap()
    });
    assert!(grown.model == whole.model);
}
