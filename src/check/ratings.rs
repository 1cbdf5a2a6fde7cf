//! Excitement, intensity and nausea: a game's scores, not measurements.
//!
//! Each factor has an amount, with diminishing returns, and a weight in each rating. Its score is
//! shared among the rows in proportion to their part of the amount.

use glam::{DVec3, Vec3Swizzles};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use serde::Serialize;

use crate::i18n::tr;
use crate::park::Park;
use crate::ride::{Run, Sample, Seat, inversion_detector};
use crate::track::CentreLine;

/// Above this intensity, excitement falls.
const INTENSITY_THRESHOLD: f64 = 9.0;
/// Excitement is halved when intensity is this far above `INTENSITY_THRESHOLD`.
const INTENSITY_HALVING_EXCESS: f64 = 2.0;
/// The speed in m/s below which time, drops, airtime and nearby water or track do not count.
const MIN_ACTION_SPEED: f64 = 7.0;
/// The speed in m/s above which being near the ground counts.
const MIN_GROUND_RUSH_SPEED: f64 = 15.0;
/// The sine of the least slope that counts as a drop.
const MIN_DROP_SINE: f64 = 0.35;
/// The least g at which a turn counts.
const MIN_TURN_G: f64 = 1.4;
/// Track within this many metres of the ground is near it.
const NEAR_GROUND: f64 = 4.0;
/// Track within this many metres of water is near it.
const NEAR_WATER: f64 = 10.0;
/// Track within this many metres of other track is near it.
const NEAR_TRACK: f64 = 6.0;
/// A coaster's own track counts as other track from this many metres away along the line.
const MIN_OTHER_TRACK_SEPARATION: f64 = 30.0;
/// The ratings use one in this many of a run's samples.
const SAMPLE_STRIDE: usize = 4;
/// The metres of track between two probes.
const PROBE_SPACING: f64 = 3.0;
/// The most nearby probes that are examined. Only a knot of track has more.
const MAX_PROBES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum RatingFactor {
    Speed,
    Length,
    Drops,
    Airtime,
    Inversions,
    Pull,
    Ejection,
    Sideways,
    Turns,
    Ground,
    Water,
    Track,
    SeatMotion,
    Backwards,
    Pieces,
    Splash,
    TooIntense,
}

/// For each factor, the ceiling at which its amount saturates, and its weights in excitement,
/// intensity and nausea.
const WEIGHTS: [(RatingFactor, f64, [f64; 3]); 16] = [
    (RatingFactor::Speed, 80.0, [0.06, 0.08, 0.01]),
    (RatingFactor::Length, 90.0, [0.03, 0.005, 0.01]),
    (RatingFactor::Drops, 150.0, [0.012, 0.008, 0.002]),
    (RatingFactor::Airtime, 10.0, [0.28, 0.1, 0.1]),
    (RatingFactor::Inversions, 6.0, [0.35, 0.3, 0.45]),
    (RatingFactor::Pull, 30.0, [0.2, 0.6, 0.15]),
    (RatingFactor::Ejection, 30.0, [0.25, 0.9, 0.3]),
    (RatingFactor::Sideways, 30.0, [-0.2, 0.9, 0.7]),
    (RatingFactor::Turns, 5.0, [0.3, 0.1, 0.45]),
    (RatingFactor::Ground, 12.0, [0.06, 0.02, 0.0]),
    (RatingFactor::Water, 6.0, [0.15, 0.0, 0.0]),
    (RatingFactor::Track, 8.0, [0.15, 0.03, 0.0]),
    (RatingFactor::SeatMotion, 6.0, [0.3, 0.12, 0.5]),
    (RatingFactor::Backwards, 20.0, [0.06, 0.05, 0.1]),
    (RatingFactor::Pieces, 4.0, [0.45, 0.15, 0.05]),
    (RatingFactor::Splash, 3.0, [0.35, 0.05, 0.0]),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Score {
    pub excitement: f64,
    pub intensity: f64,
    pub nausea: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Ratings {
    pub total: Score,
    /// The total, split by factor.
    pub by_factor: Vec<(RatingFactor, Score)>,
    /// The total, split by row, with one entry for each.
    pub by_row: Vec<Score>,
}

impl From<DVec3> for Score {
    fn from(DVec3 { x, y, z }: DVec3) -> Self {
        Self { excitement: x, intensity: y, nausea: z }
    }
}

impl RatingFactor {
    pub fn title(self) -> String {
        match self {
            Self::Speed => tr!("top speed"),
            Self::Length => tr!("time at speed"),
            Self::Drops => tr!("drops"),
            Self::Airtime => tr!("airtime"),
            Self::Inversions => tr!("inversions"),
            Self::Pull => tr!("greatest g"),
            Self::Ejection => tr!("least g"),
            Self::Sideways => tr!("sideways g"),
            Self::Turns => tr!("turns"),
            Self::Ground => tr!("near the ground"),
            Self::Water => tr!("over water"),
            Self::Track => tr!("near track"),
            Self::SeatMotion => tr!("turning seats"),
            Self::Backwards => tr!("going backwards"),
            Self::Pieces => tr!("moving track"),
            Self::Splash => tr!("splashes"),
            Self::TooIntense => tr!("too intense"),
        }
    }

    /// Whether the factor's amount is a maximum over the ride, and not a sum.
    fn is_peak(self) -> bool {
        matches!(self, Self::Speed | Self::Pull | Self::Ejection | Self::Sideways)
    }
}

/// A spatial index of points along all the track in a park, each with its coaster's index and its
/// distance along the track.
pub(super) struct TrackProbes(RTree<GeomWithData<[f64; 3], (usize, f64)>>);

impl TrackProbes {
    pub fn new(paths: &[CentreLine]) -> Self {
        let along = paths.iter().enumerate().flat_map(|(coaster, path)| {
            let distances = (0..(path.length() / PROBE_SPACING) as usize)
                .map(|step| step as f64 * PROBE_SPACING);
            distances.map(move |at| GeomWithData::new(path.position(at).into(), (coaster, at)))
        });
        Self(RTree::bulk_load(along.collect()))
    }

    fn has_other_track(&self, coaster: usize, path: &CentreLine, distance: f64) -> bool {
        let near =
            self.0.locate_within_distance(path.position(distance).into(), NEAR_TRACK * NEAR_TRACK);
        near.take(MAX_PROBES).any(|probe| {
            let separation = (probe.data.1 - path.wrap_or_clamp(distance)).abs();
            probe.data.0 != coaster
                || separation.min(if path.is_closed() {
                    path.length() - separation
                } else {
                    separation
                }) > MIN_OTHER_TRACK_SEPARATION
        })
    }
}

/// Returns each row's amount of each factor, in the order of `WEIGHTS`.
fn factor_amounts(
    park: &Park,
    (coaster, path): (usize, &CentreLine),
    run: &Run,
    probes: &TrackProbes,
) -> Vec<[f64; WEIGHTS.len()]> {
    let ends: Vec<usize> =
        park.coasters[coaster].row_spans().map(|(_, segments)| segments.end).collect();
    let mut rows = vec![[0.0; WEIGHTS.len()]; ends.len()];
    let mut inverts = inversion_detector();
    let samples: Vec<&Sample> = run.before_stall().iter().step_by(SAMPLE_STRIDE).collect();
    for [before, now] in samples.array_windows() {
        let [from, place] =
            [before, now].map(|sample| sample.distance - Seat::Middle.offset(&run.train));
        let [last, frame] = [from, place].map(|at| path.frame(at));
        let speed = now.speed.abs();
        let forces = run.track_forces(now, Seat::Middle);
        let seconds_if = |condition: bool| if condition { now.time - before.time } else { 0.0 };
        let height_above_ground = frame.position.y - park.ground_height(frame.position);
        let fall = last.position.y - frame.position.y;
        let is_over_water =
            park.ground_height(frame.position) > park.land_height(frame.position.xz());
        let turn = last.front.cross(frame.front).y.abs() / std::f64::consts::TAU;
        let [seats_before, seats_now] =
            [before, now].map(|sample| run.seat_angle(Seat::Middle.car(&run.train), sample.time));
        let pieces = path.pieces();
        let passed = path.wrap_or_clamp(from)..path.wrap_or_clamp(place);
        let gains = [
            speed,
            seconds_if(speed > MIN_ACTION_SPEED),
            if speed > MIN_ACTION_SPEED && fall > MIN_DROP_SINE * (place - from).abs() {
                fall
            } else {
                0.0
            },
            seconds_if(forces.vertical < 0.0 && speed > MIN_ACTION_SPEED),
            f64::from(inverts(&frame.up.y)),
            forces.vertical - 1.0,
            -forces.vertical,
            forces.lateral.abs(),
            if forces.vertical.hypot(forces.lateral) > MIN_TURN_G { turn } else { 0.0 },
            seconds_if(
                speed > MIN_GROUND_RUSH_SPEED
                    && height_above_ground < NEAR_GROUND
                    && !is_over_water,
            ),
            seconds_if(
                speed > MIN_ACTION_SPEED && height_above_ground < NEAR_WATER && is_over_water,
            ),
            seconds_if(speed > MIN_ACTION_SPEED && probes.has_other_track(coaster, path, place)),
            (seats_now - seats_before).abs() / std::f64::consts::TAU,
            seconds_if(speed > MIN_ACTION_SPEED && pieces.is_backwards(passed.end)),
            f64::from(pieces.jumps_in(&passed)),
            seconds_if(speed > MIN_ACTION_SPEED && pieces.pools_in(&passed).next().is_some()),
        ];
        let row = &mut rows[ends.partition_point(|end| *end <= path.segment_at(place))];
        for ((slot, gain), (factor, ..)) in row.iter_mut().zip(gains).zip(WEIGHTS) {
            *slot = if factor.is_peak() { gain.max(*slot) } else { *slot + gain };
        }
    }
    rows
}

impl Ratings {
    pub(super) fn new(
        park: &Park,
        coaster: usize,
        path: &CentreLine,
        run: &Run,
        probes: &TrackProbes,
    ) -> Self {
        let rows = factor_amounts(park, (coaster, path), run, probes);
        let mut by_row = vec![DVec3::ZERO; rows.len()];
        let mut by_factor = Vec::new();
        for (index, (factor, ceiling, weights)) in WEIGHTS.into_iter().enumerate() {
            let mut shares: Vec<f64> = rows.iter().map(|row| row[index]).collect();
            if factor.is_peak() {
                let peak = (0..shares.len()).max_by(|a, b| shares[*a].total_cmp(&shares[*b]));
                shares
                    .iter_mut()
                    .enumerate()
                    .filter(|(row, _)| Some(*row) != peak)
                    .for_each(|(_, share)| *share = 0.0);
            }
            let amount: f64 = shares.iter().sum();
            if amount > 0.0 {
                let score = DVec3::from(weights) * ceiling * (1.0 - (-amount / ceiling).exp());
                by_row
                    .iter_mut()
                    .zip(shares)
                    .for_each(|(row, share)| *row += score * share / amount);
                by_factor.push((factor, score));
            }
        }
        let total: DVec3 = by_row.iter().sum();
        let excitement_scale = 1.0
            / (1.0 + ((total.y - INTENSITY_THRESHOLD).max(0.0) / INTENSITY_HALVING_EXCESS).powi(2));
        by_factor.extend(
            (excitement_scale < 1.0).then_some((
                RatingFactor::TooIntense,
                DVec3::X * total.x * (excitement_scale - 1.0),
            )),
        );
        let apply_intensity_penalty =
            |score: DVec3| Score::from(score.with_x(score.x * excitement_scale));
        Self {
            total: apply_intensity_penalty(total),
            by_factor: by_factor
                .into_iter()
                .map(|(factor, score)| (factor, score.into()))
                .collect(),
            by_row: by_row.into_iter().map(apply_intensity_penalty).collect(),
        }
    }
}
