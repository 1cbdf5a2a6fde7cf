//! The route that a train takes over a coaster's tracks, switches and transfer tables.

use glam::DVec3;

use super::chunks::{Coaster, Junction, Track, TransferTable};
use super::curve::project_strict_vertices;
use crate::track::SegmentKind;

/// Two tracks whose ends are within this many metres are joined.
const JOIN_DISTANCE: f64 = 0.5;
/// A track's end within this many metres of its transfer table is moved onto the table.
const SNAP_DISTANCE: f64 = 3.0;
/// A track of no more metres than this is a stub, which no train rides.
const STUB_LENGTH: f64 = 0.1;

/// Indices of tracks, each with the junction that follows it, if one does.
#[derive(Default)]
pub(super) struct Circuit {
    pub legs: Vec<(usize, Option<usize>)>,
    pub is_closed: bool,
}

impl Track {
    /// The length of the track's control polygon, in metres.
    pub fn control_polygon_length(&self) -> f64 {
        self.vertices.array_windows().map(|[a, b]| a.position.distance(b.position)).sum()
    }

    /// Whether it is more than a stub.
    pub fn has_length(&self) -> bool {
        self.control_polygon_length() > STUB_LENGTH
    }

    fn is_ridden(&self) -> bool {
        let is_storage = self
            .separators
            .iter()
            .filter_map(|separator| separator.section)
            .any(|section| section.is_storage);
        self.has_length() && (!is_storage || self.has_station())
    }

    fn has_station(&self) -> bool {
        self.separators
            .iter()
            .filter_map(|separator| separator.section)
            .any(|section| section.drive.kind == SegmentKind::Platform)
    }
}

impl TransferTable {
    /// Returns a lane's start (for a `sign` of -1) or end (for 1), and the direction of travel.
    fn lane_end(&self, lane: usize, lanes: usize, sign: f64) -> (DVec3, DVec3) {
        let lateral = (lane as f64 - (lanes - 1) as f64 / 2.0) * self.lane_spacing;
        (
            self.centre + self.rotation * DVec3::new(lateral, 0.0, -sign * self.length / 2.0),
            self.rotation * DVec3::NEG_Z,
        )
    }
}

impl Coaster {
    /// Moves vertices to where NoLimits has them: ends onto transfer tables, and strict vertices
    /// into line.
    pub fn snap_vertices(&mut self) {
        for (index, track) in self
            .tracks
            .iter_mut()
            .enumerate()
            .filter(|(_, track)| track.vertices.len() > 1 && !track.is_closed)
        {
            let last = track.vertices.len() - 1;
            let mut fixed = Vec::new();
            for Junction { inputs, outputs, table, .. } in &self.junctions {
                for (lanes, sign, [end, next]) in
                    [(inputs, -1.0, [last, last - 1]), (outputs, 1.0, [0, 1])]
                {
                    let lane = lanes.iter().position(|track| *track == Some(index));
                    let port = table
                        .as_ref()
                        .zip(lane)
                        .map(|(table, lane)| table.lane_end(lane, lanes.len(), sign));
                    if let Some((port, front)) = port.filter(|(port, _)| {
                        port.distance(track.vertices[end].position) < SNAP_DISTANCE
                    }) {
                        track.vertices[next].position =
                            port + (track.vertices[next].position - port).project_onto(front);
                        track.vertices[end].position = port;
                        fixed.push(next);
                    }
                }
            }
            project_strict_vertices(&mut track.vertices, |vertex| fixed.contains(&vertex));
        }
    }

    /// Returns the track that follows track `index`, and the junction between them, if any.
    fn next_track(&self, index: usize) -> Option<(usize, Option<usize>)> {
        let track = &self.tracks[index];
        let is_ridden = |other: &usize| self.tracks.get(*other).is_some_and(Track::is_ridden);
        if track.is_closed {
            return Some((index, None));
        }
        let via_junction = |(number, junction): (usize, &Junction)| {
            let lane = junction.inputs.iter().position(|input| *input == Some(index))?;
            let lanes = [
                junction.table.as_ref().map_or(junction.default_lane, |_| lane),
                junction.default_lane,
            ]
            .into_iter()
            .chain(0..junction.outputs.len());
            Some((
                lanes.filter_map(|lane| *junction.outputs.get(lane)?).find(is_ridden)?,
                Some(number),
            ))
        };
        let end = track.vertices[track.vertices.len() - 1].position;
        let meets =
            |other: &usize| self.tracks[*other].vertices[0].position.distance(end) < JOIN_DISTANCE;
        let adjoining = || Some(((0..self.tracks.len()).filter(is_ridden).find(meets)?, None));
        self.junctions.iter().enumerate().find_map(via_junction).or_else(adjoining)
    }

    /// Chooses the main circuit, preferring one with a station, then a closed one, then the
    /// longest.
    pub fn main_circuit(&self) -> Circuit {
        let ridden = || (0..self.tracks.len()).filter(|track| self.tracks[*track].is_ridden());
        let mut successors = vec![None; self.tracks.len()];
        ridden().for_each(|track| successors[track] = self.next_track(track));
        let follow_from = |first: usize| {
            let mut circuit = Circuit::default();
            let mut is_used = vec![false; successors.len()];
            let mut current = Some(first);
            while let Some(track) =
                current.filter(|track| !std::mem::replace(&mut is_used[*track], true))
            {
                circuit.legs.push((track, successors[track].and_then(|(_, junction)| junction)));
                current = successors[track].map(|(track, _)| track);
            }
            Circuit { is_closed: current == Some(first), ..circuit }
        };
        let track_stats: Vec<(bool, f64)> = self
            .tracks
            .iter()
            .map(|track| (track.has_station(), track.control_polygon_length()))
            .collect();
        let score = |circuit: &Circuit| {
            let tracks = || circuit.legs.iter().map(|(track, _)| track_stats[*track]);
            let length: f64 = tracks().map(|(_, length)| length).sum();
            (
                tracks().any(|(has, _)| has),
                circuit.is_closed,
                length as u64,
                track_stats[circuit.legs[0].0].0,
            )
        };
        ridden().map(follow_from).max_by_key(score).unwrap_or_default()
    }
}
