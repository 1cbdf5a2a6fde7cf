//! Input that is under way: a dialog, a number, a drag, a recording of keys.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Instant;

use glam::{DVec2, Vec2};

use super::registers::RepeatableChange;
use crate::assets::Theme;
use crate::editor::landscape::TerrainTools;
use crate::editor::prompt::{Dialog, Prompt};
use crate::editor::table::Cursor;
use crate::editor::tools::SearchResult;
use crate::input::{Key, MouseAction};
use crate::parameters::Values;
use crate::park::Shot;

/// Typed keys that may be the start of a number for the field `name`, which `prompt` would set.
#[derive(Clone)]
pub(crate) struct InlineNumber {
    pub text: String,
    pub field_name: String,
    pub prompt: Prompt,
    /// The editor's state before any of the number's keys ran as a command.
    pub checkpoint: Option<Checkpoint>,
    /// When the timeout for a lone sign or point began.
    pub timeout_start: Option<Instant>,
    /// The keys whose commands were rolled back, and must run again if the digits prove a count.
    pub undone_keys: String,
}

/// The state to restore if keys that ran as commands turn out to be part of a number.
#[derive(Clone)]
pub(crate) struct Checkpoint {
    pub revision: u64,
    pub cursor: Cursor,
    /// Whether no nudge was waiting to be built.
    pub had_no_pending_nudge: bool,
    pub last_change: Option<RepeatableChange>,
    /// The tool panel's form, and the index of its selected field.
    pub form: Option<(Values, usize)>,
    pub terrain_tools: TerrainTools,
    pub camera: Shot,
}

/// What the editor would show if a picker's selected entry were accepted.
pub(crate) struct PickerPreview {
    pub search_result: SearchResult,
    pub theme: Arc<Theme>,
    pub terrain_tools: TerrainTools,
}

/// A mouse button that went down in the picture.
#[derive(Clone, Copy)]
pub(crate) struct Drag {
    pub button: MouseAction,
    /// The position up to which the drag has been applied, in pixels.
    pub position: Vec2,
    /// The drag arrow's direction on the screen, if the button went down on the arrow.
    pub arrow_direction: Option<Vec2>,
    /// The document's revision when the drag began, so that the drag becomes one undo step.
    pub revision: u64,
    pub has_moved: bool,
    pub grabbed_row: Option<GrabbedRow>,
}

/// The row that the mouse has taken hold of in the plan.
#[derive(Clone, Copy)]
pub(crate) struct GrabbedRow {
    pub coaster: usize,
    /// The index of the row's first segment.
    pub segment: usize,
    /// From the place under the mouse to the row's end, in metres along x and z.
    pub to_end: DVec2,
    /// Opposite corners of what the plan framed. It would otherwise follow the track, and slide under the mouse.
    pub frame: [DVec2; 2],
}

/// What is being typed.
#[derive(Default)]
pub(crate) struct PendingInput {
    pub dialog: Option<Dialog>,
    /// The command line whose preview the picture should show.
    pub previewed_line: Option<String>,
    /// The newest preview that is ready, which may be of an earlier line.
    pub preview: Option<PickerPreview>,
    /// Command lines that run once the dialog has been answered.
    pub queued_lines: VecDeque<String>,
    pub command_history: Vec<String>,
    /// The digits typed before a key.
    pub count: Option<usize>,
    pub inline_number: Option<InlineNumber>,
    pub drag: Option<Drag>,
    /// The keys of the macro that is being recorded.
    pub recording: Option<Vec<Key>>,
    /// How many keys of `recording` came before the current command.
    pub keys_before_command: usize,
    /// The last finished macro, which `replay` plays.
    pub recorded_keys: Vec<Key>,
}
