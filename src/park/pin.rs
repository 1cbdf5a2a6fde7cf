//! Goals for the end of a row, which the rows back to the last pin are changed to meet.

use std::collections::BTreeMap;

use super::controls::Goal;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pin {
    pub targets: BTreeMap<Goal, f64>,
    /// The speed in m/s that later rows are sized for, as long as the train's is near it. They would
    /// otherwise grow and shrink with the least change of the track before the pin.
    pub sized_for: Option<f64>,
}

impl Pin {
    /// The goals that together hold a place and the way that it faces.
    pub const FRAME_GOALS: [Goal; 6] =
        [Goal::X, Goal::Z, Goal::Height, Goal::Heading, Goal::Pitch, Goal::Bank];
    /// The most rows that are changed to meet a pin. More would take long, and hardly help.
    pub const MAX_ROWS: usize = 40;
    /// `sized_for` holds while the train's speed would carry it within this many metres of the same height.
    pub const HEAD_TOLERANCE: f64 = 1.5;

    /// Whether the pin holds both a place and the way that the track faces there.
    pub fn holds_frame(&self) -> bool {
        Self::FRAME_GOALS.iter().all(|goal| self.targets.contains_key(goal))
    }
}
