//! The terrain, its water, and the ring that shows where a tool is.

use glam::{DVec2, IVec2, Vec3};

use super::section::Section;
use super::sweep::Material;
use super::{Batch, Mesh};
use crate::park::{Park, Terrain};
use crate::theme::Theme;

/// The ground is turf; a vertex's colour shows through it by as much as its glow says.
pub(super) fn terrain_batch(terrain: &Terrain, theme: &Theme) -> Batch {
    // One more node all round, which is where the terrain meets the level land.
    let (mut mesh, size) = (Mesh::default(), terrain.size() + 2);
    for node in
        (0..size.y).flat_map(|row| (0..size.x).map(move |column| IVec2::new(column, row) - 1))
    {
        let (place, height) = (terrain.place(node), terrain.at_node(node));
        let slope = |way: IVec2| {
            ((terrain.at_node(node + way) - terrain.at_node(node - way)) / (2.0 * terrain.spacing))
                as f32
        };
        let normal = Vec3::new(-slope(IVec2::X), 1.0, -slope(IVec2::Y)).normalize();
        let shore =
            terrain.water.map_or(0.0, |level| ((level + 0.6 - height) / 0.6).clamp(0.0, 1.0))
                as f32;
        let bare = ((0.86 - normal.y) / 0.16).clamp(0.0, 1.0).max(shore * f32::from(height < 0.0));
        let colour = if shore > 0.0 {
            theme.soil.mix(theme.concrete, 0.65)
        } else {
            theme.soil.mix(theme.steel, 0.4)
        };
        let material = Material { glow: (bare * 255.0) as u8, ..Material::plain(colour) };
        mesh.vertices.push(material.vertex(
            Vec3::new(place.x as f32, height as f32, place.y as f32),
            normal,
            None,
        ));
    }
    let width = size.x as u32;
    for first in (0..size.y as u32 - 1)
        .flat_map(|row| (0..width - 1).map(move |column| row * width + column))
    {
        mesh.triangles.extend([
            [first, first + width + 1, first + 1],
            [first, first + width, first + width + 1],
        ]);
    }
    Batch { is_ground: true, is_solid: false, ..Batch::single("terrain", mesh) }
}

/// A square of water over each cell that dips below it.
pub(super) fn water_batch(terrain: &Terrain, theme: &Theme) -> Option<Batch> {
    let (level, mut mesh) = (terrain.water?, Mesh::default());
    let material = Material { glow: 70, ..Material::plain(theme.water) };
    for cell in (-1..terrain.size().y)
        .flat_map(|row| (-1..terrain.size().x).map(move |column| IVec2::new(column, row)))
    {
        let corners = [IVec2::ZERO, IVec2::Y, IVec2::ONE, IVec2::X].map(|corner| cell + corner);
        if corners.iter().any(|corner| terrain.at_node(*corner) < level) {
            let first = mesh.vertices.len() as u32;
            // A little under its level, so that it never lies in the plane of level ground.
            let point = |corner: IVec2| terrain.place(corner).extend(level - 0.03).as_vec3();
            mesh.vertices.extend(
                corners
                    .map(point)
                    .map(|at| material.vertex(Vec3::new(at.x, at.z, at.y), Vec3::Y, None)),
            );
            mesh.triangles.extend([[first, first + 1, first + 2], [first, first + 2, first + 3]]);
        }
    }
    Some(Batch { is_solid: false, ..Batch::single("water", mesh) })
}

pub(super) fn ring_batch(
    park: &Park,
    centre: DVec2,
    radius: f64,
    theme: &Theme,
    pixel: f32,
) -> Batch {
    let (mut mesh, wire) = (Mesh::default(), Section::round(0.12, pixel));
    let material = Material { colour: theme.selection, glow: 255, min_pixels: 2.0 };
    let over = |place: DVec2, lift: f64| {
        let point = glam::DVec3::new(place.x, 0.0, place.y);
        point.with_y(park.ground(point) + lift).as_vec3()
    };
    let rim = |step: u32| {
        over(
            centre + DVec2::from_angle(std::f64::consts::TAU * f64::from(step) / 40.0) * radius,
            0.3,
        )
    };
    (0..40).for_each(|step| mesh.bar(&wire, [rim(step), rim(step + 1)], Vec3::Y, material));
    mesh.bar(&wire, [over(centre, 0.0), over(centre, 2.0 + radius / 4.0)], Vec3::X, material);
    Batch::single("pointer", mesh)
}
