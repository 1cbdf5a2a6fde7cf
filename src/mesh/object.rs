//! The mesh of an object, a car or a modelled body.

use glam::Vec3;

use super::detail::LevelOfDetail;
use super::foliage::add_foliage;
use super::imported::add_imported;
use super::section::CrossSection;
use super::smooth_normals::{CREASE_COSINE, add_body, add_solid};
use super::triangles::{Material, Mesh};
use crate::assets::{Colour, Object, Theme};
use crate::solid::{Finish, MaterialKind, Primitive};

/// Meshes an object, leaving out parts under half a pixel wide. `colour` is for parts that have no
/// colour. Each `variant` of a tree has different leaves.
pub fn object_mesh(
    object: &Object,
    theme: &Theme,
    colour: Colour,
    detail: LevelOfDetail,
    variant: u8,
) -> Mesh {
    let mut mesh = Mesh::default();
    let material = material_for_finish(theme, colour);
    let mut crown = Vec::new();
    for part in object.loose_parts() {
        let coarse_solids = part.solids(4);
        let size = coarse_solids[0]
            .as_flattened()
            .iter()
            .map(|corner| corner.distance(coarse_solids[0][0][0]))
            .fold(0.0, f32::max);
        let width = if let Primitive::Tube(radius, _) = part.shape { 4.0 * radius } else { size };
        if width < detail.pixel / 2.0 {
            continue;
        }
        let sides = (1.7 * (width / detail.pixel).sqrt())
            .clamp(if detail.is_for_picture { 5.0 } else { 6.0 }, 16.0)
            as usize;
        let material = material(part.finish());
        let crease_cosine = if part.sides.is_none() { CREASE_COSINE } else { f32::MAX };
        for solid in part.solids(sides) {
            if part.material == MaterialKind::Leaves && detail.is_for_picture {
                crown.push((solid, material, &part.shape));
            } else {
                add_solid(&mut mesh, &solid, |_| material, crease_cosine);
            }
        }
    }
    add_foliage(&mut mesh, &crown, detail.pixel, variant);
    object.modelled_bodies().for_each(|body| add_body(&mut mesh, body, &material));
    let wire = CrossSection::circle(1e-4, 1.0);
    let wire_material =
        Material::glowing(theme.steel.mix(Colour([0; 3]), 0.6)).with_min_pixels(1.3);
    object.wires.iter().for_each(|ends| mesh.add_bar(&wire, *ends, Vec3::Y, wire_material));
    add_imported(&mut mesh, object, &material, theme, detail);
    mesh
}

/// Returns a function from a finish to its material. `colour` is for a finish that has no colour.
pub(super) fn material_for_finish(theme: &Theme, colour: Colour) -> impl Fn(Finish) -> Material {
    move |finish| {
        let colour =
            finish.colour.map_or(colour, Colour).mix(theme.wash.0, f64::from(theme.wash.1));
        Material {
            glow: if finish.glows { 255 } else { 0 },
            ..Material::new(finish.material, colour)
        }
    }
}
