//! A station's roof in each style. All of them keep within the room that the checks give a station.

use glam::Vec2;

use super::fittings::FittingsMesher;
use super::object::material_for_finish;
use super::railing::timber_material;
use super::section::CrossSection;
use super::triangles::Material;
use crate::assets::{BuildingStyle, Colour, Paint, Theme};
use crate::solid::{Finish, MaterialKind};
use crate::structure::{EAVES, RIDGE_HEIGHT, StationProfile};

const SLATE: Colour = Colour([56, 84, 140]);
const STONE: Colour = Colour([196, 190, 176]);
const BOARDS: Colour = Colour([150, 104, 64]);
const WHITE: Colour = Colour([234, 238, 244]);
/// In metres.
const ROOF_THICKNESS: f32 = 0.16;
const MERLON_SPACING: f64 = 1.5;

fn themed(theme: &Theme, material: MaterialKind, colour: Colour) -> Material {
    material_for_finish(theme, colour)(Finish { material, ..Finish::from_colour(None) })
}

/// What a station's posts and railings are made of.
pub(super) fn post_material(theme: &Theme, style: BuildingStyle) -> Material {
    match style {
        BuildingStyle::Village | BuildingStyle::Western => timber_material(theme),
        BuildingStyle::Castle => themed(theme, MaterialKind::Stone, STONE),
        BuildingStyle::Future => themed(theme, MaterialKind::Paint, WHITE),
    }
}

/// The section of a sheet whose underside runs through `line`, from the left to the right.
fn sheet(line: &[Vec2]) -> CrossSection {
    let upper = line.iter().rev().map(|corner| *corner + Vec2::Y * ROOF_THICKNESS);
    CrossSection::from_polygons(&[line.iter().copied().chain(upper).collect()])
}

impl FittingsMesher<'_> {
    /// Adds the half of the roof that is on one `side`: 1 for the right, or -1.
    pub(super) fn add_roof(&mut self, profile: StationProfile, style: BuildingStyle, side: f32) {
        let track = self.track;
        let theme = track.theme;
        let base = profile.roof_base;
        let eaves = EAVES + Vec2::X * profile.extra_width;
        let ridge = Vec2::new(0.0, RIDGE_HEIGHT);
        // A sheet through points that run from the ridge out to the eaves.
        let slope = |points: &[Vec2]| {
            let mut line = Vec::from_iter(points.iter().map(|point| *point * Vec2::new(side, 1.0)));
            line.sort_by(|one, other| one.x.total_cmp(&other.x));
            sheet(&line)
        };
        let beam = |mesher: &mut Self,
                    [across, up]: [f32; 2],
                    [width, height]: [f32; 2],
                    material: Material| {
            mesher.sweep_along(
                &CrossSection::rectangle(width, height),
                [side * across, base + up],
                material,
            );
        };
        let livery = track.paint_material(Paint::Spine);
        let wall = profile.half_width - 0.2;
        match style {
            BuildingStyle::Village => {
                self.sweep_along(
                    &slope(&[ridge, eaves]),
                    [0.0, base + ROOF_THICKNESS / 2.0],
                    Material::new(MaterialKind::Tiles, theme.roof),
                );
                if track.detail.shows_trim(0.2) {
                    let paint = Material::new(MaterialKind::Paint, theme.platform);
                    self.sweep_along(
                        &slope(&[ridge, eaves]).scaled(0.99),
                        [0.0, base],
                        Material { openness: 0.7, ..timber_material(theme) },
                    );
                    beam(self, [eaves.x, eaves.y + 0.08], [0.1, 0.3], paint);
                    beam(self, [0.075, RIDGE_HEIGHT + 0.22], [0.15, 0.2], paint);
                }
            }
            BuildingStyle::Castle => {
                let stone = post_material(theme, style);
                self.sweep_along(
                    &slope(&[ridge, Vec2::new(wall - 0.2, eaves.y - 0.2)]),
                    [0.0, base],
                    themed(theme, MaterialKind::Tiles, SLATE),
                );
                beam(self, [wall, eaves.y - 0.35], [0.4, 0.7], stone);
                for ring in track
                    .repeat_distances(&self.stretch, MERLON_SPACING)
                    .map(|distance| track.upright(track.ring(distance)))
                {
                    self.mesh.add_box(
                        ring,
                        [
                            [side * wall - 0.2, base + eaves.y, -0.4],
                            [side * wall + 0.2, base + eaves.y + 0.52, 0.4],
                        ],
                        stone,
                    );
                }
            }
            BuildingStyle::Western => {
                // A barn's roof, with a raised middle.
                let boards = themed(theme, MaterialKind::Timber, BOARDS);
                let step = ridge.lerp(eaves, 0.4);
                self.sweep_along(&slope(&[ridge, step + Vec2::X * 0.2]), [0.0, base], boards);
                self.sweep_along(&slope(&[step - Vec2::Y * 0.65, eaves]), [0.0, base], boards);
                beam(self, [step.x - 0.05, step.y - 0.3], [0.1, 0.7], livery);
                beam(self, [wall, eaves.y - 0.25], [0.1, 0.6], livery);
            }
            BuildingStyle::Future => {
                let arc = [0.0, 0.25, 0.5, 0.75, 1.0].map(|out: f32| {
                    Vec2::new(
                        eaves.x * out,
                        eaves.y + (ridge.y - eaves.y) * 0.6 * (1.0 - out * out),
                    )
                });
                self.sweep_along(&slope(&arc), [0.0, base], post_material(theme, style));
                let neon = themed(theme, MaterialKind::Neon, livery.colour);
                beam(self, [eaves.x - 0.1, eaves.y + 0.08], [0.24, 0.3], neon);
                beam(self, [0.25, arc[0].y + 0.25], [0.5, 0.3], neon);
            }
        }
    }
}
