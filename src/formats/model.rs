//! OBJ and STL, and the sorting of triangles into materials that glTF shares.

use std::collections::BTreeMap;
use std::fmt::Write;

use glam::Vec3;

use crate::mesh::{Batch, Scene};
use crate::theme::{Colour, Theme};

/// A batch's triangles by their colour, without those that have no area.
pub(super) fn by_colour(batch: &Batch, theme: &Theme) -> BTreeMap<[u8; 3], Vec<[u32; 3]>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for triangle in &batch.mesh.triangles {
        let [a, b, c] = triangle.map(|corner| batch.mesh.vertices[corner as usize]);
        let [red, green, blue, share] = a.colour;
        if a.position != b.position && b.position != c.position && c.position != a.position {
            groups
                .entry(if batch.is_ground && share < 128 {
                    theme.grass.0
                } else {
                    [red, green, blue]
                })
                .or_default()
                .push(*triangle);
        }
    }
    groups
}

/// The OBJ, and the material library that it calls `library`.
pub fn write_obj(scene: &Scene, library: &str) -> [String; 2] {
    let (mut obj, mut colours, mut base) =
        (format!("mtllib {}\n", library.replace(char::is_control, "_")), BTreeMap::new(), 1);
    for batch in &scene.batches {
        let groups = by_colour(batch, &scene.theme);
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
                _ = writeln!(
                    obj,
                    "usemtl {}",
                    colours
                        .entry(*colour)
                        .or_insert_with(|| Colour(*colour).to_string().replace('#', "c"))
                );
                triangles
                    .iter()
                    .map(|corners| corners.map(|corner| base + corner as usize))
                    .for_each(|[a, b, c]| _ = writeln!(obj, "f {a}//{a} {b}//{b} {c}//{c}"));
            }
            base += batch.mesh.vertices.len();
        }
    }
    let material = |(colour, name): (&[u8; 3], &String)| {
        let [red, green, blue] = colour.map(|value| f32::from(value) / 255.0);
        format!("newmtl {name}\nKd {red:.4} {green:.4} {blue:.4}\n\n")
    };
    [obj, colours.iter().map(material).collect()]
}

/// Binary, in millimetres at one to `scale`, with Z up. Only the scene's closed solids go in.
pub fn write_stl(scene: &Scene, scale: f64) -> Vec<u8> {
    let mut bytes =
        format!("{:<80}\0\0\0\0", format!("Camelback model, 1:{scale:.1}, mm")).into_bytes();
    for batch in scene.batches.iter().filter(|batch| batch.is_solid) {
        let triangles: Vec<[u32; 3]> =
            by_colour(batch, &scene.theme).into_values().flatten().collect();
        for placement in batch.instances.iter().map(|instance| instance.placement()) {
            let placed = |corner: u32| {
                let point = placement
                    .transform_point3(batch.mesh.vertices[corner as usize].position)
                    * (1000.0 / scale) as f32;
                Vec3::new(point.x, -point.z, point.y) + 0.0
            };
            for [a, b, c] in triangles.iter().map(|corners| corners.map(placed)) {
                let normal = (b - a).cross(c - a).normalize_or_zero();
                bytes.extend(
                    [normal, a, b, c]
                        .iter()
                        .flat_map(|vector| vector.to_array())
                        .flat_map(f32::to_le_bytes)
                        .chain([0, 0]),
                );
            }
        }
    }
    let count = (bytes.len() as u32 - 84) / 50;
    bytes[80..84].copy_from_slice(&count.to_le_bytes());
    bytes
}
