//! A station's deck, roof, railings and gates.

use glam::{DAffine3, Mat3, Vec2, Vec3, Vec3Swizzles};

use super::fittings::{FittingsMesher, WARNING_PAINT};
use super::railing::{add_railing, timber_material};
use super::scene::Lamp;
use super::section::CrossSection;
use super::smooth_normals::add_body;
use super::station_roof::post_material;
use super::triangles::Material;
use crate::assets::{BuildingStyle, Colour, Object, Paint};
use crate::solid::MaterialKind;
use crate::structure::{
    DECK_EDGES, DECK_THICKNESS, EAVES, Foundation, LANDING_LENGTH, MAST_HEIGHT, NOMINAL_BAY_LENGTH,
    POST_OFFSET, POST_WIDTH, RIDGE_HEIGHT, SectionFrame, StationProfile, bay_length,
};

/// The metres from the edge of the deck to the gates.
const GATE_SETBACK: f32 = 0.95;

/// The metres along the track of a stone pier.
const PIER_LENGTH: f32 = 1.0;

pub(super) const LAMP_COLOUR: Colour = Colour([255, 214, 150]);

/// The light under a station's roof, at one place along it.
pub(super) fn station_lamp(profile: StationProfile, ring: SectionFrame) -> Lamp {
    Lamp {
        position: ring.point([0.0, profile.roof_base + EAVES.y - 0.4, 0.0]),
        range: 11.0,
        colour: LAMP_COLOUR,
        intensity: 1.5,
    }
}

impl FittingsMesher<'_> {
    /// Adds the deck, roof and gates. `entry_side` is the side that riders come from: 1 for the
    /// right, or -1.
    pub fn add_station(&mut self, entry_side: f32) {
        self.make_rings_upright();
        let track = self.track;
        let profile = StationProfile::new(self.vehicle);
        let theme = track.theme;
        let StationProfile { deck_height: deck, half_width, extra_width: wider, .. } = profile;
        let style = track.park.coasters[track.span.coaster].settings.station_style;
        // Feet that hang free need the deck under them.
        let inner = match (track.is_hanging(), wider > 0.0) {
            (true, _) => 0.0,
            (_, true) => 0.9,
            _ => DECK_EDGES.start,
        };

        for side in [-1.0, 1.0] {
            let floor =
                Material { openness: 0.7, ..Material::new(MaterialKind::Paving, theme.platform) };
            self.sweep_along(
                &CrossSection::rectangle(half_width - inner, DECK_THICKNESS),
                [side * inner.midpoint(half_width), deck - DECK_THICKNESS / 2.0],
                floor,
            );
            self.add_roof(profile, style, side);
            if track.detail.shows_trim(0.2) {
                self.sweep_along(
                    &CrossSection::rectangle(0.14, 0.02),
                    [side * (DECK_EDGES.start + wider + 0.15), deck],
                    WARNING_PAINT,
                );
            }
            self.add_bays(profile, style, side);
        }
        if track.detail.shows_trim(0.15) {
            self.add_gates(profile, entry_side);
        }
    }

    /// Adds the posts of one side, with their foundations, railings and lanterns.
    fn add_bays(&mut self, profile: StationProfile, style: BuildingStyle, side: f32) {
        let track = self.track;
        let StationProfile { deck_height: deck, half_width, roof_base: base, extra_width: wider } =
            profile;
        let half_bay = (bay_length(&self.stretch) / 2.0) as f32;
        let wood = post_material(track.theme, style);
        let post = CrossSection::rectangle(
            POST_WIDTH,
            if style == BuildingStyle::Castle { PIER_LENGTH } else { POST_WIDTH },
        );
        for distance in track.repeat_distances(&self.stretch, NOMINAL_BAY_LENGTH) {
            let ring = track.upright(track.ring(distance));
            let [across, foot] = profile.post_foot(side);
            let [floor, top] =
                [foot, base + EAVES.y + if style == BuildingStyle::Village { 0.45 } else { 0.25 }]
                    .map(|up| ring.point([across, up, 0.0]));
            self.mesh.add_bar(&post, [floor, top], ring.right, wood);
            let embedment = track.detail.embedment_depth(track.park, 0.6);
            let height = floor.y - track.park.land_height(floor.as_dvec3().xz()) as f32;
            let drop = height + embedment;
            let foundation = Foundation::for_deck(height, ring.up.y);
            if let Some(Foundation::Wall) = foundation {
                let corners = [
                    [side * (half_width - 0.45), deck - DECK_THICKNESS - drop, -half_bay - 0.001],
                    [side * (half_width - 0.08), deck - 0.25, half_bay + 0.001],
                ];
                self.mesh.add_box(
                    ring,
                    corners,
                    Material::new(MaterialKind::Stone, track.theme.concrete),
                );
            } else if let Some(Foundation::Post) = foundation {
                self.mesh.add_bar(&post, [floor, floor - Vec3::Y * drop], ring.right, wood);
            }
            if !track.detail.shows_trim(0.15) {
                continue;
            }
            let is_first = distance - self.stretch.start < f64::from(half_bay) * 1.5;
            let ends = [
                if is_first { (LANDING_LENGTH - half_bay).min(half_bay) } else { -half_bay },
                half_bay,
            ];
            let feet = ends.map(|ahead| ring.point([side * (half_width - 0.1), deck, ahead]));
            add_railing(self.mesh, feet, track.detail.pixel, wood);
            let lantern = [
                [side * (POST_OFFSET + wider - 0.4), deck + 2.3, -0.1],
                [side * (POST_OFFSET + wider - 0.12), deck + 2.6, 0.1],
            ];
            self.mesh.add_box(ring, lantern, Material::glowing(LAMP_COLOUR));
            if side > 0.0 && style != BuildingStyle::Future {
                self.add_pennant(ring, profile);
            }
            // Hanging track runs where the truss's beam would be.
            if side > 0.0 && style == BuildingStyle::Village && !track.is_hanging() {
                self.add_truss(ring, profile);
            }
        }
    }

    fn add_pennant(
        &mut self,
        ring: SectionFrame,
        StationProfile { roof_base: base, .. }: StationProfile,
    ) {
        let track = self.track;
        let mast = [0.0, MAST_HEIGHT].map(|up| ring.point([0.0, base + RIDGE_HEIGHT + up, 0.0]));
        self.mesh.add_bar(
            &CrossSection::circle(0.035, track.detail.pixel),
            mast,
            ring.right,
            self.steel_material().with_min_pixels(0.6),
        );
        let pennant = CrossSection::from_polygons(&[vec![
            Vec2::new(0.0, -0.55),
            Vec2::new(1.1, -0.35),
            Vec2::ZERO,
        ]]);
        let ends = [-0.015, 0.015].map(|offset| mast[1] + ring.right * offset);
        self.mesh.add_bar(&pennant, ends, -ring.front(), track.paint_material(Paint::Spine));
    }

    fn add_truss(
        &mut self,
        ring: SectionFrame,
        StationProfile { roof_base: base, extra_width: wider, .. }: StationProfile,
    ) {
        let axes = Mat3::from_cols(
            ring.right * (POST_OFFSET + wider) / POST_OFFSET,
            ring.up,
            -ring.front(),
        );
        let origin = ring.point([0.0, base + EAVES.y + 0.2, 0.0]);
        let placement = DAffine3::from_mat3_translation(axes.as_dmat3(), origin.as_dvec3());
        for body in Object::built_in("station-frame").bodies() {
            add_body(self.mesh, &body.transformed(placement), |_| {
                timber_material(self.track.theme)
            });
        }
    }

    /// Adds a lane and a gate for each row of seats.
    fn add_gates(
        &mut self,
        StationProfile { deck_height: deck, extra_width: wider, .. }: StationProfile,
        entry_side: f32,
    ) {
        const ROW_SPACING: f32 = 1.25;
        let track = self.track;
        let steel = self.steel_material();
        let line = DECK_EDGES.start + wider + GATE_SETBACK;
        for ring in track
            .repeat_distances(&self.stretch, ROW_SPACING.into())
            .map(|distance| track.upright(track.ring(distance)))
        {
            let lane = [line, line + 0.8]
                .map(|across| ring.point([entry_side * across, deck, -ROW_SPACING / 2.0]));
            add_railing(self.mesh, lane, track.detail.pixel, steel);
            let panel = [
                [entry_side * line - 0.02, deck + 0.35, -ROW_SPACING / 2.0],
                [entry_side * line + 0.02, deck + 0.95, ROW_SPACING / 2.0 - 0.2],
            ];
            self.mesh.add_box(ring, panel, track.paint_material(Paint::Spine));
        }
    }
}
