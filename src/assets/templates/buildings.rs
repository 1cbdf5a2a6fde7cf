//! Shops, restaurants and stalls, in each style.

use glam::{Affine3A, Vec3};

use super::kit::{FOUNDATION_DEPTH, Kit, bays};
use super::palette::{DARK, FOOTING, PLANKS, Palette, STEEL, WHITE, neon};
use crate::assets::template::BuildingStyle;
use crate::solid::Primitive;

/// In metres.
const STOREY_HEIGHT: f32 = 3.0;
const BAY_WIDTH: f32 = 2.6;
const PLINTH_HEIGHT: f32 = 0.35;
const MAX_SIGN_WIDTH: f32 = 6.5;
/// The share of a restaurant's depth that is its terrace.
const TERRACE_SHARE: f32 = 0.42;

/// The height of each storey's floor.
fn floors(height: f32) -> impl Iterator<Item = f32> {
    let count = (height / STOREY_HEIGHT).floor().max(1.0);
    (0..count as usize).map(move |storey| height * storey as f32 / count)
}

/// A pane with its frame, on a wall at z = 0.
fn window(kit: &mut Kit, [x, sill]: [f32; 2], [width, height]: [f32; 2]) {
    let Palette { window, trim, .. } = kit.palette;
    if kit.style == BuildingStyle::Castle {
        let half = width * 0.35;
        let arch = vec![
            [-half, 0.0],
            [half, 0.0],
            [half, height * 0.8],
            [0.0, height * 1.15],
            [-half, height * 0.8],
        ];
        kit.add(Primitive::Extrude(arch, 0.2), window, [x, sill, 0.0]);
        return;
    }
    kit.block(window, [x, sill, 0.0], [width, height, 0.2]);
    kit.block(trim, [x, sill - 0.1, 0.0], [width + 0.2, height + 0.2, 0.1]);
    kit.block(trim, [x, sill, 0.0], [0.07, height, 0.26]);
}

/// The windows of a wall at z = 0. A front has a door and shop windows at the bottom.
fn windows(kit: &mut Kit, length: f32, height: f32, is_front: bool) {
    for floor in floors(height) {
        if is_front && floor == 0.0 {
            kit.block(DARK, [0.0, 0.0, 0.0], [1.5, 2.3, 0.2]);
            let side = (length / 2.0 - 1.6).max(1.0);
            for x in bays(side, BAY_WIDTH)
                .flat_map(|x| [-1.0, 1.0].map(|way| way * (x + 1.0 + side / 2.0)))
            {
                window(kit, [x, 0.7], [side.min(BAY_WIDTH) * 0.7, 1.4]);
            }
        } else {
            bays(length - 1.0, BAY_WIDTH).for_each(|x| window(kit, [x, floor + 1.2], [1.0, 1.2]));
        }
    }
}

fn walls(kit: &mut Kit, size: Vec3) {
    kit.block(
        FOOTING,
        [0.0, -FOUNDATION_DEPTH, 0.0],
        [size.x + 0.14, FOUNDATION_DEPTH + PLINTH_HEIGHT, size.z + 0.14],
    );
    kit.block(kit.palette.wall, [0.0; 3], size.into());
}

/// A pitched roof whose ridge runs along x, with its gables.
fn gable_roof(kit: &mut Kit, size: Vec3, rise: f32) {
    const OVERHANG: f32 = 0.45;
    let half = size.z / 2.0;
    let (reach, drop) = (half + OVERHANG, -OVERHANG * rise / half);
    kit.prism(
        kit.palette.wall,
        &[[-half, 0.0], [half, 0.0], [0.0, rise]],
        size.x,
        [0.0, size.y, 0.0],
    );
    let tiles = [
        [-reach, drop],
        [0.0, rise - 0.02],
        [reach, drop],
        [reach, drop + 0.22],
        [0.0, rise + 0.25],
        [-reach, drop + 0.22],
    ];
    kit.prism(kit.palette.roof, &tiles, size.x + 2.0 * OVERHANG, [0.0, size.y, 0.0]);
}

/// Battlements along the top of a wall at z = 0.
pub(super) fn battlements(kit: &mut Kit, length: f32, height: f32) {
    kit.block(kit.palette.trim, [0.0, height - 0.4, -0.1], [length + 0.4, 0.7, 0.6]);
    bays(length, 1.6)
        .for_each(|x| kit.block(kit.palette.wall, [x, height + 0.3, -0.1], [0.85, 0.7, 0.5]));
}

/// A round tower with a pointed roof and a flag.
pub(super) fn turret(kit: &mut Kit, [x, z]: [f32; 2], radius: f32, height: f32) {
    let Palette { wall, roof, .. } = kit.palette;
    let profile = vec![
        [radius, -FOUNDATION_DEPTH],
        [radius, height - 1.4],
        [radius * 1.18, height - 1.0],
        [radius * 1.18, height],
    ];
    kit.add(Primitive::Revolve(profile), wall, [x, 0.0, z]);
    kit.add(Primitive::Cone(radius * 1.4, radius * 3.0), roof, [x, height, z]);
    kit.flag([x, height + radius * 3.0, z]);
}

/// A timber frame on a wall at z = 0.
pub(super) fn half_timbering(kit: &mut Kit, length: f32, height: f32) {
    let trim = kit.palette.trim;
    floors(height)
        .skip(1)
        .chain([height - 0.1])
        .for_each(|floor| kit.block(trim, [0.0, floor - 0.1, 0.0], [length + 0.1, 0.2, 0.12]));
    let middles = Vec::from_iter(bays(length - 1.0, BAY_WIDTH));
    let bottom = floors(height).nth(1).unwrap_or(height - 0.3);
    middles.array_windows().for_each(|[left, right]| {
        kit.block(trim, [left.midpoint(*right), bottom, 0.0], [0.18, height - bottom, 0.1])
    });
    kit.block(trim, [length / 2.0 - 0.06, 0.0, -0.06], [0.26, height, 0.26]);
}

fn village_house(kit: &mut Kit, size: Vec3) {
    walls(kit, size);
    kit.on_each_wall(size, |kit, wall, length| {
        windows(kit, length, size.y, wall == 0);
        half_timbering(kit, length, size.y);
    });
    let rise = size.z.min(size.x) * 0.48;
    gable_roof(kit, size, rise);
    // A smaller gable faces the street.
    let dormer = Vec3::new(size.z / 2.0 + 0.1, size.y, (size.x * 0.45).min(size.z * 0.7));
    kit.within(
        Affine3A::from_translation(Vec3::Z * dormer.x / 2.0)
            * Affine3A::from_rotation_y(std::f32::consts::FRAC_PI_2),
        |kit| gable_roof(kit, dormer, dormer.z * 0.6),
    );
    kit.block(FOOTING, [size.x * 0.32, size.y, -size.z * 0.15], [0.8, rise + 0.8, 0.8]);
    kit.at([0.0, 0.0, size.z / 2.0], |kit| {
        kit.add(Primitive::Box(0.7, 0.7, 0.3), kit.palette.window, [0.0, size.y + 0.3, 0.1]);
        kit.awning(size.x - 1.0, 2.95, 1.4);
    });
}

fn castle_house(kit: &mut Kit, size: Vec3) {
    walls(kit, size);
    kit.on_each_wall(size, |kit, wall, length| {
        windows(kit, length - 1.6, size.y, wall == 0);
        battlements(kit, length, size.y);
    });
    kit.at([0.0, size.y, 0.0], |kit| {
        gable_roof(kit, Vec3::new(size.x - 2.4, 0.4, size.z - 2.4), size.z.min(size.x) * 0.36)
    });
    for (side, extra) in [(-1.0, 3.2), (1.0, 1.6)] {
        turret(kit, [side * (size.x / 2.0 - 0.7), size.z / 2.0 - 0.6], 1.05, size.y + extra);
    }
}

fn western_house(kit: &mut Kit, size: Vec3) {
    const PORCH_DEPTH: f32 = 1.6;
    let Palette { wall, roof, trim, .. } = kit.palette;
    walls(kit, size);
    kit.on_each_wall(size, |kit, side, length| {
        windows(kit, length, size.y, side == 0);
        kit.block(trim, [length / 2.0 - 0.05, 0.0, -0.05], [0.24, size.y, 0.24]);
    });
    kit.within(Affine3A::from_rotation_y(std::f32::consts::FRAC_PI_2), |kit| {
        gable_roof(kit, Vec3::new(size.z - 1.0, size.y, size.x), 1.5)
    });
    kit.at([0.0, 0.0, size.z / 2.0], |kit| {
        // The false front rises in steps, each with its cornice.
        for (width, top) in [(size.x, 1.1), (size.x * 0.7, 1.9), (size.x * 0.3, 2.5)] {
            kit.block(wall, [0.0, size.y, -0.2], [width, top, 0.4]);
            kit.block(trim, [0.0, size.y + top, -0.15], [width + 0.3, 0.16, 0.6]);
        }
        kit.prism(
            roof,
            &[[0.0, 3.0], [PORCH_DEPTH, 2.55], [PORCH_DEPTH, 2.7], [0.0, 3.15]],
            size.x,
            [0.0; 3],
        );
        kit.block(
            PLANKS,
            [0.0, -FOUNDATION_DEPTH, PORCH_DEPTH / 2.0],
            [size.x, FOUNDATION_DEPTH + 0.2, PORCH_DEPTH],
        );
        for x in [-0.49, -0.17, 0.17, 0.49] {
            kit.block(trim, [x * size.x, 0.0, PORCH_DEPTH - 0.15], [0.16, 2.62, 0.16]);
        }
    });
}

/// A box with rounded corners.
fn rounded_block(
    kit: &mut Kit,
    coating: super::palette::Coating,
    [width, depth]: [f32; 2],
    [bottom, top]: [f32; 2],
) {
    const CORNER_STEPS: usize = 5;
    let radius = width.min(depth) * 0.3;
    let corner = |index: usize| {
        let (quarter, step) = (index / CORNER_STEPS, index % CORNER_STEPS);
        let direction = glam::Vec2::from_angle(
            std::f32::consts::FRAC_PI_2
                * (quarter as f32 + step as f32 / (CORNER_STEPS - 1) as f32),
        );
        let centre =
            glam::Vec2::from([[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]][quarter])
                * (glam::Vec2::new(width, depth) / 2.0 - radius);
        (centre + direction * radius).to_array()
    };
    let upright = Affine3A::from_translation(Vec3::Y * bottom.midpoint(top))
        * Affine3A::from_rotation_x(std::f32::consts::FRAC_PI_2);
    kit.within(upright, |kit| {
        kit.add(
            Primitive::Extrude((0..4 * CORNER_STEPS).map(corner).collect(), top - bottom),
            coating,
            [0.0; 3],
        );
    });
}

pub(super) fn future_house(kit: &mut Kit, size: Vec3) {
    let Palette { wall, roof, accent, window, .. } = kit.palette;
    let grown = |by: f32| [size.x + by, size.z + by];
    rounded_block(kit, wall, grown(-0.4), [-FOUNDATION_DEPTH, size.y]);
    for floor in floors(size.y) {
        rounded_block(kit, window, grown(-0.2), [floor + 0.8, floor + 2.1]);
        rounded_block(kit, wall, grown(0.7), [floor + 2.45, floor + 2.8]);
        rounded_block(kit, neon(accent), grown(0.85), [floor + 2.55, floor + 2.7]);
    }
    let radius = size.x.min(size.z) * 0.36;
    let dome = (0..=4).map(|step| {
        glam::Vec2::from_angle(std::f32::consts::FRAC_PI_8 * step as f32)
            * glam::Vec2::new(radius, radius * 0.7)
    });
    kit.add(
        Primitive::Revolve(dome.map(|point| [point.x.max(0.05), point.y]).collect()),
        roof,
        [0.0, size.y, 0.0],
    );
    let tip = size.y + radius * 0.7 + 2.2;
    kit.bar(STEEL, 0.06, [Vec3::Y * size.y, Vec3::Y * tip]);
    kit.add(Primitive::Sphere(0.3), neon(accent), [0.0, tip, 0.0]);
    kit.block(DARK, [0.0, 0.0, size.z / 2.0 - 0.1], [1.6, 2.3, 0.2]);
}

pub(super) fn shop(kit: &mut Kit, size: Vec3, text: &str) {
    let build = match kit.style {
        BuildingStyle::Village => village_house,
        BuildingStyle::Castle => castle_house,
        BuildingStyle::Western => western_house,
        BuildingStyle::Future => future_house,
    };
    build(kit, size);
    let height = if kit.style == BuildingStyle::Western { size.y + 0.5 } else { 3.5 };
    let width = (size.x * 0.55).min(MAX_SIGN_WIDTH);
    kit.signboard(text, [0.0, height, size.z / 2.0 + 0.2], [width, 1.05]);
    kit.lamp([1.1, 1.95, size.z / 2.0 + 0.25]);
}

/// A round table with stools, under a parasol.
fn table(kit: &mut Kit) {
    kit.add(Primitive::Cylinder(0.55, 0.06), WHITE, [0.0, 0.85, 0.0]);
    kit.bar(STEEL, 0.04, [Vec3::ZERO, Vec3::Y * 2.4]);
    kit.striped_cone([kit.palette.accent, WHITE], 12, [1.45, 0.6], [0.0, 2.25, 0.0]);
    for [x, z] in [[0.85, 0.0], [-0.85, 0.0], [0.0, 0.85], [0.0, -0.85]] {
        kit.block(kit.palette.trim, [x, 0.0, z], [0.34, 0.6, 0.34]);
    }
}

pub(super) fn restaurant(kit: &mut Kit, size: Vec3, text: &str) {
    /// The metres of the terrace that are kept free along the wall.
    const AISLE_WIDTH: f32 = 1.6;
    let terrace = size.z * TERRACE_SHARE;
    kit.at([0.0, 0.0, -terrace / 2.0], |kit| shop(kit, size.with_z(size.z - terrace), text));
    kit.at([0.0, 0.0, (size.z - terrace) / 2.0], |kit| {
        kit.block(
            PLANKS,
            [0.0, -FOUNDATION_DEPTH, 0.0],
            [size.x, FOUNDATION_DEPTH + 0.16, terrace],
        );
        let side = size.x / 2.0 - 1.2;
        for z in bays(terrace - AISLE_WIDTH, 3.4) {
            for x in
                bays(side, 3.6).flat_map(|x| [-1.0, 1.0].map(|way| way * (x + 1.2 + side / 2.0)))
            {
                kit.at([x, 0.0, z + AISLE_WIDTH / 2.0], table);
            }
        }
    });
}

pub(super) fn stall(kit: &mut Kit, size: Vec3, text: &str) {
    const COUNTER_HEIGHT: f32 = 1.0;
    let Palette { wall, roof, accent, trim, window } = kit.palette;
    let size = size.with_y(size.y.max(2.2));
    kit.block(wall, [0.0, -FOUNDATION_DEPTH, 0.0], [size.x, FOUNDATION_DEPTH + size.y, size.z]);
    kit.on_each_wall(size, |kit, side, length| {
        kit.block(trim, [length / 2.0 - 0.04, 0.0, -0.04], [0.18, size.y, 0.18]);
        if side != 2 {
            kit.block(
                window,
                [0.0, COUNTER_HEIGHT, 0.0],
                [length - 0.7, size.y - COUNTER_HEIGHT - 0.4, 0.08],
            );
            kit.block(PLANKS, [0.0, COUNTER_HEIGHT - 0.08, 0.15], [length - 0.4, 0.08, 0.4]);
        }
    });
    let reach = size.x.max(size.z) * 0.72;
    match kit.style {
        BuildingStyle::Village => gable_roof(kit, size, size.z * 0.4),
        BuildingStyle::Castle => {
            kit.striped_cone([accent, WHITE], 16, [reach, reach * 0.9], [0.0, size.y, 0.0]);
            kit.flag([0.0, size.y + reach * 0.9, 0.0]);
        }
        BuildingStyle::Western => kit.prism(
            roof,
            &[[-size.z * 0.6, 0.0], [size.z * 0.5, 0.0], [size.z * 0.5, 0.6]],
            size.x + 0.5,
            [0.0, size.y, 0.0],
        ),
        BuildingStyle::Future => {
            kit.add(
                Primitive::Revolve(vec![[reach * 0.7, 0.0], [reach, 0.25], [reach * 0.3, 0.8]]),
                wall,
                [0.0, size.y, 0.0],
            );
            kit.add(Primitive::Torus(reach, 0.08), neon(accent), [0.0, size.y + 0.17, 0.0]);
        }
    }
    if matches!(kit.style, BuildingStyle::Village | BuildingStyle::Western) {
        kit.at([0.0, 0.0, size.z / 2.0], |kit| kit.awning(size.x, size.y + 0.05, 1.0));
    }
    let front = if kit.style == BuildingStyle::Western {
        size.z / 2.0 + 0.1
    } else {
        (size.z / 2.0 + 0.5).max(reach * 0.9)
    };
    kit.signboard(text, [0.0, size.y + 0.35, front], [size.x * 0.7, 0.7]);
    kit.lamp([0.0, size.y - 0.55, size.z / 2.0 + 0.2]);
}
