//! The camera and the layout. None of these changes the park.

use super::call::following;
use super::{Call, Group, Outcome, Scope, command};
use crate::mesh::Heat;
use crate::render::View;
use crate::tui::Editor;
use crate::tui::editor::Enlarged;
use crate::tui::photo::Subject;

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "Looking", scope: Scope::Anywhere, commands: &[
    command("orbit-left [COUNT]", "H shift-left", "Move the camera round to the left", |editor, call| orbit(editor, call, 15.0, 0.0)),
    command("orbit-right [COUNT]", "L shift-right", "Move the camera round to the right", |editor, call| orbit(editor, call, -15.0, 0.0)),
    command("orbit-up [COUNT]", "K shift-up", "Raise the camera", |editor, call| orbit(editor, call, 0.0, 8.0)),
    command("orbit-down [COUNT]", "J shift-down", "Lower the camera", |editor, call| orbit(editor, call, 0.0, -8.0)),
    command("zoom-in [COUNT]", "z", "Move closer", |editor, call| zoom(editor, call, 1.25)),
    command("zoom-out [COUNT]", "Z", "Move away", |editor, call| zoom(editor, call, 0.8)),
    command("follow", "f", "Frame the selection, or the whole park again", follow),
    command("view [VIEW]", "V", "Look from the next view: orbit, top, side, front", view),
    command("heat [HEAT]", "m", "Colour the track by speed, g, height, roll rate or curvature", heat),
    command("reset-camera", "0", "Put the camera back", reset),
    command("enlarge", "F", "Fill the screen with the picture, then with the panel in use", enlarge),
]};

fn orbit(editor: &mut Editor, call: &mut Call, heading: f32, tilt: f32) -> Outcome {
    let (steps, viewpoint) = (call.count()? as f32, &mut editor.viewpoint);
    viewpoint.view = View::Orbit;
    viewpoint.orbit.heading = (viewpoint.orbit.heading + heading * steps) % 360.0;
    viewpoint.orbit.tilt = (viewpoint.orbit.tilt + tilt * steps).clamp(2.0, 90.0);
    Ok(())
}

fn zoom(editor: &mut Editor, call: &mut Call, factor: f32) -> Outcome {
    let zoom = &mut editor.viewpoint.orbit.zoom;
    *zoom = (*zoom * factor.powi(call.count()? as i32)).clamp(0.1, 30.0);
    Ok(())
}

fn follow(editor: &mut Editor, _: &mut Call) -> Outcome {
    let viewpoint = &mut editor.viewpoint;
    viewpoint.subject =
        if viewpoint.subject == Subject::Park { Subject::Selection } else { Subject::Park };
    viewpoint.orbit.zoom = 1.0;
    Ok(())
}

fn view(editor: &mut Editor, call: &mut Call) -> Outcome {
    let chosen = call.choice(&View::ALL.map(|view| (view.name(), view)))?;
    editor.viewpoint.view =
        chosen.unwrap_or_else(|| following(&View::ALL, editor.viewpoint.view, 1));
    Ok(())
}

fn reset(editor: &mut Editor, _: &mut Call) -> Outcome {
    editor.reset_camera();
    Ok(())
}

fn enlarge(editor: &mut Editor, _: &mut Call) -> Outcome {
    editor.enlarged =
        following(&[None, Some(Enlarged::Picture), Some(Enlarged::Focused)], editor.enlarged, 1);
    Ok(())
}

fn heat(editor: &mut Editor, call: &mut Call) -> Outcome {
    let options: Vec<_> = [("off", None)]
        .into_iter()
        .chain(Heat::ALL.map(|heat| (heat.name(), Some(heat))))
        .collect();
    let cycle: Vec<_> = options.iter().map(|(_, heat)| *heat).collect();
    editor.heat = call.choice(&options)?.unwrap_or_else(|| following(&cycle, editor.heat, 1));
    Ok(())
}
