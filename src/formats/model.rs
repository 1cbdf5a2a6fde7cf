//! OBJ and STL, and the sorting of triangles into materials that glTF shares.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};

use glam::Vec3;

use crate::files::Source;
use crate::mesh::{Batch, Layer, Scene};
use crate::theme::Colour;
use crate::words::is_unprintable;

/// A batch's triangles by their colour, without those that have no area.
pub(super) fn by_colour(batch: &Batch) -> BTreeMap<[u8; 3], Vec<[u32; 3]>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for triangle in &batch.mesh.triangles {
        let [a, b, c] = triangle.map(|corner| batch.mesh.vertices[corner as usize]);
        let [red, green, blue, _] = a.colour;
        if a.position != b.position && b.position != c.position && c.position != a.position {
            groups.entry([red, green, blue]).or_default().push(*triangle);
        }
    }
    groups
}

/// The first line of the material library that belongs to an OBJ.
fn signature(obj: &Path) -> String {
    format!("# Camelback's materials for {:?}\n", obj.file_name().unwrap_or_default())
}

/// Where an OBJ's materials go: beside it, under the first name that is free or is its own.
pub fn material_library(obj: &Path) -> PathBuf {
    // `mtllib` takes several names with spaces between, and `#` starts a comment.
    let breaks_the_line =
        |letter: char| letter.is_whitespace() || letter == '#' || is_unprintable(letter);
    let stem = obj.file_stem().unwrap_or_default().to_string_lossy().replace(breaks_the_line, "_");
    let is_available = |library: &Path| {
        let is_namesake = library.file_stem() == obj.file_stem();
        !library.exists()
            || (library.is_file()
                && Source::read(library).is_ok_and(|old| {
                    let text = old.text();
                    text.starts_with(&signature(obj)) || (is_namesake && is_unsigned_library(&text))
                }))
    };
    let (mut library, mut number) = (obj.with_file_name(format!("{stem}.mtl")), 1);
    while !is_available(&library) {
        number += 1;
        library.set_file_name(format!("{stem}-{number}.mtl"));
    }
    library
}

/// Version 1 wrote no signature, but named each material for its colour.
fn is_unsigned_library(text: &str) -> bool {
    let is_ours = |material: &str| {
        let name = material.lines().next().and_then(|line| line.strip_prefix("newmtl c"));
        let colour = name.and_then(|digits| Colour::try_from(format!("#{digits}")).ok());
        colour.is_some_and(|colour| material == self::material(colour))
    };
    !text.is_empty() && text.split_inclusive("\n\n").all(is_ours)
}

fn material_name(colour: Colour) -> String {
    colour.to_string().replace('#', "c")
}

fn material(colour: Colour) -> String {
    let [red, green, blue] = colour.0.map(|value| f32::from(value) / 255.0);
    format!("newmtl {}\nKd {red:.4} {green:.4} {blue:.4}\n\n", material_name(colour))
}

/// The texts of the OBJ `file` and of its material `library`.
pub fn write_obj(scene: &Scene, file: &Path, library: &Path) -> [String; 2] {
    let library = library.file_name().unwrap_or_default().display();
    let (mut obj, mut colours, mut base) = (format!("mtllib {library}\n"), BTreeSet::new(), 1);
    for batch in &scene.batches {
        let groups = by_colour(batch);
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
                let ([x, y, z], [i, j, k]) = (
                    placement.transform_point3(vertex.position).to_array(),
                    placement.transform_vector3(vertex.normal).normalize_or(Vec3::Y).to_array(),
                );
                _ = writeln!(obj, "v {x:.4} {y:.4} {z:.4}\nvn {i:.3} {j:.3} {k:.3}");
            }
            for (colour, triangles) in &groups {
                colours.insert(*colour);
                _ = writeln!(obj, "usemtl {}", material_name(Colour(*colour)));
                triangles
                    .iter()
                    .map(|corners| corners.map(|corner| base + corner as usize))
                    .for_each(|[a, b, c]| _ = writeln!(obj, "f {a}//{a} {b}//{b} {c}//{c}"));
            }
            base += batch.mesh.vertices.len();
        }
    }
    [obj, signature(file) + &colours.into_iter().map(Colour).map(material).collect::<String>()]
}

/// Binary, in millimetres at one to `scale`, with Z up. Only the scene's closed solids go in.
pub fn write_stl(scene: &Scene, scale: f64) -> Vec<u8> {
    let of_batch = |batch: &Batch| {
        let triangles: Vec<[u32; 3]> = by_colour(batch).into_values().flatten().collect();
        let Batch { mesh, instances, .. } = batch.clone();
        instances.into_iter().flat_map(move |instance| {
            let placement = instance.placement();
            let placed = |corner: u32| {
                let point = placement.transform_point3(mesh.vertices[corner as usize].position)
                    * (1000.0 / scale) as f32;
                Vec3::new(point.x, -point.z, point.y) + 0.0
            };
            Vec::from_iter(triangles.iter().map(|corners| corners.map(placed)))
        })
    };
    stl(scale, scene.batches.iter().filter(|batch| batch.layer == Layer::Solid).flat_map(of_batch))
}

pub(super) fn stl(scale: f64, triangles: impl Iterator<Item = [Vec3; 3]>) -> Vec<u8> {
    let mut bytes =
        format!("{:<80}\0\0\0\0", format!("Camelback model, 1:{scale:.1}, mm")).into_bytes();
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
    let count = (bytes.len() as u32 - 84) / 50;
    bytes[80..84].copy_from_slice(&count.to_le_bytes());
    bytes
}
