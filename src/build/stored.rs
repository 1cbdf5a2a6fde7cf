//! Storing an element's shape in its row, and telling whether that shape is still in force.

use super::digest::values_digest;
use super::element::{GROUND_REACH, build_element};
use crate::elements::{Blueprint, BuildContext};
use crate::numeric::rounded;
use crate::park::{BuildWarning, Built, Element, Goal, Overlay, StoredElement, StoredShape};
use crate::shaping::{GoalSolver, choose_warning};
use crate::track::{CentreLine, Segment, wrap_degrees};

/// The fraction by which the train's speed may change. That changes a force by some 0.1 g.
const SPEED_TOLERANCE: f64 = 0.015;
/// The degrees by which the pitch or the bank at the start may change.
const TILT_TOLERANCE: f64 = 0.5;
/// The metres by which the height of the end above the ground may change.
const HEIGHT_TOLERANCE: f64 = 0.3;

/// The element's stored shape, if that was stored for the values that it has now.
pub(super) fn stored_for_its_values(element: &Element) -> Option<&StoredElement> {
    let stored = element.stored.as_ref()?;
    stored.values_digest.is_none_or(|digest| digest == values_digest(element)).then_some(stored)
}

/// The element as its stored shape has it, if that is in force.
pub(super) fn build_stored(element: &Element, context: BuildContext) -> Option<Built> {
    let stored = stored_for_its_values(element)?;
    let entry = &context.entry_state.entry;
    let mut segments = stored.shape.laid_from(entry.frame);
    element.overlay.apply(&mut segments);
    let end = CentreLine::exact(entry.frame, &segments, 0.0).ok()?.end().position;
    let blueprint = Blueprint::of(element);
    let mut values = blueprint.values_to_build(&element.spec, context);

    let attitude = entry.frame.attitude();
    let tilt_changes = [attitude.pitch - stored.shape.pitch, attitude.bank - stored.shape.bank];
    let has_same_arrival = stored.speed.is_none_or(|speed| {
        (entry.speed - speed).abs() <= SPEED_TOLERANCE * speed
            && tilt_changes.iter().all(|change| wrap_degrees(*change).abs() <= TILT_TOLERANCE)
    });
    let has_same_end = stored.height.is_none_or(|height| {
        (end.y - context.park.ground_height(end) - height).abs() <= HEIGHT_TOLERANCE
            && (stored.warning.is_some() || missed_goal(element, &segments, context).is_none())
    });
    if !(element.is_frozen || (has_same_arrival && has_same_end)) {
        return None;
    }
    blueprint.derive_rise(&mut values, end.y - entry.frame.position.y);
    let ground_reach = (stored.height.is_some() && !element.is_frozen).then_some(GROUND_REACH);
    Some(Built {
        segments,
        values: values.to_spec(&blueprint.name),
        warning: stored.warning,
        ground_reach,
        follows_pin: false,
    })
}

/// Builds an element where it stands, from its stored shape if that is in force, and else from its values.
pub(crate) fn build_in_place(element: &Element, context: BuildContext) -> Built {
    build_stored(element, context).unwrap_or_else(|| build_element(element, context).0)
}

pub(super) fn missed_goal(
    element: &Element,
    segments: &[Segment],
    context: BuildContext,
) -> Option<(Goal, f64)> {
    let BuildContext { park, entry_state } = context;
    GoalSolver { park, entry_state, targets: &element.spec.controls.goals.targets }.miss(segments)
}

/// How the element's present segments fall short of its values.
pub(super) fn measure_warning(element: &Element, context: BuildContext) -> Option<BuildWarning> {
    let (blueprint, values) = Blueprint::for_element(element);
    let segments = &element.built.segments;
    let measured = context.measure(segments).ok();
    let warning = measured.and_then(|measured| blueprint.warning(&values, &measured));
    let warning = warning.or_else(|| blueprint.force_curve_warning(&values, context, segments));
    choose_warning(missed_goal(element, segments, context), warning)
}

/// The element with its present segments stored.
pub(super) fn store(
    element: &Element,
    warning: Option<BuildWarning>,
    context: BuildContext,
) -> Element {
    let entry = &context.entry_state.entry;
    let segments = &element.built.segments;
    let blueprint = Blueprint::of(element);
    let values = blueprint.values_to_build(&element.spec, context);
    let end = CentreLine::exact(entry.frame, segments, 0.0).map_or(entry.frame, |line| line.end());
    let height = end.position.y - context.park.ground_height(end.position);
    let stored = StoredElement {
        shape: StoredShape::new(Overlay::strip(segments), entry.frame),
        values_digest: Some(values_digest(element)),
        speed: blueprint.depends_on_train(&values).then(|| rounded(entry.speed, 2)),
        height: blueprint.depends_on_ground(&element.spec, &values).then(|| rounded(height, 2)),
        warning,
    };
    let mut restored = Overlay::strip(segments);
    element.overlay.apply(&mut restored);
    let overlay =
        if restored == *segments { element.overlay.clone() } else { Overlay::of(segments) };
    Element { overlay, stored: Some(stored), ..element.clone() }
}
