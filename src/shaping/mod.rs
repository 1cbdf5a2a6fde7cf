//! What elements, edits and closures share: the train's entry state, banking, and meeting goals.

mod auto_bank;
mod bank_legs;
mod entry;
mod goals;
mod relax;

pub use auto_bank::BankError;
pub(crate) use auto_bank::{auto_bank, bank_section_run};
pub(crate) use bank_legs::{ROLL_RATE, bank_legs};
pub(crate) use entry::Branch;
pub use entry::{EntryState, TrainEntry};
pub(crate) use entry::{
    EntryTracker, SectionRun, TRANSITION_SECONDS, coasting_speed, velocity_head,
};
pub use goals::{GoalNotMet, goal_value_after};
pub(crate) use goals::{GoalSolver, Unknown, choose_warning, unknown_scale};
pub(crate) use relax::{refit, relax};
