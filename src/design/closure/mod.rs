//! Autocomplete: closing a circuit from any open end.
//!
//! Routes are drawn at random, ever more freely, and weeded by a quick test of clearance. Those
//! that pass get drives and banking and are ridden alone, and only the best face the checks of the
//! whole coaster. The work is bounded by counts, so the result is the same on any machine.

mod dubins;
mod finale;
mod follow;
mod powering;
mod route;
mod screening;

pub(super) use follow::{fitted, follow};
use rand::SeedableRng;
use rand_pcg::Pcg64;

pub(super) use self::dubins::{Pose, shortest_way};
pub(super) use self::powering::Task;
use self::screening::{Manner, Screened};
use super::trial::{SearchContext, Trial};
use crate::check::{Clearance, Finding, FindingKind, Severity};
use crate::park::{Coaster, Park, Row};
use crate::track::{self, Leg, Segment};
use crate::words::tr;

const ROUTES_A_ROUND: usize = 40;
/// Riding is many times the work of the quick test, so only so many routes are ridden.
const TRIALS_A_ROUND: usize = 4;
/// If none rides well, so many of the others get the full checks after all.
const SECOND_CHANCES: usize = 5;
/// Once there is a good closure, more are sought for only this many rounds.
const ROUNDS_FOR_A_CHOICE: usize = 8;
/// The numbers of segments that `close_sooner` tries taking back.
const TAKEN_BACK: [usize; 7] = [1, 2, 3, 5, 8, 12, 18];
/// Once some closure has no error, one without warnings is sought for only this many rounds.
const ROUNDS_FOR_COMFORT: usize = 16;
/// Track that is hit within so many metres of its start leaves no clean way in, so only so many
/// routes are drawn, and only the best of them get the full checks.
const DOORWAY: f64 = 2.0;
const IN_VAIN: [usize; 2] = [12, 2];
const LAST_RESORTS: usize = 40;
/// How many times faster than is comfortable the track may roll, round by round. Close to the
/// ground, a snap roll may be the only way to keep riders out of it; the first rounds do without.
const ROLL_HASTES: [f64; 4] = [1.0, 1.5, 1.0, 30.0];
const GENTLE_ROUNDS: usize = 4;
/// A segment more in the table is as unwelcome as this many metres more track.
const METRES_A_SEGMENT: f64 = 3.0;
/// Likewise a g more sideways or out of the seat.
const METRES_A_G: f64 = 25.0;

/// How hard to search.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// It stops at this many clean closures...
    pub wanted: usize,
    /// ...or after this many rounds.
    pub rounds: usize,
}

impl Effort {
    #[cfg(feature = "unstable-internals")]
    pub const FIRST: Self = Self { wanted: 1, rounds: 100 };
    const GLANCE: Self = Self { wanted: 1, rounds: 6 };
    pub const CHOICE: Self = Self { wanted: 5, rounds: 100 };
}

/// Whole coasters, best first. Each is the user's segments as they were, and then a closure.
pub struct Closures {
    pub trials: Vec<Trial>,
    /// The index of each one's first new segment.
    pub first: usize,
    ranks: Vec<Rank>,
    inherited: Vec<Finding>,
}

/// The lesser is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    errors: usize,
    findings: usize,
    manner: Manner,
    cost: i64,
}

fn closure_of(trial: &Trial) -> impl Iterator<Item = &Segment> {
    trial.coaster.closure().into_iter().flat_map(Row::segments)
}

impl Closures {
    /// The findings that a closure brought: those that the open track did not have.
    fn own_findings<'a>(&'a self, trial: &'a Trial) -> impl Iterator<Item = &'a Finding> {
        trial
            .findings
            .iter()
            .filter(|finding| !self.inherited.iter().any(|old| old.is_like(finding)))
    }

    fn clean(&self) -> usize {
        self.ranks.iter().take_while(|own| own.findings == 0).count()
    }

    /// The clean ones that also ride well.
    pub fn good(&self) -> usize {
        self.ranks[..self.clean()].iter().take_while(|own| own.manner == Manner::default()).count()
    }

    fn is_sound(&self) -> bool {
        self.ranks.first().is_some_and(|best| best.errors == 0)
    }

    fn add(&mut self, trial: Trial, manner: Manner) {
        let errors =
            self.own_findings(&trial).filter(|own| own.severity() == Severity::Error).count();
        let length: f64 = closure_of(&trial).map(|own| own.length + METRES_A_SEGMENT).sum();
        let roughness = trial.statistics.map_or(0.0, |figures| {
            figures.lateral_g.farthest_from(0.0).abs() - figures.vertical_g.min.min(0.0)
        });
        let (findings, cost) =
            (self.own_findings(&trial).count(), (length + METRES_A_G * roughness) as i64);
        let rank = Rank { errors, findings, manner, cost };
        let place = self.ranks.partition_point(|other| *other <= rank);
        self.ranks.insert(place, rank);
        self.trials.insert(place, trial);
    }

    /// Whether even the best brings a finding, or has to live with an error.
    pub fn falls_short(&self) -> bool {
        self.clean() == 0 || self.trials[0].has_error()
    }

    /// Why the best one is not clean, if it is not.
    pub fn shortcoming(&self) -> Option<String> {
        let best = self.trials.first()?;
        let why = match self.own_findings(best).next() {
            Some(finding) => match finding.kind() {
                FindingKind::Force => tr!("every route found is too sharp for the train's speed"),
                FindingKind::Margin => tr!("every route found fails a slow or a fast train"),
                FindingKind::Block => tr!("no route found gives the trains sound blocks"),
                FindingKind::Stall => tr!("on no route found can the train both finish and stop"),
                FindingKind::Radius => tr!("every route found is too tight for the cars"),
                FindingKind::Ground => tr!("every route found runs into the ground"),
                _ => tr!("every route found runs into something"),
            },
            None if best.has_error() => tr!("the track before the closure has errors of its own"),
            None => return None,
        };
        Some(tr!("No clean closure: {why}.", why))
    }
}

/// Closures for a coaster. Any closure that it has is replaced; a circuit without one needs none.
pub fn close(park: &Park, index: usize, effort: Effort) -> Result<Closures, String> {
    close_coaster(park, index, park.coasters[index].without_closure(), effort)
}

/// For an end that leaves no clean closure, as when it dives at the ground: how many of its last
/// segments to take back, and the coaster closed from there with no new finding.
pub fn close_sooner(park: &Park, index: usize) -> Option<(usize, Trial)> {
    let open = park.coasters[index].without_closure();
    let count = open.segment_count();
    let sooner = |back: usize| {
        let mut shorter = open.clone();
        let rows = shorter.cut_at(count.checked_sub(back).filter(|left| *left > 0)?);
        shorter.rows.truncate(rows);
        let mut closures = close_coaster(park, index, shorter, Effort::GLANCE).ok()?;
        (!closures.falls_short()).then(|| (back, closures.trials.swap_remove(0)))
    };
    TAKEN_BACK.into_iter().find_map(sooner)
}

fn close_coaster(
    park: &Park,
    index: usize,
    open: Coaster,
    effort: Effort,
) -> Result<Closures, String> {
    let site = SearchContext::new(park, index, open).map_err(|error| error.to_string())?;
    if site.path().is_closed() {
        return Err(tr!("the circuit is closed already"));
    }
    let (task, clearance) = (Task::of(&site), Clearance::new(&site.park, &site.paths, index));
    let (first, inherited) = (site.coaster().segment_count(), site.try_as_is().findings);
    let is_barred = inherited
        .iter()
        .filter(|own| own.kind() == FindingKind::Intersection)
        .flat_map(Finding::places)
        .any(|own| own.coaster == index && own.stretch.start < DOORWAY);
    let found = Closures { trials: Vec::new(), ranks: Vec::new(), first, inherited };
    let mut search =
        Search { open: site.coaster(), context: site.clone(), found, rejected: Vec::new() };
    let mut rng = Pcg64::seed_from_u64(0);
    for round in 0..if is_barred { 1 } else { effort.rounds } {
        let mut routes: Vec<Vec<Leg>> =
            (0..ROUTES_A_ROUND).filter_map(|_| route::draw(&task, round, &mut rng)).collect();
        routes.extend(route::direct(&task).filter(|_| round == 0));
        routes.retain(|legs| {
            Leg::arcs(task.end, legs).all(|arc| arc.end.position.y > park.ground(arc.end.position))
        });
        routes.sort_by(|a, b| Leg::total_length(a).total_cmp(&Leg::total_length(b)));
        // Early routes keep a margin, which looks better and survives small edits.
        let margin = if round < 3 { 0.5 } else { 0.0 };
        let is_clear = |segments: &Vec<Segment>| {
            task.line(segments).is_some_and(|piece| clearance.admits(&piece, true, margin))
        };
        let haste = ROLL_HASTES[round % if round < GENTLE_ROUNDS { 2 } else { ROLL_HASTES.len() }];
        let mut tried = 0;
        for legs in &routes {
            if tried == TRIALS_A_ROUND || search.found.good() >= effort.wanted {
                break;
            }
            if !search.has_like(Leg::total_length(legs))
                && let Some(segments) = task.build(legs, haste).filter(is_clear)
            {
                search.consider(task.screen(&segments), segments);
                tried += 1;
            }
        }
        let is_content = (search.found.good() > 0 && round >= ROUNDS_FOR_A_CHOICE)
            || (search.found.is_sound() && round >= ROUNDS_FOR_COMFORT);
        if is_content || search.found.good() >= effort.wanted {
            break;
        }
    }
    if search.found.clean() == 0 {
        let mut rejected = std::mem::take(&mut search.rejected);
        rejected.sort_by_key(|(screened, _)| (screened.stalls, screened.manner));
        for (screened, segments) in rejected.into_iter().take(SECOND_CHANCES) {
            search.try_out(screened.manner, segments);
        }
    }
    if !search.found.is_sound() {
        // The quick test judges the exact arcs, and smoothing may lift a tight bend clear.
        let mut unweeded = |round: usize| {
            task.build(&route::draw(&task, round, &mut rng)?, 1.0 + (round % 2 * 30) as f64)
        };
        let [drawn, checked] = if is_barred { IN_VAIN } else { [LAST_RESORTS, usize::MAX] };
        let mut last_resorts: Vec<_> =
            (0..effort.rounds.min(drawn)).filter_map(&mut unweeded).collect();
        last_resorts.extend(
            route::direct(&task)
                .and_then(|legs| task.build(&legs, 1.0))
                .or(track::join(&task.end, &site.path().start())),
        );
        let mut screened =
            Vec::from_iter(last_resorts.into_iter().map(|own| (task.screen(&own), own)));
        screened.sort_by_key(|(own, _)| (own.stalls, own.hurts, own.manner));
        screened
            .into_iter()
            .take(checked)
            .for_each(|(own, segments)| search.try_out(own.manner, segments));
    }
    search.found.trials.truncate(effort.wanted);
    search.found.ranks.truncate(effort.wanted);
    Some(search.found)
        .filter(|found| !found.trials.is_empty())
        .ok_or_else(|| tr!("no track can join the end to the start"))
}

struct Search<'a> {
    open: &'a Coaster,
    context: SearchContext,
    found: Closures,
    /// Those that rode badly, or worse than one in hand, and so have had no full trial.
    rejected: Vec<(Screened, Vec<Segment>)>,
}

impl Search<'_> {
    /// Whether a good closure of much this length is on offer, so that another would be no choice.
    fn has_like(&self, length: f64) -> bool {
        self.found.trials[..self.found.good()].iter().any(|trial| {
            let other: f64 = closure_of(trial).map(|segment| segment.length).sum();
            (other - length).abs() < 0.04 * length
        })
    }

    /// Gives a full trial only to a closure that may be better than those in hand, or as good.
    fn consider(&mut self, screened: Screened, segments: Vec<Segment>) {
        let clean = self.found.ranks.first().filter(|best| best.findings == 0);
        let is_worthy = match screened.passes() {
            true => {
                screened.manner == Manner::default()
                    || clean.is_none_or(|best| screened.manner < best.manner)
            }
            false => !screened.stalls && !self.found.is_sound(),
        };
        if is_worthy {
            self.try_out(screened.manner, segments)
        } else {
            self.rejected.push((screened, segments))
        }
    }

    fn try_out(&mut self, manner: Manner, segments: Vec<Segment>) {
        let mut coaster = self.open.clone();
        coaster.rows.extend(Row::closure(segments));
        if let Some(trial) =
            self.context.try_out(coaster).ok().filter(|_| self.context.path().is_closed())
        {
            self.found.add(trial, manner);
        }
    }
}
