//! The errors of reading and changing a park.

use crate::i18n::tr;
use crate::limits::LimitExceeded;
use crate::numeric::PolygonError;
use crate::track::ValidationError;

/// Why a row cannot have a label.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum LabelError {
    #[error("{}", tr!("a label needs a letter, so that `goto` can tell it from a number, and no more than {count} characters", count = max_chars))]
    Invalid { max_chars: usize },
    #[error("{}", tr!("another row has the label `{label}`; choose another", label = .0))]
    Taken(String),
}

/// Why keyframes, control points or goals cannot be read or changed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ControlsError {
    #[error("{}", tr!("write each key as a fraction of the row from 0 to 1, and degrees up to {max} each way, as in 0:0,1:360", max))]
    InvalidSeatPitch { max: f64 },
    #[error("{}", tr!("`{key}` is not a key; write keys as in 0:1,1.5:3 or 1.5:3:linear", key))]
    InvalidKey { key: String },
    #[error("{}", tr!(
        "the key `{key}` is out of order; keys start at 0 or later, and each comes after the last",
        key
    ))]
    KeyOutOfOrder { key: String },
    #[error("{}", tr!("there is no easing `{name}`; there are {all}", name, all = all.join(", ")))]
    UnknownEasing { name: String, all: Vec<&'static str> },
    #[error("{}", tr!(
        "`{point}` is not a point; write ahead:up:right:roll, as in 30:5:0:0,60:0:20:45",
        point
    ))]
    InvalidPoint { point: String },
    #[error("{}", tr!(
        "there is no goal `{name}`; did you mean `{near}`?",
        name,
        near = suggestion
    ))]
    UnknownGoal { name: String, suggestion: String },
    #[error("{}", tr!("there is no room for a key here; move the next one later"))]
    NoRoomForKey,
    #[error("{}", tr!("this is the only one; the whole element is deleted in the table"))]
    OnlyOneLeft,
    #[error("{name}: {problem}")]
    HandleOutOfRange { name: String, problem: ValidationError },
    #[error(transparent)]
    Invalid(#[from] ValidationError),
    #[error(transparent)]
    OverLimit(#[from] LimitExceeded),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", tr!("there is no coaster `{name}`; there are {all}", name, all = titles.join(", ")))]
pub struct NoSuchCoaster {
    pub name: String,
    /// The names of the coasters that the park has.
    pub titles: Vec<String>,
}

/// Why some corners are not the outline of a plot or a keep-out.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum OutlineError {
    #[error("{}", describe_polygon_error(*.0))]
    NotSimple(PolygonError),
    #[error(transparent)]
    Invalid(#[from] ValidationError),
    #[error(transparent)]
    OverLimit(#[from] LimitExceeded),
}

fn describe_polygon_error(error: PolygonError) -> String {
    match error {
        PolygonError::TooFewCorners => {
            tr!("an outline needs three corners, or two opposite corners of a rectangle")
        }
        PolygonError::EdgesCross([one, other]) => tr!(
            "the edges after corners {one} and {other} cross or touch; give the corners in order, round the outline",
            one = one + 1,
            other = other + 1
        ),
    }
}
