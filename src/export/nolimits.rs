//! One coaster as a spline or an element of NoLimits 2.

use std::ops::Range;

use super::error::ExportError;
use super::options::ExportOptions;
use crate::check::Analysis;
use crate::formats;
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::track::{CentreLine, Frame, JUMP_MARGIN};
use crate::units::SegmentNumbers;

/// The options that keep an export to one unbroken line, and a warning that says which route that is. A ride without
/// switches and moving pieces needs neither.
pub(super) fn one_line_route(
    path: &CentreLine,
    options: &ExportOptions,
) -> (ExportOptions, Option<String>) {
    let asked = options.segments.clone().unwrap_or(0..path.arcs().len());
    let within_asked =
        |section: Range<usize>| section.start.max(asked.start)..section.end.min(asked.end);
    let mut sections = Vec::from_iter(
        path.sections().into_iter().map(within_asked).filter(|part| !part.is_empty()),
    );
    if sections.len() < 2 || asked.end > path.arcs().len() {
        let has_table = options.segments.is_none() && !path.pieces().carriers.is_empty();
        return (options.clone(), has_table.then(|| tr!("this format has one line, so it takes the route straight over the transfer table, and has no storage tracks")));
    }
    let length = |index: &usize| {
        let stretch = path.stretch(sections[*index].clone());
        stretch.end - stretch.start
    };
    let longest = (0..sections.len()).max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(0);
    let taken = sections.remove(longest);
    let others =
        Vec::from_iter(sections.into_iter().map(|other| SegmentNumbers(other).to_string()));
    let warning = tr!(
        "this format has one line, so it takes the longest route that no switch or moving piece breaks: segments {taken}. Export the rest with --segments: {others}",
        taken = SegmentNumbers(taken.clone()),
        others = others.join(", ")
    );
    (ExportOptions { segments: Some(taken), ..options.clone() }, Some(warning))
}

/// Returns the texts of a spline or an element, and of its drive list.
pub(super) fn export_nolimits(
    analysis: &Analysis,
    index: usize,
    is_spline: bool,
    options: &ExportOptions,
) -> Result<[String; 2], ExportError> {
    let path = &analysis.paths[index];
    let mut samples = sample_distances(path, options)?;
    let stretch = samples[0]..samples[samples.len() - 1];
    // A circuit's spline does not repeat its first point. An element has two extra points, for the
    // directions of its ends.
    samples.pop_if(|_| is_spline && path.is_closed() && options.segments.is_none());
    SizeLimit::Points.check(samples.len() + if is_spline { 0 } else { 2 })?;
    let frame = |at: &f64| {
        if options.follows_rails { path.rail_tangent_frame(*at) } else { path.frame(*at) }
    };
    let frames: Vec<Frame> = samples.iter().map(frame).collect();
    let mut distances = vec![0.0];
    frames.array_windows().for_each(|[a, b]| {
        distances.push(distances[distances.len() - 1] + a.position.distance(b.position))
    });
    let line_distance = |at: f64| {
        let before = samples.partition_point(|sample| *sample <= at).max(1) - 1;
        distances[before] + at - samples[before]
    };
    let heartline = if options.follows_rails { 0.0 } else { path.heartline() };
    let line = match is_spline {
        true => formats::write_spline(&frames),
        false => formats::write_element(&analysis.park.coaster_title(index), &frames, heartline),
    };
    let drive_list = formats::write_drive_list(
        &analysis.park.coasters[index],
        path,
        stretch,
        options.follows_rails,
        line_distance,
        distances[distances.len() - 1],
    );
    Ok([line, drive_list])
}

/// Returns evenly spaced distances along `path`, from the start of what is exported to its end.
fn sample_distances(path: &CentreLine, options: &ExportOptions) -> Result<Vec<f64>, ExportError> {
    let rows = options.segments.clone().unwrap_or(0..path.arcs().len());
    let count = path.arcs().len();
    if rows.is_empty() || rows.end > count {
        return Err(ExportError::NoSuchSegment { number: rows.end, count });
    }
    let full_stretch = path.stretch(rows.clone());
    SizeLimit::Points
        .check(((full_stretch.end - full_stretch.start) / options.spacing) as usize)?;
    let stretches = if options.has_points_at_joins {
        rows.map(|row| path.span(row)).collect()
    } else {
        vec![full_stretch.clone()]
    };
    // At a jump, the line is already on the next section.
    let end =
        full_stretch.end - JUMP_MARGIN * f64::from(path.pieces().jumps.contains(&full_stretch.end));
    let subdivide = |Range { start, end }: Range<f64>| {
        let steps = ((end - start) / options.spacing - 1e-9).ceil();
        (0..steps as usize).map(move |step| start + (end - start) * step as f64 / steps)
    };
    Ok(stretches.into_iter().flat_map(subdivide).chain([end]).collect())
}
