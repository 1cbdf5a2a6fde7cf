//! Turning the fitted segments of each section into an element, which keeps their shape until it is edited.

use std::ops::Range;

use super::design::{Kind, Node};
use super::elements::SectionPart;
use super::lines::{Line, LinePoint};
use super::route::PlacedLine;
use crate::build::{Keep, Memo, build_coaster, build_in_place, difference};
use crate::elements::BuildContext;
use crate::elements::shipped::rate_curve::Axes;
use crate::numeric::rounded;
use crate::park::{Built, Closure, Coaster, Element, Goal, Park, Row};
use crate::shaping::{EntryState, EntryTracker};
use crate::track::{CentreLine, PathError, Segment};

/// An element stands for segments if its values build to within this fraction of their length, and end within as many radians.
const MAX_DIFFERENCE: f64 = 0.15;
/// A longer force section becomes several rows, as the least change to it would grow to many metres.
const MAX_FORCE_SECONDS: f64 = 8.0;

/// Rows of plain segments that come from one section, and have one drive.
struct Group<'a> {
    rows: Range<usize>,
    segments: Range<usize>,
    line: &'a PlacedLine<'a>,
    node: usize,
    /// How many of its line's `row_ends` it is past.
    ends_passed: usize,
}

/// A segment without its shape.
fn drive_of(segment: &Segment) -> Segment {
    Segment { smoothing: None, ..segment.with_shape_of(&Segment::default()) }
}

/// The distances along a line at which a section ends, or a part of a long force section.
pub(super) fn row_ends(line: &Line, nodes: &[Node]) -> Vec<f64> {
    let ends_in = |section: &[LinePoint]| {
        let seconds = section[section.len() - 1].point.seconds - section[0].point.seconds;
        let is_force = matches!(nodes[section[0].node].kind, Kind::Force(_));
        let parts = if is_force { (seconds / MAX_FORCE_SECONDS).ceil().max(1.0) } else { 1.0 };
        let part_of = |own: &LinePoint| {
            ((own.point.seconds - section[0].point.seconds) / seconds * parts).min(parts - 1.0)
                as usize
        };
        Vec::from_iter(
            section
                .chunk_by(|one, next| part_of(one) == part_of(next))
                .map(|part| part[part.len() - 1].distance),
        )
    };
    // Track that is only for show, such as the top of a spike, goes with the section before it.
    line.points
        .chunk_by(|one, next| one.node == next.node || nodes[next.node].priority < 0)
        .flat_map(ends_in)
        .collect()
}

fn groups<'a>(coaster: &Coaster, path: &CentreLine, lines: &'a [PlacedLine<'a>]) -> Vec<Group<'a>> {
    let mut groups: Vec<Group> = Vec::new();
    for (index, (row, segments)) in coaster.row_spans().enumerate() {
        let [segment @ Segment { special: None, .. }] = row.segments() else { continue };
        let stretch = path.stretch(segments.clone());
        let middle = stretch.start.midpoint(stretch.end);
        let line = lines.iter().rfind(|line| line.start <= middle).unwrap_or(&lines[0]);
        let node = line.line.points[line.line.index_at(middle - line.start)].node;
        let ends_passed = line.row_ends.partition_point(|end| *end < middle - line.start);
        let is_continued = |last: &&mut Group| {
            last.rows.end == index
                && last.ends_passed == ends_passed
                && drive_of(&coaster.rows[index - 1].segments()[0]) == drive_of(segment)
        };
        match groups.last_mut().filter(is_continued) {
            Some(last) => {
                last.rows.end += 1;
                last.segments.end += 1;
            }
            None => {
                groups.push(Group { rows: index..index + 1, segments, line, node, ends_passed })
            }
        }
    }
    groups
}

impl Group<'_> {
    /// The part of its section that the group stands for. `None` if that is too short to tell its shape.
    fn part<'a>(
        &'a self,
        nodes: &'a [Node],
        path: &CentreLine,
        drive: Segment,
    ) -> Option<SectionPart<'a>> {
        let PlacedLine { line, start, .. } = self.line;
        let stretch = path.stretch(self.segments.clone());
        let stretch = stretch.start - start..stretch.end - start;
        let points = &line.points[line.index_at(stretch.start)..=line.index_at(stretch.end)];
        let first = points.iter().position(|own| own.node == self.node)?;
        let count = points[first..]
            .iter()
            .take_while(|own| own.node == self.node || nodes[own.node].priority < 0)
            .count();
        let points = Some(&points[first..first + count]).filter(|points| points.len() > 1)?;
        Some(SectionPart { node: &nodes[self.node], points, stretch, drive })
    }
}

/// The first element that builds to about the same shape as `segments`, and has them as its shape.
fn choose_element(
    part: &SectionPart,
    segments: Vec<Segment>,
    is_dead_end: bool,
    context: BuildContext,
) -> Option<Element> {
    let length = |segments: &[Segment]| segments.iter().map(|segment| segment.length).sum::<f64>();
    let spike = || {
        let shortest = build_in_place(&part.spike(0.0).filter(|_| is_dead_end)?, context);
        part.spike(length(&segments) - length(&shortest.segments))
    };
    let candidates: [&dyn Fn() -> Option<Element>; 4] =
        [&|| part.force_curve(), &spike, &|| part.rate_curve(Axes::Level), &|| {
            part.rate_curve(Axes::Rider)
        }];
    let is_faithful = |element: &Element| {
        let built = build_in_place(element, context);

        built.warning.is_none()
            && difference(&built.segments, &segments, context.entry_state.entry.frame)
                < MAX_DIFFERENCE
    };
    let element = candidates.iter().filter_map(|candidate| candidate()).find(is_faithful)?;
    let element =
        if is_dead_end { element } else { with_goals_at_its_end(element, &segments, context) };
    Some(Element { built: Built { segments, ..Built::default() }, is_frozen: true, ..element })
}

/// The element with the most goals that it can meet at the end of `segments`. They keep the later track in place when
/// the element is changed.
fn with_goals_at_its_end(element: Element, segments: &[Segment], context: BuildContext) -> Element {
    const GOALS: [&[Goal]; 2] = [
        &[Goal::X, Goal::Height, Goal::Z, Goal::Pitch, Goal::Heading, Goal::Bank],
        &[Goal::Pitch, Goal::Heading, Goal::Bank],
    ];
    let Ok(line) = CentreLine::exact(context.entry_state.entry.frame, segments, 0.0) else {
        return element;
    };
    let with_goals = |goals: &[Goal]| {
        let target =
            |goal: &Goal| Some((*goal, rounded(goal.measure(&line.end(), |_| 0.0)?, 2) + 0.0));
        let mut element = element.clone();
        element.spec.controls.goals.targets = goals.iter().filter_map(target).collect();

        build_in_place(&element, context).warning.is_none().then_some(element)
    };
    GOALS.into_iter().find_map(with_goals).unwrap_or(element)
}

/// Makes elements of the coaster's force, geometric and curved sections, and a closure of a circuit's last bridge.
pub(super) fn make_live(
    coaster: &mut Coaster,
    lines: &[PlacedLine],
    nodes: &[Node],
) -> Result<(), PathError> {
    let path = coaster.path()?;
    let park = Park::default();
    let mut tracker = EntryTracker::new(EntryState::at_start(coaster));
    let groups = groups(coaster, &path, lines);
    let mut replacements: Vec<(Range<usize>, Row)> = Vec::new();
    for group in &groups {
        let segments = Vec::from_iter(
            coaster.rows[group.rows.clone()].iter().flat_map(Row::segments).copied(),
        );
        let has_element = matches!(
            nodes[group.node].kind,
            Kind::Force(_) | Kind::Geometric { .. } | Kind::Curved(_)
        );
        let Some(part) =
            group.part(nodes, &path, segments[0]).filter(|part| has_element && !part.is_straight())
        else {
            continue;
        };
        let context = BuildContext {
            park: &park,
            entry_state: tracker.advance_to(coaster, group.rows.start)?,
        };
        let is_dead_end = group.line.turning_node == Some(group.node);
        replacements.extend(
            choose_element(&part, segments, is_dead_end, context)
                .map(|element| (group.rows.clone(), element.into())),
        );
    }
    let last_section =
        groups.chunk_by(|one, next| one.node == next.node).next_back().unwrap_or_default();
    if let [first, ..] = last_section
        && path.is_closed()
        && matches!(nodes[first.node].kind, Kind::Bridge { .. })
    {
        let segments = coaster.segments().skip(first.segments.start).copied().collect();
        let closure = Closure::from_segments(segments, path.joint(first.segments.start));
        replacements.push((first.rows.start..coaster.rows.len(), closure.into()));
    }
    for (rows, row) in replacements.into_iter().rev() {
        coaster.rows.splice(rows, [row]);
    }
    build_coaster(&park, coaster, &mut Memo::default(), Keep::EXACT).map(drop)
}
