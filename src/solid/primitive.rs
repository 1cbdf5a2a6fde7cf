//! Primitive closed solids, and their triangles.

use std::f32::consts::{PI, TAU};
use std::sync::LazyLock;

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::outline::{simple_loops, triangulate_outline};
use super::skin::skin;

/// A closed solid, with its sizes in metres. Unless its own points place it, it stands on the
/// origin, centred on the y axis.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename = "Solid")]
pub enum Primitive {
    /// The sizes along x, y and z.
    Box(f32, f32, f32),
    /// A radius and a height.
    Cylinder(f32, f32),
    /// The radius of the base, and a height.
    Cone(f32, f32),
    /// A radius.
    Sphere(f32),
    /// The ring's radius and the tube's.
    Torus(f32, f32),
    /// An outline in x and y, and its depth along z.
    Extrude(Vec<[f32; 2]>, f32),
    /// A profile of (radius, y) from the bottom up. Its ends are closed flat.
    Revolve(Vec<[f32; 2]>),
    /// An outline, and the points that it is swept through.
    Sweep(Vec<[f32; 2]>, Vec<[f32; 3]>),
    /// A radius, and the points that a round tube is swept through.
    Tube(f32, Vec<[f32; 3]>),
    /// A skin over rounded sections along x, each (x, bottom, top, width), as a car's body is.
    Loft(Vec<[f32; 4]>),
}

impl Primitive {
    /// An upper bound on the number of triangles. Shapes that could have any number are not
    /// triangulated to find it.
    pub fn max_triangles(&self, sides: usize) -> usize {
        match self {
            Self::Extrude(outline, _) => 4 * outline.len(),
            Self::Revolve(profile) => 2 * sides * profile.len(),
            Self::Sweep(outline, points) => (2 * outline.len()).saturating_mul(points.len().max(1)),
            Self::Tube(_, points) => (2 * sides).saturating_mul(points.len()),
            Self::Loft(sections) => (2 * (sides + 3)).saturating_mul(sections.len() + 1),
            _ => self.triangles(sides).len(),
        }
    }

    fn extruded_box(Vec3 { x, y, z }: Vec3) -> Vec<[Vec3; 3]> {
        Self::Extrude(vec![[-x / 2.0, 0.0], [x / 2.0, 0.0], [x / 2.0, y], [-x / 2.0, y]], z)
            .triangles(0)
    }

    /// The triangles, counter-clockwise from outside. A round shape has `sides` steps round it.
    pub fn triangles(&self, sides: usize) -> Vec<[Vec3; 3]> {
        let arc = |centre: Vec2, radius: f32, angle: f32| {
            (centre + Vec2::from_angle(angle - PI / 2.0) * radius).to_array()
        };
        let rings = sides / 2 + 1;
        let mut triangles = match self {
            // Most parts are boxes, so their outline is triangulated only once.
            &Self::Box(x, y, z) if x > 0.0 && y > 0.0 && z > 0.0 => {
                static CUBE: LazyLock<Vec<[Vec3; 3]>> =
                    LazyLock::new(|| Primitive::extruded_box(Vec3::ONE));
                CUBE.iter()
                    .map(|corners| corners.map(|corner| corner * Vec3::new(x, y, z)))
                    .collect()
            }
            &Self::Box(x, y, z) => Self::extruded_box(Vec3::new(x, y, z)),
            &Self::Cylinder(radius, height) => {
                revolve(&[[radius, 0.0], [radius, height]], sides, true)
            }
            &Self::Cone(radius, height) => revolve(&[[radius, 0.0], [0.0, height]], sides, true),
            &Self::Sphere(radius) => {
                let between = (1..rings)
                    .map(|ring| arc(Vec2::Y * radius, radius, PI * ring as f32 / rings as f32));
                revolve(
                    &[[0.0, 0.0]]
                        .into_iter()
                        .chain(between)
                        .chain([[0.0, 2.0 * radius]])
                        .collect::<Vec<_>>(),
                    sides,
                    true,
                )
            }
            &Self::Torus(ring, tube) => {
                let round = (0..=rings + 1).map(|step| {
                    arc(
                        Vec2::new(ring, tube),
                        tube,
                        TAU * (step % (rings + 1)) as f32 / (rings + 1) as f32,
                    )
                });
                revolve(&round.collect::<Vec<_>>(), sides, false)
            }
            Self::Revolve(profile) => revolve(profile, sides, true),
            Self::Extrude(outline, depth) => {
                sweep_loops(outline, &[Vec3::Z * *depth / 2.0, Vec3::Z * *depth / -2.0])
            }
            Self::Sweep(outline, points) => sweep_loops(
                outline,
                &points.iter().map(|point| Vec3::from(*point)).collect::<Vec<_>>(),
            ),
            Self::Tube(radius, points) => {
                let count = (sides / 2).max(4);
                let outline = (0..count)
                    .map(|side| Vec2::from_angle(TAU * side as f32 / count as f32) * *radius);
                sweep(
                    &Vec::from_iter(outline),
                    &Vec::from_iter(points.iter().map(|point| Vec3::from(*point))),
                )
            }
            Self::Loft(sections) => loft(sections, sides.next_multiple_of(4)),
        };
        triangles.retain(|[a, b, c]| a != b && b != c && c != a);
        triangles
    }
}

/// Skins the sections of a loft. Each is a superellipse, between an ellipse and a rectangle.
fn loft(sections: &[[f32; 4]], sides: usize) -> Vec<[Vec3; 3]> {
    /// The superellipse's exponent: 1 for an ellipse, and 0 for a rectangle.
    const SUPERELLIPSE_EXPONENT: f32 = 0.55;
    let ring = |([x, bottom, top, width], size): ([f32; 4], f32)| {
        let point = |side: usize| {
            let direction = Vec2::from_angle(TAU * (side as f32 + 0.5) / sides as f32);
            let direction =
                direction.abs().powf(SUPERELLIPSE_EXPONENT) * direction.signum() * size / 2.0;
            Vec3::new(
                x,
                bottom.midpoint(top) + direction.y * (top - bottom),
                direction.x * width + 0.0,
            )
        };
        (0..sides).map(point).collect()
    };
    let end = |section: Option<&[f32; 4]>| section.map(|section| (*section, 0.0));
    let all = sections.iter().map(|section| (*section, 1.0));
    let all = end(sections.first()).into_iter().chain(all).chain(end(sections.last()));
    skin(&Vec::from_iter(all.map(ring)))
}

fn revolve(profile: &[[f32; 2]], sides: usize, is_capped: bool) -> Vec<[Vec3; 3]> {
    let on_axis = |end: Option<&[f32; 2]>| end.filter(|_| is_capped).map(|[_, y]| [0.0, *y]);
    let ring = |[radius, y]: [f32; 2]| {
        let round = (0..sides)
            .map(|side| Vec2::from_angle(TAU * (side as f32 + 0.5) / sides as f32) * radius);
        round.map(|flat| Vec3::new(flat.x, y, flat.y)).collect()
    };
    let closed = on_axis(profile.first())
        .into_iter()
        .chain(profile.iter().copied())
        .chain(on_axis(profile.last()));
    skin(&closed.map(ring).collect::<Vec<_>>())
}

fn sweep_loops(outline: &[[f32; 2]], points: &[Vec3]) -> Vec<[Vec3; 3]> {
    simple_loops(outline).iter().flat_map(|part| sweep(part, points)).collect()
}

fn sweep(outline: &[Vec2], points: &[Vec3]) -> Vec<[Vec3; 3]> {
    let mut up = Vec3::Y;
    let ring = |index: usize| {
        let direction_from = |from: usize| {
            (points[(from + 1).min(points.len() - 1)] - points[from]).normalize_or_zero()
        };
        let front =
            (direction_from(index.saturating_sub(1)) + direction_from(index)).normalize_or(Vec3::X);
        up = up
            .reject_from_normalized(front)
            .try_normalize()
            .unwrap_or_else(|| front.any_orthonormal_vector());
        outline
            .iter()
            .map(|point| points[index] + front.cross(up) * point.x + up * point.y)
            .collect()
    };
    let rings: Vec<Vec<Vec3>> = (0..points.len()).map(ring).collect();
    let [first, .., last] = &rings[..] else { return Vec::new() };
    let caps = triangulate_outline(outline).into_iter().flat_map(|[a, b, c]| {
        [[a, b, c].map(|i| first[i as usize]), [a, c, b].map(|i| last[i as usize])]
    });
    skin(&rings).into_iter().chain(caps).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The steps of a stored model name a box's faces by their order.
    #[test]
    fn a_scaled_cube_has_the_triangles_of_an_extruded_box_in_their_order() {
        let sizes = [0.01, 0.3, 1.0, 7.7, 400.0];
        for size in sizes
            .into_iter()
            .flat_map(|x| sizes.into_iter().flat_map(move |y| sizes.map(|z| Vec3::new(x, y, z))))
        {
            assert_eq!(
                Primitive::Box(size.x, size.y, size.z).triangles(4),
                Primitive::extruded_box(size)
            );
        }
    }
}
