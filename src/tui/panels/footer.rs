//! The last two lines: a message or a dialog, and the keys that matter now.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Paragraph, Widget};

use super::hints::{context, hint_line, hints};
use super::{Ink, frame, wrapped};
use crate::editor::Editor;
use crate::editor::commands::completions;
use crate::editor::dialog::{Dialog, Prompt};
use crate::words::tr;

const MAX_COMPLETIONS: usize = 8;

/// Gives the caret, and the part of `popups` that something was drawn over.
pub(super) fn draw(
    editor: &Editor,
    ink: &Ink,
    area: Rect,
    popups: Rect,
    buffer: &mut Buffer,
) -> (Option<Position>, Rect) {
    let (upper, lower) = (Rect { height: 1, ..area }, Rect { y: area.y + 1, height: 1, ..area });
    let (mut caret, mut popup) = (None, Vec::new());
    let mut say =
        |text: &str, style: Style, buffer: &mut Buffer| match &wrapped(text, upper.width - 2)[..] {
            [line] => Line::styled(format!(" {line}"), style).render(upper, buffer),
            _ => {
                popup = wrapped(text, popups.width - 2)
                    .into_iter()
                    .map(|line| Line::styled(line, style))
                    .collect()
            }
        };
    match (&editor.input.dialog, &editor.message) {
        (Some(Dialog::Prompt(prompt)), _) => {
            caret = Some(draw_prompt(prompt, ink, lower, buffer));
            match &prompt.complaint {
                Some(complaint) => say(&sentence(complaint), ink.error, buffer),
                None => popup = draw_completions(editor, prompt, ink, upper, buffer),
            }
        }
        (Some(Dialog::Question(question)), _) => {
            say(&question.text, ink.warning.patch(ink.selected), buffer);
            let answers =
                question.answers.iter().map(|(key, label, _)| (key.to_string(), label.clone()));
            hint_line(answers.chain([("esc".into(), tr!("cancel"))]).collect(), ink, lower.width)
                .render(lower, buffer);
        }
        (None, message) => {
            let guidance = editor.guidance();
            match message {
                Some(message) if message.is_error => {
                    say(&sentence(&message.text), ink.error, buffer)
                }
                _ if guidance.is_some() => say(&guidance.unwrap_or_default(), ink.key, buffer),
                Some(message) => say(&message.text, Style::new(), buffer),
                None => {
                    Line::styled(format!(" {}", context(editor)), ink.faint).render(upper, buffer)
                }
            }
            hint_line(hints(editor), ink, lower.width).render(lower, buffer);
        }
    }
    if popup.is_empty() {
        return (caret, Rect::ZERO);
    }
    let height = (popup.len() as u16 + 2).min(popups.height);
    let covered = Rect { y: popups.bottom() - height, height, ..popups };
    Clear.render(covered, buffer);
    Paragraph::new(popup).block(frame("", true, ink)).render(covered, buffer);
    (caret, covered)
}

/// An error, marked as one for those who see no colour.
fn sentence(error: &str) -> String {
    format!("! {error}")
}

fn draw_prompt(prompt: &Prompt, ink: &Ink, area: Rect, buffer: &mut Buffer) -> Position {
    let label = if prompt.command.is_empty() {
        format!(" {}", prompt.label)
    } else {
        format!(" {}: ", prompt.label)
    };
    let label = Span::styled(label, ink.key);
    let before_caret = (label.width() + Span::raw(&prompt.text[..prompt.caret]).width()) as u16;
    let scroll = (before_caret + 1).saturating_sub(area.width);
    Paragraph::new(Line::from(vec![label, Span::raw(&prompt.text)]))
        .scroll((0, scroll))
        .render(area, buffer);
    Position::new(area.x + before_caret - scroll, area.y)
}

/// Writes the help of the likeliest completion on `line`, and gives the list of them.
fn draw_completions(
    editor: &Editor,
    prompt: &Prompt,
    ink: &Ink,
    line: Rect,
    buffer: &mut Buffer,
) -> Vec<Line<'static>> {
    let (options, chosen) = match &prompt.cycle {
        Some((options, chosen)) => (options.clone(), Some(*chosen)),
        None => (completions(editor, prompt), None),
    };
    let likeliest = options.get(chosen.unwrap_or(0)).filter(|option| !option.help.is_empty());
    let typed = prompt.line();
    let name =
        likeliest.map_or(typed.split(' ').next().unwrap_or_default(), |option| &option.shown);
    let help = match crate::editor::commands::find(name) {
        Ok(command) if prompt.command.is_empty() => {
            format!(" {}  {}", command.signature.usage(), crate::words::translated(command.help))
        }
        _ if options.is_empty() => tr!(" enter takes it, esc cancels"),
        _ => tr!(" enter takes it, tab completes, esc cancels"),
    };
    Line::styled(help, ink.faint).render(line, buffer);
    let first = (chosen.unwrap_or(0) + 1).saturating_sub(MAX_COMPLETIONS);
    let shown =
        options.iter().enumerate().skip(first).take(MAX_COMPLETIONS).map(|(index, option)| {
            let style = if Some(index) == chosen { ink.cursor } else { Style::new() };
            let name = Span::styled(format!(" {:<15} ", option.shown), style);
            Line::from(vec![name, Span::styled(option.help.clone(), ink.faint)])
        });
    shown.collect()
}
