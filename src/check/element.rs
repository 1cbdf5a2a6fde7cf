//! An element that does not do what its parameters say. The edit that built it found that out.

use super::finding::{Detail, Finding, Subject};

pub(super) fn find(subject: Subject) -> impl Iterator<Item = Finding> {
    subject.coaster().spans().filter_map(move |(row, segments)| {
        let (shortfall, stretch) =
            (row.element()?.shortfall?, subject.path().stretch(segments.clone()));
        let mut finding = Finding::new(
            Detail::Element(shortfall),
            subject,
            stretch.clone(),
            stretch.start.midpoint(stretch.end),
        );
        finding.place.segments = segments;
        Some(finding)
    })
}
