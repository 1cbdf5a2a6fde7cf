//! The mesh of an object, a car or a modelled body.

use glam::Vec3;

use super::detail::LevelOfDetail;
use super::foliage::add_foliage;
use super::imported::add_imported;
use super::section::CrossSection;
use super::smooth_normals::{CREASE_COSINE, add_body, add_solid};
use super::triangles::{Material, Mesh};
use crate::assets::{Colour, Object, Part, Theme};
use crate::solid::{Finish, MaterialKind, Primitive};

const UNLIT_GLASS: Colour = Colour([48, 72, 96]);

/// Meshes an object, leaving out parts under half a pixel wide. `colour` is for parts that have no
/// colour. Each `variant` of a tree has different leaves. For a picture, the parts that move are left out.
pub fn object_mesh(
    object: &Object,
    theme: &Theme,
    colour: Colour,
    detail: LevelOfDetail,
    variant: u8,
) -> Mesh {
    let material = material_for_finish(theme, colour);
    let parts = if detail.is_for_picture { object.still_parts() } else { object.loose_parts() };
    let mut mesh = parts_mesh(parts, &material, detail, variant);
    object.modelled_bodies().for_each(|body| add_body(&mut mesh, body, &material));
    let wire = CrossSection::circle(1e-4, 1.0);
    let wire_material =
        Material::glowing(theme.steel.mix(Colour([0; 3]), 0.6)).with_min_pixels(1.3);
    object.wires.iter().for_each(|ends| mesh.add_bar(&wire, *ends, Vec3::Y, wire_material));
    add_imported(&mut mesh, object, &material, theme, detail);
    mesh
}

pub(super) fn parts_mesh(
    parts: &[Part],
    material: &impl Fn(Finish) -> Material,
    detail: LevelOfDetail,
    variant: u8,
) -> Mesh {
    let mut mesh = Mesh::default();
    let mut crown = Vec::new();
    for part in parts {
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
    mesh
}

/// Returns a function from a finish to its material. `colour` is for a finish that has no colour.
pub(super) fn material_for_finish(theme: &Theme, colour: Colour) -> impl Fn(Finish) -> Material {
    move |finish| {
        let own = finish.colour.map_or(colour, Colour);
        let night = f64::from(theme.lamps).sqrt();
        let (kind, colour, glow) = match finish.material {
            _ if finish.glows => (finish.material, own, 1.0),
            MaterialKind::Window => (MaterialKind::Paint, UNLIT_GLASS.mix(own, night), night),
            MaterialKind::Neon => (MaterialKind::Paint, own, night),
            other => (other, own, 0.0),
        };
        Material {
            glow: (glow * 255.0) as u8,
            ..Material::new(kind, colour.mix(theme.wash.0, f64::from(theme.wash.1)))
        }
    }
}
