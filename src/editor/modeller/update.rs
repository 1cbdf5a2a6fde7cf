//! Changing the object that is being modelled, and showing it.

use std::cmp::Ordering;
use std::sync::Arc;

use glam::{BVec3, DVec2, DVec3};

use super::state::Modeller;
use crate::assets::{Asset, Object, Theme};
use crate::editor::mode::Mode;
use crate::editor::panel_settings::is_ride_view;
use crate::editor::table::offset_index;
use crate::editor::{Editor, EditorError};
use crate::i18n::tr;
use crate::numeric::rounded;
use crate::park::{Shot, View, library_with};
use crate::photo::{Overlay, PhotoRequest, SceneContent};
use crate::render::Size;
use crate::solid::{Pick, Step, StepError};

/// The most steps that one command moves the sketch's cursor by.
const MAX_SKETCH_STEPS: f64 = 400.0;
/// The camera's first heading, in degrees: from the model's front, and a little from the right.
const INITIAL_HEADING: f64 = -120.0 + Modeller::STAGE_HEADING;
/// The camera's first tilt, in degrees.
const INITIAL_TILT: f64 = 22.0;
/// The metres that the sketch's cursor moves in one step.
pub(crate) const SKETCH_STEP: f64 = 0.25;

/// The message for a change from `old` to `steps` that failed. It numbers the failing step as in
/// `old`, since that list stays on the screen.
fn describe_step_error(old: &[Step], steps: &[Step], error: StepError) -> String {
    let index = error.index;
    let cause = error.to_string();
    let (number, Some(operation)) = (index + 1, steps.get(index).map(|step| step.operation.name))
    else {
        return cause;
    };
    match steps.len().cmp(&old.len()) {
        Ordering::Greater if number == steps.len() => cause,
        Ordering::Less => {
            tr!(
                "step {number}, {verb}, needs this one: {why}",
                number = number + 1,
                verb = operation,
                why = cause
            )
        }
        _ => tr!("step {number}, {verb}: {why}", number, verb = operation, why = cause),
    }
}

impl Editor {
    pub(crate) fn modeller(&self) -> Option<&Modeller> {
        if let Mode::Model(modeller) = &self.mode { Some(modeller) } else { None }
    }

    pub(crate) fn modeller_mut(&mut self) -> Result<&mut Modeller, EditorError> {
        match &mut self.mode {
            Mode::Model(modeller) => Ok(modeller),
            _ => Err(tr!("no object is being modelled; begin with `model NAME`").into()),
        }
    }

    /// Opens the modeller on the object called `name`: the park's, the user's, a shipped one, or
    /// else a new one.
    pub(crate) fn start_modelling(&mut self, name: &str) -> Result<(), EditorError> {
        let library = match library_with::<Object>(self.park(), name) {
            Err(crate::assets::AssetError::Broken(error)) => return Err(error.to_string().into()),
            other => other.unwrap_or_else(|_| self.park().library.clone()),
        };
        if library.find::<Object>(name).is_ok_and(|object| object.template.is_some()) {
            return Err(
                tr!("`{name}` is built to order; change it with `object-options`", name).into()
            );
        }
        if library.find::<Object>(name).is_ok_and(|object| object.is_imported()) {
            return Err(tr!("another program's model can be placed, but not changed").into());
        }
        if library != self.park().library {
            self.edit_park(|park| park.library = library)?;
        }
        let daylight = Theme::user_default();
        self.leave_panel();
        let camera =
            Shot { heading: Some(INITIAL_HEADING), tilt: Some(INITIAL_TILT), ..Shot::default() };
        let camera_before = std::mem::replace(&mut self.view.camera, camera);
        self.mode = Mode::Model(Box::new(Modeller {
            name: name.to_owned(),
            source: None,
            object: Arc::default(),
            row: usize::MAX,
            column: 0,
            pick: None,
            sketch: None,
            hidden_layers: Default::default(),
            is_wireframe: false,
            stage: None,
            theme: Arc::new(Theme {
                sun_heading: daylight.sun_heading + Modeller::STAGE_HEADING as f32,
                ..Theme::clone(&daylight)
            }),
            saved_camera: camera_before,
        }));
        self.sync_modeller()
    }

    /// Reloads the modeller's object if the park's copy has changed. This runs after every command,
    /// since an undo changes the object too.
    pub(crate) fn sync_modeller(&mut self) -> Result<(), EditorError> {
        let Some(modeller) = self.modeller() else { return Ok(()) };
        let source = self.park().library.find::<Object>(&modeller.name).ok();
        if modeller.stage.is_some()
            && source.as_ref().map(Arc::as_ptr) == modeller.source.as_ref().map(Arc::as_ptr)
        {
            return Ok(());
        }
        let object = match source.clone().unwrap_or_default() {
            object if object.steps.is_empty() => object.with_steps(Vec::new()).map(Arc::new),
            object => Ok(object),
        };
        let object = object.map_err(|error| error.cause).inspect_err(|_| self.leave_panel())?;
        let modeller = self.modeller_mut()?;
        if object.model.layers.len() != modeller.object.model.layers.len() {
            modeller.hidden_layers.clear();
        }
        modeller.pick =
            object.model.active_region.as_ref().and_then(|patch| patch.face).map(Pick::Face);
        modeller.source = source;
        modeller.object = object;
        modeller.sketch = None;
        modeller.rebuild_stage();
        self.move_modeller_cursor(0, 0);
        Ok(())
    }

    /// Applies `change` to the model's steps, as one undo step. If any step fails, nothing changes.
    pub(crate) fn edit_model_steps(
        &mut self,
        change: impl FnOnce(&mut Vec<Step>) -> Result<(), EditorError>,
    ) -> Result<(), EditorError> {
        let modeller = self.modeller_mut()?;
        let name = modeller.name.clone();
        let old = modeller.object.clone();
        let mut steps = modeller.object.steps.clone();
        change(&mut steps)?;
        let has_added_step = steps.len() > old.steps.len();
        let object = old
            .with_steps(steps.clone())
            .map_err(|error| describe_step_error(&old.steps, &steps, error))?;
        let shipped =
            Object::SHIPPED.iter().find(|(shipped, _)| *shipped == name).map(|(_, text)| *text);
        let text = object.to_file_text(
            self.park().library.text::<Object>(&name).or(shipped).unwrap_or_default(),
        );
        self.edit_park(|park| match object.model.layers.is_empty() {
            true => park.library.remove::<Object>(&name),
            false => drop(park.library.insert(&name, &text, object)),
        })?;
        if has_added_step {
            let modeller = self.modeller_mut()?;
            (modeller.row, modeller.column) = (steps.len() - 1, 0);
        }
        Ok(())
    }

    /// Moves the cursor among the steps and their arguments or, while sketching, over the face.
    pub(crate) fn move_modeller_cursor(&mut self, down: isize, right: isize) {
        let Ok(modeller) = self.modeller_mut() else { return };
        if let Some(sketch) = &mut modeller.sketch {
            let by = DVec2::new(right as f64, -down as f64).clamp_length_max(MAX_SKETCH_STEPS)
                * SKETCH_STEP;
            sketch.cursor = (sketch.cursor + by).map(|metres| rounded(metres, 3));
            return;
        }
        let count = modeller.object.steps.len();
        modeller.row = offset_index(modeller.row.min(count.saturating_sub(1)), down, count);
        let count = modeller.step().map_or(0, |step| step.operation.arguments.len());
        modeller.column = if down == 0 { offset_index(modeller.column, right, count) } else { 0 };
    }

    pub(crate) fn modeller_photo_request(&self, size: Size) -> Option<PhotoRequest> {
        let modeller = self.modeller()?;
        let stage = modeller.stage.clone()?;
        let bounds = modeller.bounds();
        let transform = stage.park.scenery[0].transform(&stage.park);
        let to_stage = |point: DVec3| transform.transform_point3(point.as_vec3());
        let corner = |bits: u8| {
            to_stage(DVec3::select(
                BVec3::new(bits & 1 > 0, bits & 2 > 0, bits & 4 > 0),
                bounds.max,
                bounds.min,
            ))
        };
        let lines = modeller
            .overlay_lines()
            .into_iter()
            .map(|line| line.into_iter().map(to_stage).collect())
            .collect();
        let needs_ride = is_ride_view(self.view.camera.view);
        let shot = Shot {
            view: if needs_ride { View::Orbit } else { self.view.camera.view },
            coaster: None,
            ..self.view.camera.clone()
        };
        let photo = PhotoRequest::new(
            SceneContent { has_grid: true, ..SceneContent::new(stage, modeller.theme.clone()) },
            shot,
            size,
        );
        Some(PhotoRequest {
            subject: Some((0..8).map(corner).collect()),
            overlay: Overlay { lines, ..Overlay::default() },
            ..photo
        })
    }
}
