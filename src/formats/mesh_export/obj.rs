//! Wavefront OBJ, with its material library.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::Vec3;

use super::materials::{Material, triangles_by_material};
use crate::assets::{Alpha, Texture};
use crate::files::Source;
use crate::mesh::Scene;
use crate::text::is_unprintable;

/// The first line of the material library that belongs to an OBJ.
fn signature(obj: &Path) -> String {
    format!("# Camelback's materials for {:?}\n", obj.file_name().unwrap_or_default())
}

/// Returns the path for an OBJ's material library: beside it, under the first name that is free or
/// that holds an earlier export's library for the same OBJ.
pub fn material_library_path(obj: &Path) -> PathBuf {
    // `mtllib` takes several names with spaces between, and `#` starts a comment.
    let is_unsafe_in_name =
        |letter: char| letter.is_whitespace() || letter == '#' || is_unprintable(letter);
    let stem =
        obj.file_stem().unwrap_or_default().to_string_lossy().replace(is_unsafe_in_name, "_");
    let is_available = |library: &Path| {
        let is_ours = |old: Source| old.bytes.starts_with(signature(obj).as_bytes());
        !library.exists() || (library.is_file() && Source::read(library).is_ok_and(is_ours))
    };
    let mut library = obj.with_file_name(format!("{stem}.mtl"));
    let mut number = 1;
    while !is_available(&library) {
        number += 1;
        library.set_file_name(format!("{stem}-{number}.mtl"));
    }
    library
}

fn material_name(material: &Material) -> String {
    material.name().replace('#', "c")
}

/// The file of the texture at `index`, which is named after the material `library`.
fn texture_path(library: &Path, index: usize, texture: &Texture) -> PathBuf {
    let extension = if texture.is_png() { "png" } else { "jpg" };
    library.with_extension(format!("texture{}.{extension}", index + 1))
}

fn material_definition(material: &Material, library: &Path, textures: &[Arc<Texture>]) -> String {
    let [red, green, blue] =
        material.colour.unwrap_or([u8::MAX; 3]).map(|value| f32::from(value) / 255.0);
    let mut text =
        format!("newmtl {}\nKd {red:.4} {green:.4} {blue:.4}\n", material_name(material));
    if let Some(index) = material.texture {
        let path = texture_path(library, index, &textures[index]);
        let name = path.file_name().unwrap_or_default().display();
        _ = writeln!(text, "map_Kd {name}");
        if let Alpha::CutOut(_) = textures[index].style.alpha {
            _ = writeln!(text, "map_d {name}");
        }
    }
    text + "\n"
}

/// Returns the text of the OBJ `file`, and the paths and the contents of its material `library` and its textures.
pub fn write_obj(scene: &Scene, file: &Path, library: &Path) -> (String, Vec<(PathBuf, Vec<u8>)>) {
    let mut obj = format!("mtllib {}\n", library.file_name().unwrap_or_default().display());
    let mut materials = BTreeSet::new();
    let mut textures = Vec::new();
    let mut first_uv = 1;
    let mut first_vertex = 1;
    for batch in &scene.batches {
        let groups = triangles_by_material(batch, &mut textures);
        let has_corner_colours = groups.keys().any(|material| material.colour.is_none());
        batch.mesh.uvs.iter().for_each(|uv| _ = writeln!(obj, "vt {:.5} {:.5}", uv.x, 1.0 - uv.y));
        // A space or a newline in a name would start another word or statement.
        let name = batch.name.replace(|letter: char| !letter.is_alphanumeric(), "_");
        for (copy, placement) in batch
            .instances
            .iter()
            .map(|instance| instance.placement())
            .enumerate()
            .filter(|_| !groups.is_empty())
        {
            _ = writeln!(obj, "o {name}_{}", copy + 1);
            for vertex in &batch.mesh.vertices {
                let [x, y, z] = placement.transform_point3(vertex.position).to_array();
                let [i, j, k] =
                    placement.transform_vector3(vertex.normal).normalize_or(Vec3::Y).to_array();
                _ = write!(obj, "v {x:.4} {y:.4} {z:.4}");
                vertex.colour[..3]
                    .iter()
                    .filter(|_| has_corner_colours)
                    .for_each(|channel| _ = write!(obj, " {:.4}", f32::from(*channel) / 255.0));
                _ = writeln!(obj, "\nvn {i:.3} {j:.3} {k:.3}");
            }
            for (material, triangles) in &groups {
                materials.insert(Material { is_two_sided: false, ..*material });
                _ = writeln!(obj, "usemtl {}", material_name(material));
                for corners in triangles {
                    let [a, b, c] = corners.map(|corner| first_vertex + corner as usize);
                    let [u, v, w] = corners.map(|corner| first_uv + corner as usize);
                    _ = match material.texture {
                        Some(_) => writeln!(obj, "f {a}/{u}/{a} {b}/{v}/{b} {c}/{w}/{c}"),
                        None => writeln!(obj, "f {a}//{a} {b}//{b} {c}//{c}"),
                    };
                }
            }
            first_vertex += batch.mesh.vertices.len();
        }
        first_uv += batch.mesh.uvs.len();
    }
    let definitions: String = materials
        .iter()
        .map(|material| material_definition(material, library, &textures))
        .collect();
    let pictures = textures
        .iter()
        .enumerate()
        .map(|(index, texture)| (texture_path(library, index, texture), texture.file().to_vec()));
    (obj, pictures.chain([(library.to_owned(), (signature(file) + &definitions).into())]).collect())
}
