//! Taking over the terminal, and giving it back whatever happens.

use std::io::{self, Write, stdout};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};
use rustix::process::{Signal, getpgrp, getpid, getsid, kill_current_process_group, kill_process};

static TAKEN: AtomicBool = AtomicBool::new(false);
static EXIT_SEQUENCE: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// Raw mode on the alternate screen, until it is dropped.
pub struct FullScreen {
    has_mouse: bool,
}

/// Reports of buttons and drags, in the SGR form. Plain motion is not asked for: it fills a link.
const MOUSE_ON: &str = "\x1b[?1002h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1002l\x1b[?1006l";

impl FullScreen {
    pub fn enter() -> io::Result<Self> {
        let screen = Self { has_mouse: false };
        screen.take()?;
        Ok(screen)
    }

    fn take(&self) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        TAKEN.store(true, Ordering::SeqCst);
        execute!(stdout(), EnterAlternateScreen, EnableBracketedPaste, cursor::Hide)
    }

    pub fn set_mouse_capture(&mut self, is_wanted: bool) -> io::Result<()> {
        if std::mem::replace(&mut self.has_mouse, is_wanted) == is_wanted {
            return Ok(());
        }
        execute!(stdout(), style::Print(if is_wanted { MOUSE_ON } else { MOUSE_OFF }))
    }

    /// Whether anything could make us go on again. The leader of a session has no shell above it.
    pub fn can_suspend() -> bool {
        getsid(None).is_ok_and(|session| session != getpgrp())
    }

    /// Stops the process, and takes the terminal again when it goes on. `with_the_group` stops the
    /// script that started us too. One signal stops all at once, so the shell cannot get ahead of us.
    pub fn suspend(&mut self, with_the_group: bool) -> io::Result<()> {
        Self::leave();
        if with_the_group {
            kill_current_process_group(Signal::STOP)?
        } else {
            kill_process(getpid(), Signal::STOP)?
        }
        self.resume()
    }

    /// A shell may have had the terminal meanwhile.
    pub fn resume(&mut self) -> io::Result<()> {
        self.has_mouse = false;
        terminal::disable_raw_mode()?;
        self.take()
    }

    /// What `leave` is to send first.
    pub fn on_leaving(bytes: Vec<u8>) {
        *EXIT_SEQUENCE.lock().unwrap_or_else(PoisonError::into_inner) = bytes;
    }

    /// Gives the terminal back if we have it. A panic hook calls this before it prints.
    pub fn leave() {
        if TAKEN.swap(false, Ordering::SeqCst) {
            let sequence =
                std::mem::take(&mut *EXIT_SEQUENCE.lock().unwrap_or_else(PoisonError::into_inner));
            stdout().write_all(&sequence).ok();
            execute!(
                stdout(),
                style::ResetColor,
                style::Print(MOUSE_OFF),
                DisableBracketedPaste,
                // GNU screen has no alternate screen unless it is told to.
                terminal::Clear(terminal::ClearType::All),
                cursor::MoveTo(0, 0),
                LeaveAlternateScreen,
                cursor::Show
            )
            .ok();
            terminal::disable_raw_mode().ok();
        }
    }
}

impl Drop for FullScreen {
    fn drop(&mut self) {
        Self::leave();
    }
}
