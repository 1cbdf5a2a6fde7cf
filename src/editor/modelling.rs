//! Changing the object that is being modelled, and showing it.

use std::cmp::Ordering;
use std::sync::Arc;

use glam::{BVec3, DVec2, DVec3};

use super::cursor::shifted;
use super::modeller::Modeller;
use super::{Editor, Mode};
use crate::park::{Shot, View};
use crate::render::Size;
use crate::solid::{Pick, Step};
use crate::studio::{Content, Overlay, Photo, library_with};
use crate::theme::{Asset, Object, Theme};
use crate::track::rounded;
use crate::words::tr;

/// A model is first seen from its front, a little from the right and from above.
const HEADING: f64 = -120.0 + Modeller::TURN;
const TILT: f64 = 22.0;
/// The metres that the cursor on a face moves by.
pub(crate) const SKETCH_STEP: f64 = 0.25;

/// A step is numbered as it is in the `old` list, which stays.
fn refusal(old: &[Step], steps: &[Step], (index, why): (usize, String)) -> String {
    let (number, Some(verb)) = (index + 1, steps.get(index).map(|own| own.verb.name)) else {
        return why;
    };
    match steps.len().cmp(&old.len()) {
        Ordering::Greater if number == steps.len() => why,
        Ordering::Less => {
            tr!("step {number}, {verb}, needs this one: {why}", number = number + 1, verb, why)
        }
        _ => tr!("step {number}, {verb}: {why}", number, verb, why),
    }
}

impl Editor {
    pub(crate) fn modeller(&self) -> Option<&Modeller> {
        if let Mode::Model(own) = &self.mode { Some(own) } else { None }
    }

    pub(crate) fn modeller_mut(&mut self) -> Result<&mut Modeller, String> {
        match &mut self.mode {
            Mode::Model(own) => Ok(own),
            _ => Err(tr!("no object is being modelled; begin with `model NAME`")),
        }
    }

    /// An object of the park's, of the user's, a shipped one, or a new one.
    pub(crate) fn start_modelling(&mut self, name: &str) -> Result<(), String> {
        let library = match library_with::<Object>(self.park(), name) {
            Err(crate::theme::Missing::Broken(why)) => return Err(why.to_string()),
            other => other.unwrap_or_else(|_| self.park().library.clone()),
        };
        if library.find::<Object>(name).is_ok_and(|own| !own.meshes.is_empty()) {
            return Err(tr!("another program's model can be placed, but not changed"));
        }
        if library != self.park().library {
            self.edit_park(|park| park.library = library)?;
        }
        let day = Theme::preferred();
        self.leave_panel();
        let camera = Shot { heading: Some(HEADING), tilt: Some(TILT), ..Shot::default() };
        let camera_before = std::mem::replace(&mut self.view.camera, camera);
        self.mode = Mode::Model(Box::new(Modeller {
            name: name.to_owned(),
            source: None,
            object: Arc::default(),
            row: usize::MAX,
            column: 0,
            pick: None,
            sketch: None,
            hidden: Default::default(),
            is_wireframe: false,
            stage: None,
            theme: Arc::new(Theme {
                sun_heading: day.sun_heading + Modeller::TURN as f32,
                ..Theme::clone(&day)
            }),
            camera_before,
        }));
        self.follow_the_model()
    }

    /// After any command, since an undo changes the object too.
    pub(crate) fn follow_the_model(&mut self) -> Result<(), String> {
        let Some(own) = self.modeller() else { return Ok(()) };
        let source = self.park().library.find::<Object>(&own.name).ok();
        if own.stage.is_some()
            && source.as_ref().map(Arc::as_ptr) == own.source.as_ref().map(Arc::as_ptr)
        {
            return Ok(());
        }
        let object = match source.clone().unwrap_or_default() {
            own if own.steps.is_empty() => own.with_steps(Vec::new()).map(Arc::new),
            own => Ok(own),
        };
        let object = object.map_err(|(_, why)| why).inspect_err(|_| self.leave_panel())?;
        let own = self.modeller_mut()?;
        if object.model.layers.len() != own.object.model.layers.len() {
            own.hidden.clear();
        }
        own.pick = object.model.patch.as_ref().and_then(|own| own.face).map(Pick::Face);
        (own.source, own.object, own.sketch) = (source, object, None);
        own.set_the_stage();
        self.move_in_the_model(0, 0);
        Ok(())
    }

    /// Takes all the steps again, as one undo step, or changes nothing.
    pub(crate) fn remodel(
        &mut self,
        change: impl FnOnce(&mut Vec<Step>) -> Result<(), String>,
    ) -> Result<(), String> {
        let own = self.modeller_mut()?;
        let (name, old, mut steps) =
            (own.name.clone(), own.object.clone(), own.object.steps.clone());
        change(&mut steps)?;
        let is_new = steps.len() > old.steps.len();
        let object =
            old.with_steps(steps.clone()).map_err(|why| refusal(&old.steps, &steps, why))?;
        let shipped = Object::SHIPPED.iter().find(|(own, _)| *own == name).map(|(_, own)| *own);
        let text =
            object.text(self.park().library.text::<Object>(&name).or(shipped).unwrap_or_default());
        self.edit_park(|park| match object.model.layers.is_empty() {
            true => park.library.remove::<Object>(&name),
            false => drop(park.library.put(&name, &text, object)),
        })?;
        if is_new {
            let own = self.modeller_mut()?;
            (own.row, own.column) = (steps.len() - 1, 0);
        }
        Ok(())
    }

    /// Among the steps and their arguments, or on the face that is being drawn on.
    pub(crate) fn move_in_the_model(&mut self, down: isize, right: isize) {
        let Ok(own) = self.modeller_mut() else { return };
        if let Some(sketch) = &mut own.sketch {
            let by = DVec2::new(right as f64, -down as f64).clamp_length_max(400.0) * SKETCH_STEP;
            sketch.cursor = (sketch.cursor + by).map(|own| rounded(own, 3));
            return;
        }
        let count = own.object.steps.len();
        own.row = shifted(own.row.min(count.saturating_sub(1)), down, count);
        let count = own.step().map_or(0, |own| own.verb.arguments.len());
        own.column = if down == 0 { shifted(own.column, right, count) } else { 0 };
    }

    pub(super) fn photo_of_the_model(&self, size: Size) -> Option<Photo> {
        let own = self.modeller()?;
        let (stage, bounds) = (own.stage.clone()?, own.bounds());
        let by = stage.park.scenery[0].placement(&stage.park);
        let placed = |point: DVec3| by.transform_point3(point.as_vec3());
        let corner = |own: u8| {
            placed(DVec3::select(
                BVec3::new(own & 1 > 0, own & 2 > 0, own & 4 > 0),
                bounds.max,
                bounds.min,
            ))
        };
        let lines =
            own.marks().into_iter().map(|line| line.into_iter().map(placed).collect()).collect();
        let is_aboard = matches!(self.view.camera.view, View::Ride | View::Chase | View::Graphs);
        let shot = Shot {
            view: if is_aboard { View::Orbit } else { self.view.camera.view },
            coaster: None,
            ..self.view.camera.clone()
        };
        let photo = Photo::new(
            Content { has_grid: true, ..Content::plain(stage, own.theme.clone()) },
            shot,
            size,
        );
        Some(Photo {
            subject: Some((0..8).map(corner).collect()),
            overlay: Overlay { lines, ..Overlay::default() },
            ..photo
        })
    }
}
