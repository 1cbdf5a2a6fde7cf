//! The triangles of a Wavefront OBJ, with the colours and the textures of its materials.

use std::cell::RefCell;
use std::path::Path;

use glam::{DVec2, DVec3, Vec2, Vec3};

use super::error::ModelError;
use super::model::{ForeignModel, coat_from_linear, decode_texture};
use super::mtl::{self, TextureMap};
use crate::assets::{Alpha, Coat, TextureStyle, Wrap, srgb_to_linear};
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::limits::{LimitExceeded, SizeLimit};

/// The most material libraries that an OBJ may name.
const MAX_LIBRARIES: usize = 20;
/// The size of the largest material library that is read: room for thousands of materials.
const MAX_LIBRARY_BYTES: usize = 1 << 20;
/// A face with more corners than this is taken to be convex, as cutting off ears takes quadratic time.
const MAX_CONCAVE_CORNERS: usize = 2000;

/// Checks the size limits before tobj builds the whole model in memory.
fn check_size(text: &str) -> Result<(), LimitExceeded> {
    let mut triangles = 0;
    let mut records = 0;
    for mut words in text.lines().map(str::split_whitespace) {
        match words.next() {
            Some("f") => {
                triangles +=
                    words.take(SizeLimit::MeshTriangles.limit() + 3).count().saturating_sub(2)
            }
            Some("o" | "g" | "usemtl" | "l" | "p") => records += 1,
            // Each `mtllib` reads a file, so it counts as many records.
            Some("mtllib") => records += SizeLimit::ModelRecords.limit() / MAX_LIBRARIES,
            _ => {}
        }
        SizeLimit::MeshTriangles.check(triangles).and(SizeLimit::ModelRecords.check(records))?;
    }
    Ok(())
}

/// The text in the forms that tobj knows: with continued lines joined, and a name after each `usemtl`.
fn normalised(text: &str) -> String {
    let line = |line: &str| {
        if line.trim() == "usemtl" { "usemtl (none)\n".to_owned() } else { format!("{line}\n") }
    };
    text.replace("\\\n", " ").lines().map(line).collect()
}

/// Reads a file that the OBJ or its materials name. Programs often write the whole path that it had on their machine,
/// so one of the same name in the OBJ's folder serves for that.
fn read_named(source: &Source, name: &str) -> Result<Source, FileError> {
    let name = name.trim_matches('"');
    source.read_beside(name).or_else(|error| {
        source.read_beside(name.rsplit(['/', '\\']).next().unwrap_or(name)).map_err(|_| error)
    })
}

/// A face's triangles, as indices into its `corners`.
fn triangulate(corners: &[DVec3]) -> Vec<[usize; 3]> {
    let fan = Vec::from_iter((2..corners.len()).map(|last| [0, last - 1, last]));
    let normal_of =
        |[a, b, c]: [usize; 3]| (corners[b] - corners[a]).cross(corners[c] - corners[a]);
    let normal = fan.iter().copied().map(normal_of).sum::<DVec3>().normalize_or_zero();
    if corners.len() > MAX_CONCAVE_CORNERS
        || fan.iter().all(|triangle| normal_of(*triangle).dot(normal) >= 0.0)
    {
        return fan;
    }
    let (across, up) = normal.any_orthonormal_pair();
    let mut indices: Vec<usize> = Vec::new();
    earcut::Earcut::new().earcut(
        corners.iter().map(|corner| [corner.dot(across), corner.dot(up)]),
        &[],
        &mut indices,
    );
    let facing_out = |&[a, b, c]: &[usize; 3]| {
        if normal_of([a, b, c]).dot(normal) < 0.0 { [a, c, b] } else { [a, b, c] }
    };
    indices.as_chunks().0.iter().map(facing_out).collect()
}

fn to_linear(srgb: [f64; 3]) -> Vec3 {
    srgb.map(|channel| srgb_to_linear((channel * 255.0).round() as u8)).into()
}

/// Adds the faces of a `mesh` that has this `material`, which is one of `count` with a texture.
fn add_mesh(
    model: &mut ForeignModel,
    source: &Source,
    mesh: &tobj::Mesh,
    material: Option<&tobj::Material>,
    count: usize,
) -> Result<(), LimitExceeded> {
    let map = material
        .and_then(|own| own.diffuse_texture.as_deref())
        .map(TextureMap::parse)
        .filter(|_| mesh.texcoord_indices.len() == mesh.indices.len());
    let mut texture = None;
    if let Some(map) = &map {
        let style = TextureStyle {
            wrap: [if map.is_clamped { Wrap::Clamp } else { Wrap::Repeat }; 2],
            is_sharp: false,
            alpha: if material.is_some_and(|own| own.dissolve_texture.is_some()) {
                Alpha::CutOut(128)
            } else {
                Alpha::Ignored
            },
        };
        texture = model.texture(map.file.clone(), style, count, || {
            decode_texture(&read_named(source, &map.file)?)
        })?;
    }
    // Some programs write black beside a texture, and mean the texture alone.
    let colour = material
        .and_then(|own| own.diffuse)
        .filter(|colour| texture.is_none() || *colour != [0.0; 3])
        .map(to_linear);
    let emission = material.and_then(|own| own.emissive).map_or(Vec3::ZERO, to_linear);
    let has_vertex_colours = mesh.vertex_color.len() == mesh.positions.len();
    let full_scale =
        if mesh.vertex_color.iter().any(|channel| *channel > 1.5) { 255.0 } else { 1.0 };
    let point =
        |corner: usize| DVec3::from_slice(&mesh.positions[3 * mesh.indices[corner] as usize..]);
    let colour_at = |corner: usize| match has_vertex_colours {
        true => to_linear(
            (DVec3::from_slice(&mesh.vertex_color[3 * mesh.indices[corner] as usize..])
                / full_scale)
                .into(),
        ),
        false => colour.unwrap_or(Vec3::ONE),
    };
    let coat = |corners: [usize; 3]| {
        let is_coloured = has_vertex_colours || colour.is_some() || texture.is_some();
        let plain = if is_coloured {
            coat_from_linear(corners.map(colour_at), emission)
        } else {
            Coat::default()
        };
        let Some((index, map)) = texture.zip(map.as_ref()) else { return plain };
        // An OBJ's v runs up.
        let uv = |corner: usize| {
            map.transform.transform_point2(
                DVec2::from_slice(&mesh.texcoords[2 * mesh.texcoord_indices[corner] as usize..])
                    .as_vec2(),
            ) * Vec2::new(1.0, -1.0)
                + Vec2::Y
        };
        Coat { texture: Some(index), uvs: corners.map(uv), ..plain }
    };
    let mut first = 0;
    // tobj lists no sizes for a mesh of triangles alone.
    let mut sizes = mesh.face_arities.iter().map(|size| *size as usize).chain(std::iter::repeat(3));
    while let Some(end) =
        sizes.next().map(|size| first + size).filter(|end| *end <= mesh.indices.len())
    {
        for triangle in triangulate(&Vec::from_iter((first..end).map(point))) {
            let corners = triangle.map(|corner| first + corner);
            model.add_face((corners.map(point), coat(corners)))?;
        }
        first = end;
    }
    Ok(())
}

pub(super) fn read(source: &Source) -> Result<ForeignModel, ModelError> {
    let text = normalised(&source.lossy_text());
    check_size(&text)?;
    let remarks = RefCell::new(Vec::new());
    let read_library = |name: &Path| {
        let parsed = read_named(source, &name.to_string_lossy()).and_then(|library| {
            let text = Some(library.lossy_text())
                .filter(|text| text.len() <= MAX_LIBRARY_BYTES)
                .ok_or(tobj::LoadError::ReadError);
            text.and_then(|text| mtl::parse(&text)).map_err(|cause| library.error(cause))
        });
        parsed.map_err(|FileError { file, cause, .. }| {
            remarks.borrow_mut().push(tr!("It has no colours from {file}: {cause}.", file, cause));
            tobj::LoadError::OpenFileFailed
        })
    };
    let options = tobj::LoadOptions {
        triangulate: false,
        ignore_points: true,
        ignore_lines: true,
        single_index: false,
    };
    let (parts, materials) = tobj::load_obj_buf(&mut text.as_bytes(), &options, read_library)
        .map_err(|cause| ModelError::DamagedObj { cause })?;
    let materials = materials.unwrap_or_default();
    let texture_count = materials.iter().filter(|own| own.diffuse_texture.is_some()).count();
    let mut model = ForeignModel::default();
    model.remarks = remarks.into_inner();
    for tobj::Model { mesh, .. } in &parts {
        add_mesh(
            &mut model,
            source,
            mesh,
            mesh.material_id.and_then(|id| materials.get(id)),
            texture_count,
        )?;
    }
    Ok(model)
}
