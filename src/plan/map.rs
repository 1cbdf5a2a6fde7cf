//! The rides on the map, with their pins and the ends of their rows.

use std::ops::Range;

use glam::{DAffine3, Vec2, Vec3Swizzles};

use super::labels::{Label, LabelPlacer};
use super::palette::{FAINT_INK, INK, PAPER, PIN, coaster_colour};
use super::request::PlanRequest;
use super::sheet::Sheet;
use super::sheet_layout::Projection;
use super::track::{TrackView, draw_ribbons};
use crate::render::{LineStyle, diamond, has_glyph};
use crate::track::{CentreLine, JUMP_MARGIN, MovingTrack};

/// The metres that track is drawn wide, as long as that is within `RIBBON_PENS`.
const RIBBON_METRES: f64 = 0.9;
const RIBBON_PENS: [f32; 2] = [2.5, 12.0];
/// The end of a row is marked only if the row covers this many widths of the ribbon.
const MIN_MARKED_WIDTHS: f64 = 5.0;
/// Of the crests, this many are labelled before the elements are.
const LEADING_CRESTS: usize = 2;

/// Marks the end of each row with an arrowhead that points the way that the train goes.
fn draw_row_ends(sheet: &mut Sheet, view: &TrackView, width: f32) {
    let analysis = view.request.analysis;
    let path = &analysis.paths[view.coaster];
    for (_, segments) in analysis.park.coasters[view.coaster].row_spans() {
        let stretch = path.stretch(segments);
        let direction = path.frame(stretch.end).front.xz().as_vec2().try_normalize();
        let is_long =
            (stretch.end - stretch.start) * view.scale >= MIN_MARKED_WIDTHS * f64::from(width);
        if let Some(direction) = direction.filter(|_| is_long) {
            let size = direction * (0.6 * width + 2.0 * sheet.pen());
            let end = (view.project)(stretch.end);
            let arrowhead =
                [end + size, end - size + size.perp(), end - size - size.perp(), end + size];
            sheet.fill(arrowhead, PAPER);
            sheet.line(arrowhead, INK, 1.0);
        }
    }
}

/// Hatches the ground that each turntable and transfer table sweeps, and draws the storage tracks.
fn draw_sweeps(
    sheet: &mut Sheet,
    placer: &mut LabelPlacer,
    path: &CentreLine,
    projection: Projection,
    width: f32,
) {
    for track in &path.pieces().carriers {
        let ends = [-0.5, 0.5].map(|way| track.centre.advanced(way * track.length()).position);
        let line =
            |place: DAffine3| ends.map(|end| projection.to_pixel(place.transform_point3(end).xz()));
        if !sheet.is_text() {
            MovingTrack::Carrier(track)
                .swept_places()
                .into_iter()
                .for_each(|place| sheet.line(line(place), FAINT_INK, 1.0));
        }
        for storage in track.storage_places().map(line) {
            sheet.stroke(storage, FAINT_INK, LineStyle::solid(width));
            placer.avoid_line(&storage, 0.0);
        }
    }
}

fn draw_pins(sheet: &mut Sheet, placer: &mut LabelPlacer, view: &TrackView, width: f32) {
    let analysis = view.request.analysis;
    let pinned =
        analysis.park.coasters[view.coaster].row_spans().filter(|(row, _)| row.pin.is_some());
    for (_, segments) in pinned {
        let end = (view.project)(analysis.paths[view.coaster].stretch(segments).end);
        if sheet.is_text() {
            placer.put_symbol(sheet, end, '◆', PIN);
        } else {
            let outline = diamond(end, 0.7 * width + 5.0 * sheet.pen());
            sheet.fill(outline, PIN);
            sheet.line(outline, INK, 1.0);
        }
    }
}

/// The label that names a coaster, in a park of several.
fn title_label(view: &TrackView) -> Option<Label> {
    let analysis = view.request.analysis;
    let title = Some(analysis.park.coaster_title(view.coaster))
        .filter(|title| title.chars().all(has_glyph));
    (analysis.paths.len() > 1).then(|| Label {
        texts: title.into_iter().chain([(view.coaster + 1).to_string()]).collect(),
        colour: coaster_colour(view.coaster),
        anchors: [
            vec![(view.project)(0.0)],
            view.anchors_along(0.0..analysis.paths[view.coaster].length()),
        ]
        .concat(),
    })
}

/// Draws the rides, and returns their labels, the most important first.
pub(super) fn draw_rides(
    sheet: &mut Sheet,
    placer: &mut LabelPlacer,
    request: &PlanRequest,
    projection: Projection,
) -> Vec<Label> {
    let view = |coaster: usize| {
        let path = &request.analysis.paths[coaster];
        let project =
            move |distance: f64| -> Vec2 { projection.to_pixel(path.position(distance).xz()) };
        let before_jump = |stretch: Range<f64>| {
            stretch.start..stretch.end - JUMP_MARGIN * f64::from(path.pieces().jumps_in(&stretch))
        };
        let stretches =
            path.sections().into_iter().map(|section| before_jump(path.stretch(section))).collect();
        TrackView {
            request,
            coaster,
            stretches,
            scale: projection.scale.x,
            project: Box::new(project),
        }
    };
    let views = Vec::from_iter(
        request.coasters().filter(|index| request.analysis.paths[*index].length() > 0.0).map(view),
    );
    let [thinnest, widest] = RIBBON_PENS.map(|pens| pens * sheet.pen());
    let width = match sheet.is_text() {
        true => sheet.pen(),
        false => ((RIBBON_METRES * projection.scale.x) as f32).clamp(thinnest, widest),
    };
    for view in &views {
        draw_sweeps(sheet, placer, &request.analysis.paths[view.coaster], projection, width);
    }
    draw_ribbons(sheet, placer, &views, sheet.layout.map, width);
    let mut labels = Vec::from_iter(views.iter().filter_map(title_label));
    for view in &views {
        if !sheet.is_text() {
            draw_row_ends(sheet, view, width);
        }
        draw_pins(sheet, placer, view, width);
        let [mut crests, valleys] = view.height_labels();
        let lesser_crests = crests.split_off(LEADING_CRESTS.min(crests.len()));
        labels.extend([crests, view.row_labels(), lesser_crests, valleys].concat());
    }
    labels
}
