//! The real program on a pseudo-terminal whose other end the test plays.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};

/// Only a broken program takes this long.
const GIVE_UP: Duration = Duration::from_secs(20);

pub const SIXEL_TERMINAL: &str = "\x1bP>|Test(1)\x1b\\\x1b[6;16;8t\x1b[?1;0;256S\x1b[?62;4c";

pub struct Pty {
    master: Option<File>,
    pub child: Child,
    pub parser: vt100::Parser,
    pub received: Vec<u8>,
    /// Whether to answer each request for status, as real terminals do.
    pub answers_status: bool,
    /// Keeping `parser` up to date takes time that a benchmark must not count.
    pub follows_screen: bool,
    answered: usize,
}

pub fn count(bytes: &[u8], needle: &[u8]) -> usize {
    bytes.windows(needle.len()).filter(|window| *window == needle).count()
}

impl Pty {
    /// `setsid` must be the program of `command`: it makes the terminal the child's own.
    pub fn start(
        command: std::process::Command,
        arguments: &[&str],
        columns: u16,
        rows: u16,
    ) -> Self {
        Self::of(
            command,
            &[&[env!("CARGO_BIN_EXE_camelback")], arguments].concat(),
            [columns, rows],
            [0; 2],
        )
    }

    /// Any program, on a terminal that tells the size of its cells if that is not 0.
    pub fn of(
        mut command: std::process::Command,
        words: &[&str],
        [columns, rows]: [u16; 2],
        [across, down]: [u16; 2],
    ) -> Self {
        let master =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        tcsetwinsize(
            &master,
            Winsize {
                ws_row: rows,
                ws_col: columns,
                ws_xpixel: columns * across,
                ws_ypixel: rows * down,
            },
        )
        .unwrap();
        let name = ptsname(&master, Vec::new()).unwrap();
        let flags =
            rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC;
        let end =
            || Stdio::from(rustix::fs::open(&*name, flags, rustix::fs::Mode::empty()).unwrap());
        command.arg("--ctty").args(words);
        let child = command.stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();
        let parser = vt100::Parser::new(rows.try_into().unwrap(), columns.try_into().unwrap(), 0);
        Self {
            master: Some(master.into()),
            child,
            parser,
            received: Vec::new(),
            answers_status: true,
            follows_screen: true,
            answered: 0,
        }
    }

    fn master(&self) -> &File {
        self.master.as_ref().unwrap()
    }

    pub fn send(&mut self, text: &str) {
        self.master().write_all(text.as_bytes()).unwrap();
    }

    pub fn resize(&mut self, columns: u16, rows: u16) {
        self.parser.screen_mut().set_size(rows.try_into().unwrap(), columns.try_into().unwrap());
        tcsetwinsize(
            self.master(),
            Winsize { ws_row: rows, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 },
        )
        .unwrap();
    }

    pub fn hang_up(&mut self) {
        self.master = None;
    }

    /// Reads up to `max` bytes that arrive within `wait`, and says how many did.
    pub fn pump_some(&mut self, wait: Duration, max: usize) -> usize {
        let mut bytes = vec![0; max];
        let wait = Timespec::try_from(wait).unwrap();
        if poll(&mut [PollFd::new(self.master(), PollFlags::IN)], Some(&wait)) != Ok(1) {
            return 0;
        }
        let length = self.master().read(&mut bytes).unwrap_or(0);
        let from = self.received.len().saturating_sub(3);
        if self.follows_screen {
            self.parser.process(&bytes[..length]);
        }
        self.received.extend(&bytes[..length]);
        self.answered += count(&self.received[from..], b"\x1b[5n");
        if self.answers_status {
            let replies = "\x1b[0n".repeat(std::mem::take(&mut self.answered));
            self.master().write_all(replies.as_bytes()).ok();
        }
        length
    }

    pub fn pump(&mut self, wait: Duration) -> usize {
        self.pump_some(wait, 1 << 16)
    }

    pub fn screen(&self) -> String {
        self.parser.screen().contents()
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !holds(self) {
            assert!(started.elapsed() < GIVE_UP, "never saw {what} in:\n{}", self.screen());
            self.pump(Duration::from_millis(50));
        }
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) {
        self.until(text, |pty| pty.screen().contains(text));
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        let started = Instant::now();
        loop {
            let status = self.child.try_wait().unwrap();
            while self.master.is_some() && self.pump(Duration::from_millis(10)) > 0 {}
            match status {
                Some(status) => return status.code(),
                None => assert!(started.elapsed() < GIVE_UP, "it never ended:\n{}", self.screen()),
            }
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    pub fn is_restored(&self) -> bool {
        let screen = self.parser.screen();
        let is_cooked = tcgetattr(self.master())
            .unwrap()
            .local_modes
            .contains(LocalModes::ICANON | LocalModes::ECHO);
        is_cooked
            && !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}
