//! The editor on a real terminal: the event loop, and the threads that feed it.
//!
//! This thread only updates state and draws text. All else happens behind it.

mod autosave;
mod cores;
mod display;
mod painter;
mod watcher;
mod worker;

use std::fs::File;
use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGWINCH};
use signal_hook::iterator::Signals;

use self::autosave::Autosave;
use self::display::Display;
use self::painter::{Order, Painter, Painting, Subject};
use self::worker::Worker;
use super::panels::Regions;
use super::{Ink, draw};
use crate::editor::Editor;
use crate::editor::SessionRequest;
use crate::editor::{Finish, Job, Lane, Target};
use crate::render::{Backend, Size};
use crate::term::{Abilities, FullScreen, Input, Reader, Reply};
use crate::words::tr;
use ratatui::layout::Rect;

/// How often the gauges move while a train runs.
const TICK: Duration = Duration::from_millis(40);

enum Event {
    Input(Input),
    Resized,
    /// Some file beside the park's was written.
    FolderChanged,
    /// The terminal is gone, or we were told to end.
    Ended,
    Finished(Finish),
    Painted(Box<Painting>),
    /// A background thread panicked, and has already said so.
    Crashed,
}

struct Session {
    editor: Editor,
    ink: Ink,
    abilities: Abilities,
    screen: FullScreen,
    autosave: Autosave,
    display: Display,
    analyser: Worker<Job>,
    searcher: Worker<Job>,
    previewer: Worker<Job>,
    file_worker: Worker<Job>,
    /// For each of the display's layers.
    painters: [Worker<Order>; 2],
    ordered: [Option<Order>; 2],
    regions: Regions,
}

/// Runs the editor until the user leaves.
pub fn run(editor: Editor) -> io::Result<()> {
    let (events, inbox) = mpsc::channel();
    let screen = FullScreen::enter()?;
    listen(&events)?;
    let jobs = || Worker::start(events.clone(), |job: Job| Event::Finished((job.work)()));
    let painter = || {
        let mut painter = Painter::default();
        Worker::start(events.clone(), move |order| Event::Painted(Box::new(painter.paint(order))))
    };
    let abilities = Abilities::from_environment();
    let mut session = Session {
        editor,
        ink: Ink::new(!abilities.shuns_colour),
        abilities,
        screen,
        autosave: Autosave::start(&events),
        display: Display::default(),
        analyser: jobs(),
        searcher: jobs(),
        previewer: jobs(),
        file_worker: jobs(),
        painters: [painter(), painter()],
        ordered: [None, None],
        regions: Regions::default(),
    };
    session.display.ask(&session.abilities.questions())?;
    // Whatever ends the session, the last of the work goes to the recovery file first.
    let ended = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| session.run(&inbox)));
    session.autosave.finish(&session.editor);
    session.file_worker.finish();
    ended.unwrap_or_else(|fault| std::panic::resume_unwind(fault))
}

fn listen(events: &Sender<Event>) -> io::Result<()> {
    let mut signals = Signals::new([SIGWINCH, SIGHUP, SIGINT, SIGTERM])?;
    let sender = events.clone();
    thread::spawn(move || {
        let event = |signal: i32| if signal == SIGWINCH { Event::Resized } else { Event::Ended };
        signals.forever().try_for_each(|signal| sender.send(event(signal)))
    });
    let (mut reader, sender) = (Reader::new(keyboard()?), events.clone());
    thread::spawn(move || {
        while let Ok(inputs) = reader.read(None) {
            inputs.into_iter().try_for_each(|input| sender.send(Event::Input(input)))?;
        }
        sender.send(Event::Ended)
    });
    Ok(())
}

/// Standard input, unless the park came in by it.
fn keyboard() -> io::Result<File> {
    use std::io::IsTerminal;
    use std::os::fd::AsFd;
    let input = io::stdin();
    if input.is_terminal() {
        input.as_fd().try_clone_to_owned().map(File::from)
    } else {
        File::open("/dev/tty")
    }
}

impl Session {
    fn run(&mut self, inbox: &Receiver<Event>) -> io::Result<()> {
        loop {
            self.serve_request(inbox)?;
            self.editor.tick(Instant::now());
            self.hand_out_jobs();
            if self.editor.has_quit {
                return self.await_replies(inbox);
            }
            self.show()?;
            let first = match self
                .display
                .wake_at()
                .into_iter()
                .chain(self.editor.mode.last_tick().map(|tick| tick + TICK))
                .min()
            {
                Some(time) => inbox.recv_timeout(time.saturating_duration_since(Instant::now())),
                None => inbox.recv().map_err(RecvTimeoutError::from),
            };
            for event in first.into_iter().chain(inbox.try_iter()) {
                self.handle(event)?;
            }
        }
    }

    fn serve_request(&mut self, inbox: &Receiver<Event>) -> io::Result<()> {
        let mut recovery_file = None;
        match self.editor.request.take() {
            Some(SessionRequest::Discard(taken_up)) => recovery_file = Some(taken_up),
            Some(SessionRequest::Suspend) => {
                self.await_replies(inbox)?;
                self.screen.suspend()?;
                self.display.invalidate();
            }
            Some(SessionRequest::Redraw) => self.display.invalidate(),
            None => {}
        }
        self.autosave.update(&self.editor, recovery_file);
        Ok(())
    }

    /// Replies that came after we left would be typed into the shell.
    fn await_replies(&mut self, inbox: &Receiver<Event>) -> io::Result<()> {
        while let Some(time) = self.display.answer_due() {
            match inbox.recv_timeout(time.saturating_duration_since(Instant::now())) {
                Ok(event) => self.handle(event)?,
                Err(_) => break,
            }
        }
        Ok(())
    }

    fn handle(&mut self, event: Event) -> io::Result<()> {
        match event {
            Event::Input(Input::Reply(Reply::CaughtUp)) => self.display.caught_up(),
            Event::Input(Input::Reply(reply)) => self.abilities.learn(reply),
            Event::Input(_) if self.editor.has_quit => {}
            Event::Input(Input::Key(key)) => {
                self.editor.follow_the_file();
                self.editor.tick(Instant::now());
                self.editor.press(key);
            }
            Event::Input(Input::Mouse(mouse)) => self.regions.click(&mut self.editor, mouse),
            Event::FolderChanged => self.editor.follow_the_file(),
            Event::Input(Input::Paste(text)) => self.editor.paste(&text),
            Event::Resized => {
                self.display.invalidate();
                self.display.ask(Abilities::SIZE_QUESTIONS)?;
            }
            Event::Ended => return Err(io::Error::other("the editor was told to stop")),
            Event::Crashed => std::panic::resume_unwind(Box::new(())),
            Event::Finished(finish) => {
                if let Err(why) = finish(&mut self.editor) {
                    self.editor.complain(why);
                }
            }
            Event::Painted(painting) => {
                if let Some(error) = painting.trouble {
                    self.editor.output.backend = Backend::Cpu;
                    self.editor.complain(tr!("Drawing with the built-in renderer: {error}", error));
                }
                let layer = painting.order.layer();
                if self.ordered[layer]
                    .as_ref()
                    .is_some_and(|wanted| wanted.fits_like(&painting.order))
                {
                    self.display.offer(layer, painting.strips)?;
                }
            }
        }
        Ok(())
    }

    fn hand_out_jobs(&mut self) {
        for job in self.editor.take_jobs() {
            match job.lane {
                Lane::Analysis => self.analyser.replace(job),
                Lane::Search => self.searcher.replace(job),
                Lane::Preview => self.previewer.replace(job),
                Lane::Files => self.file_worker.queue(job),
            }
        }
    }

    fn show(&mut self) -> io::Result<()> {
        let (mut text, output) = (Display::blank()?, &mut self.editor.output);
        (output.usable_graphics, self.abilities.is_slow) =
            (self.abilities.usable(), self.display.is_slow());
        let (graphics, backend) = (output.graphics(), output.backend);
        output.cell = graphics.cell(&self.abilities);
        self.screen.report_the_mouse(output.has_mouse)?;
        let mut drawn = draw(&mut self.editor, &self.ink, &mut text);
        self.display.draw_with(graphics, self.abilities.multiplexed);
        let pixels = |area: Rect| {
            let (width, height) = graphics.pixels(&self.abilities, area.width, area.height);
            Size::new(width, height)
        };
        let photo = drawn.picture.and_then(|area| {
            let (size, (across, down)) = (pixels(area), self.editor.output.cell);
            self.editor.show_in(size);
            // A picture may be smaller than its panel.
            let [width, height] =
                [size.width.div_ceil(across), size.height.div_ceil(down)].map(|cells| cells as u16);
            drawn.regions.add(Rect { width, height, ..area }, Target::Picture);
            Some((Subject::Photo(Box::new(self.editor.photo(size)?), backend), size))
        });
        let chart = drawn.chart.clone().map(|(area, chart)| (Subject::Chart(chart), pixels(area)));
        for (layer, wanted) in [photo, chart].into_iter().enumerate() {
            let order = wanted.map(|(subject, size)| Order {
                subject,
                size,
                graphics,
                abilities: self.abilities.clone(),
            });
            self.order(layer, order);
        }
        self.display.show(text, &drawn)?;
        self.regions = drawn.regions;
        Ok(())
    }

    fn order(&mut self, layer: usize, order: Option<Order>) {
        if order == self.ordered[layer] {
            return;
        }
        if !self.ordered[layer]
            .as_ref()
            .zip(order.as_ref())
            .is_some_and(|(old, new)| new.fits_like(old))
        {
            self.display.drop_picture(layer);
        }
        order.iter().for_each(|order| self.painters[layer].replace(order.clone()));
        self.ordered[layer] = order;
    }
}
