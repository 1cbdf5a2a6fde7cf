//! The last two lines: a message or a dialog, and the keys that matter now.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Paragraph, Widget};

use super::{Ink, frame, wrapped};
use crate::editor::Column;
use crate::editor::Editor;
use crate::editor::commands::completions;
use crate::editor::dialog::{Dialog, Prompt};
use crate::editor::parameters::under_the_cursor;
use crate::editor::tool_panel::Tool;
use crate::editor::{Focus, Strip};
use crate::ride::Drive;
use crate::words::{Length, Speed, tr};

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

/// What the cursor is on, for when there is nothing else to say.
fn context(editor: &Editor) -> String {
    if let Some(count) = editor.input.count {
        return tr!(
            "{count}: the next key acts {count} times, or enter types it as the value",
            count
        );
    }
    match editor.focus() {
        Focus::Table if editor.is_folded(editor.cursor.row) => {
            let [less, more, set, fold] =
                ["decrease", "increase", "set", "fold"].map(|command| editor.keymap.hint(command));
            let Some((_, values)) = editor.element_under_the_cursor() else { return String::new() };
            let name = under_the_cursor(&values, editor.cursor.column)
                .map_or("", |index| values.0[index].0.name());
            tr!(
                "An element: {more}/{less} nudge its {name}, {set} changes it, {fold} unfolds it",
                more,
                less,
                name,
                set,
                fold
            )
        }
        Focus::Table if !editor.selection().is_empty() => {
            let drive = Drive::of(&editor.coaster().segment(editor.cursor.row));
            if let Some(drive) = drive.filter(|_| editor.column() == Column::Type) {
                let (kind, speed, rate) =
                    (drive.kind.name(), Speed(drive.speed), drive.acceleration);
                return tr!(
                    "{kind} to {speed} at {rate} m/s²; see :set speed and :set acceleration",
                    kind,
                    speed,
                    rate
                );
            }
            let end = editor.path().joint(editor.cursor.row + 1);
            let attitude = end.attitude();
            let [pitch, bank] = [attitude.pitch, attitude.bank].map(|angle| angle.round() + 0.0);
            let (meaning, height) = (editor.column().meaning(), Length(end.position.y));
            tr!(
                "{meaning}. Ends {height} up, pitch {pitch}°, bank {bank}°",
                meaning,
                height,
                pitch,
                bank
            )
        }
        _ => String::new(),
    }
}

fn hints(editor: &Editor) -> Vec<(String, String)> {
    let tool = editor.mode.tool_panel().map(|tool_panel| &tool_panel.tool);
    let hints: Vec<(&[&str], String)> = match editor.focus() {
        Focus::Table => vec![
            (&["increase", "decrease"], tr!("nudge")),
            (&["set"], tr!("set")),
            (&["add"], tr!("add")),
            (&["element"], tr!("element")),
            (&["autocomplete"], tr!("close")),
            (&["generate"], tr!("generate")),
            (&["save"], tr!("save")),
            (&["quit"], tr!("quit")),
            (&["ride"], tr!("ride")),
            (&["delete"], tr!("delete")),
            (&["undo"], tr!("undo")),
            (&["decrease-more", "increase-more"], tr!("big nudge")),
            (&["orbit-left", "orbit-down", "orbit-up", "orbit-right"], tr!("orbit")),
            (&["zoom-in", "zoom-out"], tr!("zoom")),
            (&["follow"], tr!("follow")),
            (&["view"], tr!("view")),
            (&["command"], tr!("command")),
            (&["help"], tr!("help")),
        ],
        Focus::Strip if editor.strip.tab == Strip::Warnings => vec![
            (&["down", "up"], tr!("choose")),
            (&["show-finding"], tr!("go there")),
            (&["fixes"], tr!("fixes")),
            (&["enlarge"], tr!("enlarge")),
            (&["back"], tr!("back")),
        ],
        Focus::Strip => vec![
            (&["left", "right"], tr!("segment")),
            (&["down", "up"], tr!("other graphs")),
            (&["graph-axis"], tr!("time or distance")),
            (&["enlarge"], tr!("enlarge")),
            (&["back"], tr!("back")),
        ],
        Focus::ToolPanel if matches!(tool, Some(Tool::Element(..))) => vec![
            (&["down", "up"], tr!("parameter")),
            (&["nudge-up", "nudge-down"], tr!("nudge")),
            (&["adjust"], tr!("set")),
            (&["take"], tr!("take it")),
            (&["nudge-down-more", "nudge-up-more"], tr!("big nudge")),
            (&["back"], tr!("drop it")),
        ],
        Focus::ToolPanel if matches!(tool, Some(Tool::Generate(_))) => vec![
            (&["left", "right"], tr!("choose")),
            (&["next-seeds"], tr!("more seeds")),
            (&["take"], tr!("take it")),
            (&["nudge-up", "nudge-down"], tr!("nudge")),
            (&["down", "up"], tr!("parameter")),
            (&["adjust"], tr!("set")),
            (&["back"], tr!("drop it")),
        ],
        Focus::ToolPanel => vec![
            (&["down", "up"], tr!("choose")),
            (&["take"], tr!("take it")),
            (&["orbit-left", "orbit-right"], tr!("orbit")),
            (&["back"], tr!("drop it")),
        ],
        Focus::Terrain => vec![
            (&["raise-ground", "lower-ground"], tr!("raise, lower")),
            (&["smooth-ground"], tr!("smooth")),
            (&["flatten-ground"], tr!("flatten")),
            (&["undo"], tr!("undo")),
            (&["follow"], tr!("follow")),
            (&["back"], tr!("back")),
        ],
        Focus::Scenery => vec![
            (&["place"], tr!("place")),
            (&["scatter"], tr!("scatter")),
            (&["pick-up-object"], tr!("pick up")),
            (&["delete-object"], tr!("delete")),
            (&["follow"], tr!("follow")),
            (&["back"], tr!("back")),
        ],
        Focus::Ride => vec![
            (&["play"], tr!("run, pause")),
            (&["left", "right"], tr!("step")),
            (&["rewind", "forward"], tr!("jump")),
            (&["seat"], tr!("view")),
            (&["down", "up"], tr!("car")),
            (&["screenshot"], tr!("picture")),
            (&["back"], tr!("back")),
        ],
        Focus::Start => vec![
            (&["down", "up"], tr!("choose")),
            (&["begin"], tr!("begin")),
            (&["open"], tr!("open a file")),
            (&["quit"], tr!("quit")),
            (&["help"], tr!("help")),
        ],
        Focus::Help => vec![
            (&["down", "up"], tr!("scroll")),
            (&["page-down"], tr!("next page")),
            (&["back"], tr!("back")),
        ],
    };
    let keys = |commands: &[&str]| {
        commands.iter().map(|name| editor.keymap.hint(name)).collect::<Vec<_>>().join("/")
    };
    hints.into_iter().map(|(commands, label)| (keys(commands), label)).collect()
}

/// As many hints as fit, and the last one always.
fn hint_line(mut hints: Vec<(String, String)>, ink: &Ink, width: u16) -> Line<'static> {
    loop {
        let spans = |(key, label): &(String, String)| {
            [Span::styled(format!(" {key}"), ink.key), Span::raw(format!(" {label} "))]
        };
        let line: Line = hints.iter().flat_map(spans).collect();
        if line.width() <= usize::from(width) + 1 || hints.len() < 2 {
            return line;
        }
        hints.remove(hints.len() - 2);
    }
}
