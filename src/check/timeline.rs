//! Where a coaster's trains, switches and moving pieces are at a given time.

use glam::{DAffine3, FloatExt};

use super::analysis::Analysis;
use crate::ride::{Run, Seat, TrainState};
use crate::track::MovingTrack;

/// The step by which the time that a piece began to move is searched for, before bisection.
const SEARCH_STEP_SECONDS: f64 = 0.5;
const BISECTION_STEPS: u32 = 8;

/// The fraction of a move of `seconds` that is done, if it began when `was_so` was last true. `was_so` takes a
/// number of seconds before now.
fn progress_since(seconds: f64, was_so: impl Fn(f64) -> bool) -> f64 {
    let mut steps = (1..=(seconds / SEARCH_STEP_SECONDS).ceil() as u32)
        .map(|step| f64::from(step) * SEARCH_STEP_SECONDS);
    let Some(mut before) = steps.find(|ago| was_so(*ago)) else { return 1.0 };
    let mut after = before - SEARCH_STEP_SECONDS;
    for _ in 0..BISECTION_STEPS {
        let middle = before.midpoint(after);
        *(if was_so(middle) { &mut before } else { &mut after }) = middle;
    }
    (after / seconds).smoothstep(0.0, 1.0)
}

impl Analysis {
    /// The seconds until the first train is back.
    pub fn lap_time(&self, coaster: usize) -> f64 {
        let lone_lap_time =
            || self.runs.get(coaster).and_then(|run| run.as_ref().ok()).map_or(0.0, Run::duration);
        self.traffic(coaster).map_or_else(lone_lap_time, |traffic| traffic.first_lap_time)
    }

    /// The time into its run of a coaster's only train, which repeats its lap. In a duel it waits for the other train.
    pub fn time_in_lap(&self, coaster: usize, time: f64) -> f64 {
        match &self.runs[coaster] {
            Ok(run) if run.completes() && time > run.duration() => {
                time % self.duel_interval(coaster).unwrap_or(run.duration().max(0.1))
            }
            _ => time,
        }
    }

    /// The distance of each running train's leading car along the route at `time`.
    pub fn train_positions(&self, coaster: usize, time: f64) -> Vec<f64> {
        match (self.traffic(coaster), &self.runs[coaster]) {
            (Some(traffic), _) => (0..traffic.positions.len())
                .map(|train| traffic.position(train, time).distance)
                .collect(),
            (None, Ok(run)) => vec![run.sample_at_time(self.time_in_lap(coaster, time)).distance],
            (None, Err(_)) => Vec::new(),
        }
    }

    /// Each running train at `time`, and then those that stand on storage tracks.
    pub fn train_states(&self, coaster: usize, time: f64) -> Vec<TrainState> {
        let Ok(run) = &self.runs[coaster] else { return Vec::new() };
        let mut states = if let Some(traffic) = self.traffic(coaster) {
            let state = |train: usize| {
                let position = traffic.position(train, time);
                let seat_angles =
                    run.seat_angles_at(run.time_at(Seat::Front, position.distance).unwrap_or(0.0));
                TrainState {
                    front: position.distance,
                    speed: position.speed,
                    seat_angles,
                    storage: None,
                }
            };
            (0..traffic.positions.len()).map(state).collect()
        } else {
            let sample = run.sample_at_time(self.time_in_lap(coaster, time));
            vec![TrainState {
                front: sample.distance,
                speed: sample.speed,
                seat_angles: run.seat_angles_at(sample.time),
                storage: None,
            }]
        };
        // A coaster owns one train more than it can store, so each that runs besides the first frees a track.
        let stored = self.paths[coaster].pieces().carriers.iter().flat_map(|track| {
            let front = track.arrival.start.midpoint(track.arrival.end) + run.train.span() / 2.0;
            track
                .storage_places()
                .map(move |place| TrainState { storage: Some(place), ..TrainState::at_rest(front) })
        });
        states.extend(stored.skip(states.len() - 1));
        states
    }

    /// How far a moving `track` is at `time` from its place on the centre line.
    pub fn displacement(&self, coaster: usize, track: MovingTrack, time: f64) -> DAffine3 {
        let path = &self.paths[coaster];
        let train = &self.park.coasters[coaster].settings.train;
        let to_tail = train.span() + train.car_length / 2.0;
        let front_in = |stretch: &std::ops::Range<f64>, ago: f64| {
            let fronts = self.train_positions(coaster, (time - ago).max(0.0));
            fronts
                .into_iter()
                .map(|front| path.wrap_or_clamp(front))
                .find(|front| stretch.contains(front))
        };
        let travel = match track {
            MovingTrack::Carrier(piece) => piece.stops(train.span()).map_or(0.0, |stops| {
                let in_use = stops.start..piece.stretch().end + to_tail;
                match front_in(&in_use, 0.0) {
                    Some(front) => {
                        piece.carrier.travel_at((front - stops.start) / (stops.end - stops.start))
                    }
                    None => {
                        1.0 - progress_since(piece.carrier.seconds, |ago| {
                            front_in(&in_use, ago).is_some()
                        })
                    }
                }
            }),
            MovingTrack::SwitchEntry(switch) | MovingTrack::SwitchExit(switch) => {
                let in_use = switch.entry.end + to_tail..switch.exit.end + to_tail;
                let is_in_use = |ago: f64| front_in(&in_use, ago).is_some();
                let is_set_for_exit = is_in_use(0.0);
                let progress =
                    progress_since(switch.seconds, |ago| is_in_use(ago) != is_set_for_exit);
                if is_set_for_exit { progress } else { 1.0 - progress }
            }
        };
        track.displacement(travel)
    }
}
