//! Elevation grids, underlays and GeoJSON plots.
//!
//! The `hill-` files are one made-up hill, which GDAL has put into four coordinate systems. Its
//! peak is 60 m east and 90 m north of their middle. The others hold a cone, 30 m east and north.

use camelback::internals::files::Source;
use camelback::internals::formats::{SiteRequest, read_site};
use camelback::internals::park::{Park, Shot, Terrain, View};
use camelback::internals::photo::Renderer;
use camelback::internals::render::{Backend, Size};
use glam::{DVec2, IVec2};
use rand::RngExt;

use crate::support::*;

/// The latitude and the longitude of the hill's peak, by `gdaltransform`.
const PEAK: [f64; 2] = [46.547_360_0, 7.961_195_0];

fn hill(from_peak: DVec2) -> f64 {
    60.0 * (-from_peak.length_squared() / 7200.0).exp()
}

fn input(name: &str) -> Source {
    Source::read(&in_project("tests/inputs/sites").join(name)).unwrap()
}

fn with_sites() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.shell(&format!("cp '{}'/* .", in_project("tests/inputs/sites").display())).exits(0);
    sandbox
}

/// The park that a script makes, read back from its file, and what was said.
fn scripted(sandbox: &Sandbox, script: &str) -> (Park, String) {
    let ran = sandbox.run_with(&["edit", "-o", "-"], script, &[]).exits(0);
    (parse(&ran.out).unwrap(), ran.err)
}

fn nodes(terrain: &Terrain) -> impl Iterator<Item = (DVec2, f64)> {
    let size = terrain.size();
    let nodes =
        (0..size.element_product()).map(move |index| IVec2::new(index % size.x, index / size.x));
    nodes.map(|node| (terrain.node_position(node), terrain.node_height(node)))
}

fn worst_error(terrain: &Terrain, surface: impl Fn(DVec2) -> f64) -> f64 {
    nodes(terrain).map(|(place, height)| (height - surface(place)).abs()).fold(0.0, f64::max)
}

fn peak(terrain: &Terrain) -> DVec2 {
    nodes(terrain).max_by(|one, other| one.1.total_cmp(&other.1)).unwrap().0
}

#[test]
fn one_site_is_the_same_in_each_form() {
    // The files have whole metres.
    let cone = |place: DVec2| (60.0 - 1.5 * place.distance(DVec2::new(30.0, -30.0))).max(0.0);
    for (name, width) in [
        ("site.asc", None),
        ("site.tif", None),
        ("terrain-rgb.png", Some(160.0)),
        ("metres-16bit.png", Some(160.0)),
    ] {
        let site =
            read_site(&input(name), &SiteRequest { width, ..SiteRequest::default() }).unwrap();
        assert_eq!(
            (site.terrain.corners(), site.terrain.spacing, site.base),
            ([-80.0, 80.0].map(DVec2::splat), 5.0, 200.0),
            "{name}"
        );
        assert!(
            worst_error(&site.terrain, cone) <= 0.5
                && peak(&site.terrain) == DVec2::new(30.0, -30.0),
            "{name}"
        );
    }
}

#[test]
fn a_hill_has_its_true_size_in_each_coordinate_system() {
    for name in ["hill-utm.tif", "hill-degrees.tif", "hill-mercator.tif", "hill-swiss.tif"] {
        let request = SiteRequest {
            at: Some(PEAK.into()),
            width: Some(300.0),
            base: Some(2000.0),
            ..SiteRequest::default()
        };
        let error = worst_error(&read_site(&input(name), &request).unwrap().terrain, hill);
        println!("{name}: {error:.2} m");
        assert!(error < 0.5, "{name}: {error}");
    }
}

#[test]
fn a_window_of_an_srtm_tile_is_read_with_its_holes_filled() {
    // At 46.5° north, by the usual series for the length of a degree.
    let metres_per_cell = DVec2::new(76_764.0, 111_161.0) / 1200.0;
    let slope = |place: DVec2| 0.05 * place.x - 0.02 * place.y;
    let height = |index: i32| match IVec2::new(index % 1201, index / 1201) - 600 {
        IVec2 { x: 2, y: 1 } => i16::MIN,
        cell => (2500.0 + slope(cell.as_dvec2() * metres_per_cell)).round() as i16,
    };
    let bytes = Vec::from_iter((0..1201 * 1201).flat_map(|index| height(index).to_be_bytes()));
    let request = SiteRequest { base: Some(2500.0), ..SiteRequest::default() };
    let site = read_site(&Source::new("N46E007.hgt", bytes.clone()), &request).unwrap();
    assert!(
        worst_error(&site.terrain, slope) < 0.6 && site.report.concat().contains("round them: 1.")
    );
    assert_near(site.terrain.corners()[1].x, 500.0, 4.0);
    assert!(
        read_site(&Source::new("N46E007.hgt", &bytes[..1000]), &request)
            .err()
            .unwrap()
            .cause
            .contains("cut off")
    );
}

#[test]
fn a_web_map_s_tile_is_sized_by_its_name() {
    let sandbox = Sandbox::new();
    image::RgbImage::from_pixel(256, 256, image::Rgb([1, 150, 20]))
        .save(sandbox.file("15-17110-11590.png"))
        .unwrap();
    let [min, max] = scripted(&sandbox, "site 15-17110-11590.png").0.terrain.unwrap().corners();
    let latitude = (std::f64::consts::PI * (1.0 - 11_590.5 / 16_384.0)).sinh().atan();
    assert_near(max.x - min.x, 40_075_017.0 / 32_768.0 * latitude.cos(), 8.0);
}

#[test]
fn a_cut_or_damaged_site_gets_an_error() {
    let rng = &mut seeded(7);
    let request = SiteRequest { width: Some(160.0), ..SiteRequest::default() };
    for name in ["site.asc", "site.tif", "hill-degrees.tif", "terrain-rgb.png"] {
        let whole = input(name).bytes;
        assert!(
            read_site(&Source::new(name, &whole[..whole.len() / 3]), &request).is_err(),
            "{name}"
        );
        for _ in 0..300 {
            let mut bytes = whole.clone();
            bytes[rng.random_range(0..whole.len().min(700))] = rng.random();
            let read = read_site(&Source::new(name, bytes), &request);
            assert!(
                is_refused_without_a_panic(read.as_ref())
                    || read.is_ok_and(|site| site.terrain.validate().is_ok()),
                "{name}"
            );
        }
    }
}

#[test]
fn a_height_map_is_never_misread_in_silence() {
    let sandbox = with_sites();
    assert!(
        scripted(&sandbox, "height-map 60 160 metres-16bit.png").1.contains("little of its range")
    );
    let refused =
        sandbox.run_with(&["edit", "-o", "-"], "height-map 60 160 terrain-rgb.png", &[]).exits(2);
    assert!(refused.err.contains("Terrain-RGB"), "{}", refused.err);
}

#[test]
fn a_plot_and_a_site_line_up_in_either_order() {
    let sandbox = with_sites();
    for script in [
        "site hill-utm.tif\nplot plot.geojson",
        "plot plot.geojson\nsite hill-utm.tif",
        "site hill-mercator.tif\nplot plot.geojson",
    ] {
        let (park, _) = scripted(&sandbox, script);
        let (plot, peak) = (park.site.plot.unwrap(), peak(&park.terrain.unwrap()));
        assert_near(plot.area(), 200.0 * 150.0, 60.0);
        for metres in [DVec2::new(40.0, 40.0), DVec2::new(160.0, 190.0)] {
            assert!(
                plot.corners()
                    .iter()
                    .any(|corner| (corner.distance(peak) - metres.length()).abs() < 4.0),
                "{script}"
            );
        }
    }
}

#[test]
fn an_underlay_lies_where_its_world_file_says_on_the_ground_and_in_the_plan() {
    let sandbox = with_sites();
    let quarters = image::RgbImage::from_fn(100, 100, |x, y| {
        image::Rgb(if x >= 50 && y < 50 { [255, 0, 0] } else { [0, 0, 255] })
    });
    quarters.save(sandbox.file("photo.png")).unwrap();
    // 200 m square, with its middle on the peak.
    sandbox.write("photo.pgw", "2\r\n0\r\n0\r\n-2\r\n420261\r\n5155489\r\n");
    let (park, _) = scripted(&sandbox, "site hill-utm.tif\nunderlay photo.png");
    let (underlay, peak) = (park.underlay.as_ref().unwrap(), peak(park.terrain.as_ref().unwrap()));
    assert_eq!((underlay.at, underlay.size), (peak, DVec2::splat(200.0)));
    let (turned, _) = scripted(
        &sandbox,
        &format!("underlay photo.png\nunderlay width=200 turn=90 at={},{}", peak.x, peak.y),
    );
    for (park, red) in [(&park, DVec2::new(70.0, -70.0)), (&turned, DVec2::new(70.0, 70.0))] {
        let strongest_channel = |offset: DVec2| {
            let DVec2 { x, y: z } = peak + offset;
            let shot = Shot {
                eye: Some([x, 90.0, z + 1.0]),
                target: Some([x, 0.0, z]),
                ..Shot::default()
            };
            let pixel = Renderer::new(Backend::Cpu)
                .render(&photo(park, shot, Size::new(32, 32)))
                .unwrap()[(16, 16)];
            (0..3).max_by_key(|channel| pixel[*channel]).unwrap()
        };
        assert_eq!([red, -red, red * 2.0].map(strongest_channel), [0, 2, 1]);
    }
    let (under_station, _) = scripted(&sandbox, "underlay photo.png width=1000 at=-250,250");
    let plan = Renderer::new(Backend::Cpu)
        .render(&photo(
            &under_station,
            Shot { view: View::Plan, ..Shot::default() },
            Size::new(400, 300),
        ))
        .unwrap();
    assert!(
        plan.pixels().filter(|pixel| pixel[0].saturating_sub(pixel[2]) > 80).count()
            > 400 * 300 / 4
    );
}

#[test]
fn an_esri_projection_file_places_a_grid_and_sizes_a_picture() {
    let sandbox = with_sites();
    sandbox.write(
        "site.prj",
        r#"PROJCS["WGS_1984_UTM_Zone_32N",GEOGCS["GCS_WGS_1984"],UNIT["Meter",1.0]]"#,
    );
    assert_eq!(scripted(&sandbox, "site site.asc").0.map.unwrap().epsg, Some(32632));
    sandbox.write("terrain-rgb.pgw", "10 0 0 -10 0 0");
    sandbox.write("terrain-rgb.prj", r#"PROJCS["A_State_Plane",UNIT["Foot_US",0.3048006]]"#);
    assert_near(
        scripted(&sandbox, "underlay terrain-rgb.png").0.underlay.unwrap().size.x,
        330.0 * 0.3048,
        0.01,
    );
}
