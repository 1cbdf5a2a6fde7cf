//! Bytes from the terminal as keys, pastes and replies.
//!
//! crossterm's reader would drop the replies that we ask for, or spell them out as keys.

use std::io;
use std::os::fd::AsFd;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

use crate::key::{Click, Code, Key, Mouse};

const ESC: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// An escape with nothing behind it for this long is the Esc key.
const ESCAPE_WAIT: Duration = Duration::from_millis(35);
/// A slow link can split a reply or a paste, but what stays unfinished this long is dropped.
const SEQUENCE_WAIT: Duration = Duration::from_secs(3);
/// No reply is longer, and no command line has use for a longer paste.
const LONGEST_SEQUENCE: usize = 4096;

#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    Key(Key),
    Mouse(Mouse),
    Paste(String),
    Reply(Reply),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Reply {
    Name(String),
    /// The size of a cell in pixels: width, height.
    Cell(u32, u32),
    SixelColours(u32),
    /// The largest sixel picture: width, height.
    SixelLimit(u32, u32),
    Kitty,
    /// Device attributes. Every terminal answers this, so it ends a probe.
    Attributes {
        sixel: bool,
    },
    /// The terminal has read all that we sent before asking for its status.
    CaughtUp,
}

#[derive(Default)]
pub struct Decoder {
    pending: Vec<u8>,
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Input> {
        self.pending.extend_from_slice(bytes);
        let (mut inputs, mut used) = (Vec::new(), 0);
        while let Some((length, input)) = decode(&self.pending[used..]) {
            inputs.extend(input);
            used += length;
        }
        self.pending.drain(..used);
        if self.pending.len() > LONGEST_SEQUENCE {
            // Keep the tail, which may hold the first bytes of the terminator.
            self.pending
                .drain(LONGEST_SEQUENCE - PASTE_END.len()..self.pending.len() - PASTE_END.len());
        }
        inputs
    }

    /// How long to wait for the rest of a sequence before calling `give_up`.
    pub fn patience(&self) -> Option<Duration> {
        match self.pending[..] {
            [] => None,
            [ESC] => Some(ESCAPE_WAIT),
            [ESC, b'P' | b'O' | b'_'] => Some(ESCAPE_WAIT * 10),
            _ => Some(SEQUENCE_WAIT),
        }
    }

    pub fn give_up(&mut self) -> Vec<Input> {
        match std::mem::take(&mut self.pending)[..] {
            [ESC] => vec![Input::Key(Key::plain(Code::Esc))],
            [ESC, letter] => [Code::Esc, Code::Char(letter.into())]
                .map(|code| Input::Key(Key::plain(code)))
                .into(),
            _ => Vec::new(),
        }
    }
}

fn find(bytes: &[u8], needle: &[u8]) -> Option<usize> {
    bytes.windows(needle.len()).position(|window| window == needle)
}

/// The length of the first whole sequence and what it means, or `None` if more must come.
fn decode(bytes: &[u8]) -> Option<(usize, Option<Input>)> {
    let key = |length: usize, key: Key| Some((length, Some(Input::Key(key))));
    if let Some(rest) = bytes.strip_prefix(PASTE_START) {
        let end = find(rest, PASTE_END)?;
        let text = String::from_utf8_lossy(&rest[..end]).into_owned();
        return Some((PASTE_START.len() + end + PASTE_END.len(), Some(Input::Paste(text))));
    }
    match bytes {
        [] | [ESC] | [ESC, b'O' | b'P' | b'_'] => None,
        [ESC, b'[', rest @ ..] => {
            let end = rest.iter().position(|byte| !(0x20..0x40).contains(byte))?;
            let parameters = String::from_utf8_lossy(&rest[..end]);
            let is_cut_short = rest[end] == ESC;
            Some((end + 3 - usize::from(is_cut_short), control_sequence(&parameters, rest[end])))
        }
        [ESC, b'O', last, ..] => Some((3, control_sequence("", *last))),
        [ESC, b'P', b'>', ..] | [ESC, b'_', b'G', ..] => {
            let end = find(bytes, b"\x1b\\")?;
            let body = String::from_utf8_lossy(&bytes[2..end]);
            let name =
                body.strip_prefix(">|").map(|name| Reply::Name(name.replace(char::is_control, "")));
            let reply = name.or((body == "Gi=31;OK").then_some(Reply::Kitty));
            Some((end + 2, reply.map(Input::Reply)))
        }
        // No key needs Alt, and over a slow link Esc and the next key often arrive together.
        [ESC, ..] => key(1, Key::plain(Code::Esc)),
        [b'\r' | b'\n', ..] => key(1, Key::plain(Code::Enter)),
        [b'\t', ..] => key(1, Key::plain(Code::Tab)),
        [0x7f | 0x08, ..] => key(1, Key::plain(Code::Backspace)),
        [byte @ 1..=26, ..] => key(1, Key::ctrl(char::from(b'a' + byte - 1))),
        _ => character(bytes),
    }
}

fn character(bytes: &[u8]) -> Option<(usize, Option<Input>)> {
    let length = (bytes[0].leading_ones() as usize).clamp(1, 4);
    match str::from_utf8(&bytes[..length.min(bytes.len())]) {
        Ok(text) => {
            let letter = text.chars().next().filter(|letter| !letter.is_control());
            Some((length, letter.map(|letter| Input::Key(Key::plain(Code::Char(letter))))))
        }
        Err(error) => error.error_len().map(|invalid| (invalid, None)),
    }
}

fn control_sequence(parameters: &str, last: u8) -> Option<Input> {
    if let (Some(numbers), b'M' | b'm') = (parameters.strip_prefix('<'), last) {
        return mouse(numbers, last == b'm').map(Input::Mouse);
    }
    let is_private = parameters.starts_with('?');
    let numbers: Vec<u32> = parameters
        .trim_start_matches('?')
        .split(';')
        .map(|number| number.parse().unwrap_or(0))
        .collect();
    let reply = match (is_private, last, &numbers[..]) {
        (true, b'c', [_, attributes @ ..]) => Reply::Attributes { sixel: attributes.contains(&4) },
        (true, b'S', [1, 0, colours]) => Reply::SixelColours(*colours),
        (true, b'S', [2, 0, width, height]) => Reply::SixelLimit(*width, *height),
        (true, ..) => return None,
        (_, b't', [6, height, width]) => Reply::Cell(*width, *height),
        (_, b'n', [0]) => Reply::CaughtUp,
        _ => return special_key(&numbers, last).map(Input::Key),
    };
    Some(Input::Reply(reply))
}

/// xterm's SGR report: the button, with 32 for a drag and 64 for the wheel, and the cell from 1.
fn mouse(numbers: &str, is_release: bool) -> Option<Mouse> {
    const MODIFIERS: u16 = 4 | 8 | 16;
    let numbers: Vec<u16> = numbers.split(';').map(str::parse).collect::<Result<_, _>>().ok()?;
    let [button, column, row] = numbers.try_into().ok()?;
    let click = match button & !MODIFIERS {
        0..=2 if is_release => Click::Release,
        0 => Click::Left,
        1 | 2 => Click::Right,
        32..=34 => Click::Drag,
        64 => Click::WheelUp,
        65 => Click::WheelDown,
        _ => return None,
    };
    Some(Mouse { click, column: column.checked_sub(1)?, row: row.checked_sub(1)? })
}

fn special_key(numbers: &[u32], last: u8) -> Option<Key> {
    let code = match (last, *numbers.first()?) {
        (b'A', _) => Code::Up,
        (b'B', _) => Code::Down,
        (b'C', _) => Code::Right,
        (b'D', _) => Code::Left,
        (b'H', _) | (b'~', 1 | 7) => Code::Home,
        (b'F', _) | (b'~', 4 | 8) => Code::End,
        (b'M', 0) => Code::Enter,
        (b'Z', _) => return Some(Key { shift: true, ..Key::plain(Code::Tab) }),
        (b'P'..=b'S', 0 | 1) => Code::Function(last - b'P' + 1),
        (b'~', 2) => Code::Insert,
        (b'~', 3) => Code::Delete,
        (b'~', 5) => Code::PageUp,
        (b'~', 6) => Code::PageDown,
        (b'~', number @ 11..=15) => Code::Function(number as u8 - 10),
        (b'~', number @ 17..=21) => Code::Function(number as u8 - 11),
        (b'~', number @ 23..=24) => Code::Function(number as u8 - 12),
        _ => return None,
    };
    let held = numbers.get(1).map_or(0, |modifiers| modifiers.saturating_sub(1));
    Some(Key { code, shift: held & 1 != 0, alt: held & 2 != 0, ctrl: held & 4 != 0 })
}

pub struct Reader<Terminal> {
    terminal: Terminal,
    decoder: Decoder,
}

impl<Terminal: AsFd> Reader<Terminal> {
    pub fn new(terminal: Terminal) -> Self {
        Self { terminal, decoder: Decoder::default() }
    }

    /// Waits for input, without end if there is no `timeout`. A hang-up is an error.
    pub fn read(&mut self, timeout: Option<Duration>) -> io::Result<Vec<Input>> {
        let wait =
            self.decoder.patience().or(timeout).and_then(|wait| Timespec::try_from(wait).ok());
        let mut bytes = [0; 4096];
        let ready = poll(&mut [PollFd::new(&self.terminal, PollFlags::IN)], wait.as_ref());
        if ready == Ok(0) {
            return Ok(self.decoder.give_up());
        }
        match ready.and_then(|_| rustix::io::read(&self.terminal, &mut bytes)) {
            Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
            Ok(length) => Ok(self.decoder.feed(&bytes[..length])),
            Err(Errno::INTR | Errno::AGAIN) => Ok(Vec::new()),
            Err(error) => Err(error.into()),
        }
    }
}
