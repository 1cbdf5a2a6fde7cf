//! Loose triangles to a mesh with shared vertices, smoothed up to a crease angle.

use std::collections::HashMap;

use glam::Vec3;

use super::triangles::{Material, Mesh};
use crate::solid::{Finish, Polyhedron};

/// Faces that meet at less than about 55° are shaded as one curved surface.
pub(super) const CREASE_COSINE: f32 = 0.57;
/// The crease angle of a modelled body is about 37°, so that a chamfer keeps its edges.
pub(super) const MODELLED_CREASE_COSINE: f32 = 0.8;

/// The mean of the triangles' corners.
pub(super) fn centroid(solid: &[[Vec3; 3]]) -> Vec3 {
    solid.as_flattened().iter().sum::<Vec3>() / (3 * solid.len()) as f32
}

pub(super) fn add_body(mesh: &mut Mesh, body: &Polyhedron, material: impl Fn(Finish) -> Material) {
    let faces: Vec<[Vec3; 3]> =
        body.faces().map(|(corners, _)| corners.map(|at| at.as_vec3())).collect();
    add_solid(mesh, &faces, |face| material(body.finishes[face]), MODELLED_CREASE_COSINE);
}

/// Adds loose triangles. At a shared corner, normals are averaged if the cosine between them is
/// over `crease_cosine`. `material` takes the index of a triangle.
pub(super) fn add_solid(
    mesh: &mut Mesh,
    solid: &[[Vec3; 3]],
    material: impl Fn(usize) -> Material,
    crease_cosine: f32,
) {
    let normals = Vec::from_iter(
        solid.iter().map(|[a, b, c]| (*b - *a).cross(*c - *a).normalize_or(Vec3::Y)),
    );
    // At each point, the faces that meet there and the vertices that have been made for it.
    let mut point_indices = HashMap::with_capacity(solid.len());
    let mut points = Vec::<(Vec<Vec3>, Vec<u32>)>::new();
    let mut corners = Vec::with_capacity(solid.len() * 3);
    for (index, corner) in solid.as_flattened().iter().enumerate() {
        let point_index = *point_indices
            .entry((*corner + 0.0).to_array().map(f32::to_bits))
            .or_insert(points.len());
        points.resize_with(points.len().max(point_index + 1), Default::default);
        points[point_index].0.push(normals[index / 3]);
        corners.push(point_index);
    }
    for (index, (face, face_normal)) in solid.iter().zip(&normals).enumerate() {
        let material = material(index);
        let triangle = [0, 1, 2].map(|corner| {
            let (adjacent_normals, vertex_indices) = &mut points[corners[3 * index + corner]];
            let normal = adjacent_normals
                .iter()
                .filter(|other| other.dot(*face_normal) > crease_cosine)
                .sum::<Vec3>()
                .normalize_or(*face_normal);
            let vertex = material.vertex(face[corner], normal, None);
            vertex_indices
                .iter()
                .copied()
                .find(|at| mesh.vertices[*at as usize] == vertex)
                .unwrap_or_else(|| {
                    mesh.vertices.push(vertex);
                    *vertex_indices.push_mut(mesh.vertices.len() as u32 - 1)
                })
        });
        mesh.triangles.push(triangle);
    }
}
