//! Too few blocks for the trains, or one that cannot stop a train or send it on.

use super::finding::{Detail, Finding, MAX_OF_A_KIND, Subject};
use crate::ride::{Run, block_faults, blocks};

pub(super) fn too_few(subject: Subject) -> Option<Finding> {
    let (coaster, path) = (subject.coaster(), subject.path());
    // A circuit that is not closed yet may still get its blocks.
    let trains = Some(coaster.settings.trains())
        .filter(|count| *count > 1 && (path.is_closed() || coaster.settings.is_shuttle()))?;
    let blocks = Some(blocks(coaster, path).len().max(1)).filter(|blocks| *blocks <= trains)?;
    Some(Finding::new(Detail::TooFewBlocks { blocks, trains }, subject, 0.0..0.0, 0.0))
}

pub(super) fn slips(subject: Subject, run: &Run) -> Vec<Finding> {
    let finding = |place: &f64| Finding::new(Detail::Slips, subject, place - 0.1..*place, *place);
    run.slips.iter().take(MAX_OF_A_KIND).map(finding).collect()
}

/// With one train, only if some brake is meant to end a block.
pub(super) fn faults(subject: Subject, fast: &Run) -> Vec<Finding> {
    let coaster = subject.coaster();
    if coaster.settings.trains() == 1 && coaster.segments().all(|segment| !segment.duty.is_block) {
        return Vec::new();
    }
    let faults = block_faults(coaster, subject.path(), fast).into_iter().take(MAX_OF_A_KIND);
    faults
        .map(|(block, fault)| Finding::new(Detail::Block(fault), subject, block.drive, block.hold))
        .collect()
}
