//! What tells the types of segment apart: a station, a chain and catwalk, and fins.

use std::ops::Range;

use glam::{Vec2, Vec3Swizzles};

use super::section::Section;
use super::sweep::{Material, Mesh, Ring};
use super::track::Track;
use crate::theme::Colour;
use crate::track::Kind;

/// Across a station: the edge of the deck, its posts, and the eaves.
const DECK: Range<f32> = 1.25..3.6;
const POSTS: f32 = 3.3;
const EAVES: Vec2 = Vec2::new(4.0, 3.7);
const RIDGE: f32 = 5.1;
/// Across a lift's catwalk, which lies outside the riders' reach.
const CATWALK: Range<f32> = 1.0..1.7;

pub(super) fn add_fittings(mesh: &mut Mesh, track: &Track) {
    let mut first = 0;
    for run in track.kinds.chunk_by(|a, b| a == b) {
        let (kind, segments) = (run[0], first..first + run.len());
        first = segments.end;
        let Some(colour) = track.kind_colour(kind) else { continue };
        let (stretch, rings) = (track.path.stretch(segments.clone()), track.rings(segments));
        let mut run = Run { mesh, track, stretch, rings };
        match kind {
            Kind::Platform => run.station(),
            Kind::Lift => run.chain_and_catwalk(),
            Kind::Brake => run.fins(&[-0.22, 0.22], Vec2::new(0.05, 0.3), 1.5, track.theme.steel),
            Kind::Launch => run.fins(&[0.0], Vec2::new(0.34, 0.24), 0.8, colour),
            Kind::Normal => {}
        }
    }
}

/// Neighbouring segments of one type.
struct Run<'a> {
    mesh: &'a mut Mesh,
    track: &'a Track<'a>,
    stretch: Range<f64>,
    rings: Vec<(Ring, f64)>,
}

impl Run<'_> {
    fn along(&mut self, section: &Section, at: [f32; 2], colour: Colour) {
        let with_material = |(ring, distance): &(Ring, f64)| {
            let highlight = self.track.highlight(*distance).filter(|_| section.radius.is_none());
            (ring.moved(at), highlight.unwrap_or(Material::plain(colour)))
        };
        self.mesh.sweep(section, &self.rings.iter().map(with_material).collect::<Vec<_>>(), true);
    }

    fn station(&mut self) {
        let theme = self.track.theme;
        let deck = Section::rectangle(DECK.end - DECK.start, 0.3);
        let post = Section::rectangle(0.22, 0.22);
        let (ridge, thickness) = (Vec2::new(0.0, RIDGE), Vec2::new(0.0, 0.18));
        for side in [-1.0, 1.0] {
            self.along(&deck, [side * DECK.start.midpoint(DECK.end), 0.15], theme.platform);
            let eaves = EAVES * Vec2::new(side, 1.0);
            let [left, right] = if side > 0.0 { [ridge, eaves] } else { [eaves, ridge] };
            let slope =
                Section::polygons(&[vec![left, right, right + thickness, left + thickness]]);
            self.along(&slope, [0.0, 0.0], theme.roof);
            for distance in self.track.repeats(self.stretch.clone(), 4.5) {
                let ring = self.track.ring(distance);
                let [floor, top] =
                    [0.0, EAVES.y + 0.3].map(|up| ring.point([side * POSTS, up, 0.0]));
                let material = Material::plain(theme.platform);
                self.mesh.bar(&post, [floor, top], ring.right, material);
                let foot = floor.with_y(self.track.park.land(floor.as_dvec3().xz()) as f32 - 0.3);
                if floor.y > foot.y && ring.up.y > 0.9 {
                    self.mesh.bar(&post, [floor, foot], ring.right, material);
                }
            }
        }
    }

    fn chain_and_catwalk(&mut self) {
        let (steel, pixel) = (self.track.theme.steel, self.track.pixel);
        let rod = Section::round(0.03, pixel);
        self.along(&Section::rectangle(0.16, 0.08), [0.0, 0.05], steel);
        let walk = Section::rectangle(CATWALK.end - CATWALK.start, 0.06);
        self.along(&walk, [CATWALK.start.midpoint(CATWALK.end), -0.2], steel);
        self.along(&rod, [CATWALK.end, 0.85], steel);
        for distance in self.track.repeats(self.stretch.clone(), 2.4) {
            let ring = self.track.ring(distance);
            let corners = [[0.0, -0.3], [CATWALK.end, -0.25], [CATWALK.end, 0.85]];
            let [inner, outer, top] = corners.map(|[right, up]| ring.point([right, up, 0.0]));
            self.mesh.bar(&rod, [inner, outer], ring.front(), Material::plain(steel));
            self.mesh.bar(&rod, [outer, top], ring.front(), Material::plain(steel));
        }
    }

    fn fins(&mut self, across: &[f32], size: Vec2, length: f32, colour: Colour) {
        let section = Section::rectangle(size.x, size.y);
        for distance in self.track.repeats(self.stretch.clone(), f64::from(length) + 0.4) {
            let ring = self.track.ring(distance);
            for right in across {
                let ends =
                    [-length, length].map(|end| ring.point([*right, size.y / 2.0, end / 2.0]));
                self.mesh.bar(&section, ends, ring.right, Material::plain(colour));
            }
        }
    }
}
