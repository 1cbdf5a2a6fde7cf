//! Graphs of the ride in braille dots, with the limits and the selection drawn in.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Style};
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};

use super::{Ink, ink};
use crate::check::Direction;
use crate::editor::Editor;
use crate::editor::shown::ShownRide;
use crate::ride::{Extremes, Run, Sample, Seat};
use crate::term::braille::{self, DOTS};
use crate::words::{Decimal, Length, Speed, tr};

const MIN_ROWS: u16 = 3;
const LABEL_WIDTH: u16 = 20;
/// Half a second is how long a peak usually lasts; the limits drawn are for that time.
const PEAK_SECONDS: f64 = 0.5;

struct Series {
    title: String,
    value: fn(&ShownRide, &Sample, f64) -> f64,
    label: fn(f64) -> String,
    /// The directions that limit it below and above.
    limits: Option<[Direction; 2]>,
    colour: Color,
}

fn series() -> [Series; 6] {
    const MIDDLE: usize = Seat::Middle as usize;
    let g: fn(f64) -> String = |value| format!("{} g", Decimal(value, 1));
    let graph =
        |title, value, label, limits, colour| Series { title, value, label, limits, colour };
    [
        graph(
            tr!("Height"),
            |ride, _, at| ride.frame(at).position.y,
            |value| Length(value).to_string(),
            None,
            ink::GREEN,
        ),
        graph(
            tr!("Vertical"),
            |_, sample, _| sample.forces[MIDDLE].vertical,
            g,
            Some([Direction::OutOfSeat, Direction::IntoSeat]),
            ink::BLUE,
        ),
        graph(
            tr!("Speed"),
            |_, sample, _| sample.speed,
            |value| Speed(value).to_string(),
            None,
            Color::Reset,
        ),
        graph(
            tr!("Lateral"),
            |_, sample, _| sample.forces[MIDDLE].lateral,
            g,
            Some([Direction::Sideways; 2]),
            ink::PURPLE,
        ),
        graph(
            tr!("Bank"),
            |ride, _, at| ride.frame(at).attitude().bank,
            |value| format!("{}°", Decimal(value, 0)),
            None,
            Color::Reset,
        ),
        graph(
            tr!("Forward"),
            |_, sample, _| sample.forces[MIDDLE].longitudinal,
            g,
            Some([Direction::IntoRestraint, Direction::IntoBackrest]),
            ink::TEAL,
        ),
    ]
}

/// The middle car's run, cut into one part for each column of dots.
struct Timeline<'a> {
    ride: ShownRide<'a>,
    run: &'a Run,
    columns: Vec<&'a [Sample]>,
    /// The columns of dots that the selection covers, and the sample at its end.
    selected: Range<usize>,
    current: Option<&'a Sample>,
}

impl<'a> Timeline<'a> {
    fn new(editor: &Editor, ride: ShownRide<'a>, run: &'a Run, dots: usize) -> Self {
        let samples = run.outward();
        let axis = |sample: &Sample| {
            if editor.strip.graphs_by_time { sample.time } else { sample.distance }
        };
        let (start, end) = (axis(&samples[0]), axis(run.farthest()));
        let column = |sample: &Sample| {
            (((axis(sample) - start) / (end - start) * dots as f64) as usize).min(dots - 1)
        };
        // Each part starts with the last sample of the one before, so that the line is unbroken.
        let part = |dot: usize| {
            let [first, next] =
                [dot, dot + 1].map(|dot| samples.partition_point(|sample| column(sample) < dot));
            &samples[first.saturating_sub(1)..next.max(1)]
        };
        let passing = ride
            .stretch(editor.shown_segments())
            .map_or(&[][..], |stretch| run.passing(Seat::Middle, stretch));
        let selected =
            passing.first().map_or(0, column)..passing.last().map_or(0, |last| column(last) + 1);
        Self {
            ride,
            run,
            columns: (0..dots).map(part).collect(),
            selected,
            current: passing.last(),
        }
    }

    fn value(&self, series: &Series, sample: &Sample) -> f64 {
        (series.value)(&self.ride, sample, sample.distance - Seat::Middle.offset(&self.run.train))
    }
}

pub(super) fn draw(editor: &mut Editor, ink: &Ink, area: Rect, buffer: &mut Buffer) {
    let all = series();
    let count = usize::from(area.height / MIN_ROWS).clamp(1, all.len());
    editor.strip.first_graph = editor.strip.first_graph.min(all.len() - count);
    let Some(shown) = editor.shown() else { return };
    let Some(ride) = shown.ride(editor.shown_coaster()) else { return };
    let run = match ride.run {
        Ok(run) => run,
        Err(why) => return Line::raw(format!(" {}", why.explain())).render(area, buffer),
    };
    let [labels, plots] =
        area.layout(&Layout::horizontal([Constraint::Length(LABEL_WIDTH), Constraint::Fill(1)]));
    let timeline = Timeline::new(editor, ride, run, usize::from(plots.width.max(1)) * 2);
    let rows = Layout::vertical(vec![Constraint::Fill(1); count]).split(plots);
    for (series, plot) in all[editor.strip.first_graph..].iter().zip(rows.iter()) {
        draw_one(
            series,
            &timeline,
            ink,
            [Rect { y: plot.y, height: plot.height, ..labels }, *plot],
            buffer,
        );
    }
}

fn draw_one(
    series: &Series,
    timeline: &Timeline,
    ink: &Ink,
    [labels, plot]: [Rect; 2],
    buffer: &mut Buffer,
) {
    // A very long ride has more samples in a column than the eye could tell apart.
    let extremes = |part: &&[Sample]| {
        Extremes::of(
            part.iter().step_by(part.len() / 64 + 1).map(|sample| timeline.value(series, sample)),
        )
    };
    let columns: Vec<Extremes> = timeline.columns.iter().map(extremes).collect();
    let limits =
        series.limits.map(|[below, above]| [-below.limit(PEAK_SECONDS), above.limit(PEAK_SECONDS)]);
    let range = Extremes::of(
        columns
            .iter()
            .flat_map(|column| [column.min, column.max])
            .chain(limits.unwrap_or([0.0, 1.0])),
    );
    let dots_high = usize::from(plot.height) * 4;
    let row_of = |value: f64| {
        (((range.max - value) / (range.max - range.min) * dots_high as f64) as usize)
            .min(dots_high.saturating_sub(1))
    };

    for (x, pair) in columns.chunks(2).enumerate().take(plot.width.into()) {
        let is_selected = timeline.selected.start < 2 * x + 2 && 2 * x < timeline.selected.end;
        for y in 0..usize::from(plot.height) {
            let dots = |lit: &dyn Fn(usize, usize) -> bool| {
                (0..8)
                    .filter(|dot| lit(4 * y + dot / 2, dot % 2))
                    .fold(0, |bits, dot| bits | DOTS[dot / 2][dot % 2])
            };
            let line =
                dots(&|row, side| (row_of(pair[side].max)..=row_of(pair[side].min)).contains(&row));
            let limit = dots(&|row, side| {
                side == 0
                    && x % 2 == 0
                    && limits.is_some_and(|limits| limits.map(row_of).contains(&row))
            });
            let (bits, style) = if line != 0 {
                (line, ink.tinted(series.colour))
            } else {
                (limit, ink.tinted(Color::Red))
            };
            let symbol = braille::symbol(bits);
            let cell = &mut buffer[(plot.x + x as u16, plot.y + y as u16)];
            match (is_selected, line) {
                (true, 0) => cell.set_char('┊').set_style(ink.warning),
                (true, _) => cell.set_char(symbol).set_style(ink.warning.patch(ink.selected)),
                _ => cell.set_char(symbol).set_style(style),
            };
        }
    }
    let current = timeline
        .current
        .map(|sample| (series.label)(timeline.value(series, sample)))
        .unwrap_or_default();
    let mut scale = vec![Line::raw("│"); plot.height.into()];
    for (line, value) in [(scale.len().saturating_sub(1), range.min), (0, range.max)] {
        scale.splice(
            line..(line + 1).min(scale.len()),
            [Line::raw(format!("{}┤", (series.label)(value)))],
        );
    }
    Paragraph::new(scale).style(ink.faint).right_aligned().render(labels, buffer);
    let names = [
        Line::styled(format!(" {}", series.title), ink.title.patch(ink.tinted(series.colour))),
        Line::styled(format!(" {current}"), Style::reset()),
    ];
    Paragraph::new(names.to_vec()).render(labels, buffer);
}
