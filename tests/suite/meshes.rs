use std::collections::HashMap;

use camelback::internals::mesh::{Mesh, Scene, Staging};
use camelback::internals::park::{Coaster, Park};
use camelback::internals::theme::{Asset, Theme};
use camelback::internals::track::{Kind, Segment};

use crate::support::*;

pub fn scene(park: &Park, pixel: f32) -> Scene {
    let (paths, theme) = (park.paths().unwrap(), Theme::or_usual(None));
    Scene::new(Staging {
        park,
        paths: &paths,
        theme: &theme,
        highlights: &[],
        heat: None,
        eye: None,
        pointer: None,
        pixel,
    })
}

/// The edges that are not run once each way, after welding vertices within 0.1 mm.
pub fn open_edges(mesh: &Mesh) -> usize {
    let mut welded: HashMap<[i32; 3], usize> = HashMap::new();
    let ids: Vec<usize> = (mesh.vertices.iter())
        .map(|vertex| {
            let next = welded.len();
            *welded.entry((vertex.position * 1e4).round().as_ivec3().to_array()).or_insert(next)
        })
        .collect();
    let mut balance: HashMap<(usize, usize), i32> = HashMap::new();
    for [a, b, c] in mesh.triangles.iter().map(|corners| corners.map(|corner| ids[corner as usize]))
    {
        for (from, to) in [(a, b), (b, c), (c, a)].into_iter().filter(|(from, to)| from != to) {
            *balance.entry((from.min(to), from.max(to))).or_default() +=
                if from < to { 1 } else { -1 };
        }
    }
    balance.values().filter(|runs| **runs != 0).count()
}

#[test]
fn track_has_no_seam_and_its_normals_agree_with_its_faces() {
    let rng = &mut seeded(30);
    for _ in 0..10 {
        let mut coaster = Coaster::of(any_segments(rng, origin(), 6, 20.0..30.0));
        coaster.settings.start.position.y = 60.0;
        coaster.pieces[2].segment.kind = Kind::Brake;
        let mesh = &scene(&park_of(coaster), 0.02).batches[0].mesh;
        assert_eq!(open_edges(mesh), 0);
        for corners in &mesh.triangles {
            let [a, b, c] = corners.map(|corner| mesh.vertices[corner as usize]);
            let face = (b.position - a.position).cross(c.position - a.position);
            assert!(face.length() < 1e-4 || face.normalize().dot(a.normal) > 0.5);
        }
    }
}

#[test]
fn a_mesh_is_finer_where_it_bends_and_where_pixels_are_small() {
    let triangles = |rotation, pixel| {
        scene(&park_of(Coaster::of([Segment::new(0.0, rotation, 0.0, 30.0)])), pixel).triangles()
    };
    assert!(triangles(160.0, 0.02) > triangles(0.0, 0.02) + 1000);
    assert!(triangles(160.0, 0.02) > 5 * triangles(160.0, 1.0));
}

#[test]
fn each_type_has_its_own_colour_and_its_own_parts() {
    let theme = Theme::or_usual(None);
    let colours = [theme.livery(0).spine, theme.lift, theme.brake, theme.launch, theme.platform];
    let mut sizes = Vec::new();
    for kind in Kind::ALL {
        let scene = scene(&park_of(Coaster::of([Segment::straight(20.0, kind)])), 0.05);
        let has = |colour: [u8; 3]| {
            scene.batches[0].mesh.vertices.iter().any(|vertex| vertex.colour[..3] == colour)
        };
        assert_eq!(colours.map(|colour| has(colour.0)), Kind::ALL.map(|other| other == kind));
        assert!(!sizes.contains(&scene.triangles()));
        sizes.push(scene.triangles());
    }
}
