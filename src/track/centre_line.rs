//! A coaster's centre line, addressed by distance.

use std::ops::Range;

use glam::DVec3;

use super::arc::CircularArc;
use super::bounds::Bounds;
use super::frame::{Frame, Motion};
use super::kernel::KernelWidths;
use super::limit::ValidationError;
use super::pieces::{MovingTrack, Pieces, Special};
use super::segment::Segment;
use super::smooth::{JUMP_MARGIN, SmoothLine};
use super::stretch::evenly_spaced;
use crate::limits::SizeLimit;

/// A smoothed stretch that needs more steps than this is halved and sampled again, as its curvature
/// varies.
const MAX_EVEN_STEPS: f64 = 8.0;
/// A smoothed stretch of up to this many metres is sampled evenly, however many steps it needs.
const MAX_EVEN_LENGTH: f64 = 8.0;
/// How far the line may reach out of its bounding box, in metres.
const BOUNDS_SAG: f64 = 2e-4;

/// How a centre line and its rails are derived from the exact arcs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LineSettings {
    /// The metres over which curvature and roll rate blend, unless a segment overrides it.
    pub smoothing: f64,
    /// How far the rails are below the centre line, in metres.
    pub heartline: f64,
}

impl LineSettings {
    /// The smoothing of a new coaster, in metres.
    pub const INITIAL_SMOOTHING: f64 = 8.0;
}

/// A segment that cannot be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{} {}: {problem}", crate::i18n::tr!("segment"), segment + 1)]
pub struct PathError {
    pub segment: usize,
    pub problem: ValidationError,
}

/// How closely straight steps must follow the line.
#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    /// The greatest gap between a step and the line, in metres.
    pub max_sag: f64,
    /// The greatest bend or roll in a step, in radians.
    pub max_turn: f64,
    /// The longest step, in metres.
    pub max_step: f64,
    /// A step of this many metres is allowed whatever its gap and its turn.
    pub min_step: f64,
}

/// The line of a coaster's track: its exact arcs and, if it has smoothing, their smoothed line.
#[derive(Clone, Debug)]
pub struct CentreLine {
    start: Frame,
    arcs: Vec<CircularArc>,
    /// The distance at which each segment starts, and then the whole length.
    joint_distances: Vec<f64>,
    is_closed: bool,
    heartline: f64,
    smooth: Option<SmoothLine>,
    /// Each special segment's index, and the part that it plays.
    specials: Vec<(usize, Special)>,
    pieces: Pieces,
}

impl CentreLine {
    pub fn new<'a>(
        start: Frame,
        segments: impl IntoIterator<Item = &'a Segment>,
        settings: LineSettings,
    ) -> Result<Self, PathError> {
        let mut overrides = Vec::new();
        let segments = segments.into_iter().inspect(|segment| overrides.push(segment.smoothing));
        let mut path = Self::exact(start, segments, settings.heartline)?;
        let widths = KernelWidths {
            joint_distances: &path.joint_distances,
            overrides: &overrides,
            default: settings.smoothing,
            jumps: &path.pieces.jumps,
            is_closed: path.is_closed,
        };
        if widths.max_width() > 0.0 {
            let continues_bend = overrides.last().is_some_and(Option::is_some);
            let line = SmoothLine::new(&widths, |at| path.extended_frame(at, continues_bend));
            path.joint_distances.iter_mut().for_each(|join| *join = line.smoothed_distance(*join));
            path.smooth = Some(line);
            path.pieces = Pieces::new(&path.specials, &path.arcs, &path.joint_distances);
        }
        Ok(path)
    }

    /// A line of the exact arcs, ignoring any smoothing that the segments have.
    pub fn exact<'a>(
        start: Frame,
        segments: impl IntoIterator<Item = &'a Segment>,
        heartline: f64,
    ) -> Result<Self, PathError> {
        let mut arcs = Vec::new();
        let mut specials = Vec::new();
        let mut joint_distances = vec![0.0];
        let mut frame = start;
        let mut length = 0.0;
        for (index, segment) in segments.into_iter().enumerate() {
            let error = |problem: ValidationError| PathError { segment: index, problem };
            let arc = CircularArc::new(frame, segment).map_err(error)?;
            frame = arc.end;
            length += arc.length;
            SizeLimit::TrackKilometres
                .check_metres(length)
                .map_err(|exceeded| error(exceeded.into()))?;
            arcs.push(arc);
            specials.extend(segment.special.map(|special| (index, special)));
            joint_distances.push(length);
        }
        let is_closed = !arcs.is_empty() && frame.coincides_with(&start);
        let pieces = Pieces::new(&specials, &arcs, &joint_distances);
        Ok(Self {
            start,
            arcs,
            joint_distances,
            is_closed,
            heartline,
            smooth: None,
            specials,
            pieces,
        })
    }

    /// The exact arcs, one for each segment, whatever the smoothing.
    pub fn arcs(&self) -> &[CircularArc] {
        &self.arcs
    }

    pub fn pieces(&self) -> &Pieces {
        &self.pieces
    }

    /// The moving tracks that have a part in `stretch`.
    pub fn moving_tracks_in(
        &self,
        stretch: &Range<f64>,
    ) -> impl Iterator<Item = MovingTrack<'_>> + use<'_> {
        self.segments_in(stretch)
            .filter_map(|segment| self.pieces.moving_track_at(self.span(segment).start))
    }

    /// The runs of segments that are unbroken track, without the copies of branches. An ordinary ride has one.
    pub fn sections(&self) -> Vec<Range<usize>> {
        let jumps = self.pieces.jumps.iter().copied();
        let cuts = jumps.chain(self.pieces.retraced.iter().flat_map(|copy| [copy.start, copy.end]));
        let mut joints = Vec::from_iter(
            cuts.map(|cut| self.joint_distances.partition_point(|joint| *joint < cut)),
        );
        joints.extend([0, self.arcs.len()]);
        joints.sort_unstable();
        let runs = joints.array_windows().map(|&[first, end]| first..end);
        runs.filter(|run| {
            !run.is_empty() && !self.pieces.is_retraced(self.joint_distances[run.start])
        })
        .collect()
    }

    /// The exact frame at which the track before a segment ends. An index one past the last segment returns the
    /// end.
    pub fn joint(&self, segment: usize) -> Frame {
        segment.checked_sub(1).map_or(self.start, |before| self.arcs[before].end)
    }

    pub fn start(&self) -> Frame {
        self.start
    }

    pub fn end(&self) -> Frame {
        self.joint(self.arcs.len())
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub fn length(&self) -> f64 {
        self.joint_distances[self.arcs.len()]
    }

    pub fn heartline(&self) -> f64 {
        self.heartline
    }

    /// The stretch that a run of segments covers.
    pub fn stretch(&self, segments: Range<usize>) -> Range<f64> {
        self.joint_distances[segments.start]..self.joint_distances[segments.end]
    }

    pub fn span(&self, segment: usize) -> Range<f64> {
        self.stretch(segment..segment + 1)
    }

    /// Brings a distance onto the track: wrapped round a circuit, or clamped to the ends of an open
    /// track.
    pub fn wrap_or_clamp(&self, distance: f64) -> f64 {
        if (0.0..=self.length()).contains(&distance) {
            distance
        } else if self.is_closed {
            distance.rem_euclid(self.length())
        } else {
            distance.clamp(0.0, self.length())
        }
    }

    /// The index of the segment at `distance`. A join belongs to the segment that starts there.
    pub fn segment_at(&self, distance: f64) -> usize {
        let distance = self.wrap_or_clamp(distance);
        let starts = &self.joint_distances[..self.arcs.len()];
        starts.partition_point(|start| *start <= distance).saturating_sub(1)
    }

    /// The segments that a stretch touches. On a circuit, the range stops at the last segment and
    /// does not wrap.
    pub fn segments_in(&self, stretch: &Range<f64>) -> Range<usize> {
        let start = self.wrap_or_clamp(stretch.start);
        let end = (start + stretch.end - stretch.start - 1e-6).clamp(start, self.length());
        self.segment_at(start)..self.segment_at(end) + 1
    }

    fn arc_at(&self, distance: f64) -> Option<(&CircularArc, f64)> {
        let index = self.segment_at(distance);
        Some((self.arcs.get(index)?, self.wrap_or_clamp(distance) - self.joint_distances[index]))
    }

    pub fn position(&self, distance: f64) -> DVec3 {
        match &self.smooth {
            Some(line) => line.position(self.wrap_or_clamp(distance)),
            None => self.arc_at(distance).map_or(self.start.position, |(arc, at)| arc.position(at)),
        }
    }

    pub fn motion(&self, distance: f64) -> Motion {
        let still = Motion {
            frame: self.start,
            angular_velocity: DVec3::ZERO,
            angular_acceleration: DVec3::ZERO,
        };
        match &self.smooth {
            Some(line) => line.motion(self.wrap_or_clamp(distance)),
            None => self.arc_at(distance).map_or(still, |(arc, at)| arc.motion(at)),
        }
    }

    pub fn frame(&self, distance: f64) -> Frame {
        self.motion(distance).frame
    }

    /// The frame midway between the rails.
    pub fn rail_frame(&self, distance: f64) -> Frame {
        let frame = self.frame(distance);
        Frame { position: frame.above(-self.heartline), ..frame }
    }

    /// The frame midway between the rails, facing the way that they run. In a roll, that differs
    /// from the centre line's direction.
    pub fn rail_tangent_frame(&self, distance: f64) -> Frame {
        let Motion { frame, angular_velocity: spin, .. } = self.motion(distance);
        let front = frame.front - spin.cross(frame.up) * self.heartline;
        Frame::orthonormalised(frame.above(-self.heartline), front, frame.up)
            .unwrap_or(self.rail_frame(distance))
    }

    /// The frame at `distance`, with an open track extended past its ends: straight on, or round
    /// its last bend if `continues_bend`.
    fn extended_frame(&self, distance: f64, continues_bend: bool) -> Frame {
        let beyond = if self.is_closed { 0.0 } else { distance - self.wrap_or_clamp(distance) };
        match self.arcs.last().filter(|_| continues_bend && beyond > 0.0) {
            Some(last) => last.frame(last.length + beyond),
            None => self.frame(distance).advanced(beyond),
        }
    }

    /// Distances through a segment, from its start to its end, closer together where it bends.
    pub fn sample_distances(&self, segment: usize, tolerance: Tolerance) -> Vec<f64> {
        self.sample_distances_in(segment, self.span(segment), tolerance)
    }

    /// Distances through a `stretch` of a segment, both ends included, closer together where it
    /// bends.
    pub fn sample_distances_in(
        &self,
        segment: usize,
        stretch: Range<f64>,
        tolerance: Tolerance,
    ) -> Vec<f64> {
        let mut distances = vec![stretch.start];
        // The distance of a jump belongs to the track after it.
        let margin = if self.pieces.jumps_in(&stretch) { JUMP_MARGIN } else { 0.0 };
        self.subdivide(segment, stretch.start..stretch.end - margin, tolerance, &mut distances);
        distances
    }

    /// The greatest curvature and roll rate in a stretch of a segment.
    pub fn max_curvature_and_roll_rate(&self, segment: usize, stretch: &Range<f64>) -> (f64, f64) {
        let arc = &self.arcs[segment];
        match &self.smooth {
            Some(line) => line.max_curvature_and_roll_rate(stretch),
            None => (arc.bend / arc.length, arc.roll.abs() / arc.length),
        }
    }

    fn subdivide(
        &self,
        segment: usize,
        stretch: Range<f64>,
        tolerance: Tolerance,
        out: &mut Vec<f64>,
    ) {
        let (curvature, roll_rate) = self.max_curvature_and_roll_rate(segment, &stretch);
        // A roll bends whatever hangs off the centre line, about a metre from it.
        let step = (8.0 * tolerance.max_sag / (curvature + roll_rate * roll_rate))
            .sqrt()
            .min(tolerance.max_turn / curvature.max(roll_rate))
            .min(tolerance.max_step)
            .max(tolerance.min_step);
        let length = stretch.end - stretch.start;
        if self.smooth.is_some() && length / step > MAX_EVEN_STEPS && length > MAX_EVEN_LENGTH {
            let middle = stretch.start.midpoint(stretch.end);
            self.subdivide(segment, stretch.start..middle, tolerance, out);
            self.subdivide(segment, middle..stretch.end, tolerance, out);
        } else {
            out.extend(evenly_spaced(&stretch, step).skip(1));
        }
    }

    /// Points along some segments, with straight steps that stray by at most `sag` metres.
    pub fn outline(&self, segments: Range<usize>, sag: f64) -> Vec<DVec3> {
        let tolerance =
            Tolerance { max_sag: sag, max_turn: 1.0, max_step: f64::INFINITY, min_step: 0.0 };
        let first = self.stretch(segments.clone()).start;
        let rest = segments
            .flat_map(|segment| self.sample_distances(segment, tolerance).into_iter().skip(1));
        [first].into_iter().chain(rest).map(|distance| self.position(distance)).collect()
    }

    /// The mean of the segments' midpoints, weighted by their lengths.
    pub fn centroid(&self) -> DVec3 {
        let length: f64 = self.arcs.iter().map(|arc| arc.length).sum();
        let weighted_midpoint = |arc: &CircularArc| {
            (arc.position(arc.length / 2.0) - self.start.position) * arc.length / length
        };
        self.start.position + self.arcs.iter().map(weighted_midpoint).sum::<DVec3>()
    }

    /// The box round the centre line.
    pub fn bounds(&self) -> Bounds {
        Bounds::from_points(self.outline(0..self.arcs.len(), BOUNDS_SAG))
    }
}
