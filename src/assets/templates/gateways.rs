//! The park's entrance, and signs.

use glam::Vec3;

use super::buildings::{battlements, future_house, half_timbering, turret};
use super::kit::{FOUNDATION_DEPTH, Kit, bays};
use super::palette::{BULBS, FOOTING, Palette, STEEL, WHITE, neon};
use crate::assets::template::BuildingStyle;
use crate::solid::Primitive;

/// The least metres under the span of an entrance.
const MIN_SPAN_HEIGHT: f32 = 3.6;

/// A square tower with a ticket window on each side, and a pointed roof.
fn ticket_tower(kit: &mut Kit, size: Vec3) {
    let Palette { wall, roof, trim, window, .. } = kit.palette;
    kit.block(
        FOOTING,
        [0.0, -FOUNDATION_DEPTH, 0.0],
        [size.x + 0.2, FOUNDATION_DEPTH + 0.8, size.z + 0.2],
    );
    kit.block(wall, [0.0; 3], size.into());
    kit.on_each_wall(size, |kit, _, length| {
        kit.block(window, [0.0, 1.1, 0.0], [length * 0.55, 1.1, 0.2]);
        kit.awning(length * 0.7, 2.8, 0.8);
        kit.block(window, [0.0, (size.y - 1.9).max(3.1), 0.0], [0.9, 1.1, 0.2]);
        half_timbering(kit, length, size.y);
    });
    let rise = if kit.style == BuildingStyle::Western { 0.35 } else { 1.1 } * size.x;
    kit.block(trim, [0.0, size.y, 0.0], [size.x + 0.7, 0.2, size.z + 0.7]);
    kit.add(Primitive::Cone(size.x * 0.85, rise), roof, [0.0, size.y + 0.2, 0.0]).sides = Some(4);
    kit.flag([0.0, size.y + rise, 0.0]);
}

pub(super) fn entrance(kit: &mut Kit, size: Vec3, text: &str) {
    let Palette { wall, roof, accent, trim, window } = kit.palette;
    let side = size.z.min(size.x / 4.0);
    let tower = Vec3::new(side, size.y, side);
    for way in [-1.0, 1.0] {
        kit.at([way * (size.x - side) / 2.0, 0.0, 0.0], |kit| match kit.style {
            BuildingStyle::Village | BuildingStyle::Western => ticket_tower(kit, tower),
            BuildingStyle::Future => future_house(kit, tower),
            BuildingStyle::Castle => {
                turret(kit, [0.0; 2], side * 0.55, size.y + 2.0);
                for height in [1.1, size.y * 0.7] {
                    kit.block(window, [0.0, height, 0.0], [0.9, 1.4, side * 1.12]);
                }
            }
        });
    }
    let span = size.x - 1.6 * side;
    let bottom = (size.y * 0.55).max(MIN_SPAN_HEIGHT);
    let thickness = (size.y * 0.26).max(1.2);
    let depth = side * 0.4;
    kit.block(wall, [0.0, bottom, 0.0], [span, thickness, depth]);
    let top = bottom + thickness;
    match kit.style {
        BuildingStyle::Castle => [-1.0, 1.0].into_iter().for_each(|way| {
            kit.at([0.0, 0.0, way * depth / 2.0 + 0.1], |kit| battlements(kit, span, top + 0.4))
        }),
        BuildingStyle::Future => kit.block(neon(accent), [0.0, top, 0.0], [span, 0.2, depth + 0.2]),
        _ => kit.prism(
            roof,
            &[[-depth * 0.9, 0.0], [depth * 0.9, 0.0], [0.0, depth * 0.8]],
            span,
            [0.0, top, 0.0],
        ),
    }
    kit.block(trim, [0.0, bottom - 0.2, 0.0], [span, 0.2, depth + 0.2]);
    for way in [-1.0, 1.0] {
        kit.signboard(
            text,
            [0.0, bottom + thickness / 2.0, way * (depth / 2.0 + 0.1)],
            [span * 0.72, thickness * 0.86],
        );
        bays(span * 0.9, 0.9)
            .for_each(|x| kit.block(BULBS, [x, bottom - 0.36, way * depth / 2.0], [0.16; 3]));
        kit.lamp([way * span * 0.25, bottom - 0.5, 0.0]);
    }
}

pub(super) fn sign(kit: &mut Kit, size: Vec3, text: &str) {
    let Palette { roof, trim, accent, wall, .. } = kit.palette;
    let board = (size.x * 0.27).min(size.y * 0.6);
    for x in [-1.0, 1.0].map(|way| way * (size.x / 2.0 - 0.14)) {
        let (coating, thickness) = match kit.style {
            BuildingStyle::Castle => (wall, 0.45),
            BuildingStyle::Future => (STEEL, 0.2),
            _ => (trim, 0.24),
        };
        kit.block(
            coating,
            [x, -FOUNDATION_DEPTH, 0.0],
            [thickness, FOUNDATION_DEPTH + size.y, thickness],
        );
        match kit.style {
            BuildingStyle::Castle => {
                kit.add(Primitive::Cone(0.45, 0.8), roof, [x, size.y, 0.0]).sides = Some(4)
            }
            BuildingStyle::Future => {
                _ = kit.add(Primitive::Sphere(0.22), neon(accent), [x, size.y, 0.0])
            }
            BuildingStyle::Western => kit.block(WHITE, [x, size.y, 0.0], [0.32, 0.08, 0.32]),
            BuildingStyle::Village => {}
        }
    }
    if kit.style == BuildingStyle::Village {
        kit.prism(roof, &[[-0.5, 0.0], [0.5, 0.0], [0.0, 0.4]], size.x + 0.4, [0.0, size.y, 0.0]);
    }
    kit.signboard(text, [0.0, size.y - 0.1 - board / 2.0, 0.0], [size.x - 0.5, board]);
}
