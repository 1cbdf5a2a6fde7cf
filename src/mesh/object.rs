//! The mesh of an object, a car or a modelled body.

use std::collections::HashMap;

use glam::Vec3;

use super::detail::Detail;
use super::foliage::add_foliage;
use super::section::Section;
use super::sweep::{Material, Mesh};
use crate::solid::{Finish, Polyhedron, Solid, Substance};
use crate::theme::{Colour, Object, Theme};

/// Faces that meet at less than about 55° are shaded as one curved surface.
pub(super) const SMOOTH: f32 = 0.57;
/// Likewise 37° in what was modelled, so that a chamfer keeps its edges.
const SMOOTH_IF_MODELLED: f32 = 0.8;

/// Parts under half a pixel are left out. `colour` is for those that have none. Each `variant` of a
/// tree has other leaves.
pub fn object_mesh(
    object: &Object,
    theme: &Theme,
    colour: Colour,
    detail: Detail,
    variant: u8,
) -> Mesh {
    let (mut mesh, material, mut crown) = (Mesh::default(), material_of(theme, colour), Vec::new());
    for part in object.loose_parts() {
        let rough = part.solids(4);
        let size = rough[0]
            .as_flattened()
            .iter()
            .map(|corner| corner.distance(rough[0][0][0]))
            .fold(0.0, f32::max);
        let width = if let Solid::Tube(radius, _) = part.shape { 4.0 * radius } else { size };
        if width < detail.pixel / 2.0 {
            continue;
        }
        let (sides, material) = (
            (1.7 * (width / detail.pixel).sqrt())
                .clamp(if detail.is_for_a_picture { 5.0 } else { 6.0 }, 16.0) as usize,
            material(part.finish()),
        );
        let smooth = if part.sides.is_none() { SMOOTH } else { f32::MAX };
        for solid in part.solids(sides) {
            if part.material == Substance::Leaves && detail.is_for_a_picture {
                crown.push((solid, material, &part.shape));
            } else {
                add_solid(&mut mesh, &solid, |_| material, smooth);
            }
        }
    }
    add_foliage(&mut mesh, &crown, detail.pixel, variant);
    object.finished().for_each(|own| add_body(&mut mesh, own, &material));
    let (wire, ink) = (
        Section::round(1e-4, 1.0),
        Material::glowing(theme.steel.mix(Colour([0; 3]), 0.6)).at_least(1.3),
    );
    object.wires.iter().for_each(|ends| mesh.bar(&wire, *ends, Vec3::Y, ink));
    mesh
}

/// `colour` is for a finish that has none.
pub(super) fn material_of(theme: &Theme, colour: Colour) -> impl Fn(Finish) -> Material {
    move |finish| {
        let colour =
            finish.colour.map_or(colour, Colour).mix(theme.wash.0, f64::from(theme.wash.1));
        Material {
            glow: if finish.glows { 255 } else { 0 },
            ..Material::of(finish.substance, colour)
        }
    }
}

pub(super) fn add_body(mesh: &mut Mesh, body: &Polyhedron, material: impl Fn(Finish) -> Material) {
    let faces: Vec<[Vec3; 3]> = body.faces().map(|(own, _)| own.map(|at| at.as_vec3())).collect();
    add_solid(mesh, &faces, |own| material(body.finishes[own]), SMOOTH_IF_MODELLED);
}

/// Faces whose normals have a greater cosine than `smooth` share them.
pub(super) fn add_solid(
    mesh: &mut Mesh,
    solid: &[[Vec3; 3]],
    material: impl Fn(usize) -> Material,
    smooth: f32,
) {
    let normals = Vec::from_iter(
        solid.iter().map(|[a, b, c]| (*b - *a).cross(*c - *a).normalize_or(Vec3::Y)),
    );
    // At each point, the faces that meet there and the vertices that have been made for it.
    let (mut numbers, mut points) =
        (HashMap::with_capacity(solid.len()), Vec::<(Vec<Vec3>, Vec<u32>)>::new());
    let mut corners = Vec::with_capacity(solid.len() * 3);
    for (index, corner) in solid.as_flattened().iter().enumerate() {
        let number =
            *numbers.entry((*corner + 0.0).to_array().map(f32::to_bits)).or_insert(points.len());
        points.resize_with(points.len().max(number + 1), Default::default);
        points[number].0.push(normals[index / 3]);
        corners.push(number);
    }
    for (index, (face, own)) in solid.iter().zip(&normals).enumerate() {
        let material = material(index);
        let triangle = [0, 1, 2].map(|corner| {
            let (meeting, made) = &mut points[corners[3 * index + corner]];
            let normal = meeting
                .iter()
                .filter(|other| other.dot(*own) > smooth)
                .sum::<Vec3>()
                .normalize_or(*own);
            let vertex = material.vertex(face[corner], normal, None);
            made.iter().copied().find(|at| mesh.vertices[*at as usize] == vertex).unwrap_or_else(
                || {
                    mesh.vertices.push(vertex);
                    *made.push_mut(mesh.vertices.len() as u32 - 1)
                },
            )
        });
        mesh.triangles.push(triangle);
    }
}
