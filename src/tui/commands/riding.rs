//! The live ride.

use std::time::Instant;

use super::call::following;
use super::{Call, Group, Outcome, Scope, command};
use crate::park::{Shot, View};
use crate::tui::Editor;
use crate::tui::editor::Focus;

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "Riding", scope: Scope::Anywhere, commands: &[
    command("ride", "R", "Ride this coaster", ride),
    command("time SECONDS", "", "Put the trains where they are at a time", |editor, call| call.needed(Shot::TIME, "seconds").map(|time| editor.camera.time = Some(time))),
]};

#[rustfmt::skip]
pub(super) const ABOARD: Group = Group { title: "On the ride", scope: Scope::Ride, commands: &[
    command("play", "space enter", "Run or pause the train", play),
    command("forward [COUNT]", "] +", "Jump two seconds on; left and right step a tenth", |editor, call| call.count().map(|count| editor.scrub(2.0 * count as f64)).map_err(Into::into)),
    command("rewind [COUNT]", "[ -", "Jump two seconds back", |editor, call| call.count().map(|count| editor.scrub(-2.0 * count as f64)).map_err(Into::into)),
    command("seat", "v", "Look from the seat, from behind, or from outside", seat),
]};

fn ride(editor: &mut Editor, _: &mut Call) -> Outcome {
    let was_aboard = editor.focus == Focus::Ride;
    editor.leave_panel();
    if !was_aboard {
        editor.current_analysis().runs[editor.cursor.coaster]
            .as_ref()
            .map_err(|why| why.explain())?;
        let is_circuit = editor.path().is_closed();
        editor.guide.iter_mut().for_each(|guide| guide.has_ridden |= is_circuit);
        editor.camera_before_ride = Some(editor.camera.clone());
        (editor.focus, editor.camera.view, editor.camera.time) =
            (Focus::Ride, View::Ride, Some(0.0));
        editor.last_tick = Some(Instant::now());
    }
    Ok(())
}

fn play(editor: &mut Editor, _: &mut Call) -> Outcome {
    editor.last_tick =
        editor.last_tick.xor(Some(Instant::now())).filter(|_| editor.focus == Focus::Ride);
    Ok(())
}

fn seat(editor: &mut Editor, _: &mut Call) -> Outcome {
    editor.camera.view = following(&[View::Ride, View::Chase, View::Orbit], editor.camera.view, 1);
    Ok(())
}

impl Editor {
    /// Moves the ride's clock, round and round the lap.
    pub(in crate::tui) fn scrub(&mut self, seconds: f64) {
        let lap = self
            .analysis
            .as_ref()
            .and_then(|analysis| analysis.ride(self.cursor.coaster)?.run.as_ref().ok())
            .map_or(0.0, |run| run.duration());
        self.camera.time =
            Some((self.camera.time.unwrap_or(0.0) + seconds).rem_euclid(lap.max(0.1)));
    }

    /// A running train goes by the real clock, however few of its frames get drawn.
    pub fn tick(&mut self, now: Instant) {
        if let Some(before) = self.last_tick.as_mut().map(|last| std::mem::replace(last, now)) {
            self.scrub(now.saturating_duration_since(before).as_secs_f64());
        }
    }
}
