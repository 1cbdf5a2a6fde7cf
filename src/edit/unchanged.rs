//! Detecting edits that would change nothing.
//!
//! Such an edit must not be performed: an element would be broken up, or lose the shape that it has
//! stored.

use std::ops::Range;

use glam::DVec3;

use super::definition::Edit;
use crate::elements::Blueprint;
use crate::park::Coaster;
use crate::track::Segment;

/// The segments that an edit is about, if it would leave the coaster as it is.
pub(super) fn no_op_range(edit: &Edit, coaster: &Coaster) -> Option<Range<usize>> {
    let segments_in = |range: &Range<usize>| coaster.segments().take(range.end).skip(range.start);
    let if_all = |range: &Range<usize>, predicate: &dyn Fn(&Segment) -> bool| {
        segments_in(range).all(predicate).then(|| range.clone())
    };
    match edit {
        Edit::Build { segments, blueprint, values } => {
            let (element, span) = coaster.element_at(segments.start)?;
            let (old_blueprint, old_values) = Blueprint::for_element(element);
            let is_same = span == *segments
                && blueprint.is_same_as(&old_blueprint)
                && values.to_spec(&blueprint.name) == old_values.to_spec(&blueprint.name);
            is_same.then_some(span)
        }
        Edit::Set { first, segments } => {
            let range = *first..first + segments.len();
            segments_in(&range).eq(segments).then_some(range)
        }
        Edit::Drag(segment, offset) => (*offset == DVec3::ZERO).then(|| *segment..segment + 1),
        Edit::Scale(range, factor) => (*factor == 1.0).then(|| range.clone()),
        Edit::Retype(range, kind) => if_all(range, &|segment| segment.kind == *kind),
        Edit::Tunnel(range, is_on) => if_all(range, &|segment| segment.is_in_tunnel == *is_on),
        Edit::Split(range, parts) => (*parts == 1).then(|| range.clone()),
        Edit::Settings(settings) => (**settings == coaster.settings).then_some(0..0),
        _ => None,
    }
}
