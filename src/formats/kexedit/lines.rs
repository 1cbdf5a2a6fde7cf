//! Joining the sections into lines of track. A train that goes back runs on copies, which are no new track.

use glam::DVec3;
use rstar::RTree;

use super::design::{Kind, Node, Point};

/// The least metres between the points that are kept.
const SPACING: f64 = 0.25;
/// A point is on track that is already there if it is within this many metres of a point of it.
const SAME_PLACE: f64 = 0.5;
/// The least cosine of the angle between two sections that join: about 25°.
const MIN_JOIN_COSINE: f64 = 0.9;

/// A point of a line, with the node that made it.
#[derive(Clone, Copy)]
pub(super) struct LinePoint {
    pub point: Point,
    pub node: usize,
    /// The metres along the heartline from the start of the line.
    pub distance: f64,
}

/// Where a line leaves another one, for a train that has turned round further on.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    pub line: usize,
    /// The index of a point of that line.
    pub point: usize,
}

#[derive(Default)]
pub(super) struct Line {
    pub points: Vec<LinePoint>,
    /// The index of the point at which the train starts.
    pub start_index: usize,
    /// Whether the train goes back over any of it.
    pub is_retraced: bool,
    pub fork: Option<Fork>,
}

impl Line {
    pub fn first(&self) -> &LinePoint {
        &self.points[0]
    }

    pub fn last(&self) -> &LinePoint {
        &self.points[self.points.len() - 1]
    }

    /// The index of the first point that is at least `distance` metres along, or of the last.
    pub fn index_at(&self, distance: f64) -> usize {
        self.points.partition_point(|own| own.distance < distance).min(self.points.len() - 1)
    }

    fn measure(&mut self) {
        for index in 1..self.points.len() {
            let [previous, next] = [self.points[index - 1], self.points[index]];
            self.points[index].distance = previous.distance
                + previous.point.frame.position.distance(next.point.frame.position);
        }
    }
}

fn joins(end: &Point, start: &Point) -> bool {
    end.frame.position.distance(start.frame.position) < SAME_PLACE
        && end.frame.front.dot(start.frame.front) > MIN_JOIN_COSINE
}

pub(super) fn makes_track(node: &Node) -> bool {
    !matches!(node.kind, Kind::Anchor(_) | Kind::Reverse | Kind::ReversePath | Kind::Other)
}

fn follows_a_reverse(node: usize, nodes: &[Node]) -> bool {
    std::iter::successors(Some(node), |node| nodes[*node].inputs[0])
        .take(nodes.len())
        .any(|node| matches!(nodes[node].kind, Kind::Reverse))
}

/// The nodes that the train passes from `first`. At a fork it takes the highest priority, and at an end it goes on
/// from an anchor that is there.
fn run_from(first: usize, nodes: &[Node], paths: &[Vec<Point>]) -> Vec<usize> {
    let mut run = vec![first];
    let mut is_passed = vec![false; nodes.len()];
    let is_ridden = |index: &usize| {
        !paths[*index].is_empty() && !matches!(nodes[*index].kind, Kind::ReversePath | Kind::Other)
    };
    let following = |last: usize| {
        (0..nodes.len())
            .filter(move |index| {
                nodes[*index].inputs[0] == Some(last) && nodes[*index].priority >= 0
            })
            .filter(is_ridden)
    };
    while let Some(&last) =
        run.last().filter(|last| !std::mem::replace(&mut is_passed[**last], true))
    {
        let is_there = |index: &usize| matches!(nodes[*index].kind, Kind::Anchor(anchor) if joins(&paths[last][paths[last].len() - 1], &anchor));
        let next = following(last).rev().max_by_key(|index| nodes[*index].priority);
        let next = next.or_else(|| {
            (0..nodes.len())
                .filter(is_there)
                .find(|index| !is_passed[*index] && following(*index).next().is_some())
        });
        run.extend(next.filter(|next| !is_passed[*next]));
    }
    run
}

/// The nodes in the order that they become track: those of the longest run, and then the others as they branch off.
fn track_order(nodes: &[Node], paths: &[Vec<Point>]) -> Vec<usize> {
    let has_section = |index: &usize| {
        matches!(nodes[*index].kind, Kind::Anchor(_))
            && nodes.iter().any(|node| node.inputs[0] == Some(*index))
    };
    let runs = (0..nodes.len()).filter(has_section).map(|anchor| run_from(anchor, nodes, paths));
    let mut order = runs
        .rev()
        .max_by_key(|run| run.iter().map(|index| paths[*index].len()).sum::<usize>())
        .unwrap_or_default();
    let mut others = Vec::from_iter((0..nodes.len()).filter(|index| {
        !order.contains(index) && !nodes[*index].is_hidden && !paths[*index].is_empty()
    }));
    others.sort_by(|one, other| paths[*one][0].distance.total_cmp(&paths[*other][0].distance));
    order.extend(others);
    order.retain(|index| makes_track(&nodes[*index]) && paths[*index].len() > 1);
    order
}

/// A path with a point every `SPACING`, and both its ends.
fn thinned(path: &[Point]) -> Vec<Point> {
    let (mut points, end) = (path.to_vec(), path[path.len() - 1]);
    let is_near =
        |one: &Point, other: &Point| one.frame.position.distance(other.frame.position) < SPACING;
    points.dedup_by(|next, previous| is_near(next, previous));
    if points.len() > 1 {
        points.pop_if(|last| is_near(last, &end));
    }
    points.push(end);
    points
}

/// The point of the last line that is at `place`, and faces the same way.
fn find_fork(lines: &[Line], place: &Point) -> Option<Fork> {
    let gap = |own: &LinePoint| own.point.frame.position.distance(place.frame.position);
    let candidates =
        lines.last()?.points.iter().enumerate().filter(|(_, own)| joins(&own.point, place));
    let (point, _) = candidates.min_by(|one, other| gap(one.1).total_cmp(&gap(other.1)))?;
    Some(Fork { line: lines.len() - 1, point })
}

/// The lines of track. The first is the one that the train starts on.
pub(super) fn join_sections(nodes: &[Node], paths: &[Vec<Point>]) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    let mut track = RTree::<[f64; 3]>::new();
    for node in track_order(nodes, paths) {
        let points = thinned(&paths[node]);
        let is_track = |point: &Point| {
            let place = point.frame.position;
            track
                .nearest_neighbor(place.to_array())
                .is_some_and(|near| place.distance(DVec3::from(*near)) < SAME_PLACE)
        };
        let (start, turned_start) =
            (points[0], Point { frame: points[0].frame.turned_round(), ..points[0] });
        let continued = lines.iter().position(|line| joins(&line.last().point, &start));
        let is_after_reverse = nodes[node].priority >= 0 && follows_a_reverse(node, nodes);
        if continued.is_none() && points.iter().all(is_track) {
            lines[0].is_retraced |= is_after_reverse;
            continue;
        }
        points.iter().for_each(|point| track.insert(point.frame.position.to_array()));
        let mut points = Vec::from_iter(points.into_iter().map(|point| LinePoint {
            point,
            node,
            distance: 0.0,
        }));
        if let Some(index) = continued {
            lines[index].points.extend(&points[1..]);
        } else if let Some(index) = lines
            .iter()
            .position(|line| line.fork.is_none() && joins(&turned_start, &line.first().point))
        {
            for fork in lines
                .iter_mut()
                .filter_map(|line| line.fork.as_mut())
                .filter(|fork| fork.line == index)
            {
                fork.point += points.len() - 1;
            }
            let line = &mut lines[index];
            points.iter_mut().for_each(|own| own.point.frame = own.point.frame.turned_round());
            line.points.splice(..0, points[1..].iter().rev().copied());
            line.start_index += points.len() - 1;
        } else {
            let fork = find_fork(&lines, &turned_start).filter(|_| is_after_reverse);
            lines.push(Line { points, fork, ..Line::default() });
        }
    }
    lines.iter_mut().for_each(Line::measure);
    lines
}
