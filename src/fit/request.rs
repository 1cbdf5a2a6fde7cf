//! What a fit is asked for, and what it tells of its progress.

use std::fmt;

use crate::closure::CheckedCoaster;
use crate::i18n::tr;
use crate::track::Limit;
use crate::units::Length;

/// How many layouts the search tries for a ride of an ordinary size, unless it is told otherwise.
const USUAL_TRIES: usize = 2400;
const USUAL_REFINING_TRIES: usize = 120;

#[derive(Clone, Copy)]
pub struct FitRequest<'a> {
    /// The length of the track in metres, to within `LENGTH_TOLERANCE`.
    pub length: Option<f64>,
    /// How many layouts to try, for a ride of an ordinary size.
    pub tries: usize,
    /// How many more layouts to try once one fits, for one that is nearer to what was written.
    pub refining_tries: usize,
    /// Whether a ride that fits is also wanted. It is asked before the search stops at one.
    pub accepts: &'a (dyn Fn(&CheckedCoaster) -> bool + Sync),
    /// Hears how the search is going, and returns whether it is to go on.
    pub on_progress: &'a (dyn Fn(Progress) -> bool + Sync),
}

impl FitRequest<'_> {
    pub const LENGTH: Limit = Limit::new("length", 50.0, 5000.0);
    pub const LENGTH_TOLERANCE: f64 = 0.05;
}

impl Default for FitRequest<'_> {
    fn default() -> Self {
        Self {
            length: None,
            tries: USUAL_TRIES,
            refining_tries: USUAL_REFINING_TRIES,
            accepts: &|_| true,
            on_progress: &|_| true,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Progress {
    pub tried: usize,
    /// The search gives up after this many layouts.
    pub max_tries: usize,
    /// About the metres of room, height or speed that the best layout so far lacks in all. `None` until one has a shape.
    pub shortfall: Option<f64>,
}

impl fmt::Display for Progress {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { tried, max_tries, shortfall } = *self;
        out.write_str(&match shortfall.map(Length::rounded_up) {
            Some(shortfall) => tr!(
                "Tried {tried} layouts of {max_tries} at most; the best lacks {shortfall}.",
                tried,
                max_tries,
                shortfall
            ),
            None => tr!("Trying the ride as it is."),
        })
    }
}
