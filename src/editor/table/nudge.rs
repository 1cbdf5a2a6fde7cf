//! Nudges whose effects are built in the background, so that a held key never waits for them.
//!
//! The table shows the newest nudge at once. All pending nudges concern the row under the cursor,
//! since any other command applies them first.

use std::sync::Arc;

use crate::edit::{Edit, EditError, PendingEdit};
use crate::editor::document::CursorAfterEdit;
use crate::editor::{Editor, EditorError, Job, JobQueue, Nudge};
use crate::elements::Blueprint;
use crate::parameters::Values;

/// The most nudges in the queue. When it is full, a new nudge replaces the last.
const MAX_PENDING_NUDGES: usize = 3;
/// A track of more metres than this gets no preview, which would be a third analysis in memory.
const MAX_PREVIEWED_LENGTH: f64 = 10_000.0;

impl Editor {
    /// The newest nudge that is not in the park yet.
    pub(crate) fn latest_nudge(&self) -> Option<&Nudge> {
        self.background.nudges.back()
    }

    /// The name and the values of the element under the cursor, pending nudges included.
    pub(crate) fn element_under_cursor(&self) -> Option<(String, Values)> {
        let (element, _) = self.coaster().element_at(self.cursor.segment)?;
        let spec = if let Some(Nudge::Element(spec)) = self.latest_nudge() {
            spec
        } else {
            &element.built.values
        };
        Some((
            spec.name.clone(),
            Values::from_spec(&Blueprint::for_element(element).0.parameters, spec),
        ))
    }

    pub(crate) fn queue_nudge(&mut self, nudge: Nudge) -> Result<(), EditorError> {
        let nudges = &mut self.background.nudges;
        nudges.truncate(MAX_PENDING_NUDGES - 1);
        nudges.push_back(nudge);
        if self.is_scripted { self.apply_nudges() } else { Ok(()) }
    }

    fn nudge_to_edit(&self, nudge: &Nudge) -> Option<Edit> {
        Some(match nudge {
            Nudge::Segment(segment) => {
                Edit::Set { first: self.cursor.segment, segments: vec![*segment] }
            }
            Nudge::End(target) => {
                Edit::Drag(self.cursor.segment, *target - self.built_end_of_current_row())
            }
            Nudge::Element(spec) => {
                let (element, segments) = self.coaster().element_at(self.cursor.segment)?;
                let blueprint = Blueprint::for_element(element).0;
                Edit::Build {
                    segments,
                    values: Values::from_spec(&blueprint.parameters, spec),
                    blueprint: Box::new(blueprint),
                }
            }
        })
    }

    /// Applies all pending nudges on this thread. If one fails, the later ones are dropped.
    pub(crate) fn apply_nudges(&mut self) -> Result<(), EditorError> {
        self.background.nudge_ticket = None;
        std::mem::take(&mut self.background.nudges).iter().try_for_each(|nudge| {
            self.nudge_to_edit(nudge).map_or(Ok(()), |edit| self.edit(&edit, CursorAfterEdit::Stay))
        })
    }

    /// The job that builds the oldest nudge, unless a job is already building it. It makes a
    /// preview for the picture, and then queues a second job to check the closure.
    pub(crate) fn nudge_job(&mut self) -> Option<Job> {
        let edit = self.nudge_to_edit(
            self.background.nudges.front().filter(|_| self.background.nudge_ticket.is_none())?,
        )?;
        let ticket = self.background.nudge_ticket.insert(Arc::new(())).clone();
        let park = self.document.park().clone();
        let index = self.cursor.coaster;
        let holds = self.holds_later_track;
        let is_previewed = !self.output.is_link_slow && self.path().length() < MAX_PREVIEWED_LENGTH;
        let old = self
            .nudge_preview()
            .or(self.background.analysis.as_ref())
            .filter(|_| is_previewed)
            .cloned();
        let work = move || {
            let pending = PendingEdit::new(&park, index, &edit, holds);
            let likely_coaster =
                old.as_ref().and(pending.as_ref().ok()).and_then(|pending| pending.preview(&park));
            let preview = old
                .zip(likely_coaster)
                .and_then(|(old, coaster)| old.preview(park.with_coaster(index, coaster)));
            (move || pending?.finish(&park, index), preview)
        };
        Some(Job::new(
            JobQueue::Search,
            work,
            move |editor: &mut Self, (check_closure, preview)| {
                let is_current_ticket =
                    move |current_ticket: &mut Arc<()>| Arc::ptr_eq(current_ticket, &ticket);
                if editor.background.nudge_ticket.as_mut().is_some_and(is_current_ticket.clone()) {
                    editor.background.nudge_preview =
                        preview.or(editor.background.nudge_preview.take());
                    let finish = move |editor: &mut Self, applied: Result<_, EditError>| {
                        if editor.background.nudge_ticket.take_if(is_current_ticket).is_none() {
                            return Ok(());
                        }
                        editor.background.nudges.pop_front();
                        let result = applied
                            .map_err(EditorError::from)
                            .and_then(|applied| editor.commit_edit(applied, CursorAfterEdit::Stay));
                        result.inspect_err(|_| editor.background.nudges.clear())
                    };
                    editor.background.jobs.push(Job::new(JobQueue::Search, check_closure, finish));
                }
                Ok(())
            },
        ))
    }
}
