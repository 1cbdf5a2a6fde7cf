//! The panel in which track is proposed, and shown as a ghost until it is taken or dropped.

use std::ops::Range;
use std::sync::Arc;

use super::Editor;
use super::commands::shifted;
use super::editor::{Focus, survey_of};
use super::jobs::{Job, Lane};
use crate::check::Survey;
use crate::park::{Coaster, Park};

/// The park as it would be.
pub(super) struct Proposal {
    pub survey: Arc<Survey>,
    /// The new segments.
    pub rows: Range<usize>,
}

impl Proposal {
    pub fn new(park: &Park, index: usize, coaster: Coaster, rows: Range<usize>) -> Self {
        let mut park = park.clone();
        park.coasters[index] = coaster;
        Self { survey: Arc::new(survey_of(Arc::new(park))), rows }
    }
}

/// What a search came back with.
#[derive(Default)]
pub(super) struct Offers {
    pub proposals: Vec<Proposal>,
    /// Why there are none, or why they are not clean.
    pub remark: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Tool {
    Autocomplete,
}

pub(super) struct Workshop {
    pub tool: Tool,
    pub offers: Offers,
    pub chosen: usize,
    /// Set when Enter comes before the search ends, as it does from fast hands.
    pub take_when_ready: bool,
    /// The search whose answer is awaited. Any other answer is out of date.
    search: Option<Arc<()>>,
}

impl Workshop {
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
        self.choose(by);
    }
}

impl Editor {
    pub(super) fn open_workshop(&mut self, tool: Tool) {
        self.workshop = Some(Workshop {
            tool,
            offers: Offers::default(),
            chosen: 0,
            take_when_ready: false,
            search: None,
        });
        (self.focus, self.enlarged) = (Focus::Workshop, None);
    }

    /// Starts a search in the background. What is on offer stays until it ends.
    pub(super) fn search(&mut self, search: impl FnOnce(&Park, usize) -> Offers + Send + 'static) {
        let Some(workshop) = &mut self.workshop else { return };
        let ticket = workshop.search.insert(Arc::new(())).clone();
        let (park, index) = (self.document.park().clone(), self.cursor.coaster);
        let receive = move |editor: &mut Self, offers: Offers| {
            let is_awaited = |workshop: &&mut Workshop| {
                workshop.search.as_ref().is_some_and(|awaited| Arc::ptr_eq(awaited, &ticket))
            };
            if let Some(workshop) = editor.workshop.as_mut().filter(is_awaited) {
                (workshop.offers, workshop.chosen, workshop.search) = (offers, 0, None);
                if std::mem::take(&mut workshop.take_when_ready) {
                    editor.run_in_turn(vec!["take".into()]);
                }
            }
            Ok(())
        };
        self.jobs.push(Job::new(Lane::Search, move || search(&park, index), receive));
    }
}
