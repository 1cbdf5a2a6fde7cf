//! The keys by which a fourth-dimension car's seats are pitched.

use std::sync::Arc;

use glam::FloatExt;

use super::coaster::Coaster;
use super::keyframes::{Keyframe, Keyframes};
use super::row::MAX_SEAT_PITCH;
use crate::limits::SizeLimit;
use crate::numeric::rounded;
use crate::track::{CentreLine, SegmentKind};

/// The metres before the station in which the seats come back upright.
const RIGHTING_LENGTH: f64 = 25.0;
/// Two keys are taken to be this many metres apart at least.
const MIN_KEY_SPACING: f64 = 1e-3;
/// A key is put off until the seats have had a metre of track for each so many degrees.
const MAX_DEGREES_PER_METRE: f64 = 45.0;

impl Coaster {
    /// Gives each row those of the `keys` that are on it. They are in order, by distance along `path`.
    pub fn set_seat_pitch(&mut self, path: &CentreLine, keys: &[Keyframe]) {
        let stretches =
            Vec::from_iter(self.row_spans().map(|(_, segments)| path.stretch(segments)));
        for (row, stretch) in self.rows.iter_mut().zip(stretches) {
            let place = |key: &Keyframe| Keyframe {
                at: rounded(f64::inverse_lerp(stretch.start, stretch.end, key.at).min(1.0), 3),
                value: rounded(key.value.clamp(-MAX_SEAT_PITCH, MAX_SEAT_PITCH), 1),
                ..*key
            };
            // The last row also takes any keys past the end.
            let limit = if stretch.end < path.length() { stretch.end } else { f64::INFINITY };
            let [first, end] =
                [stretch.start, limit].map(|at| keys.partition_point(|key| key.at < at));
            let mut own =
                Vec::from_iter(keys[first..end].iter().take(SizeLimit::Keys.limit()).map(place));
            own.dedup_by_key(|key| key.at);
            row.seat_pitch = (!own.is_empty()).then(|| Arc::new(Keyframes(own)));
        }
    }

    /// The seats' pitch in degrees, by distance along `path`. They leave the station upright, ease from key to key,
    /// and turn the short way to be upright again when they are back.
    pub fn seat_pitch(&self, path: &CentreLine) -> Keyframes {
        let keyed_rows = self.row_spans().filter_map(|(row, segments)| {
            Some((row.seat_pitch.as_ref().map(Arc::as_ref)?, path.stretch(segments)))
        });
        let mut keys = Vec::from_iter(keyed_rows.flat_map(|(keys, stretch)| {
            keys.0.iter().map(move |key| Keyframe {
                at: stretch.start + key.at * (stretch.end - stretch.start),
                ..*key
            })
        }));
        let (Some(&first), Some(&last)) = (keys.first(), keys.last()) else {
            return Keyframes(vec![Keyframe::default()]);
        };
        let platforms = self
            .segments()
            .enumerate()
            .filter(|(_, segment)| segment.kind == SegmentKind::Platform);
        let platforms = platforms.map(|(index, _)| path.span(index));
        let start = platforms
            .clone()
            .map(|platform| platform.end)
            .take_while(|end| *end <= first.at)
            .last();
        let end = platforms.map(|platform| platform.start).find(|start| *start >= last.at);
        keys.insert(0, Keyframe::new(start.unwrap_or(0.0), 0.0));
        if let Some(end) = end.or(path.is_closed().then(|| path.length())) {
            keys.push(Keyframe::new((end - RIGHTING_LENGTH).max(last.at), last.value));
            keys.push(Keyframe::new(end, 360.0 * (last.value / 360.0).round()));
        }
        for index in 1..keys.len() {
            let needed = (keys[index].value - keys[index - 1].value).abs() / MAX_DEGREES_PER_METRE;
            keys[index].at = keys[index].at.max(keys[index - 1].at + needed.max(MIN_KEY_SPACING));
        }
        Keyframes(keys)
    }
}
