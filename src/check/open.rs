//! An end that does not meet the start.

use super::finding::{Detail, Finding, Subject};

pub(super) fn find(subject: Subject) -> Option<Finding> {
    let path = subject.path();
    let (gap, angle) =
        (path.end().position.distance(path.start().position), path.end().angle_to(&path.start()));
    let end = path.length();
    (!path.is_closed()).then(|| Finding::new(Detail::Open { gap, angle }, subject, end..end, end))
}
