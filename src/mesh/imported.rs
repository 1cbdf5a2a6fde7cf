//! The mesh of another program's model.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{Vec2, Vec3};

use super::cut_out::{Corner, Stencil};
use super::detail::LevelOfDetail;
use super::smooth_normals::{MODELLED_CREASE_COSINE, add_solid};
use super::triangles::{Material, Mesh, Vertex};
use crate::assets::{Alpha, Colour, Object, Theme};
use crate::solid::Finish;

/// Cutting out a model's holes makes about this many triangles at most.
const MAX_CUT_TRIANGLES: usize = 200_000;
/// A theme that washes colours out by more than this fraction shows no textures.
const MAX_TEXTURED_WASH: f32 = 0.4;

/// Adds an object's imported triangles, after which no more may be added. For a picture, those whose backs can be seen
/// get a second face, and holes are cut out.
pub(super) fn add_imported(
    mesh: &mut Mesh,
    object: &Object,
    material: &impl Fn(Finish) -> Material,
    theme: &Theme,
    detail: LevelOfDetail,
) {
    if !object.is_imported() {
        return;
    }
    let faces =
        Vec::from_iter(object.mesh.faces().map(|(corners, _)| corners.map(|at| at.as_vec3())));
    let mut smoothed = Mesh::default();
    add_solid(&mut smoothed, &faces, |_| material(Finish::default()), MODELLED_CREASE_COSINE);
    let hidden_backs = object.mesh.hidden_backs();
    let stencils =
        Vec::from_iter(object.textures.iter().map(|texture| match texture.style.alpha {
            Alpha::CutOut(cutoff) if detail.is_for_picture => Some(Stencil::new(texture, cutoff)),
            _ => None,
        }));
    let stencil_of = |texture: Option<usize>| stencils[texture?].as_ref();
    let cut_count = object.coats.iter().filter(|coat| stencil_of(coat.texture).is_some()).count();
    let max_depth = (MAX_CUT_TRIANGLES / cut_count.max(1)).max(1).ilog2();
    let shows_textures = theme.wash.1 <= MAX_TEXTURED_WASH;

    mesh.is_imported = true;
    mesh.uvs.resize(mesh.vertices.len(), Vec2::ZERO);
    let mut indices = HashMap::new();
    for (index, coat) in object.coats.iter().enumerate() {
        let flat = object.mesh.finishes[index];
        let corner = |corner: usize| {
            let Vertex { position, normal, .. } =
                smoothed.vertices[smoothed.triangles[index][corner] as usize];
            let own =
                coat.colours.map(|colours| colours[corner]).or(coat.texture.map(|_| [u8::MAX; 3]));
            let colour =
                material(if shows_textures { Finish { colour: own, ..flat } } else { flat }).colour;
            Corner {
                position,
                normal,
                uv: coat.uvs[corner],
                colour: Vec3::from(colour.0.map(f32::from)),
            }
        };
        let stencil = stencil_of(coat.texture);
        let has_back = detail.is_for_picture && (!hidden_backs[index] || stencil.is_some());
        let first = mesh.triangles.len();
        let mut add = |corners: [Corner; 3]| {
            let mut vertex = |Corner { position, normal, uv, colour }: Corner, facing: f32| {
                let colour = Colour(colour.round().to_array().map(|channel| channel as u8));
                let vertex =
                    Material { colour, ..material(flat) }.vertex(position, normal * facing, None);
                let key = (
                    bytemuck::cast::<Vertex, [u32; size_of::<Vertex>() / 4]>(vertex),
                    uv.to_array().map(f32::to_bits),
                );
                *indices.entry(key).or_insert_with(|| {
                    mesh.vertices.push(vertex);
                    mesh.uvs.push(uv);
                    mesh.vertices.len() as u32 - 1
                })
            };
            let front = corners.map(|corner| vertex(corner, 1.0));
            let back = has_back.then(|| [0, 2, 1].map(|corner| vertex(corners[corner], -1.0)));
            mesh.triangles.extend([front].into_iter().chain(back));
        };
        match stencil {
            Some(stencil) => stencil.cut([0, 1, 2].map(corner), detail.pixel, max_depth, &mut add),
            None => add([0, 1, 2].map(corner)),
        }
        if let Some(texture) =
            coat.texture.filter(|_| shows_textures).map(|texture| &object.textures[texture])
        {
            match mesh.textured.last_mut().filter(|(_, last)| Arc::ptr_eq(last, texture)) {
                Some((run, _)) => run.end = mesh.triangles.len(),
                None => mesh.textured.push((first..mesh.triangles.len(), texture.clone())),
            }
        }
    }
    if mesh.textured.is_empty() {
        mesh.uvs = Vec::new();
    }
}
