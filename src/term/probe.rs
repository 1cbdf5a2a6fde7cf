//! Asking the terminal what it can show. SSH drops the variables that would tell us.

use std::env;
use std::fs::File;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use crossterm::terminal;

use super::{Graphics, Input, Reader, Reply};

/// How long a command that cannot go on without the answer waits for it.
const PATIENCE: Duration = Duration::from_secs(2);
/// Taken when the terminal does not say. Too small a guess only leaves a margin.
const DEFAULT_CELL: (u32, u32) = (8, 16);

/// What the terminal has told us so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Abilities {
    /// Whether it has answered the last question of the probe.
    pub answered: bool,
    pub name: Option<String>,
    pub sixel: bool,
    pub kitty: bool,
    pub sixel_colours: Option<u32>,
    pub sixel_limit: Option<(u32, u32)>,
    pub cell: Option<(u32, u32)>,
    /// Whether tmux or screen stands between us and the real terminal.
    pub multiplexed: bool,
    /// Whether it has too few colours for half blocks.
    pub has_few_colours: bool,
    /// Whether the user has set `NO_COLOR`.
    pub shuns_colour: bool,
    /// Whether the link to it has been measured as slow.
    pub is_slow: bool,
}

impl Abilities {
    /// The questions about sizes, whose answers change with the window and the font.
    pub const SIZE_QUESTIONS: &str = "\x1b[16t\x1b[?2;1;0S";
    /// Answered by `Reply::CaughtUp`.
    pub const STATUS_QUESTION: &str = "\x1b[5n";

    pub fn from_environment() -> Self {
        let kind = env::var("TERM").unwrap_or_default();
        let multiplexed = kind.starts_with("tmux") || kind.starts_with("screen");
        let has_few_colours =
            ["linux", "vt", "ansi", "dumb"].iter().any(|plain| kind.starts_with(plain))
                || kind.ends_with("-16color")
                || kind.ends_with("-color");
        let shuns_colour = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Self { multiplexed, has_few_colours, shuns_colour, ..Self::default() }
    }

    /// Name, sizes, sixel colours (after asking for 256, as xterm starts with 16), attributes.
    pub fn questions(&self) -> String {
        // tmux would take kitty's question for a new title, and a plain console would print it.
        let kitty =
            if self.multiplexed || self.has_few_colours { "" } else { super::kitty::QUESTION };
        format!("\x1b[>q{kitty}{}\x1b[?1;3;256S\x1b[?1;1;0S\x1b[c", Self::SIZE_QUESTIONS)
    }

    pub fn learn(&mut self, reply: Reply) {
        let is_sane =
            |width: u32, height: u32, max: u32| width.min(height) > 0 && width.max(height) <= max;
        match reply {
            Reply::Name(name) => {
                self.multiplexed |= name.starts_with("tmux");
                self.name = Some(name);
            }
            Reply::Cell(width, height) if is_sane(width, height, 256) => {
                self.cell = Some((width, height))
            }
            Reply::SixelLimit(width, height) if is_sane(width, height, u32::MAX) => {
                self.sixel_limit = Some((width, height));
            }
            Reply::SixelColours(colours) if colours > 1 => self.sixel_colours = Some(colours),
            Reply::Kitty => self.kitty = true,
            Reply::Attributes { sixel } => (self.sixel, self.answered) = (sixel, true),
            _ => {}
        }
    }

    /// Asks the controlling terminal and waits for it. The editor asks without waiting.
    pub fn probe() -> Self {
        let mut abilities = Self::from_environment();
        if terminal::enable_raw_mode().is_ok() {
            abilities.ask().ok();
            terminal::disable_raw_mode().ok();
        }
        abilities
    }

    fn ask(&mut self) -> io::Result<()> {
        let mut terminal = File::options().read(true).write(true).open("/dev/tty")?;
        terminal.write_all(self.questions().as_bytes())?;
        let (mut reader, asked) = (Reader::new(terminal), Instant::now());
        while let (false, Some(left)) = (self.answered, PATIENCE.checked_sub(asked.elapsed())) {
            for input in reader.read(Some(left))? {
                if let Input::Reply(reply) = input {
                    self.learn(reply);
                }
            }
        }
        Ok(())
    }

    /// What the terminal can show, best first. tmux may claim sixel whatever the terminal outside
    /// it can do, so there only text is trusted.
    pub fn usable(&self) -> Vec<Graphics> {
        let has_iterm = self
            .name
            .as_ref()
            .is_some_and(|name| name.starts_with("iTerm2") || name.starts_with("WezTerm"));
        let pictures = [
            (has_iterm, Graphics::Iterm),
            (self.kitty, Graphics::Kitty),
            (self.sixel, Graphics::Sixel),
        ];
        let text = if self.has_few_colours || self.shuns_colour {
            [Graphics::Braille, Graphics::Blocks]
        } else {
            [Graphics::Blocks, Graphics::Braille]
        };
        pictures
            .into_iter()
            .filter(|(has, _)| *has && !self.multiplexed)
            .map(|(_, graphics)| graphics)
            .chain(text)
            .collect()
    }

    pub fn best(&self) -> Graphics {
        self.usable()[0]
    }

    /// The size of a cell in pixels: as told, else as the window's size implies.
    pub fn cell_size(&self) -> (u32, u32) {
        let implied = || {
            let window = terminal::window_size().ok()?;
            let (width, height) = (
                window.width.checked_div(window.columns)?,
                window.height.checked_div(window.rows)?,
            );
            (width.min(height) > 0).then_some((width.into(), height.into()))
        };
        self.cell.or_else(implied).unwrap_or(DEFAULT_CELL)
    }

    pub fn colours(&self) -> usize {
        self.sixel_colours.map_or(256, |colours| colours.min(256) as usize)
    }
}
