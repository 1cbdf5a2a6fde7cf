//! The guide to a first coaster.

use crate::check::FindingKind;
use crate::editor::{Editor, Focus};
use crate::i18n::tr;
use crate::ride::count_inversions;
use crate::track::SegmentKind;

/// While the track ends higher than this many metres, the guide asks for a drop.
const DROP_HEIGHT: f64 = 12.0;

impl Editor {
    /// The text of the guide's next step, which follows from what has been built.
    pub(crate) fn guide_text(&self) -> Option<String> {
        // The guide knows nothing of the plan, whose own hints would be hidden.
        let guide = self.guide.filter(|_| !self.is_plan_shown())?;
        let analysis = self.background.analysis.as_ref()?;
        let path = self.path();
        let is_last_step = self.focus() == Focus::Ride || (guide.has_ridden && path.is_closed());
        // The last step gives way to a message such as "Saved", and saving the park ends the guide.
        if is_last_step && (self.message.is_some() || self.document.file.is_some()) {
            return None;
        }
        let key = |command: &str| self.keymap.hint(command);
        let has_problem =
            analysis.findings().iter().any(|finding| finding.kind() != FindingKind::Open);
        let element_step = |step: usize, name: &str, what: String| {
            tr!(
                "Step {step} of 6, {what}: press {key}, type {name}, then enter",
                step,
                what,
                key = key("element"),
                name
            )
        };
        Some(match self.focus() {
            Focus::ToolPanel => tr!("The green track is only a proposal: enter takes it"),
            _ if is_last_step => tr!(
                "Step 6 of 6: {picture} saves a picture and {save} the park. That is all!",
                picture = key("screenshot"),
                save = key("save")
            ),
            _ if has_problem => tr!(
                "Something is wrong: {next} goes there, and {undo} takes your last step back",
                next = key("next-finding"),
                undo = key("undo")
            ),
            _ if path.is_closed() => tr!("Step 5 of 6: press {key} to ride it", key = key("ride")),
            _ if self.coaster().segments().all(|segment| segment.kind != SegmentKind::Lift) => {
                element_step(1, "lift", tr!("a lift"))
            }
            _ if count_inversions(path) > 0 => {
                tr!("Step 4 of 6: press {key} to close the circuit", key = key("autocomplete"))
            }
            _ if path.end().position.y > DROP_HEIGHT => element_step(2, "plunge", tr!("a drop")),
            _ => element_step(3, "loop", tr!("a loop")),
        })
    }
}
