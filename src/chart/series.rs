//! What the graphs of a ride show, whether they are drawn in pixels or in text.

use std::ops::Range;
use std::sync::Arc;

use super::quantity::{Axis, Quantity};
use super::samples::{distances_travelled, margin_band, traces};
use crate::assets::Posture;
use crate::check::Analysis;
use crate::i18n::label;
use crate::park::Keyframes;
use crate::ride::{BlockOccupancy, Crest, Extremes, Recording, Run, Sample, Seat};
use crate::track::{CentreLine, CircularArc};
use crate::units::{Length, Speed};

/// A longer run is thinned to this many points, with its peaks of force kept.
const MAX_POINTS: usize = 4000;
/// An axis extends to include a limit that is within this fraction of the axis's span.
const LIMIT_REACH_FRACTION: f64 = 0.4;
/// This many quantities, from the start of `Quantity::ALL`, have a band for the slow and fast runs.
const BANDED_QUANTITIES: usize = 3;

/// The plotted data of one run of one coaster, up to its end or its first stall. Without a run, it
/// has no points.
pub struct ChartData {
    analysis: Arc<Analysis>,
    coaster: usize,
    times: Vec<f64>,
    /// The metres that the train has covered at each point.
    distances: Vec<f64>,
    quantities: Vec<Quantity>,
    /// For each of `quantities`, its value at each point: for each seat if it is a force or their angle, and
    /// otherwise for the middle seat.
    traces: Vec<Vec<(Seat, Vec<f64>)>>,
    /// For each of `quantities`, its keyframes, if this is the chart of one element's curves.
    curves: Vec<Keyframes>,
    /// For each banded quantity, the slow and the fast run's value at each point, where known.
    bands: Vec<Vec<Option<[f64; 2]>>>,
    /// The vertical, lateral and longitudinal g of a recording at each point, where it has them.
    recorded: Vec<[Option<f64>; 3]>,
    /// The time of each crest, and a slow train's speed there.
    crests: Vec<(f64, f64)>,
    /// Each element's name, and the times between which the middle car is on it.
    elements: Vec<(String, Range<f64>)>,
}

impl ChartData {
    pub fn new(analysis: &Arc<Analysis>, coaster: usize) -> Self {
        let run = analysis.runs.get(coaster).and_then(|run| run.as_ref().ok());
        let samples = run.map_or(&[][..], Run::before_stall);
        let groups = || samples.chunks(samples.len() / MAX_POINTS + 1);
        let mut chart_data = Self {
            analysis: analysis.clone(),
            coaster,
            times: groups().map(|group| group[0].time).collect(),
            distances: distances_travelled(groups().map(|group| &group[0])),
            bands: Vec::new(),
            recorded: Vec::new(),
            crests: Vec::new(),
            quantities: Quantity::for_ride(run, analysis.traffic(coaster).is_some()),
            traces: Vec::new(),
            curves: Vec::new(),
            elements: Vec::new(),
        };
        let Some(run) = run else { return chart_data };
        let path = &analysis.paths[coaster];
        let plotted =
            chart_data.quantities.iter().filter(|quantity| **quantity != Quantity::Blocks);
        chart_data.traces =
            plotted.map(|quantity| traces(*quantity, groups(), run, path)).collect();
        if let Some(margins) = analysis.margins(coaster) {
            chart_data.bands = Quantity::ALL[..BANDED_QUANTITIES]
                .iter()
                .map(|quantity| {
                    margin_band(*quantity, groups().map(|group| &group[0]), run, margins)
                })
                .collect();
            let crest_point =
                |crest: Crest| Some((run.time_at(Seat::Middle, crest.distance)?, crest.slow));
            chart_data.crests =
                margins.crests(run, path).into_iter().filter_map(crest_point).collect();
        }
        for (row, segments) in analysis.park.coasters[coaster].row_spans() {
            let name = row.element().map(|element| element.spec.name.clone());
            chart_data.elements.extend(name.zip(chart_data.times_on_segments(segments)));
        }
        chart_data
    }

    /// Adds a recording, aligned in time with the run, to be drawn over the forces.
    pub fn with_recording(mut self, recording: Option<&Recording>) -> Self {
        if let Some((recording, (run, _))) = recording.zip(self.run_and_path()) {
            let alignment = recording.align_with(run);
            self.recorded =
                self.times.iter().map(|time| alignment.forces_at(recording, *time)).collect();
        }
        self
    }

    /// The points of the recording's line on the graph of `quantity`.
    pub fn recorded(&self, quantity: Quantity, by_time: bool) -> impl Iterator<Item = [f64; 2]> {
        let axis = [Quantity::Vertical, Quantity::Lateral, Quantity::Forward]
            .iter()
            .position(|force| *force == quantity);
        let point = move |(forces, time): (&[Option<f64>; 3], &f64)| {
            Some([self.x_at(*time, by_time), forces[axis?]?])
        };
        self.recorded.iter().zip(&self.times).filter_map(point)
    }

    /// Each of `points` has a time or a distance from the element's start, and a value for each
    /// curve.
    fn from_curves(
        analysis: &Arc<Analysis>,
        coaster: usize,
        curves: [(Quantity, Keyframes); 3],
        points: Vec<(f64, [f64; 3])>,
    ) -> Self {
        let places: Vec<f64> = points.iter().map(|(place, _)| *place).collect();
        let trace = |index: usize| {
            vec![(Seat::Middle, points.iter().map(|(_, values)| values[index]).collect())]
        };
        let (quantities, curves) = curves.into_iter().unzip();
        let analysis = analysis.clone();
        let traces = (0..3).map(trace).collect();
        Self {
            analysis,
            coaster,
            times: places.clone(),
            distances: places,
            quantities,
            traces,
            curves,
            elements: Vec::new(),
            bands: Vec::new(),
            recorded: Vec::new(),
            crests: Vec::new(),
        }
    }

    /// The chart of a force curve: its keyframes, and the forces felt in `seat`.
    pub fn for_force_curve(
        analysis: &Arc<Analysis>,
        coaster: usize,
        segments: Range<usize>,
        [vertical, lateral, roll]: [Keyframes; 3],
        seat: Seat,
    ) -> Self {
        let stretch = analysis.paths[coaster].stretch(segments);
        let samples =
            analysis.runs[coaster].as_ref().map_or(&[][..], |run| run.samples_in(seat, stretch));
        let point = |sample: &Sample| {
            let felt = analysis.runs[coaster].as_ref().ok()?.track_forces(sample, seat);
            Some((sample.time - samples[0].time, [felt.vertical, felt.lateral, felt.roll_rate]))
        };
        let curves = [
            (Quantity::Vertical, vertical),
            (Quantity::Lateral, lateral),
            (Quantity::RollRate, roll),
        ];
        Self::from_curves(analysis, coaster, curves, samples.iter().filter_map(point).collect())
    }

    /// The chart of a rate curve: its keyframes, and the rates of the smoothed centre line.
    pub fn for_rate_curve(
        analysis: &Arc<Analysis>,
        coaster: usize,
        segments: Range<usize>,
        [pitch, yaw, roll]: [Keyframes; 3],
        rates: impl Fn(&CircularArc) -> [f64; 3],
    ) -> Self {
        let path = &analysis.paths[coaster];
        let Range { start, end } = path.stretch(segments);
        let point = |metre: u32| {
            let [from, to] = [metre, metre + 1].map(|metre| path.frame(start + f64::from(metre)));
            let arc = CircularArc::towards(from, to.front, 1.0);
            (f64::from(metre) + 0.5, rates(&arc.rolled(arc.roll_to(to.up))))
        };
        let curves = [(Quantity::Pitch, pitch), (Quantity::Yaw, yaw), (Quantity::Roll, roll)];
        Self::from_curves(analysis, coaster, curves, (0..(end - start) as u32).map(point).collect())
    }

    fn posture(&self) -> Posture {
        let ride = self.run_and_path().filter(|_| !self.has_keys());
        ride.map_or(Posture::Seated, |(run, _)| run.train.vehicle_limits.posture)
    }

    pub fn limits(&self, quantity: Quantity) -> Option<[f64; 2]> {
        quantity.limits(self.posture())
    }

    pub fn limit_labels(&self, quantity: Quantity) -> [String; 2] {
        quantity.limit_labels(self.posture())
    }

    pub fn quantities(&self) -> &[Quantity] {
        &self.quantities
    }

    fn traces(&self, quantity: Quantity) -> &[(Seat, Vec<f64>)] {
        let index = self.quantities.iter().position(|candidate| *candidate == quantity);
        index.and_then(|index| self.traces.get(index)).map_or(&[], Vec::as_slice)
    }

    /// Each x of the graph of `quantity`, with the values there of the slow and the fast run.
    pub fn band(&self, quantity: Quantity, by_time: bool) -> impl Iterator<Item = (f64, [f64; 2])> {
        let band = self.bands.get(quantity as usize).into_iter().flatten().enumerate();
        let place = move |index: usize| {
            if by_time { self.times[index] } else { Length(self.distances[index]).value() }
        };
        band.filter_map(move |(index, ends)| {
            Some((place(index), (*ends)?.map(|value| value * quantity.unit().1)))
        })
    }

    /// The x of each crest, and a slow train's speed there in the display unit.
    pub fn crests(&self, by_time: bool) -> impl Iterator<Item = [f64; 2]> {
        self.crests
            .iter()
            .map(move |(time, speed)| [self.x_at(*time, by_time), Speed(*speed).value()])
    }

    /// The number of blocks, and each stay of a train in a block, with the x of its start and end.
    pub fn block_occupancies(&self, by_time: bool) -> (usize, Vec<(&BlockOccupancy, [f64; 2])>) {
        let Some(traffic) = self.analysis.traffic(self.coaster) else { return (1, Vec::new()) };
        let within =
            traffic.occupancies.iter().filter(|holding| holding.times.start < self.duration());
        let places = |times: &Range<f64>| {
            [times.start, times.end].map(|time| self.x_at(time.min(self.duration()), by_time))
        };
        (traffic.blocks.len(), within.map(|holding| (holding, places(&holding.times))).collect())
    }

    pub fn has_keys(&self) -> bool {
        !self.curves.is_empty()
    }

    /// Whether the keyframes are placed by time, as a force curve's are, and not by distance.
    pub fn is_keyed_by_time(&self) -> bool {
        self.quantities[0] == Quantity::Vertical
    }

    /// The x and the value of each keyframe of the quantity at `index`.
    pub fn keys(&self, index: usize) -> impl Iterator<Item = [f64; 2]> {
        let keys = self.curves.get(index).into_iter().flat_map(|keys| &keys.0);
        keys.map(|key| {
            [if self.is_keyed_by_time() { key.at } else { Length(key.at).value() }, key.value]
        })
    }

    pub fn is_for(&self, analysis: &Arc<Analysis>, coaster: usize) -> bool {
        Arc::ptr_eq(&self.analysis, analysis) && self.coaster == coaster
    }

    fn run_and_path(&self) -> Option<(&Run, &CentreLine)> {
        Some((
            self.analysis.runs.get(self.coaster)?.as_ref().ok()?,
            &self.analysis.paths[self.coaster],
        ))
    }

    pub fn duration(&self) -> f64 {
        self.times.last().copied().unwrap_or(0.0)
    }

    /// The times between which the middle car is on `segments`.
    pub fn times_on_segments(&self, segments: Range<usize>) -> Option<Range<f64>> {
        let (run, path) = self.run_and_path()?;
        let segments = Some(segments.start..segments.end.min(path.arcs().len()))
            .filter(|segments| !segments.is_empty())?;
        // A platform is passed twice, and the start of the run is the one that counts.
        let mut samples = run.all_samples_in(Seat::Middle, path.stretch(segments));
        let first = samples.next()?;
        let reach = first.distance + path.length() / if path.is_closed() { 2.0 } else { 1.0 };
        let mut last = first;
        for sample in samples {
            if sample.distance > reach && sample.time > last.time + 1.0 {
                break;
            }
            last = sample;
        }
        Some(first.time..last.time)
    }

    /// The index of the segment under the middle car at `time`.
    pub fn segment_at(&self, time: f64) -> Option<usize> {
        let (run, path) = self.run_and_path()?;
        Some(path.segment_at(run.sample_at_time(time).distance - Seat::Middle.offset(&run.train)))
    }

    pub fn elements(&self) -> impl Iterator<Item = (&str, &Range<f64>)> {
        self.elements.iter().map(|(name, times)| (label("element", name), times))
    }

    fn index_at(&self, time: f64) -> usize {
        self.times
            .partition_point(|sampled| *sampled < time)
            .min(self.times.len().saturating_sub(1))
    }

    /// The horizontal axis, and its unit.
    pub fn x_axis(&self, by_time: bool) -> (Axis, &'static str) {
        let last_key =
            (0..self.curves.len()).flat_map(|index| self.keys(index)).map(|[place, _]| place);
        let range = Extremes {
            min: 0.0,
            max: last_key.fold(self.x_at(self.duration(), by_time), f64::max),
        };
        (Axis { range }, if by_time { "s" } else { Length::unit().0 })
    }

    /// The x of `time`: the time itself, or the distance covered in the display unit.
    pub fn x_at(&self, time: f64, by_time: bool) -> f64 {
        let distance = self.distances.get(self.index_at(time)).copied().unwrap_or(0.0);
        if by_time { time } else { Length(distance).value() }
    }

    /// The time at `fraction` of the way along the horizontal axis.
    pub fn time_at(&self, fraction: f64, by_time: bool) -> f64 {
        let values = if by_time { &self.times } else { &self.distances };
        let target = values.last().unwrap_or(&0.0) * fraction.clamp(0.0, 1.0);
        self.times.get(values.partition_point(|value| *value < target)).copied().unwrap_or(0.0)
    }

    /// The vertical axis for `quantity`. It includes every value, zero, and any limit that is near.
    pub fn y_axis(&self, quantity: Quantity) -> Axis {
        let (_, factor, min_span) = quantity.unit();
        let key_values = self
            .quantities
            .iter()
            .zip(&self.curves)
            .filter(|(candidate, _)| **candidate == quantity);
        let key_values = key_values.flat_map(|(_, keys)| &keys.0).map(|key| &key.value);
        let values = self.traces(quantity).iter().flat_map(|(_, values)| values).chain(key_values);
        let values = values
            .chain(self.bands.get(quantity as usize).into_iter().flatten().flatten().flatten());
        let recorded = self.recorded(quantity, true).map(|[_, value]| value);
        let Extremes { min, max } =
            Extremes::from_values(values.map(|value| value * factor).chain(recorded).chain([0.0]));
        let padding = (min_span - (max - min)).max(0.0);
        let (min, max) =
            if !matches!(quantity, Quantity::Speed | Quantity::Height | Quantity::Vertical) {
                (min - padding / 2.0, max + padding / 2.0)
            } else {
                (min, max + padding)
            };
        let reach = (max - min) * LIMIT_REACH_FRACTION;
        let near_limits = self
            .limits(quantity)
            .into_iter()
            .flatten()
            .filter(|limit| (min - reach..max + reach).contains(limit));
        Axis { range: Extremes::from_values(near_limits.chain([min, max])) }
    }

    /// Each seat's line, the middle seat's last. By distance, the lines are shifted so that the
    /// same x is the same place on the track.
    pub fn lines(
        &self,
        quantity: Quantity,
        by_time: bool,
    ) -> impl Iterator<Item = (Seat, impl Iterator<Item = [f64; 2]>)> {
        let factor = quantity.unit().1;
        let metre = Length(1.0).value();
        self.traces(quantity).iter().map(move |(seat, values)| {
            let ahead = self
                .run_and_path()
                .map_or(0.0, |(run, _)| Seat::Middle.offset(&run.train) - seat.offset(&run.train));
            let point = move |(index, value): (usize, &f64)| {
                [
                    if by_time {
                        self.times[index]
                    } else {
                        (self.distances[index] + ahead) * metre
                    },
                    value * factor,
                ]
            };
            (*seat, values.iter().enumerate().map(point))
        })
    }

    /// The value of `quantity` in the middle car at `time`, in the display unit.
    pub fn value(&self, quantity: Quantity, time: f64) -> Option<f64> {
        Some(self.traces(quantity).last()?.1.get(self.index_at(time))? * quantity.unit().1)
    }
}
