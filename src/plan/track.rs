//! Drawing track as a ribbon, lowest first, with a gap in whatever it passes over.

use std::ops::Range;

use glam::Vec2;

use super::crests::{Extremum, crests_and_valleys};
use super::labels::{Label, LabelPlacer};
use super::palette::{FAINT_INK, INK, PAPER, coaster_colour, drive_colour};
use super::request::PlanRequest;
use super::sheet::{CREST, Sheet, VALLEY};
use super::sheet_layout::{Area, Medium};
use crate::assets::Colour;
use crate::i18n::label;
use crate::park::{Row, RowContent};
use crate::render::{LineStyle, has_glyph};
use crate::track::{SegmentKind, evenly_spaced};
use crate::units::{Decimal, Length, SegmentNumbers};

/// The most points along one track that are projected.
const MAX_SAMPLES: f64 = 60_000.0;
/// The pens between two nodes of a ribbon in pixels.
const NODE_SPACING: f32 = 4.0;
/// The dots between two nodes of a ribbon in text.
const NODE_SPACING_IN_TEXT: f32 = 2.0;
/// The pens of the gap on each side of track that passes over other track.
const GAP: f32 = 3.0;
/// The dots of the gap beside track that passes over other track, in text.
const GAP_IN_TEXT: f32 = 1.3;
/// Track is drawn in layers of this many metres.
const HEIGHT_STEP: f64 = 0.5;
/// The fractions along a row at which its label may point, best first.
const ANCHOR_FRACTIONS: [f64; 7] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];

#[derive(Clone, Copy)]
struct Node {
    pixel: Vec2,
    height: f64,
    /// The colour of the track from the node before to this one.
    colour: Colour,
    is_highlighted: bool,
}

/// One coaster, as it is seen on the map or in the profile.
pub(super) struct TrackView<'a> {
    pub request: &'a PlanRequest<'a>,
    pub coaster: usize,
    /// The most pixels that a metre of track covers.
    pub scale: f64,
    /// The stretches of the route that are drawn, each as one line.
    pub stretches: Vec<Range<f64>>,
    /// The pixel of the point at a distance along the track.
    pub project: Box<dyn Fn(f64) -> Vec2 + 'a>,
}

/// The names for a row, best first. Plain track has none.
fn row_names(row: &Row) -> Vec<String> {
    let own = row
        .label
        .as_deref()
        .filter(|text| text.chars().all(|letter| has_glyph(letter) && !letter.is_control()));
    let kind = match &row.content {
        RowContent::Element(element) => Some(label("element", &element.spec.name).to_owned()),
        RowContent::Closure(_) => Some(crate::i18n::tr!("closure")),
        RowContent::Segment(segment) => (segment.kind != SegmentKind::Normal)
            .then(|| label("choice", segment.kind.name()).to_lowercase()),
    };
    own.map(str::to_owned)
        .into_iter()
        .chain(kind.filter(|name| name.chars().all(has_glyph)))
        .collect()
}

impl TrackView<'_> {
    fn nodes(&self, sheet: &Sheet, stretch: &Range<f64>) -> Vec<Node> {
        let PlanRequest { analysis, highlights, heat, .. } = self.request;
        let path = &analysis.paths[self.coaster];
        let kinds = Vec::from_iter(
            analysis.park.coasters[self.coaster].segments().map(|segment| segment.kind),
        );
        let spacing =
            if sheet.is_text() { NODE_SPACING_IN_TEXT } else { NODE_SPACING * sheet.pen() };
        let step = (f64::from(spacing) / self.scale / 2.0).max(path.length() / MAX_SAMPLES);
        let mut nodes: Vec<Node> = Vec::new();
        for distance in evenly_spaced(stretch, step).filter(|_| !kinds.is_empty()) {
            let pixel = (self.project)(distance);
            if distance < stretch.end
                && nodes.last().is_some_and(|last| last.pixel.distance(pixel) < spacing)
            {
                continue;
            }
            let highlight = highlights.iter().rfind(|own| {
                own.coaster == self.coaster
                    && (own.stretch.start..own.stretch.end + 2.0 * step).contains(&distance)
            });
            let colour = match (highlight, heat) {
                // Blocks have no outline, which a pale colour needs on white.
                (Some(highlight), _) if matches!(sheet.layout.medium, Medium::Blocks(_)) => {
                    highlight.colour.mix(INK, 0.25)
                }
                (Some(highlight), _) => highlight.colour,
                (_, _) if sheet.layout.medium == Medium::Braille => INK,
                (_, Some(heat)) => heat.colour_at(self.coaster, distance),
                _ => drive_colour(kinds[path.segment_at(distance)])
                    .unwrap_or(coaster_colour(self.coaster)),
            };
            nodes.push(Node {
                pixel,
                height: path.position(distance).y,
                colour,
                is_highlighted: highlight.is_some(),
            });
        }
        nodes
    }

    /// A label for each crest, the highest first, and for each valley.
    pub fn height_labels(&self) -> [Vec<Label>; 2] {
        let mut extrema = crests_and_valleys(&self.request.analysis.paths[self.coaster]);
        extrema.sort_by(|a, b| b.height.total_cmp(&a.height));
        let decimals = usize::from(!self.request.layout.medium.is_text());
        let label = |&Extremum { distance, height, is_crest }: &Extremum| {
            let (mark, colour) = if is_crest { (CREST, INK) } else { (VALLEY, FAINT_INK) };
            Label::new(
                format!("{mark}{}", Decimal(Length(height).value(), decimals)),
                colour,
                (self.project)(distance),
            )
        };
        [true, false].map(|is_crest| {
            extrema.iter().filter(|own| own.is_crest == is_crest).map(label).collect()
        })
    }

    pub fn anchors_along(&self, stretch: Range<f64>) -> Vec<Vec2> {
        ANCHOR_FRACTIONS
            .map(|fraction| {
                (self.project)(stretch.start + fraction * (stretch.end - stretch.start))
            })
            .into()
    }

    /// A label for each element, drive and labelled row. Where a name has no room, its number in the table stands for it.
    pub fn row_labels(&self) -> Vec<Label> {
        let analysis = self.request.analysis;
        let rows = analysis.park.coasters[self.coaster].row_spans();
        let mut named = Vec::from_iter(
            rows.map(|(row, segments)| (row_names(row), row.element().is_some(), segments)),
        );
        // A drive of several plain segments gets one label.
        named.dedup_by(|(names, is_element, segments), (kept_names, _, kept)| {
            let is_same = !*is_element && names == kept_names;
            kept.end = if is_same { segments.end } else { kept.end };
            is_same
        });
        let label = |(mut texts, _, segments): (Vec<String>, bool, Range<usize>)| {
            texts.first()?;
            texts.push(format!("#{}", SegmentNumbers(segments.start..segments.start + 1)));
            let anchors = self.anchors_along(analysis.paths[self.coaster].stretch(segments));
            Some(Label { texts, colour: INK, anchors })
        };
        named.into_iter().filter_map(label).collect()
    }
}

/// Draws the piece of a ribbon that ends at the node `end`.
fn draw_piece(sheet: &mut Sheet, nodes: &[Node], end: usize, width: f32) {
    let pen = sheet.pen();
    let butt = |width: f32| LineStyle { has_butt_ends: true, ..LineStyle::solid(width) };
    let gap = if sheet.is_text() { GAP_IN_TEXT } else { GAP * pen };
    sheet.stroke([nodes[end - 1].pixel, nodes[end].pixel], PAPER, butt(width + 2.0 * gap));
    // The gap cuts into the pieces on either side, so those are drawn again.
    let near = &nodes[end.saturating_sub(3)..nodes.len().min(end + 3)];
    if !sheet.is_text() {
        let outlined = &nodes[end.saturating_sub(2)..nodes.len().min(end + 2)];
        sheet.stroke(
            outlined.iter().map(|node| node.pixel),
            INK.mix(FAINT_INK, 0.4),
            butt(width + 2.0 * pen),
        );
    }
    for [from, to] in near.array_windows() {
        // Without colour, only its width tells highlighted track from the rest.
        let is_bold = to.is_highlighted && sheet.layout.medium == Medium::Braille;
        sheet.stroke(
            [from.pixel, to.pixel],
            to.colour,
            LineStyle::solid(if is_bold { 2.0 * width } else { width }),
        );
    }
}

/// Draws the tracks within `area`, `width` pixels wide, and keeps labels off them.
pub(super) fn draw_ribbons(
    sheet: &mut Sheet,
    placer: &mut LabelPlacer,
    views: &[TrackView],
    area: Area,
    width: f32,
) {
    let ribbons = Vec::from_iter(
        views
            .iter()
            .flat_map(|view| view.stretches.iter().map(|stretch| view.nodes(sheet, stretch))),
    );
    let visible = area.widened(Vec2::splat(2.0 * width));
    let pieces =
        ribbons.iter().flat_map(|nodes| (1..nodes.len()).map(move |end| (&nodes[..], end)));
    let mut pieces = Vec::from_iter(pieces.filter(|(nodes, end)| {
        nodes[end - 1..=*end].iter().any(|node| visible.contains(node.pixel))
    }));
    // Level track stays in its order, which keeps its edges clean.
    pieces.sort_by_key(|(nodes, end)| (nodes[*end].height / HEIGHT_STEP).round() as i64);
    for (nodes, end) in pieces {
        draw_piece(sheet, nodes, end, width);
        let radius = if sheet.is_text() { 0.0 } else { width / 2.0 };
        placer.avoid_line(&[nodes[end - 1].pixel, nodes[end].pixel], radius);
    }
}
