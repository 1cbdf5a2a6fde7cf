//! Paths, woods, water and visitors.

use std::collections::BTreeSet;

use camelback::internals::check::FindingKind;
use camelback::internals::formats::park_file;
use camelback::internals::mesh::Scene;
use camelback::internals::park::{GroundsPlan, Park, Prop, Shot};
use camelback::internals::photo::Renderer;
use camelback::internals::render::{Backend, Size};
use camelback::internals::structure::{ClearGround, plan_crowd, plan_supports, planted_props};
use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::site::{analysis, refusal, run, scripted};
use crate::support::*;

const HILL: &str = "point 30 -40; brush 28; raise-ground 12";

/// The corners of each triangle of the batches with this name, where they stand.
pub fn triangles_of(scene: &Scene, name: &str) -> Vec<[DVec3; 3]> {
    let mut triangles = Vec::new();
    for batch in scene.batches.iter().filter(|batch| &*batch.name == name) {
        for instance in &batch.instances {
            let corner = |index: u32| {
                instance
                    .placement()
                    .transform_point3(batch.mesh.vertices[index as usize].position)
                    .as_dvec3()
            };
            triangles.extend(batch.mesh.triangles.iter().map(|corners| corners.map(corner)));
        }
    }
    triangles
}

/// The height of the highest of `triangles` over a place.
fn top_at(triangles: &[[DVec3; 3]], place: DVec2) -> Option<f64> {
    let height = |[a, b, c]: &[DVec3; 3]| {
        let weights = [(b, c), (c, a), (a, b)]
            .map(|(from, to)| (from.xz() - place).perp_dot(to.xz() - place));
        let total: f64 = weights.iter().sum();
        (total.abs() > 1e-6 && weights.iter().all(|weight| weight / total > -1e-6))
            .then(|| (a.y * weights[0] + b.y * weights[1] + c.y * weights[2]) / total)
    };
    triangles.iter().filter_map(height).reduce(f64::max)
}

fn planted(park: &Park) -> Vec<Prop> {
    ClearGround::of(park, &park.paths().unwrap(), |ground, _| planted_props(ground))
}

pub fn kinds(park: &Park) -> Vec<FindingKind> {
    analysis(park)
        .findings
        .iter()
        .map(|finding| finding.kind())
        .filter(|kind| *kind != FindingKind::Open)
        .collect()
}

#[test]
fn a_path_and_a_row_of_slabs_lie_on_a_hill_in_one_piece() {
    let slabs =
        Vec::from_iter((0..=10).map(|slab| format!("place path {} -40", 4 * slab))).join("; ");
    for laying in ["path -2,-40 42,-40", &slabs] {
        let park = scripted(&format!("{HILL}; {laying}")).park().clone();
        let triangles = triangles_of(&scene(&park, 0.05), "path");
        assert!(park.land_height(DVec2::new(30.0, -40.0)) > 5.0);
        for place in (0..130).flat_map(|step| {
            [-1.5, 0.1, 1.5].map(|aside| DVec2::new(0.31 * f64::from(step), aside - 40.0))
        }) {
            // A step is level, so on a hillside it is as high as the land at its upper edge.
            let highest = [-42.0, -40.0, -38.0]
                .map(|z| park.land_height(place.with_y(z)))
                .into_iter()
                .fold(park.land_height(place), f64::max);
            let top = top_at(&triangles, place).expect("no gap");
            assert!(
                top > park.land_height(place) + 0.01 && top < highest + 0.6,
                "{top} m at {place}, where the land reaches {highest} m: {laying}"
            );
        }
    }
}

#[test]
fn a_path_crosses_water_on_a_bridge_with_gentle_ramps() {
    let park = scripted("pond -10,-60 10,-20 round=off; path -50,-40 50,-40").park().clone();
    let profile = &GroundsPlan::new(&park.grounds, &park.terrain).profiles[1];
    let over_water = Vec::from_iter(profile.iter().filter(|point| point.position.x.abs() < 9.5));
    assert!(over_water.len() > 15 && over_water.iter().all(|point| point.position.y > 1.0));
    assert_eq!([profile[0].position.y, profile[profile.len() - 1].position.y], [0.0; 2]);
    assert!(
        profile.array_windows().all(|[from, to]| (to.position.y - from.position.y).abs() < 0.101)
    );
}

#[test]
fn a_bridge_on_a_hillside_comes_down_with_the_land() {
    let park =
        scripted(&format!("{HILL}; stream 40,-60 40,-20; path 30,-40 90,-40")).park().clone();
    let rises = Vec::from_iter(
        GroundsPlan::new(&park.grounds, &park.terrain).profiles[1].iter().map(|point| point.rise),
    );
    assert!(
        rises.iter().any(|rise| *rise > 1.0)
            && rises.iter().all(|rise| *rise < 3.5)
            && rises[30..].iter().all(|rise| *rise == 0.0),
        "{rises:?}"
    );
}

#[test]
fn track_through_a_hedge_or_a_pond_is_an_error_and_track_over_them_is_not() {
    for (feature, is_hit) in [
        ("hedge 50,-9 50,9 height=6", true),
        ("hedge 50,-9 50,9 height=0.5", false),
        ("pond 40,-9 60,9 level=4", true),
        ("pond 40,-9 60,9", false),
    ] {
        assert_eq!(
            kinds(scripted(&format!("element straight length=60; {feature}")).park())
                .contains(&FindingKind::Path),
            is_hit,
            "{feature}"
        );
    }
}

#[test]
fn a_picture_after_an_edit_to_the_grounds_or_the_land_is_that_of_a_fresh_start() {
    let mut editor = scripted(
        "pond 0,-80 90,-20 round=off; path 10,-100 10,0 lamps; wood -60,-90 -10,-20; visitors 40",
    );
    let shot =
        Shot { eye: Some([40.0, 30.0, 10.0]), target: Some([10.0, 0.0, -50.0]), ..Shot::default() };
    let mut kept = Renderer::new(Backend::Cpu);
    let mut pictures = BTreeSet::new();
    for edit in [
        "point 0 200; brush 10; raise-ground 1",
        "point 90 -50; raise-ground 6",
        "path -40,-50 10,-90",
        "place shop -25 -30",
        "erase 45,-50",
    ] {
        run(&mut editor, edit);
        let request = photo(editor.park(), shot.clone(), Size::new(160, 90));
        let picture = kept.render(&request).unwrap();
        assert!(
            picture == Renderer::new(Backend::Cpu).render(&request).unwrap()
                && pictures.insert(picture.into_raw()),
            "{edit}"
        );
    }
}

#[test]
fn an_area_far_beyond_a_fine_terrain_has_few_triangles() {
    let terrain = "terrain: (origin: (0, 0), spacing: 0.5, size: (3, 3), tiles: [(at: (0, 0), decimetres: \"4*0 5 4*0\")])";
    let park = parse(&format!(
        "Park(coasters: [], {terrain}, grounds: [Area(points: [(-490, -490), (490, 490)])])"
    ))
    .unwrap();
    let triangles = triangles_of(&scene(&park, 0.5), "area");
    assert!(
        triangles.len() < 500
            && top_at(&triangles, DVec2::splat(0.5)) > Some(0.5)
            && top_at(&triangles, DVec2::new(400.0, -300.0)).is_some()
    );
}

#[test]
fn each_feature_is_one_line_of_the_file_and_reads_back() {
    let ring = Vec::from_iter(
        (0..40)
            .map(|point| DVec2::from_angle(f64::from(point) * 0.15) * 300.0)
            .map(|at| format!("{:.0},{:.0}", at.x, at.y)),
    )
    .join(" ");
    let script = format!(
        "path {ring} width=6 surface=brick lamps bins; queue 0,20 9,20; plaza 0,30 20,50 benches; area 0,60 9,70 surface=flowers; \
         wood 50,50 90,90 density=40 seed=3 trees=cherry,maple; hedge 0,80 9,80 height=2; fence 0,85 9,85; pond 0,90 20,110 level=0.5; stream 0,120 50,130; visitors 50 7"
    );
    let park = scripted(&script).park().clone();
    let text = park_file::write(&park);
    assert_eq!(
        text.lines().filter(|line| line.contains("points: [(") && line.ends_with(")]),")).count(),
        9,
        "{text}"
    );
    let read = parse(&text).unwrap();
    assert!(
        park.grounds.iter().all(|feature| read.grounds.contains(feature))
            && read.visitors == park.visitors
    );
}

#[test]
fn a_bad_feature_is_refused_with_its_cause() {
    let mut editor = scripted("path 0,20 9,20");
    for (line, cause) in [
        ("path 0,0", "two different points"),
        ("path 0,0 9,9 width=90", "from 0.2 to 40"),
        ("path 0,0 9,9 density=3", "width"),
        ("plaza 0,0 9,9 9,0 0,9", "cross"),
        ("wood 0,0 9000,9000", "trees"),
        ("wood 0,0 9,9 trees=oka", "oak"),
        ("erase 500,500", "no path"),
    ] {
        let error = refusal(&mut editor, line);
        assert!(error.contains(cause), "{line}: {error}");
    }
    let error = parse("Park(coasters: [], grounds: [\nPath(width: 0, points: [(0, 0), (9, 9)])])")
        .unwrap_err();
    assert!(error.contains(":2:") && error.contains("width"), "{error}");
}

#[test]
fn a_wood_has_its_density_and_makes_way_for_a_path_without_moving() {
    let mut editor = scripted("wood 100,100 300,300 density=150");
    let before = planted(editor.park());
    assert_near(before.len() as f64, 4.0 * 150.0, 30.0);
    run(&mut editor, "path 90,200 310,200 width=10");
    let after = planted(editor.park());
    assert!(after.iter().all(|tree| (tree.at[1] - 200.0).abs() > 5.0 && before.contains(tree)));
    assert!(before.iter().all(|tree| (tree.at[1] - 200.0).abs() < 9.0 || after.contains(tree)));
}

#[test]
fn scatter_keeps_off_paths_slabs_and_the_way_to_a_station() {
    let slabs =
        Vec::from_iter((0..8).map(|slab| format!("place path {} 36", 4 * slab - 8))).join("; ");
    for laying in ["path -10,36 22,36", &slabs] {
        let park =
            scripted(&format!("{laying}; point 6 28; object bush; scatter 150 18")).park().clone();
        let bushes = Vec::from_iter(
            park.scenery
                .iter()
                .filter(|prop| prop.object == "bush")
                .map(|prop| DVec2::from(prop.at)),
        );
        assert!(
            bushes.len() > 40
                && bushes
                    .iter()
                    .all(|at| (at.y - 36.0).abs() > 2.0 || !(-10.0..22.0).contains(&at.x)),
            "{laying}"
        );
        ClearGround::of(&park, &park.paths().unwrap(), |ground, _| {
            let way = &ground.entrances[0].path;
            assert!(
                way.len() > 8
                    && way.iter().all(|point| bushes
                        .iter()
                        .all(|at| at.distance(point.xz().as_dvec2()) > 1.3))
            );
        });
    }
}

#[test]
fn track_is_an_error_in_the_headroom_of_a_path_and_supports_step_round_it() {
    let crossing = |rise: f64| {
        scripted(&format!(
            "element straight length=60; raise-coaster {rise}; path 50,-30 50,30 width=9"
        ))
        .park()
        .clone()
    };
    assert!(kinds(&crossing(0.0)).contains(&FindingKind::Path));
    let high = crossing(4.0);
    assert!(!kinds(&high).contains(&FindingKind::Path));
    let feet = |park: &Park| {
        let struts = plan_supports(park, &park.paths().unwrap()).concat().into_iter();
        Vec::from_iter(
            struts.filter(|strut| strut.has_footing).map(|strut| (strut.to.x - 50.0).abs()),
        )
    };
    assert!(
        feet(&Park { grounds: Default::default(), ..high.clone() })
            .iter()
            .any(|aside| *aside < 4.5)
    );
    assert!(feet(&high).len() > 4 && feet(&high).iter().all(|aside| *aside > 4.5));
}

#[test]
fn a_station_is_reached_only_by_paths_that_join_the_entrance() {
    let mut editor = scripted("place entrance 0 100");
    assert_eq!(kinds(editor.park()), []);
    for (line, is_reached) in [
        ("path 0,15 0,40", false),
        ("path 0,100 0,60", false),
        ("plaza -9,38 9,62", true),
        ("erase 5,50", false),
    ] {
        run(&mut editor, line);
        assert_eq!(
            kinds(editor.park()),
            Vec::from_iter((!is_reached).then_some(FindingKind::Access)),
            "{line}"
        );
    }
}

#[test]
fn visitors_keep_to_the_paths_at_a_walking_pace() {
    let park = scripted(&format!(
        "{HILL}; path -40,-40 20,-50 80,-30; queue 6,8 6,30; plaza -70,-60 -38,-20; visitors 300 5"
    ))
    .park()
    .clone();
    let plan = GroundsPlan::new(&park.grounds, &park.terrain);
    let crowd = ClearGround::of(&park, &park.paths().unwrap(), |ground, _| plan_crowd(ground));
    assert_eq!(crowd.len(), 300);
    let mut moving = 0;
    for (visitor, time) in
        crowd.iter().flat_map(|visitor| (0..40).map(move |step| (visitor, f64::from(step) * 7.3)))
    {
        let [now, later] = [time, time + 0.1].map(|time| visitor.pose(time).position);
        assert!(
            plan.walkways_near(now.xz(), 0.01).any(|near| (near.nearest.y - now.y).abs() < 0.6),
            "{now}"
        );
        assert!(now.xz().distance(later.xz()) < 0.25);
        moving += usize::from(now != later);
    }
    assert!((0.5..0.95).contains(&(moving as f64 / (40.0 * 300.0))));
}

#[test]
fn the_land_beyond_the_grid_has_no_cliff() {
    let park = parse("Park(coasters: [], terrain: (origin: (0, 0), spacing: 4, size: (3, 3), tiles: [(at: (0, 0), decimetres: \"9*120\")]))").unwrap();
    for direction in [DVec2::X, DVec2::NEG_Y, DVec2::ONE.normalize()] {
        let heights = Vec::from_iter(
            (0..400).map(|metres| park.land_height(4.0 + direction * f64::from(metres))),
        );
        assert_eq!([heights[0], heights[399]], [12.0, 0.0]);
        assert!(heights.array_windows().all(|[near, far]| (0.0..0.6).contains(&(near - far))));
    }
}
