//! Columns with their saddles, flanges and footings, and timber bents.

use glam::{DVec2, Vec2, Vec3, Vec3Swizzles};

use super::scene::Lamp;
use super::section::CrossSection;
use super::track::{FLANGE_THICKNESS, SpanMesher};
use super::triangles::{Material, Mesh};
use crate::assets::{Colour, Paint};
use crate::solid::MaterialKind;
use crate::structure::{FLANGE_SCALE, STUB_LENGTH, Strut, Support, SupportKind, SupportPlan};

/// The length of the sleeve that joins a column to the spine, in metres.
const SADDLE_LENGTH: f32 = 0.7;
/// The size of a saddle's section, relative to the spine's.
const SADDLE_SCALE: f32 = 1.2;
/// The greatest length of a column between flanges, in metres.
const MAX_COLUMN_PIECE_LENGTH: f32 = 11.0;
/// How far a footing stands above the ground or the water, in metres.
const FOOTING_HEIGHT: f32 = 0.4;
/// How far a footing reaches past its column, in metres.
const FOOTING_MARGIN: f32 = 0.32;
/// The thickness of a bent's braces and boards, relative to its legs.
const BOARD_SCALE: f32 = 0.65;
/// The pixel sizes, in metres, above which a bent's level boards and its slanting boards are left
/// out.
const MAX_BOARD_PIXEL_SIZES: [f32; 2] = [0.6, 0.3];
/// The glow of supports as a fraction of the track's, in a theme with floodlit track.
const GLOW_FRACTION: f32 = 0.15;
/// A floodlight's light comes from this many metres above it, which leaves a pool on the ground.
const FLOODLIGHT_HEIGHT: f32 = 1.6;
const FLOODLIGHT_COLOUR: Colour = Colour([255, 232, 215]);

pub(super) fn add_supports(mesh: &mut Mesh, track: &SpanMesher, plan: &SupportPlan) {
    let style = &track.style.supports;
    let pixel = track.detail.pixel;
    let section = CrossSection::from_shape(&style.shape, track.detail);
    let glow = (track.theme.track_glow * GLOW_FRACTION * 255.0) as u8;
    for support in &plan.supports {
        // In a small picture, supports a full pixel wide would hide the track that they carry.
        let is_bent = support.kind == SupportKind::Bent;
        let min_pixels = if pixel > 0.6 {
            0.3
        } else if is_bent {
            0.7
        } else {
            0.9
        };
        let material =
            Material { glow, ..track.paint_material(style.paint).with_min_pixels(min_pixels) };
        let sections = [support.thickness as f32, BOARD_SCALE].map(|factor| section.scaled(factor));
        let radius = style.shape.radius() * support.thickness as f32;
        let side = track.ring(support.distance).right;
        // From the track to the ground, a column is one bent pipe.
        let mut pipe = Vec::new();
        for (index, strut) in support.struts.iter().enumerate() {
            let (mut from, mut to) = (strut.from.as_vec3(), strut.to.as_vec3());
            let section = &sections[usize::from(is_bent && index > 2)];
            if strut.has_footing {
                to = add_footing(mesh, track, strut, radius);
            }
            if support.kind != SupportKind::Column {
                let max_pixel = MAX_BOARD_PIXEL_SIZES[usize::from((from.y - to.y).abs() > 0.01)];
                if is_bent && index > 1 && pixel > max_pixel {
                    continue;
                }
                // Running a little past each end fills the corner where two bars meet.
                let overlap = (to - from).normalize_or_zero() * radius * 0.5;
                mesh.add_bar(
                    section,
                    [from - overlap, if strut.has_footing { to } else { to + overlap }],
                    side,
                    material,
                );
                continue;
            }
            if track.detail.shows_trim(radius * 0.6) {
                if index == 0 {
                    from = add_saddle(mesh, track, support, section, from.distance(to));
                }
                add_flanges(mesh, section, [from, to], side, material);
            }
            pipe.push(from);
            if strut.has_footing {
                pipe.push(to);
                mesh.add_pipe(section, &std::mem::take(&mut pipe), side, material);
            }
        }
        if is_bent && track.detail.shows_trim(0.1) {
            let ring = track.ring(support.distance);
            let post = CrossSection::rectangle(0.08, 0.08);
            for right in [-1.0, 1.0].map(|sign| sign * SpanMesher::HANDRAIL_OFFSET) {
                let ends = [-style.depth as f32, SpanMesher::HANDRAIL_HEIGHT]
                    .map(|up| ring.point([right, up, 0.0]));
                mesh.add_bar(&post, ends, ring.right, material);
            }
        }
    }
    if let Some(lamp) =
        floodlight(plan).filter(|_| track.theme.lamps > 0.0 && track.detail.is_for_picture)
    {
        let at = |up: f32| lamp.position + Vec3::Y * (up - FLOODLIGHT_HEIGHT);
        let body = CrossSection::circle(0.16, pixel);
        mesh.add_bar(
            &body,
            [at(0.0), at(0.3)],
            Vec3::X,
            Material::new(MaterialKind::Paint, track.theme.steel),
        );
        mesh.add_bar(
            &body.scaled(0.8),
            [at(0.3), at(0.37)],
            Vec3::X,
            Material::glowing(lamp.colour),
        );
    }
}

/// Adds a sleeve round the spine, and a stub down from it. Returns where the stub ends.
fn add_saddle(
    mesh: &mut Mesh,
    track: &SpanMesher,
    support: &Support,
    section: &CrossSection,
    strut_length: f32,
) -> Vec3 {
    let ring = track.ring(support.distance);
    let strut = support.struts[0];
    let material = track.material_at(support.distance, Paint::Spine);
    for member in track.spine() {
        let ends = [-0.5, 0.5]
            .map(|way| ring.translated(member.at).point([0.0, 0.0, way * SADDLE_LENGTH]));
        mesh.add_bar(
            &CrossSection::from_shape(&member.shape, track.detail).scaled(SADDLE_SCALE),
            ends,
            ring.right,
            material,
        );
    }
    let from = strut.from.as_vec3();
    let way = (strut.to - strut.from).as_vec3().normalize_or_zero();
    let end = from + way * STUB_LENGTH.min(strut_length / 2.0);
    mesh.add_bar(section, [from, end], ring.right, material);
    add_flange(mesh, section, (end, way), ring.right, material);
    end
}

fn add_flange(
    mesh: &mut Mesh,
    section: &CrossSection,
    (joint, direction): (Vec3, Vec3),
    side: Vec3,
    material: Material,
) {
    let plate = CrossSection { has_caps: true, ..section.scaled(FLANGE_SCALE) };
    let half = direction * FLANGE_THICKNESS / 2.0;
    mesh.add_bar(&plate, [joint - half, joint + half], side, material);
}

fn add_flanges(
    mesh: &mut Mesh,
    section: &CrossSection,
    [from, to]: [Vec3; 2],
    side: Vec3,
    material: Material,
) {
    let pieces = (from.distance(to) / MAX_COLUMN_PIECE_LENGTH).ceil();
    let direction = (to - from).normalize_or_zero();
    for joint in (1..pieces as usize).map(|index| from.lerp(to, index as f32 / pieces)) {
        add_flange(mesh, section, (joint, direction), side, material);
    }
}

/// Adds a concrete pier and a bolted plate. Returns the point in the pier where the leg ends.
fn add_footing(mesh: &mut Mesh, track: &SpanMesher, leg: &Strut, radius: f32) -> Vec3 {
    let park = track.park;
    let width = radius + FOOTING_MARGIN;
    let (from, to) = (leg.from.as_vec3(), leg.to.as_vec3());
    if width < track.detail.pixel {
        return to;
    }
    let land_heights = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y]
        .map(|direction| park.land_height(leg.to.xz() + direction * f64::from(width)));
    let embedment = track.detail.embedment_depth(park, 0.5);
    let bottom = land_heights.into_iter().fold(leg.to.y, f64::min) as f32 - embedment;
    let height =
        (park.ground_height(leg.to) as f32 + FOOTING_HEIGHT - to.y).min((from.y - to.y) * 0.6);
    let top = to.lerp(from, height / (from.y - to.y));
    let concrete = Material::new(MaterialKind::Rock, track.theme.concrete);
    let pier = if track.detail.pixel > 0.2 {
        CrossSection::rectangle(width * 1.7, width * 1.7)
    } else {
        CrossSection::circle(width, track.detail.pixel * 2.0)
    };
    mesh.add_bar(&pier, [top.with_y(bottom), top], Vec3::X, concrete);
    if track.detail.shows_trim(0.05) {
        let steel = Material::new(MaterialKind::Steel, track.theme.steel);
        let plate = radius * 2.0 + 0.16;
        mesh.add_bar(
            &CrossSection::rectangle(plate, plate),
            [top - Vec3::Y * 0.02, top + Vec3::Y * 0.05],
            Vec3::X,
            steel,
        );
        let corners = [Vec2::ONE, Vec2::ONE.perp(), -Vec2::ONE, -Vec2::ONE.perp()];
        for corner in corners.into_iter().filter(|_| track.detail.shows_trim(0.025)) {
            let foot = top + (corner * (plate / 2.0 - 0.06)).extend(0.0).xzy();
            mesh.add_bar(
                &CrossSection::rectangle(0.05, 0.05),
                [foot, foot + Vec3::Y * 0.14],
                Vec3::X,
                steel,
            );
        }
    }
    to.lerp(top, 0.6)
}

/// The lamp that lights a span, from beside the foot of its first support.
pub(super) fn floodlight(plan: &SupportPlan) -> Option<Lamp> {
    /// The lamp's position relative to the foot, in metres.
    const OFFSET: Vec3 = Vec3::new(1.3, FLOODLIGHT_HEIGHT, 1.3);
    /// The light's range, as a multiple of the leg's height.
    const RANGE_FACTOR: f32 = 1.7;
    /// Metres added to the light's range.
    const RANGE_MARGIN: f32 = 7.0;
    let leg = plan.supports.first()?.struts.iter().find(|strut| strut.has_footing)?;
    let range = (leg.from.y - leg.to.y) as f32 * RANGE_FACTOR + RANGE_MARGIN;
    Some(Lamp {
        position: leg.to.as_vec3() + OFFSET,
        range,
        colour: FLOODLIGHT_COLOUR,
        intensity: 1.3,
    })
}
