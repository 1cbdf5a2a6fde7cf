//! What a script can ask of `render` besides a colour picture of everything.

use std::collections::BTreeSet;

use camelback::internals::formats::park_file;
use camelback::internals::park::{Park, Shot};
use camelback::internals::photo::{PassHooks, PhotoRequest, Quality, Renderer, Tiling};
use camelback::internals::render::{Backend, Size};
use glam::{Mat4, Vec2, Vec3};
use image::RgbaImage;
use serde_json::Value;

use crate::editor::editing;
use crate::site::{run, scripted};
use crate::support::*;

/// A sandbox with `park.ron`: two rides, a hill, a shop, trees, a pond and visitors.
fn sandbox_with_park() -> (Sandbox, Park) {
    let mut editor = editing(example());
    run(
        &mut editor,
        "name-coaster Wolf; duplicate-coaster Fox, <Red>; move-coaster 0 220; point -150 60; brush 40; raise-ground 6",
    );
    run(
        &mut editor,
        "place shop -60 -90; wood -120,-140 0,-110; pond 20,-140 70,-100; path -90,-75 60,-85 lamps; visitors 60",
    );
    let sandbox = Sandbox::new();
    sandbox.write("park.ron", park_file::write(editor.park()));
    (sandbox, editor.park().clone())
}

fn picture(sandbox: &Sandbox, name: &str) -> RgbaImage {
    image::open(sandbox.file(name)).unwrap().into_rgba8()
}

fn described(sandbox: &Sandbox, flags: &str) -> Value {
    sandbox.run(&format!("render park.ron --describe things.json {flags}")).exits(0);
    serde_json::from_str(&sandbox.read("things.json")).unwrap()
}

fn names(description: &Value) -> BTreeSet<&str> {
    description["things"]
        .as_array()
        .unwrap()
        .iter()
        .map(|thing| thing["name"].as_str().unwrap())
        .collect()
}

fn numbers<const COUNT: usize>(list: &Value) -> [f32; COUNT] {
    std::array::from_fn(|index| list[index].as_f64().unwrap() as f32)
}

fn hex(pixel: &image::Rgba<u8>) -> String {
    format!("#{:02x}{:02x}{:02x}", pixel[0], pixel[1], pixel[2])
}

#[test]
fn the_track_projects_onto_its_colour_in_the_mask_and_each_box_is_tight() {
    let (sandbox, park) = sandbox_with_park();
    let description =
        described(&sandbox, "--pass mask --hide trains --tilt 50 --size 1000x800 -o mask.png");
    let mask = picture(&sandbox, "mask.png");
    let things = description["things"].as_array().unwrap();
    let matrix = Mat4::from_cols_array(&numbers(&description["camera"]["view_projection"]));
    for (coaster, path) in park.paths().unwrap().iter().enumerate() {
        let colour = &things
            .iter()
            .find(|thing| {
                thing["name"] == park.coaster_title(coaster) && thing["kind"] == "coaster"
            })
            .unwrap()["colour"];
        for segment in 0..path.arcs().len() {
            let point =
                matrix.project_point3(path.rail_frame(path.span(segment).end).position.as_vec3());
            let pixel =
                (Vec2::new(1.0 + point.x, 1.0 - point.y) * Vec2::new(500.0, 400.0)).as_uvec2();
            assert!(
                (0..9)
                    .any(|near| hex(&mask[(pixel.x + near % 3 - 1, pixel.y + near / 3 - 1)])
                        == *colour),
                "{coaster}, {segment}"
            );
        }
    }
    let colours = BTreeSet::from_iter(
        things
            .iter()
            .map(|thing| thing["colour"].as_str().unwrap().to_owned())
            .chain(["#000000".into()]),
    );
    let pixels = Vec::from_iter(mask.enumerate_pixels().map(|(x, y, pixel)| (x, y, hex(pixel))));
    assert!(
        colours.len() == things.len() + 1
            && pixels.iter().all(|(.., colour)| colours.contains(colour))
    );
    for thing in things {
        let own = || pixels.iter().filter(|(.., colour)| thing["colour"] == *colour);
        let corners = [
            own().map(|at| at.0).min(),
            own().map(|at| at.1).min(),
            own().map(|at| at.0 + 1).max(),
            own().map(|at| at.1 + 1).max(),
        ];
        assert_eq!(thing["box"], serde_json::json!(corners));
    }
}

/// The triangles of a `.glb`, where its nodes put them, as the `gltf` crate reads them.
fn triangles_in(bytes: &[u8]) -> Vec<[Vec3; 3]> {
    let file = gltf::Gltf::from_slice(bytes).unwrap();
    let mut triangles = Vec::new();
    for node in file.nodes() {
        let placement = Mat4::from_cols_array_2d(&node.transform().matrix());
        for primitive in node.mesh().iter().flat_map(|mesh| mesh.primitives()) {
            let reader = primitive.reader(|_| file.blob.as_deref());
            let points = Vec::from_iter(
                reader
                    .read_positions()
                    .unwrap()
                    .map(|point| placement.transform_point3(point.into())),
            );
            let indices = Vec::from_iter(reader.read_indices().unwrap().into_u32());
            triangles.extend(
                indices
                    .as_chunks::<3>()
                    .0
                    .iter()
                    .map(|corners| corners.map(|corner| points[corner as usize])),
            );
        }
    }
    triangles
}

/// The distance along a ray to the nearest triangle, and its normal, by the Möller-Trumbore algorithm.
fn cast(triangles: &[[Vec3; 3]], origin: Vec3, direction: Vec3) -> Option<(f32, Vec3)> {
    let hit = |[a, b, c]: &[Vec3; 3]| {
        let (across, offset) = (direction.cross(*c - *a), origin - *a);
        let scale = (*b - *a).dot(across).recip();
        let (u, v) = (offset.dot(across) * scale, direction.dot(offset.cross(*b - *a)) * scale);
        let distance = (*c - *a).dot(offset.cross(*b - *a)) * scale;
        (u >= 0.0 && v >= 0.0 && u + v <= 1.0 && distance > 0.0)
            .then(|| (distance, (*b - *a).cross(*c - *a).normalize()))
    };
    triangles.iter().filter_map(hit).min_by(|one, other| one.0.total_cmp(&other.0))
}

#[test]
fn depths_and_normals_are_those_of_rays_cast_at_the_exported_model() {
    let sandbox = Sandbox::new();
    sandbox.write("park.ron", park_file::write(scripted("point 20 -45; brush 25; raise-ground 4; place shop 0 -20 style=western; place gate 20 -12").park()));
    let view = "--hide trains --eye 30,14,22 --target 8,2,-15 --size 160x120";
    let description = described(&sandbox, &format!("{view} --pass depth,normal -o all.png"));
    sandbox.run(&format!("render park.ron {view} --pass depth -o depth.exr")).exits(0);
    sandbox.run("export park.ron --hide trains -o park.glb").exits(0);
    let triangles = triangles_in(&std::fs::read(sandbox.file("park.glb")).unwrap());
    let exact = exr::prelude::read_first_flat_layer_from_file(sandbox.file("depth.exr")).unwrap();
    let exact = Vec::from_iter(exact.layer_data.channel_data.list[1].sample_data.values_as_f32());
    let (steps, normals) = (
        image::open(sandbox.file("all-depth.png")).unwrap().into_luma16(),
        picture(&sandbox, "all-normal.png"),
    );
    let step = description["depth_step"].as_f64().unwrap() as f32;
    let [eye, target] =
        ["eye", "target"].map(|field| Vec3::from(numbers(&description["camera"][field])));
    let to_world =
        Mat4::from_cols_array(&numbers(&description["camera"]["view_projection"])).inverse();
    let (mut count, mut same_depth, mut same_normal) = (0, 0, 0);
    for (x, y) in (2..120).step_by(5).flat_map(|y| (2..160).step_by(5).map(move |x| (x, y))) {
        let direction = (to_world.project_point3(Vec3::new(
            (x as f32 + 0.5) / 80.0 - 1.0,
            1.0 - (y as f32 + 0.5) / 60.0,
            0.001,
        )) - eye)
            .normalize();
        let depth = exact[(y * 160 + x) as usize];
        let Some((distance, normal)) = cast(&triangles, eye, direction) else { continue };
        assert_near(
            (f32::from(steps[(x, y)][0]) * step).into(),
            depth.into(),
            f64::from(step) * 0.51,
        );
        count += 1;
        same_depth += usize::from(
            (distance * direction.dot((target - eye).normalize()) / depth - 1.0).abs() < 0.01,
        );
        same_normal += usize::from(
            (Vec3::from([0, 1, 2].map(|axis| f32::from(normals[(x, y)][axis]))) / 127.5 - 1.0)
                .dot(normal)
                > 0.9,
        );
    }
    // Thin rails are drawn wider than they are, and small trim is left out.
    assert!(
        count > 500 && same_depth * 100 > count * 97 && same_normal * 100 > count * 90,
        "{same_depth} and {same_normal} of {count}"
    );
}

#[test]
fn only_and_hide_leave_things_out_of_pictures_and_models_and_the_camera_frames_the_rest() {
    let (sandbox, _) = sandbox_with_park();
    let seen =
        |flags: &str| described(&sandbox, &format!("--size 900x600 --tilt 40 {flags} -o a.png"));
    let all = seen("");
    assert!(
        names(&all).is_superset(
            &[
                "Wolf",
                "Fox, <Red>",
                "Wolf train 1",
                "shop",
                "oak",
                "pond",
                "path",
                "ground",
                "visitors"
            ]
            .into()
        ),
        "{:?}",
        names(&all)
    );
    let wolf = seen("--only wolf");
    assert_eq!(names(&wolf), ["Wolf", "Wolf train 1", "ground"].into());
    let [left, _, right, _] = numbers(&wolf["things"][1]["box"]);
    assert!(right - left > 700.0);
    assert_eq!(
        names(&seen("--hide scenery,terrain --hide visitors --hide 2")),
        ["Wolf", "Wolf train 1"].into()
    );
    assert!(
        names(&seen("--only scenery"))
            .iter()
            .all(|name| !name.contains("Wolf") && *name != "visitors")
    );
    let size_of = |flags: &str| {
        sandbox.run(&format!("export park.ron {flags} -o a.glb")).exits(0);
        triangles_in(&std::fs::read(sandbox.file("a.glb")).unwrap()).len()
    };
    assert_eq!(
        size_of("--only track") + size_of("--only supports") + size_of("--only trains"),
        size_of("--only 1,2")
    );
    assert!(size_of("--only supports") > 1000 && size_of("--only 1") < size_of("--only 1,2"));
    let each = described(&sandbox, "--each-coaster --hide scenery,visitors --size 200x100 -o each");
    assert_eq!(sandbox.list("each"), ["park-Fox___Red_.png", "park-Wolf.png"]);
    assert!(names(&each["pictures"][1]).iter().all(|name| !name.contains("Wolf")));
    assert!(
        sandbox.run("render park.ron --hide wolves -o a.png").exits(2).err.contains("Wolf, Fox")
    );
}

#[test]
fn flags_that_cannot_give_what_they_ask_for_are_refused() {
    let (sandbox, _) = sandbox_with_park();
    for (flags, cause) in [
        ("--pass mask -o a.jpg", "JPEG"),
        ("-o a.exr", "--pass depth"),
        ("--pass depth --view sheet -o a.png", "one camera"),
        ("--pass mask,normal --film turntable -o a.gif", "folder"),
        ("-o a.svg", "--view map"),
        ("--size 9000x100 -o a.jpg", "8192"),
        ("--size 32769x100 -o a.png", "32768"),
        ("--sun 25:00 -o a.png", "18:30"),
        ("--sun 6:00-9:00 -o a.png", "--film"),
        ("--font park.ron -o a.png", "no font"),
        ("--only trains --hide trains -o a.png", "nothing"),
        ("--film path -o a.gif", "time-shot"),
    ] {
        let error = sandbox.run(&format!("render park.ron {flags}")).exits(2).err;
        assert!(error.contains(cause), "{flags}: {error}");
    }
    assert_eq!(sandbox.list("").iter().filter(|name| name.starts_with("a.")).count(), 0);
}

#[test]
fn a_poster_in_tiles_is_the_picture_drawn_whole() {
    let (_, park) = sandbox_with_park();
    let shot = Shot {
        eye: Some([60.0, 14.0, -170.0]),
        target: Some([20.0, 8.0, -60.0]),
        ..Shot::default()
    };
    for quality in [None, Some(Quality { passes: 4, ..Quality::PHOTO })] {
        let request = PhotoRequest {
            quality,
            caption: Some("Wolf".into()),
            has_hud: true,
            ..photo(&park, shot.clone(), Size::new(500, 300))
        };
        let mut renderer = Renderer::new(Backend::Cpu);
        let mut file = Vec::new();
        let hooks = PassHooks { shot_after: &|_| shot.clone(), on_pass: &|| () };
        renderer
            .write_poster(&request, Tiling { tile: Size::new(128, 64) }, hooks, &mut file)
            .unwrap();
        let (tiled, whole) = (
            image::load_from_memory(&file).unwrap().into_rgba8(),
            renderer.render(&request).unwrap(),
        );
        let differences =
            Vec::from_iter(tiled.iter().zip(whole.iter()).map(|(one, other)| one.abs_diff(*other)));
        let mean = differences.iter().map(|difference| f64::from(*difference)).sum::<f64>()
            / differences.len() as f64;
        let visible = differences.iter().filter(|difference| **difference > 16).count();
        assert!(mean < 0.15 && visible < differences.len() / 1000, "{mean}, {visible}");
    }
}

#[test]
fn a_video_has_the_frames_the_size_and_the_rate_that_were_asked_for() {
    let (sandbox, _) = sandbox_with_park();
    for (file, size, expected) in
        [("./-y a;b.mp4", "96x64", "96,64,12/1,7"), ("a.webm", "95x63", "95,63,12/1,7")]
    {
        sandbox
            .run_with(
                &[
                    "render", "park.ron", "--film", "ride", "--hud", "--frames", "7", "--fps",
                    "12", "--size", size, "-o", file,
                ],
                "",
                &[],
            )
            .exits(0);
        let probed = sandbox.shell(&format!("ffprobe -v error -count_frames -show_entries stream=width,height,r_frame_rate,nb_read_frames -of csv=p=0 '{file}'"));
        assert_eq!(probed.exits(0).out.trim().trim_end_matches(','), expected);
    }
    let without = sandbox.run_with(
        &["render", "park.ron", "--film", "ride", "-o", "none.mp4"],
        "",
        &[("PATH", "/no/folder")],
    );
    assert!(
        without.exits(2).err.contains("apt install ffmpeg") && !sandbox.file("none.mp4").exists()
    );
}

#[test]
fn a_camera_path_is_at_each_shot_at_its_time_and_a_film_describes_each_frame() {
    let sandbox = Sandbox::new();
    let shot = |name: &str, x: u32, time: u32, easing: &str| {
        format!("(name: \"{name}\", eye: ({x}, 20, 50), target: (0, 0, 0), time: {time}{easing})")
    };
    let shots =
        [shot("c", 80, 6, ", easing: In"), shot("a", 0, 2, ""), shot("b", 40, 4, "")].join(", ");
    sandbox.write(
        "park.ron",
        format!("Park(coasters: [(rows: [Platform()])], shots: [{shots}, (name: \"untimed\")])"),
    );
    let film = described(&sandbox, "--film path --fps 1 --size 32x32 --pass colour,mask -o frames");
    let eyes = Vec::from_iter(
        film["frames"]
            .as_array()
            .unwrap()
            .iter()
            .map(|frame| frame["camera"]["eye"][0].as_f64().unwrap()),
    );
    // Half way through an ease-in, a quarter of the way is done.
    assert_eq!(eyes, [0.0, 20.0, 40.0, 50.0]);
    assert_eq!(sandbox.list("frames/mask").len(), 4);
    let timed = parse(
        &sandbox
            .run_with(&["edit", "park.ron", "-c", "time-shot untimed 9 sine", "-o", "-"], "", &[])
            .exits(0)
            .out,
    )
    .unwrap();
    assert!(
        timed
            .shots
            .iter()
            .any(|shot| shot.time == Some(9.0) && format!("{:?}", shot.easing) == "Some(Sine)")
    );
}

#[test]
fn a_pole_s_shadow_points_away_from_the_sun_of_that_hour() {
    let sandbox = Sandbox::new();
    sandbox.write("park.ron", "Park(coasters: [], scenery: [(object: \"tower\", at: (0, 0))])");
    let brightness = |time: &str, [x, y]: [u32; 2]| {
        sandbox.run(&format!("render park.ron --sun {time} --view top --target 0,0,0 --zoom 0.5 --size 200x200 --describe things.json -o a.png")).exits(0);
        let metre = numbers::<16>(
            &serde_json::from_str::<Value>(&sandbox.read("things.json")).unwrap()["camera"]["view_projection"],
        )[0] * 100.0;
        let place = |step: u32| (100.0 + (step as f32 - 1.0) * 6.5 * metre) as u32;
        f32::from(picture(&sandbox, "a.png")[(place(x), place(y))][1])
    };
    let [west, east, north, south] = [[0, 1], [2, 1], [1, 0], [1, 2]];
    assert!(
        brightness("07:30", west) < 0.85 * brightness("07:30", east)
            && brightness("16:30", east) < 0.85 * brightness("16:30", west)
    );
    assert!(
        brightness("12:00", north) < 0.85 * brightness("12:00", south)
            && brightness("00:00", south) < 0.6 * brightness("12:00", south)
    );
}

#[test]
fn no_two_labels_of_a_map_overlap_and_names_stay_text() {
    let (sandbox, mut park) = sandbox_with_park();
    // Stations in one place leave their markers no room of their own.
    park.coasters.extend(vec![park.coasters[1].clone(); 14]);
    sandbox.write("crowded.ron", park_file::write(&park));
    for (file, size) in [("park", "1280x720"), ("crowded", "1280x720"), ("crowded", "400x700")] {
        sandbox.run(&format!("render {file}.ron --view map --size {size} -o map.svg")).exits(0);
        let svg = sandbox.read("map.svg");
        let document = roxmltree::Document::parse(&svg).unwrap();
        let texts = Vec::from_iter(document.descendants().filter(|node| node.has_tag_name("text")));
        let boxes = Vec::from_iter(texts.iter().map(|text| {
            let [x, y, size, length] = ["x", "y", "font-size", "textLength"]
                .map(|name| text.attribute(name).unwrap().parse::<f32>().unwrap());
            [Vec2::new(x, y - 0.76 * size), Vec2::new(x + length, y + 0.2 * size)]
        }));
        for (index, [min, max]) in boxes.iter().enumerate() {
            assert!(
                boxes[..index]
                    .iter()
                    .all(|[low, high]| min.cmpge(*high).any() || max.cmple(*low).any()),
                "{file} {size}: {:?}",
                texts[index].text()
            );
        }
        let count = |wanted: &str| texts.iter().filter(|text| text.text() == Some(wanted)).count();
        assert!(
            count("Fox, <Red>") >= 1
                && count("N") == 1
                && count("2") == 2
                && (file == "park" || count("16") == 2)
        );
    }
}

#[test]
fn a_title_has_its_own_letters_or_the_missing_ones_are_named() {
    let (sandbox, _) = sandbox_with_park();
    let titled = |title: &str| {
        let warnings = sandbox
            .run_with(
                &["render", "park.ron", "--size", "300x120", "--title", title, "-o", "a.png"],
                "",
                &[],
            )
            .exits(0)
            .err;
        (picture(&sandbox, "a.png").into_raw(), warnings)
    };
    let drawn = ["Łódź", "?ód?", "Горка", "Ωμέγα", "?????"].map(titled);
    assert!(
        BTreeSet::from_iter(&drawn).len() == 5
            && drawn.iter().all(|(_, warnings)| warnings.is_empty())
    );
    assert!(titled("Fuji 富士").1.contains("士富"));
    // The serif font has some letters that the built-in ones lack.
    sandbox.write("other.ttf", dejavu::serif::regular());
    let own = ('\u{2000}'..'\u{f8ff}').find(|letter| {
        let has = |bytes| ttf_parser::Face::parse(bytes, 0).unwrap().glyph_index(*letter).is_some();
        has(dejavu::serif::regular()) && !has(dejavu::sans::bold())
    });
    let own = own.unwrap().to_string();
    assert!(titled(&own).1.contains("--font"));
    assert_eq!(
        sandbox
            .run(&format!("render park.ron --size 300x120 --font other.ttf --title {own} -o a.png"))
            .exits(0)
            .err,
        ""
    );
}

#[test]
fn the_legend_and_the_caption_never_cover_each_other() {
    let (_, park) = sandbox_with_park();
    for (size, title) in [
        (Size::new(360, 640), "Wolf"),
        (Size::new(640, 360), "The Great Northern Timber Wolf Express"),
    ] {
        let drawn = |title: &str, has_legend: bool| {
            let mut request = PhotoRequest {
                caption: Some(title.into()),
                has_legend,
                ..photo(&park, Shot::default(), size)
            };
            request.content.heat = Some(camelback::internals::park::HeatQuantity::Speed);
            Renderer::new(Backend::Cpu).render(&request).unwrap()
        };
        let (caption, both, other_name) =
            (drawn(title, false), drawn(title, true), drawn(" ", false));
        assert!(caption != both);
        let is_lettering = |x: u32, y: u32| {
            caption[(x, y)] != other_name[(x, y)]
                || (y > size.height - 32 && caption[(x, y)][0] > 220)
        };
        assert!(
            both.enumerate_pixels()
                .all(|(x, y, pixel)| !is_lettering(x, y) || *pixel == caption[(x, y)]),
            "{size}"
        );
    }
}

#[test]
fn a_panorama_has_the_tags_that_viewers_look_for() {
    use image::ImageDecoder;
    let (sandbox, _) = sandbox_with_park();
    for name in ["a.png", "a.jpg", "a.webp"] {
        for _ in 0..2 {
            assert_eq!(
                sandbox
                    .run(&format!(
                        "render park.ron --view panorama --eye 0,30,0 --size 128x64 -o {name}"
                    ))
                    .exits(0)
                    .err,
                ""
            );
        }
        let mut decoder =
            image::ImageReader::open(sandbox.file(name)).unwrap().into_decoder().unwrap();
        let xmp = String::from_utf8(decoder.xmp_metadata().unwrap().expect(name)).unwrap();
        let document = roxmltree::Document::parse(&xmp).unwrap();
        let tag = |tag: &str| {
            document
                .descendants()
                .find_map(|node| node.attribute(("http://ns.google.com/photos/1.0/panorama/", tag)))
        };
        assert_eq!(
            [tag("ProjectionType"), tag("FullPanoWidthPixels")],
            [Some("equirectangular"), Some("128")]
        );
        assert_eq!(picture(&sandbox, name).dimensions(), (128, 64));
    }
}
