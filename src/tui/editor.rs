//! The editor's state. No terminal is involved.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::Instant;

use super::Config;
use super::cursor::{Column, Cursor};
use super::dialog::Dialog;
use super::document::Document;
use super::grounds::Grounds;
use super::guide::Guide;
use super::jobs::Job;
use super::keymap::Keymap;
use super::photo::Subject;
use super::recovery::RecoveryFile;
use super::shown::Shown;
use super::start::StartScreen;
use super::tool_panel::ToolPanel;
use crate::mesh::Heat;
use crate::park::{Coaster, Element, Park, Piece, Shot};
use crate::render::Backend;
use crate::studio::{ByAddress, facing, missing_assets};
use crate::term::{Graphics, Key};
use crate::theme::{Asset, Theme};
use crate::track::CentreLine;
use crate::words::tr;

/// The panel that takes the keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Focus {
    Table,
    /// The panel along the bottom.
    Strip,
    ToolPanel,
    Terrain,
    Scenery,
    Ride,
    Start,
    Help,
}

/// What only the session can do for the editor.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum SessionRequest {
    Redraw,
    Suspend,
    /// Delete this recovery file, once its work is in a new one.
    Discard(RecoveryFile),
}

/// What the panel along the bottom shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strip {
    Warnings,
    Graphs,
}

/// The panel that fills the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Enlarged {
    Picture,
    Focused,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Message {
    pub text: String,
    pub is_error: bool,
}

pub struct Editor {
    pub(super) document: Document,
    pub(super) cursor: Cursor,
    pub(super) global_angles: bool,
    /// Whether an edit leaves the track after it in place.
    pub(super) holding: bool,
    pub(super) camera: Shot,
    pub(super) subject: Subject,
    pub(super) grounds: Grounds,
    pub(super) heat: Option<Heat>,
    pub(super) strip: Strip,
    /// The finding that was last picked.
    pub(super) finding: Option<usize>,
    pub(super) first_graph: usize,
    pub(super) graphs_by_time: bool,
    pub(super) unfolded: Vec<ByAddress<Element>>,
    /// Whether commands come from a script, where nothing is guessed.
    pub(super) is_scripted: bool,
    pub(super) tool_panel: Option<ToolPanel>,
    /// A theme that is used whatever the park's is.
    pub theme_override: Option<Arc<Theme>>,
    pub(super) keymap: Keymap,
    pub(super) focus: Focus,
    pub(super) enlarged: Option<Enlarged>,
    /// The first row of the table on show, and how many fit. Drawing keeps these up to date.
    pub(super) scroll: usize,
    pub(super) page: usize,
    pub(super) help_scroll: usize,
    pub(super) message: Option<Message>,
    pub(super) dialog: Option<Dialog>,
    /// Command lines that run once the dialog has been answered.
    pub(super) waiting: VecDeque<String>,
    pub(super) typed_lines: Vec<String>,
    /// The digits typed before a key.
    pub(super) count: Option<usize>,
    /// The newest analysis. It lags behind the park while a job works on the next.
    pub(super) analysis: Option<Shown>,
    pub(super) analysing: Option<ByAddress<Park>>,
    pub(super) jobs: Vec<Job>,
    pub(super) has_quit: bool,
    pub(super) request: Option<SessionRequest>,
    /// `None` for the first of those that the terminal can show.
    pub graphics: Option<Graphics>,
    pub backend: Backend,
    pub(super) usable_graphics: Vec<Graphics>,
    default_theme: Option<Arc<Theme>>,
    pub(super) start_screen: Option<StartScreen>,
    pub(super) guide: Option<Guide>,
    /// When the ride's clock was last moved on, while the train runs.
    pub(super) last_tick: Option<Instant>,
    pub(super) camera_before_ride: Option<Shot>,
    pub(super) clipboard: Vec<Piece>,
    /// The coaster and the segment of each name.
    pub(super) marks: BTreeMap<String, (usize, usize)>,
    /// The last command line that changed the park, and its count.
    pub(super) last_change: Option<(String, Option<usize>)>,
    pub(super) recording: Option<Vec<Key>>,
    /// How many of the keys being recorded came before the command in hand.
    pub(super) keys_before_command: usize,
    pub(super) recorded: Vec<Key>,
}

impl Editor {
    pub fn new(document: Document) -> Self {
        let mut editor = Self {
            document,
            cursor: Cursor::default(),
            global_angles: false,
            camera: Shot::default(),
            subject: Subject::Park,
            grounds: Grounds::default(),
            holding: false,
            heat: None,
            strip: Strip::Warnings,
            finding: None,
            first_graph: 0,
            graphs_by_time: false,
            tool_panel: None,
            unfolded: Vec::new(),
            is_scripted: false,
            theme_override: None,
            keymap: Keymap::default(),
            focus: Focus::Table,
            enlarged: None,
            scroll: 0,
            page: 10,
            help_scroll: 0,
            message: None,
            dialog: None,
            waiting: VecDeque::new(),
            typed_lines: Vec::new(),
            count: None,
            analysis: None,
            analysing: None,
            jobs: Vec::new(),
            has_quit: false,
            request: None,
            graphics: None,
            backend: Backend::Auto,
            usable_graphics: vec![Graphics::Blocks],
            default_theme: None,
            start_screen: None,
            guide: None,
            last_tick: None,
            camera_before_ride: None,
            clipboard: Vec::new(),
            marks: BTreeMap::new(),
            last_change: None,
            recording: None,
            keys_before_command: 0,
            recorded: Vec::new(),
        };
        editor.start_over();
        editor
    }

    /// Forgets all that belonged to the document before this one.
    pub(super) fn start_over(&mut self) {
        (self.cursor, self.analysis, self.focus) = (Cursor::default(), None, Focus::Table);
        (self.tool_panel, self.finding, self.start_screen) = (None, None, None);
        (self.last_tick, self.camera_before_ride) = (None, None);
        self.marks.clear();
        self.reset_camera();
        if !self.document.report.is_empty() {
            self.tell(self.document.report.join(" "));
        }
        if let Some(why) = missing_assets(self.park()).first().map(|(_, why, _)| why.to_string()) {
            self.complain(why);
        }
    }

    pub(super) fn reset_camera(&mut self) {
        // The heading is fixed here, so that the picture does not swing round as the track changes.
        let heading = Some(facing(self.document.paths(), &self.theme()).heading.into());
        (self.camera, self.subject) = (Shot { heading, ..Shot::default() }, Subject::Park);
    }

    pub(super) fn theme(&self) -> Arc<Theme> {
        let named = self.camera.theme.as_deref().or(self.park().theme.as_deref());
        let chosen = self
            .theme_override
            .as_ref()
            .or(self.default_theme.as_ref().filter(|_| named.is_none()));
        chosen.cloned().unwrap_or_else(|| Theme::find_or_default(named))
    }

    pub fn configure(&mut self, config: Config) {
        (self.keymap, self.default_theme) = (config.keymap, config.theme);
        (self.graphics, self.backend) = (config.graphics, config.backend);
    }

    /// Makes one undo step of all that `work` changes.
    pub(super) fn as_one_step<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.document.revision();
        let result = work(self);
        self.document.join_since(before);
        result
    }

    /// Follows the file, if somebody else wrote it and we have nothing to lose.
    pub(super) fn follow_the_file(&mut self) {
        if self.document.is_modified() || !self.document.has_changed_on_disk() {
            return;
        }
        match self.document.reload(self.cursor) {
            Ok(cursor) => {
                self.cursor = cursor;
                self.close_tool_panel();
                self.tell(tr!("The file changed on disk, and was read again"));
            }
            Err(why) => self.complain(why),
        }
    }

    pub fn park(&self) -> &Park {
        self.document.park()
    }

    #[cfg(feature = "unstable-internals")]
    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    pub(super) fn coaster(&self) -> &Coaster {
        &self.park().coasters[self.cursor.coaster]
    }

    pub(super) fn path(&self) -> &CentreLine {
        &self.document.paths()[self.cursor.coaster]
    }

    pub(super) fn columns(&self) -> [Column; 5] {
        if self.global_angles { Column::GLOBAL } else { Column::LOCAL }
    }

    pub fn column(&self) -> Column {
        self.columns()[self.cursor.column]
    }

    pub(super) fn tell(&mut self, text: String) {
        self.message = Some(Message { text, is_error: false });
    }

    pub fn complain(&mut self, text: String) {
        self.message = Some(Message { text, is_error: true });
    }

    /// The analysis that the panels and the picture show: of a proposal, if one is being looked at.
    pub(super) fn shown(&self) -> Option<Shown> {
        let proposal = self.tool_panel.as_ref().and_then(ToolPanel::proposal);
        proposal
            .map(|proposal| Shown::new(proposal.analysis.clone()))
            .or_else(|| self.analysis.clone())
    }

    pub(super) fn shown_coaster(&self) -> usize {
        self.tool_panel
            .as_ref()
            .and_then(ToolPanel::proposal)
            .map_or(self.cursor.coaster, |proposal| proposal.coaster)
    }

    /// The proposed segments, or else the selected ones.
    pub(super) fn shown_segments(&self) -> std::ops::Range<usize> {
        let proposal = self.tool_panel.as_ref().and_then(ToolPanel::proposal);
        proposal.map_or_else(|| self.selection(), |proposal| proposal.rows.clone())
    }

    /// Proposals are for the park as it was when they were made.
    pub(super) fn close_tool_panel(&mut self) {
        if self.tool_panel.is_some() {
            self.leave_panel();
        }
    }

    /// Gives the keys back to the table, and drops whatever was being proposed.
    pub(super) fn leave_panel(&mut self) {
        (self.focus, self.tool_panel) = (Focus::Table, None);
        (self.grounds.carried, self.last_tick, self.start_screen) = (None, None, None);
        self.camera = self.camera_before_ride.take().unwrap_or_else(|| self.camera.clone());
    }
}
