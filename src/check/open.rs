//! An end that does not meet the start.

use super::{Finding, FindingKind, Subject};
use crate::words::{Decimal, Length, tr};

pub(super) fn find(subject: Subject) -> Option<Finding> {
    let path = subject.path();
    let (gap, angle) =
        (path.end().position.distance(path.start().position), path.end().angle_to(&path.start()));
    let message = tr!(
        "The end is {gap} and {angle}° from the start. Autocomplete can close the circuit.",
        gap = Length(gap),
        angle = Decimal(angle, if angle < 1.0 { 2 } else { 0 }),
    );
    let end = path.length();
    (!path.is_closed())
        .then(|| Finding::new(FindingKind::Open, subject, end..end, end, |_| message))
}
