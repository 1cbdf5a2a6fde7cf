//! A stall or a force that only the slow or the fast run has.

use std::borrow::Cow;

use super::finding::{CheckContext, Finding, FindingKind, MarginRun};
use super::{blocks, force, pieces, stall};
use crate::park::Conditions;
use crate::ride::{Margins, simulate_under};

/// Finds what only the slow or the fast run has. `known` are the findings of the nominal run, which
/// must have completed. Without `margins`, each run is simulated here and dropped before the next.
pub(super) fn find(
    context: CheckContext,
    margins: Option<&Margins>,
    known: &[Finding],
) -> Vec<Finding> {
    let coaster = context.coaster();
    let path = context.path();
    let has_stalled = known.iter().any(|finding| {
        finding.kind() == FindingKind::Stall && finding.place.coaster == context.index
    });
    let mut found = Vec::new();
    for (margin, conditions, cached) in [
        (MarginRun::Fast, Conditions::FAST, margins.map(|margins| &margins.fast)),
        (MarginRun::Slow, Conditions::SLOW, margins.map(|margins| &margins.slow)),
    ] {
        let simulate = || simulate_under(coaster, path, None, conditions).ok().map(Cow::Owned);
        let Some(run) = &cached.map(Cow::Borrowed).or_else(simulate) else { break };
        if margin == MarginRun::Fast {
            found = blocks::find_faults(context, run);
        }
        if has_stalled {
            break;
        }
        // A stalled train hangs and swings, so only the stall is reported, not those forces.
        let run_findings = stall::find_in_run(context, run).map_or_else(
            || {
                [
                    force::find(context, run),
                    blocks::find_slips(context, run),
                    blocks::find_rollbacks(context, run),
                    pieces::find_unset(context, run),
                ]
                .concat()
            },
            |stall| vec![stall],
        );
        let is_known = |new: &Finding| {
            let new = &new.place.segments;
            let kinds =
                [FindingKind::Force, FindingKind::Block, FindingKind::Margin, FindingKind::Piece];
            let mut old = known
                .iter()
                .chain(&found)
                .filter(|old| kinds.contains(&old.kind()))
                .map(|old| &old.place.segments);
            old.any(|old| old.start <= new.end && new.start <= old.end)
        };
        let new: Vec<Finding> = run_findings
            .into_iter()
            .filter(|finding| !run.completes() || !is_known(finding))
            .collect();
        found.extend(new.into_iter().map(|finding| Finding { only_in: Some(margin), ..finding }));
    }
    found
}
