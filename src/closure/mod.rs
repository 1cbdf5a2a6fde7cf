//! Autocomplete: closing a circuit from any open end.
//!
//! Routes of a few elements are sampled at random, ever more freely, and fitted to the gap. Those that
//! pass a quick test of clearance are ridden alone. Only the best face the checks of the whole coaster.
//! The work is bounded by counts, so the result is the same on any machine.

mod awkwardness;
mod bend;
mod candidate;
mod crossing;
mod departure;
mod direct;
mod dubins;
mod ending;
mod error;
mod final_turn;
mod fit;
mod problem;
mod ranking;
mod route;
mod sampler;
mod screening;
mod search;
mod solve;
mod step;
mod turn_estimate;
mod unfold;

pub(crate) use bend::refit_route;
pub use candidate::CheckedCoaster;
pub(crate) use candidate::SearchContext;
pub(crate) use dubins::{Pose, shortest_dubins_path};
pub(crate) use ending::Ending;
pub use error::CloseError;
pub(crate) use problem::ClosureProblem;
pub use search::SearchBudget;
pub(crate) use solve::{preview_closure, reroute_if_worse, solve_closure};
pub(crate) use step::as_route_element;
pub(crate) use unfold::{closure_as_elements, closure_route};

use crate::park::Park;
use ranking::Closures;
use search::close_coaster;

/// The numbers of segments that `close_sooner` tries removing.
const BACKTRACK_COUNTS: [usize; 7] = [1, 2, 3, 5, 8, 12, 18];

/// Searches for closures for a coaster, in place of any that it has. Fails if the circuit is closed
/// without one.
pub fn close(park: &Park, index: usize, budget: SearchBudget) -> Result<Closures, CloseError> {
    close_coaster(park, index, park.coasters[index].without_closure(), budget)
}

/// Removes the last few segments and closes the circuit from there, for an end that has no clean
/// closure, as when it dives at the ground. Returns how many were removed, and the coaster, which
/// has no new finding.
pub fn close_sooner(park: &Park, index: usize) -> Option<(usize, CheckedCoaster)> {
    let open = park.coasters[index].without_closure();
    let count = open.segment_count();
    let close_without_last = |removed: usize| {
        let mut shorter = open.clone();
        let rows = shorter.cut_at(count.checked_sub(removed).filter(|left| *left > 0)?);
        shorter.rows.truncate(rows);
        let mut closures = close_coaster(park, index, shorter, SearchBudget::QUICK).ok()?;
        (!closures.is_best_flawed()).then(|| (removed, closures.trials.swap_remove(0)))
    };
    BACKTRACK_COUNTS.into_iter().find_map(close_without_last)
}
