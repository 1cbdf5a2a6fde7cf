//! Solving some rows for goals at their ends, and writing the new numbers into them. Drags, hold and pins among
//! plain segments all do this.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::build::build_in_place;
use crate::elements::{adopt_solved_values, forget_last_set};
use crate::layout::{Chain, Precision, closure_links, free_number_count, links_for};

use crate::park::{ClosurePlan, Coaster, Goal, Park, Pin, Start};
use crate::shaping::EntryState;
use crate::track::{Frame, SegmentField};

/// About the metres to within which goals are met. Rounding the numbers for the file allows little less.
pub(super) const TOLERANCE: f64 = 0.04;

/// Elements with fewer free numbers than this for each goal get the help of the plain segments among them.
const FREE_NUMBERS_PER_GOAL: usize = 2;

/// What to bend, and for what.
#[derive(Clone, Default)]
pub(super) struct Bend {
    pub rows: Range<usize>,
    /// Rows among those whose numbers stay as they are.
    pub held_rows: Range<usize>,
    /// Goals for the ends of some rows, by their indices, besides those of their pins.
    pub targets: Vec<(usize, BTreeMap<Goal, f64>)>,
    /// The velocity head that the train should still have after `rows`.
    pub exit_head: Option<f64>,
    /// Whether the closure's route, which must follow `rows`, is bent too.
    pub includes_closure: bool,
    /// Whether the coaster's start, at which `rows` must begin, may move and turn.
    pub frees_start: bool,
}

/// A coaster that has been bent. Its later rows and its closure are yet to be built.
pub(super) struct Bent {
    pub coaster: Coaster,
    pub rows: Range<usize>,
    /// About the metres by which the goals are missed.
    pub miss: f64,
}

impl Bent {
    pub fn meets_goals(&self) -> bool {
        self.miss < 2.0 * TOLERANCE
    }
}

/// The goals that hold `frame` where it is.
pub(super) fn frame_targets(frame: &Frame) -> BTreeMap<Goal, f64> {
    Pin::FRAME_GOALS
        .into_iter()
        .filter_map(|goal| Some((goal, goal.measure(frame, |_| 0.0)?)))
        .collect()
}

impl Bend {
    pub fn solve(&self, park: &Park, coaster: &Coaster) -> Option<Bent> {
        let rows = self.rows.clone();
        let mut bent = coaster.clone();
        // Every row that shares a pin with these would otherwise be solved anew from what was written.
        let sharing = coaster.row_after_last_pin(rows.start)
            ..coaster.next_pin(rows.end - 1).map_or(rows.end, |pinned| pinned + 1);
        adopt_solved_values(&mut bent.rows[sharing]);
        rows.clone()
            .filter(|row| !self.held_rows.contains(row))
            .for_each(|row| forget_last_set(&mut bent.rows[row]));
        let entry_state = &EntryState::before_row(coaster, rows.start).ok()?;
        let mut links = links_for(&bent.rows[rows.clone()], entry_state)?;
        for (row, targets) in &self.targets {
            links[row - rows.start].targets.extend(targets);
        }
        links.last_mut()?.target_head = self.exit_head.map(|head| [head; 2]);
        let goal_count: usize = links.iter().map(|link| link.targets.len()).sum();
        let free_count = free_number_count(&links);
        for (index, link) in rows.clone().zip(&mut links) {
            if self.held_rows.contains(&index) {
                link.numbers.iter_mut().for_each(|number| number.range = [number.value; 2]);
            } else if free_count < FREE_NUMBERS_PER_GOAL * goal_count {
                link.free_fields(&SegmentField::ALL);
            }
        }
        if self.includes_closure {
            links.extend(closure_links(park, coaster)?);
        }
        let alone = &park.before_any_row_of(coaster);
        let mut chain = Chain::new(alone, entry_state, links);
        if self.frees_start {
            chain.free_start();
            chain.start[Chain::Y].range = [Start::POSITION.min, Start::POSITION.max];
        }
        chain.anchor_as_built()?;
        let solution = chain.meet_goals(TOLERANCE, Precision::Readable, build_in_place)?;
        if let Some(start) = solution.chain.solved_start() {
            bent.settings.start = start;
        }
        if let Some(route) = solution.chain.route() {
            bent.rows.last_mut()?.closure_mut()?.plan = ClosurePlan::Route(route);
        }
        bent.rows.splice(rows.clone(), solution.rows);
        Some(Bent { coaster: bent, rows, miss: solution.miss })
    }
}

/// Solves each of `bends` in turn, until one meets its goals. If none does, returns the one that comes nearest.
pub(super) fn first_that_meets(
    park: &Park,
    coaster: &Coaster,
    bends: impl IntoIterator<Item = Bend>,
) -> Option<Bent> {
    let mut nearest: Option<Bent> = None;
    for bent in bends.into_iter().filter_map(|bend| bend.solve(park, coaster)) {
        if bent.meets_goals() {
            return Some(bent);
        }
        nearest = nearest.filter(|old| old.miss <= bent.miss).or(Some(bent));
    }
    nearest
}
