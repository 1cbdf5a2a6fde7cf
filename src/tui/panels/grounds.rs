//! The panels of the terrain brush and of the object picker.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};

use super::{Ink, frame};
use crate::editor::Editor;
use crate::theme::Object;
use crate::words::{Decimal, Length, tr};

/// A figure, with the keys that change it.
pub(super) fn row(
    editor: &Editor,
    ink: &Ink,
    name: String,
    value: String,
    commands: &[&str],
) -> Line<'static> {
    let keys: Vec<String> = commands.iter().map(|command| editor.keymap.hint(command)).collect();
    Line::from(vec![
        Span::styled(format!(" {name:<11}"), ink.faint),
        Span::raw(format!("{value:<21} ")),
        Span::styled(keys.join(" "), ink.key),
    ])
}

fn pointer(editor: &Editor, ink: &Ink) -> Line<'static> {
    let place = editor.grounds.place;
    row(
        editor,
        ink,
        tr!("Pointer"),
        format!("x {}, z {}", Decimal(place.x, 1), Decimal(place.y, 1)),
        &["left", "down", "up", "right"],
    )
}

pub(super) fn draw_terrain(editor: &Editor, ink: &Ink, area: Rect, buffer: &mut Buffer) {
    let (brush, park) = (editor.grounds.brush, editor.park());
    let water = park
        .terrain
        .as_ref()
        .and_then(|terrain| terrain.water)
        .map_or(tr!("none"), |level| Length(level).to_string());
    let lines = vec![
        pointer(editor, ink),
        row(
            editor,
            ink,
            tr!("Ground"),
            Length(park.land(editor.grounds.place)).to_string(),
            &["raise-ground", "lower-ground"],
        ),
        row(
            editor,
            ink,
            tr!("Radius"),
            Length(brush.radius).to_string(),
            &["narrow-brush", "widen-brush"],
        ),
        row(
            editor,
            ink,
            tr!("Strength"),
            Length(brush.strength).to_string(),
            &["weaken-brush", "strengthen-brush"],
        ),
        row(editor, ink, tr!("Water"), water, &["water"]),
        row(editor, ink, tr!("Hills"), tr!("from a seed"), &["hills"]),
        row(editor, ink, String::new(), tr!("from a picture"), &["height-map"]),
    ];
    Paragraph::new(lines).block(frame(tr!(" Terrain "), true, ink)).render(area, buffer);
}

pub(super) fn draw_scenery(editor: &Editor, ink: &Ink, area: Rect, buffer: &mut Buffer) {
    let (held, names) = (&editor.grounds.held, editor.park().library.names_with_own::<Object>());
    let under = editor
        .prop_under_pointer()
        .map_or(tr!("none"), |index| editor.park().scenery[index].object.clone());
    let mut lines = vec![
        pointer(editor, ink),
        row(
            editor,
            ink,
            tr!("Steps"),
            if editor.grounds.on_grid { tr!("on the grid") } else { tr!("free") },
            &["grid"],
        ),
        row(
            editor,
            ink,
            tr!("Heading"),
            format!("{}°", Decimal(held.heading, 0)),
            &["turn-object-left", "turn-object-right"],
        ),
        row(
            editor,
            ink,
            tr!("Scale"),
            Decimal(held.scale, 2).to_string(),
            &["shrink-object", "grow-object"],
        ),
        row(
            editor,
            ink,
            tr!("Lifted"),
            Length(held.lift).to_string(),
            &["lower-object", "raise-object"],
        ),
        row(editor, ink, tr!("Under it"), under, &["pick-up-object", "delete-object"]),
        row(
            editor,
            ink,
            if editor.grounds.carried.is_some() { tr!("Moving") } else { tr!("In hand") },
            held.object.clone(),
            &["previous-object", "next-object", "object"],
        ),
    ];
    let across = usize::from(area.width / 11).max(1);
    let room = usize::from(area.height).saturating_sub(lines.len() + 2).max(1);
    let first = (names.iter().position(|name| *name == held.object).unwrap_or(0) / across + 1)
        .saturating_sub(room);
    let cell = |name: &String| {
        Span::styled(
            format!(" {:<10.10}", name),
            if *name == held.object { ink.cursor } else { Style::new() },
        )
    };
    lines.extend(
        names.chunks(across).skip(first).map(|names| names.iter().map(cell).collect::<Line>()),
    );
    let title = tr!(" Scenery, {count} placed ", count = editor.park().scenery.len());
    Paragraph::new(lines).block(frame(title, true, ink)).render(area, buffer);
}
