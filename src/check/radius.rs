//! A bend that is too tight for the cars to follow.

use super::finding::{CheckContext, Finding, FindingDetail, MAX_FINDINGS_PER_KIND};

pub(super) fn find(context: CheckContext) -> Vec<Finding> {
    let path = context.path();
    let min = context.coaster().settings.train.min_radius();
    let tight: Vec<(usize, f64)> = (0..path.arcs().len())
        .filter(|segment| !path.pieces().is_retraced(path.span(*segment).start))
        .map(|segment| {
            (segment, path.max_curvature_and_roll_rate(segment, &path.span(segment)).0.recip())
        })
        .filter(|(_, radius)| *radius < min)
        .collect();
    let finding = |group: &[(usize, f64)]| {
        let curvature = |segment: usize| path.arcs()[segment].bend / path.arcs()[segment].length;
        let segments = group[0].0..group[group.len() - 1].0 + 1;
        let worst =
            path.span(segments.clone().max_by(|a, b| curvature(*a).total_cmp(&curvature(*b)))?);
        let radius = group.iter().map(|(_, radius)| *radius).fold(min, f64::min);
        let detail = FindingDetail::Radius { radius, min };
        Some(Finding::new(detail, context, path.stretch(segments), worst.start.midpoint(worst.end)))
    };
    tight.chunk_by(|a, b| a.0 + 1 == b.0).filter_map(finding).take(MAX_FINDINGS_PER_KIND).collect()
}
