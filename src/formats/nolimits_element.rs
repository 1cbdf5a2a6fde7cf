//! NoLimits 2 elements: XML with the control points of a B-spline, and rolls by share of its length.

use std::f64::consts::TAU;
use std::ops::Range;

use glam::DVec3;
use roxmltree::{Document, Node};

use super::control_points::scaled;
use super::drawing::escaped;
use super::import::{ImportOptions, Line};
use super::table::number;
use crate::files::{FileError, Source};
use crate::limits::{Cap, Exceeded};
use crate::track::{CentreLine, Control, Frame, clamped_b_spline, framed};
use crate::words::tr;

/// `None` if the text is not XML. A DTD is refused, so no entity is ever fetched or expanded.
pub(super) fn read(source: &Source, text: &str) -> Option<Result<Line, FileError>> {
    let xml = text.trim_start();
    xml.starts_with('<').then(|| {
        let skipped = text[..text.len() - xml.len()].matches('\n').count();
        check_size(xml).map_err(|exceeded| source.error(exceeded))?;
        let document = Document::parse(xml).map_err(|error| {
            let is_cut = matches!(
                error,
                roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode
            );
            let line = if is_cut { xml.lines().count() } else { error.pos().row as usize };
            source.error(tr!("this is not whole, plain XML: {error}", error)).at(skipped + line)
        })?;
        element(source, &document, skipped)
    })
}

/// The parser recurses, and builds the whole tree.
fn check_size(xml: &str) -> Result<(), Exceeded> {
    let (mut depth, mut vertices) = (0usize, 0);
    for (count, rest) in xml.split('<').enumerate().skip(1) {
        let tag = rest.split('>').next().unwrap_or_default();
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['?', '!']) && !tag.ends_with('/') {
            depth += 1;
        }
        vertices += usize::from(tag.starts_with("vertex"));
        Cap::Nesting
            .check(depth)
            .and(Cap::Points.check(vertices))
            .and(Cap::Values.check(count / 2))?;
    }
    Ok(())
}

fn element(source: &Source, document: &Document, skipped: usize) -> Result<Line, FileError> {
    fn field<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
        node.children().find(|child| child.has_tag_name(name))?.text().map(str::trim)
    }
    let value = |node: Node, name: &str| {
        let line = || skipped + document.text_pos_at(node.range().start).row as usize;
        field(node, name)
            .and_then(number)
            .filter(|value| value.abs() < 1e9)
            .ok_or_else(|| source.error(tr!("a number belongs in <{name}> here", name)).at(line()))
    };
    let vector = |node: Node, [x, y, z]: [&str; 3]| {
        Ok::<_, FileError>(DVec3::new(value(node, x)?, value(node, y)?, value(node, z)?))
    };
    let all =
        |name: &'static str| document.descendants().filter(move |node| node.has_tag_name(name));
    // The fourth number says whether a vertex is strict.
    let vertex = |node: Node| {
        Ok(vector(node, ["x", "y", "z"])?
            .extend(f64::from(u8::from(field(node, "strict") == Some("true")))))
    };
    let mut points: Vec<Control> = all("vertex").map(vertex).collect::<Result<_, FileError>>()?;
    let mut rolls: Vec<(f64, DVec3)> = all("roll")
        .map(|node| Ok((value(node, "coord")?, vector(node, ["ux", "uy", "uz"])?)))
        .collect::<Result<_, FileError>>()?;
    let read = points.len();
    points.dedup_by_key(|point| point.truncate());
    rolls.sort_by(|a, b| a.0.total_cmp(&b.0));
    if points.len() < 2 {
        return Err(source
            .error(tr!("a track needs at least two points, 0.1 m apart; is the file cut off?")));
    }
    let pieces = |points: &[Control]| {
        let ends: Vec<usize> = (0..points.len())
            .filter(|index| *index == 0 || index + 1 == points.len() || points[*index].w > 0.0)
            .collect();
        Some(
            ends.windows(2).flat_map(|ends| clamped_b_spline(&points[ends[0]..=ends[1]])).collect(),
        )
    };
    let framed = framed(&scaled(source, &points, ImportOptions::default(), None, pieces)?.0, false);
    let mut line = Line::of(rolled(&framed.frames, &rolls), framed.cusps);
    line.report.insert(
        0,
        tr!(
            "Read {read} vertices and {rolls} rolls of a NoLimits 2 element.",
            read,
            rolls = rolls.len()
        ),
    );
    line.report.extend(
        (read > points.len())
            .then(|| tr!("Repeated points left out: {count}.", count = read - points.len())),
    );
    Ok(line)
}

/// Between two rolls the track turns evenly, by the shorter way.
fn rolled(frames: &[Frame], rolls: &[(f64, DVec3)]) -> Vec<Frame> {
    let (last, mut before) = ((frames.len() - 1) as f64, 0.0);
    let angle = |(fraction, up): &(f64, DVec3)| {
        let place = fraction.clamp(0.0, 1.0) * last;
        let [below, above] = [place.floor(), place.ceil()].map(|index| frames[index as usize]);
        let between = Frame::squared(
            below.position,
            below.front.lerp(above.front, place.fract()),
            below.up.lerp(above.up, place.fract()),
        );
        let angle = between.unwrap_or(below).roll_to(*up);
        before = angle + TAU * ((before - angle) / TAU).round();
        (place, before)
    };
    let angles: Vec<(f64, f64)> = rolls.iter().map(angle).collect();
    let at = |place: f64| {
        let next = angles.partition_point(|(known, _)| *known < place);
        match (angles[..next].last(), angles.get(next)) {
            (Some((from, a)), Some((to, b))) => a + (b - a) * (place - from) / (to - from),
            (one, other) => one.or(other).map_or(0.0, |(_, angle)| *angle),
        }
    };
    frames.iter().enumerate().map(|(index, frame)| frame.rolled(at(index as f64))).collect()
}

/// `stations` are the distances of the vertices and the rolls, in order.
pub fn write_element(name: &str, path: &CentreLine, stations: &[f64]) -> String {
    let Range { start, end } = stations[0]..stations[stations.len() - 1];
    let vertex = |DVec3 { x, y, z }: DVec3, strict: bool| {
        format!(
            "\t\t<vertex><x>{x:.6}</x><y>{y:.6}</y><z>{z:.6}</z><strict>{strict}</strict></vertex>\n"
        )
    };
    // A B-spline runs inside its control points, so each is moved out by as much.
    let inner = stations.array_windows().map(|&[before, at, after]| {
        vertex(
            path.position(at) - path.motion(at).curvature() * (at - before) * (after - at) / 6.0,
            false,
        )
    });
    let [first, last] =
        [(start, stations[1]), (end, stations[stations.len() - 2])].map(|(at, next)| {
            [
                vertex(path.position(at), true),
                vertex(path.frame(at).advanced((next - at) / 3.0).position, false),
            ]
        });
    let roll = |at: &f64| {
        let (frame, coord) = (path.frame(*at), (at - start) / (end - start));
        let ([ux, uy, uz], [rx, ry, rz]) = (frame.up.to_array(), frame.right().to_array());
        format!(
            "\t\t<roll><ux>{ux:.6}</ux><uy>{uy:.6}</uy><uz>{uz:.6}</uz><rx>{rx:.6}</rx><ry>{ry:.6}</ry><rz>{rz:.6}</rz><coord>{coord:.8}</coord><strict>false</strict></roll>\n"
        )
    };
    // The roll rate changes at each join, so a join has a roll of its own.
    let joins = path
        .segments_in(&(start..end))
        .map(|segment| path.span(segment).start)
        .filter(|join| *join > start);
    let mut rolls: Vec<f64> = stations.iter().copied().chain(joins).collect();
    rolls.sort_by(f64::total_cmp);
    rolls.dedup_by(|next, kept| *next - *kept < 1e-4);
    let body: String = first
        .into_iter()
        .chain(inner)
        .chain(last.into_iter().rev())
        .chain(rolls.iter().map(roll))
        .collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<root>\n\t<element>\n\t\t<description>{}</description>\n{body}\t</element>\n</root>\n",
        escaped(name)
    )
}
