//! The camera and the layout. None of these changes the park.

use super::argument::{COUNT, number, word};
use super::call::following;
use super::options::{heats, views};
use super::{Call, Group, Outcome, Scope, command};
use crate::editor::Editor;
use crate::editor::Enlarged;
use crate::editor::Subject;
use crate::mesh::Heat;
use crate::park::{Shot, Start, View};
use crate::render::Orbit;
use crate::track::{rounded, wrap_degrees};

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "Looking", scope: Scope::Anywhere, commands: &[
    command("orbit-left", &[COUNT], "H shift-left", "Move the camera round to the left", |editor, call| orbit(editor, call, 15.0, 0.0)),
    command("orbit-right", &[COUNT], "L shift-right", "Move the camera round to the right", |editor, call| orbit(editor, call, -15.0, 0.0)),
    command("orbit-up", &[COUNT], "K shift-up", "Raise the camera", |editor, call| orbit(editor, call, 0.0, 8.0)),
    command("orbit-down", &[COUNT], "J shift-down", "Lower the camera", |editor, call| orbit(editor, call, 0.0, -8.0)),
    command("zoom-in", &[COUNT], "z", "Move closer", |editor, call| zoom(editor, call, 1.25)),
    command("zoom-out", &[COUNT], "Z", "Move away", |editor, call| zoom(editor, call, 0.8)),
    command("follow", &[], "f", "Frame the selection, this coaster, or the whole park again", follow),
    command("view", &[word("VIEW", views).optional()], "V", "Look from the next view: orbit, top, side, front, ride, chase, sheet", view),
    command("heat", &[word("HEAT", heats).optional()], "m", "Colour the track by speed, g, height, roll rate or curvature", heat),
    command("reset-camera", &[], "",  "Put the camera back", reset),
    command("enlarge", &[], "F", "Fill the screen with the picture, then with the panel in use", enlarge),
    command("eye", &[number("X"), number("Y"), number("Z")], "", "Stand the camera at a place", |editor, call| point(call).map(|eye| editor.view.camera.eye = Some(eye))),
    command("target", &[number("X"), number("Y"), number("Z")], "", "Aim the camera at a place", |editor, call| point(call).map(|target| editor.view.camera.target = Some(target))),
    command("fov", &[number("DEGREES")], "", "Set the field of view", |editor, call| call.needed(Shot::FOV, "fov").map(|fov| editor.view.camera.fov = Some(fov))),
    command("orthographic", &[], "", "Draw without perspective, or with it again", orthographic),
]};

fn point(call: &mut Call) -> Result<[f64; 3], super::Halt> {
    Ok([
        call.needed(Start::POSITION, "x")?,
        call.needed(Start::POSITION, "y")?,
        call.needed(Start::POSITION, "z")?,
    ])
}

fn orbit(editor: &mut Editor, call: &mut Call, heading: f64, tilt: f64) -> Outcome {
    let shown_tilt = editor.tilt().unwrap_or(Orbit::DEFAULT_TILT.into());
    let (steps, camera) = (call.count()? as f64, &mut editor.view.camera);
    (camera.view, camera.eye) = (View::Orbit, None);
    camera.heading = Some(wrap_degrees(camera.heading.unwrap_or(0.0) + heading * steps));
    camera.tilt = Some((shown_tilt + tilt * steps).clamp(2.0, 90.0));
    Ok(())
}

fn zoom(editor: &mut Editor, call: &mut Call, factor: f64) -> Outcome {
    let zoom = editor.view.camera.zoom.unwrap_or(1.0) * factor.powi(call.count()?.min(100) as i32);
    editor.view.camera.zoom = Some(Shot::ZOOM.clamp(rounded(zoom, 4)));
    Ok(())
}

fn follow(editor: &mut Editor, _: &mut Call) -> Outcome {
    editor.view.subject = match editor.view.subject {
        Subject::Park => Subject::Selection,
        Subject::Selection if editor.park().coasters.len() > 1 => Subject::Coaster,
        _ => Subject::Park,
    };
    editor.view.camera = Shot { zoom: None, eye: None, target: None, ..editor.view.camera.clone() };
    Ok(())
}

fn view(editor: &mut Editor, call: &mut Call) -> Outcome {
    editor.view.camera.view = call.choice(&View::NAMED)?.unwrap_or_else(|| {
        following(&View::NAMED.map(|(_, view)| view), editor.view.camera.view, 1)
    });
    Ok(())
}

fn orthographic(editor: &mut Editor, _: &mut Call) -> Outcome {
    editor.view.camera.orthographic = !editor.view.camera.orthographic;
    Ok(())
}

fn reset(editor: &mut Editor, _: &mut Call) -> Outcome {
    editor.reset_camera();
    Ok(())
}

fn enlarge(editor: &mut Editor, _: &mut Call) -> Outcome {
    editor.view.enlarged = following(
        &[None, Some(Enlarged::Picture), Some(Enlarged::Focused)],
        editor.view.enlarged,
        1,
    );
    Ok(())
}

fn heat(editor: &mut Editor, call: &mut Call) -> Outcome {
    let options: Vec<_> = [("off", None)]
        .into_iter()
        .chain(Heat::ALL.map(|heat| (heat.name(), Some(heat))))
        .collect();
    let cycle: Vec<_> = options.iter().map(|(_, heat)| *heat).collect();
    editor.view.heat =
        call.choice(&options)?.unwrap_or_else(|| following(&cycle, editor.view.heat, 1));
    Ok(())
}
