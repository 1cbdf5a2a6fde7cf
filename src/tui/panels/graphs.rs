//! The graphs of the ride in braille dots, for a terminal with no pictures.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Style};
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};

use super::regions::HitRegions;
use super::styles::{self, Styles};
use crate::chart::{Chart, Quantity};
use crate::editor::Editor;
use crate::editor::input::MouseTarget;
use crate::ride::{BlockOccupancy, Extremes};
use crate::term::braille::{self, DOT_BITS};
use crate::units::Decimal;

const MIN_ROWS_PER_GRAPH: u16 = 4;
const LABEL_WIDTH: u16 = 16;
/// The columns for each tick label of the horizontal axis.
const TICK_WIDTH: u16 = 12;
/// The colour of each graph, in the order of `Quantity::ALL`.
const GRAPH_COLOURS: [Color; 7] = [
    styles::BLUE,
    Color::Reset,
    styles::PURPLE,
    styles::GREEN,
    Color::Reset,
    styles::PURPLE,
    styles::TEAL,
];

pub(super) fn draw(
    editor: &mut Editor,
    styles: &Styles,
    area: Rect,
    buffer: &mut Buffer,
    regions: &mut HitRegions,
) {
    let margin = Constraint::Length(u16::from(area.height > 2));
    let [names_row, body, axis_row] =
        area.layout(&Layout::vertical([margin, Constraint::Fill(1), margin]));
    let Some(chart) =
        editor.chart((body.height / MIN_ROWS_PER_GRAPH).into()).filter(|_| !body.is_empty())
    else {
        return;
    };
    let plot_area = Rect { x: body.x + LABEL_WIDTH, width: body.width - LABEL_WIDTH, ..body };
    regions.add(plot_area, MouseTarget::Graphs);
    let (x_scale, unit) = chart.chart_data.x_axis(chart.by_time);
    let column = |place: f64| {
        ((x_scale.fraction(place) * f64::from(plot_area.width)) as u16).min(plot_area.width - 1)
    };
    let column_at_time = |time: f64| column(chart.chart_data.x_at(time, chart.by_time));
    let mut write = |row: Rect, column: u16, text: &str, style: Style| {
        let x = plot_area.x + column;
        Line::styled(text, style).render(Rect { x, width: plot_area.right() - x, ..row }, buffer);
    };
    write(axis_row, 0, &"─".repeat(plot_area.width.into()), styles.faint);
    for tick in x_scale.ticks((plot_area.width / TICK_WIDTH).into()) {
        let text = format!("┴{} {unit}", Decimal(tick, 1));
        if usize::from(column(tick)) + text.chars().count() <= plot_area.width.into() {
            write(axis_row, column(tick), &text, styles.faint);
        }
    }
    let mut elements: Vec<_> = chart.chart_data.elements().collect();
    elements.sort_by_key(|(_, times)| column_at_time(times.start));
    for (name, times) in elements {
        write(
            names_row,
            column_at_time(times.start),
            &format!("╷{name:<0$}", plot_area.width.into()),
            styles.faint,
        );
    }
    let selected = chart
        .selection
        .as_ref()
        .map_or(0..0, |times| column_at_time(times.start)..column_at_time(times.end) + 1);
    let rows = Layout::vertical(vec![Constraint::Fill(1); chart.visible_quantities.len()])
        .split(plot_area);
    for (index, plot) in chart.visible_quantities.clone().zip(rows.iter()) {
        if chart.chart_data.quantities()[index] == Quantity::Blocks {
            draw_blocks(&chart, index, styles, *plot, column, buffer);
            continue;
        }
        draw_graph(&chart, index, styles, *plot, buffer);
        for [place, speed] in chart
            .chart_data
            .crests(chart.by_time)
            .filter(|_| chart.chart_data.quantities()[index] == Quantity::Speed)
        {
            let x = plot.x + column(place).saturating_sub(1);
            let y = plot.bottom().saturating_sub(1);
            buffer.set_stringn(x, y, format!("{speed:.0}"), (plot.right() - x).into(), styles.good);
        }
        let dot_row =
            dot_row_mapper(&chart, chart.chart_data.quantities()[index], plot.height.max(1));
        for (key, [place, value]) in chart.chart_data.keys(index).enumerate() {
            let is_chosen =
                (chart.selected_quantity, chart.selected_key) == (Some(index), Some(key));
            if let Some(cell) =
                buffer.cell_mut((plot.x + column(place), plot.y + dot_row(value) as u16 / 4))
            {
                cell.set_char(if is_chosen { '@' } else { 'o' }).set_style(if is_chosen {
                    styles.cursor
                } else {
                    styles.key
                });
            }
        }
        draw_labels(&chart, index, styles, Rect { x: body.x, width: LABEL_WIDTH, ..*plot }, buffer);
    }
    for place in plot_area.positions() {
        let cell = &mut buffer[place];
        let column = place.x - plot_area.x;
        if chart.time.map(column_at_time) == Some(column) && cell.symbol() == " " {
            cell.set_char('│').set_style(styles.warning);
        } else if selected.contains(&column) && cell.symbol() != " " && cell.fg != Color::Red {
            cell.set_style(styles.warning.patch(styles.selected));
        }
    }
}

/// Draws a row for each block, with a train's number wherever that train occupies the block. The
/// labels go to the left of `plot`.
fn draw_blocks(
    chart: &Chart,
    index: usize,
    styles: &Styles,
    plot: Rect,
    column: impl Fn(f64) -> u16,
    buffer: &mut Buffer,
) {
    let mark = if chart.selected_quantity == Some(index) { ">" } else { " " };
    Line::styled(format!("{mark}{}", Quantity::Blocks.title()), styles.title)
        .render(Rect { x: plot.x - LABEL_WIDTH, ..plot }, buffer);
    for (row, text) in plot.rows().skip(1).zip(Quantity::block_legend()) {
        Line::styled(format!(" {text}"), styles.faint)
            .render(Rect { x: plot.x - LABEL_WIDTH, ..row }, buffer);
    }
    let (count, occupancies) = chart.chart_data.block_occupancies(chart.by_time);
    for (&BlockOccupancy { block, train, .. }, [from, to]) in occupancies {
        let y = plot.y + (block * usize::from(plot.height) / count) as u16;
        let digit = char::from_digit(train as u32 + 1, 36);
        buffer.set_string(plot.x - 4, y, format!("{:>3}┤", block + 1), styles.faint);
        for x in column(from)..=column(to) {
            buffer[(plot.x + x, y)]
                .set_char(digit.unwrap_or('#'))
                .set_style(styles.foreground(GRAPH_COLOURS[(2 * train) % GRAPH_COLOURS.len()]));
        }
    }
}

/// Returns a function from a value of `quantity` to its row of braille dots, counted from the top.
fn dot_row_mapper(chart: &Chart, quantity: Quantity, rows: u16) -> impl Fn(f64) -> usize + use<> {
    let scale = chart.chart_data.y_axis(quantity);
    let dots = usize::from(rows) * 4;
    move |value| (((1.0 - scale.fraction(value)) * dots as f64) as usize).min(dots - 1)
}

/// Draws one graph, with the lines of all seats merged, over dotted lines at zero and the limits.
fn draw_graph(chart: &Chart, index: usize, styles: &Styles, plot: Rect, buffer: &mut Buffer) {
    let quantity = chart.chart_data.quantities()[index];
    let (x_scale, _) = chart.chart_data.x_axis(chart.by_time);
    let dot_row = dot_row_mapper(chart, quantity, plot.height);
    let width = usize::from(plot.width) * 2;
    let column_of = |place: f64| ((x_scale.fraction(place) * width as f64) as usize).min(width - 1);
    let mut columns = vec![Extremes::from_values([]); width];
    for (_, points) in chart.chart_data.lines(quantity, chart.by_time) {
        let mut previous = None;
        for [place, value] in points.filter(|[place, _]| x_scale.contains(*place)) {
            let column = column_of(place);
            let (from, last) = previous.replace((column, value)).unwrap_or((column, value));
            for extremes in &mut columns[(from + 1).min(column)..=column] {
                *extremes = Extremes {
                    min: extremes.min.min(last).min(value),
                    max: extremes.max.max(last).max(value),
                };
            }
        }
    }
    let mut band = vec![Extremes::from_values([]); width];
    for (place, ends) in chart.chart_data.band(quantity, chart.by_time) {
        band[column_of(place)] = Extremes::from_values(ends);
    }
    let mut recorded = vec![Extremes::from_values([]); width];
    for [place, value] in chart.chart_data.recorded(quantity, chart.by_time) {
        let extremes = &mut recorded[column_of(place)];
        *extremes = Extremes { min: extremes.min.min(value), max: extremes.max.max(value) };
    }
    let scale = chart.chart_data.y_axis(quantity);
    let limits = chart
        .chart_data
        .limits(quantity)
        .into_iter()
        .flatten()
        .filter(|limit| scale.contains(*limit));
    let limits: Vec<usize> = limits.map(&dot_row).collect();
    for place in plot.positions() {
        let [x, y] = [place.x - plot.x, place.y - plot.y].map(usize::from);
        let dots = |is_lit: &dyn Fn(usize, usize) -> bool| {
            let lit = (0..8).filter(|dot| is_lit(4 * y + dot / 2, 2 * x + dot % 2));
            lit.fold(0, |bits, dot| bits | DOT_BITS[dot / 2][dot % 2])
        };
        let is_within = |all: &[Extremes], row, column: usize| {
            let Extremes { min, max } = all[column];
            min <= max && (dot_row(max)..=dot_row(min)).contains(&row)
        };
        let layers = [
            (
                dots(&|row, column| is_within(&columns, row, column)),
                styles.foreground(GRAPH_COLOURS[index % GRAPH_COLOURS.len()]),
            ),
            (dots(&|row, column| is_within(&recorded, row, column)), styles.warning),
            (dots(&|row, column| is_within(&band, row, column)), styles.faint),
            (
                dots(&|row, column| column % 4 == 0 && limits.contains(&row)),
                styles.foreground(Color::Red),
            ),
            (dots(&|row, column| column % 4 == 0 && row == dot_row(0.0)), styles.faint),
        ];
        if let Some((bits, style)) = layers.into_iter().find(|(bits, _)| *bits != 0) {
            buffer[place].set_char(braille::symbol(bits)).set_style(style);
        }
    }
}

fn draw_labels(chart: &Chart, index: usize, styles: &Styles, area: Rect, buffer: &mut Buffer) {
    let quantity = chart.chart_data.quantities()[index];
    let range = chart.chart_data.y_axis(quantity).range;
    let dot_row = dot_row_mapper(chart, quantity, area.height);
    let mut scale = vec![Line::raw("│"); area.height.into()];
    for value in [0.0, range.min, range.max] {
        let decimals = usize::from(value.abs() < 10.0);
        scale[dot_row(value) / 4] = Line::raw(format!("{}┤", Decimal(value, decimals)));
    }
    Paragraph::new(scale).style(styles.faint).right_aligned().render(area, buffer);
    let reading = chart.time.and_then(|time| chart.chart_data.value(quantity, time));
    let [above, below] = chart.chart_data.limit_labels(quantity);
    let mark = if chart.selected_quantity == Some(index) { ">" } else { " " };
    let names = [
        Line::styled(
            format!("{mark}{}", quantity.title()),
            styles.title.patch(styles.foreground(GRAPH_COLOURS[index % GRAPH_COLOURS.len()])),
        ),
        Line::styled(
            format!(" {}", reading.map(|value| quantity.format_value(value)).unwrap_or_default()),
            Style::reset(),
        ),
        Line::styled(format!(" {above}"), styles.foreground(Color::Red)),
        Line::styled(format!(" {below}"), styles.foreground(Color::Red)),
    ];
    Paragraph::new(names.to_vec()).render(area, buffer);
}
