//! The editor's state.

use std::collections::{BTreeMap, VecDeque};
use std::fmt::Display;
use std::ops::Range;
use std::sync::Arc;

use by_address::ByAddress;

use super::analysis::LatestAnalysis;
use super::command::CommandResult;
use super::document::{Document, RecoveryFile};
use super::input::{Keymap, PendingInput, Registers, Scope};
use super::jobs;
use super::landscape::TerrainTools;
use super::mode::{Focus, Mode};
use super::panel_settings::{
    BottomPanelView, BottomTab, GuideProgress, OutputSettings, PictureView, TableView,
};
use super::site::SiteTools;
use super::table::{Column, Cursor};
use super::tools::Proposal;
use crate::assets::Theme;
use crate::park::{Coaster, ElementSpec, Park, View};
use crate::track::{CentreLine, Segment};

pub type Job = jobs::Job<Editor>;
pub type JobCallback = jobs::JobCallback<Editor>;

/// An action that the editor asks of the terminal session, since it cannot do it itself.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum SessionRequest {
    Redraw,
    Suspend,
    /// Delete this recovery file, once its work is in a new one.
    DiscardRecoveryFile(RecoveryFile),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Message {
    pub text: String,
    pub is_error: bool,
}

/// A small change that is waiting to be built: the new value of the row under the cursor.
pub(crate) enum Nudge {
    Segment(Segment),
    Element(ElementSpec),
    /// The place that the row's end is dragged to.
    End(glam::DVec3),
}

/// The state of the editor's background work.
#[derive(Default)]
pub(crate) struct BackgroundWork {
    /// The nudges that are waiting to be built, oldest first.
    pub nudges: VecDeque<Nudge>,
    /// Identifies, by its address, the job that is building the oldest nudge.
    pub nudge_ticket: Option<Arc<()>>,
    /// The newest analysis. It lags behind the park while a job works on the next.
    pub analysis: Option<LatestAnalysis>,
    /// The likely result of the last nudge, not yet checked. Only the picture uses it.
    pub nudge_preview: Option<LatestAnalysis>,
    /// The park for which an analysis job was last queued.
    pub queued_park: Option<ByAddress<Arc<Park>>>,
    pub jobs: Vec<Job>,
}

pub struct Editor {
    pub(crate) document: Document,
    pub(crate) cursor: Cursor,
    pub(crate) mode: Mode,
    /// The index of the selected field of `mode_form`.
    pub(crate) mode_form_field: usize,

    /// Whether an edit leaves the track after it in place.
    pub(crate) holds_later_track: bool,
    /// Whether commands come from a script, so that the editor neither prompts nor guesses.
    pub(crate) is_scripted: bool,
    pub(crate) table: TableView,
    pub(crate) view: PictureView,
    pub(crate) bottom_panel: BottomPanelView,
    pub(crate) output: OutputSettings,
    pub(crate) terrain_tools: TerrainTools,
    pub(crate) site_tools: SiteTools,
    pub(crate) guide: Option<GuideProgress>,
    pub(crate) keymap: Keymap,
    /// Runs a command line. The command table is passed in, as it depends on every feature.
    pub(super) dispatch: fn(&mut Editor, &str) -> CommandResult,
    pub(crate) input: PendingInput,
    pub(crate) registers: Registers,
    pub(crate) background: BackgroundWork,
    pub(crate) message: Option<Message>,
    /// The options that have been changed and not saved, with their values in the config's syntax.
    pub(crate) changed_options: BTreeMap<&'static str, String>,
    pub(crate) session_request: Option<SessionRequest>,
    pub(crate) has_quit: bool,
    /// Whether the last `fix` left an error. A script reports this in its exit code.
    pub(crate) has_unfixed_error: bool,
}

impl Editor {
    /// Runs a command line on behalf of another command.
    pub(super) fn run_nested(&mut self, line: &str) -> CommandResult {
        (self.dispatch)(self, line)
    }

    pub fn park(&self) -> &Park {
        self.document.park()
    }

    #[cfg(feature = "unstable-internals")]
    pub fn revision(&self) -> u64 {
        self.document.revision()
    }

    #[cfg(feature = "unstable-internals")]
    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    pub(crate) fn coaster(&self) -> &Coaster {
        &self.park().coasters[self.cursor.coaster]
    }

    pub(crate) fn path(&self) -> &CentreLine {
        &self.document.paths()[self.cursor.coaster]
    }

    pub(crate) fn columns(&self) -> [Column; 5] {
        if self.table.global_angles { Column::GLOBAL } else { Column::LOCAL }
    }

    pub fn column(&self) -> Column {
        let columns = self.columns();
        columns[self.cursor.column.min(columns.len() - 1)]
    }

    pub(crate) fn theme(&self) -> Arc<Theme> {
        if let Some(preview) = &self.input.preview {
            return preview.theme.clone();
        }
        let PictureView { camera, theme_override, default_theme, .. } = &self.view;
        let theme_name = camera.theme.as_deref().or(self.park().theme.as_deref());
        let chosen =
            theme_override.as_ref().or(default_theme.as_ref().filter(|_| theme_name.is_none()));
        chosen.cloned().unwrap_or_else(|| self.park().library.find_or_default(theme_name))
    }

    pub(crate) fn show_message(&mut self, text: String) {
        self.message = Some(Message { text, is_error: false });
    }

    pub fn show_error(&mut self, error: impl Display) {
        self.message = Some(Message { text: error.to_string(), is_error: true });
    }

    /// Makes one undo step of all that `work` changes.
    pub(crate) fn with_undo_group<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.document.revision();
        let result = work(self);
        self.document.merge_undo_steps_since(before);
        result
    }

    pub fn focus(&self) -> Focus {
        self.mode.focus()
    }

    /// The scope whose key bindings apply now.
    pub(crate) fn scope(&self) -> Scope {
        match (self.focus(), self.bottom_panel.tab) {
            (Focus::Table, _) if self.view.camera.view == View::Plan => Scope::Plan,
            (Focus::Table, _) => Scope::Table,
            (Focus::Site, _) => Scope::Site,
            (Focus::BottomPanel, BottomTab::Graphs) => Scope::Graphs,
            (Focus::Camera, _) => Scope::Camera,
            (Focus::BottomPanel, BottomTab::Warnings) => Scope::Warnings,
            (Focus::ToolPanel, _) => Scope::ToolPanel,
            (Focus::Keyframes, _) => Scope::Keyframes,
            (Focus::Model, _) => Scope::Model,
            (Focus::Terrain, _) => Scope::Terrain,
            (Focus::Scenery, _) => Scope::Scenery,
            (Focus::Ride, _) => Scope::Ride,
            (Focus::Start, _) => Scope::Start,
        }
    }

    /// Switches to `mode`, dropping any proposal, and any outline or move of an object that is under way.
    pub(crate) fn enter_mode(&mut self, mode: Mode) {
        self.terrain_tools.picked_up = None;
        self.site_tools.corners.clear();
        self.mode_form_field = 0;
        match std::mem::replace(&mut self.mode, mode) {
            Mode::Ride { camera_before, .. } => self.view.camera = *camera_before,
            Mode::Model(modeller) => self.view.camera = modeller.saved_camera,
            _ => {}
        }
    }

    pub(crate) fn leave_panel(&mut self) {
        self.enter_mode(Mode::Table);
    }

    /// Closes any tool panel. Call it when the park changes, which makes the proposals stale.
    pub(crate) fn close_tool_panel(&mut self) {
        if self.mode.tool_panel().is_some() {
            self.leave_panel();
        }
    }

    /// The proposal on display: a picker's preview, or else the one selected in the tool panel.
    pub(crate) fn proposal(&self) -> Option<&Proposal> {
        match &self.input.preview {
            Some(preview) => preview.search_result.proposals.first(),
            None => self.mode.tool_panel()?.proposal(),
        }
    }

    /// The analysis that the panels and the picture show: the proposal's, or else the park's.
    pub(crate) fn displayed_analysis(&self) -> Option<LatestAnalysis> {
        let proposed =
            self.proposal().map(|proposal| LatestAnalysis::new(proposal.analysis.clone()));
        proposed.or_else(|| self.background.analysis.clone())
    }

    pub(crate) fn displayed_coaster(&self) -> usize {
        self.proposal().map_or(self.cursor.coaster, |proposal| proposal.coaster)
    }

    /// The proposed segments, or else the selected ones.
    pub(crate) fn highlighted_segments(&self) -> Range<usize> {
        self.proposal().map_or_else(|| self.selection(), |proposal| proposal.segments.clone())
    }
}
