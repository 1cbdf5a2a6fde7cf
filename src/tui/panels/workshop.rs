//! The panel of a tool: what it proposes.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};

use super::{Ink, frame, wrapped};
use crate::check::Severity;
use crate::ride::{Extremes, Seat};
use crate::tui::Editor;
use crate::tui::workshop::{Proposal, Tool, Workshop};
use crate::words::{Length, tr};

pub(super) fn draw(editor: &Editor, ink: &Ink, area: Rect, buffer: &mut Buffer) {
    let Some(workshop) = &editor.workshop else { return };
    let title = match workshop.tool {
        Tool::Autocomplete => tr!(" Autocomplete "),
    };
    let state = if workshop.is_searching() { tr!(" searching… ") } else { String::new() };
    let block = frame(title, true, ink).title(Line::styled(state, ink.warning).right_aligned());
    let width = block.inner(area).width;
    let mut lines = candidates(workshop, editor.cursor.coaster, ink);
    for line in
        workshop.offers.remark.iter().flat_map(|remark| wrapped(remark, width.saturating_sub(2)))
    {
        lines.push(Line::styled(format!(" {line}"), ink.warning));
    }
    Paragraph::new(lines).block(block).render(area, buffer);
}

fn candidates(workshop: &Workshop, coaster: usize, ink: &Ink) -> Vec<Line<'static>> {
    let row = |cells: [String; 3]| format!("{:>8}{:>10}{:>9}  ", cells[0], cells[1], cells[2]);
    let header = row([tr!("Length"), tr!("Segments"), tr!("Peak g")]);
    let mut lines = vec![Line::styled(format!("    {header}{}", tr!("Findings")), ink.title)];
    for (index, proposal) in workshop.offers.proposals.iter().enumerate() {
        let stretch = proposal.survey.paths[coaster].stretch(proposal.rows.clone());
        let peak = peak(proposal, coaster).map_or(String::new(), |g| format!("{g:.1}"));
        let figures = row([
            Length(stretch.end - stretch.start).to_string(),
            proposal.rows.len().to_string(),
            peak,
        ]);
        let is_chosen = index == workshop.chosen;
        let line = Line::from(vec![
            Span::styled(format!("{} {} ", if is_chosen { ">" } else { " " }, index + 1), ink.key),
            Span::raw(figures),
            verdict(proposal, coaster, ink),
        ]);
        lines.push(line.style(if is_chosen { ink.selected } else { Style::new() }));
    }
    lines.push(Line::default());
    if workshop.offers.proposals.is_empty() { Vec::new() } else { lines }
}

/// The greatest vertical g on the new track.
fn peak(proposal: &Proposal, coaster: usize) -> Option<f64> {
    let (run, path) =
        (proposal.survey.runs[coaster].as_ref().ok()?, &proposal.survey.paths[coaster]);
    let felt = |seat: Seat| {
        run.passing(seat, path.stretch(proposal.rows.clone()))
            .iter()
            .map(move |sample| sample.forces[seat as usize].vertical)
    };
    Some(Extremes::of(Seat::ALL.into_iter().flat_map(felt)).max).filter(|peak| peak.is_finite())
}

fn verdict(proposal: &Proposal, coaster: usize, ink: &Ink) -> Span<'static> {
    let own = proposal
        .survey
        .findings
        .iter()
        .filter(|finding| finding.places().any(|place| place.coaster == coaster));
    let (errors, warnings): (Vec<_>, Vec<_>) =
        own.partition(|finding| finding.severity() == Severity::Error);
    match (errors.len(), warnings.len()) {
        (0, 0) => Span::styled(tr!("none"), ink.good),
        (0, warnings) => Span::styled(format!("{warnings}?"), ink.warning),
        (errors, 0) => Span::styled(format!("{errors}!"), ink.error),
        (errors, warnings) => Span::styled(format!("{errors}! {warnings}?"), ink.error),
    }
}
