//! A tunnel's lining and portals, the dark in it, and the holes that it leaves.

use glam::{DAffine3, DVec2, DVec3, Vec3};

use super::section::Section;
use super::solids::add_body;
use super::sweep::{Material, Ring};
use super::{Batch, Mesh, Vertex};
use crate::park::{Bore, Park};
use crate::solid::{Boolean, Finish, HalfSpace, Polyhedron, Substance, Volume, outside, skin};
use crate::theme::{Colour, Object, Theme};
use crate::track::{Bounds, Frame};

/// A portal is so much thicker than the lining, and so deep, in metres.
const PORTAL: [f64; 2] = [0.35, 0.7];
/// The fraction of a colour that is left deep inside.
const DARKEST: f64 = 0.24;
/// Lamps hang at every so many rings.
const LAMP_SPACING: usize = 5;
/// Their light is painted on the lining within so many metres.
const LAMP_REACH: f32 = 2.8;
const LAMP: Colour = Colour([255, 205, 130]);
/// Each convex piece of a cut overlaps the next by so many metres, which closes the gaps in a bend.
const OVERLAP: f64 = 0.2;

fn ring(rails: &Frame, outline: &[DVec2]) -> Vec<DVec3> {
    outline.iter().map(|own| rails.above(own.y) + rails.right() * own.x).collect()
}

/// A closed tube with two walls, each so far outside the bore.
fn tube(bore: &Bore, frames: &[Frame], [inner, outer]: [f64; 2], colour: Colour) -> Polyhedron {
    let [inner, outer] = [inner, outer].map(|own| bore.profile.outline(own));
    let outside = frames.iter().map(|own| ring(own, &outer));
    let all = outside
        .chain(frames.iter().rev().map(|own| ring(own, &inner)))
        .chain([ring(&frames[0], &outer)]);
    Polyhedron::welded(
        skin(&all.collect::<Vec<_>>())
            .into_iter()
            .map(|own| (own, Finish::coloured(Some(colour.0)))),
    )
}

/// What is cut away: it ends within the lining, which hides the edge.
pub fn cutter(bore: &Bore) -> Option<Volume> {
    let (outline, last) = (bore.profile.outline(Bore::LINING / 2.0), bore.frames.len() - 1);
    let middle = vec![outline.iter().sum::<DVec2>() / outline.len() as f64; outline.len()];
    let rings = bore.frames.iter().map(|own| ring(own, &outline));
    let rings: Vec<_> = [ring(&bore.frames[0], &middle)]
        .into_iter()
        .chain(rings)
        .chain([ring(&bore.frames[last], &middle)])
        .collect();
    Volume::of(&Polyhedron::welded(skin(&rings).into_iter().map(|own| (own, Finish::default()))))
}

pub(super) fn lining_batch(bore: &Bore, theme: &Theme) -> Batch {
    let (mut mesh, [first, last]) =
        (Mesh::default(), [0, bore.frames.len() - 1].map(|own| bore.frames[own]));
    let (stone, rim) = (theme.concrete.mix(theme.soil, 0.2), theme.concrete.mix(theme.steel, 0.35));
    let portals = [first, last].map(|own| {
        tube(
            bore,
            &[-0.5, 0.5].map(|way| own.advanced(way * PORTAL[1])),
            [-0.04, Bore::LINING + PORTAL[0]],
            rim,
        )
    });
    for body in portals.iter().chain([&tube(bore, &bore.frames, [0.0, Bore::LINING], stone)]) {
        add_body(&mut mesh, body, |own| {
            Material::of(Substance::Stone, Colour(own.colour.unwrap_or_default()))
        });
    }
    darken(&mut mesh, std::slice::from_ref(bore));
    let lining = mesh.vertices.len();
    let (lamp, glowing) = (Section::rectangle(0.16, 0.16), Material::glowing(LAMP));
    for rails in bore.frames.iter().skip(LAMP_SPACING).step_by(LAMP_SPACING) {
        for side in [-1.0, 1.0] {
            let place =
                [side * bore.profile.half_width, bore.profile.floor.midpoint(bore.profile.roof)]
                    .map(|own| own as f32);
            let ring = Ring::of(rails).moved(place);
            for vertex in &mut mesh.vertices[..lining] {
                let near = 1.0 - vertex.position.distance(ring.origin) / LAMP_REACH;
                if near > 0.0 {
                    let [red, green, blue, _] = &mut vertex.colour;
                    let light = f64::from(near * near) * bore.darkness(vertex.position.as_dvec3());
                    [*red, *green, *blue] = Colour([*red, *green, *blue]).mix(LAMP, light).0;
                }
            }
            mesh.bar(
                &lamp,
                [-0.4, 0.0].map(|own| ring.point([0.0, 0.0, own])),
                ring.right,
                glowing,
            );
        }
    }
    Batch::single("tunnel", mesh)
}

/// The fraction of an encoded colour that is left at a point.
pub(super) fn daylight_at(bores: &[Bore], point: Vec3) -> f32 {
    let darkness = bores.iter().map(|own| own.darkness(point.as_dvec3())).fold(0.0, f64::max);
    (1.0 - (1.0 - DARKEST) * darkness) as f32
}

/// The back ends light everything by the whole sky, so the dark is painted on. What glows is spared.
pub(super) fn darken(mesh: &mut Mesh, bores: &[Bore]) {
    for vertex in
        mesh.vertices.iter_mut().filter(|own| own.colour[3] < u8::MAX && !bores.is_empty())
    {
        let left = daylight_at(bores, vertex.position);
        vertex.colour[..3].iter_mut().for_each(|own| *own = (f32::from(*own) * left) as u8);
        // Or paint would still mirror the sky.
        vertex.openness = (f32::from(vertex.openness) * left.sqrt()) as u8;
    }
}

/// Convex pieces that together are much the same as the `cutter`.
fn cells(bore: &Bore) -> impl Iterator<Item = (Bounds, Vec<HalfSpace>)> {
    let (outline, last) = (bore.profile.outline(Bore::LINING / 2.0), bore.frames.len() - 2);
    bore.frames.array_windows().enumerate().filter_map(move |(index, [from, to])| {
        let middle = Frame::squared(
            from.position.midpoint(to.position),
            to.position - from.position,
            from.up + to.up,
        )?;
        let ends = [(from, -1.0, 0), (to, 1.0, last)].map(|(own, way, end)| {
            (
                own.position + middle.front * way * if index == end { 0.0 } else { OVERLAP },
                middle.front * way,
            )
        });
        let corners = ring(&middle, &outline);
        let walls = (0..corners.len()).map(|own| {
            (
                corners[own],
                middle.front.cross(corners[(own + 1) % corners.len()] - corners[own]).normalize(),
            )
        });
        let all = ends.into_iter().chain(walls).map(|(at, normal)| HalfSpace {
            normal: normal.as_vec3(),
            offset: at.dot(normal) as f32,
        });
        let reach = from.position.distance(to.position) / 2.0 + OVERLAP;
        Some((Bounds::around(corners.iter().copied()).widened(reach), all.collect()))
    })
}

/// With the bores cut out of it. It is left open where they pass.
pub(super) fn holed(mesh: &Mesh, bores: &[Bore]) -> Mesh {
    let cells: Vec<Vec<_>> = bores.iter().map(|own| cells(own).collect()).collect();
    let between = |a: &Vertex, b: &Vertex, t: f32| Vertex {
        position: a.position.lerp(b.position, t),
        normal: a.normal.lerp(b.normal, t).normalize_or(Vec3::Y),
        colour: std::array::from_fn(|own| {
            (f32::from(a.colour[own]) * (1.0 - t) + f32::from(b.colour[own]) * t) as u8
        }),
        ..*a
    };
    let mut new = Mesh {
        vertices: mesh.vertices.clone(),
        triangles: Vec::with_capacity(mesh.triangles.len()),
    };
    for triangle in &mesh.triangles {
        let corners = triangle.map(|own| mesh.vertices[own as usize]);
        let bounds = Bounds::around(corners.map(|own| own.position.as_dvec3()));
        let near = bores
            .iter()
            .zip(&cells)
            .filter(|(own, _)| own.bounds.overlaps(&bounds))
            .flat_map(|(_, own)| own);
        let mut near = near.filter(|(own, _)| own.overlaps(&bounds)).peekable();
        if near.peek().is_none() {
            new.triangles.push(*triangle);
            continue;
        }
        let parts = near.fold(vec![corners.to_vec()], |parts, (_, cell)| {
            parts
                .into_iter()
                .flat_map(|own| outside(own, cell, |own| own.position, between))
                .collect()
        });
        for part in parts {
            let first = new.vertices.len() as u32;
            new.triangles
                .extend((2..part.len() as u32).map(|own| [first, first + own - 1, first + own]));
            new.vertices.extend(part);
        }
    }
    new
}

/// An object as it stands, less the bores. What was closed stays so.
pub(super) fn cut_prop(
    park: &Park,
    index: usize,
    bores: &[Bore],
    material: impl Fn(Finish) -> Material,
) -> Option<Batch> {
    let (prop, mut mesh, mut open) = (&park.scenery[index], Mesh::default(), Mesh::default());
    let placement = DAffine3::from_mat4(glam::Mat4::from(prop.placement(park)).as_dmat4());
    let cutters: Vec<_> = bores
        .iter()
        .filter(|own| own.props.contains(&index))
        .filter_map(|own| Some((own.bounds, cutter(own)?)))
        .collect();
    for body in park
        .library
        .find::<Object>(&prop.object)
        .ok()?
        .bodies()
        .map(|own| own.transformed(placement))
    {
        let near = cutters.iter().filter(|(own, _)| own.overlaps(&body.bounds()));
        match Volume::of(&body)
            .map(|whole| near.fold(whole, |left, (_, own)| left.combined(Boolean::Difference, own)))
        {
            Some(left) => add_body(&mut mesh, &left.polyhedron(), &material),
            None => add_body(&mut open, &body, &material),
        }
    }
    mesh.append(&holed(&open, bores));
    Some(Batch::single(&prop.object, mesh))
}
