//! The status line at the top: the file, the coaster, and its statistics.

use glam::Vec3Swizzles;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::styles::Styles;
use super::text::fit_to_width;
use crate::assets::Posture;
use crate::editor::Editor;
use crate::i18n::tr;
use crate::ride::{Ending, Extremes};
use crate::units::{Footprint, Length, Speed};

/// A coaster's name is left out if it would be truncated to fewer columns than this.
const MIN_NAME_WIDTH: usize = 8;

pub(super) fn draw(editor: &Editor, styles: &Styles, area: Rect, buffer: &mut Buffer) {
    let park = editor.park();
    let document = &editor.document;
    let statistics = statistics_line(editor, styles, area.width);
    let file = document
        .file
        .as_ref()
        .or(document.imported_from.as_ref())
        .and_then(|file| file.file_name());
    let file = file.map_or_else(|| tr!("new park"), |name| name.to_string_lossy().into_owned());
    let number = match park.coasters.len() {
        1 => String::new(),
        count => format!(" {}/{count}", editor.cursor.coaster + 1),
    };
    let used_width = statistics.width() + Span::raw(&file).width() + number.len() + 4;
    let title = park.coaster_title(editor.cursor.coaster);
    let title_width = usize::from(area.width).saturating_sub(used_width);
    let is_legible = title_width >= MIN_NAME_WIDTH.min(Span::raw(&title).width());
    let names = Line::from(vec![
        Span::styled(format!(" {file}"), styles.title),
        Span::styled(if document.is_modified() { " * " } else { "   " }, styles.warning),
        Span::raw(
            fit_to_width(&title, if is_legible { title_width } else { 0 }).trim_end().to_owned(),
        ),
        Span::styled(number, styles.faint),
    ]);
    names.render(
        Rect { width: area.width.saturating_sub(statistics.width() as u16), ..area },
        buffer,
    );
    statistics.right_aligned().render(area, buffer);
}

/// The columns that the status line needs to show the excitement rating.
const MIN_WIDTH_FOR_EXCITEMENT: u16 = 76;
/// The columns that the status line needs to show all three ratings.
const MIN_WIDTH_FOR_ALL_RATINGS: u16 = 118;
/// The columns that the status line needs to show the footprint in any view. With the plan it always does.
const MIN_WIDTH_FOR_FOOTPRINT: u16 = 96;
const FOOTPRINT_WIDTH: u16 = 10;

fn statistics_line(editor: &Editor, styles: &Styles, width: u16) -> Line<'static> {
    let shown = editor.displayed_analysis();
    let ride = shown.as_ref().and_then(|shown| shown.ride(editor.displayed_coaster()));
    let (length, is_closed) = ride
        .map_or((editor.path().length(), editor.path().is_closed()), |ride| {
            (ride.length(), ride.is_closed())
        });
    let state = if editor.coaster().settings.is_shuttle() && !is_closed {
        Span::styled(tr!("shuttle"), styles.good)
    } else if is_closed {
        Span::styled(tr!("closed"), styles.good)
    } else {
        Span::styled(tr!("open"), styles.warning)
    };
    let holding: String = [
        (editor.holds_later_track, tr!("  hold")),
        (editor.input.recording.is_some(), tr!("  recording")),
    ]
    .into_iter()
    .filter_map(|(is_on, text)| is_on.then_some(text))
    .collect();
    let mut line = Line::from(vec![
        Span::styled(holding, styles.key),
        Span::raw(format!("  {}  ", Length(length))),
        state,
    ]);
    let shows_footprint = width >= MIN_WIDTH_FOR_FOOTPRINT || editor.is_plan_shown();
    if shows_footprint {
        let bounds = ride.map_or_else(|| editor.path().bounds(), |ride| ride.bounds());
        line.spans.insert(2, Span::raw(format!("{}  ", Footprint(bounds.size().xz()))));
    }
    // The footprint comes before the ratings.
    let width = width.saturating_sub(if shows_footprint { FOOTPRINT_WIDTH } else { 0 });
    let ratings = ride.and_then(|ride| ride.ratings);
    let is_prone = editor.coaster().settings.train.vehicle_limits.posture == Posture::Prone;
    let overruns = ride
        .and_then(|ride| ride.run.as_ref().ok())
        .is_some_and(|run| matches!(run.ending, Ending::Overran(_) | Ending::RanOff(_)));
    if let Some(ride) = ride.and_then(|ride| ride.statistics) {
        // Show the g perpendicular to the track, as the table does. For a prone rider, that is
        // through the chest.
        let chest_g = Extremes { min: -ride.longitudinal_g.max, max: -ride.longitudinal_g.min };
        let Extremes { min, max } = if is_prone { chest_g } else { ride.vertical_g };
        let time = if ride.completes {
            Span::raw(format!("  {:.0} s", ride.duration))
        } else {
            Span::styled(if overruns { tr!("  runs on") } else { tr!("  stalls") }, styles.error)
        };
        line.extend([
            time,
            Span::raw(format!("  {}  {max:+.1}/{min:+.1} g", Speed(ride.top_speed))),
        ]);
    }
    if let Some(total) =
        ratings.map(|ratings| ratings.total).filter(|_| width >= MIN_WIDTH_FOR_EXCITEMENT)
    {
        let [excitement, intensity, nausea] =
            [total.excitement, total.intensity, total.nausea].map(|score| format!("{score:.1}"));
        let text = match width >= MIN_WIDTH_FOR_ALL_RATINGS {
            true => tr!(
                "  excitement {excitement}  intensity {intensity}  nausea {nausea}",
                excitement,
                intensity,
                nausea
            ),
            false => tr!("  excitement {excitement}", excitement),
        };
        line.push_span(Span::styled(text, styles.accent));
    }
    line.push_span(" ");
    line
}
