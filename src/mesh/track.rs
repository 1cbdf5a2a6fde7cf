//! The rails, spine and ties of one span.

use std::ops::Range;

use glam::{Vec2, Vec3};

use super::detail::LevelOfDetail;
use super::heat::HeatMap;
use super::scene::Highlight;
use super::section::CrossSection;
use super::triangles::{Material, Mesh};
use crate::assets::{Colour, Livery, Member, Paint, Style, Theme};
use crate::park::Park;
use crate::solid::MaterialKind;
use crate::structure::{FLANGE_SCALE, SectionFrame, Span};
use crate::track::{CentreLine, SegmentKind, Tolerance, overlap};

/// Once a pixel is this many metres, rails and spine blur together and one tube reads better.
const SINGLE_TUBE_PIXEL_SIZE: f32 = 0.55;
/// The least width of far track in a bold picture, in pixels, where it must fill a part of a cell
/// of text.
const MIN_BOLD_TRACK_PIXELS: f32 = 1.7;
/// Repeated parts closer than this many pixels only shimmer.
const MIN_REPEAT_PIXELS: f64 = 3.0;
/// The least width of a spine, in pixels. The spine gives far track its colour.
const MIN_SPINE_PIXELS: f32 = 1.6;
/// The least width of a tie, in pixels.
pub const MIN_TIE_PIXELS: f32 = 0.7;
/// A highlight must stand out in the smallest picture.
const HIGHLIGHT_MATERIAL: Material =
    Material { glow: 190, min_pixels: 3.5, ..Material::plain(Colour([0; 3])) };
/// A heat map glows, as light and shade would change what its colours mean.
const HEAT_MAP_MATERIAL: Material =
    Material { glow: 200, min_pixels: 2.0, ..Material::plain(Colour([0; 3])) };
/// A highlight fades in over this many metres, and a ring takes its colour from this far inside its
/// segment.
const COLOUR_EDGE_LENGTH: f64 = 1e-3;
/// Track comes in pieces of this many metres, bolted together at flanges.
const FLANGE_SPACING: f64 = 12.0;
/// The thickness of a pair of flanges, in metres.
pub(super) const FLANGE_THICKNESS: f32 = 0.11;
const BOLTS_PER_FLANGE: usize = 10;
/// The least width of a rail, in pixels.
const MIN_RAIL_PIXELS: f32 = 0.8;
/// The least width of the one tube that stands for far track, in pixels.
const MIN_FAR_TRACK_PIXELS: f32 = 1.3;
/// The most metres between two rings, on a straight.
const MAX_RING_SPACING: f64 = 25.0;
/// Rings need be no nearer than this, in pixels. A scene's track has a limited length in pixels, so
/// this bounds its mesh however it is twisted.
const MIN_RING_PIXELS: f64 = 3.0;

/// One span, and all that decides how it is drawn.
pub(super) struct SpanMesher<'a> {
    pub park: &'a Park,
    pub span: &'a Span,
    pub path: &'a CentreLine,
    pub style: &'a Style,
    pub theme: &'a Theme,
    /// Later highlights are drawn over earlier ones.
    pub highlights: &'a [&'a Highlight],
    pub heat: Option<HeatMap<'a>>,
    pub detail: LevelOfDetail,
    pub is_bold: bool,
    pub has_false_colour: bool,
}

impl SpanMesher<'_> {
    /// How far a wooden track's handrail is to the side, in metres.
    pub const HANDRAIL_OFFSET: f32 = Style::HANDRAIL_POSITION[0];
    /// How far a wooden track's handrail is above the rails, in metres.
    pub const HANDRAIL_HEIGHT: f32 = Style::HANDRAIL_POSITION[1];

    pub fn highlight_at(&self, distance: f64) -> Option<Material> {
        let found = self.highlights.iter().rfind(|mark| mark.stretch.contains(&distance))?;
        Some(Material { colour: found.colour, ..HIGHLIGHT_MATERIAL })
    }

    fn false_colour_at(&self, distance: f64) -> Option<Colour> {
        let mut runs = self.span.runs.iter().filter(|_| self.has_false_colour);
        match runs.find(|(_, stretch)| stretch.contains(&distance))?.0 {
            SegmentKind::Normal => None,
            SegmentKind::Platform => Some(self.theme.platform),
            SegmentKind::Lift => Some(self.theme.lift),
            SegmentKind::Brake => Some(self.theme.brake),
            SegmentKind::Launch => Some(self.theme.launch),
        }
    }

    /// The material at `distance`: a highlight, the heat map, a false colour or the paint, in that
    /// order of priority.
    pub fn material_at(&self, distance: f64, paint: Paint) -> Material {
        let heat_material = || {
            Some(Material {
                colour: self.heat?.colour_at(self.span.coaster, distance),
                ..HEAT_MAP_MATERIAL
            })
        };
        self.highlight_at(distance).or_else(heat_material).unwrap_or_else(|| {
            let painted = self.paint_material(paint);
            let colour = self
                .false_colour_at(distance)
                .filter(|_| paint != Paint::Timber)
                .unwrap_or(painted.colour);
            Material { colour, glow: (self.theme.track_glow * 255.0) as u8, ..painted }
        })
    }

    pub fn paint_material(&self, paint: Paint) -> Material {
        let settings = &self.park.coasters[self.span.coaster].settings;
        let Livery { rails, spine, supports } = self.theme.livery(self.span.coaster);
        let custom = settings.colour.map(Colour);
        let colour = match paint {
            Paint::Rails => custom.map_or(rails, |colour| colour.mix(Colour([255; 3]), 0.3)),
            Paint::Spine => custom.unwrap_or(spine),
            Paint::Supports => settings.support_colour.map_or(supports, Colour),
            Paint::Timber => return Material::new(MaterialKind::Timber, self.theme.timber),
        };
        Material::new(MaterialKind::Paint, colour)
    }

    pub fn is_hanging(&self) -> bool {
        self.park.coasters[self.span.coaster].settings.train.hangs_below_track()
    }

    /// The member that supports take hold of, if there is one.
    pub fn spine(&self) -> impl Iterator<Item = &Member> {
        self.style
            .members
            .iter()
            .filter(|member| member.paint == Paint::Spine && member.at[0] == 0.0)
            .take(1)
    }

    /// The ring at `distance`, with the spine below it whichever side the cars are on.
    pub fn ring(&self, distance: f64) -> SectionFrame {
        // A circuit's last ring is its first, to the bit, so that the two ends weld.
        let is_at_seam = self.path.is_closed() && distance == self.path.length();
        self.upright(SectionFrame::from_frame(&self.path.rail_frame(if is_at_seam {
            0.0
        } else {
            distance
        })))
    }

    /// Flips a ring of hanging track, which converts between the track's up and the riders' up.
    pub fn upright(&self, ring: SectionFrame) -> SectionFrame {
        if self.is_hanging() { ring.flipped() } else { ring }
    }

    /// The rings of a stretch, each with the distance whose colour it takes. Where the colour
    /// changes at a join, there are two rings in one place.
    pub fn rings(&self, stretch: &Range<f64>) -> Vec<(SectionFrame, f64)> {
        let pixel = f64::from(self.detail.pixel);
        let length = if self.heat.is_some() { (4.0 * pixel).max(1.0) } else { MAX_RING_SPACING };
        let tolerance = Tolerance {
            max_sag: pixel / 4.0,
            max_turn: (0.12 + pixel).min(0.5),
            max_step: length,
            min_step: MIN_RING_PIXELS * pixel,
        };
        let mut rings: Vec<(f64, f64)> = Vec::new();
        let segments = self.path.segment_at(stretch.start)..self.path.segment_at(stretch.end) + 1;
        for (segment, part) in segments
            .filter_map(|segment| Some((segment, overlap(&self.path.span(segment), stretch)?)))
        {
            let inside = part.start + COLOUR_EDGE_LENGTH..part.end - COLOUR_EDGE_LENGTH;
            let mut distances = self.path.sample_distances_in(segment, part, tolerance);
            let ends =
                self.highlights.iter().flat_map(|mark| [mark.stretch.start, mark.stretch.end]);
            let edges = ends
                .flat_map(|end| [end - COLOUR_EDGE_LENGTH / 2.0, end + COLOUR_EDGE_LENGTH / 2.0]);
            distances.extend(edges.filter(|edge| inside.contains(edge)));
            distances.sort_by(f64::total_cmp);
            rings
                .extend(distances.into_iter().map(|at| (at, at.max(inside.start).min(inside.end))));
        }
        let colour_at = |at: f64| (self.highlight_at(at), self.false_colour_at(at));
        rings.dedup_by(|next, previous| {
            next.0 == previous.0 && colour_at(next.1) == colour_at(previous.1)
        });
        rings.into_iter().map(|(at, coloured_at)| (self.ring(at), coloured_at)).collect()
    }

    /// The distances, within this span, of parts that repeat about every `spacing` metres along
    /// `stretch`. Empty if they would be too close to tell apart in the picture.
    pub fn repeat_distances(
        &self,
        stretch: &Range<f64>,
        spacing: f64,
    ) -> impl Iterator<Item = f64> + use<> {
        let start = stretch.start;
        let length = stretch.end - stretch.start;
        let step = length / (length / spacing).round().max(1.0);
        let count_before =
            |at: f64| ((at.clamp(start, stretch.end) - start) / step - 0.5).ceil() as usize;
        let is_visible = spacing >= MIN_REPEAT_PIXELS * f64::from(self.detail.pixel);
        let indices = count_before(self.span.stretch.start)..if is_visible {
            count_before(self.span.stretch.end)
        } else {
            0
        };
        indices.map(move |index| start + step * (index as f64 + 0.5))
    }

    /// Adds the track of a `stretch` within the span.
    pub fn add_stretch(&self, mesh: &mut Mesh, stretch: &Range<f64>) {
        let pixel = self.detail.pixel;
        let rings = self.rings(stretch);
        let is_open = !self.path.is_closed();
        let is_at_piece = |end: f64| {
            [-COLOUR_EDGE_LENGTH, COLOUR_EDGE_LENGTH]
                .iter()
                .any(|by| !self.path.pieces().is_fixed(self.path.wrap_or_clamp(end + by)))
        };
        let caps = [(stretch.start, 0.0), (stretch.end, self.path.length())]
            .map(|(end, path_end)| (end == path_end && is_open) || is_at_piece(end));
        let mut add_member = |section: CrossSection,
                              at: [f32; 2],
                              paint: Paint,
                              min_pixels: f32| {
            let with_material = |(ring, distance): &(SectionFrame, f64)| {
                (
                    ring.translated(at),
                    self.material_at(*distance, paint).with_min_pixels(min_pixels),
                )
            };
            mesh.add_sweep(&section, &rings.iter().map(with_material).collect::<Vec<_>>(), caps);
        };
        if pixel > SINGLE_TUBE_PIXEL_SIZE {
            let paint = if self.style.supports.bents && !self.is_bold {
                Paint::Timber
            } else {
                Paint::Spine
            };
            return add_member(
                CrossSection::circle(0.5, pixel),
                [0.0, -0.2],
                paint,
                if self.is_bold { MIN_BOLD_TRACK_PIXELS } else { MIN_FAR_TRACK_PIXELS },
            );
        }
        for part in &self.style.members {
            add_member(
                CrossSection::from_shape(&part.shape, self.detail),
                part.at,
                part.paint,
                if part.paint == Paint::Spine { MIN_SPINE_PIXELS } else { MIN_RAIL_PIXELS },
            );
        }
        if self.style.supports.bents && self.detail.shows_trim(0.1) {
            for right in [-Self::HANDRAIL_OFFSET, Self::HANDRAIL_OFFSET] {
                add_member(
                    CrossSection::rectangle(0.06, 0.1),
                    [right, Self::HANDRAIL_HEIGHT],
                    Paint::Timber,
                    0.0,
                );
            }
        }
        self.add_ties(mesh, stretch);
        if self.detail.shows_trim(FLANGE_THICKNESS) {
            self.repeat_distances(stretch, FLANGE_SPACING)
                .for_each(|distance| self.add_flange(mesh, distance));
        }
    }

    fn add_ties(&self, mesh: &mut Mesh, stretch: &Range<f64>) {
        let ties = &self.style.ties;
        let sections = Vec::from_iter(
            ties.iter().map(|tie| CrossSection::from_shape(&tie.shape, self.detail)),
        );
        for distance in self.repeat_distances(stretch, self.style.tie_spacing) {
            let ring = self.ring(distance);
            for (tie, section) in ties.iter().zip(&sections) {
                let material = Material {
                    min_pixels: MIN_TIE_PIXELS,
                    ..self.material_at(distance, tie.paint)
                };
                mesh.add_bar(
                    section,
                    [ring.point(tie.from), ring.point(tie.to)],
                    ring.front(),
                    material,
                );
            }
        }
    }

    fn add_flange(&self, mesh: &mut Mesh, distance: f64) {
        for member in self.spine() {
            let ring = self.ring(distance).translated(member.at);
            let material = self.material_at(distance, Paint::Spine);
            let ends_at = |at: Vec2, length: f32| {
                [-0.5, 0.5].map(|way| ring.point([at.x, at.y, way * length]))
            };
            // The flange must not stand proud of the surface that the wheels run on.
            let flange_scale = FLANGE_SCALE.min(-member.at[1] / member.shape.radius());
            let section = CrossSection::from_shape(&member.shape, self.detail).scaled(flange_scale);
            mesh.add_bar(&section, ends_at(Vec2::ZERO, FLANGE_THICKNESS), ring.right, material);
            let bolts = (0..BOLTS_PER_FLANGE)
                .filter(|_| section.radius.is_some() && self.detail.shows_trim(0.02));
            for way in bolts.map(|bolt| {
                Vec2::from_angle(std::f32::consts::TAU * bolt as f32 / BOLTS_PER_FLANGE as f32)
            }) {
                let ends = ends_at(
                    way * member.shape.radius() * flange_scale.midpoint(1.0),
                    FLANGE_THICKNESS * 1.7,
                );
                mesh.add_bar(
                    &CrossSection::rectangle(0.04, 0.04),
                    ends,
                    Vec3::Y,
                    Material::new(MaterialKind::Steel, self.theme.steel),
                );
            }
        }
    }
}
