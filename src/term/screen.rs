//! Taking over the terminal, and giving it back whatever happens.

use std::io::{self, stdout};
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};

static TAKEN: AtomicBool = AtomicBool::new(false);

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

    pub fn report_the_mouse(&mut self, is_wanted: bool) -> io::Result<()> {
        if std::mem::replace(&mut self.has_mouse, is_wanted) == is_wanted {
            return Ok(());
        }
        execute!(stdout(), style::Print(if is_wanted { MOUSE_ON } else { MOUSE_OFF }))
    }

    /// Stops the process as Ctrl-Z does, and takes the terminal again when it goes on.
    pub fn suspend(&mut self) -> io::Result<()> {
        self.has_mouse = false;
        Self::leave();
        signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
        self.take()
    }

    /// Gives the terminal back if we have it. A panic hook calls this before it prints.
    pub fn leave() {
        if TAKEN.swap(false, Ordering::SeqCst) {
            execute!(
                stdout(),
                style::ResetColor,
                style::Print(MOUSE_OFF),
                DisableBracketedPaste,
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
