//! Terrain, scenery, styles, supports and several coasters.

use std::sync::Arc;

use camelback::internals::assets::{Asset, Colour, Object, Style, Theme, Vehicle};
use camelback::internals::check::FindingKind;
use camelback::internals::formats::park_file;
use camelback::internals::generate::GeneratorJob;
use camelback::internals::mesh::{MeshPurpose, object_mesh};
use camelback::internals::park::{Coaster, Park, Prop, RideRequest, Terrain};
use camelback::internals::solid::Primitive;
use camelback::internals::structure::plan_supports;
use camelback::internals::track::{Segment, SegmentKind};
use glam::{DVec2, DVec3, Vec3};
use rayon::prelude::*;

use crate::checks::findings;
use crate::editor::{editing, press, shows};
use crate::generating::generated;
use crate::meshes::open_edges;
use crate::support::*;

fn volume(triangles: &[[Vec3; 3]]) -> f64 {
    triangles.iter().map(|[a, b, c]| f64::from(a.dot(b.cross(*c))) / 6.0).sum()
}

#[test]
fn every_shipped_solid_is_watertight_with_a_positive_volume() {
    let objects = Object::SHIPPED.iter().map(|(name, _)| Object::shipped(name).unwrap());
    let cars = Vehicle::SHIPPED
        .iter()
        .map(|(name, _)| Vehicle::shipped(name).unwrap())
        .flat_map(|own| [own.model(), own.nose()]);
    let objects: Vec<_> = objects.chain(cars.map(Arc::new)).collect();
    let theme = Theme::shipped("day").unwrap();
    let fittings = ["wheel", "station-frame"].map(Object::built_in);
    for object in objects.iter().map(|own| &**own).chain(fittings) {
        assert!(object.bodies().all(|own| own.volume() > 0.0));
        let parts = object.loose_parts().iter().map(|own| Object::new(vec![own.clone()]));
        // The only fixed body of a building is its lettering, which lies flat on a solid board.
        let bodies = object.fixed_bodies().filter(|_| object.template.is_none());
        for alone in parts.chain(bodies.map(|own| Object::preview(vec![own.clone()], Vec::new()))) {
            assert_eq!(
                open_edges(&object_mesh(
                    &alone,
                    &theme,
                    Colour::default(),
                    MeshPurpose::Model(0.02).detail(0.02),
                    0
                )),
                0,
                "{:?}",
                alone.parts
            );
        }
    }
}

#[test]
fn solids_have_the_volumes_of_geometry() {
    use std::f64::consts::PI;
    let angle = vec![[0.0, 0.0], [0.0, 2.0], [1.0, 2.0], [1.0, 1.0], [2.0, 1.0], [2.0, 0.0]];
    let cases = [
        (Primitive::Box(1.0, 2.0, 3.0), 6.0),
        (Primitive::Cylinder(2.0, 3.0), 12.0 * PI),
        (Primitive::Cone(2.0, 3.0), 4.0 * PI),
        (Primitive::Sphere(3.0), 36.0 * PI),
        (Primitive::Torus(3.0, 1.0), 6.0 * PI * PI),
        (Primitive::Extrude(angle.clone(), 2.0), 6.0),
        (Primitive::Sweep(angle, vec![[0.0, 0.0, 0.0], [0.0, 3.0, 4.0]]), 15.0),
        (Primitive::Revolve(vec![[2.0, 0.0], [1.0, 3.0]]), 7.0 * PI),
    ];
    cases.into_iter().for_each(|(solid, expected)| {
        assert_near(volume(&solid.triangles(200)) / expected, 1.0, 2e-3)
    });
}

#[test]
fn every_style_meshes_without_a_seam() {
    for (name, _) in Style::SHIPPED {
        let mut coaster =
            Coaster::from_segments(segments(&[[20., 40., 30., 30.], [-20., 0., 150., 30.]]));
        coaster.settings.style = Some((*name).to_owned());
        coaster.settings.start.position.y = 12.0;
        assert!(Style::shipped(name).is_ok());
        assert_eq!(open_edges(&scene(&park_of(coaster), 0.01).batches[0].mesh), 0, "{name}");
    }
}

#[test]
fn no_support_enters_the_riders_space_and_each_stands_on_the_land() {
    (0..100u64).into_par_iter().for_each(|seed| {
        let mut park = generated(
            &Park::default(),
            &GeneratorJob::New,
            &RideRequest { seed, ..RideRequest::default() },
        );
        park.terrain = Some(Arc::new(Terrain::new(DVec2::ZERO, 500.0, |place| {
            (place.x / 20.0).sin() * 2.0 - 2.0
        })));
        park.coasters[0].settings.style = Some(Style::SHIPPED[seed as usize % 6].0.into());
        let paths = park.paths().unwrap();
        let riders: Vec<DVec3> = (0..paths[0].length() as usize * 3)
            .map(|step| paths[0].rail_frame(step as f64 / 3.0).above(1.1))
            .collect();
        let struts = &plan_supports(&park, &paths)[0];
        let style = park.style(0);
        assert!(
            struts.iter().filter(|strut| strut.has_footing).count() as f64
                > paths[0].length() / 20.0
        );
        for strut in struts {
            let along = strut.to - strut.from;
            let gap = |rider: &DVec3| {
                rider.distance(
                    strut.from
                        + along
                            * ((*rider - strut.from).dot(along) / along.length_squared())
                                .clamp(0.0, 1.0),
                )
            };
            assert!(
                riders
                    .iter()
                    .all(|rider| gap(rider) > 1.1 + f64::from(style.supports.shape.radius())),
                "seed {seed}"
            );
            assert!(!strut.has_footing || (strut.to.y - park.ground_height(strut.to)).abs() < 1e-9);
        }
    });
}

fn straight() -> Park {
    let mut coaster = Coaster::from_segments([
        Segment::straight(20.0, SegmentKind::Platform),
        Segment::straight(60.0, SegmentKind::Lift),
    ]);
    coaster.settings.start.position.y = 2.0;
    park_of(coaster)
}

fn kinds(park: &Park) -> Vec<FindingKind> {
    findings(park)
        .iter()
        .map(|finding| finding.kind())
        .filter(|kind| *kind != FindingKind::Open)
        .collect()
}

#[test]
fn the_scenery_check_follows_the_shape_of_an_object() {
    let with = |object: &str, z: f64, heading: f64, scale: f64| {
        kinds(&Park {
            scenery: Arc::new(vec![Prop {
                heading,
                scale,
                ..Prop::new(object, DVec2::new(50.0, z))
            }]),
            ..straight()
        })
    };
    assert_eq!(with("gate", 0.0, 90.0, 1.0), []);
    assert_eq!(with("no-such-thing", 0.0, 0.0, 1.0), []);
    assert_eq!(with("flag", 1.25, 90.0, 1.0), []);
    for blocked in [
        with("wall", 0.0, 90.0, 1.0),
        with("flag", 1.1, 90.0, 1.0),
        with("gate", 0.0, 90.0, 0.6),
        with("tower", 0.0, 0.0, 3.0),
    ] {
        assert_eq!(blocked, [FindingKind::Scenery]);
    }
}

#[test]
fn a_brush_stroke_moves_the_ground_is_saved_and_undoes_exactly() {
    let mut editor = editing(straight());
    press(&mut editor, ":point 52 0<enter>M+");
    let once = editor.park().clone();
    assert_eq!([52.0, 62.0, 73.0].map(|x| once.land_height(DVec2::new(x, 0.0))), [1.0, 0.5, 0.0]);
    press(&mut editor, "+");
    assert_eq!(kinds(editor.park()), [FindingKind::Ground]);
    press(&mut editor, "l~]5-}x:water -1<enter>");
    assert_eq!(parse(&park_file::write(editor.park())).unwrap(), *editor.park());
    assert!(park_file::write(editor.park()).len() < 10_000);
    press(&mut editor, "5u");
    assert_eq!(*editor.park(), once);
    press(&mut editor, "u");
    assert_eq!(*editor.park(), straight());
}

#[test]
fn terrain_comes_from_a_png_and_a_bad_one_is_named() {
    let sandbox = Sandbox::new();
    image::GrayImage::from_fn(51, 51, |x, _| image::Luma([x as u8 * 5]))
        .save(sandbox.file("ramp.png"))
        .unwrap();
    let park = parse(
        &sandbox
            .run_with(&["edit", "-c", "height-map 51 200 ramp.png", "-o", "-"], "", &[])
            .exits(0)
            .out,
    )
    .unwrap();
    assert_near(
        park.land_height(DVec2::new(50.0, 7.0)) - park.land_height(DVec2::new(10.0, -30.0)),
        10.0,
        0.1,
    );
    assert!(
        sandbox
            .run_with(&["edit", "-c", "height-map 5 200 ride.ron", "-o", "-"], "", &[])
            .exits(2)
            .err
            .contains("ride.ron: this is not a PNG or a JPEG")
    );
    let ragged = "Park(coasters: [], terrain: (origin: (0, 0), spacing: 4, decimetres: [\n\"3*0\",\n\"1 2\"]))";
    assert!(parse(ragged).unwrap_err().starts_with("test.ron:3:1: this row has 2 heights"));
}

#[test]
fn objects_are_placed_moved_changed_scattered_and_deleted_by_key() {
    let mut editor = editing(straight());
    press(&mut editor, "O]rr++><enter>");
    let placed =
        Prop { heading: 30.0, scale: 1.2, lift: 0.5, ..Prop::new("pine", DVec2::new(0.0, 20.0)) };
    assert_eq!(*editor.park().scenery, std::slice::from_ref(&placed));
    press(&mut editor, ":view top<enter>m2lj#hR<enter>");
    assert_eq!(*editor.park().scenery, [Prop { at: [7.5, 24.0], heading: 15.0, ..placed }]);
    press(&mut editor, "d30*");
    shows(&mut editor, "30 placed");
    assert_eq!(kinds(editor.park()), []);
}

#[test]
fn whole_coasters_are_copied_moved_turned_and_dressed() {
    let mut editor = editing(example());
    for line in [
        "duplicate-coaster Twin",
        "turn-coaster 180",
        "move-coaster 5 30",
        "raise-coaster 2",
        "colour #112233",
        "track-style wooden",
        "theme night",
        "view top",
        "keep-shot plan",
    ] {
        editor.run_scripted(line).unwrap();
    }
    let [first, twin] = [0, 1].map(|index| editor.park().coasters[index].path().unwrap());
    assert!(twin.start().front.distance(-first.start().front) < 1e-9 && twin.is_closed());
    let mean_x = |path: &camelback::internals::track::CentreLine| {
        (0..1000).map(|at| path.position(path.length() * f64::from(at) / 1000.0).x).sum::<f64>()
            / 1000.0
    };
    assert_near(mean_x(&twin), mean_x(&first) + 5.0, 0.3);
    assert_near(twin.bounds().min.y, first.bounds().min.y + 2.0, 1e-3);
    assert_eq!(
        (findings(editor.park()), parse(&park_file::write(editor.park())).unwrap()),
        (vec![], editor.park().clone())
    );
    press(&mut editor, "9u");
    assert_eq!(*editor.park(), example());
}

#[test]
fn a_generated_park_and_every_example_are_free_of_findings() {
    let park = parse(&Sandbox::new().run("generate --seed 4 --park 2 -o -").exits(0).out).unwrap();
    assert_eq!(park.coasters.len(), 2);
    assert!(!park.grounds.is_empty() && park.scenery.iter().any(|prop| prop.object == "entrance"));
    assert_eq!(findings(&park), []);
    let examples = example_files();
    assert!(examples.len() >= 5);
    examples.iter().for_each(|file| assert_eq!(findings(&load(file)), [], "{file:?}"));
}

#[test]
fn a_height_map_may_be_a_jpeg() {
    let sandbox = Sandbox::new();
    let ramp = image::GrayImage::from_fn(64, 64, |x, _| image::Luma([x as u8 * 4]));
    let [png, jpeg] = ["a.png", "a.jpg"].map(|name| {
        ramp.save(sandbox.file(name)).unwrap();
        let script = format!("height-map 20 200 {name}");
        parse(&sandbox.run_with(&["edit", "-o", "-"], &script, &[]).exits(0).out).unwrap()
    });
    assert!(png.land_height([90.0, 0.0].into()) > 15.0);
    for x in [-80.0, 0.0, 90.0] {
        assert_near(jpeg.land_height([x, 0.0].into()), png.land_height([x, 0.0].into()), 0.3);
    }
    let said =
        sandbox.run_with(&["edit", "-o", "-"], "height-map 20 200 ride.ron", &[]).exits(2).err;
    assert!(said.contains("not a PNG or a JPEG"));
}
