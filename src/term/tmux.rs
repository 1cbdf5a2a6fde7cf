//! Getting pictures past tmux. Its options are the user's, and are only ever read.

use std::process::{Command, Stdio};

/// Where our pane's first cell is on the terminal outside: its column and row.
pub fn pane_origin() -> Option<(u16, u16)> {
    let format = "#{pane_left} #{pane_top} #{&&:#{==:#{status-position},top},#{!=:#{status},off}}";
    let mut command = Command::new("tmux");
    command
        .args(["display-message", "-p", "-t", &std::env::var("TMUX_PANE").ok()?, format])
        .stdin(Stdio::null());
    let answer = String::from_utf8(command.output().ok()?.stdout).ok()?;
    let [left, top, status] = answer
        .split_whitespace()
        .filter_map(|number| number.parse().ok())
        .collect::<Vec<u16>>()[..]
    else {
        return None;
    };
    Some((left, top + status))
}

/// tmux hands these bytes on unread, if `allow-passthrough` is on.
pub fn wrapped(bytes: &[u8]) -> Vec<u8> {
    let doubled =
        bytes.iter().flat_map(|byte| std::iter::repeat_n(*byte, 1 + usize::from(*byte == 0x1b)));
    b"\x1bPtmux;".iter().copied().chain(doubled).chain(*b"\x1b\\").collect()
}

/// The same, drawn at a cell of the terminal outside: tmux leaves its cursor anywhere.
pub fn wrapped_at(bytes: &[u8], column: u16, row: u16) -> Vec<u8> {
    wrapped(
        &[format!("\x1b7\x1b[{};{}H", row + 1, column + 1).as_bytes(), bytes, b"\x1b8"].concat(),
    )
}
