//! Rides that stay on one spot. Where their parts are follows from the time alone.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::{Affine3A, Quat, Vec2, Vec3};

use super::kit::{FOUNDATION_DEPTH, Kit, angles, bays};
use super::palette::{BULBS, Coating, DARK, FOOTING, PLANKS, Palette, STEEL, WHITE, neon};
use crate::assets::colour::Colour;
use crate::solid::{MaterialKind, Primitive};
use crate::track::GRAVITY;

/// The height of a ride's floor, in metres.
const FLOOR_HEIGHT: f32 = 0.3;
const SHIRTS: [[u8; 3]; 3] = [[226, 70, 60], [250, 206, 60], [60, 150, 220]];

/// The radians that something has turned at `time`, if it takes `period` seconds for a turn.
fn turned(time: f64, period: f32) -> f32 {
    TAU * (time / f64::from(period)).rem_euclid(1.0) as f32
}

/// A level ring of this `radius`, at this `height`.
fn ring(kit: &mut Kit, coating: Coating, [radius, height]: [f32; 2], thickness: f32) {
    const CORNERS: usize = 20;
    let corners = angles(CORNERS)
        .chain([0.0])
        .map(|angle| [radius * angle.cos(), height, radius * angle.sin()]);
    kit.add(Primitive::Tube(thickness, corners.collect()), coating, [0.0; 3]);
}

/// A round floor with a railing.
fn enclosure(kit: &mut Kit, radius: f32) {
    kit.add(
        Primitive::Cylinder(radius, FOUNDATION_DEPTH + FLOOR_HEIGHT),
        FOOTING,
        [0.0, -FOUNDATION_DEPTH, 0.0],
    )
    .sides = Some(20);
    ring(kit, WHITE, [radius - 0.15, 1.3], 0.04);
    for foot in angles(20).map(|angle| Vec3::new(angle.cos(), 0.0, angle.sin()) * (radius - 0.15)) {
        kit.bar(WHITE, 0.04, [foot, foot + Vec3::Y * 1.3]);
    }
}

/// Someone who sits at the origin and faces +x.
fn rider(kit: &mut Kit, number: usize) {
    kit.block(
        (Colour(SHIRTS[number % SHIRTS.len()]), MaterialKind::Plain),
        [0.0; 3],
        [0.24, 0.55, 0.4],
    );
    kit.add(
        Primitive::Sphere(0.12),
        (Colour([214, 164, 128]), MaterialKind::Plain),
        [0.0, 0.56, 0.0],
    );
    kit.block((Colour([48, 60, 96]), MaterialKind::Plain), [0.28, -0.4, 0.0], [0.3, 0.55, 0.34]);
}

pub(super) fn big_wheel(kit: &mut Kit, height: f32) {
    /// In m/s.
    const RIM_SPEED: f32 = 1.2;
    const GONDOLA_DROP: f32 = 2.6;
    const GONDOLA_SPACING: f32 = 6.5;
    /// The metres from the middle of the wheel to each of its two rims.
    const HALF_WIDTH: f32 = 1.5;
    let Palette { wall, roof, accent, trim, window } = kit.palette;
    let radius = (height - GONDOLA_DROP - 0.8) / 2.0;
    let hub = Vec3::Y * (height - radius);
    let colours = [wall, accent, trim];
    let count = colours.len()
        * (TAU * radius / GONDOLA_SPACING / colours.len() as f32).round().max(2.0) as usize;
    let period = TAU * radius / RIM_SPEED;
    let stance = HALF_WIDTH + 1.0 + radius * 0.14;
    kit.block(
        PLANKS,
        [0.0, -FOUNDATION_DEPTH, 0.0],
        [radius * 1.2, FOUNDATION_DEPTH + FLOOR_HEIGHT, 2.0 * stance + 1.5],
    );
    for [x, z] in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
        let foot = Vec3::new(x * radius * 0.5, 0.0, z * stance);
        kit.bar(roof, 0.2 + radius * 0.012, [foot, hub + Vec3::Z * z * (HALF_WIDTH + 0.7)]);
        kit.lamp((foot + Vec3::new(-x, 2.5, 0.0) * 0.9).into());
    }
    kit.bar(
        wall,
        0.5 + radius * 0.025,
        [-1.0, 1.0].map(|way| hub + Vec3::Z * way * (HALF_WIDTH + 1.1)),
    );
    let spoke = move |angle: f32, length: f32, z: f32| (Vec2::from_angle(angle) * length).extend(z);
    let wheel = |kit: &mut Kit| {
        for angle in angles(count) {
            let next = angle + TAU / count as f32;
            for z in [-HALF_WIDTH, HALF_WIDTH] {
                kit.bar(neon(roof), 0.14, [Vec3::Z * z, spoke(angle, radius, z)]);
                kit.bar(neon(wall), 0.22, [angle, next].map(|angle| spoke(angle, radius, z)));
                kit.bar(
                    neon(accent),
                    0.15,
                    [angle, next].map(|angle| spoke(angle, radius * 0.68, z)),
                );
            }
            kit.bar(STEEL, 0.1, [-HALF_WIDTH, HALF_WIDTH].map(|z| spoke(angle, radius, z)));
        }
    };
    kit.moving(wheel, move |time| {
        vec![Affine3A::from_rotation_translation(Quat::from_rotation_z(turned(time, period)), hub)]
    });
    for (first, colour) in colours.into_iter().enumerate() {
        let gondola = |kit: &mut Kit| {
            kit.add(
                Primitive::Revolve(vec![[0.8, 0.0], [1.15, 0.9]]),
                colour,
                [0.0, -GONDOLA_DROP, 0.0],
            )
            .sides = Some(8);
            kit.add(Primitive::Cylinder(1.05, 0.9), window, [0.0, 0.9 - GONDOLA_DROP, 0.0]).sides =
                Some(8);
            kit.add(
                Primitive::Cone(1.3, GONDOLA_DROP - 1.8),
                colour,
                [0.0, 1.8 - GONDOLA_DROP, 0.0],
            )
            .sides = Some(8);
        };
        kit.moving(gondola, move |time| {
            let hanging = |angle: f32| {
                Affine3A::from_translation(hub + spoke(angle + turned(time, period), radius, 0.0))
            };
            angles(count).skip(first).step_by(colours.len()).map(hanging).collect()
        });
    }
    let axle = Affine3A::from_rotation_translation(
        Quat::from_rotation_x(FRAC_PI_2),
        hub - Vec3::Z * HALF_WIDTH,
    );
    kit.sweeps(|kit| {
        kit.within(axle, |kit| {
            kit.add(Primitive::Cylinder(radius + GONDOLA_DROP, 2.0 * HALF_WIDTH), DARK, [0.0; 3])
                .sides = Some(24)
        })
    });
}

/// A striped roof with a lit rim, whose underside is at the origin.
fn canopy(kit: &mut Kit, radius: f32) {
    let Palette { wall, roof, accent, trim, .. } = kit.palette;
    kit.add(Primitive::Cylinder(radius, 0.7), accent, [0.0; 3]).sides = Some(20);
    [0.0, 0.7].into_iter().for_each(|height| ring(kit, BULBS, [radius, height], 0.13));
    kit.striped_cone([neon(wall), roof], 20, [radius, radius * 0.45], [0.0, 0.7, 0.0]);
    kit.add(Primitive::Sphere(0.4), neon(trim), [0.0, 0.5 + radius * 0.45, 0.0]);
}

/// A horse on its pole, with a rider. It faces +x.
fn horse(kit: &mut Kit, coat: Coating, number: usize) {
    let outline = vec![
        [-0.75, 0.0],
        [-0.55, 0.0],
        [-0.4, 0.5],
        [0.35, 0.5],
        [0.65, 0.15],
        [0.8, 0.25],
        [0.55, 0.8],
        [0.7, 1.15],
        [0.95, 1.0],
        [1.05, 1.15],
        [0.6, 1.55],
        [0.3, 0.98],
        [-0.6, 0.98],
        [-0.95, 0.6],
        [-0.62, 0.7],
    ];
    kit.add(Primitive::Extrude(outline, 0.32), coat, [0.0; 3]);
    kit.at([-0.15, 1.0, 0.0], |kit| rider(kit, number));
}

pub(super) fn carousel(kit: &mut Kit, width: f32) {
    const SPEED: f32 = 2.0;
    const ROOF_HEIGHT: f32 = 3.8;
    const HORSE_SPACING: f32 = 2.8;
    /// The metres that a horse rises and falls, and the seconds that it takes.
    const BOB_HEIGHT: f32 = 0.25;
    const BOB_PERIOD: f32 = 3.0;
    let Palette { roof, accent, trim, .. } = kit.palette;
    let radius = width / 2.0 - 0.8;
    let period = TAU * radius / SPEED;
    enclosure(kit, width / 2.0);
    kit.add(Primitive::Cylinder(radius * 0.25, ROOF_HEIGHT), neon(trim), [0.0; 3]).sides = Some(8);
    [-0.5, 0.5].into_iter().for_each(|way| kit.lamp([way * radius, ROOF_HEIGHT - 0.35, 0.0]));
    let rows = [radius - 0.8, radius * 0.55].map(|row| (row, (TAU * row / HORSE_SPACING) as usize));
    let seat = |row: f32, angle: f32| {
        Affine3A::from_rotation_y(angle) * Affine3A::from_translation(Vec3::Z * row)
    };
    let turntable = |kit: &mut Kit| {
        kit.add(Primitive::Cylinder(radius, 0.2), accent, [0.0, FLOOR_HEIGHT, 0.0]).sides =
            Some(20);
        kit.at([0.0, ROOF_HEIGHT, 0.0], |kit| canopy(kit, radius + 0.4));
        for (row, count) in rows {
            angles(count).for_each(|angle| {
                kit.within(seat(row, angle), |kit| {
                    kit.bar(
                        trim,
                        0.05,
                        [FLOOR_HEIGHT, ROOF_HEIGHT].map(|up| Vec3::new(0.2, up, 0.0)),
                    )
                })
            });
        }
    };
    kit.moving(turntable, move |time| vec![Affine3A::from_rotation_y(turned(time, period))]);
    for (number, ((row, count), coat)) in rows.into_iter().zip([roof, PLANKS]).enumerate() {
        kit.moving(
            |kit| horse(kit, coat, number),
            move |time| {
                let galloping = |angle: f32| {
                    let height = 0.9 + BOB_HEIGHT * (turned(time, BOB_PERIOD) + 5.0 * angle).sin();
                    Affine3A::from_translation(Vec3::Y * height)
                        * seat(row, angle + turned(time, period))
                };
                angles(count).map(galloping).collect()
            },
        );
    }
}

/// The height of a drop tower's seats above their lowest place: they wait, climb, wait, fall freely and are braked.
fn drop_height(time: f64, travel: f32) -> f32 {
    const CLIMBING_SPEED: f32 = 3.0;
    const WAIT_SECONDS: f32 = 5.0;
    const FREE_FALL_SHARE: f32 = 0.7;
    let gravity = GRAVITY as f32;
    let falling = (2.0 * travel * FREE_FALL_SHARE / gravity).sqrt();
    let braking = falling * (1.0 - FREE_FALL_SHARE) / FREE_FALL_SHARE;
    let climbing = travel / CLIMBING_SPEED;
    let cycle = climbing + falling + braking + 2.0 * WAIT_SECONDS;
    // At time 0 the seats are most of the way up, which makes the better picture.
    let since_start = (time + f64::from(climbing) * 0.7).rem_euclid(cycle.into()) as f32;
    match since_start - climbing - WAIT_SECONDS {
        ..0.0 => (since_start * CLIMBING_SPEED).min(travel),
        since_release if since_release < falling => travel - gravity * since_release.powi(2) / 2.0,
        since_release => {
            travel
                * (1.0 - FREE_FALL_SHARE)
                * (1.0 - (since_release - falling) / braking).max(0.0).powi(2)
        }
    }
}

pub(super) fn drop_tower(kit: &mut Kit, height: f32) {
    const SEAT_RADIUS: f32 = 2.5;
    const HEAD_HEIGHT: f32 = 5.0;
    let Palette { wall, roof, accent, trim, .. } = kit.palette;
    let column = height - HEAD_HEIGHT;
    enclosure(kit, 6.0);
    kit.add(Primitive::Cylinder(1.1, column), roof, [0.0; 3]).sides = Some(8);
    for middle in bays(column, 6.0) {
        kit.add(Primitive::Cylinder(1.18, 1.6), neon(wall), [0.0, column / 2.0 + middle, 0.0])
            .sides = Some(8);
    }
    for foot in angles(4).map(|angle| Vec3::new(angle.cos(), 0.0, angle.sin())) {
        kit.bar(neon(trim), 0.13, [0.0, column].map(|up| foot * 1.25 + Vec3::Y * up));
        kit.lamp((foot * 5.85 + Vec3::Y * 1.3).into());
    }
    kit.at([0.0, column, 0.0], |kit| canopy(kit, 2.8));
    kit.flag([0.0, height - 2.5, 0.0]);
    let seats = |kit: &mut Kit| {
        kit.add(Primitive::Cylinder(SEAT_RADIUS - 0.2, 1.5), accent, [0.0, -0.2, 0.0]).sides =
            Some(12);
        ring(kit, BULBS, [SEAT_RADIUS - 0.2, 1.3], 0.13);
        for (number, angle) in angles(16).enumerate() {
            kit.within(
                Affine3A::from_rotation_y(angle)
                    * Affine3A::from_translation(Vec3::X * SEAT_RADIUS),
                |kit| rider(kit, number),
            );
        }
    };
    kit.moving(seats, move |time| {
        vec![Affine3A::from_translation(Vec3::Y * (0.9 + drop_height(time, column - 3.0)))]
    });
    kit.sweeps(|kit| _ = kit.add(Primitive::Cylinder(SEAT_RADIUS + 1.0, column), DARK, [0.0; 3]));
}

pub(super) fn swing_ride(kit: &mut Kit, width: f32) {
    /// The angle of the chains from the vertical, in radians.
    const SWING: f32 = 0.7;
    const SEAT_SPACING: f32 = 1.5;
    let Palette { roof, accent, trim, .. } = kit.palette;
    let arm = width * 0.24;
    let chain = (width / 2.0 - arm - 0.6) / SWING.sin();
    let top = chain * SWING.cos() + 3.0 + width * 0.12;
    // A conical pendulum: the turning holds the chains out at their angle.
    let period = TAU * ((arm + chain * SWING.sin()) / (GRAVITY as f32 * SWING.tan())).sqrt();
    enclosure(kit, width * 0.42);
    let column = vec![[1.6, 0.0], [1.5, 2.0], [0.7, 3.0], [0.7, top - 1.5], [arm * 0.5, top]];
    kit.add(Primitive::Revolve(column), roof, [0.0; 3]).sides = Some(10);
    ring(kit, neon(trim), [1.55, 2.0], 0.15);
    [-2.0, 2.0].into_iter().for_each(|x| kit.lamp([x * 0.7, 2.2, 0.0]));
    let swings = |kit: &mut Kit| {
        kit.at([0.0, top, 0.0], |kit| canopy(kit, arm + 0.3));
        for (number, angle) in angles((TAU * arm / SEAT_SPACING) as usize).enumerate() {
            let hook = Affine3A::from_rotation_y(angle)
                * Affine3A::from_rotation_translation(
                    Quat::from_rotation_z(SWING),
                    Vec3::new(arm, top, 0.0),
                );
            kit.within(hook * Affine3A::from_rotation_y(FRAC_PI_2), |kit| {
                [-0.25, 0.25]
                    .into_iter()
                    .for_each(|z| kit.bar(STEEL, 0.035, [Vec3::ZERO, Vec3::new(0.0, -chain, z)]));
                kit.block(accent, [-0.03, -chain - 0.1, 0.0], [0.5, 0.25, 0.56]);
                kit.at([0.0, -chain, 0.0], |kit| rider(kit, number));
            });
        }
    };
    kit.moving(swings, move |time| vec![Affine3A::from_rotation_y(turned(time, period))]);
    kit.sweeps(|kit| _ = kit.add(Primitive::Cylinder(width / 2.0, top), DARK, [0.0; 3]));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drop_tower_falls_freely_and_never_jumps() {
        const STEP: f64 = 0.05;
        let heights =
            Vec::from_iter((0..1200).map(|step| drop_height(f64::from(step) * STEP, 40.0)));
        let accelerations =
            heights.array_windows().map(|[a, b, c]| f64::from(a - 2.0 * b + c) / (STEP * STEP));
        let weightless =
            accelerations.filter(|acceleration| (acceleration + GRAVITY).abs() < 0.1).count();
        // Two falls of 28 m, each of √(2h/g) = 2.39 s.
        assert!((weightless as f64 * STEP / 2.0 - 2.39).abs() < 0.15, "{weightless}");
        assert!(heights.array_windows().all(|[a, b]| f64::from((a - b).abs()) < 24.0 * STEP));
    }
}
