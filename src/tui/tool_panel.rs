//! The panel in which track is proposed, and shown as a ghost until it is taken or dropped.

use std::ops::Range;
use std::sync::Arc;

use super::Editor;
use super::commands::{CANDIDATES, propose_closures, propose_element, propose_rides, shifted};
use super::editor::Focus;
use super::jobs::{Job, Lane, analyse};
use crate::check::Analysis;
use crate::design::{Blueprint, Values};
use crate::park::{Coaster, Park};

/// The park as it would be.
pub(super) struct Proposal {
    pub analysis: Arc<Analysis>,
    pub coaster: usize,
    /// The new segments.
    pub rows: Range<usize>,
}

impl Proposal {
    pub fn new(park: &Park, index: usize, coaster: Coaster, rows: Range<usize>) -> Self {
        Self {
            analysis: Arc::new(analyse(Arc::new(park.with_coaster(index, coaster)))),
            coaster: index,
            rows,
        }
    }
}

/// What a search came back with.
#[derive(Default)]
pub(super) struct Offers {
    pub proposals: Vec<Proposal>,
    /// Why there are none, or why they are not clean.
    pub remark: Option<String>,
    pub note: Option<String>,
}

#[derive(Clone)]
pub(super) enum Tool {
    Autocomplete,
    /// With the segments that it takes the place of.
    Element(Blueprint, Range<usize>),
    /// With the segments that would be redone.
    Generate(Range<usize>),
}

pub(super) struct ToolPanel {
    pub tool: Tool,
    pub form: Values,
    pub field: usize,
    pub offers: Offers,
    pub chosen: usize,
    /// Set when Enter comes before the search ends, as it does from fast hands.
    pub take_when_ready: bool,
    /// The search whose answer is awaited. Any other answer is out of date.
    search: Option<Arc<()>>,
}

impl ToolPanel {
    pub fn proposal(&self) -> Option<&Proposal> {
        self.offers.proposals.get(self.chosen)
    }

    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    pub fn choose(&mut self, by: isize) {
        self.chosen = shifted(self.chosen, by, self.offers.proposals.len());
    }

    pub fn step(&mut self, by: isize) {
        if self.form.0.is_empty() {
            self.choose(by);
        } else {
            self.field = shifted(self.field, by, self.form.0.len());
        }
    }
}

impl Editor {
    pub(super) fn open_tool_panel(&mut self, tool: Tool, form: Values) {
        self.tool_panel = Some(ToolPanel {
            tool,
            form,
            field: 0,
            offers: Offers::default(),
            chosen: 0,
            take_when_ready: false,
            search: None,
        });
        (self.focus, self.enlarged) = (Focus::ToolPanel, None);
        self.propose();
    }

    /// Starts a search in the background. What is on offer stays until it ends.
    pub(super) fn propose(&mut self) {
        let Some(tool_panel) = &mut self.tool_panel else { return };
        let ticket = tool_panel.search.insert(Arc::new(())).clone();
        let (tool, form, count) = (
            tool_panel.tool.clone(),
            tool_panel.form.clone(),
            if self.is_scripted { 1 } else { CANDIDATES },
        );
        let (park, index) = (self.document.park().clone(), self.cursor.coaster);
        let receive = move |editor: &mut Self, offers: Offers| {
            let is_awaited = |tool_panel: &&mut ToolPanel| {
                tool_panel.search.as_ref().is_some_and(|awaited| Arc::ptr_eq(awaited, &ticket))
            };
            if let Some(tool_panel) = editor.tool_panel.as_mut().filter(is_awaited) {
                (tool_panel.offers, tool_panel.chosen, tool_panel.search) = (offers, 0, None);
                if std::mem::take(&mut tool_panel.take_when_ready) {
                    editor.run_in_turn(vec!["take".into()]);
                }
            }
            Ok(())
        };
        let search = move || {
            let offers = match tool {
                Tool::Autocomplete => propose_closures(&park, index),
                Tool::Element(blueprint, rows) => {
                    propose_element(&park, index, &blueprint, &form, rows)
                }
                Tool::Generate(rows) => propose_rides(&park, index, &form, rows, count),
            };
            offers.unwrap_or_else(|why| Offers { remark: Some(why), ..Offers::default() })
        };
        self.jobs.push(Job::new(Lane::Search, search, receive));
    }
}
