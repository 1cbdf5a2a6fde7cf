//! The mouse, on a screen of 120 by 40.

use camelback::internals::editor::Editor;
use camelback::internals::input::{Mouse, MouseAction};
use camelback::internals::tui::{self, Styles};
use glam::{Vec2, Vec3};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::composing::{PANEL, looking, middle_of, on_screen};
use crate::editor::{after, press, rows, screen_of};
use crate::support::pty::{Pty, count};
use crate::support::*;

fn draw(editor: &mut Editor) -> tui::DrawOutput {
    tui::draw(editor, &Styles::new(true), &mut Buffer::empty(Rect::new(0, 0, 120, 40)))
}

pub fn mouse(editor: &mut Editor, click: MouseAction, (column, row): (u16, u16)) {
    draw(editor).regions.dispatch_mouse(editor, Mouse { action: click, column, row });
}

pub fn clicks(editor: &mut Editor, steps: &[(MouseAction, (u16, u16))]) {
    for (click, cell) in steps {
        mouse(editor, *click, *cell);
        editor.run_until_idle().unwrap();
    }
}

fn cell_of_text(editor: &mut Editor, text: &str) -> (u16, u16) {
    let screen = screen_of(editor, 120, 40);
    let (row, line) = screen.lines().enumerate().find(|(_, line)| line.contains(text)).unwrap();
    (line[..line.find(text).unwrap()].chars().count() as u16, row as u16)
}

pub fn cell_of(editor: &mut Editor, pixel: Vec2) -> (u16, u16) {
    let area = draw(editor).picture.unwrap();
    let cell = pixel / Vec2::new(PANEL.width as f32, PANEL.height as f32)
        * Vec2::new(area.width.into(), area.height.into());
    (area.x + cell.x as u16, area.y + cell.y as u16)
}

fn click_on(editor: &mut Editor, point: Vec3, button: MouseAction) {
    let cell = cell_of(editor, on_screen(editor, point));
    clicks(editor, &[(button, cell), (MouseAction::Release, cell)]);
}

#[test]
fn a_click_selects_a_cell_an_entry_or_the_track() {
    let mut editor = after("");
    let cell = cell_of_text(&mut editor, "-90.0");
    clicks(&mut editor, &[(MouseAction::Left, cell)]);
    press(&mut editor, "+eplain");
    assert_eq!(rows(&editor)[2][1], -89.0);
    let cell = cell_of_text(&mut editor, "Plain straight");
    clicks(&mut editor, &[(MouseAction::Left, cell), (MouseAction::Left, cell)]);
    press(&mut editor, "<enter>");
    assert_eq!(rows(&editor)[3][3], 20.0);

    let mut editor = looking("V");
    click_on(&mut editor, middle_of(3), MouseAction::Left);
    assert!(editor.selection().contains(&3));
}

#[test]
fn a_drag_orbits_and_the_wheel_zooms_to_the_pointer() {
    let mut editor = looking("");
    let shot = |editor: &Editor| editor.photo_request(PANEL).unwrap().shot;
    let before = shot(&editor);
    clicks(
        &mut editor,
        &[
            (MouseAction::Left, (60, 5)),
            (MouseAction::Drag, (70, 8)),
            (MouseAction::Release, (70, 8)),
        ],
    );
    assert!(shot(&editor).heading != before.heading && shot(&editor).tilt > Some(18.0));
    press(&mut editor, "V");
    let pixel = on_screen(&editor, middle_of(3));
    let cell = cell_of(&mut editor, pixel);
    clicks(&mut editor, &[(MouseAction::WheelUp, cell); 3]);
    assert!(
        shot(&editor).zoom > Some(1.9) && on_screen(&editor, middle_of(3)).distance(pixel) < 10.0
    );
    assert_eq!(*editor.park(), example());
}

#[test]
fn a_drag_of_the_arrow_changes_the_field_as_one_undo_step() {
    let mut editor = after("jVV");
    editor.set_panel_size(PANEL);
    let photo = editor.photo_request(PANEL).unwrap();
    let (middle, reach) =
        photo.overlay.drag_arrow.unwrap().on_screen(&photo.camera().0, PANEL).unwrap();
    let [from, half, to] =
        [1.0, 2.0, 3.0].map(|along| cell_of(&mut editor, middle + reach * along));
    clicks(
        &mut editor,
        &[
            (MouseAction::Left, from),
            (MouseAction::Drag, half),
            (MouseAction::Drag, to),
            (MouseAction::Release, to),
        ],
    );
    assert_near(rows(&editor)[1][0], 39.0, 2.0);
    press(&mut editor, "u");
    assert_eq!(editor.park(), after("").park());
}

#[test]
fn clicks_sculpt_place_and_delete() {
    let mut editor = looking("OV");
    let point = Vec3::new(40.0, 0.0, 12.0);
    click_on(&mut editor, point, MouseAction::Left);
    assert!(
        Vec2::from(editor.park().scenery.last().unwrap().at.map(|at| at as f32))
            .distance(Vec2::new(40.0, 12.0))
            <= 4.0
    );
    click_on(&mut editor, point, MouseAction::Right);
    assert_eq!(*editor.park(), example());
    press(&mut editor, "M");
    click_on(&mut editor, point, MouseAction::Left);
    assert!(
        editor.park().land_height([40.0, 12.0].into())
            > example().land_height([40.0, 12.0].into()) + 0.5
    );
}

#[test]
fn the_terminal_reports_it_until_the_editor_ends() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::start(sandbox.prepare("setsid"), &["ride.ron"], 100, 30);
    pty.sees("Plat.");
    pty.send("\x1b[<0;6;5M\x1b[<0;6;5m");
    pty.until("the second row", |pty| {
        pty.screen().lines().nth(4).is_some_and(|line| line.starts_with("│>"))
    });
    pty.send("q");
    assert_eq!(pty.exit_code(), Some(0));
    // Off before the last replies are awaited, and again as the terminal is given back.
    assert!(count(&pty.received, b"\x1b[?1002h") == 1 && count(&pty.received, b"\x1b[?1002l") == 2);
}
