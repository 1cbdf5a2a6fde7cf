//! The panel of a tool: its form, and what it proposes.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};

use super::regions::HitRegions;
use super::styles::Styles;
use super::text::{fit_to_width, panel_block, paragraph_lines, wrap_text};
use crate::check::Severity;
use crate::editor::Editor;
use crate::editor::elements::{format_field, format_value_briefly};
use crate::editor::input::MouseTarget;
use crate::editor::tools::{Proposal, Tool, ToolPanel};
use crate::i18n::{label, tr};
use crate::ride::{Extremes, Seat};
use crate::text::capitalise;
use crate::units::{Length, Speed};

/// The width of the element tool's panel, in columns.
const ELEMENT_PANEL_WIDTH: u16 = 34;
/// The width of the panel of a tool that lists proposals, in columns.
const LIST_PANEL_WIDTH: u16 = 49;
const NAME_WIDTH: usize = 12;
const VALUE_WIDTH: usize = 8;
/// The columns of a whole field: its name and value, the marker, and two spaces.
const FIELD_WIDTH: usize = NAME_WIDTH + VALUE_WIDTH + 3;
/// A form that would leave fewer rows than this for the proposals is laid out in two columns.
const MIN_PROPOSAL_ROWS: usize = 7;

pub(super) fn width(editor: &Editor) -> u16 {
    match editor.mode.tool_panel().map(|panel| &panel.tool) {
        Some(Tool::Element { .. }) => ELEMENT_PANEL_WIDTH,

        _ => LIST_PANEL_WIDTH,
    }
}

/// A section of the panel: its lines, each with the mouse targets of its left and right halves.
type Section = Vec<(Line<'static>, [Option<MouseTarget>; 2])>;

fn unclickable_section(lines: impl IntoIterator<Item = Line<'static>>) -> Section {
    lines.into_iter().map(|line| (line, [None; 2])).collect()
}

pub(super) fn draw(
    editor: &Editor,
    styles: &Styles,
    area: Rect,
    buffer: &mut Buffer,
    regions: &mut HitRegions,
) {
    let Some(tool_panel) = editor.mode.tool_panel() else { return };
    let (title, help) = match &tool_panel.tool {
        Tool::Autocomplete => (tr!("Autocomplete"), None),
        Tool::Generate(_) => (tr!("Generate"), None),
        Tool::Fit { .. } => (tr!("Fit to the site"), None),
        Tool::Fixes(analysis, finding) => {
            (tr!("Ways to clear it"), Some(analysis.findings[*finding].describe(&analysis.park)))
        }
        Tool::Element { blueprint, .. } => (
            label("element", &blueprint.name).to_owned(),
            Some(crate::i18n::translate(blueprint.help).to_owned()),
        ),
    };
    let search_status =
        if tool_panel.is_searching() { tr!(" searching… ") } else { String::new() };
    let block = panel_block(format!(" {title} "), true, styles)
        .title(Line::styled(search_status, styles.warning).right_aligned());
    let inner = block.inner(area);
    let text_section = |text: &Option<String>, style: Style| {
        unclickable_section(text.iter().flat_map(|text| paragraph_lines(text, style, inner.width)))
    };
    let sections = [
        text_section(&help, styles.faint),
        form_section(
            tool_panel,
            styles,
            usize::from(inner.height) < tool_panel.form.numbers.len() + MIN_PROPOSAL_ROWS
                && usize::from(inner.width) > 2 * FIELD_WIDTH,
        ),
        [
            text_section(&tool_panel.search_result.warning, styles.warning),
            text_section(&tool_panel.search_result.note, styles.good),
        ]
        .concat(),
        match tool_panel.tool {
            Tool::Fit { .. } => fit_section(tool_panel, styles, inner.width),
            Tool::Fixes(..) => fixes_section(tool_panel, styles, inner.width),
            Tool::Element { .. } => unclickable_section(
                tool_panel.proposal().iter().flat_map(|proposal| summary_lines(proposal, styles)),
            ),
            _ => candidates_section(tool_panel, styles),
        },
    ];
    let sections: Vec<Section> =
        sections.into_iter().filter(|section| !section.is_empty()).collect();
    let has_room = sections.iter().map(|section| section.len() + 1).sum::<usize>()
        <= usize::from(inner.height) + 1;
    let lines =
        if has_room { sections.join(&(Line::default(), [None; 2])) } else { sections.concat() };
    let current = if tool_panel.form.numbers.is_empty() {
        MouseTarget::Proposal(tool_panel.selected_proposal)
    } else {
        MouseTarget::Field(tool_panel.selected_field)
    };
    let current =
        lines.iter().rposition(|(_, targets)| targets.contains(&Some(current))).unwrap_or(0);
    let visible_lines =
        &lines[(current + 1).saturating_sub(inner.height.into()).min(lines.len())..];
    for (row, (_, targets)) in visible_lines.iter().enumerate() {
        let right_half = Rect { x: inner.x + FIELD_WIDTH as u16, ..inner }.intersection(inner);
        for (area, target) in [inner, right_half].into_iter().zip(targets) {
            target.inspect(|target| regions.add_line(area, row, *target));
        }
    }
    let lines: Vec<Line> = visible_lines.iter().map(|(line, _)| line.clone()).collect();
    Paragraph::new(lines).block(block).render(area, buffer);
}

fn summary_lines(proposal: &Proposal, styles: &Styles) -> [Line<'static>; 2] {
    let [_, length, _, peak, _] = proposed_track_cells(0, proposal);
    let figures = match peak.is_empty() {
        true => tr!(" {length} long", length),
        false => tr!(" {length} long, up to {peak} g", length, peak),
    };
    let (errors, warnings) = count_findings(proposal);
    let style = finding_counts_span(proposal, styles).style;
    [
        Line::raw(figures),
        Line::styled(tr!(" Errors: {errors}. Warnings: {warnings}.", errors, warnings), style),
    ]
}

fn form_section(tool_panel: &ToolPanel, styles: &Styles, in_two_columns: bool) -> Section {
    let field = |index: usize| {
        let (parameter, _) = tool_panel.form.numbers.get(index)?;
        let is_current = index == tool_panel.selected_field;
        let (value, style) = match tool_panel.followed_value(index) {
            Some(followed) => {
                (format!("({})", format_value_briefly(parameter, Some(followed))), styles.faint)
            }
            None => (format_field(&tool_panel.form, index), Style::new()),
        };
        Some([
            styles.cursor_marker(is_current),
            Span::raw(format!(
                " {}",
                fit_to_width(label("parameter", parameter.name()), NAME_WIDTH)
            )),
            Span::styled(
                format!("{value:>VALUE_WIDTH$} "),
                if is_current { styles.cursor } else { style },
            ),
        ])
    };
    let height = tool_panel.form.numbers.len().div_ceil(if in_two_columns { 2 } else { 1 });
    let line = |row: usize| {
        let indices = [row, row + height];
        let target =
            |index| (index < tool_panel.form.numbers.len()).then_some(MouseTarget::Field(index));
        (indices.into_iter().filter_map(field).flatten().collect(), indices.map(target))
    };
    (0..height).map(line).collect()
}

/// A section of a header and each proposal's clickable lines. It is empty if there is no proposal.
fn proposal_section(
    header: Line<'static>,
    proposals: impl Iterator<Item = Vec<Line<'static>>>,
) -> Section {
    let clickable = |(index, lines): (usize, Vec<Line<'static>>)| {
        lines.into_iter().map(move |line| (line, [Some(MouseTarget::Proposal(index)), None]))
    };
    let lines: Section = proposals.enumerate().flat_map(clickable).collect();
    [unclickable_section(Some(header).filter(|_| !lines.is_empty())), lines].concat()
}

fn candidates_section(tool_panel: &ToolPanel, styles: &Styles) -> Section {
    let is_ride = matches!(tool_panel.tool, Tool::Generate(_));
    let row = |cells: Vec<String>| -> String {
        let widths: &[usize] = if is_ride { &[4, 7, 7, 5, 5, 4, 5, 6] } else { &[1, 8, 6, 8, 11] };
        cells
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell:>width$}"))
            .chain([" ".to_owned()])
            .collect()
    };
    let header = match is_ride {
        true => row(vec![
            tr!("Seed"),
            tr!("Length"),
            tr!("Height"),
            Speed::unit().into(),
            "g".into(),
            tr!("Inv"),
            tr!("Air"),
            tr!("Exc"),
        ]),
        false => {
            row(vec![
                String::new(),
                tr!("Length"),
                tr!("Time"),
                tr!("Peak g"),
                capitalise(&tr!("excitement")),
            ]) + " "
                + &tr!("Findings")
        }
    };
    let line = |(index, proposal): (usize, &Proposal)| {
        let is_chosen = index == tool_panel.selected_proposal;
        let mark = Span::styled(
            if is_chosen && tool_panel.search_result.proposals.len() > 1 { "> " } else { "  " },
            styles.key,
        );
        let cells = if is_ride {
            generated_ride_cells(proposal).unwrap_or_default()
        } else {
            proposed_track_cells(index, proposal).into()
        };
        let finding_counts = (!is_ride).then(|| finding_counts_span(proposal, styles));
        [mark, Span::raw(row(cells) + " ")]
            .into_iter()
            .chain(finding_counts)
            .collect::<Line>()
            .style(if is_chosen { styles.selected } else { Style::new() })
    };
    let lines = tool_panel
        .search_result
        .proposals
        .iter()
        .enumerate()
        .map(|proposal_entry| vec![line(proposal_entry)]);
    proposal_section(Line::styled(format!("  {header}"), styles.faint), lines)
}

/// Lists the proposed fixes, each with its description and a count of the findings that it leaves.
fn fixes_section(tool_panel: &ToolPanel, styles: &Styles, width: u16) -> Section {
    const COUNTS_WIDTH: u16 = 7;
    const LEGEND_WIDTH: usize = 24;
    let description_width = width.saturating_sub(COUNTS_WIDTH + 3);
    let lines = |(index, proposal): (usize, &Proposal)| {
        let is_chosen = index == tool_panel.selected_proposal;
        let mut first_line_marks =
            Some((if is_chosen { "> " } else { "  " }, finding_counts_span(proposal, styles)));
        wrap_text(&proposal.description, description_width)
            .into_iter()
            .map(move |text| {
                let (mark, finding_counts) =
                    first_line_marks.take().unwrap_or(("  ", Span::default()));
                let spans = [
                    Span::styled(mark, styles.key),
                    Span::raw(format!("{text:<0$} ", description_width.into())),
                    finding_counts,
                ];
                Line::from_iter(spans).style(if is_chosen { styles.selected } else { Style::new() })
            })
            .collect::<Vec<_>>()
    };
    let header = Line::styled(
        format!(
            "  {:<1$}{2:>LEGEND_WIDTH$}",
            tr!("Smallest first"),
            usize::from(width).saturating_sub(LEGEND_WIDTH + 3),
            tr!("findings left")
        ),
        styles.faint,
    );
    proposal_section(header, tool_panel.search_result.proposals.iter().enumerate().map(lines))
}

/// Shows how far a fit has got and then, once it has ended, what it changes.
fn fit_section(tool_panel: &ToolPanel, styles: &Styles, width: u16) -> Section {
    if let Some(progress) = tool_panel.progress() {
        let room = usize::from(width).saturating_sub(2);
        let done = (room * progress.tried / progress.max_tries.max(1)).min(room);
        let bar = Line::from(vec![
            Span::styled(format!(" {}", "█".repeat(done)), styles.key),
            Span::styled("·".repeat(room - done), styles.faint),
        ]);
        let text = progress.to_string();
        return unclickable_section([bar].into_iter().chain(paragraph_lines(
            &text,
            Style::new(),
            width,
        )));
    }
    let changes =
        tool_panel.search_result.changes.iter().enumerate().skip(tool_panel.first_visible_change);
    let style = |index: usize| if index.is_multiple_of(2) { Style::new() } else { styles.accent };
    unclickable_section(
        changes.flat_map(|(index, change)| paragraph_lines(change, style(index), width)),
    )
}

fn generated_ride_cells(proposal: &Proposal) -> Option<Vec<String>> {
    let ride = proposal.analysis.statistics[proposal.coaster]?;
    Some(vec![
        proposal.analysis.park.coasters[proposal.coaster]
            .settings
            .generator_request
            .as_ref()?
            .seed
            .to_string(),
        Length(ride.length.round()).to_string(),
        Length(ride.height.round()).to_string(),
        format!("{:.0}", Speed(ride.top_speed).value()),
        format!("{:.1}", ride.vertical_g.max),
        ride.inversions.to_string(),
        format!("{:.0} s", ride.airtime),
        format_excitement(proposal),
    ])
}

fn format_excitement(proposal: &Proposal) -> String {
    let ratings = proposal.analysis.ratings(proposal.coaster);
    ratings.map_or(String::new(), |ratings| format!("{:.1}", ratings.total.excitement))
}

/// The cells of a proposal's row: its number; the length, time and peak vertical g of the proposed
/// track; and the ride's excitement.
fn proposed_track_cells(index: usize, proposal: &Proposal) -> [String; 5] {
    let stretch = proposal.analysis.paths[proposal.coaster].stretch(proposal.segments.clone());
    let vertical_forces = |seat: Seat| {
        let run = proposal.analysis.runs[proposal.coaster].iter();
        let stretch = stretch.clone();
        run.flat_map(move |run| {
            run.samples_in(seat, stretch.clone())
                .iter()
                .map(move |sample| run.track_forces(sample, seat).vertical)
        })
    };
    let peak = Some(Extremes::from_values(Seat::ALL.into_iter().flat_map(vertical_forces)).max)
        .filter(|peak| peak.is_finite());
    let peak = peak.map(|g| format!("{g:.1}")).unwrap_or_default();
    let run = proposal.analysis.runs[proposal.coaster].as_ref();
    let samples = run.map_or(&[][..], |run| run.samples_in(Seat::Front, stretch.clone()));
    let time = samples
        .first()
        .zip(samples.last())
        .map(|(first, last)| format!("{:.0} s", last.time - first.time));
    [
        (index + 1).to_string(),
        Length((stretch.end - stretch.start).round()).to_string(),
        time.unwrap_or_default(),
        peak,
        format_excitement(proposal),
    ]
}

/// Counts the errors and the warnings on the proposal's coaster, apart from an open end.
fn count_findings(proposal: &Proposal) -> (usize, usize) {
    let findings = proposal.analysis.findings.iter().filter(|finding| !finding.is_open_circuit());
    let on_coaster =
        findings.filter(|finding| finding.places().any(|place| place.coaster == proposal.coaster));
    let (errors, warnings): (Vec<_>, Vec<_>) =
        on_coaster.partition(|finding| finding.severity() == Severity::Error);
    (errors.len(), warnings.len())
}

fn finding_counts_span(proposal: &Proposal, styles: &Styles) -> Span<'static> {
    match count_findings(proposal) {
        (0, 0) => Span::styled(tr!("none"), styles.good),
        (0, warnings) => Span::styled(format!("{warnings}?"), styles.warning),
        (errors, 0) => Span::styled(format!("{errors}!"), styles.error),
        (errors, warnings) => Span::styled(format!("{errors}! {warnings}?"), styles.error),
    }
}
