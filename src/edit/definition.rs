//! What can be done to a coaster.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use glam::DVec3;

use crate::build::Keep;
use crate::elements::Blueprint;
use crate::parameters::Values;
use crate::park::{Goal, Goals, Keyframes, Row, Settings};
use crate::track::{DriveProgram, Segment, SegmentKind};

/// A change to a coaster. Positions and ranges count segments. An element that a range covers stays
/// an element, except where a variant says otherwise. One that a range only cuts into is broken up.
#[derive(Clone)]
pub enum Edit {
    /// Inserts rows before the segment `at`. The elements among them are built for their new place.
    Insert {
        at: usize,
        rows: Vec<Row>,
    },
    Remove(Range<usize>),
    /// Moves the whole rows over `segments` past `by` other rows, downwards if positive.
    Move {
        segments: Range<usize>,
        by: isize,
    },
    /// Builds an element in place of `segments`, which may be empty.
    Build {
        segments: Range<usize>,
        blueprint: Box<Blueprint>,
        values: Values,
    },
    /// Builds the element that has these segments from its values, and drops any shape that it has
    /// stored. `Edit::Build` leaves an element alone if its values stay the same.
    Rebuild(Range<usize>),
    /// Builds every element that is not frozen, and the closure, as this release does: whatever the lock
    /// or the rows have stored.
    RebuildAll,
    /// Sets or removes the label of the row that has this segment.
    Label(usize, Option<String>),
    /// Sets or removes the keys for the seats' pitch on the row that has this segment.
    SeatPitch(usize, Option<Arc<Keyframes>>),
    /// Sets or removes the pin of the row that has this segment.
    Pin(usize, PinRequest),
    /// Moves the end of the row that has this segment, and writes the numbers that do so into the rows round it.
    Drag(usize, DVec3),
    /// Meets goals once, by changing the numbers of the elements among some segments. If there are
    /// none, or fields of segments are named, it changes those fields.
    Solve(Range<usize>, Goals),
    /// Overwrites the segments from `first` on. An element that this changes is broken up, unless
    /// it has parameters for the change.
    Set {
        first: usize,
        segments: Vec<Segment>,
    },
    Mirror(Range<usize>),
    Scale(Range<usize>, f64),
    Retype(Range<usize>, SegmentKind),
    /// Sets the drive program of the drives among some segments. Their elements stay whole.
    SetDriveProgram(Range<usize>, DriveProgram),
    /// Puts some segments in a tunnel, or takes them out. Their elements stay whole.
    Tunnel(Range<usize>, bool),
    /// Banks some segments for this lateral g.
    Bank(Range<usize>, f64),
    /// Reverses the order of some segments, which become plain segments.
    Reverse(Range<usize>),
    /// Splits each segment into this many plain segments.
    Split(Range<usize>, usize),
    /// Merges some segments into one plain segment.
    Merge(Range<usize>),
    /// Turns the rows over some segments into plain segments.
    BreakUp(Range<usize>),
    /// Turns the closure into the elements that it is made of.
    UnfoldClosure,
    /// Stops later edits from rebuilding the elements over some segments.
    Freeze(Range<usize>),
    /// Unfreezes the elements over some segments, and rebuilds those that no longer meet their
    /// values.
    Thaw(Range<usize>),
    /// Replaces all the track before the segment `at` with a spike of this height and slope. The
    /// coaster becomes a shuttle.
    BackSpike {
        at: usize,
        height: f64,
        slope: f64,
    },
    /// Replaces the coaster's settings. If only the start's position or heading changes, the
    /// coaster moves as a whole, unless it has pins.
    Settings(Box<Settings>),
}

#[derive(Clone)]
pub enum PinRequest {
    /// Holds the row's end where it is.
    Here,
    Goals(BTreeMap<Goal, f64>),
    Off,
}

/// The rows that an edit has put in place of others, and what to keep of their shapes.
pub(super) struct ChangedRows {
    pub rows: Range<usize>,
    pub keep: Keep,
}
