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
        terminal::enable_raw_mode()?;
        TAKEN.store(true, Ordering::SeqCst);
        let screen = Self(());
        execute!(stdout(), EnterAlternateScreen, EnableBracketedPaste, cursor::Hide)?;
        Ok(screen)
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
