//! The editor on a real terminal: the event loop, and the threads that feed it.
//!
//! The loop's thread only updates state and draws text. All other work runs on worker threads.

mod affinity;
mod autosave;
mod display;
mod drafts;
mod event;
mod listener;
mod redraw;
mod render_worker;
mod terminal_input;
mod terminal_writer;
mod watcher;
mod worker;

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::panels::{HitRegions, Styles};
use crate::editor::{Editor, Job, JobQueue, SessionRequest};
use crate::term::tmux::Pane;
use crate::term::{Capabilities, Decoder, FullScreen};
use autosave::Autosave;
use display::Display;
use drafts::DraftController;
use event::Event;
use render_worker::{RenderRequest, RenderWorker};
use worker::{Priority, Worker};

/// How often the gauges and the picture are updated while a train runs, on a fast link.
const FAST_LINK_TICK: Duration = Duration::from_millis(16);
/// How often the gauges and the picture are updated while a train runs, on a slow link.
const SLOW_LINK_TICK: Duration = Duration::from_millis(40);

/// How often the progress of a fit is drawn.
const PROGRESS_TICK: Duration = Duration::from_millis(200);

struct Session {
    editor: Editor,
    styles: Styles,
    capabilities: Capabilities,
    screen: FullScreen,
    autosave: Autosave,
    display: Display,
    regions: HitRegions,
    decoder: Decoder,
    /// The queries that have yet to be sent to the terminal.
    pending_queries: Vec<u8>,
    /// When to advise on getting sharper pictures, if they are still made of text by then.
    advice_due: Option<Instant>,
    is_leaving: bool,

    /// When tmux was last polled about the pane.
    pane_polled_at: Instant,
    /// When a key, a resize or a finished picture last arrived. tmux is polled soon after each.
    last_activity_at: Option<Instant>,
    pane_poller: Worker<()>,
    analysis_worker: Worker<Job>,
    search_worker: Worker<Job>,
    preview_worker: Worker<Job>,
    file_worker: Worker<Job>,
    /// A render worker for each of the display's layers.
    render_workers: [Worker<RenderRequest>; 2],
    /// The latest render request for each layer.
    render_requests: [Option<RenderRequest>; 2],
    draft_controllers: [DraftController; 2],
    /// Jobs that would compete with the render threads for cores. They wait for the picture, or for
    /// the user's next input.
    held_jobs: Vec<Job>,
    is_rendering: bool,
    should_dispatch_jobs: bool,
}

/// Runs the editor until the user leaves.
pub fn run(editor: Editor) -> io::Result<()> {
    let (events, inbox) = mpsc::channel();
    let screen = FullScreen::enter()?;
    listener::spawn_listeners(&events)?;
    let start_job_worker = || {
        Worker::start(events.clone(), Priority::Background, |job: Job| {
            Event::JobFinished((job.work)())
        })
    };
    let render_worker = || {
        let mut render_worker = RenderWorker::default();
        Worker::start(events.clone(), Priority::Picture, move |request| {
            Event::Rendered(Box::new(render_worker.render_and_encode(request)))
        })
    };
    let capabilities =
        Capabilities { depth_override: editor.output.colours, ..Capabilities::from_environment() };
    let now = Instant::now();
    let mut session = Session {
        editor,
        styles: Styles::new(!capabilities.no_colour),
        capabilities,
        screen,
        autosave: Autosave::start(&events),
        display: Display::default(),
        regions: HitRegions::default(),
        decoder: Decoder::default(),
        pending_queries: Capabilities::initial_queries().into(),
        advice_due: None,
        is_leaving: false,

        pane_polled_at: now,
        last_activity_at: None,
        pane_poller: Worker::start(events.clone(), Priority::Picture, |()| {
            Event::PanePolled(Pane::query(), Instant::now())
        }),
        analysis_worker: start_job_worker(),
        search_worker: start_job_worker(),
        preview_worker: start_job_worker(),
        file_worker: start_job_worker(),
        render_workers: [render_worker(), render_worker()],
        render_requests: [None, None],
        draft_controllers: Default::default(),
        held_jobs: Vec::new(),
        is_rendering: false,
        should_dispatch_jobs: false,
    };
    session.update_pane(session.capabilities.pane.clone(), now);
    // Whatever ends the session, the last of the work goes to the recovery file first.
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| session.run(&inbox)));
    session.autosave.update(&session.editor, None);
    if outcome.is_ok() {
        session.restore_and_drain(&inbox).ok();
    }
    session.autosave.finish(&session.editor);
    session.file_worker.finish();
    outcome.unwrap_or_else(|panic_payload| std::panic::resume_unwind(panic_payload))
}

impl Session {
    fn run(&mut self, inbox: &Receiver<Event>) -> io::Result<()> {
        loop {
            self.handle_editor_request(inbox)?;
            let now = Instant::now();
            self.editor.tick(now);
            self.held_jobs.extend(self.editor.take_jobs());
            // File jobs are never held back, as a hang-up may come before the picture does.
            let has_file_job = self.held_jobs.iter().any(|job| job.queue == JobQueue::Files);
            if std::mem::take(&mut self.should_dispatch_jobs)
                || has_file_job
                || self.editor.has_quit
            {
                self.dispatch_jobs();
            }
            if self.editor.has_quit {
                return Ok(());
            }
            self.send_due_queries(now)?;
            self.redraw()?;
            if !self.is_rendering {
                self.dispatch_jobs();
            }
            let first = match self.next_wake_time() {
                Some(time) => inbox.recv_timeout(time.saturating_duration_since(Instant::now())),
                None => inbox.recv().map_err(RecvTimeoutError::from),
            };
            let now = Instant::now();
            for event in first.into_iter().chain(inbox.try_iter()) {
                self.handle_event(event, inbox)?;
            }
            self.decoder
                .expire(now)
                .into_iter()
                .try_for_each(|input| self.handle_input(input, now))?;
        }
    }

    /// When the loop must run again even if no event arrives.
    fn next_wake_time(&self) -> Option<Instant> {
        let tick = self.editor.mode.last_tick().map(|tick| {
            tick + if self.capabilities.is_link_slow { SLOW_LINK_TICK } else { FAST_LINK_TICK }
        });
        let motion_ends = self
            .draft_controllers
            .iter()
            .zip(&self.render_requests)
            .map(|(drafts, request)| request.as_ref().and(drafts.motion_ends_at()));
        let progress = self.editor.mode.tool_panel().and_then(|panel| panel.progress());
        let times = [
            progress.map(|_| Instant::now() + PROGRESS_TICK),
            self.display.next_send_time(),
            tick,
            self.decoder.deadline(),
            self.next_pane_poll(),
            self.advice_due,
        ];
        times.into_iter().chain(motion_ends).flatten().min()
    }

    fn handle_editor_request(&mut self, inbox: &Receiver<Event>) -> io::Result<()> {
        let mut recovery_file = None;
        match self.editor.session_request.take() {
            Some(SessionRequest::DiscardRecoveryFile(restored_file)) => {
                recovery_file = Some(restored_file)
            }
            Some(SessionRequest::Suspend) => self.suspend(inbox, true)?,
            Some(SessionRequest::Redraw) => self.display.invalidate(),
            None => {}
        }
        self.autosave.update(&self.editor, recovery_file);
        Ok(())
    }

    fn handle_event(&mut self, event: Event, inbox: &Receiver<Event>) -> io::Result<()> {
        match event {
            Event::Input(bytes, time) => self.handle_bytes(&bytes, time)?,
            Event::FolderChanged => self.editor.reload_if_changed(),
            Event::Resized => {
                self.display.invalidate();
                self.pending_queries.extend(Capabilities::SIZE_QUERIES.bytes());
                // The pane may have moved too, and the next picture must know that.
                self.update_pane(Pane::query(), Instant::now());
                self.last_activity_at = Some(Instant::now());
            }
            Event::SuspendRequested => self.suspend(inbox, false)?,
            Event::Resumed => {
                self.screen.resume()?;
                self.display.invalidate();
            }
            Event::Terminated => return Err(io::Error::other("the editor was told to stop")),
            Event::WorkerPanicked => std::panic::resume_unwind(Box::new(())),
            Event::JobFinished(finish) => {
                if let Err(error) = finish(&mut self.editor) {
                    self.editor.show_error(error);
                }
            }
            Event::Rendered(_) if self.is_leaving => {}
            Event::Rendered(result) => {
                self.last_activity_at = Some(Instant::now());
                if result.request.layer() == 0 {
                    self.is_rendering = false;
                    self.should_dispatch_jobs = true;
                }
                self.handle_render_result(*result)?;
            }
            Event::PanePolled(pane, time) => self.update_pane(pane, time),
        }
        Ok(())
    }

    fn dispatch_jobs(&mut self) {
        for job in self.held_jobs.drain(..) {
            match job.queue {
                JobQueue::Analysis => self.analysis_worker.replace_pending(job),
                JobQueue::Search => self.search_worker.replace_pending(job),
                JobQueue::Preview => self.preview_worker.replace_pending(job),
                JobQueue::Files => self.file_worker.queue(job),
            }
        }
    }
}
