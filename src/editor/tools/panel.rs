//! The panel in which track is proposed, and shown as a ghost until it is taken or dropped.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use crate::check::Analysis;
use crate::editor::analysis::analyse;
use crate::editor::table::offset_index;
use crate::elements::Blueprint;
use crate::elements::Size;
use crate::fit::Progress;
use crate::i18n::tr;
use crate::input::Key;
use crate::numeric::rounded;
use crate::parameters::Values;
use crate::park::{Coaster, Park};
use crate::units::Count;

/// A change that a tool proposes, held as the analysis of the park with that change made.
pub(crate) struct Proposal {
    pub analysis: Arc<Analysis>,
    pub coaster: usize,
    /// The new segments.
    pub segments: Range<usize>,
    /// A message that says what accepting the proposal does.
    pub description: String,
}

impl Proposal {
    /// The value that the proposed element has for field `index` of its `form`, if the form leaves that
    /// to follow from its other values.
    fn followed_value(&self, form: &Values, index: usize) -> Option<f64> {
        let (parameter, value) = form.numbers.get(index)?;
        let coaster = &self.analysis.park.coasters[self.coaster];
        let (element, segments) = coaster.element_at(self.segments.start)?;
        if form.is_derived(parameter) {
            return element.built.values.parameters.get(parameter.name()).copied();
        }
        let role = parameter.role.filter(|_| value.is_none())?;
        let run = self.analysis.runs[self.coaster].as_ref().ok();
        let size = Size::in_coaster(coaster, &self.analysis.paths[self.coaster], run, segments);
        size.get(role).map(|figure| rounded(figure, 1))
    }

    pub fn new(park: &Park, index: usize, coaster: Coaster, rows: Range<usize>) -> Self {
        Self {
            analysis: Arc::new(analyse(Arc::new(park.with_coaster(index, coaster)), None, None)),
            coaster: index,
            description: tr!("Added {segments}.", segments = Count::segments(rows.len())),
            segments: rows,
        }
    }
}

/// The proposals from a tool's search, and the messages shown with them.
#[derive(Default)]
pub(crate) struct SearchResult {
    pub proposals: Vec<Proposal>,
    /// Why there are no proposals, or what is wrong with them.
    pub warning: Option<String>,
    /// Information that is not a problem, such as the train's entry speed.
    pub note: Option<String>,
    /// What the proposal changes, item by item.
    pub changes: Vec<String>,
}

#[derive(Clone)]
pub(crate) enum Tool {
    Autocomplete,
    Element {
        blueprint: Blueprint,
        /// The segments that the element replaces. Empty for an insertion.
        segments: Range<usize>,
        /// Whether the element there is built again even if its values stay the same.
        rebuilds: bool,
    },
    /// The ride generator, with the segments that `Make::Redo` would replace.
    Generate(Range<usize>),
    /// Fixes for the finding at this index of the analysis.
    Fixes(Arc<Analysis>, usize),
    Fit {
        /// The metres of track that are asked for.
        length: Option<f64>,
        /// How far the search has got. Its thread writes this.
        progress: Arc<Mutex<Progress>>,
    },
}

/// Input that arrived during a search, to be played once the proposal has been accepted.
pub(crate) struct TypeAhead {
    pub lines: Vec<String>,
    pub keys: Vec<Key>,
}

pub(crate) struct ToolPanel {
    pub tool: Tool,
    pub form: Values,
    pub selected_field: usize,
    /// The command line that opened the panel, and the form as it was just after that line.
    pub opened_with: (String, Values),
    pub search_result: SearchResult,
    pub selected_proposal: usize,
    pub first_visible_change: usize,
    /// Set when Enter arrives before the search ends, as with fast typing or a slow link.
    pub type_ahead: Option<TypeAhead>,
    /// Identifies, by its address, the search that is awaited. Any other result is out of date.
    pub(crate) search_ticket: Option<Arc<()>>,
}

impl ToolPanel {
    /// The value of a field that follows from the others, as the proposed element has it.
    pub fn followed_value(&self, index: usize) -> Option<f64> {
        let proposal = self.proposal().filter(|_| matches!(self.tool, Tool::Element { .. }))?;
        proposal.followed_value(&self.form, index)
    }

    pub fn proposal(&self) -> Option<&Proposal> {
        self.search_result.proposals.get(self.selected_proposal)
    }

    /// Whether the element has only default keyframes or points, which the user will want to edit.
    pub fn is_draft(&self) -> bool {
        !self.form.handles().is_empty() && !self.opened_with.0.contains('=')
    }

    pub fn is_searching(&self) -> bool {
        self.search_ticket.is_some()
    }

    /// How far a fit has got, while it is searching.
    pub fn progress(&self) -> Option<Progress> {
        match &self.tool {
            Tool::Fit { progress, .. } if self.is_searching() => Some(*progress.lock().ok()?),
            _ => None,
        }
    }

    pub fn step_proposal(&mut self, by: isize) {
        self.selected_proposal =
            offset_index(self.selected_proposal, by, self.search_result.proposals.len());
    }

    pub fn step(&mut self, by: isize) {
        if !self.search_result.changes.is_empty() {
            self.first_visible_change =
                offset_index(self.first_visible_change, by, self.search_result.changes.len());
        } else if self.form.numbers.is_empty() {
            self.step_proposal(by);
        } else {
            self.selected_field = offset_index(self.selected_field, by, self.form.numbers.len());
        }
    }
}
