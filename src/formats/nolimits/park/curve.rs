//! One track of a NoLimits 2 park as frames: a rational B-spline, cut at its strict vertices.

use std::ops::Range;

use glam::DVec3;

use super::chunks::{Roll, Track, Vertex};
use crate::formats::nolimits::roll::{RollPoint, apply_roll_points, frame_at};
use crate::track::{
    ControlVertex, Frame, FramedCurve, clamped_knots, de_boor, polyline_length,
    rotation_minimising_frames,
};

/// The curve is sampled in steps of at most about this many metres.
const MAX_STEP: f64 = 0.1;
/// This many of a closed track's roll points are repeated beyond each of its ends.
const WRAPPED_ROLL_POINTS: usize = 4;
/// The fewest steps that a span is sampled in, however short it is.
const MIN_STEPS: f64 = 4.0;

pub(super) struct Curve {
    pub frames: Vec<Frame>,
    pub unrolled: FramedCurve,
    /// For each span, the positions (in vertices) and the distances (in metres) that it covers.
    spans: Vec<[Range<f64>; 2]>,
    /// The position, in vertices, at which the curve starts.
    start_position: f64,
    /// For a closed track, its number of vertices, after which positions repeat.
    period: Option<f64>,
}

/// Projects each strict vertex onto the line between the free vertices round it, as NoLimits does;
/// the file may not have it there. A vertex for which `is_fixed` holds counts as free.
pub(super) fn project_strict_vertices(vertices: &mut [Vertex], is_fixed: impl Fn(usize) -> bool) {
    let last = vertices.len() - 1;
    let free: Vec<usize> = (0..=last)
        .filter(|index| {
            !vertices[*index].is_strict || [0, last].contains(index) || is_fixed(*index)
        })
        .collect();
    for &[before, after] in free.array_windows() {
        let [from, to] = [before, after].map(|index| vertices[index].position);
        for vertex in vertices[before + 1..after].iter_mut().filter(|_| from != to) {
            vertex.position = from + (vertex.position - from).project_onto(to - from);
        }
    }
}

fn sample_span(hull: &[Vertex], knot: impl Fn(usize) -> f64) -> Vec<ControlVertex> {
    let length: f64 = hull.array_windows().map(|[a, b]| a.position.distance(b.position)).sum();
    let weighted: Vec<ControlVertex> =
        hull.iter().map(|vertex| vertex.position.extend(1.0) * vertex.weight).collect();
    let steps = (length / MAX_STEP).ceil().max(MIN_STEPS);
    let point_at = |step: usize| {
        let point = de_boor(&weighted, &knot, step as f64 / steps);
        (point.truncate() / point.w).extend(0.0)
    };
    (0..=steps as usize).map(point_at).collect()
}

impl Curve {
    /// Samples a `track`, which must have at least two vertices.
    pub fn from_track(track: &Track) -> Self {
        let count = track.vertices.len();
        let first_strict = track.vertices.iter().position(|vertex| vertex.is_strict);
        let is_closed = track.is_closed && count > 2;
        let first = first_strict.filter(|_| is_closed).unwrap_or(0);
        let mut sampled_spans = Vec::new();
        let from = |first: usize, count: usize| {
            Vec::from_iter(track.vertices.iter().cycle().skip(first).take(count).copied())
        };
        if is_closed && first_strict.is_none() {
            let hulls = from(count - 1, count + 3);
            sampled_spans.extend(hulls.windows(4).zip(0..).map(|(hull, at)| {
                (f64::from(at)..f64::from(at + 1), sample_span(hull, |index| index as f64))
            }));
        } else {
            let vertices = from(first, count + usize::from(is_closed));
            let is_end = |index: &usize| {
                [0, vertices.len() - 1].contains(index) || vertices[*index].is_strict
            };
            for &[start, end] in Vec::from_iter((0..vertices.len()).filter(is_end)).array_windows()
            {
                let degree = (end - start).min(3);
                let spans = end - start + 1 - degree;
                // The first and the last span each take two vertices' worth of positions.
                let position = |index: usize| if index == 0 { start } else if index == spans { end } else { start + index + 1 } as f64;
                let hulls = vertices[start..=end].windows(degree + 1).enumerate();
                sampled_spans.extend(hulls.map(|(index, hull)| {
                    (
                        position(index)..position(index + 1),
                        sample_span(hull, clamped_knots(index, degree, spans)),
                    )
                }));
            }
        }
        let mut distance = 0.0;
        let mut dense = Vec::new();
        let measure = |(positions, points): (Range<f64>, Vec<ControlVertex>)| {
            let from = distance;
            distance += polyline_length(&points);
            dense.extend(points);
            [positions, from..distance]
        };
        let spans = sampled_spans.into_iter().map(measure).collect();
        let lap = is_closed.then_some(count as f64);
        let mut curve = Self {
            frames: Vec::new(),
            unrolled: rotation_minimising_frames(&dense, is_closed),
            spans,
            start_position: first as f64,
            period: lap,
        };
        curve.frames = apply_roll_points(&curve.unrolled.frames, curve.roll_points(track));
        curve
    }

    pub fn length(&self) -> f64 {
        self.spans[self.spans.len() - 1][1].end
    }

    pub fn frame_at(&self, distance: f64) -> Frame {
        frame_at(
            &self.frames,
            distance / self.length().max(1e-9) * (self.frames.len() as f64 - 1.0),
        )
    }

    /// Converts a `position` in vertices to metres along the curve, linearly within each span.
    pub fn distance_at(&self, position: f64) -> f64 {
        let position =
            self.period.map_or(position, |lap| (position - self.start_position).rem_euclid(lap));
        let index = self
            .spans
            .partition_point(|[positions, _]| positions.end < position)
            .min(self.spans.len() - 1);
        let [positions, distances] = &self.spans[index];
        let fraction =
            ((position - positions.start) / (positions.end - positions.start)).clamp(0.0, 1.0);
        distances.start + fraction * (distances.end - distances.start)
    }

    fn roll_points(&self, track: &Track) -> Vec<RollPoint> {
        let frames = &self.unrolled.frames;
        let steps = self.unrolled.frames.len() as f64 - 1.0;
        let point = |roll: &Roll| {
            let place = self.distance_at(roll.position) / self.length().max(1e-9) * steps;
            let frame = frame_at(frames, place);
            let reference = if roll.is_vertical { DVec3::Z } else { DVec3::Y };
            let upright =
                Frame::orthonormalised(frame.position, frame.front, reference).unwrap_or(frame);
            RollPoint {
                position: place,
                up: upright.rolled(-roll.degrees.to_radians()).up,
                is_strict: roll.is_strict,
            }
        };
        // A closed track's end is its start.
        let ends = &track.end_rolls[..if self.period.is_some() { 1 } else { 2 }];
        let mut points: Vec<RollPoint> = ends.iter().chain(&track.rolls).map(point).collect();
        points.sort_by(|a, b| a.position.total_cmp(&b.position));
        let shifted = |offset: f64| {
            move |point: &RollPoint| RollPoint { position: point.position + offset, ..*point }
        };
        let wrapped = points
            .iter()
            .take(WRAPPED_ROLL_POINTS)
            .map(shifted(steps))
            .chain(points.iter().rev().take(WRAPPED_ROLL_POINTS).map(shifted(-steps)));
        wrapped.filter(|_| self.period.is_some()).chain(points.iter().copied()).collect()
    }
}
