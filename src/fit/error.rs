//! Why a ride was not fitted.

use crate::i18n::tr;
use crate::limits::LimitExceeded;
use crate::track::PathError;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum FitError {
    /// Each reason is a sentence about the nearest layout that was found.
    #[error("{}", tr!("no layout was found. In the nearest: {reasons} Give it more room, take out an element, or free a pin or a fixed value.", reasons = reasons.join(" ")))]
    NoLayout { reasons: Vec<String> },
    #[error("{}", tr!("there is nothing to fit yet; add the ride's elements first"))]
    NothingToFit,
    #[error("{}", tr!("one of the rows has no shape; mend the ride's findings of the kind `element` first"))]
    NoShape,
    #[error("{}", tr!("the fit was stopped"))]
    Stopped,
    #[error(transparent)]
    OverLimit(#[from] LimitExceeded),
    #[error(transparent)]
    Path(#[from] PathError),
}
