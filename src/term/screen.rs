//! Taking over the terminal, and giving it back whatever happens.

use std::io::{self, stdout};
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};

static TAKEN: AtomicBool = AtomicBool::new(false);

/// Raw mode on the alternate screen, until it is dropped.
pub struct FullScreen(());

impl FullScreen {
    pub fn enter() -> io::Result<Self> {
        let screen = Self(());
        screen.take()?;
        Ok(screen)
    }

    fn take(&self) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        TAKEN.store(true, Ordering::SeqCst);
        execute!(stdout(), EnterAlternateScreen, EnableBracketedPaste, cursor::Hide)
    }

    /// Stops the process as Ctrl-Z does, and takes the terminal again when it goes on.
    pub fn suspend(&self) -> io::Result<()> {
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
