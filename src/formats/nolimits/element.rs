//! NoLimits 2 elements: XML with a B-spline's control points, and rolls at fractions of its length.

use glam::DVec3;
use roxmltree::{Document, Node};

use super::roll::{RollPoint, apply_roll_points};
use crate::files::{FileError, Source};
use crate::formats::ImportOptions;
use crate::formats::control_points::scale_and_sample;
use crate::formats::import::{ImportedLine, repeated_points_note};
use crate::formats::table::parse_number;
use crate::i18n::tr;
use crate::limits::{LimitExceeded, SizeLimit};
use crate::text::escape_xml;
use crate::track::{ControlVertex, Frame, clamped_b_spline, rotation_minimising_frames};

/// The descriptions that we write end with this and the line's height above the rails, in metres.
const HEARTLINE_MARKER: &str = "; heartline ";
/// Keeps every sum of coordinates finite.
const MAX_MAGNITUDE: f64 = 1e9;

/// Reads an element, or returns `None` if the text is not XML. A DTD is refused, so no entity is
/// ever fetched or expanded.
pub(crate) fn read(source: &Source, text: &str) -> Option<Result<ImportedLine, FileError>> {
    let xml = text.trim_start();
    xml.starts_with('<').then(|| {
        let skipped_lines = text[..text.len() - xml.len()].matches('\n').count();
        check_size(xml).map_err(|exceeded| source.error(exceeded))?;
        let document =
            source.catch_parser_panic(|| Ok(Document::parse(xml)))?.map_err(|error| {
                let is_truncated = matches!(
                    error,
                    roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode
                );
                let line =
                    if is_truncated { xml.lines().count() } else { error.pos().row as usize };
                source
                    .error(tr!("this is not whole, plain XML: {error}", error))
                    .at_line(skipped_lines + line)
            })?;
        read_document(source, &document, skipped_lines)
    })
}

/// Checks the size limits before parsing, since the parser recurses and builds the whole tree.
fn check_size(xml: &str) -> Result<(), LimitExceeded> {
    let mut depth = 0usize;
    let mut vertices = 0;
    for (count, rest) in xml.split('<').enumerate().skip(1) {
        let tag = rest.split('>').next().unwrap_or_default();
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['?', '!']) && !tag.ends_with('/') {
            depth += 1;
        }
        vertices += usize::from(tag.starts_with("vertex"));
        SizeLimit::Nesting
            .check(depth)
            .and(SizeLimit::Points.check(vertices))
            .and(SizeLimit::Values.check(count / 2))?;
    }
    Ok(())
}

fn read_document(
    source: &Source,
    document: &Document,
    skipped_lines: usize,
) -> Result<ImportedLine, FileError> {
    fn child_text<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
        node.children().find(|child| child.has_tag_name(name))?.text().map(str::trim)
    }
    let value = |node: Node, name: &str| {
        let line = || skipped_lines + document.text_pos_at(node.range().start).row as usize;
        child_text(node, name)
            .and_then(parse_number)
            .filter(|value| value.abs() < MAX_MAGNITUDE)
            .ok_or_else(|| {
                source.error(tr!("a number belongs in <{name}> here", name)).at_line(line())
            })
    };
    let vector = |node: Node, [x, y, z]: [&str; 3]| {
        Ok::<_, FileError>(DVec3::new(value(node, x)?, value(node, y)?, value(node, z)?))
    };
    let nodes_named =
        |name: &'static str| document.descendants().filter(move |node| node.has_tag_name(name));
    // The `w` component is 1 for a strict vertex, and otherwise 0.
    let vertex = |node: Node| {
        Ok(vector(node, ["x", "y", "z"])?
            .extend(f64::from(u8::from(child_text(node, "strict") == Some("true")))))
    };
    let mut points: Vec<ControlVertex> =
        nodes_named("vertex").map(vertex).collect::<Result<_, FileError>>()?;
    let roll = |node: Node| {
        let place = value(node, "coord")?.clamp(0.0, 1.0);
        let up = vector(node, ["ux", "uy", "uz"])?;
        Ok(RollPoint { position: place, up, is_strict: child_text(node, "strict") == Some("true") })
    };
    let mut rolls: Vec<RollPoint> =
        nodes_named("roll").map(roll).collect::<Result<_, FileError>>()?;
    let read = points.len();
    points.dedup_by_key(|point| point.truncate());

    if points.len() < 2 {
        return Err(source
            .error(tr!("a track needs at least two points, 0.1 m apart; is the file cut off?")));
    }
    let sample_splines = |points: &[ControlVertex]| {
        let ends: Vec<usize> = (0..points.len())
            .filter(|index| *index == 0 || index + 1 == points.len() || points[*index].w > 0.0)
            .collect();
        Some(
            ends.windows(2).flat_map(|ends| clamped_b_spline(&points[ends[0]..=ends[1]])).collect(),
        )
    };
    let framed = rotation_minimising_frames(
        &scale_and_sample(source, &points, ImportOptions::default(), None, sample_splines)?.0,
        false,
    );
    rolls.iter_mut().for_each(|roll| roll.position *= framed.frames.len() as f64 - 1.0);
    let mut line =
        ImportedLine::from_curve(apply_roll_points(&framed.frames, rolls.clone()), &framed)
            .raised_above_ground();
    let description = nodes_named("description").find_map(|node| node.text()).unwrap_or_default();
    let stated_height = description
        .rsplit_once(HEARTLINE_MARKER)
        .and_then(|(_, rest)| parse_number(rest.trim().strip_suffix(" m")?));
    line.heartline = stated_height.filter(|height| ImportOptions::HEARTLINE.check(*height).is_ok());
    line.report.insert(
        0,
        tr!(
            "Read {read} vertices and {rolls} rolls of a NoLimits 2 element.",
            read,
            rolls = rolls.len()
        ),
    );
    line.report.extend(repeated_points_note(read - points.len()));
    Ok(line)
}

/// Returns an element with a vertex and a roll at each of the `frames`, which are `heartline`
/// metres above the rails.
pub fn write_element(name: &str, frames: &[Frame], heartline: f64) -> String {
    let vertex = |DVec3 { x, y, z }: DVec3, strict: bool| {
        format!(
            "\t\t<vertex><x>{x:.6}</x><y>{y:.6}</y><z>{z:.6}</z><strict>{strict}</strict></vertex>\n"
        )
    };
    let gap = |a: &Frame, b: &Frame| a.position.distance(b.position);
    // A B-spline runs inside its control points, so each point is moved outwards to compensate.
    let inner = frames.array_windows().map(|[before, at, after]| {
        let steps = [gap(before, at), gap(at, after)];
        vertex(
            at.position
                - (after.front - before.front) * steps[0] * steps[1] / (steps[0] + steps[1]) / 6.0,
            false,
        )
    });
    let last = frames.len() - 1;
    let [first, last] = [(0, 1, 1.0), (last, last - 1, -1.0)].map(|(at, next, sign)| {
        let at = &frames[at];
        let next = &frames[next];
        [vertex(at.position, true), vertex(at.advanced(sign * gap(at, next) / 3.0).position, false)]
    });
    let length = frames.array_windows().map(|[a, b]| gap(a, b)).sum::<f64>();
    let mut travelled = 0.0;
    let roll = |(index, frame): (usize, &Frame)| {
        travelled += gap(&frames[index.saturating_sub(1)], frame);
        let [ux, uy, uz] = frame.up.to_array();
        let [rx, ry, rz] = frame.right().to_array();
        let coord = travelled / length;
        format!(
            "\t\t<roll><ux>{ux:.6}</ux><uy>{uy:.6}</uy><uz>{uz:.6}</uz><rx>{rx:.6}</rx><ry>{ry:.6}</ry><rz>{rz:.6}</rz><coord>{coord:.8}</coord><strict>false</strict></roll>\n"
        )
    };
    let body: String = first
        .into_iter()
        .chain(inner)
        .chain(last.into_iter().rev())
        .chain(frames.iter().enumerate().map(roll))
        .collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<root>\n\t<element>\n\t\t<description>{}{HEARTLINE_MARKER}{heartline} m</description>\n{body}\t</element>\n</root>\n",
        escape_xml(name)
    )
}
