//! Why an edit cannot be made.

use crate::elements::BuildError;
use crate::i18n::tr;
use crate::limits::LimitExceeded;
use crate::ride::SimulationError;
use crate::shaping::{BankError, GoalNotMet};
use crate::track::{PathError, ValidationError};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum EditError {
    #[error(transparent)]
    Label(#[from] crate::park::LabelError),
    #[error("{}", tr!("this segment is not part of an element"))]
    NotAnElement,
    #[error("{}", tr!("a switch or a moving piece works only as a whole; change it with `change-element`, or delete it"))]
    BreaksPiece,
    #[error("{}", tr!("the closure stays last"))]
    ClosureStaysLast,
    #[error("{}", tr!("there is no row to move past"))]
    NothingToMovePast,
    #[error("{}", tr!("the closure ends at the start; pin the platform instead"))]
    PinOnClosure,
    #[error("{}", tr!("the pin cannot be met: {miss}", miss))]
    PinNotMet { miss: String },
    #[error("{}", tr!("the track cannot bend that way. {limits}", limits))]
    CannotDrag { limits: String },
    #[error("{}", tr!("this element keeps goals of its own; change those with `goals`"))]
    HasOwnGoals,
    #[error("{}", tr!(
        "the segments that follow cannot take up that change; make it smaller, or stop holding"
    ))]
    CannotHold,
    #[error("{}", tr!("that would bend too far for one segment"))]
    TooSharp,
    #[error("{}", tr!("there is no next segment to merge with"))]
    NothingToMergeWith,
    #[error("{}", tr!("select {count} segments at most", count))]
    TooManySegments { count: usize },
    #[error("{}", tr!(
        "the selection has no number `{name}`; write a field, as in length, or one segment's, as in {number}.length",
        name,
        number
    ))]
    UnknownField { name: String, number: usize },
    #[error("{}", tr!("select {count} elements at most", count))]
    TooManyElements { count: usize },
    #[error("{}", tr!("no element here has a number `{name}` to free", name))]
    UnknownNumber { name: String },
    #[error(transparent)]
    Bank(#[from] BankError),
    #[error(transparent)]
    Build(#[from] BuildError),
    #[error(transparent)]
    CannotRun(#[from] SimulationError),
    #[error(transparent)]
    GoalNotMet(#[from] GoalNotMet),
    #[error(transparent)]
    Invalid(#[from] ValidationError),
    #[error(transparent)]
    OverLimit(#[from] LimitExceeded),
    #[error(transparent)]
    Path(#[from] PathError),
}
