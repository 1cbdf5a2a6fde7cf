//! The profile: height against the distance along the track, over the ground beneath it.

use glam::{DVec2, Vec2, Vec3Swizzles};

use super::grid::{axis_number, round_length};
use super::labels::LabelPlacer;
use super::palette::{FAINT_INK, GRID, INK, KEEP_OUT, LAND};
use super::request::PlanRequest;
use super::sheet::Sheet;
use super::sheet_layout::{Area, Medium, Projection};
use super::track::{TrackView, draw_ribbons};
use crate::numeric::multiples;
use crate::ride::Extremes;
use crate::track::evenly_spaced;
use crate::units::Length;

/// The least metres of height that a profile spans.
const MIN_HEIGHT_SPAN: f64 = 10.0;
/// The least room between two numbers: letters along the track, and lines up.
const TICK_SPACING: Vec2 = Vec2::new(9.0, 1.6);
const RIBBON_PENS: f32 = 2.0;

fn draw_axes(sheet: &mut Sheet, area: Area, projection: Projection) {
    let letter = sheet.layout.letter;
    let [min, max] = [area.min.with_y(area.max.y), area.max.with_y(area.min.y)]
        .map(|corner| projection.to_metres(corner));
    let [distances, heights] = [0, 1].map(|axis| {
        multiples(
            round_length((TICK_SPACING * letter)[axis], projection.scale[axis]),
            min[axis] - 1e-6,
            max[axis],
        )
    });
    let unit = Length::unit().0;
    for (distance, x) in distances
        .map(|distance| (distance, projection.to_pixel(DVec2::X * distance).x.floor() + 0.5))
    {
        if !sheet.is_text() {
            sheet.line([area.min.with_x(x), area.max.with_x(x)], GRID, 1.0);
        }
        if x < area.max.x - sheet.text_size(unit).x - 3.0 * letter.x {
            sheet.write_aligned(
                area.max.with_x(x),
                Vec2::X / 2.0,
                &axis_number(distance),
                FAINT_INK,
            );
        }
    }
    sheet.write_aligned(area.max, Vec2::X, unit, INK);
    for (height, y) in
        heights.map(|height| (height, projection.to_pixel(DVec2::Y * height).y.floor() + 0.5))
    {
        if !sheet.is_text() {
            sheet.line([area.min.with_y(y), area.max.with_y(y)], GRID, 1.0);
        }
        sheet.write_aligned(
            Vec2::new(area.min.x - letter.x, y),
            Vec2::new(1.0, 0.5),
            &axis_number(height),
            FAINT_INK,
        );
    }
}

/// Draws the profile of the chosen coaster, or else those of all, if the sheet has room.
pub(super) fn draw(sheet: &mut Sheet, request: &PlanRequest) {
    let park = &request.analysis.park;
    let paths = &request.analysis.paths;
    let chosen = request.chosen_coaster();
    let is_shown = |index: &usize| {
        chosen.is_none_or(|chosen| chosen == *index) && paths[*index].length() > 0.0
    };
    let coasters = Vec::from_iter(request.coasters().filter(is_shown));
    let length = coasters.iter().map(|index| paths[*index].length()).reduce(f64::max);
    let Some((area, length)) = sheet.layout.profile.zip(length) else { return };

    let step = 2.0 * length / f64::from(area.size().x);
    let heights_along = |coaster: usize, height_at: &dyn Fn(glam::DVec3) -> f64| {
        let distances = evenly_spaced(&(0.0..paths[coaster].length()), step);
        Vec::from_iter(
            distances
                .map(|distance| DVec2::new(distance, height_at(paths[coaster].position(distance)))),
        )
    };
    // On level land the ground and the limit are the same for all.
    let longest = coasters.iter().copied().find(|index| paths[*index].length() == length);
    let over_ground = chosen.or(longest.filter(|_| park.terrain.is_none()));
    let ground = over_ground
        .map_or(Vec::new(), |coaster| heights_along(coaster, &|point| park.ground_height(point)));
    let limit = over_ground.zip(park.site.height_limit);
    let limit = limit.map_or(Vec::new(), |(coaster, limit)| {
        heights_along(coaster, &|point| park.land_height(point.xz()) + limit)
    });
    let tracks = coasters.iter().flat_map(|coaster| heights_along(*coaster, &|point| point.y));
    let Extremes { min, max } =
        Extremes::from_values(tracks.chain(ground.iter().copied()).map(|point| point.y));
    let span = (max - min).max(MIN_HEIGHT_SPAN);
    // A limit far above the ride would flatten it, and is left out.
    let is_shown = |point: &DVec2| point.y < min + 2.0 * span;
    let limit_runs = Vec::from_iter(limit.split(|point| !is_shown(point)));
    let span = limit_runs.iter().copied().flatten().map(|point| point.y - min).fold(span, f64::max);

    // A line's room is left over the highest crest, for its label.
    let bottom = f64::from(area.max.y - sheet.pen() / 2.0);
    let rise =
        f64::from(area.size().y - sheet.layout.letter.y * if sheet.is_text() { 1.0 } else { 1.6 });
    let scale = DVec2::new(f64::from(area.size().x - 1.0) / length, -rise / span);
    let projection =
        Projection { origin: DVec2::new(area.min.x.into(), bottom - min * scale.y), scale };
    let mut placer = LabelPlacer::new(&sheet.layout, area);
    draw_axes(sheet, area, projection);
    let to_pixels =
        |line: &[DVec2]| Vec::from_iter(line.iter().map(|point| projection.to_pixel(*point)));
    let ground = to_pixels(&ground);
    if !sheet.is_text() {
        sheet.tint(ground.iter().copied().chain([area.max, area.max.with_x(area.min.x)]), LAND);
    }
    let is_blocks = matches!(sheet.layout.medium, Medium::Blocks(_));
    sheet.line(ground, if is_blocks { LAND } else { FAINT_INK }, 1.0);
    for limit in limit_runs.into_iter().map(to_pixels) {
        sheet.dashes(limit.iter().copied(), KEEP_OUT);
        if !sheet.is_text() {
            placer.avoid_line(&limit, 0.0);
        }
    }

    let view = |coaster: &usize| {
        let path = &paths[*coaster];
        let project = move |distance: f64| {
            projection.to_pixel(DVec2::new(distance, path.position(distance).y))
        };
        TrackView {
            request,
            coaster: *coaster,
            scale: scale.abs().max_element(),
            stretches: vec![path.stretch(0..path.arcs().len())],
            project: Box::new(project),
        }
    };
    let views = Vec::from_iter(coasters.iter().map(view));
    let width = sheet.pen() * if sheet.is_text() { 1.0 } else { RIBBON_PENS };
    draw_ribbons(sheet, &mut placer, &views, area, width);
    if let [view] = &views[..] {
        let [crests, valleys] = view.height_labels();
        placer.place_all(sheet, [crests, valleys].concat());
    }
}
