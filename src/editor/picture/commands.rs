//! The commands for the camera and for maximising a panel. In the top view of a spline, the keys that
//! orbit move a control point instead, and in the plan they pan.

use glam::{DVec2, Vec2};

use super::camera::{MAX_CAMERA_STEPS, PAN_STEP, ZOOM_STEP};
use crate::camera::best_shots;
use crate::editor::command::{
    COUNT, CommandArgs, CommandGroup, CommandResult, command, cycle_option, heat_quantities,
    number, views, word,
};
use crate::editor::input::Scope;
use crate::editor::mode::Mode;
use crate::editor::{CameraSubject, Editor, Focus, MaximisedPanel};
use crate::i18n::tr;
use crate::park::{HeatQuantity, Shot, Start, View};

/// The degrees that one key press orbits the camera left or right by.
const HEADING_STEP: f64 = 15.0;
/// The degrees that one key press orbits the camera up or down by.
const TILT_STEP: f64 = 8.0;

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "Looking", scope: Scope::Anywhere, commands: &[
    command("orbit-left", &[COUNT], "H shift-left", "Move the camera round to the left", |editor, args| orbit(editor, args, HEADING_STEP, 0.0)),
    command("orbit-right", &[COUNT], "L shift-right", "Move the camera round to the right", |editor, args| orbit(editor, args, -HEADING_STEP, 0.0)),
    command("orbit-up", &[COUNT], "K shift-up", "Raise the camera", |editor, args| orbit(editor, args, 0.0, TILT_STEP)),
    command("orbit-down", &[COUNT], "J shift-down", "Lower the camera", |editor, args| orbit(editor, args, 0.0, -TILT_STEP)),
    command("approach", &[COUNT], "z", "Zoom in, towards the selection or the pointer", |editor, args| zoom_towards_selection(editor, args, ZOOM_STEP)),
    command("retreat", &[COUNT], "Z", "Zoom out, back to the whole", |editor, args| zoom_towards_selection(editor, args, 1.0 / ZOOM_STEP)),
    command("pan-left", &[COUNT], "ctrl-left", "Move the camera sideways to the left", |editor, args| pan(editor, args, Vec2::NEG_X)),
    command("pan-right", &[COUNT], "ctrl-right", "Move it to the right", |editor, args| pan(editor, args, Vec2::X)),
    command("pan-up", &[COUNT], "ctrl-up", "Move it up the picture", |editor, args| pan(editor, args, Vec2::Y)),
    command("pan-down", &[COUNT], "ctrl-down", "Move it down the picture", |editor, args| pan(editor, args, Vec2::NEG_Y)),
    command("camera", &[], "", "Compose a picture, in a frame of the shape that is saved", toggle_camera_panel),
    command("follow", &[], "f", "Frame the selection, this coaster, or the whole park again", cycle_subject),
    command("view", &[word("VIEW", views).optional()], "V", "Look from the next view: orbit, top, side, front, ride, chase, sheet, plan", set_view),
    command("best-view", &[], "", "Find a low, well-lit angle on the best element; again, for the next", next_best_view),
    command("heat", &[word("HEAT", heat_quantities).optional()], "m", "Colour the track by speed, g, height, roll rate or curvature", set_heat_map),
    command("reset-camera", &[], "",  "Put the camera back", reset),
    command("enlarge", &[], "F", "Fill the screen with the picture, then with the panel in use", cycle_maximised_panel),
    command("eye", &[number("X"), number("Y"), number("Z")], "", "Stand the camera at a place", |editor, args| parse_point(args).map(|eye| editor.view.camera.eye = Some(eye))),
    command("target", &[number("X"), number("Y"), number("Z")], "", "Aim the camera at a place", |editor, args| parse_point(args).map(|target| editor.view.camera.target = Some(target))),
    command("fov", &[number("DEGREES")], "", "Set the field of view", |editor, args| args.required_number(Shot::FOV, "fov").map(|fov| editor.view.camera.fov = Some(fov))),
    command("orthographic", &[], "", "Draw without perspective, or with it again", toggle_orthographic),
]};

fn parse_point(args: &mut CommandArgs) -> Result<[f64; 3], crate::editor::command::CommandError> {
    Ok([
        args.required_number(Start::POSITION, "x")?,
        args.required_number(Start::POSITION, "y")?,
        args.required_number(Start::POSITION, "z")?,
    ])
}

fn orbit(editor: &mut Editor, args: &mut CommandArgs, heading: f64, tilt: f64) -> CommandResult {
    let steps = args.count()? as f64;
    if editor.is_editing_points_in_top_view() {
        let direction = DVec2::new(-heading, tilt).normalize();
        return Ok(editor.move_point_in_top_view(direction * steps)?);
    }
    if editor.is_plan_shown() {
        return Ok(editor.pan(
            Vec2::new(-heading as f32, tilt as f32).normalize()
                * PAN_STEP
                * steps.min(MAX_CAMERA_STEPS as f64) as f32,
        )?);
    }
    editor.orbit(heading * steps, tilt * steps);
    Ok(())
}

fn zoom_towards_selection(
    editor: &mut Editor,
    args: &mut CommandArgs,
    factor: f64,
) -> CommandResult {
    Ok(editor.zoom_towards(None, factor.powi(args.count()?.min(MAX_CAMERA_STEPS) as i32))?)
}

fn pan(editor: &mut Editor, args: &mut CommandArgs, direction: Vec2) -> CommandResult {
    Ok(editor.pan(direction * PAN_STEP * args.count()?.min(MAX_CAMERA_STEPS) as f32)?)
}

fn toggle_camera_panel(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    editor.enter_mode(if editor.focus() == Focus::Camera { Mode::Table } else { Mode::Camera });
    Ok(())
}

fn cycle_subject(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    editor.view.subject = match editor.camera_subject() {
        CameraSubject::Park => CameraSubject::Selection,
        CameraSubject::Selection if editor.park().coasters.len() > 1 => CameraSubject::Coaster,
        _ => CameraSubject::Park,
    };
    editor.view.is_subject_chosen = true;
    editor.view.camera =
        Shot { zoom: None, pan: None, eye: None, target: None, ..editor.view.camera.clone() };
    Ok(())
}

fn set_view(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    // The cycle stops before `Graphs`, which has a panel of its own. Later views must be named.
    let cycled_views =
        View::NAMED.into_iter().map(|(_, view)| view).take_while(|view| *view != View::Graphs);
    match args.choice(&View::NAMED)? {
        Some(View::Best) => return next_best_view(editor, args),
        Some(view) => editor.view.camera.view = view,
        None => {
            editor.view.camera.view =
                cycle_option(&Vec::from_iter(cycled_views), editor.view.camera.view, 1)
        }
    }
    Ok(())
}

/// Moves the camera to the best view or, if it is at one of the best views already, to the next.
fn next_best_view(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    const BEST_VIEW_COUNT: usize = 8;
    let base = Shot { coaster: editor.shot().coaster, ..Shot::default() };
    let shots = best_shots(
        &editor.current_analysis(),
        &editor.theme(),
        &base,
        editor.output.picture_size.aspect(),
        BEST_VIEW_COUNT,
    );
    let next = shots
        .iter()
        .position(|shot| shot.eye == editor.view.camera.eye)
        .map_or(0, |index| (index + 1) % shots.len());
    editor.view.camera =
        shots.get(next).cloned().ok_or_else(|| tr!("there is no track to look at"))?;
    editor.view.subject = CameraSubject::Park;
    editor.view.is_subject_chosen = true;
    editor.show_message(tr!(
        "View {number} of {count}; {key} takes the next.",
        number = next + 1,
        count = shots.len(),
        key = editor.keymap.hint("best-view")
    ));
    Ok(())
}

fn toggle_orthographic(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    editor.view.camera.orthographic = !editor.view.camera.orthographic;
    Ok(())
}

fn reset(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    editor.reset_camera();
    Ok(())
}

fn cycle_maximised_panel(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    editor.view.maximised = cycle_option(
        &[None, Some(MaximisedPanel::Picture), Some(MaximisedPanel::Focused)],
        editor.view.maximised,
        1,
    );
    Ok(())
}

fn set_heat_map(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let options: Vec<_> = [("off", None)]
        .into_iter()
        .chain(HeatQuantity::ALL.map(|heat| (heat.name(), Some(heat))))
        .collect();
    let cycle: Vec<_> = options.iter().map(|(_, heat)| *heat).collect();
    editor.view.heat =
        args.choice(&options)?.unwrap_or_else(|| cycle_option(&cycle, editor.view.heat, 1));
    Ok(())
}
