//! Fitting a ride to its site: finding the angles, sides, sizes and heights with which its rows close, keep to the
//! site and have no finding.
//!
//! The numbers are found by least squares on the layout's cheap models. Sides, added rows and the order of
//! crossings are discrete, so a small population of layouts is mutated, minimised and selected. A layout that
//! the models find sound is built and checked in full, and what the checks find is fed back into them.
//! The work is bounded by counts, so the result is the same on any machine.

mod candidate;
mod changes;
mod clearance;
mod connectors;
mod error;
mod mutate;
mod obstruction;
mod pieces;
mod polish;
mod problem;
mod request;
mod search;

pub use error::FitError;
pub use request::{FitRequest, Progress};

use glam::Vec3Swizzles;

use crate::closure::{CheckedCoaster, SearchContext};
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::park::Park;
use crate::units::{Footprint, Length};
use problem::FitProblem;

pub struct FittedRide {
    pub checked: CheckedCoaster,
    /// What was changed, a line for each row. It is empty if the ride fitted as it was.
    pub changes: Vec<String>,
}

impl FittedRide {
    /// A sentence that says what came of the fit.
    pub fn summary(&self) -> String {
        let Ok(path) = self.checked.coaster.path() else { return String::new() };
        let length = Length(path.length());
        let size = Footprint(path.bounds().size().xz());
        match self.changes.is_empty() {
            true => tr!("It fits as it is: {length} on {size}.", length, size),
            false => tr!("It now fits: {length} on {size}.", length, size),
        }
    }
}

/// Fits the park's coaster `index` to the site. The same arguments always give the same ride.
pub fn fit(park: &Park, index: usize, request: FitRequest) -> Result<FittedRide, FitError> {
    let written = &park.coasters[index];

    let alone = &park.before_any_row_of(written);
    let problem =
        FitProblem::new(SearchContext::new(park, index, written.clone())?, alone, request);
    let checked = problem.context.check_current();
    if problem.is_solved_by(&checked) {
        return Ok(FittedRide { checked, changes: Vec::new() });
    }
    SizeLimit::FittedRows.check(written.rows.len())?;
    SizeLimit::FittedKilometres
        .check_metres(written.segments().map(|segment| segment.length).sum())?;
    let checked = search::run(&problem)?;
    Ok(FittedRide { changes: changes::describe(written, &checked.coaster), checked })
}
