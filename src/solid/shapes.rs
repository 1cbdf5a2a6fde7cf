//! The solids that a layer starts as, and the outlines that are drawn on faces.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DQuat, DVec2, DVec3};

use super::boolean::triangulated;
use super::polygon::{sides, touch};
use super::skin::walls;
use super::{Brep, Finish, Layer, Polyhedron, Solid, Step};
use crate::track::{Control, Curve, bezier_of_any_degree, hermite};
use crate::words::tr;

/// Steps over an arch, round a tube, round a turn of a coil, and along a loft's twist or a patch.
const ARCH: usize = 10;
const TUBE: usize = 10;
const TURN: f64 = 24.0;
const SURFACE: usize = 10;
/// A sweep takes a step each time that its path has turned by so many radians.
const BEND: f64 = 0.15;

fn circle(radius: f64, count: usize) -> Vec<DVec2> {
    (0..count)
        .map(|own| DVec2::from_angle(TAU * (own as f64 + 0.5) / count as f64) * radius)
        .collect()
}

/// Counter-clockwise, if it is a simple polygon.
fn simple(mut outline: Vec<DVec2>) -> Result<Vec<DVec2>, String> {
    outline.dedup();
    let first = outline.first().copied();
    outline.pop_if(|last| Some(*last) == first);
    let (edges, count): (Vec<_>, _) = (sides(&outline).collect(), outline.len());
    let area: f64 = edges.iter().map(|[a, b]| a.perp_dot(*b)).sum();
    let crosses = |own: usize| {
        (own + 2..count - usize::from(own == 0)).any(|other| touch(edges[own], edges[other]))
    };
    if area.abs() < 1e-9 || (0..count).any(crosses) {
        return Err(tr!("an outline needs three corners or more, and must not touch itself"));
    }
    if area < 0.0 {
        outline.reverse();
    }
    Ok(outline)
}

/// In the plane of its face.
pub(super) fn drawing(step: &Step) -> Result<Vec<DVec2>, String> {
    let (half, height) = (step.number("width") / 2.0, step.number("height"));
    let outline = match step.verb.name {
        "rectangle" => {
            [[-half, 0.0], [half, 0.0], [half, height], [-half, height]].map(DVec2::from).into()
        }
        "circle" => circle(step.number("radius"), step.number("sides") as usize),
        "arch" => {
            let rise = DVec2::new(half, half.min(height * 0.99));
            let over = (0..=ARCH).map(|own| {
                DVec2::from_angle(PI * own as f64 / ARCH as f64) * rise
                    + DVec2::Y * (height - rise.y)
            });
            [DVec2::X * -half, DVec2::X * half].into_iter().chain(over).collect()
        }
        _ => step.outline("points"),
    };
    let at = DVec2::new(step.number("across"), step.number("up"));
    simple(outline.into_iter().map(|own| own + at).collect())
}

/// An outline on the ground, as it is seen from above.
fn lying(place: &DVec2) -> DVec3 {
    DVec3::new(place.x, 0.0, -place.y)
}

pub(super) fn solid(step: &Step) -> Result<Layer, String> {
    let [width, height, depth, radius, tube] =
        ["width", "height", "depth", "radius", "tube"].map(|own| step.number(own));
    let (count, plain) = (step.number("sides") as usize, Finish::default());
    let prism = |outline: Vec<DVec3>, by: DVec3| {
        Layer::of_brep(
            Brep::prism(&outline, by, plain).ok_or_else(|| tr!("that would enclose nothing"))?,
        )
    };
    let round = |shape: Solid| Layer::of_body(Polyhedron::of(&shape.triangles(count), plain));
    let singles = |all: Vec<DVec2>| all.iter().map(|own| own.as_vec2().to_array()).collect();
    let swept = |path: Vec<DVec3>| {
        let own = step.outline("points");
        let section = if own.is_empty() { circle(tube, TUBE) } else { simple(own)? };
        round(Solid::Sweep(
            singles(section),
            path.iter().map(|own| own.as_vec3().to_array()).collect(),
        ))
    };
    let layer = match step.verb.name {
        "box" => {
            let corners = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];
            prism(
                corners.map(|[x, y]| lying(&DVec2::new(x * width, y * depth))).into(),
                DVec3::Y * height,
            )
        }
        "prism" | "cylinder" => {
            prism(circle(radius, count).iter().map(lying).collect(), DVec3::Y * height)
        }
        "extrude" => prism(
            simple(step.outline("points"))?.iter().map(|own| own.extend(-depth / 2.0)).collect(),
            DVec3::Z * depth,
        ),
        "cone" => round(Solid::Cone(radius as f32, height as f32)),
        "sphere" => round(Solid::Sphere(radius as f32)),
        "torus" => round(Solid::Torus(radius as f32, tube as f32)),
        "revolve" => round(Solid::Revolve(singles(step.outline("points")))),
        "sweep" => swept(path(step)?),
        "coil" => {
            let (turns, steps) = (step.number("turns"), (step.number("turns") * TURN).ceil());
            let at = |own: f64| {
                lying(&(DVec2::from_angle(TAU * turns * own) * radius)) + DVec3::Y * height * own
            };
            swept((0..=steps as usize).map(|own| at(own as f64 / steps)).collect())
        }
        "loft" => Layer::of_body(loft(step)?),
        _ => Layer::of_body(patch(step)?),
    };
    Ok(layer?.transformed(DAffine3::from_translation(step.offset())))
}

/// A Hermite curve's points are places and directions by turns.
fn path(step: &Step) -> Result<Vec<DVec3>, String> {
    let mut points = step.points("path");
    let controls = |all: &[DVec3]| Vec::<Control>::from_iter(all.iter().map(|own| own.extend(0.0)));
    let dense = match step.text("curve") {
        _ if points.len() < 2 => None,
        "hermite" => {
            let (pairs, rest) = points.as_chunks();
            let (places, ways): (Vec<_>, Vec<_>) =
                pairs.iter().map(|[at, way]| (*at, way.normalize_or(DVec3::X))).unzip();
            rest.is_empty().then(|| hermite(&controls(&places), &ways))
        }
        "bezier" => Some(bezier_of_any_degree(&controls(&points))),
        "b-spline" => Curve::BSpline.through(&controls(&points), false),
        _ => Curve::CatmullRom.through(&controls(&points), false),
    };
    points = dense.iter().flatten().map(|own| own.truncate()).collect();
    points.dedup_by(|next, kept| next.distance(*kept) < 1e-4);
    let [first, second, ..] = points[..] else {
        return Err(tr!(
            "a path needs two points or more, and a Hermite one a direction after each"
        ));
    };
    let (mut kept, mut way) = (vec![first], second - first);
    for [at, next] in points.array_windows().skip(1) {
        if way.angle_between(*next - *at) > BEND {
            kept.push(*at);
            way = *next - *at;
        }
    }
    Ok([kept, vec![points[points.len() - 1]]].concat())
}

/// Points at the same fraction of the way round the two outlines are joined, or their corners in
/// order, if they have as many.
fn loft(step: &Step) -> Result<Polyhedron, String> {
    let (low, mut high) = (simple(step.outline("points"))?, simple(step.outline("top"))?);
    let nearest = (0..high.len())
        .min_by(|a, b| high[*a].distance(low[0]).total_cmp(&high[*b].distance(low[0])));
    high.rotate_left(nearest.unwrap_or(0));
    let (m, n) = (low.len(), high.len());
    let stops: Vec<usize> = (0..m * n).filter(|own| own % m == 0 || own % n == 0).collect();
    let at = |outline: &[DVec2], stop: usize| {
        let each = m * n / outline.len();
        outline[stop / each]
            .lerp(outline[(stop / each + 1) % outline.len()], (stop % each) as f64 / each as f64)
    };
    let (twist, height) = (step.number("twist").to_radians(), step.number("height"));
    let count = if twist == 0.0 { 1 } else { SURFACE };
    let ring = |index: usize| {
        let fraction = index as f64 / count as f64;
        let point = |stop: &usize| {
            DQuat::from_rotation_y(-twist * fraction)
                * lying(&at(&low, *stop).lerp(at(&high, *stop), fraction))
                + DVec3::Y * height * fraction
        };
        stops.iter().map(point).collect()
    };
    let rings: Vec<Vec<DVec3>> = (0..=count).map(ring).collect();
    let cap =
        |outline: &[DVec2]| triangulated(&[stops.iter().map(|own| at(outline, *own)).collect()]);
    let bottom = cap(&low).into_iter().map(|[a, b, c]| [a, c, b].map(|own| rings[0][own]));
    let top = cap(&high).into_iter().map(|corners| corners.map(|own| rings[count][own]));
    Ok(Polyhedron::welded(
        walls(&rings).chain(bottom).chain(top).map(|own| (own, Finish::default())),
    ))
}

/// A bicubic Bézier patch, with half its thickness on each side.
fn patch(step: &Step) -> Result<Polyhedron, String> {
    let hull = <[DVec3; 16]>::try_from(step.points("points"))
        .map_err(|_| tr!("a patch needs 16 points, in four rows of four"))?;
    let basis = |t: f64| {
        [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)]
    };
    let surface = |u: f64, v: f64| {
        (0..16).map(|own| hull[own] * basis(u)[own % 4] * basis(v)[own / 4]).sum::<DVec3>()
    };
    let point = |[column, row]: [usize; 2], side: f64| {
        const SMALL: f64 = 1e-4;
        let [u, v] = [column, row].map(|own| own as f64 / SURFACE as f64);
        let normal = (surface(u + SMALL, v) - surface(u - SMALL, v))
            .cross(surface(u, v + SMALL) - surface(u, v - SMALL));
        surface(u, v) + normal.normalize_or_zero() * side * step.number("thickness") / 2.0
    };
    let cells = (0..SURFACE * SURFACE).map(|own| [own % SURFACE, own / SURFACE]);
    let sheet = cells.flat_map(|[x, y]| {
        [[[x, y], [x + 1, y], [x + 1, y + 1]], [[x, y], [x + 1, y + 1], [x, y + 1]]]
    });
    let faces = sheet.flat_map(|[a, b, c]| {
        [[a, b, c].map(|own| point(own, 1.0)), [a, c, b].map(|own| point(own, -1.0))]
    });
    let round =
        |own: usize| [[own, 0], [SURFACE, own], [SURFACE - own, SURFACE], [0, SURFACE - own]];
    let rim = [-1.0, 1.0].map(|side| {
        (0..4 * SURFACE).map(|own| point(round(own % SURFACE)[own / SURFACE], side)).collect()
    });
    Ok(Polyhedron::welded(faces.chain(walls(&rim)).map(|own| (own, Finish::default()))))
}
