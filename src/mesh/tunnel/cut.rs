//! Cutting tunnels out of the terrain and of objects.

use glam::{DVec2, Vec3};

use super::lining::place_outline;
use crate::mesh::smooth_normals::add_body;
use crate::mesh::triangles::Material;
use crate::mesh::{Batch, Mesh, Vertex};
use crate::park::Park;
use crate::solid::{Boolean, Finish, HalfSpace, Polyhedron, Volume, clip_outside, skin};
use crate::structure::Bore;
use crate::track::{Bounds, Frame};

/// Each convex cell of a cut overlaps the next by this many metres, which closes the gaps in a
/// bend.
const CELL_OVERLAP: f64 = 0.2;

/// The volume that a tunnel cuts away. Its surface lies within the lining, which hides the cut
/// edge.
pub fn tunnel_cutter(bore: &Bore) -> Option<Volume> {
    let outline = bore.profile.outline(Bore::LINING_THICKNESS / 2.0);
    let last = bore.frames.len() - 1;
    let middle = vec![outline.iter().sum::<DVec2>() / outline.len() as f64; outline.len()];
    let rings = bore.frames.iter().map(|rails| place_outline(rails, &outline));
    let rings: Vec<_> = [place_outline(&bore.frames[0], &middle)]
        .into_iter()
        .chain(rings)
        .chain([place_outline(&bore.frames[last], &middle)])
        .collect();
    Volume::from_polyhedron(&Polyhedron::welded(
        skin(&rings).into_iter().map(|face| (face, Finish::default())),
    ))
}

/// Convex cells that together approximate `tunnel_cutter`. Only the cells near the box `near` are
/// returned.
fn cells(bore: &Bore, near: Bounds) -> impl Iterator<Item = (Bounds, Vec<HalfSpace>)> {
    let near = near.widened(2.0 * bore.profile.bounding_radius());
    let outline = bore.profile.outline(Bore::LINING_THICKNESS / 2.0);
    let last = bore.frames.len() - 2;
    bore.frames.array_windows().enumerate().filter_map(move |(index, [from, to])| {
        near.overlaps(&Bounds::from_points([from.position, to.position])).then_some(())?;
        let middle = Frame::orthonormalised(
            from.position.midpoint(to.position),
            to.position - from.position,
            from.up + to.up,
        )?;
        let ends = [(from, -1.0, 0), (to, 1.0, last)].map(|(rails, sign, end)| {
            (
                rails.position
                    + middle.front * sign * if index == end { 0.0 } else { CELL_OVERLAP },
                middle.front * sign,
            )
        });
        let corners = place_outline(&middle, &outline);
        let walls = (0..corners.len()).map(|side| {
            (
                corners[side],
                middle.front.cross(corners[(side + 1) % corners.len()] - corners[side]).normalize(),
            )
        });
        let half_spaces = ends.into_iter().chain(walls).map(|(at, normal)| HalfSpace {
            normal: normal.as_vec3(),
            offset: at.dot(normal) as f32,
        });
        let reach = from.position.distance(to.position) / 2.0 + CELL_OVERLAP;
        Some((Bounds::from_points(corners.iter().copied()).widened(reach), half_spaces.collect()))
    })
}

/// Returns `mesh` with the bores cut out. The holes are left open.
pub(crate) fn clipped_by_bores(mesh: &Mesh, bores: &[Bore]) -> Mesh {
    let mesh_bounds =
        Bounds::from_points(mesh.vertices.iter().map(|vertex| vertex.position.as_dvec3()));
    let cells: Vec<Vec<_>> = bores.iter().map(|bore| cells(bore, mesh_bounds).collect()).collect();
    let interpolate = |a: &Vertex, b: &Vertex, t: f32| Vertex {
        position: a.position.lerp(b.position, t),
        normal: a.normal.lerp(b.normal, t).normalize_or(Vec3::Y),
        colour: std::array::from_fn(|channel| {
            (f32::from(a.colour[channel]) * (1.0 - t) + f32::from(b.colour[channel]) * t) as u8
        }),
        ..*a
    };
    let mut clipped = Mesh::new(mesh.vertices.clone(), Vec::with_capacity(mesh.triangles.len()));
    for triangle in &mesh.triangles {
        let corners = triangle.map(|index| mesh.vertices[index as usize]);
        let bounds = Bounds::from_points(corners.map(|corner| corner.position.as_dvec3()));
        let near = bores
            .iter()
            .zip(&cells)
            .filter(|(bore, _)| bore.bounds.overlaps(&bounds))
            .flat_map(|(_, cells)| cells);
        let mut near = near.filter(|(cell_bounds, _)| cell_bounds.overlaps(&bounds)).peekable();
        if near.peek().is_none() {
            clipped.triangles.push(*triangle);
            continue;
        }
        let parts = near.fold(vec![corners.to_vec()], |parts, (_, cell)| {
            parts
                .into_iter()
                .flat_map(|part| clip_outside(part, cell, |vertex| vertex.position, interpolate))
                .collect()
        });
        for part in parts {
            let first = clipped.vertices.len() as u32;
            clipped.triangles.extend(
                (2..part.len() as u32).map(|corner| [first, first + corner - 1, first + corner]),
            );
            clipped.vertices.extend(part);
        }
    }
    clipped
}

/// The prop at `index`, in world space, with the bores subtracted. Closed bodies stay closed.
pub(crate) fn cut_prop(
    park: &Park,
    index: usize,
    bores: &[Bore],
    material: impl Fn(Finish) -> Material,
) -> Option<Batch> {
    let prop = &park.scenery[index];
    let mut mesh = Mesh::default();
    let mut unclosed = Mesh::default();
    let placement = prop.transform(park).as_daffine3();
    let cutters: Vec<_> = bores
        .iter()
        .filter(|bore| bore.props.contains(&index))
        .filter_map(|bore| Some((bore.bounds, tunnel_cutter(bore)?)))
        .collect();
    for body in prop.find_object(&park.library)?.bodies().map(|body| body.transformed(placement)) {
        let near = cutters.iter().filter(|(bounds, _)| bounds.overlaps(&body.bounds()));
        match Volume::from_polyhedron(&body).map(|whole| {
            near.fold(whole, |remainder, (_, bore)| remainder.boolean(Boolean::Difference, bore))
        }) {
            Some(remainder) => add_body(&mut mesh, &remainder.to_polyhedron(), &material),
            None => add_body(&mut unclosed, &body, &material),
        }
    }
    mesh.append(&clipped_by_bores(&unclosed, bores));
    Some(Batch::single(&prop.object, mesh))
}
