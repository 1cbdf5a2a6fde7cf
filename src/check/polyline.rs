//! A track as a polyline of short steps, grouped into small chunks for collision tests.

use std::ops::Range;
use std::sync::Arc;

use glam::DVec3;

use crate::assets::Tube;
use crate::park::Envelope;
use crate::track::{Bounds, CentreLine, Frame, Tolerance};

/// Stretches within this many metres along the track are neighbours, and cannot collide.
pub(super) const NEIGHBOUR_DISTANCE: f64 = 5.0;
/// The tolerance of the checks' polylines. Two steps that each stray by 2 mm give a distance that
/// is right to well under a centimetre.
pub(super) const FINE_TOLERANCE: Tolerance =
    Tolerance { max_sag: 0.002, max_turn: 0.3, max_step: 2.0, min_step: 0.0 };
/// In metres. Only the last chunk of a polyline may be shorter.
const MIN_CHUNK_LENGTH: f64 = 3.0;
/// Two chunks are compared step by step. Only a bend with a radius under 20 cm, or a whole roll in
/// under 3 m, has more steps than this in a chunk; such a chunk is compared by longer steps.
const MAX_STEPS_PER_CHUNK: usize = 64;
/// The most chunks that are examined round one chunk. Track that keeps its distance has under a
/// hundred. More than this is a knot, and examining them all would take quadratic time.
pub(super) const MAX_NEAR_CHUNKS: usize = 256;
/// The cosine of the greatest angle at which an end leads into the start.
const MIN_IN_LINE_COSINE: f64 = 0.7;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub distance: f64,
    pub centre: DVec3,
    pub rails: Frame,
    /// The radians by which a swinging car hangs to one side here.
    pub swing: f64,
}

impl Node {
    pub fn new(path: &CentreLine, distance: f64, rails: Frame) -> Self {
        Self { distance, centre: rails.above(path.heartline()), rails, swing: 0.0 }
    }

    /// The centre of one of the riders' tubes.
    pub fn tube_centre(&self, envelope: &Envelope, tube: &Tube) -> DVec3 {
        envelope.tube_centre(tube, &envelope.swung(&self.rails, self.swing))
    }
    pub fn point_beside(&self, offset: f64) -> DVec3 {
        self.rails.position + self.rails.right() * offset
    }

    /// One point on each line that must be kept clear: the centre line, the rails, the riders and
    /// the edges.
    pub fn clearance_points(&self, envelope: &Envelope) -> impl Iterator<Item = DVec3> {
        [self.centre, self.rails.position]
            .into_iter()
            .chain(envelope.tubes().iter().map(|tube| self.tube_centre(envelope, tube)))
            .chain(edge_offsets(envelope).map(|offset| self.point_beside(offset)))
    }
}

pub(super) fn edge_offsets(envelope: &Envelope) -> impl Iterator<Item = f64> + use<> {
    envelope.edge_offset.into_iter().flat_map(|offset| [-offset, offset])
}

#[derive(Clone, Debug)]
pub(super) struct Chunk {
    /// Indices into the polyline's nodes. The last is also the first of the next chunk.
    pub nodes: Range<usize>,
    pub bounds: Bounds,
}

#[derive(Clone, Debug)]
pub(super) struct TrackPolyline {
    pub envelope: Envelope,
    /// Tubes round the track's members, placed from midway between the rails, with the spine below.
    pub members: Arc<[Tube]>,
    /// The stretch of the track that the polyline is of.
    pub stretch: Range<f64>,
    /// The nodes of each section, and then those of each other place that a moving piece sweeps.
    pub nodes: Vec<Node>,
    /// How many of the nodes are those of the sections.
    pub route_nodes: usize,
    pub chunks: Vec<Chunk>,
    /// The two ends of each switch and moving piece, with the track that joins them. None of it collides with itself.
    pub piece_ends: Vec<[Range<f64>; 2]>,
    /// The length of a lap in metres, if the end leads into the start.
    pub lap_length: Option<f64>,
    /// The stretches in which the ground and the scenery are cut away.
    pub tunnels: Vec<Range<f64>>,
}

impl TrackPolyline {
    /// `start_distance` is the distance at which `path` starts, if it is part of a longer track. `swing_at` gives the
    /// cars' swing at a distance along `path`.
    pub fn new(
        path: &CentreLine,
        envelope: Envelope,
        start_distance: f64,
        tolerance: Tolerance,
        swing_at: impl Fn(f64) -> f64,
    ) -> Self {
        let with_joins = |end: Range<f64>| {
            start_distance + end.start - NEIGHBOUR_DISTANCE
                ..start_distance + end.end + NEIGHBOUR_DISTANCE
        };
        let mut polyline = Self {
            envelope,
            members: Arc::default(),
            stretch: start_distance..start_distance + path.length(),
            nodes: Vec::new(),
            route_nodes: 0,
            chunks: Vec::new(),
            piece_ends: path.pieces().ends().map(|ends| ends.map(with_joins)).collect(),
            lap_length: lap_length(path),
            tunnels: Vec::new(),
        };
        let distances_of = |segments: Range<usize>| {
            let start = path.stretch(segments.clone()).start;
            let rest = segments.flat_map(move |segment| {
                path.sample_distances(segment, tolerance).into_iter().skip(1)
            });
            [start].into_iter().chain(rest)
        };
        let node = |distance: f64, rails: Frame| Node {
            swing: swing_at(distance),
            ..Node::new(path, start_distance + distance, rails)
        };
        for section in path.sections() {
            polyline.add_line(
                distances_of(section).map(|distance| node(distance, path.rail_frame(distance))),
            );
        }
        polyline.route_nodes = polyline.nodes.len();
        for track in path.pieces().moving_tracks() {
            let segment = path.segment_at(track.stretch().start);
            for place in track.swept_places() {
                let swept =
                    |distance: f64| node(distance, path.rail_frame(distance).transformed(&place));
                polyline.add_line(distances_of(segment..segment + 1).map(swept));
            }
        }
        polyline
    }

    /// Adds an unbroken line of nodes, in chunks.
    fn add_line(&mut self, nodes: impl Iterator<Item = Node>) {
        let mut start = self.nodes.len();
        self.nodes.extend(nodes);
        let nodes = &self.nodes;
        for (index, node) in nodes.iter().enumerate().skip(start + 1) {
            if node.distance - nodes[start].distance >= MIN_CHUNK_LENGTH || index + 1 == nodes.len()
            {
                let points = nodes[start..=index]
                    .iter()
                    .flat_map(|node| node.clearance_points(&self.envelope));
                self.chunks
                    .push(Chunk { nodes: start..index + 1, bounds: Bounds::from_points(points) });
                start = index;
            }
        }
    }

    /// Whether two stretches are parts of one switch or moving piece, or of the track that joins it.
    pub fn share_a_piece(&self, stretches: [Range<f64>; 2]) -> bool {
        let lap = self.lap_length.unwrap_or(0.0);
        let touches = |end: &Range<f64>, stretch: &Range<f64>| {
            [0.0, -lap, lap]
                .iter()
                .any(|shift| stretch.start + shift <= end.end && stretch.end + shift >= end.start)
        };
        self.piece_ends.iter().any(|ends| {
            stretches.iter().all(|stretch| ends.iter().any(|end| touches(end, stretch)))
        })
    }

    /// The swing at the first node that is not before `distance`.
    pub fn swing_at(&self, distance: f64) -> f64 {
        let on_route = &self.nodes[..self.route_nodes];
        on_route
            .get(on_route.partition_point(|node| node.distance < distance))
            .map_or(0.0, |node| node.swing)
    }

    pub fn is_in_tunnel(&self, distance: f64) -> bool {
        self.tunnels
            .get(self.tunnels.partition_point(|tunnel| tunnel.end < distance))
            .is_some_and(|tunnel| tunnel.start <= distance)
    }

    pub fn chunk_stretch(&self, chunk: usize) -> Range<f64> {
        let nodes = &self.chunks[chunk].nodes;
        self.nodes[nodes.start].distance..self.nodes[nodes.end - 1].distance
    }

    /// The two ends of each of a chunk's steps.
    pub fn steps(&self, chunk: &Chunk) -> impl Iterator<Item = [&Node; 2]> {
        let nodes = &self.nodes[chunk.nodes.clone()];
        let last = nodes.len() - 1;
        let stride = (nodes.len() - 1).div_ceil(MAX_STEPS_PER_CHUNK);
        (0..last)
            .step_by(stride)
            .map(move |first| [&nodes[first], &nodes[last.min(first + stride)]])
    }

    /// The indices of the chunks that could be too close to something in `bounds`, in order.
    pub fn chunks_near(&self, bounds: &Bounds, margin: f64) -> impl Iterator<Item = usize> {
        let reach = bounds.widened(Envelope::CLEARANCE + margin);
        let girth = self.envelope.girth();
        let is_unbroken = self.piece_ends.is_empty();
        let mut next = 0;
        std::iter::from_fn(move || {
            loop {
                let Bounds { min, max } = self.chunks.get(next)?.bounds;
                let gap = (min - reach.max).max(reach.min - max).max_element();
                let clear_until = self.chunk_stretch(next).end + gap - girth;
                next += 1;
                if gap <= 0.0 {
                    return Some(next - 1);
                }
                if !is_unbroken {
                    continue;
                }
                // Track cannot close a gap in less than the gap's length, so skip that much of it.
                next += self.chunks[next..].partition_point(|after| {
                    self.nodes[after.nodes.end - 1].distance < clear_until
                });
            }
        })
    }
}

/// The length of a lap, if the end leads into the start. An end that stops just short of the start,
/// in line with it, counts too.
fn lap_length(path: &CentreLine) -> Option<f64> {
    let (start, end) = (path.start(), path.end());
    let gap = start.position - end.position;
    let leads_in = gap.length() < NEIGHBOUR_DISTANCE
        && end.front.dot(start.front) > MIN_IN_LINE_COSINE
        && gap.dot(start.front) > -0.01;
    leads_in.then(|| path.length() + gap.length())
}
