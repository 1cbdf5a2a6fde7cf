//! What the editor remembers from one command to the next.

use std::collections::{BTreeMap, VecDeque};

use super::dialog::Dialog;
use crate::key::Key;
use crate::park::Piece;

#[derive(Default)]
pub(crate) struct Registers {
    pub clipboard: Vec<Piece>,
    /// The coaster and the segment of each name.
    pub marks: BTreeMap<String, (usize, usize)>,
    /// The last command line that changed the park, and its count.
    pub last_change: Option<(String, Option<usize>)>,
}

/// What is being typed.
#[derive(Default)]
pub(crate) struct Input {
    pub dialog: Option<Dialog>,
    /// Command lines that run once the dialog has been answered.
    pub waiting: VecDeque<String>,
    pub typed_lines: Vec<String>,
    /// The digits typed before a key.
    pub count: Option<usize>,
    pub recording: Option<Vec<Key>>,
    /// How many of the keys being recorded came before the command in hand.
    pub keys_before_command: usize,
    pub recorded: Vec<Key>,
}
