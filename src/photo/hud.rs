//! A head-up display: what the train is doing, and where it is on a small plan.

use glam::{Vec2, Vec3Swizzles};

use crate::assets::{Colour, Font};
use crate::camera::placement::train_time;
use crate::check::Analysis;
use crate::i18n::label;
use crate::numeric::rounded;
use crate::park::Shot;
use crate::render::Canvas;
use crate::ride::Seat;
use crate::text::capitalise;
use crate::track::{Bounds, evenly_spaced};
use crate::units::{Length, Speed};

/// The side of the plan, and the width of the figures, in lines of text.
const PLAN_LINES: f32 = 7.0;
const FIGURES_LINES: f32 = 9.0;
const PLAN_POINTS: f64 = 400.0;
const PANEL_OPACITY: f64 = 0.6;
const TRAIN_COLOUR: Colour = Colour([255, 190, 40]);

/// The speed, the height, the g and the element's name of the shot's first train, and its distance along the track.
fn readings(analysis: &Analysis, shot: &Shot) -> Option<([String; 4], f64)> {
    let index = shot.coaster.unwrap_or(1) - 1;
    let run = analysis.runs.get(index)?.as_ref().ok()?;
    let train =
        analysis.train_states(index, train_time(analysis, index, shot)).into_iter().next()?;
    let (coaster, path) = (&analysis.park.coasters[index], &analysis.paths[index]);
    let position = path.position(train.front);
    let force = run
        .sample_at(Seat::Front, train.front)
        .map_or(1.0, |sample| sample.forces_at(Seat::Front, 0.0).vertical);
    let row = coaster.row_at(path.segment_at(train.front)).map(|(row, _)| &coaster.rows[row]);
    let name = row.and_then(|row| {
        row.label.as_deref().map(str::to_owned).or_else(|| {
            Some(capitalise(&label("element", &row.element()?.spec.name).replace('-', " ")))
        })
    });
    let height = Length((position.y - analysis.park.ground_height(position)).round());
    Some((
        [
            Speed(train.speed.abs()).to_string(),
            height.to_string(),
            format!("{:.1} g", rounded(force, 1) + 0.0),
            name.unwrap_or_default(),
        ],
        train.front,
    ))
}

/// Draws the figures in the top left corner, and the plan in the top right one.
pub(crate) fn add(canvas: &mut Canvas, analysis: &Analysis, shot: &Shot) {
    let Some(([speed, height, force, name], distance)) = readings(analysis, shot) else { return };
    let size = canvas.size().as_vec2();
    let line = (size.y / 30.0).min(size.x / (PLAN_LINES + FIGURES_LINES + 3.0));
    let panel = |canvas: &mut Canvas, corner: Vec2, lines: Vec2| {
        canvas.fill_rect(
            corner.as_uvec2().into(),
            (lines * line).as_uvec2().into(),
            Canvas::BACKGROUND,
            PANEL_OPACITY,
        )
    };
    panel(canvas, Vec2::splat(line), Vec2::new(FIGURES_LINES, 5.6));
    let room = (FIGURES_LINES - 1.2) * line;
    for (text, middle, lines) in
        [(&speed, 2.4, 1.7), (&format!("{height}   {force}"), 4.2, 1.05), (&name, 5.65, 0.85)]
    {
        let em = (lines * line).min(room / Font::Bold.width(text));
        canvas.write(
            Font::Bold,
            text,
            em,
            Vec2::new(1.6, middle) * line,
            if text == &name { TRAIN_COLOUR } else { Canvas::FOREGROUND },
        );
    }
    let corner = Vec2::new(size.x - (PLAN_LINES + 1.0) * line, line);
    panel(canvas, corner, Vec2::splat(PLAN_LINES));
    let path = &analysis.paths[shot.coaster.unwrap_or(1) - 1];
    let points = Vec::from_iter(
        evenly_spaced(&(0.0..path.length()), path.length() / PLAN_POINTS)
            .map(|distance| path.position(distance)),
    );
    let bounds = Bounds::from_points(points.iter().copied());
    let scale = f64::from((PLAN_LINES - 1.2) * line) / bounds.size().xz().max_element().max(1.0);
    let to_pixel = |point: glam::DVec3| {
        corner
            + PLAN_LINES * line / 2.0
            + ((point - bounds.min.midpoint(bounds.max)).xz() * scale).as_vec2()
    };
    canvas.stroke(points.into_iter().map(to_pixel), Canvas::FOREGROUND, line / 10.0);
    canvas.fill_circle(to_pixel(path.position(distance)), line * 0.3, TRAIN_COLOUR);
}
