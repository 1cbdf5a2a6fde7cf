//! Running a tool's search in the background.

use std::sync::Arc;

use super::generator_form::GeneratorForm;
use super::panel::{SearchResult, Tool, ToolPanel, TypeAhead};
use super::proposals::{
    MAX_RIDES_HOME, RIDE_CANDIDATES, propose_closures, propose_element, propose_fit, propose_fixes,
    propose_rides,
};
use crate::editor::mode::Mode;
use crate::editor::{Editor, Job, JobQueue};
use crate::i18n::tr;
use crate::parameters::{ParameterSet, Values};

impl Editor {
    pub(crate) fn open_tool_panel(&mut self, tool: Tool, form: Values) {
        if self.mode.tool_panel().and_then(ToolPanel::proposal).is_some() {
            self.show_message(tr!("Dropped the earlier proposal, which was not taken."));
        }
        let panel = ToolPanel {
            tool,
            opened_with: (String::new(), form.clone()),
            form,
            selected_field: 0,
            search_result: SearchResult::default(),
            selected_proposal: 0,
            first_visible_change: 0,
            type_ahead: None,
            search_ticket: None,
        };
        self.enter_mode(Mode::Tool(Box::new(panel)));
        self.view.maximised = None;
        self.start_search();
    }

    /// Leaves the tool panel, and tells the user if that discards a change.
    pub(crate) fn drop_proposal(&mut self) {
        let has_changes =
            self.proposal().is_some_and(|pending| *pending.analysis.park != *self.park());
        let is_fitting = self.mode.tool_panel().and_then(ToolPanel::progress).is_some();
        self.leave_panel();
        if is_fitting {
            self.show_message(tr!("Stopped the fit."));
        } else if has_changes {
            self.show_message(tr!("Dropped the proposal."));
        }
    }

    /// Accepts the proposal, and then plays the input that was typed during the search. If there is
    /// nothing to accept, the keys are dropped, as they were meant for another state.
    fn accept_and_replay(&mut self, TypeAhead { lines, keys }: TypeAhead) {
        self.run_lines(["take".into()].into_iter().chain(lines).collect());
        if self.mode.tool_panel().is_some() {
            return;
        }
        for key in keys {
            if let Some(next) = self.type_ahead() {
                next.keys.push(key);
            } else if !self.has_quit {
                self.press(key);
            }
        }
    }

    pub(crate) fn type_ahead(&mut self) -> Option<&mut TypeAhead> {
        self.mode.tool_panel_mut()?.type_ahead.as_mut()
    }

    /// Starts the tool's search in the background. The old proposals stay until it ends.
    pub(crate) fn start_search(&mut self) {
        let Some(tool_panel) = self.mode.tool_panel_mut() else { return };
        let ticket = Arc::downgrade(tool_panel.search_ticket.insert(Arc::new(())));
        let search_ticket = ticket.clone();
        let tool = tool_panel.tool.clone();
        let form = tool_panel.form.clone();
        let count = if self.is_scripted { 1 } else { RIDE_CANDIDATES };
        let park = self.document.park().clone();
        let index = self.cursor.coaster;
        let holds_later_track = self.holds_later_track;
        let receive = move |editor: &mut Self, result: SearchResult| {
            let is_awaited = |tool_panel: &&mut ToolPanel| {
                tool_panel
                    .search_ticket
                    .as_ref()
                    .is_some_and(|awaited| ticket.ptr_eq(&Arc::downgrade(awaited)))
            };
            if let Some(tool_panel) = editor.mode.tool_panel_mut().filter(is_awaited) {
                tool_panel.search_result = result;
                tool_panel.selected_proposal = 0;
                tool_panel.search_ticket = None;
                if let Some(type_ahead) = tool_panel.type_ahead.take() {
                    editor.accept_and_replay(type_ahead);
                }
            }
            Ok(())
        };
        let search = move || {
            let result = match tool {
                Tool::Autocomplete => propose_closures(&park, index, MAX_RIDES_HOME),
                Tool::Element { blueprint, segments, rebuilds } => propose_element(
                    &park,
                    index,
                    blueprint,
                    form,
                    segments,
                    rebuilds,
                    holds_later_track,
                ),
                Tool::Fit { length, progress } => propose_fit(&park, index, length, &|now| {
                    progress.lock().into_iter().for_each(|mut shown| *shown = now);
                    // The panel drops the ticket when the user leaves it.
                    search_ticket.strong_count() > 0
                }),
                Tool::Fixes(analysis, finding) => propose_fixes(&analysis, finding),
                Tool::Generate(rows) => {
                    propose_rides(&park, index, &GeneratorForm::from_values(&form), rows, count)
                }
            };
            result.unwrap_or_else(|error| SearchResult {
                warning: Some(error.to_string()),
                ..SearchResult::default()
            })
        };
        self.background.jobs.push(Job::new(JobQueue::Search, search, receive));
    }
}
