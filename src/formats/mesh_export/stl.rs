//! Binary STL, in millimetres with Z up.

use glam::Vec3;

use super::materials::triangles_by_material;
use crate::mesh::{Batch, Layer, Scene};
use crate::solid::Polyhedron;

pub(crate) const TITLE_BYTES: usize = 80;
/// The size of the title and of the triangle count that follows it.
pub(crate) const HEADER_BYTES: usize = TITLE_BYTES + 4;
pub(crate) const TRIANGLE_BYTES: usize = 50;

/// Returns the scene's closed solids as an STL at 1:`scale`.
pub fn write_stl(scene: &Scene, scale: f64) -> Vec<u8> {
    let batch_triangles = |batch: &Batch| {
        let triangles: Vec<[u32; 3]> =
            triangles_by_material(batch, &mut Vec::new()).into_values().flatten().collect();
        let Batch { mesh, instances, .. } = batch.clone();
        instances.into_iter().flat_map(move |instance| {
            let placement = instance.placement();
            let transform_corner = |corner: u32| {
                let point = placement.transform_point3(mesh.vertices[corner as usize].position)
                    * (1000.0 / scale) as f32;
                Vec3::new(point.x, -point.z, point.y) + 0.0
            };
            Vec::from_iter(triangles.iter().map(|corners| corners.map(transform_corner)))
        })
    };
    encode_stl(
        scale,
        scene.batches.iter().filter(|batch| batch.layer == Layer::Solid).flat_map(batch_triangles),
    )
}

fn encode_stl(scale: f64, triangles: impl Iterator<Item = [Vec3; 3]>) -> Vec<u8> {
    let mut bytes =
        format!("{:<TITLE_BYTES$}\0\0\0\0", format!("Camelback model, 1:{scale:.1}, mm"))
            .into_bytes();
    for [a, b, c] in triangles {
        let normal = (b - a).cross(c - a).normalize_or_zero();
        bytes.extend(
            [normal, a, b, c]
                .iter()
                .flat_map(Vec3::to_array)
                .flat_map(f32::to_le_bytes)
                .chain([0, 0]),
        );
    }
    let count = ((bytes.len() - HEADER_BYTES) / TRIANGLE_BYTES) as u32;
    bytes[TITLE_BYTES..HEADER_BYTES].copy_from_slice(&count.to_le_bytes());
    bytes
}

/// Returns an STL of a `solid` that is already in millimetres. `scale` only goes in the title.
pub fn write_fused_stl(solid: &Polyhedron, scale: f64) -> Vec<u8> {
    let points = solid.distinct_points();
    encode_stl(scale, solid.triangles.iter().map(|corners| corners.map(|at| points[at as usize])))
}
