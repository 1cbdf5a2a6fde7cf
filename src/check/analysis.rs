//! Everything that is derived from one state of a park.

use std::sync::{Arc, OnceLock};

use super::finding::{Finding, FindingKind};
use super::ratings::{Ratings, TrackProbes};
use super::run_all::inspect_with_margins;
use crate::park::{Coaster, Conditions, Duel, Obstacles, Park};
use crate::ride::{
    Capacity, Contender, Margins, Run, SimulationError, Statistics, Traffic, dwell_seconds,
    simulate_under,
};
use crate::track::{CentreLine, PathError};

/// The centre lines, runs and findings of one state of a park. Every `Vec` but `findings` has one
/// entry for each coaster.
pub struct Analysis {
    pub park: Arc<Park>,
    pub paths: Vec<CentreLine>,
    pub runs: Vec<Result<Run, SimulationError>>,
    pub statistics: Vec<Option<Statistics>>,
    lazy_runs: Vec<Arc<LazyRuns>>,
    ratings: Vec<OnceLock<Option<Ratings>>>,
    /// The traffic of a coaster that duels, which depends on the other coaster too.
    duel_traffic: Vec<OnceLock<Option<Traffic>>>,
    pub findings: Vec<Finding>,
    entry_speed: Option<f64>,
    probes: OnceLock<TrackProbes>,
    obstacles: OnceLock<Obstacles>,
}

/// The simulations of one coaster that a picture may not need. Each is computed on first use.
#[derive(Default)]
struct LazyRuns {
    margins: OnceLock<Option<Margins>>,
    traffic: OnceLock<Option<Traffic>>,
}

/// The slow and the fast run take much memory, so those of a track longer than this many metres are
/// dropped once they have been checked.
const MAX_LENGTH_TO_CACHE_MARGINS: f64 = 10_000.0;

/// In seconds. It keeps a lap of no length from being repeated without end.
const MIN_DUEL_INTERVAL: f64 = 0.1;

impl Analysis {
    /// Simulates and checks every coaster.
    pub fn new(park: Arc<Park>) -> Result<Self, PathError> {
        let analysis = Self::unchecked(park)?;
        Ok(Self { findings: analysis.inspect(&[]), ..analysis })
    }

    fn inspect(&self, cached: &[Option<Vec<Finding>>]) -> Vec<Finding> {
        let is_short = |coaster: usize| self.paths[coaster].length() < MAX_LENGTH_TO_CACHE_MARGINS;
        let margins = |coaster: usize| is_short(coaster).then(|| self.margins(coaster)).flatten();
        inspect_with_margins(&self.park, &self.paths, &self.runs, margins, cached)
    }

    /// Whether the coaster at `index` equals `coaster`, so that its path and its run can be reused.
    pub fn can_reuse(&self, index: usize, coaster: &Coaster) -> bool {
        self.park.coasters.get(index) == Some(coaster)
    }

    /// Simulates every coaster, but runs no checks. A coaster that is unchanged from one of the
    /// `earlier` analyses is not simulated again.
    pub fn unchecked_reusing(park: Arc<Park>, earlier: &[&Self]) -> Result<Self, PathError> {
        let mut analysis = Self::empty(park.clone(), None);
        for (index, coaster) in park.coasters.iter().enumerate() {
            match earlier.iter().find(|old| old.can_reuse(index, coaster)) {
                Some(old) => analysis.push_coaster(
                    old.paths[index].clone(),
                    old.runs[index].clone(),
                    old.lazy_runs[index].clone(),
                ),
                None => analysis.simulate_coaster(coaster, Conditions::NOMINAL)?,
            }
        }
        Ok(analysis)
    }

    /// Adds the findings, and computes the traffic and ratings so that the editor need not wait for
    /// them. `old` must have its findings: for a coaster that is unchanged from it, only
    /// intersections, supports, paths and the site are checked again.
    pub fn with_findings(mut self, old: Option<Arc<Self>>) -> Self {
        let surroundings = |park: &Park| {
            (park.terrain.clone(), park.scenery.clone(), park.library.clone(), park.site.clone())
        };

        let reusable_findings = |(index, coaster): (usize, &Coaster)| {
            let old = old.as_ref().filter(|old| {
                old.can_reuse(index, coaster) && surroundings(&old.park) == surroundings(&self.park)
            })?;
            let is_reusable = |finding: &&Finding| {
                finding.place.coaster == index
                    && ![
                        FindingKind::Intersection,
                        FindingKind::Support,
                        FindingKind::Site,
                        FindingKind::Setting,
                        FindingKind::Path,
                        FindingKind::Access,
                    ]
                    .contains(&finding.kind())
            };
            Some(old.findings.iter().filter(is_reusable).cloned().collect())
        };
        let cached = Vec::from_iter(self.park.coasters.iter().enumerate().map(reusable_findings));
        drop(old);
        // This avoids rayon's pool, which a search may be keeping busy.
        self.findings = std::thread::scope(|scope| {
            scope.spawn(|| {
                (0..self.paths.len())
                    .for_each(|index| _ = (self.traffic(index), self.ratings(index)))
            });
            self.inspect(&cached)
        });
        // Only the ratings needed the probes.
        self.probes.take();
        self
    }

    fn empty(park: Arc<Park>, entry_speed: Option<f64>) -> Self {
        let (paths, runs, statistics, lazy, ratings, findings, probes, obstacles) =
            Default::default();
        Self {
            park,
            paths,
            runs,
            statistics,
            lazy_runs: lazy,
            ratings,
            duel_traffic: Vec::new(),
            findings,
            entry_speed,
            probes,
            obstacles,
        }
    }

    fn simulate_coaster(
        &mut self,
        coaster: &Coaster,
        conditions: Conditions,
    ) -> Result<(), PathError> {
        let path = coaster.path()?;
        let run = simulate_under(coaster, &path, self.entry_speed, conditions);
        self.push_coaster(path, run, Arc::default());
        Ok(())
    }

    fn push_coaster(
        &mut self,
        path: CentreLine,
        run: Result<Run, SimulationError>,
        lazy: Arc<LazyRuns>,
    ) {
        self.statistics.push(run.as_ref().ok().map(|run| Statistics::from_run(run, &path)));
        self.paths.push(path);
        self.runs.push(run);
        self.lazy_runs.push(lazy);
        self.ratings.push(OnceLock::new());
        self.duel_traffic.push(OnceLock::new());
    }

    /// Simulates every coaster but runs no checks, as for a picture that shows no findings.
    pub fn unchecked(park: Arc<Park>) -> Result<Self, PathError> {
        Self::unchecked_under(park, None, Conditions::NOMINAL)
    }

    /// Simulates every coaster in `conditions`, from `entry_speed` if that is given. Runs no
    /// checks.
    pub fn unchecked_under(
        park: Arc<Park>,
        entry_speed: Option<f64>,
        conditions: Conditions,
    ) -> Result<Self, PathError> {
        let mut analysis = Self::empty(park.clone(), entry_speed);
        park.coasters
            .iter()
            .try_for_each(|coaster| analysis.simulate_coaster(coaster, conditions))
            .map(|()| analysis)
    }

    pub fn obstacles(&self) -> &Obstacles {
        self.obstacles.get_or_init(|| Obstacles::new(&self.park))
    }

    pub fn margins(&self, coaster: usize) -> Option<&Margins> {
        let compute = || {
            Margins::simulate(&self.park.coasters[coaster], &self.paths[coaster], self.entry_speed)
        };
        self.lazy_runs.get(coaster)?.margins.get_or_init(compute).as_ref()
    }

    pub fn traffic(&self, coaster: usize) -> Option<&Traffic> {
        let alone = self.traffic_alone(coaster)?;
        let Some(interval) = self.duel_interval(coaster) else { return Some(alone) };
        let compute = || {
            Traffic::simulate_to_timetable(
                &self.park.coasters[coaster],
                &self.paths[coaster],
                interval,
            )
        };
        self.duel_traffic[coaster].get_or_init(compute).as_ref()
    }

    /// The seconds between the departures of a coaster that duels: as many as the slower of the two needs.
    pub(super) fn duel_interval(&self, coaster: usize) -> Option<f64> {
        let duel = self.park.duel_of(coaster)?;
        let needed = |index: usize| {
            let run = self.runs[index].as_ref().ok().filter(|run| run.completes())?;
            let lone = run.duration() + dwell_seconds(&self.park.coasters[index]);
            Some(
                self.traffic_alone(index)
                    .map_or(lone, Traffic::longest_interval)
                    .max(MIN_DUEL_INTERVAL),
            )
        };
        Some(needed(duel.leader)?.max(needed(duel.follower)?))
    }

    /// The trains of the leader and the follower of a `duel`, if both can run.
    pub fn contenders(&self, duel: Duel) -> Option<[Contender<'_>; 2]> {
        let contender = |index: usize| {
            Some(Contender {
                path: &self.paths[index],
                run: self.runs[index].as_ref().ok()?,
                delay: duel.delay_of(index),
            })
        };
        Some([contender(duel.leader)?, contender(duel.follower)?])
    }

    /// The traffic of a coaster that waits for no other.
    fn traffic_alone(&self, coaster: usize) -> Option<&Traffic> {
        let compute = || {
            self.runs[coaster].as_ref().ok().filter(|run| run.completes())?;
            Traffic::simulate(&self.park.coasters[coaster], &self.paths[coaster])
        };
        self.lazy_runs.get(coaster)?.traffic.get_or_init(compute).as_ref()
    }

    pub fn capacity(&self, coaster: usize) -> Option<Capacity> {
        Capacity::new(
            self.park.coasters.get(coaster)?,
            self.runs[coaster].as_ref().ok()?,
            self.traffic(coaster),
            self.duel_interval(coaster).unwrap_or(0.0),
        )
    }

    pub fn ratings(&self, coaster: usize) -> Option<&Ratings> {
        let compute = || {
            let run = self.runs[coaster].as_ref().ok()?;
            let probes = self.probes.get_or_init(|| TrackProbes::new(&self.paths));
            Some(Ratings::new(&self.park, coaster, &self.paths[coaster], run, probes))
        };
        self.ratings.get(coaster)?.get_or_init(compute).as_ref()
    }
}
