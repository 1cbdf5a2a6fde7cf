//! Other programs' models look as they do there. A cube in these files is 4 m a side.

use camelback::internals::assets::Object;
use camelback::internals::files::Source;
use camelback::internals::formats::read_model;
use camelback::internals::park::{Park, Shot};
use camelback::internals::photo::Renderer;
use camelback::internals::render::{Backend, Size};
use glam::DVec3;

use crate::support::*;
use crate::tunnels::edited;

fn model(name: &str) -> Object {
    read_model(&Source::read(&in_project("tests/inputs/models").join(name)).unwrap()).unwrap().0
}

/// A park that has been saved and opened again, with the model far from the track.
fn placed(sandbox: &Sandbox, file: &str) -> Park {
    edited(sandbox, "ride.ron", &format!("place {file} 0 -400"))
}

fn with_models() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.shell(&format!("cp '{}'/* .", in_project("tests/inputs/models").display())).exits(0);
    sandbox
}

/// The colour at x and y of the model, seen from `distance` in front of it.
fn colour_at(park: &Park, [x, y]: [f64; 2], distance: f64) -> [u8; 3] {
    let shot = Shot {
        eye: Some([x, y, distance - 400.0]),
        target: Some([x, y, -400.0]),
        ..Shot::default()
    };
    let picture =
        Renderer::new(Backend::Cpu).render(&photo(park, shot, Size::new(64, 64))).unwrap();
    image::Pixel::to_rgb(picture.get_pixel(32, 32)).0
}

fn hue([red, green, blue]: [u8; 3]) -> &'static str {
    match (red / 2 > green.max(blue), green / 2 > red.max(blue), blue / 2 > red.max(green)) {
        (true, ..) => "red",
        (_, true, _) => "green",
        (.., true) => "blue",
        _ => "other",
    }
}

#[test]
fn each_model_has_its_size_and_volume() {
    for (name, size, volume) in [
        ("concave.obj", [6.0, 6.0, 1.0], 28.0),
        ("continued-line.obj", [4.0; 3], 64.0),
        ("usemtl-empty.obj", [4.0; 3], 64.0),
        ("reversed-faces.obj", [4.0; 3], 64.0),
        ("sparse.glb", [4.0, 8.0, 4.0], 128.0),
        ("instances.glb", [16.0, 4.0, 4.0], 192.0),
        ("wall-200m.glb", [200.0, 10.0, 4.0], 8000.0),
        ("two-solids.stl", [10.0, 4.0, 4.0], 128.0),
        ("padded.stl", [4.0; 3], 64.0),
        ("nan-normals.stl", [4.0; 3], 64.0),
    ] {
        let object = model(name);
        assert!(object.bounds().size().distance(DVec3::from(size)) < 1e-4, "{name}");
        assert!(
            name.contains("reversed") || (object.mesh.volume() - volume).abs() < 1e-3,
            "{name}"
        );
    }
}

#[test]
fn each_model_is_drawn_in_its_colours() {
    let sandbox = with_models();
    let two = [([-3.0, 2.0], 9.0, "red"), ([3.0, 2.0], 9.0, "blue")];
    let all_round = |hue| [([0.0, 2.0], 9.0, hue), ([0.0, 2.0], -9.0, hue)];
    for (name, probes) in [
        ("vertex-colours.obj", two),
        ("textured.obj", two),
        ("texture-beside.glb", two),
        ("texture-data-uri.glb", two),
        ("texture-transform.glb", all_round("blue")),
        ("texcoord-1.glb", all_round("blue")),
        ("specular-glossiness.glb", all_round("red")),
        ("cube.gltf", all_round("red")),
        ("mtllib-quoted.obj", all_round("red")),
        ("reversed-faces.obj", all_round("red")),
        ("open-walls.obj", all_round("red")),
        ("double-sided.glb", all_round("red")),
        ("alpha-mask.glb", [([0.0, 5.0], 9.0, "green"), ([2.2, 5.2], 9.0, "other")]),
    ] {
        let park = placed(&sandbox, name);
        for (place, distance, expected) in probes {
            let colour = colour_at(&park, place, distance);
            assert_eq!(hue(colour), expected, "{name} at {place:?} from {distance}: {colour:?}");
        }
    }
}

#[test]
fn a_fine_pattern_is_drawn_as_its_mean_in_linear_light() {
    let sandbox = Sandbox::new();
    let checks =
        image::GrayImage::from_fn(512, 512, |x, y| image::Luma([255 * ((x + y) % 2) as u8]));
    checks.save(sandbox.file("checks.png")).unwrap();
    // Half of white's light is 188 in sRGB, not 128.
    image::GrayImage::from_pixel(4, 4, image::Luma([188])).save(sandbox.file("grey.png")).unwrap();
    let [checks, grey] = ["checks", "grey"].map(|name| {
        sandbox.write(&format!("{name}.mtl"), format!("newmtl a\nmap_Kd {name}.png\n"));
        let square = "v -2 0 0\nv 2 0 0\nv 2 4 0\nv -2 4 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n";
        sandbox.write(&format!("{name}.obj"), format!("mtllib {name}.mtl\nusemtl a\n{square}"));
        colour_at(&placed(&sandbox, &format!("{name}.obj")), [0.3, 2.1], 9.0)
    });
    assert!(checks[1].abs_diff(grey[1]) <= 2, "{checks:?} and {grey:?}");
}

#[test]
fn textures_go_out_again_in_forms_that_assimp_reads() {
    let sandbox = with_models();
    placed(&sandbox, "texture-beside.glb");
    sandbox.run("export edited.ron -o out.glb").exits(0);
    sandbox.shell("assimp extract out.glb taken.png").exits(0);
    sandbox.run("export edited.ron -o out.obj").exits(0);
    assert!(sandbox.shell("assimp info out.obj").exits(0).out.contains("out.texture1.png"));
    let pixels = |name: &str| image::open(sandbox.file(name)).unwrap().to_rgb8();
    let taken = sandbox.list(".").into_iter().find(|name| name.starts_with("taken")).unwrap();
    assert!(
        pixels(&taken) == pixels("palette.png")
            && pixels("out.texture1.png") == pixels("palette.png")
    );
}

#[test]
fn what_a_model_lacks_or_may_not_have_is_named() {
    let sandbox = with_models();
    let read = |name: &str| read_model(&Source::read(&sandbox.file(name)).unwrap());
    std::fs::remove_file(sandbox.file("palette.png")).unwrap();
    for name in ["textured.obj", "texture-beside.glb"] {
        assert!(read(name).unwrap().1.concat().contains("palette.png"), "{name}");
    }
    let cube = sandbox.read("cube.gltf");
    let outside = sandbox.file("cube.bin").display().to_string();
    std::fs::create_dir(sandbox.file("theirs")).unwrap();
    for place in ["../cube.bin", "%2E%2E/cube.bin", &outside, &format!("file://{outside}")] {
        sandbox.write("theirs/cube.gltf", cube.replace("cube.bin", place));
        let error = read("theirs/cube.gltf").err().unwrap().to_string();
        assert!(error.contains("cube.bin"), "{error}");
    }
    sandbox.write(
        "packed.gltf",
        cube.replacen('{', r#"{"extensionsRequired": ["KHR_draco_mesh_compression"],"#, 1),
    );
    assert!(read("packed.gltf").err().unwrap().to_string().contains("KHR_draco_mesh_compression"));
}
