//! The figures of riders and visitors. Each faces +X.

use glam::{Affine3A, Quat, Vec3};

use super::smooth_normals::{CREASE_COSINE, add_solid};
use super::triangles::{Material, Mesh};
use crate::assets::Colour;
use crate::solid::Primitive;

/// The number of different figures.
pub(super) const FIGURE_COUNT: usize = 7;
const SHIRTS: [[u8; 3]; FIGURE_COUNT] = [
    [226, 62, 58],
    [245, 244, 238],
    [44, 128, 214],
    [250, 204, 58],
    [52, 168, 120],
    [236, 120, 170],
    [118, 84, 190],
];
const SKINS: [[u8; 3]; 4] = [[240, 196, 164], [150, 102, 70], [222, 168, 126], [104, 70, 50]];
const HAIR: [[u8; 3]; 3] = [[70, 46, 30], [28, 24, 24], [200, 156, 76]];
const TROUSERS: [[u8; 3]; 2] = [[50, 68, 108], [150, 134, 108]];
/// A rider's arms and legs are drawn while a pixel is under this many metres.
const MAX_LIMBS_PIXEL_SIZE: f32 = 0.1;
/// The height of a standing person's hips, in metres.
const LEG_LENGTH: f32 = 0.88;
/// The metres by which a foot moves from one walking pose to the next.
const STEP_REACH: f32 = 0.16;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Pose {
    /// Seated, with the origin at the hips.
    Riding,
    /// Upright, with the origin at the feet.
    Standing,
    /// Upright, with the right leg this many times `STEP_REACH` forward.
    Walking(i8),
}

/// A standing person who is only a few pixels tall.
pub(super) fn distant_person_mesh(variant: usize) -> Mesh {
    let mut mesh = Mesh::default();
    let parts: [(&[[u8; 3]], _); 3] = [
        (&TROUSERS, [[0.14, 0.0], [0.22, LEG_LENGTH]]),
        (&SHIRTS, [[0.26, LEG_LENGTH], [0.28, 1.42]]),
        (&SKINS, [[0.16, 1.42], [0.0, 1.76]]),
    ];
    for (palette, profile) in parts {
        let material = Material::plain(Colour(palette[variant % FIGURE_COUNT % palette.len()]));
        let mut faces = Primitive::Revolve(profile.into()).triangles(4);
        faces.retain(|[a, b, c]| (*b - *a).cross(*c - *a).normalize().y > -0.9);
        add_solid(&mut mesh, &faces, |_| material, 0.0);
    }
    mesh
}

pub(super) fn person_mesh(variant: usize, pose: Pose, pixel: f32) -> Mesh {
    let pick = |palette: &[[u8; 3]]| {
        Material::plain(Colour(palette[variant % FIGURE_COUNT % palette.len()]))
    };
    let shirt = pick(&SHIRTS);
    let skin = pick(&SKINS);
    let hair = pick(&HAIR);
    let trousers = pick(&TROUSERS);
    let mut mesh = Mesh::default();
    let sides = (1.3 / pixel.sqrt()).clamp(4.0, 12.0) as usize;
    let hips = Vec3::Y * LEG_LENGTH * f32::from(pose != Pose::Riding);
    let stride = if let Pose::Walking(steps) = pose { f32::from(steps) * STEP_REACH } else { 0.0 };
    let mut add = |shape: Primitive, scale: Vec3, at: Vec3, material: Material| {
        let transform = Affine3A::from_scale_rotation_translation(scale, Quat::IDENTITY, hips + at);
        let solid = Vec::from_iter(
            shape.triangles(sides).iter().map(|face| face.map(|at| transform.transform_point3(at))),
        );
        add_solid(&mut mesh, &solid, |_| material, CREASE_COSINE / 4.0);
    };
    let torso = Primitive::Revolve(vec![
        [0.17, -0.06],
        [0.17, 0.2],
        [0.21, 0.44],
        [0.16, 0.53],
        [0.05, 0.56],
    ]);
    add(torso, Vec3::new(0.62, 1.0, 1.0), Vec3::ZERO, shirt);
    add(Primitive::Sphere(0.105), Vec3::new(1.0, 1.15, 0.92), Vec3::new(0.015, 0.55, 0.0), skin);
    add(Primitive::Sphere(0.112), Vec3::new(1.0, 0.9, 0.95), Vec3::new(-0.015, 0.615, 0.0), hair);
    let leg: &[[f32; 3]] = match pose {
        Pose::Riding => {
            &[[0.0, 0.02, 0.09], [0.38, 0.05, 0.11], [0.46, -0.02, 0.11], [0.5, -0.36, 0.11]]
        }
        _ => &[[0.0, 0.0, 0.085], [0.0, -LEG_LENGTH, 0.1]],
    };
    let arm = match (pose, variant % 2) {
        (Pose::Riding, 0) => [[0.0, 0.47, 0.19], [0.05, 0.7, 0.29], [0.1, 1.0, 0.27]],
        (Pose::Riding, _) => [[0.0, 0.47, 0.2], [0.12, 0.25, 0.23], [0.36, 0.26, 0.14]],
        _ => [[0.0, 0.48, 0.2], [-0.02, 0.22, 0.25], [0.04, -0.03, 0.24]],
    };
    for side in
        [-1.0, 1.0].into_iter().filter(|_| pixel < MAX_LIMBS_PIXEL_SIZE || pose != Pose::Riding)
    {
        // A limb swings about its top, and an arm the other way from its leg.
        let limb = |radius: f32, points: &[[f32; 3]]| {
            let swing = |y: f32| if points[0][1] > 0.0 { (y - arm[0][1]) * stride } else { -y / LEG_LENGTH * stride } * side;
            Primitive::Tube(
                radius,
                points.iter().map(|[x, y, z]| [x + swing(*y), *y, z * side]).collect(),
            )
        };
        add(limb(0.072, leg), Vec3::ONE, Vec3::ZERO, trousers);
        add(limb(0.055, &arm[..2]), Vec3::ONE, Vec3::ZERO, shirt);
        let forearm_start = Vec3::from(arm[0]).midpoint(arm[1].into()).into();
        add(limb(0.04, &[forearm_start, arm[1], arm[2]]), Vec3::ONE, Vec3::ZERO, skin);
        add(
            Primitive::Sphere(0.052),
            Vec3::ONE,
            Vec3::from(arm[2]) * Vec3::new(1.0, 1.0, side)
                + Vec3::new((arm[2][1] - arm[0][1]) * stride * side, -0.04, 0.0),
            skin,
        );
    }
    mesh
}
