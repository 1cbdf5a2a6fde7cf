//! The editor's state, and what a key or a command line does to it. No terminal is involved.

use std::collections::{BTreeMap, VecDeque};
use std::mem;
use std::sync::Arc;
use std::time::Instant;

use super::Config;
use super::commands::{self, Halt, Scope};
use super::cursor::{Column, Cursor};
use super::dialog::{Dialog, Prompt};
use super::document::Document;
use super::grounds::Grounds;
use super::jobs::{Job, Lane};
use super::keymap::Keymap;
use super::photo::Subject;
use super::recovery::Leftover;
use super::start::StartScreen;
use super::workshop::Workshop;
use crate::check::Survey;
use crate::mesh::Heat;
use crate::park::{Coaster, Element, Park, Piece, Shot};
use crate::render::Backend;
use crate::studio::{Same, facing, missing_assets};
use crate::term::{Code, Graphics, Key};
use crate::theme::{Asset, Theme};
use crate::track::Path;
use crate::words::tr;

/// A larger count is a slip of the finger, and would keep the editor busy.
const LARGEST_COUNT: usize = 99_999;

/// The panel that takes the keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Focus {
    Table,
    /// The panel along the bottom.
    Strip,
    Workshop,
    Terrain,
    Scenery,
    Ride,
    Start,
    Help,
}

/// What only the session can do for the editor.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Wish {
    Redraw,
    Suspend,
    /// Delete this recovery file, once its work is in a new one.
    Discard(Leftover),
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
    pub(super) unfolded: Vec<Same<Element>>,
    /// Whether commands come from a script, where nothing is guessed.
    pub(super) is_scripted: bool,
    pub(super) workshop: Option<Workshop>,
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
    waiting: VecDeque<String>,
    pub(super) typed_lines: Vec<String>,
    /// The digits typed before a key.
    pub(super) count: Option<usize>,
    /// The newest survey. It lags behind the park while a job works on the next.
    pub(super) survey: Option<Arc<Survey>>,
    surveying: Option<Same<Park>>,
    pub(super) jobs: Vec<Job>,
    pub(super) has_quit: bool,
    pub(super) wish: Option<Wish>,
    /// `None` for the first of those that the terminal can show.
    pub graphics: Option<Graphics>,
    pub backend: Backend,
    pub(super) usable_graphics: Vec<Graphics>,
    usual_theme: Option<Arc<Theme>>,
    pub(super) start_screen: Option<StartScreen>,
    pub(super) is_guided: bool,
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
            workshop: None,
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
            survey: None,
            surveying: None,
            jobs: Vec::new(),
            has_quit: false,
            wish: None,
            graphics: None,
            backend: Backend::Auto,
            usable_graphics: vec![Graphics::Blocks],
            usual_theme: None,
            start_screen: None,
            is_guided: false,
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
        (self.cursor, self.survey, self.focus) = (Cursor::default(), None, Focus::Table);
        (self.workshop, self.finding, self.start_screen) = (None, None, None);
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
        let chosen =
            self.theme_override.as_ref().or(self.usual_theme.as_ref().filter(|_| named.is_none()));
        chosen.cloned().unwrap_or_else(|| Theme::or_usual(named))
    }

    pub fn configure(&mut self, config: Config) {
        (self.keymap, self.usual_theme) = (config.keymap, config.theme);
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
                self.drop_workshop();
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

    pub(super) fn path(&self) -> &Path {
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

    /// The survey that the panels and the picture show: of a proposal, if one is being looked at.
    pub(super) fn shown(&self) -> Option<&Arc<Survey>> {
        self.workshop
            .as_ref()
            .and_then(Workshop::proposal)
            .map(|proposal| &proposal.survey)
            .or(self.survey.as_ref())
    }

    pub(super) fn shown_coaster(&self) -> usize {
        self.workshop
            .as_ref()
            .and_then(Workshop::proposal)
            .map_or(self.cursor.coaster, |proposal| proposal.coaster)
    }

    /// Proposals are for the park as it was when they were made.
    pub(super) fn drop_workshop(&mut self) {
        if self.workshop.is_some() {
            self.leave_panel();
        }
    }

    /// Gives the keys back to the table, and drops whatever was being proposed.
    pub(super) fn leave_panel(&mut self) {
        (self.focus, self.workshop) = (Focus::Table, None);
        (self.grounds.carried, self.last_tick, self.start_screen) = (None, None, None);
        self.camera = self.camera_before_ride.take().unwrap_or_else(|| self.camera.clone());
    }

    /// The survey of the park as it is now, worked out on the spot if need be.
    pub(super) fn surveyed(&mut self) -> Arc<Survey> {
        let park = self.document.park();
        self.survey.take_if(|survey| !Arc::ptr_eq(&survey.park, park));
        self.survey.get_or_insert_with(|| Arc::new(survey_of(park.clone()))).clone()
    }

    /// The work that has come up since this was last asked.
    pub(super) fn take_jobs(&mut self) -> Vec<Job> {
        let park = Same(self.document.park().clone());
        if self.surveying.as_ref() != Some(&park) {
            self.surveying = Some(park.clone());
            self.jobs.push(Job::new(Lane::Survey, || survey_of(park.0), Self::receive_survey));
        }
        mem::take(&mut self.jobs)
    }

    fn receive_survey(&mut self, survey: Survey) -> Result<(), String> {
        let is_current = |survey: &Arc<Survey>| Arc::ptr_eq(&survey.park, self.document.park());
        if !self.survey.as_ref().is_some_and(is_current) {
            self.survey = Some(Arc::new(survey));
        }
        Ok(())
    }

    /// Does the work that commands have asked for, here and now.
    pub(super) fn finish_jobs(&mut self) -> Result<(), String> {
        mem::take(&mut self.jobs).into_iter().try_for_each(|job| (job.work)()(self))
    }

    /// Does all the background work here and now.
    #[cfg(feature = "unstable-internals")]
    pub fn settle(&mut self) -> Result<(), String> {
        loop {
            let jobs = self.take_jobs();
            if jobs.is_empty() {
                return Ok(());
            }
            jobs.into_iter().try_for_each(|job| (job.work)()(self))?;
        }
    }

    pub fn press(&mut self, key: Key) {
        if let Some(keys) = &mut self.recording {
            self.keys_before_command = if self.dialog.is_none() && self.count.is_none() {
                keys.len()
            } else {
                self.keys_before_command
            };
            keys.push(key);
        }
        let key = if key == Key::ctrl('c') && self.dialog.is_some() {
            Key::plain(Code::Esc)
        } else {
            key
        };
        match self.dialog.take() {
            Some(_) if key.code == Code::Esc => self.waiting.clear(),
            Some(Dialog::Prompt(prompt)) => self.type_into(prompt, key),
            Some(Dialog::Question(question)) => {
                let typed = key.character().map(|letter| letter.to_ascii_lowercase());
                match question.answers.iter().find(|(letter, ..)| Some(*letter) == typed) {
                    Some((_, _, lines)) => self.run_in_turn(lines.clone()),
                    None => self.dialog = Some(Dialog::Question(question)),
                }
            }
            None => self.press_bound(key),
        }
    }

    /// Pasted text is only ever text: outside a prompt it does nothing.
    pub fn paste(&mut self, text: &str) {
        match &mut self.dialog {
            Some(Dialog::Prompt(prompt)) => {
                prompt.insert(text.trim().lines().next().unwrap_or_default())
            }
            _ => self.complain(tr!("Pasted text is taken only in a prompt")),
        }
    }

    fn press_bound(&mut self, key: Key) {
        self.message = None;
        let digit = key.character().and_then(|letter| letter.to_digit(10));
        if let Some(digit) = digit.filter(|digit| *digit > 0 || self.count.is_some()) {
            self.count = Some((self.count.unwrap_or(0) * 10 + digit as usize).min(LARGEST_COUNT));
            return;
        }
        let scope = match (self.focus, self.strip) {
            (Focus::Table, _) | (Focus::Strip, Strip::Graphs) => Scope::Table,
            (Focus::Strip, Strip::Warnings) => Scope::Warnings,
            (Focus::Workshop, _) => Scope::Workshop,
            (Focus::Terrain, _) => Scope::Terrain,
            (Focus::Scenery, _) => Scope::Scenery,
            (Focus::Ride, _) => Scope::Ride,
            (Focus::Start, _) => Scope::Start,
            (Focus::Help, _) => Scope::Anywhere,
        };
        match self.keymap.lookup(scope, key) {
            Some(line) => self.run_in_turn(vec![line.to_owned()]),
            None => self.complain(tr!(
                "{key} does nothing here; {help} lists the keys",
                key,
                help = self.keymap.hint("help")
            )),
        }
        self.count = None;
    }

    fn type_into(&mut self, mut prompt: Prompt, key: Key) {
        match key.code {
            Code::Enter if prompt.text.trim().is_empty() => return self.waiting.clear(),
            Code::Enter => return self.submit(prompt),
            Code::Tab => commands::complete(self, &mut prompt, key.shift),
            Code::Up | Code::Down if prompt.command.is_empty() => {
                let back = if key.code == Code::Up {
                    prompt.recalled + 1
                } else {
                    prompt.recalled.saturating_sub(1)
                };
                prompt.recalled = back.min(self.typed_lines.len());
                let line = self.typed_lines.get(self.typed_lines.len() - prompt.recalled);
                prompt.replace(line.map_or("", String::as_str));
            }
            _ => prompt.edit(key),
        }
        self.dialog = Some(Dialog::Prompt(prompt));
    }

    fn submit(&mut self, prompt: Prompt) {
        let line = prompt.line();
        if prompt.command.is_empty() {
            self.typed_lines.retain(|old| *old != line);
            self.typed_lines.push(line.clone());
        }
        match commands::run(self, &line) {
            // A value that was refused can be corrected where it stands.
            Err(Halt::Refused(why)) if !prompt.command.is_empty() => {
                self.dialog = Some(Dialog::Prompt(Prompt { complaint: Some(why), ..prompt }));
            }
            Err(halt) => self.halt(halt),
            Ok(()) => self.run_in_turn(Vec::new()),
        }
    }

    /// Runs `lines` and then those that were waiting, until one is refused or has to ask.
    pub(super) fn run_in_turn(&mut self, lines: Vec<String>) {
        lines.into_iter().rev().for_each(|line| self.waiting.push_front(line));
        while let Some(line) = self.waiting.pop_front_if(|_| self.dialog.is_none()) {
            if let Err(halt) = commands::run(self, &line) {
                return self.halt(halt);
            }
        }
    }

    fn halt(&mut self, halt: Halt) {
        match halt {
            Halt::Ask(dialog) => self.dialog = Some(*dialog),
            Halt::Refused(why) => {
                self.waiting.clear();
                self.complain(why);
            }
        }
    }
}

pub(super) fn survey_of(park: Arc<Park>) -> Survey {
    Survey::of(park).expect("only valid coasters get into a document or a proposal")
}
