//! The gauges of the live ride.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};

use super::styles::Styles;
use super::text::panel_block;
use crate::editor::Editor;
use crate::i18n::tr;
use crate::ride::Seat;
use crate::units::{Length, Speed};

const MIN_VERTICAL_G: f64 = -2.0;
const MAX_VERTICAL_G: f64 = 6.0;
/// The end of the lateral and the longitudinal gauge, on either side of zero.
const MAX_HORIZONTAL_G: f64 = 2.0;
pub(super) const WIDTH: u16 = 24;

pub(super) fn draw(editor: &Editor, styles: &Styles, area: Rect, buffer: &mut Buffer) {
    let title = if editor.mode.last_tick().is_some() { tr!(" Running ") } else { tr!(" Paused ") };
    Paragraph::new(
        gauge_lines(editor, styles, usize::from(area.width.saturating_sub(4))).unwrap_or_default(),
    )
    .block(panel_block(title, true, styles))
    .render(area, buffer);
}

fn gauge_lines(editor: &Editor, styles: &Styles, width: usize) -> Option<Vec<Line<'static>>> {
    let ride_analysis = editor.background.analysis.as_ref()?.ride(editor.cursor.coaster)?;
    let run = ride_analysis.run.as_ref().ok()?;
    let statistics = ride_analysis.statistics?;
    let sample = ride_analysis.sample_at_time(editor.view.camera.time.unwrap_or(0.0))?;
    let car = editor.view.camera.car.unwrap_or(1).min(run.train.cars);
    let seat = Seat::ALL[((car - 1) * 3 / run.train.cars) as usize];
    let forces = sample.forces[seat as usize];
    let seat_distance = sample.distance - seat.offset(&run.train);
    let height = ride_analysis.height_under(&run.train, seat, sample.distance);
    let format_g = |value: f64| format!("{:+.1} g", crate::numeric::rounded(value, 1));
    let gauges = [
        (
            tr!("Time"),
            format!("{:.1}/{:.0} s", sample.time, ride_analysis.lap_time),
            sample.time,
            0.0,
            ride_analysis.lap_time,
        ),
        (
            tr!("Speed"),
            Speed(sample.speed).to_string(),
            sample.speed.abs(),
            0.0,
            statistics.top_speed,
        ),
        (tr!("Height"), Length(height.round()).to_string(), height, 0.0, statistics.height),
        (
            tr!("Vertical"),
            format_g(forces.vertical),
            forces.vertical,
            MIN_VERTICAL_G,
            MAX_VERTICAL_G,
        ),
        (
            tr!("Lateral"),
            format_g(forces.lateral),
            forces.lateral,
            -MAX_HORIZONTAL_G,
            MAX_HORIZONTAL_G,
        ),
        (
            tr!("Forward"),
            format_g(forces.longitudinal),
            forces.longitudinal,
            -MAX_HORIZONTAL_G,
            MAX_HORIZONTAL_G,
        ),
    ];
    let gauge = |(name, text, value, low, high): (String, String, f64, f64, f64)| {
        // The bar runs from zero to the value.
        let [zero, tip] = [0.0, value].map(|at| {
            (((at - low) / (high - low) * width as f64) as usize).min(width.saturating_sub(1))
        });
        let cell = |index: usize| {
            if (zero.min(tip)..=zero.max(tip)).contains(&index) {
                Span::styled("━", styles.key)
            } else {
                Span::styled("─", styles.faint)
            }
        };
        let label =
            Line::raw(format!(" {name}{text:>0$}", width.saturating_sub(name.chars().count())));
        [label, [Span::raw(" ")].into_iter().chain((0..width).map(cell)).collect()]
    };
    let footer = Line::styled(
        tr!(" Car {car}, segment {row}", car, row = ride_analysis.segment_at(seat_distance) + 1),
        styles.faint,
    );
    Some(gauges.into_iter().flat_map(gauge).chain([footer]).collect())
}
