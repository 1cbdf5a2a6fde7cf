//! Past each limit, the real program refuses under a cap of 2 GB on its address space.

use std::fmt::Write;

use camelback::internals::limits::SizeLimit;

use crate::support::*;

/// With `--nocapture`, it prints how long the refusal took.
#[track_caller]
fn refuses(sandbox: &Sandbox, line: &str, file: &str, cap: SizeLimit) {
    let started = std::time::Instant::now();
    let ran = sandbox.shell(&format!("ulimit -v 2000000; camelback {line}")).exits(2);
    println!("{:>6.0} ms  {line}: {}", started.elapsed().as_secs_f64() * 1e3, ran.err.trim());
    assert!(
        ran.err.contains(file) && ran.err.contains(&format!("limit of {} ", cap.limit())),
        "{line}: {}",
        ran.err
    );
    assert!(!sandbox.file("out.ron").exists());
}

/// As many of `item` as a file may hold.
fn filled(start: &str, item: &str, end: &str) -> String {
    let room = (SizeLimit::FileMegabytes.limit() << 20) - start.len() - end.len();
    [start, &item.repeat(room / item.len()), end].concat()
}

#[test]
fn the_largest_file_of_each_kind_is_refused_at_its_limit() {
    let sandbox = Sandbox::new();
    let park = "Park(coasters: [";
    let terrain = "Park(coasters: [], terrain: (origin: (0, 0), spacing: 4, decimetres: [";
    let kilometre = "(length: 1000),";
    let spline = |step: f64, count: u32| {
        let mut text = "PosX,PosY,PosZ,FrontX,FrontY,FrontZ,UpX,UpY,UpZ\n".to_owned();
        (0..count).for_each(|row| {
            writeln!(text, "{},5,0,1,0,0,0,1,0", f64::from(row % 2) * step).unwrap()
        });
        text
    };
    let rcg = |count: u32| {
        [&[0, 0, 0, 1, 0, 0, 0, 0][..], &count.to_be_bytes(), &vec![0; 24 * count as usize]]
            .concat()
    };
    let cases: [(SizeLimit, &dyn Fn() -> Vec<u8>); _] = [
        (SizeLimit::Nesting, &|| filled(park, "(", "").into()),
        (SizeLimit::Nesting, &|| filled("", "<a>", "").into()),
        (SizeLimit::Values, &|| filled(park, "//\n", "])").into()),
        (SizeLimit::Values, &|| filled("<a>", "<b/>", "</a>").into()),
        (SizeLimit::Coasters, &|| filled(park, "(segments: []),", "])").into()),
        (SizeLimit::Coasters, &|| {
            format!("coaster,length,type\n{}", "1,5,\n2,5,\n".repeat(2000)).into()
        }),
        (SizeLimit::Segments, &|| {
            filled("Park(coasters: [(segments: [", "(length: 1),", "])])").into()
        }),
        (SizeLimit::Segments, &|| format!("length,type\n{}", "1,\n".repeat(400_000)).into()),
        (SizeLimit::Segments, &|| rcg(2_000_000)),
        (SizeLimit::TrackKilometres, &|| {
            format!("{park}(segments: [{}])])", kilometre.repeat(99_999)).into()
        }),
        (SizeLimit::TrackKilometres, &|| {
            format!("{park}{}])", format!("(segments: [{}]),", kilometre.repeat(240)).repeat(200))
                .into()
        }),
        (SizeLimit::TrackKilometres, &|| spline(90.0, 490_000).into()),
        (SizeLimit::Objects, &|| {
            filled("Park(coasters: [], scenery: [", "(object: \"oak\", at: (1, 2)),", "])").into()
        }),
        (SizeLimit::Assets, &|| {
            format!("Park(coasters: [], library: [{}])", "(),".repeat(201)).into()
        }),
        (SizeLimit::Shots, &|| filled("Park(coasters: [], shots: [", "(),", "])").into()),
        (SizeLimit::TerrainSide, &|| filled(terrain, "\"1025*0\",", "]))").into()),
        (SizeLimit::TerrainSide, &|| format!("{terrain}\"4000000000*0\"]))").into()),
        (SizeLimit::Points, &|| filled("", "1 2 3\n", "").into()),
        (SizeLimit::Points, &|| "1 2 3\n".repeat(SizeLimit::Points.limit() + 1).into()),
        (SizeLimit::Points, &|| format!("[{}]", "[1,2,3],".repeat(600_000)).into()),
        (SizeLimit::Points, &|| filled("<a>", "<vertex/>", "</a>").into()),
        (SizeLimit::CurveKilometres, &|| "0 0 0\n900 0 0\n0 0 900\n".repeat(160_000).into()),
    ];
    for (cap, bytes) in cases {
        sandbox.write("big.dat", bytes());
        refuses(&sandbox, "import big.dat -o out.ron", "big.dat", cap);
    }
    refuses(&sandbox, "check /dev/zero", "/dev/zero", SizeLimit::FileMegabytes);
}

#[test]
fn too_much_work_is_refused_before_it_starts() {
    let sandbox = Sandbox::new();
    refuses(&sandbox, "render ride.ron --size 8193x100 -o a.jpg", "--size", SizeLimit::PictureSide);
    refuses(&sandbox, "render ride.ron --size 32769x100 -o a.png", "--size", SizeLimit::PosterSide);
    refuses(
        &sandbox,
        "render ride.ron --film ride --frames 90001 -o a.gif",
        "a.gif",
        SizeLimit::Frames,
    );
    refuses(
        &sandbox,
        "edit -c 'add 0 0 0 0.1' -c 'duplicate 99999' -o out.ron",
        "-c:2",
        SizeLimit::Segments,
    );
    sandbox.write(
        "long.ron",
        format!("Park(coasters: [(segments: [{}])])", "(length: 1000),".repeat(250)),
    );
    refuses(&sandbox, "export long.ron --spacing 0.01 -o a.csv", "a.csv", SizeLimit::Points);
    refuses(
        &sandbox,
        "edit long.ron -c add-coaster -o out.ron",
        "-c:1",
        SizeLimit::TrackKilometres,
    );
    sandbox.write(
        "wood.ron",
        format!(
            "Park(coasters: [], scenery: [{}])",
            "(object: \"oak\", at: (1, 2)),".repeat(100_000)
        ),
    );
    refuses(&sandbox, "export wood.ron -o a.stl", "a.stl", SizeLimit::ModelTriangles);
    refuses(&sandbox, "edit wood.ron -c place -o out.ron", "-c:1", SizeLimit::Objects);
    let outline = "(0, 0), (1, 0), (0, 1),".repeat(9000);
    let points = "(0, 0, 0), (1, 1, 1),".repeat(9000);
    sandbox.write(
        ".config/camelback/objects/coil.ron",
        format!("Object(parts: [(shape: Sweep([{outline}], [{points}]))])"),
    );
    sandbox.write("coil.ron", "Park(coasters: [], scenery: [(object: \"coil\", at: (0, 0))])");
    refuses(&sandbox, "render coil.ron -o a.png", "objects/coil.ron:1", SizeLimit::ObjectTriangles);
    image::GrayImage::new(8193, 2).save(sandbox.file("wide.png")).unwrap();
    refuses(
        &sandbox,
        "edit -c 'height-map 10 100 wide.png' -o out.ron",
        "wide.png",
        SizeLimit::PictureSide,
    );
}

fn with_models(count: usize, steps: &[String]) -> String {
    let lines: String = steps.iter().map(|step| format!("\"\\\"{step}\\\",\",")).collect();
    let entry = |number| {
        format!(
            "(kind: Object, name: \"m{number}\", lines: [\"Object(steps: [\", {lines} \"])\"]),"
        )
    };
    format!("Park(coasters: [], library: [{}])", (0..count).map(entry).collect::<String>())
}

#[test]
fn too_many_keys_trains_or_steps_are_refused() {
    let sandbox = Sandbox::new();
    let element = |fields: &str| {
        format!(
            "Park(coasters: [(segments: [(length: 9, element: (name: \"a\", segments: 1, {fields}))])])"
        )
    };
    let keys =
        Vec::from_iter((0..1_000_000).map(|time| format!("{}:1", f64::from(time) / 1e5))).join(",");
    let steps = |first: &[&str], more: &[&str], times: usize| {
        Vec::from_iter(first.iter().chain(&more.repeat(times)).map(|step| step.to_string()))
    };
    let ball = ["sphere sides=64", "array count=4 x=3"];
    let cases = [
        (SizeLimit::Keys, element(&format!("keys: {{\"vertical\": \"{keys}\"}}"))),
        (SizeLimit::Keys, element(&format!("points: \"{}\"", "1:1:1:1,".repeat(1_000_000)))),
        (SizeLimit::Segments, element(&format!("parts: [{}]", "(length: 1),".repeat(1_000_000)))),
        (
            SizeLimit::TrainKilometres,
            format!("Park(coasters: [(trains: 12, segments: [{}])])", "(length: 1000),".repeat(21)),
        ),
        (SizeLimit::Steps, with_models(1, &steps(&["box"], &["spin"], 100_000))),
        (
            SizeLimit::StepTriangles,
            with_models(
                1,
                &steps(&["sphere sides=64"], &["box width=0.1 depth=0.1", "subtract"], 240),
            ),
        ),
        (
            SizeLimit::StepTriangles,
            with_models(
                1,
                &steps(&["prism sides=64", "array count=60 x=5", "chamfer distance=0.01"], &[], 0),
            ),
        ),
        (SizeLimit::StepTriangles, with_models(200, &steps(&ball, &["spin"], 50))),
    ];
    for (cap, text) in cases {
        sandbox.write("big.ron", text);
        refuses(&sandbox, "check big.ron", "big.ron", cap);
    }
    refuses(&sandbox, "render ride.ron --passes 1001 -o a.png", "--passes", SizeLimit::Passes);
}

#[test]
fn the_largest_model_of_each_kind_is_refused() {
    let sandbox = Sandbox::new();
    let corners = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
    let glb = |json: &str, binary: &[u8]| {
        let length = |bytes: &[u8]| (bytes.len() as u32).to_le_bytes();
        [
            &b"glTF\x02\0\0\0"[..],
            &((28 + json.len() + binary.len()) as u32).to_le_bytes(),
            &length(json.as_bytes()),
            b"JSON",
            json.as_bytes(),
            &length(binary),
            b"BIN\0",
            binary,
        ]
        .concat()
    };
    // Each of many nodes has the same long list of points, which makes no triangle.
    let shared = format!(
        r#"{{"asset": {{"version": "2.0"}}, "buffers": [{{"byteLength": 300000}}],
        "scenes": [{{"nodes": {:?}}}], "nodes": [{}{{"mesh": 0}}],
        "meshes": [{{"primitives": [{{"mode": 0, "indices": 1, "attributes": {{"POSITION": 0}}}}]}}],
        "accessors": [{{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 1, "min": [0, 0, 0], "max": [0, 0, 0]}},
                      {{"bufferView": 0, "componentType": 5121, "type": "SCALAR", "count": 300000}}],
        "bufferViews": [{{"buffer": 0, "byteLength": 300000}}]}}"#,
        Vec::from_iter(0..=40_000),
        r#"{"mesh": 0},"#.repeat(40_000)
    );
    let triangles = 1_300_000_u32;
    type Bytes<'a> = &'a dyn Fn() -> Vec<u8>;
    let cases: [(SizeLimit, &str, Bytes); _] = [
        (SizeLimit::MeshTriangles, "a.obj", &|| filled(corners, "f 1 2 3\n", "").into()),
        (SizeLimit::MeshTriangles, "a.obj", &|| {
            filled(&format!("{corners}f "), "1 2 3 ", "\n").into()
        }),
        (SizeLimit::ModelRecords, "a.obj", &|| filled(corners, "o a\n", "").into()),
        (SizeLimit::ModelRecords, "a.obj", &|| filled(corners, "mtllib a.obj\n", "").into()),
        (SizeLimit::ModelRecords, "a.glb", &|| {
            glb(&format!("[{}0]", "{\"a\":0},".repeat(7_000_000)), &[])
        }),
        (SizeLimit::Values, "a.glb", &|| glb(&format!("[{}0]", "[],".repeat(20_000_000)), &[])),
        (SizeLimit::MeshTriangles, "a.glb", &|| glb(&shared, &vec![0; 300_000])),
        (SizeLimit::MeshTriangles, "a.stl", &|| {
            [&[0; 80][..], &triangles.to_le_bytes(), &vec![0; 50 * triangles as usize]].concat()
        }),
    ];
    for (cap, file, bytes) in cases {
        sandbox.write(file, bytes());
        refuses(&sandbox, &format!("edit -c 'place {file} 0 0' -o out.ron"), file, cap);
    }
}

#[test]
fn a_park_at_a_limit_is_read() {
    let coaster = format!("(segments: [{}]),", "(length: 2.5),".repeat(500));
    let shots = "(),".repeat(1000);
    let scenery = "(object: \"oak\", at: (1, 2)),".repeat(100_000);
    let rows = "\"1025*0\",".repeat(1025);
    let park = parse(&format!(
        "Park(coasters: [{}], shots: [{shots}], scenery: [{scenery}], terrain: (origin: (0, 0), spacing: 4, decimetres: [{rows}]))",
        coaster.repeat(200)
    ));
    assert_eq!(park.unwrap().coasters.len(), 200);
}
